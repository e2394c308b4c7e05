"""The record of a jack-up's preload, and what a change of site does to it."""

from pydantic import JsonValue

from onboard.errors import InputError
from onboard.loads.sea_level import level_gaps
from onboard.unit.condition import Condition, LegState
from onboard.unit.cross_checks import ON_LEGS
from onboard.watch import commands as asked
from onboard.watch.deciding.decision import Decision, Details, Handlers, require
from onboard.watch.inclination import RATE


def void_by_moving(before: Condition, changes: dict[str, object]) -> dict[str, object]:
    """A preload counts only where it was reached. Floating off ends the rest of what belongs to the site."""
    was_down, is_down = before.state in ON_LEGS, changes.get("state", before.state) in ON_LEGS
    if was_down == is_down:
        return {}
    gone = dict.fromkeys(("preload", "penetration") if was_down else ("preload",))
    voided: dict[str, object] = {"legs": {id: leg.model_copy(update=gone) for id, leg in before.legs.items()}}
    if was_down:
        afloat = {state: each for state, each in before.design_weather.items() if state not in ON_LEGS}
        voided |= {"soil": None, "design_weather": afloat}
    return {key: value for key, value in voided.items() if value != getattr(before, key)}


def record_preload(decision: Decision, command: asked.RecordPreload) -> Details:
    condition, result = decision.situation.assessed
    for id in command.legs:
        require("leg", id, result.legs)
    if decision.condition.state != "preloading" or condition.state != "preloading":
        raise InputError("a preload is recorded in the preloading state, while the water is on board")
    if condition.doubts:
        raise InputError(f"the leg loads are in doubt: {condition.doubts[0].reason}")
    if decision.alarms.is_active(RATE):
        raise InputError("the hull is still tilting: a preload counts once the leg has stopped sinking")
    if gaps := level_gaps(decision.unit, condition):
        raise InputError(f"the buoyancy is not known. {gaps[0]}")
    if condition.weather.water_level is None or "water_level" in condition.weather.outdated:
        raise InputError("the buoyancy is not known. Enter today's water level")
    legs, reached = dict(decision.condition.legs), dict[str, JsonValue]()
    for id in command.legs or result.legs:
        now, state = result.legs[id], legs.get(id, LegState())
        if now.reaction is None or now.on_jacks is None:
            raise InputError("the legs' reactions cannot be calculated: the unit needs three legs or more")
        short = 0.0 if now.measured is None else max(now.on_jacks - now.measured, 0.0)
        if (load := float(int(now.reaction - short))) > (state.preload or 0.0):
            legs[id], reached[id] = state.model_copy(update={"preload": load}), load
    decision.set(legs=legs)
    return {"reached": reached} if reached else None


HANDLERS: Handlers = {asked.RecordPreload: record_preload}
