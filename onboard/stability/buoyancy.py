"""What displaces water in a condition: the hull, plus the legs where they are, less the flooded spaces."""

from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from onboard.geometry import tree
from onboard.geometry.cut_kernel import Bodies
from onboard.geometry.solid import Solid, without
from onboard.unit.condition import Condition
from onboard.unit.model import Unit

Tips = tuple[tuple[str, float], ...]


@dataclass(frozen=True, eq=False)
class Buoyancy:
    bodies: Bodies  # its arrays hold the unit's spaces too, at `Unit.roots`
    volume: float  # wholly under water
    lowest: float  # z


def leg_tips(unit: Unit, condition: Condition | None) -> Tips:
    """Metres below the baseline, for each leg that moves. A leg that is not listed is raised."""
    listed = condition.legs if condition else {}
    return tuple(
        (leg.id, (listed[leg.id].tip or 0.0) if leg.id in listed else 0.0)
        for leg in unit.file.legs
        if leg.mass
    )


@lru_cache(maxsize=16)
def legs_outside_hull(unit: Unit, tips: Tips) -> dict[str, Solid]:
    assert unit.hull
    parts = {id: without(unit.legs[id].raised(-tip), unit.hull) for id, tip in tips if id in unit.legs}
    return {id: solid for id, solid in parts.items() if solid}


@lru_cache(maxsize=64)
def _buoyancy(unit: Unit, tips: Tips, flooded: tuple[str, ...]) -> Buoyancy:
    assert unit.hull
    legs = legs_outside_hull(unit, tips)
    shares = {leg.id: leg.buoyant_share for leg in unit.file.legs}
    bodies = tree.join([unit.bodies, *(solid.bodies for solid in legs.values())]) if legs else unit.bodies
    leg_roots = bodies.roots[len(unit.bodies.roots) :].tolist()
    members = [
        (0, 1.0, unit.hull),
        *((root, shares[id], legs[id]) for id, root in zip(legs, leg_roots, strict=True) if shares[id]),
        *((unit.roots[id], -unit.spaces[id][1], unit.spaces[id][0]) for id in flooded if id in unit.spaces),
    ]
    roots, factors, solids = zip(*members, strict=True)
    return Buoyancy(
        bodies._replace(roots=np.array(roots, np.int64), factors=np.array(factors)),
        sum(factor * solid.volume for _, factor, solid in members),
        min(solid.bounds[0][2] for solid in solids),
    )


def buoyancy(unit: Unit, condition: Condition | None = None) -> Buoyancy:
    flooded = tuple(sorted(set(condition.flooded))) if condition else ()
    return _buoyancy(unit, leg_tips(unit, condition), flooded)


def water_density(unit: Unit, condition: Condition | None) -> float:
    return (condition and condition.water_density) or unit.file.water_density
