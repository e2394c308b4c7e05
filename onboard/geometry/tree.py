"""The flat bounding-box tree that the cut walks."""

from collections.abc import Sequence

import numpy as np

from onboard.geometry.cut_kernel import FIRST, LAST, SKIP, Bodies
from onboard.geometry.vector_kernel import Floats, Integers

LEAF_TRIANGLES = 8
_SMALL_BODY = 16  # so few triangles are quicker to test than to search
# Waterplanes are mostly near level, so a box is cut in proportion to its height more than to its width.
_CHANCE_OF_A_CUT = np.array([0.4, 0.4, 1.0])
_PADDING = 1e-9  # m; a face that lies on the plane must reach a leaf, whatever the rounding


def _best_split(lows: Floats, highs: Floats) -> tuple[Integers, int]:
    """The order, and the place in it, that leave the fewest triangles to visit."""
    orders = np.argsort(lows + highs, axis=0, kind="stable").T
    lows, highs = lows[orders], highs[orders]
    counts = np.arange(1, orders.shape[1] + 1)

    def costs(step: int) -> Floats:
        sizes = np.maximum.accumulate(highs[:, ::step], axis=1) - np.minimum.accumulate(
            lows[:, ::step], axis=1
        )
        return np.asarray((sizes @ _CHANCE_OF_A_CUT * counts)[:, ::step])

    total = costs(1)[:, :-1] + costs(-1)[:, 1:]
    edge = len(counts) // 8  # never so lopsided that the tree grows deep
    axis, place = divmod(int(total[:, edge : len(counts) - 1 - edge].argmin()), len(counts) - 1 - 2 * edge)
    return orders[axis], place + edge + 1


def build(corners: Floats) -> Bodies:
    """The tree of one closed mesh, from its triangles' corners (n × 3 × 3)."""
    lows, highs = corners.min(axis=1), corners.max(axis=1)
    order = np.arange(len(corners))
    leaf_size = _SMALL_BODY if len(corners) <= _SMALL_BODY else LEAF_TRIANGLES
    spans, pending = [], [(0, len(corners))]
    while pending:
        start, stop = pending.pop()
        spans.append((start, stop))
        if stop - start > leaf_size:
            own = order[start:stop]
            rearranged, place = _best_split(lows[own], highs[own])
            order[start:stop] = own[rearranged]
            pending += [(start + place, stop), (start, start + place)]
    starts, stops = np.array(spans).T

    corners = corners[order]
    normals = np.cross(corners[:, 1] - corners[:, 0], corners[:, 2] - corners[:, 0])
    d, s = (corners[:, 0] * normals).sum(axis=1, keepdims=True), corners.sum(axis=1)
    terms = np.hstack([d, normals, d * s, (s[:, :, None] * normals[:, None, :]).reshape(-1, 9)])

    def over_nodes(combine: np.ufunc, values: Floats) -> Floats:
        return np.asarray(combine.reduceat(np.vstack([values, values[:1]]), np.ravel(spans))[::2])

    low, high = over_nodes(np.minimum, lows[order]), over_nodes(np.maximum, highs[order])
    nodes = np.hstack([(low + high) / 2, (high - low) / 2 + _PADDING, over_nodes(np.add, terms)])
    own_stops = np.where(stops - starts > leaf_size, starts, stops)  # only leaves list triangles
    links = np.column_stack([np.searchsorted(starts, stops), starts, own_stops]).astype(np.int64)
    triangles = np.hstack([corners.reshape(-1, 9), d, normals])
    return Bodies(nodes, links, triangles, np.zeros(1, np.int64), np.ones(1))


def join(trees: Sequence[Bodies]) -> Bodies:
    """Several trees in one set of arrays, their roots in the same order."""
    links, roots = [], []
    nodes_before = triangles_before = 0
    for tree in trees:
        shift = np.zeros(3, np.int64)
        shift[[SKIP, FIRST, LAST]] = nodes_before, triangles_before, triangles_before
        links.append(tree.links + shift)
        roots.append(tree.roots + nodes_before)
        nodes_before += len(tree.nodes)
        triangles_before += len(tree.triangles)
    return Bodies(
        np.vstack([tree.nodes for tree in trees]),
        np.vstack(links),
        np.vstack([tree.triangles for tree in trees]),
        np.concatenate(roots),
        np.concatenate([tree.factors for tree in trees]),
    )
