"""Modbus TCP and RTU, with the four reading function codes only.

An RTU reply does not say which request it answers, so one that comes after its timeout would be taken for the
next register's value. After a timeout the line is therefore left quiet, and the device is not believed again
until it has answered a probe of a length that none of its real reads has.
"""

import asyncio
import itertools
import time
from collections.abc import Sequence
from urllib.parse import urlsplit

from pymodbus.client import AsyncModbusSerialClient, AsyncModbusTcpClient
from pymodbus.exceptions import ModbusIOException
from pymodbus.pdu import ModbusPDU

from onboard.drivers.base import Driver, LinkError, SerialPort
from onboard.drivers.blocks import Block, plan_blocks
from onboard.unit.sensors import Link, Sensor

Client = AsyncModbusTcpClient | AsyncModbusSerialClient

_REFUSALS = {1: "illegal function", 2: "illegal address", 3: "illegal value", 4: "device failure"}
_BAD_ADDRESS = (2, 3)
_BUSY = (5, 6)
_BEHIND_GATEWAY = (10, 11)
_SILENT_RETRY = 3.0  # seconds between tries of a silent device, each of which holds up the others on its line


class ModbusDriver(Driver):
    def __init__(self, link: Link, sensors: Sequence[Sensor]) -> None:
        super().__init__(link, sensors)
        self._serial = link.url.startswith("rtu:")
        self._blocks: dict[int, list[Block]] = {}
        self._silent: dict[int, float] = {}  # when each was last tried; kept across connections
        self._heartbeat: int | None = None

    async def _session(self) -> None:
        self._blocks = {}
        for block in plan_blocks(self.link, self.sensors):
            self._blocks.setdefault(block.device, []).append(block)
        client = self._client()
        try:
            while True:
                began = time.monotonic()
                for device in self._devices_due(began):
                    await self._poll(client, device)
                if self._silent.keys() >= self._blocks.keys():
                    self._down(f"no answer from {self.link.url}")
                else:
                    self._up(self._heartbeat)
                await self._pause(began)
        finally:
            client.close()

    def _client(self) -> Client:
        timeout = self.link.timeout
        if not self._serial:
            parts = urlsplit(self.link.url)
            return AsyncModbusTcpClient(
                parts.hostname or "", port=parts.port or 502, timeout=timeout, retries=0, reconnect_delay=0
            )
        port = SerialPort.of(self.link.url, usual_baud=19200)
        return AsyncModbusSerialClient(
            port.name,
            baudrate=port.baud,
            parity=port.parity,
            stopbits=port.stopbits,
            bytesize=port.bytesize,
            timeout=timeout,
            retries=0,
            reconnect_delay=0,
        )

    def _devices_due(self, now: float) -> list[int]:
        """Those that answer, and at most one that does not."""
        answering = [device for device in self._blocks if device not in self._silent]
        if not self._silent:
            return answering
        longest = min(self._silent, key=self._silent.__getitem__)
        rested = now - max(self._silent.values()) >= _SILENT_RETRY
        return [*answering, longest] if rested or not answering else answering

    async def _poll(self, client: Client, device: int) -> None:
        if not client.connected and not await client.connect():
            raise LinkError(f"cannot {'open' if self._serial else 'connect to'} {self.link.url}")
        blocks = self._blocks[device]
        index = 0
        try:
            if self._serial and device in self._silent:
                await self._probe(client, blocks)
            while index < len(blocks):
                if await self._fetch(client, blocks[index]):
                    index += 1
                else:
                    blocks[index : index + 1] = blocks[index].halves()
            self._silent.pop(device, None)
        except ModbusIOException:
            blocks.append(blocks.pop(index))  # one read that it ignores must not starve the rest
            if self._serial:
                await asyncio.sleep(self.link.timeout)
            else:
                client.close()  # a connection that died without a word never answers again
            self._silent[device] = time.monotonic()

    async def _probe(self, client: Client, blocks: Sequence[Block]) -> None:
        sizes = {block.size for block in blocks}
        size = next(size for size in itertools.count(1) if size not in sizes)
        first = blocks[0]
        probe = first._replace(area="input" if first.area == "input" else "holding", size=size)
        reply = await _read(client, probe)
        if not reply.isError() and len(reply.registers) != size:
            raise ModbusIOException("a late reply")
        # That may have been the answer to an earlier probe, or a late refusal: let the real one pass.
        await asyncio.sleep(self.link.timeout)

    async def _fetch(self, client: Client, block: Block) -> bool:
        """False if the block must be read in parts, since one wrong address fails the whole of it."""
        reply = await _read(client, block)
        words: Sequence[int] = ()
        fault = None
        if reply.isError():
            code = reply.exception_code
            if code in _BEHIND_GATEWAY:
                raise ModbusIOException("the gateway has no answer")
            if code in _BUSY:
                return True
            if code in _BAD_ADDRESS and len(block.sensors) > 1:
                return False
            fault = f"the device refuses the read: {_REFUSALS.get(code, 'exception')} (code {code})"
        else:
            bits = block.area in ("coil", "discrete")
            words = [int(bit) for bit in reply.bits] if bits else reply.registers
            if len(words) != (-(-block.size // 8) * 8 if bits else block.size):
                if self._serial:
                    raise ModbusIOException("a reply to another request")
                fault = f"{len(words)} values came instead of {block.size}"
        for sensor in block.sensors:
            self._sample(sensor, None if fault else block.words_of(sensor, words), fault)
        if not block.sensors and not fault:
            self._heartbeat = words[0]
        return True


async def _read(client: Client, block: Block) -> ModbusPDU:
    read = {
        "holding": client.read_holding_registers,
        "input": client.read_input_registers,
        "coil": client.read_coils,
        "discrete": client.read_discrete_inputs,
    }[block.area]
    return await read(block.start, count=block.size, device_id=block.device)
