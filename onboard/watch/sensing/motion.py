"""How the unit lies and what the wind is, from the inclinometers, draught gauges and anemometers."""

import math
from collections.abc import Callable
from statistics import fmean, median

import numpy as np

from onboard.geometry.attitude import bearing_of, draught_at, inclination
from onboard.unit.condition import Observation
from onboard.unit.weather_keys import wind_gain
from onboard.watch.sensing.comparison import Comparison
from onboard.watch.sensing.filters import Filters, Tuning
from onboard.watch.sensing.gauges import Gauge, Gauges, good
from onboard.watch.sensing.measures import LAG

SLOW_LAG = 15.0  # leaves a tenth of a roll at a natural period of 45 s
WIND_LAG = 110.0  # as steady as the ten-minute mean that design winds are stated in
ROLL_SECONDS = 600.0
CATCHING_UP = 6 * LAG  # seconds after an outage, until a gauge's mean is in step with the others again
LEAST_SPREAD = 2.0  # metres between draught gauges, to give an angle

_ANGLE = Tuning(SLOW_LAG, least_step=0.1, worst_noise=1.5, period=45)
_GUST = Tuning(LAG, least_step=1e4, worst_noise=0, period=60)
_WIND = Tuning(WIND_LAG, least_step=5, worst_noise=3, period=60)
_TUNINGS = (Tuning(SLOW_LAG, 0.05, 1, 15), _ANGLE, _ANGLE, _WIND, _WIND, _WIND, _GUST, _GUST)
_DRAUGHT, _HEEL, _TRIM, _SPEED, _FROM_AHEAD, _FROM_STARBOARD, _GUST_AHEAD, _GUST_STARBOARD = range(8)

Plane = tuple[float | None, float | None, float | None]  # draught, heel and trim; None if not measured
NOT_MEASURED: Plane = (None, None, None)


class Motion:
    def __init__(self, gauges: Gauges, waterline: float, coastal: bool = False) -> None:
        self._draughts, self._heels, self._trims, self._speeds, self._vanes = (
            gauges.measuring(measure)
            for measure in ("draught", "heel", "trim", "wind_speed", "wind_direction")
        )
        self._filters = Filters(_TUNINGS)
        self._waterline, self._coastal = waterline, coastal
        self.aground = False
        self._roll_variance = [0.0, 0.0]
        self._roll_seconds = 0.0
        self._roll_missed = 0.0  # seconds since an angle was last read
        self._seconds: float | None = None
        self.instant = NOT_MEASURED  # unfiltered
        self.recent = NOT_MEASURED  # filtered like the tank levels
        self.steady = NOT_MEASURED  # with the slow roll taken out too; kept while its gauges are lost
        self.noise = (0.0, 0.0, 0.0)
        self.uncertainty = (0.0, 0.0, 0.0)  # of `steady`
        self.wind_speed: float | None = None
        self.wind_from: float | None = None
        self.gust: tuple[float, float] | None = None  # speed and direction, filtered like the tank levels

    @property
    def inclinometers(self) -> list[Gauge]:
        return self._heels + self._trims

    @property
    def gap(self) -> float:
        """The usual time between two readings of the waterplane."""
        return float(self._filters.gap[: _TRIM + 1].max())

    @property
    def observation(self) -> Observation:
        draught, heel, trim = self.steady
        return Observation(draught=_within(draught, 2000), heel=_within(heel, 90), trim=_within(trim, 90))

    @property
    def roll(self) -> float | None:
        """Three standard deviations about the livelier axis, once a minute has been seen."""
        is_measured = self._roll_seconds >= 60 and not self._roll_missed
        return min(3 * math.sqrt(max(self._roll_variance)), 90.0) if is_measured else None

    def stand(self, aground: bool, waterline: float | None) -> None:
        """On the seabed the draught gauges say nothing of the attitude: a jack-up's hang in the air."""
        self.aground = aground
        if aground and waterline is not None:
            self._waterline = waterline

    def for_soundings(self, calculated: tuple[float, float]) -> tuple[float, float]:
        """The heel and trim at which a sounding becomes a volume."""
        _, heel, trim = self.recent
        return (
            calculated[0] if heel is None or not self._heels else heel,
            calculated[1] if trim is None or not self._trims else trim,
        )

    def update(self, calculated: tuple[float, float], comparison: Comparison, seconds: float) -> None:
        self.instant = self._plane(lambda gauge: gauge.value or 0.0, calculated, None)
        # A mean that has missed part of a slow roll is out of step with those that have followed it.
        lagging = any(
            seconds - gauge.back_at < CATCHING_UP for gauge in (*self._draughts, *self.inclinometers)
        )
        self.recent = self._plane(lambda gauge: gauge.mean, calculated, comparison, lagging)
        values = [*self.instant, *self._wind(comparison)]
        moved = any(gauge.fresh for gauge in (*self._draughts, *self._heels, *self._trims))
        blew = any(gauge.fresh for gauge in self._speeds)
        fresh = [value is not None and (moved if at <= _TRIM else blew) for at, value in enumerate(values)]
        self._filters.update(np.array([value or 0.0 for value in values]), np.array(fresh), seconds)
        mean = self._filters.mean.tolist()

        draught, heel, trim = (
            mean[axis] if values[axis] is not None else self.steady[axis] if _any_lost(gauges) else None
            for axis, gauges in enumerate((self._draughts, self._heels, self._trims))
        )
        self.steady = draught, heel, trim
        known = [each is not None for each in self.steady]
        self.noise = tuple((self._filters.noise[:3] * known).tolist())
        self.uncertainty = tuple((self._filters.uncertainty[:3] * known).tolist())
        self._waterline = self._waterline if draught is None else draught
        self._measure_roll(values, mean, seconds)

        has_speed, has_direction = values[_SPEED] is not None, values[_FROM_AHEAD] is not None
        self.wind_speed = min(max(mean[_SPEED], 0.0), 120.0) if has_speed else None
        self.wind_from = _bearing(mean[_FROM_AHEAD], mean[_FROM_STARBOARD]) if has_direction else None
        pressure = mean[_GUST_AHEAD], mean[_GUST_STARBOARD]
        self.gust = (math.sqrt(math.hypot(*pressure)), _bearing(*pressure)) if has_direction else None

    def _plane(
        self,
        read: Callable[[Gauge], float],
        calculated: tuple[float, float],
        comparison: Comparison | None,
        lagging: bool = False,
    ) -> Plane:
        def agreed(what: str, gauges: list[Gauge], values: list[float]) -> float | None:
            if not values:
                return None
            if comparison is None:
                return median(values)
            slack = 2 * max(gauge.noise for gauge in gauges) if lagging else 0.0
            return comparison.agree(what, f"the {what}", gauges, values, slack=slack)

        heels, trims, marks = (
            good(self._heels),
            good(self._trims),
            [] if self.aground else good(self._draughts),
        )
        heel = agreed("heel", heels, [read(gauge) for gauge in heels])
        trim = agreed("trim", trims, [read(gauge) for gauge in trims])
        places = (gauge.sensor.at or (0.0, 0.0) for gauge in marks)
        points = [(x, y, read(gauge)) for (x, y), gauge in zip(places, marks, strict=True)]
        if (heel is None or trim is None) and len(points) > 1:
            heel, trim = _fit_angles(points, heel, trim, calculated)
        angles = calculated[0] if heel is None else heel, calculated[1] if trim is None else trim
        draughts = [draught_at(-x, -y, depth, *angles) for x, y, depth in points]
        draught = agreed("draught", marks, draughts)
        if draught is not None:
            # The mean is steadier than the median, and is safe once any stray is left out.
            spread = 3 * median(abs(each - draught) for each in draughts) + 0.1
            draught = fmean(each for each in draughts if abs(each - draught) <= spread)
        return draught, heel, trim

    def _wind(self, comparison: Comparison) -> list[float | None]:
        speeds, vanes = good(self._speeds), good(self._vanes)
        if not speeds:
            return [None] * 5
        comparison.agree(
            "wind", "the wind", speeds, [gauge.mean * self._to_ten_metres(gauge) for gauge in speeds]
        )
        speed = median((gauge.value or 0.0) * self._to_ten_metres(gauge) for gauge in speeds)
        if not vanes:
            return [speed, None, None, None, None]
        bearings = [math.radians(gauge.value or 0.0) for gauge in vanes]
        bearing = math.atan2(sum(map(math.sin, bearings)), sum(map(math.cos, bearings)))
        ahead, starboard = speed * math.cos(bearing), speed * math.sin(bearing)
        return [speed, ahead, starboard, speed * ahead, speed * starboard]

    def _to_ten_metres(self, gauge: Gauge) -> float:
        z = gauge.sensor.z
        return 1.0 if z is None else 1 / wind_gain(z - self._waterline, coastal=self._coastal)

    def _measure_roll(self, values: list[float | None], mean: list[float], seconds: float) -> None:
        gap = 0.0 if self._seconds is None else min(seconds - self._seconds, 60.0)
        self._seconds = seconds
        if gap <= 0:
            return
        if values[_HEEL] is None and values[_TRIM] is None:
            self._roll_missed += gap
            return
        if self._roll_missed > ROLL_SECONDS:  # the sea may be another by now
            self._roll_seconds = 0.0
        self._roll_seconds, self._roll_missed = self._roll_seconds + gap, 0.0
        for at, axis in enumerate((_HEEL, _TRIM)):
            if (angle := values[axis]) is not None:
                # A sudden list is not a roll: it counts only as much as a high wave would.
                square = min((angle - mean[axis]) ** 2, (4 * self.noise[axis]) ** 2)
                share = gap / min(self._roll_seconds, ROLL_SECONDS)
                self._roll_variance[at] += (square - self._roll_variance[at]) * share


def inclination_of(heel: float | None, trim: float | None) -> float:
    return inclination(heel or 0.0, trim or 0.0)


def toward_of(heel: float | None, trim: float | None) -> float:
    return _bearing(math.tan(math.radians(trim or 0.0)), math.tan(math.radians(heel or 0.0)))


def _fit_angles(
    points: list[tuple[float, float, float]],
    heel: float | None,
    trim: float | None,
    calculated: tuple[float, float],
) -> tuple[float | None, float | None]:
    """Fill in the missing angles from the draught gauges, where they stand far enough apart."""
    x, y, depth = (np.array(points) - np.mean(points, axis=0)).T
    levers = np.column_stack([-y, x])
    missing = [axis for axis, angle in enumerate((heel, trim)) if angle is None]
    free = [axis for axis in missing if np.ptp(levers[:, axis]) >= LEAST_SPREAD]
    if not free or np.linalg.svd(levers[:, free], compute_uv=False)[-1] < LEAST_SPREAD / 2:
        return heel, trim
    slopes = np.tan(
        np.radians([calculated[0] if heel is None else heel, calculated[1] if trim is None else trim])
    )
    slopes[free] += np.linalg.lstsq(levers[:, free], depth - levers @ slopes)[0]
    fitted = np.degrees(np.arctan(slopes)).tolist()
    return fitted[0] if 0 in free else heel, fitted[1] if 1 in free else trim


def _bearing(ahead: float, starboard: float) -> float:
    return bearing_of(ahead, -starboard)


def _any_lost(gauges: list[Gauge]) -> bool:
    return any(gauge.is_lost for gauge in gauges)


def _within(value: float | None, limit: float) -> float | None:
    return None if value is None else min(max(value, -limit), limit)
