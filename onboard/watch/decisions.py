"""Carrying out a person's command, on copies: the watch adopts them only once they are on disk."""

from collections.abc import Callable, Collection, Mapping
from dataclasses import dataclass, field
from datetime import timedelta
from typing import Any

from pydantic import BaseModel, JsonValue

from onboard.errors import InputError, suggestion
from onboard.result import Result
from onboard.stability.tanks import volume_at_sounding
from onboard.unit.ballast_keys import SEA
from onboard.unit.condition import Condition, Weight, hung_mass
from onboard.unit.load import check_condition
from onboard.unit.model import Unit
from onboard.watch import commands as asked
from onboard.watch import open_plan
from onboard.watch.alarms import Alarms
from onboard.watch.commands import Command, ConflictError
from onboard.watch.entries import next_id, with_condition
from onboard.watch.events import Event
from onboard.watch.levels import GAIN, LOSS, MIGRATION
from onboard.watch.lines import PARTED
from onboard.watch.readings import Now
from onboard.watch.saved import Entries, Memory
from onboard.watch.soundings import density_of, holding, masses_in, volume_of
from onboard.watch.unknown_weight import CHANGED, HIDDEN
from onboard.watch.views import Observed, Operation, Override

Details = dict[str, JsonValue] | None  # what the event holds beside the command; None if nothing was done


@dataclass(frozen=True)
class Situation:
    """What the watch knows now, as far as commands need it."""

    unit: Unit
    now: Now
    angles: tuple[float, float]  # at which a sounding becomes a volume
    gauged: Collection[str]  # tanks that have a working gauge
    observed: Observed
    is_moving: Callable[[str], bool]  # of a tank
    is_steady: bool  # of the balance
    assessed: tuple[Condition, Result]  # the live condition, at depth floating
    in_balance: bool  # the reconciliation has no unexplained change


@dataclass
class Decision:
    situation: Situation
    entries: Entries
    alarms: Alarms
    memory: Memory
    events: list[Event] = field(default_factory=list)

    def decide(self, command: Command) -> None:
        """Raises InputError if the command is refused."""
        if isinstance(command, asked.Batch):
            for number, each in enumerate(command.commands, 1):
                try:
                    self._carry_out(each, command.by)
                except InputError as error:
                    raise type(error)(f"change {number} of {len(command.commands)}: {error}") from None
            if command.note and self.events:
                self._record(
                    len(self.events), "batch", command.by, {"note": command.note, "changes": len(self.events)}
                )
        else:
            self._carry_out(command, command.by)
        check_condition(self._condition, self._unit, command.kind)

    def _carry_out(self, command: asked.Single | asked.FollowPlan, by: str) -> None:
        first = len(self.events)
        details = _HANDLERS[type(command)](self, command.model_copy(update={"by": by}))
        if details is not None:
            told = command.model_dump(mode="json", exclude={"kind", "by", "expected"}, exclude_none=True)
            self._record(first, command.kind, by, told | details)

    def _record(self, place: int, kind: str, by: str, details: dict[str, JsonValue]) -> None:
        self.events.insert(place, Event(time=self.situation.now.utc, kind=kind, by=by, details=details))

    @property
    def _unit(self) -> Unit:
        return self.situation.unit

    @property
    def _condition(self) -> Condition:
        return self.entries.condition

    def _set(self, **changes: object) -> None:
        self.entries = with_condition(self.entries, **changes)

    def _keep(self, **changes: object) -> None:
        self.entries = self.entries.model_copy(update=changes)

    # Weights

    def add_weight(self, command: asked.AddWeight) -> Details:
        if command.weight.id and any(each.id == command.weight.id for each in self._condition.weights):
            return None
        return {"id": self._added(command.weight).id}

    def change_weight(self, command: asked.ChangeWeight) -> Details:
        old, new = (
            self._weight(command.id, command.expected),
            command.weight.model_copy(update={"id": command.id}),
        )
        if new == old:
            return None
        self._set(weights=tuple(new if each is old else each for each in self._condition.weights))
        return {"before": _plain(old)}

    def remove_weight(self, command: asked.RemoveWeight) -> Details:
        old = self._weight(command.id, command.expected)
        self._set(weights=tuple(each for each in self._condition.weights if each is not old))
        return {"before": _plain(old)}

    def carry_unknown_weight(self, command: asked.CarryUnknownWeight) -> Details:
        observed, file = self.situation.observed, self._unit.file
        if observed.unknown_mass is None:
            raise InputError("the unknown weight is not known: that takes working draught gauges")
        if file.approved.unknown_weight_z is None:
            raise InputError("the unit's file gives no approved.unknown_weight_z: add it as a weight instead")
        x, y = observed.unknown_at or file.lightship.cog[:2]
        # Weight that is missing must not be taken from high up: that would lower KG on no evidence.
        z = (
            file.approved.unknown_weight_z
            if observed.unknown_mass > 0
            else min(file.approved.unknown_weight_z, 0.0)
        )
        cog = round(x, 2), round(y, 2), z
        weight = self._added(
            Weight(name="Unknown weight", mass=round(observed.unknown_mass, 1), cog=cog, group="unknown")
        )
        return {"id": weight.id, "weight": _plain(weight)}

    def _added(self, weight: Weight) -> Weight:
        if weight.id is None:
            id, self.entries = next_id("W", self.entries)
            weight = weight.model_copy(update={"id": id})
        self._set(weights=(*self._condition.weights, weight))
        return weight

    def _weight(self, id: str, expected: Weight | None) -> Weight:
        weights = {each.id or "": each for each in self._condition.weights}
        if expected and id not in weights:
            raise ConflictError(f'weight "{id}" has been removed by someone else')
        _check("weight", id, weights)
        if expected and expected.model_copy(update={"id": id}) != weights[id]:
            raise ConflictError(f'weight "{id}" has been changed by someone else: look at it again')
        return weights[id]

    # Alarms

    def acknowledge(self, command: asked.Acknowledge) -> Details:
        return _ids(self.alarms.acknowledge(command.id, command.by))

    def silence(self, command: asked.Silence) -> Details:
        return _ids(self.alarms.silence(self.situation.now))

    def shelve(self, command: asked.Shelve) -> Details:
        self.alarms.shelve(command.id, self.situation.now.utc + timedelta(minutes=command.minutes))
        return {}

    def unshelve(self, command: asked.Unshelve) -> Details:
        self.alarms.unshelve(command.id)
        return {}

    def reset_alarm(self, command: asked.ResetAlarm) -> Details:
        alarm, id = self.alarms.find(command.id), command.id
        if not (id in (GAIN, MIGRATION, LOSS, HIDDEN, CHANGED) or id.startswith(PARTED)):
            raise InputError(f'alarm "{id}" cannot be reset: it clears by itself once its cause has gone')
        if not alarm.active:
            return None
        if id.startswith(PARTED):
            self._remember(parted_lines=_without(self.memory.parted_lines, [alarm.subject]))
        elif id in (HIDDEN, CHANGED):
            if not self.situation.is_steady:
                raise InputError(
                    "the unit has not been seen to lie steady yet: stop the cause, and wait a few minutes"
                )
            self._remember(balance={}, flooding=False)
        else:
            tanks = [each for each in self._unit.tanks if f", {each}, " in f", {alarm.subject}, "]
            if moving := [each for each in tanks if self.situation.is_moving(each)]:
                raise InputError(f"the level in {moving[0]} is still changing: stop that, and wait a minute")
            self._accept_levels(tanks)
        self.alarms.acknowledge(id, command.by)
        self.events += self.alarms.clear(id, self.situation.now)
        return {"message": alarm.message}

    def _accept_levels(self, tanks: Collection[str]) -> None:
        memory = self.memory
        self._remember(
            levels=_without(memory.levels, tanks), changed_tanks=_without(memory.changed_tanks, tanks)
        )

    def _remember(self, **changes: object) -> None:
        self.memory = self.memory.model_copy(update=changes)

    # Gauges

    def hand_sounding(self, command: asked.HandSounding) -> Details:
        _check("tank", command.tank, self._unit.tanks)
        tank = self._unit.tanks[command.tank]
        tank.check_sounding(command.sounding)
        volume = volume_at_sounding(tank, command.sounding, *self.situation.angles)
        before = self._fill(command.tank, volume)
        until = self.situation.now.utc + timedelta(minutes=command.minutes)
        self._override(
            "sounding", command.tank, command.by, command.reason, until=until, value=command.sounding
        )
        return {"volume": volume, "before": before}

    def cancel_sounding(self, command: asked.CancelSounding) -> Details:
        _check("tank", command.tank, self._unit.tanks)
        return self._lift("sounding", command.tank)

    def take_out_of_service(self, command: asked.TakeOutOfService) -> Details:
        _check("sensor", command.sensor, [each.id for each in self._unit.file.sensors])
        if any(
            (each.kind, each.subject) == ("out-of-service", command.sensor) for each in self.entries.overrides
        ):
            return None
        self._override("out-of-service", command.sensor, command.by, command.reason)
        return {}

    def return_to_service(self, command: asked.ReturnToService) -> Details:
        _check("sensor", command.sensor, [each.id for each in self._unit.file.sensors])
        return self._lift("out-of-service", command.sensor)

    def _override(self, kind: Any, subject: str, by: str, reason: str, **rest: Any) -> None:
        self._lift(kind, subject)
        new = Override(kind=kind, subject=subject, by=by, reason=reason, since=self.situation.now.utc, **rest)
        self._keep(overrides=(*self.entries.overrides, new))

    def _lift(self, kind: str, subject: str) -> Details:
        before = self.entries.overrides
        self._keep(overrides=tuple(each for each in before if (each.kind, each.subject) != (kind, subject)))
        return {} if before != self.entries.overrides else None

    def _fill(self, id: str, volume: float) -> JsonValue:
        old = self._condition.tanks.get(id)
        self._set(tanks=self._condition.tanks | {id: holding(volume, old)})
        self._keep(entered=self.entries.entered | {id: self.situation.now.utc})
        return {"volume": volume_of(self._unit.tanks[id], old)}

    # Operations

    def declare_operation(self, command: asked.DeclareOperation) -> Details:
        if any(each.id == command.id for each in self.entries.operations):
            return None
        for id in command.tanks:
            _check("tank", id, self._unit.tanks)
        for id in command.lines:
            _check("line", id, [line.id for line in self._unit.file.mooring])
        id, self.entries = (command.id, self.entries) if command.id else next_id("OP", self.entries)
        utc = self.situation.now.utc
        operation = Operation(
            **command.model_dump(include={"activity", "tanks", "lines", "mass", "note", "by"}),
            id=id,
            since=utc,
            until=utc + timedelta(minutes=command.minutes),
            start=masses_in(self._unit, self._condition, command.tanks),
            moved=dict.fromkeys(command.tanks, 0.0),
        )
        self._keep(operations=(*self.entries.operations, operation))
        return {"id": id}

    def end_operation(self, command: asked.EndOperation) -> Details:
        if self.entries.plan and self.entries.plan.id == command.id:
            return self.abort_plan(asked.AbortPlan(by=command.by))
        operations = {each.id: each for each in self.entries.operations}
        _check("open operation", command.id, operations)
        ended = with_progress(self._unit, self._condition, operations.pop(command.id))
        self._keep(operations=tuple(operations.values()))
        return {"activity": ended.activity, "moved": {id: round(mass, 1) for id, mass in ended.moved.items()}}

    def log_transfer(self, command: asked.LogTransfer) -> Details:
        if command.id is None:
            for end in (command.source, command.destination):
                _check("tank", end or "", [*self._unit.tanks, SEA])
            if command.source == command.destination:
                raise InputError("a transfer's source and destination must differ")
            return {}
        transfers = {each.id: each for each in self.entries.transfers}
        _check("transfer waiting to be logged", command.id, transfers)
        seen = transfers.pop(command.id)
        self._keep(transfers=tuple(transfers.values()))
        # Liquid that went from one tank to another is all accounted for. Water from the sea never is.
        ends = {seen.source, seen.destination}
        waiting = {id for each in transfers.values() for id in (each.source, each.destination)}
        flooding = self.alarms.find(GAIN).subject.split(", ") if self.alarms.is_active(GAIN) else []
        if SEA not in ends and not any(map(self.situation.is_moving, ends)):
            self._accept_levels(ends - waiting - set(flooding))
        return seen.model_dump(mode="json", include={"source", "destination", "mass"})

    # Ballast plans

    def follow_plan(self, command: asked.FollowPlan) -> Details:
        now = self.situation
        self.entries, events = open_plan.started(
            self._unit, self.entries, command, now.assessed, now.in_balance, self.alarms, now.now.utc
        )
        self.events += events
        return open_plan.start_details(open_plan.required(self.entries))

    def pause_plan(self, command: asked.PausePlan) -> Details:
        return self._move_plan(open_plan.paused(self._unit, self.entries, self.situation.now.utc))

    def resume_plan(self, command: asked.ResumePlan) -> Details:
        now = self.situation
        return self._move_plan(
            open_plan.resumed(self._unit, self.entries, now.assessed, command.by, now.now.utc)
        )

    def abort_plan(self, command: asked.AbortPlan) -> Details:
        id, now = open_plan.required(self.entries).id, self.situation
        self.entries, events = open_plan.ended(
            self.entries, "aborted", now.assessed[1], now.now.utc, command.by
        )
        self.events += events
        return {"id": id}

    def _move_plan(self, entries: Entries) -> Details:
        before, self.entries = self.entries, entries
        return None if entries is before else {"id": open_plan.required(entries).id}

    def take_out_of_use(self, command: asked.TakeOutOfUse) -> Details:
        _check("pump or tank", command.id, [*(each.id for each in self._unit.file.pumps), *self._unit.tanks])
        if command.id in self._condition.out_of_use:
            return None
        self._set(out_of_use=(*self._condition.out_of_use, command.id))
        self._override("out-of-use", command.id, command.by, command.reason)
        return {}

    def return_to_use(self, command: asked.ReturnToUse) -> Details:
        _check("pump or tank out of use", command.id, self._condition.out_of_use)
        self._set(out_of_use=tuple(id for id in self._condition.out_of_use if id != command.id))
        self._lift("out-of-use", command.id)
        return {}

    # The rest of the condition

    def mark_flooded(self, command: asked.MarkFlooded) -> Details:
        _check("tank or compartment", command.space, [*self._unit.tanks, *self._unit.compartments])
        flooded = self._condition.flooded
        if (command.space in flooded) == command.flooded:
            return None
        others = tuple(id for id in flooded if id != command.space)
        self._set(flooded=(*others, command.space) if command.flooded else others)
        return {}

    def set_condition(self, command: asked.SetCondition) -> Details:
        given = {key: value for key, value in command if value is not None and key not in ("kind", "by")}
        if command.weather:
            # A screen sends back what it was shown; a measured value must not outlive its gauge.
            observed, entered = self.situation.observed, self._condition.weather
            measured = [
                key for key in ("wind_speed", "wind_from", "roll") if getattr(observed, key) is not None
            ]
            given["weather"] = command.weather.model_copy(
                update={key: getattr(entered, key) for key in measured}
            )
        changes = {key: value for key, value in given.items() if value != getattr(self._condition, key)}
        before = self._condition.model_dump(mode="json", include=set(changes))
        self._set(**changes)
        return {"before": before} if changes else None

    def set_tank(self, command: asked.SetTank) -> Details:
        id, amount = command.tank, command.amount
        _check("tank", id, self._unit.tanks)
        tank, old = self._unit.tanks[id], self._condition.tanks.get(id)
        if amount and id in self.situation.gauged:
            raise InputError(f"{id} has a working gauge: to override it, enter a hand sounding")
        density = command.density or (amount and amount.density) or None
        if amount:
            amount = amount.model_copy(update={"density": density or density_of(tank, old)})
            check_condition(
                self._condition.model_copy(update={"tanks": {id: amount}}), self._unit, command.kind
            )
            self._fill(id, volume_of(tank, amount))
        new = holding(volume_of(tank, amount or old), old, density)
        if amount and amount.free_surface:
            new = new.model_copy(update={"free_surface": amount.free_surface})
        self._set(tanks=self._condition.tanks | {id: new})
        return {"before": {"volume": volume_of(tank, old), "density": density_of(tank, old)}}

    def set_line(self, command: asked.SetLine) -> Details:
        return self._replace("mooring", command.line, command.state)

    def set_leg(self, command: asked.SetLeg) -> Details:
        return self._replace("legs", command.leg, command.state)

    def set_load(self, command: asked.SetLoad) -> Details:
        self._lift("held-load", command.load)
        if command.hold:
            mass = hung_mass(command.value)
            self._override("held-load", command.load, command.by, "held against its load cell", value=mass)
        return self._replace("loads", command.load, command.value)

    def _replace(self, key: str, id: str, new: object) -> Details:
        states = getattr(self._condition, key)
        self._set(**{key: states | {id: new}})
        old = states.get(id)
        return {"before": _plain(old) if isinstance(old, BaseModel) else old}


_HANDLERS: dict[type, Callable[[Decision, Any], Details]] = {
    asked.AddWeight: Decision.add_weight,
    asked.ChangeWeight: Decision.change_weight,
    asked.RemoveWeight: Decision.remove_weight,
    asked.CarryUnknownWeight: Decision.carry_unknown_weight,
    asked.Acknowledge: Decision.acknowledge,
    asked.Silence: Decision.silence,
    asked.Shelve: Decision.shelve,
    asked.Unshelve: Decision.unshelve,
    asked.ResetAlarm: Decision.reset_alarm,
    asked.HandSounding: Decision.hand_sounding,
    asked.CancelSounding: Decision.cancel_sounding,
    asked.TakeOutOfService: Decision.take_out_of_service,
    asked.ReturnToService: Decision.return_to_service,
    asked.DeclareOperation: Decision.declare_operation,
    asked.EndOperation: Decision.end_operation,
    asked.LogTransfer: Decision.log_transfer,
    asked.MarkFlooded: Decision.mark_flooded,
    asked.SetCondition: Decision.set_condition,
    asked.SetTank: Decision.set_tank,
    asked.SetLine: Decision.set_line,
    asked.SetLoad: Decision.set_load,
    asked.SetLeg: Decision.set_leg,
    asked.FollowPlan: Decision.follow_plan,
    asked.PausePlan: Decision.pause_plan,
    asked.ResumePlan: Decision.resume_plan,
    asked.AbortPlan: Decision.abort_plan,
    asked.TakeOutOfUse: Decision.take_out_of_use,
    asked.ReturnToUse: Decision.return_to_use,
}


def with_progress(unit: Unit, condition: Condition, operation: Operation) -> Operation:
    masses = masses_in(unit, condition, operation.tanks)
    return operation.model_copy(update={"moved": {id: masses[id] - operation.start[id] for id in masses}})


def _check(kind: str, id: str, known: Collection[str]) -> None:
    if id not in known:
        raise InputError(f'there is no {kind} "{id}"{suggestion(id, known)}')


def _plain(value: BaseModel) -> dict[str, JsonValue]:
    return value.model_dump(mode="json", exclude_none=True)


def _ids(ids: list[str]) -> Details:
    return {"alarms": list(ids)} if ids else None


def _without(values: Mapping[str, float], ids: Collection[str]) -> dict[str, float]:
    return {id: value for id, value in values.items() if id not in ids}
