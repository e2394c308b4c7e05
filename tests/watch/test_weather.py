"""Today's weather, where it is typed, grows old; and the forecast's warning on the way to another state."""

import math
from contextlib import nullcontext

import pytest

from onboard.watch.commands import ConflictError
from tests.watch.bench import ANGLES, LOADED, TANKS, Bench
from tests.watch.test_following import BOTH_OUT, PLANT, offered, pump

BOTH_IN = [(to, source, mass) for source, to, mass in BOTH_OUT]
WATCH = 12 * 3600.0


def barge(wind=10):
    weather = f"weather = {{ wind_speed = {wind}, wave_3_percent = 0, current_speed = 0 }}"
    return Bench(ANGLES, "design_wind = { operating = 30 }", condition=LOADED + weather)


def after(bench, seconds):
    bench.restart(after=seconds)
    bench.run(5)
    return bench.watch.condition.weather.outdated, bench.result.criterion("wind.design").status


def retype(bench, **keys):
    bench.order("condition.set", weather=bench.watch.condition.weather.model_dump() | keys)


def test_it_passes_for_one_watch():
    bench = barge()
    assert after(bench, WATCH - 100) == ((), "pass")
    assert after(bench, 100) == (("wave_significant", "wind_speed"), "unknown")
    assert (bench.result.verdict, bench.active) == ("pass", {})


def test_a_fail_does_not_grow_old():
    assert after(barge(wind=35), 2 * WATCH)[1] == "fail"


def test_each_figure_has_its_own_age():
    bench = barge()
    after(bench, WATCH / 2)
    retype(bench, wind_speed=11)
    assert after(bench, WATCH / 2) == (("wave_significant",), "pass")
    retype(bench, icing="half")
    assert after(bench, WATCH / 2) == (("wave_significant", "wind_speed"), "unknown")


def test_the_same_figure_can_be_typed_again():
    bench = barge()
    after(bench, WATCH)
    retype(bench, outdated=["wave_significant"])
    assert after(bench, WATCH - 100) == (("wave_significant",), "pass")


def test_a_typed_roll_grows_old_and_is_not_that_of_another_sea():
    bench = Bench({}, condition=LOADED + "weather = { roll = 1 }")
    bench.restart(after=WATCH)
    bench.run(5)
    assert bench.watch.condition.weather.outdated == ("roll",)
    retype(bench, roll=2, wave_significant=1)
    for height, outdated in ((1.3, ()), (1.5, ("roll",))):
        retype(bench, wave_significant=height)
        bench.run(1)
        assert bench.watch.condition.weather.outdated == outdated


def test_a_typed_roll_is_outdated_when_the_measured_sea_rises():
    bench = Bench({"WAVES": ('measures = "wave_significant"', 1.0)}, settle=60)
    retype(bench, roll=0.3)
    bench.run(60)
    assert bench.watch.condition.weather.outdated == ()
    bench.run(300, {"WAVES": 0.4})
    assert bench.watch.condition.weather.outdated == ("roll",)


@pytest.mark.parametrize("by", ["restart", "lost gauges"])
def test_a_measured_roll_takes_the_typed_one_s_place_for_good(by):
    """Three deviations of a sine of 2° are 3 × 2 / √2."""
    bench = Bench(ANGLES, condition=LOADED + "weather = { roll = 0.5 }", settle=0)
    for second in range(300):
        bench.values["HEEL"] = 2 * math.sin(2 * math.pi * second / 10)
        bench.run(1)
    assert bench.watch.condition.weather.outdated == ()
    if by == "restart":
        bench.restart()
    else:
        bench.values.clear()
    bench.run(10)
    weather = bench.watch.condition.weather
    assert (weather.roll, weather.outdated) == (pytest.approx(4.24, rel=0.05), ("roll",))


def forecast_of(wind):
    limits = "weather = { operating = { wind_speed = 30 }, survival = { wind_speed = 40 } }"
    bench = Bench(TANKS, limits, barge=PLANT, settle=60)
    bench.order("condition.set", forecast={"wind_speed": wind})
    return bench


def test_the_forecast_warns_until_the_unit_is_at_a_draught_that_is_built_for_it():
    bench = forecast_of(35)
    bench.order("ballast.start", **offered(bench, BOTH_OUT))
    pump(bench, 120, P=-0.1, S=-0.1)
    assert (bench.watch.condition.state, bench.kinds("alarm.cleared")) == ("temporary", [])
    assert "Wind for the operating state, 35" in bench.active["weather.forecast"].message
    pump(bench, 480, P=-0.1, S=-0.1)
    pump(bench, 120)
    assert bench.view.ballast.phase == "arrived"
    bench.order("condition.set", state="survival")
    pump(bench, 66)
    assert (bench.active, len(bench.kinds("alarm.raised"))) == ({}, 1)


def test_it_warns_until_the_state_is_set_where_both_states_share_their_draughts():
    limits = "weather = { operating = { wind_speed = 30 }, survival = { wind_speed = 40 } }"
    bench = Bench(TANKS, limits, barge=PLANT.replace("[4, 4.96]", "[4.99, 6]"), settle=60)
    bench.order("condition.set", forecast={"wind_speed": 35})
    for state, warns in (("temporary", True), ("survival", False)):
        bench.order("condition.set", state=state)
        pump(bench, 66)
        assert ("weather.forecast" in bench.active) == warns


def test_a_new_forecast_is_judged_in_a_temporary_state_with_no_plan():
    bench = forecast_of(25)
    bench.order("condition.set", state="temporary")
    for wind, warns in ((25, False), (35, True), (28, False)):
        bench.order("condition.set", forecast={"wind_speed": wind})
        pump(bench, 66)
        assert ("weather.forecast" in bench.active) == warns


@pytest.mark.parametrize(("step", "rates", "halts"), [(BOTH_OUT, -0.1, False), (BOTH_IN, 0.1, True)])
def test_a_wind_that_rises_is_an_alarm_and_halts_any_plan_but_one_to_survival_draught(step, rates, halts):
    bench = forecast_of(25)
    bench.order("ballast.start", **offered(bench, step))
    bench.order("condition.set", weather={"wind_speed": 35})
    pump(bench, 120, P=rates, S=rates)
    assert "limit.weather.wind" in bench.active and bench.view.ballast.halted == halts


@pytest.mark.parametrize(
    ("change", "starts"),
    [
        ({"weather": {"wind_speed": 21}}, True),
        ({"weather": {"wind_speed": 10, "wave_significant": 2}}, True),
        ({"weather": {"wind_speed": 22}}, False),
        ({"weather": {"wind_speed": 20, "wave_significant": 4}}, False),
        ({"weather": {"wind_speed": 20, "current_speed": 1}}, False),
        ({"design_weather": {"operating": {"wind_speed": 25}}}, False),
    ],
)
def test_a_plan_does_not_start_in_worse_weather_than_it_was_checked_in(change, starts):
    bench = forecast_of(25)
    bench.order("condition.set", weather={"wind_speed": 20})
    offer = offered(bench, BOTH_OUT)
    bench.order("condition.set", **change)
    with nullcontext() if starts else pytest.raises(ConflictError, match="the weather has changed"):
        bench.order("ballast.start", **offer)
    assert bool(bench.view.ballast) == starts


def test_the_alarm_of_a_typed_wind_clears_as_soon_as_the_limit_is_met():
    bench = forecast_of(25)
    for wind, rings in ((30.2, True), (30, False)):
        bench.order("condition.set", weather={"wind_speed": wind})
        bench.run(10)
        assert ("limit.weather.wind" in bench.active) == rings


def test_a_nil_design_current_is_an_entry():
    bench = Bench(TANKS, settle=0)
    for keys in ({"wind_speed": 30}, {"wind_speed": 30, "current_speed": 0}):
        bench.order("condition.set", design_weather={"operating": keys})
        assert bench.watch.condition.design_weather["operating"].current_speed == keys.get("current_speed")
    assert len(bench.kinds("condition.set")) == 2
