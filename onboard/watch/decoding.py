"""From what a device answered to a value in engineering units, and back for the simulators."""

import math
import struct
from typing import NamedTuple

from onboard.unit.sensors import SWITCHES, Sensor
from onboard.watch.readings import Raw

UNITS = {
    "sounding": "m",
    "ullage": "m",
    "pressure": "kPa",
    "density": "t/m³",
    "heel": "°",
    "trim": "°",
    "draught": "m",
    "tension": "kN",
    "weight": "t",
    "wind_speed": "m/s",
    "wind_direction": "°",
    **dict.fromkeys(SWITCHES, ""),
}
LOOP_LOW, LOOP_HIGH = 4.0, 20.0  # mA
LOOP_FAILED_LOW, LOOP_FAILED_HIGH = 3.6, 21.0  # NAMUR NE 43

_FORMATS = {"int16": ">h", "uint16": ">H", "int32": ">i", "uint32": ">I", "float32": ">f", "float64": ">d"}
# No instrument gives so small a number, but a round float does when its words are read in the wrong order.
_SWAPPED_BELOW = 1e-30


class Decoded(NamedTuple):
    value: float | None
    fault: str | None = None


def decode(sensor: Sensor, raw: Raw) -> Decoded:
    """Order, type, fault codes, scale and offset, then the current loop. The watch checks the range."""
    if isinstance(raw, tuple):
        if len(raw) != sensor.count:
            return Decoded(None, f"{len(raw)} registers came instead of {sensor.count}")
        number = _unpack(sensor, raw)
    elif isinstance(raw, int | float):
        number = float(raw)
    else:
        return Decoded(None, "the value is not a number")
    if not math.isfinite(number):
        return Decoded(None, "the value is not a number")
    for code in sensor.fault_codes:
        if _is_code(sensor, number, code):
            return Decoded(None, f"fault code {code:.10g}")
    if 0 < abs(number) < _SWAPPED_BELOW and isinstance(raw, tuple):
        return Decoded(None, f"{number:.1e} is no reading: check word_order and byte_order")
    value = number * sensor.scale + sensor.offset
    if sensor.span:
        if not LOOP_FAILED_LOW < value < LOOP_FAILED_HIGH:
            return Decoded(None, f"the loop current is {value:.1f} mA")
        low, high = sensor.span
        value = low + (high - low) * (value - LOOP_LOW) / (LOOP_HIGH - LOOP_LOW)
    if sensor.measures in SWITCHES:
        return Decoded(float((value != 0) != sensor.invert))
    return Decoded(value)


def signal_of(sensor: Sensor, value: float) -> float:
    """What `raw × scale + offset` is for a value: the loop current, if the sensor has a span."""
    if sensor.measures in SWITCHES:
        value = float(bool(value) != sensor.invert)
    if not sensor.span:
        return value
    low, high = sensor.span
    return LOOP_LOW + (LOOP_HIGH - LOOP_LOW) * (value - low) / (high - low)


def pack(sensor: Sensor, number: float) -> Raw:
    """What a device answers for a raw number. An integer saturates, as a converter does."""
    if sensor.register_address is None:
        return number
    if sensor.is_bit:
        words: tuple[int, ...] = (int(bool(number)) << (sensor.bit or 0),)
        return words if sensor.bit is None else _reordered(sensor, words)
    if "int" in sensor.type:
        size = 1 << 16 * sensor.count
        lowest = 0 if sensor.type.startswith("u") else -size // 2
        number = min(max(round(number), lowest), lowest + size - 1)
    return _reordered(sensor, struct.unpack(f">{sensor.count}H", struct.pack(_FORMATS[sensor.type], number)))


def encode(sensor: Sensor, value: float) -> Raw:
    """The inverse of `decode`."""
    return pack(sensor, (signal_of(sensor, value) - sensor.offset) / sensor.scale)


def _reordered(sensor: Sensor, words: tuple[int, ...]) -> tuple[int, ...]:
    if sensor.byte_order == "little":
        words = tuple((word >> 8) | (word & 0xFF) << 8 for word in words)
    return words[::-1] if sensor.word_order == "little" else words


def _unpack(sensor: Sensor, words: tuple[int, ...]) -> float:
    if sensor.area in ("coil", "discrete"):
        return float(words[0])
    words = _reordered(sensor, words)
    if sensor.bit is not None:
        return float(words[0] >> sensor.bit & 1)
    return float(struct.unpack(_FORMATS[sensor.type], struct.pack(f">{len(words)}H", *words))[0])


def _is_code(sensor: Sensor, number: float, code: float) -> bool:
    if sensor.register_address is not None and "int" in sensor.type:
        # Manuals write the same word as 0x8000 or as -32768.
        return (number - code) % (1 << 16 * sensor.count) == 0
    return math.isclose(number, code, rel_tol=1e-7)  # a float32 holds -999.9 only nearly
