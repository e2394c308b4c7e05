"""The one reader of tables: CSV, TSV or XLSX, as people and spreadsheets save them."""

import csv
import io
import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from onboard.errors import InputError, suggestion
from onboard.files import decode, read_bytes
from onboard.unit.workbook import sheet_as_text

MAX_BYTES = 20_000_000
MAX_ROWS = 100_000

# The factor from each unit that a heading may name to the product's own.
LENGTH = {"m": 1.0, "cm": 0.01, "mm": 0.001, "ft": 0.3048, "in": 0.0254}
VOLUME = {"m3": 1.0, "l": 0.001, "ft3": 0.3048**3, "bbl": 0.158987294928}
MASS = {
    "t": 1.0,
    "mt": 1.0,
    "te": 1.0,
    "tonnes": 1.0,
    "kg": 0.001,
    "lb": 0.45359237e-3,
    "kips": 0.45359237,
    "st": 0.90718474,
    "lt": 1.0160469088,
}
INERTIA = {"m4": 1.0, "ft4": 0.3048**4}
ANGLE = {"deg": 1.0, "°": 1.0, "degrees": 1.0}
SPEED = {"m/s": 1.0, "kn": 1852 / 3600, "knots": 1852 / 3600}
MOMENT = {"knm": 1.0}
RATIO = {"-": 1.0}

_SEPARATORS = ",;\t|"
_GROUPED = r"[+-]?[1-9]\d{{0,2}}(?:{0}\d{{3}})+"


@dataclass(frozen=True)
class Column:
    units: Mapping[str, float] | None  # None for text
    required: bool = False
    aliases: tuple[str, ...] = ()
    blanks: bool = False  # an empty cell is NaN
    sided: bool = False  # "4 P" is 4, and "4 S" is −4


@dataclass(frozen=True)
class Table:
    path: Path
    lines: tuple[int, ...]
    numbers: dict[str, NDArray[np.float64]]
    texts: dict[str, tuple[str, ...]]

    def error(self, row: int, cause: str) -> InputError:
        return InputError(f"{self.path}, line {self.lines[row]}: {cause}")


def _unit_key(text: str) -> str:
    return re.sub(r"[\s^·*.()\[\]]", "", text.casefold()).replace("³", "3").replace("⁴", "4")


def _heading(cell: str) -> tuple[str, str]:
    """A heading's name and its unit: "Sounding (cm)" is "sounding" and "cm"."""
    name, *unit = re.split(r"[(\[,]", cell.casefold(), maxsplit=1)
    return re.sub(r"[\s_.-]+", "_", name.strip(" .#")), _unit_key("".join(unit))


def _split(text: str, separator: str, path: Path) -> list[tuple[int, list[str]]]:
    reader = csv.reader(io.StringIO(text), delimiter=separator, skipinitialspace=True)
    try:
        rows = [(reader.line_num, [cell.strip() for cell in row]) for row in reader]
    except csv.Error as error:
        raise InputError(f"{path}, line {reader.line_num}: {error}") from error
    return [(line, cells) for line, cells in rows if any(cells)]


def _find_header(text: str, names: Mapping[str, str], path: Path) -> tuple[str, int]:
    """The separator and the row that show the most known headings."""
    head = "\n".join(text.split("\n", 200)[:200])
    count, earliness, separator = max(
        (
            (sum(_heading(cell)[0] in names for cell in cells), -row, separator)
            for separator in _SEPARATORS
            for row, (_, cells) in enumerate(_split(head, separator, path))
        ),
        default=(0, 0, ""),
    )
    if count == 0:
        raise InputError(
            f"{path}: no row of headings found; expected {', '.join(dict.fromkeys(names.values()))}"
        )
    return separator, -earliness


def _decimal_mark(cells: Sequence[tuple[int, str]], separator: str, path: Path) -> str:
    """One mark for the whole table, since "1,250" alone could be read either way."""
    marks: dict[str, tuple[int, str]] = {}
    doubtful = None
    for line, cell in cells:
        if not (found := re.findall(r"[.,]", cell)) or not re.fullmatch(r"[-+\d.,eE]+", cell):
            continue
        mark = found[-1]
        if not re.fullmatch(_GROUPED.format(re.escape(mark)), cell):
            marks.setdefault(mark, (line, cell))
        elif mark == "," or separator != ",":
            doubtful = doubtful or (line, cell)
    if len(marks) == 2:
        (line, cell), (other_line, other) = sorted(marks.values())
        raise InputError(
            f'{path}, line {other_line}: "{other}" has another decimal mark than "{cell}" on line {line}'
        )
    if not marks and doubtful:
        raise InputError(
            f'{path}, line {doubtful[0]}: "{doubtful[1]}" could have a decimal mark or a thousands '
            "separator; write it with no separator, or with another number of decimals"
        )
    return next(iter(marks), ".")


def _tidy_number(cell: str) -> str:
    return re.sub(r"(?<=\d)[\s'’](?=\d{3}(?!\d))", "", cell).replace("−", "-")


def _number(cell: str, mark: str) -> float | None:
    whole, *fraction = cell.split(mark)
    grouping = "," if mark == "." else "."
    if re.fullmatch(_GROUPED.format(re.escape(grouping)), whole):
        whole = whole.replace(grouping, "")
    plain = ".".join([whole, *fraction])
    is_number = re.fullmatch(r"[+-]?(\d+\.?\d*|\.\d+)([eE][+-]?\d+)?", plain) and abs(float(plain)) < 1e12
    return float(plain) if is_number else None


def _places(
    header: list[str], names: Mapping[str, str], columns: Mapping[str, Column], at: str
) -> dict[str, int]:
    places: dict[str, int] = {}
    for place, cell in enumerate(header):
        word = _heading(cell)[0]
        if word in names and places.setdefault(names[word], place) != place:
            raise InputError(f'{at}: there are two "{names[word]}" columns')
        # Other columns are left alone, but a misspelt one would silently lose its meaning.
        unused = [name for name in columns if name not in {names.get(_heading(each)[0]) for each in header}]
        if word not in names and len(word) > 3 and "did you mean" in (hint := suggestion(word, unused, 0.8)):
            raise InputError(f'{at}: unknown column "{cell}"{hint}')
    for name, column in columns.items():
        if column.required and name not in places:
            raise InputError(f'{at}: there is no "{name}" column')
    return places


def _signed(cell: str) -> str:
    if not (found := re.fullmatch(r"(?i)([ps]?)\s*([\d.,]+)\s*([ps]?)", cell)) or (found[1] and found[3]):
        return cell
    return "-" * ((found[1] + found[3]).upper() == "S") + found[2]


def read_table(path: Path, columns: Mapping[str, Column]) -> Table:
    return parse_table(path, read_bytes(path, MAX_BYTES), columns)


def parse_table(path: Path, content: bytes, columns: Mapping[str, Column]) -> Table:
    """The named columns, in the product's units. Titles above, a row of units and notes below are allowed."""
    if len(content) > MAX_BYTES:
        raise InputError(f"{path}: is larger than {MAX_BYTES / 1e6:.0f} MB")
    if content.startswith(b"\xd0\xcf\x11\xe0"):
        raise InputError(f"{path}: is an old or a locked workbook; save it as XLSX or CSV")
    text = sheet_as_text(path, content, MAX_ROWS) if content.startswith(b"PK\x03\x04") else decode(content)
    if text.count("\n") > MAX_ROWS:
        raise InputError(f"{path}: has more than {MAX_ROWS:,} rows")
    names = {alias: name for name, column in columns.items() for alias in (name, *column.aliases)}
    separator, header_row = _find_header(text, names, path)
    (header_line, header), *rows = _split(text, separator, path)[header_row:]
    at_header = f"{path}, line {header_line}"
    places = _places(header, names, columns, at_header)
    numeric = {name: place for name, place in places.items() if columns[name].units is not None}

    rows = [(line, cells + [""] * (len(header) - len(cells))) for line, cells in rows]
    rows = [(line, cells) for line, cells in rows if cells != header and not _is_comment(cells)]
    units = {name: _heading(header[place])[1] for name, place in numeric.items()}
    if rows and not any(re.match(r"[-+−]?[.,]?\d", rows[0][1][place]) for place in numeric.values()):
        units = {name: _unit_key(rows[0][1][place]) or units[name] for name, place in numeric.items()}
        at_header = f"{path}, line {rows.pop(0)[0]}"
    while rows and _is_note(rows[-1][1]):
        rows.pop()
    if not rows:
        raise InputError(f"{path}: has headings but no rows")
    for line, cells in rows:
        if any(cells[len(header) :]):
            raise InputError(f"{path}, line {line}: has more cells than there are headings; a decimal comma?")

    cells_of = {
        name: [
            (line, _tidy_number(_signed(cells[place]) if columns[name].sided else cells[place]))
            for line, cells in rows
        ]
        for name, place in numeric.items()
    }
    mark = _decimal_mark([cell for column in cells_of.values() for cell in column], separator, path)
    numbers = {}
    for name, column in cells_of.items():
        factors = {"": 1.0, **(columns[name].units or {})}
        if units[name] not in factors:
            raise InputError(
                f'{at_header}: {name} cannot be in "{units[name]}"; use {", ".join(list(factors)[1:])}'
            )
        values = [np.nan if columns[name].blanks and not cell else _number(cell, mark) for _, cell in column]
        if None in values:
            line, cell = column[values.index(None)]
            raise InputError(
                f"{path}, line {line}: {name} is " + (f'"{cell}", not a number' if cell else "empty")
            )
        numbers[name] = np.array(values) * factors[units[name]]
    texts = {
        name: tuple(cells[place] for _, cells in rows)
        for name, place in places.items()
        if name not in numeric
    }
    return Table(path, tuple(line for line, _ in rows), numbers, texts)


def _has_a_figure(cells: list[str]) -> bool:
    return any(re.fullmatch(r"[-+−\d.,\s]+(e[-+]\d+)?", cell) for cell in cells)


def _is_comment(cells: list[str]) -> bool:
    """A row of data may start with # too: "#DIV/0!", or "#3 container"."""
    return cells[0].startswith("#") and not _has_a_figure(cells)


def _is_note(cells: list[str]) -> bool:
    return any(" " in cell for cell in cells) and not _has_a_figure(cells)
