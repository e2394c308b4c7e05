"""What survives a restart. Store `saved.model_dump_json()`; read it with `Saved.model_validate_json`."""

from datetime import datetime
from typing import Literal

from pydantic import Field

from onboard.ballast.values import Plan, Step
from onboard.survey.inclining.live import GuidedTest
from onboard.survey.ledger import Ledger
from onboard.survey.service_gm import ServiceGm
from onboard.unit.condition import Condition
from onboard.value import Value
from onboard.watch.plan_views import BallastRecord, Phase, Standing
from onboard.watch.views import Alarm, Operation, Override, Transfer

Load = tuple[float, float, float, float]  # all but the ballast: tonnes, and t·m along x, y and z


class OpenPlan(Value):
    """A ballast plan that has been started. It has an operation of the same id."""

    id: str
    by: str
    plan: Plan
    phase: Phase = "running"
    done: int = 0  # steps
    before: Standing
    basis: Condition  # what it was checked for
    unit_checksum: str
    excused: tuple[str, ...]  # the criteria that are broken at the start, or that it may worsen
    load: Load
    planned_load: Load  # after the goal's change of load
    load_changed: bool  # or there is none to make
    in_balance: bool  # at the start, the reconciliation had no unexplained change

    @property
    def step(self) -> Step:
        return self.plan.steps[min(self.done, len(self.plan.steps) - 1)]

    @property
    def next_step(self) -> Step | None:
        """One that may follow at once, with no change of load between."""
        ahead = self.plan.steps[self.done + 1 :]
        return ahead[0] if ahead and ahead[0].before_change == self.step.before_change else None


class Mark(Value):
    """How things stood when some ballasting began."""

    by: str
    step: int | None = None
    note: str | None = None
    before: Standing
    tanks: dict[str, tuple[float, float]]  # tonnes and sounding


class Entries(Value):
    """What commands act on."""

    condition: Condition  # the last known amounts, tensions and loads, and the weights, each with an id
    overrides: tuple[Override, ...] = ()
    operations: tuple[Operation, ...] = ()
    transfers: tuple[Transfer, ...] = ()
    entered: dict[str, datetime] = Field(default_factory=dict)  # when each tank was last given by hand
    weather_entered: dict[str, datetime] = Field(default_factory=dict)  # likewise, by the weather's key
    sea_of_roll: float = 0.0  # the significant height, in metres, when the roll was typed
    serial: int = 0  # the last number used in the id of a weight or an operation
    transfers_seen: int = 0
    ledger: Ledger = Ledger()  # the condition's lightship, and its alterations' weights, follow from it
    plan: OpenPlan | None = None
    inclining: GuidedTest | None = None  # the open test, or the last one that was finished
    service_gm: ServiceGm = ServiceGm()
    marks: dict[str, Mark] = Field(default_factory=dict)  # by operation
    seen_records: dict[str, BallastRecord] = Field(default_factory=dict)  # by transfer, until it is logged


class SoundingMark(Value):
    """How a gauge stood when a hand sounding overrode it, in m³."""

    entered: float
    shown: float
    noise: float
    risen: float = 0.0  # metres since then, once that outdates the sounding


class Memory(Value):
    """What the watch has learnt from the sensors."""

    readings: dict[str, tuple[float, datetime]] = Field(default_factory=dict)  # the last good ones
    frozen: tuple[str, ...] = ()  # the gauges that have stood at that reading when they should have moved
    levels: dict[str, float] = Field(default_factory=dict)  # the volume that each tank should hold
    changed_tanks: dict[str, float] = Field(default_factory=dict)  # in alarm, with the volume last reported
    run_out: dict[str, float] = Field(default_factory=dict)  # the volume that a declared flow may yet reach
    sounded: dict[str, SoundingMark] = Field(default_factory=dict)  # by overridden gauge
    parted_lines: dict[str, float] = Field(default_factory=dict)  # with the tension that each had
    balance: dict[str, float] = Field(default_factory=dict)  # the reconciliation, when last explained
    flooding: bool = False  # the balance has kept drifting from that


class Saved(Value):
    format: Literal[1] = 1
    time: datetime
    entries: Entries
    alarms: tuple[Alarm, ...] = ()
    memory: Memory = Memory()
