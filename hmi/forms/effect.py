"""A form that changes the loading, and shows the effect before it can be confirmed."""

import asyncio
from collections.abc import Sequence

from rich.text import Text
from textual.app import ComposeResult
from textual.worker import WorkType

from hmi import words
from hmi.edits import edited
from hmi.forms.fields import Field
from hmi.forms.form import Form
from hmi.look import STATUS_MARKS
from hmi.station import FAILURES
from hmi.targets import Target
from hmi.view import View
from hmi.widgets.lines import Lines, fit, heading
from hmi.widgets.panel import Panel
from onboard.api import Command, Result, phrases

_TYPING_PAUSE = 0.15  # seconds before the quick assessment
_THINKING_PAUSE = 0.6  # and before the whole one


class LoadingForm(Form):
    ROWS_BELOW = 6

    def __init__(self, target: Target, heading: str, fields: Sequence[Field] = (), intro: str = "") -> None:
        super().__init__(target.station, heading if target.is_live else f"WHAT-IF: {heading}", fields, intro)
        self.target = target
        self.effect: tuple[Result, Result] | None = None
        self._previewed: list[Command] | None = None
        self._failure = ""
        self._panel = Panel(target.station, self._draw, id="effect")
        self.set_class(not target.is_live, "trial", update=False)

    def changes(self) -> list[Command]:
        raise NotImplementedError

    def below_fields(self) -> ComposeResult:
        yield self._panel

    def review(self) -> None:
        self.changes()

    def reviewed(self, is_valid: bool) -> None:
        changes = self.changes() if is_valid else None
        if changes != self._previewed:
            self._previewed, self.effect, self._failure = changes, None, ""
            self.workers.cancel_group(self, "effect")
            if changes is not None:
                work: WorkType[None] = self._preview
                self.run_worker(work, group="effect")
            self._panel.redraw()

    def is_ready(self) -> bool:
        """A busy monitor must not keep a true weight out of the books, so a failed preview does not block."""
        if self.effect or self._failure:
            return True
        self.problem = "Not sent yet: look at the effect, then confirm."
        return False

    async def submit(self) -> None:
        await self.target.commit(self.changes())

    async def _preview(self) -> None:
        assess, condition = self.station.client.assess, self.target.condition
        after = edited(condition, self._previewed or [])
        try:
            await asyncio.sleep(_TYPING_PAUSE)
            before = await assess(condition, "floating")
            self.effect = before, await assess(after, "floating")
            self._panel.redraw()
            await asyncio.sleep(_THINKING_PAUSE)
            self.effect = before, await assess(after, "intact")
        except FAILURES as error:
            self._failure = str(error)
        self._panel.redraw()

    def _draw(self, view: View, width: int, height: int) -> Lines:
        look = view.look
        lines = [heading("Effect", width, look, "now → after")]
        if self.effect:
            lines += _comparison(view, *self.effect)
        if self._failure:
            return [*lines, Text(f"? Not computed: {self._failure}", look.warning)]
        if self.effect:
            return [*lines, _judgement(view, self.effect[1])]
        return [
            *lines,
            Text(
                "Shown once the fields are filled in." if self._previewed is None else "Computing…", look.dim
            ),
        ]


def _comparison(view: View, before: Result, after: Result) -> Lines:
    look, units = view.look, view.units

    def figures(result: Result) -> dict[str, str]:
        return {
            "KG": units.show(result.kg, "m"),
            "Heel": phrases.heel(result.heel, 2),
            "GM": units.show(result.gm.least, "m"),
            "Trim": phrases.trim(result.trim, 2),
            "Draught": units.show(result.draught, "m"),
            "Margin": words.margin(result.criterion("approved.kg"), units),
        }

    cells: Lines = []
    for (label, old), new in zip(figures(before).items(), figures(after).values(), strict=True):
        change = (" unchanged", look.dim) if new == old else (f" → {new}", look.strong)
        cells.append(
            Text.assemble((fit(label, 7 if len(cells) % 2 else 8), look.dim), (old, look.ink), change)
        )
    return [
        Text.assemble(left, " " * max(28 - left.cell_len, 1), right)
        for left, right in zip(cells[::2], cells[1::2], strict=True)
    ]


def _judgement(view: View, after: Result) -> Text:
    if after.depth == "floating" and after.verdict != "fail":
        return Text("… Checking the rules all round", view.look.dim)
    what, margin = words.limiting(after, view.units)
    verdict = {"pass": "Would pass, as calculated", "fail": "Would FAIL", "unknown": "Could not be judged"}[
        after.verdict
    ]
    text = f"{STATUS_MARKS[after.verdict]} {verdict}. {what}{f': {margin}' if margin else ''}"
    return Text(text, view.look.status(after.verdict))
