"""What the monitor hands to the watch at each step."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from datetime import datetime
from typing import NamedTuple

from onboard.result import Result

# Modbus: the sensor's `count` words as they came, or (0,) or (1,) for a coil or a discrete input.
# OPC UA: the node's value. NMEA: the field in m/s or degrees, with the product's signs
# (wind from the bow, clockwise; heel to starboard; trim by the bow).
Raw = tuple[int, ...] | float


class Now(NamedTuple):
    utc: datetime  # for time stamps and expiries; aware. A demo speeds it up
    seconds: float  # monotonic, for filters and delays. A demo speeds it up
    real: float  # monotonic real seconds, for staleness: the clock of Sample.at


class Sample(NamedTuple):
    """One answer for one sensor. With no answer, leave the old sample in place: it goes stale."""

    raw: Raw | None
    at: float  # when it was received, on the clock of Now.real
    fault: str | None = (
        None  # the device's refusal: an exception reply, a status that is not Good, NMEA's "V"
    )


class LinkState(NamedTuple):
    connected: bool
    error: str | None = None  # why not, in words for the user
    heartbeat: object = None  # the newest value of the link's heartbeat; the watch sees whether it moves


@dataclass(frozen=True)
class Readings:
    samples: Mapping[str, Sample] = field(default_factory=dict)  # by sensor id; absent until first heard
    links: Mapping[str, LinkState] = field(default_factory=dict)  # by link id


class SlowStage(NamedTuple):
    """The arguments of `onboard.assessment.merge` for one stage that runs in a worker."""

    result: Result | None  # None until the first run has ended
    age: float  # seconds since its condition was taken
    overdue: bool  # a fresh run should have come by now, or the worker is dead
