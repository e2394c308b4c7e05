"""The weather itself against its limits: the design weather of the state, and winds that shed vortices."""

import math
from collections.abc import Iterable, Iterator
from dataclasses import replace
from functools import partial

from onboard.loads.air_gap import KEPT_LOW, waves_reach_hull
from onboard.loads.leg_formulas import strouhal
from onboard.loads.sea_level import reference_level
from onboard.loads.still_water import StillWater
from onboard.loads.weather import WeatherCase, design_keys, weather_case
from onboard.result import Criterion
from onboard.rules.criterion import Rule
from onboard.rules.gaps import CaseJudge, unless_outdated
from onboard.rules.listing import Criteria
from onboard.rules.verdict import WORST_FIRST, share_left
from onboard.unit.environment_keys import Slender
from onboard.unit.fields import State
from onboard.unit.weather_keys import wind_gain

_CLAUSE = "Operating manual (RS Part II 2.2.1.4)"
DESIGN = Rule("weather.design", "Design weather", "RS Part II 2.3.2")
WIND = Rule("weather.wind", "Wind", _CLAUSE, "m/s")
WAVES = Rule("weather.waves", "Waves, 3 % height", _CLAUSE, "m")
HIGHEST_WAVE = Rule("weather.waves", "Highest wave", _CLAUSE, "m")
CURRENT = Rule("weather.current", "Current", _CLAUSE, "m/s")
LEVEL = Rule("weather.level", "Water level", _CLAUSE, "m")
ICE = Rule("weather.ice", "Ice thickness", _CLAUSE, "m")

_WAVES_IN_TRANSIT = replace(WAVES, clause="RS Part II 2.3.4.3")
_MOST_IN_TRANSIT = 7.0  # metres of the 3 % height
_BREEZE = 10.0  # m/s
_IN_A_WINDOW = ("jacking", "preloading", "temporary")  # done only in chosen weather


def critical_wind(member: Slender) -> float:
    """RS Part II 3.1.12, m/s at the member."""
    return member.width / (member.period * strouhal(member.drag))


def _vortices(still: StillWater, wind: float) -> Iterator[Criterion]:
    """The force along the wind has twice the frequency, so half the critical speed counts too."""
    found = still.equilibrium
    level = found.draught if found else reference_level(still.unit, still.condition) or 0.0
    for member in still.unit.file.slender:
        rule = Rule(f"vortex.{member.id}", f"Wind at {member.id}, for vortices", "RS Part II 3.1.12", "m/s")
        speed, critical = wind * wind_gain(member.z - level), critical_wind(member)
        nearest = min((critical / 2, critical), key=lambda each: abs(speed - each) - member.band * each)
        if speed <= nearest:
            yield rule.at_most(speed, nearest * (1 - member.band))
        else:
            yield rule.at_least(speed, nearest * (1 + member.band))


def _could_wet_the_hull(still: StillWater, permitted: WeatherCase, case: WeatherCase) -> bool:
    """Then the permitted waves alone guard it, and no pass in the design weather stands in for them."""
    return waves_reach_hull(still, permitted) or waves_reach_hull(still, replace(permitted, level=case.level))


def _high_water(still: StillWater, permitted: float | None, level: float | None) -> Iterator[Criterion]:
    """Only once it is passed, since every spring tide comes near it. An air gap radar shows a hull that
    stands lower than was entered as a high water."""
    if permitted is None or level is None or level <= permitted:
        return
    if still.on_seabed and still.condition.state not in KEPT_LOW:
        inputs = "the water depth and the legs' tips" if still.unit.file.legs else "the water depth"
        reason = f"It is {level - permitted:.2f} m above the design's high water: check {inputs}"
        yield LEVEL.at_most(level, permitted, reason=reason)


def _within(still: StillWater, permitted: WeatherCase, case: WeatherCase) -> Iterator[Criterion]:
    if case.wind is not None and permitted.wind is not None:
        yield unless_outdated(WIND.at_most(case.wind, permitted.wind), "wind_speed", case.outdated)
    if case.three_percent is not None and permitted.three_percent is not None:
        heights = HIGHEST_WAVE.at_most(case.maximum or 0.0, permitted.maximum or 0.0)
        nearer = min(WAVES.at_most(case.three_percent, permitted.three_percent), heights, key=share_left)
        yield unless_outdated(nearer, "wave_significant", case.outdated)
    elif case.name == "today" and not case.ice and _could_wet_the_hull(still, permitted, case):
        yield WAVES.unknown("Waves may reach the hull: enter today's", limit=permitted.three_percent)
    if case.current and permitted.current:
        judged = CURRENT.at_most(case.current, permitted.current)
        yield unless_outdated(judged, "current_speed", case.outdated)
    yield from _high_water(still, permitted.level, case.level)
    if case.ice and permitted.ice:
        judged = ICE.at_most(case.ice.thickness, permitted.ice.thickness)
        yield unless_outdated(judged, "ice_thickness", case.outdated)
    elif case.ice:
        yield ICE.unknown("The design weather has no ice: enter the ice that the unit is built for")


def _worst_first(criterion: Criterion) -> tuple[int, float]:
    return WORST_FIRST.index(criterion.status), share_left(criterion)


def _worst_of_each(criteria: Iterable[Criterion]) -> list[Criterion]:
    found: dict[str, Criterion] = {}
    for each in criteria:
        found[each.id] = min(found.get(each.id, each), each, key=_worst_first)
    return list(found.values())


def _in_transit(still: StillWater, case: WeatherCase) -> Iterator[Criterion]:
    if still.condition.state == "transit" and "rs" in still.unit.file.rules and case.three_percent:
        judged = _WAVES_IN_TRANSIT.at_most(case.three_percent, _MOST_IN_TRANSIT)
        yield unless_outdated(judged, "wave_significant", case.outdated)


def _in_state(still: StillWater, case: WeatherCase) -> list[Criterion]:
    """A site's design weather may permit less than the operating manual, but no more."""
    found = list(_in_transit(still, case))
    if not (keys := design_keys(still.unit, still.condition)):
        return found
    found += list(_within(still, weather_case("design", keys), case))
    if (manual := still.unit.file.approved.weather.get(still.condition.state)) and manual != keys:
        found += [
            each for each in _within(still, weather_case("design", manual), case) if each.margin is not None
        ]
    return _worst_of_each(found)


def _states_either_side(still: StillWater) -> list[list[State]]:
    """Those whose draughts the unit is at, or else the next lighter ones and the next deeper ones."""
    approved = still.unit.file.approved
    bands = {state: band for state, band in approved.draught.items() if state != "temporary"}
    if not (bands and still.equilibrium):
        return [[each for each in approved.weather | still.condition.design_weather if each != "temporary"]]
    draught = still.equilibrium.draught_at(*approved.draught_at)
    at: list[State] = [state for state, (low, high) in bands.items() if low <= draught <= high]
    if at:
        return [at]
    lighter = max((high for _, high in bands.values() if high < draught), default=None)
    deeper = min((low for low, _ in bands.values() if low > draught), default=None)
    return [
        [state for state, (_, high) in bands.items() if high == lighter],
        [state for state, (low, _) in bands.items() if low == deeper],
    ]


def _on_the_way(still: StillWater, case: WeatherCase) -> list[Criterion]:
    """A temporary state with no approved weather would pass in any storm, so it borrows the limits of the
    states on either side. Of two that share their draughts, the one that permits more counts today.
    A forecast is held to both, so that its warning stands until the unit is secured and the state is set."""

    def borrowed(state: State) -> list[Criterion]:
        there = replace(still, condition=still.condition.model_copy(update={"state": state}))
        return [
            each.model_copy(update={"title": f"{each.title} for the {state} state"})
            for each in _in_state(there, case)
        ]

    def room(criteria: list[Criterion]) -> tuple[float, float]:
        return min(map(_worst_first, criteria), default=(math.inf, 0.0))

    choose = min if case.name == "forecast" else max
    sides = (choose(map(borrowed, states), key=room, default=[]) for states in _states_either_side(still))
    return _worst_of_each(each for side in sides for each in side)


def _in_case(still: StillWater, case: WeatherCase) -> Iterator[Criterion]:
    if case.name == "design":
        return
    borrows = still.condition.state == "temporary" and "temporary" not in still.unit.file.approved.weather
    yield from _worst_of_each([*_in_state(still, case), *(_on_the_way(still, case) if borrows else ())])
    if case.wind is not None:
        yield from (
            unless_outdated(each, "wind_speed", case.outdated) for each in _vortices(still, case.wind)
        )


def in_weather(still: StillWater) -> CaseJudge:
    return partial(_in_case, still)


def _slip_in(design: WeatherCase, still: StillWater) -> str | None:
    """A figure that no site has, and that would make the loads too small."""
    depth = still.condition.water_depth
    if depth is not None and (design.maximum or 0.0) > depth + (design.level or 0.0):
        return f"The design wave of {design.maximum:.1f} m is higher than the water is deep: check both"
    if design.wind and design.wind < _BREEZE and still.condition.state not in _IN_A_WINDOW:
        return f"A design wind of {design.wind:.1f} m/s is an everyday breeze: check it"
    return None


def judge(still: StillWater) -> Iterator[Criterion]:
    if not still.on_seabed:
        return
    if not (keys := design_keys(still.unit, still.condition)):
        state = still.condition.state
        yield DESIGN.unknown(
            f"Enter the site's design weather, or give approved.weather.{state} in the unit file"
        )
    elif slip := _slip_in(weather_case("design", keys), still):
        yield DESIGN.unknown(slip)


CRITERIA = Criteria(
    judge, in_weather=in_weather, limits_the_weather=True, named=lambda file: {"vortex": file.slender}
)
