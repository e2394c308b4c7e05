"""How far each tank of a plan's step has come, and what the operator should do next."""

import math
from collections.abc import Collection, Mapping
from typing import NamedTuple

from onboard.stability.tanks import sounding_at_volume
from onboard.unit.condition import Condition
from onboard.unit.model import Unit
from onboard.watch.plan_views import Cue, PlanProgress, TankProgress
from onboard.watch.saved import OpenPlan
from onboard.watch.sensing.measures import LAG
from onboard.watch.sensing.soundings import Level, density_of, volume_of
from onboard.watch.water.rates import Rates
from onboard.watch.wording import listing

NEAR_ENOUGH = 0.02  # metres of sounding
_TRAILS = 3 * LAG / 60  # minutes by which a filtered level trails a moving one
_REACTION = 5 / 60  # minutes that it takes to stop a pump


class Gauged(NamedTuple):
    """The tanks as the watch has them now."""

    unit: Unit
    condition: Condition
    levels: Mapping[str, Level]
    rates: Rates
    angles: tuple[float, float]
    lost: Collection[str]  # tanks whose gauges have failed, with no hand sounding in their place

    def level(self, id: str) -> Level:
        """With no working gauge, as last entered."""
        tank, filling = self.unit.tanks[id], self.condition.tanks.get(id)
        area = tank.capacity / tank.height
        return self.levels.get(id) or Level(
            volume_of(tank, filling), density_of(tank, filling), area, 0.0, []
        )

    def rate(self, id: str) -> float:
        return (self.rates.of(id) if id in self.levels else None) or 0.0

    def tonnes_in(self, id: str, metres: float) -> float:
        """In so much of sounding, or in as much as the gauge can tell."""
        level = self.level(id)
        return max(metres * level.area, 4 * level.uncertainty) * level.density


def goes_on(opened: OpenPlan, id: str) -> float:
    """The tonnes by which the next step takes this tank further the same way."""
    ahead = opened.next_step and opened.next_step.worked.get(id)
    return abs(ahead.mass) if ahead and ahead.mass * opened.step.worked[id].mass > 0 else 0.0


def _of_tank(opened: OpenPlan, gauged: Gauged, id: str) -> TankProgress:
    step, tank, level = opened.step, gauged.unit.tanks[id], gauged.level(id)
    worked = step.worked[id]
    way = math.copysign(1, worked.mass)
    rate = way * gauged.rate(id)
    behind = way * (worked.to_volume - level.volume) * level.density
    furthest = 2 * gauged.unit.file.watch.level_change
    # A gauge that has only just begun is very uncertain, which must not pass for being there.
    near = min(gauged.tonnes_in(id, NEAR_ENOUGH), furthest * level.area * level.density)
    if behind <= near and gauged.rates.still_rests(id):
        rate = 0.0
    left = behind - rate * _TRAILS
    cue: Cue
    if id in gauged.lost:
        cue = "no-gauge"
    elif -behind > gauged.tonnes_in(id, furthest) + goes_on(opened, id):
        cue = "over"
    elif rate > 0:
        cue = "stop" if left <= rate * _REACTION else "running"
    elif left <= near:
        cue = "done"
    else:
        cue = "waiting" if id in gauged.levels else "by-hand"
    if cue == "no-gauge":
        minutes = None
    elif cue in ("running", "waiting", "by-hand"):
        planned = step.minutes and step.minutes * left / max(abs(worked.mass), left)
        minutes = left / rate if rate > 0 else planned
    else:
        minutes = 0.0
    now = min(max(worked.to_volume - way * left / level.density, 0.0), tank.capacity)
    return TankProgress(
        cue=cue,
        mass=worked.mass,
        left=left,
        sounding=sounding_at_volume(tank, now, *gauged.angles),
        stop_at=sounding_at_volume(tank, worked.to_volume, *gauged.angles),
        minutes=minutes,
    )


def _lagging(gauged: Gauged, tanks: Mapping[str, TankProgress]) -> str:
    """A tank that is throttled down takes minutes to show its flow, and may show it only on and off."""
    waiting = {id: abs(each.mass) - each.left for id, each in tanks.items() if each.cue == "waiting"}
    least = gauged.unit.file.watch.level_change
    begun = [id for id, moved in waiting.items() if moved > gauged.tonnes_in(id, least)]
    fresh = [id for id in waiting if id not in begun]
    told = (
        fresh and f"No flow shows yet in {listing(fresh)}: start, or check the valves.",
        begun and f"The flow in {listing(begun)} has slowed or stopped short of the target: check it.",
    )
    return " ".join(each for each in told if each)


def _advice(opened: OpenPlan, gauged: Gauged, tanks: Mapping[str, TankProgress]) -> str:
    def those(*cues: Cue) -> str:
        return listing(id for id, each in tanks.items() if each.cue in cues)

    if opened.phase == "arrived":
        return f"Arrived. Set the state: {opened.plan.state}."
    if opened.phase == "change-load":
        return "Make the planned change of load and enter it. Then resume."
    if opened.phase == "paused":
        return "Paused. Keep the pumps stopped and the valves shut."
    if names := those("over"):
        return f"Stop {names}: past the target. Take the excess back, or replan."
    if names := those("stop"):
        return f"Stop {names} now."
    if those("waiting") and those("running"):
        return f"{_lagging(gauged, tanks)} Keep the rest going."
    if names := those("waiting"):
        return f"Start {names}" + (", throttled to end together." if len(tanks) > 1 else ".")
    if names := those("by-hand"):
        return f"Work {names} by hand soundings: no gauge will say when to stop."
    return "Keep going." if those("running") else "This step is done."


def progress_of(opened: OpenPlan, gauged: Gauged) -> PlanProgress:
    plan, is_worked = opened.plan, opened.phase in ("running", "paused")
    tanks = {id: _of_tank(opened, gauged, id) for id in opened.step.worked if is_worked}
    times = [each.minutes for each in tanks.values()]
    step_minutes = None if None in times else max(filter(None, times), default=0.0)
    later = [step.minutes for step in plan.steps[opened.done + is_worked :]]
    return PlanProgress(
        id=opened.id,
        by=opened.by,
        since=opened.before.time,
        phase=opened.phase,
        advice=_advice(opened, gauged, tanks),
        goal=plan.goal,
        state=plan.state,
        step=min(opened.done + 1, len(plan.steps)),
        steps=len(plan.steps),
        transfers=opened.step.transfers if is_worked else (),
        tanks=tanks,
        planned_minutes=opened.step.minutes if is_worked else None,
        step_minutes=step_minutes,
        minutes=None if step_minutes is None or None in later else step_minutes + sum(filter(None, later)),
    )
