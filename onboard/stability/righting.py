"""Righting curves toward any direction. Angles are in degrees."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from onboard.geometry.vector_kernel import Floats
from onboard.result import Method
from onboard.stability import curve_kernel as kernel
from onboard.stability.afloat import Afloat

_WORK_COLUMNS = 9


@dataclass(frozen=True, eq=False)
class Righting:
    """One curve from upright. Rows past a fade are NaN."""

    toward: float
    method: Method
    angles: Floats
    rows: Floats
    floods_at: float | None
    opening: int | None  # its place among the points that were watched
    faded_at: float | None = None
    trim_at_fade: float = 0.0

    @property
    def gz(self) -> Floats:
        return self.rows[:, kernel.GZ]

    @property
    def trim(self) -> Floats:
        return np.degrees(self.rows[:, kernel.TURN]) * (self.method == "free-trim")

    @property
    def energy(self) -> Floats:
        """Potential energy per unit weight, m."""
        return self.rows[:, kernel.ENERGY]

    @property
    def ups(self) -> Floats:
        return self.rows[:, kernel.UP : kernel.UP + 3]

    @property
    def levels(self) -> Floats:
        return self.rows[:, kernel.LEVEL]

    def heights(self, points: Floats) -> Floats:
        """Each point's height above the water, by angle."""
        return self.ups @ points.T - self.levels[:, None]


def free_trim(afloat: Afloat, towards: Sequence[float], angles: Floats, points: Floats) -> list[Righting]:
    """Curves at rising angles, none negative. Each also finds where the first of `points` goes under,
    up to 90° whatever the last angle is."""
    rows = np.full((len(towards), len(angles), kernel.COLUMNS), np.nan)
    summaries = np.full((len(towards), 4), np.nan)
    work = np.empty((len(afloat.scene.volumes), _WORK_COLUMNS))
    kernel.sweep(afloat.scene, np.radians(towards), np.radians(angles), points, work, rows, summaries)
    curves = []
    for toward, own, summary in zip(towards, rows, summaries.tolist(), strict=True):
        floods, fades = (not math.isnan(summary[column]) for column in (kernel.FLOODS_AT, kernel.FADES_AT))
        curves.append(
            Righting(
                toward,
                "free-trim",
                angles,
                own,
                math.degrees(summary[kernel.FLOODS_AT]) if floods else None,
                int(summary[kernel.OPENING]) if floods else None,
                math.degrees(summary[kernel.FADES_AT]) if fades else None,
                math.degrees(summary[kernel.FADE_TRIM]) if fades else 0.0,
            )
        )
    return curves
