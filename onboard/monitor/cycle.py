"""The live cycle: it steps the watch, keeps the slow stages fresh, and takes people's changes."""

import asyncio
import time
from collections.abc import AsyncIterator, Sequence
from contextlib import asynccontextmanager, suppress
from functools import cached_property

from pydantic import JsonValue

from onboard.api.messages import LiveStatus, LiveTank, Receipt
from onboard.ballast.values import Plan
from onboard.commissioning.selftest import self_test
from onboard.drivers.base import Driver
from onboard.errors import InputError
from onboard.logbook.attachments import Attached
from onboard.logbook.writer import DiskError
from onboard.monitor import records
from onboard.monitor.background import Background
from onboard.monitor.clock import Clock
from onboard.monitor.emergencies import Emergencies
from onboard.monitor.lifetime import notify_systemd
from onboard.monitor.recorder import Recorder
from onboard.monitor.restored import Restored
from onboard.monitor.stage import Basis
from onboard.monitor.worker import Worker
from onboard.unit.condition import Condition
from onboard.unit.model import Unit
from onboard.watch import selftest
from onboard.watch.commands import Acknowledge, AddWeight, Command, Silence
from onboard.watch.cycle import Watch
from onboard.watch.events import MONITOR, Event
from onboard.watch.findings import Finding
from onboard.watch.readings import Readings
from onboard.watch.saved import Saved

_SHORTEST_CYCLE = 0.1  # seconds; a fast simulation gets more steps, down to this
_SAVE_EVERY = 60.0
_DISK_PATIENCE = 10.0  # seconds for which a change waits for an earlier write


class Moment:
    """A status and the condition behind it. Its JSON is made once, however many stations ask."""

    def __init__(self, status: LiveStatus, condition: Condition) -> None:
        self.status = status
        self.condition = condition
        self.superseded = asyncio.Event()

    @cached_property
    def json(self) -> bytes:
        return self.status.model_dump_json().encode()


class Monitor:
    def __init__(
        self, unit: Unit, start: Condition | Saved, recorder: Recorder, clock: Clock, simulated: bool
    ) -> None:
        self.unit = unit
        self.clock = clock
        self.recorder = recorder
        self.requests = Worker(unit, niceness=1, timeout=110)  # for what people ask
        self.heartbeat = 0
        self._drivers: Sequence[Driver] = ()
        self._first_run: asyncio.Task[None] | None = None
        self._simulated = simulated
        self._watch = Watch(unit, start, clock.now())
        self.background = Background(unit)
        self.emergencies = Emergencies(unit, lambda: (self.moment.condition, self.moment.status))
        self._self_test = self_test(unit)
        self._restored = Restored(recorder.folder)
        self._writing = asyncio.Lock()
        self._no_change_pending = asyncio.Event()
        self._no_change_pending.set()
        self._snapshot_status: LiveStatus | None = None
        self.moment: Moment  # the newest; set by `begin`

    @property
    def plan(self) -> Plan | None:
        return self._watch.plan

    def saved(self) -> Saved:
        return self._watch.saved()

    def basis(self) -> Basis:
        return Basis(self._watch.condition, self._watch.floating)

    def record(self, kind: str, details: dict[str, JsonValue]) -> None:
        """Log something that the monitor has worked out itself, with the next write."""
        self.recorder.hold([self._event(kind, MONITOR, details)])

    async def prepare(self) -> None:
        """Set a worker to the first curves, while the links come up."""
        self._first_run = asyncio.create_task(self.background.intact.run(self.basis()))
        await asyncio.sleep(0)

    async def begin(self, drivers: Sequence[Driver], details: dict[str, JsonValue]) -> None:
        """Log the start, and take the first step: after `prepare`, to a whole verdict."""
        self._drivers = drivers
        if (test := self._self_test).conditions:
            details = details | {"selftest": test.verdict, "selftest_reasons": list(test.reasons)}
        self.recorder.hold([self._event("monitor.started", MONITOR, details)])
        await asyncio.gather(*(_wait_at_most(driver.tried, 5) for driver in drivers))
        if self._first_run:
            await self._first_run
        intact = self.background.intact
        self._step_watch()
        if self._first_run and not intact.counts_for(self.basis()):  # the readings have changed it
            await intact.run(self.basis())
        self._step()
        await self._flush()

    async def run(self) -> None:
        """A fault in the program ends this, since a frozen verdict would pass for a live one."""
        async with asyncio.TaskGroup() as tasks:
            tasks.create_task(self._keep_stepping())
            tasks.create_task(self._keep_writing())
            tasks.create_task(self.background.keep_fresh(self.basis, self._next_moment, self.record))
            tasks.create_task(self.emergencies.keep_logging(self._next_moment, self.record))

    async def end(self) -> None:
        if self._first_run:
            self._first_run.cancel()
            await asyncio.wait([self._first_run])
        await asyncio.gather(self.background.close(), self.requests.close(), self.emergencies.close())
        if self._snapshot_status:
            self.recorder.hold([self._event("monitor.stopped", MONITOR, {})])
            await self._flush()

    async def command(self, command: Command) -> Receipt:
        """Raises InputError if the watch refuses it, and DiskError if it cannot be logged."""
        if isinstance(command, Acknowledge | Silence):
            return await self._quieten(command)
        async with self._turn_to_write():
            now = self.clock.now()
            events, saved = self._watch.preview(command, now)
            if not events:
                return Receipt(id=_subject(command, events), changed=False)
            self._no_change_pending.clear()
            try:
                entry = await self.recorder.write(saved, events)
                self._watch.apply(command, now)
            except InputError as error:  # the disk was so slow that the watch moved on meanwhile
                self.void(entry, str(error))
                raise
            finally:
                self._no_change_pending.set()
            self._publish(changed=True)
        await self._flush()  # the snapshot, so that a replay of this very moment shows the change
        return Receipt(id=_subject(command, events), entry=entry)

    async def note(self, kind: str, by: str, details: dict[str, JsonValue], attached: bytes = b"") -> int:
        """Log something that is not the watch's business. Returns the entry's id, or raises DiskError."""
        async with self._turn_to_write():
            event = self._event(kind, by, details)
            event = Attached(**vars(event), content=attached) if attached else event
            entry = await self.recorder.write(self._watch.saved(), [event])
        self._publish()
        return entry

    def void(self, entry: int, reason: str) -> None:
        """Record that a change was logged, but could not be made after all."""
        self.recorder.hold([self._event("change.void", MONITOR, {"entry": entry, "reason": reason})])

    async def _quieten(self, command: Acknowledge | Silence) -> Receipt:
        """Taken at once: a failing disk must not leave its own alarm ringing."""
        events = self._watch.apply(command, self.clock.now())
        if not events:
            return Receipt(id=_subject(command, events), changed=False)
        self.recorder.hold(events)
        self._publish(changed=True)
        try:
            on_disk = await asyncio.wait_for(asyncio.shield(self._flush()), _DISK_PATIENCE)
        except TimeoutError:
            on_disk = False
        entry = self.recorder.logbook.last_entry if on_disk else None
        return Receipt(id=_subject(command, events), entry=entry, on_disk=on_disk)

    @asynccontextmanager
    async def _turn_to_write(self) -> AsyncIterator[None]:
        try:
            async with asyncio.timeout(_DISK_PATIENCE):
                await self._writing.acquire()
        except TimeoutError:
            raise DiskError("the disk does not answer") from None
        try:
            yield
        finally:
            self._writing.release()

    async def _flush(self) -> bool:
        try:
            async with self._turn_to_write():
                await self.recorder.write(self._watch.saved())
        except DiskError:
            return False
        return True

    async def _keep_stepping(self) -> None:
        began = time.monotonic()
        while True:
            period = max(min(1 / self.clock.speed, 1), _SHORTEST_CYCLE)
            # After a stall the drivers get a moment, and no steps are made up for.
            await asyncio.sleep(max(began + period - time.monotonic(), period / 5))
            began = time.monotonic()
            await _wait_at_most(self._no_change_pending, 0.5)
            self._step()
            notify_systemd("WATCHDOG=1")

    async def _keep_writing(self) -> None:
        saved_at = time.monotonic()
        while True:
            await self.moment.superseded.wait()
            if self.recorder.behind or time.monotonic() - saved_at > _SAVE_EVERY:
                await self._flush()
                saved_at = time.monotonic()

    async def _next_moment(self) -> None:
        await self.moment.superseded.wait()

    def _step_watch(self) -> list[Event]:
        readings = Readings(
            {id: sample for driver in self._drivers for id, sample in driver.samples.items()},
            {driver.link.id: driver.state for driver in self._drivers},
        )
        intact = self.background.for_the_verdict(self.basis())
        faults = [*self.recorder.findings(), *([self._overdue_finding()] if intact.overdue else [])]
        self._restored.end_if_reset(self._watch.alarms)
        faults += [*selftest.findings(self._self_test), *self._restored.findings()]
        events = self._watch.step(readings, self.clock.now(), (intact,), faults)
        self._restored.end_if_reset(self._watch.alarms)
        self.recorder.hold(events)
        return events

    def _step(self) -> None:
        self._publish(changed=bool(self._step_watch()))
        self.heartbeat += 1
        status = self.moment.status
        self.recorder.add_trends(status.time, records.trend_readings(status))

    def _overdue_finding(self) -> Finding:
        cause = self.background.intact.fault or "they take too long"
        return Finding(
            "monitor.calculation",
            "warning",
            "intact stability",
            f"The righting curves are not being calculated: {cause}",
            "The monitor keeps trying. Until this clears, keep to the approved allowable KG.",
            delay=15 * self.clock.speed,
            off_delay=15 * self.clock.speed,
        )

    def _publish(self, changed: bool = False) -> None:
        before = getattr(self, "moment", None)
        status, condition = self._status(), self._watch.condition
        # With its lightship, so that a saved condition still gives this result after the unit's is revised.
        lightship = condition.lightship or self.unit.file.lightship
        self.moment = Moment(status, condition.model_copy(update={"lightship": lightship}))
        if changed or not self._snapshot_status or records.is_new_moment(status, self._snapshot_status):
            self.recorder.hold((), records.snapshot_of(status, self.moment.condition))
            self._snapshot_status = status
        if before:
            before.superseded.set()

    def _status(self) -> LiveStatus:
        now = self.clock.now()
        result, view = self._watch.result, self._watch.view(now)
        is_ringing = any(alarm.state == "unacknowledged" for alarm in view.alarms)
        self.clock.hurry(
            bool(view.ballast and view.ballast.phase in ("running", "change-load") and not is_ringing)
        )
        result = self.background.with_reserve(result)
        self._simulated |= any(driver.simulated for driver in self._drivers)
        tanks = {id: LiveTank(**vars(tank), **vars(view.tanks[id])) for id, tank in result.tanks.items()}
        return LiveStatus(
            **vars(result) | vars(view) | {"tanks": tanks},
            time=now.utc,
            simulated=self._simulated,
            speed=self.clock.speed,
            to_survival=self.background.survival.latest(self.basis()),
            damage=self.background.damage.latest(self.basis()),
            last_entry=self.recorder.logbook.last_entry,
        )

    def _event(self, kind: str, by: str, details: dict[str, JsonValue]) -> Event:
        return Event(time=self.clock.now().utc, kind=kind, by=by, details=details)


async def _wait_at_most(event: asyncio.Event, seconds: float) -> None:
    with suppress(TimeoutError):
        async with asyncio.timeout(seconds):
            await event.wait()


def _subject(command: Command, events: Sequence[Event]) -> str | None:
    """The id that a change concerns. The watch picks it for a new weight or operation."""
    given = command.weight.id if isinstance(command, AddWeight) else getattr(command, "id", None)
    id = events[0].details.get("id", given) if events else given
    return id if isinstance(id, str) else None
