"""An alarm for each limit that is broken."""

from collections.abc import Callable, Collection

from onboard import phrases
from onboard.result import Criterion, Result
from onboard.watch import off_tables, weather_alarms
from onboard.watch.findings import Finding

PREFIX = "limit."
DELAY, DELAY_IN_THE_NOISE = 1.0, 60.0
_LOST = {"sinks": "sinks", "capsizes": "capsizes", "not-found": "has no equilibrium"}
_LOWER_G = "Stop loading. Lower G: press up slack tanks, fill low ballast, and bring deck load down."
_ADVICE = {
    "approved.draught": "Ballast or deballast into the approved range, or declare the right state.",
    "approved.inclination": "Find the cause (see the diagnosis), and then bring the unit upright.",
    "wind.design": "Stop the work, and follow the heavy-weather plan: stability is not proved in this wind.",
    "damage": "Shut the watertight doors. With a space open to the sea, follow screen E; else see D.",
    "mooring": "Slacken this line or share its load with the others, and check the unit's position.",
    "station-keeping": "Share the load among the lines, use the thrusters, or prepare to disconnect.",
    "tendons": "Check the tendon's load cells, then ballast or move weight to bring its tension back.",
    "girder": "Move ballast or cargo toward the middle if the ship hogs, and toward the ends if it sags.",
    "head": "Lower the level in this tank, or put a lighter liquid in it.",
    "shell": "Go to a lighter draught, or follow the heavy-weather plan.",
    "slam": "Change the draught so that the brace is clear of the waves, or follow the heavy-weather plan.",
    "leak-detection": "Sound these spaces each watch until they have sensors.",
    "deck": "Move or spread the load on this area.",
    "leg": "Move weight away from this leg.",
    **weather_alarms.ADVICE,
}
_SHELVABLE = (
    *weather_alarms.ADVICE,
    "approved.draught",
    "mooring",
    "station-keeping",
    "head",
    "shell",
    "slam",
    "leak-detection",
    "deck",
    "leg",
)  # the rest are KG, stability or inclination


def findings(
    result: Result, doubts: Collection[str], noise: dict[str, float], is_active: Callable[[str], bool]
) -> list[Finding]:
    """`noise` is how far the sea moves a criterion's value: within it, an alarm comes and goes slowly."""
    found = off_tables.findings(result)
    if result.equilibrium in _LOST:
        message = f"As loaded, the unit {_LOST[result.equilibrium]}"
        advice = "Check the last entries. If they are right, follow the emergency plan."
        found.append(Finding("stability.lost", "alarm", "stability", message, advice, DELAY, 10, False))
    for criterion in result.criteria:
        if criterion.advisory or criterion.id in doubts:
            continue
        id, margin = PREFIX + criterion.id, criterion.margin
        marginal = margin is not None and abs(margin) < noise.get(criterion.id, 0.0)
        if criterion.status == "fail" or (marginal and criterion.status == "pass" and is_active(id)):
            family, _, name = criterion.id.partition(".")
            kind = family if family in _ADVICE and criterion.id not in _ADVICE else criterion.id
            found.append(
                Finding(
                    id,
                    "alarm",
                    name if family in _ADVICE else criterion.id,
                    _told(criterion),
                    _ADVICE.get(kind, _LOWER_G),
                    delay=DELAY_IN_THE_NOISE if marginal else DELAY,
                    off_delay=5 * DELAY_IN_THE_NOISE if marginal else 5.0,
                    shelvable=kind in _SHELVABLE,
                )
            )
    return found


def _told(criterion: Criterion) -> str:
    limit, unit = criterion.limit, criterion.unit
    if criterion.value is None or limit is None:
        return f"{criterion.title} is not met" + (f": {criterion.reason}" if criterion.reason else "")
    return f"{criterion.title}: {phrases.figure(criterion.value, unit)}, against {phrases.limit(limit, unit)}"
