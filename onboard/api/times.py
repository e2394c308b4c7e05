"""Times as people and scripts give them."""

from datetime import UTC, datetime
from typing import Annotated

from pydantic import BeforeValidator

from onboard.errors import InputError


def parse_time(given: object) -> datetime:
    """ISO 8601. With no zone it is UTC, as every time in the product is."""
    try:
        time = given if isinstance(given, datetime) else datetime.fromisoformat(str(given))
        time = time.astimezone(UTC) if time.tzinfo else time.replace(tzinfo=UTC)
    except (ValueError, OverflowError):
        raise InputError(f"{given!r} is not a time such as 2026-03-01T14:30Z") from None
    if not 1970 <= time.year < 9000:
        raise InputError(f"{time.year} is not a possible year")
    return time


Time = Annotated[datetime, BeforeValidator(parse_time)]
