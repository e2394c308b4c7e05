"""The monitor against servers that share no code with its libraries: libmodbus and node-opcua."""

import shutil
import signal
import struct
import subprocess
import time
from pathlib import Path

import pytest

from tests.live.barge import barge_rig
from tests.live.rig import Program

pytestmark = pytest.mark.interop

HERE = Path(__file__).parent
LATENCY, RECOVERY = 2.0, 10.0
SENSORS = """
[[link]]
id = "gauges"
modbus = "tcp://127.0.0.1"
[[link]]
id = "automation"
opcua = "opc.tcp://127.0.0.1"

[[sensor]]
id = "LT-P"
link = "gauges"
measures = "sounding"
of = "P"
register = 0
[[sensor]]
id = "LT-S"
link = "gauges"
measures = "sounding"
of = "S"
register = 2
word_order = "little"
[[sensor]]
id = "INC"
link = "automation"
measures = "heel"
node = "ns=1;s=heel"
"""


class Peer:
    """A server that follows a file."""

    def __init__(self, command, file, text):
        self._command, self._file, self.port = command, file, 0
        self.show(text)
        self.start()

    def start(self):
        self.program = Program(
            [*self._command, str(self.port), self._file], self._file.with_suffix(".errors")
        )
        self.port = int(self.program.expect("listening ")[-1].split()[1])

    def show(self, text):
        (draft := self._file.with_suffix(".new")).write_text(text)
        draft.replace(self._file)


def levels(port=2.0, starboard=2.0):
    high, low = struct.unpack(">2H", struct.pack(">f", starboard))
    words = (*struct.unpack(">2H", struct.pack(">f", port)), low, high)
    return "".join(f"{address} {word}\n" for address, word in enumerate(words))


@pytest.fixture(scope="module")
def libmodbus(tmp_path_factory):
    folder = tmp_path_factory.mktemp("libmodbus")
    flags = subprocess.check_output(["pkg-config", "--cflags", "--libs", "libmodbus"], text=True).split()
    subprocess.check_call(["cc", "-O2", "-o", folder / "server", HERE / "modbus_server.c", *flags])
    peer = Peer([folder / "server"], folder / "registers.txt", levels())
    yield peer
    peer.program.stop()


@pytest.fixture(scope="module")
def node_opcua(tmp_path_factory):
    folder = tmp_path_factory.mktemp("node-opcua")
    for name in ("package.json", "opcua_server.mjs"):
        shutil.copy(HERE / name, folder)
    subprocess.check_call(["npm", "install", "--ignore-scripts", "--no-audit", "--no-fund"], cwd=folder)
    peer = Peer(["node", folder / "opcua_server.mjs"], folder / "values.txt", "heel 0")
    yield peer
    peer.program.stop()


@pytest.fixture(scope="module")
def running_rig(tmp_path_factory, libmodbus, node_opcua):
    links = {
        "gauges": f"tcp://127.0.0.1:{libmodbus.port}",
        "automation": f"opc.tcp://127.0.0.1:{node_opcua.port}",
    }
    with barge_rig(tmp_path_factory.mktemp("interop"), SENSORS, links=links) as rig:
        yield rig


@pytest.fixture
def rig(running_rig, libmodbus, node_opcua):
    libmodbus.show(levels())
    node_opcua.show("heel 0")
    running_rig.wait_for(passes)
    return running_rig


def passes(status):
    return status.verdict == "pass"


def seconds_until(rig, sensor, value):
    began = time.monotonic()
    rig.wait_for(lambda status: status.sensors[sensor].value == pytest.approx(value))
    return time.monotonic() - began


def test_a_level_changed_in_libmodbus_reaches_the_api_in_time(rig, libmodbus):
    for sensor, port, starboard in (("LT-P", 2.01, 2.0), ("LT-S", 2.01, 2.02), ("LT-P", 1.99, 2.02)):
        libmodbus.show(levels(port, starboard))
        seconds = seconds_until(rig, sensor, port if sensor == "LT-P" else starboard)
        print(f"libmodbus: {seconds:.2f} s")
        assert seconds < LATENCY


def test_an_angle_changed_in_node_opcua_reaches_the_api_in_time(rig, node_opcua):
    for heel in (0.1, -0.1, 0.05):
        node_opcua.show(f"heel {heel}")
        seconds = seconds_until(rig, "INC", heel)
        print(f"node-opcua: {seconds:.2f} s")
        assert seconds < LATENCY


def test_a_number_that_comes_with_a_bad_status_is_not_used(rig, node_opcua):
    node_opcua.show("heel 2.5 BadSensorFailure")
    status = rig.wait_for(lambda status: status.sensors["INC"].quality == "bad")
    assert status.sensors["INC"].value != 2.5
    assert status.verdict == "unknown"


@pytest.mark.parametrize("text", [levels(port=float("nan")), "not a register map"], ids=["nan", "exception"])
def test_no_reading_is_not_an_empty_tank(rig, libmodbus, text):
    libmodbus.show(text)
    status = rig.wait_for(lambda status: status.sensors["LT-P"].quality == "bad")
    assert (status.verdict, status.tanks["P"].volume) == ("unknown", pytest.approx(200, abs=3))


@pytest.mark.parametrize("fate", ["hung", "killed"])
@pytest.mark.parametrize("name", ["libmodbus", "node_opcua"])
def test_a_lost_server_ends_the_pass_and_its_return_restores_it(request, rig, name, fate):
    """node-opcua comes back with a new certificate."""
    peer = request.getfixturevalue(name)
    process = peer.program.process
    process.send_signal(signal.SIGSTOP if fate == "hung" else signal.SIGKILL)
    try:
        rig.wait_for(lambda status: status.verdict == "unknown", 7)  # stale_after, and a cycle or two
    finally:
        if fate == "hung":
            process.send_signal(signal.SIGCONT)
        else:
            peer.program.kill()
            peer.start()
    began = time.monotonic()
    rig.wait_for(passes, RECOVERY)
    print(f"{name} {fate}: back after {time.monotonic() - began:.1f} s")
