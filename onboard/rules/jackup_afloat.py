"""A jack-up under tow and coming on site: its raised legs, its helideck, and the touchdown."""

from collections.abc import Iterator

from onboard.loads import leg_formulas as formulas
from onboard.loads.raised_legs import RaisedLeg, raised_legs, roll_period
from onboard.loads.still_water import StillWater
from onboard.loads.wind import design_wind, wind_rules
from onboard.result import Criterion
from onboard.rules.criterion import Rule
from onboard.rules.gaps import unless_lacking
from onboard.rules.listing import Criteria
from onboard.rules.worst_heading import asking, short_of

RAISED_LEGS = Rule("jackup.raised-legs", "Leg moment at the upper guide", "RS Part II 3.1.9", "kN·m")
TOUCHDOWN = Rule("jackup.touchdown", "Impact at touchdown", "RS Part II 3.1.10", "kN")
HELIDECK = Rule("jackup.helideck", "Helideck above the water", "RS Part II 3.1.1.3", "m")

_NEAR = 3.0  # metres between a leg's tip and the seabed, from which the touchdown is judged
_NO_ROLL = "Enter the roll. Where gauges measure it, they need a minute"
_NO_PERIOD = "Give jackup.roll_period or jackup.gyradius in the unit file"


def worst_raised_leg(still: StillWater) -> tuple[RaisedLeg | None, str, list[str]]:
    """In the design roll and wind, or today's where they are worse; with that case, and what is lacking."""
    unit, condition = still.unit, still.condition
    roll, wind = unit.file.approved.roll.get(condition.state), design_wind(unit, condition, wind_rules(unit))
    seen_roll, seen_wind = condition.weather.roll or 0.0, condition.weather.wind_speed or 0.0
    case = "today's weather" if seen_roll > (roll or 0.0) or seen_wind > wind else "design weather"
    lacking = [f"Give approved.roll.{condition.state} in the unit file"] * (roll is None)
    if not (period := roll_period(still)):
        return None, case, [_NO_PERIOD]
    legs = raised_legs(still, max(roll or 0.0, seen_roll), period, max(wind, seen_wind))
    if len(legs) < max(len(unit.file.legs), 1):
        lacking.append("Give each [[leg]] its mass and a shape")
    return max(legs, key=lambda each: each.moment, default=None), case, lacking


def touchdown(still: StillWater) -> Criterion | None:
    """Whether the legs may be set down now, wherever they are."""
    if not (keys := still.unit.file.jackup.touchdown):
        return None
    roll, period = still.condition.weather.roll, roll_period(still)
    if roll is None or period is None:
        return TOUCHDOWN.unknown(_NO_PERIOD if period is None else _NO_ROLL, limit=keys.max_force)
    is_old = "roll" in still.condition.weather.outdated
    impact = TOUCHDOWN.at_most(formulas.touchdown_force(keys, roll, period), keys.max_force)
    return unless_lacking(impact, [f"The last roll is old, or the sea has risen since. {_NO_ROLL}"] * is_old)


def allowed_roll(still: StillWater) -> float | None:
    """Degrees, for a touchdown."""
    keys, period = still.unit.file.jackup.touchdown, roll_period(still)
    return keys.max_force / formulas.touchdown_force(keys, 1.0, period) if keys and period else None


def _is_near_the_seabed(still: StillWater, draught: float) -> bool:
    condition = still.condition
    tips = [state.tip for state in condition.legs.values() if state.tip]
    if not tips or condition.water_depth is None:
        return False
    return draught + max(tips) + _NEAR >= condition.water_depth + (condition.weather.water_level or 0.0)


def _may_touch_too_hard(still: StillWater) -> bool:
    is_lowered = any((state.tip or 0.0) > 0 for state in still.condition.legs.values())
    impact = touchdown(still) if is_lowered and still.condition.water_depth is None else None
    return bool(impact and impact.status != "pass")


def judge(still: StillWater) -> Iterator[Criterion]:
    keys, tow, found = still.unit.file.jackup, still.condition.tow, still.equilibrium
    if not (still.unit.file.type == "self-elevating" and still.afloat and found):
        return
    if keys.max_leg_moment:
        leg, case, lacking = worst_raised_leg(still)
        judged = leg and RAISED_LEGS.at_most(leg.moment, keys.max_leg_moment, case=f"{case}, leg {leg.id}")
        yield short_of(judged, lacking) if judged else RAISED_LEGS.unknown(asking(lacking))
    if _is_near_the_seabed(still, found.draught) and (impact := touchdown(still)):
        yield impact
    elif _may_touch_too_hard(still):
        yield TOUCHDOWN.unknown("The legs are lowered, and may touch down too hard: enter the water depth")
    if tow and tow.days >= 1 and keys.helideck:
        volume, reach = (
            still.afloat.displacement / still.afloat.density,
            keys.helideck.x - still.loading.cog[0],
        )
        least = formulas.helideck_height(volume, abs(reach), tow.wave_maximum, tow.days)
        yield HELIDECK.at_least(keys.helideck.z - found.draught_at(keys.helideck.x, 0.0), least)
    elif tow and tow.days >= 1:
        yield HELIDECK.unknown("Give jackup.helideck in the unit file, or waive this criterion")


CRITERIA = Criteria(judge)
