"""The cut: volume, centroid and waterplane of closed meshes below the plane up·p = level.

Signed tetrahedra are summed from an apex p in the plane, so the cap adds nothing. A wet triangle a, b, c
with N = (b−a)×(c−a), D = a·N and S = a+b+c adds the volume (D − p·N)/6, centred at (S + p)/4. Any group
of wet triangles therefore needs only ΣD, ΣN, ΣD·S and ΣS·Nᵀ, which each node of a bounding-box tree keeps.
Only triangles on the plane are clipped, and their cut edges give the waterplane.
"""

import math
from typing import NamedTuple

import numpy as np

from onboard.geometry.compiled import entry, inner
from onboard.geometry.vector_kernel import (
    UPRIGHT,
    Floats,
    Frame,
    Integers,
    Vector,
    between,
    dot,
    frame_of,
    moved,
    read,
    scaled,
    signed,
    unsigned,
)

# Columns of Bodies.nodes, Bodies.links and Bodies.triangles (whose first nine are a, b, c).
CENTRE, HALF_SIZE, SUM_D, SUM_N, SUM_DS, SUM_SN = 0, 3, 6, 7, 10, 13
SKIP, FIRST, LAST = 0, 1, 2
D, N = 9, 10

EXACT = 1e-10  # m, on a level


class Bodies(NamedTuple):
    """Trees in depth-first order. A node's SKIP is the first node after its subtree."""

    nodes: Floats
    links: Integers
    triangles: Floats
    roots: Integers  # the bodies in use
    factors: Floats  # what each counts for: a permeability, or a negative one for lost buoyancy


class Cut(NamedTuple):
    """The inertias are about the waterplane's centroid: ∫t², ∫t·a and ∫a², along `lever` and `axis`."""

    level: float
    volume: float
    moment: Vector
    area: float
    centre: Vector
    inertia_tt: float
    inertia_ta: float
    inertia_aa: float


SOME_BODIES = Bodies(
    np.zeros((1, 22)), np.zeros((1, 3), np.int64), np.zeros((1, 13)), np.zeros(1, np.int64), np.ones(1)
)


@inner
def reach(nodes: Floats, node: int, up: Vector) -> float:
    """How far a node's box extends along `up` from its centre."""
    return dot((abs(up[0]), abs(up[1]), abs(up[2])), read(nodes, node, HALF_SIZE))


@inner
def cut(bodies: Bodies, first: int, last: int, frame: Frame, level: float) -> Cut:
    """Cut bodies first..last−1 as one. A point on the plane is wet."""
    nodes, links, triangles = bodies.nodes, bodies.links, bodies.triangles
    up = frame.up
    apex = scaled(up, level)
    six_volume, moment = 0.0, (0.0, 0.0, 0.0)
    area = sum_t = sum_a = sum_tt = sum_ta = sum_aa = 0.0
    for body in range(first, last):
        factor = bodies.factors[body]
        node = unsigned(bodies.roots[body])
        end = unsigned(links[node, SKIP])
        while node < end:
            height = dot(up, read(nodes, node, CENTRE)) - level
            extent = reach(nodes, node, up)
            if height < -extent:
                six_volume += factor * (nodes[node, SUM_D] - dot(apex, read(nodes, node, SUM_N)))
                lost = (
                    dot(apex, read(nodes, node, SUM_SN)),
                    dot(apex, read(nodes, node, SUM_SN + 3)),
                    dot(apex, read(nodes, node, SUM_SN + 6)),
                )
                moment = moved(moment, moved(read(nodes, node, SUM_DS), lost, -1.0), factor)
            if abs(height) > extent:
                node = unsigned(links[node, SKIP])
                continue
            for row in range(unsigned(links[node, FIRST]), unsigned(links[node, LAST])):
                a, b, c = read(triangles, row, 0), read(triangles, row, 3), read(triangles, row, 6)
                ha, hb, hc = dot(up, a) - level, dot(up, b) - level, dot(up, c) - level
                wet = (ha <= 0) + (hb <= 0) + (hc <= 0)
                if wet == 0:
                    continue
                whole = factor * (triangles[row, D] - dot(apex, read(triangles, row, N)))
                if wet > 1:
                    six_volume += whole
                    moment = moved(moment, moved(moved(a, b, 1.0), c, 1.0), whole)
                    if wet == 3:
                        continue
                # Bring the vertex that is alone on its side to a. Its corner is added if wet, else taken off.
                if (ha <= 0) == (hc <= 0):
                    a, b, c, ha, hb, hc = b, c, a, hb, hc, ha
                elif (ha <= 0) == (hb <= 0):
                    a, b, c, ha, hb, hc = c, a, b, hc, ha, hb
                sign = 1.0 if wet == 1 else -1.0
                along_b, along_c = ha / (ha - hb), ha / (ha - hc)
                p, q = between(a, b, along_b), between(a, c, along_c)
                corner = sign * whole * along_b * along_c
                six_volume += corner
                moment = moved(moment, moved(moved(a, p, 1.0), q, 1.0), corner)
                # Green's theorem along the cut edge.
                pt, pa = dot(frame.lever, p), dot(frame.axis, p)
                qt, qa = dot(frame.lever, q), dot(frame.axis, q)
                swept = sign * factor * (qt * pa - pt * qa)
                t, s = pt + qt, pa + qa
                area += swept
                sum_t += swept * t
                sum_a += swept * s
                sum_tt += swept * (t * t - pt * qt)
                sum_ta += swept * (t * s + pt * pa + qt * qa)
                sum_aa += swept * (s * s - pa * qa)
            node += unsigned(1)
    volume, moment = six_volume / 6, scaled(moved(moment, apex, six_volume), 1 / 24)
    area /= 2
    if area < 1e-9:
        return Cut(level, volume, moment, 0.0, apex, 0.0, 0.0, 0.0)
    t, s = sum_t / (6 * area), sum_a / (6 * area)
    centre = moved(moved(apex, frame.lever, t), frame.axis, s)
    tt, ta, aa = sum_tt / 12 - area * t * t, sum_ta / 24 - area * t * s, sum_aa / 12 - area * s * s
    return Cut(level, volume, moment, area, centre, tt, ta, aa)


@inner
def fill(
    bodies: Bodies, first: int, last: int, frame: Frame, volume: float, level: float, tolerance: float
) -> Cut:
    """The cut that holds `volume`, by Newton's method from `level`. Its level is NaN if there is none.

    A last slice no thicker than `tolerance` is added from the waterplane alone, so the error is of the
    second order in it. The bracket is for where the waterplane vanishes or jumps.
    """
    low, high = math.inf, -math.inf
    for body in range(first, last):
        root = bodies.roots[body]
        middle, extent = dot(frame.up, read(bodies.nodes, root, CENTRE)), reach(bodies.nodes, root, frame.up)
        low, high = min(low, middle - extent), max(high, middle + extent)
    for attempt in range(120):
        if not low < level < high or (attempt > 8 and attempt % 2 == 1):
            level = (low + high) / 2
        found = cut(bodies, first, last, frame, level)
        lacking = volume - found.volume
        if abs(lacking) <= tolerance * found.area + 1e-11 * volume + 1e-9:
            rise = lacking / found.area if abs(lacking) < tolerance * found.area else 0.0
            return Cut(
                level + rise,
                volume,
                moved(found.moment, moved(found.centre, frame.up, rise / 2), lacking),
                found.area,
                moved(found.centre, frame.up, rise),
                found.inertia_tt,
                found.inertia_ta,
                found.inertia_aa,
            )
        if lacking > 0:
            low = level
        else:
            high = level
        level += lacking / found.area
    nowhere = (math.nan, math.nan, math.nan)
    return Cut(math.nan, volume, nowhere, math.nan, nowhere, math.nan, math.nan, math.nan)


@entry(SOME_BODIES, UPRIGHT.up, 0.0)
def cut_at(bodies: Bodies, up: Vector, level: float) -> Cut:
    return cut(bodies, signed(0), len(bodies.roots), frame_of(up), level)


@entry(SOME_BODIES, UPRIGHT.up, 0.0)
def cut_holding(bodies: Bodies, up: Vector, volume: float) -> Cut:
    return fill(bodies, signed(0), len(bodies.roots), frame_of(up), volume, math.nan, EXACT)
