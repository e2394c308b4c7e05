"""The live watch on the seabed, against the simulated plant's own truth."""

from datetime import timedelta

import pytest
from pytest import approx

from onboard.ballast.preload import plan_preload
from onboard.ballast.preload_values import dumping
from onboard.errors import InputError
from onboard.geometry.attitude import inclination
from onboard.unit.condition import Filling
from onboard.watch.commands import COMMANDS
from simulators.preloading import PreloadCrew
from simulators.rehearsal import Rehearsal
from simulators.scenario import Scenario
from tests.seabed.units import case, judged, shipped

GALE = {"wind_speed": 50, "wave_significant": 9, "wave_period": 12, "water_level": 1}


def watching(name, which, drill="steady", sea="moderate", seed=0, every=5.0, lead_in=30, **changes):
    rehearsal = Rehearsal(Scenario(*shipped(name, which, **changes), drill, sea, seed, lead_in), every)
    rehearsal.run(lead_in)
    return rehearsal


def order(rehearsal, kind, **keys):
    rehearsal.order(COMMANDS.validate_python({"kind": kind, "by": "Mate", **keys}))


@pytest.mark.parametrize("sea", ["moderate", "rough"])
@pytest.mark.parametrize(
    "seed", [0, *(pytest.param(seed, marks=pytest.mark.drills) for seed in range(1, 21))]
)
def test_punch_through(sea, seed, record_property):
    rehearsal = watching("jackup", "preloading", "punch-through", sea, seed, lead_in=30 * (1 + seed % 4))
    # The rough sea is past the weather in which this unit may preload, and the watch says so.
    assert {id.rpartition(".")[0] for id in rehearsal.raised()} == (
        {"limit.weather"} if sea == "rough" else set()
    )
    rate = rehearsal.run(5, lambda: rehearsal.active("inclination.rate"))
    assert rate
    size = (
        0
        if rehearsal.active("inclination.observed")
        else rehearsal.run(5 - rate, lambda: rehearsal.active("inclination.observed"))
    )
    assert size is not None
    record_property("alarm on the rate, s", rate)
    record_property("alarm on the tilt, s", rate + size)
    assert rehearsal.watch.result.verdict != "pass"
    with pytest.raises(InputError, match=r"doubt|tilting"):
        order(rehearsal, "preload.record")
    rehearsal.run(15)
    plant = rehearsal.scenario.plant
    assert rehearsal.view.observed.inclination == approx(inclination(plant.heel, plant.trim), abs=0.3)
    legs = rehearsal.watch.result.legs
    assert [max(legs, key=lambda id: legs[id].reaction)] == rehearsal.scenario.stage.subjects


@pytest.mark.parametrize(
    ("name", "which"), [("jackup", "elevated"), ("gravity", "operating"), ("piled", "operating")]
)
@pytest.mark.parametrize("hours", [0.01, pytest.param(1, marks=pytest.mark.drills)])
def test_an_ordinary_day_passes_with_the_sea_measured(name, which, hours):
    rehearsal = watching(name, which, every=20, weather={})
    assert rehearsal.run(3600 * hours, lambda: rehearsal.watch.result.verdict != "pass") is None
    assert rehearsal.raised() == []
    today, plant = case(rehearsal.watch.result, "today"), rehearsal.scenario.plant
    assert {each.status for each in today.checks} == {"pass"}
    assert today.weather.wave_significant == approx(plant.sea.significant, abs=0.2)
    assert today.weather.water_level == approx(plant.tide.level, abs=0.05)
    assert today.weather.wind_speed == approx(plant.wind.steady_speed, rel=0.25)


def test_the_load_cells_of_hanging_legs_are_no_fault():
    rehearsal = watching("jackup", "transit", lead_in=20)
    assert rehearsal.view.sensors["JACK-bow"].value == approx(-1250, abs=30)
    assert (rehearsal.watch.result.verdict, rehearsal.raised()) == ("pass", [])


def test_a_measured_sea_goes_before_a_typed_one_and_its_last_reading_cannot_pass():
    rehearsal = watching("gravity", "operating", weather={"wave_3_percent": 1, "wave_period": 5})
    assert rehearsal.watch.condition.weather.wave_3_percent is None
    order(
        rehearsal, "condition.set", weather=rehearsal.watch.condition.weather.model_dump() | {"icing": "half"}
    )
    rehearsal.scenario.stage.instruments.failures["WAVE-height"] = "silent"
    rehearsal.run(15)
    weather = rehearsal.watch.condition.weather
    assert (weather.outdated, weather.wave_3_percent, weather.icing) == (("wave_significant",), None, "half")
    waves = rehearsal.watch.result.criterion("weather.waves")
    assert (waves.status, waves.advisory, rehearsal.watch.result.verdict) == ("unknown", True, "pass")
    order(rehearsal, "condition.set", weather=weather.model_dump() | {"wave_significant": 0.7})
    rehearsal.run(1)
    assert rehearsal.watch.result.criterion("weather.waves").status == "pass"


def test_a_lost_current_gauge_passes_no_load_check_of_today():
    rehearsal = watching("gravity", "operating")
    assert case(rehearsal.watch.result, "today").lacking == ()
    gauge = next(
        each.id
        for each in shipped("gravity", "operating")[0].file.sensors
        if each.measures == "current_speed"
    )
    rehearsal.scenario.stage.instruments.failures[gauge] = "silent"
    rehearsal.run(15)
    today = case(rehearsal.watch.result, "today")
    assert today.lacking == ("Enter the current of today's weather",)
    assert {each.status for each in today.checks if each.id.startswith("seabed.sliding")} == {"unknown"}


def test_losing_the_anemometer_does_not_turn_a_fail_into_a_pass():
    rehearsal = watching("gravity", "operating", weather={"wind_speed": 2})
    design = shipped("gravity", "operating")[0].file.approved.weather["operating"].model_dump() | {
        "wind_speed": 3
    }
    order(rehearsal, "condition.set", design_weather={"operating": design})
    rehearsal.run(5)
    assert rehearsal.watch.result.limiting == "weather.wind"
    rehearsal.scenario.stage.instruments.failures["WIND-speed"] = "silent"
    rehearsal.run(15)
    assert (rehearsal.watch.result.verdict, rehearsal.watch.result.limiting) == ("fail", "weather.wind")


def test_a_forecast_past_a_limit_warns_and_an_old_one_is_recalled():
    rehearsal = watching("jackup", "elevated")
    order(rehearsal, "condition.set", forecast=GALE | {"until": rehearsal.now.utc + timedelta(seconds=10)})
    rehearsal.run(5)
    assert (rehearsal.raised(), rehearsal.watch.result.verdict) == (["weather.forecast"], "pass")
    assert rehearsal.run(10, lambda: rehearsal.active("weather.old-forecast"))
    order(rehearsal, "condition.set", forecast={})
    assert [each.name for each in rehearsal.watch.result.weather_cases] == ["design", "today"]


def test_a_storm_raises_its_own_alarm_where_the_design_case_has_failed_already():
    legs = {id: {"tip": 65, "penetration": 3, "preload": 47_000} for id in ("bow", "port", "starboard")}
    rehearsal = watching("jackup", "elevated", legs=legs)
    assert "limit.leg.port" in rehearsal.raised() and "weather.today" not in rehearsal.raised()
    plant = rehearsal.scenario.plant
    plant.sea = plant.sea._replace(significant=10, period=16)
    assert rehearsal.run(60, lambda: rehearsal.active("weather.today"))


def test_an_unlisted_weight_shows_in_the_load_cells():
    rehearsal = watching("jackup", "elevated", every=10)
    rehearsal.scenario.plant.place("casing", 600, (-20, 22, 10))
    assert rehearsal.run(200, lambda: rehearsal.active("legs.differ.port"))
    assert (rehearsal.watch.result.verdict, rehearsal.watch.result.limiting) == ("fail", "leg.port")


def test_an_earthquake_stands_until_the_inspection():
    rehearsal = watching("gravity", "operating", measured={"ground_acceleration": 150})
    assert "intensity 8" in rehearsal.watch.result.criterion("earthquake").reason
    assert rehearsal.active("limit.earthquake")
    order(rehearsal, "condition.set", measured={"scour": 0.7, "shift": 0.0})
    assert rehearsal.watch.result.limiting == "earthquake"
    order(rehearsal, "condition.set", measured={"ground_acceleration": 0})
    assert rehearsal.watch.result.verdict == "pass"


def filled(start, stage):
    tanks = {id: Filling(mass=tank.mass) for id, tank in stage.tanks.items()}
    return start.model_copy(update={"tanks": start.tanks | tanks})


@pytest.mark.parametrize(("target", "stages"), [(52_000, 1), (None, 3)])
def test_a_preload_plan_reaches_its_targets_within_the_limits(target, stages):
    unit, start = shipped("jackup", "preloading")
    plan = plan_preload(unit, start, target)
    assert (plan.feasible, len(plan.stages)) == (True, stages)
    assert sorted(id for stage in plan.stages for id in stage.legs) == sorted(plan.legs)
    for stage in plan.stages:
        result = judged(unit, filled(start, stage))
        assert result.verdict == "pass"
        assert all(1 <= result.legs[id].reaction / plan.legs[id].target < 1.02 for id in stage.legs)
    assert ("less than the site needs" in (plan.reason or "")) == bool(target)


def test_what_the_site_needs_is_what_the_elevated_check_asks():
    unit, start = shipped("jackup", "preloading")
    needed = {id: leg.needed for id, leg in plan_preload(unit, start).legs.items()}
    tanks = {id: each.model_dump() for id, each in start.tanks.items() if not id.startswith("PL")}
    legs = {id: {"tip": 63.5, "penetration": 3, "preload": force} for id, force in needed.items()}
    result = judged(*shipped("jackup", "preloading", state="elevated", tanks=tanks, legs=legs))
    assert [result.criterion(f"leg.{id}").margin for id in legs] == approx([0, 0, 0], abs=1e-3)


def test_a_preload_says_when_it_does_not_know_what_the_site_needs():
    plan = plan_preload(*shipped("jackup", "preloading", design_weather={}), 52_000)
    assert plan.reason == "What the site needs is not known. Enter the site's design weather"


def test_a_preload_that_cannot_be_planned_says_why():
    assert "leg bow" in plan_preload(*shipped("jackup", "preloading"), 90_000).reason
    assert "water depth" in plan_preload(*shipped("jackup", "transit")).reason
    with pytest.raises(InputError, match="self-elevating"):
        plan_preload(*shipped("piled", "operating"))


@pytest.mark.slow
def test_preloading_from_the_plan_to_the_record_and_off_the_site():
    rehearsal = watching("jackup", "preloading", every=10)
    plant, watch, crew = rehearsal.scenario.plant, rehearsal.watch, PreloadCrew(rehearsal.scenario.stage)
    while (plan := plan_preload(plant.unit, watch.condition)).stages:
        stage = plan.stages[0]
        order(rehearsal, "operation.declare", **stage.operation())
        crew.follow(rehearsal.view.operations, watch.result.tanks, watch.result.legs)
        rehearsal.run(3 * 60)
        order(rehearsal, "preload.record")
        order(rehearsal, "operation.end", id=rehearsal.view.operations[0].id)
        assert all(watch.result.legs[id].preload >= plan.legs[id].target for id in stage.legs)
    assert plan.reason == "Every leg has reached its target"
    order(rehearsal, "operation.declare", **dumping(id for id in plant.unit.tanks if id.startswith("PL")))
    crew.follow(rehearsal.view.operations, watch.result.tanks, watch.result.legs)
    rehearsal.run(3 * 60)
    assert rehearsal.raised() == []
    for id, leg in watch.condition.legs.items():
        order(rehearsal, "leg.set", leg=id, state=leg.model_dump() | {"tip": 64})
    order(rehearsal, "condition.set", state="elevated")
    assert watch.result.verdict == "pass"
    assert watch.result.criterion("leg.bow").limit == approx(watch.result.legs["bow"].preload / 1.05)
    with pytest.raises(InputError, match="preloading state"):
        order(rehearsal, "preload.record")
    order(rehearsal, "condition.set", state="transit")
    order(rehearsal, "condition.set", state="elevated")
    assert "No preload is on record" in watch.result.criterion("leg.bow").reason
    assert (watch.condition.soil, watch.condition.design_weather) == (None, {})


def test_a_hull_that_the_radar_finds_lower_than_entered_gets_no_pass():
    low = {id: {"tip": 59, "penetration": 3, "preload": 60_000} for id in ("bow", "port", "starboard")}
    rehearsal = watching("jackup", "elevated", legs=low)
    for id, leg in low.items():
        order(rehearsal, "leg.set", leg=id, state=leg | {"tip": 65})
    rehearsal.run(10)
    result = rehearsal.watch.result
    assert (result.verdict, result.limiting) == ("fail", "weather.level")
    assert result.criterion("weather.level").value == approx(6, abs=1)


def test_no_preload_is_recorded_at_an_unknown_water_level():
    rehearsal = watching("jackup", "preloading", weather={})
    rehearsal.scenario.stage.instruments.failures["AIR-GAP"] = "silent"
    rehearsal.run(15)
    with pytest.raises(InputError, match="water level"):
        order(rehearsal, "preload.record")
