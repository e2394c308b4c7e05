"""What an import makes of a booklet's own headings, titles and files."""

import pytest
from pytest import approx

from onboard import load_unit
from onboard.commissioning.importing import Request, import_files
from tests.core.building import barge_keys, tank, write_unit
from tests.live.command_line import onboard
from tests.setting_up import ghs_files
from tests.setting_up.saving import workbook
from tests.tables.booklets import level_row


def imported(folder, name, content, keys=None, **request):
    write_unit(folder, barge_keys(**keys or {}), {name: content})
    done = import_files(folder / "unit.toml", [folder / name], Request(**request))
    return load_unit(folder), done.notes


@pytest.mark.parametrize("lcb", ["LCB", "LCB from AP (m)", "LCB fwd of midships", "LCB +fwd"])
def test_hydrostatics_are_recognised_with_two_waters_and_any_datum(tmp_path, lcb):
    headings = ["Draft", "Displ. FW", "Displ. SW", lcb, "KB", "KMT", "KML", "LCF"]
    book = workbook({"Sheet1": [headings, *([t, 2000 * t, *level_row(t)[1:]] for t in (4, 5, 6))]})
    unit, _ = imported(tmp_path, "book.xlsx", book, {"table_axes": {"origin": [0, 0, 0]}})
    assert unit.hull_tables.hydrostatics.at(0, "draught", 5).volume == approx(10_000)


@pytest.mark.parametrize("option", ["--mesh-units=m", "--mesh-units=mm", "--axes=x,y,z", "--mirror"])
def test_a_mesh_s_options_are_refused_with_a_ghs_file(tmp_path, option):
    write_unit(tmp_path, barge_keys(), {"barge.gf": ghs_files.BARGE})
    outcome = onboard("import", tmp_path, tmp_path / "barge.gf", option)
    assert (outcome.status, outcome.errors.count("always in feet")) == (2, 1)


def mud_pit(title):
    rows = ([z, 100 * z, 5, 5, z / 2, 833, 833] for z in range(5))
    return workbook({"Mud Pit": [title, ["Sounding", "Vol", "LCG", "TCG", "VCG", "Ixx", "Iyy"], *rows]})


@pytest.mark.parametrize(
    ("title", "density"),
    [
        (["Density", 1.6, "t/m3"], 1.6),
        (["Mud Pit 2, S.G. = 1,60"], 1.6),
        (["Density (kg/m3) at 15 °C:", None, 1600], 1.6),
        (["Плотность, т/м³: 1,6"], 1.6),
        (["Sea water density 1.025; mud density 1.6"], 1.6),
        (["Density 13.4 ppg"], 1.5),
        (["Density 1.2 - 2.2"], 1.5),
        (["SG 1.2 or SG 2.2"], 1.5),
        (["Density", 1, 6], 1.5),
    ],
)
def test_a_new_tank_takes_the_one_density_that_its_title_states(tmp_path, title, density):
    unit, _ = imported(tmp_path, "Mud Pit.xlsx", mud_pit(title))
    assert (unit.tanks["Mud Pit"].keys.density, len(unit.unconfirmed.guessed)) == (density, 2)


@pytest.mark.parametrize(
    "given",
    [
        {"tank": {"density": 2}},
        {"keys": {"tank": [tank("Mud Pit", (0, 10), (0, 10), (0, 4)) | {"density": 2}]}},
    ],
)
def test_a_person_s_density_is_kept_and_the_title_s_is_named(tmp_path, given):
    unit, notes = imported(tmp_path, "Mud Pit.xlsx", mud_pit(["Density 1.6"]), **given)
    assert unit.tanks["Mud Pit"].keys.density == 2
    assert "states a density of 1.6 t/m³, and Mud Pit keeps 2" in notes[0]
