"""What survives a restart. Store `saved.model_dump_json()`; read it with `Saved.model_validate_json`."""

from datetime import datetime
from typing import Literal

from onboard.result import Value
from onboard.unit.condition import Condition
from onboard.watch.views import Alarm, Operation, Override, Transfer


class Entries(Value):
    """What people have entered."""

    condition: Condition  # with the weights, each with an id
    overrides: tuple[Override, ...] = ()
    operations: tuple[Operation, ...] = ()
    transfers: tuple[Transfer, ...] = ()
    entered: dict[str, datetime] = {}  # when a value was last given by hand, by "tank.<id>", "line.<id>"...
    serial: int = 0  # the last number used in an id


class Memory(Value):
    """What the watch has learnt from the sensors."""

    readings: dict[str, tuple[float, datetime]] = {}  # each sensor's last good value
    levels: dict[str, float] = {}  # the volume that each watched tank is expected to hold
    balance: tuple[float, float, float] | None = None  # the unknown mass and moments, when last explained


class Saved(Value):
    format: Literal[1] = 1
    time: datetime
    entries: Entries
    alarms: tuple[Alarm, ...] = ()
    memory: Memory = Memory()
