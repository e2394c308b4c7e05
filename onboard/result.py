"""What an assessment returns. Plain values with no numpy, so that any client can load them quickly."""

from typing import Literal

from pydantic import Field

from onboard.afloat_result import GirderSection, LeakCover, Resultant, StationCase, TendonsResult
from onboard.value import Value
from onboard.weather_result import CaseResult, Figure, PileResult, WeatherLimit

Status = Literal["pass", "fail", "unknown", "waived"]
Verdict = Literal["pass", "fail", "unknown"]
Depth = Literal["floating", "intact", "reserve", "damage"]
Balance = Literal["stable", "loll", "sinks", "capsizes", "not-found", "not-computed"]
Method = Literal["free-trim", "free-twist"]
Point = tuple[float, float, float]


class Criterion(Value):
    id: str
    title: str
    clause: str
    value: float | None = None
    limit: float | tuple[float, float] | None = None
    unit: str = ""
    margin: float | None = None  # positive when safe
    status: Status
    advisory: bool = False
    always_advisory: bool = False  # otherwise it is advisory only beside a judged `approved.kg`
    toward: float | None = None
    reason: str | None = None
    case: str | None = None  # "free", "moored", "line A1 broken" or "observed"
    opening: str | None = None  # the one that governs
    method: Method | None = None
    confirmed: bool = True  # false where a figure has not been compared with the printed rule
    depth: Depth = "floating"  # the stage that judges it


class TankResult(Value):
    volume: float
    mass: float
    percent: float
    sounding: float  # upright
    density: float
    cog: Point
    slack: bool
    free_surface_moment: tuple[float, float]  # t·m, transverse and longitudinal


class LineResult(Value):
    tension: float
    vertical: float
    horizontal: float | None
    status: Literal["deployed", "racked", "parted"]
    bearing: float | None = None
    payout: float | None = None
    in_locker: float | None = None  # tonnes


class DeckResult(Value):
    mass: float | None = None
    pressure: float | None = None
    max_mass: float | None = None
    max_pressure: float | None = None
    fallback: bool = False  # that pressure is the rules' least for such a deck, and not this deck's own
    spread: bool = False  # a weight with no footprint is spread over the area, so the true pressure is higher


class LegResult(Value):
    """kN. All are None afloat."""

    reaction: float | None = None  # at the footing, in still air and water
    largest: float | None = None  # likewise, in the design weather or today's
    least: float | None = None
    on_jacks: float | None = None  # what its load cells should show now
    measured: float | None = None  # and what they do show
    preload: float | None = None
    preload_ratio: float | None = None  # the preload over the largest reaction


class FreeSurface(Value):
    transverse: float
    longitudinal: float


class Gm(Value):
    transverse: float | None = None
    longitudinal: float | None = None
    least: float | None = None
    least_toward: float | None = None


class Curve(Value):
    """Righting and heeling levers (m) toward one direction. Levers past a fade are None."""

    format: int = 1
    toward: float
    angles: tuple[float, ...]
    gz: tuple[float | None, ...]
    heeling_arm: tuple[float | None, ...] | None = None
    trim: tuple[float | None, ...] = ()  # the free trim about the lever direction
    downflooding_angle: float | None = None
    downflooding_opening: str | None = None
    faded_at: float | None = None
    method: Method = "free-trim"
    # The rest is given for a curve that the rules have judged. Areas are in m·rad, up to limit_angle.
    case: str | None = None
    leads_toward: float | None = None  # where a free-twist path really goes
    wind_speed: float | None = None
    first_intercept: float | None = None
    second_intercept: float | None = None
    limit_angle: float | None = None
    righting_area: float | None = None
    heeling_area: float | None = None
    reason: str | None = None  # why levers are missing


class Bearing(Value):
    """One direction of the circular diagram, in its worst case."""

    toward: float
    area_ratio: float | None
    first_intercept: float | None
    downflooding_angle: float | None
    method: Method


class WindNow(Value):
    """The unit in the wind that is measured now."""

    speed: float
    toward: float
    heel: float | None  # the inclination toward `toward`; None if the wind would capsize the unit
    margin: float | None  # degrees from that heel to downflooding or the second intercept
    area_ratio: float | None


class Intact(Value):
    """What the all-round stage adds beside its criteria."""

    wind_speed: float | None
    required_ratio: float | None
    circle: tuple[Bearing, ...]
    curve: Curve | None  # toward the direction with the least area ratio
    wind_now: WindNow | None = None
    age: float = 0  # seconds since the condition that it was computed for


class KgReserve(Value):
    """How far KG could rise before the first direct criterion fails; negative if one has."""

    rise: float | None
    criterion: str | None
    age: float = 0


class Room(Value):
    """The tonnes that may still go on a deck area, spread over it, with their centre `height` m above it."""

    area: str
    mass: float | None  # None if no limit is reached, or it cannot be told
    height: float
    limiting: str | None  # a criterion's id
    title: str
    reason: str | None = None


class Result(Value):
    format: int = 1
    unit_name: str
    unit_checksum: str
    state: str
    water_density: float
    depth: Depth
    support: Literal["afloat", "tendons", "seabed"] = "afloat"
    equilibrium: Balance
    mass: float
    cog: Point
    kg: float
    displacement: float | None
    draught: float | None
    heel: float | None
    trim: float | None
    inclination: float | None
    free_surface: FreeSurface
    gm: Gm
    tanks: dict[str, TankResult]
    mooring: dict[str, LineResult]
    mooring_resultant: Resultant | None = None
    station_keeping: tuple[StationCase, ...] = ()  # from depth `intact` on
    tendons: TendonsResult | None = None
    girder: tuple[GirderSection, ...] = ()
    leak_cover: LeakCover | None = None
    deck_areas: dict[str, DeckResult]
    variable_deck_load: float = 0  # weights, [loads], and tanks above the water other than ballast
    flooded: tuple[str, ...] = ()
    legs: dict[str, LegResult]
    piles: dict[str, PileResult] = Field(default_factory=dict)
    load_figures: tuple[Figure, ...] = ()
    weather_cases: tuple[CaseResult, ...] = ()
    weather_limits: tuple[WeatherLimit, ...] = ()  # from depth `intact` on
    criteria: tuple[Criterion, ...]
    intact: Intact | None = None
    kg_reserve: KgReserve | None = None
    verdict: Verdict
    limiting: str | None
    reasons: tuple[str, ...]
    warnings: tuple[str, ...] = ()

    def criterion(self, id: str) -> Criterion | None:
        return next((each for each in self.criteria if each.id == id), None)
