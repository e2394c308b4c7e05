"""A ballast plan, to work from."""

from collections.abc import Iterator
from itertools import accumulate

from matplotlib.figure import Figure

from onboard import phrases
from onboard.assessment import assess
from onboard.ballast.check import kg_margin
from onboard.ballast.values import Goal, Plan, Step, as_planned
from onboard.errors import InputError
from onboard.phrases import figure
from onboard.reports import blocks, drawing, palette, words
from onboard.reports.document import (
    HEEL,
    TRIM,
    Block,
    Column,
    Document,
    Finding,
    KeyFigure,
    KeyFigures,
    Paragraph,
    Row,
    Section,
    Table,
)
from onboard.reports.sources import Sources
from onboard.result import Result, Verdict
from onboard.unit.condition import Condition, hung_mass
from onboard.unit.model import Unit


def _change_of_load(goal: Goal) -> str:
    parts = [
        *(
            f"take aboard {each.name}, {figure(each.mass, 't', 1)} at {words.place(each.cog, 1)}"
            for each in goal.add
        ),
        *(f"land {id}" for id in goal.remove),
        *(f"bring {id} to {figure(hung_mass(load), 't', 1)}" for id, load in goal.loads.items()),
    ]
    return f"Now make the change of load: {'; '.join(parts)}."


def step_table(number: int, step: Step, is_done: bool) -> Table:
    rows = []
    for id, worked in step.worked.items():
        own = [each for each in step.transfers if id in (each.source, each.to)]
        ends = dict.fromkeys(f"to {each.to}" if each.source == id else f"from {each.source}" for each in own)
        pumps = dict.fromkeys(each.pump for each in own if each.pump)
        figures = worked.mass, worked.from_sounding, worked.to_sounding
        rows.append(Row(cells=(id, ", ".join(ends), ", ".join(pumps), *figures, "☑" if is_done else "☐")))
    minutes = "" if step.minutes is None else f" in {figure(step.minutes, 'min', 0)}"
    return Table(
        title=f"Step {number}",
        columns=(
            *(Column(heading=name) for name in ("Tank", "Water", "Pump")),
            Column(heading="Mass", unit="t", digits=1, sides=("in", "out")),
            Column(heading="From sounding", unit="m"),
            Column(heading="Stop at", unit="m"),
            Column(heading="Done"),
        ),
        rows=tuple(rows),
        note=f"{figure(step.moved, 't')}{minutes}. Then draught {figure(step.draught, 'm')}, heel "
        f"{phrases.heel(step.heel)}, trim {phrases.trim(step.trim)}.",
    )


def _steps(plan: Plan, done: int) -> Iterator[Block]:
    if any(len(step.transfers) > 1 for step in plan.steps):
        yield Paragraph(
            text="Run the tanks of a step together, throttled so that they end together. Soundings are "
            "what the gauges will read at that moment's heel and trim.",
            tone="muted",
        )
    change = sum(step.before_change for step in plan.steps) if plan.goal.changes_load else None
    for before, step in enumerate((*plan.steps, None)):
        if before == change:
            yield Paragraph(text=_change_of_load(plan.goal), tone="unknown")
        if step:
            yield step_table(before + 1, step, before < done)


def _course(plan: Plan, start: Result) -> Table:
    first = (
        "Start",
        start.state,
        "",
        "",
        start.draught,
        start.heel,
        start.trim,
        "",
        start.gm.least,
        kg_margin(start),
    )
    steps = (
        (
            str(number),
            each.state,
            each.moved,
            each.minutes,
            each.draught,
            each.heel,
            each.trim,
            each.greatest_inclination,
            each.gm,
            each.kg_margin,
        )
        for number, each in enumerate(plan.steps, 1)
    )
    return Table(
        title="The condition after each step",
        columns=(
            Column(heading="Step"),
            Column(heading="State"),
            Column(heading="Moved", unit="t"),
            Column(heading="Takes", unit="min", digits=0),
            Column(heading="Draught", unit="m"),
            Column(heading="Heel", unit="°", sides=HEEL),
            Column(heading="Trim", unit="°", sides=TRIM),
            Column(heading="Most tilt", unit="°"),
            Column(heading="Least GM", unit="m", sides=("", "negative")),
            Column(heading="KG margin", unit="m", sides=blocks.MARGIN),
        ),
        rows=tuple(Row(cells=cells) for cells in (first, *steps)),
    )


def _draw_course(sheet: Figure, plan: Plan, start: Result) -> None:
    moved = [0.0, *accumulate(step.moved for step in plan.steps)]
    series = {
        "Draught, m": [start.draught, *(step.draught for step in plan.steps)],
        "Least GM, m": [start.gm.least, *(step.gm for step in plan.steps)],
        "KG margin, m": [kg_margin(start), *(step.kg_margin for step in plan.steps)],
    }
    known = {title: values for title, values in series.items() if any(each is not None for each in values)}
    for axes, (title, values) in zip(
        sheet.subplots(1, len(known), squeeze=False)[0], known.items(), strict=True
    ):
        axes.plot(
            moved,
            [float("nan") if each is None else each for each in values],
            "o-",
            color=palette.BLUE,
            markersize=3,
        )
        axes.set(title=title, xlabel="Water moved, t")
        if not title.startswith("Draught"):
            axes.axhline(0, color=palette.RED, linewidth=0.8)


def _findings(plan: Plan, end: Result, is_started: bool) -> Iterator[Finding]:
    if plan.reason:
        yield Finding(tone="fail", title=plan.reason)
    for each in plan.worsens:
        yield Finding(
            tone="fail",
            title=f"The master has {'accepted' if is_started else 'to accept'} this",
            text=each.words,
        )
    if plan.from_loll:
        yield Finding(
            tone="fail",
            mark="LOLL",
            title="The unit lolls",
            text="Tanks are filled one at a time, low side first. Move no water across.",
        )
    failed = [each.title for each in end.criteria if plan.feasible and each.status == "fail"]
    at_the_end = tuple(title + joint for title in failed for joint in (" is ", ": "))
    others = (each for each in plan.unjudged if not each.startswith(at_the_end))
    yield from (Finding(tone="unknown", title="Left open", text=each) for each in others)
    for finding in blocks.findings(end) if plan.feasible else ():
        if finding.tone in ("fail", "unknown"):
            yield finding.model_copy(update={"title": f"At the end: {finding.title}"})


def of_plan(unit: Unit, start: Condition, plan: Plan, name: str = "", done: int | None = None) -> Document:
    goal, first = plan.goal, assess(unit, as_planned(start), "floating")
    end = assess(unit, plan.final_condition(start)) if plan.feasible else first
    findings = tuple(_findings(plan, end, done is not None))
    tones = {each.tone for each in findings}
    verdict: Verdict = (
        "fail" if "fail" in tones or not plan.feasible else "unknown" if "unknown" in tones else "pass"
    )
    attitude = f"heel {phrases.heel(goal.heel)}, trim {phrases.trim(goal.trim)}"
    aim = f"{figure(goal.draught, 'm')}, {attitude}" if goal.draught is not None else attitude
    summary = (
        f"To {aim}, in {words.count(len(plan.steps), 'step')}."
        if plan.steps
        else f"No water needs to move for {aim}."
    )
    sections = []
    if plan.feasible:
        margins = [each.kg_margin for each in plan.steps if each.kg_margin is not None]
        figures = (
            KeyFigure(label="Water to move", value=figure(plan.moved, "t")),
            KeyFigure(
                label="Time",
                value=figure(plan.minutes, "min", 0),
                note="no pumps are declared" * (plan.minutes is None),
            ),
            KeyFigure(
                label="Draught at the end",
                value=figure(end.draught, "m"),
                note=f"{plan.state}; from {figure(first.draught, 'm')}",
            ),
            KeyFigure(
                label="Least KG margin",
                value=words.sided(min(margins, default=kg_margin(end)), "m", *blocks.MARGIN),
                note="after any step",
            ),
        )
        course: list[Block] = [_course(plan, first)]
        if len(plan.steps) > 1:
            course.append(drawing.plot(lambda sheet: _draw_course(sheet, plan, first), 45))
        sections = [
            Section(title="", blocks=(KeyFigures(figures=figures),)),
            Section(title="The condition after each step", blocks=tuple(course)),
            *([Section(title="Steps", blocks=steps)] if (steps := tuple(_steps(plan, done or 0))) else []),
            Section(
                title="Criteria at the end",
                blocks=(blocks.criteria_table(end.criteria, "Criteria at the end"),),
            ),
            blocks.to_sign("Ballast operator", "Master"),
        ]
    progress = "not started" if done is None else f"{done} of {len(plan.steps)} steps done"
    return Document(
        title="Ballast plan",
        subtitle=", ".join(filter(None, (name, progress))),
        verdict=verdict,
        summary=summary if plan.feasible else f"No plan reaches {aim}.",
        findings=findings,
        sections=tuple(sections),
    )


def compose(sources: Sources) -> Document:
    if (planned := sources.planned) is None:
        raise InputError("no such ballast plan is open or on offer: make a plan first")
    return of_plan(sources.unit, planned.start, planned.plan, planned.id, planned.done)
