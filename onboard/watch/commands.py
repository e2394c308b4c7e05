"""What a person can ask of the watch. Each carries its author; the watch refuses with InputError."""

from typing import Annotated, Literal, Self

from pydantic import Field, TypeAdapter, model_validator

from onboard.ballast.values import Plan
from onboard.errors import InputError
from onboard.unit.afloat_keys import TendonState
from onboard.unit.condition import Condition, DrivenLoad, Filling, LegState, LineState, Site, Weather, Weight
from onboard.unit.fields import Density, Flag, Name, NonNegative, Positive, State, WaterDensity
from onboard.unit.seabed_keys import Measured, Soil, Tow
from onboard.unit.weather_keys import Forecast, Metocean
from onboard.watch.inclining_commands import IncliningCommand
from onboard.watch.lightship_commands import CarryUnknownWeight as CarryUnknownWeight
from onboard.watch.lightship_commands import LightshipCommand
from onboard.watch.request import Request as Request

Activity = Literal["ballasting", "bunkering", "mud", "lift", "anchor-handling"]
Direction = Literal["in", "out", "either"]
Minutes = Annotated[Positive, Field(le=24 * 60)]


class ConflictError(InputError):
    """Someone else changed the same thing first."""


class AddWeight(Request):
    """With no id the watch picks one, given in the event. Repeating an id changes nothing."""

    kind: Literal["weight.add"] = "weight.add"
    weight: Weight


class ChangeWeight(Request):
    kind: Literal["weight.change"] = "weight.change"
    id: Name
    weight: Weight
    expected: Weight | None = None  # the weight as its author saw it; ConflictError if it is no longer so


class RemoveWeight(Request):
    kind: Literal["weight.remove"] = "weight.remove"
    id: Name
    expected: Weight | None = None


class Acknowledge(Request):
    kind: Literal["alarm.acknowledge"] = "alarm.acknowledge"
    id: Name | None = None  # the default is every alarm


class Silence(Request):
    """Quiet what is sounding for 30 s. A new alarm still sounds."""

    kind: Literal["alarm.silence"] = "alarm.silence"


class Shelve(Request):
    kind: Literal["alarm.shelve"] = "alarm.shelve"
    id: Name
    minutes: Annotated[Positive, Field(le=12 * 60)]
    reason: Name


class Unshelve(Request):
    kind: Literal["alarm.unshelve"] = "alarm.unshelve"
    id: Name


class ResetAlarm(Request):
    """Accept the present levels or attitude as explained. Refused while they are still changing."""

    kind: Literal["alarm.reset"] = "alarm.reset"
    id: Name
    reason: Name


class HandSounding(Request):
    """Overrides the tank's gauges until it expires. The sounding is as read, at the present heel and trim."""

    kind: Literal["sounding.enter"] = "sounding.enter"
    tank: Name
    sounding: NonNegative
    reason: Name
    minutes: Minutes = 12 * 60


class CancelSounding(Request):
    kind: Literal["sounding.cancel"] = "sounding.cancel"
    tank: Name


class TakeOutOfService(Request):
    role = "master"
    kind: Literal["sensor.out-of-service"] = "sensor.out-of-service"
    sensor: Name
    reason: Name


class ReturnToService(Request):
    role = "master"
    kind: Literal["sensor.in-service"] = "sensor.in-service"
    sensor: Name


class DeclareOperation(Request):
    """With no id the watch picks one, given in the event. Repeating an id changes nothing."""

    kind: Literal["operation.declare"] = "operation.declare"
    activity: Activity
    tanks: dict[Name, Direction] = Field(default_factory=dict)
    lines: tuple[Name, ...] = ()  # being slacked, racked or run
    mass: Positive | None = None  # tonnes to be lifted, or to be moved into or out of any one tank
    minutes: Minutes = 60
    note: Name | None = None
    id: Name | None = None

    @model_validator(mode="after")
    def _says_what_will_change(self) -> Self:
        needed = {"lift": "mass", "anchor-handling": "lines"}.get(self.activity, "tanks")
        if not getattr(self, needed):
            raise ValueError(f"{self.activity} needs its {needed}")
        return self


class EndOperation(Request):
    kind: Literal["operation.end"] = "operation.end"
    id: Name


class LogTransfer(Request):
    """Record a transfer afterwards: one that the watch has seen, by its id, or else its ends and mass."""

    kind: Literal["transfer.log"] = "transfer.log"
    id: Name | None = None
    source: Name | None = None  # a tank, or "sea"
    destination: Name | None = None
    mass: Positive | None = None
    note: Name | None = None

    @model_validator(mode="after")
    def _names_a_transfer(self) -> Self:
        if (self.source, self.destination, self.mass).count(None) != (0 if self.id is None else 3):
            raise ValueError(
                "give either the id of a transfer that was seen, or source, destination and mass"
            )
        return self


class MarkFlooded(Request):
    """A tank or compartment is open to the sea, or no longer so."""

    kind: Literal["space.flooded"] = "space.flooded"
    space: Name
    flooded: Flag = True
    reason: Name


class SetDoor(Request):
    """A watertight door or manhole is open, or shut again."""

    kind: Literal["door.set"] = "door.set"
    door: Name
    open: Flag
    reason: Name | None = None


class SetCondition(Request):
    """Change those that are given. A measured wind or roll goes before an entered one."""

    kind: Literal["condition.set"] = "condition.set"
    state: State | None = None
    water_density: WaterDensity | None = None
    water_depth: Positive | None = None
    kg_curve: Name | None = None
    weather: Weather | None = None
    forecast: Forecast | None = None  # an empty one clears it
    design_weather: dict[State, Metocean] | None = None
    soil: Soil | None = None
    tow: Tow | None = None
    measured: Measured | None = None  # what it leaves out stays
    site: Site | None = None
    tendons: dict[str, TendonState] | None = None  # all of them; a working load cell goes before a tension
    connected: tuple[Annotated[tuple[Name, ...], Field(min_length=2)], ...] | None = None


class SetTank(Request):
    """The amount in a tank that has no working gauge, or the density in any tank."""

    kind: Literal["tank.set"] = "tank.set"
    tank: Name
    amount: Filling | None = None
    density: Density | None = None

    @model_validator(mode="after")
    def _sets_something(self) -> Self:
        if self.amount is None and self.density is None:
            raise ValueError("give an amount or a density")
        return self


class SetLine(Request):
    """A working tension gauge goes before the tension given here."""

    kind: Literal["line.set"] = "line.set"
    line: Name
    state: LineState


class SetLoad(Request):
    """A working load cell goes before the mass given here, unless `hold` is set: a string in the slips."""

    kind: Literal["load.set"] = "load.set"
    load: Name
    value: NonNegative | DrivenLoad
    hold: Flag = False


class SetLeg(Request):
    kind: Literal["leg.set"] = "leg.set"
    leg: Name
    state: LegState


class RecordPreload(Request):
    """What the legs carry now goes on record, where it is more than they have reached on this site."""

    kind: Literal["preload.record"] = "preload.record"
    legs: tuple[Name, ...] = ()  # the default is all


class FollowPlan(Request):
    """No route takes this: the monitor makes it of a plan that it has checked itself."""

    kind: Literal["ballast.start"] = "ballast.start"
    plan: Plan = Field(exclude=True)
    basis: Condition = Field(exclude=True)  # what it was checked for
    note: Name | None = None


class TakeOverPlan(Request):
    """Follows from the incoming watchkeeper's signature. No client sends it."""

    kind: Literal["ballast.take-over"] = "ballast.take-over"


class PausePlan(Request):
    kind: Literal["ballast.pause"] = "ballast.pause"


class ResumePlan(Request):
    """After a pause, or after the plan's change of load has been entered."""

    kind: Literal["ballast.resume"] = "ballast.resume"


class AbortPlan(Request):
    kind: Literal["ballast.abort"] = "ballast.abort"
    reason: Name | None = None


class TakeOutOfUse(Request):
    """A pump or a tank that no plan may work."""

    kind: Literal["ballast.out-of-use"] = "ballast.out-of-use"
    id: Name
    reason: Name


class ReturnToUse(Request):
    kind: Literal["ballast.in-use"] = "ballast.in-use"
    id: Name


Single = (
    AddWeight
    | ChangeWeight
    | RemoveWeight
    | LightshipCommand
    | Acknowledge
    | Silence
    | Shelve
    | Unshelve
    | ResetAlarm
    | HandSounding
    | CancelSounding
    | TakeOutOfService
    | ReturnToService
    | DeclareOperation
    | EndOperation
    | LogTransfer
    | MarkFlooded
    | SetDoor
    | SetCondition
    | SetTank
    | SetLine
    | SetLoad
    | SetLeg
    | RecordPreload
    | IncliningCommand
    | PausePlan
    | ResumePlan
    | AbortPlan
    | TakeOutOfUse
    | ReturnToUse
)


class Batch(Request):
    """All or nothing, in one step. Each is logged as its own event, under the batch's author."""

    kind: Literal["batch"] = "batch"
    commands: Annotated[
        tuple[Annotated[Single, Field(discriminator="kind")], ...], Field(min_length=1, max_length=1000)
    ]
    note: Name | None = None

    @model_validator(mode="after")
    def _needs_no_master(self) -> Self:
        if kinds := [each.kind for each in self.commands if each.role == "master"]:
            raise ValueError(f"{kinds[0]} is for the master, and cannot be part of a batch")
        return self


Command = Annotated[Single | Batch | FollowPlan | TakeOverPlan, Field(discriminator="kind")]
COMMANDS: TypeAdapter[Command] = TypeAdapter(Command)
