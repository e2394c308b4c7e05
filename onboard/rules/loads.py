"""Limits on what the unit carries and is held by: mooring lines, decks, tanks and the wind."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace

from onboard.constants import G
from onboard.loads.decks import (
    DeckLoad,
    allowed_pressure,
    area_above,
    area_missed,
    deck_loads,
    is_beside_its_area,
)
from onboard.loads.mooring import needs_depth
from onboard.loads.still_water import StillWater
from onboard.loads.tank_head import design_head, live_head
from onboard.loads.wind import design_wind, wind_rules
from onboard.result import Criterion
from onboard.rules.criterion import Rule
from onboard.rules.gaps import as_advice, unless_outdated
from onboard.rules.listing import Criteria
from onboard.rules.verdict import share_left
from onboard.stability.buoyancy import leg_tips
from onboard.unit.schema import Line

HEIGHT = Rule("input.height", "Height of a weight", "Needed for KG", "m")
WATER_DEPTH = Rule("input.water-depth", "Water depth", "Needed for the lines' vertical pulls", "m")
FOOTPRINT = Rule("footprint", "Pressure under each weight", "Deck loading plan (RS Part II 2.3.6)")
OPENINGS = Rule("openings", "Openings", "RS Part IV 1.4.5")
DESIGN_WIND = Rule("wind.design", "Wind against the design wind", "RS Part IV 2.5.1", "m/s")

_SHARE_OF_BREAKING_LOAD = 0.6  # API RP 2SK section 7: intact, on the peak tension
_ANY_FOOTPRINT = 0.25  # m²; a weight that needs less is light enough to stand anywhere
_FALLBACK = "Fallback: the least design pressure of RS Part II Table 2.3.6, not this deck's own capacity"


def tension_limit(line: Line) -> float | None:
    return line.tension_limit or (line.breaking_load and _SHARE_OF_BREAKING_LOAD * line.breaking_load)


def _lines(still: StillWater) -> Iterator[Criterion]:
    states = still.condition.mooring
    for pull in still.deployed:
        line, state = pull.line, states[pull.line.id]
        clause = "The unit's own limit" if line.tension_limit else "API RP 2SK 7: 60 % of the breaking load"
        rule = Rule(f"mooring.{line.id}", f"Tension in line {line.id}", clause, "kN")
        if limit := tension_limit(line):
            judged = rule.at_most(max(pull.tension, state.peak or 0.0), limit)
            if state.tension is None and state.peak is None and judged.status == "pass":
                judged = rule.unknown("Only its vertical pull is given: enter its tension", limit=limit)
            yield judged
    if still.condition.water_depth is None and any(
        needs_depth(pull.line, states[pull.line.id]) for pull in still.deployed
    ):
        yield WATER_DEPTH.unknown(
            "Enter the water depth; until then each line's whole tension counts as weight"
        )


def _deck(load: DeckLoad) -> Iterator[Criterion]:
    area = load.area
    rule = Rule(f"deck.{area.id}", f"Mass on {area.id}", FOOTPRINT.clause, "t")
    limits = []
    if area.max_mass:
        limits.append(rule.at_most(load.mass, area.max_mass))
    if allowed := allowed_pressure(area):
        clause = rule.clause if area.max_pressure else _FALLBACK
        title = f"{'Mean pressure' if load.without_footprint else 'Pressure'} on {area.id}"
        pressure = replace(rule, title=title, clause=clause, unit="kPa")
        limits.append(pressure.at_most(load.pressure, allowed))
    if limits:
        yield min(limits, key=share_left)


def _unchecked(still: StillWater, decks: Sequence[DeckLoad]) -> Iterator[tuple[float, str]]:
    """Each weight whose pressure is not known: its mass, and what to do about it."""
    for weight in still.condition.weights:
        if area := area_missed(still.unit.file.deck_areas, weight):
            under = f"{area.z - weight.cog[2]:.1f} m under {area.id}"
            yield weight.mass, f"{weight.name} lies {under}, so it counts on no deck: check its height"
        elif is_beside_its_area(still.unit.file.deck_areas, weight):
            fault = f"counts on {weight.area}, but lies on another area"
            yield weight.mass, f"{weight.name} {fault}: check its place"
    for deck in decks:
        allowed = allowed_pressure(deck.area) or math.inf
        for weight in deck.without_footprint:
            if (room := G * weight.mass / allowed) > _ANY_FOOTPRINT:
                fault = f"a footprint far larger than {deck.area.id}" if weight.footprint else "no footprint"
                needs = f"It needs {room:,.1f} m² of clear deck: enter its size"
                yield weight.mass, f"{weight.name} has {fault}. {needs}"


def _footprints(still: StillWater, decks: Sequence[DeckLoad]) -> Iterator[Criterion]:
    if found := list(_unchecked(still, decks)):
        others = f" (and {len(found) - 1} more)" * (len(found) > 1)
        # A footprint is optional, and its deck's mass and mean pressure are judged.
        yield as_advice(FOOTPRINT.unknown(max(found)[1] + others))


def _heights(still: StillWater) -> Iterator[Criterion]:
    """Such a slip makes KG too low, so it holds the verdict."""
    for weight in still.condition.weights:
        if area := area_above(still.unit.file.deck_areas, weight):
            under = f"{area.z - weight.cog[2]:.1f} m under {area.id}, on which it stands"
            yield HEIGHT.unknown(f"{weight.name} has its centre {under}: give its height above the baseline")
            return


def _tank_heads(still: StillWater) -> Iterator[Criterion]:
    for id, contents in still.loading.contents.items():
        if (limit := design_head(contents.tank)) is not None:
            rule = Rule(
                f"head.{id}", f"Head in {id}", "Derived from the design head (RS Part II 2.3.7)", "kPa"
            )
            yield rule.at_most(live_head(contents), limit)


def _soundness(still: StillWater) -> Iterator[Criterion]:
    """What no rule set asks, since each takes it for granted."""
    unit, depth, found = still.unit, still.condition.water_depth, still.equilibrium
    if not (found and still.afloat):
        return
    tips = [tip for _, tip in leg_tips(unit, still.condition)]
    if depth is not None and depth < (reach := found.draught + max([-still.afloat.buoyancy.lowest, *tips])):
        yield WATER_DEPTH.unknown(
            f"The unit reaches {reach:.1f} m down, so it would be aground: check the depth", value=depth
        )
    for opening in unit.file.openings:
        if (
            not still.condition.flooded
            and opening.closure != "watertight"
            and found.draught_at(*opening.at[:2]) >= opening.at[2]
        ):
            yield OPENINGS.failed(f"{opening.id} is under water, and is not watertight", opening=opening.id)
            return


def judge(still: StillWater) -> Iterator[Criterion]:
    unit, condition = still.unit, still.condition
    yield from _lines(still)
    yield from _soundness(still)
    for load in (decks := deck_loads(unit, condition)):
        yield from _deck(load)
    yield from _footprints(still, decks)
    yield from _heights(still)
    yield from _tank_heads(still)
    wind = condition.weather.wind_speed
    # Past its design wind, the state's criteria no longer show that the unit is safe.
    by_rules = unit.file.rules and not still.tendons
    if wind is not None and still.afloat and (by_rules or unit.file.approved.design_wind):
        judged = DESIGN_WIND.at_most(wind, design_wind(unit, condition, wind_rules(unit)))
        yield unless_outdated(judged, "wind_speed", condition.weather.outdated)


CRITERIA = Criteria(
    judge, named=lambda file: {"mooring": file.mooring, "deck": file.deck_areas, "head": file.tanks}
)
