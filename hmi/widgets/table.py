"""A live table.

Textual's DataTable measures every cell at each change. This one formats only the rows in view, so that 400
tanks cost no more than 40, and it leaves out the least needed columns when the screen is narrow.
"""

from collections.abc import Callable, Hashable, Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import ClassVar, Generic, TypeVar

from rich.segment import Segment
from rich.style import Style
from textual import events
from textual.binding import Binding, BindingType
from textual.message import Message
from textual.strip import Strip

from hmi.station import Station
from hmi.view import View
from hmi.widgets.lines import fit, heading, safe, to_strip
from hmi.widgets.panel import Scrolled

Row = TypeVar("Row")
Cell = str | tuple[str, Style]
_HEAD = 2  # the title and the columns' names
_GROWTH = 10  # cells for each share


@dataclass(frozen=True)
class Column(Generic[Row]):
    title: str
    width: int
    cell: Callable[[View, Row], Cell]
    right: bool = False
    grows: int = 0  # its share of the spare width
    spare: int = 0  # the highest is left out first; 0 never is


def figures(title: str, width: int, cell: Callable[[View, Row], Cell], spare: int = 0) -> Column[Row]:
    return Column(title, width, cell, right=True, spare=spare)


def lay_out(columns: Sequence[Column[Row]], width: int) -> list[tuple[Column[Row], int, int]]:
    """The columns that fit, each with the gap before it and its width."""
    kept = list(columns)

    def gaps() -> list[int]:
        """Wider where figures would run into the words after them."""
        return [1, *(1 + (before.right and not after.right) for before, after in pairwise(kept))]

    def left_over() -> int:
        return width - sum(gaps()) - sum(column.width for column in kept)

    while left_over() < 0 and (least_needed := max(kept, key=lambda column: column.spare)).spare:
        kept.remove(least_needed)
    room, shares = max(left_over(), 0), sum(column.grows for column in kept) or 1
    # Columns of words take the spare width, up to a point; the rest spreads the columns evenly.
    grown = [min(room * 3 // 4 * column.grows // shares, _GROWTH * column.grows) for column in kept]
    wider = (room - sum(grown)) // len(kept)
    return [
        (column, gap + wider * bool(index), column.width + growth)
        for index, (column, gap, growth) in enumerate(zip(kept, gaps(), grown, strict=True))
    ]


class Table(Scrolled, Generic[Row], inherit_bindings=False):
    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("up", "step(-1)"),
        Binding("down", "step(1)"),
        Binding("pageup", "page(-1)"),
        Binding("pagedown", "page(1)"),
        Binding("home", "step(-1000000)"),
        Binding("end", "step(1000000)"),
    ]

    class Moved(Message):
        """The cursor is on another row."""

    def __init__(
        self,
        station: Station,
        title: str | Callable[[View], tuple[str, str]],
        columns: Sequence[Column[Row]],
        rows: Callable[[View], Sequence[Row]],
        key: Callable[[Row], Hashable],
        empty: str = "None",
        id: str | None = None,
        classes: str | None = None,
    ) -> None:
        super().__init__(station, id, classes)
        self._title, self._columns, self._rows_of, self._key = title, columns, rows, key
        self.empty = empty
        self.follows_row = True  # else the cursor keeps its place, and the rows move under it
        self._rows: Sequence[Row] = ()
        self._cursor = 0
        self._drawn_for: tuple[View, int] | None = None
        self._drawn: dict[int, Strip] = {}
        self._drawn_on: Style | None = None

    @property
    def current(self) -> Row | None:
        """The row under the cursor, as the user sees it."""
        if self._drawn_for is None and (view := self.station.view):  # asked before it is first drawn
            self._drawn_for = (view, 0)
            self.reload()
        return self._rows[self._cursor] if self._rows else None

    def go_to(self, key: Hashable) -> None:
        self.reload()
        self._move(self._find(key))

    def go_to_top(self) -> None:
        self._move(0)

    def reload(self) -> None:
        """Take the rows afresh. The cursor stays on its row, wherever that has moved to."""
        view, current = self.station.view, self.current
        self._rows = self._rows_of(view) if view else ()
        self._cursor = 0 if current is None else self._find(self._key(current) if self.follows_row else None)
        self._drawn.clear()
        self.set_length(len(self._rows) + _HEAD)

    def strips(self, width: int, height: int) -> list[Strip]:
        view, base = self.station.view, self.rich_style
        if view is None:
            return []
        if self._drawn_for is None or self._drawn_for[0] is not view or self._drawn_for[1] != width:
            self._drawn_for = (view, width)
            self.reload()
        if self._drawn_on != base:
            self._drawn_on, self._drawn = base, {}
        look, layout = view.look, lay_out(self._columns, width)
        title, note = (self._title, "") if isinstance(self._title, str) else self._title(view)
        strips = [to_strip(heading(title, width, look, note), width, base)]
        if not self._rows:
            return [*strips, Strip([Segment(fit(f" {self.empty}", width), base + look.dim)])]
        names = "".join(" " * gap + fit(column.title, size, column.right) for column, gap, size in layout)
        strips.append(Strip([Segment(fit(names, width), base + look.dim)]))
        top = self.scroll_offset.y
        for index in range(top, min(top + height - _HEAD, len(self._rows))):
            if index == self._cursor and self.has_focus:
                marker = Strip([Segment("▌", base + look.on_cursor + look.ink)])
                row = self._row(view, index, layout, base + look.on_cursor, width)
                strips.append(Strip.join([marker, row.crop(1)]))
                continue
            if index not in self._drawn:
                self._drawn[index] = self._row(view, index, layout, base, width)
            strips.append(self._drawn[index])
        return strips

    def action_step(self, rows: int) -> None:
        self._move(self._cursor + rows)

    def action_page(self, pages: int) -> None:
        self.action_step(pages * max(self.size.height - _HEAD, 1))

    def on_click(self, event: events.Click) -> None:
        if event.y >= _HEAD and (index := event.y - _HEAD + self.scroll_offset.y) < len(self._rows):
            self._move(index)
            if event.chain == 2:
                self.app.simulate_key("enter")

    def on_resize(self) -> None:
        self.call_after_refresh(self._refit)

    def watch_has_focus(self, _has_focus: bool) -> None:
        self.redraw()
        self.post_message(self.Moved())

    def _row(
        self, view: View, index: int, layout: list[tuple[Column[Row], int, int]], base: Style, width: int
    ) -> Strip:
        segments = []
        for column, gap, size in layout:
            cell = column.cell(view, self._rows[index])
            text, style = (cell, view.look.ink) if isinstance(cell, str) else cell
            segments += [Segment(" " * gap, base), Segment(fit(safe(text), size, column.right), base + style)]
        return Strip(segments).adjust_cell_length(width, base)

    def _find(self, key: Hashable) -> int:
        nearest = max(min(self._cursor, len(self._rows) - 1), 0)
        return next((index for index, row in enumerate(self._rows) if self._key(row) == key), nearest)

    def _move(self, index: int) -> None:
        self._cursor = max(min(index, len(self._rows) - 1), 0)
        self._keep_cursor_in_view(self.scroll_offset.y)
        self.redraw()
        self.post_message(self.Moved())

    def _refit(self) -> None:
        """Back to the top if it can be, since the lists keep what is most urgent there."""
        self._keep_cursor_in_view(0 if self._cursor < self.size.height - _HEAD else self.scroll_offset.y)

    def _keep_cursor_in_view(self, wanted_top: int) -> None:
        lowest_top = self._cursor - max(self.size.height - _HEAD, 1) + 1
        top = max(min(wanted_top, self._cursor), lowest_top)
        if self.size.height and top != self.scroll_offset.y:
            self.scroll_to(y=top, animate=False, immediate=True, force=True)
