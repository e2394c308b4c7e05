"""Answers from other people's calculations: the examples' answers.json, NREL's OC4 model, and DTMB 5415."""

import json

import numpy as np
import pytest
from pytest import approx

import onboard
from onboard.loads.mooring import catenary
from onboard.stability.hydrostatics import hydrostatics
from onboard.unit.load import examples
from tests.core import reference
from tests.core.building import EXAMPLES, barge, condition_of, shared_data

CASES = [
    pytest.param(folder, name, answer, id=f"{folder}/{name}")
    for folder in ("barge", "semi")
    for name, answer in json.loads((EXAMPLES / folder / "answers.json").read_text()).items()
]


@pytest.mark.parametrize(("folder", "name", "answer"), CASES)
def test_the_examples_answers(folder, name, answer):
    unit = onboard.load_unit(EXAMPLES / folder)
    condition = onboard.load_condition(name, unit)
    result = onboard.assess(unit, condition)
    assert result.mass == approx(answer["mass"], rel=1e-3)
    assert (*result.cog, result.draught) == approx((*answer["cog"], answer["draught"]), abs=0.01)
    assert (result.heel, result.trim) == approx((answer["heel"], answer["trim"]), abs=0.05)
    for axis in ("transverse", "longitudinal", "least"):
        assert getattr(result.gm, axis) == approx(answer["gm"][axis], abs=0.01)
    assert (result.gm.least_toward - answer["gm"]["least_toward"] + 90) % 180 == approx(90, abs=3)
    for toward, levers in answer["gz_toward"].items():
        curve = onboard.righting_curve(unit, condition, float(toward), answer["angles"])
        assert curve.gz == approx(levers, abs=0.01)
        if floods := answer.get("downflooding_angle_toward"):
            assert curve.downflooding_angle == approx(floods[toward], abs=0.3)
    if ratio := answer.get("modu.area-ratio"):
        found = result.criterion("modu.area-ratio")
        assert found.value == approx(ratio["value"], rel=0.005)
        assert found.toward == approx(ratio["toward"], abs=3)
        assert found.opening == "chain-locker-FS"


def test_oc4_has_its_published_volume_and_waterplane():
    found = hydrostatics(onboard.load_unit("oc4"), 20)
    assert found.volume == approx(13917, rel=0.005)
    assert found.waterplane_area == approx(380.06, rel=0.005)


def test_oc4_floats_at_its_published_draught_with_its_published_pull():
    unit = onboard.load_unit("oc4")
    result = onboard.assess(unit, onboard.load_condition("operating", unit))
    assert result.mooring["L1"].vertical == approx(631.7, rel=0.01)
    assert result.draught == approx(20, abs=0.05)


def test_the_catenary_takes_a_weight_and_not_a_mass():
    """100 kg/m, 100 m over the bed, 1000 kN: H = T − w·h by hand."""
    assert catenary(1000, 0.981, 100) == approx((431.9, 901.9), abs=0.05)


def test_dtmb_5415_follows_its_published_curve():
    angles, levers = np.loadtxt(shared_data("dtmb5415/gz_published.csv"), delimiter=",", skiprows=1)[:, :2].T
    hull = [{"mesh": str(shared_data("dtmb5415/dtmb5415.stl"))}]
    unit = barge(hull=hull, lightship={"mass": 8635, "cog": [71.67, 0, 7.555]})
    curve = onboard.righting_curve(unit, condition_of(unit), 90, angles[angles <= 60])
    assert len(curve.gz) == 13
    assert curve.gz == approx(levers[angles <= 60], abs=0.03)


@pytest.mark.parametrize(("toward", "angle"), [(90, 15), (90, 20), (90, 45), (50, 14), (130, 25)])
def test_a_semi_submersible_s_levers_equal_the_plain_calculation(toward, angle):
    semi = onboard.load_unit("semi")
    condition = condition_of(semi, lightship={"mass": 40000, "cog": [0.1, 0, 19]})
    plain = reference.free_trim_gz(semi.hull.corners, 40000 / 1.025, np.array([0.1, 0, 19]), toward, angle)
    assert onboard.righting_curve(semi, condition, toward, [angle]).gz[0] == approx(plain, abs=1e-3)


@pytest.mark.parametrize(
    "path",
    [path for folder in examples().values() for path in sorted(folder.glob("*.toml")) if path.stem != "unit"],
    ids=lambda path: f"{path.parent.name}/{path.stem}",
)
def test_every_shipped_condition_passes(path):
    unit = onboard.load_unit(path.parent)
    result = onboard.assess(unit, onboard.load_condition(path, unit))
    assert (result.verdict, result.reasons, result.warnings) == ("pass", (), ())


def test_the_demo_unit_is_of_the_usual_size():
    unit = onboard.load_unit("semi")
    result = onboard.assess(unit, onboard.load_condition("operating", unit), "floating")
    assert 35000 < result.displacement < 50000 and 2 < result.gm.least < 4
    assert len(result.tanks) >= 40 and len(result.mooring) == 8
