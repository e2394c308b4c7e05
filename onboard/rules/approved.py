"""The limits of the approved stability information."""

from collections.abc import Iterator
from typing import Any

from onboard import phrases
from onboard.geometry.attitude import draught_at, inclination
from onboard.loads.still_water import StillWater
from onboard.loads.tendons import is_tethered
from onboard.result import Criterion
from onboard.rules.criterion import Rule
from onboard.rules.listing import Criteria
from onboard.stability.buoyancy import leg_tips
from onboard.stability.equilibrium import end_of_tables
from onboard.unit.approved_tables import KgCurve
from onboard.unit.condition import Condition
from onboard.unit.hull_tables import OffTables
from onboard.unit.model import Unit

KG = Rule("approved.kg", "KG with free surfaces", "Approved information (RS Part IV 1.4.8.2.10)", "m")
DRAUGHT = Rule("approved.draught", "Draught", "Approved information (RS Part IV 1.4.6.3)", "m")
INCLINATION = Rule("approved.inclination", "Inclination", "Approved information (RS Part IV 1.4.6.3)", "°")

NO_WATERLINE = "The unit has no waterline in this condition"
_SLIP = 2.0  # times KM


def off_tables(still: StillWater) -> OffTables | None:
    """Why the unit's hydrostatic table gives this condition no waterline, if it does not."""
    if not still.afloat or (still.equilibrium and still.equilibrium.by_tables):
        return None
    if is_tethered(still.unit, still.condition):  # its tendons, not its weight, say where it lies
        beyond = OffTables("On its tendons the unit lies outside the hydrostatic table")
        return beyond if still.balance == "not-computed" else None
    return end_of_tables(still.afloat)


def without_waterline(rule: Rule, still: StillWater, **more: Any) -> Criterion:
    """A unit that does not float fails. One that is only off its tables cannot be judged."""
    if still.balance == "not-computed":
        return rule.unknown("The unit is outside its hydrostatic table: see approved.tables", **more)
    return rule.failed(NO_WATERLINE, **more)


def draught_band(unit: Unit, state: str) -> tuple[float, float] | None:
    """A temporary state with no band of its own may lie anywhere between the others."""
    bands: dict[str, tuple[float, float]] = {**unit.file.approved.draught}  # type: ignore[dict-item]
    if state == "temporary" and state not in bands and bands:
        return min(low for low, _ in bands.values()), max(high for _, high in bands.values())
    return bands.get(state)


def inclination_limit(unit: Unit, state: str) -> float | None:
    """A temporary state with no limit of its own has the widest of the others."""
    limits: dict[str, float] = {**unit.file.approved.inclination}  # type: ignore[dict-item]
    return limits.get(state, max(limits.values(), default=None) if state == "temporary" else None)


def kg_curves(unit: Unit, condition: Condition) -> list[KgCurve]:
    """The curves that bind. With none chosen by name and no general one, every named curve does."""
    curves = unit.allowable_kg.curves if unit.allowable_kg else ()
    own = [curve for curve in curves if curve.state == condition.state]
    if condition.state == "temporary" and not own:
        own = list(curves)
    if condition.kg_curve:
        return [curve for curve in own if curve.name in (condition.kg_curve, None)]
    general = {curve.axis for curve in own if curve.name is None}
    return [curve for curve in own if curve.name is None or not general & {curve.axis, None}]


def corrected_kg(still: StillWater, axis: str | None = None) -> float:
    approved, loading = still.unit.file.approved, still.loading
    mass, kg = loading.mass, loading.cog[2]
    if still.afloat and approved.kg_includes_mooring:
        mass, kg = still.afloat.displacement, still.afloat.cog[2]
    transverse, longitudinal = loading.free_surface_moments
    moments = {
        "transverse": transverse,
        "longitudinal": longitudinal,
        "larger": max(transverse, longitudinal),
    }
    usual = "transverse" if still.unit.file.type == "surface" else "larger"
    return kg + moments[axis or approved.free_surface or usual] / mass


def _leg_out_of_place(unit: Unit, condition: Condition) -> str | None:
    """Lowering the legs lowers G, and would flatter the unit against the curve for raised legs."""
    if span := unit.file.approved.leg_tips.get(condition.kg_curve or ""):
        for id, tip in leg_tips(unit, condition):
            if not span[0] <= tip <= span[1]:
                return (
                    f'The KG curve "{condition.kg_curve}" is for leg tips at {phrases.limit(span, "m")}, and '
                    f"{id} is at {phrases.figure(tip, 'm')}: choose the curve for this position"
                )
    return None


def _far_above_the_metacentre(still: StillWater, judged: Criterion) -> str | None:
    """No approved KG lies above it, so this is a table in feet, or a slipped decimal point."""
    assert still.equilibrium and isinstance(judged.limit, float)
    km = corrected_kg(still) + still.equilibrium.upright_gm.least
    if is_tethered(still.unit, still.condition) or judged.limit <= _SLIP * km:
        return None
    return (
        f"The allowable KG of {phrases.figure(judged.limit, 'm')} is far above the metacentre, at "
        f"{phrases.figure(km, 'm')}: check the table's figures and their unit"
    )


def _kg(still: StillWater) -> Criterion:
    unit, state = still.unit, still.condition.state
    if not still.equilibrium:
        return KG.unknown(str(off_tables(still) or NO_WATERLINE), value=corrected_kg(still))
    draught = still.equilibrium.draught_at(*unit.file.approved.draught_at)
    curves = kg_curves(unit, still.condition)
    limits = [(curve, curve.at(draught, draught_band(unit, curve.state))) for curve in curves]
    judged = [KG.at_most(corrected_kg(still, curve.axis), kg) for curve, kg in limits if kg is not None]
    worst = min(judged, key=lambda each: each.margin or 0.0, default=None)
    # Curves borrowed by a temporary state need not all reach this draught; a state's own curves must.
    missed = [curve for curve, kg in limits if kg is None and curve.state == state]
    misplaced = _leg_out_of_place(unit, still.condition)
    doubt = misplaced or (worst and _far_above_the_metacentre(still, worst))
    if worst and (worst.status != "pass" or not (missed or doubt)):
        return worst
    if doubt:
        reason = doubt
    elif not curves:
        reason = f"The allowable-KG table has no curve for the {state} state: change the state, or add one"
    else:
        reason = (
            f"The allowable-KG table does not cover a draught of {phrases.figure(draught, 'm')} in the "
            f"{state} state: ballast to an approved draught, or change the state"
        )
    return KG.unknown(reason, value=corrected_kg(still))


def _worse(calculated: Criterion, observed: Criterion | None) -> Criterion:
    if observed is None or observed.margin is None:
        return calculated
    if calculated.margin is None:
        return observed if observed.status == "fail" else calculated
    return observed if observed.margin < calculated.margin else calculated


def _draught(still: StillWater, band: tuple[float, float]) -> Criterion:
    seen, at, found = still.condition.observed, still.unit.file.approved.draught_at, still.equilibrium
    observed = None
    if seen.draught is not None:
        heel, trim = seen_angles(still)
        observed = DRAUGHT.within(draught_at(*at, seen.draught, heel, trim), band, case="observed")
    if found:
        return _worse(DRAUGHT.within(found.draught_at(*at), band), observed)
    if (end := off_tables(still)) and (end.draught[0] >= band[1] or end.draught[1] <= band[0]):
        return DRAUGHT.failed(f"{end}, and so outside its limits", limit=band)
    return _worse(DRAUGHT.unknown(NO_WATERLINE, limit=band), observed)


def seen_angles(still: StillWater) -> tuple[float, float]:
    """An angle that is not measured is taken as calculated."""
    seen, found = still.condition.observed, still.equilibrium
    heel, trim = (found.heel, found.trim) if found else (0.0, 0.0)
    return heel if seen.heel is None else seen.heel, trim if seen.trim is None else seen.trim


def _inclination(still: StillWater, limit: float) -> Criterion:
    found = still.equilibrium
    observed = INCLINATION.at_most(inclination(*seen_angles(still)), limit, case="observed")
    if not found and (end := off_tables(still)) and end.inclination >= limit > 0:
        return INCLINATION.failed(f"{end}, and so past its limit", limit=limit)
    if not found:
        return _worse(INCLINATION.unknown(NO_WATERLINE, limit=limit), observed)
    return _worse(INCLINATION.at_most(found.inclination, limit), observed)


def judge(still: StillWater) -> Iterator[Criterion]:
    unit, state = still.unit, still.condition.state
    if still.afloat and unit.allowable_kg:
        yield _kg(still)
    if still.afloat and (band := draught_band(unit, state)):
        yield _draught(still, band)
    if not still.on_seabed and (limit := inclination_limit(unit, state)) is not None:
        yield _inclination(still, limit)


CRITERIA = Criteria(judge)
