"""Reading STL and OBJ files into solids: inward faces are turned, shells united, and holes refused."""

import io
from pathlib import Path

import numpy as np
import trimesh
from scipy.sparse import coo_array
from scipy.sparse.csgraph import connected_components

from onboard.errors import InputError
from onboard.files import decode, read_bytes
from onboard.geometry.solid import Solid, unite
from onboard.geometry.vector_kernel import Floats, Integers

MAX_BYTES = 200_000_000
MAX_TRIANGLES = 1_000_000
MAX_COORDINATE = 2000  # m
_SAME_POINT = 1e-5  # m


def read_mesh(path: Path) -> Solid:
    kind = path.suffix.lower().lstrip(".")
    if kind not in ("stl", "obj"):
        raise InputError(f"{path}: a mesh must be an STL or OBJ file")
    content = read_bytes(path, MAX_BYTES)
    try:
        return unite(_closed_shells(*_weld(_triangles(content, kind))))
    except InputError as error:
        raise InputError(f"{path}: {error}") from error


def _triangles(content: bytes, kind: str) -> Floats:
    is_binary = kind == "stl" and len(content) == 84 + 50 * int.from_bytes(content[80:84], "little")
    if not is_binary:
        content = decode(content).encode("ascii", "replace")
    try:
        mesh = trimesh.load_mesh(io.BytesIO(content), file_type=kind, process=False, skip_materials=True)
        corners = np.asarray(mesh.triangles, np.float64)
    except Exception as error:  # trimesh's readers raise whatever the damage happens to cause
        raise InputError(f"cannot be read as {kind.upper()} ({error})") from error
    if not len(corners):
        raise InputError(f"holds no triangles; is it a whole {kind.upper()} file?")
    if len(corners) > MAX_TRIANGLES:
        raise InputError(f"has {len(corners):,} triangles; the limit is {MAX_TRIANGLES:,}")
    if not np.isfinite(corners).all():
        raise InputError("has a coordinate that is not a number")
    if (farthest := np.abs(corners).max()) > MAX_COORDINATE:
        raise InputError(f"reaches {farthest:,.0f} m from the origin; a mesh must be in metres")
    return corners


def _weld(corners: Floats) -> tuple[Floats, Integers]:
    points = corners.reshape(-1, 3)
    cells = np.round(points / _SAME_POINT).astype(np.int64)
    _, chosen, numbers = np.unique(cells, axis=0, return_index=True, return_inverse=True)
    faces = numbers.reshape(-1, 3)
    return points[chosen], faces[(faces != np.roll(faces, 1, axis=1)).all(axis=1)]


def _edges(faces: Integers) -> tuple[Integers, Integers]:
    """Each side of each face, and a number that is the same whichever way it runs."""
    sides = np.stack([faces, np.roll(faces, -1, axis=1)], axis=2).reshape(-1, 2)
    return sides, sides.min(axis=1) * (int(faces.max(initial=0)) + 1) + sides.max(axis=1)


def _open_edges(faces: Integers) -> Integers:
    sides, keys = _edges(faces)
    _, first, counts = np.unique(keys, return_index=True, return_counts=True)
    return np.asarray(sides[first[counts % 2 == 1]])


def _components(ends: Integers, other_ends: Integers, count: int) -> Integers:
    graph = coo_array((np.ones(len(ends)), (ends, other_ends)), shape=(count, count))
    return np.asarray(connected_components(graph, directed=False)[1])


def _place(points: Floats) -> str:
    return "x = {:z.2f}, y = {:z.2f}, z = {:z.2f}".format(*points.reshape(-1, 3).mean(axis=0))


def _refuse_holes(vertices: Floats, rims: Integers) -> None:
    holes = _components(rims[:, 0], rims[:, 1], len(vertices))[rims[:, 0]]
    first = vertices[rims[holes == holes[0]]]
    others = len(set(holes.tolist())) - 1
    raise InputError(
        f"the mesh is not closed: it has a hole with {len(first)} open edges around {_place(first)}"
        + (f", and {others} more" if others else "")
    )


def _closed_shells(vertices: Floats, faces: Integers) -> list[Solid]:
    if len(_open_edges(faces)):  # perhaps only because a face was written twice
        faces = faces[np.sort(np.unique(np.sort(faces, axis=1), axis=0, return_index=True)[1])]
    if len(rims := _open_edges(faces)):
        _refuse_holes(vertices, rims)

    # Where two bodies share an edge, the faces of each are neighbours in the file.
    sides, keys = _edges(faces)
    one, other = np.argsort(keys, kind="stable").reshape(-1, 2).T
    # Node f + count is face f turned over; each edge joins the pairs whose windings agree.
    count = len(faces)
    clash = np.where(sides[one, 0] == sides[other, 0], count, 0)
    labels = _components(
        np.concatenate([one // 3, one // 3 + count]),
        np.concatenate([other // 3 + clash, other // 3 + count - clash]),
        2 * count,
    )
    as_written, turned = labels[:count], labels[count:]
    if (twisted := as_written == turned).any():
        raise InputError(f"the surface around {_place(vertices[faces[twisted]])} has no inside and outside")
    faces = np.where((turned < as_written)[:, None], faces[:, ::-1], faces)

    shell_of = np.minimum(as_written, turned)
    order = np.argsort(shell_of, kind="stable")
    shells = []
    for own in np.split(faces[order], np.flatnonzero(np.diff(shell_of[order])) + 1):
        used, renumbered = np.unique(own, return_inverse=True)
        volume = np.linalg.det(vertices[own]).sum() / 6
        if abs(volume) > 1e-6:
            shells.append(Solid(vertices[used], renumbered.reshape(-1, 3)[:, :: 1 if volume > 0 else -1]))
    if not shells:
        raise InputError("the mesh encloses no volume")
    return shells
