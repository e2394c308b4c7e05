"""Expected values are closed forms for a wall-sided box, 100 × 20 m at 5 m: KB 2.5 m, BM 6.667 m."""

import math
import pickle

import numpy as np
import pytest
from pytest import approx
from scipy.optimize import brentq

import onboard
from onboard.geometry.attitude import inclination
from tests.core.building import assessed, barge, box, condition_of, tank

BM = 20 / 3
SLACK = [tank("T", (-10, 10), (-6, 6), (0, 6))]
HALF = {"T": {"percent": 50}}  # 738 t
CORRECTION = 1.025 * 20 * 12**3 / 12 / 10250


def wall_sided(gm, bm, angle):
    return np.sin(np.radians(angle)) * (gm + bm * np.tan(np.radians(angle)) ** 2 / 2)


def with_half_tank(**tank_keys):
    return barge(mass=10250 - 738, tank=[SLACK[0] | tank_keys])


def test_inclination_from_heel_and_trim():
    """RS test T1."""
    assert inclination(3, 4) == approx(4.9942, abs=5e-5)


@pytest.mark.parametrize(("kg", "heel"), [(7, 2.63), (9, 14.45)])
def test_heel_depends_on_kg(kg, heel):
    result = assessed(barge(kg=kg, y=-0.1))
    exact = brentq(
        lambda angle: wall_sided(2.5 + BM - kg, BM, angle) - 0.1 * math.cos(math.radians(angle)), 0, 25
    )
    assert result.heel == approx(exact, abs=1e-5) == approx(heel, abs=0.01)


def test_gm_and_levers_do_not_depend_on_the_angles_asked_for():
    unit, angles = barge(), np.arange(-20, 21, 5)
    assert assessed(unit).gm.transverse == approx(19 / 6)
    assert onboard.righting_curve(unit, condition_of(unit), 90, angles).gz == approx(
        wall_sided(19 / 6, BM, angles), abs=1e-4
    )


def test_trim_goes_on_past_ten_degrees():
    unit = barge(hull=[box((-10, 10), (-50, 50), (0, 10))], lightship={"mass": 10250, "cog": [1, 0, 6]})
    exact = brentq(lambda angle: wall_sided(19 / 6, BM, angle) - math.cos(math.radians(angle)), 0, 25)
    assert assessed(unit).trim == approx(exact) and exact > 15


def test_loll_is_reported_with_its_angle():
    result = assessed(barge(kg=2.5 + BM + 0.2, approved={"inclination": {"operating": 30}}))
    assert (result.equilibrium, result.verdict) == ("loll", "fail")
    assert abs(result.heel) == approx(math.degrees(math.atan(math.sqrt(0.4 / BM))))
    assert "Do not counter-ballast" in result.reasons[0]


def test_the_gm_at_the_angle_of_loll_earns_no_pass():
    result = assessed(barge(kg=2.5 + BM + 0.5, rules=["rs"]), "floating")
    assert result.gm.least > 0.6 and result.criterion("rs.gm").value == approx(-0.5)


@pytest.mark.parametrize(("keys", "balance"), [({"mass": 20501}, "sinks"), ({"kg": 15}, "capsizes")])
def test_a_unit_that_does_not_float_fails(keys, balance):
    result = assessed(barge(rules=["rs", "modu", "is-code"], **keys), "reserve")
    assert (result.equilibrium, result.verdict, result.draught, result.gm.least) == (
        balance,
        "fail",
        None,
        None,
    )
    assert "pass" not in {each.status for each in result.criteria}


def test_liquid_really_shifts():
    unit = with_half_tank()
    condition = condition_of(unit, tanks=HALF)
    result = onboard.assess(unit, condition)
    gm = 2.5 + BM - result.kg - CORRECTION
    assert (result.free_surface.transverse, result.gm.transverse) == approx((CORRECTION, gm))
    assert onboard.righting_curve(unit, condition, 90, [20]).gz[0] == approx(
        wall_sided(gm, BM - CORRECTION, 20), abs=1e-4
    )


def test_the_actual_moment_acts_as_a_rise_of_g():
    unit = with_half_tank(free_surface="actual")
    condition = condition_of(unit, tanks=HALF)
    gm = 2.5 + BM - onboard.assess(unit, condition).kg - CORRECTION
    assert onboard.righting_curve(unit, condition, 90, [20]).gz[0] == approx(wall_sided(gm, BM, 20), abs=1e-4)


@pytest.mark.parametrize(
    ("keys", "percent", "counts"),
    [
        ({}, 97.9, True),
        ({}, 98.5, False),
        ({"empty_below": 3}, 2, False),
        ({"free_surface": "none"}, 50, False),
        ({"free_surface": "max"}, 100, True),
        ({"contents": "bulk"}, 50, False),
    ],
)
def test_pressed_stripped_and_bulk_tanks_keep_their_mass(keys, percent, counts):
    result = assessed(with_half_tank(**keys), tanks={"T": {"percent": percent}})
    assert result.tanks["T"].mass == approx(14.76 * percent)
    assert result.free_surface.transverse == approx(counts * 1.025 * 2880 / result.mass)
    assert result.gm.transverse == approx(
        result.draught / 2 + 400 / 12 / result.draught - result.kg - result.free_surface.transverse
    )


def test_tanks_that_are_open_to_each_other_form_one_surface():
    halves = [tank("P", (-10, 10), (0, 6), (0, 6)), tank("S", (-10, 10), (-6, 0), (0, 6))]
    unit = barge(mass=10250 - 738, tank=halves)
    tanks = {"P": {"percent": 70}, "S": {"percent": 30}}
    apart, joined = assessed(unit, tanks=tanks), assessed(unit, tanks=tanks, connected=[["P", "S"]])
    assert (apart.free_surface.transverse, joined.free_surface.transverse) == approx(
        (CORRECTION / 4, CORRECTION)
    )
    assert apart.heel < -0.5 and joined.heel == approx(0, abs=1e-6)


def test_a_hook_load_acts_where_it_hangs():
    result = assessed(
        barge(mass=10000, load=[{"id": "hook", "kind": "hook", "at": [0, 0, 47]}]), loads={"hook": 250}
    )
    assert (result.mass, result.kg) == approx((10250, 7))


def test_a_line_pulls_down_at_its_fairlead():
    line = {"id": "A", "fairlead": [0, 0, 1], "bearing": 0, "weight": 1.0, "breaking_load": 5000}
    result = assessed(barge(mooring=[line]), water_depth=100, mooring={"A": {"tension": 1000}})
    horizontal = 1000 - (100 - (result.draught - 1))
    vertical = math.sqrt(1000**2 - horizontal**2)
    assert (result.mooring["A"].horizontal, result.mooring["A"].vertical) == approx((horizontal, vertical))
    assert (result.mass, result.displacement) == approx((10250, 10250 + vertical / 9.81))
    assert result.draught == approx(result.displacement / 2050)
    kg = (10250 * 6 + vertical / 9.81) / result.displacement
    assert result.gm.transverse == approx(result.draught / 2 + 400 / 12 / result.draught - kg)


def test_vertical_pulls_add_to_the_volume():
    """RS test T2: 19,830.44 m³."""
    lines = [{"id": f"L{n}", "fairlead": [0, 0, 0], "vertical": True} for n in range(8)]
    unit = barge(hull=[box((-50, 50), (-20, 20), (0, 20))], mass=20000, kg=18, mooring=lines)
    result = assessed(unit, "floating", mooring={line["id"]: {"tension": 400} for line in lines})
    assert result.displacement / 1.025 == approx(19830.44, abs=0.005)


def test_the_righting_moment_is_kn_less_the_terms_of_g():
    """RS test T2's second part, with a box whose KN at 10° is 3.6 m: 84,763.4 kN·m."""
    volume, sin, tan = 19830.44, math.sin(math.radians(10)), math.tan(math.radians(10))
    draught = 8.0
    breadth = math.sqrt(12 * draught * (3.6 / sin - draught / 2) / (1 + tan**2 / 2))
    length = volume / draught / breadth
    hull = [box((-length / 2, length / 2), (-breadth / 2, breadth / 2), (0, 20))]
    unit = barge(hull=hull, mass=1.025 * volume, kg=18, y=-0.05)
    gz = onboard.righting_curve(unit, condition_of(unit), 90, [10]).gz[0]
    assert 1.025 * 9.81 * volume * gz == approx(84763.4, abs=0.1)


def test_the_first_open_opening_gives_the_downflooding_angle():
    openings = [
        {"id": "door", "at": [0, -10, 5.5], "closure": "weathertight"},
        {"id": "vent", "at": [0, -8, 8]},
        {"id": "hatch", "at": [0, -2, 10]},
    ]
    unit = barge(opening=openings)
    curve = onboard.righting_curve(unit, condition_of(unit), 90, [0, 5])
    assert (curve.downflooding_opening, curve.downflooding_angle) == (
        "vent",
        approx(math.degrees(math.atan(3 / 8)), abs=0.01),
    )


def test_legs_move_weight_and_buoyancy():
    leg = {"id": "leg", "at": [0, 0], "mass": 500, "vcg": 20, **box((-1, 1), (-2, 2), (0, 60))}
    unit = barge(type="self-elevating", mass=9750, leg=[leg])
    up, down = (assessed(unit, state="transit", legs={"leg": {"tip": tip}}) for tip in (0, 18))
    assert up.kg - down.kg == approx(500 * 18 / 10250)
    assert up.draught - down.draught == approx(8 * 18 / 2000)


def test_units_conditions_and_results_can_be_pickled():
    unit = onboard.load_unit("jackup")
    condition = onboard.load_condition("transit", unit)
    result = onboard.assess(unit, condition)
    copies = pickle.loads(pickle.dumps((unit, condition, result)))
    assert onboard.assess(*copies[:2]) == copies[2] == result
