"""A rule, and the criteria that it gives."""

import math
from dataclasses import dataclass
from typing import Any

from onboard.result import Criterion, Depth

_ROUNDING = 1e-9  # a value this near its limit is on it


@dataclass(frozen=True)
class Rule:
    id: str
    title: str
    clause: str
    unit: str = ""
    confirmed: bool = True  # false where a figure has not been compared with the printed rule
    depth: Depth = "floating"

    def _criterion(self, **fields: Any) -> Criterion:
        return Criterion(**(vars(self) | fields))

    def judged(
        self, value: float, limit: float | tuple[float, float], margin: float, **more: Any
    ) -> Criterion:
        if not math.isfinite(margin):
            return self.unknown("It could not be computed for this condition", **more)
        margin = 0.0 if abs(margin) < _ROUNDING else margin
        status = "pass" if margin >= 0 else "fail"
        return self._criterion(value=value, limit=limit, margin=margin, status=status, **more)

    def at_least(self, value: float, limit: float, **more: Any) -> Criterion:
        return self.judged(value, limit, value - limit, **more)

    def at_most(self, value: float, limit: float, **more: Any) -> Criterion:
        return self.judged(value, limit, limit - value, **more)

    def within(self, value: float, limit: tuple[float, float], **more: Any) -> Criterion:
        return self.judged(value, limit, min(value - limit[0], limit[1] - value), **more)

    def failed(self, reason: str, **more: Any) -> Criterion:
        return self._criterion(**(more | {"status": "fail", "reason": reason}))

    def unknown(self, reason: str, **more: Any) -> Criterion:
        """The reason says what a person can do about it."""
        return self._criterion(**(more | {"status": "unknown", "reason": reason}))


def lacking(at_best: Criterion, key: str) -> Criterion:
    """A criterion that was judged with the mildest value of a missing design input: only a fail stands."""
    if at_best.status != "pass":
        return at_best
    reason = f"The unit file gives no approved.{key}: add it from the booklet, or waive this criterion"
    return at_best.model_copy(
        update={"value": None, "margin": None, "toward": None, "case": None, "method": None}
        | {"status": "unknown", "advisory": True, "reason": reason}
    )
