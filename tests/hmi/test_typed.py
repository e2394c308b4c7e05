from datetime import UTC, datetime

import pytest

from hmi import typed
from hmi.units import SYSTEMS
from hmi.widgets.placement import in_a_row, nearest_slots

NOW = datetime(2026, 3, 1, 12, tzinfo=UTC)


@pytest.mark.parametrize(
    ("text", "value"), [("12.5", 12.5), ("12,5", 12.5), (" ,5 ", 0.5), ("0,250", 0.25), ("−3", -3)]
)
def test_a_point_or_a_comma_marks_the_decimals(text, value):
    assert typed.number(text) == value


@pytest.mark.parametrize(
    "text", ["", "ten", "nan", "inf", "1e3", "1_000", "1,2,3", "1.250,5", "1 250", "12 t", "١٢"]
)
def test_nonsense_is_no_number(text):
    with pytest.raises(ValueError, match="Not a number"):
        typed.number(text)


def test_a_comma_that_may_mark_thousands_is_refused_unless_only_one_reading_is_possible():
    with pytest.raises(ValueError, match=r"1250 or 1\.250"):
        typed.number("1,250")
    assert typed.number("1,025", lambda density: density < 5) == 1.025


@pytest.mark.parametrize(("text", "y"), [("12 P", 12), ("p12,5", 12.5), ("3s", -3), ("3 stbd", -3), ("0", 0)])
def test_port_is_positive(text, y):
    assert typed.offset(text, typed.ACROSS) == y


@pytest.mark.parametrize("text", ["12", "-12", "-12 P", "12 F", "P 12 S"])
def test_a_position_needs_one_side_and_no_sign(text):
    with pytest.raises(ValueError, match="12 P or 12 S"):
        typed.offset(text, typed.ACROSS)


def test_past_times():
    assert typed.past_time("2,5 h", NOW) == datetime(2026, 3, 1, 9, 30, tzinfo=UTC)
    assert typed.past_time("14:30", NOW) == datetime(2026, 2, 28, 14, 30, tzinfo=UTC)
    assert typed.past_time("2026-02-01 08:00+01:00", NOW) == datetime(2026, 2, 1, 7, tzinfo=UTC)
    for text in ("25:00", "2027-01-01", "0001-01-01", "99999999999 d", "soon"):
        with pytest.raises(ValueError):
            typed.past_time(text, NOW)


@pytest.mark.parametrize(
    ("system", "value", "metric", "shown"),
    [
        ("kips", 100, "t", "220 kip"),
        ("short-tons", 1000, "t", "1,102 ST"),
        ("long-tons", 1000, "t", "984 LT"),
        ("kips", 10, "m", "32.81 ft"),
        ("kips", 100, "m³", "629 bbl"),
        ("kips", 1, "t/m³", "8.35 ppg"),
        ("kips", 1000, "kN", "225 kip"),
        ("kips", 10, "kPa", "209 lb/ft²"),
        ("kips", 36, "m/s", "70.0 kn"),
        ("long-tons", 100, "t·m", "323 LT·ft"),
    ],
)
def test_customary_units(system, value, metric, shown):
    assert SYSTEMS[system].show(value, metric) == shown


def test_tanks_above_each_other_get_a_slot_each_and_the_large_one_stays():
    small, large = nearest_slots([(0, 0), (0, 0)], [1, 100], (7, 2), (21, 2))
    assert large == (0, 0) and abs(small[0]) == 7


def test_labels_in_a_row_keep_apart_and_inside():
    assert in_a_row([0, 1, 29, 30], [5, 5, 5, 5], 30) == [0, 6, 19, 25]
