"""What the calculating benchmarks share."""

import os
import statistics
import time
from collections.abc import Callable

from onboard.unit.condition import Condition, Weight


def pin_to_one_core() -> None:
    if hasattr(os, "sched_setaffinity"):
        os.sched_setaffinity(0, {max(os.sched_getaffinity(0))})


def seconds(work: Callable[[], object]) -> float:
    start = time.perf_counter()
    work()
    return time.perf_counter() - start


def changed(condition: Condition, repeat: int) -> Condition:
    """A new condition for each repeat, so that nothing can be remembered from the last."""
    extra = Weight(name="Benchmark", mass=0.5 * (repeat + 1), cog=(0.0, 0.0, 10.0))
    return condition.model_copy(update={"weights": (*condition.weights, extra)})


def median_seconds(work: Callable[[Condition], object], condition: Condition, repeats: int) -> float:
    conditions = [changed(condition, repeat) for repeat in range(repeats)]
    return statistics.median(seconds(lambda each=each: work(each)) for each in conditions)


def report(what: str, figure: str, met: bool | None = None, target: str = "") -> bool:
    print(f"  {what:<62}{figure:>12}  {target}{'' if met is None else ': met' if met else ': MISSED'}")
    return met is not False
