"""The watch's three clocks, of which a simulation speeds up two."""

import time
from datetime import UTC, datetime, timedelta

from onboard.watch.readings import Now


class Clock:
    def __init__(self, speed: float = 1.0, plan_speed: float = 1.0) -> None:
        self.speed = speed
        self._speeds = speed, max(speed, plan_speed)
        self._since, self._gained = time.monotonic(), 0.0

    def now(self) -> Now:
        real = time.monotonic()
        gained = self._gained + (real - self._since) * (self.speed - 1)
        return Now(datetime.now(UTC) + timedelta(seconds=gained), real + gained, real)

    def hurry(self, through_a_plan: bool) -> None:
        """A demo takes minutes over a plan that takes hours."""
        if self.speed != self._speeds[through_a_plan]:
            _, seconds, self._since = self.now()
            self._gained, self.speed = seconds - self._since, self._speeds[through_a_plan]
