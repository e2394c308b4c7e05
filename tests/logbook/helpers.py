"""Things to write in a logbook."""

from datetime import UTC, datetime, timedelta
from pathlib import Path

from onboard.api import Condition, Figures, Observed, Snapshot, Weight
from onboard.logbook.folder import DataFolder
from onboard.logbook.writer import Logbook
from onboard.watch.events import Event
from onboard.watch.saved import Entries, Saved

START = datetime(2026, 3, 1, tzinfo=UTC)


def write(
    logbook: Logbook, number: int, kind: str = "weight.add", by: str = "Mate", text: str = "Casing"
) -> int:
    """One entry, a snapshot and the state, each of which holds `number`, at that many minutes past START."""
    time = START + timedelta(minutes=number)
    condition = Condition(
        format=1, state="operating", weights=(Weight(name="W", mass=number, cog=(0, 0, 0)),)
    )
    unknown = dict.fromkeys(("limiting", "displacement", "gm", "draught", "heel", "trim"))
    snapshot = Snapshot(
        time=time,
        version="0",
        unit_checksum="0",
        simulated=False,
        figures=Figures(verdict="unknown", reasons=(), kg=number, **unknown),
        condition=condition,
        observed=Observed(),
        alarms=(),
        operations=(),
        overrides=(),
    )
    event = Event(time=time, kind=kind, by=by, details={"number": number, "text": text})
    return logbook.write([event], Saved(time=time, entries=Entries(condition=condition)), [snapshot])


def filled(path: Path, count: int = 3) -> DataFolder:
    logbook = Logbook(folder := DataFolder(path))
    for number in range(1, count + 1):
        write(logbook, number)
    logbook.close()
    return folder
