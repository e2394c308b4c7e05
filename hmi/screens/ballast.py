"""Planning a ballast transfer, and following it by the gauges."""

from collections.abc import Hashable
from typing import ClassVar

from rich.text import Text
from textual.app import ComposeResult
from textual.binding import Binding, BindingType
from textual.containers import Horizontal, Vertical

from hmi.ballast_steps import StepRow, rewritten, rows_of
from hmi.forms.ballast import GoalForm, TransferForm, arrival_form, start_form
from hmi.forms.fields import TextField
from hmi.forms.simple import RequestForm, reason_form
from hmi.proposal import Proposal
from hmi.screens.page import Page
from hmi.station import Station
from hmi.view import View
from hmi.widgets import ballast
from hmi.widgets.lines import Lines, clip, wrap_all
from hmi.widgets.panel import Panel
from hmi.widgets.table import Table
from onboard.api import (
    RECORD,
    AbortPlan,
    BallastRecord,
    Goal,
    PausePlan,
    Plan,
    PlannedTransfer,
    PlanProgress,
    ResumePlan,
    ReturnToUse,
    TakeOutOfUse,
)

_MOST_BANNER = 6  # lines


class Ballast(Page):
    KEY, TITLE = "B", "Ballast"
    PURPOSE = "Plan a transfer or a change of draught, and follow it"
    ABOUT = (
        "Onboard advises, and people work the valves. A plan is checked all the way before it can be "
        "started, and until then it is this station's own. Run the tanks of a step together, throttled so "
        "that they end together, and stop each when it says so."
    )
    VIEWS = (("work",), ("plant",), ("records",))
    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("enter", "start", "Start"),
        Binding("enter", "arrive", "Set the state"),
        Binding("enter", "nearest", "Plan the nearest"),
        Binding("o", "switch_use", "Out of use, or back"),
        Binding("p", "pause", "Pause"),
        Binding("p", "resume", "Resume"),
        Binding("r", "replan", "Replan"),
        Binding("x", "abort", "Abort"),
        Binding("n", "plan", "New plan"),
        Binding("e", "edit", "Edit"),
        Binding("m", "write", "Add transfer"),
        Binding("d", "delete", "Delete"),
        Binding("escape", "discard", "Discard", key_display="Esc"),
        Binding("v", "next_view", "Plant, log"),
    ]

    def __init__(self, station: Station) -> None:
        super().__init__(station)
        self._proposal: Proposal | None = None
        self._open: tuple[str, Plan] | None = None
        self._records: list[BallastRecord] = []
        self._banner = Panel(station, self._banner_lines, "banner")
        self._progress = Table(
            station, self._progress_title, ballast.PROGRESS, _worked, lambda row: row[0], id="progress"
        )
        self._progress.can_focus = False
        self._steps = Table(
            station, self._steps_title, ballast.STEPS, self._rows, lambda row: row[:2], id="steps"
        )
        self._plant = Table(
            station, "Pumps and tanks", ballast.PLANT, ballast.equipment, lambda row: row.id, id="plant"
        )
        self._log = Table(
            station,
            "Ballast log",
            ballast.LOG,
            lambda view: self._records,
            lambda each: (each.id, each.after.time),
            "Nothing yet",
        )

    def applies(self, view: View) -> bool:
        return view.status.support == "afloat" or view.status.ballast is not None

    def compose(self) -> ComposeResult:
        with Vertical(id="work"):
            yield from (self._banner, self._progress, self._steps)
            yield Panel(self.station, self._after_step, "after", "follows")
        with Horizontal(id="lower"):
            yield self._plant
            with Vertical(id="records"):
                yield self._log
                yield Panel(self.station, self._record_lines, "record", "follows")

    @property
    def _underway(self) -> PlanProgress | None:
        return self.station.status.ballast if self.station.status else None

    @property
    def _nearest(self) -> Goal | None:
        return self._proposal.offer.nearest if self._proposal and self._proposal.offer else None

    def fit_to(self, roomy: bool) -> None:
        super().fit_to(roomy)
        self.query_one("#lower").display = roomy or not self.query_one("#work").display

    def take_focus(self) -> None:
        shown = (self._steps, self._plant, self._log)
        self.screen.set_focus(shown[0 if self.roomy else self._turn])

    def redraw(self) -> None:
        if view := self.station.view:
            tanks = _worked(view)
            self._progress.display = bool(tanks)
            self._progress.styles.height = min(len(tanks), 6) + 2
            self._banner.styles.height = min(
                len(self._banner_text(view, self.size.width or 80)), _MOST_BANNER
            )
        super().redraw()

    def wanted(self) -> Hashable:
        return self.station.known.status.last_entry

    async def fetch(self) -> None:
        client, running = self.station.client, self._underway
        if running and (self._open is None or self._open[0] != running.id):
            self._open = running.id, await client.open_plan()
        found = (await client.log(kind=RECORD, limit=100)).entries
        self._records = [BallastRecord.model_validate(entry.details) for entry in reversed(found)]

    def check_action(self, action: str, parameters: tuple[object, ...]) -> bool | None:
        proposal, phase = self._proposal, self._underway.phase if self._underway else None
        on_plan, settled = self.roomy or self._turn == 0, bool(proposal and proposal.is_settled)
        possible = {
            "start": proposal and proposal.startable,
            "nearest": self._nearest,
            "arrive": phase == "arrived" and not proposal,
            "plan": phase != "running",
            "pause": phase == "running",
            "resume": phase in ("paused", "change-load") and not proposal,
            "replan": phase not in (None, "arrived"),
            "abort": phase and not proposal,
            "edit": settled and proposal and proposal.drafts,
            "delete": settled and proposal and proposal.drafts,
            "write": phase != "running" and (settled or not proposal),
            "discard": proposal,
        }
        if action == "switch_use":
            return self._plant.has_focus
        return super().check_action(action, parameters) and (
            action not in possible or bool(on_plan and possible[action])
        )

    def on_table_moved(self) -> None:
        self.desk.redraw()

    def action_plan(self) -> None:
        self.app.push_screen(GoalForm(self.station, lambda goal: self._propose(Proposal(goal))))

    def action_nearest(self) -> None:
        if self._nearest:
            self._propose(Proposal(self._nearest))

    def action_discard(self) -> None:
        self.workers.cancel_group(self, "plan")
        self._proposal = None
        self._show()

    def action_start(self) -> None:
        if (proposal := self._proposal) and (offer := proposal.startable):
            self.desk.ask(
                lambda: start_form(self.station, proposal, offer),
                lambda: self._propose(proposal.renewed()) if proposal.is_outdated else self.action_discard(),
            )

    def action_arrive(self) -> None:
        if running := self._underway:
            self.desk.ask(lambda: arrival_form(self.desk.live, running.state))

    def action_pause(self) -> None:
        self.desk.send(lambda by: PausePlan(by=by), "Paused. Stop the pumps and shut the valves.")

    def action_resume(self) -> None:
        self.desk.send(lambda by: ResumePlan(by=by))

    def action_replan(self) -> None:
        if (running := self._underway) and running.phase != "running":
            self._propose(Proposal(running.goal))
        elif running:
            intro = "Stop the pumps first. The plan is paused, and new steps are found to its goal."
            self.desk.ask(
                lambda: RequestForm(self.station, "Replan", lambda by: PausePlan(by=by), intro=intro),
                lambda: self._propose(Proposal(running.goal)),
            )

    def action_abort(self) -> None:
        reason = TextField("Reason", hint="optional", required=False)
        intro = "Stop the pumps first. What has been moved is logged."
        self.desk.ask(
            lambda: RequestForm(
                self.station,
                "Abort the plan",
                lambda by: AbortPlan(by=by, reason=reason.text or None),
                [reason],
                intro,
            )
        )

    def action_edit(self) -> None:
        if row := self._steps.current:
            self._write(row, row.number)

    def action_write(self) -> None:
        row = self._steps.current if self._proposal else None
        self._write(None, row.number if row else 1)

    def action_delete(self) -> None:
        self._rewrite(self._steps.current, None)

    def action_switch_use(self) -> None:
        if (row := self._plant.current) and row.out_of_use:
            self.desk.send(lambda by: ReturnToUse(by=by, id=row.id), f"{row.id} is in use again.")
        elif row:
            self.desk.ask(
                lambda: reason_form(
                    self.station,
                    f"Take {row.id} out of use",
                    lambda by, why: TakeOutOfUse(by=by, id=row.id, reason=why),
                    "No plan will work it.",
                )
            )

    def _write(self, old: StepRow | None, step: int) -> None:
        def written(number: float, transfer: PlannedTransfer) -> None:
            self._rewrite(old, (number, transfer))

        self.app.push_screen(TransferForm(self.station, old, step, written))

    def _rewrite(self, old: StepRow | None, new: tuple[float, PlannedTransfer] | None) -> None:
        proposal = self._proposal or Proposal(Goal())
        self._propose(proposal.with_steps(rewritten(proposal.drafts, old, new)))

    def _propose(self, proposal: Proposal) -> None:
        self._proposal = proposal
        self.run_worker(proposal.work_out(self.station, self._show), group="plan", exclusive=True)
        self._show()

    def _show(self) -> None:
        self.reload()
        self.desk.redraw()

    @property
    def _followed(self) -> Plan | None:
        running = self._underway
        return self._open[1] if running and self._open and self._open[0] == running.id else None

    def _rows(self, view: View) -> list[StepRow]:
        if self._proposal:
            return self._proposal.rows
        plan, running = self._followed, self._underway
        rows = rows_of(plan.drafts, plan) if plan else []
        return [row for row in rows if running and running.phase != "arrived" and row.number >= running.step]

    def _steps_title(self, view: View) -> tuple[str, str]:
        if self._proposal:
            offer = self._proposal.offer
            return "Proposed, not started", ballast.totals(offer, view) if offer and offer.steps else ""
        return (
            ("Steps left", f"in all, {ballast.totals(self._followed, view)}")
            if self._followed
            else ("Steps", "")
        )

    def _progress_title(self, view: View) -> tuple[str, str]:
        running = view.status.ballast
        if running is None:
            return "", ""
        left = f"{ballast.minutes(running.step_minutes)} left" if running.step_minutes else ""
        return f"Step {running.step}{', paused' * (running.phase == 'paused')}", left

    def _banner_text(self, view: View, width: int) -> Lines:
        look, running = view.look, view.status.ballast
        texts = [ballast.plan_line(running, view)] if running else []
        if self._proposal:
            texts += [Text(ballast.RENEWED, look.warning)] * self._proposal.is_renewed
            texts += _proposed(self._proposal, view)
        elif running:
            texts.append(Text(ballast.destination(running.goal, running.state, view), look.dim))
        else:
            texts.append(Text("No plan is open. n plans one, and m writes one by hand.", look.ink))
            texts += ballast.to_survival(view, width, 1)
        return wrap_all(texts, width, 2)

    def _banner_lines(self, view: View, width: int, height: int) -> Lines:
        return clip(self._banner_text(view, width), height, view.look, "when you start it")

    def _after_step(self, view: View, width: int, height: int) -> Lines:
        row = self._steps.current
        if not (row and row.step):
            return []
        return wrap_all(
            [Text(f"After step {row.number}: {ballast.outcome(row.step, view)}", view.look.ink)], width, 2
        )

    def _record_lines(self, view: View, width: int, height: int) -> Lines:
        if (record := self._log.current) is None:
            return []
        ends = (("Before", record.before), ("After", record.after))
        texts = [f"{record.title}: {ballast.moved(record, view, soundings=True)}"]
        texts += [f"{when}: {ballast.outcome(at, view)}" for when, at in ends if at]
        texts += filter(None, [record.note])
        return clip(
            wrap_all((Text(each, view.look.ink) for each in texts), width, 2), height, view.look, "on 9"
        )


def _proposed(proposal: Proposal, view: View) -> list[Text]:
    look, offer = view.look, proposal.offer
    if not proposal.is_settled:
        return [Text("Working out the steps, and checking the whole way…", look.strong)]
    if offer and offer.feasible:
        where = ballast.destination(offer.goal, offer.state, view)
        texts = [Text(where + ": no water needs to move" * (not offer.steps), look.strong)]
        notes = [Text(proposal.damage_note, look.dim)] if proposal.damage_note else []
        return [*texts, *ballast.remarks(offer, view), *notes]
    texts = [Text(f"✗ No plan: {proposal.refusal}", look.danger)]
    if near := offer and offer.nearest:
        margin = "" if near.kg_margin is None else f", KG margin {view.units.show(near.kg_margin, 'm')}"
        texts.append(Text(f"Nearest that can be reached: {ballast.waterline(near, view)}{margin}", look.ink))
        if near.leave_broken:
            texts.append(Text("A limit stays broken there", look.dim))
    return texts


def _worked(view: View) -> list[ballast.Worked]:
    return list(view.status.ballast.tanks.items()) if view.status.ballast else []
