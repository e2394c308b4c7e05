"""What can be reached of a goal that is refused."""

import math
from contextlib import suppress
from functools import cache

from onboard.ballast.check import Checker, kg_margin, waterline_of
from onboard.ballast.plant import Refused, Waterline
from onboard.ballast.search import OutOfReach
from onboard.ballast.states import band_of
from onboard.ballast.targets import draughts_to_try, steps_to
from onboard.ballast.values import Goal, Plan
from onboard.result import Depth
from onboard.unit.model import Unit

_FINEST_SHARE = 0.04  # of the way to the goal
_SAME_TILT = 0.05  # degrees


def _approved(unit: Unit, at: Waterline) -> Waterline:
    """Rounded as it will be shown, and at the nearest draught that a state allows."""
    draught, heel, trim = (round(each, 2) + 0.0 for each in at)
    states = [state for state in unit.file.approved.draught if state != "temporary"]
    bands = filter(None, (band_of(unit, state, heel, trim) for state in states))
    edges = [round(min(max(draught, low + 0.02), high - 0.02), 2) for low, high in bands]
    return Waterline(min(edges, key=lambda edge: abs(edge - draught), default=draught), heel, trim)


def nearest_goal(checker: Checker, depth: Depth) -> Goal | None:
    """What the tanks can reach of the goal or, if a limit stands in the way, the furthest point toward it."""
    unit, goal, start = checker.plant.unit, checker.goal, checker.start()
    if start.equilibrium != "stable":
        return None
    now, margin, must_mend = waterline_of(start), kg_margin(start) or 0.0, start.verdict != "fail"
    draughts = draughts_to_try(checker, now.draught)
    draught = draughts[0] if goal.kg_margin is None else max(draughts)  # ballast lowers KG
    wanted = _approved(unit, Waterline(draught, goal.heel, goal.trim))
    if goal.kg_margin is not None and goal.draught is None:
        now = wanted

    @cache  # many shares come to the same edge of a band
    def attempt(target: Waterline, less: float | None) -> Plan | None:
        nearer = checker.toward(goal.model_copy(update={"state": None, "kg_margin": less}))
        with suppress(Refused):
            try:
                return steps_to(nearer, target, "floating", must_mend=must_mend, thorough=False)
            except OutOfReach as short:
                if math.isfinite(short.nearest.draught):
                    reach = _approved(unit, short.nearest)
                    return steps_to(nearer, reach, "floating", must_mend=must_mend, thorough=False)
        return None

    best, low, high, share = None, 0.0, 1.0, 1.0
    while high - low > _FINEST_SHARE:
        part = Waterline(*(old + share * (new - old) for old, new in zip(now, wanted, strict=True)))
        less = (
            None if goal.kg_margin is None else round(max(margin + share * (goal.kg_margin - margin), 0.0), 2)
        )
        if found := attempt(_approved(unit, part), less):
            best, low = found, share
        else:
            high = share
        share = (low + high) / 2
    if best and best.goal.draught is not None:  # what stops the draught need not stop the levelling
        there = Waterline(best.goal.draught, wanted.heel, wanted.trim)
        if math.hypot(best.goal.heel - there.heel, best.goal.trim - there.trim) > _SAME_TILT:
            tilted = attempt(there, best.goal.kg_margin)
            best = tilted if tilted and tilted.goal.draught == there.draught else best
    if best and best.steps:
        with suppress(Refused):
            checked = checker.toward(best.goal).check(best.drafts, depth, must_mend)
            return checked.goal.model_copy(update={"leave_broken": checked.reason is not None})
    return None
