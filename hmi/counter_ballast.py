"""A first guess at the one transfer that takes out a list. The form that offers it shows its true effect."""

import math
from heapq import nlargest, nsmallest
from typing import NamedTuple

from onboard.api import Result, TankOutline, UnitOutline

_CANDIDATES = 30  # tanks at each end
_WORTHWHILE = 1.0  # tonnes


class Suggestion(NamedTuple):
    source: str
    destination: str
    mass: float


def space_in(tank: TankOutline, result: Result) -> float:
    """Tonnes of its own liquid."""
    now = result.tanks[tank.id]
    return max(tank.capacity - now.volume, 0) * now.density


def counter_ballast(unit: UnitOutline, before: Result, after: Result) -> Suggestion | None:
    """The transfer that brings the centre of gravity nearest to where it was, seen from above."""
    moment = [after.mass * (after.cog[axis] - before.cog[axis]) for axis in (0, 1)]
    ballast = [tank for tank in unit.tanks if tank.contents == "ballast" and tank.id not in after.flooded]

    def toward_the_list(tank: TankOutline) -> float:
        return tank.centre[0] * moment[0] + tank.centre[1] * moment[1]

    sources = nlargest(
        _CANDIDATES, (each for each in ballast if after.tanks[each.id].mass > 0), toward_the_list
    )
    destinations = nsmallest(
        _CANDIDATES, (each for each in ballast if space_in(each, after)), toward_the_list
    )
    options = []
    for source in sources:
        for destination in destinations:
            dx, dy = (destination.centre[axis] - source.centre[axis] for axis in (0, 1))
            ideal = -(moment[0] * dx + moment[1] * dy) / (dx * dx + dy * dy or math.inf)
            mass = math.floor(min(ideal + 0.5, after.tanks[source.id].mass, space_in(destination, after)))
            if mass >= _WORTHWHILE:
                left = math.hypot(moment[0] + mass * dx, moment[1] + mass * dy)
                # Within 2 % of the moment, the least pumping is the better choice.
                options.append((round(50 * left / math.hypot(*moment)), mass, source.id, destination.id))
    if not options:
        return None
    _, mass, source_id, destination_id = min(options)
    return Suggestion(source_id, destination_id, mass)
