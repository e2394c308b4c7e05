"""A new Debian machine under systemd: a container with no network, whose changes go when it stops."""

import os
import shutil
import signal
import subprocess
import sys
import time
import tomllib
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

import pytest

from tests.live.command_line import Outcome
from tests.manual.pages import ROOT, copy_source

NEEDED = ("debootstrap", "systemd-nspawn", "nsenter", "pgrep")
_RELEASE, _PYTHON = "bookworm", "3.11"
_PACKAGES = "systemd,systemd-sysv,dbus,libnss-myhostname,iproute2,sudo,python3-venv"
_POWER_OFF = signal.SIGTERM  # systemd-nspawn passes it on as an orderly shutdown
_ENVIRONMENT = {
    "PATH": "/opt/onboard/bin:/usr/sbin:/usr/bin",
    "HOME": "/root",
    "LANG": "C.UTF-8",
    "TERM": "xterm-256color",
    "PIP_NO_INDEX": "1",
    "PIP_FIND_LINKS": "/srv/libraries",
}


def can_boot() -> bool:
    return os.geteuid() == 0 and all(map(shutil.which, NEEDED))


def build(root: Path) -> None:
    """With the source in /srv/source, and the libraries that it needs for pip to find."""
    command = ["debootstrap", "--variant=minbase", f"--include={_PACKAGES}", _RELEASE, str(root)]
    if (done := subprocess.run(command, capture_output=True, text=True)).returncode:
        pytest.skip(f"debootstrap does not work here: {done.stdout[-300:]}{done.stderr[-300:]}")
    copy_source(root / "srv/source")
    shutil.copytree(ROOT / "config", root / "srv/source/config")
    project = tomllib.loads((ROOT / "pyproject.toml").read_text())
    libraries = [*project["project"]["dependencies"], *project["build-system"]["requires"]]
    options = [f"--python-version={_PYTHON}", "--only-binary=:all:", f"--dest={root}/srv/libraries"]
    subprocess.run([sys.executable, "-m", "pip", "download", "--quiet", *options, *libraries], check=True)


class Machine:
    def __init__(self, init: int) -> None:
        self._init = init

    def shell(self, line: str, **more: str) -> list[str]:
        """The command that runs a line there, as root in the source folder."""
        variables = [f"{name}={value}" for name, value in (_ENVIRONMENT | more).items()]
        inside = ["env", "--ignore-environment", "--chdir=/srv/source", *variables, "sh", "-c", line]
        return ["nsenter", f"--target={self._init}", "--all", *inside]

    def run(self, line: str, typed: str = "", **more: str) -> Outcome:
        done = subprocess.run(
            self.shell(line, **more),
            input=typed,
            capture_output=True,
            text=True,
            timeout=600,
            start_new_session=True,  # so that a password is read from `typed`, and not from our terminal
        )
        return Outcome(done.returncode, done.stdout, done.stderr)

    def must(self, line: str) -> str:
        outcome = self.run(line)
        assert outcome.status == 0, (line, outcome)
        return outcome.output.strip()


@contextmanager
def booted(root: Path) -> Iterator[Machine]:
    apart = ["--volatile=overlay", "--private-network", "--register=no", "--link-journal=no"]
    if not Path("/run/systemd/system").exists():  # no systemd here to give it a scope
        apart.append("--keep-unit")
    command = ["systemd-nspawn", "--quiet", "--boot", "--console=passive", f"--directory={root}", *apart]
    with subprocess.Popen(command, stdin=subprocess.DEVNULL) as container:
        try:
            yield _once_running(container)
        finally:
            container.send_signal(_POWER_OFF)


def _once_running(container: subprocess.Popen) -> Machine:
    deadline = time.monotonic() + 120
    while container.poll() is None and time.monotonic() < deadline:
        found = subprocess.run(["pgrep", "-x", "-P", str(container.pid), "systemd"], capture_output=True)
        if found.stdout:
            machine = Machine(int(found.stdout))
            if machine.run("systemctl is-system-running").output.strip() in ("running", "degraded"):
                return machine
        time.sleep(0.5)
    pytest.skip("this machine cannot boot a container")  # nothing of Onboard's has run yet
