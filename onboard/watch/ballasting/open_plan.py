"""The life of a ballast plan: started, paused, resumed, taken a step on, and ended."""

import math
from collections.abc import Iterable, Mapping
from datetime import datetime, timedelta
from typing import Literal

from pydantic import JsonValue

from onboard.assessment import assess, still_counts
from onboard.ballast.values import Plan, Step
from onboard.errors import InputError
from onboard.result import Result
from onboard.unit.condition import Condition
from onboard.unit.model import Unit
from onboard.watch import breaches
from onboard.watch.ballasting.ballast_log import standing
from onboard.watch.ballasting.plan_basis import has_its_load, hindrance, is_weather_worse, load_of, outdated
from onboard.watch.commands import ConflictError, Direction, FollowPlan
from onboard.watch.entries import next_id, with_condition
from onboard.watch.events import MONITOR, Event
from onboard.watch.saved import Entries, OpenPlan
from onboard.watch.sensing.soundings import masses_in
from onboard.watch.views import Alarm, Operation

Outcome = Literal["completed", "aborted", "replanned", "expired"]

_TILT_TOLERANCE = 0.2  # degrees, between the condition that a plan was checked for and the one it starts from
_STEP_WITH_NO_TIME = 120.0  # minutes
_SPARE = 120.0  # minutes that a plan stays open, beyond twice its step's time


def directions(step: Step) -> dict[str, Direction]:
    return {id: "in" if each.mass > 0 else "out" for id, each in step.worked.items()}


def _has_moved(unit: Unit, command: FollowPlan, result: Result, then: Result) -> bool:
    tilt = math.dist(*((each.heel or 0.0, each.trim or 0.0) for each in (result, then)))
    soundings = (
        abs(result.tanks[id].sounding - then.tanks[id].sounding)
        for step in command.plan.steps
        for id in step.worked
    )
    return (
        not still_counts(result, then)
        or tilt > _TILT_TOLERANCE
        or max(soundings) > 2 * unit.file.watch.level_change
    )


def _excused(plan: Plan, result: Result, alarms: Iterable[Alarm]) -> tuple[str, ...]:
    """The alarms know of the slower criteria, which `result` lacks."""
    raised = (each.id for each in alarms if each.active and each.id.startswith(breaches.PREFIX))
    broken = {id.removeprefix(breaches.PREFIX) for id in raised}
    broken |= {each.id for each in result.criteria if each.status == "fail"}
    return tuple(sorted(broken | {each.id for each in plan.worsens}))


def started(
    unit: Unit,
    entries: Entries,
    command: FollowPlan,
    now: tuple[Condition, Result],
    in_balance: bool,
    alarms: Iterable[Alarm],
    utc: datetime,
) -> tuple[Entries, list[Event]]:
    """Raises InputError unless the plan holds for the unit as it is now. It takes a paused plan's place."""
    plan, (condition, result), events = command.plan, now, list[Event]()
    if not plan.feasible or not plan.steps:
        raise InputError(f"there is nothing to start: {plan.reason or 'no water needs to move'}")
    if entries.plan and entries.plan.phase == "running":
        raise ConflictError(f"{entries.plan.id} is running: pause or abort it first")
    if why := hindrance(unit, condition, plan.steps):
        raise InputError(f"the plan cannot be started: {why}")
    then = assess(unit, command.basis, "floating")
    if entries.plan:
        outcome: Outcome = "completed" if entries.plan.phase == "arrived" else "replanned"
        entries, events = ended(entries, outcome, result, utc, command.by)
    id, entries = next_id("PLAN", entries)
    opened = OpenPlan(
        id=id,
        by=command.by,
        plan=plan,
        before=standing(result, utc),
        basis=command.basis,
        unit_checksum=result.unit_checksum,
        excused=_excused(plan, result, alarms),
        load=load_of(unit, then),
        planned_load=load_of(unit, assess(unit, plan.goal.loaded(command.basis), "floating")),
        load_changed=not plan.goal.changes_load,
        in_balance=in_balance,
    )
    if _has_moved(unit, command, result, then) or outdated(unit, opened, condition, result):
        raise ConflictError("the condition has changed since this plan was checked: plan again")
    if is_weather_worse(command.basis, condition):
        raise ConflictError("the weather has changed since this plan was checked: plan again")
    operation = Operation(
        id=id,
        activity="ballasting",
        tanks={},
        lines=(),
        mass=None,
        note=command.note,
        by=command.by,
        since=utc,
        until=utc,
        start={},
        moved={},
    )
    entries = entries.model_copy(update={"operations": (*entries.operations, operation)})
    if plan.changes_state:  # RS Part IV 1.4.6.3
        entries = with_condition(entries, state="temporary")
    return _at_step(unit, entries, opened, utc), events


def start_details(opened: OpenPlan) -> dict[str, JsonValue]:
    plan = opened.plan
    return {
        "id": opened.id,
        **plan.model_dump(mode="json", include={"goal", "state", "moved", "minutes", "worsens", "unjudged"}),
        "steps": [draft.model_dump(mode="json") for draft in plan.drafts],
        "before": opened.before.model_dump(mode="json"),
    }


def covering(unit: Unit, entries: Entries, tanks: Mapping[str, Direction], utc: datetime) -> Entries:
    """The plan's operation explains these tanks and no others, so that any other level still alarms."""
    opened = entries.plan
    assert opened
    near = opened.plan.steps[opened.done : opened.done + 2]
    minutes = sum(_STEP_WITH_NO_TIME if step.minutes is None else step.minutes for step in near[:1])
    masses = [sum(abs(step.worked[id].mass) for step in near if id in step.worked) for id in tanks]
    changes = {
        "tanks": dict(tanks),
        "mass": max(masses, default=None),
        "start": masses_in(unit, entries.condition, tanks),
        "moved": dict.fromkeys(tanks, 0.0),
        "until": utc + timedelta(minutes=2 * minutes + _SPARE),
    }
    operations = (
        each.model_copy(update=changes) if each.id == opened.id else each for each in entries.operations
    )
    return entries.model_copy(update={"operations": tuple(operations)})


def _at_step(unit: Unit, entries: Entries, opened: OpenPlan, utc: datetime) -> Entries:
    finished = opened.done == len(opened.plan.steps)
    if not opened.load_changed and (finished or not opened.step.before_change):
        phase = "change-load"
    else:
        phase = "arrived" if finished else "running"
    entries = entries.model_copy(update={"plan": opened.model_copy(update={"phase": phase})})
    return covering(unit, entries, directions(opened.step) if phase == "running" else {}, utc)


def stepped_on(unit: Unit, entries: Entries, utc: datetime) -> Entries:
    assert entries.plan
    return _at_step(unit, entries, entries.plan.model_copy(update={"done": entries.plan.done + 1}), utc)


def paused(unit: Unit, entries: Entries, utc: datetime) -> Entries:
    if (opened := required(entries)).phase != "running":
        return entries
    opened = opened.model_copy(update={"phase": "paused"})
    return covering(unit, entries.model_copy(update={"plan": opened}), {}, utc)


def resumed(unit: Unit, entries: Entries, now: tuple[Condition, Result], by: str, utc: datetime) -> Entries:
    if (opened := required(entries)).phase not in ("paused", "change-load"):
        return entries
    if opened.phase == "change-load":
        if not has_its_load(unit, opened, now[1]):
            raise InputError("the planned change of load is not in the condition yet: enter it first")
        opened = opened.model_copy(update={"load_changed": True})
    if why := outdated(unit, opened, *now):
        raise InputError(f"{opened.id} cannot go on: {why}. Replan")
    # Whoever resumes answers for the steps that follow.
    return _at_step(unit, _worked_by(entries, opened.id, by), opened, utc)


def handed_over(entries: Entries, by: str) -> Entries:
    """The incoming watchkeeper answers for the open step and for those that follow."""
    if entries.plan is None:
        return entries
    id = entries.plan.id
    mark = {id: entries.marks[id].model_copy(update={"by": by})} if id in entries.marks else {}
    return _worked_by(entries, id, by).model_copy(update={"marks": entries.marks | mark})


def _worked_by(entries: Entries, id: str, by: str) -> Entries:
    operations = (
        each.model_copy(update={"by": by}) if each.id == id else each for each in entries.operations
    )
    return entries.model_copy(update={"operations": tuple(operations)})


def ended(
    entries: Entries, outcome: Outcome, result: Result, utc: datetime, by: str = MONITOR
) -> tuple[Entries, list[Event]]:
    opened = required(entries)
    details: dict[str, JsonValue] = {
        "id": opened.id,
        "outcome": outcome,
        "steps_done": opened.done,
        "before": opened.before.model_dump(mode="json"),
        "after": standing(result, utc).model_dump(mode="json"),
    }
    others = tuple(each for each in entries.operations if each.id != opened.id)
    return entries.model_copy(update={"plan": None, "operations": others}), [
        Event(time=utc, kind="ballast.end", by=by, details=details)
    ]


def required(entries: Entries) -> OpenPlan:
    if entries.plan is None:
        raise InputError("no ballast plan is open")
    return entries.plan
