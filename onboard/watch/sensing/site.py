"""The sea and the structure, from their sensors: waves, current, tide, leg loads, stress and earthquakes."""

import math
from collections import deque
from typing import Any

from onboard.loads.sea_level import reference_level
from onboard.loads.still_water import floats
from onboard.unit.condition import Condition, Weather
from onboard.unit.model import Unit
from onboard.unit.seabed_keys import Measured, Stress
from onboard.unit.site_measures import SITE_MEASURES, STRESSES
from onboard.unit.weather_keys import WAVE_HEIGHTS, Ice
from onboard.watch.sensing.comparison import Comparison
from onboard.watch.sensing.gauges import Gauge, Gauges, good

# A figure moves in these steps, so that the wave loads need not be found afresh every second.
_STEPS = {
    "wave_significant": 0.1,
    "wave_period": 0.2,
    "current_speed": 0.05,
    "water_level": 0.005,
    "ice_thickness": 0.05,
}
_BEARINGS = {"wave_direction": "wave_from", "current_direction": "current_toward"}
_DIRECTIONS = {"wind_from", *_BEARINGS.values()}
_BEARING_STEP = 10.0
_PEAK_SECONDS = 120.0


def with_measured_sea(weather: Weather, sea: dict[str, float]) -> Weather:
    changes: dict[str, Any] = dict.fromkeys(WAVE_HEIGHTS) if "wave_significant" in sea else {}
    changes |= sea
    if (thickness := changes.pop("ice_thickness", None)) is not None:
        entered = weather.ice or Ice(thickness=1.0)
        changes["ice"] = entered.model_copy(update={"thickness": thickness}) if thickness else None
    return weather.model_copy(update=changes)


def with_last_readings(unit: Unit, weather: Weather, readings: dict[str, float]) -> Weather:
    """What is to count once their gauges are lost, until somebody types newer: the sizes, from the worst
    direction. Anything typed before is older, and might turn a fail into a pass."""
    # On tendons the draught gauges show the tide better than an old reading.
    dropped = readings.keys() & {*_DIRECTIONS, *["water_level"] * bool(unit.file.tendons)}
    sizes = {key: each for key, each in readings.items() if key not in dropped}
    if not sizes.get("ice_thickness"):
        sizes.pop("ice_thickness", None)  # open water does not undo what was entered of the ice
    marks = {"outdated": tuple(sorted({*weather.outdated, *sizes}))}
    return with_measured_sea(weather, sizes).model_copy(update=marks | dict.fromkeys(dropped))


def entered_keys(sea: dict[str, float]) -> list[str]:
    """The keys of the weather that these measurements stand in for."""
    heights = WAVE_HEIGHTS if "wave_significant" in sea else ()
    return list(dict.fromkeys((*heights, *(key for key in sea if key != "ice_thickness"))))


class Site:
    def __init__(self, unit: Unit, gauges: Gauges) -> None:
        self._unit, self._gauges = unit, gauges
        self._peaks: dict[str, deque[tuple[float, float]]] = {}  # falling in size, each with its time
        self._of = {measure: gauges.measuring(measure) for measure in SITE_MEASURES}
        cells = gauges.by_subject("weight")
        self._cells = {leg.id: cells[leg.id] for leg in unit.file.legs if leg.id in cells}
        self._strains = gauges.by_subject(*STRESSES)
        self._passing: dict[str, Any] = {}  # of `Measured`: what counts only while its gauge works
        self.sea: dict[str, float] = {}  # by the weather's key

    def measure(self, known: Condition, comparison: Comparison) -> Measured:
        """Returns what is to be remembered: the last settlement, and the peak of an earthquake."""

        def agreed(what: str, gauges: list[Gauge]) -> float | None:
            working = good(gauges)
            values = [gauge.mean for gauge in working]
            return (
                comparison.agree(what, f"the {what.replace('_', ' ')}", working, values) if working else None
            )

        self._measure_sea(known, {key: agreed(key, self._of[key]) for key in _STEPS})
        measured, file = known.measured, self._unit.file
        cells = {id: agreed(f"leg {id}", gauges) for id, gauges in self._cells.items()}
        # A saved condition's readings must not stand in for a gauge that has since been lost.
        typed_legs = {leg.id for leg in file.legs} - self._cells.keys()
        typed_points = {point.id for point in file.stress_points} - self._strains.keys()
        legs = {id: load for id, load in measured.legs.items() if id in typed_legs}
        stress = {id: each for id, each in measured.stress.items() if id in typed_points}
        self._passing = {
            "legs": legs | {id: load for id, load in cells.items() if load is not None},
            "stress": stress | self._stresses(),
        }
        if period := agreed("sway_period", self._of["sway_period"]):
            self._passing["sway_period"] = min(max(period, 0.1), 200.0)
        lasting: dict[str, Any] = {"legs": legs, "stress": stress}
        if (settlement := agreed("settlement", self._of["settlement"])) is not None:
            lasting["settlement"] = round(settlement, 3)
        if shaking := [abs(gauge.value or 0.0) for gauge in good(self._of["ground_acceleration"])]:
            lasting["ground_acceleration"] = max(*shaking, measured.ground_acceleration or 0.0)
        return measured.model_copy(update=lasting)

    def overlaid(self, condition: Condition) -> Condition:
        measured = condition.measured.model_copy(update=self._passing)
        weather = with_measured_sea(condition.weather, self.sea)
        return condition.model_copy(update={"weather": weather, "measured": measured})

    def _peak(self, gauge: Gauge) -> float:
        """Unfiltered, since the peak yields the steel; and held, so that no alarm comes and goes."""
        seconds, value = self._gauges.now.seconds, gauge.value or 0.0
        held = self._peaks.setdefault(gauge.sensor.id, deque())
        while held and abs(held[-1][1]) <= abs(value):
            held.pop()
        held.append((seconds, value))
        while held[0][0] < seconds - _PEAK_SECONDS:
            held.popleft()
        return held[0][1]

    def _stresses(self) -> dict[str, Stress]:
        """Of two gauges on one part of the stress, the higher counts."""
        found = {}
        for id, gauges in self._strains.items():
            peaks = [
                (each.sensor.measures.removeprefix("stress_"), self._peak(each)) for each in good(gauges)
            ]
            if peaks:
                found[id] = Stress(**dict(sorted(peaks, key=lambda pair: abs(pair[1]))))
        return found

    def _measure_sea(self, known: Condition, found: dict[str, float | None]) -> None:
        radars = good(self._of["air_gap"])
        if found["water_level"] is None and radars and not floats(self._unit, known):
            level, water = (
                reference_level(self._unit, known),
                max((each.sensor.z or 0.0) - each.mean for each in radars),
            )
            found["water_level"] = None if level is None else water - level
        sea = {}
        for key, value in found.items():
            if value is not None:
                _, low, high, _ = SITE_MEASURES[key]
                sea[key] = min(max(self._stepped(key, value, _STEPS[key]), low), high)
        for measure, key in _BEARINGS.items():
            if turns := [math.radians(gauge.value or 0.0) for gauge in good(self._of[measure])]:
                bearing = math.degrees(math.atan2(sum(map(math.sin, turns)), sum(map(math.cos, turns))))
                sea[key] = self._stepped(key, bearing % 360, _BEARING_STEP) % 360
        self.sea = sea

    def _stepped(self, key: str, value: float, step: float) -> float:
        held = self.sea.get(key, math.inf)
        return held if abs(value - held) < 0.75 * step else round(round(value / step) * step, 3)
