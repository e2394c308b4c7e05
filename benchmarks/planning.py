"""Ballast plans on the demo unit, with their whole check: from files on one core, and from a live monitor."""

import asyncio
import statistics
import sys
import tempfile
import time
from itertools import pairwise
from pathlib import Path

import onboard
from benchmarks.timing import median_seconds, pin_to_one_core, report
from onboard.api import AddWeight, Client
from onboard.ballast.planner import plan
from onboard.ballast.values import Goal
from onboard.unit.condition import Condition, Weight
from tests.live.rig import Rig

OFF_CENTRE = Weight(name="Cargo", mass=100, cog=(20, -25, 41), footprint=(8, 8))
RUNS = (
    ("levelling, from 1.2° of list", "operating", (OFF_CENTRE,), Goal(), 2),
    ("operating to survival", "operating", (), Goal(state="survival"), 10),
    ("survival to transit", "survival", (), Goal(state="transit"), 10),
    ("transit to operating", "transit", (), Goal(state="operating"), 10),
)
LATEST_CYCLE = 1.2  # seconds between statuses, of which one is due each second


def from_files() -> list[bool]:
    pin_to_one_core()
    unit, met = onboard.load_unit("semi"), []
    print(f"{unit.name}: a ballast plan")
    for what, name, added, goal, budget in RUNS:

        def work(condition: Condition, goal: Goal = goal) -> None:
            if not (found := plan(unit, condition, goal)).feasible:
                raise SystemExit(found.reason)

        took = median_seconds(work, Goal(add=added).loaded(onboard.load_condition(name, unit)), 3)
        met.append(report(what, f"{took:.2f} s", took <= budget, f"at most {budget} s"))
    return met


async def live(port: int) -> list[bool]:
    print("A plan from the live monitor")
    arrivals, met = [], []
    async with Client(port) as client:

        async def listen() -> None:
            async for _ in client.stream():
                arrivals.append(time.perf_counter())

        listening = asyncio.create_task(listen())
        await client.send(AddWeight(by="Bench", weight=OFF_CENTRE))
        await asyncio.sleep(15)  # for the monitor's own runs on the new condition
        for what, _, _, goal, budget in RUNS[:2]:
            times = []
            for _ in range(5):
                began = time.perf_counter()
                if not (offer := await client.plan(goal)).offer:
                    raise SystemExit(offer.reason)
                times.append(time.perf_counter() - began)
            took = statistics.median(times)
            met.append(report(what, f"{took:.2f} s", took <= budget, f"at most {budget} s"))
        listening.cancel()
    gap = max(later - earlier for earlier, later in pairwise(arrivals))
    what = "the longest wait for a status meanwhile"
    return [*met, report(what, f"{gap:.2f} s", gap <= LATEST_CYCLE, f"at most {LATEST_CYCLE} s")]


def main() -> int:
    with tempfile.TemporaryDirectory() as folder, Rig(Path(folder), sea="moderate") as rig:
        met = asyncio.run(live(rig.port))
    return int(not all(met + from_files()))


if __name__ == "__main__":
    sys.exit(main())
