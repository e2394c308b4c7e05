"""From a goal to the waterlines that would meet it, each tried in turn."""

import math
from collections.abc import Sequence
from contextlib import suppress

import numpy as np

from onboard import phrases
from onboard.ballast.check import Checker, waterline_of
from onboard.ballast.loll import out_of_loll
from onboard.ballast.plant import Flows, Refused, Waterline
from onboard.ballast.recovery import aims, check_footing
from onboard.ballast.search import OutOfReach, Search
from onboard.ballast.states import band_of, holds, state_at
from onboard.ballast.values import Goal, Plan
from onboard.result import Depth

_INSIDE = 0.1  # of a band: how far in a draught that lies outside it is brought
_NEARLY_THERE = 0.5  # degrees


def _inside(draught: float, band: tuple[float, float]) -> float:
    spare = 0.0 if band[0] + 0.01 <= draught <= band[1] - 0.01 else _INSIDE * (band[1] - band[0])
    return min(max(draught, band[0] + spare), band[1] - spare)


def draughts_to_try(checker: Checker, present: float) -> list[float]:
    """The draughts to try, best first."""
    goal, unit, start = checker.goal, checker.plant.unit, checker.plant.condition.state
    if goal.draught is not None:
        return [goal.draught]
    if not (band := band_of(unit, goal.state or start, goal.heel, goal.trim)):
        return [present]
    wanted = _inside(present, band) if goal.state in (None, start) else sum(band) / 2
    # Where KG has to come down, or a load to come aboard, the present draught may not do.
    others = sorted(
        np.linspace(_inside(band[0], band), _inside(band[1], band), 5).tolist(),
        key=lambda each: abs(each - wanted),
    )
    is_free = goal.kg_margin is not None or goal.changes_load or checker.start().verdict == "fail"
    return [wanted, *others] if is_free else [wanted]


def steps_to(
    checker: Checker,
    target: Waterline,
    depth: Depth,
    first: Sequence[Flows] = (),
    must_mend: bool = True,
    thorough: bool = True,
) -> Plan:
    unit, goal = checker.plant.unit, checker.goal
    state = goal.state or state_at(unit, checker.plant.condition.state, target)
    if must_mend and not holds(unit, state, target):
        band = phrases.limit(unit.file.approved.draught[state], "m")
        raise Refused(
            f"A draught of {target.draught:.2f} m is not approved: the {state} band is {band}",
            "approved.draught",
        )
    settled = goal.model_copy(
        update={"draught": target.draught, "heel": target.heel, "trim": target.trim, "state": state}
    )
    return Search(checker.toward(settled), target, state, depth, first, must_mend, thorough).run()


def _only_out_of_loll(checker: Checker, there: Waterline, first: Sequence[Flows], depth: Depth) -> Plan:
    """And then upright, if the tanks can do it: the low side's water has left a list."""
    only = checker.toward(checker.goal.model_copy(update={"kg_margin": None, "state": None}))
    for draught in draughts_to_try(only.toward(Goal()), there.draught):
        with suppress(Refused):
            return steps_to(only, Waterline(draught, 0.0, 0.0), depth, first, must_mend=False, thorough=False)
    return steps_to(only, there, depth, first, must_mend=False)


def steps_to_goal(checker: Checker, depth: Depth) -> Plan:
    goal, start = checker.goal, checker.start()
    if goal.kg_margin is not None and start.criterion("approved.kg") is None:
        raise Refused("The unit has no allowable-KG table to gain a margin against")
    first = out_of_loll(checker) if start.equilibrium == "loll" else []
    masses = checker.plant.start + sum(
        checker.plant.incidence(flows) @ list(flows.values()) for flows in first
    )
    present = checker.waterline(masses, before_change=True).draught
    refusals, must_mend = [], not (goal.leave_broken and start.verdict == "fail")
    for draught in draughts_to_try(checker, present):
        try:
            return steps_to(checker, Waterline(draught, goal.heel, goal.trim), depth, first, must_mend)
        except Refused as refusal:
            refusals.append(refusal)
    if first:  # ending the loll matters more than the goal
        righted = _only_out_of_loll(checker, checker.waterline(masses), first, depth)
        return righted.model_copy(update={"reason": f"These steps only end the loll. {refusals[0].reason}"})
    raise refusals[0]


def _to_the_attitude(checker: Checker, target: Waterline, depth: Depth) -> Plan:
    """With few tanks left, an attitude may be within reach at one draught only."""
    try:
        return steps_to(checker, target, depth, must_mend=False)
    except OutOfReach as short:
        draught, heel, trim = short.nearest
        if not (
            math.isfinite(draught) and math.hypot(heel - target.heel, trim - target.trim) < _NEARLY_THERE
        ):
            raise
    return steps_to(
        checker, Waterline(*(round(each, 3) + 0.0 for each in (draught, heel, trim))), depth, must_mend=False
    )


def steps_to_recover(checker: Checker, depth: Depth) -> Plan:
    """The first aim that can be reached with nothing getting worse for good. Limits may stay broken."""
    if (start := checker.start()).equilibrium == "loll":
        return steps_to_goal(checker, depth)
    plant, refusals = checker.plant, list[Refused]()
    goal = checker.goal.model_copy(update={"state": plant.condition.state, "kg_margin": None})
    for able, target in aims(plant, waterline_of(start)):
        try:
            found = _to_the_attitude(checker.toward(goal, able), target, depth)
            check_footing(plant, found)
        except Refused as refusal:
            refusals.append(refusal.again())
            continue
        if target.heel or target.trim:
            why = _most_telling(refusals).reason
            found = found.model_copy(update={"reason": f"These steps only lessen the list. {why}"})
        return found.model_copy(update={"goal": found.goal.model_copy(update={"state": checker.goal.state})})
    raise _most_telling(refusals)


def _most_telling(refusals: Sequence[Refused]) -> Refused:
    return next((each for each in reversed(refusals) if each.route or each.limiting), refusals[-1])
