"""The tonnes that may still go on a deck area."""

from collections.abc import Callable
from functools import partial

from onboard.assessment import assess
from onboard.errors import InputError, suggestion
from onboard.loads.still_water import settle
from onboard.result import Criterion, Depth, Result, Room
from onboard.unit.condition import Condition, Weight
from onboard.unit.fields import PlanPoint
from onboard.unit.model import Unit
from onboard.unit.schema import DeckArea

CARGO_HEIGHT = 1.5  # m, from the deck to the cargo's centre
_PRECISION = 1.0  # t


def _loaded(
    unit: Unit, condition: Condition, area: DeckArea, over: PlanPoint, depth: Depth, mass: float
) -> Result:
    cargo = Weight(name="Cargo", mass=mass, cog=(*over, area.z + CARGO_HEIGHT), area=area.id)
    return assess(unit, condition.model_copy(update={"weights": (*condition.weights, cargo)}), depth)


def _most(loaded: Callable[[float], Result], high: float) -> tuple[float, Result | None]:
    """The greatest mass up to `high` that passes, and the result just past it."""
    low, stopped = 0.0, loaded(high)
    if stopped.verdict == "pass":
        return high, None
    while high - low > _PRECISION:
        middle = float(max((low + high) // 2, low + 1))
        if (result := loaded(middle)).verdict == "pass":
            low = middle
        else:
            high, stopped = middle, result
    return low, stopped


def _limiting(result: Result) -> Criterion | None:
    return result.criterion(result.limiting or "")


def room_on(unit: Unit, condition: Condition, area_id: str) -> Room:
    """Cargo spread evenly over the area, on top of what stands there.

    The list that it gives is taken as trimmed out with ballast on board, so it sinks the unit evenly.
    """
    areas = {area.id: area for area in unit.file.deck_areas}
    if area_id not in areas:
        raise InputError(f'the unit has no deck area "{area_id}"{suggestion(area_id, areas)}')
    room, now = partial(Room, area=area_id, height=CARGO_HEIGHT), assess(unit, condition)
    if now.verdict != "pass":
        title = limit.title if (limit := _limiting(now)) else "No limit judged"
        return room(
            mass=0.0 if now.verdict == "fail" else None,
            limiting=now.limiting,
            title=title,
            reason=now.reasons[0],
        )
    afloat = settle(unit, condition).equilibrium
    over = (afloat.upright_flotation if afloat else now.cog)[:2]
    mass, stopped = now.mass, None
    for depth in ("floating", "intact"):
        mass, found = _most(partial(_loaded, unit, condition, areas[area_id], over, depth), mass)
        stopped = found or stopped
    if stopped is None:
        return room(mass=None, limiting=None, title="No limit reached")
    limit = _limiting(stopped)
    reason = stopped.reasons[0] if not limit or limit.status == "unknown" else None
    return room(
        mass=mass, limiting=stopped.limiting, title=limit.title if limit else "Equilibrium", reason=reason
    )
