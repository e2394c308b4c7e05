"""Preloading a jack-up: plan the water, watch the tilt, and record what each leg has reached."""

from collections.abc import Hashable
from typing import ClassVar

from rich.text import Text
from textual.app import ComposeResult
from textual.binding import Binding, BindingType
from textual.containers import Horizontal

from hmi import words
from hmi.forms.condition import leg_form
from hmi.forms.fields import ChoiceField, NumberField
from hmi.forms.simple import Question, RequestForm
from hmi.look import STATUS_MARKS
from hmi.screens.page import Page
from hmi.station import Station
from hmi.view import View
from hmi.widgets.criteria import margin_cell
from hmi.widgets.lines import Lines, clip, heading, wrap
from hmi.widgets.panel import Panel
from hmi.widgets.plan import Plan
from hmi.widgets.table import Cell, Column, Table, figures
from onboard.api import (
    DeclareOperation,
    LegResult,
    Operation,
    PreloadLeg,
    PreloadPlan,
    PreloadStage,
    RecordPreload,
    dumping,
    phrases,
)

_NOT_PLANNED = PreloadLeg(needed=None, target=None, reached=None)
_THERE = 3.0  # tonnes from its planned mass, within which a tank is done
_DUMPING = dumping(())["note"]


def _dumping(view: View) -> Operation | None:
    return next((each for each in view.status.operations if each.note == _DUMPING), None)


def _left_to_dump(view: View) -> float:
    masses = (view.status.tanks[id].mass for id in dump.tanks) if (dump := _dumping(view)) else ()
    return sum(mass for mass in masses if mass > _THERE)


def _tilt(view: View) -> Text:
    seen, look, criterion = view.status.observed, view.look, view.criteria.get("approved.inclination")
    is_fast = any(alarm.id == "inclination.rate" and alarm.active for alarm in view.status.alarms)
    tilt = criterion.value if criterion and seen.inclination is None else seen.inclination
    limit = (
        f" of {view.units.show(criterion.limit, '°', 2)}"
        if criterion and isinstance(criterion.limit, float)
        else ""
    )
    sides = (
        "" if seen.inclination is None else f"  ({phrases.heel(seen.heel, 2)}, {phrases.trim(seen.trim, 2)})"
    )
    is_over = criterion and criterion.status == "fail"
    return Text.assemble(
        ("Tilt ", look.dim),
        (view.units.show(tilt, "°", 2) + " ✗" * bool(is_over), look.danger if is_over else look.strong),
        (limit, look.dim),
        ("   Rate ", look.dim),
        (
            phrases.figure(seen.tilt_rate, "°/min").replace(" °", "°") + " ✗" * is_fast,
            look.danger if is_fast else look.strong,
        ),
        (sides, look.dim),
    )


def _limits(view: View) -> Text:
    line = Text()
    for label, id in (("Air gap", "air-gap"), ("Water level", "weather.level"), ("Hull", "jackup.hull-mass")):
        if each := view.criteria.get(id):
            value = f"{view.units.show(each.value, each.unit)} {STATUS_MARKS[each.status]}"
            limit = f" ({words.limit(each, view.units)})   "
            line += Text.assemble(
                (f"{label} ", view.look.dim), (value, view.look.status(each.status)), (limit, view.look.dim)
            )
    return line


class Preload(Page):
    KEY, TITLE = "P", "Preload"
    PURPOSE = "Preload the legs, stage by stage"
    ABOUT = (
        "The water that brings each leg to its target, stage by stage. Declare the stage, fill the tanks to "
        "their planned mass, and watch the tilt. Once the legs have stood still under the load, record what "
        "they reached; then plan the next stage, or dump the water. A record holds until the unit floats."
    )
    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("d", "declare", "Declare stage"),
        Binding("r", "record", "Record"),
        Binding("x", "dump", "Declare dumping"),
        Binding("n", "retarget", "Target"),
        Binding("enter", "edit", "Change leg"),
    ]

    def __init__(self, station: Station) -> None:
        super().__init__(station)
        self._plan: PreloadPlan | None = None
        self._target: float | None = None
        self._asked = 0
        leg_columns: list[Column[str]] = [
            Column("Leg", 9, lambda view, id: id, grows=1),
            figures(
                "Site needs", 11, lambda view, id: view.units.show(self._planned(id).needed, "kN"), spare=2
            ),
            figures("Target", 11, lambda view, id: view.units.show(self._planned(id).target, "kN")),
            figures("Reaction", 11, lambda view, id: view.units.show(_leg(view, id).reaction, "kN")),
            figures("On record  ", 13, self._reached),
            figures(
                "On the jacks", 12, lambda view, id: view.units.show(_leg(view, id).on_jacks, "kN"), spare=1
            ),
            figures("Load cells", 11, lambda view, id: view.units.show(_leg(view, id).measured, "kN")),
            figures("Penetration", 11, _penetration, spare=4),
            figures(
                "Margin", 20, lambda view, id: margin_cell(view, view.criteria.get(f"leg.{id}")), spare=3
            ),
        ]
        tank_columns: list[Column[str]] = [
            Column("Tank", 9, lambda view, id: id, grows=1),
            figures(
                "Now", 11, lambda view, id: view.of_tank(id, view.units.show(view.status.tanks[id].mass, "t"))
            ),
            figures("Full", 6, lambda view, id: view.units.show(view.status.tanks[id].percent, "%")),
            figures("Planned", 9, lambda view, id: view.units.show(self._stage_mass(view, id), "t")),
            figures(
                "Full",
                6,
                lambda view, id: view.units.show(self._stage_percent(view, id), "%"),
            ),
            figures("Still to", 16, self._to_go),
        ]
        self._legs = Table(
            station, "Legs", leg_columns, lambda view: list(view.status.legs), str, id="preload-legs"
        )
        self._tanks = Table(
            station,
            self._stage_title,
            tank_columns,
            self._stage_tanks,
            str,
            "No stage is planned",
            "preload-tanks",
        )

    def applies(self, view: View) -> bool:
        return view.unit.type == "self-elevating"

    def compose(self) -> ComposeResult:
        yield Panel(self.station, self._summary, "preload-summary", "follows")
        yield self._legs
        yield Horizontal(self._tanks, Plan(self.station, "preload-plan", "roomy-only"), id="preload-water")

    def redraw(self) -> None:
        if view := self.station.view:
            self._legs.styles.height = len(view.status.legs) + 3
        super().redraw()

    @property
    def _stage(self) -> PreloadStage | None:
        return self._plan.stages[0] if self._plan and self._plan.feasible and self._plan.stages else None

    def wanted(self) -> Hashable:
        condition = self.station.known.condition
        entered = {"state", "legs", "water_depth", "weights", "design_weather", "soil", "out_of_use"}
        is_dumping = bool(_left_to_dump(self.station.known))  # a plan starts from the water on board
        return condition.model_dump_json(include=entered), self._target, self._asked, is_dumping

    async def fetch(self) -> None:
        self._plan = None
        self._plan = await self.station.client.preload_plan(self._target)

    def _planned(self, leg: str) -> PreloadLeg:
        return self._plan.legs.get(leg, _NOT_PLANNED) if self._plan else _NOT_PLANNED

    def _reached(self, view: View, leg: str) -> Cell:
        reached, target = _leg(view, leg).preload, self._planned(leg).target
        is_done = bool(reached and target and reached >= target)
        return view.units.show(reached, "kN") + (" ✓" if is_done else "  ")

    def _stage_tanks(self, view: View) -> list[str]:
        """Those that are to change come first."""
        if dump := _dumping(view):
            return list(dump.tanks)
        tanks = self._stage.tanks if self._stage else {}
        return sorted(tanks, key=lambda id: not tanks[id].change)

    def _stage_mass(self, view: View, tank: str) -> float:
        planned = self._stage and not _dumping(view) and self._stage.tanks.get(tank)
        return planned.mass if planned else 0.0

    def _stage_percent(self, view: View, tank: str) -> float:
        planned = self._stage and not _dumping(view) and self._stage.tanks.get(tank)
        return planned.percent if planned else 0.0

    def _to_go(self, view: View, tank: str) -> Cell:
        if view.status.tanks[tank].quality in ("stale", "bad"):
            return "? no gauge", view.look.stale
        left = self._stage_mass(view, tank) - view.status.tanks[tank].mass
        if abs(left) < _THERE:
            return "done ✓", view.look.dim
        return f"{'fill' if left > 0 else 'dump'} {view.units.show(abs(left), 't')}", view.look.strong

    def _stage_title(self, view: View) -> tuple[str, str]:
        if _dumping(view):
            return "Dumping", f"{view.units.show(_left_to_dump(view), 't')} to go"
        if not (self._plan and (stage := self._stage)):
            return "Water", ""
        filling = "" if stage.minutes is None else f", {words.duration(60 * stage.minutes)} to fill"
        later = "".join(f"; next {', '.join(each.legs)}" for each in self._plan.stages[1:2])
        return (
            f"Water for {', '.join(stage.legs)}",
            f"{view.units.show(stage.water, 't')} on board when filled{filling}{later}",
        )

    def _next_step(self, view: View) -> Text:
        plan, stage, look, state = self._plan, self._stage, view.look, view.status.state
        if _left_to_dump(view):
            return Text("Dump the water. Stop at once if the hull tilts.", look.ink)
        if _dumping(view):
            onward = "Declare the next stage (d)" if stage else "Jack up, and set the state to elevated (c)"
            return Text(f"The water is dumped. End the dumping (4). {onward}.", look.ink)
        if not plan:
            return (
                Text(f"? No plan: {self.problem}", look.warning)
                if self.problem
                else Text("Planning…", look.dim)
            )
        if not plan.feasible:
            return Text(f"? No plan. {plan.reason}.", look.warning)
        if not stage:
            dump = " Dump the water (x), jack up, and set the state to elevated (c)." * (
                state == "preloading"
            )
            if any(leg.needed is None for leg in plan.legs.values()):
                return Text(f"? {plan.reason}.", look.warning)
            return Text(f"✓ {plan.reason}.{dump}", look.ink)
        if stage.verdict != "pass":
            return Text(
                f"{STATUS_MARKS[stage.verdict]} With this water on board: {stage.reasons[0]}",
                look.status(stage.verdict),
            )
        remark = f" {plan.reason}." if plan.reason else ""
        if state != "preloading":
            return Text(
                f"Bring the hull to its preloading air gap, and set the state to preloading (c).{remark}",
                look.ink,
            )
        if all((_leg(view, id).reaction or 0.0) >= (self._planned(id).target or 0.0) for id in stage.legs):
            return Text(
                f"At the target. Hold it until the legs stand still, then record (r).{remark}", look.strong
            )
        is_declared = all(view.status.tanks[id].operation for id in stage.operation()["tanks"])
        act = "Fill" if is_declared else "Declare the stage (d), and fill"
        return Text(f"{act} to the plan. Stop at once if the hull tilts.{remark}", look.ink)

    def _summary(self, view: View, width: int, height: int) -> Lines:
        lines = [heading("Preload", width, view.look, view.status.state), _tilt(view), _limits(view)]
        return clip([*lines, *wrap(self._next_step(view), width)], height, view.look, "on L")

    def action_retarget(self) -> None:
        target = NumberField(
            "Target", self.station.units, "kN", (1, 1e7), self._target, "blank: what the site needs", False
        )

        async def plan() -> None:
            self._target, self._asked = target.optional(), self._asked + 1

        intro = "The reaction that each footing is to reach. The plan starts from the water that is on board."
        self.desk.ask(lambda: Question(self.station, "Plan the preload", plan, [target], intro), self.reload)

    def action_declare(self) -> None:
        if not (stage := self._stage) or not stage.operation()["tanks"]:
            self.desk.say("There is no water to move.", failed=True)
            return
        intro = f"Ballasting of {', '.join(stage.operation()['tanks'])}, so that their levels raise no alarm."
        self._ask_to_declare("Declare the stage", stage.operation(), intro)

    def action_dump(self) -> None:
        view = self.station.known
        tanks = [
            id
            for id, tank in view.tanks.items()
            if tank.contents == "ballast" and view.status.tanks[id].mass > _THERE
        ]
        if not tanks:
            self.desk.say("There is no water to dump.", failed=True)
            return
        self._ask_to_declare("Declare the dumping", dumping(tanks), f"{', '.join(tanks)} will empty.")

    def _ask_to_declare(self, title: str, keys: dict[str, object], intro: str) -> None:
        self.desk.ask(
            lambda: RequestForm(
                self.station,
                title,
                lambda by: DeclareOperation.model_validate(keys | {"by": by}),
                intro=intro,
            )
        )

    def action_record(self) -> None:
        choices: dict[tuple[str, ...], str] = {(): "every leg"} | {
            (id,): id for id in self.station.known.status.legs
        }
        legs = ChoiceField("Legs", choices, ())
        intro = "The lower of the calculation and the load cells goes on record. A higher record stays."
        self.desk.ask(
            lambda: RequestForm(
                self.station,
                "Record the preload",
                lambda by: RecordPreload(by=by, legs=legs.value),
                [legs],
                intro,
            )
        )

    def action_edit(self) -> None:
        if leg := self._legs.current:
            self.desk.ask(lambda: leg_form(self.desk.live, leg))


def _leg(view: View, id: str) -> LegResult:
    return view.status.legs.get(id, LegResult())


def _penetration(view: View, id: str) -> Cell:
    state = view.condition.legs.get(id)
    return view.units.show(state.penetration if state else None, "m")
