"""The unknown weight on a box barge. The observed waterplane comes from the wall-sided closed form."""

import math

import pytest

from onboard.errors import InputError
from onboard.loads.wind import upright_wind_moment
from tests.watch.bench import ANGLES, BARGE, DRAUGHT, LOADED, TANKS, WIND, Bench

SOLID = 'format = 1\nstate = "operating"\nweight = [{ name = "Cargo", mass = 605, cog = [0, 0, 6] }]\n'
GAUGES = ANGLES | DRAUGHT | WIND


def waterplane(mass, x, y, kg=6.0):
    """With a further weight at the height of G. For a box, with slopes sx and sy,
    moment / Δ = s · (KB + BM − KG + (BMx·sx² + BMy·sy²) / 2) along each axis."""
    displacement = 10250 + mass
    draught = displacement / 2050
    radii, slopes = (100**2 / 12 / draught, 20**2 / 12 / draught), (0.0, 0.0)
    for _ in range(30):
        rise = sum(bm * slope**2 for bm, slope in zip(radii, slopes, strict=True)) / 2
        slopes = [
            mass * at / displacement / (draught / 2 + bm - kg + rise)
            for at, bm in zip((x, y), radii, strict=True)
        ]
    return {
        "DRAUGHT": draught,
        "TRIM": math.degrees(math.atan(slopes[0])),
        "HEEL": -math.degrees(math.atan(slopes[1])),
    }


def barge(settle=90, **more):
    return Bench(GAUGES, condition=SOLID, settle=settle, **more)


def flood(bench, minutes, place=(30, -6), rate=10):
    for tick in range(1, round(minutes * 30) + 1):
        bench.values |= waterplane(rate * tick / 30, *place)
        bench.run(2, dt=2)


def test_the_unknown_weight_and_its_place_from_the_first_reading():
    bench = barge(settle=0)
    bench.values |= waterplane(300, 30, -6)
    bench.run(1)
    observed = bench.view.observed
    assert (observed.displacement, observed.unknown_mass) == pytest.approx((10550, 300))
    assert observed.unknown_at == pytest.approx((30, -6))
    assert bench.result.verdict == "unknown"
    bench.run(60)
    observed = bench.view.observed
    assert observed.spaces[0] == "VOID-FS"
    assert observed.unknown_mass_uncertainty == pytest.approx(
        2 * math.hypot(0.03 * 2050, 0.002 * 10250), rel=0.01
    )
    assert list(bench.active) == ["balance.unknown-weight"]


def test_the_master_carries_it_at_the_safe_height():
    bench = barge(settle=0)
    bench.values |= waterplane(300, 10, 0)
    bench.run(60)
    bench.order("weight.carry-unknown", reason="Not found")
    assert (bench.watch.condition.weights[-1].mass, bench.watch.condition.weights[-1].cog) == (
        300,
        (10, 0, 11),
    )
    bench.run(120, dt=2)
    assert (bench.result.verdict, bench.active) == ("pass", {})
    assert bench.view.observed.unknown_mass == pytest.approx(0, abs=0.01)


def test_a_lift_that_nobody_entered_is_a_caution_that_asks_for_the_weight():
    bench = barge()
    bench.values |= waterplane(30, 0, 9)
    bench.run(300, dt=2)
    assert [(each["id"], each["priority"]) for each in bench.kinds("alarm.raised")] == [
        ("balance.changed", "caution")
    ]
    assert bench.view.observed.change.toward == pytest.approx(270)
    assert bench.result.verdict == "pass"
    bench.order("weight.add", weight={"name": "Container", "mass": 30, "cog": [0, 9, 6]})
    bench.run(30)
    assert bench.watch.alarms == ()


def test_a_step_that_is_too_much_for_a_lift_is_no_pass_though_within_the_unknown_weight_s_limit():
    bench = barge()
    bench.values |= waterplane(90, 0, 10)
    bench.run(300, dt=2)
    assert bench.active["balance.changed"].priority == "warning"
    assert "balance.unknown-weight" not in bench.active
    assert any("more than a lift explains" in reason for reason in bench.result.reasons)
    assert bench.result.verdict != "pass"


def test_correcting_the_list_of_weights_is_not_flooding():
    bench = barge(settle=0)
    bench.values |= waterplane(100, 0, 8)
    for _ in range(5):
        bench.run(60, dt=2)
        bench.order("weight.add", weight={"name": "Found", "mass": 20, "cog": [0, 8, 6]})
    bench.run(120, dt=2)
    assert bench.kinds("alarm.raised") == []


def test_hidden_flooding_is_placed_latched_and_reset():
    bench = barge()
    flood(bench, 6)
    change = bench.view.observed.change
    assert bench.view.diagnosis.cause == "flooding"
    assert change.toward == pytest.approx(math.degrees(math.atan2(6, 30)), abs=0.5)
    assert change.spaces[0] == "VOID-FS"
    assert bench.view.forecasts
    with pytest.raises(InputError, match="steady"):
        bench.order("alarm.reset", id="flooding.hidden", reason="Looked")
    bench.restart()
    bench.order("weight.add", weight={"name": "Water", "mass": 60, "cog": [30, -6, 6]})
    bench.run(330, dt=2)
    assert (bench.result.verdict, list(bench.active)) == ("unknown", ["flooding.hidden"])
    bench.order("alarm.reset", id="flooding.hidden", reason="Valve shut")
    bench.run(200, dt=2)
    assert (bench.result.verdict, bench.watch.alarms) == ("pass", ())


def test_flooding_amidships_is_seen_from_the_draught_alone():
    bench = Bench(DRAUGHT, condition=SOLID, settle=60)
    bench.run(400, {"DRAUGHT": 0.03}, dt=2)
    assert "flooding.hidden" in bench.active


def test_declared_work_on_a_tank_with_no_gauge_is_not_flooding():
    bench = Bench(GAUGES, condition=SOLID, settle=60)
    bench.order("operation.declare", activity="ballasting", tanks={"P": "in"}, mass=60)
    flood(bench, 6, (0, 7.5))
    assert bench.active == {}


def test_a_rising_wind_is_allowed_for():
    """The heel is moment / (Δ·GM), with the moment from the wind model, which has its own tests."""
    bench = barge()
    bench.values["VANE"] = 270.0
    for second in range(0, 500, 2):
        speed = min(second / 8, 45.0)
        moment = upright_wind_moment(bench.unit, bench.watch.condition, 5, speed, 90) / 9.81
        bench.values |= {"SPEED": speed, "HEEL": math.degrees(moment / 10250 / (2.5 + 20 / 3 - 6))}
        bench.run(2, dt=2)
    assert bench.values["HEEL"] > 0.5
    assert (bench.view.diagnosis.cause, bench.active) == ("wind", {})
    weather = bench.watch.condition.weather
    assert weather.wind_from == pytest.approx(270)
    assert 30 < weather.wind_speed <= 45


def test_measured_wind_and_roll_go_into_the_condition_and_a_lost_gauge_s_wind_is_marked():
    high = {"SPEED": ('measures = "wind_speed"\nz = 45\nessential = false', 20.0)}
    bench = Bench(GAUGES | high, condition=SOLID, settle=0)
    for second in range(300):
        bench.values["HEEL"] = 2 * math.sin(2 * math.pi * second / 10)
        bench.run(1)
    weather = bench.watch.condition.weather
    assert weather.wind_speed == pytest.approx(20 / (1 + math.log(4) / 7))  # RS Part II 2.2.2.4
    assert weather.roll == pytest.approx(3 * 2 / math.sqrt(2), rel=0.05)
    bench.order("condition.set", weather=weather.model_dump() | {"current_speed": 1.0})
    del bench.values["SPEED"]
    bench.run(6)
    last = bench.watch.condition.weather
    assert (weather.outdated, last.outdated, last.current_speed) == ((), ("wind_speed",), 1)
    assert last.wind_speed == pytest.approx(weather.wind_speed)


def test_a_list_from_the_loading_and_one_from_a_shifted_weight():
    bench = barge(settle=0)
    bench.order("weight.add", weight={"name": "Pipe", "mass": 100, "cog": [0, 6, 6]})
    bench.values |= waterplane(100, 0, 6)
    bench.run(90)
    assert bench.view.diagnosis.cause == "loading"
    bench.values |= waterplane(100, 0, -9)
    bench.run(90)
    assert bench.view.diagnosis.cause == "shifted-weight"


def test_loll_warns_against_counter_ballasting():
    """KM is 9.167 m, so KG 9.3 m lolls."""
    bench = Bench(
        {}, barge=BARGE.replace("[0, 0, 6]", "[0, 0, 9.3]"), condition=SOLID.replace("0, 6]", "0, 9.3]")
    )
    assert (bench.result.verdict, bench.view.diagnosis.cause) == ("fail", "loll")
    assert bench.active["stability.loll"].advice.startswith("Do not counter-ballast")


def test_a_list_that_flops_over_looks_like_loll_whatever_the_calculation_says():
    bench = Bench(GAUGES | {"HEEL": (ANGLES["HEEL"][0], 4.0)}, condition=LOADED, settle=90)
    assert bench.view.diagnosis.cause == "unexplained"
    bench.values["HEEL"] = -4.0
    bench.run(60)
    assert (bench.view.diagnosis.cause, bench.result.verdict) == ("loll", "unknown")


@pytest.mark.parametrize("gauges", [GAUGES, ANGLES | WIND], ids=["draught", "no draught"])
def test_a_marked_space_that_is_partly_full_sends_nobody_to_the_other_side(gauges):
    bench = Bench(gauges, condition=SOLID, settle=90)
    flood(bench, 8)
    bench.order("space.flooded", space="VOID-FS", reason="Seen")
    bench.run(240, dt=3)
    message = bench.active["flooding.hidden"].message
    assert message.startswith("VOID-FS may be only partly flooded")
    assert "toward" not in message.partition("If soundings say not")[0]


@pytest.mark.parametrize("ends", ["cancelled", "expired"])
def test_the_end_of_a_hand_sounding_is_no_flow_of_water(ends):
    bench = Bench(GAUGES | TANKS, settle=0)
    bench.run(400, dt=5)
    bench.order("sounding.enter", tank="P", sounding=0.5, reason="Misread", minutes=5)
    bench.run(290, dt=5)
    assert bench.view.observed.change.mass == pytest.approx(1.5 * 51.25, abs=1)
    if ends == "cancelled":
        bench.order("sounding.cancel", tank="P")
    bench.run(60, dt=5)
    assert "balance.changed" not in bench.active
    bench.order("sounding.enter", tank="P", sounding=3.5, reason="Misread again")
    for _ in range(20):
        bench.run(15, dt=5)
        if change := bench.view.observed.change:
            assert (change.mass, change.rate) == (pytest.approx(-1.5 * 51.25, abs=1), 0)
    assert change
