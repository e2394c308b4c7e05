"""How far KG can rise before a direct criterion fails.

Only the cases and directions that have shown themselves worst are followed while the height is sought.
A sweep all round then confirms it, or adds the direction that was missed.
"""

from collections.abc import Callable, Collection
from typing import NamedTuple

from onboard.loads.still_water import StillWater, settled_with
from onboard.rules.all_round import judge_toward, worst_findings
from onboard.rules.catalogue import direct_criteria, intact_checks
from onboard.rules.heeled import cases

_PRECISION = 0.003  # m
_UPRIGHT = "equilibrium"  # stands for a criterion where loll or capsize comes first
_FARTHEST = 256.0  # m

Watched = set[tuple[str, str, float]]  # criterion, case and direction


class Reserve(NamedTuple):
    rise: float | None  # None if no KG above the keel would do
    criterion: str | None


def _raised(still: StillWater, rise: float) -> StillWater:
    return settled_with(still.unit, still.condition, still.loading.with_kg_raised(rise), still.pulls)


def _plain_failure(still: StillWater, ids: Collection[str]) -> str | None:
    failed = (each.id for each in direct_criteria(still) if each.id in ids and each.status == "fail")
    return next(failed, None if still.balance == "stable" else _UPRIGHT)


def _watched_failure(still: StillWater, ids: Collection[str], watched: Watched) -> str | None:
    if failed := _plain_failure(still, ids):
        return failed
    by_name = {case.name: case for case in cases(still, {name for _, name, _ in watched})}
    for check in intact_checks(still):
        for id, name, toward in sorted(watched):
            if id == check.rule.id:
                (found,) = judge_toward(check, by_name[name], [toward])
                if found and found.criterion.status != "pass":
                    return id
    return None


def _swept(still: StillWater, ids: Collection[str]) -> tuple[Watched, Watched]:
    """Where each criterion is worst, and where it does not pass."""
    worst = worst_findings((check for check in intact_checks(still) if check.rule.id in ids), cases(still))
    places = {(id, found.case.name, found.toward): found.criterion for id, (_, found) in worst.items()}
    return set(places), {place for place, criterion in places.items() if criterion.status != "pass"}


def _boundary(failure: Callable[[float], str | None], start: float, lowest: float) -> Reserve:
    """The highest rise that passes, searching from `start` in widening steps and then by halves."""
    step, failed = 0.25, failure(start)
    low = high = start
    while not failed and high < _FARTHEST:
        low, high, step = high, high + step, 2 * step
        failed = failure(high)
    if not failed:
        return Reserve(high, None)
    while low == high:
        if low <= lowest:
            return Reserve(None, failed)
        low, step = max(low - step, lowest), 2 * step
        if below := failure(low):
            high, failed = low, below
    while high - low > _PRECISION:
        middle = (low + high) / 2
        if found := failure(middle):
            high, failed = middle, found
        else:
            low = middle
    return Reserve(low - _PRECISION, failed)  # clear of the boundary, which moves a little with direction


def highest_rise(still: StillWater, ids: Collection[str], watched: Watched, start: float = 0.0) -> Reserve:
    """For the criteria `ids`. `watched` may be empty at first, and gains what is learnt.

    A criterion that lacks a design input is taken with its mildest value.
    """

    def failure(rise: float) -> str | None:
        return _watched_failure(_raised(still, rise), ids, watched)

    while True:
        reserve = _boundary(failure, start, -still.loading.cog[2])
        if reserve.rise is None:
            return reserve
        worst, failing = _swept(_raised(still, reserve.rise), ids)
        if failing <= watched:
            return reserve
        watched.update(worst)
        start = reserve.rise
