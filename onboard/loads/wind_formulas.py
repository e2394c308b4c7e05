"""RS Part IV's closed formulas for wind: underwater resistance, lift, and the load from any direction."""

import math

import numpy as np

from onboard.geometry.attitude import plan_direction
from onboard.geometry.vector_kernel import Floats
from onboard.loads.coefficients import height_coefficient, wind_pressure
from onboard.unit.approved_tables import LiftTable
from onboard.unit.wind_keys import Lift


def ship_form_resistance(breadth: float, draught: float) -> float | None:
    """2.4.4.2.1: the centre of resistance above the waterline, m. None outside B/d = 2 to 6."""
    ratio = breadth / draught
    return draught * (ratio - 3 - 0.02 * (ratio - 5.35) ** 3) if 2 <= ratio <= 6 else None


def lift_load(
    lift: Lift, table: LiftTable, draught: float, toward: float, angles: Floats, speed: float
) -> tuple[Floats, Floats]:
    """Appendix 4, (4.1), (4.4) and (4.5): what lift adds to the force (kN) and to its moment about the
    waterline (kN·m). NaN at angles that the unit's table does not reach."""
    x, y = plan_direction(toward)
    plan_area, height = lift.length * lift.breadth, lift.z - draught
    force = table.at("hull_lift", angles) * plan_area
    moment = force * height
    pitching = table.at("hull_moment", angles) * plan_area * (lift.length * abs(x) + lift.breadth * abs(y))
    if lift.helideck_area and (at := lift.helideck_at):
        deck = table.at("helideck_lift", angles) * lift.helideck_area
        to_windward = (lift.centre[0] - at[0]) * x + (lift.centre[1] - at[1]) * y
        force, moment = force + deck, moment + deck * (at[2] - draught)
        pitching = pitching + deck * max(to_windward, 0.0)
    pressure = wind_pressure(speed)
    growth = pressure * height_coefficient(height, speed) * np.tan(np.radians(angles))
    return growth * force, growth * moment + pressure * pitching


def circular_load(start: float, end: float, angle: float) -> float:
    """Appendix 3, (3.1) and (3.2): the load `angle` degrees into a quadrant, from those at its two ends."""
    turn, difference = math.radians(angle), abs(start - end)
    if difference <= 0.07 * (start + end):
        return (start + end) / 2 * (1 + abs(math.sin(2 * turn)) / 4)
    peak = math.radians(57.3 * 0.66 * math.sqrt(difference / (start + end)))
    blend = start * math.cos(turn) ** 2 + end * math.sin(turn) ** 2
    return blend + difference / 2 * math.sin(2 * turn) / math.tan(2 * peak)
