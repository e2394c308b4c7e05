"""A scenario and a watch joined in a plain loop: through the real decoding, with no socket and no sleep."""

from collections.abc import Callable
from datetime import UTC, datetime, timedelta

from onboard.watch.commands import Command
from onboard.watch.cycle import Watch
from onboard.watch.events import Event
from onboard.watch.readings import LinkState, Now, Readings, Sample
from onboard.watch.views import Alarm, LiveView
from simulators.scenario import Scenario

START = datetime(2026, 1, 1, tzinfo=UTC)


class Rehearsal:
    """The watch sees only what the sensors answer, once a second, and what the crew enters."""

    def __init__(self, scenario: Scenario, assess_every: float = 0.0) -> None:
        self.scenario = scenario
        self.watch = Watch(scenario.plant.unit, scenario.plant.condition, self.now, assess_every)
        self.events: list[Event] = []
        self._samples: dict[str, Sample] = {}

    @property
    def now(self) -> Now:
        seconds = self.scenario.seconds
        return Now(START + timedelta(seconds=seconds), seconds, seconds)

    @property
    def view(self) -> LiveView:
        return self.watch.view(self.now)

    def active(self, id: str) -> Alarm | None:
        return next((alarm for alarm in self.watch.alarms if alarm.id == id and alarm.active), None)

    def raised(self) -> list[str]:
        """The id of every alarm so far, each time that it was raised or made worse."""
        return [
            str(each.details["id"]) for each in self.events if each.kind in ("alarm.raised", "alarm.changed")
        ]

    def order(self, command: Command) -> None:
        self.events += self.watch.apply(command, self.now)

    def step(self) -> None:
        tick = self.scenario.step(1.0)
        now = self.now
        for command in tick.commands:
            self.order(command)
        self._samples |= {id: Sample(raw, now.real) for id, raw in tick.raw.items()}
        links = {link.id: LinkState(True, None, now.seconds) for link in self.scenario.plant.unit.file.links}
        self.events += self.watch.step(Readings(self._samples, links), now)
        self.scenario.crew.follow(self.watch.progress)

    def run(self, seconds: float, until: Callable[[], object] = lambda: False) -> float | None:
        """The seconds that it took for `until` to hold; None if it did not within `seconds`."""
        for second in range(1, round(seconds) + 1):
            self.step()
            if until():
                return float(second)
        return None
