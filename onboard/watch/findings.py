"""A finding is a reason for an alarm. Whoever sees one reports it at every step for as long as it holds."""

from typing import Literal, NamedTuple

Priority = Literal["emergency", "alarm", "warning", "caution"]
PRIORITIES: tuple[Priority, ...] = ("emergency", "alarm", "warning", "caution")


class Finding(NamedTuple):
    id: str  # of the alarm, and stable across restarts: "monitor.disk", "sensor.LT-101"
    priority: Priority
    subject: str  # what it is about: the ids of tanks, a line, a sensor
    message: str  # what is wrong
    advice: str  # what to do
    delay: float = 0.0  # seconds for which it must hold before the alarm is raised
    off_delay: float = 0.0  # seconds for which it must be gone before the alarm clears
    shelvable: bool = True
