"""The unit held at one attitude: its levers, stiffness and energy, with every liquid where it lies.

With n the upward vertical, the potential energy per unit weight is e(n) = (G − B)·n. Its gradient on the
sphere of directions is minus the lever, and its Hessian holds the metacentric heights.
"""

from typing import NamedTuple

import numpy as np

from onboard.geometry.compiled import inner
from onboard.geometry.cut_kernel import SOME_BODIES, Bodies, fill
from onboard.geometry.vector_kernel import Floats, Frame, Integers, Vector, dot, moved, read, scaled, write


class Scene(NamedTuple):
    """What floats. Each region is some bodies under one surface: first the sea, then each shifting liquid."""

    bodies: Bodies
    starts: Integers  # region r is bodies starts[r] .. starts[r + 1] − 1
    volumes: Floats
    shares: Floats  # density ÷ displacement: positive for the sea, negative for a liquid
    pivots: Floats  # a point in each surface; kernels start from these and leave the newest here
    fixed: Vector  # the first moment of all that does not shift, ÷ displacement
    rise: tuple[float, float]  # the virtual rise of G for other free surfaces, along x and y


class Pose(NamedTuple):
    """Levers and stiffness along the frame's lever direction (t) and axis (a), in metres."""

    lever_t: float
    lever_a: float
    stiffness_tt: float
    stiffness_ta: float
    stiffness_aa: float
    energy: float


SOME_SCENE = Scene(
    SOME_BODIES, np.zeros(2, np.int64), np.ones(1), np.ones(1), np.zeros((1, 3)), (0.0, 0.0, 0.0), (0.0, 0.0)
)


@inner
def _rise_product(rise: tuple[float, float], u: Vector, v: Vector) -> float:
    return rise[0] * u[0] * v[0] + rise[1] * u[1] * v[1]


@inner
def _virtual_rise(rise: tuple[float, float], frame: Frame) -> Pose:
    """The booklet's loss of lever, rise·sin φ, as the energy −(rise_x·nx² + rise_y·ny²)/(1 + nz)."""
    t, a, n = frame
    s = 1 / max(1 + n[2], 1e-6)
    nn, nt, na = _rise_product(rise, n, n), _rise_product(rise, n, t), _rise_product(rise, n, a)
    tz, az = s * t[2], s * a[2]
    outward = nn * s * (n[2] * s - 2)
    return Pose(
        s * (2 * nt - nn * tz),
        s * (2 * na - nn * az),
        2 * s * (2 * nt * tz - nn * tz * tz - _rise_product(rise, t, t)) - outward,
        2 * s * (nt * az + na * tz - nn * tz * az - _rise_product(rise, t, a)),
        2 * s * (2 * na * az - nn * az * az - _rise_product(rise, a, a)) - outward,
        -nn * s,
    )


@inner
def weigh(scene: Scene, frame: Frame, tolerance: float) -> Pose:
    """Find every surface's level within `tolerance` (m), and sum the result."""
    separation = scaled(scene.fixed, -1.0)  # B − G
    tt = ta = aa = 0.0
    for region in range(len(scene.volumes)):
        guess = dot(frame.up, read(scene.pivots, region, 0))
        first, last = scene.starts[region], scene.starts[region + 1]
        found = fill(scene.bodies, first, last, frame, scene.volumes[region], guess, tolerance)
        write(scene.pivots, region, 0, found.centre)
        share = scene.shares[region]
        separation = moved(separation, found.moment, share)
        tt += share * found.inertia_tt
        ta += share * found.inertia_ta
        aa += share * found.inertia_aa
    height = -dot(separation, frame.up)
    virtual = _virtual_rise(scene.rise, frame)
    return Pose(
        dot(separation, frame.lever) + virtual.lever_t,
        dot(separation, frame.axis) + virtual.lever_a,
        tt - height + virtual.stiffness_tt,
        ta + virtual.stiffness_ta,
        aa - height + virtual.stiffness_aa,
        height + virtual.energy,
    )
