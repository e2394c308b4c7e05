"""Following a plan on the box barge. Its tanks are 50 m², so a metre of sounding is 51.25 t of sea water."""

import pytest
from pytest import approx

from onboard.ballast.planner import check_steps
from onboard.ballast.values import Draft, Goal, Transfer
from onboard.errors import InputError
from onboard.unit.condition import Weight
from onboard.watch.commands import ConflictError
from tests.watch.bench import ANGLES, BARGE, DRAUGHT, TANKS, Bench, unit_of

METRE = 51.25
PUMP = 'pump = [{ id = "BP", rate = 600 }]\nballast = { forbidden = { loads_above = { hook = 20 } } }\n'
PLANT = BARGE.replace("[approved]", PUMP + "[approved]").replace(
    "operating = [4, 6]", "operating = [4.99, 6], survival = [4, 4.96]"
)
BOTH_OUT = [("P", "sea", METRE), ("S", "sea", METRE)]
ACROSS = [("P", "S", METRE / 2)]


def offered(bench, *steps, goal=None, before_change=0):
    drafts = [
        Draft(
            transfers=[Transfer(source=source, to=to, mass=mass) for source, to, mass in step],
            before_change=number < before_change,
        )
        for number, step in enumerate(steps)
    ]
    basis = bench.watch.condition
    plan = check_steps(bench.unit, basis, drafts, goal or Goal(), "floating")
    assert plan.feasible, plan.reason
    return {"plan": plan, "basis": basis}


def following(*steps, sensors=TANKS, **options):
    bench = Bench(sensors, barge=PLANT, settle=60)
    bench.order("ballast.start", **offered(bench, *steps, **options))
    return bench


def pump(bench, seconds, **metres_a_minute):
    bench.run(seconds, {f"LT-{id}": rate for id, rate in metres_a_minute.items()}, dt=3)


def test_a_change_of_draught_is_followed_logged_and_ends_when_the_state_is_set():
    bench = following(BOTH_OUT)
    assert (bench.result.state, bench.view.ballast.advice[:13]) == ("temporary", "Start P and S")
    pump(bench, 300, P=-0.1, S=-0.1)
    tank = bench.view.ballast.tanks["P"]
    assert (tank.cue, tank.stop_at) == ("running", approx(1.0))
    assert (tank.sounding, tank.left, tank.minutes) == approx((1.5, METRE / 2, 5), rel=0.02)
    pump(bench, 291, P=-0.1, S=-0.1)
    assert bench.view.ballast.advice == "Keep going."
    pump(bench, 9, P=-0.1, S=-0.1)
    assert bench.view.ballast.advice == "Stop P and S now."
    pump(bench, 120)
    assert (bench.view.ballast.phase, bench.result.state) == ("arrived", "temporary")
    assert bench.kinds("alarm.raised") == []
    (record,) = bench.kinds("ballast.record")
    assert record["tanks"]["S"] == approx({"mass": -METRE, "from_sounding": 2, "to_sounding": 1}, abs=0.06)
    assert (record["by"], record["step"], record["before"]["state"]) == ("operator", 1, "operating")
    assert (record["before"]["draught"], record["after"]["draught"]) == approx((5.0, 4.95), abs=0.001)

    pump(bench, 600)
    assert set(bench.active) == {"state.temporary"}
    bench.order("condition.set", state="survival")
    pump(bench, 6)
    assert (bench.view.ballast, bench.view.operations, bench.active) == (None, (), {})
    assert [(each["outcome"], each["after"]["state"]) for each in bench.kinds("ballast.end")] == [
        ("completed", "survival")
    ]


def test_a_monitor_that_dies_as_the_state_is_set_logs_the_end_when_it_is_back():
    bench = following(BOTH_OUT)
    pump(bench, 600, P=-0.1, S=-0.1)
    pump(bench, 120)
    bench.order("condition.set", state="survival")
    assert bench.kinds("ballast.end") == []
    bench.restart()
    pump(bench, 6)
    assert [each["outcome"] for each in bench.kinds("ballast.end")] == ["completed"]


def test_a_plan_that_has_arrived_is_completed_though_another_takes_its_place():
    bench = following(BOTH_OUT, sensors={})
    for id in "PS":
        bench.order("sounding.enter", tank=id, sounding=1, reason="Plan")
    pump(bench, 30)
    bench.order("ballast.start", **offered(bench, ACROSS))
    assert bench.kinds("ballast.end")[0]["outcome"] == "completed"


def test_the_next_step_may_be_begun_at_once_even_the_other_way():
    bench = following(ACROSS, [("S", "P", METRE / 2)])
    pump(bench, 300, P=-0.1, S=0.1)
    pump(bench, 12)
    pump(bench, 300, P=0.1, S=-0.1)
    pump(bench, 120)
    assert bench.kinds("alarm.raised") == []
    assert [each["step"] for each in bench.kinds("ballast.record")] == [1, 2]
    assert (bench.view.ballast, bench.result.state) == (None, "operating")


@pytest.mark.parametrize(
    ("flows", "seconds", "alarm", "named"),
    [
        ({"S": 0.05}, 60, "ballast.wrong-tank", "S"),
        ({"P": -0.05}, 60, "ballast.wrong-direction", "P"),
        ({}, 360, "ballast.no-flow", "P"),
        ({"P": 0.1}, 420, "ballast.overshoot", "P"),
        ({"P": 0.3}, 420, "level.high.P", "P"),
    ],
)
def test_what_goes_wrong_is_named(flows, seconds, alarm, named):
    bench = following([("sea", "P", METRE / 2)])
    pump(bench, seconds, **flows)
    assert bench.active[alarm].subject == named


def test_no_plan_fills_a_gauged_tank_to_its_high_level_alarm():
    bench = Bench(TANKS, barge=PLANT)
    brim = Draft(transfers=[Transfer(source="sea", to="P", mass=1.99 * METRE)])
    assert "P has room for 99.4 t" in check_steps(bench.unit, bench.watch.condition, [brim], Goal()).reason


def test_an_excess_may_be_taken_back():
    bench = following([("sea", "P", METRE / 2)])
    pump(bench, 375, P=0.1)
    pump(bench, 90)
    assert (set(bench.active), bench.view.ballast.tanks["P"].cue) == ({"ballast.overshoot"}, "over")
    pump(bench, 75, P=-0.1)
    pump(bench, 120)
    assert (bench.active, bench.view.ballast) == ({}, None)
    assert len(bench.kinds("alarm.raised")) == 1


def test_tanks_that_are_not_run_together_take_the_unit_off_its_course():
    bench = following([("sea", "P", 1.8 * METRE), ("sea", "S", 1.8 * METRE)])
    pump(bench, 360, P=0.25)  # 77 t at 7.5 m: 1° against a GM of 3.2 m
    assert "where the plan has 0.0° at most" in bench.active["ballast.response"].message
    assert bench.view.ballast.advice.startswith("Stop the tanks that are ahead")


def test_a_unit_that_tilts_otherwise_than_its_water_says():
    bench = following(BOTH_OUT, sensors=TANKS | ANGLES)
    pump(bench, 90, P=-0.1, S=-0.1)
    bench.values["HEEL"] = 0.8
    pump(bench, 150, P=-0.1, S=-0.1)
    assert "disagrees with the water moved" in bench.active["ballast.response"].message
    assert bench.view.ballast.advice == "Stop the pumps: the unit does not answer as predicted."


def test_a_pause_survives_a_restart_covers_no_tank_and_gives_way_to_a_new_plan():
    bench = following(BOTH_OUT)
    pump(bench, 180, P=-0.1, S=-0.1)
    with pytest.raises(ConflictError, match="PLAN-1 is running"):
        bench.order("ballast.start", **offered(bench, ACROSS))
    bench.order("ballast.pause")
    pump(bench, 90)
    bench.restart()
    pump(bench, 600)
    assert (bench.view.ballast.phase, bench.active, bench.view.operations[0].tanks) == ("paused", {}, {})
    assert bench.view.ballast.tanks["P"].left == approx(0.7 * METRE, abs=0.1)
    bench.order("ballast.start", **offered(bench, [("P", "sea", 0.7 * METRE), ("S", "sea", 0.7 * METRE)]))
    assert (bench.view.ballast.id, bench.view.ballast.state) == ("PLAN-2", "survival")
    assert bench.kinds("ballast.end")[0]["outcome"] == "replanned"
    assert bench.kinds("ballast.record")[0]["tanks"]["P"]["mass"] == approx(-0.3 * METRE, abs=0.1)
    bench.order("ballast.pause")
    pump(bench, 150, P=-0.1)
    assert "No tank is to be worked now" in bench.active["ballast.wrong-tank"].message


@pytest.mark.parametrize(("ending", "outcome"), [("ballast.abort", "aborted"), (None, "expired")])
def test_temporary_with_no_open_operation_is_an_alarm(ending, outcome):
    bench = following(BOTH_OUT)
    if ending:
        bench.order(ending)
        pump(bench, 66)
    else:
        bench.run(3 * 3600, dt=60)
    assert [each["outcome"] for each in bench.kinds("ballast.end")] == [outcome]
    assert set(bench.active) == {"state.temporary"}
    with pytest.raises(InputError, match="cannot be shelved"):
        bench.order("alarm.shelve", id="state.temporary", minutes=5, reason="Later")
    bench.order("operation.declare", activity="ballasting", tanks={"P": "in"})
    pump(bench, 6)
    assert bench.active == {}


@pytest.mark.parametrize(
    ("kind", "fields", "why"),
    [
        ("weight.add", {"weight": {"name": "Casing", "mass": 60, "cog": [0, 0, 11]}}, "has changed since"),
        ("ballast.out-of-use", {"id": "BP", "reason": "Seal"}, "BP is out of use"),
        ("space.flooded", {"space": "P", "reason": "Holed"}, "P is open to the sea"),
        ("load.set", {"load": "hook", "value": 21}, "forbidden while the load on hook"),
    ],
)
def test_a_plan_that_no_longer_holds_cannot_start_and_is_an_alarm_if_it_has(kind, fields, why):
    bench = Bench(TANKS, barge=PLANT, settle=60)
    offer = offered(bench, BOTH_OUT)
    bench.order(kind, **fields)
    with pytest.raises(InputError, match=why):
        bench.order("ballast.start", **offer)
    bench = following(BOTH_OUT)
    bench.order(kind, **fields)
    pump(bench, 15)
    assert why in bench.active["ballast.outdated"].message


def test_it_waits_for_the_planned_change_of_load():
    cargo = Weight(name="Cargo", mass=25, cog=(0, 7.5, 11))
    bench = following(ACROSS, goal=Goal(add=[cargo]), before_change=1)
    pump(bench, 300, P=-0.1, S=0.1)
    pump(bench, 120)
    assert bench.view.ballast.phase == "change-load"
    with pytest.raises(InputError, match="enter it first"):
        bench.order("ballast.resume")
    bench.order("weight.add", weight=cargo)
    bench.order("ballast.resume")
    pump(bench, 6)
    assert (bench.view.ballast, bench.kinds("alarm.raised")) == (None, [])


def cues(bench):
    return {id: each.cue for id, each in bench.view.ballast.tanks.items()}


def test_a_gauge_lost_in_mid_step_stops_the_pumps_until_it_is_sounded_by_hand():
    bench = following(BOTH_OUT)
    pump(bench, 90, P=-0.1, S=-0.1)
    del bench.values["LT-P"]
    pump(bench, 12, S=-0.1)
    assert bench.view.ballast.advice.startswith("Stop the pumps: no gauge shows P.")
    assert (cues(bench), bench.view.ballast.minutes) == ({"P": "no-gauge", "S": "stop"}, None)
    pump(bench, 420)
    assert "ballast.no-flow" not in bench.active
    bench.order("sounding.enter", tank="P", sounding=1.83, reason="Gauge")
    assert cues(bench) == {"P": "by-hand", "S": "waiting"}


@pytest.mark.parametrize(("flows", "why"), [({"P": -0.1}, "wrong way"), ({"P": 0.1, "S": 0.1}, "wrong tank")])
def test_no_cue_says_to_pump_beside_an_alarm_that_says_to_stop(flows, why):
    bench = following([("sea", "P", METRE)])
    pump(bench, 45, **flows)
    assert why in bench.view.ballast.advice and cues(bench)["P"] in ("stop", "hold")


def test_a_limit_that_the_plan_should_keep_stops_it():
    bench = following([("sea", "P", METRE)], sensors=TANKS | DRAUGHT)
    bench.values["DRAUGHT"] = 4.8
    pump(bench, 120, P=0.1)
    assert "a limit is broken" in bench.view.ballast.advice
    bench.order("ballast.pause")
    bench.order("ballast.start", **offered(bench, [("sea", "P", METRE)]))
    assert not bench.view.ballast.advice.startswith("Stop")


@pytest.mark.parametrize(
    ("kind", "fields", "why"),
    [
        ("tank.set", {"tank": "HAND", "amount": {"sounding": 3.5}}, "the level in HAND has changed"),
        ("space.flooded", {"space": "VOID-FP", "reason": "Holed"}, "what is open to the sea has changed"),
        ("weight.add", {"weight": {"name": "Reel", "mass": 25, "cog": [45, 0, 10]}}, "loading has changed"),
    ],
)
def test_a_paused_plan_cannot_be_resumed_on_another_unit_than_it_was_checked_for(kind, fields, why):
    bench = following(ACROSS)
    bench.order("ballast.pause")
    assert set(cues(bench).values()) == {"hold"}
    bench.order(kind, **fields)
    with pytest.raises(InputError, match=why):
        bench.order("ballast.resume")


def test_the_first_readings_after_a_restart_do_not_make_a_tank_done():
    bench = following([("sea", "P", 0.3 * METRE)])
    bench.restart()
    bench.run(3)
    assert cues(bench) == {"P": "waiting"}


def test_a_plan_does_not_outlive_the_unit_s_files():
    bench = following(ACROSS, sensors={})
    bench.restart(unit=unit_of(PLANT.replace("9645", "9646") % ""))
    pump(bench, 15)
    assert "files have changed" in bench.active["ballast.outdated"].message
    assert bench.view.ballast.advice == "Stop the pumps: the plan no longer holds. Replan."


def test_the_planned_lift_is_no_unexplained_change_while_it_is_being_entered():
    cargo = Weight(name="Cargo", mass=60, cog=(0, 7.5, 11))
    bench = following(ACROSS, goal=Goal(add=[cargo]), sensors=TANKS | ANGLES)
    bench.run(60, {"HEEL": -0.8}, dt=3)
    pump(bench, 120)
    assert bench.kinds("alarm.raised") == []


def test_a_heavier_load_than_planned_needs_a_new_plan_which_counts_it_once():
    cargo = Weight(name="Cargo", mass=25, cog=(0, 7.5, 11))
    bench = following(ACROSS, goal=Goal(add=[cargo]))
    assert bench.view.ballast.goal.add == (cargo,)
    bench.order("weight.add", weight=cargo.model_copy(update={"mass": 70}))
    with pytest.raises(InputError, match="loading has changed"):
        bench.order("ballast.resume")
    assert bench.view.ballast.goal.add == ()


def test_with_no_gauges_it_is_followed_by_hand_soundings():
    bench = following(ACROSS, sensors={})
    pump(bench, 900)
    for id, sounding in (("P", 1.5), ("S", 2.5)):
        assert bench.view.ballast.tanks[id].cue == "by-hand"
        assert "no gauge will say when to stop" in bench.view.ballast.advice
        bench.order("sounding.enter", tank=id, sounding=sounding, reason="Plan")
    pump(bench, 30)
    assert (bench.view.ballast, bench.kinds("alarm.raised")) == (None, [])


def test_ballasting_with_no_plan_is_in_the_ballast_log_too():
    bench = Bench(TANKS, barge=PLANT, settle=150)
    bench.order("operation.declare", activity="ballasting", tanks={"P": "in"}, id="mine", note="Trim")
    pump(bench, 120, P=0.1)
    pump(bench, 90)
    bench.order("operation.end", id="mine")
    pump(bench, 90)
    pump(bench, 120, P=-0.1, S=0.1)
    pump(bench, 240)
    bench.restart()
    bench.order("transfer.log", id="T-1")
    bench.order("transfer.log", source="sea", destination="HAND", mass=3)
    bench.order("transfer.log", source="sea", destination="FUEL", mass=3)
    declared, seen, told = bench.kinds("ballast.record")
    assert declared["tanks"] == {"P": approx({"mass": 10.2, "from_sounding": 2, "to_sounding": 2.2}, abs=0.1)}
    assert declared["after"]["displacement"] - declared["before"]["displacement"] == approx(10.25, abs=0.01)
    assert [seen["tanks"]["S"][key] for key in ("from_sounding", "to_sounding")] == approx([2, 2.2], abs=0.01)
    assert seen["before"]["heel"] == approx(declared["after"]["heel"], abs=0.01)
    assert (seen["by"], told["before"], told["tanks"]["HAND"]["mass"]) == ("operator", None, 3)


def test_the_incoming_watchkeeper_answers_for_the_open_step_and_the_next():
    bench = following(ACROSS, [("S", "P", METRE / 2)])
    bench.order("ballast.take-over", by="relief")
    for way in (0.1, -0.1):
        pump(bench, 300, P=-way, S=way)
        pump(bench, 120)
    assert [each["by"] for each in bench.kinds("ballast.record")] == ["relief", "relief"]


def test_a_slow_tank_is_not_told_to_start_as_if_it_stood_still():
    bench = following([("sea", "P", METRE), ("sea", "S", METRE / 10)])
    pump(bench, 60, P=0.1, S=0.01)
    assert bench.view.ballast.advice.startswith("No flow shows yet in S")


def test_a_tank_that_is_done_stays_so_until_its_level_really_moves():
    bench = following([("sea", "P", METRE / 10), ("sea", "S", METRE)])
    pump(bench, 600, P=0.01)
    pump(bench, 120)
    seen = []
    for waver in (-0.01, 0.01) * 4:
        for _ in range(15):
            pump(bench, 3, P=waver)
            seen.append(cues(bench)["P"])
    assert set(seen[seen.index("done") :]) == {"done"}
    pump(bench, 45, P=0.1)
    assert cues(bench)["P"] == "stop"


def test_a_pause_says_stop_only_of_a_tank_that_really_runs_on():
    bench = following(BOTH_OUT)
    pump(bench, 120, P=-0.1, S=-0.1)
    bench.order("ballast.pause")
    pump(bench, 6)
    assert set(cues(bench).values()) == {"hold"}
    pump(bench, 150, P=-0.1)
    assert cues(bench) == {"P": "stop", "S": "hold"}


def test_a_tank_that_stops_part_way_is_not_said_to_have_shown_no_flow():
    bench = following(BOTH_OUT)
    pump(bench, 60, S=-0.1)
    assert bench.view.ballast.advice.startswith("No flow shows yet in P:")
    pump(bench, 180, P=-0.1, S=-0.1)
    pump(bench, 90, S=-0.1)
    assert bench.view.ballast.advice == (
        "The flow in P has slowed or stopped short of the target: check it. Keep the rest going."
    )
