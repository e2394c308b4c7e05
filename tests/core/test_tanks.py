"""Expected values are closed forms for boxes, or interpolation by hand."""

import math

import pytest
from pytest import approx

from onboard import InputError
from onboard.stability.tanks import liquid_in, shift_at_15_degrees, volume_at_sounding
from tests.core.building import assessed, barge, cylinder, tank

HEADINGS = "volume,lcg,tcg,vcg,i_transverse,i_longitudinal"
ROWS = ["5,1,2,0.1,40,90", "45,1,2,0.5,60,90", "105,1,2,1.1,80,90"]


def from_table(text, **keys):
    entry = {"id": "T", "contents": "fuel", "density": 0.8, "table": "t.csv", **keys}
    return barge({"t.csv": text}, tank=[entry])


def table(level, levels, rows=ROWS):
    return "\n".join([f"{level},{HEADINGS}", *(f"{a},{b}" for a, b in zip(levels, rows, strict=True))])


def test_a_sounding_off_centre_is_corrected_for_heel_and_trim():
    found = barge(tank=[tank("T", (10, 30), (-10, 0), (1, 7), sounding_at=[12, -9], permeability=0.9)]).tanks[
        "T"
    ]
    at_centre = 3 + 8 * math.tan(math.radians(1)) - 4 * math.tan(math.radians(4))
    volume = volume_at_sounding(found, 3, heel=4, trim=1)
    assert volume == approx(0.9 * 200 * at_centre)
    assert liquid_in(found, volume, 4, 1).sounding == approx(3)
    assert liquid_in(found, volume, 4, 1).cog[1] == approx(
        -5 - 100 / 12 / at_centre * math.tan(math.radians(4))
    )


def test_a_lying_cylinder_holds_a_circular_segment():
    keys = {"id": "T", "contents": "fuel", "density": 0.85, **cylinder((0, 0, 4), (10, 0, 4), 6)}
    found = barge(tank=[keys]).tanks["T"]
    assert volume_at_sounding(found, found.height / 2 - 1.5) == approx(
        10 * 9 * (math.pi / 3 - 3**0.5 / 4), rel=1e-3
    )


@pytest.mark.parametrize(("sounding", "volume"), [(1.5, 75), (2, 105), (0, 5)])
@pytest.mark.parametrize(
    "text",
    [table("sounding", (0, 1, 2)), table("ullage", (2, 1, 0)), table("sounding", (2, 1, 0), ROWS[::-1])],
    ids=["sounding", "ullage", "downward"],
)
def test_a_table_is_linear_between_rows(text, sounding, volume):
    assert assessed(from_table(text), tanks={"T": {"sounding": sounding}}).tanks["T"].volume == approx(volume)


def test_a_table_gives_the_centre_and_the_free_surface():
    result = assessed(from_table(table("sounding", (0, 1, 2))), tanks={"T": {"volume": 75}})
    assert (*result.tanks["T"].cog, result.tanks["T"].mass) == approx((1, 2, 0.8, 60))
    assert result.free_surface.transverse == approx(0.8 * 70 / 10310)


@pytest.mark.parametrize("sounding", [2.5, -0.3, math.nan])
def test_a_table_is_never_extrapolated(sounding):
    with pytest.raises(InputError, match="out of range"):
        from_table(table("sounding", (0, 1, 2))).tanks["T"].check_sounding(sounding)


def test_rows_out_of_order_are_refused():
    with pytest.raises(InputError, match=r"t\.csv, line 4"):
        from_table(table("ullage", (0, 2, 1), [ROWS[2], ROWS[0], ROWS[1]]))


def test_overfilling_warns_and_then_is_refused():
    unit = barge(tank=[tank("T", (0, 10), (0, 10), (0, 5))])
    result = assessed(unit, tanks={"T": {"percent": 101}})
    assert result.tanks["T"].volume == approx(505) and "101.0 %" in result.warnings[0]
    with pytest.raises(InputError, match=r"tanks\.T"):
        assessed(unit, tanks={"T": {"percent": 101.5}})


@pytest.mark.parametrize(("length", "breadth", "moment"), [(10, 8, 1150.3), (20, 12, 7764.2)])
def test_the_shift_at_15_degrees(length, breadth, moment):
    """RS test T3, about the tank's long axis."""
    found = barge(tank=[tank("T", (0, length), (0, breadth), (0, 6))]).tanks["T"]
    assert 1.025 * 9.81 * shift_at_15_degrees(found, "transverse") == approx(moment, abs=0.05)


@pytest.mark.parametrize(("count", "counted"), [(6, 0), (7, 7)])
def test_small_tanks_are_left_out_only_up_to_their_sum(count, counted):
    """RS test T3: six such tanks may be left out, seven may not."""
    tanks = [tank(f"T{n}", (10 * n - 35, 10 * n - 25), (-4, 4), (0, 6)) for n in range(count)]
    unit = barge(mass=15000, tank=tanks, approved={"ignore_small_tanks": True})
    result = assessed(unit, tanks={each["id"]: {"percent": 50} for each in tanks})
    assert result.free_surface.transverse == approx(counted * 1.025 * 10 * 8**3 / 12 / result.mass)
