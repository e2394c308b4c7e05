"""A loading condition: everything that varies, so that `assess` alone decides the verdict."""

import datetime
from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from onboard.unit.afloat_keys import TendonState
from onboard.unit.fields import (
    Degrees,
    Density,
    Flag,
    Groups,
    Length,
    Metres,
    Name,
    NonNegative,
    Number,
    Point,
    Positive,
    Section,
    Speed,
    State,
    SurfaceMethod,
    WaterDensity,
)
from onboard.unit.seabed_keys import Measured, Soil, Tow
from onboard.unit.weather_keys import WAVE_HEIGHTS, Forecast, Metocean

OVERFILL_PERCENT = 101.0


class Lightship(Section):
    mass: Positive
    cog: Point
    as_of: datetime.date | None = None


class Filling(Section):
    percent: NonNegative | None = None
    volume: NonNegative | None = None
    mass: NonNegative | None = None
    sounding: NonNegative | None = None  # upright
    density: Density | None = None
    free_surface: SurfaceMethod | None = None
    slack: Flag | None = None  # overrides full_above and empty_below; the watch's dead band sets it

    @model_validator(mode="after")
    def _one_amount(self) -> Self:
        if sum(each is not None for each in (self.percent, self.volume, self.mass, self.sounding)) != 1:
            raise ValueError("give exactly one of percent, volume, mass and sounding")
        return self


class LineState(Section):
    tension: NonNegative | None = None  # the mean, which the weight uses
    peak: NonNegative | None = None  # which the limit uses; the default is the mean
    status: Literal["deployed", "racked", "parted"] = "deployed"
    bearing: Degrees | None = None
    payout: Annotated[NonNegative, Field(le=10_000)] | None = None
    pull: NonNegative | None = None

    @model_validator(mode="after")
    def _has_a_force(self) -> Self:
        if self.status == "deployed" and self.tension is None and self.pull is None:
            raise ValueError('a deployed line needs a tension; or give status = "racked"')
        return self


class DrivenLoad(Section):
    """A load whose point of action has moved from the one in the unit file."""

    mass: NonNegative
    at: Point


def hung_mass(load: float | DrivenLoad) -> float:
    return load.mass if isinstance(load, DrivenLoad) else load


def with_mass(load: float | DrivenLoad | None, mass: float) -> float | DrivenLoad:
    """Another mass, at the same point of action."""
    return DrivenLoad(mass=mass, at=load.at) if isinstance(load, DrivenLoad) else mass


class LegState(Section):
    tip: Metres | None = None  # below the baseline
    penetration: NonNegative | None = None
    preload: NonNegative | None = None


class Weight(Section):
    name: Name
    mass: Number  # negative for something taken out of the lightship
    cog: Point
    id: Name | None = None
    group: Name | None = None
    area: Name | None = None
    footprint: tuple[Length, Length] | None = None


class Site(Section):
    """What selects the design wind."""

    sheltered: Flag = False
    sea: Name | None = None
    zone: Name | Annotated[int, Field(strict=True)] | None = None
    season: Literal["winter", "spring", "summer", "autumn"] = "winter"
    design_wind: Annotated[Speed, Field(gt=0)] | None = None


class Weather(Metocean):
    """Today's weather."""

    ice_moment: NonNegative = 0.0  # kN·m, from drifting ice
    icing: Literal["none", "half", "full"] = "none"
    roll: Annotated[NonNegative, Field(le=90)] | None = None  # measured: three standard deviations
    outdated: tuple[Name, ...] = ()  # the keys that hold a lost gauge's last reading, or were typed long ago

    def figure(self, key: str) -> object:
        """What a key of `outdated` stands for. `wave_significant` stands for the height by any name."""
        if key == "wave_significant":
            heights = tuple(getattr(self, each) for each in WAVE_HEIGHTS)
            return heights if any(each is not None for each in heights) else None
        if key == "current_speed":
            return self.current_speed or None  # slack water is no figure to keep fresh
        return self.ice if key == "ice_thickness" else getattr(self, key, None)


class Observation(Section):
    """What the draught gauges and inclinometers show. `draught` is at x = y = 0."""

    draught: Metres | None = None
    heel: Annotated[Number, Field(ge=-90, le=90)] | None = None
    trim: Annotated[Number, Field(ge=-90, le=90)] | None = None


class Doubt(Section):
    """Something that must not stand beside a pass: a lost sensor, a flooding alarm."""

    id: Name
    reason: str  # says what a person can do to clear it
    status: Literal["unknown", "fail"] = "unknown"


class Condition(Section):
    format: Literal[1]
    state: State
    flooded: tuple[Name, ...] = ()
    open_doors: tuple[Name, ...] = ()  # watertight doors and manholes
    connected: Groups = ()  # tanks that are open to each other now
    out_of_use: tuple[Name, ...] = ()  # pumps and tanks that no plan may work
    water_density: WaterDensity | None = None
    water_depth: Positive | None = None
    kg_curve: Name | None = None
    lightship: Lightship | None = None
    tanks: dict[str, Filling] = Field(default_factory=dict)
    mooring: dict[str, LineState] = Field(default_factory=dict)
    tendons: dict[str, TendonState] = Field(default_factory=dict)  # one that is not listed is connected
    loads: dict[str, NonNegative | DrivenLoad] = Field(default_factory=dict)
    legs: dict[str, LegState] = Field(default_factory=dict)
    weights: tuple[Weight, ...] = Field((), alias="weight")
    site: Site = Site()
    weather: Weather = Weather()
    forecast: Forecast | None = None
    design_weather: dict[State, Metocean] = Field(default_factory=dict)  # the site's own
    soil: Soil | None = None  # the site's, over foundation.soil
    tow: Tow | None = None
    measured: Measured = Measured()
    observed: Observation = Observation()
    doubts: tuple[Doubt, ...] = Field((), alias="doubt")
