"""Descriptions that could flatter a unit, or condemn a sound one. Figures are by hand on plain boxes."""

import pytest
from pytest import approx

import onboard
from onboard.limits.allowable_kg import with_bends
from tests.core.building import assessed, barge, box, condition_of

BAND = {"draught": {"operating": [4, 6]}}
LEG = {"id": "leg", "at": [0, 0], "mass": 250, "vcg": 20}
SHAPE = box((-4, 4), (-4, 4), (0, 60))


@pytest.mark.parametrize(
    ("keys", "share"),
    [({}, 1), ({"form": "truss-leg-3"}, 0), ({"fill": 0.3}, 0), ({"form": "truss", "buoyant": 0.1}, 0.1)],
)
def test_a_truss_leg_gives_no_buoyancy_unless_it_says_how_much(keys, share):
    unit = barge(type="self-elevating", mass=10000, leg=[LEG | SHAPE | keys])
    assert assessed(unit, state="transit", legs={"leg": {"tip": 10}}).draught == approx(
        5 - share * 640 / 2000
    )


@pytest.mark.parametrize(
    ("keys", "condition", "id", "status"),
    [
        ({"rules": ["modu"], "mass": 10000, "leg": [LEG | {"length": 60}]}, {}, "leg.leg", "unknown"),
        ({"rules": ["modu"]}, {"weather": {"ice_moment": 9000}}, "ice-moment", "unknown"),
        ({"rules": ["is-code"]}, {"state": "survival", "weather": {"wind_speed": 30}}, "wind.design", "fail"),
        ({}, {"water_depth": 4.5}, "input.water-depth", "unknown"),
        ({"opening": [{"id": "door", "at": [0, 9, 4], "closure": "weathertight"}]}, {}, "openings", "fail"),
        (
            {"y": 0.2, "approved": {"inclination": {"operating": 2, "transit": 3}}},
            {"state": "temporary"},
            "approved.inclination",
            "fail",
        ),
    ],
)
def test_no_pass(keys, condition, id, status):
    result = assessed(barge(**{"approved": BAND} | keys), "floating", **condition)
    assert result.verdict == result.criterion(id).status == status


def test_gaps_in_the_limits_are_warned_of():
    warnings = assessed(barge(rules=["modu"], approved=BAND), "floating", state="transit").warnings
    assert ["no draught band" in warnings[0], "no open opening" in warnings[1]] == [True, True]


def test_paid_out_line_leaves_its_locker():
    line = {"id": "A", "fairlead": [0, 0, 0], "vertical": True, "breaking_load": 900}
    mooring = {"A": {"tension": 100, "payout": 1000}}
    result = assessed(barge(mooring=[line | {"locker": [0, 0, 1], "mass_per_metre": 0.25}]), mooring=mooring)
    assert (result.mass, result.kg, result.verdict) == (10000, approx(6.125), "pass")
    assert assessed(barge(mooring=[line]), mooring=mooring).limiting == "mooring-payout"


def test_a_general_curve_for_one_axis_does_not_hide_a_named_one_for_the_other():
    rows = "state,draught,kg,axis,curve\noperating,5,9,transverse,\noperating,5,5,longitudinal,ice\n"
    assert assessed(barge({"kg.csv": rows}, approved=BAND | {"allowable_kg": "kg.csv"})).verdict == "fail"


def test_a_wind_table_that_reaches_past_downflooding_is_enough():
    vents = [{"id": f"vent {x} {y}", "at": [x, y, 8]} for x in (-40, 40) for y in (-8, 8)]
    approved = {
        "wind_moments": "wind.csv",
        "roll": {"operating": 5},
        "relative_motion": {"operating": 1},
        "movable_load": {"operating": 9},
    }
    unit = barge(
        {"wind.csv": "speed,angle,moment\n36,0,9000\n36,30,9000\n"},
        rules=["rs", "modu"],
        opening=vents,
        approved=approved,
    )
    result = assessed(unit)
    assert result.verdict == "pass" and "where the wind table ends" in result.criterion("modu.range").reason


def test_a_long_hull_of_any_type_rolls_abeam_and_its_own_angles_are_true_ones():
    limit = {"id": "flood", "quantity": "downflooding-angle", "min": 20}
    vents = [{"id": f"vent {y}", "at": [0, y, 8]} for y in (-8, 8)]
    unit = barge(
        type="self-elevating", rules=["rs"], opening=vents, limit=[limit], approved={"roll": {"transit": 10}}
    )
    result = assessed(unit, state="transit")
    assert (result.criterion("rs.dynamic").status, result.criterion("rs.dynamic").toward % 180) == (
        "pass",
        90,
    )
    assert result.criterion("limit.flood").value == approx(20.556, abs=0.02)  # atan(3/8)


def test_a_deck_drawn_as_windage_takes_snow_and_a_roof_adds_none():
    def snow(*windage):
        unit = barge(
            windage=[{"id": str(number), **each} for number, each in enumerate(windage)],
            icing={"manned": False},
        )
        return assessed(unit, weather={"icing": "full"}).mass

    high = box((-10, 10), (-10, 10), (40, 42))
    assert snow(high) - snow() == approx(0.1 * 400)
    assert snow(high, box((-5, 5), (-5, 5), (42, 45))) == approx(snow(high))


def test_allowable_kg_gets_more_rows_where_the_pontoons_go_under():
    unit = onboard.load_unit("semi")
    rows = with_bends(unit, condition_of(unit), [8.75, 9.25])
    assert 9 <= rows[1] < 9.05  # KM falls from 100 m to 25 m there
