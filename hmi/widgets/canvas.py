"""A drawing in character cells: shading, then lines in Braille dots, then text.

Places are (column, row) from the top left, and may be fractions. A cell is twice as high as it is wide.
"""

import math
from collections.abc import Iterable, Sequence
from itertools import groupby, pairwise

from rich.cells import cell_len
from rich.style import Style
from rich.text import Text

from hmi.widgets.lines import Lines

Place = tuple[float, float]
_Cell = tuple[int, int]
_DOT_BITS = ((0x01, 0x02, 0x04, 0x40), (0x08, 0x10, 0x20, 0x80))
_BRAILLE = 0x2800
_BLANK = (" ", Style.null())


class Canvas:
    def __init__(self, width: int, height: int) -> None:
        self.width, self.height = width, height
        self._shades: dict[_Cell, Style] = {}
        self._dots: dict[_Cell, tuple[int, Style]] = {}
        self._text: dict[_Cell, tuple[str, Style]] = {}

    def copy(self) -> "Canvas":
        other = Canvas(self.width, self.height)
        other._shades, other._dots, other._text = dict(self._shades), dict(self._dots), dict(self._text)
        return other

    def shade(self, column: int, row: int, style: Style) -> None:
        self._shades[column, row] = style

    def fill(self, corners: Sequence[Place], style: Style) -> None:
        """Shade the cells whose middles lie inside a convex outline."""
        for row in range(self.height):
            y = row + 0.5
            crossings = [
                x0 + (x1 - x0) * (y - y0) / (y1 - y0)
                for (x0, y0), (x1, y1) in pairwise([*corners, *corners[:1]])
                if (y0 <= y) != (y1 <= y)
            ]
            for column in range(round(min(crossings, default=0)), round(max(crossings, default=0))):
                self._shades[column, row] = style

    def dot(self, place: Place, style: Style) -> None:
        """A cell has one colour: that of the last dot put in it."""
        column, across = divmod(math.floor(place[0] * 2), 2)
        row, down = divmod(math.floor(place[1] * 4), 4)
        bits = self._dots.get((column, row), (0, style))[0]
        self._dots[column, row] = (bits | _DOT_BITS[across][down], style)

    def clear_dots(self, column: int, row: int) -> None:
        self._dots.pop((column, row), None)

    def line(self, places: Iterable[Place], style: Style, every: int = 1) -> None:
        """`every` above 1 makes it dotted."""
        drawn = 0
        for (x0, y0), (x1, y1) in pairwise(places):
            steps = min(max(math.ceil(max(abs(x1 - x0) * 2, abs(y1 - y0) * 4)), 1), 2000)
            for step in range(steps + 1):
                if (drawn + step) % every == 0:
                    self.dot((x0 + (x1 - x0) * step / steps, y0 + (y1 - y0) * step / steps), style)
            drawn += steps

    def write(self, column: float, row: float, text: str, style: Style, anchor: float = 0.0) -> None:
        """`anchor` is 0 for text that starts there, 0.5 for its middle, 1 for its end. It is kept in view."""
        column, row = self._start(column, row, text, anchor)
        for character in text:
            if width := cell_len(character):
                self._text[column, row] = (character, style)
                if width == 2:
                    self._text[column + 1, row] = ("", style)
                column += width

    def is_free(self, column: float, row: float, text: str, anchor: float = 0.0) -> bool:
        """Whether that text would keep clear of all other text."""
        column, row = self._start(column, row, text, anchor)
        return all((each, row) not in self._text for each in range(column - 1, column + cell_len(text) + 1))

    def label(self, column: float, row: float, text: str, style: Style, anchor: float = 0.0) -> None:
        """Write on the nearest free row. With none near, leave it out: half a figure would mislead."""
        for shift in (0, -1, 1, -2, 2):
            if self.is_free(column, row + shift, text, anchor):
                self.write(column, row + shift, text, style, anchor)
                return

    def lines(self) -> Lines:
        cells = {
            cell: (chr(_BRAILLE + bits), style) for cell, (bits, style) in self._dots.items()
        } | self._text
        for cell, shade in self._shades.items():
            character, style = cells.get(cell, _BLANK)
            cells[cell] = (character, shade + style)
        rows = [[_BLANK] * self.width for _ in range(self.height)]
        for (column, row), content in cells.items():
            if 0 <= column < self.width and 0 <= row < self.height:
                rows[row][column] = content
        return [
            Text.assemble(*(_joined(list(run)) for _, run in groupby(row, key=_style_id))) for row in rows
        ]

    def _start(self, column: float, row: float, text: str, anchor: float) -> _Cell:
        width = cell_len(text)
        start = math.floor(column - anchor * (width - 1))
        return max(min(start, self.width - width), 0), max(min(math.floor(row), self.height - 1), 0)


def _joined(run: list[tuple[str, Style]]) -> tuple[str, Style]:
    return "".join(character for character, _ in run), run[0][1]


def _style_id(cell: tuple[str, Style]) -> int:
    return id(cell[1])  # far quicker than comparing styles
