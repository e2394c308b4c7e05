"""All that one drawing of the screen rests on."""

from dataclasses import dataclass
from functools import cached_property

from rich.style import Style

from hmi import words
from hmi.look import QUALITY_MARKS, Look
from hmi.units import Units
from onboard.api import (
    PRIORITIES,
    Alarm,
    Condition,
    Criterion,
    LiveStatus,
    Quality,
    TankOutline,
    UnitOutline,
    Weight,
)

_DISAGREEMENT = 0.5  # degrees; less is the wind and the gauges' own error


@dataclass(frozen=True)
class View:
    status: LiveStatus
    unit: UnitOutline
    condition: Condition  # may be a few seconds behind the status in what sensors measure
    look: Look
    units: Units
    lost: bool  # all of this is only what was last known

    @cached_property
    def criteria(self) -> dict[str, Criterion]:
        return {criterion.id: criterion for criterion in self.status.criteria}

    @cached_property
    def tanks(self) -> dict[str, TankOutline]:
        return {tank.id: tank for tank in self.unit.tanks}

    @cached_property
    def alarmed(self) -> dict[str, Alarm]:
        """The most urgent standing alarm on each tank, line or sensor."""
        return {
            subject: alarm
            for alarm in reversed(standing(self.status))
            if alarm.active
            for subject in (alarm.subject, *alarm.subject.split(", "))
        }

    @cached_property
    def _gauges(self) -> dict[tuple[str | None, str], set[Quality]]:
        gauges: dict[tuple[str | None, str], set[Quality]] = {}
        for sensor in self.status.sensors.values():
            gauges.setdefault((sensor.of, sensor.measures), set()).add(sensor.quality)
        return gauges

    def age(self, seconds: float) -> str:
        """Of a slow result. The monitor does the counting, so without it the figure would stand still."""
        return "not live" if self.lost else f"{words.duration(seconds)} old"

    def quality_of(self, subject: str, quantity: str) -> Quality:
        """That of its best gauge. With none in service, the figure was typed."""
        found = self._gauges.get((subject, quantity), set())
        return "good" if "good" in found else "stale" if found - {"manual"} else "manual"

    def of_tank(self, tank: str, figure: str) -> tuple[str, Style]:
        """A figure that rests on its level, marked unless a good gauge gives that."""
        quality = self.status.tanks[tank].quality
        return f"{figure} {QUALITY_MARKS[quality]}".rstrip(), self.look.quality(quality)

    def area_of(self, weight: Weight) -> str | None:
        """The deck area that it names, or else the one that it stands on."""
        x, y, z = weight.cog
        under = [area for area in self.unit.deck_areas if area.spans(x, y) and area.z <= z]
        return weight.area or (max(under, key=lambda area: area.z).id if under else None)


def leans_more_than_calculated(status: LiveStatus) -> bool:
    """Then the calculated heel and trim must not be the ones that are read at a glance."""
    measured = status.observed.inclination
    return measured is not None and (
        status.inclination is None or measured > status.inclination + _DISAGREEMENT
    )


def standing(status: LiveStatus) -> list[Alarm]:
    """The alarms that are not shelved, the most urgent first."""
    return [alarm for alarm in status.alarms if alarm.state != "shelved"]


def top_alarm(status: LiveStatus) -> Alarm | None:
    """The one in the band. What nobody has seen yet comes first, so that one key acknowledges it."""

    def rank(alarm: Alarm) -> tuple[bool, bool, int, bool]:
        # Among equals, water coming in goes before what it causes.
        return (
            alarm.acknowledged,
            not alarm.active,
            PRIORITIES.index(alarm.priority),
            not is_of_flooding(alarm),
        )

    return min(standing(status), key=rank, default=None)


def is_of_flooding(alarm: Alarm) -> bool:
    return alarm.id.startswith("flooding.")
