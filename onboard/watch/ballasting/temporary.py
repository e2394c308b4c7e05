"""The temporary state relaxes the limit on GM, so it must not outlast the work that it is for."""

from collections.abc import Iterator
from datetime import datetime, timedelta

from onboard.watch.findings import Finding
from onboard.watch.saved import Entries

TEMPORARY = "state.temporary"
_TO_SET_THE_STATE = 600.0  # seconds after arriving, or after an inclining test
_LONGEST_TEST = timedelta(hours=24)  # one that is still open then has been forgotten


def findings(entries: Entries, utc: datetime) -> Iterator[Finding]:
    if entries.condition.state != "temporary":
        return
    opened = entries.plan
    if opened and opened.phase == "arrived":
        message = "The plan has arrived, and the state is still temporary"
        advice, delay = f"Set the state: {opened.plan.state}.", _TO_SET_THE_STATE
    elif not (any(each.activity == "ballasting" for each in entries.operations) or _inclining(entries, utc)):
        message = "The state is temporary, which relaxes the limits, and no ballasting is open"
        advice, delay = "Set the unit's real state, or plan or declare the ballasting that gets it there.", 60
    else:
        return
    yield Finding(TEMPORARY, "alarm", "state", message, advice, delay, 0, False)


def _inclining(entries: Entries, utc: datetime) -> bool:
    if not (test := entries.inclining):
        return False
    if test.finished:
        return (utc - test.finished).total_seconds() < _TO_SET_THE_STATE
    return utc - test.since < _LONGEST_TEST
