"""The commands that set a unit up: init, import and validate."""

import sys
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer
from rich.text import Text

from onboard.cli.layout import Commands
from onboard.cli.options import AsJson, UnitArgument, numbers, pairs
from onboard.cli.output import console, print_either, print_json, table
from onboard.errors import InputError

if TYPE_CHECKING:
    from onboard.commissioning.validation import Validation

app = Commands()

_TYPES = "column-stabilized, self-elevating, submersible, surface, tension-leg, gravity or piled"
_KINDS = (
    "hull, tank, compartment, windage, hydrostatics, cross-curves, downflooding, allowable-kg or wind-moments"
)
_STYLES = {"error": "bold red", "warning": "yellow"}


def _option(metavar: str, help: str, *names: str) -> Any:
    return typer.Option(*names, metavar=metavar, help=help)


def _filled(**keys: Any) -> dict[str, Any]:
    return {key: value for key, value in keys.items() if value not in (None, {}) and value is not False}


def _counted(count: int, noun: str) -> str:
    return f"{count or 'no'} {noun}{'s' * (count != 1)}"


@app.command()
def init(
    folder: Annotated[Path, typer.Argument(metavar="DIR", help="The new unit's folder.")],
    type: Annotated[str, _option("TYPE", f"One of {_TYPES}.", "--type")],
    name: Annotated[str | None, typer.Option(help="The unit's name. Default: the folder's.")] = None,
    as_json: AsJson = False,
) -> None:
    """Start a unit: a commented unit.toml and a condition, with invented figures to replace.

    Example: onboard init rig --type column-stabilized --name "Our rig"
    """
    from onboard.commissioning.starter import start_unit

    written = start_unit(folder, type, name)
    text = (
        f"Wrote {' and '.join(map(str, written))}. Their figures are invented.\n"
        f"Next: put in the lightship and the booklet's axes, then `onboard import {folder} FILE...`"
    )
    print_either(as_json, text, files=list(map(str, written)))


@app.command("import")
def import_(
    unit: Annotated[Path, typer.Argument(metavar="UNIT", help="A unit's folder, or its unit.toml.")],
    files: Annotated[list[Path], typer.Argument(metavar="FILE...", help="CSV, TSV, XLSX, STL, OBJ or GF.")],
    kind: Annotated[str | None, _option("KIND", f"{_KINDS}. Default: by the headings; hull.", "--as")] = None,
    id: Annotated[
        str | None, _option("ID", "Of the tank or part. Default: by the file or sheet.", "--id")
    ] = None,
    sheet: Annotated[str | None, _option("NAME", "Take only this sheet of a workbook.")] = None,
    column: Annotated[list[str] | None, _option("NAME=HEADING", "A column with an unusual heading.")] = None,
    units: Annotated[list[str] | None, _option("NAME=UNIT", "A column whose heading has no unit.")] = None,
    decimal: Annotated[str | None, _option("MARK", "The decimal mark, where the table leaves doubt.")] = None,
    state: Annotated[str | None, _option("NAME", "Of an allowable-KG table with no such column.")] = None,
    contents: Annotated[str | None, _option("KIND", "Of the tanks: ballast, fuel, mud and so on.")] = None,
    density: Annotated[float | None, _option("T/M3", "Of the tanks' contents.")] = None,
    cog: Annotated[str | None, _option("X,Y,Z", "A tank's centre, if its table has none.")] = None,
    inertias: Annotated[str | None, _option("IT,IL", "Likewise its free surface's inertias, m⁴.")] = None,
    mesh_units: Annotated[
        str | None, _option("UNIT", "Of an STL or OBJ file: m, cm, mm, ft or in. Default: m.")
    ] = None,
    axes: Annotated[str | None, _option("F,P,U", "The mesh's axes forward, to port and up: -x,-y,z.")] = None,
    origin: Annotated[str | None, _option("X,Y,Z", "The shape's origin, in the unit's axes.")] = None,
    mirror: Annotated[bool, typer.Option("--mirror", help="The mesh is one side of the hull.")] = False,
    replace: Annotated[bool, typer.Option("--replace", help="Write over what the unit has.")] = False,
    as_json: AsJson = False,
) -> None:
    """Copy tables and geometry into a unit, and name them in its unit.toml. All are taken, or none.

    Example: onboard import rig hydrostatics.csv allowable-kg.csv tanks.xlsx
    """
    from onboard.commissioning.importing import Request, import_files

    path = unit / "unit.toml" if unit.is_dir() else unit
    if not path.is_file():
        raise InputError(f"{path}: there is no such unit; start one with `onboard init`")
    if len(ways := axes.split(",") if axes else [None] * 3) != 3:
        raise InputError(f"--axes: give three, as in -x,-y,z, not {axes!r}")
    if decimal not in (None, ".", ","):
        raise InputError(f'--decimal: give "." or ",", not {decimal!r}')
    transverse, longitudinal = numbers(inertias, "--inertias", "IT,IL") or (None, None)
    request = Request(
        kind,
        id,
        table=_filled(
            sheet=sheet or None,
            columns=pairs(column, "--column", "NAME=HEADING"),
            units=pairs(units, "--units", "NAME=UNIT"),
            values=_filled(state=state or None),
            decimal=decimal,
        ),
        mesh=_filled(
            units=mesh_units,
            **dict(zip(("forward", "port", "up"), ways, strict=True)),
            origin=origin and list(numbers(origin, "--origin", "X,Y,Z") or ()),
            mirror=mirror,
        ),
        tank=_filled(
            contents=contents,
            density=density,
            cog=cog and list(numbers(cog, "--cog", "X,Y,Z") or ()),
            i_transverse=transverse,
            i_longitudinal=longitudinal,
        ),
        replace=replace,
    )
    done = import_files(path, files, request)
    if as_json:
        return print_json({"taken": [each._asdict() for each in done.taken], "notes": done.notes})
    screen = console()
    screen.print(
        table(("From", "As", "Id"), [(each.source, each.kind, each.id or "") for each in done.taken])
    )
    screen.print("", *done.notes, f"Next: `onboard validate {unit}`", sep="\n")


def _print_validation(found: "Validation", with_views: bool, summary: str) -> None:
    from onboard.cli.text_views import text_views
    from onboard.commissioning.views import three_views

    screen = console()
    if unit := found.unit:
        file = unit.file
        parts = {"hull part": file.hull, "tank": file.tanks, "opening": file.openings, "sensor": file.sensors}
        counts = ", ".join(_counted(len(each), noun) for noun, each in parts.items())
        screen.print(Text.assemble((file.name, "bold"), f": {counts}\n"))
        if with_views and (unit.hull or unit.tanks) and screen.encoding.startswith("utf"):
            screen.print(text_views(three_views(unit), screen.width), "")
    for severity, message in found.problems:
        screen.print(Text.assemble((f"{severity}: ", _STYLES[severity]), message), soft_wrap=True)
    if found.loads:
        screen.print(Text("\n" * bool(found.problems) + summary, "bold"), soft_wrap=True)


@app.command()
def validate(
    unit: UnitArgument,
    plot: Annotated[Path | None, _option("FILE", "Also draw the views as PNG, SVG or PDF.")] = None,
    views: Annotated[bool, typer.Option(help="Draw the three views in the terminal.")] = True,
    as_json: AsJson = False,
) -> None:
    """List every problem of a unit and of the conditions beside it, and draw it in three views.

    Exit status: 0 with no errors, 1 with errors, and 2 if the unit does not load.

    Example: onboard validate semi --plot views.png
    """
    from onboard.commissioning import validation

    if plot:
        from onboard.commissioning.views import three_views
        from onboard.reports.plots import check_plot_path
        from onboard.reports.unit_views import save_views

        check_plot_path(plot)
    found = validation.validate(unit)
    if plot and found.unit:
        save_views(found.unit.name, three_views(found.unit), plot)
    warnings = len(found.problems) - found.errors
    summary = f"{found.path}: {_counted(found.errors, 'error')}, {_counted(warnings, 'warning')}"
    if as_json:
        problems = [each._asdict() for each in found.problems]
        print_json({"valid": not found.errors, "loads": found.loads, "problems": problems})
    else:
        _print_validation(found, views, summary)
    if not found.loads:
        sys.stdout.flush()
        raise InputError(f"{summary}; the unit does not load")
    raise typer.Exit(1 if found.errors else 0)
