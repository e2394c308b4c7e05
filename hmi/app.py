"""The station: its screens, the keys that work everywhere, and its link to the monitor."""

import time
from collections.abc import Callable
from pathlib import Path
from typing import ClassVar

from textual import events
from textual.app import App
from textual.binding import Binding, BindingType
from textual.driver import Driver
from textual.drivers.web_driver import WebDriver
from textual.screen import Screen

from hmi.bell import Bell
from hmi.collector import collect_if_due
from hmi.forms.condition import condition_form
from hmi.forms.dialog import Dialog
from hmi.forms.simple import Question, SignInForm, UnitsForm
from hmi.forms.weather import WeatherForm
from hmi.look import PALETTES
from hmi.screens.frame import Frame
from hmi.screens.help import Help
from hmi.screens.menu import MENU, AllScreens
from hmi.screens.pages import PAGES
from hmi.screens.replay import ReplayDialog
from hmi.screens.tanks import Tanks
from hmi.screens.what_if import WhatIf
from hmi.station import FAILURES, Station
from hmi.targets import Live
from hmi.view import top_alarm
from hmi.web_driver import WholePackets
from hmi.widgets.lines import safe
from hmi.widgets.notices import transfer_line
from hmi.widgets.panel import Drawn
from hmi.widgets.plan import Plan
from onboard.api import Acknowledge, AnyChange, LogTransfer, Silence

_HERE = Path(__file__).parent
_WITHOUT_SHIFT = "BH"  # the screens of every watch
_TICK = 0.2  # seconds between looks at the bell and at the monitor's silence
_AT_REST = 2.0  # seconds with no key


class StationApp(App[None], inherit_bindings=False):
    TITLE = "Onboard"
    CSS_PATH: ClassVar = [_HERE / "station.tcss", *sorted(_HERE.glob("screens/*.tcss"))]
    ENABLE_COMMAND_PALETTE = False
    ALLOW_SELECT = False
    BINDINGS: ClassVar[list[BindingType]] = [
        *(Binding(page.KEY, f"page('{page.KEY}')") for page in PAGES),
        *(Binding(key.lower(), f"page('{key}')") for key in _WITHOUT_SHIFT),
        Binding(MENU, "menu", "All screens, with their keys"),
        Binding("a", "acknowledge", "Acknowledge the top alarm", key_display="a F2"),
        Binding("s", "silence", "Silence for 30 s", key_display="s F3"),
        Binding("i", "sign_in", "Sign in", key_display="i F4"),
        Binding("f2", "acknowledge", priority=True),  # these three also work inside a form
        Binding("f3", "silence", priority=True),
        Binding("f4", "sign_in", priority=True),
        Binding("l", "lock", "Lock the station"),
        Binding("c", "condition", "State, sea density, depth"),
        Binding("w", "weather", "Weather"),
        Binding("g", "log_transfer", "Log the transfer just seen"),
        Binding("tab", "focus_next", "Next list"),
        Binding("t", "switch_theme", "Day or night"),
        Binding("u", "units", "Units of measure"),
        Binding("question_mark,f1", "help", "Help", key_display="?"),
        Binding("q,ctrl+q", "leave", "Close this station"),
        Binding("ctrl+c", "quit", priority=True),
    ]

    def __init__(self, station: Station) -> None:
        super().__init__()
        self.station = station
        self.live = Live(station)
        self.animation_level = "none"
        self._bell = Bell(station)
        self._drawn_for: tuple[object, ...] = ()
        self._used_at = time.monotonic()
        for palette in PALETTES.values():
            self.register_theme(palette.theme())
        self.theme = station.theme

    def get_driver_class(self) -> type[Driver]:
        chosen = super().get_driver_class()
        return WholePackets if chosen is WebDriver else chosen

    def get_default_screen(self) -> Screen[None]:
        self.frame = Frame(self.station, [page(self.station) for page in PAGES])
        return self.frame

    def on_mount(self) -> None:
        self.station.on_change = self.redraw
        self.run_worker(self._follow())
        self.set_interval(_TICK, self._tick)

    async def on_event(self, event: events.Event) -> None:
        if isinstance(event, events.InputEvent):
            self._used_at = time.monotonic()
        await super().on_event(event)

    def redraw(self) -> None:
        if not self.screen_stack or not self.is_running:
            return
        *covered, top = self.screen_stack
        for screen in covered:
            for widget in screen.query(Drawn):
                widget.forget()
        if top is self.frame:
            self.frame.redraw()
        else:
            for widget in top.query(Drawn):
                widget.redraw()

    def ask(self, dialog: Callable[[], Dialog], then: Callable[[], object] | None = None) -> None:
        """Open a form for a change, after a sign-in if one is needed."""

        def done(confirmed: bool | None) -> None:
            self.redraw()
            if confirmed and then:
                then()

        if self.station.view:
            self._signed_in(lambda: self.push_screen(dialog(), done))

    def send(self, change: Callable[[str], AnyChange], done: str = "") -> None:
        """Send a change that needs no form. `change` is given its author."""

        async def send() -> None:
            try:
                await self.station.send(change(self.station.signature))
            except FAILURES as error:
                self.say(str(error), failed=True)
            else:
                if done:
                    self.say(done)

        self._signed_in(lambda: self.run_worker(send()))

    def say(self, text: str, failed: bool = False) -> None:
        self.clear_notifications()
        self.notify(
            safe(text),
            severity="error" if failed else "information",
            markup=False,
            timeout=8 if failed else 3,
        )

    def action_page(self, key: str) -> None:
        page = next(page for page in self.frame.pages if key == page.KEY)
        if page.is_offered:
            self.frame.turn_to(page)
        else:
            self.say(f"{page.TITLE} does not apply to this unit in its present state.")

    def action_menu(self) -> None:
        self.push_screen(AllScreens(self.station, self.frame.pages, self.frame.page, self.frame.turn_to))

    def action_acknowledge(self) -> None:
        status = self.station.status
        if self.station.lost:
            self._bell.hush()
        elif status and (alarm := top_alarm(status)) and not alarm.acknowledged:
            self.send(lambda by: Acknowledge(by=by, id=alarm.id))

    def action_silence(self) -> None:
        self._bell.hush()
        if self.station.author and not self.station.lost:
            self.send(lambda by: Silence(by=by), "Silenced for 30 s. A new alarm still rings.")
        else:
            self.say("The bell of this station is silenced.")

    def action_sign_in(self) -> None:
        if self.station.view_only:
            self.say("This station is view-only.", failed=True)
        elif not isinstance(self.screen, SignInForm):
            self.push_screen(SignInForm(self.station))

    def action_lock(self) -> None:
        self.run_worker(self._lock())

    def action_condition(self) -> None:
        self.ask(lambda: condition_form(self.live))

    def action_weather(self) -> None:
        self.ask(lambda: WeatherForm(self.live))

    def action_log_transfer(self) -> None:
        view = self.station.view
        if view and view.status.transfers:
            seen = view.status.transfers[-1]
            self.send(lambda by: LogTransfer(by=by, id=seen.id), f"Logged {transfer_line(seen, view)}.")
        else:
            self.say("No transfer is waiting to be logged.")

    def action_switch_theme(self) -> None:
        self.theme = self.station.theme = "day" if self.station.theme == "night" else "night"
        self.redraw()

    def action_units(self) -> None:
        self.push_screen(UnitsForm(self.station), lambda _: self.redraw())

    def action_help(self) -> None:
        self.push_screen(Help(self.station, self.frame.page, self.BINDINGS))

    def action_leave(self) -> None:
        intro = "Its alarms will no longer show or ring here."
        self.push_screen(
            Question(self.station, "Close this station?", intro=intro),
            lambda yes: self.exit() if yes else None,
        )

    def on_plan_tank_clicked(self, event: Plan.TankClicked) -> None:
        tanks = self.frame.query_one(Tanks)
        self.frame.turn_to(tanks)
        tanks.show_tank(event.tank)

    def on_replay_dialog_chosen(self, event: ReplayDialog.Chosen) -> None:
        what_if = self.frame.query_one(WhatIf)
        what_if.start_from(event.condition, event.origin)
        self.frame.turn_to(what_if)

    def _signed_in(self, act: Callable[[], object]) -> None:
        def signed_in(done: bool | None) -> None:
            if done:
                act()

        if self.station.author:
            act()
        elif self.station.view_only:
            self.say("This station is view-only.", failed=True)
        elif not isinstance(self.screen, SignInForm):
            self.push_screen(SignInForm(self.station), signed_in)

    async def _lock(self) -> None:
        try:
            await self.station.lock()
        except FAILURES as error:
            self.say(f"Not locked: {error}", failed=True)

    async def _follow(self) -> None:
        async with self.station.client:
            await self.station.follow()

    def _tick(self) -> None:
        station = self.station
        state = (station.lost, int(station.silence) if station.lost else 0)
        if state != self._drawn_for:
            self._drawn_for = state
            self.redraw()
        if self._bell.is_due():
            self.bell()
        if time.monotonic() - self._used_at > _AT_REST:
            collect_if_due()
