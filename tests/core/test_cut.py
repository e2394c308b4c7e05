"""The compiled cut against the plain one in reference.py, and against closed forms."""

import math

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx

import onboard
from onboard.geometry import shapes
from onboard.geometry.cut_kernel import cut_at, cut_holding
from onboard.geometry.solid import unite
from onboard.geometry.vector_kernel import UPRIGHT
from onboard.stability.hydrostatics import hydrostatics
from tests.core import reference
from tests.core.building import barge, box

SEMI = onboard.load_unit("semi").hull
SEEDED = settings(derandomize=True, max_examples=40, deadline=None, database=None)
ANGLE = st.floats(-math.pi, math.pi)


def direction(tilt, turn):
    return math.sin(tilt) * math.cos(turn), math.sin(tilt) * math.sin(turn), math.cos(tilt)


@SEEDED
@given(ANGLE, ANGLE, st.floats(0.03, 0.97))
def test_equals_the_plain_cut_on_any_plane(tilt, turn, share):
    up = direction(tilt, turn)
    heights = SEMI.vertices @ up
    level = heights.min() + share * np.ptp(heights)
    found = cut_at(SEMI.bodies, up, level)
    volume, moment, area, first, second = reference.cut(SEMI.corners, up, level)
    assert found.volume == approx(volume, abs=1e-6)
    assert found.moment == approx(moment, abs=1e-4)
    assert found.area == approx(area, abs=1e-6)
    assert np.array(found.centre) * area == approx(first, abs=1e-4)
    polar = np.trace(second) - first @ first / area
    assert found.inertia_tt + found.inertia_aa == approx(polar, abs=1e-3)


@SEEDED
@given(st.floats(-1.5, 1.5), ANGLE, st.floats(0.001, 0.999))
def test_finds_the_level_of_any_volume(tilt, turn, share):
    up = direction(tilt, turn)
    level = cut_holding(SEMI.bodies, up, share * SEMI.volume).level
    assert reference.cut(SEMI.corners, up, level)[0] == approx(share * SEMI.volume, abs=1e-5)


@pytest.mark.parametrize(("level", "area"), [(5.0, 0), (2.0, 0), (1.999999, 40)])
def test_a_pontoon_under_water_keeps_its_volume(level, area):
    found = cut_at(shapes.box((0, 10), (0, 4), (0, 2)).bodies, UPRIGHT.up, level)
    assert (found.volume, found.area) == approx((80, area), abs=1e-4)
    assert np.array(found.moment) / found.volume == approx((5, 2, 1), abs=1e-5)


def test_a_slanting_cylinder_keeps_its_true_volume():
    assert shapes.cylinder((1, 2, 3), (4, 6, 15), 2).volume == approx(math.pi * 13)


def test_overlapping_parts_count_once():
    assert unite([shapes.box((0, 4), (0, 2), (0, 2)), shapes.box((3, 6), (0, 2), (1, 3))]).volume == approx(
        26
    )


def test_a_moonpool_is_not_buoyant():
    ring = [((-10, 10), (2, 6)), ((-10, 10), (-6, -2)), ((3, 10), (-6, 6)), ((-10, -3), (-6, 6))]
    found = hydrostatics(barge(hull=[box(x, y, (0, 5)) for x, y in ring]), 2)
    assert (found.volume, found.waterplane_area) == approx((2 * (240 - 24), 240 - 24))


def test_a_box_by_closed_forms():
    found = hydrostatics(barge(), 5)
    assert (found.displacement, *found.cob) == approx((10250, 0, 0, 2.5))
    assert (found.bm_transverse, found.bm_longitudinal) == approx((20**2 / 60, 100**2 / 60))


def test_trim_turns_about_the_origin_of_the_draught():
    """6 m aft and 4 m forward: the trapezium's centroid is 46.667 m from aft."""
    found = hydrostatics(barge(), 5, trim=-math.degrees(math.atan(0.02)))
    assert (found.displacement, found.cob[0] + 50) == approx((10250, 140 / 3))
