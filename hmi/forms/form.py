"""A dialog of fields. Enter leads to the button, and Enter on the button confirms."""

from collections.abc import Callable, Sequence
from typing import Literal

from pydantic import ValidationError
from rich.style import Style
from rich.text import Text
from textual import events
from textual.app import ComposeResult
from textual.geometry import Size

from hmi.forms.dialog import Dialog
from hmi.forms.fields import ChoiceField, Field, FieldError
from hmi.station import FAILURES, Station
from hmi.widgets.lines import Lines, fit, spread, wrap, wrap_all
from hmi.widgets.panel import Drawn
from onboard.api import InputError, SignInError, UnavailableError, complaint

Stop = Field | Literal["confirm", "cancel"]  # where the cursor can be
_LABEL, _ENTRY = 17, 24


class FormPart(Drawn):
    """As high as its lines."""

    def __init__(self, station: Station, text: Callable[[int], Lines]) -> None:
        super().__init__(station)
        self._text = text

    def get_content_height(self, container: Size, viewport: Size, width: int) -> int:
        return max(len(self._text(width)), 1)

    def lines(self, width: int, height: int) -> Lines:
        lines = self._text(width)
        if max(len(lines), 1) != height:
            self.refresh(layout=True)
        return lines


class Form(Dialog):
    AUTO_FOCUS = ""  # the form takes each key itself, so that typing ahead never lands in the wrong field
    VERB = "Confirm"
    CONFIRMS_AT_ONCE = False  # for a form that changes nothing on board
    ROWS_BELOW = 0  # that `below_fields` takes

    def __init__(self, station: Station, heading: str, fields: Sequence[Field] = (), intro: str = "") -> None:
        super().__init__(station, heading)
        self.fields = fields
        self.problem = ""
        self.cursor: Stop = "confirm"
        self._intro = intro
        self._insisted = False
        self._sending = False
        self._parts = FormPart(station, self._field_lines), FormPart(station, self._button_lines)

    @property
    def stops(self) -> list[Stop]:
        return [*(field for field in self.fields if field.shown), "confirm", "cancel"]

    def arrange_fields(self) -> None:
        """Show the fields, and give the hints, that go with the present choices."""

    def review(self) -> None:
        """Raise FieldError or InputError if the fields do not make sense together."""

    def reviewed(self, is_valid: bool) -> None:
        """Told after each edit."""

    def is_ready(self) -> bool:
        return True

    async def submit(self) -> None:
        raise NotImplementedError

    def below_fields(self) -> ComposeResult:
        yield from ()

    def explain(self, error: Exception) -> str:
        if isinstance(error, UnavailableError):
            return f"Not confirmed: {error}"
        if isinstance(error, SignInError):
            return f"{error} (F4 signs in and keeps this form.)"
        return str(error)

    def contents(self) -> ComposeResult:
        self.arrange_fields()
        self.cursor = self.stops[0]
        yield from (self._parts[0], *self.below_fields(), self._parts[1])

    def on_mount(self) -> None:
        self._validate()

    def on_key(self, event: events.Key) -> None:
        cursor, stops = self.cursor, self.stops
        step = {"down": 1, "tab": 1, "up": -1, "shift+tab": -1}.get(event.key)
        if self._sending and event.key == "escape" and self.CONFIRMS_AT_ONCE:
            self.workers.cancel_node(self)  # a slow report must not keep the watchkeeper from the screens
            self.dismiss(False)
        elif self._sending:
            pass  # what is sent cannot be changed or called back, so wait for the answer
        elif step:
            self._go_to(stops[(stops.index(cursor) + step) % len(stops)])
        elif event.key == "enter":
            self._advance()
        elif not isinstance(cursor, Field) and event.key in ("left", "right"):
            self._go_to("confirm" if event.key == "left" else "cancel")
        elif isinstance(cursor, Field) and event.is_printable and event.character:
            cursor.write(event.character)
            self._edited(cursor)
        elif isinstance(cursor, Field) and cursor.press(event.key):
            self._edited(cursor)
        else:
            return
        event.stop()
        self._redraw()

    def on_paste(self, event: events.Paste) -> None:
        if not self._sending:
            self.paste(event.text)
            self._redraw()

    def paste(self, text: str) -> None:
        if isinstance(self.cursor, Field):
            self.cursor.write(text.strip())
            self._edited(self.cursor)

    def on_click(self, event: events.Click) -> None:
        if self._sending or (index := event.style.meta.get("stop")) is None or index >= len(self.stops):
            return
        self._go_to(stop := self.stops[index])
        if isinstance(stop, ChoiceField):
            stop.press(
                "left"
                if _LABEL + _ENTRY - 4 <= event.screen_x - self._parts[0].region.x < _LABEL + _ENTRY - 2
                else "right"
            )
            self._edited(stop)
        elif not isinstance(stop, Field):
            self._advance()
        self._redraw()

    def confirm(self) -> None:
        self._insisted = True
        if self._validate() and self.is_ready():
            self._sending = True
            self.run_worker(self._send())

    def _go_to(self, stop: Stop) -> None:
        self.cursor = stop
        if isinstance(stop, Field):
            stop.enter()
        self._validate()

    def _edited(self, field: Field) -> None:
        field.touched = True
        self.arrange_fields()
        self._validate()

    def _advance(self) -> None:
        """Press the button, or go to the next reading or field that needs something, or to the button."""
        if self.cursor == "cancel":
            self.dismiss(False)
            return
        faults, stops = self._faults(), self.stops
        waiting = [stop for stop in stops[stops.index(self.cursor) :] if stop in faults]
        later = stops[stops.index(self.cursor) + 1 :]
        reading = next((stop for stop in later if isinstance(stop, Field) and stop.is_reading), None)
        if isinstance(self.cursor, Field):
            self.cursor.touched = True
        if reading and not (waiting and stops.index(waiting[0]) < stops.index(reading)):
            self._go_to(reading)
            return
        self._insisted |= not waiting
        if faults:
            first = next((stop for stop in (*waiting, *stops) if stop in faults), self.cursor)
            if first is not self.cursor:
                self._go_to(first)
            self._validate()
        elif self.cursor == "confirm" or self.CONFIRMS_AT_ONCE:
            self.confirm()
        else:
            self._go_to("confirm")

    async def _send(self) -> None:
        try:
            await self.submit()
        except FieldError as error:
            self.cursor, error.field.error = error.field, str(error)
        except ValidationError as error:
            self.problem = complaint(error)
        except FAILURES as error:
            self.problem = self.explain(error)
        else:
            while self.app.screen is not self:  # a sign-in that was opened meanwhile
                await self.app.pop_screen()
            self.dismiss(True)
            return
        self._sending = False
        self._redraw()

    def _faults(self) -> dict[Field | None, str]:
        """By field; None for what belongs to no one field."""
        faults: dict[Field | None, str] = {}
        for field in self.fields:
            try:
                if field.shown:
                    field.check()
            except FieldError as error:
                faults[field] = str(error)
        try:
            if not faults:
                self.review()
        except FieldError as error:
            error.field.touched |= any(field.touched for field in self.fields)
            faults[error.field if error.field in self.stops else None] = str(error)
        except ValidationError as error:
            faults[None] = complaint(error)
        except InputError as error:
            faults[None] = self.explain(error)
        return faults

    def _validate(self) -> bool:
        faults = self._faults()
        for field in self.fields:
            field.error = faults.get(field, "") if field.touched or self._insisted else ""
        self.problem = faults.get(None, "") if self._insisted else ""
        self.reviewed(not faults)
        return not faults

    def _redraw(self) -> None:
        for part in self._parts:
            part.redraw()

    def _field_lines(self, width: int) -> Lines:
        """Those around the cursor, if the terminal is too low for all."""
        lines, last_needed = self._every_field(width)
        room = max(
            self.app.size.height - self.ROWS_AROUND - self.ROWS_BELOW - len(self._button_lines(width)), 1
        )
        if len(lines) <= room or room < 4:
            return lines[max(last_needed - room, 0) :][:room]
        top = min(max(last_needed + 1 - room, 0), len(lines) - room)
        shown, look = lines[top : top + room], self.station.look
        if top:
            shown[0] = Text("↑ more above", look.dim)
        if top + room < len(lines):
            shown[-1] = Text("↓ more below", look.dim)
        return shown

    def _every_field(self, width: int) -> tuple[Lines, int]:
        """And how many of the lines it takes to show the cursor."""
        look, last_needed = self.station.look, 0
        marked = {"◆": look.warning, "▲": look.danger}
        intro = (Text(each, marked.get(each[:1], look.dim)) for each in self._intro.splitlines())
        lines = wrap_all(intro, width)
        lines += [Text()] * bool(lines and self.fields)
        for index, field in enumerate(self.stops):
            if isinstance(field, Field):
                active, click = field is self.cursor, Style.from_meta({"stop": index})
                entry = field.drawn(_ENTRY, look, active)
                entry.style = (look.strong + look.on_cursor if active else look.ink + look.on_band) + click
                note = Text(f"✗ {field.error}", look.danger) if field.error else Text(field.hint, look.dim)
                first, *rest = wrap(note, width - _LABEL - _ENTRY - 1)[:2]
                label = (fit(field.label, _LABEL), look.strong if active else look.dim)
                lines += [
                    Text.assemble(label, entry, " ", first),
                    *(Text.assemble(" " * (_LABEL + _ENTRY + 1), line) for line in rest),
                ]
                last_needed = len(lines) if active else last_needed
        return lines, last_needed or len(lines)

    def _button_lines(self, width: int) -> Lines:
        look, buttons, stops = self.station.look, Text(), self.stops
        for stop, label in zip(stops[-2:], ("Wait…" if self._sending else self.VERB, "Cancel"), strict=True):
            style = look.chip(look.ink) if stop == self.cursor else look.ink + look.on_cursor
            buttons += Text.assemble(
                " ", (f"{label:^11}", style + Style.from_meta({"stop": stops.index(stop)}))
            )
        keys = "↑↓ field  ←→ choose  Enter go on  Esc cancel" if self.fields else ""
        problem = wrap(Text(f"✗ {self.problem}", look.danger), width, 2)[:4] if self.problem else [Text()]
        return [*problem, spread(Text(keys, look.dim), buttons, width)]
