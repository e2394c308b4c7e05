"""`onboard hydrostatics`, `tank`, `check` and `curve`."""

import sys
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from onboard import phrases
from onboard.cli.layout import Commands
from onboard.cli.options import AsJson, ConditionArgument, Heel, Plot, Trim, UnitArgument, check_sizes, steps
from onboard.cli.output import console, print_json, table
from onboard.cli.result_tables import print_curve, print_result
from onboard.constants import SEA_WATER
from onboard.cores import all_cores
from onboard.errors import InputError, suggestion

if TYPE_CHECKING:
    from onboard.unit.model import Unit

app = Commands()


def _place(point: tuple[float, float, float] | None) -> str:
    if point is None:
        return phrases.UNKNOWN
    return (
        f"{phrases.along(point[0], 3)}, {phrases.across(point[1], 3)}, {phrases.figure(point[2], 'm', 3)} up"
    )


@app.command()
def hydrostatics(
    unit: Annotated[str, typer.Argument(metavar="UNIT", help="A unit, or a bare STL, OBJ or GF file.")],
    draught: Annotated[float, typer.Option(help="Metres, at x = y = 0.")],
    heel: Heel = 0.0,
    trim: Trim = 0.0,
    as_json: AsJson = False,
) -> None:
    """Volume, centre of buoyancy and metacentric radii at a waterplane.

    Example: onboard hydrostatics semi --draught 21 --heel 2
    """
    check_sizes(draught=(draught, 2000), heel=(heel, 90), trim=(trim, 90))
    from onboard.stability import hydrostatics as module
    from onboard.unit.load import load_unit

    if Path(unit).suffix.lower() in (".stl", ".obj", ".gf", ".gf1"):
        from onboard.geometry.mesh_file import read_mesh

        found = module.hydrostatics_of(read_mesh(Path(unit)).bodies, SEA_WATER, draught, heel, trim)
    else:
        found = module.hydrostatics(load_unit(unit), draught, heel, trim)
    if as_json:
        return print_json(found._asdict())
    rows = [
        (
            "Waterplane",
            f"{phrases.figure(draught, 'm')}, heel {phrases.heel(heel)}, trim {phrases.trim(trim)}",
        ),
        ("Volume", phrases.figure(found.volume, "m³", 1)),
        ("Displacement", phrases.figure(found.displacement, "t", 1)),
        ("Centre of buoyancy", _place(found.cob)),
        ("Waterplane area", phrases.figure(found.waterplane_area, "m²", 1)),
        ("Centre of flotation", _place(found.centre_of_flotation)),
        ("BM transverse", phrases.figure(found.bm_transverse, "m", 3)),
        ("BM longitudinal", phrases.figure(found.bm_longitudinal, "m", 3)),
    ]
    console().print(table(("", ""), rows))


@app.command()
def tank(
    unit: UnitArgument,
    id: Annotated[str, typer.Argument(metavar="ID", help="The tank.")],
    sounding: Annotated[float, typer.Option(help="Metres of liquid at the gauge.")],
    heel: Heel = 0.0,
    trim: Trim = 0.0,
    as_json: AsJson = False,
) -> None:
    """What a tank holds at a sounding, at any heel and trim.

    Example: onboard tank semi WB1P --sounding 4.25 --trim 0.5
    """
    check_sizes(heel=(heel, 90), trim=(trim, 90))
    from onboard.stability.tanks import liquid_in, volume_at_sounding
    from onboard.unit.load import load_unit

    tanks = load_unit(unit).tanks
    if id not in tanks:
        raise InputError(f'{unit}: there is no tank "{id}"{suggestion(id, tanks)}')
    found = tanks[id]
    found.check_sounding(sounding)
    volume = volume_at_sounding(found, sounding, heel, trim)
    mass, percent, cog = (
        volume * found.keys.density,
        100 * volume / found.capacity,
        liquid_in(found, volume, heel, trim).cog,
    )
    if as_json:
        return print_json({"volume": volume, "mass": mass, "percent": percent, "cog": cog})
    rows = [
        ("Tank", f"{id}, {found.keys.contents} at {phrases.figure(found.keys.density, 't/m³', 3)}"),
        (
            "Sounding",
            f"{phrases.figure(sounding, 'm', 3)}, heel {phrases.heel(heel)}, trim {phrases.trim(trim)}",
        ),
        ("Volume", f"{phrases.figure(volume, 'm³')}, {percent:.1f} % full"),
        ("Mass", phrases.figure(mass, "t", 2)),
        ("Centre", _place(cog)),
    ]
    console().print(table(("", ""), rows))


def _failed_self_test(unit: "Unit") -> str:
    """Empty if it passes, or has nothing to run."""
    from onboard.commissioning.selftest import self_test

    if (test := self_test(unit)).verdict != "fail":
        return ""
    return (
        "The unit's self-test fails, so do not rely on this result: run `onboard selftest`, and mend the "
        f"unit's files. {test.reasons[0]}"
    )


@app.command()
def check(
    unit: UnitArgument,
    condition: ConditionArgument,
    plot: Plot = None,
    toward: Annotated[float | None, typer.Option(help="The plot's direction. Default: the worst.")] = None,
    tanks: Annotated[bool, typer.Option("--tanks", help="List the tanks and lines too.")] = False,
    as_json: AsJson = False,
) -> None:
    """Judge a loading condition. Exit status 0 for a pass, 1 for a fail or an unknown.

    Example: onboard check semi operating --plot curve.png
    """
    check_sizes(toward=(toward or 0.0, 361))
    from onboard.unit.load import load_condition, load_unit

    loaded = load_unit(unit)
    loading = load_condition(condition, loaded)
    from onboard.assessment import assess, judged_curve

    with all_cores():
        result = assess(loaded, loading, "damage" if loaded.file.damage_cases else "reserve")
    if plot:
        from onboard.reports.plots import plot_result

        worst = result.intact.curve if result.intact and toward is None else None
        curve = worst or judged_curve(loaded, loading, 90.0 if toward is None else toward)
        plot_result(plot, loaded, loading, result, curve)
    distrust = _failed_self_test(loaded)
    if as_json:
        print_json(result)
        if distrust:
            print(f"onboard: {phrases.printable(distrust)}", file=sys.stderr)
    else:
        print_result(result, tanks, distrust)
    raise typer.Exit(0 if result.verdict == "pass" else 1)


@app.command()
def curve(
    unit: UnitArgument,
    condition: ConditionArgument,
    toward: Annotated[
        float, typer.Option(help="The side that goes down: 0 is the bow, 90 starboard.")
    ] = 90.0,
    angles: Annotated[str, typer.Option(metavar="FROM:TO:STEP", help="Degrees, ends included.")] = "0:60:5",
    as_json: AsJson = False,
) -> None:
    """The free-trim righting curve toward one direction.

    Example: onboard curve semi operating --toward 45 --angles 0:40:5
    """
    check_sizes(toward=(toward, 361))
    asked = steps("angles", angles)
    from onboard.assessment import righting_curve
    from onboard.unit.load import load_condition, load_unit

    loaded = load_unit(unit)
    found = righting_curve(loaded, load_condition(condition, loaded), toward, asked)
    if as_json:
        print_json(found)
    else:
        print_curve(found)
    raise typer.Exit(1 if found.faded_at is None and None in found.gz else 0)
