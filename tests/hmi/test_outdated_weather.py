"""Outdated weather is renewed only by typing it."""

import asyncio

import pytest

from tests.hmi.barge import write_barge
from tests.hmi.seat import seated
from tests.live.command_line import onboard
from tests.live.rig import Rig

OLD = """
[weather]
wind_speed = 20
wave_3_percent = 2
current_speed = 0.5
outdated = ["current_speed", "wave_significant", "wind_speed"]
"""


@pytest.mark.slow
async def test_on_the_station_and_from_a_shell(tmp_path):
    folder = write_barge(tmp_path / "unit")
    with (folder / "operating.toml").open("a", encoding="utf-8") as file:
        file.write(OLD)
    with Rig(tmp_path, folder, folder / "operating.toml", simulator=False) as rig:
        async with seated(rig.port) as seat:

            async def weather():
                return (await seat.station.client.condition()).weather

            await seat.press("w")
            await seat.see("outdated: was 20", "outdated: was 2")
            await seat.fill({"Wind": "20"})
            await seat.confirm()
            now = await weather()
            assert (now.wind_speed, now.wave_3_percent, now.current_speed) == (20, 2, 0.5)
            assert now.outdated == ("current_speed", "wave_significant")

            words = "weather", "set", "today", "--three-percent", 2, "--port", rig.port, "--by", "Mate"
            assert (await asyncio.to_thread(onboard, *words)).status == 0
            assert (await weather()).outdated == ("current_speed",)
