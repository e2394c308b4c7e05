"""Ballast plans in words and columns: a proposal, the progress of an open one, the plant and the log."""

from typing import NamedTuple

from rich.text import Text

from hmi import words
from hmi.ballast_steps import StepRow
from hmi.look import Look
from hmi.view import View
from hmi.widgets.lines import Lines
from hmi.widgets.table import Cell, Column, figures
from onboard.api import (
    SEA,
    BallastRecord,
    Goal,
    Override,
    Plan,
    PlanProgress,
    Standing,
    Step,
    TankProgress,
    phrases,
)

RENEWED = "◆ NOT STARTED: load or weather had changed. Planned again: read the steps."
_BAR = 10


def minutes(count: float | None) -> str:
    if count is None:
        return words.UNKNOWN
    return f"{count:.0f} min" if count < 200 else f"{count // 60:.0f} h {count % 60 // 1:02.0f} min"


def waterline(at: Goal | Step | Standing, view: View) -> str:
    heel, trim = phrases.heel(at.heel), phrases.trim(at.trim)
    tilt = "upright" if heel == trim == phrases.heel(0) else f"heel {heel}, trim {trim}"
    return f"{view.units.show(at.draught, 'm')}, {tilt}"


def outcome(at: Step | Standing, view: View) -> str:
    margin = "" if at.kg_margin is None else f"; KG margin {view.units.show(at.kg_margin, 'm')}"
    return f"{waterline(at, view)}; GM {view.units.show(at.gm, 'm')}{margin}"


def destination(goal: Goal, state: str, view: View) -> str:
    return f"To {waterline(goal, view)}, {state}"


def totals(plan: Plan, view: View) -> str:
    time = "" if plan.minutes is None else f", {minutes(plan.minutes)}"
    return f"{view.units.show(plan.moved, 't')} in {words.count(len(plan.steps), 'step')}{time}"


def remarks(plan: Plan, view: View) -> list[Text]:
    """What must be known before it is started."""
    look = view.look
    lines = [Text(each, look.ink) for each in (plan.cost.words(view.units.show) if plan.cost else ())]
    lines += [Text(f"◆ The master has to accept: {each.words}", look.warning) for each in plan.worsens]
    if plan.damage:
        lines.append(Text(plan.damage_words, look.dim if plan.damage.status == "pass" else look.warning))
    if plan.from_loll:
        lines.append(Text("▲ The unit lolls: fill as listed, and move no water across.", look.danger))
    if plan.reason:
        lines.append(Text(plan.reason, look.warning))
    if plan.goal.changes_load:
        before = sum(step.before_change for step in plan.steps)
        lines.append(
            Text(f"Make the change of load {f'after step {before}' if before else 'first'}.", look.ink)
        )
    return lines + [Text(f"Left open: {each}", look.warning) for each in plan.unjudged]


def plan_cue(progress: PlanProgress, look: Look) -> Text:
    is_urgent = progress.phase in ("arrived", "change-load") or progress.advice.startswith("Stop")
    return Text.assemble((progress.advice, look.chip(look.ink) if is_urgent else look.strong))


def plan_line(progress: PlanProgress, view: View) -> Text:
    left = f", {minutes(progress.minutes)} left" if progress.minutes else ""
    return Text.assemble(
        (f"{progress.id} step {progress.step} of {progress.steps}{left}. ", view.look.ink),
        plan_cue(progress, view.look),
    )


def to_survival(view: View, width: int, height: int) -> Lines:
    """MODU Code 4.10.2."""
    if (found := view.status.to_survival) is None:
        return []
    look, label = view.look, ("To survival draught: ", view.look.dim)
    if found.minutes is None:
        is_known = found.age is not None
        told = f"✗ no way found. {found.reason}" if is_known else "being worked out…"
        return [Text.assemble(label, (told, look.warning if is_known else look.dim))]
    is_late = found.minutes > found.limit
    time = f"{'✗ ' * is_late}{minutes(found.minutes)}" if found.minutes else "there now"
    margin = "" if found.kg_margin is None else f"; KG margin there {view.units.show(found.kg_margin, 'm')}"
    limit = f" (limit {minutes(found.limit)})" if found.minutes else ""
    return [Text.assemble(label, (time, look.warning if is_late else look.ink), (limit + margin, look.dim))]


def _soundings(view: View, before: float | None, after: float) -> str:
    return f"{view.units.show(before, 'm').split(' ')[0]} → {view.units.show(after, 'm')}"


def _of_transfer(view: View, row: StepRow) -> Cell:
    ends = [id for id in (row.transfer.source, row.transfer.to) if id != SEA]
    worked = [row.step.worked[id] for id in ends] if row.step else []
    told = [_soundings(view, each.from_sounding, each.to_sounding) for each in worked]
    if len(told) < 2:
        return "".join(told)
    return f"{told[0].rpartition(' ')[0]}, {told[1]}".replace(" → ", "→")


def _of_step(title: str, width: int, name: str, unit: str, spare: int) -> Column[StepRow]:
    def cell(view: View, row: StepRow) -> Cell:
        return "" if row.place or not row.step else view.units.show(getattr(row.step, name), unit)

    return figures(title, width, cell, spare)


STEPS: list[Column[StepRow]] = [
    Column("Step", 4, lambda view, row: "" if row.place else (str(row.number), view.look.strong)),
    Column("From", 6, lambda view, row: row.transfer.source, grows=1),
    Column("To", 6, lambda view, row: row.transfer.to, grows=1),
    Column("Pump", 6, lambda view, row: (row.transfer.pump or "", view.look.dim), grows=1),
    figures(
        "Mass", 9, lambda view, row: view.units.show(row.transfer.mass, "t", int(row.transfer.mass < 100))
    ),
    Column("Sounding", 24, _of_transfer, grows=1),
    _of_step("Time", 7, "minutes", "min", 0),
    _of_step("Then: draught", 13, "draught", "m", 1),
    _of_step("Inclination", 11, "inclination", "°", 1),
    _of_step("GM", 8, "gm", "m", 1),
    _of_step("KG margin", 9, "kg_margin", "m", 1),
]

RECOVERY = [
    *STEPS[:7],
    _of_step("Then: list", 11, "inclination", "°", 1),
    _of_step("Draught", 8, "draught", "m", 2),
    _of_step("Opening", 8, "opening_height", "m", 1),
]

Worked = tuple[str, TankProgress]


def _cue(view: View, row: Worked) -> Cell:
    look, tank = view.look, row[1]
    others = view.status.ballast.tanks.values() if view.status.ballast else ()
    return {
        "waiting": ("check flow" if any(each.cue == "running" for each in others) else "start", look.ink),
        "running": (f"{words.arrow(tank.mass)} running", look.ink),
        "stop": (" STOP NOW ", look.chip(look.ink)),
        "done": ("✓ done", look.dim),
        "hold": ("keep shut", look.ink),
        "by-hand": ("M by hand", look.manual),
        "no-gauge": ("? no gauge", look.quality("bad")),
        "over": ("▲ TOO FAR", look.danger),
    }[tank.cue]


def _bar(view: View, row: Worked) -> Cell:
    tank = row[1]
    filled = round(_BAR * min(max(1 - tank.left / (abs(tank.mass) or 1), 0), 1))
    return "━" * filled + "╌" * (_BAR - filled), view.look.dim


def _sounding(view: View, row: Worked) -> Cell:
    return view.of_tank(row[0], view.units.show(row[1].sounding, "m"))


def _to_go(view: View, row: Worked) -> Cell:
    if row[1].cue == "done" and row[1].left > 0:  # by less than the gauge can tell
        return "near enough", view.look.dim
    return view.units.sided(row[1].left, "t", "", "over")


PROGRESS: list[Column[Worked]] = [
    Column("Tank", 6, lambda view, row: row[0], grows=1),
    Column("Water", 5, lambda view, row: "in" if row[1].mass > 0 else "out"),
    Column("", _BAR, _bar),
    figures("Sounding", 10, _sounding),
    figures("Stop at", 8, lambda view, row: (view.units.show(row[1].stop_at, "m"), view.look.strong)),
    figures("To go", 12, _to_go),
    figures("Rate", 16, lambda view, row: words.rate(view.status.tanks[row[0]].rate, view.units), spare=1),
    figures("Time", 7, lambda view, row: view.units.show(row[1].minutes, "min") if row[1].minutes else ""),
    Column("Now", 10, _cue),
]


class Equipment(NamedTuple):
    id: str
    what: str
    out_of_use: Override | None


def equipment(view: View) -> list[Equipment]:
    out = {each.subject: each for each in view.status.overrides if each.kind == "out-of-use"}
    kinds = {
        pump.id: f"{'sea chest' if pump.gravity else 'pump'}, {view.units.show(pump.rate, 'm³', 0)}/h"
        for pump in view.unit.pumps
    }
    kinds |= {
        tank.id: view.of_tank(tank.id, f"tank, {view.status.tanks[tank.id].percent:.0f} % full")[0]
        for tank in view.unit.tanks
        if tank.contents == "ballast" or tank.id in out
    }
    return [Equipment(id, what, out.get(id)) for id, what in kinds.items()]


def _use(view: View, row: Equipment) -> Cell:
    out = row.out_of_use
    return (f"✗ out of use: {out.reason}", view.look.manual) if out else ("in use", view.look.dim)


PLANT: list[Column[Equipment]] = [
    Column("Name", 7, lambda view, row: row.id, grows=1),
    Column("Kind", 22, lambda view, row: (row.what, view.look.dim)),
    Column("Use", 16, _use, grows=3),
]


def moved(record: BallastRecord, view: View, soundings: bool = False) -> str:
    return ", ".join(
        f"{id} {view.units.sided(each.mass, 't', 'in', 'out')}"
        + (f" ({_soundings(view, each.from_sounding, each.to_sounding)})" if soundings else "")
        for id, each in record.tanks.items()
    )


LOG: list[Column[BallastRecord]] = [
    Column("UTC", 12, lambda view, each: (words.moment(each.after.time), view.look.dim)),
    Column("What", 15, lambda view, each: each.title),
    Column("By", 8, lambda view, each: (each.by, view.look.dim), grows=1),
    Column("Moved", 30, lambda view, each: moved(each, view), grows=6),
]
