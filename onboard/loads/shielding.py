"""RS Part IV table 2.4.3.3-2, notes 4 to 6: the share of its area that counts on a part behind another."""

import math
from functools import lru_cache

import numpy as np

from onboard.geometry.attitude import plan_direction
from onboard.geometry.vector_kernel import Floats
from onboard.loads.exposure import Element, Outline

_SPACINGS_TO_CLEAR = {"truss-leg-3": 6, "truss-leg-4": 9, "box": 12}


def shielding_factor(kind: str, spacings: float) -> float:
    """K for a part that stands `spacings` times its own size behind a like one."""
    if kind == "round-column":
        factor = math.exp(min(-0.002 + 1.033 / spacings - 20.4 / spacings**2, 0))
    elif kind == "square-column":
        factor = math.exp(0.005 - 0.79 / spacings - 30.4 / spacings**2)
    else:
        factor = spacings / _SPACINGS_TO_CLEAR[kind]
    return min(factor, 1.0)


def _kind(element: Element) -> str | None:
    """None for a part that neither gives nor takes shelter."""
    keys, size = element.keys, np.ptp(element.solid.vertices, axis=0)
    if element.form in _SPACINGS_TO_CLEAR:
        return element.form
    if element.fill or element.form not in ("cylinder", "flat", "deckhouse", "square-leg"):
        return None
    if keys.cylinder:
        return "round-column" if keys.cylinder.start[:2] == keys.cylinder.to[:2] else None
    if keys.box:
        return "square-column" if abs(size[0] - size[1]) < 0.1 * size[0] and size[2] > size[0] else "box"
    return None


@lru_cache(maxsize=1024)
def shielding(outline: Outline, toward: float) -> Floats:
    """By element, with the unit upright. Only the part that a like element covers is sheltered."""
    x, y = plan_direction(toward)
    axes = np.array([(x, -y, 0), (y, x, 0), (0, 0, 1)])  # along the wind, across it, and up
    points = [element.solid.vertices @ axes for element in outline.elements]
    lows, highs = (
        np.array([each.min(axis=0) for each in points]),
        np.array([each.max(axis=0) for each in points]),
    )
    kinds = [_kind(element) for element in outline.elements]
    factors = np.ones(len(kinds))
    for lee, kind in enumerate(kinds):
        size = (highs - lows)[lee, 1:]
        for weather in np.flatnonzero(highs[:, 0] < lows[lee, 0]):
            covered = np.minimum(highs[lee], highs[weather])[1:] - np.maximum(lows[lee], lows[weather])[1:]
            if kind and kinds[weather] == kind and (covered > 0).all():
                spacing = (lows[lee, 0] + highs[lee, 0] - lows[weather, 0] - highs[weather, 0]) / 2
                factor = shielding_factor(kind, spacing / (size.min() if kind == "box" else size[0]))
                factors[lee] = min(factors[lee], 1 - (covered / size).prod() * (1 - factor))
    return factors
