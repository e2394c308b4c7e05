"""The air gap: the rule's clearance in the design weather, and the crest's height in any other."""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial

from onboard.loads import air_gap
from onboard.loads.members import crest_of
from onboard.loads.sea_level import level_gaps
from onboard.loads.still_water import StillWater
from onboard.loads.tendons_in_weather import set_down
from onboard.loads.weather import WeatherCase
from onboard.result import Criterion
from onboard.rules.approved import NO_WATERLINE
from onboard.rules.criterion import Rule
from onboard.rules.gaps import CaseJudge
from onboard.rules.listing import Criteria
from onboard.rules.worst_heading import asking, short_of

AIR_GAP = Rule("air-gap", "Air gap", "Derived, not a rule: clear of the highest crest", "m")

_NO_UNDERSIDE = "Give air_gap.underside in the unit file"


def _by_the_rule(still: StillWater, design: WeatherCase) -> tuple[str, float] | None:
    file, state, highest = still.unit.file, still.condition.state, design.maximum or 0.0
    if state in air_gap.KEPT_LOW:
        return None
    if file.air_gap.required:
        return "Approved information (RS Part II 3.3.1.3)", file.air_gap.required
    if state == "elevated":
        return "RS Part II 3.1.1.2", air_gap.for_jackup(highest, design.level or 0.0)
    if still.on_seabed or still.tendons:
        clause = "RS Part II 3.3.1.2" if still.on_seabed else "RS Part II 3.5.1.3"
        return clause, air_gap.required_of_platform(still, design)
    return ("RS Part II 3.2.1.2", air_gap.for_semi_submersible(highest)) if state == "survival" else None


def _in_case(still: StillWater, case: WeatherCase) -> Iterator[Criterion]:
    """Where the water can rise up the unit, the gap is stated above the level of `water_depth`."""
    file, condition, gap = still.unit.file, still.condition, air_gap.clearance(still)
    is_held = still.on_seabed or bool(still.tendons)
    if not is_held and case.maximum is None and case.name != "design":
        return
    lacking = list(level_gaps(still.unit, condition) if still.on_seabed else ())
    if gap is None:
        no_deck = air_gap.underside(still.unit) is None
        yield AIR_GAP.unknown(_NO_UNDERSIDE if no_deck else asking(lacking) or NO_WATERLINE)
        return
    level = (case.level or 0.0) if is_held else 0.0
    lacks_level = case.level is None or "water_level" in case.outdated
    if lacks_level and (still.on_seabed or (is_held and case.name == "design")):
        lacking.append(f"Enter the water level of {case.title}")
    if span := file.jackup.air_gap.get(condition.state):  # type: ignore[arg-type]
        if case.name != "design":  # the hull is kept low on purpose, so it follows the tide of the day
            own = replace(AIR_GAP, clause="Operating manual")
            yield short_of(own.within(gap - level, span), lacking)
        return
    if still.tendons:
        gap += level - set_down(still, case)
    if still.tendons and not still.unit.hull:
        lacking.append("Give the unit a [[hull]], for the weather to set it down")
    elif not (still.on_seabed or still.unit.hull or (file.air_gap.x and file.air_gap.y)):
        lacking.append("Give air_gap.x and air_gap.y in the unit file, for the deck's lowest corner")
    if case.lacks_waves:
        lacking.append(f"Enter the wave height of {case.title}")
    depth = condition.water_depth and max(condition.water_depth + level, 0.1)
    crest = crest_of(file, case.maximum or 0.0, case.period, depth)
    rule, needed = (
        AIR_GAP,
        max(level + crest, air_gap.for_ice(level, case.ice) if case.ice and is_held else 0),
    )
    if case.name == "design" and (found := _by_the_rule(still, case)):
        rule, needed = replace(AIR_GAP, clause=found[0]), found[1]
        if is_held and not file.legs and not (file.columns or file.members or file.air_gap.required):
            lacking.append("Describe what the waves strike by [[column]] or [[member]] in the unit file")
        if is_held and not file.legs and case.maximum and not case.period:
            lacking.append(f"Enter the wave period of {case.title}")
    if condition.state == "jacking" and gap < needed:  # every jack-up passes through the waves
        yield AIR_GAP.unknown("Give jackup.air_gap.jacking in the unit file", value=gap)
    else:
        yield short_of(rule.at_least(gap, needed), lacking)


def in_weather(still: StillWater) -> CaseJudge | None:
    file = still.unit.file
    has_a_deck = file.type == "column-stabilized" and file.air_gap.underside is not None
    return partial(_in_case, still) if still.on_seabed or still.tendons or has_a_deck else None


CRITERIA = Criteria(in_weather=in_weather)
