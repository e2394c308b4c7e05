"""What holding a unit on station adds to its heeling moment: RS Part IV 2.4.2.1.2 and 2.5.3."""

import math
from collections.abc import Sequence

import numpy as np

from onboard.geometry.vector_kernel import Floats
from onboard.loads.mooring import Pull
from onboard.loads.wind import WindLoad
from onboard.unit.condition import Weather

_WEAK_CURRENT = 0.5  # m/s; 2.5.3.1


def line_moments(
    horizontal: Floats, vertical: Floats, offsets: Floats, heights: Floats
) -> tuple[Floats, Floats]:
    """2.4.2.1.2: the moments about G (kN·m) of pulls to windward and of pulls downward (kN), at fairleads
    that lie `offsets` to leeward of G and `heights` above it (m). The last axis runs over the lines."""
    return -(horizontal * heights).sum(axis=-1), (vertical * offsets).sum(axis=-1)


def current_speeds(weather: Weather, toward: float) -> tuple[float, ...]:
    """Its part along the wind. With no direction given it may run either way."""
    if weather.current_speed is None or weather.current_speed <= _WEAK_CURRENT:
        return (0.0,)
    if weather.current_toward is None:
        return weather.current_speed, -weather.current_speed
    return (weather.current_speed * math.cos(math.radians(weather.current_toward - toward)),)


def horizontal_pulls(pulls: Sequence[Pull], toward: float, load: Floats) -> Floats:
    """By attitude and line, to windward: the present pulls, changed so that they balance `load` (kN).

    Each line takes the change as a spring would, by cos² of its lead. Slack to leeward and the extra
    vertical pull to windward would both right the unit, and get no credit.
    """
    leads = np.array(
        [0.0 if pull.bearing is None else -math.cos(math.radians(pull.bearing - toward)) for pull in pulls]
    )
    present = leads * np.array([pull.horizontal or 0.0 for pull in pulls])
    shares = leads**2 + 1e-3  # lines that all lead across the wind, or straight down, share it evenly
    return np.asarray(present + np.outer(load - present.sum(), shares / shares.sum()))


def moored_moments(
    wind: WindLoad,
    weather: Weather,
    density: float,
    pulls: Sequence[Pull],
    toward: float,
    attitudes: Floats,
    cog: Floats,
) -> tuple[Floats, Floats]:
    """kN·m about G: of wind, current and the horizontal pulls; and of the vertical pulls."""
    ups, levels = attitudes[:, 3:6], attitudes[:, 6]
    fairleads = np.array([pull.line.fairlead for pull in pulls]) - cog
    offsets, heights, g_above_water = attitudes[:, :3] @ fairleads.T, ups @ fairleads.T, ups @ cog - levels
    vertical, moments = np.array([pull.vertical for pull in pulls]), []
    for speed in current_speeds(weather, toward):
        drag = density * speed * abs(speed) * wind.wet_area / 2
        held, weighed = line_moments(
            horizontal_pulls(pulls, toward, wind.force + drag), vertical, offsets, heights
        )
        moments.append(
            wind.force * (wind.height - g_above_water) - drag * (wind.depth + g_above_water) + held
        )
    return np.max(moments, axis=0), weighed
