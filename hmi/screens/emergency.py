"""Water is coming in: where, how it will end, and what to pump."""

import math
import time
from collections.abc import Hashable
from typing import ClassVar

from rich.text import Text
from textual.app import ComposeResult
from textual.binding import Binding, BindingType
from textual.containers import Horizontal, Vertical

from hmi import words
from hmi.ballast_steps import StepRow
from hmi.forms.ballast import start_form
from hmi.forms.doors import switch_door
from hmi.forms.reports import SaveReportForm
from hmi.forms.simple import reason_form
from hmi.forms.tanks import flooding_form
from hmi.proposal import Proposal
from hmi.screens.page import Page
from hmi.station import Station
from hmi.view import View
from hmi.widgets import ballast, damage, emergency
from hmi.widgets.emergency import Space
from hmi.widgets.lines import Lines, clip, heading, wrap_all
from hmi.widgets.panel import Panel
from hmi.widgets.table import Table
from onboard import api
from onboard.api import Goal, MarkFlooded, ReportOrder

_EVERY = 2.0  # seconds between two looks
_OLD = 10.0  # seconds after which the picture is shown as out of date
_MOST_HEADLINE, _MOST_ADVICE = 5, 7  # lines
_FURTHER = 1.0  # degrees
_WORKING = "Working out which spaces may flood, how the unit ends and what goes under…"


def _leans_further(view: View, found: api.Emergency) -> list[Text]:
    """Ballast that answers water which has not come lays the unit over the other way."""
    now, end = (math.hypot(at.heel or 0.0, at.trim or 0.0) for at in (found.observed, found.calculated))
    if not (found.marked and found.verdict == "pass" and now > end + _FURTHER):
        return []
    told = f"▲ The unit lies at {now:.1f}° now, more than is calculated. Do not pump ahead of the water."
    return [Text(told, view.look.danger)]


class Emergency(Page):
    KEY, TITLE = "E", "Emergency"
    PURPOSE = "Water is coming in: where, how it ends, what to pump"
    ABOUT = (
        "Shut doors and sea valves first. Then mark what is open to the sea, starting from the spaces that "
        "the gauges point to, until the calculated waterline agrees with the observed one. The recovery "
        "plan uses no holed tank, and no pump that is drowned or would lose suction. All of it is logged."
    )
    VIEWS = (("upper",), ("recovery",), ("shut",))
    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("enter", "mark", "Mark flooded"),
        Binding("enter", "unmark", "Remove the mark"),
        Binding("enter", "start", "Start the plan"),
        Binding("enter", "switch_door", "Open or shut"),
        Binding("r", "recover", "Recovery"),
        Binding("m", "mark_another", "Mark a space"),
        Binding("p", "print", "Report"),
        Binding("v", "next_view", "Next view"),
    ]

    def __init__(self, station: Station) -> None:
        super().__init__(station)
        self._found: api.Emergency | None = None
        self._found_at = 0.0
        self._proposal: Proposal | None = None
        self._planned_for: tuple[object, ...] | None = None
        self._spaces = Table(station, "Spaces", emergency.SPACES, self._space_rows, lambda row: row.id, "")
        self._steps = Table(
            station, self._steps_title, ballast.RECOVERY, self._step_rows, lambda row: row[:2], ""
        )
        self._doors = damage.door_table(station, "shut")
        self._headline = Panel(station, self._headline_lines, "headline")
        self._advice = Panel(station, self._advice_lines, "advice")

    def applies(self, view: View) -> bool:
        return bool(view.unit.tanks or view.unit.compartments)

    def compose(self) -> ComposeResult:
        yield self._headline
        with Horizontal(id="upper"):
            with Vertical():
                yield from (Panel(self.station, self._picture, "picture"), self._spaces)
            yield Panel(self.station, self._from_above, "where", "follows roomy-only")
        with Horizontal(id="lower"):
            with Vertical(id="recovery"):
                yield from (self._advice, self._steps)
            yield self._doors

    def opened(self) -> None:
        """On the spaces, where a newly suspected one comes first."""
        self.show_view(0)
        self._spaces.go_to_top()

    def fit_to(self, roomy: bool) -> None:
        super().fit_to(roomy)
        self.query_one("#lower").display = roomy or self._turn > 0

    def take_focus(self) -> None:
        self.screen.set_focus((self._spaces, self._steps, self._doors)[self._turn])

    @property
    def _now(self) -> api.Emergency | None:
        """Never the picture of other spaces or doors than those that are entered."""
        found, condition = self._found, self.station.known.condition
        is_current = found and (found.marked, found.open_doors) == (condition.flooded, condition.open_doors)
        return found if is_current and not self.problem else None

    @property
    def _is_old(self) -> bool:
        return self.station.known.lost or time.monotonic() - self._found_at > _OLD

    @property
    def _plant(self) -> tuple[object, ...]:
        view = self.station.known
        return view.status.flooded, view.condition.out_of_use

    def redraw(self) -> None:
        if view := self.station.view:
            width = self.size.width or 80
            self._spaces.empty = "None is suspected" if self._now and not self._is_old else "Not known yet"
            self._headline.styles.height = len(self._headline_lines(view, width, _MOST_HEADLINE))
            self._advice.styles.height = len(
                self._advice_lines(view, self._advice.size.width or width, _MOST_ADVICE)
            )
            if self._planned_for != self._plant and not view.lost:
                self._proposal = None
                if view.status.flooded and self._now:
                    self._plan()
        super().redraw()

    def wanted(self) -> Hashable:
        return self.station.known.status.last_entry, time.monotonic() // _EVERY

    async def fetch(self) -> None:
        self._found = await self.station.client.emergency()
        self._found_at = time.monotonic()

    def check_action(self, action: str, parameters: tuple[object, ...]) -> bool | None:
        if (view := self.station.view) is None:
            return False
        space = self._spaces.current if self._spaces.has_focus else None
        possible = {
            "mark": space and space.id not in view.condition.flooded,
            "unmark": space and space.id in view.condition.flooded,
            "start": self._steps.has_focus and self._proposal and self._proposal.startable,
            "switch_door": self._doors.has_focus and self._doors.current,
            "recover": view.status.flooded,
        }
        return bool(possible[action]) if action in possible else super().check_action(action, parameters)

    def on_table_moved(self) -> None:
        self.desk.redraw()

    def action_mark(self) -> None:
        if space := self._spaces.current:
            self._ask_to_mark(
                space, True, f"{space.id} is open to the sea", space.why if space.is_suspected else "holed"
            )

    def action_unmark(self) -> None:
        if space := self._spaces.current:
            self._ask_to_mark(space, False, f"{space.id} is no longer open to the sea", None)

    def _ask_to_mark(self, space: Space, flooded: bool, title: str, usual: str | None) -> None:
        intro = (
            "It is taken as flooded to the sea's level."
            if flooded
            else "Water that stays in it must be entered."
        )
        self.desk.ask(
            lambda: reason_form(
                self.station,
                title,
                lambda by, why: MarkFlooded(by=by, space=space.id, flooded=flooded, reason=why),
                intro,
                usual,
            )
        )

    def action_mark_another(self) -> None:
        self.desk.ask(lambda: flooding_form(self.desk.live, None))

    def action_print(self) -> None:
        self.app.push_screen(SaveReportForm(self.station, ReportOrder(kind="flooding")))

    def action_switch_door(self) -> None:
        if door := self._doors.current:
            switch_door(self.desk, self.station, door)

    def action_recover(self) -> None:
        """Always afresh, since the tanks may have moved since the plan that is shown."""
        self._plan()
        self.show_view(1)
        self.desk.redraw()

    def action_start(self) -> None:
        def follow(proposal: Proposal) -> None:
            if proposal.is_outdated:
                self.action_recover()
                self.desk.say(ballast.RENEWED, failed=True)
            else:
                self._proposal = None
                self.app.simulate_key("B")

        if (proposal := self._proposal) and (offer := proposal.startable):
            self.desk.ask(lambda: start_form(self.station, proposal, offer), lambda: follow(proposal))

    def _plan(self) -> None:
        def show() -> None:
            self.reload()
            self.desk.redraw()

        self._planned_for, self._proposal = self._plant, Proposal(Goal(recover=True))
        self.run_worker(self._proposal.work_out(self.station, show), group="plan", exclusive=True)

    def _space_rows(self, view: View) -> list[Space]:
        return emergency.spaces(self._now) if self._now else []

    def _step_rows(self, view: View) -> list[StepRow]:
        return self._proposal.rows if self._proposal else []

    def _steps_title(self, view: View) -> tuple[str, str]:
        offer = self._proposal and self._proposal.offer
        return ("Steps, not started", ballast.totals(offer, view)) if offer and offer.steps else ("Steps", "")

    def _headline_lines(self, view: View, width: int, height: int) -> Lines:
        look, found = view.look, self._now
        if found is None:
            waiting = Text(_WORKING, look.strong)
            first = Text(f"? Not computed: {self.problem}", look.warning) if self.problem else waiting
            texts = [first, *emergency.meanwhile(view)]
        elif self._is_old:  # a warning still stands, but good news does not
            age = words.duration(time.monotonic() - self._found_at)
            texts = [Text(f"? OUT OF DATE: this is the picture of {age} ago", look.stale)]
            texts += emergency.meanwhile(view) if found.verdict == "pass" else emergency.headline(view, found)
        else:
            texts = [*_leans_further(view, found), *emergency.headline(view, found)]
        texts += [*damage.open_doors(view), *(() if found else emergency.first_steps(view))]
        return clip(wrap_all(texts, width, 2), height, look, "in the report")

    def _picture(self, view: View, width: int, height: int) -> Lines:
        if (found := self._now) and not (self._is_old and found.verdict == "pass"):
            return emergency.picture(view, found, width, height)
        return emergency.observed(view, width)  # an old "no inflow" is good news too

    def _from_above(self, view: View, width: int, height: int) -> Lines:
        return emergency.from_above(view, self._now, self._spaces.current, width, height) if self._now else []

    def _advice_lines(self, view: View, width: int, height: int) -> Lines:
        look, proposal, running = view.look, self._proposal, view.status.ballast
        texts = (
            [Text.assemble(ballast.plan_line(running, view), (" B follows it.", look.dim))] if running else []
        )
        if not view.status.flooded:
            texts.append(Text("A plan is offered once a space is marked.", look.dim))
        elif proposal and proposal.refusal:
            texts.append(Text(f"✗ No plan: {proposal.refusal}", look.danger))
        elif offer := proposal and proposal.offer:
            texts += (
                ballast.remarks(offer, view) if offer.steps else [Text("No water needs to move.", look.ink)]
            )
        elif not running:
            texts.append(Text("Working out a plan, and checking the whole way…", look.strong))
        lines = [heading("Recovery", width, look), *wrap_all(texts, width, 2)]
        return clip(lines, height, look, "when you start it")
