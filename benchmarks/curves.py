"""Righting curves, side by side with navaltoolbox."""

import statistics
import sys
import tempfile
from importlib import import_module
from pathlib import Path

import manifold3d
import navaltoolbox
import numpy as np
import tomlkit
import trimesh

import onboard
from benchmarks.timing import changed, median_seconds, pin_to_one_core, report, seconds
from onboard.unit.condition import Condition, Filling
from onboard.unit.model import Unit

DTMB = Path(__file__).parents[2] / "shared/data/dtmb5415/dtmb5415.stl"
ANGLES = [float(angle) for angle in range(0, 61, 5)]
BARE = Condition(format=1, state="operating")


def evenly_meshed_semi(path: Path) -> Path:
    hull = onboard.load_unit("semi").hull
    solid = manifold3d.Manifold(manifold3d.Mesh64(np.array(hull.vertices), np.array(hull.faces, np.uint64)))
    mesh = solid.refine_to_length(2.5).to_mesh64()
    trimesh.Trimesh(mesh.vert_properties[:, :3], mesh.tri_verts, process=False).export(path)
    return path


def unit_of(folder: Path, mesh: Path, kind: str, mass: float, cog: list[float], tanks: list[dict]) -> Unit:
    """With a rule set, so that each curve includes its wind levers."""
    keys = {"format": 1, "name": mesh.stem, "type": kind, "rules": ["rs"], "tank": tanks}
    keys |= {"lightship": {"mass": mass, "cog": cog}, "hull": [{"mesh": str(mesh)}]}
    (folder / "unit.toml").write_text(tomlkit.dumps(keys))
    return onboard.load_unit(folder)


def side_by_side(folder: Path, mesh: Path, kind: str, mass: float, cog: list[float], floor: int) -> bool:
    loading = seconds(lambda: unit_of(folder, mesh, kind, mass, cog, []))
    unit = unit_of(folder, mesh, kind, mass, cog, [])
    peer = navaltoolbox.StabilityCalculator(navaltoolbox.Vessel(navaltoolbox.Hull(str(mesh))), 1025.0)
    ours, theirs, differences = [], [], []
    for repeat in range(7):
        condition = changed(BARE, repeat)
        result, curves = onboard.assess(unit, condition, "floating"), []
        theirs.append(
            seconds(lambda r=result, c=curves: c.append(peer.gz_curve(1000 * r.mass, r.cog, ANGLES)))
        )
        ours.append(
            median_seconds(lambda each: onboard.righting_curve(unit, each, 90, ANGLES), condition, 31)
        )
        own = onboard.righting_curve(unit, condition, 90, ANGLES).gz
        differences += [abs(a - b) for a, b in zip(own, curves[0].values(), strict=True) if a is not None]
    ratio = statistics.median(theirs) / statistics.median(ours)
    print(f"{mesh.stem}, {len(unit.hull.faces):,} triangles, 13-point free-trim curve")
    report("loading the unit", f"{loading:.2f} s")
    report("navaltoolbox", f"{1000 * statistics.median(theirs):.1f} ms")
    report("onboard.righting_curve, with wind levers", f"{1000 * statistics.median(ours):.3f} ms")
    report("greatest difference in GZ", f"{max(differences):.3f} m")
    return report("times faster", f"{ratio:.0f}", ratio >= floor, f"at least {floor}")


def all_round(folder: Path, mesh: Path) -> bool:
    tanks = [
        {
            "id": f"T{number}",
            "contents": "ballast",
            "density": 1.025,
            "box": {"x": [x, x + 9], "y": [y, y + 8], "z": [0, 9]},
        }
        for number, (x, y) in enumerate((x, y) for x in range(-45, 45, 9) for y in (-37, -29, 21, 29))
    ]
    unit = unit_of(folder, mesh, "column-stabilized", 26700, [0, 0, 26], tanks)
    slack = BARE.model_copy(update={"tanks": {id: Filling(percent=50) for id in unit.tanks}})
    points = []

    def sweep(condition: Condition) -> None:
        curves = [onboard.righting_curve(unit, condition, toward, range(61)) for toward in range(0, 360, 10)]
        points.append(sum(lever is not None for curve in curves for lever in curve.gz))

    took = median_seconds(sweep, slack, 5)
    print(f"{mesh.stem} with {len(tanks)} slack tanks, 36 directions × 61 angles")
    report("points before a curve fades", f"{points[-1]} of 2196")
    return report("36 calls of onboard.righting_curve", f"{took:.2f} s", took <= 1, "at most 1 s")


def main() -> int:
    pin_to_one_core()
    print("Kernels")
    report(
        "importing them, or compiling if they are not cached",
        f"{seconds(lambda: import_module('onboard.assessment')):.1f} s",
    )
    met = []
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        if DTMB.exists():
            met.append(side_by_side(folder, DTMB, "surface", 8635, [71.67, 0, 7.555], floor=30))
        else:
            print(f"DTMB 5415 is left out: there is no {DTMB}")
        semi = evenly_meshed_semi(folder / "semi-submersible.stl")
        met.append(side_by_side(folder, semi, "column-stabilized", 40000, [0, 0, 19], floor=80))
        met.append(all_round(folder, semi))
    return int(not all(met))


if __name__ == "__main__":
    sys.exit(main())
