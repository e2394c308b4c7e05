"""A ballast plan as readable tables."""

from typing import TYPE_CHECKING

from rich.text import Text

from onboard import phrases
from onboard.cli.output import console, print_json, table
from onboard.phrases import figure

if TYPE_CHECKING:
    from onboard.ballast.values import Plan, Step


def attitude(draught: float | None, heel: float | None, trim: float | None) -> str:
    return f"{figure(draught, 'm')}, heel {phrases.heel(heel)}, trim {phrases.trim(trim)}"


def _print_step(number: int, step: "Step") -> None:
    out, minutes = console(), "" if step.minutes is None else f", {step.minutes:.0f} min"
    out.print("", Text(f"Step {number}: {figure(step.moved, 't')}{minutes}", "bold"), sep="\n")
    rows = []
    for id, worked in step.worked.items():
        own = [each for each in step.transfers if id in (each.source, each.to)]
        ends = dict.fromkeys(f"to {each.to}" if each.source == id else f"from {each.source}" for each in own)
        pumps = dict.fromkeys(each.pump for each in own if each.pump)
        soundings = f"{worked.from_sounding:.2f} → {worked.to_sounding:.2f}"
        rows.append((id, ", ".join(ends), ", ".join(pumps), soundings, figure(abs(worked.mass), digits=1)))
    out.print(table(("Tank", "Water", "Pump", ">Sounding, m", ">Tonnes"), rows))
    margin = "" if step.kg_margin is None else f"; KG margin {figure(step.kg_margin, 'm')}"
    out.print(f"Then {attitude(step.draught, step.heel, step.trim)}; GM {figure(step.gm, 'm')}{margin}")


def _print_words(plan: "Plan") -> None:
    out, goal = console(), plan.goal
    if not plan.feasible:
        out.print(Text.assemble(("NO PLAN", "bold red"), f"  {plan.reason}"))
        if near := plan.nearest:
            margin = "" if near.kg_margin is None else f", KG margin {figure(near.kg_margin, 'm')}"
            out.print(f"Nearest that can be reached: {attitude(near.draught, near.heel, near.trim)}{margin}")
            if near.leave_broken:
                out.print("A limit stays broken there. For its steps, ask for it with --leave-broken")
        return
    out.print(Text(f"To {attitude(goal.draught, goal.heel, goal.trim)}, {plan.state}", "bold"))
    time = "" if plan.minutes is None else f" in {plan.minutes:.0f} min"
    out.print(f"{figure(plan.moved, 't')}{time}" if plan.steps else "No water needs to move")
    if plan.from_loll:
        out.print("The unit lolls: tanks are filled one at a time, low side first. Move no water across.")
    if plan.reason:
        out.print(plan.reason)
    if plan.cost:
        out.print(*plan.cost.words(), sep="\n")
    if plan.damage:
        out.print(plan.damage_words)
    change = sum(step.before_change for step in plan.steps) if goal.changes_load else None
    for done, step in enumerate((*plan.steps, None)):
        if done == change:
            out.print("", Text("Now make the change of load", "bold"), sep="\n")
        if step:
            _print_step(done + 1, step)
    notes = [f"The master has to accept this: {each.words}" for each in plan.worsens]
    notes += [f"Left open. {each}" for each in plan.unjudged]
    if any(len(step.transfers) > 1 for step in plan.steps):
        notes.append("Run the tanks of a step together, throttled so that they end together.")
    if notes:
        out.print("", *notes, sep="\n")


def print_plan(plan: "Plan", as_json: bool) -> None:
    if as_json:
        print_json(plan)
    else:
        _print_words(plan)
