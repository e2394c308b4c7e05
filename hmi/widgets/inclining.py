"""An inclining test on the screen: what to do next, the growing plot, the plan and the result."""

from collections.abc import Callable, Iterator

from rich.text import Text

from hmi import words
from hmi.look import STATUS_MARKS
from hmi.view import View
from hmi.widgets.chart import Chart, round_ticks, span_of
from hmi.widgets.lines import Lines, heading, pair, wrap_all
from hmi.widgets.table import Cell, Column, figures
from onboard.api import Criterion, GuidedTest, IncliningOutcome, ShiftReading, inclining_checks

_AFTER_THE_SHIFTS = {"angle", "returned", "draughts", "liquid-kept", "wind"}
_BACK = 0.25  # of a step; nearer than this, the ballast is where it started


def is_open(check: Criterion) -> bool:
    return check.status in ("fail", "unknown")


def _note(view: View, reading: ShiftReading) -> Cell:
    if reading.excluded:
        return "✗ excluded", view.look.danger
    return ("? suspect", view.look.warning) if reading.suspect else ""


READINGS: list[Column[ShiftReading]] = [
    figures("No.", 3, lambda view, each: str(each.number)),
    figures("Moment", 17, lambda view, each: view.units.sided(each.moment, "t·m", "stbd", "port"), spare=1),
    figures("Heeled", 11, lambda view, each: view.units.sided(each.heel, "°", "stbd", "port", 3)),
    figures("GM", 9, lambda view, each: view.units.show(each.gm, "m", 3)),
    Column("", 10, _note),
]


def _status(view: View, check: Criterion) -> Cell:
    word = {"pass": "met", "fail": "not met", "unknown": "not known", "waived": "justified"}[check.status]
    return f"{STATUS_MARKS[check.status]} {word}", view.look.status(check.status)


CHECKS: list[Column[Criterion]] = [
    Column("Check", 26, lambda view, each: each.title, grows=2),
    figures("Value", 9, lambda view, each: inclining_checks.value_of(each)),
    figures("Limit", 10, lambda view, each: (inclining_checks.limit_of(each), view.look.dim), spare=1),
    Column("", 11, _status),
]


def _next_side(test: GuidedTest, outcome: IncliningOutcome) -> int:
    """Toward where the plan next has the ballast, wherever it is now. After that, back, or out to port."""
    made, plan = len(outcome.readings), test.plan
    steps = outcome.readings[-1].total_moment / plan.step_moment if made else 0.0
    if made >= len(plan.sides):
        return 1 if steps < -_BACK else -1
    to_go = sum(plan.sides[: made + 1]) - steps
    if abs(to_go) <= _BACK:
        return -1 if steps > 0 else 1
    return 1 if to_go > 0 else -1


def _move(view: View, test: GuidedTest, outcome: IncliningOutcome) -> str:
    plan, side = test.plan, _next_side(test, outcome)
    mass = view.units.show(plan.step_mass, "t", 1)
    if plan.tanks:
        source, destination = plan.tanks[::side]
        level = view.units.show(plan.level_change, "m", 3)
        return f"move {mass} from {source} to {destination} ({level} of level)"
    return f"move {mass} by {view.units.show(plan.arm, 'm')} to {'starboard' if side > 0 else 'port'}"


def _next_step(view: View, test: GuidedTest, outcome: IncliningOutcome) -> str:
    record, made, planned = test.record, len(outcome.readings), len(test.plan.sides)
    unmet = [each for each in outcome.preconditions if is_open(each)]
    if record.start is None:
        if outcome.buoyancy is None:
            return "Read the draughts and sample the water: Enter on those rows of the record."
        if early := [each for each in unmet if each.id not in _AFTER_THE_SHIFTS]:
            return (
                f"Meet or justify {words.count(len(early), 'precondition')}. Then r takes the first reading."
            )
        return "Ready. With the ballast where it starts, r takes the first reading."
    if made < planned:
        return f"Shift {made + 1} of {planned}: {_move(view, test, outcome)}. Then r."
    if abs(outcome.readings[-1].total_moment) > _BACK * test.plan.step_moment:
        return f"Bring the ballast back: {_move(view, test, outcome)}. Then r."
    if any(map(is_open, outcome.quality)):
        return f"The readings are not good enough yet: {_move(view, test, outcome)}, then r. Or f finishes."
    if any(each.id == "draughts" for each in unmet):
        return "The shifts are done. Read the draughts again: Enter on that row of the record."
    if unmet:
        return f"Meet or justify {words.count(len(unmet), 'precondition')}. Then f finishes the test."
    return "All is met. Complete the record; then f finishes the test, and freezes it."


def _is_in_force(view: View, outcome: IncliningOutcome) -> bool:
    now, found = view.condition.lightship, outcome.lightship
    return bool(now and found and now.cog == tuple(round(each, 4) for each in found.result.cog))


def guidance(view: View, test: GuidedTest, outcome: IncliningOutcome) -> Iterator[Text]:
    look, progress = view.look, view.status.inclining
    if test.finished:
        verdict = "NOT acceptable. p saves its protocol"
        if _is_in_force(view, outcome):
            verdict = f"{'NOT ' * (not outcome.acceptable)}acceptable, and its lightship is in force"
        elif outcome.acceptable:
            verdict = "acceptable. p saves its protocol, and with o the master adopts its lightship"
        elif outcome.adoptable:
            verdict += ". With o the master may adopt its lightship, from GM less the probable error"
        style = look.strong if outcome.acceptable else look.danger
        yield Text(f"{test.id}, finished {words.moment(test.finished)}, is {verdict}.", style)
        yield from (Text(each, look.ink) for each in outcome.reasons)
    elif progress and (averaging := progress.averaging):
        reached = "" if averaging.error is None else f"; so far {averaging.error:.3f}°"
        told = f"Averaging for {words.duration(averaging.seconds)}, until within {averaging.within:g}°"
        if averaging.hindrance:
            yield Text(f"? Waiting: {averaging.hindrance}.", look.warning)
        else:
            yield Text(f"{told}{reached}. Move nothing.", look.strong)
    else:
        if test.refused:
            yield Text(f"✗ Not taken: {test.refused}", look.danger)
        elif outcome.readings and (why := outcome.readings[-1].suspect):
            yield Text(f"? Reading {len(outcome.readings)} is suspect: {why}. e repeats it.", look.warning)
        yield Text(_next_step(view, test, outcome), look.strong)
        if test.record.start is None:
            yield from (Text(f"? {each}", look.warning) for each in test.plan.warnings)


def moment_plot(view: View, test: GuidedTest, outcome: IncliningOutcome, width: int, height: int) -> Lines:
    look, units, line, readings = view.look, view.units, outcome.least_squares, outcome.readings
    note = f"line: GM {units.show(line.gm, 'm', 3)}" if line else ""
    title = heading(f"Moment, {units.measure('t·m').symbol}", width, look, note)
    if height < 6 or width < 24:
        return [title]
    reach = units.convert(test.plan.chosen.moment, "t·m")
    moments = [units.convert(each.total_moment, "t·m") for each in readings]
    x = span_of([-test.intention.angle, test.intention.angle, *(each.total_heel for each in readings)], 1)
    low, high = span_of([-reach, reach, *moments], 1)
    # On the edge between two rows, the readings with the ballast back at its start would fall apart.
    row = (high - low) / (height - 3)
    shift = (0.5 - high / row % 1) * row
    y = low + shift, high + shift

    def sided(unit: str) -> Callable[[float, int], str]:
        return lambda value, digits: (
            f"{abs(value):,.{digits}f}{unit}{' S' if value > 0 else ' P' if value else ''}"
        )

    x_ticks, y_ticks = round_ticks(x, width // 9, sided("°")), round_ticks(y, height // 3, sided(""))
    chart = Chart(width, height - 1, look, x, y, x_ticks, y_ticks)
    if line:
        along = (test.plan.chosen.moment * step / 20 for step in range(-30, 31))
        chart.curve(
            [(line.intercept + line.slope * each, units.convert(each, "t·m")) for each in along], look.dim
        )
    if test.record.start:
        chart.mark(0, 0, "●", look.ink)
    # What is wrong is drawn last, since the ballast comes back to the same places.
    for each, moment in sorted(
        zip(readings, moments, strict=True), key=lambda at: bool(at[0].suspect or at[0].excluded)
    ):
        symbol, style = (
            ("✗", look.danger) if each.excluded else ("?", look.warning) if each.suspect else ("●", look.ink)
        )
        chart.mark(each.total_heel, moment, symbol, style)
    if readings:
        chart.label(readings[-1].total_heel, moments[-1], str(len(readings)), look.strong)
    return [title, *chart.lines()]


def plan_lines(view: View, test: GuidedTest, width: int) -> Lines:
    look, units, plan = view.look, view.units, test.plan
    rows = [
        (f"{len(plan.sides)} shifts, to {plan.chosen.angle:g}°, each of", units.show(plan.step_mass, "t", 1)),
        *((f"To one side, for {each.angle:g}°", units.show(each.mass, "t", 1)) for each in plan.needs),
        ("Predicted GM", units.show(plan.gm, "m")),
    ]
    errors = [
        *((f"{each.source}, {each.size}", each.at_test) for each in plan.errors if each.at_test),
        ("Together", plan.expected_error),
        ("In the lightship's KG", plan.lightship_error),
    ]
    return [
        heading(
            "Plan", width, look, " ↔ ".join(plan.tanks) if plan.tanks else f"arm {units.show(plan.arm, 'm')}"
        ),
        *(pair(*each, width, look) for each in rows),
        heading("Expected error in KG", width, look),
        *(pair(label, units.show(error, "m", 3), width, look) for label, error in errors),
    ]


def result_lines(view: View, outcome: IncliningOutcome, width: int) -> Lines:
    look, units, old = view.look, view.units, view.condition.lightship

    def metres(value: float | None) -> str:
        return units.show(value, "m", 3)

    rows = [
        (f"GM, mean of {outcome.readings_used}", metres(outcome.gm)),
        ("Probable error", metres(outcome.probable_error)),
        ("GM taken", metres(outcome.gm_adopted)),
        ("Add for free surfaces", metres(outcome.free_surface)),
        ("Deduct for the finite angle", metres(outcome.finite_angle)),
        ("Displacement", units.show(outcome.displacement, "t", 1)),
    ]
    lines = [heading("Result", width, look), *(pair(*each, width, look) for each in rows)]
    if outcome.lightship:
        found = outcome.lightship.result
        rows = [
            ("Mass", units.show(found.mass, "t", 1)),
            ("KG", metres(found.cog[2])),
            ("Fore and aft", units.sided(found.cog[0], "m", "fwd", "aft", 3)),
            ("Athwartships", units.sided(found.cog[1], "m", "port", "stbd", 3)),
        ]
        if old:
            rows.append(
                ("Mass, against the books", units.sided(found.mass - old.mass, "t", "more", "less", 1))
            )
            rows.append(
                ("KG, against the books", units.sided(found.cog[2] - old.cog[2], "m", "higher", "lower", 3))
            )
        lines += [
            heading("Lightship", width, look, "provisional" * (not outcome.acceptable)),
            *(pair(*each, width, look) for each in rows),
        ]
    return lines + wrap_all((Text(each, look.dim) for each in outcome.remarks), width)
