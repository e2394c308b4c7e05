"""Boxes and cylinders as solids."""

import math

import numpy as np

from onboard.geometry.solid import Solid
from onboard.geometry.vector_kernel import Vector

Span = tuple[float, float]

# Vertex 4·i + 2·j + k is at x[i], y[j], z[k].
_BOX_SIDES = np.array([[0, 1, 3, 2], [4, 6, 7, 5], [0, 4, 5, 1], [2, 3, 7, 6], [0, 2, 6, 4], [1, 5, 7, 3]])


def box(x: Span, y: Span, z: Span) -> Solid:
    vertices = np.array([(i, j, k) for i in x for j in y for k in z], np.float64)
    return Solid(vertices, np.vstack([_BOX_SIDES[:, [0, 1, 2]], _BOX_SIDES[:, [0, 2, 3]]]))


def cylinder(start: Vector, end: Vector, diameter: float) -> Solid:
    """A prism with the circle's true area. Its second moment is then within 0.003 % of the circle's."""
    sides = 48 if diameter > 4 else 24
    turn = 2 * math.pi / sides
    radius = diameter / 2 * math.sqrt(turn / math.sin(turn))
    along = np.subtract(end, start) / math.dist(start, end)
    across = np.cross(along, (0, 0, 1) if math.hypot(along[0], along[1]) > 1e-9 else (0, 1, 0))
    across /= np.linalg.norm(across)
    angles = turn * (np.arange(sides)[:, None] + 0.5)
    ring = radius * (np.cos(angles) * across + np.sin(angles) * np.cross(along, across))
    here = np.arange(sides)
    ahead = (here + 1) % sides
    faces = np.vstack(
        [
            np.column_stack([here, ahead, ahead + sides]),
            np.column_stack([here, ahead + sides, here + sides]),
            _cap(sides)[:, ::-1],
            _cap(sides) + sides,
        ]
    )
    return Solid(np.vstack([ring + start, ring + end]), faces)


def _cap(sides: int) -> np.ndarray:
    """Ears cut off in rounds. Unlike a fan, few of these triangles meet any one waterline."""
    faces, ring = [], list(range(sides))
    while len(ring) > 2:
        faces += [(ring[k], ring[k + 1], ring[(k + 2) % len(ring)]) for k in range(0, len(ring) - 1, 2)]
        ring = ring[::2] if len(ring) > 3 else []
    return np.array(faces)
