"""The page on installing, typed as it is written on a new Debian machine, and what it promises of systemd."""

import re
import time

import pytest

from tests.interop import debian
from tests.live.terminal import Terminal
from tests.manual.pages import INSTALLING, commands_in
from tests.manual.reader import PASSWORD, visit_station

pytestmark = [
    pytest.mark.interop,
    pytest.mark.skipif(not debian.can_boot(), reason=f"needs root, and {', '.join(debian.NEEDED)}"),
]

SERVICE = "/etc/systemd/system/onboard.service"
ADDRESS = "10.0.0.2"  # the page's; here it exists only inside the container
STATUS = f"onboard status --host {ADDRESS} --certificate api.pem --user Mate"
LOOKS = ("onboard status", "onboard sensors")  # repeated until the links are up and the verdict is whole
WATCHDOG = 30  # seconds


class Installer:
    def __init__(self, machine):
        self.machine = machine
        self.said = ""

    def type(self, line):
        if line.startswith("onboard-hmi"):
            with Terminal(self.machine.shell(line)) as terminal:
                return visit_station(terminal, "Mate")
        deadline = time.monotonic() + 90 * line.startswith(LOOKS)
        while (outcome := self.once(line)).status and time.monotonic() < deadline:
            time.sleep(0.5)
        self.said += outcome.output
        return outcome

    def once(self, line):
        return self.machine.run(line, f"{PASSWORD}\n" * 2, ONBOARD_PASSWORD=PASSWORD)

    def property(self, name):
        return self.machine.must(f"systemctl show --value --property={name} onboard")

    def wait_for_another_than(self, pid, seconds):
        deadline = time.monotonic() + seconds
        while self.property("MainPID") in (pid, "0") or self.property("ActiveState") != "active":
            assert time.monotonic() < deadline, self.machine.must("journalctl -u onboard")
            time.sleep(1)

    # What the page asks for in words.

    def place_the_unit(self):
        self.machine.must("mkdir /etc/onboard && cp -r config/semi /etc/onboard/unit")
        self.machine.must("systemd-run -E HOME=/root onboard-sim /etc/onboard/unit --drill steady")

    def add_the_options(self):
        options = re.search(r"--certificate (\S+) --key \S+", self.said)
        self.machine.must(f"ip address add {ADDRESS}/32 dev lo")
        self.machine.must(f"sed -i 's|^ExecStart=.*|& {options[0]} --host {ADDRESS}|' {SERVICE}")
        self.machine.must(f"cp {options[1]} api.pem")

    def become_the_standby(self):
        """Its data folder has nothing but the certificate and the links' secrets."""
        self.machine.must("cd /var/lib/onboard && rm logbook.* trends.* secrets/accounts.json")


BEFORE = {
    "sudo useradd": Installer.place_the_unit,
    "sudo systemctl daemon-reload": Installer.add_the_options,
    "sudo -u onboard cp": Installer.become_the_standby,
}


@pytest.fixture(scope="module")
def installer(tmp_path_factory):
    """Who has typed the whole page, and so ends with a standby that has taken over."""
    root = tmp_path_factory.mktemp("debian")
    debian.build(root)
    with debian.booted(root) as machine:
        installer, before = Installer(machine), dict(BEFORE)
        for code in commands_in(INSTALLING):
            for beginning in [each for each in before if code.text.startswith(each)]:
                before.pop(beginning)(installer)
            status, output, errors = installer.type(code.text)
            said = (
                f"{code.text}\n{output[-3000:]}{errors[-3000:]}{machine.run('journalctl -u onboard').output}"
            )
            assert status == 0 and "Traceback" not in said, said
        assert before == {}
        yield installer


def test_the_standby_runs_as_its_own_user_and_says_that_it_was_restored(installer):
    assert installer.machine.must(f"stat --format=%U /proc/{installer.property('MainPID')}") == "onboard"
    status, output, _ = installer.once(f"{STATUS} --json")
    assert status == 1 and "monitor.restored" in output


@pytest.mark.parametrize("signal", ["KILL", "STOP"])
def test_a_monitor_that_dies_or_hangs_is_replaced(installer, signal):
    pid = installer.property("MainPID")
    installer.machine.must(f"kill -{signal} {pid}")
    installer.wait_for_another_than(pid, 2 * WATCHDOG + 90)
    assert "Traceback" not in installer.machine.must("journalctl -u onboard")
    installer.machine.must("onboard log --data /var/lib/onboard --verify")


def test_the_service_may_write_all_that_a_report_needs(installer):
    outcome = installer.once(f"{STATUS.replace('status', 'report daily')} --out daily.pdf")
    assert installer.machine.run("head -c 4 daily.pdf").output == "%PDF", outcome


def test_it_stops_cleanly(installer):
    installer.machine.must("systemctl stop onboard")
    assert (installer.property("Result"), installer.property("ExecMainStatus")) == ("success", "0")
