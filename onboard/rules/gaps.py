"""A load check that was made with a part of its load missing."""

from collections.abc import Callable, Collection, Iterable, Sequence

from onboard.loads.weather import WeatherCase
from onboard.result import Criterion

CaseJudge = Callable[[WeatherCase], Iterable[Criterion]]


def noted(criterion: Criterion, left_out: str | None) -> Criterion:
    """A pass says what it leaves out, where something else holds the verdict for that."""
    return (
        criterion.model_copy(update={"reason": left_out})
        if left_out and criterion.status == "pass"
        else criterion
    )


def unless_lacking(criterion: Criterion, lacking: Sequence[str], advisory: bool = False) -> Criterion:
    """What fails without the missing part stands; a pass does not."""
    if not lacking or criterion.status != "pass":
        return criterion
    return criterion.model_copy(update={"status": "unknown", "reason": lacking[0], "advisory": advisory})


def as_advice(criterion: Criterion) -> Criterion:
    """If it is unknown, it decides nothing on any unit, since something else guards what it lacks."""
    advice = {"advisory": True, "always_advisory": True}
    return criterion.model_copy(update=advice) if criterion.status == "unknown" else criterion


def unless_outdated(criterion: Criterion, key: str, outdated: Collection[str]) -> Criterion:
    """For a limit on the weather itself. A lost gauge has its own alarm, and may hold the verdict."""
    lacking = ["This figure is old, and no gauge gives a newer one: type today's weather"] * (key in outdated)
    return as_advice(unless_lacking(criterion, lacking)) if criterion.status == "pass" else criterion
