"""A fast simulation is sampled less than once a second, which would turn waves into false slow changes.
So its gauges show the mean since they were last served, as a damped transmitter does."""

from collections.abc import Sequence
from statistics import fmean

from onboard.unit.sensors import LEVELS, Sensor
from onboard.watch.decoding import decode, encode
from simulators.scenario import Scenario, Tick

_MOVED_BY_WAVES = (*LEVELS, "draught", "heel", "trim", "tension", "weight", "wind_speed")


def damped_step(scenario: Scenario, sensors: Sequence[Sensor], seconds: float) -> Tick:
    parts = round(seconds)
    if parts < 3:
        return scenario.step(seconds)
    ticks = [scenario.step(seconds / parts) for _ in range(parts)]
    raw = dict(ticks[-1].raw)
    for sensor in sensors:
        if sensor.measures in _MOVED_BY_WAVES:
            values = [decode(sensor, tick.raw[sensor.id]).value for tick in ticks if sensor.id in tick.raw]
            good = [value for value in values if value is not None]
            if len(good) == parts:  # a fault is served as it is
                raw[sensor.id] = encode(sensor, fmean(good))
    commands = [command for tick in ticks for command in tick.commands]
    return Tick(raw, commands, [note for tick in ticks for note in tick.notes])
