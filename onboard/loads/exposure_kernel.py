"""The areas that an inclined unit shows to wind and water: the projections of its windward faces.

As in the cut, faces are kept in a tree, here of boxes around both their places and their normals. A node
that wholly faces the wind within one band of height adds its sums, and one that faces away adds nothing.
"""

import numpy as np

from onboard.geometry.compiled import entry, inner
from onboard.geometry.cut_kernel import FIRST, LAST, SKIP, SOME_BODIES, Bodies
from onboard.geometry.vector_kernel import Floats, Vector, dot, read, unsigned

# Columns of the result. Moments are about the waterline; a wet one is positive downward.
DRY_AREA, DRY_MOMENT, BANDED_AREA, BANDED_MOMENT, WET_AREA, WET_MOMENT, COLUMNS = 0, 1, 2, 3, 4, 5, 6
# Columns of a node: with A a face's area vector and c its centroid, the sums are ΣA and ΣA·cᵀ.
CENTRE, NORMAL, HALF_SIZE, NORMAL_SPREAD, SUM_A, SUM_AC = 0, 3, 6, 9, 12, 15
AREA_VECTOR = 9  # in a row of triangles, after its three corners

_EDGE_ON = 1e-6  # a face this nearly along the wind shows no area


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


@inner
def _weighting(bands: Floats, low: float, high: float) -> float:
    """Its value between two heights; −1 if the waterline or a step lies between them."""
    if low < 0 < high:
        return -1.0
    weight = 0.0
    for band in range(len(bands)):
        if bands[band, 0] >= high:
            break
        if bands[band, 0] > low:
            return -1.0
        weight += bands[band, 1]
    return weight


@inner
def _spread(nodes: Floats, node: int, column: int, along: Vector) -> float:
    return dot((abs(along[0]), abs(along[1]), abs(along[2])), read(nodes, node, column))


_TABLE = np.zeros((1, 1))


@entry(SOME_BODIES, _TABLE, _TABLE, np.zeros((1, 1, 1)))
def project(elements: Bodies, attitudes: Floats, bands: Floats, sums: Floats) -> None:
    """Fill sums[column, attitude, element]. An attitude is the wind's direction, the vertical and the level.

    Each row of `bands` is a height, in rising order, and the step that a weighting takes there.
    """
    nodes, links, faces = elements.nodes, elements.links, elements.triangles
    for row in range(len(attitudes)):
        wind, up, level = read(attitudes, row, 0), read(attitudes, row, 3), attitudes[row, 6]
        for element in range(len(elements.roots)):
            dry = dry_moment = banded = banded_moment = shown = shown_moment = 0.0
            node = unsigned(elements.roots[element])
            end = unsigned(links[node, SKIP])
            while node < end:
                facing, turn = (
                    -dot(wind, read(nodes, node, NORMAL)),
                    _spread(nodes, node, NORMAL_SPREAD, wind),
                )
                if not facing + turn > _EDGE_ON:
                    node = unsigned(links[node, SKIP])
                    continue
                height, reach = (
                    dot(up, read(nodes, node, CENTRE)) - level,
                    _spread(nodes, node, HALF_SIZE, up),
                )
                weight = (
                    _weighting(bands, height - reach, height + reach) if facing - turn > -_EDGE_ON else -1.0
                )
                if weight > -0.5:
                    area = -dot(wind, read(nodes, node, SUM_A))
                    first_moments = (
                        dot(up, read(nodes, node, SUM_AC)),
                        dot(up, read(nodes, node, SUM_AC + 3)),
                        dot(up, read(nodes, node, SUM_AC + 6)),
                    )
                    moment = -dot(wind, first_moments) - area * level
                    shown, shown_moment = shown + area, shown_moment + moment
                    if height > 0:
                        dry, dry_moment = dry + area, dry_moment + moment
                        banded, banded_moment = banded + weight * area, banded_moment + weight * moment
                    node = unsigned(links[node, SKIP])
                    continue
                for face in range(unsigned(links[node, FIRST]), unsigned(links[node, LAST])):
                    area = -dot(wind, read(faces, face, AREA_VECTOR))
                    if not area > 0:
                        continue
                    a, b = dot(up, read(faces, face, 0)) - level, dot(up, read(faces, face, 3)) - level
                    c = dot(up, read(faces, face, 6)) - level
                    low, high = min(a, min(b, c)), max(a, max(b, c))
                    middle = a + b + c - low - high
                    shown, shown_moment = shown + area, shown_moment + area * (a + b + c) / 3
                    share, moment = _above(low, middle, high, 0.0)
                    dry, dry_moment = dry + area * share, dry_moment + area * moment
                    for band in range(len(bands)):
                        if bands[band, 0] >= high:
                            break
                        share, moment = _above(low, middle, high, bands[band, 0])
                        banded += area * share * bands[band, 1]
                        banded_moment += area * moment * bands[band, 1]
                node += unsigned(1)
            sums[DRY_AREA, row, element], sums[DRY_MOMENT, row, element] = dry, dry_moment
            sums[BANDED_AREA, row, element], sums[BANDED_MOMENT, row, element] = banded, banded_moment
            sums[WET_AREA, row, element], sums[WET_MOMENT, row, element] = (
                shown - dry,
                dry_moment - shown_moment,
            )
