"""Checking steps, whoever wrote them: the plant's rules, then the limits along the whole path."""

import math
from collections.abc import Iterator, Sequence
from contextlib import closing
from dataclasses import dataclass, field
from itertools import pairwise

import numpy as np

from onboard.assessment.depths import judged_as
from onboard.ballast.limits_kept import LimitsKept, left_open, unmended
from onboard.ballast.plant import Plant, Refused, Waterline, check_allowed
from onboard.ballast.recovery import opening_height
from onboard.ballast.states import Passage, state_at, with_breaches
from onboard.ballast.tried import Tried
from onboard.ballast.values import Draft, Goal, Plan, Step, Transfer, Worked
from onboard.cores import side_by_side
from onboard.errors import suggestion
from onboard.geometry.vector_kernel import Floats
from onboard.result import Depth, Result
from onboard.stability.tanks import sounding_at_volume
from onboard.unit.ballast_keys import SEA
from onboard.unit.condition import Condition
from onboard.unit.fields import State

_CHECKED_EVERY = 0.01  # of the water moved
_JUST_STARTED = 0.03  # of a step: a pressed tank has its whole free surface as soon as it is drawn on
_ROUNDING = 0.1  # t; steps that people write may overshoot a tank's end by this
_GAUGE_NOISE = 0.002  # of a tank: 2 cm in 10 m, which is as near as a step is followed
_SLIGHT = 0.05  # of what is asked of a tank


def waterline_of(result: Result) -> Waterline:
    return Waterline(result.draught or 0.0, result.heel or 0.0, result.trim or 0.0)


def kg_margin(result: Result) -> float | None:
    criterion = result.criterion("approved.kg")
    return criterion.margin if criterion else None


@dataclass(frozen=True, eq=False)
class Checker:
    plant: Plant
    goal: Goal
    tried: Tried = field(default_factory=Tried)

    def start(self, depth: Depth = "floating") -> Result:
        unit, condition = self.plant.unit, self.plant.condition
        return self.tried.once(depth, lambda: next(judged_as(unit, condition, [condition.state], depth)))

    def toward(self, goal: Goal, plant: Plant | None = None) -> "Checker":
        """`plant` must have the same tanks, in the same condition."""
        return Checker(plant or self.plant, goal, self.tried)

    def condition(self, masses: Floats, before_change: bool = False) -> Condition:
        base = self.plant.condition
        return self.plant.holding(masses, base if before_change else self.goal.loaded(base))

    def waterline(self, masses: Floats, before_change: bool = False) -> Waterline:
        return self.plant.waterline(masses, self.condition(self.plant.start, before_change))

    def assessed(
        self, masses: Floats, states: Sequence[State], depth: Depth = "floating", before_change: bool = False
    ) -> Result:
        """By the first of `states`, with whatever another of them fails."""
        return with_breaches(
            *judged_as(self.plant.unit, self.condition(masses, before_change), states, depth)
        )

    def _check_transfer(self, transfer: Transfer, where: str) -> None:
        plant, route = self.plant, (transfer.source, transfer.to)
        for id in (id for id in route if id != SEA and id not in plant.places):
            why = (
                "is not a ballast tank in use"
                if id in plant.unit.tanks
                else f"is no tank{suggestion(id, [*plant.ids, SEA])}"
            )
            raise Refused(f'{where}: "{id}" {why}')
        if route not in plant.routes:
            raise Refused(f"{where}: no pump in use can move water from {route[0]} to {route[1]}")
        if transfer.pump and transfer.pump not in [pump.id for pump in plant.routes[route]]:
            raise Refused(f'{where}: "{transfer.pump}" is no pump in use from {route[0]} to {route[1]}')

    def fitted(self, draft: Draft, before: Floats) -> Draft:
        """A tank that is worked to within its gauge's noise of an end is worked to that very end.

        Steps come back to be checked with new readings, and one that stripped a tank must still strip it.
        """
        plant, transfers = self.plant, draft.transfers
        for place, id in enumerate(plant.ids):
            asked = sum(each.mass * ((each.to == id) - (each.source == id)) for each in transfers)
            possible = float((plant.greatest if asked > 0 else plant.residues)[place] - before[place])
            if abs(possible - asked) < min(_GAUGE_NOISE * plant.greatest[place], _SLIGHT * abs(asked)):
                transfers = tuple(
                    each.model_copy(update={"mass": each.mass * possible / asked})
                    if id in (each.source, each.to)
                    else each
                    for each in transfers
                )
        return draft.model_copy(update={"transfers": transfers})

    def masses_after(self, draft: Draft, before: Floats, where: str) -> Floats:
        """Raises Refused for a step that the plant cannot do."""
        plant = self.plant
        for transfer in draft.transfers:
            self._check_transfer(transfer, where)
        after = before + plant.change(draft.transfers)
        low, high = np.minimum(plant.residues, before), np.maximum(plant.greatest, before)
        for place in np.flatnonzero((after < low - _ROUNDING) | (after > high + _ROUNDING)):
            id, asked = plant.ids[place], after[place] - before[place]
            if asked > 0:
                can = f"has room for {high[place] - before[place]:,.1f} t"
            else:
                can = f"can give {before[place] - low[place]:,.1f} t"
            raise Refused(f"{where}: {id} {can}, not {abs(asked):,.1f} t")
        worked = np.isin(plant.ids, [id for each in draft.transfers for id in (each.source, each.to)])
        if worked.sum() > (most := plant.unit.file.ballast.max_worked or len(worked)):
            raise Refused(f"{where}: it works {worked.sum()} tanks at once, and the most is {most}")
        if (slack := (worked | plant.slack(before)).sum()) > plant.max_slack:
            raise Refused(f"{where}: {slack} ballast tanks would be slack, and the most is {plant.max_slack}")
        return np.clip(after, low, high)

    def on_passage(
        self, passage: Passage, masses: Floats, state: State, before_change: bool = False
    ) -> Result:
        """Assessed in the state whose limits hold where the unit then floats; `state` is the likeliest."""
        result = self.assessed(masses, passage.binding(state), "floating", before_change)
        own = passage.state(self.plant.unit, waterline_of(result))
        if own == state:
            return result
        return self.assessed(masses, passage.binding(own), "floating", before_change)

    def _shares(self, before: Floats, after: Floats, weight: float) -> list[float]:
        """Where a step is checked: evenly, and around the moments when a free surface comes or goes."""
        change = np.where(after == before, math.inf, after - before)
        edges = np.concatenate([(edge - before) / change for edge in self.plant.surface_range])
        inside = [
            share + nudge
            for share in np.unique(edges.round(4)).tolist()
            for nudge in (-2e-4, 2e-4)
            if 0 < share + nudge < 1 and share
        ]
        even = np.linspace(0, 1, math.ceil(weight / _CHECKED_EVERY) + 1).tolist()
        return sorted({*even, *inside, _JUST_STARTED})

    def _walk(
        self,
        draft: Draft,
        ends: tuple[Floats, Floats],
        weight: float,
        passage: Passage,
        kept: LimitsKept,
        where: str,
    ) -> list[Result]:
        """The results along a step."""
        results, state = [], passage.start
        for share in self._shares(*ends, weight):
            masses = ends[0] + share * (ends[1] - ends[0])
            result = self.on_passage(passage, masses, state, draft.before_change)
            state = passage.state(self.plant.unit, waterline_of(result))
            kept.hold(result, where)
            for each in draft.transfers:
                route = each.source, each.to
                if each.pump and (
                    why := self.plant.hindrance(
                        route, self.plant.pumps[each.pump], masses, waterline_of(result)
                    )
                ):
                    raise Refused(f"{where}: {why}", route=route)
            results.append(result)
        return results

    def _step(self, draft: Draft, along: Sequence[Result]) -> Step:
        before, after = along[0], along[-1]

        def sounding(id: str, result: Result) -> float:
            return sounding_at_volume(
                self.plant.unit.tanks[id], result.tanks[id].volume, *waterline_of(result)[1:]
            )

        worked = {
            id: Worked(
                mass=after.tanks[id].mass - before.tanks[id].mass,
                from_volume=before.tanks[id].volume,
                to_volume=after.tanks[id].volume,
                from_sounding=sounding(id, before),
                to_sounding=sounding(id, after),
            )
            for id in self.plant.ids
            if any(id in (each.source, each.to) for each in draft.transfers)
        }
        return Step(
            transfers=draft.transfers,
            before_change=draft.before_change,
            worked=worked,
            moved=sum(each.mass for each in draft.transfers),
            minutes=self.plant.minutes(draft.transfers),
            greatest_inclination=max(each.inclination or 0.0 for each in along),
            tanks={id: tank.volume for id, tank in after.tanks.items()},
            gm=after.gm.least,
            kg_margin=kg_margin(after),
            opening_height=opening_height(after),
            **{name: getattr(after, name) for name in ("state", "draught", "heel", "trim", "inclination")},
        )

    def _walk_all(
        self, drafts: Sequence[Draft], masses: Sequence[Floats], passage: Passage, kept: LimitsKept
    ) -> Iterator[Step]:
        moved = sum(each.mass for draft in drafts for each in draft.transfers)
        for number, (draft, ends) in enumerate(zip(drafts, pairwise(masses), strict=True), 1):
            weight = sum(each.mass for each in draft.transfers) / moved
            yield self._step(draft, self._walk(draft, ends, weight, passage, kept, f"In step {number}"))

    def check(self, drafts: Sequence[Draft], depth: Depth = "intact", must_mend: bool = True) -> Plan:
        """A feasible plan of these steps. Raises Refused."""
        plant, masses = self.plant, [self.plant.start]
        for number, draft in enumerate(drafts, 1):
            masses.append(self.masses_after(draft, masses[-1], f"Step {number}"))
        if any(later.before_change and not earlier.before_change for earlier, later in pairwise(drafts)):
            raise Refused("The steps before the change of load must come first")
        start = plant.condition.state
        passage = Passage(start, self.goal.state or state_at(plant.unit, start, self.waterline(masses[-1])))
        for before_change in {draft.before_change for draft in drafts}:
            working = self.condition(plant.start, before_change)
            state = start if passage.end == start else "temporary"
            check_allowed(plant.unit, working.model_copy(update={"state": state}))
        kept = LimitsKept(self.start, passage)
        on_arrival = passage.binding(passage.end) if drafts else (passage.end,)
        with self.tried.unless_refused((plant, passage, *drafts)):
            steps = tuple(self._walk_all(drafts, masses, passage, kept))
        final = self.assessed(masses[-1], on_arrival)
        if depth != "floating":  # the slow part comes last, so that most refusals need not wait for it
            kept.hold(final, "At the end", must_mend)
            pauses = self._pauses(drafts)
            work = [
                (masses[place], passage.binding(passage.state(plant.unit, at)), depth, before_change)
                for place, before_change in pauses
                for at in [self.waterline(masses[place], before_change)]
            ]
            work.append((masses[-1], on_arrival, depth, False))
            with closing(side_by_side(lambda each: self.assessed(*each), work)) as results:
                for place, _ in pauses:
                    kept.hold(next(results), f"After step {place}" if place else "With the change of load")
                final = next(results)
        kept.hold(final, "At the end", must_mend)
        return Plan(
            feasible=True,
            reason=unmended(final),
            goal=self.goal,
            state=passage.end,
            changes_state=passage.end != start,
            moved=sum(step.moved for step in steps),
            minutes=sum(step.minutes or 0.0 for step in steps) if plant.unit.file.pumps else None,
            steps=steps,
            worsens=kept.worsens(final),
            unjudged=left_open(final),
            from_loll=kept.from_loll,
        )

    def _pauses(self, drafts: Sequence[Draft]) -> list[tuple[int, bool]]:
        """Where the unit rests before the end: after how many steps, and whether before the change."""
        pauses = [(place, draft.before_change) for place, draft in enumerate(drafts, 1)]
        if self.goal.changes_load:
            pauses.append((sum(draft.before_change for draft in drafts), False))
        return [pause for pause in pauses if pause != (len(drafts), False)]
