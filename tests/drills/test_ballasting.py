"""Plans carried out by the simulated crew, on the demo's unit."""

from functools import cache

import pytest
from pytest import approx

from onboard.api import Client, Goal, SetCondition, StartPlan
from onboard.ballast.planner import plan
from onboard.unit.load import condition_as_toml, load_condition, load_unit
from onboard.watch.commands import FollowPlan
from simulators.rehearsal import Rehearsal
from simulators.scenario import Scenario
from tests.live.rig import Rig

example = cache(load_unit)
in_both_seas = pytest.mark.parametrize("sea", ["moderate", "rough"])


def under_way(goal, sea, seed):
    unit = example("semi")
    rehearsal = Rehearsal(Scenario(unit, load_condition("operating", unit), "steady", sea, seed), 5.0)
    rehearsal.run(120)
    basis = rehearsal.watch.condition
    found = plan(unit, basis, goal, "floating")
    rehearsal.order(FollowPlan(by="operator", plan=found, basis=basis))
    return rehearsal, found


@in_both_seas
@pytest.mark.parametrize(
    "seed", [0, *(pytest.param(seed, marks=pytest.mark.drills) for seed in range(1, 11))]
)
def test_wrong_tank(sea, seed, record_property):
    rehearsal, found = under_way(Goal(draught=20.7), sea, seed)
    plant, worked = rehearsal.scenario.plant, found.steps[0].worked
    others = [
        id for id in rehearsal.scenario.stage.tanks("ballast") if id not in worked and plant.mass_in(id) > 200
    ]
    wrong = others[seed % len(others)]
    rehearsal.scenario.crew.mistakes[max(worked, key=lambda id: abs(worked[id].mass))] = wrong
    assert rehearsal.run(60, lambda: plant.pumps)
    named = rehearsal.run(120, lambda: rehearsal.active("ballast.wrong-tank"))
    assert named
    assert rehearsal.active("ballast.wrong-tank").subject == wrong
    record_property("named, s", named)


@in_both_seas
@pytest.mark.drills
@pytest.mark.parametrize("seed", [1, 2])
def test_to_survival_draught(sea, seed, record_property):
    rehearsal, found = under_way(Goal(state="survival"), sea, seed)
    took = rehearsal.run(120 * found.minutes, lambda: rehearsal.watch.progress.phase == "arrived")
    assert took
    record_property("time over the plan's, %", 100 * (took / 60 / found.minutes - 1))
    assert rehearsal.raised() == []
    assert rehearsal.scenario.plant.still[0] == approx(17.0, abs=0.15)


@pytest.mark.drills
@pytest.mark.parametrize("goal", [Goal(loads={"crane-S": 95}), Goal(remove=["W-4"])], ids=["lift", "landing"])
def test_planned_change_of_load(goal):
    rehearsal, found = under_way(goal, "moderate", 0)
    assert rehearsal.run(120 * found.minutes + 900, lambda: rehearsal.watch.progress is None)
    rehearsal.run(300)
    assert rehearsal.raised() == []
    assert rehearsal.scenario.plant.still[1:] == approx((0, 0), abs=0.3)


@pytest.mark.drills
async def test_round_trip_through_real_servers(tmp_path):
    """With the string, the setback and the riser landed, as they are for a move."""
    unit = example("semi")
    start = tmp_path / "start.toml"
    start.write_text(condition_as_toml(load_condition("operating", unit).model_copy(update={"loads": {}})))
    plans = []
    with Rig(tmp_path, "semi", start, sea="moderate", speed=100) as rig:
        async with Client(rig.port) as client:
            for state in ("survival", "transit", "survival", "operating"):
                rig.wait_for(lambda status: status.verdict == "pass")
                plans.append(offer := await client.plan(Goal(state=state)))
                assert offer.offer, offer.reason
                await client.send(StartPlan(by="Mate", offer=offer.offer))
                status = rig.wait_for(lambda each: each.ballast.phase == "arrived" or each.alarms, 900)
                assert [alarm.message for alarm in status.alarms] == []
                assert (status.state, status.draught) == ("temporary", approx(offer.goal.draught, abs=0.05))
                await client.send(SetCondition(by="Mate", state=state))
                rig.wait_for(lambda status: status.ballast is None)
        # The status is out a moment before its entries are on the disk.
        rig.wait_for(lambda status: len(rig.entries("ballast.end")) >= 4)
        assert rig.entries("alarm") == []
        assert [each.details["outcome"] for each in rig.entries("ballast.end")] == ["completed"] * 4
        records = [each.details for each in rig.entries("ballast.record")]
    steps = [step for each in plans for step in each.steps]
    assert len(records) == len(steps)
    for record, step in zip(records, steps, strict=True):
        logged = {id: tank["to_sounding"] for id, tank in record["tanks"].items()}
        assert logged == approx({id: tank.to_sounding for id, tank in step.worked.items()}, abs=0.1)
        assert record["by"] == "Mate"
