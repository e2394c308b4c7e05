"""Axes on a canvas, for curves with labelled points and shaded areas."""

import math
from collections.abc import Callable, Iterable, Sequence
from itertools import groupby, pairwise

from rich.style import Style

from hmi.look import Look
from hmi.widgets.canvas import Canvas, Place
from hmi.widgets.lines import Lines

Span = tuple[float, float]
Ticks = Sequence[tuple[float, str]]
Points = Sequence[tuple[float, float | None]]  # None is a gap


def span_of(values: Iterable[float], least: float, pad: float = 0.08) -> Span:
    """Room for all the values, and at least `least` wide, so that noise is not blown up into an event."""
    ordered = sorted(values) or [0.0]
    half = max((ordered[-1] - ordered[0]) * (0.5 + pad), least / 2)
    middle = (ordered[0] + ordered[-1]) / 2
    return middle - half, middle + half


def round_ticks(span: Span, most: int, word: Callable[[float, int], str]) -> Ticks:
    """`word` is given each value and the decimals that tell them apart."""
    rough = (span[1] - span[0]) / max(most, 2)
    power = 10 ** math.floor(math.log10(rough))
    step = next(power * factor for factor in (1, 2, 5, 10) if power * factor >= rough)
    digits = max(-math.floor(math.log10(step) + 1e-9), 0)
    indices = range(math.ceil(span[0] / step), math.floor(span[1] / step) + 1)
    return [(index * step, word(index * step, digits)) for index in indices]


def value_at(points: Points, x: float) -> float | None:
    for (x0, y0), (x1, y1) in pairwise(points):
        if x0 <= x <= x1 and x0 < x1 and y0 is not None and y1 is not None:
            return y0 + (y1 - y0) * (x - x0) / (x1 - x0)
    return None


class Chart:
    def __init__(
        self, width: int, height: int, look: Look, x: Span, y: Span, x_ticks: Ticks, y_ticks: Ticks
    ) -> None:
        self.canvas = canvas = Canvas(width, height)
        self._x, self._y = x, y
        self._left = max((len(text) for _, text in y_ticks), default=0) + 1
        self._columns, self._rows = max(width - self._left, 1), max(height - 2, 1)
        for row in range(self._rows):
            canvas.write(self._left - 1, row, "│", look.faint)
        canvas.write(self._left - 1, self._rows, "└" + "─" * self._columns, look.faint)
        for value, text in y_ticks:
            row = int(self.place(x[0], value)[1])
            canvas.write(0, row, text.rjust(self._left - 1), look.dim)
            canvas.write(self._left - 1, row, "┤", look.faint)
        for value, text in x_ticks:
            column = self.place(value, y[0])[0]
            if canvas.is_free(column, self._rows + 1, text, 0.5):
                canvas.write(column, self._rows, "┬", look.faint)
                canvas.write(column, self._rows + 1, text, look.dim, 0.5)

    def place(self, x: float, y: float) -> Place:
        across = min(max((x - self._x[0]) / (self._x[1] - self._x[0]), 0), 1)
        down = min(max((self._y[1] - y) / (self._y[1] - self._y[0]), 0), 1)
        return self._left + across * (self._columns - 0.01), down * (self._rows - 0.01)

    def curve(self, points: Points, style: Style, every: int = 1) -> None:
        """A gap is never bridged, and what lies off the chart is left out."""

        def shown(point: tuple[float, float | None]) -> bool:
            x, y = point
            return y is not None and self._x[0] <= x <= self._x[1] and self._y[0] <= y <= self._y[1]

        for is_shown, run in groupby(points, key=shown):
            if is_shown:
                places = [self.place(x, y) for x, y in run if y is not None]
                self.canvas.line([places[0], *places], style, every)

    def upright(self, x: float, style: Style, every: int = 1) -> None:
        self.curve([(x, self._y[0]), (x, self._y[1])], style, every)

    def shade_under(self, points: Points, until: float, style: Style) -> None:
        """Between the curve and zero."""
        for column in range(self._columns):
            x = self._x[0] + (column + 0.5) / self._columns * (self._x[1] - self._x[0])
            if x <= until and (y := value_at(points, x)) is not None and y > 0:
                zero = round(self.place(x, 0)[1])
                # A row at least, or a thin area would seem to begin later than it does.
                for row in range(min(round(self.place(x, y)[1]), zero - 1), zero):
                    self.canvas.shade(self._left + column, row, style)

    def mark(self, x: float, y: float, symbol: str, style: Style, label: str = "") -> None:
        column, row = self.place(x, y)
        self.canvas.write(column, row, symbol, style)
        if label:
            self.label(x, y, label, style)

    def label(self, x: float, y: float, text: str, style: Style) -> None:
        """Beside a point, on the side that has room."""
        column, row = self.place(x, y)
        if column + len(text) + 2 < self.canvas.width:
            self.canvas.label(column + 2, row, text, style)
        else:
            self.canvas.label(column - 2, row, text, style, anchor=1)

    def label_above(self, x: float, y: float, text: str, style: Style) -> None:
        """Mostly to the left, where a rising curve leaves room, but clear of the axis."""
        column, row = self.place(x, y)
        self.canvas.label(max(column - 0.8 * len(text), self._left + 1), row - 1, text, style)

    def lines(self) -> Lines:
        return self.canvas.lines()
