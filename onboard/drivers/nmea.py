"""NMEA 0183 over TCP, UDP or a serial port. It only listens."""

import asyncio
import os
import re
import socket
from collections.abc import AsyncIterator, Awaitable, Callable, Sequence
from contextlib import asynccontextmanager
from ipaddress import ip_address
from urllib.parse import urlsplit

import serial

from onboard.drivers.base import Driver, LinkError, SerialPort
from onboard.drivers.sentences import Listener, parse
from onboard.unit.sensors import Link, Sensor

Receive = Callable[[], Awaitable[bytes]]

_LONGEST_LINE = 1024


class NmeaDriver(Driver):
    def __init__(self, link: Link, sensors: Sequence[Sensor]) -> None:
        super().__init__(link, sensors)
        self._silence = max((sensor.stale_after for sensor in sensors), default=5.0)

    async def _session(self) -> None:
        source = {"tcp": _tcp, "udp": _udp, "serial": _serial}[urlsplit(self.link.url).scheme]
        listener = Listener(self.sensors)
        rest = b""
        try:
            async with asyncio.timeout(self._silence) as deadline, source(self.link.url) as receive:
                while chunk := await receive():
                    *lines, rest = re.split(rb"[\r\n]+", rest[-_LONGEST_LINE:] + chunk)
                    for line in lines:
                        if sentence := parse(line[-_LONGEST_LINE:].decode("ascii", "replace")):
                            for sensor, heard in listener.hear(sentence):
                                self._sample(sensor, *heard)
                            self._up()
                            deadline.reschedule(asyncio.get_running_loop().time() + self._silence)
                    await asyncio.sleep(0)  # a talker that floods must not hold up the watch
        except TimeoutError:
            raise LinkError(f"no sentence with a good checksum from {self.link.url}") from None
        raise LinkError(f"{self.link.url} has closed the connection")


@asynccontextmanager
async def _tcp(url: str) -> AsyncIterator[Receive]:
    parts = urlsplit(url)
    reader, writer = await asyncio.open_connection(parts.hostname, parts.port)
    try:
        yield lambda: reader.read(4096)
    finally:
        writer.close()


@asynccontextmanager
async def _udp(url: str) -> AsyncIterator[Receive]:
    parts = urlsplit(url)
    loop = asyncio.get_running_loop()
    family, kind, _, _, address = (
        await loop.getaddrinfo(parts.hostname, parts.port, type=socket.SOCK_DGRAM)
    )[0]
    with socket.socket(family, kind) as listening:
        listening.setblocking(False)
        listening.setsockopt(socket.SOL_SOCKET, socket.SO_REUSEADDR, 1)  # others may want the same broadcast
        listening.bind(address)
        if family == socket.AF_INET and (group := ip_address(address[0])).is_multicast:
            listening.setsockopt(socket.IPPROTO_IP, socket.IP_ADD_MEMBERSHIP, group.packed + bytes(4))

        async def receive() -> bytes:
            return await loop.sock_recv(listening, 65536) + b"\n"

        yield receive


@asynccontextmanager
async def _serial(url: str) -> AsyncIterator[Receive]:
    port = SerialPort.of(url, usual_baud=4800)
    loop = asyncio.get_running_loop()
    readable = asyncio.Event()
    with serial.Serial(
        port.name, port.baud, port.bytesize, port.parity, port.stopbits, exclusive=True
    ) as line:

        async def receive() -> bytes:
            await readable.wait()
            # Until after the read, so that a stale "readable" is never acted on.
            loop.remove_reader(line.fileno())
            readable.clear()
            try:
                return os.read(line.fileno(), 4096)
            finally:
                loop.add_reader(line.fileno(), readable.set)

        loop.add_reader(line.fileno(), readable.set)
        try:
            yield receive
        finally:
            loop.remove_reader(line.fileno())
