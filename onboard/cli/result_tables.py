"""A result and a curve as readable tables."""

from collections.abc import Iterator

from rich.text import Text

from onboard import phrases
from onboard.cli.output import STYLES, Cell, console, headline, status_cell, table
from onboard.phrases import figure
from onboard.result import Criterion, Curve, Result


def _by_axis(transverse: float | None, longitudinal: float | None) -> str:
    return f"{figure(transverse, 'm')} transverse, {figure(longitudinal, 'm')} longitudinal"


def _summary(result: Result) -> Iterator[tuple[str, str]]:
    surface, gm, intact, reserve = result.free_surface, result.gm, result.intact, result.kg_reserve
    if result.support == "seabed":
        yield "Mass", figure(result.mass, "t")
    else:
        yield "Displacement", f"{figure(result.displacement, 't')}; mass {figure(result.mass, 't')}"
        yield "Draught", figure(result.draught, "m")
        yield "Heel and trim", f"{phrases.heel(result.heel, 2)}; {phrases.trim(result.trim, 2)}"
    yield "KG", figure(result.kg, "m")
    yield "LCG and TCG", f"{phrases.along(result.cog[0])}; {phrases.across(result.cog[1])}"
    if result.support == "afloat":
        yield "Free surfaces", _by_axis(surface.transverse, surface.longitudinal)
    if gm.least is not None:
        yield "GM", f"{_by_axis(gm.transverse, gm.longitudinal)}, {figure(gm.least, 'm')} least"
    if intact and intact.wind_speed is not None:
        yield "Design wind", figure(intact.wind_speed, "m/s", 1)
    if intact and (now := intact.wind_now):
        heels = f"heels {figure(now.heel, '°')} toward {phrases.toward(now.toward)}"
        heels += f", {figure(now.margin, '°')} in hand"
        yield (
            "Wind now",
            f"{figure(now.speed, 'm/s', 1)} " + ("would capsize the unit" if now.heel is None else heels),
        )
    if reserve:
        yield "KG reserve", phrases.kg_reserve(reserve.rise, reserve.criterion)


def _row(criterion: Criterion) -> tuple[Cell, ...]:
    status = "advisory" if criterion.advisory else criterion.status
    return (
        criterion.id + ("" if criterion.confirmed else " †"),
        figure(criterion.value, criterion.unit),
        phrases.limit(criterion.limit, criterion.unit),
        figure(criterion.margin, criterion.unit),
        "" if criterion.toward is None else f"{round(criterion.toward) % 360}°",
        status_cell(status),
    )


def _notes(result: Result) -> Iterator[str]:
    for each in result.criteria:
        how = [each.case != "free" and each.case, each.method == "free-twist" and "by free twist"]
        said_above = each.status in STYLES and not each.advisory
        if words := [str(word) for word in (*how, not said_above and each.reason) if word]:
            yield f"{each.id}: {'; '.join(words)}"
    yield from result.warnings
    if not all(each.confirmed for each in result.criteria):
        yield "† rests on a figure that has not been confirmed against the printed rule"


def _print_contents(result: Result) -> None:
    tanks = [
        (
            id,
            f"{each.percent:.1f}",
            f"{each.sounding:.2f}",
            figure(each.volume, digits=1),
            figure(each.mass, digits=1),
            "slack" * each.slack,
        )
        for id, each in result.tanks.items()
    ]
    lines = [
        (
            id,
            each.status,
            *(figure(force, digits=0) for force in (each.tension, each.vertical, each.horizontal)),
        )
        for id, each in result.mooring.items()
    ]
    for headings, rows in (
        (("Tank", ">%", ">Sounding, m", ">Volume, m³", ">Mass, t", ""), tanks),
        (("Line", "", ">Tension, kN", ">Vertical, kN", ">Horizontal, kN"), lines),
    ):
        if rows:
            console().print("", table(headings, rows))


def print_verdict(result: Result) -> None:
    out, limiting = console(), result.criterion(result.limiting or "")
    out.print(headline(result.verdict, f"{result.unit_name}, {result.state}"))
    for reason in result.reasons:
        out.print(f"  {reason}")
    if limiting and result.verdict == "pass":
        out.print(f"  Nearest limit: {limiting.title}, {figure(limiting.margin, limiting.unit)} in hand")


def print_result(result: Result, with_tanks: bool = False, caution: str = "") -> None:
    print_verdict(result)
    out = console()
    if caution:
        out.print(Text(f"  {caution}", STYLES["unknown"]))
    out.print("", table(("", ""), _summary(result)))
    if result.criteria:
        out.print(
            "",
            table(
                ("Criterion", ">Value", ">Limit", ">Margin", ">Toward", "Status"), map(_row, result.criteria)
            ),
        )
    if notes := list(_notes(result)):
        out.print("", *notes, sep="\n")
    if with_tanks:
        _print_contents(result)


def print_curve(curve: Curve) -> None:
    out, nothing = console(), (None,) * len(curve.angles)
    by_tables = any(gz is not None for gz in curve.gz) and all(trim is None for trim in curve.trim)
    how = "by the cross curves" if by_tables else "free to trim"
    out.print(Text(f"Righting curve toward {phrases.toward(curve.toward)}, {how}", "bold"))
    rows = [
        (
            f"{angle:g}",
            figure(gz, digits=3),
            figure(arm, digits=3),
            figure(None if trim is None else abs(trim), digits=1),
        )
        for angle, gz, arm, trim in zip(
            curve.angles, curve.gz, curve.heeling_arm or nothing, curve.trim or nothing, strict=True
        )
    ]
    out.print(table((">Angle, °", ">GZ, m", ">Wind lever, m", ">Free trim, °"), rows))
    if curve.downflooding_angle is not None:
        where = f"through {curve.downflooding_opening}" if curve.downflooding_opening else "by the table"
        out.print(f"Downflooding at {figure(curve.downflooding_angle, '°')}, {where}")
    elif curve.faded_at is None and not curve.reason:
        out.print("No opening goes under up to 90°")
    if curve.wind_speed:
        out.print(f"The wind lever is for {figure(curve.wind_speed, 'm/s', 1)}, with the unit drifting")
    if curve.faded_at is not None:
        out.print(f"The curve fades at {figure(curve.faded_at, '°')}: no stable trim is left")
    elif curve.reason:
        out.print(curve.reason)
