"""The self-test. The booklet's figures are the closed forms of a box."""

import math

import pytest
import tomlkit
from pypdf import PdfReader
from pytest import approx

import onboard
from onboard.commissioning import tolerances
from onboard.commissioning.selftest import self_test
from onboard.errors import InputError
from tests.core.building import barge_keys, tank, unit_of, write_unit
from tests.live.command_line import onboard as run
from tests.live.rig import Rig

SOLID_GM, SURFACE, TAN = 2.5 + 20 / 3 - 5.84, 1 / 12, math.tan(math.radians(10))
COS = math.cos(math.radians(10))
HALF_FULL = tomlkit.dumps({"format": 1, "state": "operating", "tanks": {"C": {"percent": 50}}})
BOOKLET = {
    "name": "Half full",
    "condition": "half.toml",
    **{"displacement": 10250, "lcg": 0, "tcg": 0, "kg": 5.84, "kg_corrected": 5.84 + SURFACE},
    **{"free_surface": SURFACE, "draught": 5, "draughts": {"F": 5}, "heel": 0, "trim": 0},
    **{
        "lcb": 0,
        "vcb": 2.5,
        "lcf": 0,
        "gm_solid": SOLID_GM,
        "gm": SOLID_GM - SURFACE,
        "gm_longitudinal": 163.24,
    },
    "gz": [[10, math.sin(math.radians(10)) * (SOLID_GM - SURFACE + (20 / 3 - SURFACE) * TAN**2 / 2)]],
    "areas": [[10, (SOLID_GM - SURFACE) * (1 - COS) + (20 / 3 - SURFACE) * (1 / COS + COS - 2) / 2]],
    "downflooding_angle": 35,
    "tanks": {"C": {"volume": 400, "mass": 410, "sounding": 4, "vcg": 2, "free_surface_moment": 854.2}},
}


def keys_with(approved=None, **changes):
    return barge_keys(
        mass=9840,
        tank=[tank("C", (-5, 5), (-5, 5), (0, 8))],
        opening=[{"id": "vent", "at": [0, -10, 12]}],
        draught_mark=[{"id": "F", "at": [50, 0]}],
        approved={"draught": {"operating": [4, 6]}} | (approved or {}),
        test_condition=[BOOKLET | changes],
    )


def folder_with(folder, approved=None, **changes):
    folder.mkdir(exist_ok=True)
    return write_unit(
        folder, keys_with(approved, **changes), {"half.toml": HALF_FULL, "operating.toml": HALF_FULL}
    )


def outcome_with(folder, approved=None, **changes):
    return self_test(onboard.load_unit(folder_with(folder, approved, **changes)))


def test_every_kind_of_figure_agrees(tmp_path):
    test = outcome_with(tmp_path)
    (condition,) = test.conditions
    assert (test.verdict, test.reasons, len(condition.comparisons)) == ("pass", (), 24)
    assert condition.worst.share < 0.05
    assert test.notes == ("UR L5 asks for at least 4 test conditions; the unit has 1",)


@pytest.mark.parametrize(
    ("key", "inside", "outside"),
    [
        ("displacement", 10250 * 1.02, 10250 * 1.021),
        ("kg", 5.889, 5.891),
        ("lcg", 0.49, 0.51),  # 1 % of the 50 m from the stern
        ("tcg", -0.049, -0.051),
        ("vcb", 2.524, 2.526),  # 1 % is the smaller
        ("heel", 0.99, 1.01),
        ("downflooding_angle", 36.9, 37.1),
        ("gz", [[10, 0.61]], [[10, 0.613]]),
        ("tanks", {"C": {"mass": 418}}, {"C": {"mass": 419}}),
    ],
)
def test_each_tolerance_has_its_edge(tmp_path, key, inside, outside):
    assert outcome_with(tmp_path, **{key: inside}).verdict == "pass"
    failed = outcome_with(tmp_path, **{key: outside})
    assert [each.key.split(".")[0] for each in failed.conditions[0].comparisons if not each.within] == [key]
    assert failed.verdict == "fail" and "against the booklet's" in failed.reasons[0]


def test_the_two_readings_of_a_double_tolerance(tmp_path):
    assert [tolerances.GZ.allowed(base, "smaller") for base in (0, 0.4, 3)] == approx([0.01, 0.02, 0.05])
    assert [tolerances.GZ.allowed(base, "greater") for base in (0, 0.4, 3)] == approx([0.05, 0.05, 0.15])
    assert outcome_with(tmp_path, vcb=2.54).verdict == "fail"
    assert outcome_with(tmp_path, {"test_tolerance": "greater"}, vcb=2.54).verdict == "pass"


@pytest.mark.parametrize(
    ("changes", "cause"),
    [
        ({"condition": "gone"}, "gone.toml"),
        ({"condition": "unit.toml"}, "unknown key"),
        ({"condition": "sunk.toml"}, "no equilibrium"),
        ({"draughts": {"FF": 5}}, 'did you mean "F"'),
        ({"tanks": {"X": {"mass": 1}}}, 'no tank "X"'),
    ],
)
def test_what_cannot_be_run_has_failed(tmp_path, changes, cause):
    (tmp_path / "sunk.toml").write_text(HALF_FULL + '[[weight]]\nname = "Lead"\nmass = 2e4\ncog = [0, 0, 1]')
    test = outcome_with(tmp_path, **changes)
    assert test.verdict == "fail" and cause in test.reasons[0]


def test_a_test_condition_needs_a_figure():
    with pytest.raises(InputError, match="at least one of the booklet's figures"):
        unit_of(barge_keys(test_condition=[{"name": "Bare", "condition": "a.toml", "tanks": {"C": {}}}]))


def test_the_command(tmp_path):
    assert run("selftest", folder_with(tmp_path / "good"), "--json").json["verdict"] == "pass"
    failed = run("selftest", folder_with(tmp_path / "bad", tcg=-0.2, name="[b]Half[/b]"), "--brief")
    assert (
        failed.status == 1
        and "[b]Half[/b]: TCG is 0.000 m against the booklet's 0.200 m to starboard" in failed.output
    )
    bare = run("selftest", write_unit(tmp_path, barge_keys()), "--json")
    assert (bare.status, bare.json["verdict"]) == (1, "unknown")
    assert run("selftest", tmp_path / "good", "--report", tmp_path / "report.doc").status == 2


@pytest.mark.parametrize(("kg", "fails"), [(5.84, False), (6, True)])
def test_check_says_when_it_fails(tmp_path, kg, fails):
    folder = folder_with(tmp_path, kg=kg)
    readable, scripted = run("check", folder, "operating"), run("check", folder, "operating", "--json")
    assert ("self-test fails" in readable.output, "Half full: KG" in readable.output) == (fails, fails)
    assert (readable.status, scripted.status, scripted.json["verdict"]) == (0, 0, "pass")
    assert ("self-test fails" in scripted.errors) == fails


def test_the_demo_unit_passes_its_own_and_covers_what_l5_asks():
    test = self_test(onboard.load_unit("semi"))
    assert (test.verdict, test.reasons, test.notes) == ("pass", (), ())


@pytest.mark.slow
def test_the_surveyors_report(tmp_path):
    assert (
        run("selftest", folder_with(tmp_path, kg=6), "--report", tmp_path / "a.pdf", "--by", "Master").status
        == 1
    )
    text = " ".join(page.extract_text() for page in PdfReader(tmp_path / "a.pdf").pages)
    assert all(
        each in text for each in ("FAIL", "Half full", "5.840", "6.000", "Surveyor", "C, free-surface moment")
    )


@pytest.mark.slow
@pytest.mark.parametrize(("kg", "verdict", "logged"), [(5.84, "pass", "pass"), (6, "unknown", "fail")])
def test_the_monitor_runs_it_at_start(tmp_path, kg, verdict, logged):
    with Rig(tmp_path, folder_with(tmp_path / "unit", kg=kg), simulator=False) as rig:
        first = rig.wait_for(lambda status: True)
        assert first.verdict == verdict
        alarms = [(each.id, each.priority) for each in first.alarms if each.active]
        assert alarms == [("monitor.selftest", "alarm")] * (logged == "fail")
        assert rig.entries("monitor.started")[0].details["selftest"] == logged
