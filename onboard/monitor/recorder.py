"""Writing to the data folder without ever holding up the watch. Each database has one thread."""

import asyncio
import logging
import shutil
import sqlite3
import time
from collections import deque
from collections.abc import Iterator, Mapping, Sequence
from concurrent.futures import ThreadPoolExecutor
from datetime import datetime

from onboard.api.messages import Snapshot
from onboard.logbook.folder import DataFolder
from onboard.logbook.trends import Reading, TrendWriter
from onboard.logbook.writer import DiskError, Logbook
from onboard.watch.events import Event
from onboard.watch.findings import Finding
from onboard.watch.saved import Saved

log = logging.getLogger(__name__)

_MOST_EVENTS, _MOST_SNAPSHOTS = 20_000, 200  # kept in memory while the disk fails
_HUNG_AFTER = 10.0
_LOW_SPACE = 200e6


class Recorder:
    """What the disk has not taken yet waits in memory, and goes in with the next write that succeeds."""

    def __init__(self, folder: DataFolder) -> None:
        self.folder = folder
        folder.keep_spare_room()
        self._logbook_thread = ThreadPoolExecutor(1, "logbook")
        self._trend_thread = ThreadPoolExecutor(1, "trends")
        self._trends = TrendWriter(folder.trends)
        self._trends.check()
        self.logbook = self._logbook_thread.submit(Logbook, folder).result()
        self._events: deque[Event] = deque()
        self._snapshots: deque[Snapshot] = deque(maxlen=_MOST_SNAPSHOTS)
        self._dropped = 0
        self._fault: str | None = None
        self._trend_fault: str | None = None
        self._writing_since: float | None = None
        self._adding_trends = False
        self._free = float("inf")

    @property
    def behind(self) -> bool:
        return bool(self._events or self._snapshots or self._fault or self.logbook.head_fault)

    def hold(self, events: Sequence[Event], snapshot: Snapshot | None = None) -> None:
        room = max(_MOST_EVENTS - len(self._events), 0)
        self._events.extend(events[:room])
        self._dropped += len(events[room:])
        if snapshot:
            self._snapshots.append(snapshot)

    async def write(self, saved: Saved, events: Sequence[Event] = ()) -> int:
        """What is held, then `events`, which are not kept if this raises DiskError. One call at a time."""
        held, snapshots, dropped = list(self._events), list(self._snapshots), self._dropped
        gap = [Event(time=saved.time, kind="logbook.gap", details={"entries": dropped})] if dropped else []
        self._writing_since = time.monotonic()
        try:
            entry = await asyncio.get_running_loop().run_in_executor(
                self._logbook_thread, self.logbook.write, [*held, *gap, *events], saved, snapshots
            )
        except DiskError as error:
            if not self._fault:
                log.error("the logbook cannot be written: %s", error)
            self._fault = str(error)
            raise
        finally:
            self._writing_since = None
        self._fault = None
        self._dropped -= dropped
        for _ in held:
            self._events.popleft()
        written = set(map(id, snapshots))
        while self._snapshots and id(self._snapshots[0]) in written:
            self._snapshots.popleft()
        return entry

    def add_trends(self, when: datetime, readings: Mapping[str, Reading]) -> None:
        """Skipped while the last ones are still being written."""
        if not self._adding_trends:
            self._adding_trends = True
            self._trend_thread.submit(self._add_trends, when, readings)

    def findings(self) -> Iterator[Finding]:
        hung = self._writing_since is not None and time.monotonic() - self._writing_since > _HUNG_AFTER
        subject, mend = str(self.folder.path), "Free some space on the monitor's disk, or have it replaced."
        if cause := "the disk does not answer" if hung else self._fault or self.logbook.head_fault:
            advice = f"{mend} The watch goes on, but takes no change until then: keep a paper log."
            message = f"The logbook cannot be written: {cause}"
            yield Finding("monitor.disk", "alarm", subject, message, advice, off_delay=10)
        elif self._trend_fault:
            message = f"Trends cannot be written: {self._trend_fault}"
            yield Finding("monitor.disk", "warning", subject, message, mend, off_delay=10)
        elif self._free < _LOW_SPACE:
            message = f"Less than {_LOW_SPACE / 1e6:.0f} MB is free on the logbook's disk"
            yield Finding("monitor.disk", "warning", subject, message, mend, off_delay=60)
        if self.logbook.faults:
            yield Finding(
                "monitor.logbook",
                "warning",
                subject,
                f"The logbook has been altered or damaged: {self.logbook.faults[0]}",
                "Tell the master, and check the weights. Restore a backup, or begin a new data folder.",
            )

    def close(self) -> None:
        for thread, writer in ((self._logbook_thread, self.logbook), (self._trend_thread, self._trends)):
            thread.submit(writer.close)
            thread.shutdown()

    def _add_trends(self, when: datetime, readings: Mapping[str, Reading]) -> None:
        try:
            self._free = shutil.disk_usage(self.folder.path).free
            self._trends.add(when, readings)
            self._trend_fault = None
        except (OSError, sqlite3.Error) as error:
            self._trend_fault = getattr(error, "strerror", None) or str(error)
        finally:
            self._adding_trends = False
