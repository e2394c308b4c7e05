"""The life of an alarm: the states of ISA-18.2, with the priorities and the silence of MSC.302(87).

Findings come in at every step. One that has held for its delay raises an alarm, and one that has been gone
for its off-delay clears it. An alarm that gets worse, or names something new, must be acknowledged again.
A caution is silent and needs no acknowledgement. An alarm that keeps coming back is held on, to sound once.
"""

from collections import deque
from collections.abc import Iterable, Iterator
from copy import copy
from datetime import datetime, timedelta
from typing import Any, Literal, Self

from onboard.errors import InputError, suggestion
from onboard.watch.events import Event
from onboard.watch.findings import PRIORITIES, Finding
from onboard.watch.readings import Now
from onboard.watch.views import Alarm, AlarmState

Trigger = Literal["raise", "worsen", "clear", "acknowledge", "shelve", "unshelve"]
NORMAL = None

# A pair that is not listed changes nothing. An alarm that is unshelved after its cause has gone is cleared
# and acknowledged in the same move.
LIFE_CYCLE: dict[tuple[AlarmState | None, Trigger], AlarmState | None] = {
    (NORMAL, "raise"): "unacknowledged",
    ("unacknowledged", "acknowledge"): "acknowledged",
    ("unacknowledged", "clear"): "returned",
    ("unacknowledged", "shelve"): "shelved",
    ("acknowledged", "worsen"): "unacknowledged",
    ("acknowledged", "clear"): NORMAL,
    ("acknowledged", "shelve"): "shelved",
    ("returned", "acknowledge"): NORMAL,
    ("returned", "raise"): "unacknowledged",
    ("returned", "shelve"): "shelved",
    ("shelved", "worsen"): "unacknowledged",
    ("shelved", "unshelve"): "unacknowledged",
}
SILENCE = timedelta(seconds=30)
RESTART_HOLD = 15.0  # real seconds for links and workers to come up before a restored alarm may clear
CHATTER_COUNT, CHATTER_SECONDS = 5, 600.0  # raised so often in so long, an alarm is chattering
CHATTER_HOLD = 300.0  # seconds for which its cause must then stay away


class Alarms:
    def __init__(self, restored: Iterable[Alarm], now: Now) -> None:
        self._alarms = {alarm.id: alarm for alarm in restored}
        self._restored_until = dict.fromkeys(self._alarms, now.real + RESTART_HOLD)
        self._found_at: dict[str, float] = {}
        self._clears_at: dict[str, float] = {}
        self._raised_at: dict[str, deque[float]] = {}

    def __iter__(self) -> Iterator[Alarm]:
        return iter(self._alarms.values())

    def copy(self) -> Self:
        twin = copy(self)
        twin._alarms = dict(self._alarms)
        return twin

    def is_active(self, id: str) -> bool:
        return id in self._alarms and self._alarms[id].active

    def listed(self, now: Now) -> tuple[Alarm, ...]:
        """The most urgent first."""

        def urgency(alarm: Alarm) -> tuple[bool, bool, int, bool, float]:
            rank = PRIORITIES.index(alarm.priority)
            return (
                alarm.state == "shelved",
                not alarm.active,
                rank,
                alarm.acknowledged,
                -alarm.since.timestamp(),
            )

        def shown(alarm: Alarm) -> Alarm:
            until = alarm.silenced_until if _is_silenced(alarm, now.utc) else None
            return alarm.model_copy(update={"sounding": _sounds(alarm, now.utc), "silenced_until": until})

        return tuple(map(shown, sorted(self, key=urgency)))

    def update(self, findings: Iterable[Finding], now: Now) -> list[Event]:
        found = {finding.id: finding for finding in findings}
        self._found_at = {id: self._found_at.get(id, now.seconds) for id in found}
        events: list[Event] = []
        for id, finding in found.items():
            self._restored_until.pop(id, None)
            if self.is_active(id):
                events += self._refresh(self._alarms[id], finding, now)
            elif now.seconds - self._found_at[id] >= finding.delay:
                events += self._raise(finding, now)
                self._raised_at.setdefault(id, deque(maxlen=CHATTER_COUNT)).append(now.seconds)
            hold = CHATTER_HOLD if finding.shelvable and self._chatters(id) else 0.0
            self._clears_at[id] = now.seconds + max(finding.off_delay, hold)
        for id, alarm in list(self._alarms.items()):
            waiting = now.seconds < self._clears_at.get(id, 0) or now.real < self._restored_until.get(id, 0)
            if alarm.active and id not in found and not waiting:
                events += self.clear(id, now)
            if alarm.shelved_until and now.utc >= alarm.shelved_until:
                self.unshelve(id)
                events.append(_event("alarm.unshelved", alarm, now))
        return events

    def clear(self, id: str, now: Now) -> list[Event]:
        alarm = self.find(id)
        self._move(alarm, "clear", active=False, silenced_until=None)
        return [_event("alarm.cleared", alarm, now)]

    def acknowledge(self, id: str | None, by: str) -> list[str]:
        """Returns the ids that were waiting for it."""
        chosen = list(self) if id is None else [self.find(id)]
        waiting = [alarm for alarm in chosen if (alarm.state, "acknowledge") in LIFE_CYCLE]
        for alarm in waiting:
            self._move(alarm, "acknowledge", acknowledged_by=by, silenced_until=None)
        return [alarm.id for alarm in waiting]

    def silence(self, now: Now) -> list[str]:
        sounding = [alarm for alarm in self if _sounds(alarm, now.utc)]
        for alarm in sounding:
            self._alarms[alarm.id] = alarm.model_copy(update={"silenced_until": now.utc + SILENCE})
        return [alarm.id for alarm in sounding]

    def shelve(self, id: str, until: datetime) -> None:
        alarm = self.find(id)
        if not alarm.shelvable:
            raise InputError(f'alarm "{id}" cannot be shelved: flooding, inclination and KG alarms never are')
        self._move(alarm, "shelve", shelved_until=until)

    def unshelve(self, id: str) -> None:
        alarm = self.find(id)
        if alarm.state != "shelved":
            raise InputError(f'alarm "{id}" is not shelved')
        if alarm.active:
            self._move(alarm, "unshelve", acknowledged_by=None, silenced_until=None)
        else:
            del self._alarms[id]

    def find(self, id: str) -> Alarm:
        if id not in self._alarms:
            raise InputError(f'there is no alarm "{id}"{suggestion(id, self._alarms)}')
        return self._alarms[id]

    def _chatters(self, id: str) -> bool:
        times = self._raised_at.get(id, deque())
        return len(times) == CHATTER_COUNT and times[-1] - times[0] <= CHATTER_SECONDS

    def _raise(self, finding: Finding, now: Now) -> list[Event]:
        old = self._alarms.get(finding.id)
        state = old.state if old else NORMAL
        alarm = Alarm(
            **_wording(finding),
            id=finding.id,
            since=now.utc,
            state=LIFE_CYCLE.get((state, "raise"), state),
            active=True,
            acknowledged=False,
            shelved_until=old.shelved_until if old else None,
        )
        self._move(alarm, "worsen" if old and _is_worse(finding, old) else "raise")
        return [_event("alarm.raised", alarm, now)]

    def _refresh(self, old: Alarm, finding: Finding, now: Now) -> list[Event]:
        if (old.priority, old.subject, old.message, old.advice) == finding[1:5]:
            return []
        alarm = self._alarms[old.id] = old.model_copy(update=_wording(finding))
        if not _is_worse(finding, old):
            return []
        self._move(alarm, "worsen", acknowledged_by=None, silenced_until=None)
        return [_event("alarm.changed", alarm, now)]

    def _move(self, alarm: Alarm, trigger: Trigger, **changes: object) -> None:
        state = LIFE_CYCLE.get((alarm.state, trigger), alarm.state)
        if alarm.priority == "caution" and state in ("unacknowledged", "returned"):
            state = LIFE_CYCLE[state, "acknowledge"]
        if state is NORMAL:
            del self._alarms[alarm.id]
            return
        if state != "shelved":
            changes |= {"shelved_until": None, "acknowledged": state == "acknowledged"}
        self._alarms[alarm.id] = alarm.model_copy(update=changes | {"state": state})


def _wording(finding: Finding) -> dict[str, Any]:
    return {key: getattr(finding, key) for key in ("priority", "subject", "message", "advice", "shelvable")}


def _is_worse(finding: Finding, alarm: Alarm) -> bool:
    more_urgent = PRIORITIES.index(finding.priority) < PRIORITIES.index(alarm.priority)
    return more_urgent or not set(finding.subject.split(", ")) <= set(alarm.subject.split(", "))


def _is_silenced(alarm: Alarm, utc: datetime) -> bool:
    return alarm.silenced_until is not None and utc < alarm.silenced_until


def _sounds(alarm: Alarm, utc: datetime) -> bool:
    return alarm.state == "unacknowledged" and not _is_silenced(alarm, utc)


def _event(kind: str, alarm: Alarm, now: Now) -> Event:
    details = alarm.model_dump(mode="json", include={"id", "priority", "subject", "message"})
    return Event(time=now.utc, kind=kind, details=details)
