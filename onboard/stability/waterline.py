"""The size of the upright waterline, which empirical formulas for ships ask for."""

from functools import lru_cache
from typing import NamedTuple

import numpy as np

from onboard.unit.model import Unit


class WaterlineSize(NamedTuple):
    length: float
    breadth: float


@lru_cache(maxsize=16)
def waterline_size(unit: Unit, draught: float) -> WaterlineSize:
    assert unit.hull
    starts = unit.hull.corners.reshape(-1, 3)
    ends = np.roll(unit.hull.corners, 1, axis=1).reshape(-1, 3)
    rising = (starts[:, 2] <= draught) & (ends[:, 2] > draught)
    starts, ends = starts[rising], ends[rising]
    points = starts + (ends - starts) * ((draught - starts[:, 2]) / (ends[:, 2] - starts[:, 2]))[:, None]
    length, breadth, _ = np.ptp(points, axis=0).tolist() if len(points) else (0.0, 0.0, 0.0)
    return WaterlineSize(length, breadth)
