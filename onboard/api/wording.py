"""Messages in words, the same on every screen and in every command."""

from collections.abc import Callable
from contextlib import suppress
from datetime import UTC, datetime
from typing import Any

from pydantic import JsonValue, ValidationError

from onboard import phrases
from onboard.api.messages import Entry, LiveStatus
from onboard.ballast.values import Worsening
from onboard.phrases import printable
from onboard.reports.load_checks import load_in_words
from onboard.watch.plan_views import RECORD, BallastRecord

Details = dict[str, Any]
Show = Callable[[float | None, str, int | None], str]  # a metric figure, its unit and its digits


def timestamp(time: datetime) -> str:
    return time.astimezone(UTC).strftime("%Y-%m-%dT%H:%M:%SZ")


def complaint(error: ValidationError) -> str:
    """What is wrong with a message, by field. It never quotes a value, which may be a password."""
    faults = [
        (".".join(map(str, each["loc"])), each["msg"].removeprefix("Value error, "))
        for each in error.errors()[:5]
    ]
    return printable("; ".join(f"{place}: {cause}" if place else cause for place, cause in faults))


def entry_summary(entry: Entry, show: Show = phrases.figure) -> str:
    """A logbook entry's details on one line. `show` gives the figures of ballasting in other units."""
    details = entry.details
    with suppress(AttributeError, KeyError, TypeError, ValueError):  # also one that another version wrote
        return printable(_WORDINGS[entry.kind](details, show))
    if entry.kind.startswith("alarm.") and "message" in details:
        return printable(f"{details.get('id', '')}: {details['message']}")
    if entry.kind.startswith("damage.") and "summary" in details:
        return printable(str(details["summary"]))
    if entry.kind == "inclining.finish":
        details = {key: details.get(key) for key in ("id", "acceptable", "gm")}
    if entry.kind.startswith(("alteration.", "lightship.", "deadweight.", "report.")):
        whole_records = ("alteration", "baseline", "replaces", "in_file", "logged", "attachment")
        details = {key: each for key, each in details.items() if key not in whole_records}
    if entry.kind == "log.handover":
        details = {key: details.get(key) for key in ("side", "accepts", "verdict", "note")}
    return printable(_flat(details))


def status_line(status: LiveStatus) -> str:
    """The time, the verdict, KG, GM and the attitude; or, with no GM, the mass and the highest load."""
    start = f"{timestamp(status.time)}{'  SIMULATED' * status.simulated}  {status.verdict:7}"
    if status.support != "afloat":
        return f"{start}  mass {phrases.figure(status.mass, 't')}  {printable(load_in_words(status))}"
    return "  ".join(
        (
            start,
            f"KG {phrases.figure(status.kg, 'm')}",
            f"GM {phrases.figure(status.gm.least, 'm')}",
            f"draught {phrases.figure(status.draught, 'm')}",
            f"heel {phrases.heel(status.heel)}",
            f"trim {phrases.trim(status.trim)}",
        )
    )


def _shelved(details: Details, show: Show) -> str:
    told = f"{details['id']} for {details['minutes']:g} min: {details['reason']}"
    return ". ".join(filter(None, (told, details.get("message"))))


def _quietened(details: Details, show: Show) -> str:
    return "; ".join(details.get("messages") or details["alarms"])  # older entries hold only the ids


def _record(details: Details, show: Show) -> str:
    record = BallastRecord.model_validate(details)
    moved = (
        f"{id} {show(abs(each.mass), 't', 1)} {'in' if each.mass > 0 else 'out'}"
        for id, each in record.tanks.items()
    )
    return f"{record.title}: {', '.join(moved)}"


def _steps(number: int) -> str:
    return f"{number} step{'s' * (number != 1)}"


def _plan_started(details: Details, show: Show) -> str:
    time = "" if details.get("minutes") is None else f", {details['minutes']:.0f} min"
    work = f"{show(details['moved'], 't', 0)} in {_steps(len(details['steps']))}{time}"
    worse = (f"Accepted: {Worsening.model_validate(each).words}" for each in details.get("worsens", ()))
    told = (f"{details['id']}: {work}, to end in the {details['state']} state", *worse, details.get("note"))
    return ". ".join(filter(None, told))


def _plan_ended(details: Details, show: Show) -> str:
    outcome = {"replanned": "replaced by a new plan"}.get(details["outcome"], details["outcome"])
    at = details["after"]
    tilt = f"heel {phrases.heel(at['heel'])}, trim {phrases.trim(at['trim'])}"
    lying = f"{show(at['draught'], 'm', None)}, {tilt}"
    return f"{details['id']} {outcome} after {_steps(details['steps_done'])}, at {lying}"


def _with_reason(details: Details, show: Show) -> str:
    return ": ".join(filter(None, (details["id"], details.get("reason"))))


def _remark(details: Details, show: Show) -> str:
    corrects = f"Corrects entry {details['corrects']}: " if details.get("corrects") else ""
    return f"{corrects}{details['text']}"


_WORDINGS: dict[str, Callable[[Details, Show], str]] = {
    "log.remark": _remark,
    "alarm.shelve": _shelved,
    "alarm.acknowledge": _quietened,
    "alarm.silence": _quietened,
    RECORD: _record,
    "ballast.start": _plan_started,
    "ballast.end": _plan_ended,
    **dict.fromkeys(("ballast.pause", "ballast.resume", "ballast.take-over", "ballast.abort"), _with_reason),
}


def _flat(value: JsonValue, nested: bool = False) -> str:
    if isinstance(value, dict):
        told = {key: each for key, each in value.items() if each not in (None, [], {})}
        text = ", ".join(f"{key} {_flat(each, True)}" for key, each in told.items())
        return f"({text})" if nested else text
    if isinstance(value, list):
        return f"[{', '.join(_flat(each, True) for each in value)}]"
    if isinstance(value, bool):
        return "yes" if value else "no"
    return f"{round(value, 3):.10g}" if isinstance(value, float) else str(value)
