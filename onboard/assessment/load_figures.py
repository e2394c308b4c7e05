"""Figures that go with the load checks, and decide nothing."""

from collections.abc import Iterator

from onboard.loads import ice_formulas
from onboard.loads.air_gap import clearance, waves_reach_hull
from onboard.loads.environment import WeatherLoads
from onboard.loads.ice import piers_of
from onboard.loads.legs import on_legs
from onboard.loads.piles import capacities_from_soil
from onboard.loads.raised_legs import roll_period
from onboard.loads.standing import standing
from onboard.loads.still_water import StillWater
from onboard.loads.waves import wavelength
from onboard.loads.weather import WeatherCase
from onboard.rules import gravity, jackup_afloat, semi_submersible
from onboard.rules.surveyed import intensity
from onboard.unit.weather_keys import Ice
from onboard.weather_result import Figure

_ICE_PATCH = 2.0  # m²
_RESONANT = 0.25  # a load period within this share of the natural one is warned of
_ALONGSIDE = 12.0, 1.5, 0.6  # wind, waves and current for a vessel of up to 3000 t: VSN 51.3-85 3.5


def natural_period(still: StillWater) -> float | None:
    if (legs := on_legs(still)) and legs.portal and (factor := still.unit.file.jackup.frequency_factor):
        return legs.portal.period(factor)
    return still.unit.file.environment.natural_period


def _of_ice(still: StillWater, ice: Ice, level: float) -> Iterator[Figure]:
    if not (piers := piers_of(still.unit, level)):
        return
    pier, period = max(piers, key=lambda each: each.width), None
    if ice.strength:
        pressure = ice_formulas.local_pressure(
            ice.strength, _ICE_PATCH, pier.cone.slope if pier.cone else None
        )
        yield Figure(
            id="ice-pressure", title=f"Ice pressure on {_ICE_PATCH:g} m²", value=pressure, unit="MPa"
        )
    if ice.speed and pier.cone:
        period = ice_formulas.bending_period(ice.thickness, ice.speed)
    elif ice.speed and ice.strength and ice.modulus:
        period = ice_formulas.crushing_period(ice.thickness, pier.width, ice.strength, ice.speed, ice.modulus)
    if period:
        own = natural_period(still)
        note = "It is near the natural period" if own and abs(period / own - 1) < _RESONANT else None
        yield Figure(id="ice-period", title="Period of the ice load", value=period, unit="s", warning=note)


def case_figures(still: StillWater, case: WeatherCase, loads: WeatherLoads | None) -> Iterator[Figure]:
    if not loads:
        return
    depth = still.condition.water_depth
    if case.maximum and case.period and depth:
        yield Figure(id="wavelength", title="Wavelength", value=wavelength(case.period, depth), unit="m")
    yield from semi_submersible.brace_drag(still, case)
    if loads.dynamic_factor != 1:
        yield Figure(id="dynamic-factor", title="Dynamic factor on waves", value=loads.dynamic_factor)
    if waves_reach_hull(still, case):
        yield Figure(id="hull-waves", title="Waves that reach the hull", words="not counted")
    if case.ice:
        level = still.equilibrium.draught if still.equilibrium else standing(still).reference or 0.0
        yield from _of_ice(still, case.ice, level)
    if loads.ice_upper_estimate:
        yield Figure(
            id="ice-upper", title="Dense ice, upper estimate", value=loads.ice_upper_estimate, unit="kN"
        )
    if still.unit.file.type == "piled" and case.name != "design" and not case.missing:
        now = case.wind or 0.0, case.three_percent or 0.0, case.current
        is_mild = not case.ice and all(each <= most for each, most in zip(now, _ALONGSIDE, strict=True))
        yield Figure(id="alongside", title="A vessel alongside", words="go" if is_mild else "no-go")


def _of_jackup_afloat(still: StillWater) -> Iterator[Figure]:
    if period := roll_period(still):
        yield Figure(id="roll-period", title="Roll period", value=period, unit="s")
    if still.unit.file.jackup.max_leg_moment and (leg := jackup_afloat.worst_raised_leg(still)[0]):
        yield Figure(id="leg-axial", title="Raised leg, axial force", value=leg.axial, unit="kN")
    if impact := jackup_afloat.touchdown(still):
        words = {"pass": "go", "fail": "no-go"}.get(impact.status, "unknown")
        yield Figure(id="touchdown", title="Touchdown", words=words)
        weather, allowed = still.condition.weather, jackup_afloat.allowed_roll(still)
        title = "Roll, out of date" if "roll" in weather.outdated else "Roll now"
        yield Figure(id="roll", title=title, value=weather.roll, unit="°")
        yield Figure(id="touchdown-roll", title="Most roll for touchdown", value=allowed, unit="°")


def _on_seabed(still: StillWater) -> Iterator[Figure]:
    stand, file, measured = standing(still), still.unit.file, still.condition.measured
    net, gap, legs = stand.net(stand.tide), clearance(still), on_legs(still)
    weight = None if stand.gaps and not legs else float(net[0])
    yield Figure(id="weight", title="Weight on the seabed", value=weight, unit="kN")
    yield Figure(id="air-gap", title="Air gap now", value=None if gap is None else gap - stand.tide, unit="m")
    yield Figure(id="tilt", title="Tilt", value=stand.tilt, unit="°")
    if legs:
        yield Figure(id="hull-mass", title="Mass of the hull", value=legs.hull_mass, unit="t")
    if gravity.has_a_base(still) and weight and (base := gravity.base_of(file.foundation)):
        yield Figure(
            id="mean-pressure", title="Mean pressure on the soil", value=weight / base.area, unit="kPa"
        )
    period = natural_period(still)
    if legs or period:
        yield Figure(id="natural-period", title="Natural period", value=period, unit="s")
    if seen := measured.sway_period:
        is_longer = period and seen > 1.15 * period
        note = "It is longer than calculated: look for scour or a loss of fixity" if is_longer else None
        yield Figure(id="sway-period", title="Measured period", value=seen, unit="s", warning=note)
    if soil := file.foundation.pile_soil:
        capacity = min(capacities_from_soil(soil))
        is_less = any((pile.capacity or 0.0) > capacity for pile in file.piles)
        note = "It is less than a pile's entered capacity" if is_less else None
        yield Figure(
            id="pile-soil", title="Pile capacity by the soil", value=capacity, unit="kN", warning=note
        )
    if grade := intensity(measured.ground_acceleration or 0.0, measured.ground_velocity or 0.0):
        yield Figure(id="intensity", title="Earthquake intensity", words=str(grade))


def load_figures(still: StillWater) -> Iterator[Figure]:
    if still.on_seabed:
        yield from _on_seabed(still)
    elif still.unit.file.type == "self-elevating" and still.equilibrium:
        yield from _of_jackup_afloat(still)
