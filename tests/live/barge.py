"""A small unit for the live tests: a box 100 × 20 × 10 m, at 5 m draught with its condition."""

from pathlib import Path

from tests.live.rig import Rig

_UNIT = """
format = 1
name = "Barge"
type = "surface"
rules = []
lightship = { mass = 9840, cog = [0, 0, 6] }
hull = [{ box = { x = [-50, 50], y = [-10, 10], z = [0, 10] } }]
deck_area = [{ id = "deck", x = [-10, 10], y = [-10, 10], z = 10, max_mass = 500 }]
limit = [{ id = "downflooding", quantity = "downflooding-angle", min = 5 }]
opening = [{ id = "vent", at = [0, 9, 12] }]
approved = { draught = { operating = [4.0, 5.5] }, inclination = { operating = 3.0 } }

[[tank]]
id = "P"
contents = "ballast"
density = 1.025
box = { x = [-5, 5], y = [0, 10], z = [0, 4] }

[[tank]]
id = "S"
contents = "ballast"
density = 1.025
box = { x = [-5, 5], y = [-10, 0], z = [0, 4] }
"""
_CONDITION = """
format = 1
state = "operating"
tanks = { P = { sounding = 2 }, S = { sounding = 2 } }
"""
MASS = 10_250


def write_barge(folder: Path, sensors: str = "") -> Path:
    (unit := folder / "barge").mkdir(parents=True)
    (unit / "unit.toml").write_text(_UNIT + sensors)
    (unit / "operating.toml").write_text(_CONDITION)
    return unit


def barge_rig(folder: Path, sensors: str = "", simulator: bool = False, **options: object) -> Rig:
    return Rig(folder, write_barge(folder, sensors), simulator=simulator, **options)
