"""Importing a manifest from a file, or from rows pasted out of a spreadsheet."""

import asyncio
from collections.abc import Sequence
from typing import ClassVar

from rich.text import Text
from textual.app import ComposeResult
from textual.binding import Binding, BindingType

from hmi import words
from hmi.forms.effect import LoadingForm
from hmi.forms.files import FileField
from hmi.forms.form import Form
from hmi.targets import Target
from hmi.undo import new_weight_id
from hmi.view import View
from hmi.widgets.lines import Lines, wrap_all
from hmi.widgets.panel import Panel
from hmi.widgets.table import Table
from hmi.widgets.weight_columns import WEIGHT_COLUMNS
from onboard.api import AddWeight, Command, InputError, Weight

_PASTED = "(pasted rows)"


class ManifestSource(Form):
    """Reads the manifest. The preview follows in `ManifestPreview`."""

    VERB = "Preview"
    CONFIRMS_AT_ONCE = True

    def __init__(self, target: Target) -> None:
        self.weights: Sequence[Weight] = ()
        self._file = FileField("CSV or XLSX; → completes")
        self._pasted: bytes | None = None
        intro = (
            "Name a file, or paste rows from a spreadsheet with their headings.\n"
            "Columns: name, mass, then area and above_deck, or x, y and z. "
            "Metric, unless a heading names its unit."
        )
        super().__init__(target.station, "Import a manifest", [self._file], intro)

    def paste(self, text: str) -> None:
        if len(text.strip().splitlines()) < 2:
            super().paste(text)
            return
        self._pasted = "\n".join(text.splitlines()).encode()
        self._file.editor.put(_PASTED)
        self.confirm()

    async def submit(self) -> None:
        if self._pasted and self._file.text == _PASTED:
            name, content = "pasted.csv", self._pasted
        else:
            name, content = self._file.path.name, await asyncio.to_thread(self._file.content)
        manifest = await self.station.client.read_manifest(name, content)
        if not manifest.weights:
            raise InputError(f"{name} lists no weights.")
        self.weights = manifest.weights


class ManifestPreview(LoadingForm):
    VERB = "Add them"
    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("up,pageup", "leaf(-1)", priority=True),
        Binding("down,pagedown", "leaf(1)", priority=True),
    ]

    def __init__(self, target: Target, weights: Sequence[Weight]) -> None:
        on_board = target.condition.weights
        ids, alike = {each.id for each in on_board}, {(each.name, each.mass) for each in on_board}
        new = [weight for weight in weights if weight.id is None or weight.id not in ids]
        self._weights = [weight.model_copy(update={"id": weight.id or new_weight_id()}) for weight in new]
        self._warnings: list[str] = []
        if skipped := len(weights) - len(new):
            self._warnings.append(
                f"Left out, as their ids are on board already: {words.count(skipped, 'row')}."
            )
        if twice := sum((weight.name, weight.mass) in alike for weight in new):
            self._warnings.append(
                f"Imported before? On board with the same name and mass: {words.count(twice, 'row')}."
            )
        super().__init__(target, "Import a manifest")

    def below_fields(self) -> ComposeResult:
        total = self.station.units.show(sum(weight.mass for weight in self._weights), "t", 1)
        table = Table(
            self.station,
            f"{words.count(len(self._weights), 'weight')}, {total} in all",
            WEIGHT_COLUMNS,
            lambda _: self._weights,
            key=lambda weight: weight.id,
            id="manifest",
        )
        table.can_focus = False  # the form keeps the keys, and passes these on
        yield table
        if self._warnings:
            yield Panel(self.station, self._warning_lines, "warnings")
        yield from super().below_fields()

    def action_leaf(self, pages: int) -> None:
        table = self.query_one(Table)
        table.scroll_relative(y=pages * (table.size.height - 2), animate=False)

    def _warning_lines(self, view: View, width: int, height: int) -> Lines:
        return wrap_all((Text(f"◆ {each}", view.look.warning) for each in self._warnings), width, 2)

    def changes(self) -> list[Command]:
        if not self._weights:
            raise InputError("There is nothing new to add.")
        return [AddWeight(by=self.target.by, weight=weight) for weight in self._weights]
