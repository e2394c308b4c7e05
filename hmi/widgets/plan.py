"""The unit from above, from its own geometry: the bow to the right, port at the top."""

import math
from collections.abc import Sequence
from typing import NamedTuple

from rich.cells import cell_len
from rich.style import Style
from rich.text import Text
from textual import events
from textual.geometry import Region
from textual.message import Message

from hmi import words
from hmi.look import PRIORITY_MARKS, QUALITY_MARKS, Look
from hmi.station import Station
from hmi.view import View
from hmi.widgets.canvas import Canvas, Place
from hmi.widgets.curves import waterline
from hmi.widgets.lines import Lines, fit, heading
from hmi.widgets.panel import Drawn
from hmi.widgets.placement import nearest_slots
from onboard.api import Line, LiveTank, UnitOutline

_LEVELS = "▁▂▃▄▅▆▇█"
_MOST_STRETCH = 2.5  # across, so that a slender ship has room for its tanks
_MOST_FILLED = 0.7  # of the slots; fuller, and tanks are pushed far from where they lie


class Symbol(NamedTuple):
    """The cells that one tank takes, with the gap to the next."""

    width: int
    height: int


_SYMBOLS = (Symbol(9, 3), Symbol(7, 2), Symbol(5, 1), Symbol(4, 1), Symbol(2, 1), Symbol(1, 1))


class Layout:
    """What depends only on the unit and the size of the drawing."""

    def __init__(self, unit: UnitOutline, width: int, height: int, look: Look) -> None:
        points = [point for part in unit.hull for point in part.plan]
        points += [tank.centre[:2] for tank in unit.tanks] + [leg.at for leg in unit.legs]
        points += [mark.at for mark in unit.draught_marks] + [line.fairlead[:2] for line in unit.mooring]
        xs, ys = zip(*(points or [(0.0, 0.0)]), strict=True)
        self.x, self.y = (min(xs), max(xs)), (min(ys), max(ys))
        length, breadth = max(self.x[1] - self.x[0], 1), max(self.y[1] - self.y[0], 1)
        side, end = (2.5 if unit.mooring else 1.5), (5 if width > 70 else 1)
        columns, rows = max(width - 2 * end, 2), max(height - 2 * side, 1)
        self._along = min(columns / length, 2 * rows / breadth * 1.3)
        self._across = min(rows / breadth, self._along / 2 * _MOST_STRETCH)
        self._middle = width / 2, height / 2
        self.hull = Canvas(width, height)
        slight = 0.04 * max(length, breadth)
        for part in unit.hull:
            bounds = part.bounds
            if min(bounds.x[1] - bounds.x[0], bounds.y[1] - bounds.y[0]) > slight or len(unit.hull) < 6:
                self.hull.line([self.place(*point) for point in (*part.plan, part.plan[0])], look.faint)
        self.symbol, self.tanks = self._place_tanks(unit, length * self._along, breadth * self._across)

    def place(self, x: float, y: float) -> Place:
        return (
            self._middle[0] + (x - sum(self.x) / 2) * self._along,
            self._middle[1] - (y - sum(self.y) / 2) * self._across,
        )

    def _place_tanks(
        self, unit: UnitOutline, columns: float, rows: float
    ) -> tuple[Symbol, dict[str, Region]]:
        for symbol in _SYMBOLS:
            across, down = max(int(columns // symbol.width), 1), max(int(rows // symbol.height), 1)
            if len(unit.tanks) <= _MOST_FILLED * across * down:
                break
        left = round(self._middle[0] - (across * symbol.width - 1) / 2)
        top = round(self._middle[1] - down * symbol.height / 2)
        slots = [
            Region(left + column * symbol.width, top + row * symbol.height, *symbol)
            for row in range(down)
            for column in range(across)
        ]
        tanks = sorted(unit.tanks, key=lambda tank: -tank.capacity)[: len(slots)]
        chosen = nearest_slots(
            [self.place(*tank.centre[:2]) for tank in tanks],
            [(slot.center[0] - 0.5, slot.center[1]) for slot in slots],
            [tank.capacity + 1 for tank in tanks],
        )
        return symbol, {tank.id: slots[index] for tank, index in zip(tanks, chosen, strict=True)}


class Plan(Drawn):
    class TankClicked(Message):
        def __init__(self, tank: str) -> None:
            super().__init__()
            self.tank = tank

    def __init__(self, station: Station, id: str) -> None:
        super().__init__(station, id)
        self.arrangement: Layout | None = None
        self._laid_out_for: tuple[object, ...] = ()

    def lines(self, width: int, height: int) -> Lines:
        view = self.station.view
        if view is None or height < 6:
            return []
        look = view.look
        if self.arrangement is None or self._laid_out_for != (view.unit.checksum, width, height, look):
            self._laid_out_for = (view.unit.checksum, width, height, look)
            self.arrangement = Layout(view.unit, width, height - 2, look)
        layout, canvas = self.arrangement, self.arrangement.hull.copy()
        ends = [(line, _draw_line(canvas, layout, view, line)) for line in view.unit.mooring]
        for leg in view.unit.legs:
            canvas.write(*layout.place(*leg.at), "◎", look.ink)
        for tank, region in layout.tanks.items():
            _draw_tank(canvas, region, view, tank)
        measured = _draw_draughts(canvas, layout, view)
        for line, end in ends:
            canvas.label(*end, *_line_label(view, line), anchor=0.5)
        left_out = len(view.unit.tanks) - len(layout.tanks)
        note = f"{left_out} small tanks not drawn" if left_out else "port side up, bow →"
        key = f"% full ↑↓ moving ? lost M by hand; {'measured' if measured else 'calculated'} draughts"
        if width < len(key):
            key = "% full  ↑↓ moving  ? gauge lost  M by hand"
        return [heading("Plan", width, look, note), *canvas.lines(), Text(key, look.dim)]

    def on_click(self, event: events.Click) -> None:
        offset = event.get_content_offset(self)
        for tank, region in self.arrangement.tanks.items() if self.arrangement and offset else ():
            if offset and region.contains(offset.x, offset.y - 1):
                self.post_message(self.TankClicked(tank))


def _draw_tank(canvas: Canvas, region: Region, view: View, id: str) -> None:
    look, tank = view.look, view.status.tanks[id]
    style, mark = _tank_state(view, id, tank)
    level = " " if tank.percent < 0.5 else _LEVELS[min(int(tank.percent / 12.5), 7)]
    width = max(region.width - 1, 1)
    if region.width <= 2:
        text = mark or level
    elif region.height == 1:
        text = fit(
            f"{tank.percent:.0f}{mark}" if len(f"{tank.percent:.0f}{mark}") <= width else f"F{mark}",
            width,
            True,
        )
    else:
        canvas.write(
            region.x, region.y, fit(id, width), look.dim if style in (look.ink, look.manual) else style
        )
        text = fit(f"{tank.percent:.0f}%{mark or ' '}", width, right=True)
    row = region.y + (region.height > 1)
    canvas.write(region.x, row, text, look.dim if region.width <= 2 and style is look.ink else style)
    filled = round(tank.percent / 100 * width) if region.width > 2 else 0
    for column in range(width):
        canvas.shade(region.x + column, row, look.on_liquid if column < filled else look.on_band)


def _tank_state(view: View, id: str, tank: LiveTank) -> tuple[Style, str]:
    look = view.look
    if alarm := view.alarmed.get(id):
        mark = QUALITY_MARKS[tank.quality] or PRIORITY_MARKS[alarm.priority]
        return look.priority(alarm.priority), mark
    if id in view.status.flooded:
        return look.danger, "≈"
    if tank.quality != "good":
        return look.quality(tank.quality), QUALITY_MARKS[tank.quality]
    return look.strong if tank.rate else look.ink, words.arrow(tank.rate)


def _draw_line(canvas: Canvas, layout: Layout, view: View, line: Line) -> Place:
    """From the fairlead to the edge of the drawing, where its label goes."""
    state, result = view.condition.mooring.get(line.id), view.status.mooring.get(line.id)
    bearing = state.bearing if state and state.bearing is not None else line.bearing
    start = layout.place(*line.fairlead[:2])
    if bearing is None:
        bearing = math.degrees(math.atan2(-line.fairlead[1], line.fairlead[0] - sum(layout.x) / 2))
    step = 2 * math.cos(math.radians(bearing)), math.sin(math.radians(bearing))
    half_label = cell_len(_line_label(view, line)[0]) / 2
    edges = (half_label, canvas.width - half_label), (0.5, canvas.height - 0.5)
    reach = min(
        (edge[change > 0] - origin) / change
        for origin, change, edge in zip(start, step, edges, strict=True)
        if abs(change) > 1e-6
    )
    end = start[0] + step[0] * max(reach, 0), start[1] + step[1] * max(reach, 0)
    if result and result.status == "deployed" and not line.vertical:
        canvas.line([start, end], view.look.dim, every=2)
    return end


def line_state(view: View, id: str) -> tuple[Style, str]:
    """The style of a line's figures, and the mark that says why."""
    look, criterion, result = view.look, view.criteria.get(f"mooring.{id}"), view.status.mooring.get(id)
    if alarm := view.alarmed.get(id):
        return look.priority(alarm.priority), PRIORITY_MARKS[alarm.priority]
    if (criterion and criterion.status == "fail") or (result and result.status == "parted"):
        return look.danger, "✗"
    if result is None or result.status == "racked":
        return look.dim, ""
    quality = view.quality_of(id, "tension")
    return look.quality(quality), QUALITY_MARKS[quality]


def line_tension(view: View, id: str) -> str:
    result = view.status.mooring.get(id)
    if result is None or result.status != "deployed":
        return result.status if result else "racked"
    return view.units.show(result.tension, "kN")


def _line_label(view: View, line: Line) -> tuple[str, Style]:
    style, mark = line_state(view, line.id)
    return f"{fit(line.id, 8).rstrip()} {line_tension(view, line.id)}{mark}", style


def _draw_draughts(canvas: Canvas, layout: Layout, view: View) -> bool:
    """At the marks, or else at the corners. Tells whether they are measured ones."""
    status, observed = view.status, view.status.observed
    measured = None not in (observed.draught, observed.heel, observed.trim)
    plane = (
        (observed.draught, observed.heel, observed.trim)
        if measured
        else (status.draught, status.heel, status.trim)
    )
    marks: Sequence[tuple[float, float]] = [mark.at for mark in view.unit.draught_marks]
    for x, y in marks or [(x, y) for x in layout.x for y in layout.y]:
        to_port = y > sum(layout.y) / 2
        column, row = layout.place(x, layout.y[to_port])
        text = view.units.show(waterline(*plane, (x, y)), "m")
        canvas.label(column, row + (-1 if to_port else 1), text, view.look.strong, anchor=0.5)
    return measured
