"""The commands that read a data folder, with or without a running monitor; and `onboard remark`."""

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, TextIO

import typer

from onboard.cli.options import By, Data, Since, Until
from onboard.cli.output import AsJson, console, print_either, print_json
from onboard.cli.remote import Remote, connected
from onboard.cli.result_tables import print_result
from onboard.errors import InputError

if TYPE_CHECKING:
    from onboard.api import Entry
    from onboard.logbook.chain import Verification

app = typer.Typer()
export = typer.Typer(help="Write the logbook or trends as CSV.", no_args_is_help=True)
app.add_typer(export, name="export")

Kind = Annotated[
    str | None, typer.Option(help='Only this kind: "alarm.raised", or "alarm" for all of those.')
]
Search = Annotated[str | None, typer.Option(help="Only entries that hold this text.")]
Output = Annotated[Path, typer.Argument(metavar="FILE", help="The CSV file to make.")]


@app.command()
def log(
    data: Data,
    verify: Annotated[bool, typer.Option("--verify", help="Check that nothing has been changed.")] = False,
    kind: Kind = None,
    search: Search = None,
    since: Since = None,
    until: Until = None,
    last: Annotated[int | None, typer.Option(min=1, metavar="N", help="Only the newest N.")] = None,
    as_json: AsJson = False,
) -> None:
    """Print the logbook, the oldest entry first; or verify it, exiting with 1 if it is not intact."""
    from onboard.api import entry_summary, printable, timestamp
    from onboard.logbook import chain
    from onboard.logbook.folder import DataFolder

    if verify:
        _report(chain.verify(DataFolder(data)), as_json)
    found = selected(data, kind=kind, search=search, since=since, until=until, limit=last)
    if as_json:
        print_json({"entries": [entry.model_dump(mode="json") for entry in found]})
        return
    for entry in found:
        print(
            f"{entry.id:>6}  {timestamp(entry.time)}  {printable(f'{entry.kind}  {entry.by}')}:",
            entry_summary(entry),
        )


@app.command()
@connected
def remark(
    remote: Remote,
    text: Annotated[str, typer.Argument(metavar="TEXT", help="What to write.")],
    by: By,
    corrects: Annotated[int | None, typer.Option(metavar="ENTRY", help="The entry that it corrects.")] = None,
) -> None:
    """Write a remark in the logbook. Nothing there is ever edited: a correction is a remark too."""
    remote.change("log.remark", by, text=text, corrects=corrects)


@app.command()
def backup(
    destination: Annotated[Path, typer.Argument(metavar="FOLDER", help="A new folder for the copy.")],
    data: Data,
    trends: Annotated[bool, typer.Option(help="Copy the trends too.")] = True,
    as_json: AsJson = False,
) -> None:
    """Copy a data folder while its monitor runs, and verify the copy."""
    from onboard.logbook.backup import back_up
    from onboard.logbook.folder import DataFolder

    _report(back_up(DataFolder(data), destination, trends), as_json)


@export.command("log")
def export_log(
    file: Output,
    data: Data,
    kind: Kind = None,
    search: Search = None,
    since: Since = None,
    until: Until = None,
    as_json: AsJson = False,
) -> None:
    """Write the logbook's entries as CSV."""
    from onboard.logbook.export import write_entries

    found = selected(data, kind=kind, search=search, since=since, until=until)
    with new_file(file) as stream:
        count = write_entries(stream, found)
    print_either(as_json, f"{file}: {count} entries", file=str(file), rows=count)


@export.command("trends")
def export_trends(
    file: Output,
    data: Data,
    name: Annotated[list[str] | None, typer.Option(help='Such as "kg" or "tank.WB1P". Default: all.')] = None,
    since: Since = None,
    until: Until = None,
    points: Annotated[int, typer.Option(min=2, max=100_000, help="The most rows.")] = 1441,
    as_json: AsJson = False,
) -> None:
    """Write trends as CSV: the low, mean and high of each interval. By default, the last day recorded."""
    from datetime import timedelta

    from onboard.api.times import parse_time
    from onboard.logbook import trends
    from onboard.logbook.export import write_trends
    from onboard.logbook.folder import DataFolder

    path = DataFolder(data).trends
    oldest, newest = trends.recorded_span(path)
    end = parse_time(until) if until else newest
    start = parse_time(since) if since else min(max(oldest, end - timedelta(days=1)), end)
    found = [trends.read_trend(path, each, start, end, points) for each in name or trends.trend_units(path)]
    with new_file(file) as stream:
        count = write_trends(stream, found)
    print_either(as_json, f"{file}: {count} rows", file=str(file), rows=count)


@app.command()
def replay(
    at: Annotated[str, typer.Argument(metavar="TIME", help="Such as 2026-03-01T14:30Z.")],
    data: Data,
    unit: Annotated[str | None, typer.Option(help="The unit's files. Default: where they were then.")] = None,
    save: Annotated[Path | None, typer.Option(metavar="FILE", help="Write that condition to a file.")] = None,
    as_json: AsJson = False,
) -> None:
    """Show a past moment, assessed again from its snapshot. Exits with 0 only for a pass."""
    from onboard.api import timestamp
    from onboard.api.times import parse_time
    from onboard.cli.alarms import alarm_table
    from onboard.logbook import queries
    from onboard.logbook.folder import DataFolder

    time, folder = parse_time(at), DataFolder(data)
    start = queries.last_start(folder, queries.snapshot_at(folder, time).time)
    from onboard.monitor.replay import replay
    from onboard.unit.load import condition_as_toml, load_unit

    past = replay(load_unit(unit or str(start.details["unit_file"] if start else "")), folder, time)
    snapshot = past.snapshot
    if save:
        with new_file(save, "utf-8") as stream:
            stream.write(condition_as_toml(snapshot.condition))
    if as_json:
        print_json(past)
    else:
        marked = "  SIMULATED" if snapshot.simulated else ""
        console().print(
            f"Recorded {timestamp(snapshot.time)}{marked}; the verdict then: {snapshot.figures.verdict}"
        )
        console().print(*past.warnings, sep="\n")
        print_result(past.result)
        console().print("", alarm_table(snapshot.alarms))
    raise typer.Exit(0 if past.result.verdict == snapshot.figures.verdict == "pass" else 1)


def selected(data: Path, **wanted: object) -> Iterator["Entry"]:
    from pydantic import ValidationError

    from onboard.api import complaint
    from onboard.logbook.folder import DataFolder
    from onboard.logbook.queries import Selection, entries

    try:
        return entries(DataFolder(data), Selection.model_validate(wanted))
    except ValidationError as error:
        raise InputError(complaint(error)) from None


def _report(check: "Verification", as_json: bool) -> None:
    if as_json:
        print_json(check)
    elif check.intact:
        print(f"Intact: {check.entries} entries and {check.snapshots} snapshots.\nHead: {check.head}")
    else:
        print("NOT INTACT", *check.faults, sep="\n  ")
    raise typer.Exit(0 if check.intact else 1)


@contextmanager
def new_file(path: Path, encoding: str = "utf-8-sig") -> Iterator[TextIO]:
    """Whole or not at all. The default encoding has the mark by which a spreadsheet knows UTF-8."""
    try:
        with path.open("x", encoding=encoding, newline="") as stream:
            try:
                yield stream
            except BaseException:
                path.unlink()
                raise
    except OSError as error:
        raise InputError(f"{path}: cannot be written: {error.strerror}") from error
