"""Whether the unit is still the one that a ballast plan was checked for."""

import math

from onboard.ballast.plant import Refused, check_allowed
from onboard.ballast.values import Goal, Step
from onboard.loads.weather import today
from onboard.result import Result
from onboard.stability.tanks import sounding_at_volume
from onboard.unit.condition import Condition
from onboard.unit.model import Unit
from onboard.watch.saved import Load, OpenPlan

_PLANNED_FOR = {
    "flooded": "what is open to the sea",
    "open_doors": "which doors are open",
    "connected": "which tanks are open to each other",
    "kg_curve": "the KG curve",
    "water_density": "the sea's density",
    "site": "the site",
    "legs": "the legs' position",
}
_OTHER_MASS, _OTHER_G = 0.003, 0.05  # of the mass, and metres: more than a plan's check can be trusted for
_OFF_PLAN = 4  # times `level_change`: twice what a step may leave a tank past its target
_LEVER = 20.0  # metres; weighs tonnes against t·m
# By how much each may rise since the check (m/s, m, m/s), and the figure below which no rise counts.
_RISES = {"wind": (1.5, 15.0), "significant": (0.5, 3.0), "current": (0.2, 0.5)}


def load_of(unit: Unit, result: Result) -> Load:
    """All that is aboard but the ballast."""
    ballast = [each for id, each in result.tanks.items() if unit.tanks[id].keys.contents == "ballast"]
    x, y, z = (
        result.mass * result.cog[axis] - sum(each.mass * each.cog[axis] for each in ballast)
        for axis in range(3)
    )
    return result.mass - sum(each.mass for each in ballast), x, y, z


def has_its_load(unit: Unit, opened: OpenPlan, result: Result) -> bool:
    """Whether the planned change of load is in the condition, or more nearly so than not."""
    load = load_of(unit, result)

    def apart(other: Load) -> float:
        return math.hypot(_LEVER * (load[0] - other[0]), math.dist(load[1:], other[1:]))

    return opened.load_changed or apart(opened.planned_load) <= apart(opened.load)


def goal_left(unit: Unit, opened: OpenPlan, condition: Condition, result: Result) -> Goal:
    """Without a change of load that has been entered already, which a new plan would count twice."""
    goal = opened.plan.goal
    if has_its_load(unit, opened, result):
        return goal.model_copy(update={"add": (), "remove": (), "loads": {}})
    aboard = {weight.id for weight in condition.weights}
    return goal.model_copy(update={"remove": tuple(id for id in goal.remove if id in aboard)})


def hindrance(unit: Unit, condition: Condition, steps: tuple[Step, ...]) -> str | None:
    """Why these steps may not be worked now."""
    used = {id for step in steps for each in step.transfers for id in (each.source, each.to, each.pump)}
    for ids, why in ((condition.out_of_use, "out of use"), (condition.flooded, "open to the sea")):
        if barred := [id for id in ids if id in used]:
            return f"{barred[0]} is {why}"
    try:
        check_allowed(unit, condition)
    except Refused as refusal:
        return refusal.reason[0].lower() + refusal.reason[1:]
    return None


def is_weather_worse(then: Condition, now: Condition) -> bool:
    """Than the plan was checked in. It counts at the start alone: later, a limit that breaks halts it."""
    old, new = today(then), today(now)
    has_risen = any(
        (getattr(new, key) or 0.0) > max((getattr(old, key) or 0.0) + rise, mild)
        for key, (rise, mild) in _RISES.items()
    )
    ice = [case.ice.thickness if case.ice else 0.0 for case in (old, new)]
    return has_risen or ice[1] > ice[0] or then.design_weather != now.design_weather


def outdated(unit: Unit, opened: OpenPlan, condition: Condition, result: Result) -> str | None:
    """Why the check no longer answers for the steps that are left."""
    if not (left := opened.plan.steps[opened.done :]):
        return None
    if why := hindrance(unit, condition, left):
        return why
    if result.unit_checksum != opened.unit_checksum:
        return "the unit's files have changed since it was checked"
    for key, what in _PLANNED_FOR.items():
        if getattr(condition, key) != getattr(opened.basis, key):
            return f"{what} has changed since it was checked"
    if _is_loaded_otherwise(unit, opened, result):
        return "the loading has changed since it was checked"
    if id := _tank_off_plan(unit, opened, condition, result):
        return f"the level in {id} has changed since it was checked"
    return None


def _is_loaded_otherwise(unit: Unit, opened: OpenPlan, result: Result) -> bool:
    then = opened.planned_load if opened.load_changed else opened.load
    mass, *moments = (new - old for new, old in zip(load_of(unit, result), then, strict=True))
    x, y, z = ((moment - mass * at) / result.mass for moment, at in zip(moments, result.cog, strict=True))
    return abs(mass) > _OTHER_MASS * result.mass or max(math.hypot(x, y), z) > _OTHER_G


def _tank_off_plan(unit: Unit, opened: OpenPlan, condition: Condition, result: Result) -> str | None:
    """A ballast tank that is nowhere on its way through this step and the next."""
    step, most = opened.step, _OFF_PLAN * unit.file.watch.level_change
    free = {*condition.flooded, *unit.joined_tanks(condition)}
    for id, target in step.tanks.items():
        if id in free or not (tank := unit.tanks.get(id)) or tank.keys.contents != "ballast":
            continue
        way = [target, (opened.next_step or step).tanks[id]]
        if worked := step.worked.get(id):  # an overshoot has its own alarm, and may be taken back
            way += [worked.from_volume, math.copysign(math.inf, worked.mass)]
        volume = result.tanks[id].volume
        nearest = min(max(volume, min(way)), max(way))
        # The first test spares most tanks the second, which is exact.
        if abs(volume - nearest) > most * tank.capacity / tank.height and (
            abs(sounding_at_volume(tank, volume) - sounding_at_volume(tank, nearest)) > most
        ):
            return id
    return None
