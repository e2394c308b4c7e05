"""Logbook entries in a watchkeeper's words. Whatever has no wording here is shown as it was recorded."""

from collections.abc import Callable, Iterator
from typing import Any

from hmi import lightship_entries
from hmi.forms.weights import describe
from hmi.view import View
from hmi.widgets.notices import scope
from onboard.api import Entry, Weight, entry_summary

Details = dict[str, Any]

_TITLES = {
    "weight.add": "Weight added",
    "weight.change": "Weight changed",
    "weight.remove": "Weight removed",
    "weight.carry-unknown": "Unknown carried",
    "alarm.acknowledge": "Alarm acknowledged",
    "alarm.silence": "Bell silenced",
    "alarm.shelve": "Alarm shelved",
    "alarm.unshelve": "Alarm unshelved",
    "sounding.enter": "Hand sounding",
    "sounding.cancel": "Sounding cancelled",
    "sensor.out-of-service": "Out of service",
    "sensor.in-service": "Back in service",
    "operation.declare": "Operation declared",
    "operation.end": "Operation ended",
    "transfer.log": "Transfer logged",
    "ballast.start": "Plan started",
    "ballast.pause": "Plan paused",
    "ballast.resume": "Plan resumed",
    "ballast.take-over": "Plan taken over",
    "ballast.abort": "Plan aborted",
    "ballast.end": "Plan ended",
    "space.flooded": "Open to the sea",
    "door.set": "Door",
    "damage.cases": "Damage cases",
    "damage.flooding": "Flooding assessed",
    "damage.recovery": "Recovery offered",
    "log.remark": "Remark",
    "log.handover": "Handover",
    **lightship_entries.TITLES,
}
_CASES = {"weather": "today's weather", "forecast": "forecast"}
_AS_IF_BLANK = (("ice_moment", 0), ("icing", "none"))
_MEASURES = {
    **dict.fromkeys(("sounding", "payout", "water_depth", "tip", "penetration"), "m"),
    **dict.fromkeys(("wave_significant", "wave_3_percent", "wave_maximum", "water_level"), "m"),
    "wave_period": "s",
    **dict.fromkeys(("tension", "peak", "pull", "preload"), "kN"),
    **dict.fromkeys(("wind_speed", "current_speed", "design_wind"), "m/s"),
    **dict.fromkeys(("bearing", "wind_from", "wave_from", "current_toward", "roll"), "°"),
    **dict.fromkeys(("density", "water_density"), "t/m³"),
    **dict.fromkeys(("mass", "value"), "t"),
    "volume": "m³",
    "percent": "%",
    "ice_moment": "kN·m",
}


def entry_title(entry: Entry) -> str:
    return _TITLES.get(entry.kind) or entry.kind.replace(".", " ").capitalize()


def entry_text(entry: Entry, view: View) -> str:
    try:
        return _WORDINGS[entry.kind](entry.details, view)
    except (AttributeError, KeyError, TypeError, ValueError):  # also an entry that another version wrote
        return entry_summary(entry, view.units.show)


def _weight(key: str) -> Callable[[Details, View], str]:
    return lambda details, view: describe(Weight.model_validate(details[key]), view)


def _changed_weight(details: Details, view: View) -> str:
    return f"{_weight('weight')(details, view)}; was {_weight('before')(details, view)}"


def _transfer(details: Details, view: View) -> str:
    text = f"{view.units.show(details['mass'], 't', 1)} from {details['source']} to {details['destination']}"
    return f"{text}: {details['note']}" if details.get("note") else text


def _handover(details: Details, view: View) -> str:
    return f"Signed as {details['side']}" + (f": {details['note']}" if details.get("note") else "")


def _sounding(details: Details, view: View) -> str:
    return f"{details['tank']} at {view.units.show(details['sounding'], 'm')}: {details['reason']}"


def _declared(details: Details, view: View) -> str:
    mass = view.units.show(details["mass"], "t") if details.get("mass") else ""
    covers = scope(details.get("tanks", {}), details.get("lines", ()), details.get("note"))
    return " ".join(filter(None, (details["activity"].capitalize(), mass, covers)))


def _ended(details: Details, view: View) -> str:
    moved = (
        f"{tank} {view.units.sided(mass, 't', 'in', 'out', 1)}" for tank, mass in details["moved"].items()
    )
    return ", ".join((details["activity"].capitalize(), *moved))


def _settings(subject: str | None) -> Callable[[Details, View], str]:
    """For a change that sets some figures of one tank, line, leg or load, or of the condition."""

    def case(title: str, values: Details, view: View) -> str:
        given = {key: each for key, each in values.items() if (key, each) not in _AS_IF_BLANK}
        return f"{title}: {', '.join(worded(given, view)) or 'none'}"

    def worded(values: Details, view: View) -> Iterator[str]:
        for key, value in values.items():
            # An outdated figure came along with the change: nobody typed it then.
            if key in (subject, "before", "outdated", *values.get("outdated", ())) or value is None:
                continue
            if key == "design_weather":
                cases = (case(f"design weather, {state}", each, view) for state, each in value.items())
                yield "; ".join(cases) or "design weather: none"
            elif key in _CASES:
                yield case(_CASES[key], value, view)
            elif isinstance(value, dict):
                yield from worded(value, view)
            elif key == "at":
                yield f"at {view.units.place(value)}"
            elif key in _MEASURES:
                yield f"{key.replace('_', ' ')} {view.units.show(value, _MEASURES[key])}".removeprefix(
                    "value "
                )
            elif value is not False:
                yield key if value is True else f"{key.replace('_', ' ')} {value}"

    return lambda details, view: (
        (f"{details[subject]}: " if subject else "") + ", ".join(worded(details, view))
    )


def _alarm(details: Details, view: View) -> str:
    return str(details["message"])


_WORDINGS: dict[str, Callable[[Details, View], str]] = {
    "weight.add": _weight("weight"),
    "weight.carry-unknown": _weight("weight"),
    "weight.change": _changed_weight,
    "weight.remove": _weight("before"),
    "transfer.seen": _transfer,
    "transfer.log": _transfer,
    "sounding.enter": _sounding,
    "monitor.started": lambda details, view: (
        f"Version {details['version']}, {details['unit']}"
        + (f"; self-test: {details['selftest']}" if "selftest" in details else "")
    ),
    "sounding.cancel": lambda details, view: str(details["tank"]),
    "operation.declare": _declared,
    "operation.end": _ended,
    "condition.set": _settings(None),
    **{f"{subject}.set": _settings(subject) for subject in ("tank", "line", "leg", "load")},
    "door.set": lambda details, view: f"{details['door']} {'open' if details['open'] else 'shut'}",
    "log.handover": _handover,
    **lightship_entries.WORDINGS,
    "alarm.raised": _alarm,
    "alarm.changed": _alarm,
    "alarm.cleared": _alarm,
    "alarm.unshelve": _alarm,
    "alarm.unshelved": _alarm,
}
