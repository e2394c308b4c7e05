"""The unit's shape from above, fitted to a drawing: the bow to the right, port at the top."""

from collections.abc import Sequence

from hmi.look import Look
from hmi.widgets.canvas import Canvas, Place
from onboard.api import PartOutline, UnitOutline

_MOST_STRETCH = (1.3, 2.5)  # along; and across, so that a slender ship has room for its tanks


class Projection:
    def __init__(self, points: Sequence[Place], size: tuple[int, int], margins: tuple[int, int]) -> None:
        xs, ys = zip(*(points or [(0.0, 0.0)]), strict=True)
        self.x, self.y = (min(xs), max(xs)), (min(ys), max(ys))
        length, breadth = max(self.x[1] - self.x[0], 1), max(self.y[1] - self.y[0], 1)
        columns, rows = (max(whole - 2 * margin, 1) for whole, margin in zip(size, margins, strict=True))
        self._along = min(columns / length, 2 * rows / breadth * _MOST_STRETCH[0])
        self._across = min(rows / breadth, self._along / 2 * _MOST_STRETCH[1])
        self.middle = size[0] / 2, size[1] / 2
        self.extent = length * self._along, breadth * self._across

    def place(self, x: float, y: float) -> Place:
        return (
            self.middle[0] + (x - sum(self.x) / 2) * self._along,
            self.middle[1] - (y - sum(self.y) / 2) * self._across,
        )


def hull_points(unit: UnitOutline) -> list[Place]:
    return [point for part in unit.hull for point in part.plan]


def draw_hull(canvas: Canvas, unit: UnitOutline, projection: Projection, look: Look) -> None:
    """What reaches the keel is solid, and what stands above it, such as a deck box, is fainter."""
    keel = min((part.bounds.z[0] for part in unit.hull), default=0)

    def is_lower(part: PartOutline) -> bool:
        return part.bounds.z[0] < keel + 1

    for part in sorted(unit.hull, key=is_lower):
        corners = [projection.place(*point) for point in part.plan]
        canvas.fill(corners, look.on_hull if is_lower(part) else look.on_deck)
