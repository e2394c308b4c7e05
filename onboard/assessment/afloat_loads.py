"""Lines, decks, tendons and the girder, as a result shows them."""

import math
from collections.abc import Iterator
from typing import Any

from onboard import phrases
from onboard.afloat_result import Resultant, TendonResult, TendonsResult, Weighed
from onboard.constants import G
from onboard.geometry.attitude import bearing_of
from onboard.loads import pontoons
from onboard.loads.decks import DeckLoad, allowed_pressure
from onboard.loads.mooring import Pull, left_in_locker, outboard_length, resultant
from onboard.loads.station_keeping import holding_lines
from onboard.loads.still_water import StillWater
from onboard.loads.tank_head import design_head, head_when_full, live_head
from onboard.loads.tendons import natural_period, tendon_state, vortex_frequency, water_level
from onboard.loads.tendons_in_weather import expected, strained, unknown_weight
from onboard.loads.weather import design_keys, today
from onboard.result import DeckResult, LineResult
from onboard.rules import girder, semi_submersible, station_keeping, tension_leg
from onboard.rules.not_computed import on_tendons

_LEAST_PLACED = 0.03  # metres of draught; the water level is known no better, so less is given no place
_HEAVIER = 1.1  # times the density of a tank's usual contents


def line_result(still: StillWater, pull: Pull) -> LineResult:
    state = still.condition.mooring.get(pull.line.id)
    return LineResult(
        tension=pull.tension,
        vertical=pull.vertical,
        horizontal=pull.horizontal,
        status=pull.status,
        bearing=pull.bearing,
        payout=outboard_length(pull.line, state) if state and pull.status != "racked" else None,
        in_locker=left_in_locker(pull.line, state),
    )


def deck_result(deck: DeckLoad) -> DeckResult:
    area = deck.area
    return DeckResult(
        mass=deck.mass,
        pressure=deck.pressure,
        max_mass=area.max_mass,
        max_pressure=allowed_pressure(area),
        fallback=bool(area.use and not area.max_pressure),
        spread=bool(deck.without_footprint),
    )


def _resultant(still: StillWater) -> Resultant | None:
    if not (found := resultant(still.pulls)):
        return None
    return Resultant(force=math.hypot(*found[:2]), toward=bearing_of(*found[:2]), moment=found[2])


def _weighed(still: StillWater) -> Weighed | str:
    held, loading = still.tendons, still.loading
    assert held
    if (unknown := unknown_weight(still)) is None:
        return "It needs the measured tensions of three tendons that are not in line"
    if water_level(held.keys, still.condition) is None:
        return "Enter the water level: without it, a tide cannot be told from a weight"
    mass, along, across = unknown.tolist()
    whole, placed = loading.mass + mass, abs(mass) * G > _LEAST_PLACED * held.waterplane
    return Weighed(
        mass=whole,
        centre=((loading.moment[0] + along) / whole, (loading.moment[1] + across) / whole),
        unknown_mass=mass,
        unknown_moment=(along, across),
        unknown_at=(along / mass, across / mass) if placed else None,
        weather_moment=(strained(still, today(still.condition)).moment.mean(axis=0) / G).tolist(),
    )


def _tendons(still: StillWater) -> TendonsResult | None:
    if not (held := still.tendons):
        return None
    condition, keys, case = still.condition, held.keys, today(still.condition)
    found, (high, low), weighed = strained(still, case), tension_leg.extremes(still, case), _weighed(still)
    most, least = tension_leg.highest_allowed(keys, condition.state), tension_leg.lowest_allowed(still)
    tendons = {}
    for tendon, calm, mean, highest, lowest, floor in zip(
        still.unit.file.tendons,
        *(
            each.tolist()
            for each in (held.tensions, expected(still), high.max(0), low.min(0) - held.hanging, least)
        ),
        strict=True,
    ):
        state = tendon_state(condition, tendon.id)
        holds = state.status == "connected"
        tendons[tendon.id] = TendonResult(
            status=state.status,
            still=calm,
            expected=max(mean, 0.0),
            measured=state.tension if holds else None,
            highest=highest * holds,
            lowest=max(lowest, 0.0) * holds,
            allowed=(floor, most),
        )
    surge, heave = held.surge_stiffness, float(held.stiffness[0, 0])
    surge_period, heave_period = (
        natural_period(still.loading.mass + added, stiffness) if added is not None and stiffness > 0 else None
        for added, stiffness in ((keys.added_mass_surge, surge), (keys.added_mass_heave, heave))
    )
    return TendonsResult(
        tendons=tendons,
        water_level=water_level(keys, condition),
        offset=found.offset.max(),
        set_down=found.set_down.max(),
        angle=found.angle.max(),
        weighed=None if isinstance(weighed, str) else weighed,
        not_weighed=weighed if isinstance(weighed, str) else None,
        waterplane=held.waterplane / G,
        surge_stiffness=surge,
        heave_stiffness=heave,
        surge_period=surge_period,
        heave_period=heave_period,
        vortex_frequency=vortex_frequency(case.current, keys.diameter) if case.current else None,
    )


def figures(still: StillWater) -> dict[str, Any]:
    """Fields of a result, at depth `floating`."""
    return {
        "support": "seabed" if still.on_seabed else "tendons" if on_tendons(still) else "afloat",
        "mooring_resultant": _resultant(still),
        "tendons": _tendons(still),
        "girder": girder.sections(still),
        "leak_cover": semi_submersible.leak_cover(still),
    }


def _ridge(still: StillWater) -> Iterator[str]:
    """The offset under the ridge is not known here, so it is taken from nothing to a tenth of the depth."""
    ice, period = still.condition.weather.ice, still.unit.file.station_keeping.surge_period
    if not (ice and ice.ridge and ice.speed and holding_lines(still)):
        return
    if period is None:
        yield "A ridge may excite the unit's surge: give station_keeping.surge_period to have it checked"
        return
    offsets = (0.0, (still.condition.water_depth or 0.0) / 10)
    tunings = [pontoons.ridge_tuning(period, ice.speed, ice.ridge.keel_width, each) for each in offsets]
    if pontoons.resonates(*tunings):
        yield "A ridge at this drift speed may excite the unit's surge (RS Part II 3.2.3.7)"


def warnings(still: StillWater) -> Iterator[str]:
    """A check that the unit file does not ask for decides nothing, and is warned of unless waived."""
    file = still.unit.file
    if holding_lines(still) and not station_keeping.is_asked_for(still):
        yield "A broken line is not checked: give the lines their stiffness in the unit file"
    is_held = still.tendons or (
        station_keeping.is_asked_for(still) and station_keeping.INTACT.id not in file.approved.waived
    )
    design = design_keys(still.unit, still.condition)
    # A temporary condition is by its nature carried out in the day's weather.
    if is_held and still.condition.state != "temporary" and not design:
        yield (
            f"The {'tendons' if still.tendons else 'lines'} are judged in today's weather alone: "
            f"enter a design weather for the {still.condition.state} state"
        )
    if is_held and design and design.current_speed is None:
        yield "The design weather has no current: give its current_speed, or 0 if there is none"
    if still.afloat and file.semi_submersible and file.air_gap.underside is None:
        yield "The clearance under the deck is not checked: give air_gap.underside in the unit file"
    for id, state in still.condition.tendons.items():
        if still.tendons and state.status != "connected":
            yield f"Tendon {id} is {state.status}, and the loss of another is not checked"
    if still.afloat and file.type == "surface" and not file.girder:
        shape = "" if still.unit.hull else "a [[hull]] and "
        yield f"Shear and bending are not checked: give the unit file {shape}a [girder]"
    if still.tendons and not still.unit.hull:
        yield "With no hull shape, the calculated tensions and offset leave out the weather's force"
    is_settled = file.semi_submersible or semi_submersible.LEAKS.id in file.approved.waived
    if not is_settled and (cover := semi_submersible.leak_cover(still)) and cover.unwatched:
        yield semi_submersible.unwatched(cover)
    for id, each in still.loading.contents.items():
        is_heavy = each.density > _HEAVIER * each.tank.keys.density and design_head(each.tank) is None
        if is_heavy and (head := live_head(each)) > head_when_full(each.tank):
            yield (
                f"Tank {id} bears {phrases.figure(head, 'kPa', 0)}, more than when full of its usual "
                "contents: give it design_density and air_pipe to have that judged"
            )
    yield from _ridge(still)
