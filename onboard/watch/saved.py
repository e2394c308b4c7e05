"""What survives a restart. Store `saved.model_dump_json()`; read it with `Saved.model_validate_json`."""

from datetime import datetime
from typing import Literal

from pydantic import Field

from onboard.result import Value
from onboard.unit.condition import Condition
from onboard.watch.views import Alarm, Operation, Override, Transfer


class Entries(Value):
    """What commands act on."""

    condition: Condition  # the last known amounts, tensions and loads, and the weights, each with an id
    overrides: tuple[Override, ...] = ()
    operations: tuple[Operation, ...] = ()
    transfers: tuple[Transfer, ...] = ()
    entered: dict[str, datetime] = Field(default_factory=dict)  # when each tank was last given by hand
    serial: int = 0  # the last number used in the id of a weight or an operation
    transfers_seen: int = 0


class Memory(Value):
    """What the watch has learnt from the sensors."""

    readings: dict[str, tuple[float, datetime]] = Field(default_factory=dict)  # the last good ones
    levels: dict[str, float] = Field(default_factory=dict)  # the volume that each tank should hold
    changed_tanks: dict[str, float] = Field(default_factory=dict)  # in alarm, with the volume last reported
    parted_lines: dict[str, float] = Field(default_factory=dict)  # with the tension that each had
    balance: dict[str, float] = Field(default_factory=dict)  # the reconciliation, when last explained
    flooding: bool = False  # the balance has kept drifting from that


class Saved(Value):
    format: Literal[1] = 1
    time: datetime
    entries: Entries
    alarms: tuple[Alarm, ...] = ()
    memory: Memory = Memory()
