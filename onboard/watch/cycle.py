"""One step of the watch: readings → condition → result → alarms. See the package's docstring."""

import math
from collections.abc import Iterable, Mapping, Sequence

from onboard.assessment import assess, merge
from onboard.ballast.values import Plan
from onboard.result import Result
from onboard.unit.condition import Condition, Doubt, Filling
from onboard.unit.model import Unit
from onboard.watch import breaches, doubts, entries, weather_alarms
from onboard.watch.alarms import Alarms
from onboard.watch.ballasting import ballast_log, temporary
from onboard.watch.ballasting.following import Following
from onboard.watch.ballasting.halting import halted
from onboard.watch.ballasting.plan_basis import goal_left
from onboard.watch.ballasting.progress import Gauged, progress_of
from onboard.watch.commands import Command
from onboard.watch.deciding import decide
from onboard.watch.deciding.decision import Decision, Situation
from onboard.watch.deciding.operations import with_progress
from onboard.watch.events import Event
from onboard.watch.findings import Finding
from onboard.watch.inclination import EMERGENCY, InclinationWatch
from onboard.watch.plan_views import PlanProgress
from onboard.watch.readings import Now, Readings, SlowStage
from onboard.watch.saved import Entries, Memory, OpenPlan, Saved
from onboard.watch.sensing import leaks, losses
from onboard.watch.sensing.frozen import Frozen
from onboard.watch.sensing.measuring import Measuring
from onboard.watch.surveying import service_gm, weight_control
from onboard.watch.surveying.inclining import LiveReading
from onboard.watch.views import Alarm, LiveView, Observed
from onboard.watch.water.unexplained import Unexplained

_NEWS = 3600.0  # seconds for which what was found at the start is told


def _sounded(known: Entries) -> set[str]:
    return {each.subject for each in known.overrides if each.kind == "sounding"}


class Watch:
    def __init__(self, unit: Unit, start: Condition | Saved, now: Now, assess_every: float = 0.0) -> None:
        """With `assess_every` (seconds), tanks and stability are worked out only that often, or when a doubt
        arises; gauges, lines and angles are still watched at every step. Long drills use it to save time."""
        saved = (
            start
            if isinstance(start, Saved)
            else Saved(time=now.utc, entries=entries.first_entries(start, unit, now.utc))
        )
        saved, self._untold, of_lightship = weight_control.started(saved, unit.file.lightship, now.utc)
        self._unit, self._started, self._assess_every = unit, now, assess_every
        self._entries, dropped = entries.fitted_to(unit, saved.entries)
        self._of_start = [*of_lightship, *entries.of_dropped(dropped)]
        self._alarms = Alarms(saved.alarms, now)

        draught = assess(unit, self._entries.condition, "floating").draught or 0.0
        measuring = self._measuring = Measuring(unit, self._entries, saved.memory, draught, now)
        self._frozen = Frozen(unit, measuring.gauges, measuring.soundings.gauges, saved.memory.frozen)
        self._unexplained = Unexplained(unit, measuring, saved.memory, self._alarms)
        self._inclination = InclinationWatch(unit.file, self._alarms.is_active(EMERGENCY))
        self._following = Following()
        self._live_reading = LiveReading(unit, measuring.gauges, self._unexplained.levels.is_moving)
        self._gm_watch = service_gm.GmWatch(unit, measuring.gauges)

        self._of_inclination: list[Finding] = []
        self._reminders: list[Finding] = []
        self._sounded = _sounded(self._entries)  # until a gauge takes over, which is after the override ends
        self._slow: Sequence[SlowStage] = ()
        self._faults: Sequence[Finding] = ()
        self._assessed_at = -math.inf
        self._observed = Observed()
        self._progress: tuple[OpenPlan, PlanProgress] | None = None  # by the newest assessment

        measuring.read(Readings(), self._entries, now)
        self.condition = self._entries.condition.model_copy(update={"doubts": self._doubts([])})
        self.floating: Result = assess(unit, self.condition, "floating")
        self.result = self.floating

    def step(
        self, readings: Readings, now: Now, slow: Sequence[SlowStage] = (), faults: Sequence[Finding] = ()
    ) -> list[Event]:
        self._slow, self._faults = slow, faults
        self._entries, events = entries.expire(self._entries, now.utc)
        self._entries = entries.with_weather_aged(
            self._entries, self._unit.file.watch.reminder_hours, now.utc
        )
        events, self._untold = self._untold + events, []
        measuring, seconds = self._measuring, now.seconds
        measuring.read(readings, self._entries, now)
        self._entries = measuring.with_motion(self._entries, (self.condition, self.floating), seconds)
        limit_broken = self._alarms.is_active(breaches.PREFIX + "approved.inclination")
        self._of_inclination = self._inclination.findings(
            measuring.motion, self.condition.state, limit_broken, seconds
        )
        if seconds - self._assessed_at >= self._assess_every:
            self._assessed_at = seconds
            events += self._watch_tanks(now)
            self._assess(self._doubts(self._findings(now)))
            planned = self._following.leave(self._unit, self._entries.plan, seconds)
            self._unexplained.reconcile(self._entries, self.condition, self.floating, planned, seconds)
            self._interpret(now)
            events += self._follow_ballast(events, now)
        events += self._measure_gm(events, now)
        self._unexplained.look_ahead(self.condition, seconds)
        return events + self._alarms.update(self._judge(now), now)

    def preview(self, command: Command, now: Now) -> tuple[list[Event], Saved]:
        decision = self._decide(command, now)
        alarms = tuple(decision.alarms)
        return decision.events, Saved(
            time=now.utc, entries=decision.entries, alarms=alarms, memory=decision.memory
        )

    def apply(self, command: Command, now: Now) -> list[Event]:
        """Alarms that follow from the command are raised or cleared by the next step."""
        decision, unexplained = self._decide(command, now), self._unexplained
        if not decision.events:
            return []
        before = unexplained.balance(self.condition, self.floating)
        self._entries, self._alarms = decision.entries, decision.alarms
        self._sounded |= _sounded(self._entries)
        unexplained.recall(decision.memory)
        self._measuring.take_command(self._entries, decision.memory, now)
        self._assess(self.condition.doubts)
        after = unexplained.balance(self.condition, self.floating)
        unexplained.reconciliation.take_entry(before, after, command.corrects_books)
        self._interpret(now)
        self._judge(now)
        self._assessed_at = -math.inf
        return decision.events

    @property
    def alarms(self) -> tuple[Alarm, ...]:
        return tuple(self._alarms)

    @property
    def plan(self) -> Plan | None:
        """The ballast plan that is being followed."""
        return self._entries.plan.plan if self._entries.plan else None

    @property
    def progress(self) -> PlanProgress | None:
        opened = self._entries.plan
        if not (opened and any(each.id == opened.id for each in self._entries.operations)):
            return None
        progress = halted(opened, self._progress_of(opened), self._alarms, self._following.causes(opened))
        goal = goal_left(self._unit, opened, self.condition, self.floating)
        return progress.model_copy(update={"goal": goal})

    def saved(self) -> Saved:
        now = self._measuring.gauges.now
        return Saved(time=now.utc, entries=self._entries, alarms=self.alarms, memory=self._memory())

    def view(self, now: Now) -> LiveView:
        known, measuring, rates = self._entries, self._measuring, self._unexplained.levels.rates
        return LiveView(
            sensors=measuring.gauges.sensor_views(now),
            links=measuring.gauges.link_views(now),
            tanks={id: measuring.tank_view(id, known, rates.of(id), now) for id in self._unit.tanks},
            alarms=self._alarms.listed(now),
            observed=self._observed,
            diagnosis=self._unexplained.diagnosis,
            forecasts=self._unexplained.forecaster.forecasts(now.seconds),
            operations=tuple(with_progress(self._unit, known.condition, each) for each in known.operations),
            transfers=known.transfers,
            overrides=known.overrides,
            ballast=self.progress,
            inclining=self._live_reading.progress(known.inclining),
            measured_gm=known.service_gm.now(self.floating),
        )

    def _watch_tanks(self, now: Now) -> list[Event]:
        before = self._entries.condition.tanks
        self._entries = self._measuring.with_tanks(self._entries, self.floating)
        self._take_back_soundings(before)
        ended = self._unexplained.watch_levels(self._entries, now.seconds)
        self._frozen.update(self._measuring.levels, self._entries.operations, now.seconds)
        self._entries, events = entries.with_transfers(self._entries, ended, now.utc)
        return events

    def _take_back_soundings(self, before: Mapping[str, Filling]) -> None:
        """A gauge that takes over from a hand sounding is like an entry: the unit itself has not changed."""
        if not (back := self._sounded & self._measuring.levels.keys()):
            return
        self._sounded -= back
        now = self._measuring.condition(self._entries, self.condition.doubts)
        then = now.model_copy(update={"tanks": now.tanks | {id: before[id] for id in back if id in before}})
        balances = (
            self._unexplained.balance(each, assess(self._unit, each, "floating")) for each in (then, now)
        )
        self._unexplained.reconciliation.take_entry(next(balances), next(balances))

    def _assess(self, doubted: tuple[Doubt, ...]) -> None:
        self.condition = self._measuring.condition(self._entries, doubted)
        self.floating = assess(self._unit, self.condition, "floating")
        self._progress = None

    def _interpret(self, now: Now) -> None:
        self._unexplained.interpret(self.condition, self.floating, now.seconds)
        self._observed = self._unexplained.observed.model_copy(
            update={"sea": self._measuring.site.sea, "tilt_rate": self._inclination.rate}
        )
        gauged, hours = self._measuring.soundings.gauges, self._unit.file.watch.reminder_hours
        self._reminders = [*entries.reminders(self._entries, gauged, hours, now.utc)]

    def _gauged(self) -> Gauged:
        measuring, rates = self._measuring, self._unexplained.levels.rates
        angles = measuring.angles(self.floating)
        return Gauged(self._unit, self.condition, measuring.levels, rates, angles, measuring.lost_tanks())

    def _progress_of(self, opened: OpenPlan) -> PlanProgress:
        if self._progress is None or self._progress[0] is not opened:
            self._progress = opened, progress_of(opened, self._gauged())
        return self._progress[1]

    def _follow_ballast(self, so_far: Sequence[Event], now: Now) -> list[Event]:
        opened, shown = self._entries.plan, self.progress
        self._entries, events = self._following.update(
            self._entries,
            self._gauged(),
            self._progress_of(opened) if opened and shown else None,
            self.floating,
            self._unexplained.reconciliation.changed,
            bool(shown and shown.halted),
            now,
        )
        self._entries, records = ballast_log.kept_up(
            self._unit, self._entries, so_far, self.floating, now.utc
        )
        return records + events

    def _measure_gm(self, so_far: Sequence[Event], now: Now) -> list[Event]:
        """By an inclining test, and by every ballast transfer."""
        known, levels = service_gm.kept_up(self._entries, so_far), self._measuring.levels
        known, readings = self._live_reading.update(known, levels, (self.condition, self.floating), now)
        flooding = self._unexplained.reconciliation.flooding
        self._entries, transfers = self._gm_watch.update(
            known, self._measuring.motion, levels, self.floating, flooding, now
        )
        return readings + transfers

    def _findings(self, now: Now) -> list[Finding]:
        """All but the broken limits, which wait for the verdict."""
        return [
            *losses.findings(self._measuring.gauges, self._started, now),
            *leaks.findings(self._measuring.gauges, self.condition.flooded),
            *self._measuring.findings(),
            *self._of_inclination,
            *self._unexplained.findings(now.seconds),
            *self._reminders,
            *self._following.findings(self._entries),
            *temporary.findings(self._entries, now.utc),
            *service_gm.findings(self._entries.service_gm),
            *weight_control.findings(self._entries, self.floating),
            *self._faults,
            *(self._of_start if now.seconds - self._started.seconds < _NEWS else ()),
        ]

    def _doubts(self, found: Iterable[Finding]) -> tuple[Doubt, ...]:
        raised: list[Finding | Alarm] = [*found, *(alarm for alarm in self._alarms if alarm.active)]
        return *self._measuring.doubts(), *doubts.from_alarms(raised, self._unexplained.has_unexplained_list)

    def _judge(self, now: Now) -> list[Finding]:
        """Bring the verdict up to date with every doubt. Returns all that is found."""
        found = self._findings(now)
        if (doubted := self._doubts(found)) != self.condition.doubts:
            self._assess(doubted)
        self.result = self.floating
        for stage in self._slow:
            self.result = merge(self.result, *stage)
        draught, heel, trim = self._measuring.motion.uncertainty
        noise = {"approved.draught": 4 * draught, "approved.inclination": 4 * math.hypot(heel, trim)}
        noise |= weather_alarms.noise(self._measuring.weather())
        found += weather_alarms.findings(self.result, self.condition, now.utc)
        return found + breaches.findings(
            self.result, [each.id for each in doubted], noise, self._alarms.is_active
        )

    def _memory(self) -> Memory:
        gauges, levels = self._measuring.gauges, self._unexplained.levels
        return Memory(
            readings=gauges.remembered(),
            frozen=tuple(gauge.sensor.id for gauge in gauges.all if gauge.frozen),
            levels=dict(levels.expected),
            changed_tanks=dict(levels.changed),
            run_out=levels.run_out(),
            sounded=dict(self._measuring.overridden.marks),
            parted_lines=dict(self._measuring.lines.parted),
            balance=self._unexplained.reconciliation.baseline,
            flooding=self._unexplained.reconciliation.flooding,
        )

    def _decide(self, command: Command, now: Now) -> Decision:
        reconciliation = self._unexplained.reconciliation
        situation = Situation(
            self._unit,
            now,
            self._measuring.angles(self.floating),
            self._measuring.levels,
            self._observed,
            self._unexplained.levels.is_moving,
            reconciliation.is_steady(),
            (self.condition, self.floating),
            not reconciliation.changed,
        )
        decision = Decision(situation, self._entries, self._alarms.copy(), self._memory())
        decide(decision, command)
        if decision.entries.condition is not self._entries.condition:
            # What this refuses must not reach the disk.
            assess(self._unit, decision.entries.condition, "floating")
        if decision.events:
            decision.entries, records = ballast_log.kept_up(
                self._unit, decision.entries, decision.events, self.floating, now.utc
            )
            decision.events += records
            decision.entries = service_gm.kept_up(decision.entries, decision.events)
        return decision
