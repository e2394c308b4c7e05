"""Keeping the ledger, the condition and the unit's file in step, at a start and after each change."""

import math
from collections.abc import Iterable, Mapping
from datetime import datetime
from typing import NamedTuple

from pydantic import JsonValue

from onboard import phrases
from onboard.result import Result
from onboard.survey import lightship
from onboard.survey.ledger import Act, Alteration, Baseline, Ledger, LoggedCheck
from onboard.unit.condition import Condition, Lightship, Weight
from onboard.watch.entries import with_condition
from onboard.watch.events import MONITOR, Event
from onboard.watch.findings import Finding
from onboard.watch.saved import Entries, Saved

REVISED = "lightship.revised"
BY_MARKS = "balance.marks"
FAMILIES = ("alteration", "lightship", "deadweight")  # of the entries from which the ledger can be rebuilt
MOST_CHECKS = 120


class Started(NamedTuple):
    saved: Saved
    events: list[Event]
    findings: list[Finding]


def with_ledger(entries: Entries, ledger: Ledger) -> Entries:
    return entries.model_copy(
        update={"ledger": ledger, "condition": lightship.booked(entries.condition, ledger)}
    )


def with_check(ledger: Ledger, check: LoggedCheck) -> Ledger:
    return ledger.model_copy(update={"checks": (*ledger.checks, check)[-MOST_CHECKS:]})


def findings(entries: Entries, result: Result) -> list[Finding]:
    """The gauges have an alarm of their own. On the seabed no new check could clear this one."""
    ledger = entries.ledger
    if not ledger.checks or result.support == "seabed":
        return []
    logged, check = ledger.checks[-1], ledger.checks[-1].check
    left = check.unknown_mass + check.carried - lightship.carried_mass(entries.condition)
    is_settled = abs(left) <= check.limit or logged.baseline != ledger.baseline.number
    if (check.source, check.verdict) != ("marks", "fail") or is_settled:
        return []
    how = (
        f"{phrases.figure(abs(check.unknown_mass), 't')} {'heavier' if check.unknown_mass > 0 else 'lighter'}"
    )
    message = f"By its draught marks the unit was {how} than its books, in check {logged.id}"
    advice = "Find the weight, enter it and check again. The master may carry it."
    return [Finding(BY_MARKS, "warning", "unknown weight", message, advice)]


def without_carried(entries: Entries) -> tuple[Entries, tuple[Weight, ...]]:
    weights = entries.condition.weights
    kept = tuple(each for each in weights if not lightship.is_carried(each))
    return with_condition(entries, weights=kept), tuple(filter(lightship.is_carried, weights))


def as_altered(condition: Condition, ledger: Ledger) -> Condition:
    """A condition that brings no lightship is one of the unit as it is now, and not as its file has it."""
    return condition if condition.lightship else lightship.booked(condition, ledger)


def started(saved: Saved, in_file: Lightship, utc: datetime) -> Started:
    """Open the ledger, or take up a lightship that has changed in the unit's file."""
    entries = saved.entries
    if not (ledger := entries.ledger).baselines:
        ledger = _opened(entries.condition, in_file, utc).model_copy(update={"checks": ledger.checks})
        kept = tuple(each for each in entries.condition.weights if not _is_alteration(each))
        entries = with_condition(entries, weights=kept)
    entries = with_ledger(entries, ledger)
    if ledger.in_file in (None, in_file):
        entries = with_ledger(entries, ledger.model_copy(update={"in_file": in_file}))
        return Started(saved.model_copy(update={"entries": entries}), [], [])
    after, message = _revised(entries, in_file, utc)
    details: dict[str, JsonValue] = {
        "message": message,
        "in_file": in_file.model_dump(mode="json"),
        "baseline": after.ledger.baseline.model_dump(mode="json", exclude_none=True),
        "replaces": ledger.baseline.model_dump(mode="json", exclude_none=True),
    }
    memory = saved.memory.model_copy(update={"balance": _rebased(saved.memory.balance, entries, after)})
    advice = "The master checks the lightship, its alterations and the weight list."
    return Started(
        saved.model_copy(update={"entries": after, "memory": memory}),
        [Event(time=utc, kind=REVISED, details=details)],
        [Finding(REVISED, "caution", "lightship", message, advice)],
    )


def _is_alteration(weight: Weight) -> bool:
    return weight.group == lightship.ALTERATIONS and weight.mass != 0


def _opened(condition: Condition, in_file: Lightship, utc: datetime) -> Ledger:
    """A condition saved by another logbook brings its lightship, and its alterations as weights."""
    first, act = condition.lightship or in_file, Act(by=MONITOR, time=utc)
    taken = {each.id for each in condition.weights if not _is_alteration(each)}
    ids = (f"ALT-{number}" for number in range(1, 2 * len(condition.weights) + 1))
    free = (id for id in ids if taken.isdisjoint(lightship.weight_ids(id)))
    alterations = tuple(
        Alteration(
            id=next(free),
            change="added" if each.mass > 0 else "removed",
            name=each.name.removesuffix(" (removed)")[:200],
            mass=abs(each.mass),
            cog=each.cog,
            reference=f"{each.id} in the first condition",
            installed=utc.date(),
            follows=1,
            entered=act,
        )
        for each in filter(_is_alteration, condition.weights)
    )
    baseline = Baseline(
        number=1, source="unit-file" if first == in_file else "first-condition", lightship=first, taken_up=act
    )
    return Ledger(baselines=(baseline,), in_file=in_file, alterations=alterations)


def _revised(entries: Entries, new: Lightship, utc: datetime) -> tuple[Entries, str]:
    ledger, old = entries.ledger.model_copy(update={"in_file": new}), entries.ledger.baseline
    told = f"The unit's file has a new lightship, {phrases.figure(new.mass, 't', 1)}"
    told += f" as of {new.as_of}" if new.as_of else " with no as_of"
    as_of, is_filed = old.lightship.as_of, old.source == "unit-file"
    if not is_filed and as_of and (new.as_of is None or new.as_of < as_of):
        return with_ledger(entries, ledger), f"{told}. It is not used: the one of {as_of} is newer"
    baseline = Baseline(
        number=old.number + 1,
        source="unit-file",
        lightship=new,
        leaves_out=_still_left_out(ledger, new),
        taken_up=Act(by=MONITOR, time=utc),
    )
    after = ledger.with_baseline(baseline)
    told += f". Logged alterations that it holds: {len(after.at_stage('held'))}"
    told += f"; added to it: {len(after.at_stage('installed', 'approved'))}"
    newly_held = [each for each in after.at_stage("held") if ledger.stage(each) != "held"]
    if same_day := [each.id for each in newly_held if each.installed == new.as_of]:
        told += f". Check that it holds those of that very day: {', '.join(same_day[:10])}"
    gain = lightship.as_it_stands(after).mass - lightship.as_it_stands(ledger).mass
    if carried := lightship.carried_mass(entries.condition):
        # Only its mass can tell whether the new figure has taken the unknown weight in.
        if new.as_of and new.as_of != as_of and abs(gain - carried) < abs(carried) / 2:
            entries, closed = without_carried(entries)
            after = ledger.with_baseline(baseline.model_copy(update={"closed": closed}))
            told += ". It holds the unknown weight too, which is no longer carried"
        else:
            told += ". The unknown weight is still carried"
    return with_ledger(entries, after), told


def _still_left_out(ledger: Ledger, new: Lightship) -> tuple[str, ...]:
    """If its date is as before, only its figures can tell whether it holds that day's later alterations."""
    old, as_of = ledger.baseline.lightship, new.as_of
    if as_of is None or as_of != old.as_of:
        return ()
    later = [
        each
        for each in ledger.at_stage("installed", "approved")
        if each.installed and each.installed <= as_of
    ]

    def distance(other: Lightship) -> tuple[float, float]:
        return round(abs(other.mass - new.mass), 1), math.dist(other.cog, new.cog)

    holds_them = distance(lightship.plus(old, lightship.masses_of(later))) < distance(old)
    return () if holds_them else tuple(each.id for each in later)


def _rebased(balance: Mapping[str, float], before: Entries, after: Entries) -> dict[str, float]:
    """The reconciliation's baseline for the new books. The unit itself must not seem to have changed."""

    def solids(entries: Entries) -> tuple[Lightship, tuple[float, ...]]:
        assert entries.ledger.in_file
        weights = [(each.mass, each.cog) for each in entries.condition.weights]
        return lightship.plus(lightship.in_force(entries.ledger), weights), entries.ledger.in_file.cog

    (old, old_centre), (new, new_centre) = solids(before), solids(after)
    gain, moved = new.mass - old.mass, dict(balance)
    unknown = balance.get("mass", 0.0)
    if "mass" in moved:
        moved["mass"] -= gain
    for axis, name in enumerate(("moment_x", "moment_y")):  # about the centre of the file's lightship
        if name in moved:
            booked = new.mass * new.cog[axis] - old.mass * old.cog[axis] - gain * new_centre[axis]
            moved[name] -= booked + unknown * (new_centre[axis] - old_centre[axis])
    return moved


def rebuilt(logged: Iterable[Mapping[str, JsonValue]]) -> Ledger:
    """The ledger from the details of its entries in the logbook, the oldest first."""
    ledger = Ledger()
    for details in logged:
        for key in ("replaces", "baseline"):
            if key in details:
                ledger = ledger.with_baseline(Baseline.model_validate(details[key]))
        if "alteration" in details:
            ledger = ledger.with_alteration(Alteration.model_validate(details["alteration"]))
        if "logged" in details:
            ledger = with_check(ledger, LoggedCheck.model_validate(details["logged"]))
        if "in_file" in details:
            ledger = ledger.model_copy(update={"in_file": Lightship.model_validate(details["in_file"])})
    if ledger.baselines and ledger.in_file is None and ledger.baselines[0].source == "unit-file":
        return ledger.model_copy(update={"in_file": ledger.baselines[0].lightship})
    return ledger
