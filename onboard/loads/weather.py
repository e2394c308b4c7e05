"""The weather cases of a condition, each with every height of its sea worked out."""

import math
from dataclasses import dataclass, replace
from typing import Self

import numpy as np

from onboard.unit.condition import Condition
from onboard.unit.model import Unit
from onboard.unit.weather_keys import THREE_PERCENT, WAVE_HEIGHTS, Forecast, Ice, Metocean
from onboard.weather_result import CASE_TITLES, CaseName, WeatherFigures

HIGHEST_OF_A_STORM = 1.94  # RS Part II 2.2.3.5: the 100-year wave over the worst sea's 3 % height
LEAST_EXTREME_WIND = 25.8  # m/s: 2.2.2.1
STORM_SECONDS = 3 * 3600.0  # for which today's sea is taken to last
_USUAL_PERIOD = 6.0  # only to count the waves of a sea whose period is not known
# RS Part II 2.2.2.3 and 2.2.2.4: the sea's drag by wind speed, and the peak factor by a gust's seconds.
_SEA_DRAG = ((15, 20, 25, 30), (0.0020, 0.0025, 0.0030, 0.0035))
_PEAKS = ((1, 3, 6, 12, 18, 36, 90), (2.94, 2.58, 2.52, 2.10, 1.90, 1.55, 1.00))


def turbulence(wind: float) -> float:
    return 2.45 * math.sqrt(np.interp(wind, *_SEA_DRAG))


def gust_factor(wind: float, seconds: float = 3.0) -> float:
    return 1 + float(np.interp(seconds, *_PEAKS)) * turbulence(wind)


def height_exceeded(percent: float, three_percent: float) -> float:
    """RS Part II 2.2.3: the height (m) that this share of the waves exceeds."""
    return three_percent * math.sqrt(math.log(percent / 100) / math.log(0.03))


@dataclass(frozen=True)
class WeatherCase:
    """None is "not known", and counts as nothing; a bearing of None is the worst one."""

    name: CaseName
    wind: float | None = None
    wind_from: float | None = None
    current: float = 0.0
    current_toward: float | None = None
    three_percent: float | None = None
    maximum: float | None = None
    period: float | None = None
    wave_from: float | None = None
    level: float | None = None
    ice: Ice | None = None
    outdated: tuple[str, ...] = ()  # see Weather
    is_slack: bool = False  # the current was given as nil, and not left out

    @property
    def title(self) -> str:
        return CASE_TITLES[self.name]

    @property
    def significant(self) -> float | None:
        return None if self.three_percent is None else self.three_percent / THREE_PERCENT

    @property
    def lacks_waves(self) -> bool:
        """Ice stills a day's waves, but a design covers open water too."""
        is_unknown = self.maximum is None or "wave_significant" in self.outdated
        return is_unknown and (self.name == "design" or not self.ice)

    @property
    def missing(self) -> tuple[str, ...]:
        """What a person should enter."""
        gaps = (
            ("wind speed", self.wind is None or "wind_speed" in self.outdated),
            ("wave height", self.lacks_waves),
            ("current", "current_speed" in self.outdated),
            ("ice thickness", "ice_thickness" in self.outdated),
            ("wave period", bool(self.maximum) and self.period is None),
        )
        names = [name for name, is_missing in gaps if is_missing]
        return (f"Enter the {' and '.join(names)} of {self.title}",) if names else ()

    def all_round(self) -> Self:
        """Everything from one heading, whichever is the worst."""
        ice = self.ice and self.ice.model_copy(update={"toward": None})
        return replace(self, wind_from=None, current_toward=None, wave_from=None, ice=ice)

    def figures(self) -> WeatherFigures:
        return WeatherFigures(
            wind_speed=self.wind,
            wind_gust=self.wind and self.wind * gust_factor(self.wind),
            wind_from=self.wind_from,
            wave_significant=self.significant,
            wave_3_percent=self.three_percent,
            wave_maximum=self.maximum,
            wave_period=self.period,
            wave_from=self.wave_from,
            current_speed=self.current if self.current or self.is_slack else None,
            current_toward=self.current_toward,
            water_level=self.level,
            ice_thickness=self.ice.thickness if self.ice else None,
        )


def weather_case(name: CaseName, keys: Metocean) -> WeatherCase:
    waves = STORM_SECONDS / (keys.wave_period or _USUAL_PERIOD)
    highest = HIGHEST_OF_A_STORM if name == "design" else height_exceeded(100 / waves, 1.0)
    three_percent, maximum = keys.wave_3_percent, keys.wave_maximum
    if keys.wave_significant is not None:
        three_percent = THREE_PERCENT * keys.wave_significant
    if maximum is None and three_percent is not None:
        maximum = highest * three_percent
    if three_percent is None and maximum is not None:
        three_percent = maximum / height_exceeded(100 / waves, 1.0)
    return WeatherCase(
        name,
        keys.wind_speed,
        keys.wind_from,
        keys.current_speed or 0.0,
        keys.current_toward,
        three_percent,
        maximum,
        keys.wave_period,
        keys.wave_from,
        keys.water_level,
        keys.ice,
        is_slack=keys.current_speed == 0,
    )


def today(condition: Condition) -> WeatherCase:
    return replace(weather_case("today", condition.weather), outdated=condition.weather.outdated)


def design_keys(unit: Unit, condition: Condition) -> Metocean | None:
    """The site's own design weather for this state. The unit's fills what that leaves out, but for the ice:
    else a blank would take a load away."""
    site, own = (each.get(condition.state) for each in (condition.design_weather, unit.file.approved.weather))
    if not (site and own):
        return site or own
    left_out = [key for key in ("wind_speed", "current_speed", "water_level") if getattr(site, key) is None]
    if all(getattr(site, key) is None for key in WAVE_HEIGHTS):
        left_out += [*WAVE_HEIGHTS, *["wave_period"] * (site.wave_period is None)]
    return site.model_copy(update={key: getattr(own, key) for key in left_out})


def design_case(unit: Unit, condition: Condition) -> WeatherCase | None:
    """RS Part II 2.3.11: from any heading."""
    if not (keys := design_keys(unit, condition)):
        return None
    case = weather_case("design", keys).all_round()
    is_extreme = condition.state == "survival" and case.wind is not None
    return replace(case, wind=max(case.wind or 0.0, LEAST_EXTREME_WIND)) if is_extreme else case


def weather_cases(unit: Unit, condition: Condition) -> list[WeatherCase]:
    """Today's is always one of them, even when nothing is known of it."""
    given = condition.forecast
    forecast = weather_case("forecast", given) if given and given != Forecast() else None
    return [each for each in (design_case(unit, condition), today(condition), forecast) if each]
