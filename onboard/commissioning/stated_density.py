"""The density that a tank table's titles give for its contents."""

import re
from collections.abc import Iterable

from onboard.unit.reader.sheet import Row

_TEMPERATURE = re.compile(r"(?:at|@|при) ?\d+ ?°? ?[cfс]\b")
_STATED = re.compile(
    r"(?P<sea>(?:sea|salt) ?water |\bsw )?\b(?:density|dens|s\.? ?g|specific gravity|плотность)\b"
    r"(?:[^\d;]|(?<=[mм^])3){0,24}?(?<![mм^.,])(?P<figure>\d+(?:[.,]\d+)?)(?![.,]?\d| ?[-–] ?\d| \d)"
)
_IN_KILOGRAMS = re.compile(r"kg ?/ ?m|кг ?/ ?м")
_LIKELY = 0.5, 5.0  # t/m³; a figure outside is in another unit, such as pounds a gallon


def stated_density(titles: Iterable[Row]) -> float | None:
    """In t/m³. None unless they give just one, and a likely one."""
    found = set()
    for row in titles:
        text = _TEMPERATURE.sub("", " ".join(filter(None, row.cells)).casefold())
        for each in _STATED.finditer(text):
            if not each["sea"]:
                figure = float(each["figure"].replace(",", "."))
                found.add(round(figure / 1000, 6) if figure > 100 and _IN_KILOGRAMS.search(text) else figure)
    return found.pop() if len(found) == 1 and _LIKELY[0] <= min(found) <= _LIKELY[1] else None
