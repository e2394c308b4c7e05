"""Finding steps to one waterline: the cheapest end state first, then more careful ones."""

import math
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cache, partial
from itertools import pairwise, product

import numpy as np

from onboard.ballast.check import Checker, kg_margin
from onboard.ballast.courses import courses
from onboard.ballast.end_state import TOLERANCE, Ballasting, EndState
from onboard.ballast.kg_barrier import kg_barrier
from onboard.ballast.limit_kinds import OF_THE_DRAUGHT
from onboard.ballast.plant import Flows, Refused, Route, Waterline
from onboard.ballast.pumps import with_pumps
from onboard.ballast.sequence import Leeway, in_steps, part_way
from onboard.ballast.states import Passage, band_of
from onboard.ballast.values import Draft, Plan
from onboard.geometry.vector_kernel import Floats
from onboard.loads.still_water import settle
from onboard.result import Depth
from onboard.rules.approved import inclination_limit
from onboard.rules.verdict import reason_for
from onboard.stability.equilibrium import upright_cut
from onboard.unit.ballast_keys import SEA
from onboard.unit.fields import State

_USUAL_TANKS = 4  # worked at once, where the unit sets no limit
_USUAL_WANDER = 0.5  # degrees that the unit may stray from its course within a plan
_ON_KG = ("approved.kg", "rs.gm", "is-code.gm")  # criteria whose margin is metres of KG
_ORDERS_FOR_KG = 5  # the order of the tanks changes KG but little, and each try takes a second or more
_KG_IN_HAND = 0.02  # m
_NEAR_ENOUGH = 0.7  # of the tolerance, to do without a last step
_LEAST_GM = 0.15  # m, where no rule sets one
# Only to and from the sea, since a transfer ties two tanks together; the price of a new free surface; and
# how much lower G must end, in metres.
_APPROACHES = ((False, 0, 0.0), (True, 0, 0.0), (True, 3, 0.0), (True, 0, 0.2))


class _Hopeless(Refused):
    """No other tanks, and no other order, would do."""


class OutOfReach(Refused):
    def __init__(self, nearest: Waterline) -> None:
        super().__init__("The ballast tanks in use have too little water or room for it")
        self.nearest = nearest


@dataclass(frozen=True, eq=False)
class Search:
    checker: Checker
    target: Waterline
    state: State
    depth: Depth
    first: Sequence[Flows] = ()  # steps that are settled already
    must_mend: bool = True
    thorough: bool = True

    @property
    def _by_time(self) -> bool:
        return self.checker.goal.least == "time" and bool(self.checker.plant.pumps)

    @property
    def _passage(self) -> Passage:
        return Passage(self.checker.plant.condition.state, self.state)

    def _after(self, steps: Sequence[Flows], start: Floats | None = None) -> list[Floats]:
        """The tanks' masses before the steps, and after each."""
        masses = [self.checker.plant.start if start is None else start]
        for flows in steps:
            masses.append(masses[-1] + self.checker.plant.incidence(flows) @ list(flows.values()))
        return masses

    def _kg_in_hand(self, masses: Floats) -> tuple[float, float, Refused]:
        """The least margin in metres of KG, the displacement, and the refusal if it cannot be had."""
        result = self.checker.assessed(masses, self._passage.binding(self.state))
        wanted = self.checker.goal.kg_margin
        found = settle(self.checker.plant.unit, self.checker.condition(masses)).equilibrium
        gm = found.upright_gm.least if found else -1.0
        margins = [(gm - _LEAST_GM, Refused("At the end: GM would be too small"))]
        for each in result.criteria:
            if (
                each.margin is not None
                and each.status != "waived"
                and (each.id in _ON_KG or each.title.startswith(("Least GM", "KG")))
            ):
                margins.append((each.margin, Refused(f"At the end: {reason_for(each)}", each.id)))
        if wanted is not None and (margin := kg_margin(result)) is not None:
            margins.append(
                (
                    margin - wanted,
                    Refused(f"The tanks cannot give a KG margin of {wanted:.2f} m", "approved.kg"),
                )
            )
        margin, refusal = min(margins, key=lambda each: each[0])
        return margin, result.displacement or result.mass, refusal

    def _end_state(self, ballasting: Ballasting, lower_by: float = 0.0) -> EndState:
        """With KG within its limits, and at least `lower_by` under that of the cheapest."""
        end, spare = ballasting.solve(), _KG_IN_HAND
        assert end
        if not self._is_there(end.masses):
            raise OutOfReach(self.checker.waterline(end.masses))
        for _ in range(4):
            margin, displacement, refusal = self._kg_in_hand(end.masses)
            if (margin >= 0 or (not self.must_mend and self.checker.goal.kg_margin is None)) and not lower_by:
                break
            end = ballasting.solve(
                ballasting.height_moment(end.masses) + min(margin - spare, -lower_by) * displacement
            )
            if not (end and self._is_there(end.masses)):
                raise refusal if margin < 0 else Refused("The tanks cannot lower KG any further")
            lower_by, spare = 0.0, 2 * spare
        return end

    def _legs(self, ballasting: Ballasting, end: EndState, vias: Sequence[Waterline]) -> list[Flows]:
        """The flows from each waterline to the next: parts of the direct ones if they will do."""
        if not vias:
            return [end.flows]
        there = replace(ballasting, target=vias[0])
        effects, (excess, _) = (
            there.effects((ballasting.start + end.masses) / 2),
            there.imbalance(ballasting.start),
        )
        if (part := part_way(self.checker.plant, end.flows, effects, -excess)) is not None:
            onward = replace(ballasting, start=self._after([part], ballasting.start)[-1])
            rest = {route: mass - part.get(route, 0.0) for route, mass in end.flows.items()}
            end = end._replace(flows={route: mass for route, mass in rest.items() if mass > 1e-3})
        else:
            halfway = there.solve()
            assert halfway
            part, onward = halfway.flows, replace(ballasting, start=halfway.masses)
            end = self._end_state(onward)
        return [part, *self._legs(onward, end, vias[1:])]

    def _leeway(self, ends: Sequence[Floats], share: float, wander: float, tanks: int) -> Leeway:
        """A share of what the limits leave at the worse end of a leg."""
        checker, unit = self.checker, self.checker.plant.unit
        states = self._passage
        limit = min(inclination_limit(unit, state) or 90.0 for state in states)
        moments, masses = [], []
        for each in ends:
            still = settle(unit, checker.condition(each))
            if not ((found := still.equilibrium) and still.afloat):
                return Leeway(0.0, 0.0, tanks)
            angle = min(share * (limit - found.inclination), wander) / math.sqrt(2)
            moments.append(still.afloat.displacement * found.initial_gm.least * math.radians(angle))
            bands = filter(None, (band_of(unit, state) for state in states))
            sinkage = min([0.2, *(abs(edge - found.draught) for band in bands for edge in band)])
            masses.append(share * sinkage * upright_cut(still.afloat).area)
        return Leeway(min(masses), max(min(moments), 0.0), tanks)

    def _in_steps(
        self, ballasting: Ballasting, legs: Sequence[Flows], care: tuple[float, float, int]
    ) -> list[Flows]:
        ends = self._after(legs, ballasting.start)
        effects = ballasting.effects((ends[0] + ends[-1]) / 2)
        return [
            step
            for flows, pair in zip(legs, pairwise(ends), strict=True)
            for step in in_steps(
                self.checker.plant,
                pair[0],
                flows,
                effects,
                self._leeway(pair, *care)._replace(by_time=self._by_time),
            )
        ]

    def _drafts(self, steps: Sequence[Flows], ahead: float) -> list[Draft]:
        """`ahead` is the share of the water that is moved before the change of load."""
        parts, left = (
            [(flows, True) for flows in self.first],
            ahead * sum(sum(flows.values()) for flows in steps),
        )
        for flows in steps:
            share = min(max(left / sum(flows.values()), 0.0), 1.0)
            left -= sum(flows.values())
            for part, before in ((share, True), (1 - share, False)):
                if part > 1e-6:
                    parts.append(({route: part * mass for route, mass in flows.items()}, before))
        drafts = []
        for (flows, before), pair in zip(
            parts, pairwise(self._after([flows for flows, _ in parts])), strict=True
        ):
            ends = [(masses, self.checker.waterline(masses, before)) for masses in pair]
            transfers = with_pumps(self.checker.plant, flows, ends, self._by_time)
            drafts.append(Draft(transfers=transfers, before_change=before and self.checker.goal.changes_load))
        return drafts

    def _is_there(self, masses: Floats, share: float = 1.0) -> bool:
        return bool(
            (np.abs(np.subtract(self.checker.waterline(masses), self.target)) < share * TOLERANCE).all()
        )

    def _ends_needlessly(self, steps: Sequence[Flows]) -> bool:
        """The goal is met before the last step, which strips or presses up no tank either."""
        if len(steps) < 2 or self.checker.goal.kg_margin is not None:  # only the end state keeps that margin
            return False
        *_, before, after = self._after([*self.first, *steps])
        slack = self.checker.plant.slack
        return not (slack(before) & ~slack(after)).any() and self._is_there(before, share=_NEAR_ENOUGH)

    def _checked(self, steps: Sequence[Flows], ahead: float) -> Plan:
        if self._ends_needlessly(steps):
            with suppress(Refused):
                return self.checker.check(self._drafts(steps[:-1], ahead), self.depth, self.must_mend)
        return self.checker.check(self._drafts(steps, ahead), self.depth, self.must_mend)

    def _attempts(self, ballasting: Ballasting, lower_by: float) -> Iterator[Plan | Refused]:
        end = self._end_state(ballasting, lower_by)
        plant, tried, legs = self.checker.plant, [], cache(partial(self._legs, ballasting, end))
        most = plant.unit.file.ballast.max_worked
        usual = most or _USUAL_TANKS
        ways = courses(plant, self._passage, self.checker.waterline(ballasting.start), self.target)
        # The share of the limits that may be used, the most degrees off course, and the tanks worked at once.
        cares = (
            (0.5, _USUAL_WANDER, usual),
            (0.0, 0.0, most or len(plant.ids)),
            (0.0, 0.0, min(usual, 3)),
            (0.85, 2.0, usual),
        )
        for care, vias in product(cares if self.thorough else cares[:1], ways):
            try:
                flows = (tuple(map(_to_the_kilogram, each)) for each in (self.first, legs(vias)))
                key = plant, self.target, self.state, self._by_time, care, *flows
                steps = self.checker.tried.once(key, partial(self._in_steps, ballasting, legs(vias), care))
            except Refused as refusal:
                yield refusal
                continue
            for ahead in (
                () if steps in tried else (0.0, 0.5, 1.0) if self.checker.goal.changes_load else (0.0,)
            ):
                try:
                    yield self._checked(steps, ahead)
                except Refused as refusal:
                    if (refusal.limiting or "").startswith(OF_THE_DRAUGHT):
                        raise _Hopeless(refusal.reason, refusal.limiting) from None
                    if refusal.limiting == "approved.kg":
                        self._check_for_a_barrier(end)
                    yield refusal
            tried.append(steps)

    def _check_for_a_barrier(self, end: EndState) -> None:
        """It spares the seconds that each further order of the tanks would take to fail."""
        key = kg_barrier, self.checker.plant, self._passage, self.target
        if found := self.checker.tried.once(key, lambda: kg_barrier(self.checker, self._passage, end.masses)):
            raise _Hopeless(found.reason, found.limiting)

    def run(self) -> Plan:
        """The first plan that worsens nothing needlessly, else the first that passes. Raises Refused."""
        checker, plant, start = self.checker, self.checker.plant, self._after(self.first)[-1]
        if self._is_there(start, share=0.3) and (self._kg_in_hand(start)[0] >= 0 or not self.must_mend):
            with suppress(Refused):
                return checker.check(self._drafts((), 0.0), self.depth, self.must_mend)
        barred, plans, refusals = set[Route](), list[Plan](), list[Refused]()
        for to_sea, surface_cost, lower_by in _APPROACHES if self.thorough else _APPROACHES[:1]:
            routes = [route for route in plant.routes if route not in barred and (SEA in route or not to_sea)]
            if to_sea and not surface_cost and len(routes) == len(plant.routes):
                continue
            ballasting = Ballasting(
                plant,
                checker.goal.loaded(plant.condition),
                start,
                self.target,
                routes,
                self._by_time,
                surface_cost,
            )
            on_kg = 0
            try:
                for outcome in self._attempts(ballasting, lower_by):
                    if isinstance(outcome, Plan):
                        is_unavoidable = all(each.id.startswith(OF_THE_DRAUGHT) for each in outcome.worsens)
                        if is_unavoidable or outcome.from_loll:
                            detour = refusals[0].reason if refusals else None
                            return outcome.model_copy(update={"detour": detour})
                        plans.append(outcome)
                        break
                    refusals.append(outcome.again())
                    on_kg += outcome.limiting == "approved.kg"
                    if outcome.route:
                        barred.update(
                            route for route in plant.routes if _shares_the_tank(route, outcome.route)
                        )
                    if outcome.route or outcome.reason.startswith("At the end") or on_kg == _ORDERS_FOR_KG:
                        break  # no other order of the same flows would mend that
            except _Hopeless:
                raise
            except Refused as refusal:
                refusals.append(refusal)
                if len(refusals) == 1:
                    break  # the freest search has no end state at all
        if plans:
            return plans[0]
        raise next((each for each in refusals if each.limiting or each.route), refusals[0])


def _to_the_kilogram(flows: Flows) -> frozenset[tuple[Route, float]]:
    return frozenset((route, round(mass, 3)) for route, mass in flows.items())


def _shares_the_tank(route: Route, hindered: Route) -> bool:
    """Suction is lost on the source, whatever the water is sent to."""
    return route == hindered if hindered[0] == SEA else route[0] == hindered[0]
