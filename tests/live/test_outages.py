"""OC4 live, with real servers that hang, die and come back; and what the monitor publishes meanwhile."""

import math
import signal
import time

import pytest
from asyncua import Client, ua
from pymodbus.client import ModbusTcpClient

from onboard.demo.lines import line_of
from tests.live.command_line import onboard
from tests.live.rig import Rig

pytestmark = pytest.mark.slow

RECOVERY = 10.0


@pytest.fixture(scope="module")
def rig(tmp_path_factory):
    options = ["--publish-modbus", "0", "--publish-opcua", "0"]
    with Rig(tmp_path_factory.mktemp("outages"), "oc4", options=options) as rig:
        rig.published = dict(line.split()[1:] for line in rig.monitor.expect("publishing opcua"))
        yield rig


@pytest.fixture
def modbus(rig):
    with ModbusTcpClient("127.0.0.1", port=int(rig.published["modbus"]), timeout=10, retries=0) as client:
        yield client


def passes(status):
    return status.verdict == "pass" and all(each.quality == "good" for each in status.sensors.values())


def watch_the_outage(rig, since):
    """Until both links are in alarm. Every status on the way must be honest."""

    def in_alarm(status):
        if status.verdict == "pass":
            assert status.time.timestamp() - since <= 5.5  # stale_after, and the reply that was on its way
            assert {each.quality for each in status.sensors.values()} == {"good"}
        raised = {alarm.id for alarm in status.alarms if alarm.active}
        return all(f"link.{id}" in raised and link.lost == link.sensors for id, link in status.links.items())

    status = rig.wait_for(in_alarm)
    assert status.verdict == "unknown"
    assert [alarm.id for alarm in status.alarms if alarm.id.startswith("sensor")] == []
    return status


def test_modbus_publishes_the_figures_and_takes_no_write(rig, modbus):
    live = rig.wait_for(passes)
    words = modbus.read_holding_registers(0, count=42).registers
    displacement, draught = modbus.convert_from_registers(words[20:24], modbus.DATATYPE.FLOAT32)
    assert words[1:3] == [1, 1]  # pass, simulated
    assert (displacement, draught) == pytest.approx((live.displacement, live.draught), rel=0.005)
    assert modbus.write_register(1, 2).isError()
    assert modbus.write_coil(1, True).isError()
    rig.wait_for(lambda _: modbus.read_input_registers(0, device_id=7).registers != words[:1])


async def test_opcua_publishes_the_figures_and_takes_no_write(rig):
    live = rig.wait_for(passes)
    url = f"opc.tcp://127.0.0.1:{rig.published['opcua']}"
    async with Client(url, timeout=20) as client:
        verdict, draught, margin = (
            client.get_node(f"ns=2;s={n}") for n in ("Verdict", "Draught", "KGMargin")
        )
        assert await client.read_values([verdict, draught]) == [1, pytest.approx(live.draught, rel=0.005)]
        assert (await margin.read_data_value(False)).StatusCode.name == "BadNoData"  # OC4 has no such table
        # asyncua 2.1 refuses with the first, and 2.2 with the second.
        with pytest.raises((ua.uaerrors.BadUserAccessDenied, ua.uaerrors.BadNotWritable)):
            await verdict.write_value(ua.Variant(2, ua.VariantType.UInt16))
        assert await verdict.read_value() == 1
        with pytest.raises(ua.uaerrors.BadUserAccessDenied):
            await client.nodes.objects.add_variable("ns=2;s=Forged", "2:Forged", 1)
    admin = Client(url, timeout=20)
    admin.set_user("admin")  # whom the library lets write, unless it is told otherwise
    with pytest.raises(ua.uaerrors.BadIdentityTokenRejected):
        await admin.connect()


def test_the_demos_line_says_why_it_is_no_pass(rig):
    live = rig.wait_for(passes)
    listing = live.observed.model_copy(update={"inclination": 4.0})
    failing = live.model_copy(
        update={"verdict": "fail", "reasons": ("Why",), "observed": listing, "alarms": ()}
    )
    assert line_of(failing).endswith("observed inclination 4.0°  Why")


def test_hung_servers_never_pass_and_recover(rig, modbus):
    before = rig.wait_for(passes)
    rig.simulator.process.send_signal(signal.SIGSTOP)
    try:
        during = watch_the_outage(rig, time.time())
        assert modbus.read_holding_registers(1).registers == [0]
        observed = modbus.read_holding_registers(34, count=8).registers
        assert all(map(math.isnan, modbus.convert_from_registers(observed, modbus.DATATYPE.FLOAT32)))
        assert (
            "NOT LIVE, the gauges are lost: draught, heel, trim"
            in onboard("status", "--port", rig.port).output
        )
        assert during.mass == pytest.approx(before.mass, rel=0.005)  # no tank has become empty
    finally:
        rig.simulator.process.send_signal(signal.SIGCONT)
    rig.wait_for(passes, RECOVERY)


def test_killed_servers_never_pass_and_recover(rig):
    rig.wait_for(passes)
    rig.simulator.kill()
    watch_the_outage(rig, time.time())
    rig.start_simulator()
    rig.wait_for(passes, RECOVERY)
    assert {"link.gauges", "link.automation"} <= {each.details["id"] for each in rig.entries("alarm.raised")}
