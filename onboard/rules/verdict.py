"""From criteria to the verdict."""

import math
from collections.abc import Iterable, Mapping, Sequence
from typing import TypedDict

from onboard import phrases
from onboard.result import Balance, Criterion, Verdict

WORST_FIRST = ("fail", "unknown", "pass")
_DECIDES = {"advisory": False, "always_advisory": False}

_LOST: dict[Balance, str] = {
    "loll": "The unit lolls: its upright GM is negative. Do not counter-ballast; lower G instead",
    "sinks": "The unit sinks: it weighs more than its whole hull can float",
    "capsizes": "The unit capsizes: it has no equilibrium short of its beam ends",
    "not-found": "No equilibrium was found",
}


class Judgement(TypedDict):
    verdict: Verdict
    limiting: str | None
    reasons: tuple[str, ...]


def share_left(criterion: Criterion) -> float:
    """The margin as a share of the limit, so that metres, degrees and ratios can be ranked."""
    limit = criterion.limit
    if criterion.margin is None or limit is None:
        return -math.inf if criterion.status == "fail" else math.inf
    return criterion.margin / (((limit[1] - limit[0]) / 2 if isinstance(limit, tuple) else abs(limit)) or 1.0)


def as_approved(criteria: Iterable[Criterion], waived: Mapping[str, str]) -> tuple[Criterion, ...]:
    """Apply the unit's waivers. Advice on stability needs a judged `approved.kg` beside it."""
    criteria = [
        each.model_copy(update={"status": "waived", "reason": waived[each.id], **_DECIDES})
        if each.id in waived
        else each
        for each in criteria
    ]
    covered = any(each.id == "approved.kg" and each.status in ("pass", "fail") for each in criteria)
    return tuple(
        each.model_copy(update=_DECIDES) if each.advisory and not (covered or each.always_advisory) else each
        for each in criteria
    )


def reason_for(criterion: Criterion) -> str:
    if criterion.reason:
        return f"{criterion.title}: {criterion.reason}"
    value, limit = (
        phrases.figure(criterion.value, criterion.unit),
        phrases.limit(criterion.limit, criterion.unit),
    )
    where = "" if criterion.toward is None else f", toward {phrases.toward(criterion.toward)}"
    case = f", {criterion.case}" if criterion.case else ""
    return f"{criterion.title} is {value} against a limit of {limit}{where}{case}"


def decide(balance: Balance, criteria: Sequence[Criterion]) -> Judgement:
    failed, unknown, passed = (
        sorted((each for each in criteria if each.status == status and not each.advisory), key=share_left)
        for status in WORST_FIRST
    )
    lost = (_LOST[balance],) if balance in _LOST else ()
    reasons = (*lost, *map(reason_for, failed), *map(reason_for, unknown))
    if lost or failed:
        return Judgement(verdict="fail", limiting=failed[0].id if failed else None, reasons=reasons)
    if unknown:
        return Judgement(verdict="unknown", limiting=unknown[0].id, reasons=reasons)
    if not passed:
        nothing = "No criterion was judged: give the unit a rule set, or limits under [approved]"
        return Judgement(verdict="unknown", limiting=None, reasons=(nothing,))
    return Judgement(verdict="pass", limiting=passed[0].id, reasons=())
