"""The keys that describe weather: today's, forecast and design. See docs/reference/condition.md."""

import math
from typing import Annotated, Self

from pydantic import (
    AwareDatetime,
    Field,
    ValidationInfo,
    field_validator,
    model_validator,
)

from onboard.unit.fields import Degrees, Flag, Fraction, NonNegative, Number, Positive, Section, Speed

WaveHeight = Annotated[NonNegative, Field(le=45)]
Thickness = Annotated[Positive, Field(le=15)]
Strength = Annotated[Positive, Field(le=20)]  # MPa

WAVE_HEIGHTS = ("wave_significant", "wave_3_percent", "wave_maximum")
THREE_PERCENT = math.sqrt(-math.log(0.03) / 2)  # h3 over Hs, for Rayleigh's distribution


def wind_gain(height: float, minutes: float = 10.0, coastal: bool = False) -> float:
    """RS Part II 2.2.2.4: the wind at a height (m), averaged over `minutes`, as a multiple of w10."""
    return 1 + math.log(max(height, 1.0) / 10) / (5 if coastal else 7) + math.log(10 / minutes) / 20


class WindReading(Section):
    """A wind as it was read, which stands in for `wind_speed`."""

    speed: Speed
    height: Annotated[Number, Field(ge=1, le=200)]  # above the sea
    minutes: Annotated[Number, Field(ge=0.05, le=60)]  # the averaging time
    coastal: Flag = False


class Ridge(Section):
    keel_draught: Annotated[Positive, Field(le=60)]
    consolidated: Thickness
    keel_width: Annotated[Positive, Field(le=500)]
    cohesion: Annotated[NonNegative, Field(le=1)]  # MPa
    friction_angle: Annotated[Positive, Field(le=70)]
    porosity: Fraction

    @model_validator(mode="after")
    def _has_a_keel(self) -> Self:
        if self.keel_draught <= self.consolidated:
            raise ValueError("keel_draught must be more than the consolidated layer's thickness")
        return self


class Frost(Section):
    """A spell in which the tide builds ice on the columns."""

    days: Annotated[Positive, Field(le=365)]
    temperature: Annotated[Number, Field(ge=-70, le=0)]  # the mean, °C
    tidal_range: Annotated[Positive, Field(le=20)]


class Ice(Section):
    """Sea ice. What is left out is taken at its worst, or asked for where that has no bound."""

    thickness: Thickness
    strength: Strength | None = None  # in compression
    rafted: Flag = False
    speed: Annotated[NonNegative, Field(le=5)] | None = None
    toward: Degrees | None = None
    floe_diameter: Annotated[Positive, Field(le=100_000)] | None = None
    concentration: Fraction | None = None
    density: Annotated[Number, Field(ge=0.7, le=0.95)] | None = None
    flexural_strength: Strength | None = None
    modulus: Annotated[Number, Field(ge=100, le=20_000)] | None = None  # MPa
    frozen_in: Flag = False
    jammed: Flag = False  # between the columns
    ridge: Ridge | None = None
    frost: Frost | None = None
    iceberg_contact: Annotated[Positive, Field(le=1000)] | None = None  # m²


class Metocean(Section):
    """Bearings are from the bow, clockwise. One that is left out is taken at its worst."""

    wind_reading: WindReading | None = Field(None, exclude=True)
    wind_speed: Speed | None = Field(None, validate_default=True)  # the 10-minute mean at 10 m
    wind_from: Degrees | None = None
    current_speed: Annotated[Speed, Field(le=10)] | None = None  # at the surface
    current_toward: Degrees | None = None
    wave_significant: WaveHeight | None = None
    wave_3_percent: WaveHeight | None = None
    wave_maximum: WaveHeight | None = None  # the highest single wave, crest to trough
    wave_period: Annotated[Number, Field(ge=1, le=30)] | None = None  # the mean
    wave_from: Degrees | None = None
    water_level: Annotated[Number, Field(ge=-20, le=20)] | None = None  # above that of water_depth
    ice: Ice | None = None

    @field_validator("wind_speed")
    @classmethod
    def _at_ten_metres(cls, speed: float | None, info: ValidationInfo) -> float | None:
        if not (read := info.data.get("wind_reading")):
            return speed
        if speed is not None:
            raise ValueError("give either wind_speed or wind_reading")
        return min(float(read.speed) / wind_gain(read.height, read.minutes, read.coastal), 120.0)

    @model_validator(mode="after")
    def _heights_are_apart(self) -> Self:
        if self.wave_significant is not None and self.wave_3_percent is not None:
            raise ValueError("give either wave_significant or wave_3_percent: each follows from the other")
        least = self.wave_3_percent or THREE_PERCENT * (self.wave_significant or 0.0)
        if self.wave_maximum is not None and self.wave_maximum < least:
            raise ValueError(
                f"wave_maximum is the highest single wave, so it is above the 3 % height of {least:.1f} m"
            )
        return self


class Forecast(Metocean):
    """The worst weather that is expected, up to `until`."""

    until: AwareDatetime | None = None
