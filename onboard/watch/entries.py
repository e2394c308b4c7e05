"""What people have entered: starting it, keeping it in step with the unit, and what runs out with time."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from datetime import datetime, timedelta
from itertools import count
from typing import Any

from onboard.loads.weather import weather_case
from onboard.unit.condition import Condition, Observation, Weather
from onboard.unit.load import check_condition
from onboard.unit.model import Unit
from onboard.watch.events import MONITOR, Event
from onboard.watch.findings import Finding
from onboard.watch.saved import Entries
from onboard.watch.sensing.gauges import Gauge
from onboard.watch.views import Operation, Override, Transfer
from onboard.watch.water.pairing import Move
from onboard.watch.wording import listing, subject

MOST_TRANSFERS = 50  # waiting to be logged; each is in the logbook as seen
CHANGEABLE_WEATHER = ("wind_speed", "wave_significant", "current_speed", "water_level", "roll")  # in hours
_HIGHER_SEA = 1.2, 0.2  # times the significant height, and metres more


def first_entries(condition: Condition, unit: Unit, utc: datetime) -> Entries:
    """Observations and doubts in a saved condition belong to its own day: the watch makes new ones."""
    check_condition(condition, unit)
    entries = Entries(
        condition=condition.model_copy(update={"observed": Observation(), "doubts": ()}),
        entered=dict.fromkeys(unit.tanks, utc),
        weather_entered=dict.fromkeys(CHANGEABLE_WEATHER, utc),
        sea_of_roll=sea_height(condition.weather),
        overrides=tuple(
            Override(kind="out-of-use", subject=id, by=MONITOR, reason="so in the first condition", since=utc)
            for id in condition.out_of_use
        ),
    )
    weights = []
    for weight in condition.weights:
        if weight.id is None:
            id, entries = next_id("W", entries)
            weight = weight.model_copy(update={"id": id})
        weights.append(weight)
    return with_condition(entries, weights=tuple(weights))


def fitted_to(unit: Unit, entries: Entries) -> tuple[Entries, list[str]]:
    """Saved entries, less what the unit's files no longer have; and the names of what was dropped."""
    file, condition = unit.file, entries.condition
    dropped: list[str] = []
    spaces = {*unit.tanks, *unit.compartments}

    def kept(given: Iterable[str], known: Iterable[str]) -> list[str]:
        names = set(known)
        dropped.extend(id for id in given if id not in names)
        return [id for id in given if id in names]

    changes: dict[str, Any] = {"flooded": tuple(kept(condition.flooded, spaces))}
    changes["open_doors"] = tuple(kept(condition.open_doors, (door.id for door in file.doors)))
    pumps = [pump.id for pump in file.pumps]
    changes["out_of_use"] = tuple(kept(condition.out_of_use, [*pumps, *unit.tanks]))
    changes["tanks"] = {id: condition.tanks[id] for id in kept(condition.tanks, unit.tanks)}
    for key, parts in (
        ("mooring", file.mooring),
        ("loads", file.loads),
        ("legs", file.legs),
        ("tendons", file.tendons),
    ):
        states = getattr(condition, key)
        changes[key] = {id: states[id] for id in kept(states, (part.id for part in parts))}
    groups = (tuple(kept(group, unit.tanks)) for group in condition.connected)
    changes["connected"] = tuple(group for group in groups if len(group) > 1)
    areas = kept(
        [each.area for each in condition.weights if each.area], (area.id for area in file.deck_areas)
    )
    changes["weights"] = tuple(
        each if each.area in areas else each.model_copy(update={"area": None}) for each in condition.weights
    )
    steps = entries.plan.plan.steps if entries.plan else ()
    planned = {entries.plan.id: [id for step in steps for id in step.worked]} if entries.plan else {}

    def fits(operation: Operation) -> bool:
        return all(id in unit.tanks for id in (*operation.tanks, *planned.get(operation.id, ())))

    subjects = {*spaces, *pumps, *(each.id for each in file.sensors), *(each.id for each in file.loads)}
    entries = with_condition(entries, **changes).model_copy(
        update={
            "overrides": tuple(each for each in entries.overrides if each.subject in subjects),
            "operations": tuple(each for each in entries.operations if fits(each)),
        }
    )
    check_condition(entries.condition, unit, "the logbook's condition no longer fits the unit")
    return entries, sorted(set(dropped))


def with_condition(entries: Entries, **changes: object) -> Entries:
    return entries.model_copy(update={"condition": entries.condition.model_copy(update=changes)})


def next_id(prefix: str, entries: Entries) -> tuple[str, Entries]:
    taken = {each.id for each in entries.condition.weights} | {each.id for each in entries.operations}
    serial = next(number for number in count(entries.serial + 1) if f"{prefix}-{number}" not in taken)
    return f"{prefix}-{serial}", entries.model_copy(update={"serial": serial})


def expire(entries: Entries, utc: datetime) -> tuple[Entries, list[Event]]:
    operations = [each for each in entries.operations if utc >= each.until]
    soundings = [each for each in entries.overrides if each.until and utc >= each.until]
    if not (operations or soundings):
        return entries, []
    left = {
        "operations": tuple(each for each in entries.operations if each not in operations),
        "overrides": tuple(each for each in entries.overrides if each not in soundings),
    }
    return entries.model_copy(update=left), [
        *(Event(time=utc, kind="operation.expired", details={"id": each.id}) for each in operations),
        *(Event(time=utc, kind="sounding.expired", details={"tank": each.subject}) for each in soundings),
    ]


def sea_height(weather: Weather) -> float:
    return weather_case("today", weather).significant or 0.0


def with_weather_aged(entries: Entries, hours: float, utc: datetime) -> Entries:
    """Today's weather, as it was typed, holds for one watch; a roll, only until the sea rises."""
    weather, typed_since = entries.condition.weather, utc - timedelta(hours=hours)
    has_risen = sea_height(weather) > _HIGHER_SEA[0] * entries.sea_of_roll + _HIGHER_SEA[1]
    aged = [
        key
        for key in CHANGEABLE_WEATHER
        if key not in weather.outdated
        and weather.figure(key) is not None
        and (entries.weather_entered.get(key, typed_since) <= typed_since or (key == "roll" and has_risen))
    ]
    if not aged:
        return entries
    outdated = tuple(sorted((*weather.outdated, *aged)))
    return with_condition(entries, weather=weather.model_copy(update={"outdated": outdated}))


def with_transfers(entries: Entries, moves: Iterable[Move], utc: datetime) -> tuple[Entries, list[Event]]:
    seen = [
        Transfer(id=f"T-{number}", time=utc, source=source, destination=destination, mass=round(mass, 1))
        for number, (source, destination, mass) in enumerate(moves, entries.transfers_seen + 1)
    ]
    changes = {
        "transfers": (*entries.transfers, *seen)[-MOST_TRANSFERS:],
        "transfers_seen": entries.transfers_seen + len(seen),
    }
    return entries.model_copy(update=changes), [
        Event(time=utc, kind="transfer.seen", details=each.model_dump(mode="json", exclude={"time"}))
        for each in seen
    ]


def set_aside(entries: Entries, gauges_by_tank: Mapping[str, list[Gauge]]) -> dict[str, str]:
    """By sensor, why a person has put it aside."""
    reasons = {}
    for override in entries.overrides:
        told = f"{override.reason} ({override.by})"
        if override.kind == "out-of-service":
            reasons[override.subject] = f"out of service: {told}"
        elif override.kind == "sounding":
            for gauge in gauges_by_tank.get(override.subject, ()):
                reasons.setdefault(gauge.sensor.id, f"hand sounding: {told}")
    return reasons


def reminders(
    entries: Entries, gauges_by_tank: Mapping[str, list[Gauge]], hours: float, utc: datetime
) -> list[Finding]:
    """Once a watch: the tanks that have lost their gauges to be sounded, and the sensors still set aside."""
    out = {each.subject: each.since for each in entries.overrides if each.kind == "out-of-service"}
    if not out:
        return []
    watch, found = timedelta(hours=hours), []
    tanks = []
    for id, gauges in gauges_by_tank.items():
        if all(gauge.sensor.id in out for gauge in gauges):
            blind_since = max(out[gauge.sensor.id] for gauge in gauges)
            if utc - max(blind_since, entries.entered.get(id, blind_since)) >= watch:
                tanks.append(id)
    if tanks:
        message = f"No gauge and no hand sounding for {hours:g} h: {listing(tanks)}"
        found.append(
            Finding("reminder.sounding", "warning", subject(tanks), message, "Sound by hand, and enter it.")
        )
    due = [id for id, since in out.items() if utc - since >= watch and (utc - since) % watch < watch / 12]
    if due:
        advice = "Have them repaired, and have the master return them to service."
        found.append(
            Finding(
                "reminder.sensors", "caution", subject(due), f"Still out of service: {listing(due)}", advice
            )
        )
    return found


def of_dropped(dropped: Sequence[str]) -> Iterator[Finding]:
    if dropped:
        message = f"The unit's files no longer have {listing(dropped)}, so the condition has lost them"
        yield Finding("unit.changed", "warning", "unit", message, "Check the condition.")
