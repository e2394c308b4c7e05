"""Where things go on the plan so that none hides another, although tanks lie above each other in the unit."""

from collections.abc import Sequence
from importlib import import_module
from itertools import product
from threading import Event, Lock

from hmi.collector import importing
from hmi.widgets.canvas import Place

_MANY = 100  # places; with more, trying several grids is slow and gains nothing

solver_loaded = Event()
_loading = Lock()


def load_solver() -> None:
    """It takes a third of the station's start, so the first figures do not wait for it."""
    with _loading:
        if not solver_loaded.is_set():
            with importing():
                import_module("scipy.optimize")
            solver_loaded.set()


def nearest_slots(
    wanted: Sequence[Place], weights: Sequence[float], size: tuple[int, int], extent: Place
) -> list[Place]:
    """For each place a slot of a grid about (0, 0), moving them least in all, and the heavy ones least.

    The grid's slots are at least of that size, and it must have enough of them within its extent.
    """
    import numpy as np
    from scipy.optimize import linear_sum_assignment

    if not wanted:
        return []
    places = np.array(wanted)
    # Ties are broken along the unit, so that port and starboard come out alike. Of two equal tanks, the one
    # nearer the end gives way, as it does where a wider plan has room for it there.
    heaviness = np.array(weights) * (1 - 1e-4 * np.abs(places[:, 0]) + 1e-6 * places[:, 0])
    options = []
    for columns, rows in product(_axes(size[0], extent[0]), _axes(size[1], extent[1])):
        if len(columns) * len(rows) >= len(wanted):
            slots = np.array(list(product(columns, rows)))
            offsets = (places[:, None] - slots[None]) * (1, 2)  # a row is two columns high
            costs = (offsets**2).sum(axis=2) * heaviness[:, None]
            each, chosen = linear_sum_assignment(costs)
            options.append((costs[each, chosen].sum(), [(float(x), float(y)) for x, y in slots[chosen]]))
            if len(wanted) > _MANY:
                break
    return min(options)[1]


def _axes(size: int, extent: float) -> list[list[float]]:
    """Ways to space slots along one side, the closest first."""
    return [
        [(index - (count - 1) / 2) * step for index in range(count)]
        for step in (size, size + 1)[: 1 + (size > 3)]
        for count in (max(int(extent // step), 1), int(extent // step) - 1)
    ]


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
