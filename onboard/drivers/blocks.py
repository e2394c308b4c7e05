"""Which Modbus reads fetch a link's sensors."""

from collections.abc import Sequence
from typing import NamedTuple

from onboard.unit.sensors import Area, Link, Sensor


class Block(NamedTuple):
    device: int
    area: Area
    start: int
    size: int
    sensors: tuple[Sensor, ...]  # none for the heartbeat

    def words_of(self, sensor: Sensor, words: Sequence[int]) -> tuple[int, ...]:
        first = (sensor.register_address or 0) - self.start
        return tuple(words[first : first + sensor.count])

    def halves(self) -> tuple["Block", "Block"]:
        middle = len(self.sensors) // 2
        return _spanning(self.device, self.sensors[:middle]), _spanning(self.device, self.sensors[middle:])


def _spanning(device: int, sensors: Sequence[Sensor]) -> Block:
    start = sensors[0].register_address or 0
    end = max((sensor.register_address or 0) + sensor.count for sensor in sensors)
    return Block(device, sensors[0].area, start, end - start, tuple(sensors))


def plan_blocks(link: Link, sensors: Sequence[Sensor]) -> list[Block]:
    """As few reads as max_block and max_gap allow. No value is split between two reads."""

    def place(sensor: Sensor) -> tuple[int, Area, int]:
        return (
            link.device if sensor.device is None else sensor.device,
            sensor.area,
            sensor.register_address or 0,
        )

    blocks: list[Block] = []
    for sensor in sorted(sensors, key=place):
        device, area, address = place(sensor)
        last = blocks[-1] if blocks else None
        if (
            last
            and (last.device, last.area) == (device, area)
            and address <= last.start + last.size + link.max_gap
            and address + sensor.count - last.start <= link.max_block
        ):
            blocks[-1] = _spanning(device, (*last.sensors, sensor))
        else:
            blocks.append(_spanning(device, (sensor,)))
    if link.heartbeat_register is not None:
        blocks.append(Block(link.device, link.heartbeat_area, link.heartbeat_register, 1, ()))
    return blocks
