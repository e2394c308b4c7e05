"""What the watch has seen that must not stand beside a pass."""

from collections.abc import Iterable

from onboard.unit.condition import Doubt
from onboard.watch import selftest
from onboard.watch.findings import Finding
from onboard.watch.inclination import EMERGENCY, OBSERVED
from onboard.watch.sensing.losses import doubt
from onboard.watch.sensing.overridden import OUTDATED
from onboard.watch.surveying.weight_control import BY_MARKS
from onboard.watch.views import Alarm
from onboard.watch.water.diagnosis import LOLL
from onboard.watch.water.unknown_weight import CHANGED, PAST_LIMIT

RESTORED = "monitor.restored"
_FLOODING = "a flooding alarm is active ({id}): stop the inflow, account for the water, and clear the alarm"
_REASONS = {
    selftest.FAILED: selftest.DOUBT,
    PAST_LIMIT: "the unknown weight is past the unit's limit: enter it, or have the master carry it",
    BY_MARKS: "a deadweight check failed: enter the weight and check again, or have the master carry it",
    LOLL: "the list looks like loll: lower G, and check the weights before resetting any alarm",
    EMERGENCY: "the inclination emergency is active: it clears once the inclinometers show less",
    OBSERVED: "the inclination is past its setting: find the cause, and bring the unit upright",
    RESTORED: "the monitor has started from a backup: enter what is missing, then reset its alarm",
    CHANGED: "the unit has changed by more than a lift explains: enter the weight, or find the water",
}
_OUTDATED = "the level in {tank} has moved since it was sounded: sound it again, or go back to its gauge"


def from_alarms(raised: Iterable[Finding | Alarm], list_is_unexplained: bool) -> list[Doubt]:
    """`raised` are the active alarms, and the findings that are still waiting out their delay.

    The curves start from the calculated attitude, so they cannot vouch for a list that it lacks.
    """
    mild = [(CHANGED, "caution")] if list_is_unexplained else [(CHANGED, "caution"), (OBSERVED, "warning")]
    ids = {each.id for each in raised if (each.id, each.priority) not in mild}
    return [doubt(id, reason) for id in sorted(ids) if (reason := _reason(id))]


def _reason(id: str) -> str | None:
    if id.startswith(OUTDATED):
        return _OUTDATED.format(tank=id.removeprefix(OUTDATED))
    return _FLOODING.format(id=id) if is_flooding(id) else _REASONS.get(id)


def from_disagreements(undecided: Iterable[Finding]) -> list[Doubt]:
    return [
        doubt(each.id, f"{each.message}: {each.advice[0].lower()}{each.advice[1:].rstrip('.')}")
        for each in undecided
    ]


def is_flooding(id: str) -> bool:
    return id.startswith("flooding.")
