"""How the station words margins, ages and times."""

from datetime import UTC, datetime

from hmi.units import Units
from onboard.api import Criterion, Observed, Result, phrases

UNKNOWN = phrases.UNKNOWN
UNCONFIRMED = "† rests on a figure not confirmed against the printed rule"
_DOUBT = "In doubt"


def duration(seconds: float | None) -> str:
    if seconds is None:
        return UNKNOWN
    for limit, size, symbol in ((100, 1, "s"), (6000, 60, "min"), (48 * 3600, 3600, "h")):
        if seconds < limit:
            return f"{max(seconds, 0) / size:.0f} {symbol}"
    return f"{seconds / 86400:.0f} days"


def clock(time: datetime) -> str:
    return f"{time.astimezone(UTC):%H:%M:%S}"


def moment(time: datetime) -> str:
    return f"{time.astimezone(UTC):%d %b %H:%M}"


def count(number: int, noun: str) -> str:
    return f"{number} {noun}{'' if number == 1 else 's'}"


def title(criterion: Criterion) -> str:
    """The mark comes first, where a narrow column cannot cut it off."""
    if criterion.title == _DOUBT and criterion.reason:
        return criterion.reason  # there may be several, and only this tells them apart
    return criterion.title if criterion.confirmed else f"† {criterion.title}"


def margin(criterion: Criterion | None, units: Units) -> str:
    if criterion is None:
        return UNKNOWN
    if criterion.margin is None:
        return {"pass": "met", "fail": "not met"}.get(criterion.status, criterion.status)
    size = units.show(abs(criterion.margin), criterion.unit)
    if criterion.margin >= 0:
        return f"{size} in hand"
    limit, value = criterion.limit, criterion.value
    if limit is None or value is None:
        return f"{size} outside"
    return f"{size} {'short' if value < (limit[0] if isinstance(limit, tuple) else limit) else 'over'}"


def limit(criterion: Criterion, units: Units) -> str:
    bound = criterion.limit
    if isinstance(bound, tuple):
        low = units.show(bound[0], criterion.unit).split(" ")[0]
        return f"{low}–{units.show(bound[1], criterion.unit)}"
    figure = units.show(bound, criterion.unit)
    if bound is None or criterion.value is None or not criterion.margin:
        return figure
    is_floor = (criterion.value > bound) == (criterion.margin > 0)
    return f"{'≥' if is_floor else '≤'} {figure}"


def limiting(result: Result, units: Units) -> tuple[str, str]:
    """What decides the verdict, and by how much."""
    criterion = result.criterion(result.limiting) if result.limiting else None
    # The margin of an unknown check lacks some load, so it would only reassure.
    explains = criterion and criterion.status == result.verdict != "unknown" and criterion.margin is not None
    if criterion and explains and result.equilibrium in ("stable", "not-computed"):
        return title(criterion), margin(criterion, units)
    if result.reasons:
        return result.reasons[0], ""
    return "Every limit is met" if result.verdict == "pass" else "See the criteria", ""


def heel_in_the_wind(result: Result, units: Units) -> tuple[str, str]:
    """In the wind of its own condition, not the design wind. With a status, for its mark."""
    wind = result.intact.wind_now if result.intact else None
    if wind is None:
        return UNKNOWN, "pass"
    speed = units.show(wind.speed, "m/s", 0)
    if wind.heel is None:
        return f"capsizes in {speed}", "fail"
    if (wind.margin or 0) < 0:
        return f"floods in {speed}", "fail"
    return f"{phrases.figure(wind.heel, '°')} in {speed}", "pass"


def unknown_weight(mass: float | None, units: Units) -> str:
    return units.sided(mass, "t", "heavy", "light")


def unknown_weight_in_full(observed: Observed, units: Units) -> str:
    """With its uncertainty and, once it stands out from that, its place."""
    mass, spread = observed.unknown_mass, observed.unknown_mass_uncertainty
    text = unknown_weight(mass, units)
    if mass is None or spread is None:
        return text
    text += f" ± {units.show(spread, 't')}"
    if abs(mass) > spread and observed.unknown_at:
        text += f", near {units.along(observed.unknown_at[0])}, {units.across(observed.unknown_at[1])}"
    return (
        f"{text}; look at {', '.join(observed.spaces[:3])}"
        if abs(mass) > spread and observed.spaces
        else text
    )


def rate(tonnes_a_minute: float | None, units: Units) -> str:
    if not tonnes_a_minute:
        return ""
    return f"{arrow(tonnes_a_minute)} {units.show(abs(tonnes_a_minute), 't/min')}"


def arrow(change: float | None) -> str:
    return "" if not change else "↑" if change > 0 else "↓"
