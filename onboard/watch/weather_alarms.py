"""Alarms that the weather cases raise, beside those of broken limits."""

from collections.abc import Iterable, Iterator, Sequence
from datetime import datetime

from onboard import phrases
from onboard.result import Result
from onboard.unit.condition import Condition
from onboard.watch.findings import Finding
from onboard.weather_result import CaseCheck

_CELLS_APART = 0.05  # of the mean leg reaction
_MINUTE = 60.0

# Within this of its limit, the weather's own unsteadiness must not raise and clear an alarm by turns.
_NOISE = {
    "wind_speed": {"weather.wind": 1.0},
    "wave_significant": {"weather.waves": 0.3, "air-gap": 0.1},
    "current_speed": {"weather.current": 0.1},
    "water_level": {"weather.level": 0.1, "air-gap": 0.1},
}

_STORM = "Follow the heavy-weather plan, and move weight so as to ease this limit."
_SURVEY = "Survey the foundation, and ask the engineers ashore before loading it further."
ADVICE = {
    "weather": "Stop the work, and follow the heavy-weather plan: this state is not built for such weather.",
    "weather.level": "Check the water depth and a jack-up's leg tips. If they are right, stop the work.",
    "seabed": f"{_STORM} For settlement, shift or scour: survey the foundation.",
    "jackup": "Stop jacking and loading, and follow the operating manual for this limit.",
    "jackup.touchdown": "Keep the legs clear of the seabed until the roll is less.",
    "air-gap": "Check the water depth and level. Raise the hull if you can, or clear the lower decks.",
    "pile": "Move weight away from this pile, or take it off.",
    "pile-tension": "Move weight toward this pile, and follow the heavy-weather plan.",
    "jacket": _STORM,
    "stress": "Stop lifts, check the gauge, and inspect this member.",
    "vortex": "Look at this member for vibration, and keep people clear of it.",
    "earthquake": _SURVEY,
}


def noise(measured: Iterable[str]) -> dict[str, float]:
    """By criterion. A typed figure has none, so its alarm clears as soon as the limit is met."""
    return {id: each for key in measured for id, each in _NOISE.get(key, {}).items()}


def _told(checks: Sequence[CaseCheck]) -> str:
    worst = max(checks, key=lambda each: each.used or 0.0)
    value, limit = phrases.figure(worst.value, worst.unit), phrases.limit(worst.limit, worst.unit)
    figures = "" if worst.value is None else f", {value} against {limit}"
    return worst.title + figures + f" (and {len(checks) - 1} more)" * (len(checks) > 1)


def _of_cases(result: Result) -> Iterator[Finding]:
    failing = {
        case.name: [each for each in case.checks if each.status == "fail"] for case in result.weather_cases
    }
    in_design = {each.id for each in failing.get("design", ())}
    # The limit's own alarm may have stood, acknowledged, since long before the storm.
    if now := [each for each in failing.get("today", ()) if each.id in in_design]:
        yield Finding(
            "weather.today",
            "alarm",
            "weather",
            f"Now in today's weather too: {_told(now)}",
            _STORM,
            5,
            _MINUTE,
        )
    if coming := failing.get("forecast"):
        advice = (
            "The state is temporary: reach one that is built for this weather before it comes, and set it."
            if result.state == "temporary"
            else "Prepare for it while there is time: see the Loads page."
        )
        yield Finding(
            "weather.forecast",
            "warning",
            "weather",
            f"In the forecast weather: {_told(coming)}",
            advice,
            1,
            _MINUTE,
        )


def _of_load_cells(result: Result) -> Iterator[Finding]:
    mean = sum(leg.reaction or 0.0 for leg in result.legs.values()) / max(len(result.legs), 1)
    for id, leg in result.legs.items():
        if leg.measured is not None and leg.on_jacks is not None:
            over = leg.measured - leg.on_jacks
            if abs(over) > _CELLS_APART * abs(mean):
                size, side = phrases.figure(abs(over), "kN"), "more" if over > 0 else "less"
                message = f"The load cells of leg {id} show {size} {side} than is calculated"
                advice = "Check the weights, the cells and the leg's penetration. The worse figure is judged."
                yield Finding(f"legs.differ.{id}", "caution", id, message, advice, 2 * _MINUTE, 5 * _MINUTE)


def findings(result: Result, condition: Condition, utc: datetime) -> list[Finding]:
    found = [*_of_cases(result), *_of_load_cells(result)]
    if (forecast := condition.forecast) and forecast.until and forecast.until < utc:
        found.append(
            Finding(
                "weather.old-forecast",
                "caution",
                "weather",
                "The forecast has run out",
                "Enter a new one, or clear it.",
            )
        )
    today = [figure for case in result.weather_cases if case.name == "today" for figure in case.figures]
    for figure in (*result.load_figures, *today):
        if figure.warning:
            message, advice = (
                f"{figure.title}: {figure.warning}",
                "See the Loads page, and tell the engineers ashore.",
            )
            found.append(
                Finding(f"loads.{figure.id}", "caution", "loads", message, advice, _MINUTE, 5 * _MINUTE)
            )
    return found
