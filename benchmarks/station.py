"""How fast a station answers a key, and what it costs when idle: a real process, 160 by 48."""

import fcntl
import os
import random
import select
import signal
import statistics
import struct
import subprocess
import sys
import tempfile
import termios
import time
from collections import defaultdict
from pathlib import Path

from benchmarks.live_unit import write_unit
from benchmarks.timing import report
from onboard.api import AddWeight, Weight
from tests.live.rig import Rig, python_module

ROUNDS = 12
IDLE_SECONDS = 20
DOWN, UP, PAGE_DOWN, PAGE_UP, ESCAPE = "\x1b[B", "\x1b[A", "\x1b[6~", "\x1b[5~", "\x1b[27u"

# The kind of key, the key, and what is on the screen only once it has been answered.
KEYS = (
    ("change screen", "2", "Free surface"),
    ("move in a list", DOWN, "▌"),
    ("move in a list", PAGE_DOWN, "▌"),
    ("move in a list", PAGE_UP, "▌"),
    ("move in a list", UP, "▌"),
    ("change screen", "5", "Area ratio all round"),
    ("change screen", "0", "Protocol"),
    ("change screen", "4", "Open operations"),
    ("change screen", "h", "Slack tanks"),
    ("change screen", "3", "Deck areas"),
    ("open or close a form", "n", "Cancel"),
    ("type in a form", "Ж", "Ж"),
    ("type in a form", "Ю", "Ю"),
    ("open or close a form", ESCAPE, "Deck areas"),
    ("change screen", "1", "Closest limits"),
)


class Terminal:
    def __init__(self, port: int) -> None:
        self._ours, theirs = os.openpty()
        fcntl.ioctl(theirs, termios.TIOCSWINSZ, struct.pack("HHHH", 48, 160, 0, 0))
        self.process = subprocess.Popen(
            python_module("hmi", "--port", port, "--name", "Bench"),
            stdin=theirs,
            stdout=theirs,
            stderr=theirs,
            env={
                **os.environ,
                "TERM": "xterm-256color",
                "COLORTERM": "truecolor",
                "COLUMNS": "160",
                "LINES": "48",
            },
        )
        os.close(theirs)

    def wait_for(self, text: str, timeout: float = 60) -> None:
        shown, deadline = b"", time.monotonic() + timeout
        while text.encode() not in shown:
            if not select.select([self._ours], [], [], max(deadline - time.monotonic(), 0))[0]:
                raise TimeoutError(f"the station did not show {text!r}")
            shown += os.read(self._ours, 1 << 20)

    def drain(self, seconds: float) -> None:
        deadline = time.monotonic() + seconds
        while (left := deadline - time.monotonic()) > 0:
            if select.select([self._ours], [], [], left)[0]:
                os.read(self._ours, 1 << 20)

    def answer_time(self, key: str, answer: str) -> float:
        began = time.perf_counter()
        os.write(self._ours, key.encode())
        self.wait_for(answer)
        return time.perf_counter() - began

    def idle_share(self) -> float:
        """Of one core."""
        self.drain(2)
        before = self._cpu_seconds()
        self.drain(IDLE_SECONDS)
        return (self._cpu_seconds() - before) / IDLE_SECONDS

    def close(self) -> None:
        self.process.kill()
        self.process.wait()
        os.close(self._ours)

    def _cpu_seconds(self) -> float:
        fields = Path(f"/proc/{self.process.pid}/stat").read_text().rpartition(")")[2].split()
        return (int(fields[11]) + int(fields[12])) / os.sysconf("SC_CLK_TCK")


def report_delays(terminal: Terminal, rig: Rig) -> bool:
    """Until another station's change shows here, and until a hung monitor does."""
    terminal.answer_time("3", "Deck areas")
    agreed, noticed = [], []
    for number in range(5):
        terminal.drain(0.7)
        began, name = time.perf_counter(), f"Crate{number}"
        rig.send(AddWeight(by="Bench", weight=Weight(name=name, mass=0.1, cog=(0, 0, 41))))
        terminal.wait_for(name)
        agreed.append(time.perf_counter() - began)
    for _ in range(5):
        terminal.drain(1.3)
        rig.monitor.process.send_signal(signal.SIGSTOP)
        noticed.append(terminal.answer_time("", "NO MONITOR"))
        rig.monitor.process.send_signal(signal.SIGCONT)
        terminal.wait_for("data 1 s")
    return all(
        [
            report(
                "another station's change is shown: slowest of 5",
                f"{max(agreed):.2f} s",
                max(agreed) <= 1,
                "1 s or less",
            ),
            report(
                "a hung monitor is reported: slowest of 5",
                f"{max(noticed):.2f} s",
                max(noticed) <= 3,
                "3 s or less",
            ),
        ]
    )


def measure(title: str, rig: Rig) -> bool:
    print(title)
    chance, times, met = random.Random(0), defaultdict(list), []
    with rig:
        rig.wait_for(
            lambda status: status.kg_reserve, 300
        )  # until then, the monitor's first runs take both cores
        terminal = Terminal(rig.port)
        try:
            terminal.wait_for("Closest limits")
            terminal.drain(5)
            for _ in range(ROUNDS):
                for kind, key, answer in KEYS:
                    terminal.drain(chance.uniform(0.15, 0.35))  # at any point of the monitor's cycle
                    times[kind].append(1000 * terminal.answer_time(key, answer))
            for kind, taken in times.items():
                median, slow = statistics.median(taken), statistics.quantiles(taken, n=20)[-1]
                figure = f"{median:.0f}, {slow:.0f} ms"
                met.append(report(f"{kind}: median, 95th percentile", figure, slow <= 100, "100 ms or less"))
            for name, key, answer in (("overview", "", ""), ("tank list", "2", "Free surface")):
                terminal.answer_time(key, answer)
                share = terminal.idle_share()
                met.append(report(f"idle on the {name}", f"{share:.1%}", share < 0.1, "under 10 % of a core"))
            met.append(report_delays(terminal, rig))
        finally:
            terminal.close()
    return all(met)


def main() -> int:
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        large = write_unit(folder / "unit", tanks=400, sensors=406)
        met = [
            measure("A station on the demo's unit", Rig(folder / "demo", sea="moderate")),
            measure(
                "A station on a unit with 400 gauged tanks", Rig(folder / "large", large, sea="moderate")
            ),
        ]
    return int(not all(met))


if __name__ == "__main__":
    sys.exit(main())
