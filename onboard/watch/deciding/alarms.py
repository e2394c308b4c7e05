"""Commands on alarms."""

from datetime import timedelta

from onboard.errors import InputError
from onboard.watch import commands as asked
from onboard.watch.deciding.decision import Decision, Details, Handlers, without
from onboard.watch.doubts import RESTORED
from onboard.watch.sensing.lines import PARTED
from onboard.watch.water.levels import GAIN, LOSS, MIGRATION
from onboard.watch.water.unknown_weight import CHANGED, HIDDEN


def acknowledge(decision: Decision, command: asked.Acknowledge) -> Details:
    return _told(_messages(decision), decision.alarms.acknowledge(command.id, command.by))


def silence(decision: Decision, command: asked.Silence) -> Details:
    return _told(_messages(decision), decision.alarms.silence(decision.situation.now))


def shelve(decision: Decision, command: asked.Shelve) -> Details:
    decision.alarms.shelve(command.id, decision.situation.now.utc + timedelta(minutes=command.minutes))
    return {"message": decision.alarms.find(command.id).message}


def unshelve(decision: Decision, command: asked.Unshelve) -> Details:
    message = decision.alarms.find(command.id).message  # one that has cleared goes with its shelf
    decision.alarms.unshelve(command.id)
    return {"message": message}


def reset_alarm(decision: Decision, command: asked.ResetAlarm) -> Details:
    alarm, id = decision.alarms.find(command.id), command.id
    if not (id in (GAIN, MIGRATION, LOSS, HIDDEN, CHANGED, RESTORED) or id.startswith(PARTED)):
        raise InputError(f'alarm "{id}" cannot be reset: it clears by itself once its cause has gone')
    if not alarm.active:
        return None
    if id.startswith(PARTED):
        decision.remember(parted_lines=without(decision.memory.parted_lines, [alarm.subject]))
    elif id in (HIDDEN, CHANGED):
        if not decision.situation.is_steady:
            raise InputError(
                "the unit has not been seen to lie steady yet: stop the cause, and wait a few minutes"
            )
        decision.remember(balance={}, flooding=False)
    elif id != RESTORED:
        tanks = [each for each in decision.unit.tanks if f", {each}, " in f", {alarm.subject}, "]
        if moving := [each for each in tanks if decision.situation.is_moving(each)]:
            raise InputError(f"the level in {moving[0]} is still changing: stop that, and wait a minute")
        decision.accept_levels(tanks)
    decision.alarms.acknowledge(id, command.by)
    decision.events += decision.alarms.clear(id, decision.situation.now)
    return {"message": alarm.message}


def _told(messages: dict[str, str], ids: list[str]) -> Details:
    return {"alarms": list(ids), "messages": [messages[id] for id in ids]} if ids else None


def _messages(decision: Decision) -> dict[str, str]:
    """Taken first: an alarm that has cleared is gone once it is acknowledged."""
    return {alarm.id: alarm.message for alarm in decision.alarms}


HANDLERS: Handlers = {
    asked.Acknowledge: acknowledge,
    asked.Silence: silence,
    asked.Shelve: shelve,
    asked.Unshelve: unshelve,
    asked.ResetAlarm: reset_alarm,
}
