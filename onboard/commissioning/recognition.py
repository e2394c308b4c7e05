"""Telling by its headings what a table holds."""

from collections.abc import Callable
from pathlib import Path
from typing import Literal, NamedTuple

from onboard.commissioning.stated_density import stated_density
from onboard.errors import InputError
from onboard.unit.approved_tables import STATE_COLUMN
from onboard.unit.reader.columns import SUBJECT, Column
from onboard.unit.reader.headings import Vocabulary
from onboard.unit.reader.quantities import ANGLE, LENGTH, TRIM, VOLUME
from onboard.unit.reader.rows import data_rows
from onboard.unit.reader.search import find_table, is_workbook
from onboard.unit.reader.workbook import open_workbook
from onboard.unit.table_keys import TableKeys
from onboard.unit.tank_columns import LEVELS

TableKind = Literal["tank", "hydrostatics", "allowable-kg", "wind-moments", "downflooding", "cross-curves"]

_ANY = Column(LENGTH)
_ENTRY = {"draught": _ANY, "displacement": _ANY, "trim": _ANY}
_Has = Callable[[str], bool]
# The first that fits is taken.
_SIGNS: dict[TableKind, tuple[dict[str, Column], Callable[[_Has], bool]]] = {
    "hydrostatics": (
        _ENTRY | {"lcb": Column(LENGTH, role="x")},  # only a centre's heading may name its datum
        lambda has: has("draught") and has("lcb"),
    ),
    "tank": (
        LEVELS | {"volume": Column(VOLUME, required=True, across="trim"), "trim": Column(TRIM, role="trim")},
        lambda has: has("volume") and (has("sounding") or has("ullage")),
    ),
    "wind-moments": ({"speed": _ANY, "moment": _ANY}, lambda has: has("speed") and has("moment")),
    "downflooding": (_ENTRY | {"downflooding_angle": _ANY}, lambda has: has("downflooding_angle")),
    "cross-curves": (
        _ENTRY | {"angle": Column(ANGLE), "kn": Column(LENGTH, required=True, across="angle")},
        lambda has: has("kn") and (has("draught") or has("displacement")),
    ),
    "allowable-kg": (
        {"draught": _ANY, "state": STATE_COLUMN, "kg": Column(LENGTH, required=True, across="state")},
        lambda has: has("draught") and has("kg"),
    ),
}


class Recognised(NamedTuple):
    sheet: str | None
    kind: TableKind | None
    tanks: tuple[str, ...] = ()  # where a column names them
    density: float | None = None  # where the titles of one tank's table state it


def _recognise(path: Path, content: bytes, keys: TableKeys, only: TableKind | None) -> Recognised:
    for kind, (columns, fits) in _SIGNS.items():
        if only not in (None, kind):
            continue
        own = keys.model_copy(update={"columns": {a: b for a, b in keys.columns.items() if a in columns}})
        try:
            _, layout = find_table(str(path), content, Vocabulary(columns, own), own, None)
        except InputError as error:
            if "no row of headings" not in str(error):
                raise
            continue
        if fits({name for name in columns if layout.has(name, columns)}.__contains__):
            numeric = [each[0].place for name, each in layout.plain.items() if name != SUBJECT]
            named = [
                row.at(each.place)
                for each in layout.plain.get(SUBJECT, [])[:1]
                for row in data_rows(layout, numeric)
            ]
            tanks = tuple(dict.fromkeys(filter(None, named)))
            titles = layout.titles[: layout.titles.index(layout.header)]
            return Recognised(keys.sheet, kind, tanks, stated_density(titles) if len(tanks) < 2 else None)
    return Recognised(keys.sheet, None)


def recognise(path: Path, content: bytes, keys: TableKeys, only: TableKind | None) -> list[Recognised]:
    """One for a text file or a named sheet, and otherwise one for each filled sheet."""
    if keys.sheet or not is_workbook(content):
        return [_recognise(path, content, keys, only)]
    book = open_workbook(str(path), content)
    titles = [title for title in book.visible if book.sheet(title).rows]
    return [_recognise(path, content, keys.model_copy(update={"sheet": title}), only) for title in titles]
