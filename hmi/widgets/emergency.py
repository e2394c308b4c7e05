"""The emergency picture in few words: the waterline, the openings, the spaces, and where they lie."""

import math
from typing import NamedTuple

from rich.text import Text

from hmi.look import STATUS_MARKS
from hmi.view import View, is_of_flooding
from hmi.widgets import damage
from hmi.widgets.canvas import Canvas
from hmi.widgets.lines import Lines, fit, heading
from hmi.widgets.notices import unexplained_change
from hmi.widgets.outline import Projection, draw_hull, hull_points
from hmi.widgets.table import Cell, Column, figures
from onboard.api import Attitude, Emergency, Observed, OpeningAtRisk, Outcome, damage_words, phrases

_OPENINGS_DRAWN = 2


class Space(NamedTuple):
    id: str
    why: str
    is_flooded: bool
    is_suspected: bool
    outcome: Outcome | None  # with it flooded as well


def spaces(found: Emergency) -> list[Space]:
    """The suspected first, since they are what the master has to decide on."""
    flooded = [
        Space(each.id, damage_words.way_in(each) if each.through else "OPEN TO THE SEA", True, False, None)
        for each in (found.outcome.flooded if found.outcome else ())
    ]
    others = [Space(each.id, each.why, False, each.suspected, each.outcome) for each in found.next]
    return sorted([*flooded, *others], key=lambda each: (not each.is_suspected, not each.is_flooded))


def _marked(view: View, space: Space, text: str) -> Cell:
    look = view.look
    return text, look.danger if space.is_flooded else look.warning if space.is_suspected else look.ink


def _name(view: View, space: Space) -> Cell:
    return _marked(
        view, space, f"{'≈' if space.is_flooded else '?' if space.is_suspected else ' '} {space.id}"
    )


SPACES: list[Column[Space]] = [
    Column("  Space", 14, _name, grows=1),
    Column("", 23, lambda view, each: _marked(view, each, each.why), grows=1),
    figures(
        "If it goes: list",
        16,
        lambda view, each: phrases.figure(each.outcome.inclination, "°") if each.outcome else "",
    ),
    figures(
        "Draught", 9, lambda view, each: view.units.show(each.outcome.draught, "m") if each.outcome else "", 1
    ),
    figures(
        "Opening", 8, lambda view, each: damage.height(view, each.outcome.height) if each.outcome else ""
    ),
    Column("Verdict", 10, lambda view, each: damage.verdict(view, each.outcome) if each.outcome else ""),
]


def headline(view: View, found: Emergency) -> list[Text]:
    look, case = view.look, found.outcome
    flow = damage_words.inflow(found, view.units.show)
    if case is None:
        if found.verdict == "pass":
            return [Text("No sign of flooding. m marks a space as open to the sea.", look.strong)]
        if not (found.next or found.inflow) and None in (found.observed.heel, found.observed.trim):
            return [Text(f"? {found.agreement}. m marks one as open to the sea.", look.warning)]
        how = "Choose the space below, and Enter marks it" if found.next else "Find it, and m marks the space"
        return [Text(f"▲ Water may be coming in. {how}.", look.danger), Text(flow, look.ink)]
    style = look.strong if found.verdict == "pass" else look.chip(look.status(found.verdict))
    texts = [Text(f"{STATUS_MARKS[found.verdict]} {damage_words.outlook(found)}", style)]
    if case.verdict != "pass" and case.draught is not None:
        texts.append(Text(damage_words.limited_by(case, view.units.show), look.status(case.verdict)))
    texts.append(Text(flow, look.danger if found.minutes_to_loss is not None else look.ink))
    return [
        *texts,
        Text(f"{'? ' * (not found.agrees)}{found.agreement}", look.dim if found.agrees else look.warning),
    ]


def meanwhile(view: View) -> list[Text]:
    """What the watch knows without the emergency's own calculation."""
    flooded = view.status.flooded
    texts = [Text(f"≈ Open to the sea: {', '.join(flooded)}", view.look.danger)] if flooded else []
    return texts + unexplained_change(view)


def first_steps(view: View) -> list[Text]:
    """What need not wait for the calculation: the advice of the flooding alarm that is in the band."""
    alarm = next((each for each in view.status.alarms if each.active and is_of_flooding(each)), None)
    return [Text(f"▲ {alarm.advice}", view.look.danger)] if alarm else []


def _row(cells: list[str], widths: tuple[int, ...]) -> str:
    """The first and the last cell are words; those between are figures."""
    return "  ".join(
        fit(cell, width, 0 < at < len(widths) - 1)
        for at, (cell, width) in enumerate(zip(cells, widths, strict=True))
    )


def _attitude(view: View, name: str, at: Attitude | Observed) -> str:
    cells = [name, view.units.show(at.draught, "m"), phrases.heel(at.heel), phrases.trim(at.trim), ""]
    return _row(cells, (22, 9, 20, 20, 0))


def observed(view: View, width: int, at: Attitude | None = None) -> Lines:
    return [
        heading("Waterline", width, view.look, "draught · heel · trim"),
        Text(_attitude(view, "Observed now", at or view.status.observed), view.look.strong),
    ]


def _soonest_first(found: Emergency) -> list[OpeningAtRisk]:
    """Few rows may fit, and the one that goes under need not be the lowest now."""

    def urgency(each: OpeningAtRisk) -> tuple[bool, float]:
        is_timed = each.goes_under and each.minutes is not None
        return not each.goes_under, each.minutes or 0.0 if is_timed else math.inf

    return sorted(found.openings, key=urgency)


def picture(view: View, found: Emergency, width: int, height: int) -> Lines:
    look, show = view.look, view.units.show
    lines = [
        *observed(view, width, found.observed),
        Text(
            _attitude(
                view, "Calculated, at the end" if found.outcome else "Calculated, if dry", found.calculated
            ),
            look.ink,
        ),
        *[Text()] * (height > 10),
    ]
    widths = (20, 8, 10, 8, max(width - 54, 0))
    lines += [heading("Lowest openings", width, look)]
    if not found.openings:
        return [*lines, Text("The unit lists none, so downflooding cannot be foreseen.", look.warning)]
    lines.append(Text(_row(["", "Now", "At the end", "In wind", "At this inflow"], widths), look.dim))
    for each in _soonest_first(found)[: max(height - len(lines) - (height > 10), 1)]:
        heights = [
            "" if metres is None else show(metres, "m", 1) if metres > 0 else "UNDER"
            for metres in (each.now, each.final, each.in_wind)
        ]
        cells = [each.id, *heights, damage_words.time_left(each, found.inflow)]
        lines.append(Text(_row(cells, widths), look.danger if each.goes_under else look.ink))
    return lines


def from_above(view: View, found: Emergency, chosen: Space | None, width: int, height: int) -> Lines:
    """The flooded and suspected spaces, the one under the cursor, and the lowest openings."""
    look, unit = view.look, view.unit
    if not (points := hull_points(unit)) or height < 8:
        return []
    canvas, projection = Canvas(width, height - 2), Projection(points, (width, height - 2), (1, 1))
    draw_hull(canvas, unit, projection, look)
    bounds = {each.id: each.bounds for each in unit.tanks} | {
        each.id or "": each.bounds for each in unit.compartments
    }
    named = [each for each in spaces(found) if each.is_flooded or each.is_suspected or each == chosen]
    for space in sorted(named, key=lambda each: not each.is_flooded):
        if not (box := bounds.get(space.id)):
            continue
        corners = [projection.place(box.x[i], box.y[j]) for i, j in ((0, 0), (1, 0), (1, 1), (0, 1))]
        style = look.danger if space.is_flooded else look.warning if space.is_suspected else look.ink
        if space.is_flooded:
            canvas.fill(corners, look.on_liquid)
        canvas.line([*corners, corners[0]], style, every=1 + (not space.is_flooded))
        canvas.label(*projection.place(sum(box.x) / 2, sum(box.y) / 2), space.id, style, anchor=0.5)
    places = {each.id: each.at for each in unit.openings}
    for opening in _soonest_first(found)[:_OPENINGS_DRAWN] if found.outcome else ():
        canvas.label(
            *projection.place(*places[opening.id][:2]),
            "▼",
            look.danger if opening.goes_under else look.strong,
        )
    key = Text("shaded: flooded · dotted: may be · ▼ lowest openings", look.dim)
    return [heading("From above", width, look, "bow →"), *canvas.lines(), key]
