"""An inclining test with solid weights, keyed in on a small screen, across a restart of the monitor."""

import asyncio
import math

import pytest
from pytest import approx

from onboard.api import (
    AddWeight,
    EnterInclining,
    FinishInclining,
    JustifyDeviation,
    ReadInclining,
    StartInclining,
    Weight,
    inclining_record,
)
from onboard.survey.inclining.files import process_file
from tests.hmi.seat import seated
from tests.live.barge import write_barge
from tests.live.command_line import onboard
from tests.live.rig import Rig

pytestmark = pytest.mark.slow

MARKS = "".join(
    f'\n[[draught_mark]]\nid = "{id}"\nat = {at}\n'
    for id, at in (("A", [-40, 10]), ("M", [0, -10]), ("F", [40, 10]))
)
WHOLE, DRAUGHT, TRUE_KG = 10_291, 5.02, 6.3  # the box with a block of 41 t; its books say 6 m
BM = 20**2 / 12 / DRAUGHT - 2 * 1.025 * 10**4 / 12 / WHOLE
GM = DRAUGHT / 2 + BM - (9840 * TRUE_KG + 410 * 1 + 41 * 11) / WHOLE


def heel(steps):
    """Degrees, by the wall-sided formula, with the block moved 12 m so many times."""
    slope = 0.0
    for _ in range(30):
        slope = steps * 41 * 12 / WHOLE / (GM + BM / 2 * slope**2)
    return round(math.degrees(math.atan(slope)), 4)


async def go_to(seat, row):
    await seat.press("home")
    while "▌" not in seat.line(row):
        await seat.press("down")


async def test_from_the_plan_to_the_adopted_lightship(tmp_path):
    with Rig(tmp_path, folder := write_barge(tmp_path, MARKS), simulator=False) as rig:
        async with seated(rig.port, name="Master") as seat:
            send = seat.station.send
            await send(
                AddWeight(by="Master", weight=Weight(id="B", name="[b]Block", mass=41, cog=(0, 0, 11)))
            )
            await seat.press("I")
            await seat.see("No GM has been measured")
            plan = {
                "Move": "solid",
                "Arm": "12",
                "Ballast": "B",
                "Least design GM": "1",
                "Least peak GZ": "1",
            }
            await seat.submit("n", plan)
            await seat.see("Read the draughts", "Draught marks before")
            await seat.submit("enter", {"A": "5,02"})
            await seat.see("1 of 3: 5.020 m")
            await seat.press("enter")
            await seat.form()
            for _ in "AMF":  # as anyone types a row of readings
                await seat.type("5,02")
                await seat.press("enter")
            await seat.confirm()
            await seat.see("5.020 m, 5.020 m, 5.020 m")
            await go_to(seat, "Water  ")
            await seat.submit("enter", {"Density": "1.025"})
            await go_to(seat, "Site and weather")
            await seat.submit(
                "enter", {"Sheltered": "y", "Under the bottom": "4", "Current": "0", "Wave height": "0.1"}
            )
            await seat.press("end")
            while "▌" not in seat.line("+ Gauge"):
                await seat.press("up")
            await seat.submit("enter", {"Name": "Q", "Kind": "quadrant"})
            await seat.see("Q, quadrant", "Meet or justify")

            await seat.submit("r", {"Q": "0 0.001 -0.001", "Wind": "1"})
            for number, steps in enumerate((1, 2), 1):
                await seat.see(f"Shift {number} of 10")
                await seat.submit("r", {"Moved by": "12 S", "Q": str(heel(steps)), "Wind": "1"})
            await seat.see("Shift 3 of 10")
            await seat.submit("r", {"Moved by": "12 P", "Q": str(heel(1) + 0.1), "Wind": "1"})
            await seat.see("Reading 3 is suspect", "line: GM")

            await asyncio.to_thread(rig.kill_monitor)
            await asyncio.to_thread(rig.start_monitor)
            await seat.until(lambda: not seat.station.lost)
            await seat.submit("e", {"Why repeated": "Misread", "Q": str(heel(1)), "Wind": "1"})
            await seat.until(lambda: "suspect" not in seat.text and "Shift 4 of 10" in seat.text)
            for was, now in zip((1, 0, -1, -2, -1, 0, 1), (0, -1, -2, -1, 0, 1, 0), strict=True):
                stand = inclining_record.Stand(angles={"Q": [heel(now)]}, wind_speed=1)
                await send(ReadInclining(by="Master", reading=stand, weight="B", arm=12 * (now - was)))
            await seat.see("Read the draughts again")
            await seat.press("v")
            await go_to(seat, "Draught marks after")
            await seat.submit("enter", dict.fromkeys("AMF", "5.02"))
            said = (
                "precalculated",
                "cleared",
                "tanks_ready",
                "waterline_kept",
                "gauges_checked",
                "accuracy_kept",
            )
            parts = {"preparation": dict.fromkeys(said, True) | {"large_or_stiff": True}}
            parts["commission"] = dict.fromkeys(("chair", "yard", "designer", "owner", "surveyor"), "A role")
            await send(EnterInclining.model_validate({"by": "Master", **parts}))
            await seat.press("v")
            for left in (3, 2, 1):  # one gauge, and the two slack tanks singly and together
                await seat.see(f"{left} open")
                await seat.press("home")
                await seat.submit("enter", {"Why harmless": "Allowed for"})
            await seat.see("All is met")
            await seat.submit("f")
            await seat.see("is acceptable")
            await seat.submit("k", {"File": str(tmp_path / "record.toml")})
            await seat.submit("p", {"File": str(tmp_path / "protocol.html")})
            assert "6.300 m" in (tmp_path / "protocol.html").read_text()
            assert seat.station.status.kg < 6
            await seat.press("o")
            await seat.see("KG solid", "→ 6.")
            await seat.confirm()
            adopted = (await seat.station.client.condition()).lightship
        assert (adopted.mass, *adopted.cog) == approx((9840, 0, 0, TRUE_KG), abs=0.002)
        again = process_file(tmp_path / "record.toml", str(folder))[2]
        assert again.acceptable and again.lightship.result.cog == approx(adopted.cog, abs=1e-4)
        found = await asyncio.to_thread(onboard, "measured-gm", "--port", rig.port, "--json")
        assert found.status == 0 and found.json["measured_gm"] is None


async def test_a_stray_shift_is_led_back_and_a_poor_test_is_adopted_on_the_safe_side(tmp_path):
    with Rig(tmp_path, write_barge(tmp_path, MARKS), simulator=False) as rig:
        async with seated(rig.port, name="Master") as seat:
            send, by = seat.station.send, {"by": "Master"}
            await send(AddWeight(weight=Weight(id="B", name="Block", mass=41, cog=(0, 0, 11)), **by))
            plan = {"intention": {"arm": 12, "angle": 2}, "least_gm": 1, "least_peak_gz": 1, "ballast": ["B"]}
            await send(StartInclining.model_validate(plan | by))
            flotation = {"density": 1.025, "draught": DRAUGHT, "heel": 0, "trim": 0}
            parts = {"flotation": flotation, "gauges": [{"id": "Q", "kind": "quadrant"}]}
            await send(EnterInclining.model_validate(parts | by))
            await seat.press("I")
            steps = (0, -1, -2, -1, 0, 1, 2, 1, 0)
            for number, (was, now) in enumerate(zip((0, *steps), steps, strict=False)):
                stand = inclining_record.Stand(angles={"Q": [heel(now) + 0.02 * (number % 2)]})
                moved = {"weight": "B", "arm": 12 * (now - was)} if number else {}
                await send(ReadInclining(reading=stand, **moved, **by))
                if number == 2:  # they went to port first, and the plan's next shift would go further
                    await seat.see("Shift 3 of 10", "to starboard. Then r")
            for each in (await seat.station.client.inclining()).outcome.preconditions:
                if each.status != "pass":
                    await send(JustifyDeviation(precondition=each.id, reason="Agreed", **by))
            await send(FinishInclining(**by))
            await seat.see("NOT acceptable", "may adopt")
            await seat.submit("o")
            await seat.see("and its lightship is in")
            error = (await seat.station.client.inclining()).outcome.probable_error
            adopted = (await seat.station.client.condition()).lightship
    assert error > 0.1 and adopted.cog[2] == approx(TRUE_KG + error * WHOLE / 9840, abs=0.005)
