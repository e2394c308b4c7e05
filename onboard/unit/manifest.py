"""A cargo manifest, read into weights."""

import math
from pathlib import Path
from typing import Any

from pydantic import ValidationError

from onboard.errors import suggestion
from onboard.unit.condition import Weight
from onboard.unit.model import Unit
from onboard.unit.table import LENGTH, MASS, Column, Table, parse_table

MAX_ITEMS = 2000

_COLUMNS = {
    "name": Column(None, required=True, aliases=("item", "description", "cargo")),
    "mass": Column(MASS, required=True, aliases=("weight",)),
    "area": Column(None, aliases=("deck_area", "location")),
    "x": Column(LENGTH, aliases=("lcg",), blanks=True),
    "y": Column(LENGTH, aliases=("tcg",), blanks=True, sided=True),
    "z": Column(LENGTH, aliases=("vcg", "kg"), blanks=True),
    "above_deck": Column(LENGTH, aliases=("height_above_deck",), blanks=True),
    "length": Column(LENGTH, blanks=True),
    "width": Column(LENGTH, aliases=("breadth",), blanks=True),
    "id": Column(None),
    "group": Column(None),
}


def _weight(table: Table, row: int, unit: Unit) -> Weight:
    cells: dict[str, Any] = {name: texts[row] for name, texts in table.texts.items() if texts[row]}
    cells |= {
        name: float(column[row]) for name, column in table.numbers.items() if not math.isnan(column[row])
    }
    if named := cells.get("area"):
        areas = {area.id.casefold(): area for area in unit.file.deck_areas}
        if not (area := areas.get(named.casefold())):
            raise table.error(
                row,
                f'there is no deck area "{named}"{suggestion(named, [each.id for each in areas.values()])}',
            )
        cells = {"x": sum(area.x) / 2, "y": sum(area.y) / 2} | cells | {"area": area.id}
        if "above_deck" in cells:
            cells.setdefault("z", area.z + cells["above_deck"])
        if cells.get("z", area.z) < area.z:
            raise table.error(row, f"z is below {area.id}, at {area.z:g} m; is it the height above_deck?")
    if not {"x", "y", "z"} <= cells.keys():
        raise table.error(row, "give x, y and z, or an area and the centre's height above_deck")
    if ("length" in cells) != ("width" in cells):
        raise table.error(row, "give both length and width, or neither")
    if cells["mass"] <= 0:
        raise table.error(row, "the mass must be above zero")
    try:
        return Weight(
            name=" ".join(cells.get("name", "").split()),
            mass=cells["mass"],
            cog=(cells["x"], cells["y"], cells["z"]),
            footprint=(cells["length"], cells["width"]) if "length" in cells else None,
            **{key: cells.get(key) for key in ("id", "group", "area")},
        )
    except ValidationError as error:
        fault = error.errors()[0]
        raise table.error(row, f"{fault['loc'][0]}: {fault['msg'].removeprefix('Value error, ')}") from error


def read_manifest(name: str, content: bytes, unit: Unit) -> tuple[Weight, ...]:
    """From a CSV, TSV or XLSX file's bytes; `name` is for messages. A last row of totals is left out."""
    table = parse_table(Path(name), content, _COLUMNS)
    count = len(table.lines) - (
        table.texts["name"][-1].casefold().strip(" :") in ("total", "totals", "sum", "итого")
    )
    if count > MAX_ITEMS:
        raise table.error(MAX_ITEMS, f"a manifest may hold at most {MAX_ITEMS:,} items")
    weights = tuple(_weight(table, row, unit) for row in range(count))
    ids = [weight.id for weight in weights]
    for row, id in enumerate(ids):
        if id and ids.index(id) < row:
            raise table.error(row, f'the id "{id}" is used on an earlier line')
    return weights
