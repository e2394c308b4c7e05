"""The life cycle of ISA-18.2 with the silence of MSC.302(87), and the alarms on limits and inclination."""

import pytest

from onboard.errors import InputError
from onboard.watch.findings import Finding
from tests.watch.bench import ANGLES, TANKS, Bench

FAULT = Finding("monitor.disk", "warning", "disk", "The disk is full", "Free some space.")
HEAVY = {"id": "W", "name": "Too much", "mass": 2500, "cog": [0, 0, 6]}


def states_after(*moves, finding=FAULT):
    bench, states = Bench({}, settle=0), []
    for move in moves:
        if move in ("on", "off", "worse"):
            bench.faults = {"on": [finding], "off": [], "worse": [finding._replace(priority="alarm")]}[move]
        elif move == "shelve":
            bench.order("alarm.shelve", id=FAULT.id, minutes=1, reason="Known")
        elif move == "wait":
            bench.run(60, dt=60)
        else:
            bench.order(f"alarm.{move}", id=FAULT.id)
        bench.run(1)
        states += [alarm.state for alarm in bench.view.alarms] or ["normal"]
    return " ".join(states)


@pytest.mark.parametrize(
    ("moves", "states"),
    [
        ("on acknowledge off", "unacknowledged acknowledged normal"),
        ("on off acknowledge", "unacknowledged returned normal"),
        ("on off on", "unacknowledged returned unacknowledged"),
        ("on acknowledge worse", "unacknowledged acknowledged unacknowledged"),
        ("on shelve wait", "unacknowledged shelved unacknowledged"),
        ("on shelve unshelve", "unacknowledged shelved unacknowledged"),
        ("on shelve off on off wait", "unacknowledged shelved shelved shelved shelved normal"),
        ("on shelve worse", "unacknowledged shelved unacknowledged"),
    ],
)
def test_life_cycle(moves, states):
    assert states_after(*moves.split()) == states


def test_a_caution_needs_no_acknowledgement():
    assert states_after("on", "off", finding=FAULT._replace(priority="caution")) == "acknowledged normal"


def test_delays():
    late = FAULT._replace(delay=2, off_delay=2)
    moves = ["on", "off", "on", "on", "on", "off", "off"]
    assert (
        states_after(*moves, finding=late)
        == "normal normal normal normal unacknowledged unacknowledged returned"
    )


def test_silence_lasts_30_s_and_a_new_alarm_still_sounds():
    bench = Bench({})
    bench.faults = [FAULT]
    bench.run(1)
    bench.order("alarm.silence")
    bench.faults.append(FAULT._replace(id="monitor.other", priority="alarm"))
    bench.run(29)
    assert [(each.id, each.sounding) for each in bench.view.alarms] == [
        ("monitor.other", True),
        (FAULT.id, False),
    ]
    bench.run(1)
    assert all(each.sounding for each in bench.view.alarms)


def test_a_broken_limit_is_an_alarm_that_survives_a_restart():
    bench = Bench({})
    bench.order("weight.add", weight=HEAVY)
    assert bench.result.verdict == "fail"
    bench.run(2)
    bench.order("alarm.acknowledge")
    before = bench.active["limit.approved.draught"]
    assert "6.22 m" in before.message  # 12,750 t on 2,050 t/m
    bench.restart()
    bench.run(20)
    assert bench.watch.alarms == (before,)
    bench.order("weight.remove", id="W")
    bench.run(6)
    assert bench.watch.alarms == ()


@pytest.mark.parametrize(
    ("heel", "priority"), [(2.9, None), (3.1, "warning"), (6.1, "alarm"), (-17.1, "emergency")]
)
def test_inclination_by_state(heel, priority):
    settings = "[watch]\ninclination_warning.operating = 3\ninclination_alarm.operating = 6"
    bench = Bench(ANGLES | {"HEEL": (ANGLES["HEEL"][0], heel)}, extra=settings, settle=30)
    assert next((each.priority for each in bench.view.alarms), None) == priority
    for id in bench.active:
        with pytest.raises(InputError, match="cannot be shelved"):
            bench.order("alarm.shelve", id=id, minutes=5, reason="Noisy")


def test_tilting_at_half_a_degree_a_second_is_an_alarm_within_5_s():
    bench = Bench(ANGLES, settle=30)
    bench.run(5, {"TRIM": 30})
    assert "inclination.rate" in bench.active


def test_one_wild_reading_is_no_emergency():
    bench = Bench(ANGLES, settle=30)
    for heel in (25.0, 0.0, 0.0, 0.0):
        bench.values["HEEL"] = heel
        bench.run(1)
    assert bench.kinds("alarm.raised") == []


@pytest.mark.parametrize("heel", [15.0, 25.0])
def test_an_inclinometer_at_or_past_the_end_of_its_range_is_an_emergency(heel):
    bench = Bench({"HEEL": ('measures = "heel"\nvalid = [-15, 15]', 0.0)}, settle=30)
    bench.values["HEEL"] = heel
    bench.run(2)
    assert bench.view.alarms[0].id == "inclination.emergency"
    assert bench.result.verdict != "pass"


def test_alarms_on_what_was_seen_before_a_restart_stay_active():
    bench = Bench(TANKS | ANGLES)
    bench.order("operation.declare", activity="bunkering", tanks={"FUEL": "in"})
    bench.values |= {"LT-FUEL": 3.9, "HEEL": 20.0}
    bench.run(10)
    bench.restart()
    del bench.values["HEEL"], bench.values["TRIM"]
    bench.run(60, dt=2)
    cleared = {each["id"] for each in bench.kinds("alarm.cleared")}
    assert {"level.high.FUEL", "inclination.emergency"} <= set(bench.active) - cleared


def test_an_alarm_that_chatters_is_held_on_and_stops_sounding():
    bench = Bench({}, settle=0)
    for _ in range(12):
        bench.faults = [FAULT]
        bench.run(2)
        bench.order("alarm.acknowledge")
        bench.faults = []
        bench.run(2)
    assert len(bench.kinds("alarm.raised")) == 5
    assert bench.active[FAULT.id].acknowledged
    bench.run(300, dt=10)
    assert bench.active == {}


@pytest.mark.parametrize(("heel", "y", "verdict"), [(6, -6, "pass"), (6, 0, "unknown"), (14, -14, "unknown")])
def test_with_no_approved_inclination_its_alarm_or_an_unexplained_warning_withholds_the_pass(
    heel, y, verdict
):
    """605 t heel the barge by about a degree for each metre off centre."""
    cargo = f'format = 1\nstate = "operating"\nweight = [{{ name = "Cargo", mass = 605, cog = [0, {y}, 6] }}]'
    bench = Bench(ANGLES | {"HEEL": (ANGLES["HEEL"][0], heel)}, condition=cargo, settle=30)
    assert "inclination.observed" in bench.active
    assert bench.result.verdict == verdict


def test_a_silence_that_is_over_is_shown_no_longer():
    bench = Bench({}, settle=0)
    bench.faults = [FAULT]
    bench.run(1)
    bench.order("alarm.silence")
    bench.run(29)
    assert bench.view.alarms[0].silenced_until > bench.now.utc
    bench.run(1)
    assert (bench.view.alarms[0].silenced_until, bench.view.alarms[0].sounding) == (None, True)
