"""The mass on each deck area, and the pressure under it."""

import math
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from onboard.constants import G
from onboard.unit.condition import Condition, Weight
from onboard.unit.model import Unit
from onboard.unit.schema import DeckArea

_TOUCHING = 1e-6  # m; footprints that only share an edge do not overlap
_EDGE = 0.05  # m; a footprint that reaches less far onto the next area is only rounded
_LARGEST_FOOTPRINT = 4  # times the area that its centre is on
_JUST_UNDER = 1.0  # m
# RS Part II Table 2.3.6: the least kPa, and kPa for each t/m² of a stack.
_DESIGN_PRESSURES = {
    "accommodation": (4.5, 0.0),
    "working": (9.0, 0.0),
    "storage": (13.0, 7.85),
    "cement": (13.5, 9.81),
}


class DeckLoad(NamedTuple):
    area: DeckArea
    mass: float
    pressure: float  # the highest, kPa
    without_footprint: tuple[Weight, ...]  # these are spread over the whole area


class _Patch(NamedTuple):
    low: tuple[float, float]
    high: tuple[float, float]
    pressure: float


def allowed_pressure(area: DeckArea) -> float | None:
    """kPa: the deck loading plan's; else the least for which the rules let such a deck be built."""
    if area.max_pressure or not area.use:
        return area.max_pressure
    least, of_stack = _DESIGN_PRESSURES[area.use]
    return max(least, of_stack * (area.cargo_density or 0.0) * (area.stack_height or 0.0))


def _in_line_with(areas: Sequence[DeckArea], weight: Weight) -> list[DeckArea]:
    """Those that hold its centre in plan, at any height."""
    x, y, _ = weight.cog
    return [each for each in areas if each.spans(x, y)]


def area_under(areas: Sequence[DeckArea], weight: Weight) -> list[DeckArea]:
    """The area that a weight names, else those on the highest deck below its centre."""
    if weight.area:
        return [area for area in areas if area.id == weight.area]
    below = [each for each in _in_line_with(areas, weight) if each.z <= weight.cog[2]]
    return [area for area in below if area.z == max(each.z for each in below)]


def _size(area: DeckArea) -> float:
    return (area.x[1] - area.x[0]) * (area.y[1] - area.y[0])


def _fits(weight: Weight, area: DeckArea) -> bool:
    """A footprint far larger than its area is not believed, since it would hide the pressure."""
    return bool(weight.footprint and math.prod(weight.footprint) <= _LARGEST_FOOTPRINT * _size(area))


def area_missed(areas: Sequence[DeckArea], weight: Weight) -> DeckArea | None:
    """The area that a weight on none may have been meant for: it lies just under it, or has a footprint."""
    if weight.mass <= 0 or area_under(areas, weight):
        return None
    lowest = min(_in_line_with(areas, weight), key=lambda each: each.z, default=None)
    return lowest if lowest and (weight.footprint or lowest.z - weight.cog[2] < _JUST_UNDER) else None


def is_beside_its_area(areas: Sequence[DeckArea], weight: Weight) -> bool:
    """It names one area, and lies in line with others."""
    ids = [each.id for each in _in_line_with(areas, weight)]
    return bool(weight.area and ids and weight.area not in ids)


def area_above(areas: Sequence[DeckArea], weight: Weight) -> DeckArea | None:
    """The area that it names, if its centre is well under that: its height was taken from the deck."""
    named = (each for each in areas if each.id == weight.area and weight.mass > 0)
    return next((each for each in named if each.z - weight.cog[2] > _JUST_UNDER), None)


def _patch(weight: Weight, within: DeckArea | None = None) -> _Patch | None:
    """g·mass ÷ footprint (RS Part II 2.3.6). None with no footprint, or none of it `within` that area."""
    if not weight.footprint:
        return None
    (x, y, _), (length, width) = weight.cog, weight.footprint
    low, high = (x - length / 2, y - width / 2), (x + length / 2, y + width / 2)
    if within:
        low = max(low[0], within.x[0]), max(low[1], within.y[0])
        high = min(high[0], within.x[1]), min(high[1], within.y[1])
        if min(high[0] - low[0], high[1] - low[1]) < _EDGE:
            return None
    return _Patch(low, high, G * weight.mass / (length * width))


def _reached(areas: Sequence[DeckArea], weight: Weight, own: list[DeckArea]) -> Iterator[tuple[str, _Patch]]:
    """The other areas of its deck onto which a footprint reaches, each with the part that lies there."""
    parts = [(area, patch) for area in areas if (patch := _patch(weight, area)) and area not in own]
    decks = [area.z for area in own]
    if not weight.area:
        decks += [area.z for area, _ in parts if area.z <= weight.cog[2]]
    return ((area.id, patch) for area, patch in parts if area.z == max(decks, default=None))


def _highest_pressure(patches: Sequence[_Patch]) -> float:
    """kPa, added up where footprints overlap."""
    if not patches:
        return 0.0
    lows, highs, pressures = map(np.array, zip(*patches, strict=True))
    # The highest sum lies just inside one footprint's low x edge and one's low y edge.
    inside = (lows[:, None] + _TOUCHING > lows) & (lows[:, None] + _TOUCHING < highs)
    return float(((inside[:, :, 0] * pressures) @ inside[:, :, 1].T).max())


def deck_loads(unit: Unit, condition: Condition) -> list[DeckLoad]:
    """A weight's mass counts where its centre is, and its pressure wherever its footprint lies."""
    areas = unit.file.deck_areas
    standing: dict[str, list[Weight]] = {area.id: [] for area in areas}
    patches: dict[str, list[_Patch]] = {area.id: [] for area in areas}
    for weight in condition.weights:
        if weight.mass > 0:  # what is taken out of the lightship makes no room on a deck
            under = area_under(areas, weight)
            for area in under:
                standing[area.id].append(weight)
                if _fits(weight, area) and (whole := _patch(weight)):
                    patches[area.id].append(whole)
            for id, patch in _reached(areas, weight, under):
                patches[id].append(patch)
    loads = []
    for area in areas:
        own = standing[area.id]
        spread = [weight for weight in own if not _fits(weight, area)]
        even = G * sum(each.mass for each in spread) / _size(area)
        pressure = even + _highest_pressure(patches[area.id])
        loads.append(DeckLoad(area, sum(each.mass for each in own), pressure, tuple(spread)))
    return loads
