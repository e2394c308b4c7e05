import asyncio
import time
from contextlib import asynccontextmanager

import pytest
from pymodbus.constants import ExcCodes
from pymodbus.server import ModbusSerialServer, ModbusTcpServer
from pymodbus.simulator import DataType, SimData, SimDevice

from onboard.drivers.blocks import plan_blocks
from onboard.drivers.modbus import ModbusDriver
from onboard.unit.sensors import Link, Sensor
from onboard.watch.decoding import encode
from simulators.modbus_server import ModbusServer
from tests.drivers.helpers import free_port, level, running, serial_cable, until, value_of


def link(url, **keys):
    return Link(id="L", modbus=url, poll=0.05, **keys)


def millimetres(id, register, **keys):
    return level(id, register=register, type="int16", scale=0.001, **keys)


def device(words, action=None, id=1):
    table = [SimData(address, values=word, datatype=DataType.REGISTERS) for address, word in words.items()]
    return SimDevice(id=id, simdata=table, action=action)


@asynccontextmanager
async def serving(devices, port=0, **options):
    server = ModbusTcpServer(devices, address=("127.0.0.1", port), **options)
    await server.serve_forever(background=True)
    try:
        yield f"tcp://127.0.0.1:{server.transport.sockets[0].getsockname()[1]}"
    finally:
        await server.shutdown()


@asynccontextmanager
async def serving_rtu(devices):
    async with serial_cable() as (theirs, ours):
        server = ModbusSerialServer(devices, port=theirs, baudrate=19200, ignore_missing_devices=True)
        await server.serve_forever(background=True)
        try:
            yield f"rtu://{ours}?baud=19200&parity=N"
        finally:
            await server.shutdown()


@pytest.mark.parametrize(
    ("keys", "expected"),
    [
        ({}, [(0, 4), (10, 2)]),
        ({"max_gap": 6}, [(0, 12)]),
        ({"max_gap": 6, "max_block": 11}, [(0, 4), (10, 2)]),
    ],
)
def test_reads_span_a_gap_only_when_allowed(keys, expected):
    sensors = [level("C", register=10), level("A", register=0), level("B", register=2)]
    blocks = plan_blocks(link("tcp://127.0.0.1", **keys), sensors)
    assert [(block.start, block.size) for block in blocks] == expected


def test_no_value_is_split_between_two_reads():
    blocks = plan_blocks(link("tcp://127.0.0.1"), [level(f"T{n}", register=2 * n) for n in range(100)])
    assert [(block.start, block.size) for block in blocks] == [(0, 124), (124, 76)]


async def test_every_area_is_read_with_its_own_function_and_nothing_is_written():
    def switch(id, **keys):
        return Sensor(id=id, link="L", measures="valve", **keys)

    sensors = [
        level("holding", register=0),
        level("input", register=0, area="input", word_order="little"),
        level("other-device", register=0, device=7),
        switch("coil", register=17, area="coil"),
        switch("shut", register=18, area="coil"),
        switch("discrete", register=18, area="discrete"),
        switch("bit-3", register=9, bit=3),
        switch("bit-4", register=9, bit=4),
    ]
    values = dict(zip((each.id for each in sensors), (12.5, 3.25, 7.0, 1, 0, 1, 1, 0), strict=True))
    plant = ModbusServer(link("tcp://127.0.0.1", heartbeat_register=20), sensors)
    await plant.show({each.id: encode(each, values[each.id]) for each in sensors})
    functions = set()

    def note(sending, pdu):
        functions.add(pdu.function_code)
        return pdu

    async with (
        serving(plant.devices(), trace_pdu=note) as url,
        running(ModbusDriver(link(url, heartbeat_register=20), sensors)) as driver,
    ):
        await until(lambda: driver.state.connected)
    assert {id: value_of(driver, id) for id in values} == values
    assert driver.state.heartbeat == 1
    assert functions == {1, 2, 3, 4}


@pytest.mark.parametrize("code", [0x8000, 0])
async def test_a_fault_code_in_a_block_is_no_reading(code):
    sensors = [millimetres(id, register, fault_codes=(code,)) for register, id in enumerate("ABC")]
    async with (
        serving(device({0: 1500, 1: code, 2: 2500})) as url,
        running(ModbusDriver(link(url), sensors)) as driver,
    ):
        await until(lambda: driver.state.connected)
    assert [value_of(driver, id) for id in "ABC"] == [1.5, None, 2.5]


async def test_one_wrong_address_costs_only_its_own_sensor():
    sensors = [millimetres(id, register) for register, id in enumerate("ABC")]
    async with (
        serving(device({0: 1000, 2: 3000})) as url,
        running(ModbusDriver(link(url), sensors)) as driver,
    ):
        await until(lambda: driver.state.connected)
    assert [value_of(driver, id) for id in "ABC"] == [1.0, None, 3.0]
    assert "illegal address" in driver.samples["B"].fault


async def test_an_exception_reply_is_a_fault_and_never_a_zero():
    async def fail(*_):
        return ExcCodes.DEVICE_FAILURE

    async with (
        serving(device({0: 1000}, fail)) as url,
        running(ModbusDriver(link(url), [millimetres("A", 0)])) as driver,
    ):
        await until(lambda: "A" in driver.samples)
    assert driver.samples["A"].raw is None
    assert "device failure" in driver.samples["A"].fault


async def test_a_device_that_is_off_at_the_start_and_again_later_is_found_each_time():
    port = free_port()
    async with running(ModbusDriver(link(f"tcp://127.0.0.1:{port}"), [millimetres("A", 0)])) as driver:
        await driver.tried.wait()
        assert driver.state.error == f"cannot connect to tcp://127.0.0.1:{port}"
        for metres in (1, 2):
            async with serving(device({0: 1000 * metres}), port):
                await until(lambda: driver.state.connected, 10)
                assert value_of(driver, "A") == metres
            await until(lambda: not driver.state.connected)


async def test_a_hung_link_delays_no_other():
    async def hang(*_):
        await asyncio.sleep(60)

    sensors = [millimetres("A", 0)]
    async with (
        serving(device({0: 1000}, hang)) as hung_url,
        serving(device({0: 2000})) as good_url,
        running(ModbusDriver(link(hung_url, timeout=30), sensors)) as hung,
        running(ModbusDriver(link(good_url), sensors)) as good,
    ):
        for _ in range(5):
            now = time.monotonic()
            await until(lambda now=now: "A" in good.samples and good.samples["A"].at > now, 10)
        assert not hung.samples


async def test_rtu_goes_on_reading_while_another_device_on_the_line_is_silent():
    sensors = [millimetres("gone", 0, device=9), millimetres("A", 0), millimetres("B", 0, device=2)]
    async with (
        serving_rtu([device({0: 1000}), device({0: 2000}, id=2)]) as url,
        running(ModbusDriver(link(url, timeout=0.3), sensors)) as driver,
    ):
        await until(lambda: len(driver.samples) == 2 and driver.state.connected)
    assert [value_of(driver, id) for id in ("gone", "A", "B")] == [None, 1.0, 2.0]


@pytest.mark.parametrize("lateness", [0.3, 0.5])
async def test_a_late_rtu_reply_is_never_taken_for_another_tank(lateness):
    """With a timeout of 0.2 s, one comes within the quiet time after it, and the other later still."""
    asked = []

    async def slow(_function, _start, address, *_):
        asked.append(address)
        await asyncio.sleep(lateness if address == 10 else 0.15)

    seen = set()
    async with (
        serving_rtu(device({10: 1000, 20: 4000}, slow)) as url,
        running(ModbusDriver(link(url, timeout=0.2), [millimetres("A", 10), millimetres("B", 20)])) as driver,
    ):
        await until(lambda: seen.add((value_of(driver, "A"), value_of(driver, "B"))) or len(asked) >= 7)
    assert seen <= {(None, None), (None, 4.0)}


async def test_a_missing_serial_port_is_told_in_words(tmp_path):
    async with running(ModbusDriver(link(f"rtu://{tmp_path}/ttyUSB0"), [millimetres("A", 0)])) as driver:
        await driver.tried.wait()
    assert driver.state.error == f"cannot open rtu://{tmp_path}/ttyUSB0"
