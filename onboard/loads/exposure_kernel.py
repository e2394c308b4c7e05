"""The areas that an inclined unit shows to wind and water: the projections of its windward faces."""

import numpy as np

from onboard.geometry.compiled import entry, inner
from onboard.geometry.vector_kernel import Floats, Integers, dot, read, unsigned

# Columns of the result. Moments are about the waterline; a wet one is positive downward.
DRY_AREA, DRY_MOMENT, BANDED_AREA, BANDED_MOMENT, WET_AREA, WET_MOMENT, COLUMNS = 0, 1, 2, 3, 4, 5, 6
AREA_VECTOR = 9  # in a row of faces, after its three corners


@inner
def _above(low: float, middle: float, high: float, height: float) -> tuple[float, float]:
    """The share of a triangle that lies above `height`, and that share times its mean height."""
    if height <= low:
        return 1.0, (low + middle + high) / 3
    if height >= high:
        return 0.0, 0.0
    if height >= middle:
        share = (high - height) ** 2 / ((high - middle) * (high - low))
        return share, share * (high + 2 * height) / 3
    below = (height - low) ** 2 / ((middle - low) * (high - low))
    return 1 - below, (low + middle + high - below * (low + 2 * height)) / 3


_TABLE = np.zeros((1, 1))


@entry(_TABLE, np.zeros(1, np.int64), _TABLE, _TABLE, np.zeros((1, 1, 1)))
def project(faces: Floats, starts: Integers, attitudes: Floats, bands: Floats, sums: Floats) -> None:
    """Fill sums[column, attitude, element]. An attitude is the wind's direction, the vertical and the level.

    Each row of `bands` is a height, in rising order, and the step that a weighting takes there.
    """
    for row in range(len(attitudes)):
        wind, up, level = read(attitudes, row, 0), read(attitudes, row, 3), attitudes[row, 6]
        for element in range(len(starts) - 1):
            dry = dry_moment = banded = banded_moment = wet = wet_moment = 0.0
            for face in range(unsigned(starts[element]), unsigned(starts[element + 1])):
                area = -dot(wind, read(faces, face, AREA_VECTOR))
                if not area > 0:
                    continue
                a, b = dot(up, read(faces, face, 0)) - level, dot(up, read(faces, face, 3)) - level
                c = dot(up, read(faces, face, 6)) - level
                low, high = min(a, min(b, c)), max(a, max(b, c))
                middle = a + b + c - low - high
                share, moment = _above(low, middle, high, 0.0)
                dry += area * share
                dry_moment += area * moment
                wet += area * (1 - share)
                wet_moment += area * (moment - (a + b + c) / 3)
                for band in range(len(bands)):
                    if bands[band, 0] >= high:
                        break
                    share, moment = _above(low, middle, high, bands[band, 0])
                    banded += area * share * bands[band, 1]
                    banded_moment += area * moment * bands[band, 1]
            sums[DRY_AREA, row, element], sums[DRY_MOMENT, row, element] = dry, dry_moment
            sums[BANDED_AREA, row, element], sums[BANDED_MOMENT, row, element] = banded, banded_moment
            sums[WET_AREA, row, element], sums[WET_MOMENT, row, element] = wet, wet_moment
