"""A real simulator and a real monitor, each in its own process, for tests, benchmarks and screenshots.

with Rig(folder) as rig:                    # the demo's unit, with a plant in which nothing happens
    rig.wait_for(lambda status: status.verdict == "pass")
    rig.send(AddWeight(...))
    rig.entries("weight")
"""

import asyncio
import os
import queue
import subprocess
import sys
import threading
import time
import urllib.request
from collections.abc import Callable, Mapping, Sequence
from pathlib import Path
from typing import Self

from onboard.api import AnyChange, Client, Entry, LiveStatus, Receipt
from onboard.logbook.folder import DataFolder
from onboard.logbook.queries import Selection, entries

START_TIMEOUT = 300.0  # the kernels may have to be compiled


class Program:
    """A child process. It gets a pipe for its input, which closes if this process dies."""

    def __init__(self, command: Sequence[str | Path], errors: Path, **options: object) -> None:
        self.errors = errors
        with errors.open("ab") as file:
            self.process = subprocess.Popen(
                command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, stderr=file, text=True, **options
            )
        self._lines: queue.Queue[str | None] = queue.Queue()
        threading.Thread(target=self._read, daemon=True).start()

    def expect(self, start: str, timeout: float = START_TIMEOUT) -> list[str]:
        """Its lines, up to the first that starts so."""
        lines: list[str] = []
        while not (lines and lines[-1].startswith(start)):
            line = self._lines.get(timeout=timeout)
            assert line is not None, f"it ended with {self.process.wait()}:\n{self.errors.read_text()}"
            lines.append(line)
        return lines

    def tell(self, line: object) -> None:
        print(line, file=self.process.stdin, flush=True)

    def stop(self) -> int:
        self.process.terminate()
        try:
            return self.process.wait(20)
        finally:
            self.kill()

    def kill(self) -> None:
        self.process.kill()
        self.process.wait()
        self.process.stdin.close()

    def _read(self) -> None:
        with self.process.stdout as output:
            for line in output:
                self._lines.put(line.rstrip("\n"))
        self._lines.put(None)


def python_module(*arguments: object) -> list[str]:
    return [sys.executable, "-P", "-m", *map(str, arguments)]


class Rig:
    """`drill=None` plays the demo's script. With `simulator=False` the links are given, or there are none."""

    def __init__(
        self,
        folder: Path,
        unit: str | Path = "semi",
        condition: str | Path = "operating",
        *,
        simulator: bool = True,
        drill: str | None = "steady",
        sea: str = "calm",
        speed: float = 1.0,
        links: Mapping[str, str] | None = None,
        options: Sequence[str] = (),
        environment: Mapping[str, str] | None = None,
    ) -> None:
        self.folder = folder
        self.data = folder / "data"
        self.port = 0
        self.links = dict(links or {})
        self.options = list(options)  # for the monitor
        self.monitor: Program | None = None
        self.simulator: Program | None = None
        self._both = [unit, "--condition", condition, "--speed", speed, "--attached"]
        self._plant = ["--sea", sea, *(["--drill", drill] if drill else [])] if simulator else None
        self._environment = {**os.environ, **(environment or {})}

    def __enter__(self) -> Self:
        self.folder.mkdir(parents=True, exist_ok=True)
        try:
            if self._plant:
                self.start_simulator()
            self.start_monitor()
            if self.simulator:
                self.simulator.tell(self.port)
        except BaseException:
            self.__exit__()
            raise
        return self

    def __exit__(self, *_: object) -> None:
        for program in (self.monitor, self.simulator):
            if program:
                program.kill()

    def start_simulator(self) -> None:
        """After the first time, on the same ports."""
        command = python_module(
            "simulators", *self._both, *self._plant, "--free-ports", *self._link_options()
        )
        self.simulator = Program(command, self.folder / "simulator.txt")
        told = [
            line.removeprefix("link ") for line in self.simulator.expect("ready") if line.startswith("link ")
        ]
        self.links |= dict(line.split("=", 1) for line in told)
        if self.port:
            self.simulator.tell(self.port)

    def start_monitor(self) -> None:
        """After the first time, on the same port and data folder."""
        own = ["--data", self.data, "--port", self.port, *self._link_options(), *self.options]
        command = python_module(
            "onboard", "monitor", *self._both, *own, *(["--simulated"] if self._plant else [])
        )
        self.monitor = Program(command, self.folder / "monitor.txt", env=self._environment)
        self.port = int(self.monitor.expect("listening ")[-1].split()[1])

    def stop_monitor(self) -> int:
        return self.monitor.stop()

    def kill_monitor(self) -> None:
        self.monitor.kill()

    def status(self) -> LiveStatus:
        direct = urllib.request.build_opener(urllib.request.ProxyHandler({}))
        with direct.open(f"http://127.0.0.1:{self.port}/api/v1/status", timeout=20) as answer:
            return LiveStatus.model_validate_json(answer.read())

    def wait_for(self, holds: Callable[[LiveStatus], object], timeout: float = 30) -> LiveStatus:
        deadline = time.monotonic() + timeout
        while not holds(status := self.status()):
            shown = status.verdict, status.reasons, [alarm.message for alarm in status.alarms]
            assert time.monotonic() < deadline, f"not within {timeout} s: {shown}"
            time.sleep(0.05)
        return status

    def send(self, change: AnyChange) -> Receipt:
        """For code that has no event loop running."""

        async def send() -> Receipt:
            async with Client(self.port) as client:
                return await client.send(change)

        return asyncio.run(send())

    def entries(self, kind: str | None = None) -> list[Entry]:
        return list(entries(DataFolder(self.data), Selection(kind=kind)))

    def _link_options(self) -> list[str]:
        return [f"--link={id}={url}" for id, url in self.links.items()]
