"""A unit that stands on the seabed: its weight less buoyancy, and what the weather adds."""

import math
from collections.abc import Iterable
from dataclasses import dataclass, field
from functools import cached_property, lru_cache
from typing import NamedTuple

import numpy as np

from onboard.constants import G
from onboard.geometry.attitude import inclination
from onboard.geometry.cut_kernel import Bodies, cut_at
from onboard.geometry.vector_kernel import UPRIGHT, Floats
from onboard.loads.environment import WeatherLoads, weather_loads
from onboard.loads.push import HEADINGS, Headings, Push, directions
from onboard.loads.sea_level import footing_level, level_gaps, reference_level
from onboard.loads.still_water import StillWater
from onboard.loads.table_uplift import displaced, table_gaps
from onboard.loads.weather import WeatherCase
from onboard.stability.buoyancy import buoyancy, water_density
from onboard.stability.loading import Mass, total


def resultant(masses: Iterable[Mass]) -> Floats:
    """kN downward, and that force times its x, y and z."""
    mass, moment = total(masses)
    return np.array([G * each for each in (mass, *moment)])


def uplift(bodies: Bodies, level: float, density: float) -> Floats:
    """Buoyancy, in the form of a resultant."""
    wet = cut_at(bodies, UPRIGHT.up, level)
    return np.array([G * density * each for each in (wet.volume, *wet.moment)])


class Overturning(NamedTuple):
    """A row for each heading and combination. Moments are about the footings' plane, by x and y."""

    towards: Headings
    force: Floats
    moment: Floats
    ice_down: float
    lacking: tuple[str, ...]


@dataclass(frozen=True, eq=False)
class Standing:
    still: StillWater
    _loads: dict[tuple[WeatherCase, Headings], WeatherLoads] = field(default_factory=dict)

    @cached_property
    def reference(self) -> float | None:
        return reference_level(self.still.unit, self.still.condition)

    @cached_property
    def footing(self) -> float:
        return footing_level(self.still.unit, self.still.condition)

    @cached_property
    def gaps(self) -> tuple[str, ...]:
        unit, condition = self.still.unit, self.still.condition
        return (*level_gaps(unit, condition), *table_gaps(unit, condition))

    @property
    def density(self) -> float:
        return water_density(self.still.unit, self.still.condition)

    @property
    def tide(self) -> float:
        return self.still.condition.weather.water_level or 0.0

    @cached_property
    def weight(self) -> Floats:
        loading = self.still.loading
        return resultant([Mass(loading.mass, loading.cog), *(pull.as_mass for pull in self.still.deployed)])

    def buoyancy(self, tide: float) -> Floats:
        unit = self.still.unit
        if self.reference is None:
            return np.zeros(4)
        level, sealed = self.reference + tide, []
        for member in (each for each in unit.file.members if each.sealed):
            low, high = sorted((member.start, member.to), key=lambda end: end[2])
            rise = high[2] - low[2]
            wet = min(max((level - low[2]) / rise, 0.0), 1.0) if rise else float(level > low[2])
            x, y, z = (start + (end - start) * wet / 2 for start, end in zip(low, high, strict=True))
            volume = wet * math.dist(low, high) * math.pi * member.diameter**2 / 4
            sealed.append(Mass(self.density * volume, (x, y, z)))
        if not unit.hull:
            return resultant(sealed) + G * self.density * displaced(unit, self.still.condition, level)
        return resultant(sealed) + uplift(buoyancy(unit, self.still.condition).bodies, level, self.density)

    @cached_property
    def tilt(self) -> float | None:
        """Degrees: from the inclinometers, else as it was entered."""
        seen = self.still.condition.observed
        if seen.heel is None and seen.trim is None:
            return self.still.condition.measured.tilt
        return inclination(seen.heel or 0.0, seen.trim or 0.0)

    def leaning(self, load: Floats) -> Floats:
        """The force, and its moments by x and y on the footings' plane, at the observed heel and trim."""
        seen, height = self.still.condition.observed, load[3] - load[0] * self.footing
        slopes = np.tan(np.radians([seen.trim or 0.0, -(seen.heel or 0.0)]))
        return np.array([load[0], *(load[1:3] + height * slopes)])

    def net(self, tide: float) -> Floats:
        return self.leaning(self.weight - self.buoyancy(tide))

    def loads(self, case: WeatherCase, towards: Headings = HEADINGS) -> WeatherLoads | None:
        """None while the water's place is unknown."""
        if self.reference is None:
            return None
        if (case, towards) not in self._loads:
            still, level = self.still, self.reference + (case.level or 0.0)
            self._loads[case, towards] = weather_loads(
                still.unit, still.condition, case, level, towards, True
            )
        return self._loads[case, towards]

    def overturning(self, case: WeatherCase, wind_factor: float = 1.0) -> Overturning:
        """From every heading, whatever the case's own bearings: they may change within minutes."""
        loads, condition = self.loads(case.all_round()), self.still.condition
        towards, push = loads.combined(wind_factor) if loads else (HEADINGS, Push.along(HEADINGS, 0.0, 0.0))
        seen, entered = condition.observed, condition.weather.ice_moment * (case.name == "today")
        if seen.heel is None and seen.trim is None and self.tilt:  # its direction is not known
            entered += (self.weight[3] - self.weight[0] * self.footing) * math.tan(math.radians(self.tilt))
        moment = push.about(self.footing) + entered * directions(towards)
        lacking = (*self.gaps, *case.missing, *(loads.lacking if loads else ()))
        if case.name == "design" and not case.current:  # no site is without one, so it has been left out
            lacking = (*lacking, "Enter a design current above zero")
        return Overturning(towards, push.force, moment, loads.ice_down if loads else 0.0, lacking)


@lru_cache(maxsize=2)
def standing(still: StillWater) -> Standing:
    return Standing(still)


def tides(case: WeatherCase) -> tuple[float, float]:
    """The water levels at which the unit is heaviest and lightest. A design level is a high water."""
    level = case.level or 0.0
    return (level, level) if case.name == "today" else (min(level, 0.0), max(level, 0.0))
