"""Fading figures are from exact clipping of two prisms by a separate program, stepped at 0.25°.
Its directions run anticlockwise, which for these symmetric hulls is the same."""

import math

import numpy as np
import pytest
from hypothesis import Phase, given, settings
from hypothesis import strategies as st
from pytest import approx

import onboard
from onboard.assessment import judged_curve
from onboard.geometry import shapes
from onboard.geometry.solid import Solid
from onboard.loads.still_water import settle
from onboard.stability.righting import free_trim, free_twist
from tests.core import reference
from tests.core.building import as_obj, assessed, barge, box, condition_of

FINE = np.arange(0, 45, 0.05)
NO_POINTS = np.zeros((0, 3))
SEEDED = settings(derandomize=True, max_examples=6, deadline=None, database=None, phases=[Phase.generate])
WEDGE = Solid(
    np.array([(x, y, z) for z in (0.0, 8.0) for x, y in ((40, 0), (-20, 35), (-20, -35))]),
    np.array([(0, 2, 1), (3, 4, 5), (0, 1, 4), (0, 4, 3), (1, 2, 5), (1, 5, 4), (2, 0, 3), (2, 3, 5)]),
)


def prism(name, **keys):
    if name == "box":
        return barge(hull=[box((-30, 30), (-25, 25), (0, 8))], mass=15375, kg=20, **keys)
    return barge({"hull.obj": as_obj(WEDGE)}, hull=[{"mesh": "hull.obj"}], mass=10762.5, kg=20, **keys)


def afloat(unit):
    return settle(unit, condition_of(unit)).afloat


@pytest.mark.parametrize(
    ("name", "toward", "fades"),
    [
        ("box", 60, 26.5),
        ("box", 45, 24.25),
        ("box", 30, 21.5),
        ("box", 0, 17),
        ("triangle", 60, 16.75),
        ("triangle", 180, 16.75),
    ],
)
def test_a_curve_fades_where_it_should_and_gives_no_levers_past_it(name, toward, fades):
    unit = prism(name)
    curve = onboard.righting_curve(unit, condition_of(unit), toward, range(0, 41))
    assert curve.faded_at == approx(fades, abs=0.5)
    assert [lever is None for lever in curve.gz] == [angle > curve.faded_at for angle in curve.angles]


def saddle(curve):
    top = int(np.flatnonzero(curve.gz[1:] < 0)[0])
    angle = np.interp(0, curve.gz[[top + 1, top]], FINE[[top + 1, top]])
    return angle, curve.energy[top] - curve.energy[0], curve.directions[top]


@pytest.mark.parametrize(
    ("name", "toward", "angle", "energy"),
    [("box", 90, 29.17, 1.1737), ("triangle", 0, 25.61, 0.7601), ("triangle", 30, 22.5, 0.7601)],
)
def test_a_curve_that_does_not_fade_ends_on_a_saddle(name, toward, angle, energy):
    found = saddle(free_trim(afloat(prism(name)), [toward], FINE, NO_POINTS)[0])
    assert found[0] == approx(angle, abs=0.5 if toward == 30 else 0.01)
    assert found[1] == approx(energy, abs=1e-4)


@pytest.mark.parametrize(
    ("name", "start", "expected"),
    [("box", 45, (29.17, 1.1737, 90)), ("triangle", 150, (25.83, 0.7862, 121.8))],
)
def test_free_twist_finds_the_saddle(name, start, expected):
    angle, energy, direction = saddle(free_twist(afloat(prism(name)), start, FINE, 400, NO_POINTS))
    assert (round(angle, 2), round(energy, 4), round(direction, 1)) == expected


@pytest.mark.parametrize("name", ["box", "triangle"])
def test_a_hull_that_fades_gets_a_real_verdict_that_names_its_method(name):
    result = assessed(prism(name, rules=["modu"], type="self-elevating"), state="transit")
    assert result.verdict == "pass"
    assert {each.method for each in result.intact.circle} == {"free-trim", "free-twist"}


@SEEDED
@given(st.floats(0, 360), st.floats(5, 16))
def test_the_area_under_a_curve_is_the_rise_in_potential_energy(toward, last):
    unit = prism("triangle")
    angles = np.linspace(0, last, 201)
    (curve,) = free_trim(afloat(unit), [toward], angles, NO_POINTS)
    start, end = (
        ((0, 0, 20) - reference.centre_holding(unit.hull.corners, up, 10500)) @ up
        for up in curve.ups[[0, -1]]
    )
    assert np.trapezoid(curve.gz * np.cos(np.radians(curve.trim)), np.radians(angles)) == approx(
        end - start, rel=1e-4
    )
    assert curve.areas[-1] == approx(np.trapezoid(curve.gz, np.radians(angles)), rel=1e-4)


def lopsided(turn=0.0, mirror=1, kg=16.0):
    """A moored jack-up hull with nothing symmetric about it, as meshes that can be turned."""
    cos, sin = math.cos(math.radians(turn)), math.sin(math.radians(turn))
    matrix = np.array([(cos, -sin, 0), (mirror * sin, mirror * cos, 0), (0, 0, 1)])

    def point(*xyz):
        return (np.array(xyz) @ matrix).tolist()

    solids = {
        "hull": WEDGE,
        "tower": shapes.box((-12, 0), (2, 20), (8, 60)),
        "tank": shapes.box((0, 12), (-12, -2), (0, 6)),
    }
    files = {
        f"{name}.obj": as_obj(Solid(each.vertices @ matrix, each.faces)) for name, each in solids.items()
    }
    leads = {"A": (38, 0, 10), "B": (-19, 33, 235), "C": (-19, -33, 115)}
    unit = barge(
        files,
        type="self-elevating",
        rules=["rs", "modu"],
        lightship={"mass": 10000, "cog": point(-0.3, 0.3, kg)},
        hull=[{"mesh": "hull.obj"}],
        windage=[{"id": "tower", "mesh": "tower.obj"}],
        tank=[{"id": "T", "contents": "ballast", "density": 1.025, "mesh": "tank.obj"}],
        opening=[{"id": "one", "at": point(-10, 14, 11)}, {"id": "two", "at": point(15, -6, 12)}],
        mooring=[
            {
                "id": id,
                "fairlead": point(x, y, 1),
                "bearing": (turn + mirror * bearing) % 360,
                "weight": 1,
                "breaking_load": 4000,
            }
            for id, (x, y, bearing) in leads.items()
        ],
        approved={"roll": {"transit": 3}, "relative_motion": {"transit": 2}, "movable_load": {"transit": 50}},
    )
    mooring = {id: {"tension": 500} for id in leads}
    return assessed(unit, state="transit", water_depth=60, tanks={"T": {"percent": 50}}, mooring=mooring)


@SEEDED
@given(st.floats(0, 360), st.sampled_from([1, -1]), st.sampled_from([16.0, 40.0]))
def test_turning_or_mirroring_a_unit_changes_no_verdict_and_no_value(turn, mirror, kg):
    plain, turned = lopsided(kg=kg), lopsided(turn, mirror, kg)
    assert plain.verdict == turned.verdict == ("pass" if kg == 16 else "fail")
    assert (turned.inclination, turned.gm.least) == approx((plain.inclination, plain.gm.least))
    for one, other in zip(plain.criteria, turned.criteria, strict=True):
        assert (other.id, other.status) == (one.id, one.status)
        assert (other.value or 0) == approx(one.value or 0, rel=0.005)
    one, other = (each.criterion("rs.area-ratio").toward for each in (plain, turned))
    assert (other - turn - mirror * one + 180) % 360 == approx(180, abs=3)


@SEEDED
@given(st.floats(8, 30), st.floats(0.05, 3))
def test_raising_kg_never_improves_gm_or_the_area_ratio(kg, rise):
    low, high = lopsided(kg=kg), lopsided(kg=kg + rise)
    for id in ("rs.gm", "rs.area-ratio", "modu.area-ratio"):
        assert high.criterion(id).value < low.criterion(id).value


def test_refining_finds_what_a_sweep_of_every_degree_finds():
    unit = onboard.load_unit("jackup")
    condition = onboard.load_condition("transit", unit)
    curves = [judged_curve(unit, condition, toward) for toward in range(181)]
    least = min(curve.righting_area / curve.heeling_area for curve in curves)
    assert least * 0.999 < onboard.assess(unit, condition).criterion("rs.area-ratio").value <= least * 1.0005
