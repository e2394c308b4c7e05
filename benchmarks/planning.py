"""Ballast plans on the demo unit, on one core, with their whole check."""

import sys

import onboard
from benchmarks.timing import median_seconds, pin_to_one_core, report
from onboard.ballast.planner import plan
from onboard.ballast.values import Goal
from onboard.unit.condition import Condition, Weight

OFF_CENTRE = Weight(name="Cargo", mass=100, cog=(20, -25, 41), footprint=(8, 8))
RUNS = (
    ("levelling, from 1.2° of list", "operating", (OFF_CENTRE,), Goal(), 2),
    ("operating to survival", "operating", (), Goal(state="survival"), 10),
    ("survival to transit", "survival", (), Goal(state="transit"), 10),
    ("transit to operating", "transit", (), Goal(state="operating"), 10),
)


def main() -> int:
    pin_to_one_core()
    unit, met = onboard.load_unit("semi"), []
    print(f"{unit.name}: a ballast plan")
    for what, name, added, goal, budget in RUNS:

        def work(condition: Condition, goal: Goal = goal) -> None:
            if not (found := plan(unit, condition, goal)).feasible:
                raise SystemExit(found.reason)

        took = median_seconds(work, Goal(add=added).loaded(onboard.load_condition(name, unit)), 3)
        met.append(report(what, f"{took:.2f} s", took <= budget, f"at most {budget} s"))
    return int(not all(met))


if __name__ == "__main__":
    sys.exit(main())
