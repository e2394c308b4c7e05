"""The first half of a step: from readings to the condition."""

from collections.abc import Iterator

from onboard.loads.sea_level import reference_level
from onboard.result import Result
from onboard.unit.condition import Condition, Doubt
from onboard.unit.model import Unit
from onboard.watch import doubts, entries
from onboard.watch.findings import Finding
from onboard.watch.readings import Now, Readings
from onboard.watch.saved import Entries, Memory
from onboard.watch.sensing import loads, losses
from onboard.watch.sensing.comparison import Comparison
from onboard.watch.sensing.gauges import Gauges, age_of, good
from onboard.watch.sensing.lines import Lines
from onboard.watch.sensing.motion import Motion
from onboard.watch.sensing.overridden import Overridden
from onboard.watch.sensing.site import Site, with_last_readings
from onboard.watch.sensing.soundings import Level, Soundings
from onboard.watch.sensing.tendons import Tendons
from onboard.watch.views import TankView


class Measuring:
    def __init__(self, unit: Unit, known: Entries, memory: Memory, draught: float, now: Now) -> None:
        file = unit.file
        self._unit = unit
        self.gauges = Gauges(file.links, file.sensors, memory.readings, now)
        self.overridden = Overridden(memory.sounded)
        self.soundings = Soundings(unit, self.gauges, known.condition.tanks, self.overridden)
        self.lines = Lines(self.gauges, memory.parted_lines, file.mooring)
        self.tendons = Tendons(unit, self.gauges)
        self.site = Site(unit, self.gauges)
        self.motion = Motion(self.gauges, draught, file.environment.coastal)
        self.levels: dict[str, Level] = {}  # of the tanks that have a working gauge
        self._of_motion, self._of_tanks = Comparison(), Comparison()

    def read(self, readings: Readings, known: Entries, now: Now) -> None:
        self.gauges.update(readings, entries.set_aside(known, self.soundings.gauges), now)

    def with_motion(self, known: Entries, last: tuple[Condition, Result], seconds: float) -> Entries:
        """Takes in the attitude, the weather and the tensions. `last` is the newest assessment."""
        condition, floating = last
        found = self._of_motion = Comparison()
        self.motion.stand(floating.support == "seabed", reference_level(self._unit, condition))
        self.motion.update(_angles_of(floating), found, seconds)
        handled = [id for operation in known.operations for id in operation.lines]
        measured = self.site.measure(known.condition, found)
        return entries.with_condition(
            known,
            measured=measured,
            weather=with_last_readings(self._unit, known.condition.weather, self.weather()),
            mooring=self.lines.measure(known.condition.mooring, handled, found, seconds),
            tendons=self.tendons.measure(known.condition.tendons, found, seconds),
        )

    def with_tanks(self, known: Entries, floating: Result) -> Entries:
        """Takes in the levels and the hung loads."""
        found = self._of_tanks = Comparison()
        tanks, self.levels = self.soundings.measure(known.condition.tanks, self.angles(floating), found)
        held = {each.subject: each.value or 0.0 for each in known.overrides if each.kind == "held-load"}
        hung = loads.measure(self._unit, self.gauges, known.condition.loads, held, found)
        return entries.with_condition(known, tanks=tanks, loads=hung)

    def take_command(self, known: Entries, memory: Memory, now: Now) -> None:
        """A gauge that has been set aside counts no longer, even before the next readings."""
        self.lines.recall(memory.parted_lines)
        self.overridden.marks = dict(memory.sounded)
        self.gauges.judge(entries.set_aside(known, self.soundings.gauges), now)
        self.levels = {id: each for id, each in self.levels.items() if good(self.soundings.gauges[id])}

    def condition(self, known: Entries, doubted: tuple[Doubt, ...]) -> Condition:
        condition, motion = self.site.overlaid(known.condition), self.motion
        measured = self.weather()
        lost = tuple(key for key in condition.weather.outdated if key not in measured)
        weather = condition.weather.model_copy(update=self._wind_and_roll() | {"outdated": lost})
        return condition.model_copy(
            update={"weather": weather, "observed": motion.observation, "doubts": doubted}
        )

    def weather(self) -> dict[str, float]:
        """What working gauges give of it, by key."""
        return self.site.sea | self._wind_and_roll()

    def _wind_and_roll(self) -> dict[str, float]:
        motion = self.motion
        read = {"wind_speed": motion.wind_speed, "wind_from": motion.wind_from, "roll": motion.roll}
        return {key: each for key, each in read.items() if each is not None}

    def angles(self, floating: Result) -> tuple[float, float]:
        """The heel and trim at which soundings become volumes."""
        return self.motion.for_soundings(_angles_of(floating))

    def lost_tanks(self) -> list[str]:
        """Their gauges have failed, with no hand sounding in their place."""
        return [
            id
            for id, gauges in self.soundings.gauges.items()
            if id not in self.levels and any(each.is_lost for each in gauges)
        ]

    def tanks_by_hand(self) -> set[str]:
        return self.soundings.gauges.keys() - self.levels.keys() - {*self.lost_tanks()}

    def findings(self) -> Iterator[Finding]:
        yield from (*self._of_motion.findings, *self._of_tanks.findings, *self.lines.findings())

    def doubts(self) -> Iterator[Doubt]:
        yield from losses.doubts(self.gauges)
        yield from doubts.from_disagreements((*self._of_motion.undecided, *self._of_tanks.undecided))

    def tank_view(self, id: str, known: Entries, rate: float | None, now: Now) -> TankView:
        gauges = self.soundings.gauges.get(id, [])
        operation = next((each.id for each in known.operations if id in each.tanks), None)
        if working := good(gauges):
            return TankView(quality="good", age=age_of(working, now), rate=rate, operation=operation)
        entered = known.entered.get(id)
        ages = (age_of(gauges, now), entered and max((now.utc - entered).total_seconds(), 0.0))
        by_hand = any((each.kind, each.subject) == ("sounding", id) for each in known.overrides)
        age = ages[1] if by_hand else min((each for each in ages if each is not None), default=None)
        lost = next((gauge.quality for gauge in gauges if gauge.is_lost), None)
        return TankView(quality=lost or "manual", age=age, operation=operation)


def _angles_of(floating: Result) -> tuple[float, float]:
    return floating.heel or 0.0, floating.trim or 0.0
