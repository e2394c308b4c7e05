"""The weather's part of a result. Plain values with no numpy."""

from typing import Literal

from onboard.value import Value

CaseName = Literal["design", "today", "forecast"]
Rising = Literal["all", "wind", "waves", "current", "ice"]
CASE_TITLES: dict[CaseName, str] = {
    "design": "design weather",
    "today": "today's weather",
    "forecast": "forecast weather",
}


class WeatherFigures(Value):
    """None for what is not known."""

    wind_speed: float | None = None  # the 10-minute mean at 10 m
    wind_gust: float | None = None  # of 3 s
    wind_from: float | None = None
    wave_significant: float | None = None
    wave_3_percent: float | None = None
    wave_maximum: float | None = None
    wave_period: float | None = None
    wave_from: float | None = None
    current_speed: float | None = None
    current_toward: float | None = None
    water_level: float | None = None
    ice_thickness: float | None = None


class WeatherForces(Value):
    """kN, toward the heading with the largest total. Waves hold what the current adds to their drag."""

    toward: float
    wind: float
    current: float
    waves: float
    ice: float
    total: float
    moment: float  # kN·m, about the footings on the seabed, and about the waterline afloat


class CaseCheck(Value):
    """A criterion as one case judges it."""

    id: str
    title: str
    value: float | None
    limit: float | tuple[float, float] | None
    unit: str
    margin: float | None
    status: Literal["pass", "fail", "unknown", "waived"]
    used: float | None  # the share of its limit; past 1 it fails
    toward: float | None
    reason: str | None
    depth: str = "floating"  # the stage that judges it


class Figure(Value):
    """Shown beside the checks; it decides nothing."""

    id: str
    title: str
    value: float | None = None
    unit: str = ""
    words: str | None = None  # in place of a value: "go", "no-go"
    warning: str | None = None


class PileResult(Value):
    """kN, with compression positive."""

    reaction: float  # in still air and water
    largest: float  # in the design weather or today's, with any load factors
    least: float


class CaseResult(Value):
    name: CaseName
    weather: WeatherFigures
    forces: WeatherForces | None
    checks: tuple[CaseCheck, ...]
    figures: tuple[Figure, ...] = ()
    lacking: tuple[str, ...]  # what a person should enter

    def check(self, id: str) -> CaseCheck | None:
        return next((each for each in self.checks if each.id == id), None)


class WeatherLimit(Value):
    """The weather at which the first load check is on its limit, from its worst heading."""

    rising: Rising  # all of it together, or one part with the rest as today
    weather: WeatherFigures  # where no limit is reached, the worst that was tried
    criterion: str | None  # None where no limit is reached
    title: str | None
    already: bool = False  # the limit is passed even with none of what rises
    past_design: bool = False  # the design weather, which the structure is built for, comes first
