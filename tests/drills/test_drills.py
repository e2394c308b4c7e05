"""The drills, against the deadlines in docs/drills.md. What is expected comes from the simulated plant's own
truth, which the watch never sees. `make drills` prints a table of the measured times."""

import math
from dataclasses import replace
from functools import cache

import pytest

from onboard.errors import InputError
from onboard.geometry.attitude import bearing_of, inclination
from onboard.unit.load import load_condition, load_unit
from onboard.watch.commands import LogTransfer, ResetAlarm
from onboard.watch.doubts import is_flooding
from onboard.watch.water.forecast import is_opening
from simulators.drills import DRILLS
from simulators.rehearsal import Rehearsal
from simulators.scenario import Scenario

MINUTE = 60
ASSESS_EVERY = 5.0  # the monitor assesses every second, and so can only be quicker
in_both_seas = pytest.mark.parametrize("sea", ["moderate", "rough"])
with_20_seeds = pytest.mark.parametrize(
    "seed", [0, *(pytest.param(seed, marks=pytest.mark.drills) for seed in range(1, 21))]
)
example = cache(load_unit)


def watching(name, sea, seed, unit=None, lead_in=None):
    """A watch that has run quietly up to the casualty: for one minute, as in the demo, up to seven."""
    drill, lead_in = DRILLS[name], MINUTE * (1 + seed % 7) if lead_in is None else lead_in
    unit = unit or example(drill.unit)
    scenario = Scenario(unit, load_condition(drill.condition, unit), name, sea, seed, lead_in)
    rehearsal = Rehearsal(scenario, 2 * ASSESS_EVERY if name == "quiet-day" else ASSESS_EVERY)
    rehearsal.run(lead_in)
    # The rough sea's 3 % height is 7.9 m, and RS Part II 2.3.4.3 permits a transit in 7 m.
    assert rehearsal.raised() == ["limit.weather.waves"] * ((drill.condition, sea) == ("transit", "rough"))
    return rehearsal, scenario.stage.subjects


def names(alarm, subjects):
    return alarm is not None and set(alarm.subject.split(", ")) == set(subjects)


@in_both_seas
@with_20_seeds
def test_open_valve(sea, seed, record_property):
    rehearsal, tanks = watching("open-valve", sea, seed)
    named = rehearsal.run(3 * MINUTE, lambda: names(rehearsal.active("flooding.tanks"), tanks))
    assert named
    told = rehearsal.run(
        3 * MINUTE - named, lambda: "goes under" in rehearsal.active("flooding.tanks").message
    )
    assert told
    record_property("both tanks named, s", named)
    record_property("time left given, s", named + told)
    assert rehearsal.watch.result.verdict != "pass"
    assert rehearsal.view.diagnosis.cause == "flooding"
    assert is_opening(rehearsal.view.forecasts[-1])
    assert set(rehearsal.raised()) == {"flooding.tanks"}
    rehearsal.order(LogTransfer(by="operator", source="sea", destination=tanks[0], mass=20))
    with pytest.raises(InputError, match="still changing"):
        rehearsal.order(ResetAlarm(by="operator", id="flooding.tanks", reason="Logged"))
    assert rehearsal.run(15, lambda: not rehearsal.active("flooding.tanks")) is None


@in_both_seas
@with_20_seeds
def test_hidden_flooding(sea, seed, record_property):
    rehearsal, (space,) = watching("hidden-flooding", sea, seed)
    plant = rehearsal.scenario.plant
    place = rehearsal.scenario.stage.spaces.places[space]
    found = rehearsal.run(
        (3 if sea == "moderate" else 6) * MINUTE, lambda: rehearsal.active("flooding.hidden")
    )
    assert found
    record_property("alarm, s", found)
    assert rehearsal.view.observed.change.toward // 90 == bearing_of(*place) // 90

    def unlatched():
        return not rehearsal.active("flooding.hidden") or rehearsal.watch.result.verdict == "pass"

    assert rehearsal.run(15 * MINUTE - found, unlatched) is None
    change, listed = rehearsal.view.observed.change, inclination(*plant.still[1:])
    error = change.mass - plant.mass_in(space)
    record_property("error of the mass at 15 min, t", abs(error))
    record_property("its stated uncertainty, t", change.uncertainty)
    # The uncertainty is two standard deviations: forty runs are held to three.
    assert abs(error) < 1.5 * change.uncertainty
    assert change.uncertainty < plant.mass_in(space) / 2
    assert change.spaces[0] == space

    assert rehearsal.run(6 * MINUTE, unlatched) is None
    assert inclination(*plant.still[1:]) < listed / 2
    assert not [id for id in rehearsal.raised() if id == "flooding.tanks" or id.startswith("level.")]


@in_both_seas
@with_20_seeds
def test_migration(sea, seed, record_property):
    rehearsal, (source, destination) = watching("migration", sea, seed)

    def paired():
        alarm = rehearsal.active("level.transfer")
        return names(alarm, [source, destination]) and f"from {source} to {destination}" in alarm.message

    found = rehearsal.run(15 * MINUTE, paired)
    assert found
    record_property("paired, s", found)
    assert rehearsal.run(MINUTE, lambda: not paired()) is None


@in_both_seas
@with_20_seeds
def test_dead_inputs(sea, seed, record_property):
    rehearsal, sensors = watching("dead-inputs", sea, seed)
    before = rehearsal.watch.result
    assert before.verdict == "pass"
    found = rehearsal.run(1, lambda: rehearsal.watch.result.verdict == "unknown")
    assert found
    record_property("verdict unknown, s", found)
    assert rehearsal.run(58, lambda: rehearsal.watch.result.verdict != "unknown") is None
    view = rehearsal.view
    on_loops = [each.id for each in rehearsal.scenario.plant.unit.file.sensors if each.span]
    assert {view.sensors[id].quality for id in on_loops} == {"bad"}
    assert "good" not in {view.sensors[id].quality for id in sensors}
    assert {tank.quality for tank in view.tanks.values()} == {"bad"}
    for id, tank in rehearsal.watch.result.tanks.items():
        assert tank.volume == before.tanks[id].volume
    assert [alarm.id for alarm in view.alarms] == ["sensors.lost"]

    back = rehearsal.run(
        11, lambda: rehearsal.watch.result.verdict == "pass" and not rehearsal.active("sensors.lost")
    )
    assert back
    record_property("recovery, s", back - 1)
    rehearsal.run(2 * MINUTE)
    assert rehearsal.raised() == ["sensors.lost"]


@in_both_seas
@with_20_seeds
@pytest.mark.parametrize("inclinometers", ["wide", "pinned"])
def test_lost_column(sea, seed, inclinometers, record_property):
    unit = example("semi")
    if inclinometers == "pinned":
        narrow = [
            each.model_copy(update={"valid": (-10, 10)}) if each.measures in ("heel", "trim") else each
            for each in unit.file.sensors
        ]
        unit = replace(unit, file=unit.file.model_copy(update={"sensors": tuple(narrow)}))
    rehearsal, _ = watching("lost-column", sea, seed, unit)
    plant, began = rehearsal.scenario.plant, rehearsal.now
    assert rehearsal.run(15, lambda: inclination(plant.heel, plant.trim) >= 17)
    passed = rehearsal.now.utc
    assert rehearsal.watch.result.verdict != "pass"
    assert rehearsal.run(MINUTE, lambda: rehearsal.watch.result.verdict == "pass") is None
    alarm = rehearsal.active("inclination.emergency")
    assert alarm.priority == "emergency"
    assert rehearsal.view.alarms[0].id == alarm.id
    assert began.utc < alarm.since
    late = (alarm.since - passed).total_seconds()
    assert late <= 5
    record_property(f"emergency after passing 17°, {inclinometers}, s", late)


@in_both_seas
@with_20_seeds
def test_parted_line(sea, seed, record_property):
    rehearsal, (line,) = watching("parted-line", sea, seed)
    found = rehearsal.run(10, lambda: names(rehearsal.active(f"line.parted.{line}"), [line]))
    assert found
    record_property("line named, s", found)
    rehearsal.run(4 * MINUTE)
    assert not any(map(is_flooding, rehearsal.raised()))
    assert [id for id in rehearsal.raised() if id.startswith("line.")] == [f"line.parted.{line}"]


@in_both_seas
@with_20_seeds
def test_flooded_tow(sea, seed, record_property):
    rehearsal, tanks = watching("flooded-tow", sea, seed)
    for id in tanks:
        tank = rehearsal.scenario.plant.unit.tanks[id]
        assert tank.capacity / tank.height <= 100
    found = rehearsal.run(30 * MINUTE, lambda: rehearsal.active("flooding.tanks"))
    assert found
    record_property("alarm, s", found)
    assert set(rehearsal.active("flooding.tanks").subject.split(", ")) <= set(tanks)
    holding = {each.id for each in rehearsal.watch.result.criteria if each.status in ("fail", "unknown")}
    assert rehearsal.watch.result.verdict != "pass" and "flooding.tanks" in holding


@in_both_seas
@pytest.mark.drills
@pytest.mark.parametrize("seed", range(1, 21))
def test_lift_that_nobody_entered(sea, seed, record_property):
    unit = example("semi")
    rehearsal = Rehearsal(
        Scenario(unit, load_condition("operating", unit), "steady", sea, seed), ASSESS_EVERY
    )
    rehearsal.run(5 * MINUTE + seed)
    rehearsal.scenario.plant.place("cargo", 30, (30 * (-1) ** seed, 30 * (-1) ** (seed // 2), 41))
    asked = rehearsal.run(5 * MINUTE, lambda: rehearsal.active("balance.changed"))
    rehearsal.run(5 * MINUTE - (asked or 5 * MINUTE))
    assert {each.details["priority"] for each in rehearsal.events if each.kind == "alarm.raised"} <= {
        "caution"
    }
    if sea == "moderate":  # in the rough sea, half a degree is within the roll's noise
        assert asked
        record_property("caution, s", asked)


@in_both_seas
@pytest.mark.parametrize(
    ("seed", "hours"), [(0, 1), *(pytest.param(seed, 24, marks=pytest.mark.drills) for seed in (1, 2, 3))]
)
def test_quiet_day(sea, seed, hours, record_property):
    rehearsal, _ = watching("quiet-day", sea, seed, lead_in=0)
    verdicts = []
    rehearsal.run(hours * 60 * MINUTE, lambda: verdicts.append(rehearsal.watch.result.verdict))
    raised = rehearsal.raised()
    record_property("alarms", len(raised))
    record_property("verdict not pass, % of the time", 100 * (1 - verdicts.count("pass") / len(verdicts)))
    assert not [id for id in raised if is_flooding(id) or id.startswith("level.")]
    assert len(raised) <= math.ceil(6 * hours / 24), raised
    done = [each.details["activity"] for each in rehearsal.events if each.kind == "operation.end"]
    assert (done.count("ballasting"), done.count("lift")) >= (1, 1)
    if hours == 24:
        assert (done.count("ballasting"), done.count("lift")) == (12, 20)
