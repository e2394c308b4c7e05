"""A dialog of fields. Enter leads to the button, and Enter on the button confirms."""

from collections.abc import Sequence
from typing import ClassVar

from pydantic import ValidationError
from rich.text import Text
from textual import events, on
from textual.app import ComposeResult
from textual.binding import Binding, BindingType
from textual.containers import Horizontal, VerticalScroll
from textual.widgets import Button, Input, Static

from hmi.forms.dialog import Dialog
from hmi.forms.fields import Field, FieldError, Picker
from hmi.station import FAILURES, Station
from hmi.widgets.lines import safe
from onboard.api import InputError, SignInError, UnavailableError, complaint


class Fields(VerticalScroll, can_focus=False, inherit_bindings=False):
    """Leaves the arrow keys to the form."""


class Form(Dialog):
    AUTO_FOCUS = "Input, Picker, #confirm"
    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("enter", "advance"),
        Binding("down", "app.focus_next"),
        Binding("up", "app.focus_previous"),
    ]
    VERB = "Confirm"
    CONFIRMS_AT_ONCE = False  # for a form that changes nothing on board

    def __init__(self, station: Station, heading: str, fields: Sequence[Field] = (), intro: str = "") -> None:
        super().__init__(station, heading)
        self.fields = fields
        self.problem = ""
        self._intro = intro
        self._insisted = False
        self._sending = False
        self._problem = Static(id="problem", markup=False)
        self._problem.display = False
        self._confirm = Button(self.VERB, id="confirm", compact=True)
        self._confirm.active_effect_duration = 0  # else it ignores a second press for a while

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

    def contents(self) -> ComposeResult:
        self.arrange_fields()
        if self._intro:
            yield Static(Text("\n".join(map(safe, self._intro.splitlines()))), id="intro")
        if self.fields:
            yield Fields(*(widget for field in self.fields for widget in field.widgets()))
        yield from self.below_fields()
        yield self._problem
        with Horizontal(id="buttons"):
            yield Static("↑↓ field  ←→ choose  Enter go on  Esc cancel" if self.fields else "", id="keys")
            yield self._confirm
            yield Button("Cancel", id="cancel", compact=True)

    def on_mount(self) -> None:
        self._validate()

    def on_resize(self, event: events.Resize) -> None:
        for fields in self.query(Fields):
            fields.styles.max_height = max(event.size.height - self.rows_beside_fields(), 3)

    def rows_beside_fields(self) -> int:
        return 9 + 3 * bool(self._intro)

    @on(Input.Changed)
    @on(Picker.Changed)
    def _edited(self, event: Input.Changed | Picker.Changed) -> None:
        for field in self.fields:
            field.touched |= field.entry is event.control and field.entry.has_focus and field.is_edited
        self.arrange_fields()
        self._validate()

    @on(Input.Submitted)
    def action_advance(self) -> None:
        """To the next field that still needs something, or else to the button."""
        faults = self._faults()
        shown = [field for field in self.fields if field.shown]
        here = next((index for index, field in enumerate(shown) if field.entry.has_focus), len(shown))
        for field in shown[here : here + 1]:
            field.touched = True
        waiting = [field for field in shown[here:] if field in faults]
        self._insisted |= not waiting
        if self._validate():
            if self.CONFIRMS_AT_ONCE:
                self._press()
            else:
                self.set_focus(self._confirm)
        elif faulty := waiting or [field for field in shown if field in faults]:
            self.set_focus(faulty[0].entry)

    @on(Button.Pressed, "#cancel")
    def action_cancel(self) -> None:
        if not self._sending:  # once it is sent it cannot be called back, so wait for the answer
            self.dismiss(False)

    @on(Button.Pressed, "#confirm")
    def _press(self) -> None:
        self._insisted = True
        if not self._sending and self._validate() and self.is_ready():
            self._sending = True
            self.run_worker(self._send())

    def tell(self, problem: str) -> None:
        if problem != self.problem:
            self.problem = problem
            self._problem.update(f"✗ {safe(problem)}")
            self._problem.display = bool(problem)

    def explain(self, error: Exception) -> str:
        if isinstance(error, UnavailableError):
            return f"Not confirmed: {error}"
        if isinstance(error, SignInError):
            return f"{error} (F4 signs in and keeps this form.)"
        return str(error)

    async def _send(self) -> None:
        try:
            await self.submit()
        except FieldError as error:
            error.field.annotate(str(error))
            self.set_focus(error.field.entry)
        except ValidationError as error:
            self.tell(complaint(error))
        except FAILURES as error:
            self.tell(self.explain(error))
        else:
            self.pop_until_active()
            self.dismiss(True)
        finally:
            self._sending = False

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
            faults[error.field] = str(error)
        except ValidationError as error:
            faults[None] = complaint(error)
        except InputError as error:
            faults[None] = self.explain(error)
        return faults

    def _validate(self) -> bool:
        faults = self._faults()
        for field in self.fields:
            field.annotate(faults.get(field, "") if field.touched or self._insisted else "")
        self.tell(faults.get(None, "") if self._insisted else "")
        self.reviewed(not faults)
        return not faults
