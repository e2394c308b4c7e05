"""Weight control: the lightship, its alterations, the running totals and the deadweight checks."""

from collections.abc import Hashable, Sequence
from datetime import date, timedelta
from typing import ClassVar

from rich.text import Text
from textual.app import ComposeResult
from textual.binding import Binding, BindingType
from textual.containers import Horizontal, Vertical

from hmi import words
from hmi.forms.dates import DayField
from hmi.forms.deadweight import DeadweightForm, carry_form, check_texts, survey_form
from hmi.forms.lightship import (
    AdoptionForm,
    AlterationForm,
    InstallForm,
    approval_form,
    describe,
    withdrawal_form,
)
from hmi.forms.reports import SaveReportForm
from hmi.forms.simple import Question
from hmi.forms.sister import SisterForm
from hmi.look import STATUS_MARKS
from hmi.screens.page import Page
from hmi.station import Station
from hmi.view import View
from hmi.widgets.lines import Lines, bar, clip, fit, heading, wrap, wrap_all
from hmi.widgets.panel import Panel, Sheet
from hmi.widgets.table import Cell, Column, Table, figures
from hmi.widgets.trend_chart import trend_chart
from onboard.api import (
    SIDES,
    SOURCES,
    InputError,
    Lightship,
    ListedAlteration,
    LoggedCheck,
    ReportOrder,
    Threshold,
    Trend,
    WeightControl,
)

_TREND = "observed.unknown_mass"
_TREND_SPAN = timedelta(days=30)
_STAGES = {"installed": "to approve", "held": "in baseline"}


def _stage(view: View, each: ListedAlteration) -> Cell:
    styles = {"installed": view.look.caution, "approved": view.look.ink}
    return _STAGES.get(each.stage, each.stage), styles.get(each.stage, view.look.dim)


def _unknown(view: View, each: LoggedCheck) -> Cell:
    check = each.check
    return (
        f"{STATUS_MARKS[check.verdict]} {words.unknown_weight(check.unknown_mass, view.units)}",
        view.look.status(check.verdict),
    )


_ALTERATIONS: list[Column[ListedAlteration]] = [
    Column("Id", 7, lambda view, each: each.id),
    Column("Installed", 10, lambda view, each: str(each.installed or "")),
    Column("Item", 16, lambda view, each: each.name, grows=3),
    figures("Mass", 10, lambda view, each: view.units.show(each.mass, "t", 1)),
    Column("Change", 7, lambda view, each: each.change),
    figures("Fore, aft", 11, lambda view, each: view.units.along(each.cog[0]), spare=2),
    figures("Across", 12, lambda view, each: view.units.across(each.cog[1]), spare=2),
    figures("Height", 8, lambda view, each: view.units.show(each.cog[2], "m", 1), spare=1),
    Column("Reference", 14, lambda view, each: each.reference, grows=1, spare=3),
    Column("Stage", 11, _stage),
]
_CHECKS: list[Column[LoggedCheck]] = [
    Column("Check", 6, lambda view, each: each.id),
    Column("Made", 10, lambda view, each: str(each.made.time.date())),
    Column("From", 6, lambda view, each: each.check.source),
    figures("Unknown", 16, _unknown),
    figures("Limit", 9, lambda view, each: view.units.show(each.check.limit, "t")),
    Column("By", 10, lambda view, each: each.made.by, grows=1, spare=1),
]


def _told(lightship: Lightship, view: View) -> str:
    units, (x, y, z) = view.units, lightship.cog
    place = f"{units.sided(x, 'm', 'fwd', 'aft')}, {units.sided(y, 'm', 'port', 'stbd')}"
    return f"{units.show(lightship.mass, 't', 1)}, KG {units.show(z, 'm', 3)}, {place}"


def _total(total: Threshold, view: View, width: int) -> Text:
    look, units, style = view.look, view.units, view.look.status(total.status)
    value = units.sided(total.value, total.unit, *SIDES[total.id], total.digits)
    limit = (
        "no limit given" if total.limit is None else f"of {units.show(total.limit, total.unit, total.digits)}"
    )
    line = Text.assemble(
        (f"{STATUS_MARKS[total.status]} {fit(total.title, 24)}", style),
        (fit(value, 21), style),
        (fit(limit, 15), look.dim),
    )
    share = (
        bar(total.size / total.limit, width - line.cell_len, look, style if total.status == "fail" else None)
        if total.limit
        else ""
    )
    return Text.assemble(line, share)


class LightshipPage(Page):
    KEY, TITLE = "W", "Lightship"
    PURPOSE = "Alterations, and the deadweight check"
    ABOUT = (
        "An installed alteration counts at once, in the weight list; the master's approval moves it into the "
        "lightship. With the cursor on a deadweight check, k carries what it found, and o adopts it as "
        "a survey."
    )
    VIEWS = (("alterations",), ("lower", "totals"), ("lower", "weighing", "checks"))
    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("n", "add", "Log"),
        Binding("p", "approve", "Approve"),
        Binding("r", "check", "Deadweight check"),
        Binding("v", "next_view", "Totals, checks"),
        Binding("m", "install", "Installed"),
        Binding("x,delete", "withdraw", "Withdraw"),
        Binding("k", "carry", "Carry unknown"),
        Binding("o", "adopt", "Adopt"),
        Binding("d", "on_date", "On a date"),
        Binding("e", "print", "Print"),
        Binding("y", "sister", "Sister unit"),
    ]

    def __init__(self, station: Station) -> None:
        super().__init__(station)
        self.control: WeightControl | None = None
        self._trend: Trend | None = None
        self._day: date | None = None
        self._log = Table(
            station,
            "Alterations",
            _ALTERATIONS,
            self._alterations,
            lambda each: each.id,
            "None; n logs one",
            "alterations",
        )
        self._checks = Table(
            station,
            self._checks_title,
            _CHECKS,
            self._logged_checks,
            lambda each: each.id,
            "None; r makes one",
            "checks",
        )

    def compose(self) -> ComposeResult:
        yield Panel(self.station, self._summary, "in-force")
        yield self._log
        with Horizontal(id="lower"):
            yield Sheet(self.station, self._totals, "totals")
            with Vertical(id="weighing"):
                yield self._checks
                yield Panel(self.station, self._chart, "gauged", "roomy-only")
        yield Panel(self.station, self._detail, "chosen", "follows")

    def wanted(self) -> Hashable:
        status = self.station.known.status
        return status.last_entry, status.time.timestamp() // 60, self._day

    async def fetch(self) -> None:
        client = self.station.client
        self.control = control = await client.lightship(self._day)
        try:
            since = max(
                control.time - _TREND_SPAN, control.baselines[0].taken_up.time - timedelta(minutes=10)
            )
            self._trend = await client.trend(_TREND, since)
        except InputError:  # nothing has been recorded yet
            self._trend = None

    def action_add(self) -> None:
        self.desk.ask(lambda: AlterationForm(self.desk.live), lambda: self._show(0))

    def action_approve(self) -> None:
        if chosen := self._chosen():
            if chosen.approved:
                self.desk.say(f"{chosen.id} has been approved already.")
            else:
                self.desk.ask(lambda: approval_form(self.station, chosen))

    def action_install(self) -> None:
        if chosen := self._chosen():
            if chosen.installed:
                self.desk.say(f"{chosen.id} was installed on {chosen.installed}.")
            else:
                self.desk.ask(lambda: InstallForm(self.desk.live, chosen))

    def action_withdraw(self) -> None:
        if chosen := self._chosen():
            self.desk.ask(lambda: withdrawal_form(self.station, chosen))

    def action_check(self) -> None:
        self.desk.ask(lambda: DeadweightForm(self.station), lambda: self._show(2))

    def action_carry(self) -> None:
        check, status = self._chosen_check(), self.station.status
        if not check and status and status.observed.unknown_mass is None and self.control:
            check = next(reversed(self.control.checks), None)  # no gauges: it can only mean the newest
        self.desk.ask(lambda: carry_form(self.station, check))

    def action_adopt(self) -> None:
        if check := self._chosen_check():
            self.desk.ask(lambda: survey_form(self.station, check))
        elif control := self.control:
            self.desk.ask(lambda: AdoptionForm(self.desk.live, control), lambda: self.show_view(1))

    def action_sister(self) -> None:
        if self.control:
            self.app.push_screen(SisterForm(self.station, self.control))

    def action_on_date(self) -> None:
        field = DayField("Date", str(self._day or ""), "such as 2026-03-01; blank: none", required=False)

        async def keep() -> None:
            self._day = field.day()

        self.app.push_screen(
            Question(self.station, "The lightship on a date", keep, [field]), lambda _: self.redraw()
        )

    def action_print(self) -> None:
        check = self._chosen_check()
        order = ReportOrder(kind="deadweight", subject=check.id) if check else ReportOrder(kind="alterations")
        self.app.push_screen(SaveReportForm(self.station, order))

    def _show(self, turn: int) -> None:
        """With the cursor on what has just been logged."""

        async def show() -> None:
            await self._fetch(self.wanted())
            table = self._checks if turn else self._log
            self.show_view(turn)
            self.screen.set_focus(table)
            table.go_to_top()

        self.run_worker(show())

    def _chosen(self) -> ListedAlteration | None:
        if not self._log.has_focus:
            self.show_view(0)
            self.screen.set_focus(self._log)  # show which one first
            return None
        if (chosen := self._log.current) and chosen.withdrawn:
            self.desk.say(f"{chosen.id} has been withdrawn.")
            return None
        return chosen

    def _chosen_check(self) -> LoggedCheck | None:
        return self._checks.current if self._checks.has_focus else None

    def _alterations(self, view: View) -> Sequence[ListedAlteration]:
        return self.control.alterations[::-1] if self.control else ()

    def _logged_checks(self, view: View) -> Sequence[LoggedCheck]:
        return self.control.checks[::-1] if self.control else ()

    def _checks_title(self, view: View) -> tuple[str, str]:
        trend = self.control.trend if self.control else None
        return (
            "Deadweight checks",
            "" if trend is None else f"{view.units.sided(trend, 't', 'heavier', 'lighter', 1)} in 30 days",
        )

    def _summary(self, view: View, width: int, height: int) -> Lines:
        look, control = view.look, self.control
        if control is None or self.problem:
            return wrap(Text(f"? {self.problem}", look.warning), width) if self.problem else []
        waiting = sum(each.stage == "installed" for each in control.alterations)
        rows = {"In force": control.lightship}
        rows |= {f"With {waiting} to approve": control.as_it_stands} if waiting else {}
        rows |= {f"On {control.on_date.as_of}": control.on_date} if control.on_date else {}
        lines = [
            Text.assemble((fit(label, 19), look.dim), (_told(each, view), look.strong))
            for label, each in rows.items()
        ]
        told = [
            Text(f"{STATUS_MARKS[control.verdict]} {each}", look.status(control.verdict))
            for each in control.reasons
        ]
        told += [Text(f"● {each}", look.caution) for each in control.notes]
        told = told or [Text(f"✓ {control.summary}", look.ink)]
        return clip([*lines, *wrap_all(told, width, 2)], height, look, "under Running totals")

    def _totals(self, width: int) -> Lines:
        view, control = self.station.view, self.control
        if view is None or control is None:
            return []
        look, since = view.look, f"since {control.measured}" if control.measured else "of all that is logged"
        gap = [Text()] * self.roomy
        lines = [
            heading("Running totals", width, look, since),
            *(_total(each, view, width) for each in control.totals),
        ]
        lines += [*gap, heading("Due", width, look)]
        for due in control.due:
            told = f"{due.title}: {f'{due.on}, ' if due.on else ''}{due.reason}"
            lines += wrap(Text(told, look.danger if due.status == "fail" else look.ink), width, 2)
        lines += [*gap, heading("Baselines", width, look, "the first is in force")]
        for each in reversed(control.baselines):
            source = ", ".join(filter(None, (SOURCES[each.source], each.reference)))
            told = f"{each.lightship.as_of or 'No date'}: {_told(each.lightship, view)}; from {source}"
            lines += wrap(Text(told, look.ink if each is control.baselines[-1] else look.dim), width, 2)
        if in_full := [Text(each, look.ink) for each in (*control.reasons, *control.notes)]:
            lines += [*gap, heading("To be seen to", width, look), *wrap_all(in_full, width, 2)]
        return lines

    def _chart(self, view: View, width: int, height: int) -> Lines:
        if self._trend is None or not self._trend.points or self.control is None:
            return []
        return trend_chart(
            view, width, height, self._trend, (self._trend.points[0].time, self.control.time), None
        )

    def _detail(self, view: View, width: int, height: int) -> Lines:
        look = view.look
        if check := self._chosen_check():
            return wrap_all(check_texts(check.check, view), width, 2)
        if not (self._log.has_focus and (chosen := self._log.current)):
            return []
        acts = {"Entered": chosen.entered, "approved": chosen.approved, "withdrawn": chosen.withdrawn}
        done = "; ".join(
            f"{verb} by {act.by}{f' ({act.note})' if act.note else ''}" for verb, act in acts.items() if act
        )
        texts = [
            Text(f"{describe(chosen, view.units)}. {chosen.reference}", look.ink),
            Text(f"{chosen.explained} {done}.", look.dim),
        ]
        return wrap_all(texts, width)
