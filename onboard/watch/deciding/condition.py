"""Commands on the parts of the condition that no gauge gives."""

from pydantic import BaseModel, JsonValue

from onboard.errors import InputError
from onboard.unit.condition import Weather, hung_mass
from onboard.unit.load import check_condition
from onboard.watch import commands as asked
from onboard.watch.deciding.decision import Decision, Details, Handlers, plain, require
from onboard.watch.deciding.preload import void_by_moving
from onboard.watch.entries import CHANGEABLE_WEATHER, sea_height
from onboard.watch.sensing.site import entered_keys
from onboard.watch.sensing.soundings import density_of, holding, volume_of


def mark_flooded(decision: Decision, command: asked.MarkFlooded) -> Details:
    require("tank or compartment", command.space, [*decision.unit.tanks, *decision.unit.compartments])
    flooded = decision.condition.flooded
    if (command.space in flooded) == command.flooded:
        return None
    others = tuple(id for id in flooded if id != command.space)
    decision.set(flooded=(*others, command.space) if command.flooded else others)
    return {}


def _typed_weather(decision: Decision, sent: Weather) -> Weather:
    """A screen sends back what it was shown. That changes nothing that a gauge measures, and renews no
    figure that it still lists as outdated."""
    observed, before = decision.situation.observed, decision.condition.weather
    measured = [key for key in ("wind_speed", "wind_from", "roll") if getattr(observed, key) is not None]
    measured += entered_keys(observed.sea)
    typed = sent.model_copy(update={key: getattr(before, key) for key in measured})
    changed = {
        key for key in (*CHANGEABLE_WEATHER, *before.outdated) if typed.figure(key) != before.figure(key)
    }
    renewed = changed | ({*before.outdated} - {*sent.outdated, *measured})
    stamps = dict.fromkeys(sorted(renewed), decision.situation.now.utc)
    decision.keep(weather_entered=decision.entries.weather_entered | stamps)
    if "roll" in renewed:
        decision.keep(sea_of_roll=sea_height(typed))
    return typed.model_copy(update={"outdated": tuple(key for key in before.outdated if key not in renewed)})


def set_condition(decision: Decision, command: asked.SetCondition) -> Details:
    given = {key: value for key, value in command if value is not None and key not in ("kind", "by")}
    if command.weather:
        given["weather"] = _typed_weather(decision, command.weather)
    if command.measured:
        given["measured"] = decision.condition.measured.updated(command.measured)
    given = void_by_moving(decision.condition, given) | given
    changes = {key: value for key, value in given.items() if value != getattr(decision.condition, key)}
    before = decision.condition.model_dump(mode="json", include=set(changes))
    decision.set(**changes)
    stored: dict[str, JsonValue] = {"weather": plain(decision.condition.weather)} if command.weather else {}
    return {**stored, "before": before} if changes else None


def set_tank(decision: Decision, command: asked.SetTank) -> Details:
    id, amount = command.tank, command.amount
    require("tank", id, decision.unit.tanks)
    tank, old = decision.unit.tanks[id], decision.condition.tanks.get(id)
    if amount and id in decision.situation.gauged:
        raise InputError(f"{id} has a working gauge: to override it, enter a hand sounding")
    density = command.density or (amount and amount.density) or None
    if amount:
        amount = amount.model_copy(update={"density": density or density_of(tank, old)})
        check_condition(
            decision.condition.model_copy(update={"tanks": {id: amount}}), decision.unit, command.kind
        )
        decision.fill(id, volume_of(tank, amount))
    new = holding(volume_of(tank, amount or old), old, density)
    if amount and amount.free_surface:
        new = new.model_copy(update={"free_surface": amount.free_surface})
    decision.set(tanks=decision.condition.tanks | {id: new})
    return {"before": {"volume": volume_of(tank, old), "density": density_of(tank, old)}}


def set_line(decision: Decision, command: asked.SetLine) -> Details:
    return _replace(decision, "mooring", command.line, command.state)


def set_leg(decision: Decision, command: asked.SetLeg) -> Details:
    return _replace(decision, "legs", command.leg, command.state)


def set_load(decision: Decision, command: asked.SetLoad) -> Details:
    decision.lift("held-load", command.load)
    if command.hold:
        mass = hung_mass(command.value)
        decision.override("held-load", command.load, command.by, "held against its load cell", value=mass)
    return _replace(decision, "loads", command.load, command.value)


def _replace(decision: Decision, key: str, id: str, new: object) -> Details:
    states = getattr(decision.condition, key)
    decision.set(**{key: states | {id: new}})
    old = states.get(id)
    return {"before": plain(old) if isinstance(old, BaseModel) else old}


HANDLERS: Handlers = {
    asked.MarkFlooded: mark_flooded,
    asked.SetCondition: set_condition,
    asked.SetTank: set_tank,
    asked.SetLine: set_line,
    asked.SetLeg: set_leg,
    asked.SetLoad: set_load,
}
