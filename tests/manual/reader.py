"""Someone who types a page's commands in order, in a scratch folder.

A command runs as written, except for what would reach outside the test:

- every port is a free one, and a monitor's links lead to the test's own simulator;
- what runs until it is stopped is stopped once it has shown that it works.
"""

import datetime
import os
import re
import shlex
import shutil
import socket
import subprocess
import sys
import time
import urllib.request
from contextlib import ExitStack
from pathlib import Path

from onboard import load_unit
from tests.live.command_line import Outcome, onboard
from tests.live.rig import Program, Rig
from tests.live.terminal import Terminal
from tests.manual.grammar import Call, call_of
from tests.manual.other_programs import OTHER_PROGRAMS
from tests.manual.pages import Code, words_of

PASSWORD = "a manual's password"
_BIN = Path(sys.executable).parent
# Just after a start or a change, these are repeated until the links are up and the verdict is whole.
_LOOKS = ("onboard status", "onboard sensors")
_PATIENCE = 60  # seconds
_DONE = Outcome(0, "", "")
_END_WITH_THE_TEST = "--attached"  # even if that is killed
_VERDICT = r"(?i)\b(pass|fail)\b"


class Reader:
    def __init__(self, stack: ExitStack, unit: str = "semi", condition: str = "operating") -> None:
        self.folder = Path.cwd()
        self.said = ""  # all that the commands have printed
        self.lacking: set[str] = set()  # programs that a command needed, and this machine does not have
        self.rig: Rig | None = None
        self._stack = stack
        self._watched = unit, condition
        self._port = _free_port()
        self._links: list[str] | None = None
        self._monitor: Program | None = None

    def type(self, code: Code) -> Outcome:
        outcome = self._python(code.text) if code.language == "python" else self.run(words_of(code.text))
        self.said += outcome.output
        return outcome

    def run(self, words: list[str]) -> Outcome:
        if call := call_of([word for word in words if word != "&"]):
            return self._onboard(call)
        for beginning, run in OTHER_PROGRAMS.items():
            if f"{' '.join(words)} ".startswith(f"{beginning} "):
                return run(self, words)
        raise AssertionError(f"nothing runs `{shlex.join(words)}`: add it to other_programs.py")

    def here(self, word: str) -> str:
        """A word of the manual, as it must be in this folder and at this time."""
        if word == "3fa2c1":
            return re.findall(r"ballast start (\w+)", self.said)[-1]
        if word == "2026-03-01T14:30Z":
            return datetime.datetime.now(datetime.UTC).isoformat()
        return re.sub(r"\b8750\b", str(self._port), word)

    def watch(self) -> None:
        """Have a monitor running. Unless the page has started its own, it keeps its logbook in `data`."""
        if self._monitor or self.rig:
            return
        self.rig = Rig(self.folder, *self._watched)
        self.rig.port = self._port
        self._stack.enter_context(self.rig)
        self.rig.wait_for(lambda status: all(each.quality == "good" for each in status.sensors.values()), 120)

    def call(self, command: list[str], **environment: str) -> Outcome:
        done = subprocess.run(
            list(map(self.here, command)), capture_output=True, text=True, env=os.environ | environment
        )
        return Outcome(done.returncode, done.stdout, done.stderr)

    def start(self, words: list[str], **options: object) -> Program:
        errors = self.folder / f"{Path(words[0]).name}.errors"
        found = shutil.which(words[0], path=f"{_BIN}{os.pathsep}{os.environ['PATH']}")
        program = Program([found, *words[1:]], errors, **options)
        self._stack.callback(program.kill)
        self._stack.callback(_assert_no_traceback, errors)
        return program

    def visit_station(self, command: list[str], **environment: str) -> Outcome:
        with Terminal(command, **environment) as terminal:
            return visit_station(terminal)

    def _onboard(self, call: Call) -> Outcome:
        words = [*call.name.split(), *map(self.here, call.arguments)]
        if "--help" in words or "--version" in words:
            return self.call([str(_BIN / words[0]), *words[1:]])
        if call.name == "onboard-sim":
            return self._simulate(words)
        if call.name == "onboard monitor":
            return self._start_monitor(words)
        if call.name == "onboard demo":
            return self._demo(words)
        if "data" in call.arguments or "--port" in call.options:
            self.watch()
        if call.name == "onboard-hmi":
            return self._station([*words, "--port", str(self._port)])
        variables = {"ONBOARD_PORT": str(self._port), "ONBOARD_PASSWORD": PASSWORD}
        deadline = time.monotonic() + _PATIENCE * (call.name in _LOOKS)
        while (outcome := onboard(*words[1:], typed=f"{PASSWORD}\n", **variables)).status == 1:
            if time.monotonic() >= deadline:
                break
            time.sleep(0.5)
        return outcome

    def _simulate(self, words: list[str]) -> Outcome:
        lines = self.start([*words, "--free-ports", _END_WITH_THE_TEST]).expect("ready")
        self._links = [f"--link={line.split()[1]}" for line in lines if line.startswith("link ")]
        return _DONE

    def _start_monitor(self, words: list[str]) -> Outcome:
        if self._links is None and load_unit(words[2]).file.links:
            self._simulate(["onboard-sim", words[2], "--drill", "steady"])
        self._monitor = self.start(
            [*words, "--port", str(self._port), *(self._links or []), _END_WITH_THE_TEST]
        )
        self._monitor.expect("listening ")
        return _DONE

    def _demo(self, words: list[str]) -> Outcome:
        if "--no-hmi" not in words:
            return self._station(words)
        outcome = self.call([str(_BIN / "onboard"), *words[1:], "--seconds", "2"])
        assert re.search(_VERDICT, outcome.output), outcome
        return outcome

    def _station(self, words: list[str]) -> Outcome:
        if "--web" in words:
            return self._browse(words)
        return self.visit_station([str(_BIN / words[0]), *words[1:]])

    def _browse(self, words: list[str]) -> Outcome:
        server = self.start([*words, "--web-port", "0"])
        address = server.expect("serving ")[-1].split()[1]
        with urllib.request.build_opener(urllib.request.ProxyHandler({})).open(address) as answer:
            page = answer.read().decode()
        assert "Onboard" in page
        return Outcome(server.stop(), "", server.errors.read_text())

    def _python(self, source: str) -> Outcome:
        if "8750" not in source:
            return self.call([sys.executable, "-c", source])
        self.watch()
        program = self.start(["python", "-c", self.here(source)])
        program.expect("pass")
        program.kill()
        return _DONE


def visit_station(terminal: Terminal, user: str | None = None) -> Outcome:
    """Wait for its figures, and close it."""
    terminal.read_until("Overview")
    if user:
        terminal.read_until("Press i to sign in")
        terminal.type("i")
        terminal.read_until("Password")
        terminal.type(f"{user}\t{PASSWORD}\r")
    terminal.read_until(r"KG +\d" if user else r"KG +\d|Sign in|Draught|Mass")
    terminal.type("q")
    terminal.read_until("Close this station")
    terminal.type("\r")
    return Outcome(terminal.wait(), terminal.text, "")


def _free_port() -> int:
    with socket.create_server(("127.0.0.1", 0)) as server:
        return server.getsockname()[1]


def _assert_no_traceback(errors: Path) -> None:
    assert "Traceback" not in errors.read_text()
