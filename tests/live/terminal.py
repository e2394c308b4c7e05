"""A command in a terminal of its own, as a person would run it."""

import fcntl
import os
import re
import select
import signal
import struct
import subprocess
import termios
import time
from collections.abc import Callable, Sequence
from contextlib import suppress
from pathlib import Path
from typing import Self

from tests.live.processes import in_session
from tests.live.rig import START_TIMEOUT

_ESCAPE = re.compile(r"\x1b\[[0-9;?<>=$]*[ -/]*[@-~]")


class Terminal:
    def __init__(self, command: Sequence[str | Path], cwd: Path | None = None, **environment: object) -> None:
        self.shown = ""
        self._ours, self._theirs = os.openpty()
        fcntl.ioctl(self._theirs, termios.TIOCSWINSZ, struct.pack("HHHH", 48, 160, 0, 0))
        self._modes = termios.tcgetattr(self._theirs)
        variables = {"TERM": "xterm-256color", "COLUMNS": 160, "LINES": 48, **environment}
        self.process = subprocess.Popen(
            # A test run in the background ignores Ctrl-C, and would hand that down.
            ["env", "--default-signal=INT", *command],
            stdin=self._theirs,
            stdout=self._theirs,
            stderr=self._theirs,
            cwd=cwd,
            env=os.environ | {name: str(value) for name, value in variables.items()},
            start_new_session=True,
        )

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        for pid in self.processes():
            with suppress(ProcessLookupError):
                os.kill(pid, signal.SIGKILL)
        self.process.wait()
        os.close(self._ours)
        os.close(self._theirs)

    @property
    def text(self) -> str:
        return _ESCAPE.sub("", self.shown)

    def processes(self) -> list[int]:
        return in_session(self.process.pid)

    def wait_until(self, holds: Callable[[], object], timeout: float = START_TIMEOUT) -> None:
        deadline = time.monotonic() + timeout
        while True:
            has_ended = self.process.poll() is not None
            self.read(0.02)
            if holds():
                return
            assert not has_ended and time.monotonic() < deadline, " ".join(self.text.split())[-3000:]

    def wait_for(self, pattern: str) -> re.Match[str]:
        self.wait_until(lambda: re.search(pattern, self.shown))
        return re.search(pattern, self.shown)

    def read_until(self, pattern: str) -> None:
        """As `wait_for`, but blind to colours and to moves of the cursor."""
        self.wait_until(lambda: re.search(pattern, self.text))

    def read(self, seconds: float) -> None:
        deadline = time.monotonic() + seconds
        while select.select([self._ours], [], [], max(deadline - time.monotonic(), 0))[0]:
            self.shown += os.read(self._ours, 1 << 20).decode(errors="replace")

    def type(self, keys: str) -> None:
        os.write(self._ours, keys.encode())

    def interrupt(self) -> None:
        """As the terminal does at Ctrl-C."""
        with suppress(ProcessLookupError):
            os.killpg(self.process.pid, signal.SIGINT)

    def wait(self) -> int:
        self.wait_until(lambda: self.process.returncode is not None, 60)
        self.read(0.02)
        return self.process.returncode

    def is_usable(self) -> bool:
        """Whether it echoes again, and shows its cursor."""
        has_cursor = self.shown.rfind("\x1b[?25l") <= self.shown.rfind("\x1b[?25h")
        return has_cursor and termios.tcgetattr(self._theirs) == self._modes
