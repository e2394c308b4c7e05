"""The keys of the load checks afloat: decks, tank heads, lines, tendons, pontoons and the girder."""

from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from onboard.unit.fields import (
    Density,
    Length,
    Metres,
    Name,
    NonNegative,
    Number,
    Point,
    Positive,
    Pressure,
    Section,
    Span,
    State,
    SupportForce,
)

Strength = Annotated[Number, Field(ge=100, le=2500)]  # MPa; the range refuses kPa and GPa


class DeckUse(Section):
    """The keys of a [[deck_area]] that give RS Part II Table 2.3.6, for an area with no max_pressure."""

    use: Literal["accommodation", "working", "storage", "cement"] | None = None
    cargo_density: Density | None = None
    stack_height: Length | None = None

    @model_validator(mode="after")
    def _stack_is_whole(self) -> Self:
        if (self.cargo_density is None) != (self.stack_height is None):
            raise ValueError("cargo_density and stack_height go together")
        if self.stack_height and self.use not in ("storage", "cement"):
            raise ValueError('cargo_density and stack_height are for use = "storage" or "cement"')
        return self


class TankHead(Section):
    """The keys of a [[tank]] that give the head for which it was built (RS Part II 2.3.7)."""

    design_density: Density | None = None
    air_pipe: Annotated[NonNegative, Field(le=200)] | None = None  # metres above the tank's top
    gas_pressure: NonNegative = 0.0  # kPa over the liquid, in a closed tank

    @model_validator(mode="after")
    def _head_is_whole(self) -> Self:
        if (self.design_density is None) != (self.air_pipe is None):
            raise ValueError("design_density and air_pipe go together")
        if self.gas_pressure and self.design_density is None:
            raise ValueError("gas_pressure needs design_density and air_pipe")
        return self


class StationKeys(Section):
    """[station_keeping]: from the unit's mooring or tendon analysis."""

    motion: Annotated[NonNegative, Field(le=10)] | None = None  # the greatest surge, m for each m of Hs
    surge_period: Positive | None = None  # seconds, on the lines


class Tendon(Section):
    id: Name
    top: Point
    pretension: Positive  # kN at the top, with the unit level at tension_leg.draught
    length: Length | None = None  # in place of tension_leg.length


class TensionLeg(Section):
    """[tension_leg]: what the tendons have in common."""

    draught: Length  # at which they have their pretension, with the water at its reference level
    length: Length
    diameter: Annotated[Positive, Field(le=10)]
    area: Annotated[Positive, Field(le=5)]  # m² of steel
    weight: NonNegative  # kN per metre in air
    modulus: Annotated[Number, Field(ge=1e4, le=1e6)]  # MPa
    design_yield: Strength
    ultimate_strength: Strength
    breaking_load: SupportForce
    part: Literal["special", "primary"]  # the class of the weakest part
    max_angle: Annotated[Positive, Field(le=45)]  # of the flex joints
    wave_tension: NonNegative  # standard deviation in one tendon, kN for each m of Hs
    springing: NonNegative  # likewise, of ringing and springing
    correlation: Annotated[Number, Field(ge=-1, le=1)] = 1.0  # between the two; 1 is the worst
    added_mass_surge: NonNegative | None = None  # tonnes
    added_mass_heave: NonNegative | None = None

    @model_validator(mode="after")
    def _yields_first(self) -> Self:
        if self.design_yield > self.ultimate_strength:
            raise ValueError("design_yield is more than ultimate_strength")
        return self


class TendonState(Section):
    """Tensions are measured at the top, in kN."""

    status: Literal["connected", "removed", "parted"] = "connected"
    tension: NonNegative | None = None  # the mean
    peak: NonNegative | None = None
    trough: NonNegative | None = None
    uplift: Annotated[Number, Field(ge=-5, le=5)] = 0.0  # metres that its foundation has risen


class Shell(Section):
    id: Name
    z: Metres
    max_pressure: Pressure  # kPa


class Brace(Section):
    id: Name
    z: Metres  # of its underside
    diameter: Length
    max_slam: Annotated[Positive, Field(le=10_000)]  # kN per metre
    drag: Positive | None = None  # Cd
    inertia: Positive | None = None  # Cm

    @model_validator(mode="after")
    def _has_both(self) -> Self:
        if (self.drag is None) != (self.inertia is None):
            raise ValueError("drag and inertia go together")
        return self


class SemiKeys(Section):
    """[semi_submersible]: RS Part II 3.2."""

    relative_motion: Annotated[Positive, Field(le=2)] | None = None  # standard deviation, m for each m of Hs
    shells: tuple[Shell, ...] = Field((), alias="shell")
    braces: tuple[Brace, ...] = Field((), alias="brace")

    @model_validator(mode="after")
    def _can_slam(self) -> Self:
        if self.braces and self.relative_motion is None:
            raise ValueError("a brace needs relative_motion, from the unit's motion analysis")
        return self


class Block(Section):
    """A part of the lightship, spread along the hull."""

    x: Span
    mass: Positive
    lcg: Metres | None = None  # the default is its middle

    @property
    def centre(self) -> float:
        return sum(self.x) / 2 if self.lcg is None else self.lcg

    @model_validator(mode="after")
    def _holds_its_centre(self) -> Self:
        if self.lcg is not None and not self.x[0] < self.lcg < self.x[1]:
            raise ValueError("lcg must lie between the two ends of x")
        return self


class GirderLimit(Section):
    """The approved still-water limits at one section. All are sizes, with no sign."""

    x: Metres
    shear: SupportForce  # kN
    negative_shear: SupportForce | None = None  # where it differs
    hogging: Positive  # kN·m
    sagging: Positive
    states: tuple[State, ...] | None = None  # the default is all


class GirderKeys(Section):
    lightship: Annotated[tuple[Block, ...], Field(min_length=1, max_length=2000)]
    limits: Annotated[tuple[GirderLimit, ...], Field(min_length=1, max_length=500)]

    def limits_in(self, state: str) -> list[GirderLimit]:
        return sorted(
            (each for each in self.limits if each.states is None or state in each.states),
            key=lambda each: each.x,
        )

    @model_validator(mode="after")
    def _one_limit_to_a_section(self) -> Self:
        for state in {"", *(state for each in self.limits for state in each.states or ())}:
            for aft, forward in pairwise(self.limits_in(state)):
                if aft.x == forward.x:
                    raise ValueError(f"limits: x = {aft.x:g} is given twice; give each its own states")
        return self

    def faults(self, mass: float, lcg: float) -> Iterator[str]:
        """Against the unit's lightship. What is left within these bounds is spread along the hull."""
        whole = sum(each.mass for each in self.lightship)
        centre = sum(each.mass * each.centre for each in self.lightship) / whole
        length = max(each.x[1] for each in self.lightship) - min(each.x[0] for each in self.lightship)
        if abs(whole - mass) > 0.01 * mass:
            yield f"girder.lightship adds up to {whole:,.0f} t, but the lightship is {mass:,.0f} t"
        elif abs(centre - lcg) > 0.005 * length:
            yield f"girder.lightship has its centre at x = {centre:.2f}, but the lightship at x = {lcg:.2f}"


def tendon_faults(
    type: str, tendons: Sequence[Tendon], keys: TensionLeg | None, lines: Sequence[str]
) -> Iterator[str]:
    if (tendons or keys) and type != "tension-leg":
        yield f'[[tendon]] and [tension_leg] are for type = "tension-leg", and this unit is {type}'
    if bool(tendons) != bool(keys) or 0 < len(tendons) < 3:
        yield "[tension_leg] and at least three [[tendon]] go together"
    ids = Counter([*lines, *(each.id for each in tendons)])
    for each in tendons:
        if ids[each.id] > 1:
            yield f'tendon "{each.id}": another tendon or a line has this id too'
