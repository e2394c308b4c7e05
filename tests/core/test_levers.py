"""The T numbers are worked examples for RS Part IV, computed apart from this code."""

import numpy as np
import pytest
from pytest import approx

from onboard.rules.levers import Levers, Unsettled, running_area
from onboard.rules.rs import gm_for_opening
from onboard.rules.rs_twin_pontoon import dynamic_heel, energy_ratios, lost_height, proportions
from onboard.unit.schema import TwinPontoon

TWIN = TwinPontoon(
    pontoon_volume=13000,
    column_volume=11000,
    total_volume=25000,
    waterplane_inertia=330000,
    pontoon_length=100,
    pontoon_spacing=55,
    column_spacing=60,
    deck_height=35,
)


def t19(end=60, floods_at=25.0, wind=60000, list_=0, step=0.01):
    angles = np.arange(round(-10 / step), round(end / step) + 1) * step
    righting = 200000 * np.sin(4 * np.radians(angles)) - list_
    heeling = wind * np.cos(np.radians(angles))
    return Levers(angles, righting, heeling, running_area(angles, righting), floods_at, whole=end == 60)


def test_t19_intercepts_and_areas():
    levers = t19()
    first = levers.first_intercept()
    assert (first, levers.second_intercept(), levers.peak_angle(60)) == approx(
        (4.351, 41.768, 22.5), abs=5e-4
    )
    assert levers.net_area(first, levers.limit_angle()) == approx(35588.3, abs=0.05)
    assert [levers.area_ratio(25, start) for start in (0, -5, first - 5)] == approx(
        [2.3142, 1.7464, 2.2494], abs=5e-5
    )
    assert [levers.dynamic_angle(start) for start in (-5, first - 5)] == approx([14.378, 9.530], abs=5e-4)


def test_the_product_s_step_of_one_degree_is_fine_enough():
    levers = t19(step=1)
    assert levers.area_ratio(24.5, -4.5) == approx(t19().area_ratio(24.5, -4.5), rel=1e-3)
    assert (levers.dynamic_angle(-5), levers.peak_angle(60)) == approx((14.378, 22.5), abs=0.02)


def test_t20_gm_for_an_opening():
    assert gm_for_opening(150 / 20000, 25, 12) == approx(1.4151, abs=5e-5)
    assert gm_for_opening(0.01, 25, 1.4) is None


def test_t21_twin_pontoons():
    assert proportions(TWIN, 420) == approx((0.52, 0.8492, 0.6), abs=5e-5)
    assert dynamic_heel(TWIN, 1800 * 20, 2.3, 15) == approx(14.528, abs=5e-4)
    assert energy_ratios(t19(), dynamic_heel(TWIN, 1800 * 20, 2.3, 15)) == approx((1.2593, 1.3765), abs=5e-5)
    assert lost_height(TWIN, 420, 17, 2.3, 3.5) == approx(13.510, abs=5e-4)
    assert energy_ratios(t19(), 33) == (0, 0)


def test_what_is_settled_before_a_fade_stands_and_nothing_else_does():
    faded = t19(end=30)
    assert faded.area_ratio(faded.limit_angle()) == approx(2.3142, abs=5e-5)
    for question in (
        faded.second_intercept,
        faded.positive_range,
        t19(end=20).limit_angle,
        t19(end=3).first_intercept,
    ):
        with pytest.raises(Unsettled):
            question()
    with pytest.raises(Unsettled):
        t19(end=20).peak_angle(20)


def test_the_range_starts_at_the_equilibrium():
    start, _ = t19(list_=10000).positive_range()
    assert start == approx(np.degrees(np.arcsin(0.05)) / 4, abs=1e-4)


def test_a_wind_that_is_never_matched_leaves_no_range():
    levers = t19(wind=230000)
    assert (levers.first_intercept(), levers.positive_range(), levers.dynamic_angle(-5)) == (None, None, None)
    assert levers.area_ratio(levers.limit_angle()) < 1
