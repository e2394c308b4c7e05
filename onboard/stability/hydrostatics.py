"""Hydrostatics at a given waterplane."""

from typing import NamedTuple

from onboard.errors import InputError
from onboard.geometry.attitude import Vector, up_vector
from onboard.geometry.cut_kernel import Bodies, cut_at
from onboard.stability.buoyancy import buoyancy, water_density
from onboard.unit.condition import Condition
from onboard.unit.model import Unit


class Hydrostatics(NamedTuple):
    """Centres and radii are None for a body that is clear of the water."""

    volume: float
    displacement: float
    cob: Vector | None
    waterplane_area: float
    centre_of_flotation: Vector | None
    bm_transverse: float | None
    bm_longitudinal: float | None


def hydrostatics_of(bodies: Bodies, density: float, draught: float, heel: float, trim: float) -> Hydrostatics:
    up = up_vector(heel, trim)
    found = cut_at(bodies, up, draught * up[2])
    volume, flotation = found.volume, found.centre if found.area else None
    if volume < 1e-7:
        return Hydrostatics(0.0, 0.0, None, found.area, flotation, None, None)
    x, y, z = found.moment
    return Hydrostatics(
        volume,
        volume * density,
        (x / volume, y / volume, z / volume),
        found.area,
        flotation,
        found.inertia_aa / volume,
        found.inertia_tt / volume,
    )


def hydrostatics(
    unit: Unit, draught: float, heel: float = 0.0, trim: float = 0.0, condition: Condition | None = None
) -> Hydrostatics:
    """The condition, if given, supplies the water's density, the legs' position and the flooded spaces."""
    if not unit.hull:
        raise InputError(
            f"{unit.folder / 'unit.toml'}: has no [[hull]], and hydrostatic tables are not read yet"
        )
    return hydrostatics_of(
        buoyancy(unit, condition).bodies, water_density(unit, condition), draught, heel, trim
    )
