"""Getting out of a loll. Water is never moved across: that would throw the unit over to the other side."""

import math
from itertools import pairwise

import numpy as np

from onboard.ballast.check import Checker
from onboard.ballast.plant import Flows, Plant, Refused, Waterline
from onboard.ballast.states import band_of
from onboard.ballast.values import Draft
from onboard.geometry.attitude import up_vector
from onboard.geometry.vector_kernel import Floats
from onboard.loads.still_water import StillWater, settle
from onboard.stability.equilibrium import Equilibrium
from onboard.stability.tanks import liquid_in
from onboard.unit.ballast_keys import SEA

_STIFF_ENOUGH = 0.3  # m of upright GM, at which the ordinary planner may take over; RS Part IV 3.1.2
_SAME = 0.1  # degrees
_LURCH = 5.0  # degrees, within a twentieth of a tank


def _in_order(checker: Checker, masses: Floats, at: Waterline, kg: float) -> list[int]:
    """Slack tanks, then empty ones; in each the low side first, and the nearest to the middle first."""
    plant, downhill = checker.plant, -np.array(up_vector(at.heel, at.trim)[:2])
    ranks = {}
    for place, id in enumerate(plant.ids):
        tank = plant.unit.tanks[id]
        x, y, z = liquid_in(tank, tank.capacity).cog
        if (SEA, id) in plant.routes and masses[place] <= plant.slack_range[1][place] and z < kg:
            lower = float(downhill @ (x - checker.start().cog[0], y))
            ranks[place] = (not plant.slack(masses)[place], lower < -1e-6, round(abs(lower), 6), z)
    return sorted(ranks, key=ranks.__getitem__)


def _lurches(one: Equilibrium, other: Equilibrium) -> bool:
    swing = math.hypot(other.heel - one.heel, other.trim - one.trim)
    return swing > _LURCH or one.heel * other.heel + one.trim * other.trim < 0


def _can_fill(plant: Plant, place: int, filled: Floats, at: Equilibrium) -> bool:
    route, waterline = (SEA, plant.ids[place]), Waterline(at.draught, at.heel, at.trim)
    pumps = plant.routes[route]  # none, where the unit declares none
    return not (pumps and all(plant.hindrance(route, pump, filled, waterline) for pump in pumps))


def _danger(checker: Checker, before: Floats, after: Floats) -> str | None:
    """What a filling would do: change the list's side while the unit still cannot stand upright, or take it
    further than at the start and past the angle to which it is built to be watertight."""
    unit = checker.plant.unit
    conditions = (checker.condition(masses, before_change=True) for masses in np.linspace(before, after, 21))
    found = list(filter(None, (settle(unit, each).equilibrium for each in conditions)))
    if any(one.upright_gm.least < 0 and _lurches(one, other) for one, other in pairwise(found)):
        return "throw it over. Low side first"
    furthest = max((each.inclination for each in found), default=0.0)
    if furthest > max(unit.file.watch.inclination_emergency, (checker.start().inclination or 0.0) + _SAME):
        return f"incline it {furthest:.1f}°. Lower or land weights"
    return None


def check_by_hand(checker: Checker, draft: Draft, ends: tuple[Floats, Floats], where: str) -> None:
    """Raises Refused for a step that treats a loll as a list."""
    plant = checker.plant
    if checker.start().equilibrium != "loll":
        return
    if (
        checker.assessed(ends[0], [plant.condition.state], before_change=draft.before_change).equilibrium
        != "loll"
    ):
        return
    (source, to), *others = {(each.source, each.to) for each in draft.transfers}
    if source != SEA or others:
        raise Refused(f"{where}: the unit lolls, so only fill from the sea, one tank at a time")
    if danger := _danger(checker, *ends):
        raise Refused(f"{where}: the unit lolls, and filling {to} would {danger}")


def _next_filling(checker: Checker, masses: Floats, still: StillWater) -> Floats | None:
    """The tanks' masses after it. Once the low side has added to the list, what takes most away is next."""
    plant, now = checker.plant, still.equilibrium
    assert now
    _, deepest = band_of(plant.unit, plant.condition.state) or (0.0, np.inf)
    helping: list[tuple[tuple[bool, float], Floats]] = []
    for place in _in_order(checker, masses, Waterline(now.draught, now.heel, now.trim), still.loading.cog[2]):
        filled = np.where(np.arange(len(masses)) == place, plant.greatest, masses)
        after = settle(plant.unit, checker.condition(filled, before_change=True)).equilibrium
        stiffer = after and after.upright_gm.least > now.upright_gm.least
        if after and stiffer and after.draught <= deepest and _can_fill(plant, place, filled, after):
            helping.append(((not plant.slack(masses)[place], after.inclination), filled))
    if now.inclination > (checker.start().inclination or 0.0) + _SAME:
        helping.sort(key=lambda each: each[0])
    return next((filled for _, filled in helping if not _danger(checker, masses, filled)), None)


def out_of_loll(checker: Checker) -> list[Flows]:
    """Press up slack tanks, then fill low ones, one at a time, until the unit would stand upright."""
    plant, masses, steps = checker.plant, checker.plant.start, list[Flows]()
    while True:
        still = settle(plant.unit, checker.condition(masses, before_change=True))
        assert still.equilibrium
        gm = still.equilibrium.upright_gm.least
        if gm >= _STIFF_ENOUGH or (filled := _next_filling(checker, masses, still)) is None:
            if gm > 0:
                return steps
            raise Refused(
                "The unit lolls, and filling low tanks would not right it safely: lower or land weights"
            )
        place = int(np.argmax(filled - masses))
        steps.append({(SEA, plant.ids[place]): float(filled[place] - masses[place])})
        masses = filled
