"""What a plan is asked for, and what it says."""

from collections.abc import Callable
from typing import Annotated, Literal

from pydantic import Field

from onboard.phrases import figure, limit
from onboard.result import Criterion
from onboard.unit.condition import Condition, DrivenLoad, Filling, Observation, Weight
from onboard.unit.fields import Flag, Metres, Name, NonNegative, Number, Positive, Section, State
from onboard.value import Value

MOST_STEPS = 100
SURVIVAL_MINUTES = 180  # MODU Code 4.10.2; RS Part IV 1.2.2

Tilt = Annotated[Number, Field(ge=-30, le=30)]


class Goal(Section):
    """With nothing set: level the unit at its present draught."""

    draught: Metres | None = None  # with a state, the default is the middle of its band
    heel: Tilt = 0.0
    trim: Tilt = 0.0
    state: State | None = None  # the default is the one whose band holds the draught
    kg_margin: Annotated[NonNegative, Field(le=100)] | None = None  # the least to end with, m
    least: Literal["water", "time"] = "water"
    recover: Flag = False  # after flooding: the planner picks the waterline, and pumps out before it floods
    leave_broken: Flag = False  # a limit that is broken now need not be mended
    # A planned change of the load, which the plan makes up for.
    add: tuple[Weight, ...] = ()
    remove: tuple[Name, ...] = ()  # weights, by id
    loads: dict[str, NonNegative | DrivenLoad] = Field(default_factory=dict)

    @property
    def changes_load(self) -> bool:
        return bool(self.add or self.remove or self.loads)

    def loaded(self, condition: Condition) -> Condition:
        kept = (weight for weight in condition.weights if weight.id not in self.remove)
        return condition.model_copy(
            update={"weights": (*kept, *self.add), "loads": condition.loads | self.loads}
        )


class Transfer(Section):
    source: Name = Field(alias="from")  # a tank, or "sea"
    to: Name
    pump: Name | None = None
    mass: Positive


class Draft(Section):
    """A step as it is written. Its transfers run together, throttled so that they end together."""

    transfers: Annotated[tuple[Transfer, ...], Field(min_length=1, max_length=200)]
    before_change: bool = False  # done before the goal's change of load


class Drafts(Section):
    """A file of steps."""

    format: Literal[1]
    steps: Annotated[tuple[Draft, ...], Field(max_length=MOST_STEPS)] = Field(alias="step")


class Worked(Value):
    """One tank in a step. Soundings are what its gauge will read at the attitude of that moment."""

    mass: float  # positive into the tank
    from_volume: float
    to_volume: float
    from_sounding: float
    to_sounding: float


class Step(Value):
    transfers: tuple[Transfer, ...]
    before_change: bool
    worked: dict[str, Worked]
    moved: float
    minutes: float | None
    greatest_inclination: float  # on the way
    # After the step:
    tanks: dict[str, float]  # every tank's volume
    state: str
    draught: float | None
    heel: float | None
    trim: float | None
    inclination: float | None
    gm: float | None  # the least
    kg_margin: float | None
    opening_height: float | None = None  # of the lowest opening, for a flooded unit


class Cost(Value):
    """What a plan does to a flooded unit. Each pair is before and after."""

    pumped_out: float  # tonnes
    counter_flooded: float
    draught: tuple[float | None, float | None]
    inclination: tuple[float | None, float | None]
    opening_height: tuple[float | None, float | None]  # of the lowest opening
    drowned: tuple[str, ...] = ()  # pumps that stand in a flooded space, and are not used

    def words(self, show: Callable[[float | None, str], str] = figure) -> list[str]:
        """`show` writes a figure in the reader's units."""

        def change(pair: tuple[float | None, float | None], unit: str) -> str:
            return f"{show(pair[0], unit)} to {show(pair[1], unit)}"

        let_in = (
            f"counter-floods {show(self.counter_flooded, 't')}"
            if self.counter_flooded
            else "no counter-flooding"
        )
        return [
            f"Pumps out {show(self.pumped_out, 't')}; {let_in}",
            f"Inclination {change(self.inclination, '°')}; draught {change(self.draught, 'm')}; "
            f"lowest opening {change(self.opening_height, 'm')}",
            *([f"Not used, being in a flooded space: {', '.join(self.drowned)}"] if self.drowned else []),
        ]


class Worsening(Value):
    """A limit that the plan takes further from safety, and that is or will be broken."""

    id: str
    title: str
    by: float | None
    unit: str
    mended: bool = True  # by the end
    value: float | None = None  # at its worst
    limit: float | tuple[float, float] | None = None

    @property
    def words(self) -> str:
        told = f"{self.title} gets worse{' for a while' * self.mended}"
        if self.by is not None:
            told += f" by {figure(self.by, self.unit, 2 if self.by < 10 else 0)}"
        if self.value is not None and self.limit is not None:
            told += f", to {figure(self.value, self.unit)} against {limit(self.limit, self.unit)}"
        return told if self.mended else f"{told}, and ends past its limit"


class Plan(Value):
    format: int = 1
    feasible: bool
    reason: str | None = None
    limiting: str | None = None  # the criterion that stands in the way
    nearest: Goal | None = None  # what can be reached instead
    goal: Goal
    state: State  # on arrival
    changes_state: bool = False  # so the state is temporary on the way
    moved: float = 0.0
    minutes: float | None = None
    steps: tuple[Step, ...] = ()
    worsens: tuple[Worsening, ...] = ()  # the master has to accept these
    unjudged: tuple[
        str, ...
    ] = ()  # in words: criteria that are unknown at the start, or that ballast cannot mend
    from_loll: bool = False
    detour: str | None = None  # what stood in the way of moving less water
    cost: Cost | None = None  # for a flooded unit
    damage: Criterion | None = None  # the rule cases at the end, if they were run

    @property
    def drafts(self) -> tuple[Draft, ...]:
        return tuple(Draft(transfers=step.transfers, before_change=step.before_change) for step in self.steps)

    @property
    def damage_words(self) -> str:
        if not (found := self.damage):
            return ""
        told = found.reason or f"all pass, and the nearest is {found.case}"
        return f"Damage cases at the end{' (advisory)' * found.advisory}: {told}"

    def final_condition(self, start: Condition) -> Condition:
        volumes = {id: each.to_volume for step in self.steps for id, each in step.worked.items()}
        return with_volumes(self.goal.loaded(as_planned(start)), volumes).model_copy(
            update={"state": self.state}
        )


class ToSurvival(Value):
    """How long the pumps that are in use would take to reach survival draught."""

    minutes: float | None
    limit: float = SURVIVAL_MINUTES
    draught: float | None = None
    kg_margin: float | None = None  # on arrival
    reason: str | None = None  # why there is no time


def as_planned(condition: Condition) -> Condition:
    """Without what the gauges see now, which would not move with the plan."""
    return condition.model_copy(update={"observed": Observation(), "doubts": ()})


def with_volumes(condition: Condition, volumes: dict[str, float]) -> Condition:
    tanks = dict(condition.tanks)
    for id, volume in volumes.items():
        old = tanks.get(id)
        tanks[id] = Filling(
            volume=max(volume, 0.0), density=old and old.density, free_surface=old and old.free_surface
        )
    return condition.model_copy(update={"tanks": tanks})
