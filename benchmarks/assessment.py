"""The demo unit's assessment at each depth, on one core."""

import sys
from functools import partial

import onboard
from benchmarks.timing import median_seconds, pin_to_one_core, report

RUNS = (
    ("operating", "floating", "weights, equilibrium, GM and approved limits", 101, None),
    ("operating", "intact", "all round, free and moored", 7, 1),
    ("transit", "intact", "all round, free", 7, 1),
    ("survival", "intact", "all round, free, moored and 8 broken lines", 3, 10),
    ("operating", "reserve", "with the KG reserve", 3, 10),
    ("survival", "reserve", "with broken lines and the KG reserve", 3, 10),
)


def main() -> int:
    pin_to_one_core()
    unit, met = onboard.load_unit("semi"), []
    print(f"{unit.name}: onboard.assess")
    for name, depth, what, repeats, budget in RUNS:
        took = median_seconds(
            partial(onboard.assess, unit, depth=depth), onboard.load_condition(name, unit), repeats
        )
        target = (took <= budget, f"at most {budget} s") if budget else ()
        met.append(report(f"{name}: {what}", f"{took:.4f} s" if took < 0.1 else f"{took:.2f} s", *target))
    return int(not all(met))


if __name__ == "__main__":
    sys.exit(main())
