"""What an import makes of a booklet's own headings, titles and files."""

import pytest
from pytest import approx

from onboard import load_unit
from onboard.commissioning.importing import Request, import_files
from tests.core.building import barge_keys, write_unit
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
