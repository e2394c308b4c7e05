"""Widgets that draw themselves from the station, and repaint only the lines that have changed."""

from collections.abc import Callable

from rich.text import Text
from textual import events
from textual.geometry import Region, Size
from textual.scroll_view import ScrollView
from textual.strip import Strip
from textual.widget import Widget

from hmi.station import Station
from hmi.view import View
from hmi.widgets.lines import Lines, to_strip

Drawing = Callable[[View, int, int], Lines]  # given the width and height that it has


class Drawn(Widget):
    ALLOW_SELECT = False

    def __init__(self, station: Station, id: str | None = None, classes: str | None = None) -> None:
        super().__init__(id=id, classes=classes)
        self.station = station
        self._strips: list[Strip] = []
        self._strips_size: Size | None = None
        self._blank = Strip.blank(0)

    def strips(self, width: int, height: int) -> list[Strip]:
        base = self.rich_style
        return [to_strip(line, width, base) for line in self.lines(width, height)[:height]]

    def lines(self, width: int, height: int) -> Lines:
        raise NotImplementedError

    def redraw(self) -> None:
        old, (width, height) = self._strips, self.scrollable_content_region.size
        if self._strips_size is None or not (width and height):
            self.forget()
            return
        self._draw()
        rows = [row for row in range(height) if old[row : row + 1] != self._strips[row : row + 1]]
        if rows:
            self.refresh(*(Region(0, row, width, 1) for row in rows))

    def forget(self) -> None:
        """Draw afresh when next in view, so that an old picture is never shown even for a moment."""
        if self._strips_size is not None:
            self._strips_size = None
            self.refresh()

    def render_lines(self, crop: Region) -> list[Strip]:
        if self._strips_size != self.scrollable_content_region.size:
            self._draw()
        if self.styles.gutter.width or self.styles.gutter.height:
            return super().render_lines(crop)
        # With no border or padding to add, Textual's own way would only copy each line.
        strips = [self.render_line(row) for row in crop.line_range]
        for each in self.get_line_filters():
            background = self.background_colors[1]
            strips = [strip.apply_filter(each, background) for strip in strips]
        if crop.column_span == (0, self._blank.cell_length):
            return strips
        base = self.rich_style
        return [strip.crop_extend(*crop.column_span, base) for strip in strips]

    def render_line(self, y: int) -> Strip:
        return self._strips[y] if y < len(self._strips) else self._blank

    def notify_style_update(self) -> None:
        """A new theme reaches the styles only after the key that chose it has been handled."""
        super().notify_style_update()
        self.forget()

    def on_hide(self) -> None:
        self.forget()

    def _draw(self) -> None:
        self._strips_size = size = self.scrollable_content_region.size
        self._blank = Strip.blank(size.width, self.rich_style)
        self._strips = self.strips(*size) if size.area else []

    def on_click(self, event: events.Click) -> None:
        if key := event.style.meta.get("key"):
            self.app.simulate_key(key)


class Panel(Drawn):
    def __init__(
        self, station: Station, drawing: Drawing, id: str | None = None, classes: str | None = None
    ) -> None:
        super().__init__(station, id, classes)
        self._drawing = drawing

    def lines(self, width: int, height: int) -> Lines:
        view = self.station.view
        return self._drawing(view, width, height) if view else []


class Scrolled(Drawn, ScrollView, can_focus=True):
    """Draws only the part that is in view."""

    def watch_scroll_y(self, old_value: float, new_value: float) -> None:
        super().watch_scroll_y(old_value, new_value)
        self.redraw()

    def set_length(self, lines: int) -> None:
        if self.virtual_size.height != lines:
            self.virtual_size = Size(1, lines)


class Sheet(Scrolled):
    """A text that may be longer than its widget."""

    def __init__(self, station: Station, text: Callable[[int], list[Text]], id: str | None = None) -> None:
        super().__init__(station, id, "follows")
        self._text = text

    def lines(self, width: int, height: int) -> Lines:
        lines = self._text(width - 1)
        self.set_length(len(lines))
        return lines[self.scroll_offset.y :]
