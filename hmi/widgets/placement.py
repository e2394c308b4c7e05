"""Where things go on the plan so that none hides another, although tanks lie above each other in the unit."""

from collections.abc import Sequence
from itertools import product

import numpy as np
from scipy.optimize import linear_sum_assignment

from hmi.widgets.canvas import Place

_MANY = 100  # places; with more, trying four grids is slow and gains nothing


def nearest_slots(
    wanted: Sequence[Place], weights: Sequence[float], pitch: tuple[int, int], most: tuple[int, int]
) -> list[Place]:
    """For each place a slot of a grid about (0, 0), moving them least in all, and the heavy ones least.

    The grid has `most` columns and rows, or one fewer of either if its slots then lie better.
    """
    if not wanted:
        return []
    options = []
    for counts in product(*((count, count - 1) if len(wanted) < _MANY else (count,) for count in most)):
        if counts[0] * counts[1] >= len(wanted):
            axes = (
                (np.arange(count) - (count - 1) / 2) * step for count, step in zip(counts, pitch, strict=True)
            )
            slots = np.array(list(product(*axes)))
            offsets = (np.array(wanted)[:, None] - slots[None]) * (1, 2)  # a row is two columns high
            costs = (offsets**2).sum(axis=2) * np.array(weights)[:, None]
            places, chosen = linear_sum_assignment(costs)
            options.append((costs[places, chosen].sum(), [(float(x), float(y)) for x, y in slots[chosen]]))
    return min(options)[1]


def in_a_row(middles: Sequence[float], widths: Sequence[int], room: int) -> list[int]:
    """Where labels start, in their order and a cell apart, each as near its middle as the others allow."""
    starts, free = [], 0
    for middle, width in zip(middles, widths, strict=True):
        starts.append(max(round(middle - width / 2), free))
        free = starts[-1] + width + 1
    for index in reversed(range(len(starts))):
        starts[index] = min(starts[index], room - widths[index])
        room = starts[index] - 1
    return starts
