"""Small units for tests, written to real files and loaded as a user's would be."""

import tempfile
from pathlib import Path

import pytest
import tomlkit

import onboard
from onboard.geometry.solid import Solid

EXAMPLES = Path(__file__).parent / "examples"
DATA = Path(__file__).parents[3] / "shared" / "data"


def shared_data(name):
    if not (DATA / name).exists():
        pytest.skip(f"{name} is other people's data, kept outside the repository in ../shared/data")
    return DATA / name


def box(x, y, z):
    return {"box": {"x": list(x), "y": list(y), "z": list(z)}}


def cylinder(start, end, diameter):
    return {"cylinder": {"from": list(start), "to": list(end), "diameter": diameter}}


def tank(id, x, y, z, **more):
    return {"id": id, "contents": "ballast", "density": 1.025, **box(x, y, z), **more}


def as_obj(solid: Solid):
    vertices = [f"v {x!r} {y!r} {z!r}" for x, y, z in solid.vertices.tolist()]
    return "\n".join([*vertices, *(f"f {a} {b} {c}" for a, b, c in solid.faces + 1)]) + "\n"


def barge_keys(kg=6.0, y=0.0, mass=10250, **keys):
    """100 × 20 × 10 m at a draught of 5 m: KB 2.5 m, BM 6.667 m."""
    return {
        "format": 1,
        "name": "Barge",
        "type": "surface",
        "rules": [],
        "lightship": {"mass": mass, "cog": [0, y, kg]},
        "hull": [box((-50, 50), (-10, 10), (0, 10))],
        **keys,
    }


def write_unit(folder, keys, files=None):
    for name, content in (files or {}).items():
        (folder / name).write_bytes(content if isinstance(content, bytes) else content.encode())
    (folder / "unit.toml").write_text(tomlkit.dumps(keys))
    return folder


def unit_of(keys, files=None):
    with tempfile.TemporaryDirectory() as folder:
        return onboard.load_unit(write_unit(Path(folder), keys, files))


def barge(files=None, **keys):
    return unit_of(barge_keys(**keys), files)


def condition_of(unit, state="operating", **keys):
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "condition.toml"
        path.write_text(tomlkit.dumps({"format": 1, "state": state, **keys}))
        return onboard.load_condition(path, unit)


def assessed(unit, depth="intact", **keys):
    return onboard.assess(unit, condition_of(unit, **keys), depth)
