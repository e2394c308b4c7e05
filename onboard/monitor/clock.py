"""The watch's three clocks, of which a simulation speeds up two."""

import time
from datetime import UTC, datetime, timedelta

from onboard.watch.readings import Now


class Clock:
    def __init__(self, speed: float = 1.0) -> None:
        self.speed = speed
        self._began = time.monotonic()

    def now(self) -> Now:
        real = time.monotonic()
        gained = (real - self._began) * (self.speed - 1)
        return Now(datetime.now(UTC) + timedelta(seconds=gained), real + gained, real)
