"""The guided inclining test, and the GM that ballast transfers show in service."""

from collections.abc import Hashable
from typing import ClassVar

from rich.text import Text
from textual.app import ComposeResult
from textual.binding import Binding, BindingType
from textual.containers import Horizontal, Vertical

from hmi.forms.inclining import AdoptTestForm, PlanForm, ReadingForm, justify_form, save_form
from hmi.forms.inclining_record import Part, parts_of
from hmi.forms.reports import SaveReportForm
from hmi.forms.simple import RequestForm, reason_form
from hmi.screens.page import Page
from hmi.station import Station
from hmi.view import View
from hmi.widgets import inclining, service_gm
from hmi.widgets.lines import Lines, clip, wrap_all
from hmi.widgets.panel import Panel, Sheet
from hmi.widgets.table import Column, Table
from onboard.api import (
    AbortInclining,
    Criterion,
    FinishInclining,
    GuidedTest,
    IncliningOutcome,
    IncliningSheet,
    ReportOrder,
    ResetMeasuredGm,
    ServiceGm,
)

_WORK, _RECORD, _CHECKS, _FIGURES, _SERVICE = range(5)
_MOST_BANNER = 4
_REFRESH = 10  # seconds; until the first reading the preconditions follow the live condition

_PARTS: list[Column[tuple[int, Part]]] = [
    Column("Part", 20, lambda view, row: row[1].title),
    Column(
        "",
        16,
        lambda view, row: (row[1].summary, view.look.caution if row[1].is_blank else view.look.dim),
        grows=4,
    ),
]


class Inclining(Page):
    KEY, TITLE, SHORT_TITLE = "I", "Inclining", "Incline"
    PURPOSE = "The inclining test, and GM measured in service"
    ABOUT = (
        "n plans an inclining test, and the top line then says what to do next. Enter fills in the part of "
        "the record under the cursor, or justifies a deviation. A test survives a restart, and changes the "
        "lightship only when the master adopts it. v also shows the GM that ballast transfers give."
    )
    VIEWS = (("work",), ("record",), ("checks",), ("figures",), ("service",))
    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("v", "next_view", "Next view"),
        Binding("r", "read", "Read"),
        Binding("e", "repeat", "Repeat"),
        Binding("enter", "fill_in", "Fill in"),
        Binding("enter", "justify", "Justify"),
        Binding("d", "remove", "Remove"),
        Binding("p", "protocol", "Protocol"),
        Binding("o", "adopt", "Adopt"),
        Binding("n", "plan", "Plan a test"),
        Binding("f", "finish", "Finish"),
        Binding("x", "abort", "Abort"),
        Binding("k", "keep", "Save the record"),
        Binding("z", "afresh", "Start afresh"),
    ]

    def __init__(self, station: Station) -> None:
        super().__init__(station)
        self._sheet, self._service, self._turn = IncliningSheet(), ServiceGm(), _SERVICE
        self._banner = Panel(station, self._banner_lines, "banner")
        self._readings = Table(
            station,
            "Shifts",
            inclining.READINGS,
            lambda view: self._outcome.readings if self._outcome else (),
            lambda each: each.number,
            "None yet",
            "readings",
        )
        self._parts = Table(station, "Record", _PARTS, self._part_rows, lambda row: row[0], id="record")
        self._checks = Table(
            station, self._checks_title, inclining.CHECKS, self._check_rows, lambda each: each.id, id="checks"
        )
        self._checks.follows_row = False  # what is met goes down, and the next open one comes up
        self._figures = Sheet(station, self._figure_lines, "figures")
        self._transfers = Table(
            station,
            "Ballast transfers",
            service_gm.TRANSFERS,
            lambda view: service_gm.rows_of(self._service),
            lambda row: row[0].time,
            "None between steady spells yet",
        )

    def compose(self) -> ComposeResult:
        yield self._banner
        with Horizontal(id="work"):
            yield from (self._readings, Panel(self.station, self._plot, "plot"))
        with Horizontal(id="lower"):
            yield from (self._parts, self._checks, self._figures)
        with Vertical(id="service"):
            yield Panel(
                self.station, lambda view, *room: service_gm.trend(view, self._service, *room), "trend"
            )
            yield self._transfers

    def applies(self, view: View) -> bool:
        return view.status.support == "afloat" or view.status.inclining is not None

    @property
    def _test(self) -> GuidedTest | None:
        return self._sheet.test

    @property
    def _outcome(self) -> IncliningOutcome | None:
        return self._sheet.outcome

    def fit_to(self, roomy: bool) -> None:
        """The service view takes its turn on any terminal."""
        in_service = self._turn == _SERVICE
        super().fit_to(roomy)
        self.query_one("#service").display = in_service
        self.query_one("#work").display &= not in_service
        self.query_one("#lower").display = not in_service and (roomy or self._turn != _WORK)

    def take_focus(self) -> None:
        shown = (self._readings, self._parts, self._checks, self._figures, self._transfers)
        self.screen.set_focus(shown[self._turn])

    def action_next_view(self) -> None:
        if self.roomy:
            self.show_view(_RECORD if self._turn == _SERVICE else _SERVICE)
        else:
            super().action_next_view()
        self.desk.redraw()

    def redraw(self) -> None:
        if view := self.station.view:
            lines = self._banner_text(view, self.size.width or 80)
            self._banner.styles.height = min(max(len(lines), 2), _MOST_BANNER)
        super().redraw()

    def wanted(self) -> Hashable:
        status = self.station.known.status
        is_preparing = bool(self._test and self._test.record.start is None)
        return status.last_entry, is_preparing and status.time.timestamp() // (_REFRESH * status.speed)

    async def fetch(self) -> None:
        client, was = self.station.client, self._test
        self._sheet, self._service = await client.inclining(), await client.gm_transfers()
        test = self._test
        if test is None:
            self._turn_to(_SERVICE)
        elif not test.finished and (was is None or was.id != test.id):
            self._turn_to(_WORK if test.record.start else _RECORD)
        elif was and test.record.start and not was.record.start:
            self._turn_to(_WORK)
        elif was and len(test.record.shifts) > len(was.record.shifts):
            self._readings.go_to(len(test.record.shifts))

    def _turn_to(self, turn: int) -> None:
        self._turn = turn
        self.fit_to(self.roomy)
        if self.display:
            self.take_focus()

    def on_table_moved(self) -> None:
        self.desk.redraw()

    def check_action(self, action: str, parameters: tuple[object, ...]) -> bool | None:
        test, outcome, on_test = self._test, self._outcome, self._turn != _SERVICE
        going_on = bool(test and not test.finished and on_test)
        begun = bool(test and (test.record.start or test.awaited))
        check, part = self._checks.current, self._parts.current
        possible = {
            "next_view": test,
            "plan": not test or test.finished or (on_test and not begun),
            "read": going_on,
            "repeat": going_on and test and test.record.start,
            "fill_in": going_on and self._parts.has_focus,
            "remove": going_on and self._parts.has_focus and part and part[1].without,
            "justify": going_on and self._checks.has_focus and outcome and check in outcome.preconditions,
            "finish": going_on and test and len(test.record.shifts) > 1,
            "abort": going_on,
            "adopt": on_test and test and test.finished and outcome and outcome.adoptable,
            "protocol": on_test and test and test.finished,
            "keep": on_test and begun,
            "afresh": not on_test and self._service.estimate,
        }
        return self.station.view is not None and bool(possible.get(action, True))

    def action_plan(self) -> None:
        test = self._test
        self.desk.ask(lambda: PlanForm(self.station, None if test is None or test.finished else test))

    def action_read(self) -> None:
        if test := self._test:
            repeat = bool(test.awaited and test.awaited.repeat)
            self.desk.ask(lambda: ReadingForm(self.station, test, repeat), lambda: self.show_view(_WORK))

    def action_repeat(self) -> None:
        if test := self._test:
            self.desk.ask(lambda: ReadingForm(self.station, test, repeat=True), lambda: self.show_view(_WORK))

    def action_fill_in(self) -> None:
        if row := self._parts.current:
            self.desk.ask(lambda: row[1].form(self.station))

    def action_remove(self) -> None:
        if (row := self._parts.current) and (change := row[1].without):
            intro = f"{row[1].title}: {row[1].summary}"
            self.desk.ask(lambda: RequestForm(self.station, "Remove from the record", change, intro=intro))

    def action_justify(self) -> None:
        if (check := self._checks.current) and check.status == "pass":
            self.desk.say("That is met, and needs no justification.")
        elif check:
            self.desk.ask(lambda: justify_form(self.station, check))

    def action_finish(self) -> None:
        reasons = self._outcome.reasons if self._outcome else ()
        told = ["Its record is frozen in the logbook, and can no longer be changed."]
        told += ["It is NOT acceptable as it stands:", *reasons[:6]] if reasons else []
        self.desk.ask(
            lambda: RequestForm(
                self.station, "Finish the test", lambda by: FinishInclining(by=by), intro="\n".join(told)
            )
        )

    def action_abort(self) -> None:
        intro = "Its readings stay in the logbook, but it cannot be taken up again."
        self.desk.ask(
            lambda: reason_form(
                self.station, "Abort the test", lambda by, why: AbortInclining(by=by, reason=why), intro
            )
        )

    def action_adopt(self) -> None:
        if (test := self._test) and (outcome := self._outcome):
            self.desk.ask(
                lambda: AdoptTestForm(self.desk.live, test, outcome),
                lambda: self.desk.say("The lightship is adopted."),
            )

    def action_protocol(self) -> None:
        self.app.push_screen(SaveReportForm(self.station, ReportOrder(kind="inclining")))

    def action_keep(self) -> None:
        if test := self._test:
            self.app.push_screen(save_form(self.station, test.id, lambda: self._sheet.toml or ""))

    def action_afresh(self) -> None:
        intro = "For the master, once the books are put right. The transfers so far no longer count."
        self.desk.ask(
            lambda: reason_form(
                self.station, "Measure GM afresh", lambda by, why: ResetMeasuredGm(by=by, reason=why), intro
            )
        )

    def _part_rows(self, view: View) -> list[tuple[int, Part]]:
        return list(enumerate(parts_of(self._test.record, view))) if self._test else []

    def _check_rows(self, view: View) -> list[Criterion]:
        """What is still open comes first."""
        if (outcome := self._outcome) is None:
            return []
        checks = (*(outcome.quality if outcome.readings else ()), *outcome.preconditions)
        return sorted(checks, key=lambda each: ("fail", "unknown", "waived", "pass").index(each.status))

    def _checks_title(self, view: View) -> tuple[str, str]:
        open_ = sum(map(inclining.is_open, self._check_rows(view)))
        return "Preconditions and quality", f"{open_} open" if open_ else ""

    def _figure_lines(self, width: int) -> Lines:
        view, test, outcome = self.station.view, self._test, self._outcome
        if view is None or test is None:
            return []
        result = inclining.result_lines(view, outcome, width) if outcome and outcome.readings else []
        return result + inclining.plan_lines(view, test, width)

    def _plot(self, view: View, width: int, height: int) -> Lines:
        test, outcome = self._test, self._outcome
        return inclining.moment_plot(view, test, outcome, width, height) if test and outcome else []

    def _banner_text(self, view: View, width: int) -> Lines:
        test, outcome = self._test, self._outcome
        if problem := self.problem or (self._turn != _SERVICE and self._sheet.problem):
            texts = [Text(f"? {problem}", view.look.warning)]
        elif self._turn == _SERVICE or not (test and outcome):
            texts = list(service_gm.summary(view))
            if test is None:
                texts.insert(0, Text("No inclining test is open. n plans one.", view.look.ink))
        else:
            texts = list(inclining.guidance(view, test, outcome))
        return wrap_all(texts, width, 2)

    def _banner_lines(self, view: View, width: int, height: int) -> Lines:
        return clip(self._banner_text(view, width), height, view.look, "among the checks")
