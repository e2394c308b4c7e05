"""The progress as the operator is shown it: no cue says to pump on while something else says to stop."""

from collections.abc import Collection, Iterable

from onboard.ballast.limit_kinds import BEYOND_BALLAST, OF_A_STORM
from onboard.watch import breaches
from onboard.watch.ballasting.following import LISTING, OUTDATED, RESPONSE, WRONG_TANK, WRONG_WAY
from onboard.watch.plan_views import Cue, PlanProgress
from onboard.watch.saved import OpenPlan
from onboard.watch.views import Alarm
from onboard.watch.water.unknown_weight import CHANGED, HIDDEN
from onboard.watch.wording import listing

_HALTING = {
    WRONG_TANK: "the wrong tank is moving",
    WRONG_WAY: "a tank is moving the wrong way",
    OUTDATED: "the plan no longer holds. Replan",
}
_ASTRAY = "Stop the tanks that are ahead: the unit is off its course."
_HELD: dict[Cue, Cue] = {"running": "stop", "waiting": "hold", "by-hand": "hold"}
_PAUSED: dict[Cue, Cue] = {**_HELD, "running": "hold", "stop": "hold"}


def _why(opened: OpenPlan, progress: PlanProgress, active: Collection[str], is_listing: bool) -> str | None:
    if lost := [id for id, each in progress.tanks.items() if each.cue == "no-gauge"]:
        return f"no gauge shows {listing(lost)}. To go on, enter hand soundings"
    broken = (id.removeprefix(breaches.PREFIX) for id in active if id.startswith(breaches.PREFIX))
    to_survival = opened.plan.changes_state and opened.plan.state == "survival"
    no_reason = (*BEYOND_BALLAST, *OF_A_STORM) if to_survival else BEYOND_BALLAST
    if new := [id for id in broken if id not in opened.excused and not id.startswith(no_reason)]:
        if all(id.startswith(OF_A_STORM) for id in new):
            return "the weather has broken a limit. Replan, and think of going to survival draught"
        return "a limit is broken that the plan should keep. Replan"
    if RESPONSE in active and is_listing:
        return "the list has grown beyond what the plan expects. Replan"
    if RESPONSE in active and (CHANGED in active or HIDDEN in active):
        return "the unit does not answer as predicted"
    return next((why for id, why in _HALTING.items() if id in active), None)


def halted(
    opened: OpenPlan, progress: PlanProgress, alarms: Iterable[Alarm], causes: Collection[str]
) -> PlanProgress:
    active = {alarm.id for alarm in alarms if alarm.active} - {RESPONSE, *_HALTING}.difference(causes)
    why = _why(opened, progress, active, LISTING in causes) if progress.phase == "running" else None
    if not why and progress.phase != "paused":
        # The tanks that lag have to run on, to bring the unit back to its course.
        is_astray = progress.phase == "running" and RESPONSE in active
        advice = _ASTRAY if is_astray and not progress.advice.startswith("Stop") else progress.advice
        return progress.model_copy(update={"advice": advice})
    # A filtered level runs on after its pump has stopped, so in a pause only the alarm shows a real flow.
    held = _HELD if why or WRONG_TANK in active else _PAUSED
    tanks = {
        id: each.model_copy(update={"cue": held.get(each.cue, each.cue)})
        for id, each in progress.tanks.items()
    }
    advice = f"Stop the pumps: {why}." if why else progress.advice
    return progress.model_copy(update={"tanks": tanks, "advice": advice, "halted": bool(why)})
