"""The keys of units that stand on the seabed. See docs/reference/load-keys.md."""

from itertools import pairwise
from typing import Annotated, Literal, Self

from pydantic import AfterValidator, Field, model_validator

from onboard.unit.environment_keys import Coefficient, Seconds, Tube
from onboard.unit.fields import (
    Flag,
    Length,
    Metres,
    Name,
    NonNegative,
    Number,
    PlanPoint,
    Positive,
    Section,
    Span,
    SupportForce,
)
from onboard.unit.weather_keys import WaveHeight

OnLegs = Literal["jacking", "preloading", "elevated"]
Tilt = Annotated[NonNegative, Field(le=45)]
Factor = Annotated[Number, Field(ge=1, le=5)]
Friction = Annotated[NonNegative, Field(le=60)]  # degrees


def _by_rising_force(rows: tuple[tuple[float, float], ...]) -> tuple[tuple[float, float], ...]:
    if any(low[0] >= high[0] for low, high in pairwise(rows)):
        raise ValueError("each row is [leg force, angle], and the forces must rise")
    return rows


TiltTable = Annotated[
    tuple[tuple[NonNegative, Tilt], ...], Field(min_length=1), AfterValidator(_by_rising_force)
]


class Soil(Section):
    friction: Annotated[Positive, Field(le=2)] | None = None  # a coefficient
    friction_angle: Friction | None = None
    cohesion: NonNegative = 0.0  # kPa
    max_pressure: Annotated[Positive, Field(le=30_000)] | None = None
    firmness: Literal["soft", "medium", "hard"] | None = None  # RS Part II table 3.3.2.5.3
    shear_modulus: Positive | None = None  # kPa
    poisson: Annotated[NonNegative, Field(le=0.5)] | None = None
    buried: Flag = False  # the footings lie deep

    @model_validator(mode="after")
    def _is_consistent(self) -> Self:
        if self.friction is not None and self.friction_angle is not None:
            raise ValueError("give either friction or friction_angle")
        if (self.shear_modulus is None) != (self.poisson is None):
            raise ValueError("shear_modulus and poisson go together")
        return self


class LegTube(Tube):
    """One leg: its chords, with an allowance for the bracing in their coefficients."""

    chords: Annotated[int, Field(strict=True, ge=1, le=8)]
    rack: tuple[NonNegative, NonNegative] | None = None  # the heights of a tooth's root, and of the tooth


class Touchdown(Section):
    stiffness: Positive  # of one leg, sideways, kN/m
    inertia: Annotated[float, Field(strict=True, gt=0, le=1e12)]  # of the unit in roll or pitch, t·m²
    max_force: SupportForce


class Helideck(Section):
    x: Metres  # its edge that is farthest from G
    z: Metres


class JackupKeys(Section):
    leg: LegTube | None = None
    leg_inertia: Positive | None = None  # the effective second moment of one leg, m⁴
    guides: tuple[Metres, Metres] | None = None  # z of the lower and the upper; the default is the hull's
    footing_radius: Length | None = None
    footing_moment: NonNegative = 0.0  # kN·m of all footings, where that is approved
    frequency_factor: Coefficient | None = None  # ηd of RS Part II figure 3.1.2.4
    jacking_capacity: SupportForce | None = None  # kN on one leg's jacks, moving
    holding_capacity: SupportForce | None = None  # and at rest
    preload: Positive | None = None  # kN at each footing, by the operating manual
    max_hull_mass: dict[OnLegs, Positive] = Field(default_factory=dict)
    allowed_tilt: dict[OnLegs, TiltTable] = Field(default_factory=dict)
    air_gap: dict[Literal["jacking", "preloading"], Span] = Field(default_factory=dict)
    max_leg_moment: Positive | None = None  # kN·m at the upper guide
    roll_period: Seconds | None = None
    gyradius: Length | None = None  # about the waterline, with the added inertia; gives the roll period
    touchdown: Touchdown | None = None
    helideck: Helideck | None = None


class Layer(Section):
    thickness: Length
    friction: NonNegative  # kPa on the shaft; below 35 m, its value at 35 m
    inner_friction: NonNegative = 0.0
    liquidity: Annotated[Number, Field(ge=-1, le=2)] | None = None  # of a clay
    factor: Coefficient = 1.0


class Socket(Section):
    """Drilled and grouted, below a driven sleeve whose layers give their undrained cohesion as `friction`."""

    diameter: Length
    length: Length
    unit_weight: Positive  # kN/m³
    friction_angle: Friction
    factor: Coefficient


class PileSoil(Section):
    """For a cross-check of the piles' capacity: VSN 51.3-85 5.8 to 5.11."""

    diameter: Length
    bore: Length
    tip_resistance: NonNegative  # kPa
    tip_factor: Coefficient = 1.0
    layers: Annotated[tuple[Layer, ...], Field(min_length=1)]
    socket: Socket | None = None

    @model_validator(mode="after")
    def _has_a_wall(self) -> Self:
        if self.bore >= self.diameter:
            raise ValueError("bore must be less than diameter")
        return self


class Pile(Section):
    id: Name
    at: PlanPoint
    rake: Annotated[NonNegative, Field(le=45)] = 0.0  # degrees from upright; not computed, so unknown
    capacity: SupportForce | None = None  # kN, Fd
    tension_capacity: Annotated[NonNegative, Field(le=200_000)] | None = None


class Skirt(Section):
    resistance: Positive  # kN
    factor: Factor


class FoundationKeys(Section):
    seabed: Metres = 0.0  # z
    x: Span | None = None  # a rectangular base
    y: Span | None = None
    diameter: Length | None = None  # or a round one
    centre: PlanPoint = (0.0, 0.0)
    soil: Soil | None = None
    sliding_factor: Factor | None = None
    eccentricity_factor: Annotated[Positive, Field(le=2)] = 1.0
    skirt: Skirt | None = None
    pile_factor: Factor | None = None  # γk
    pile_soil: PileSoil | None = None
    combination: Literal["rs", "vsn"] = "rs"
    equipment: NonNegative = 0.0  # tonnes of the lightship that VSN counts as a long-term load
    sway_stiffness: Positive | None = None  # kN/m at a jacket's top
    max_settlement: Length | None = None
    max_shift: Length | None = None
    max_scour: Length | None = None

    @model_validator(mode="after")
    def _has_one_base(self) -> Self:
        if (self.x is None) != (self.y is None) or (self.x and self.diameter):
            raise ValueError("a base has either x and y, or a diameter")
        return self


class Stress(Section):
    """MPa."""

    x: Number = 0.0
    y: Number = 0.0
    shear: Number = 0.0


class Measured(Section):
    """What the structure's instruments show, or the last survey found."""

    legs: dict[str, Number] = Field(default_factory=dict)  # tonnes on each leg's jacks
    stress: dict[str, Stress] = Field(default_factory=dict)
    tilt: Tilt | None = None  # where there are no inclinometers
    settlement: Metres | None = None
    shift: NonNegative | None = None
    scour: NonNegative | None = None
    sway_period: Seconds | None = None
    ground_acceleration: NonNegative | None = None  # cm/s²: the peak since the last inspection
    ground_velocity: NonNegative | None = None  # cm/s

    def updated(self, news: "Measured") -> "Measured":
        """What `news` leaves out stays as it is."""
        return self.model_copy(update={key: value for key, value in news if value not in (None, {})})


class Tow(Section):
    days: Annotated[NonNegative, Field(le=365)]
    wave_maximum: WaveHeight  # the route's highest single wave in 50 years
