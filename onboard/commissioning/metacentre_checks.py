"""Allowable KGs that lie above the metacentre, as those of a table in feet do, or a slipped decimal point."""

from collections.abc import Iterator
from contextlib import suppress

from onboard import phrases
from onboard.commissioning.problems import Problem, warning
from onboard.commissioning.shape_tables import Choices, ShapeTables
from onboard.errors import InputError
from onboard.loads.still_water import floats
from onboard.loads.tendons import is_tethered
from onboard.unit.approved_tables import KgCurve
from onboard.unit.condition import Condition
from onboard.unit.hull_tables import Level, OffTables
from onboard.unit.model import Unit

_ROUNDING = 0.01  # m, of a booklet's draughts and heights


def _level(shape: ShapeTables, draught: float) -> Level | None:
    """The table governs as far as it reaches."""
    if table := shape.given.hull_tables.hydrostatics:
        with suppress(OffTables):
            return table.at(table.nearest_trim(0.0), "draught", draught)
    if shape.given.hull:
        with suppress(InputError):
            return shape.level(0.0, draught)
    return None


def _km(shape: ShapeTables, draught: float, axis: str | None) -> float | None:
    """A row where the pontoons go under may be for either side of the step, so the higher side counts."""
    levels = filter(None, (_level(shape, draught + side) for side in (-_ROUNDING, 0.0, _ROUNDING)))
    axes = [axis] if axis else ["transverse", "longitudinal"]
    return max((min(getattr(level, f"km_{each}") for each in axes) for level in levels), default=None)


def _curve_problems(shape: ShapeTables, curve: KgCurve) -> Iterator[Problem]:
    rows = [
        (draught, kg, km)
        for draught, kg in zip(curve.draughts, curve.kgs, strict=True)
        if (km := _km(shape, draught, curve.axis)) is not None
    ]
    if not rows:
        yield warning(
            f"approved.allowable_kg: no row of the {curve.title} curve lies within the hull's draughts; "
            "check the figures and their unit"
        )
    elif above := [(draught, kg, km) for draught, kg, km in rows if kg > km + _ROUNDING]:
        draught, kg, km = above[0]
        more = f" (and in {len(above) - 1} more of its rows)" * (len(above) > 1)
        yield warning(
            f"approved.allowable_kg: in the {curve.title} curve's row for a draught of {draught:g} m, "
            f"the KG of {kg:g} m is above the metacentre, at {phrases.figure(km, 'm')}{more}; "
            "check the figures and their unit"
        )


def metacentre_problems(unit: Unit) -> Iterator[Problem]:
    """Tendons or the seabed hold a unit up whatever its KM."""
    if not (unit.allowable_kg and (unit.hull or unit.hull_tables.hydrostatics)):
        return
    shape = ShapeTables(unit, Choices())
    for curve in unit.allowable_kg.curves:
        condition = Condition.model_validate({"format": 1, "state": curve.state})
        if floats(unit, condition) and not is_tethered(unit, condition):
            yield from _curve_problems(shape, curve)
