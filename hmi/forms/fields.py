"""A form's fields. Each is one row: its label, its entry, and beside it a hint or what is wrong."""

from collections.abc import Iterator, Mapping, Sequence
from typing import ClassVar, Generic, TypeVar

from rich.text import Text
from textual import events
from textual.binding import Binding, BindingType
from textual.message import Message
from textual.widget import Widget
from textual.widgets import Input, Static

from hmi import typed
from hmi.units import Units
from hmi.widgets.lines import fit, safe

Option = TypeVar("Option")
YES_NO = {False: "no", True: "yes"}


class FieldError(Exception):
    def __init__(self, field: "Field", message: str) -> None:
        super().__init__(message)
        self.field = field


class Field:
    def __init__(self, label: str, entry: Widget, hint: str = "") -> None:
        self.label, self.entry, self.hint = label, entry, hint
        self.touched = False
        self._label = Static(label, markup=False, classes="label")
        self._note = Static(hint, markup=False, classes="note")

    def widgets(self) -> Iterator[Widget]:
        yield from (self._label, self.entry, self._note)

    @property
    def shown(self) -> bool:
        return self.entry.display

    def show(self, shown: bool) -> None:
        for widget in self.widgets():
            widget.display = shown

    def check(self) -> None:
        """Raise FieldError if what is typed cannot be used."""

    @property
    def is_edited(self) -> bool:
        return True

    def refuse(self, message: str) -> FieldError:
        return FieldError(self, message)

    def annotate(self, error: str) -> None:
        note = f"✗ {error}" if error else self.hint
        if note != self._note.content:
            self._note.update(safe(note))
            self._note.set_class(bool(error), "error")


class TextField(Field):
    entry: Input

    def __init__(
        self,
        label: str,
        value: str | None = None,
        hint: str = "",
        required: bool = True,
        secret: bool = False,
    ) -> None:
        super().__init__(label, Input(value, password=secret, compact=True, max_length=500), hint)
        self.entry.cursor_blink = False
        self.required = required
        self._first = value or ""

    @property
    def text(self) -> str:
        return self.entry.value if self.entry.password else self.entry.value.strip()

    @property
    def is_edited(self) -> bool:
        return self.entry.value != self._first

    def check(self) -> None:
        if self.required and not self.text:
            raise self.refuse("Needed")


class NumberField(TextField):
    """Typed in the station's units, and read in metric ones."""

    def __init__(
        self,
        label: str,
        units: Units,
        metric: str,
        span: tuple[float, float],
        value: float | None = None,
        hint: str = "",
        required: bool = True,
    ) -> None:
        self._units, self._metric, self.span = units, metric, span
        self._size = units.measure(metric).size
        self._given = (self._written(value), value)
        hint = ", ".join(part for part in (units.measure(metric).symbol, hint) if part)
        super().__init__(label, self._given[0], hint, required)

    def put(self, value: float | None) -> None:
        self._given = (self._written(value), value)
        self.entry.value = self._given[0]

    def check(self) -> None:
        super().check()
        self.optional()

    def optional(self) -> float | None:
        if not self.text:
            return None
        if self.text == self._given[0]:
            return self._given[1]  # untouched, so not rounded by the trip through the screen
        try:
            value = self._parse() * self._size
        except ValueError as error:
            raise self.refuse(str(error)) from None
        if not self.span[0] <= value <= self.span[1]:
            raise self.refuse(self._range())
        return value

    def read(self) -> float:
        if (value := self.optional()) is None:
            raise self.refuse("Needed")
        return value

    def _is_possible(self, typed_value: float) -> bool:
        return self.span[0] <= typed_value * self._size <= self.span[1]

    def _parse(self) -> float:
        return typed.number(self.text, self._is_possible)

    def _range(self) -> str:
        low, high = (_plain(end / self._size) for end in self.span)
        return f"Must be {low} to {high} {self._units.measure(self._metric).symbol}"

    def _written(self, value: float | None) -> str:
        return "" if value is None else _plain(value / self._size)


class OffsetField(NumberField):
    """A distance along or across the unit, with its side."""

    def __init__(
        self, label: str, units: Units, sides: typed.Sides, value: float | None = None, required: bool = True
    ) -> None:
        self._sides = sides
        hint = f"such as 12 {sides[0][-1].upper()} or 12 {sides[1][-1].upper()}"
        super().__init__(label, units, "m", (-1000, 1000), value, hint, required)

    def _parse(self) -> float:
        return typed.offset(self.text, self._sides, self._is_possible)

    def _range(self) -> str:
        return "That is far off the unit"

    def _written(self, value: float | None) -> str:
        if not value:
            return super()._written(value)
        return f"{super()._written(abs(value))} {self._sides[value < 0][-1].upper()}"


def _plain(value: float) -> str:
    return f"{value:z.3f}".rstrip("0").rstrip(".")


class Picker(Widget, can_focus=True):
    """One of a list, on one row: step with the arrows or a click, or type how it begins."""

    BINDINGS: ClassVar[list[BindingType]] = [Binding("left", "step(-1)"), Binding("right", "step(1)")]

    class Changed(Message):
        def __init__(self, picker: "Picker") -> None:
            super().__init__()
            self.picker = picker

        @property
        def control(self) -> "Picker":
            return self.picker

    def __init__(self, names: Sequence[str], index: int) -> None:
        super().__init__()
        self._names, self.index = names, index
        self._typed = ""
        self.unmatched = ""  # what was typed, if nothing begins so

    def render(self) -> Text:
        return Text(f"◂ {fit(safe(self._names[self.index]), self.size.width - 4)} ▸")

    def action_step(self, step: int) -> None:
        self._typed = ""
        self._pick((self.index + step) % len(self._names))

    def on_click(self, event: events.Click) -> None:
        self.action_step(-1 if event.x < 2 else 1)

    def on_blur(self) -> None:
        self._typed = ""

    def on_key(self, event: events.Key) -> None:
        if event.key == "backspace":
            self.action_step(0)
        elif event.key == "space" and not self._typed:
            self.action_step(1)
        elif event.is_printable and event.character:
            self._typed += event.character.casefold()
            folded = [name.casefold() for name in self._names]
            begun = [index for index, name in enumerate(folded) if name.startswith(self._typed)]
            exact = [index for index in begun if folded[index] == self._typed]
            self._pick((exact or begun or [self.index])[0], "" if begun else self._typed)
        else:
            return
        event.stop()

    def _pick(self, index: int, unmatched: str = "") -> None:
        self.index, self.unmatched = index, unmatched
        self.refresh()
        self.post_message(self.Changed(self))


class ChoiceField(Field, Generic[Option]):
    entry: Picker

    def __init__(
        self, label: str, options: Mapping[Option, str], value: Option | None = None, hint: str = ""
    ) -> None:
        self._options = list(options)
        index = next((index for index, option in enumerate(self._options) if option == value), 0)
        super().__init__(label, Picker(list(options.values()), index), hint)

    @property
    def value(self) -> Option:
        return self._options[self.entry.index]

    def check(self) -> None:
        # Else a mistyped tank would quietly leave its neighbour chosen.
        if self.entry.unmatched:
            raise self.refuse(f'No "{self.entry.unmatched}"; Backspace, or ← →')


def named(names: Sequence[Option]) -> dict[Option, str]:
    return {name: str(name) for name in names}
