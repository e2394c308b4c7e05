"""Holding the results along a plan to their limits."""

from collections.abc import Callable
from functools import cached_property

from onboard.ballast.limit_kinds import BEYOND_BALLAST, HOLDING, OF_A_STORM, OF_THE_DRAUGHT, WEATHER
from onboard.ballast.plant import Refused
from onboard.ballast.states import Passage
from onboard.ballast.values import Worsening
from onboard.result import Criterion, Depth, Result
from onboard.rules.verdict import reason_for

_KEPT_IN_A_LOLL = ("approved.draught", "openings")
_NOTICEABLE = 0.01  # in the criterion's own unit
_NOTICEABLE_PULL = 0.002  # of a line's tension, which levelling the unit changes by less


class LimitsKept:
    """What passes at the start must pass all the way. What fails must be mended, and may not worsen
    unannounced. What is unknown at the start blocks nothing."""

    def __init__(self, start: Callable[[Depth], Result], passage: Passage) -> None:
        self._changes_state, self._ends_in_survival = passage.start != passage.end, passage.end == "survival"
        self._start, self._mended = start, set[str]()
        self._worst: dict[str, Worsening] = {}
        self._righted = False

    @cached_property
    def from_loll(self) -> bool:
        return self._start("floating").equilibrium == "loll"

    def worsens(self, final: Result) -> tuple[Worsening, ...]:
        broken = {each.id for each in final.criteria if each.status == "fail"}
        return tuple(each.model_copy(update={"mended": id not in broken}) for id, each in self._worst.items())

    def _note(self, criterion: Criterion, since: float | None, least: float = _NOTICEABLE) -> None:
        by = None if criterion.margin is None or since is None else since - criterion.margin
        known = self._worst.get(criterion.id)
        if by is None or by > max(least, (known and known.by) or 0.0):
            told = criterion.model_dump(include={"id", "title", "unit", "value", "limit"})
            self._worst[criterion.id] = Worsening(by=by, **told)

    def _may_stay_broken(self, criterion: Criterion) -> bool:
        if self._ends_in_survival:
            return criterion.id.startswith(OF_A_STORM)
        return criterion.id.startswith(HOLDING if self._changes_state else (HOLDING, WEATHER))

    def _may_break(self, criterion: Criterion) -> bool:
        """A lighter unit catches more wind. Refusing would close the way that a worse storm leaves open."""
        return criterion.id.startswith(HOLDING) and self._changes_state and self._ends_in_survival

    def _is_excused(self, criterion: Criterion, last: bool) -> bool:
        before = self._start(criterion.depth).criterion(criterion.id)
        was = "pass" if before is None or criterion.id in self._mended else before.status
        if criterion.status == "unknown":
            return was == "unknown" or criterion.advisory or (self.from_loll and not last)
        if was == "pass" and self._may_break(criterion):
            self._note(criterion, before.margin if before else 0.0)
            return True
        if criterion.id.startswith(BEYOND_BALLAST):
            return was != "pass"
        if was == "unknown" and criterion.id.startswith(HOLDING):
            self._note(criterion, None)
            return True
        if before and was == "fail" and self._may_stay_broken(criterion):
            pull = (criterion.value or 0.0) if criterion.id.startswith(HOLDING) else 0.0
            self._note(criterion, before.margin, max(_NOTICEABLE, _NOTICEABLE_PULL * pull))
            return True
        # A loll is mended from the low side, which must add to the list before it takes it away.
        if last or (was == "pass" and not (self.from_loll and criterion.id not in _KEPT_IN_A_LOLL)):
            return False
        if was == "pass" or (before and before.margin is not None):
            self._note(criterion, 0.0 if was == "pass" or not before else before.margin)
        return True

    def hold(self, result: Result, where: str, last: bool = False) -> None:
        """Raises Refused."""
        lolling = result.equilibrium == "loll" and self.from_loll and not (self._righted or last)
        if result.equilibrium != "stable" and not lolling:
            raise Refused(f"{where}: {result.reasons[0]}")
        self._righted = self._righted or (result.equilibrium == "stable" and not self.from_loll)
        for criterion in result.criteria:
            if criterion.status == "pass" and criterion.id == "approved.kg" and not self.from_loll:
                self._mended.add(criterion.id)
            if criterion.status in ("fail", "unknown") and not self._is_excused(criterion, last):
                raise Refused(f"{where}: {reason_for(criterion)}", criterion.id)


def unmended(result: Result) -> str | None:
    """What steps by hand leave wrong, though ballast could mend it."""
    if result.equilibrium == "loll":
        return "After these steps the unit still lolls"
    broken = (
        each.title
        for each in result.criteria
        if each.status == "fail" and not each.id.startswith((*BEYOND_BALLAST, *OF_THE_DRAUGHT))
    )
    return next((f"These steps leave a limit broken: {title}" for title in broken), None)


def left_open(result: Result) -> tuple[str, ...]:
    """What a plan ends with and cannot help."""
    return tuple(reason_for(each) for each in result.criteria if each.status in ("fail", "unknown"))
