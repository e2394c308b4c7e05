"""Colours, after ISA-101: greys while all is well, and colour only for what is not."""

from dataclasses import dataclass, replace
from functools import cache

from rich.style import Style
from textual.theme import Theme

from onboard.api import Priority, Quality

# Each state has a mark as well as a colour.
PRIORITY_MARKS: dict[Priority, str] = {"emergency": "■", "alarm": "▲", "warning": "◆", "caution": "●"}
QUALITY_MARKS: dict[Quality, str] = {"good": "", "stale": "?", "bad": "?", "manual": "M"}
STATUS_MARKS = {"pass": "✓", "fail": "✗", "unknown": "?", "waived": "–"}


@dataclass(frozen=True)
class Palette:
    name: str
    ground: str
    band: str
    cursor: str
    ink: str
    dim: str
    faint: str
    liquid: str
    hull: str
    deck: str
    red: str
    orange: str
    yellow: str
    blue: str  # entered by hand
    violet: str  # not the real unit: a simulation, a what-if, a past moment

    def greyed(self) -> "Palette":
        """For what was last known: no colour may go on speaking for it."""
        grey = self.faint
        return replace(
            self, ink=grey, dim=grey, liquid=self.deck, red=grey, orange=grey, yellow=grey, blue=grey
        )

    def theme(self) -> Theme:
        return Theme(
            name=self.name,
            dark=self is NIGHT,
            primary=self.dim,
            foreground=self.ink,
            background=self.ground,
            surface=self.band,
            panel=self.cursor,
            success=self.dim,
            warning=self.orange,
            error=self.red,
            accent=self.violet,
            variables={
                "scrollbar": self.faint,
                "scrollbar-hover": self.dim,
                "scrollbar-active": self.dim,
                "scrollbar-background": self.ground,
            },
        )


DAY = Palette(
    name="day",
    ground="#eef0f2",
    band="#dcdfe3",
    cursor="#c9d0d8",
    ink="#161b21",
    dim="#535c66",
    faint="#939ca6",
    liquid="#9db4ca",
    hull="#d0d6dc",
    deck="#e3e6ea",
    red="#c01420",
    orange="#ad4e00",
    yellow="#806400",
    blue="#0b5cb0",
    violet="#6a3fb0",
)
NIGHT = Palette(
    name="night",
    ground="#0f1317",
    band="#1b2128",
    cursor="#2c3641",
    ink="#ccd3da",
    dim="#8a95a1",
    faint="#4d5864",
    liquid="#3b556e",
    hull="#252e38",
    deck="#171d23",
    red="#ff6159",
    orange="#f59a3c",
    yellow="#dcc24e",
    blue="#66aef5",
    violet="#b195ec",
)
PALETTES = {palette.name: palette for palette in (DAY, NIGHT)}


class Look:
    """A palette as styles, named by what they mean."""

    def __init__(self, palette: Palette) -> None:
        self.ink = Style(color=palette.ink)
        self.strong = Style(color=palette.ink, bold=True)
        self.dim = Style(color=palette.dim)
        self.faint = Style(color=palette.faint)
        self.danger = Style(color=palette.red, bold=True)
        self.warning = Style(color=palette.orange, bold=True)
        self.caution = Style(color=palette.yellow, bold=True)
        self.stale = Style(color=palette.orange, italic=True)
        self.manual = Style(color=palette.blue)
        self.unreal = Style(color=palette.violet, bold=True)
        self.on_liquid = Style(bgcolor=palette.liquid)
        self.on_empty = Style(bgcolor=palette.ground)
        self.on_hull = Style(bgcolor=palette.hull)
        self.on_deck = Style(bgcolor=palette.deck)
        self.on_band = Style(bgcolor=palette.band)
        self.on_cursor = Style(bgcolor=palette.cursor)
        self._ground = palette.ground

    def chip(self, style: Style) -> Style:
        """The same colour as a solid block."""
        return Style(color=self._ground, bgcolor=style.color, bold=True)

    def priority(self, priority: Priority) -> Style:
        return {"warning": self.warning, "caution": self.caution}.get(priority, self.danger)

    def quality(self, quality: Quality) -> Style:
        return {"good": self.ink, "manual": self.manual}.get(quality, self.stale)

    def status(self, status: str) -> Style:
        return {"pass": self.ink, "waived": self.dim, "fail": self.danger}.get(status, self.warning)


@cache
def look_of(theme: str, greyed: bool = False) -> Look:
    palette = PALETTES[theme]
    return Look(palette.greyed() if greyed else palette)
