"""The flat bounding-box tree that the cut walks."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from onboard.geometry.cut_kernel import FIRST, LAST, SKIP, Bodies
from onboard.geometry.vector_kernel import Floats, Integers

LEAF_TRIANGLES = 8
_SMALL_BODY = 16  # so few triangles are quicker to test than to search
# Waterplanes are mostly near level, so a box is cut in proportion to its height more than to its width.
_CHANCE_OF_A_CUT = np.array([0.4, 0.4, 1.0])
_PADDING = 1e-9  # m; a face that lies on the plane must reach a leaf, whatever the rounding


def _best_split(lows: Floats, highs: Floats, chances: Floats) -> tuple[Integers, int]:
    """The order, and the place in it, that leave the fewest triangles to visit."""
    orders = np.argsort(lows + highs, axis=0, kind="stable").T
    lows, highs = lows[orders], highs[orders]
    counts = np.arange(1, orders.shape[1] + 1)

    def costs(step: int) -> Floats:
        sizes = np.maximum.accumulate(highs[:, ::step], axis=1) - np.minimum.accumulate(
            lows[:, ::step], axis=1
        )
        return np.asarray((sizes @ chances * counts)[:, ::step])

    total = costs(1)[:, :-1] + costs(-1)[:, 1:]
    edge = len(counts) // 8  # never so lopsided that the tree grows deep
    axis, place = divmod(int(total[:, edge : len(counts) - 1 - edge].argmin()), len(counts) - 1 - 2 * edge)
    return orders[axis], place + edge + 1


class Hierarchy(NamedTuple):
    """Nested boxes around some items, in depth-first order."""

    order: Integers  # of the items
    spans: Integers  # each node's first item in that order, and the one after its last
    links: Integers  # see Bodies
    boxes: Floats  # each node's centre, then its half size

    def sums(self, terms: Floats) -> Floats:
        return _over_nodes(np.add, terms[self.order], self.spans)


def _over_nodes(combine: np.ufunc, values: Floats, spans: Integers) -> Floats:
    return np.asarray(combine.reduceat(np.vstack([values, values[:1]]), spans.ravel())[::2])


def hierarchy(lows: Floats, highs: Floats, chances: Floats, leaf_size: int) -> Hierarchy:
    """`chances` says how much a box's size along each axis adds to the chance that it must be opened."""
    order = np.arange(len(lows))
    nodes, pending = [], [(0, len(lows))]
    while pending:
        start, stop = pending.pop()
        nodes.append((start, stop))
        if stop - start > leaf_size:
            own = order[start:stop]
            rearranged, place = _best_split(lows[own], highs[own], chances)
            order[start:stop] = own[rearranged]
            pending += [(start + place, stop), (start, start + place)]
    spans = np.array(nodes)
    starts, stops = spans.T
    own_stops = np.where(stops - starts > leaf_size, starts, stops)  # only leaves list items
    links = np.column_stack([np.searchsorted(starts, stops), starts, own_stops]).astype(np.int64)
    low, high = _over_nodes(np.minimum, lows[order], spans), _over_nodes(np.maximum, highs[order], spans)
    return Hierarchy(order, spans, links, np.hstack([(low + high) / 2, (high - low) / 2 + _PADDING]))


def build(corners: Floats) -> Bodies:
    """The tree of one closed mesh, from its triangles' corners (n × 3 × 3)."""
    leaf_size = _SMALL_BODY if len(corners) <= _SMALL_BODY else LEAF_TRIANGLES
    tree = hierarchy(corners.min(axis=1), corners.max(axis=1), _CHANCE_OF_A_CUT, leaf_size)
    normals = np.cross(corners[:, 1] - corners[:, 0], corners[:, 2] - corners[:, 0])
    d, s = (corners[:, 0] * normals).sum(axis=1, keepdims=True), corners.sum(axis=1)
    terms = np.hstack([d, normals, d * s, (s[:, :, None] * normals[:, None, :]).reshape(-1, 9)])
    triangles = np.hstack([corners.reshape(-1, 9), d, normals])[tree.order]
    nodes = np.hstack([tree.boxes, tree.sums(terms)])
    return Bodies(nodes, tree.links, triangles, np.zeros(1, np.int64), np.ones(1))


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
