import numpy as np
import pytest
import trimesh
from pytest import approx

from onboard import InputError
from onboard.geometry import shapes
from onboard.geometry.mesh_file import read_mesh
from onboard.geometry.solid import Solid
from tests.core.building import as_obj

BARGE = shapes.box((0, 100), (-10, 10), (0, 10))


def read(tmp_path, faces, kind="obj", vertices=BARGE.vertices):
    path = tmp_path / f"hull.{kind[:3]}"
    trimesh.Trimesh(vertices, faces, process=False).export(path, file_type=kind)
    return read_mesh(path)


@pytest.mark.parametrize("kind", ["obj", "stl", "stl_ascii"])
@pytest.mark.parametrize("turned", [0, 5, 12])
def test_inward_faces_are_turned(tmp_path, kind, turned):
    faces = np.vstack([BARGE.faces[:turned, ::-1], BARGE.faces[turned:]])
    assert read(tmp_path, faces, kind).volume == approx(20000)


def test_a_hole_is_refused_with_its_place(tmp_path):
    without_deck = BARGE.faces[BARGE.corners[:, :, 2].min(axis=1) < 10]
    with pytest.raises(InputError, match=r"hull\.obj.*hole.*x = 50\.00, y = 0\.00, z = 10\.00"):
        read(tmp_path, without_deck)


def test_overlapping_shells_in_one_file_are_united(tmp_path):
    vertices = np.vstack([BARGE.vertices, BARGE.vertices + np.array([50, 0, 5])])
    assert read(tmp_path, np.vstack([BARGE.faces, BARGE.faces + 8]), "stl", vertices).volume == approx(35000)


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ("", "no triangles"),
        ("not a mesh", "no triangles"),
        (as_obj(Solid(BARGE.vertices * 1000, BARGE.faces)), "must be in metres"),
    ],
    ids=["empty", "text", "millimetres"],
)
def test_a_bad_file_is_refused(tmp_path, content, cause):
    (tmp_path / "hull.obj").write_text(content)
    with pytest.raises(InputError, match=cause):
        read_mesh(tmp_path / "hull.obj")
