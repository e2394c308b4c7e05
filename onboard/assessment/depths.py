"""One assessment, to the depth that is asked for."""

from typing import get_args

from onboard.assessment.curves import intact_view
from onboard.assessment.floating import floating_result
from onboard.assessment.stages import with_criteria
from onboard.errors import InputError, suggestion
from onboard.loads.still_water import StillWater, settle
from onboard.result import Depth, KgReserve, Result
from onboard.rules.all_round import reported, worst_findings
from onboard.rules.catalogue import direct_criteria, intact_checks
from onboard.rules.heeled import cases
from onboard.rules.not_computed import DAMAGE
from onboard.rules.reserve import Watched, highest_rise
from onboard.rules.verdict import as_approved
from onboard.unit.condition import Condition
from onboard.unit.model import Unit


def _kg_reserve(still: StillWater, result: Result, watched: Watched) -> KgReserve | None:
    direct = {each.id for each in direct_criteria(still)} | {id for id, _, _ in watched}
    ids = {each.id for each in result.criteria if each.id in direct and each.status in ("pass", "fail")}
    if not (ids and still.afloat) or still.afloat.sinks:
        return None
    rise, criterion = highest_rise(still, ids, {place for place in watched if place[0] in ids})
    return KgReserve(rise=rise, criterion=criterion)


def assess(unit: Unit, condition: Condition, depth: Depth = "intact") -> Result:
    """Judge a condition. `floating` gives weights, equilibrium, GM and the approved limits; `intact` adds
    the criteria on curves, all round; `reserve` adds how far KG could rise."""
    if depth not in get_args(Depth):
        raise InputError(f'unknown depth "{depth}"{suggestion(str(depth), get_args(Depth))}')
    still = settle(unit, condition)
    result = floating_result(still)
    if depth == "floating":
        return result
    all_cases = cases(still) if still.afloat else []
    worst = worst_findings(intact_checks(still), all_cases)
    criteria = [*result.criteria, *(reported(*each) for each in worst.values())]
    if depth == "damage" and not condition.flooded:
        criteria.append(
            DAMAGE.unknown("The rule cases of damage are not computed: check them by the booklet")
        )
    result = with_criteria(
        result,
        as_approved(criteria, unit.file.approved.waived),
        depth=depth,
        intact=intact_view(still, all_cases),
    )
    if depth == "intact":
        return result
    watched = {(id, found.case.name, found.toward) for id, (_, found) in worst.items()}
    return result.model_copy(update={"kg_reserve": _kg_reserve(still, result, watched)})
