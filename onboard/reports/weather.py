"""The weather of a condition, as it was entered or measured."""

from collections.abc import Iterator

from onboard import phrases
from onboard.phrases import figure
from onboard.reports import words
from onboard.reports.document import Block, Facts, Heading, Section
from onboard.result import Result
from onboard.unit.condition import Condition
from onboard.unit.weather_keys import Metocean


def _with_bearing(told: str, way: str, bearing: float | None) -> str:
    return told if bearing is None else f"{told} {way} {phrases.toward(bearing)}"


def _sea(weather: Metocean) -> Iterator[tuple[str, str]]:
    wind = "Not given" if weather.wind_speed is None else figure(weather.wind_speed, "m/s", 1)
    yield "Wind", _with_bearing(wind, "from", weather.wind_from)
    heights = {
        "significant": weather.wave_significant,
        "at 3 %": weather.wave_3_percent,
        "highest": weather.wave_maximum,
    }
    waves = [f"{figure(height, 'm', 1)} {name}" for name, height in heights.items() if height is not None]
    waves += [figure(weather.wave_period, "s", 1)] if weather.wave_period else []
    yield "Waves", _with_bearing(", ".join(waves) or "Not given", "from", weather.wave_from)
    current = _with_bearing(figure(weather.current_speed, "m/s", 1), "toward", weather.current_toward)
    yield "Current", "Not given" if weather.current_speed is None else current
    if weather.water_level is not None:
        yield "Water level", words.sided(weather.water_level, "m", "above the datum", "below the datum")
    if weather.ice:
        yield "Drifting ice", f"{figure(weather.ice.thickness, 'm')} thick"


def _effects(condition: Condition, result: Result) -> Iterator[tuple[str, str]]:
    weather, intact = condition.weather, result.intact
    yield "Icing allowance", weather.icing.capitalize()
    if weather.ice_moment:
        yield "Ice moment", figure(weather.ice_moment, "kN·m", 0)
    if weather.roll is not None:
        yield "Roll", f"{figure(weather.roll, '°')}, at three deviations"
    if intact and intact.wind_speed is not None:
        yield "Design wind", figure(intact.wind_speed, "m/s", 1)
    if intact and (now := intact.wind_now):
        heels = f"{figure(now.heel, '°')} toward {phrases.toward(now.toward)}"
        yield "Heel in this wind", "It would capsize the unit" if now.heel is None else heels


def section(condition: Condition, result: Result) -> Section:
    shown: list[Block] = [Facts(facts=(*_sea(condition.weather), *_effects(condition, result)))]
    if forecast := condition.forecast:
        title = f"Forecast, until {words.when(forecast.until)}" if forecast.until else "Forecast"
        shown += [Heading(text=title), Facts(facts=tuple(_sea(forecast)))]
    return Section(title="Weather", blocks=tuple(shown))
