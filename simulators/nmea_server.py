"""A link's wind and attitude as NMEA 0183 sentences, over TCP."""

import asyncio
from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress

from pynmea2 import NMEASentence

from onboard.monitor.settings import LOOPBACK
from onboard.unit.sensors import Link, Sensor
from onboard.watch.readings import Raw
from simulators.link_server import LinkServer

_MOST_UNSENT = 65536  # bytes; a listener that has stopped reading misses sentences


def sentences(sensors: Sequence[Sensor], raw: Mapping[str, Raw]) -> Iterator[str]:
    instruments: dict[tuple[str, str | None, str | None], dict[str, float]] = {}
    for sensor in sensors:
        if isinstance(value := raw.get(sensor.id), int | float):
            instrument = sensor.talker or "II", sensor.sentence, sensor.transducer
            instruments.setdefault(instrument, {})[sensor.measures] = value
    for (talker, kind, transducer), values in instruments.items():
        speed, bearing = values.get("wind_speed", 0), values.get("wind_direction", 0) % 360
        roll, pitch = values.get("heel", 0), -values.get("trim", 0)
        body = {
            "MWV": f"{talker}MWV,{bearing:.1f},R,{speed:.1f},M,A",
            "VWR": f"{talker}VWR,{min(bearing, 360 - bearing):.1f},{'RL'[bearing > 180]},,N,{speed:.1f},M,,K",
            "XDR": f"{talker}XDR,A,{roll if 'heel' in values else pitch:.3f},D,{transducer}",
            "PASHR": f"PASHR,000000.000,0.00,T,{roll:.3f},{pitch:.3f},0.00,0.02,0.02,0.1,1,0",
        }[kind or ""]
        yield f"${body}*{NMEASentence.checksum(body):02X}\r\n"


class NmeaServer(LinkServer):
    def __init__(self, link: Link, sensors: Sequence[Sensor]) -> None:
        super().__init__(link, sensors)
        self._listeners: set[asyncio.StreamWriter] = set()
        self._server: asyncio.Server | None = None

    async def start(self, port: int) -> str:
        self._server = await asyncio.start_server(self._attend, LOOPBACK, port)
        return f"tcp://{LOOPBACK}:{self._server.sockets[0].getsockname()[1]}"

    async def show(self, raw: Mapping[str, Raw]) -> None:
        text = "".join(sentences(self.sensors, raw)).encode(errors="replace")
        for listener in self._listeners:
            if listener.transport.get_write_buffer_size() < _MOST_UNSENT:
                listener.write(text)

    async def stop(self) -> None:
        if self._server:
            self._server.close()
        for listener in self._listeners:
            listener.close()
        await asyncio.sleep(0.01)  # for each `_attend` to see it

    async def _attend(self, reader: asyncio.StreamReader, writer: asyncio.StreamWriter) -> None:
        self._listeners.add(writer)
        with suppress(OSError):
            while await reader.read(4096):
                pass
        self._listeners.remove(writer)
        writer.close()
