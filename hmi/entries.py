"""Logbook entries in a watchkeeper's words. Whatever has no wording here is shown as it was recorded."""

from collections.abc import Callable
from typing import Any

from pydantic import ValidationError

from hmi.forms.weights import describe
from hmi.view import View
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
    "space.flooded": "Open to the sea",
    "log.remark": "Remark",
    "log.handover": "Handover",
}


def entry_title(entry: Entry) -> str:
    return _TITLES.get(entry.kind) or entry.kind.replace(".", " ").capitalize()


def entry_text(entry: Entry, view: View) -> str:
    try:
        return _WORDINGS[entry.kind](entry.details, view)
    except (KeyError, TypeError, ValidationError):  # also an entry that another version wrote
        return entry_summary(entry)


def _weight(key: str) -> Callable[[Details, View], str]:
    return lambda details, view: describe(Weight.model_validate(details[key]), view)


def _changed_weight(details: Details, view: View) -> str:
    return f"{_weight('weight')(details, view)}; was {_weight('before')(details, view)}"


def _transfer(details: Details, view: View) -> str:
    text = f"{view.units.show(details['mass'], 't', 1)} from {details['source']} to {details['destination']}"
    return f"{text}: {details['note']}" if details.get("note") else text


def _remark(details: Details, view: View) -> str:
    return (
        f"Corrects entry {details['corrects']}: {details['text']}"
        if details.get("corrects")
        else str(details["text"])
    )


def _handover(details: Details, view: View) -> str:
    return f"Signed as {details['side']}" + (f": {details['note']}" if details.get("note") else "")


def _sounding(details: Details, view: View) -> str:
    return f"{details['tank']} at {view.units.show(details['sounding'], 'm')}: {details['reason']}"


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
    "monitor.started": lambda details, view: f"Version {details['version']}, {details['unit']}",
    "log.remark": _remark,
    "log.handover": _handover,
    "alarm.raised": _alarm,
    "alarm.changed": _alarm,
    "alarm.cleared": _alarm,
    "alarm.acknowledge": lambda details, view: ", ".join(details["alarms"]),
    "alarm.silence": lambda details, view: ", ".join(details["alarms"]),
}
