"""Running a driver against a server, and a serial cable made of two pseudo-terminals."""

import asyncio
import os
import socket
import tty
from collections.abc import AsyncIterator, Callable
from contextlib import asynccontextmanager, suppress

from onboard.drivers.base import Driver
from onboard.unit.sensors import Sensor
from onboard.watch.decoding import decode


def level(id: str, **keys: object) -> Sensor:
    return Sensor(**{"id": id, "link": "L", "measures": "sounding", "of": id, **keys})


def value_of(driver: Driver, id: str) -> float | None:
    sample = driver.samples.get(id)
    if sample is None or sample.fault or sample.raw is None:
        return None
    return decode(next(sensor for sensor in driver.sensors if sensor.id == id), sample.raw).value


def free_port(kind: int = socket.SOCK_STREAM) -> int:
    with socket.socket(type=kind) as probe:
        probe.bind(("127.0.0.1", 0))
        return probe.getsockname()[1]


async def until(holds: Callable[[], object], seconds: float = 20) -> None:
    async with asyncio.timeout(seconds):
        while not holds():  # noqa: ASYNC110 - a driver has no event for each sample
            await asyncio.sleep(0.01)


@asynccontextmanager
async def running(driver: Driver) -> AsyncIterator[Driver]:
    task = asyncio.create_task(driver.run())
    try:
        yield driver
    finally:
        task.cancel()
        _, pending = await asyncio.wait((task,), timeout=5)
        assert not pending, "the driver does not stop"


@asynccontextmanager
async def serial_cable() -> AsyncIterator[tuple[str, str]]:
    loop = asyncio.get_running_loop()

    def carry(source: int, target: int) -> None:
        with suppress(BlockingIOError):  # as on a wire, what nobody reads is lost
            os.write(target, os.read(source, 4096))

    (one, one_port), (other, other_port) = os.openpty(), os.openpty()
    for port, source, target in ((one_port, one, other), (other_port, other, one)):
        tty.setraw(port)
        os.set_blocking(source, False)
        loop.add_reader(source, carry, source, target)
    try:
        yield os.ttyname(one_port), os.ttyname(other_port)
    finally:
        for end in (one, other):
            loop.remove_reader(end)
        for descriptor in (one, other, one_port, other_port):
            os.close(descriptor)
