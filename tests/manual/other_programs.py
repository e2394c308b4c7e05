"""How the manual's commands of other programs are run. A command that begins with none of these fails.

What would take many minutes is cut short: a suite runs one of its tests, and a benchmark gives one figure.
"""

import importlib.util
import os
import re
import shutil
import signal
import sys
from contextlib import suppress
from pathlib import Path
from typing import TYPE_CHECKING

from tests.live.command_line import Outcome
from tests.manual.pages import ROOT, copy_source

if TYPE_CHECKING:
    from tests.manual.reader import Reader

_DONE = Outcome(0, "", "")
# A quick test of each suite. No other test's name may hold its name.
_ONE_TEST = {
    "test": "test_the_readme_lists_every_page",
    "slow": "test_the_surveyors_report and test_selftest",
    "interop": "test_a_browser_downloads_the_daily_report",
    "drills": "test_an_ordinary_day_passes_with_the_sea_measured and 1-gravity",
}
_NO_OUTER_MAKE = ["env", "--unset=MAKEFLAGS", "--unset=VENV", "--unset=ARGS"]


def _python(reader: "Reader", words: list[str]) -> Outcome:
    if "docs.commands" in words:
        copy_source(reader.folder)
    return reader.call([sys.executable, *words[1:]])


def _offline() -> dict[str, str]:
    """Pip with no network: it leaves out the dependencies, and borrows this environment's libraries."""
    return {
        "PIP_NO_INDEX": "1",
        "PIP_NO_DEPS": "1",
        "PIP_IGNORE_INSTALLED": "1",
        "PIP_NO_CACHE_DIR": "1",
        # Pip reads these two as the option's own value, so 0 turns compiling and isolation off.
        "PIP_NO_COMPILE": "0",
        "PIP_NO_BUILD_ISOLATION": "0",
        "PYTHONPATH": str(Path(importlib.util.find_spec("setuptools").origin).parents[1]),
    }


def _curl(reader: "Reader", words: list[str]) -> Outcome:
    reader.watch()
    return reader.call([*words, "--fail-with-body", "--noproxy", "*"])


def _make_demo(reader: "Reader", words: list[str]) -> Outcome:
    """In a copy of the source, where it makes a new environment."""
    copy_source(reader.folder)
    return reader.visit_station([*_NO_OUTER_MAKE, *words], **_offline(), PYTHON=sys.executable)


def _make_in_the_checkout(target: str) -> list[str]:
    """With the environment that runs this test, into which nothing is installed."""
    installed = (f"--old-file={sys.prefix}/.{extra}" for extra in ("test", "bench"))
    return [*_NO_OUTER_MAKE, "make", f"--directory={ROOT}", f"VENV={sys.prefix}", *installed, target]


def _make_suite(reader: "Reader", words: list[str]) -> Outcome:
    if words[1] == "interop" and not shutil.which("chromium"):
        reader.lacking.add("chromium")
        return _DONE
    narrowed = f"-k '{_ONE_TEST[words[1]]}' --basetemp={reader.folder}/{words[1]} -p no:cacheprovider"
    outcome = reader.call(_make_in_the_checkout(words[1]), PYTEST_ADDOPTS=narrowed)
    assert re.search(r"(?m)^1 passed", outcome.output), outcome
    return outcome


def _activate(reader: "Reader", words: list[str]) -> Outcome:
    """In a shell, which must then find the program that `make demo` installed."""
    script = f"{' '.join(words)} && command -v onboard && onboard --version"
    outcome = reader.call(["sh", "-c", script], **_offline())
    assert outcome.output.startswith(f"{reader.folder}/.venv/bin/onboard\n"), outcome
    return outcome


def _from_the_checkout(reader: "Reader") -> dict[str, str]:
    return os.environ | {"PYTHONPATH": str(ROOT), "PYTHONUNBUFFERED": "1", "TMPDIR": str(reader.folder)}


def _benchmark(reader: "Reader", words: list[str]) -> Outcome:
    """It is stopped after its first figure, so the machine's speed decides nothing."""
    named = ["assessment" if word == "NAME" else word for word in words]
    command = _make_in_the_checkout("bench") if words[0] == "make" else named
    program = reader.start(command, env=_from_the_checkout(reader), process_group=0)
    try:
        assert re.search(r"\d m?s\b", program.expect("  ")[-1])
    finally:
        with suppress(ProcessLookupError):
            os.killpg(program.process.pid, signal.SIGKILL)  # with the benchmark's own process
    return _DONE


def _pictures(reader: "Reader", words: list[str]) -> Outcome:
    """It is given a folder, so that the manual's own pictures stay, and is stopped after the first."""
    folder = reader.folder / "pictures"
    program = reader.start([words[0], "-P", *words[1:], str(folder)], env=_from_the_checkout(reader))
    picture = Path(program.expect(str(folder))[-1])
    program.kill()
    assert "<svg" in picture.read_text(encoding="utf-8")
    return _DONE


OTHER_PROGRAMS = {
    "make demo": _make_demo,
    **{f"make {suite}": _make_suite for suite in _ONE_TEST},
    "make bench": _benchmark,
    ". .venv/bin/activate": _activate,
    "python -m benchmarks": _benchmark,
    "python -m docs.pictures": _pictures,
    "python -m": _python,
    "curl": _curl,
}
