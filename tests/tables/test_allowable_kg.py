"""Allowable KG against the metacentre. The barge's KM is 10.33 m at a draught of 4 m, and 8.56 m at 6 m."""

import pytest

from onboard import load_unit
from onboard.commissioning.metacentre_checks import metacentre_problems
from onboard.commissioning.validation import validate
from tests.core.building import barge_keys, box, write_unit
from tests.tables.booklets import booklet


def found(folder, rows, shape=True, headings="state,draught,kg", **keys):
    tables = {"allowable_kg": f"{headings}\n{rows}"} | ({"hydrostatics": None} if shape else {})
    checked = validate(write_unit(folder, *booklet(tables, shape=shape, **keys)))
    assert checked.loads, checked.problems
    return [": ".join(each) for each in checked.problems if "allowable_kg" in each.message]


@pytest.mark.parametrize("shape", [True, False])
@pytest.mark.parametrize(
    ("rows", "words"),
    [
        ("operating,4,98\noperating,6,8", "draught of 4 m, the KG of 98 m is above the metacentre, at 10.3"),
        ("operating,4,9.8\noperating,6,8.7", "draught of 6 m, the KG of 8.7 m is above"),
        ("operating,4,32\noperating,6,26", "and in 1 more of its rows"),
        ("operating,13,32\noperating,20,26", "no row of the operating curve lies within"),
    ],
)
def test_a_kg_above_the_metacentre_is_named(tmp_path, shape, rows, words):
    (message,) = found(tmp_path, rows, shape)
    assert message.startswith("warning") and words in message


@pytest.mark.parametrize("shape", [True, False])
def test_a_kg_up_to_the_metacentre_is_not(tmp_path, shape):
    assert found(tmp_path, "operating,4,10.33\noperating,6,8.56\noperating,12,5", shape) == []


def test_a_curve_for_one_axis_has_that_axis_s_metacentre(tmp_path):
    rows = "".join(f"operating,{t},50,{axis}\n" for axis in ("transverse", "longitudinal") for t in (4, 6))
    (message,) = found(tmp_path, rows, headings="state,draught,kg,axis")
    assert "operating transverse curve" in message


def test_a_row_on_the_pontoon_s_deck_may_be_for_either_side(tmp_path):
    hull = [*barge_keys()["hull"], box((-5, 5), (-5, 5), (10, 30))]
    assert found(tmp_path, "transit,9,8\ntransit,10,8\ntransit,10,4\ntransit,12,4", hull=hull) == []


def test_a_unit_on_the_seabed_needs_no_metacentre(tmp_path):
    rows = "".join(f"{state},{t},50\n" for state in ("operating", "transit") for t in (4, 6))
    (message,) = found(tmp_path, rows, type="submersible")
    assert "transit curve" in message


@pytest.mark.parametrize("name", ["semi", "jackup", "drillship"])
def test_the_shipped_tables_lie_under_it(name):
    unit = load_unit(name)
    assert unit.allowable_kg and list(metacentre_problems(unit)) == []
