"""The T numbers are worked examples for RS Part IV, computed apart from this code."""

import csv
import math

import numpy as np
import pytest
from pytest import approx

import onboard
from onboard.geometry import shapes
from onboard.loads.coefficients import MODU_BANDS, height_coefficient
from onboard.loads.exposure import outline, upright
from onboard.loads.icing import Surfaces, accretion
from onboard.loads.restraint import line_moments
from onboard.loads.shielding import shielding_factor
from onboard.loads.still_water import settle
from onboard.loads.wind import Exposed, design_wind, exposed_upright
from onboard.loads.wind_formulas import circular_load, ship_form_resistance
from onboard.rules.is_code import steady_wind_moment
from onboard.stability.righting import free_trim
from onboard.unit.condition import Site
from onboard.unit.regions import regional_wind
from tests.core import reference
from tests.core.building import EXAMPLES, assessed, barge, box, condition_of, cylinder

Q = 0.791856  # kPa at 36 m/s


def upright_load(unit, draught, toward=90, rules="rs", **condition):
    return exposed_upright(unit, condition_of(unit, **condition), draught, toward).load(rules, 36)


def test_the_75_printed_height_coefficients():
    printed = np.loadtxt(EXAMPLES / "wind_height_coefficient.csv", delimiter=",", skiprows=1)
    computed = np.column_stack([height_coefficient(printed[:, 0], speed) for speed in (25.8, 36, 51.5)])
    assert computed.size == 75 and computed == approx(printed[:, 1:], abs=0.0025)


@pytest.mark.parametrize(
    ("z", "speed", "expected"), [(15, 36, 1.1192), (50, 36, 1.5128), (100, 51.5, 1.9055), (35, 30, 1.3617)]
)
def test_t11_height_coefficient(z, speed, expected):
    assert height_coefficient(z, speed) == approx(expected, abs=5e-5)


def test_t12_shielding():
    assert [shielding_factor("round-column", x) for x in (3, 5, 10)] == approx(
        [0.1460, 0.5426, 0.9024], abs=5e-5
    )
    assert [shielding_factor("square-column", x) for x in (3, 5, 10)] == approx(
        [0.0264, 0.2544, 0.6852], abs=5e-5
    )
    assert shielding_factor("round-column", 40) == shielding_factor("box", 13) == 1


def test_t13_centre_of_resistance():
    assert [ship_form_resistance(breadth, 6) for breadth in (12, 24)] == approx([-1.489, 6.295], abs=5e-4)
    assert ship_form_resistance(37, 6) is None


def test_the_ship_form_centre_is_used_only_when_asked_for():
    assert upright_load(barge(), 5).depth == approx(2.5)
    assert upright_load(barge(wind={"resistance": "ship-form"}), 5).depth == approx(-5 * (1 + 0.02 * 1.35**3))


def t14_unit(files=None, **wind):
    """For a draught of 20 m and a wind toward the bow. Its wet parts are boxes of the stated areas."""
    diameter = 10 * 10 / np.ptp(shapes.cylinder((0, 0, 0), (0, 0, 1), 10).vertices[:, 1])  # as seen
    columns = [
        {"id": f"C{x}{y}", "shape_coefficient": 0.7, **cylinder((x, y, 20), (x, y, 32), diameter)}
        for x in (-25, 25)
        for y in (-20, 20)
    ]
    windage = [
        *columns,
        {"id": "upper-hull", "form": "upper-hull", **box((-35, 35), (-35, 35), (32, 40))},
        {"id": "deckhouse", "form": "deckhouse", **box((0, 9), (10, 30), (40, 46))},
        {"id": "derrick", "form": "derrick", **box((-4, 4), (-4, 4), (40, 90))},
    ]
    hull = [
        {"shape_coefficient": 1.2, **box((-9, 9), (-50, 50), (0, 8))},
        {"shape_coefficient": 0.7, **box((-9, 9), (-12, 12), (8, 20))},
    ]
    return barge(files, hull=hull, windage=windage, wind={"shielding": True, **wind})


def test_t14_upright_moment():
    load = upright_load(t14_unit(), 20, toward=0)
    assert (load.height[0], load.depth[0]) == approx((21.844, 14.264), abs=5e-4)
    assert (round(load.force[0], 2), round(load.moment[0], 1)) == (1176.97, 42498.9)


def test_shielding_is_off_unless_asked_for():
    assert upright_load(t14_unit(shielding=False), 20, toward=0).force[0] == approx(
        Q * (1486.35 - 91.16 + 168), rel=2e-5
    )


def test_t15_lift():
    lift = {
        "coefficients": "lift.csv",
        "length": 70,
        "breadth": 60,
        "z": 36,
        "helideck_area": 400,
        "helideck_at": [-45, 0, 48],
    }
    table = {"lift.csv": "angle,hull_lift,hull_moment,helideck_lift\n0,0,0,0\n10,0.3,0.05,0.5\n"}

    def at(unit, angle):
        return Exposed(unit, condition_of(unit), 20, 0, np.array([angle]), upright(20, 0)).load("rs", 36)

    lifted = t14_unit(table, lift=lift)
    assert (at(lifted, 10.0).force[0], at(lifted, 10.0).moment[0]) == approx((1391.24, 68027.8), rel=1e-5)
    assert at(t14_unit(law="cosine"), 10.0).moment[0] == approx(41853.3, rel=1e-5)
    assert math.isnan(at(lifted, 11.0).moment[0])


def test_t16_circular_load():
    assert [circular_load(1000, 1400, b) for b in (0, 30, 45, 60, 60.44, 90)] == approx(
        [1000, 1389.65, 1534.46, 1589.65, 1589.70, 1400], abs=0.005
    )
    assert [circular_load(1000, 1100, b) for b in (0, 30, 45)] == approx([1050, 1277.33, 1312.50], abs=0.005)


def test_the_circular_load_replaces_the_projection_when_asked_for():
    square = {"hull": [box((-20, 20), (-20, 20), (0, 10))]}
    ahead = upright_load(barge(**square), 5, toward=0).moment
    assert upright_load(barge(**square), 5, toward=45).moment == approx(ahead * 2**0.5)
    assert upright_load(barge(**square, wind={"circular": True}), 5, toward=45).moment == approx(ahead * 1.25)


@pytest.mark.parametrize(
    ("state", "site", "rs", "modu"),
    [
        ("operating", {}, 36, 36),
        ("transit", {"sheltered": True}, 25.8, 25.8),
        ("survival", {"sheltered": True}, 51.5, 51.5),
        ("survival", {"sea": "Baltic", "zone": 4, "season": "summer"}, 28.8, 51.5),  # T17
        ("survival", {"sea": "okhotsk", "zone": 4}, 51.5, 51.5),  # T17
        ("operating", {"design_wind": 40}, 40, 40),
        ("operating", {"design_wind": 30}, 30, 36),
    ],
)
def test_design_wind(state, site, rs, modu):
    unit = barge()
    assert [
        design_wind(unit, condition_of(unit, state, site=site), rules) for rules in ("rs", "modu")
    ] == approx([rs, modu])


def test_t18_ice_and_snow():
    decks = Surfaces(np.array([500, 4000]), np.array([(0, 0, 8), (0, 0, 20)]))
    sides = Surfaces(np.array([600, 900]), np.array([(0, 0, 5), (0, 0, 18)]))
    masses = list(accretion(decks, sides, 0, "full", manned=True))
    assert sum(each.tonnes for each in masses) == approx(135.75)
    assert sum(each.tonnes * each.at[2] for each in masses) / 135.75 == approx(17.138, abs=5e-4)


@pytest.mark.parametrize(
    ("norm", "share", "area", "moment"), [("full", 1, 1.1, 1.2), ("half", 0.5, 1.075, 1.15)]
)
def test_icing_adds_weight_and_windage(norm, share, area, moment):
    """By hand: 2000 m² of deck at 40 kg/m², and the diagonal view of the sides at 15 kg/m²."""
    unit = barge()
    assert assessed(unit, weather={"icing": norm}).mass - 10250 == approx(
        share * (80 + 0.015 * 5 * math.hypot(100, 20)), rel=1e-4
    )
    bare, iced = upright_load(unit, 5), upright_load(unit, 5, weather={"icing": norm})
    assert iced.force == approx(area * bare.force)
    assert iced.force * (iced.height + 5) == approx(moment * bare.force * 7.5)


@pytest.mark.parametrize(("angle", "moment"), [(0, -9000.0), (5, -20906.1)])
def test_t10_mooring_moment(angle, moment):
    y, z, cos, sin = (
        np.array([-30, 30]),
        np.array([8, 8]) - 18,
        math.cos(math.radians(angle)),
        math.sin(math.radians(angle)),
    )
    parts = line_moments(
        np.array([2500, -1000]), np.array([2000, 1200]), y * cos + z * sin, z * cos - y * sin
    )
    assert sum(parts) == approx(moment, abs=0.05)


@pytest.mark.parametrize(
    "windage", [[], [{"id": "side", **box((0, 20), (-2.5, 2.5), (1.6, 2))}]], ids=["hull", "drawn"]
)
def test_the_wind_lever_reaches_down_to_the_underwater_centre(windage):
    """8 m² at 504 Pa, 1.8 m − 0.8 m apart; also with the windage drawn from the waterline up."""
    unit = barge(hull=[box((0, 20), (-2.5, 2.5), (0, 1.6 if windage else 2))], windage=windage)
    assert steady_wind_moment(unit, condition_of(unit), 1.6, 90) == approx(4.032)
    assert [upright_load(unit, draught).depth[0] for draught in (1.6, 1.5)] == approx([0.8, 0.75])


def test_the_modu_code_splits_a_tall_area_into_bands():
    unit = barge(
        rules=["modu"], windage=[{"id": "tower", "form": "derrick", **box((0, 10), (0, 10), (10, 45))}]
    )
    bands = [(5, 15.3, 1.0), (15.3, 30.5, 1.1), (30.5, 40, 1.2)]
    tower = sum(1.25 * 0.6 * 10 * (top - foot) * ch * ((top + foot) / 2 + 2.5) for foot, top, ch in bands)
    assert upright_load(unit, 5, rules="modu").moment == approx(Q * (500 * 5 + tower))


def test_heel_exposes_the_bottom_and_the_areas_equal_a_plain_sum():
    unit = onboard.load_unit("semi")
    condition = onboard.load_condition("transit", unit)
    (curve,) = free_trim(settle(unit, condition).afloat, [65], np.array([0.0, 7, 22]), unit.open_points)
    parts = outline(unit, condition)
    areas = parts.areas(curve.attitudes, MODU_BANDS)

    def above(element, attitude, height):
        faces = reference.clipped(element.corners, -attitude[3:6], -attitude[6] - height)
        shown = np.maximum(-reference.area_vectors(faces) @ attitude[:3], 0)
        return np.array([shown.sum(), shown @ (faces.mean(axis=1) @ attitude[3:6] - attitude[6])])

    for row, attitude in enumerate(curve.attitudes):
        for number, element in enumerate(parts.elements):
            dry, whole = above(element, attitude, 0), above(element, attitude, -999)
            banded = sum(step * above(element, attitude, foot) for foot, step in MODU_BANDS[:8])
            expected = [*dry, *banded, whole[0] - dry[0], dry[1] - whole[1]]
            assert [column[row, number] for column in areas] == approx(expected, abs=1e-3)
    assert areas.dry[2].sum() > 1.3 * areas.dry[0].sum()


def test_an_approved_table_replaces_the_calculation():
    table = {"wind.csv": "speed,toward,moment\n18,0,1000\n18,90,3000\n18,180,1000\n18,270,3000\n"}
    unit = barge(table, approved={"wind_moments": "wind.csv"})
    assert onboard.righting_curve(unit, condition_of(unit), 45, [0, 2]).heeling_arm == approx(
        [8000 / 9.81 / 10250] * 2
    )
    tunnel = barge(table, approved={"wind_moments": "wind.csv"}, wind={"wind_tunnel": True})
    assert upright_load(tunnel, 5).moment == approx(12000 * 1.05)


def test_a_wind_table_that_ends_too_soon_gives_no_pass():
    unit = barge(
        {"wind.csv": "speed,angle,moment\n36,0,900\n36,8,900\n"},
        rules=["modu"],
        approved={"wind_moments": "wind.csv"},
    )
    found = assessed(unit).criterion("modu.area-ratio")
    assert found.status == "unknown" and "wind table" in found.reason


def test_the_regional_winds_are_the_printed_ones_but_for_one_doubtful_cell():
    with (EXAMPLES / "regional_extreme_wind_wave.csv").open() as file:
        rows = list(csv.DictReader(file))
    assert len(rows) == 42
    for row in (row for row in rows if row["wind50_max_ms"]):
        wind = regional_wind(Site(sea=row["sea"], zone=row["zone"].split("_")[0]))
        assert wind == (36 if (row["sea"], row["zone"]) == ("Caspian", "2") else float(row["wind50_max_ms"]))
