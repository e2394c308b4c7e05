"""The keys of unit.toml."""

from collections.abc import Iterator
from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from onboard.constants import SEA_WATER
from onboard.unit.afloat_keys import (
    DeckUse,
    GirderKeys,
    SemiKeys,
    StationKeys,
    TankHead,
    Tendon,
    TensionLeg,
    tendon_faults,
)
from onboard.unit.ballast_keys import BallastKeys, Pump
from onboard.unit.condition import Lightship
from onboard.unit.damage_keys import DamageCase, Door, subdivision_faults
from onboard.unit.environment_keys import (
    AirGapKeys,
    Column,
    EarthquakeKeys,
    EnvironmentKeys,
    Member,
    Slender,
    StressPoint,
)
from onboard.unit.fields import (
    Degrees,
    Density,
    Flag,
    Fraction,
    Groups,
    Length,
    LineForce,
    Metres,
    Name,
    NonNegative,
    Number,
    Percent,
    PlanPoint,
    Point,
    Positive,
    Pressure,
    Section,
    Span,
    Speed,
    State,
    SurfaceMethod,
    WaterDensity,
)
from onboard.unit.seabed_keys import FoundationKeys, JackupKeys, Pile
from onboard.unit.selftest_keys import ApprovedCondition, Reading
from onboard.unit.sensors import Link, Sensor
from onboard.unit.shapes import MaybeShaped, Shaped
from onboard.unit.table_keys import Axes, TableRef
from onboard.unit.watch_keys import TankWatch, WatchSettings
from onboard.unit.weather_keys import Metocean
from onboard.unit.weight_control_keys import WeightControlKeys
from onboard.unit.wind_keys import TRUSSES, Exposure, IcingKeys, WindKeys

UnitType = Literal[
    "column-stabilized", "self-elevating", "submersible", "surface", "tension-leg", "gravity", "piled"
]
RuleSet = Literal["rs", "modu", "is-code"]
Angle = Annotated[NonNegative, Field(le=90)]


class HullPart(Shaped, Exposure):
    id: Name | None = None


class Windage(Shaped, Exposure):
    id: Name
    fill: Annotated[Fraction, Field(gt=0)] | None = None


class TankKeys(MaybeShaped, TankHead, TankWatch):
    id: Name
    contents: Literal[
        "ballast", "fuel", "fresh-water", "drill-water", "mud", "brine", "base-oil", "bulk", "other"
    ]
    density: Density
    parts: tuple[Shaped, ...] = ()
    table: TableRef | None = None
    heel_table: TableRef | None = None  # the heel corrections, if they are not in `table`
    cog: Point | None = None  # these three for what a table lacks, where there is no shape
    i_transverse: NonNegative | None = None
    i_longitudinal: NonNegative | None = None
    clip: Flag = False  # only what lies within the hull
    permeability: Annotated[Fraction, Field(gt=0)] = 1.0
    sounding_at: PlanPoint | None = None
    free_surface: SurfaceMethod | None = None
    full_above: Percent = 98.0
    empty_below: Percent = 0.0
    residue: Percent | None = None  # these two in place of [ballast]'s
    greatest_fill: Percent | None = None

    @model_validator(mode="after")
    def _is_described(self) -> Self:
        if not (self.has_shape or self.parts or self.table):
            raise ValueError("needs a shape (box, cylinder, cone, extrusion or mesh) or a table")
        if self.empty_below >= self.full_above:
            raise ValueError("empty_below must be less than full_above")
        return self


class Compartment(Shaped):
    id: Name
    permeability: Fraction
    fitted: Flag = False  # cut to the hull, less the tanks and the compartments listed before it
    sea_piping: Flag = False  # a pump room, or machinery that is cooled by sea water


class Opening(Section):
    id: Name
    at: Point
    closure: Literal["open", "weathertight", "watertight"] = "open"
    leads_to: Name | None = None  # the space that floods if it goes under


class DraughtMark(Section):
    id: Name
    at: PlanPoint
    offset: Metres = 0.0


class Load(Section):
    id: Name
    kind: Literal["hook", "rotary", "setback", "riser", "crane", "cantilever"]
    at: Point


class Line(Section):
    id: Name
    fairlead: Point
    bearing: Degrees | None = None
    weight: NonNegative | None = None
    breaking_load: LineForce | None = None
    tension_limit: LineForce | None = None  # kN; the default is a share of the breaking load
    broken_limit: LineForce | None = None  # likewise, with another line broken
    stiffness: Annotated[Number, Field(ge=1000)] | None = None  # EA, kN
    length: Annotated[Positive, Field(le=10_000)] | None = None  # the whole line's
    vertical: Flag = False
    locker: Point | None = None  # where the lightship holds the line that is not paid out
    mass_per_metre: Annotated[Positive, Field(le=2)] | None = None  # tonnes, in air

    @model_validator(mode="after")
    def _catenary_has_weight(self) -> Self:
        if not self.vertical and self.weight is None:
            raise ValueError("needs weight (kN per metre in water), or vertical = true")
        if (self.locker is None) != (self.mass_per_metre is None):
            raise ValueError("locker and mass_per_metre go together")
        return self

    @model_validator(mode="after")
    def _limits_come_before_breaking(self) -> Self:
        for key in ("tension_limit", "broken_limit"):
            if self.breaking_load and (getattr(self, key) or 0.0) > self.breaking_load:
                raise ValueError(f"{key} is more than breaking_load")
        return self


class DeckArea(DeckUse):
    id: Name
    x: Span
    y: Span
    z: Metres
    max_pressure: Pressure | None = None
    max_mass: Annotated[Positive, Field(le=100_000)] | None = None

    def spans(self, x: float, y: float) -> bool:
        """In plan, at any height."""
        return self.x[0] <= x <= self.x[1] and self.y[0] <= y <= self.y[1]


class Leg(MaybeShaped, Exposure):
    id: Name
    at: PlanPoint
    mass: Positive | None = None
    length: Length | None = None
    vcg: Length | None = None
    fill: Annotated[Fraction, Field(gt=0)] | None = None
    buoyant: Fraction | None = None  # the share of the outline that displaces water

    @property
    def buoyant_share(self) -> float:
        """An open truss gives no buoyancy unless the unit says how much."""
        is_open = self.form in TRUSSES or (self.fill or 1) < 1
        return float(not is_open) if self.buoyant is None else self.buoyant

    @model_validator(mode="after")
    def _moves_whole(self) -> Self:
        if (self.mass or self.has_shape) and not (self.mass and (self.has_shape or self.length)):
            raise ValueError("a leg that moves needs its mass, and a shape or a length")
        if self.length and self.vcg and self.vcg > self.length:
            raise ValueError("vcg, measured from the tip, is more than the length")
        return self


class OwnLimit(Section):
    """A limit of the unit's own, beside the rules."""

    id: Name
    quantity: Literal[
        "gm", "kg", "displacement", "wind-heel", "downflooding-angle", "second-intercept", "area-ratio"
    ]
    min: Number | None = None
    max: Number | None = None
    states: tuple[State, ...] | None = None
    toward: Annotated[tuple[Degrees, ...], Field(min_length=1, max_length=35)] | None = None  # else all round
    clause: Name = "The unit's own limit"

    @model_validator(mode="after")
    def _has_one_bound(self) -> Self:
        if (self.min is None) == (self.max is None):
            raise ValueError("give either min or max")
        return self


class TwinPontoon(Section):
    """The booklet's figures for RS Part IV 3.2.1.3."""

    pontoon_volume: Positive
    column_volume: Positive
    total_volume: Positive
    waterplane_inertia: Positive
    pontoon_length: Length
    pontoon_spacing: Length
    column_spacing: Length
    deck_height: Length


class Approved(Section):
    allowable_kg: TableRef | None = None
    wind_moments: TableRef | None = None
    hydrostatics: TableRef | None = None
    cross_curves: TableRef | None = None
    downflooding: TableRef | None = None
    free_surface: Literal["transverse", "longitudinal", "larger"] | None = None
    ignore_small_tanks: Flag = False
    kg_includes_mooring: Flag = True
    leg_tips: dict[str, Span] = Field(default_factory=dict)  # for which each named KG curve holds
    draught_at: PlanPoint = (0.0, 0.0)
    unknown_weight_z: Metres | None = None
    draught: dict[State, Span] = Field(default_factory=dict)
    inclination: dict[State, Angle] = Field(default_factory=dict)
    waived: dict[str, Name] = Field(default_factory=dict)
    design_wind: dict[State, Annotated[Speed, Field(gt=0)]] = Field(default_factory=dict)
    weather: dict[State, Metocean] = Field(default_factory=dict)  # the design weather of the load checks
    roll: dict[State, Angle] = Field(default_factory=dict)
    roll_one_grade_up: Angle | None = None
    roll_from: Literal["upright", "static-heel"] = "upright"
    relative_motion: dict[State, NonNegative] = Field(default_factory=dict)
    movable_load: dict[State, NonNegative] = Field(default_factory=dict)
    quick_release: Flag = False
    bilge: Literal["round", "sharp"] = "round"
    bilge_keel_area: NonNegative = 0.0
    deck_edge: tuple[Point, ...] = ()
    twin_pontoon: TwinPontoon | None = None
    test_tolerance: Reading = "smaller"


class UnitFile(Section):
    format: Literal[1]
    name: Name
    type: UnitType
    water_density: WaterDensity = SEA_WATER
    rules: tuple[RuleSet, ...]
    connected: Groups = ()  # tanks that are always open to each other
    lightship: Lightship
    table_axes: Axes = Axes()
    hull: tuple[HullPart, ...] = ()
    cutouts: tuple[Shaped, ...] = Field((), alias="cutout")  # taken out of every part of the hull
    windage: tuple[Windage, ...] = ()
    tanks: tuple[TankKeys, ...] = Field((), alias="tank")
    compartments: tuple[Compartment, ...] = Field((), alias="compartment")
    openings: tuple[Opening, ...] = Field((), alias="opening")
    doors: tuple[Door, ...] = Field((), alias="door")
    damage_cases: tuple[DamageCase, ...] = Field((), alias="damage_case")
    draught_marks: tuple[DraughtMark, ...] = Field((), alias="draught_mark")
    loads: tuple[Load, ...] = Field((), alias="load")
    mooring: tuple[Line, ...] = ()
    tendons: tuple[Tendon, ...] = Field((), alias="tendon", max_length=64)
    tension_leg: TensionLeg | None = None
    station_keeping: StationKeys = StationKeys()
    semi_submersible: SemiKeys | None = None
    girder: GirderKeys | None = None
    deck_areas: tuple[DeckArea, ...] = Field((), alias="deck_area")
    legs: tuple[Leg, ...] = Field((), alias="leg")
    jackup: JackupKeys = JackupKeys()
    foundation: FoundationKeys = FoundationKeys()
    piles: tuple[Pile, ...] = Field((), alias="pile", max_length=64)
    members: tuple[Member, ...] = Field((), alias="member", max_length=500)
    columns: tuple[Column, ...] = Field((), alias="column", max_length=32)
    environment: EnvironmentKeys = EnvironmentKeys()
    air_gap: AirGapKeys = AirGapKeys()
    stress_points: tuple[StressPoint, ...] = Field((), alias="stress_point")
    slender: tuple[Slender, ...] = ()
    earthquake: EarthquakeKeys | None = None
    limits: tuple[OwnLimit, ...] = Field((), alias="limit")
    pumps: tuple[Pump, ...] = Field((), alias="pump")
    test_conditions: tuple[ApprovedCondition, ...] = Field((), alias="test_condition")
    ballast: BallastKeys = BallastKeys()
    approved: Approved = Approved()
    wind: WindKeys = WindKeys()
    icing: IcingKeys = IcingKeys()
    watch: WatchSettings = WatchSettings()
    weight_control: WeightControlKeys = WeightControlKeys()
    links: tuple[Link, ...] = Field((), alias="link")
    sensors: tuple[Sensor, ...] = Field((), alias="sensor")

    def faults_between_keys(self) -> Iterator[tuple[str, set[str]]]:
        """Each with the sections that it rests on."""
        spaces = [each.id for each in self.tanks] + [each.id for each in self.compartments]
        led_to = [(each.id, each.leads_to) for each in self.openings]
        for fault in subdivision_faults(spaces, self.doors, self.damage_cases, led_to):
            yield fault, set()
        lines = [each.id for each in self.mooring]
        for fault in tendon_faults(self.type, self.tendons, self.tension_leg, lines):
            yield fault, {"[type]", "[tendon]", "[tension_leg]"}
        for fault in self.girder.faults(self.lightship.mass, self.lightship.cog[0]) if self.girder else ():
            yield fault, {"[lightship]"}
        if not self.hull and not self.approved.hydrostatics:
            yield "needs a hull: at least one [[hull]], or approved.hydrostatics", {"[hull]", "[approved]"}

    @model_validator(mode="after")
    def _agrees_with_itself(self) -> Self:
        if faults := [fault for fault, _ in self.faults_between_keys()]:
            raise ValueError("\n".join(faults))
        return self
