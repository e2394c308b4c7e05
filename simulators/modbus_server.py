"""A link's sensors behind a Modbus TCP server."""

import errno
from collections.abc import Mapping, Sequence
from typing import Any

from pymodbus.constants import ExcCodes
from pymodbus.server import ModbusTcpServer
from pymodbus.simulator import DataType, SimData, SimDevice
from pymodbus.simulator.simutils import SimUtils

from onboard.monitor.settings import LOOPBACK
from onboard.unit.sensors import Link, Sensor
from onboard.watch.readings import Raw
from simulators.link_server import LinkServer

Place = tuple[int, str, int]  # device, area, address

_AREAS = {1: "coil", 2: "discrete", 3: "holding", 4: "input"}  # by function code


class ModbusServer(LinkServer):
    def __init__(self, link: Link, sensors: Sequence[Sensor]) -> None:
        super().__init__(link, sensors)
        self._places = {sensor.id: self._places_of(sensor) for sensor in sensors}
        self._words: dict[Place, int] = {}
        self._dead: set[Place] = set()
        self._beats = 0
        self._server: ModbusTcpServer | None = None

    def devices(self) -> list[SimDevice]:
        places = [place for own in self._places.values() for place in own]
        places.append((self.link.device, self.link.heartbeat_area, self.link.heartbeat_register or 0))
        return [self._device(id, max(each[2] for each in places) + 1) for id in {each[0] for each in places}]

    async def start(self, port: int) -> str:
        self._server = ModbusTcpServer(self.devices(), address=(LOOPBACK, port))
        try:
            await self._server.serve_forever(background=True)
        except RuntimeError:
            raise OSError(errno.EADDRINUSE, "address already in use") from None
        return f"tcp://{LOOPBACK}:{self._server.transport.sockets[0].getsockname()[1]}"  # type: ignore[attr-defined]

    async def show(self, raw: Mapping[str, Raw]) -> None:
        self._words, self._dead = {}, set()
        for id, places in self._places.items():
            if isinstance(words := raw.get(id), tuple):
                for place, word in zip(places, words, strict=True):
                    self._words[place] = self._words.get(place, 0) | word  # switches may share a register
            else:
                self._dead.update(places)
        if self.link.heartbeat_register is not None:
            self._beats += 1
            beat = (
                self._beats % 65536
                if self.link.heartbeat_area in ("holding", "input")
                else self._beats // 6 % 2
            )
            self._words[self.link.device, self.link.heartbeat_area, self.link.heartbeat_register] = beat

    async def stop(self) -> None:
        if self._server:
            await self._server.shutdown()  # type: ignore[no-untyped-call]

    def _places_of(self, sensor: Sensor) -> list[Place]:
        device = self.link.device if sensor.device is None else sensor.device
        return [(device, sensor.area, (sensor.register_address or 0) + each) for each in range(sensor.count)]

    def _device(self, id: int, size: int) -> SimDevice:
        async def answer(
            function: int, _: int, first: int, count: int, table: list[int], _w: Any
        ) -> ExcCodes | None:
            if (area := _AREAS.get(function)) is None:
                return ExcCodes.ILLEGAL_FUNCTION
            if area in ("coil", "discrete"):  # sixteen to a word of the table, and `count` is in words
                first //= 16
                bits = [bool(self._words.get((id, area, 16 * first + each))) for each in range(16 * count)]
                table[first : first + count] = SimUtils.bitsToRegisters(bits)
                return None
            places = [(id, area, address) for address in range(first, first + count)]
            table[first : first + count] = [self._words.get(place, 0) for place in places]
            return None if self._dead.isdisjoint(places) else ExcCodes.ILLEGAL_ADDRESS

        bits = SimData(0, values=[False] * size, datatype=DataType.BITS)
        words = SimData(0, count=size, datatype=DataType.REGISTERS)
        return SimDevice(id=id, simdata=([bits], [bits], [words], [words]), action=answer)
