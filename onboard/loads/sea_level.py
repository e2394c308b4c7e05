"""Where the seabed and the water lie, in the axes of a unit that stands on the bottom."""

import math
from collections.abc import Iterator
from itertools import combinations, islice
from statistics import fmean

from onboard.unit.condition import Condition
from onboard.unit.model import Unit

_STEEPEST_SEABED = 0.15  # between two legs; a jack-up slides off far less, so more is a slip in a tip


def _on_legs(unit: Unit) -> bool:
    return unit.file.type == "self-elevating"


def footing_level(unit: Unit, condition: Condition) -> float:
    """z of the plane on which it stands."""
    if not _on_legs(unit):
        return unit.file.foundation.seabed
    return -fmean([state.tip for state in condition.legs.values() if state.tip is not None] or [0.0])


def _seabed_at_legs(unit: Unit, condition: Condition) -> list[float]:
    """z at each leg; nothing unless every tip is known."""
    states = [condition.legs.get(leg.id) for leg in unit.file.legs]
    levels = [(each.penetration or 0.0) - each.tip for each in states if each and each.tip is not None]
    return levels if len(levels) == len(states) else []


def _steps_in_seabed(unit: Unit, condition: Condition) -> Iterator[str]:
    found = zip(unit.file.legs, _seabed_at_legs(unit, condition), strict=False)
    for (one, level), (other, other_level) in combinations(found, 2):
        step = abs(level - other_level)
        if step > _STEEPEST_SEABED * math.dist(one.at, other.at):
            yield f"Legs {one.id} and {other.id} give seabeds {step:.1f} m apart: check their tips"


def seabed_level(unit: Unit, condition: Condition) -> float | None:
    """z. Of a jack-up's legs, the one that gives the least air gap counts."""
    if not _on_legs(unit):
        return unit.file.foundation.seabed
    levels = _seabed_at_legs(unit, condition)
    return max(levels) if levels else None


def reference_level(unit: Unit, condition: Condition) -> float | None:
    """z of the water at `water_depth`. None if that is unknown, or would drown a jack-up's hull."""
    seabed, depth = seabed_level(unit, condition), condition.water_depth
    if seabed is None or depth is None:
        return None
    drowned = _on_legs(unit) and unit.hull and seabed + depth > unit.hull.bounds[1][2]
    return None if drowned else seabed + depth


def level_gaps(unit: Unit, condition: Condition) -> tuple[str, ...]:
    """What a person must enter before the water's place is known."""
    states = [condition.legs.get(leg.id) for leg in unit.file.legs] if _on_legs(unit) else []
    gaps = ["Enter the water depth"] * (condition.water_depth is None)
    if any(each is None or each.tip is None or each.penetration is None for each in states):
        gaps.append("Enter each leg's tip and penetration")
    if not gaps and states and reference_level(unit, condition) is None:
        gaps.append(
            "The legs are too short for this water: check tips and depth. Afloat, the state is transit"
        )
    if not gaps and states:
        gaps += islice(_steps_in_seabed(unit, condition), 1)
    return tuple(gaps)
