"""Vectors as tuples, which compiled code keeps in registers."""

import math
from collections.abc import Callable
from typing import NamedTuple, cast

import numpy as np
from numpy.typing import NDArray

from onboard.geometry.compiled import inner

Floats = NDArray[np.float64]
Integers = NDArray[np.int64]
Vector = tuple[float, float, float]

# An unsigned index is not tested for wrapping around. A bare constant would compile its callee once more.
unsigned = cast(Callable[[int], int], np.uint64)
signed = cast(Callable[[int], int], np.int64)


class Frame(NamedTuple):
    """Right-handed unit vectors in the unit's axes: two in the waterplane, and the upward vertical."""

    lever: Vector
    axis: Vector
    up: Vector


UPRIGHT = Frame((1.0, 0.0, 0.0), (0.0, 1.0, 0.0), (0.0, 0.0, 1.0))


@inner
def dot(a: Vector, b: Vector) -> float:
    return a[0] * b[0] + a[1] * b[1] + a[2] * b[2]


@inner
def scaled(a: Vector, factor: float) -> Vector:
    return a[0] * factor, a[1] * factor, a[2] * factor


@inner
def moved(a: Vector, b: Vector, factor: float) -> Vector:
    """a + factor·b"""
    return a[0] + b[0] * factor, a[1] + b[1] * factor, a[2] + b[2] * factor


@inner
def between(a: Vector, b: Vector, share: float) -> Vector:
    return moved(a, moved(b, a, -1.0), share)


@inner
def normalized(a: Vector) -> Vector:
    return scaled(a, 1.0 / math.sqrt(dot(a, a)))


@inner
def read(rows: Floats, row: int, column: int) -> Vector:
    return rows[row, column], rows[row, column + 1], rows[row, column + 2]


@inner
def write(rows: Floats, row: int, column: int, a: Vector) -> None:
    rows[row, column] = a[0]
    rows[row, column + 1] = a[1]
    rows[row, column + 2] = a[2]


@inner
def frame_of(up: Vector) -> Frame:
    """The frame whose lever direction is the x axis projected on the waterplane."""
    t = normalized(moved((1.0, 0.0, 0.0), up, -up[0]))
    axis = (up[1] * t[2] - up[2] * t[1], up[2] * t[0] - up[0] * t[2], up[0] * t[1] - up[1] * t[0])
    return Frame(t, axis, up)
