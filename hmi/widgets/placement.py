"""Gives each tank a place of its own on the plan, although tanks lie above each other in the unit."""

from collections.abc import Sequence

import numpy as np
from scipy.optimize import linear_sum_assignment

from hmi.widgets.canvas import Place


def nearest_slots(wanted: Sequence[Place], slots: Sequence[Place], weights: Sequence[float]) -> list[int]:
    """A slot for each wanted place, moving them least in all. The heavier keep their places better."""
    if not wanted:
        return []
    offsets = (np.array(wanted)[:, None] - np.array(slots)[None]) * (1, 2)  # a row is two columns high
    _, chosen = linear_sum_assignment((offsets**2).sum(axis=2) * np.array(weights)[:, None])
    return [int(index) for index in chosen]
