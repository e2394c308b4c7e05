"""The weather cases, and the share of each load check that they use. It needs no numpy."""

from collections.abc import Iterable, Iterator

from onboard.limit_use import share_used
from onboard.reports import words
from onboard.reports.blocks import tone_of
from onboard.reports.document import Cell, Column, Row, Table
from onboard.reports.figure_tables import (
    UNIT,
    bearing,
    column,
    digits_for,
    figures_table,
    filled_table,
    percent,
)
from onboard.reports.load_checks import load_checks
from onboard.result import Result
from onboard.weather_result import CaseCheck, WeatherFigures

_WEATHER = {
    "wind_speed": Column(heading="Wind", unit="m/s", digits=1),
    "wave_significant": Column(heading="Hs", unit="m", digits=1),
    "wave_3_percent": Column(heading="H 3 %", unit="m", digits=1),
    "wave_maximum": Column(heading="H max", unit="m", digits=1),
    "wave_period": Column(heading="Period", unit="s", digits=1),
    "current_speed": Column(heading="Current", unit="m/s", digits=1),
    "water_level": Column(heading="Level", unit="m", digits=1, sides=("up", "down")),
    "ice_thickness": Column(heading="Ice", unit="m"),
}
_RISING = {"all": "All together", "wind": "Wind", "waves": "Waves", "current": "Current", "ice": "Ice"}


def _weather(figures: WeatherFigures, keys: Iterable[str]) -> list[Cell]:
    return [getattr(figures, key) for key in keys]


def _forces(result: Result) -> Iterator[Table]:
    """A unit that floats gives way to each wave, so their peak is not added to what it has to hold."""
    stands = result.support == "seabed"
    rows = [
        Row(
            cells=(
                words.sentence(case.name),
                bearing(forces.toward),
                *(each or "" for each in (forces.wind, forces.current, forces.waves * stands, forces.ice)),
                *((forces.total, forces.moment) if stands else ("", "")),
            )
        )
        for case in result.weather_cases
        if (forces := case.forces)
    ]
    parts = (column(name, "kN") for name in ("Wind", "Current", "Waves", "Ice", "Total"))
    columns = column("Case"), column("Toward", "°", 0), *parts, column("Moment", "kN·m")
    return filled_table("Forces of the weather", columns, rows)


def weather_tables(result: Result) -> list[Table]:
    """The design case beside today's and the forecast, and the weather at which a limit is reached."""
    cases = [
        Row(
            cells=(words.sentence(case.name), *_weather(case.weather, _WEATHER)),
            note="; ".join(case.lacking),
        )
        for case in result.weather_cases
    ]
    cases *= any(cell not in (None, "") for row in cases for cell in row.cells[1:])
    keys = ("wind_speed", "wave_significant", "current_speed", "ice_thickness")
    limits = [
        Row(
            cells=(
                _RISING[limit.rising],
                *_weather(limit.weather, keys),
                f"{'* ' * limit.past_design}{limit.title}" if limit.title else "No limit is reached",
            ),
            tone="fail" if limit.already else "plain",
            note="The limit is passed even without it" * limit.already,
        )
        for limit in result.weather_limits
    ]
    lacks_today = any(case.lacking for case in result.weather_cases if case.name == "today")
    return [
        *filled_table("Weather", (column("Case"), *_WEATHER.values()), cases),
        *filled_table(
            "Weather at the first limit",
            (column("Rising"), *(_WEATHER[key] for key in keys), column("Limited by")),
            limits,
            "* This is worse than the design weather, which is the limit to work to. "
            * any(each.past_design and each.title for each in result.weather_limits)
            + "Derived, from the worst heading. Where one part rises, the rest is as today"
            + (", or nil where today's is not known." if lacks_today else "."),
        ),
        *_forces(result),
        *figures_table(
            "In the weather", ((case.name, each) for case in result.weather_cases for each in case.figures)
        ),
    ]


def _in_case(check: CaseCheck | None) -> Cell:
    if check is None:
        return ""
    share = share_used(check)
    return check.status if check.status == "unknown" or share is None else 100 * share


def checks_table(result: Result) -> list[Table]:
    """Each check as it is judged, and the share of its limit that each weather case uses."""
    cases = result.weather_cases
    rows = [
        Row(
            cells=(
                each.title + " †" * (not each.confirmed),
                each.value,
                each.limit if not isinstance(each.limit, tuple) else "{:g} to {:g}".format(*each.limit),
                each.unit,
                percent(share_used(each)),
                *(_in_case(case.check(each.id)) for case in cases),
                "advisory" if each.advisory else each.status,
            ),
            tone=tone_of(each),
            note=each.reason or "",
            digits=digits_for(each.unit),
        )
        for each in load_checks(result)
    ]
    columns = (
        *map(column, ("Check", "Value", "Limit", UNIT)),
        column("Used", "%"),
        *(column(words.sentence(case.name), "%") for case in cases),
        column("Status"),
    )
    note = "The forecast warns, and does not decide the verdict." * any(e.name == "forecast" for e in cases)
    return list(filled_table("Load checks", columns, rows, note))
