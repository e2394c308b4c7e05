"""Where a unit floats in still water, and its metacentric heights there."""

import math
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from onboard.geometry.attitude import Vector, draught_at, heel_and_trim, inclination
from onboard.geometry.vector_kernel import UPRIGHT
from onboard.result import Balance
from onboard.stability.afloat import Afloat
from onboard.stability.equilibrium_kernel import CAPSIZED, FOUND, descend, stiffness_at

_NEUTRAL = 1e-6  # m; a GM this near zero is not yet a loll
_OFF_BALANCE = 0.1  # m of lever


class Stiffness(NamedTuple):
    """Metacentric heights, m."""

    transverse: float
    longitudinal: float
    coupling: float
    least: float
    least_toward: float  # modulo 180°

    def toward(self, bearing: float) -> float:
        cos, sin = math.cos(math.radians(bearing)), math.sin(math.radians(bearing))
        return self.longitudinal * cos**2 - 2 * self.coupling * cos * sin + self.transverse * sin**2


@dataclass(frozen=True)
class Equilibrium:
    up: Vector
    draught: float
    heel: float
    trim: float
    gm: Stiffness
    upright_gm: Stiffness
    upright_draught: float
    upright_flotation: Vector  # the waterplane's centre

    @property
    def inclination(self) -> float:
        return inclination(self.heel, self.trim)

    @property
    def initial_gm(self) -> Stiffness:
        """The GM that rules are held to: a list may raise GM, and that earns no credit."""
        return min(self.gm, self.upright_gm, key=lambda gm: round(gm.least, 9))

    def draught_at(self, x: float, y: float) -> float:
        return draught_at(x, y, self.draught, self.heel, self.trim)


def _stiffness_and_draught(afloat: Afloat, up: Vector) -> tuple[Stiffness, float]:
    pose, (least, _, angle) = stiffness_at(afloat.scene, up)
    gm = Stiffness(
        pose.stiffness_aa, pose.stiffness_tt, pose.stiffness_ta, least, round(-math.degrees(angle), 6) % 180
    )
    return gm, float(np.dot(afloat.scene.pivots[0], up)) / up[2]


def _listed_by_flooding(afloat: Afloat) -> bool:
    """A unit that is holed on one side has no upright position, so its GM there says nothing."""
    if (afloat.buoyancy.bodies.factors > 0).all():
        return False
    pose, _ = stiffness_at(afloat.scene, UPRIGHT.up)
    return math.hypot(pose.lever_t, pose.lever_a) > _OFF_BALANCE


def find_equilibrium(afloat: Afloat) -> tuple[Balance, Equilibrium | None]:
    if afloat.sinks:
        return "sinks", None
    upright_gm, upright_draught = _stiffness_and_draught(afloat, UPRIGHT.up)
    flotation = tuple(afloat.scene.pivots[0].tolist())
    outcome, up = descend(afloat.scene, UPRIGHT.up)
    if outcome != FOUND:
        return "capsizes" if outcome == CAPSIZED else "not-found", None
    gm, draught = _stiffness_and_draught(afloat, up)
    found = Equilibrium(up, draught, *heel_and_trim(up), gm, upright_gm, upright_draught, flotation)
    lolls = upright_gm.least < -_NEUTRAL and not _listed_by_flooding(afloat)
    return "loll" if lolls else "stable", found
