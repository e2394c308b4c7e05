"""Slow, plain calculations that share no code with the compiled ones."""

import numpy as np
from scipy.optimize import brentq


def clipped(corners, up, level):
    """The triangles below a plane, each clipped as a polygon and fanned out again."""
    heights = corners @ up - level
    kept = [corners[(heights <= 0).all(axis=1)]]
    crossing = (heights <= 0).any(axis=1) & (heights > 0).any(axis=1)
    for triangle, over in zip(corners[crossing], heights[crossing], strict=True):
        polygon = []
        for here, ahead in ((0, 1), (1, 2), (2, 0)):
            if over[here] <= 0:
                polygon.append(triangle[here])
            if (over[here] <= 0) != (over[ahead] <= 0):
                share = over[here] / (over[here] - over[ahead])
                polygon.append(triangle[here] + share * (triangle[ahead] - triangle[here]))
        kept.append(np.array([[polygon[0], polygon[k], polygon[k + 1]] for k in range(1, len(polygon) - 1)]))
    return np.vstack(kept)


def area_vectors(corners):
    return np.cross(corners[:, 1] - corners[:, 0], corners[:, 2] - corners[:, 0]) / 2


def cut(corners, up, level):
    """By the divergence theorem on the wet surface: volume and its first moment, then the waterplane's area,
    first moment and second moment. The mid-edge rule is exact for these quadratics."""
    up = np.asarray(up)
    wet = clipped(corners, up, level)
    weights = np.repeat(area_vectors(wet) @ up / 3, 3)
    points = ((wet + np.roll(wet, 1, axis=1)) / 2).reshape(-1, 3)
    heights = points @ up - level
    on_plane = points - np.outer(heights, up)
    volume, moment = weights @ heights, (weights * heights) @ (on_plane + np.outer(heights / 2, up))
    return volume, moment, -weights.sum(), -weights @ on_plane, -(on_plane.T * weights) @ on_plane


def centre_holding(corners, up, volume):
    heights = corners @ up
    level = brentq(
        lambda level: cut(corners, up, level)[0] - volume, heights.min(), heights.max(), xtol=1e-10
    )
    return cut(corners, up, level)[1] / volume


def free_trim_gz(corners, volume, cog, toward, angle, trims=(-0.2, 0.2)):
    """The lever as interface conventions define it, with the trim found by bracketing."""
    psi, phi = np.radians([toward, angle])
    e, z = np.array([np.cos(psi), -np.sin(psi), 0]), np.array([0, 0, 1.0])
    t, n = np.cos(phi) * e + np.sin(phi) * z, np.cos(phi) * z - np.sin(phi) * e
    a = np.cross(n, t)

    def separation(trim):
        return centre_holding(corners, n * np.cos(trim) + a * np.sin(trim), volume) - cog

    trim = brentq(lambda trim: separation(trim) @ (a * np.cos(trim) - n * np.sin(trim)), *trims, xtol=1e-9)
    return separation(trim) @ t
