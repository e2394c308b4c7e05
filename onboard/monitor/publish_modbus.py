"""A read-only Modbus TCP server. Holding and input registers are the same."""

import struct
from collections.abc import AsyncIterator
from contextlib import asynccontextmanager
from typing import Any

from pymodbus.constants import ExcCodes
from pymodbus.server import ModbusTcpServer
from pymodbus.simulator import DataType, SimData, SimDevice

from onboard.errors import InputError
from onboard.monitor import published
from onboard.monitor.cycle import Monitor
from onboard.monitor.settings import Address

FIRST_FIGURE = 20
_READS = (3, 4)


def _registers(monitor: Monitor) -> list[int]:
    status = monitor.moment.status
    counts = list(published.counts(status, monitor.heartbeat).values())
    figures = published.figures(status).values()
    words = struct.unpack(f">{2 * len(figures)}H", struct.pack(f">{len(figures)}f", *figures))
    return [*counts, *[0] * (FIRST_FIGURE - len(counts)), *words]


@asynccontextmanager
async def publishing(monitor: Monitor, address: Address) -> AsyncIterator[int]:
    """Yields the port."""

    async def answer(
        function: int, _s: int, _a: int, _n: int, registers: list[int], _v: Any
    ) -> ExcCodes | None:
        if function not in _READS:
            return ExcCodes.ILLEGAL_FUNCTION
        words = _registers(monitor)  # at each read, so that all of one answer is from one step
        registers[: len(words)] = words
        return None

    table = SimData(0, count=len(_registers(monitor)), datatype=DataType.REGISTERS, readonly=True)
    server = ModbusTcpServer(SimDevice(id=0, simdata=[table], action=answer), address=address)  # 0: any id
    try:
        await server.serve_forever(background=True)
    except RuntimeError:
        raise InputError(f"--publish-modbus: cannot listen on {address}; is the port in use?") from None
    try:
        yield server.transport.sockets[0].getsockname()[1]  # type: ignore[attr-defined]
    finally:
        await server.shutdown()  # type: ignore[no-untyped-call]
