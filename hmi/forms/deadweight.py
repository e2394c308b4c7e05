"""The deadweight check, and what the master may do with its unknown weight."""

import asyncio

from rich.text import Text
from textual.app import ComposeResult
from textual.worker import WorkType

from hmi import words
from hmi.forms.fields import ChoiceField, Field, NumberField, TextField, mark_as_readings
from hmi.forms.form import Form, FormPart
from hmi.forms.simple import RequestForm
from hmi.look import STATUS_MARKS
from hmi.station import FAILURES, Station
from hmi.view import View
from hmi.widgets.lines import Lines, heading, wrap_all
from onboard.api import AdoptLightship, CarryUnknownWeight, Deadweight, LogDeadweight, LoggedCheck, Readings

_TYPING_PAUSE = 0.3
_RESULTS = {"pass": "Within the limit of", "fail": "PAST the limit of", "unknown": "Not judged against"}


def found_by(check: Deadweight, view: View) -> str:
    units = view.units
    text = f"{words.unknown_weight(check.unknown_mass, units)} ± {units.show(check.uncertainty, 't')}"
    if check.unknown_at and abs(check.unknown_mass) > check.uncertainty:
        text += f", near {units.along(check.unknown_at[0])}, {units.across(check.unknown_at[1])}"
    return text


def check_texts(check: Deadweight, view: View) -> list[Text]:
    look, units = view.look, view.units
    result = f"{STATUS_MARKS[check.verdict]} {found_by(check, view)}. "
    result += f"{_RESULTS[check.verdict]} {units.show(check.limit, 't')}"
    figures = (
        f"Observed {units.show(check.displacement, 't')}, calculated {units.show(check.calculated, 't')}"
    )
    told = (*(check.reasons if check.verdict == "unknown" else ()), figures, *check.notes)
    return [Text(result, look.strong + look.status(check.verdict)), *(Text(each, look.dim) for each in told)]


class DeadweightForm(Form):
    VERB = "Log it"
    ROWS_BELOW = 6

    def __init__(self, station: Station) -> None:
        view = station.known
        units, has_gauges = view.units, view.status.observed.unknown_mass is not None
        sources = (
            {True: "draught marks", False: "the gauges"} if view.unit.draught_marks else {False: "the gauges"}
        )
        self._by_marks = ChoiceField(
            "From", sources, hint="" if has_gauges else "no draught gauge is working"
        )
        self._marks = {
            mark.id: NumberField(
                f"Mark {mark.id}",
                units,
                "m",
                (0, 200),
                None,
                f"{units.along(mark.at[0])}, {units.across(mark.at[1])}",
                False,
            )
            for mark in view.unit.draught_marks
        }
        mark_as_readings(self._marks.values())
        self._density = NumberField(
            "Sea density", units, "t/m³", (0.95, 1.3), view.status.water_density, "as sampled"
        )
        self._accuracy = NumberField(
            "Reading error", units, "m", (0.001, 1), Readings().accuracy, "one deviation"
        )
        self._note = TextField("Note", hint="optional", required=False)
        self.found: Deadweight | None = None
        self._failure = ""
        self._tried: Readings | None = None
        self._result = FormPart(station, self._result_lines)
        fields: list[Field] = [
            self._by_marks,
            *self._marks.values(),
            self._density,
            self._accuracy,
            self._note,
        ]
        super().__init__(station, "Deadweight check", fields)

    def arrange_fields(self) -> None:
        for field in (*self._marks.values(), self._accuracy):
            field.shown = self._by_marks.value

    def below_fields(self) -> ComposeResult:
        yield self._result

    def _readings(self) -> Readings:
        if not self._by_marks.value:
            return Readings(density=self._density.read())
        marks = {
            id: reading for id, field in self._marks.items() if (reading := field.optional()) is not None
        }
        if not marks:
            raise next(iter(self._marks.values())).refuse("Read at least one mark")
        return Readings(marks=marks, density=self._density.read(), accuracy=self._accuracy.read())

    def review(self) -> None:
        self._readings()

    def reviewed(self, is_valid: bool) -> None:
        if (readings := self._readings() if is_valid else None) != self._tried:
            self._tried, self.found, self._failure = readings, None, ""
            self.workers.cancel_group(self, "check")
            if readings:
                work: WorkType[None] = self._try
                self.run_worker(work, group="check")
            self._result.redraw()

    def is_ready(self) -> bool:
        if not (self.found or self._failure):
            self.problem = "Not logged yet: look at the result, then confirm."
        return bool(self.found or self._failure)

    async def _try(self) -> None:
        await asyncio.sleep(_TYPING_PAUSE)
        try:
            self.found = await self.station.client.deadweight(self._tried or Readings())
        except FAILURES as error:
            self._failure = str(error)
        self._result.redraw()

    async def submit(self) -> None:
        await self.station.send(
            LogDeadweight(by=self.station.signature, note=self._note.text or None, **dict(self._readings()))
        )

    def _result_lines(self, width: int) -> Lines:
        view = self.station.known
        texts = [Text("Computing…" if self._tried else "Shown once a mark is filled in.", view.look.dim)]
        if self.found:
            texts = check_texts(self.found, view)
        elif self._failure:
            texts = [Text(f"? {self._failure}", view.look.warning)]
        lines = [Text(), heading("Result", width, view.look), *wrap_all(texts, width, 2)]
        return [*lines, *[Text()] * self.ROWS_BELOW][: self.ROWS_BELOW]


def _height_field(view: View) -> NumberField:
    return NumberField(
        "Safe height", view.units, "m", (0, 300), hint="blank: the approved one", required=False
    )


def carry_form(station: Station, check: LoggedCheck | None = None) -> Form:
    view, reason = station.known, TextField("Reason")
    height, gauged = _height_field(view), words.unknown_weight_in_full(view.status.observed, view.units)
    if check:
        found = f"{check.id} found the unit {found_by(check.check, view)}"
    elif view.status.observed.unknown_mass is None:
        found = "No draught gauge is working, so a deadweight check must find the weight first"
    else:
        found = f"The unit floats {gauged}"
    return RequestForm(
        station,
        "Carry the unknown weight",
        lambda by: CarryUnknownWeight(
            by=by, reason=reason.text, height=height.optional(), check=check.id if check else None
        ),
        [reason, height],
        f"{found}. The master may enter that as a weight, at a safe height. Missing weight "
        "is taken off at the baseline.",
    )


def survey_form(station: Station, check: LoggedCheck) -> Form:
    view, reference = station.known, TextField("Reference", hint="the survey's report")
    height = _height_field(view)
    return RequestForm(
        station,
        f"The master adopts {check.id} as a survey",
        lambda by: AdoptLightship(
            by=by, source="survey", check=check.id, height=height.optional(), reference=reference.text
        ),
        [reference, height],
        f"It found the unit {found_by(check.check, view)}. That, and what is carried already, becomes part "
        "of the lightship, at a safe height.",
    )
