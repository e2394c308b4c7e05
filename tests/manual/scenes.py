"""What a page takes for granted: the files that its reader has, and what they edit between commands."""

from pathlib import Path

import tomlkit
import trimesh

from tests.manual.pages import blocks_of
from tests.setting_up import ghs_files
from tests.setting_up.saving import delimited, workbook

SETTING_UP = "docs/setting-up.md"


def booklet() -> None:
    """Of a box 100 × 20 × 10 m, in the axes that the page describes."""
    rows = [[t, 2050 * t, 50, t / 2, t / 2 + 400 / 12 / t, t / 2 + 1e4 / 12 / t, 50] for t in range(3, 8)]
    Path("hydrostatics.csv").write_text(
        delimited([["Draft", "Displ", "LCB", "KB", "KMT", "KML", "LCF"], *rows])
    )
    Path("allowable-kg.csv").write_text("state,draught,kg\noperating,4,8\noperating,6,7\n")
    headings = ["Sounding", "Vol", "LCG", "TCG", "VCG", "Ixx", "Iyy"]
    tanks = {
        id: [headings, *([z, 100 * z, 50, y, z / 2, 833.3, 833.3] for z in range(5))]
        for id, y in (("WB1P", -5), ("WB1S", 5))
    }
    Path("tanks.xlsx").write_bytes(workbook(tanks))
    trimesh.creation.box(bounds=[[-50e3, 0, 0], [50e3, 10e3, 10e3]]).export("half-hull.stl")
    foot = 0.3048
    section = [(0, 0), (10 / foot, 0), (10 / foot, 10 / foot)]
    Path("model.gf").write_text(
        "Barge\nP:M\nN:1\n"
        + ghs_files.prism("s1", (-50 / foot, 50 / foot), section)
        + ghs_files.component("HULL.C", "s1", 0)
        + ghs_files.part("HULL", 1, ["HULL.C"])
        + "****\n"
    )


def _add_to_unit(keys: str) -> None:
    file = Path("rig/unit.toml")
    document = tomlkit.parse(file.read_text())
    document.update(tomlkit.parse(keys))
    file.write_text(tomlkit.dumps(document))


def lightship_and_axes() -> None:
    _add_to_unit(blocks_of(SETTING_UP, "toml")[0])


def own_figures() -> None:
    """The marks go, and the light box is a test condition: 10,250 t floats at 5 m."""
    file = Path("rig/unit.toml")
    file.write_text(file.read_text().replace("CHECK: ", "").replace("EXAMPLE-", ""))
    _add_to_unit(
        '[[test_condition]]\nname = "Light"\ncondition = "operating.toml"\ndisplacement = 10250\ndraught = 5'
    )


# By page: what is done before the first command that begins so.
BEFORE = {
    SETTING_UP: {
        "onboard init": booklet,
        "onboard import": lightship_and_axes,
        "onboard tank": own_figures,
    },
}
# The unit and condition that a page's monitor watches, if not the demo's.
WATCHED = {"docs/operator/preload.md": ("jackup", "preloading")}
# The commands that must exit with 1, and what they must then say. All others must exit with 0.
NOT_SAFE = {
    "docs/operator/flooding.md": {
        "onboard emergency": "PUMP-FP",
        "onboard ballast plan --recover": "The master has to accept",  # the simulated pump room is dry
    }
}
