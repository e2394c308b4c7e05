"""A form that changes the loading, and shows the effect before it can be confirmed."""

import asyncio
import math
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
from hmi.widgets.figures import Figure, main_figures
from hmi.widgets.lines import Lines, heading, wrap
from hmi.widgets.panel import Panel
from onboard.api import Command, Condition, Criterion, HandSounding, Result, SetCondition, phrases

_TYPING_PAUSE = 0.15  # seconds before the quick assessment
_THINKING_PAUSE = 0.6  # and before the whole one
_LOOK_AGAIN = 0.3  # seconds between looks at whether the unit is still as it was previewed
_RETRY = 3.0  # seconds
_DRIFT = 0.02, 0.001  # metres of G, and the share of the mass, from which the effect is computed again


class LoadingForm(Form):
    ROWS_BELOW = 7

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

    async def changed(self, condition: Condition) -> Condition:
        return edited(condition, self._previewed or [])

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
        """A form may stand open for long, and "would pass" must not outlive the condition it was for."""
        await asyncio.sleep(_TYPING_PAUSE)
        while True:
            condition, result = self.target.condition, self.target.result
            work = asyncio.create_task(self._assess(condition))
            try:
                while _essentials(self.target.condition) == _essentials(condition):
                    await asyncio.sleep(_RETRY if self._failure else _LOOK_AGAIN)
                    if work.done() and (self._failure or _has_drifted(result, self.target.result)):
                        break
                if work.done():
                    work.result()  # a fault of the program's own must not be swallowed
            finally:
                work.cancel()
            if self.effect:  # the figures stay until new ones come, but the judgement goes at once
                self.effect = self.effect[0], self.effect[1].model_copy(update={"depth": "floating"})
                self._panel.redraw()

    async def _assess(self, condition: Condition) -> None:
        assess = self.station.client.assess
        try:
            after = await self.changed(condition)
            before = await assess(condition, "floating")
            self.effect, self._failure = (before, await assess(after, "floating")), ""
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
            return [*lines, *wrap(Text(f"? Not computed: {self._failure}", look.warning), width, 2)]
        if self.effect:
            return [*lines, *self._outcome(view, self.effect[1], width)]
        return [
            *lines,
            Text("Shown once a change is filled in." if self._previewed is None else "Computing…", look.dim),
        ]

    def _outcome(self, view: View, after: Result, width: int) -> Lines:
        judgement = _judgement(view, after)
        if after.verdict == "unknown" and any(_stands_in(view, each) for each in self._previewed or ()):
            # The preview still has the doubt, whose words ask for the very sounding that is being entered.
            judgement = Text("? Judged once this has taken the lost gauge's place", view.look.warning)
        weather = any(isinstance(each, SetCondition) and each.weather for each in self._previewed or ())
        unchecked = after.criterion("footprint")
        if (
            after.verdict == "pass"
            and unchecked
            and unchecked.status == "unknown"
            and _is_news(view, unchecked)
        ):
            judgement = Text(
                f"? Would pass, with its pressure unchecked. {unchecked.reason}", view.look.warning
            )
        if not weather or after.support != "afloat":
            return wrap(judgement, width, 2)
        # The figures above are in still air.
        wind = Figure("Heel in the wind", *words.heel_in_the_wind(after, view.units))
        style = view.look.status(wind.status)
        return [Text.assemble((f"{wind.label} ", view.look.dim), (wind.marked, style)), judgement]


def _is_news(view: View, criterion: Criterion) -> bool:
    return criterion.reason != getattr(view.criteria.get(criterion.id), "reason", None)


def _stands_in(view: View, change: Command) -> bool:
    return isinstance(change, HandSounding) and view.status.tanks[change.tank].quality in ("bad", "stale")


def _essentials(condition: Condition) -> tuple[object, ...]:
    """What changes in a step, and not by a gauge's drift."""
    doubts = [doubt.id for doubt in condition.doubts]
    lines = [line.status for line in condition.mooring.values()]
    entered = condition.state, condition.flooded, condition.weights, condition.kg_curve, condition.site
    return doubts, lines, *entered, condition.legs, condition.water_density


def _has_drifted(then: Result, now: Result) -> bool:
    return (
        now.verdict != then.verdict
        or math.dist(now.cog, then.cog) > _DRIFT[0]
        or abs(now.mass - then.mass) > _DRIFT[1] * then.mass
    )


def _comparison(view: View, before: Result, after: Result) -> Lines:
    look, units = view.look, view.units

    def figures(result: Result) -> dict[str, str]:
        if after.support != "afloat":
            held = main_figures(result, view)
            labels = list(main_figures(after, view))[:6]
            return {label: held[label].text if label in held else phrases.UNKNOWN for label in labels}
        return {
            "KG solid": units.show(result.kg, "m"),
            "Heel": phrases.heel(result.heel, 2),
            "GM": units.show(result.gm.least, "m"),
            "Trim": phrases.trim(result.trim, 2),
            "Draught": units.show(result.draught, "m"),
            "KG margin": words.margin(result.criterion("approved.kg"), units),
        }

    cells: Lines = []
    for (label, old), new in zip(figures(before).items(), figures(after).values(), strict=True):
        change = (" unchanged", look.dim) if new == old else (f" → {new}", look.strong)
        cells.append(
            Text.assemble((f"{label:{4 if len(cells) % 2 else 8}} ", look.dim), (old, look.ink), change)
        )
    column = 30 if after.support == "afloat" else 38
    return [
        Text.assemble(left, " " * max(column - left.cell_len, 1), right)
        for left, right in zip(cells[::2], cells[1::2], strict=False)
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
