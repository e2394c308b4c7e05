"""The least water that brings a jack-up's legs to their preload: all together, or else one at a time."""

import math
from collections.abc import Sequence

import numpy as np

from onboard.assessment import assess
from onboard.ballast.preload_values import PreloadLeg, PreloadPlan, PreloadStage, PreloadTank
from onboard.constants import G
from onboard.errors import InputError
from onboard.geometry.vector_kernel import Floats
from onboard.loads import air_gap
from onboard.loads.legs import OnLegs, on_legs, preload_factor
from onboard.loads.still_water import settle
from onboard.loads.weather import design_case, weather_cases
from onboard.rules.jackup import jack_capacity
from onboard.rules.worst_heading import asking
from onboard.stability.tanks import liquid_in
from onboard.unit.condition import Condition, Filling, Observation
from onboard.unit.model import Unit

_RESERVE = 1.02  # on what the design weather needs, for the stores that come and go
_OVERSHOOT = 1.01  # on a target, for the gauges' error
_SHORT_OF_LIMITS = 0.995
_KEPT_DOWN = 0.02  # of the mean reaction: what the lightest leg keeps in the weather
_ROUNDS = 4  # a tank's centre moves as it fills, unless its sides are upright
_LITTLE = 0.5  # tonnes


def _preload_tanks(unit: Unit, condition: Condition) -> list[str]:
    barred = {*condition.out_of_use, *condition.flooded}
    return [id for id, tank in unit.tanks.items() if tank.keys.contents == "ballast" and id not in barred]


def _needed(unit: Unit, condition: Condition) -> Floats | str:
    """Elevated to the rule's air gap, with the preload water dumped. Or what has to be entered."""
    dumped = _preload_tanks(unit, condition)
    tanks = {id: each for id, each in condition.tanks.items() if id not in dumped}
    elevated = condition.model_copy(update={"state": "elevated", "tanks": tanks})
    design, gap = design_case(unit, elevated), air_gap.clearance(settle(unit, elevated))
    if not design:
        return "Enter the site's design weather"
    if gap is None:
        return "Enter the water depth and the legs' tips"
    rise = max(air_gap.for_jackup(design.maximum or 0.0, design.level or 0.0) - gap, 0.0)
    raised = {
        id: leg.model_copy(update={"tip": (leg.tip or 0.0) + rise}) for id, leg in condition.legs.items()
    }
    legs = on_legs(settle(unit, elevated.model_copy(update={"legs": raised})))
    assert legs
    storm = legs.storm(design)
    return asking(storm.pushed.lacking) or storm.heavy.max(axis=0) * preload_factor(len(legs.ids))


class _Water:
    """What each tonne in each tank does to the legs, from one condition."""

    def __init__(self, legs: OnLegs) -> None:
        self.legs, still = legs, legs.standing.still
        self.unit, self.condition = still.unit, still.condition
        self.ids = _preload_tanks(self.unit, self.condition)
        self.contents = [still.loading.contents[id] for id in self.ids]
        self.masses = np.array([each.mass for each in self.contents])
        usual = self.unit.file.ballast.greatest_fill
        self.capacities = np.array([each.tank.capacity * each.density for each in self.contents])
        self.most = self.capacities * [
            (each.tank.keys.greatest_fill or usual) / 100 for each in self.contents
        ]

    def solve(self, start: Floats, targets: Floats) -> Floats | None:
        """The tonnes in each tank that are nearest to `start`."""
        from scipy.optimize import linprog  # it takes a third of a second to import

        legs, keys, still = self.legs, self.unit.file.jackup, self.legs.standing.still
        places = [liquid_in(each.tank, each.volume or each.tank.capacity).cog for each in self.contents]
        gains = legs.supports.shares(G * np.array([(1.0, x, y) for x, y, _ in places])).T
        storms = [legs.storm(case) for case in weather_cases(self.unit, self.condition)]
        heavy = np.max([each.heavy.max(axis=0) for each in storms], axis=0) - legs.own(legs.standing.tide)
        light = np.min([each.light.min(axis=0) for each in storms], axis=0)
        rows, room = [-gains, -gains], [legs.reactions - targets, light - _KEPT_DOWN * legs.reactions.mean()]
        if capacity := jack_capacity(still)[1]:
            rows, room = [*rows, gains], [*room, _SHORT_OF_LIMITS * capacity - heavy]
        if table := keys.allowed_tilt.get("preloading"):
            rows, room = [*rows, gains], [*room, _SHORT_OF_LIMITS * table[-1][0] - legs.reactions]
        if heaviest := keys.max_hull_mass.get("preloading"):
            rows.append(np.ones((1, len(self.ids))))
            room.append(np.array([_SHORT_OF_LIMITS * heaviest - legs.hull_mass]))
        matrix = np.vstack(rows)
        found = linprog(
            np.concatenate(
                [np.ones(len(start)), np.full(len(start), 0.5)]
            ),  # dumping is quicker than filling
            A_ub=np.hstack([matrix, -matrix]),
            b_ub=np.concatenate(room) - matrix @ (start - self.masses),
            bounds=[(0, each) for each in (*np.fmax(self.most - start, 0), *start)],
        )
        return np.fmax(start + found.x[: len(start)] - found.x[len(start) :], 0) if found.success else None

    def holding(self, masses: Floats) -> "_Water":
        filled = {
            each.tank.id: Filling(mass=float(mass), density=each.density)
            for each, mass in zip(self.contents, masses, strict=True)
        }
        condition = self.condition.model_copy(update={"tanks": self.condition.tanks | filled})
        legs = on_legs(settle(self.unit, condition))
        assert legs
        return _Water(legs)

    def brought_to(self, targets: Floats) -> "_Water | None":
        water = self
        for _ in range(_ROUNDS):
            if (masses := water.solve(self.masses, _OVERSHOOT * targets)) is None:
                return None
            before, water = water, water.holding(masses)
            if abs(water.masses - before.masses).max() < _LITTLE:
                break
        return water if (water.legs.reactions >= targets).all() else None


def _stage(before: _Water, after: _Water, legs: Sequence[str]) -> PreloadStage:
    changes, unit = after.masses - before.masses, after.unit
    result = assess(unit, after.condition, "floating")
    rate = sum(
        pump.rate
        for pump in unit.file.pumps
        if pump.does("fill") and pump.id not in after.condition.out_of_use
    )
    filled = sum(
        max(change, 0.0) / each.density for change, each in zip(changes, after.contents, strict=True)
    )
    return PreloadStage(
        legs=tuple(legs),
        tanks={
            id: PreloadTank(
                mass=mass, percent=100 * mass / capacity, change=change if abs(change) > _LITTLE else 0.0
            )
            for id, mass, capacity, change in zip(
                after.ids, after.masses, after.capacities, changes, strict=True
            )
            if mass > _LITTLE or abs(change) > _LITTLE
        },
        reactions=dict(zip(after.legs.ids, after.legs.reactions.tolist(), strict=True)),
        water=after.masses.sum(),
        minutes=60 * filled / rate if rate else None,
        verdict=result.verdict,
        reasons=result.reasons,
    )


def _stages(start: _Water, targets: dict[str, float]) -> tuple[list[PreloadStage], str | None]:
    """With the first leg that cannot be brought to its target, if there is one."""

    def of(ids: Sequence[str]) -> Floats:
        return np.array([targets[id] if id in ids else 0.0 for id in start.legs.ids])

    if together := start.brought_to(of(list(targets))):
        return [_stage(start, together, list(targets))], None
    stages, water = list[PreloadStage](), start
    for id in targets:
        if not (after := water.brought_to(of([id]))):
            return stages, id
        stages.append(_stage(water, after, [id]))
        water = after
    return stages, None


def plan_preload(unit: Unit, condition: Condition, target: float | None = None) -> PreloadPlan:
    """`target` is in kN at each footing. The default is the larger of the site's need and the manual's."""
    if unit.file.type != "self-elevating":
        raise InputError(f"only a self-elevating unit is preloaded, and this one is {unit.file.type}")
    if target is not None and not (math.isfinite(target) and 0 < target < 1e9):
        raise InputError("the target must be a force in kN, above zero")
    stand = on_legs(settle(unit, condition))
    level: dict[str, object] = {
        "legs": {},
        "tilt": stand.standing.tilt if stand else None,
    }  # a plan rests on the calculation
    changes = {
        "state": "preloading",
        "observed": Observation(),
        "measured": condition.measured.model_copy(update=level),
    }
    condition = condition.model_copy(update=changes)
    if not (legs := on_legs(settle(unit, condition))):
        return PreloadPlan(
            feasible=False, reason="List three legs or more under [[leg]], not all in one line"
        )
    if gaps := legs.standing.gaps:
        return PreloadPlan(feasible=False, reason=gaps[0])
    needed, found = _needed(unit, condition), {}
    doubt = f"What the site needs is not known. {needed}" if isinstance(needed, str) else None
    for at, id in enumerate(legs.ids):
        least = None if isinstance(needed, str) else float(needed[at])
        usual = max(_RESERVE * (least or 0.0), unit.file.jackup.preload or 0.0)
        found[id] = PreloadLeg(
            needed=least, target=target or usual or None, reached=condition.legs[id].preload
        )
    if not all(leg.target for leg in found.values()):
        reason = "Give a target, or complete the design weather and the inputs of the elevated state"
        return PreloadPlan(feasible=False, reason=reason, legs=found)
    targets = {
        id: leg.target for id, leg in found.items() if leg.target and (leg.reached or 0.0) < leg.target
    }
    if not targets:
        reason = ". ".join(filter(None, ("Every leg has reached its target", doubt)))
        return PreloadPlan(feasible=True, reason=reason, legs=found)
    if not _preload_tanks(unit, condition):
        return PreloadPlan(feasible=False, reason="The unit has no ballast tank in use", legs=found)
    stages, stuck = _stages(_Water(legs), targets)
    if stuck:
        reason = (
            f"No filling brings leg {stuck} to its target within the tanks', the jacks' and the hull's limits"
        )
        return PreloadPlan(feasible=False, reason=reason, legs=found, stages=tuple(stages))
    short = [id for id, leg in found.items() if leg.needed and leg.target and leg.target < leg.needed]
    remark = f"The target is less than the site needs for {', '.join(short)}" if short else doubt
    return PreloadPlan(feasible=True, reason=remark, legs=found, stages=tuple(stages))
