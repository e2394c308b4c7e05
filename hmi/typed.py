"""Numbers, positions and times as people type them. A refusal is a ValueError worded for the form."""

import re
from collections.abc import Callable
from datetime import UTC, datetime, timedelta

_NUMBER = re.compile(r"[+-]?([0-9]+[.,]?[0-9]*|[.,][0-9]+)")
_MAYBE_THOUSANDS = re.compile(r"[+-]?[1-9][0-9]{0,2},[0-9]{3}")
_SIDED = re.compile(r"([a-z]*)\s*([0-9.,]+)\s*([a-z]*)")
_AGO = re.compile(r"([0-9.,]+)\s*(min|m|h|d)")
_SECONDS = {"min": 60, "m": 60, "h": 3600, "d": 86400}

ACROSS = (("port", "p"), ("starboard", "stbd", "s"))  # the words for the positive side, then the negative
ALONG = (("forward", "fwd", "f"), ("aft", "a"))
Sides = tuple[tuple[str, ...], tuple[str, ...]]


def number(text: str, is_possible: Callable[[float], bool] = lambda _: True) -> float:
    """A point or a comma marks the decimals. "1,250" is refused where it could as well mean 1250."""
    text = text.strip().replace("−", "-")
    if not _NUMBER.fullmatch(text):
        raise ValueError("Not a number (12.5 or 12,5)")
    whole, decimal = text.replace(",", ""), text.replace(",", ".")
    if _MAYBE_THOUSANDS.fullmatch(text) and is_possible(float(whole)):
        raise ValueError(f"Unclear: type {whole} or {decimal}")
    return float(decimal)


def offset(text: str, sides: Sides, is_possible: Callable[[float], bool] = lambda _: True) -> float:
    """A distance with its side, such as "12 P". A sign is refused, since conventions differ."""
    hint = f"Give the side: 12 {sides[0][-1].upper()} or 12 {sides[1][-1].upper()}"
    match = _SIDED.fullmatch(text.strip().lower())
    if not match:
        raise ValueError(hint)
    size, side = number(match[2], is_possible), match[1] + match[3]
    if side in sides[0] or (size == 0 and not side):
        return size
    if side in sides[1]:
        return -size
    raise ValueError(hint)


def past_time(text: str, now: datetime) -> datetime:
    """ "14:30" is the last such time, "2 h" is that long ago, and a date is ISO 8601. All are UTC."""
    text = text.strip()
    try:
        if match := _AGO.fullmatch(text.lower()):
            return now - timedelta(seconds=number(match[1]) * _SECONDS[match[2]])
        if re.fullmatch(r"[0-9]{1,2}:[0-9]{2}", text):
            hour, minute = map(int, text.split(":"))
            time = now.replace(hour=hour, minute=minute, second=0, microsecond=0)
            return time if time <= now else time - timedelta(days=1)
        time = datetime.fromisoformat(text)
        time = time.astimezone(UTC) if time.tzinfo else time.replace(tzinfo=UTC)
    except (ValueError, OverflowError):
        raise ValueError("Type 14:30, 2 h or 2026-03-01 14:30") from None
    if time.year < 2000:
        raise ValueError("That is too long ago")
    if time > now:
        raise ValueError("That is in the future")
    return time
