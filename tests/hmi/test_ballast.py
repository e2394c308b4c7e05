"""The whole loop on a small barge: a real monitor, real Modbus, and the simulated crew."""

import csv
import re

import pytest
from pytest import approx

from onboard.api import (
    AbortPlan,
    AccessError,
    AddAccount,
    AddWeight,
    Client,
    Draft,
    Goal,
    InputError,
    PlannedTransfer,
    RemoveWeight,
    SetCondition,
    SignHandover,
    StartPlan,
    Weight,
)
from tests.hmi.barge import PORT_TANK, STARBOARD_TANK, write_barge
from tests.hmi.seat import LARGE, seated
from tests.live.command_line import onboard
from tests.live.rig import Rig

pytestmark = pytest.mark.slow

PUMPS = """
[[pump]]
id = "BP1"
rate = 600
[[pump]]
id = "BP2"
rate = 600
"""


@pytest.fixture(scope="module")
def rig(tmp_path_factory):
    """10,369 t on 2,050 t/m: 5.058 m. Survival draught is 4.99 m, which is 139.5 t less."""
    folder = tmp_path_factory.mktemp("ballast")
    file = write_barge(folder / "barge", gauged=True) / "unit.toml"
    bands = "operating = [5.03, 6.0]\nsurvival = [4.98, 5.0]"
    file.write_text(file.read_text("utf-8").replace("operating = [4.0, 6.0]", bands) + PUMPS, "utf-8")
    with Rig(folder, file.parent, options=["--plan-speed=100"]) as rig:
        yield rig


async def test_a_change_of_draught_is_planned_edited_followed_and_logged_by_keys(rig, tmp_path):
    async with seated(rig.port) as seat:
        await seat.see("To survival draught: 7 min (limit 180 min)")  # 136 m³ at 1,200 m³/h
        await seat.press("b", "v")
        await seat.submit("o", {"Reason": "[b]Seal"})
        await seat.press("h")
        await seat.see("BP1 out of use by Mate", "[b]Seal")
        await seat.press("b", "v", "v")
        await seat.submit("n", {"Goal": "state"})
        await seat.see("To 4.99 m, upright, survival", "Proposed, not started", "1 step", STARBOARD_TANK[:5])
        assert "BP1" not in seat.text

        await seat.submit("e", {"Mass": "500"})
        await seat.see("✗ No plan: Step 1:", "can give", "not 500.0 t")
        await seat.submit("e", {"Mass": "5"})  # it would end at operating draught, and the goal is survival
        await seat.see("✗ No plan: At the end", "Draught")
        await seat.submit("e", {"Mass": "69,7"})
        await seat.see("Enter Start")
        await seat.submit("enter")
        await seat.see("temporary", "Stop at")
        assert "No alarms · step 1 of 1: " in seat.band
        await seat.press("p")
        await seat.see("Paused. Keep")
        await seat.press("r")
        await seat.see("Enter Start")
        await seat.submit("enter")
        await seat.see("Arrived. Set the state: survival.")
        await seat.submit("enter")
        await seat.see("No plan is open", "survival ·")
    async with seated(rig.port, LARGE) as seat:
        await seat.press("b")
        await seat.see("PLAN-2 step 1", "Before: ", "After: 4.99 m")

    assert rig.entries("alarm") == []
    assert [each.details["outcome"] for each in rig.entries("ballast.end")] == ["replanned", "completed"]
    assert onboard("export", "ballast", tmp_path / "log.csv", "--data", rig.data).status == 0
    with (tmp_path / "log.csv").open(encoding="utf-8-sig") as file:
        rows = list(csv.DictReader(file))
    assert {(row["by"], row["tank"]) for row in rows} == {("Mate", PORT_TANK), ("Mate", STARBOARD_TANK)}
    assert sum(float(row["mass in (t)"]) for row in rows) == approx(-139.5, abs=4)
    assert "PLAN-2 step 1  Mate" in onboard("ballast", "log", "--data", rig.data).output


async def test_a_plan_s_remarks_are_repeated_where_it_is_started(rig):
    place = {"Fore and aft": "0", "Athwartships": "3 S", "Height of G": "8"}
    async with seated(rig.port) as seat:
        await seat.press("b")
        await seat.submit("n", {"Goal": "weight coming", "Mass": "20"} | place)
        await seat.see("Enter Start")
        await seat.press("enter")
        await seat.see("Start the plan", "│ Make the change of load")


async def test_an_outdated_plan_is_not_started_but_planned_again(rig):
    async with seated(rig.port) as seat:
        starts = len(rig.entries("ballast.start"))
        await seat.press("b")
        await seat.submit("n", {"Goal": "draught", "Draught": "5.15"})
        await seat.see("To 5.15 m", "Enter Start")
        before = seat.line("Proposed, not started")
        cargo = Weight(id="Cargo", name="Cargo", mass=100, cog=(0, 0, 3))
        await seat.station.send(AddWeight(by="Mate", weight=cargo))
        await seat.submit("enter")
        await seat.see("NOT STARTED: load or weather had changed", "To 5.15 m", "Enter Start")
        assert len(rig.entries("ballast.start")) == starts
        tonnes = [
            float(re.search(r"(\d+) t in", line)[1]) for line in (before, seat.line("Proposed, not started"))
        ]
        assert tonnes[0] - tonnes[1] == approx(cargo.mass, abs=4)
        await seat.submit("enter")
        await seat.see("Stop at")
        assert "NOT STARTED" not in seat.text
        handed = await seat.station.send(SignHandover(by="Mate", side="outgoing", page="A plan runs"))
        await seat.station.send(SignHandover(by="Bosun", side="incoming", accepts=handed.entry))
        assert [each.by for each in rig.status().operations] == ["Bosun"]
        await seat.station.send(AbortPlan(by="Mate"))
        await seat.station.send(RemoveWeight(by="Mate", id=cargo.id))


def test_the_commands(rig):
    def ask(*arguments):
        return onboard("ballast", *arguments, "--port", rig.port)

    assert ask("out-of-use", "BP2", "--reason", "Test", "--by", "Mate").status == 0
    assert "Out of use: BP2" in ask("status").output
    assert ask("in-use", "BP2", "--by", "Mate").status == 0
    assert ask("plan", "--draught", 9).status == 1
    offer = ask("plan", "--draught", 5.1, "--json").json["offer"]
    assert ask("start", offer, "--by", "Mate").output == f"{rig.status().ballast.id}\n"
    assert "Plan again" in ask("start", offer, "--by", "Mate").errors
    assert "To start it: onboard ballast start" in ask("replan", "--by", "Mate").output
    assert ask("status", "--json").json["ballast"]["phase"] == "paused"
    assert "Stop at, m" in ask("status").output
    for command in ("resume", "pause", "abort"):
        assert ask(command, "--by", "Mate").status == 0
    assert "no ballast plan is open" in ask("pause", "--by", "Mate").errors


async def test_only_the_master_accepts_a_plan_that_worsens_a_broken_limit(rig):
    async with Client(rig.port) as client:
        too_deep = 2050 * (6.02 - rig.status().draught)
        await client.send(AddWeight(by="Mate", weight=Weight(name="Heavy", mass=too_deep, cog=(0, 0, 3))))
        await client.send(SetCondition(by="Mate", state="operating"))
        deeper = Draft(transfers=[PlannedTransfer(source="sea", to=PORT_TANK, mass=40)])
        lighter = Draft(
            transfers=[PlannedTransfer(source=id, to="sea", mass=100) for id in (PORT_TANK, STARBOARD_TANK)]
        )
        offer = await client.plan(Goal(), [deeper, lighter])
        assert [each.id for each in offer.worsens] == ["approved.draught"], offer.reason
        await client.send(AddAccount(by="Master", name="Master", role="master", password="12345678"))
        client.use_password("Master", "12345678")
        await client.send(AddAccount(by="Master", name="Mate", role="operator", password="12345678"))
        with pytest.raises(InputError, match="the master has to accept this"):
            await client.send(StartPlan(by="Master", offer=offer.offer))
        client.use_password("Mate", "12345678")
        with pytest.raises(AccessError):
            await client.send(StartPlan(by="Mate", offer=offer.offer, accept=True))
        client.use_password("Master", "12345678")
        await client.send(StartPlan(by="Master", offer=offer.offer, accept=True))
    assert rig.entries("ballast.start")[-1].details["worsens"][0]["by"] == approx(40 / 2050, abs=0.002)
