"""Raw words to values. Expected words are from IEEE 754 (12.5 is 0x41480000) and two's complement, and
pymodbus's own converter is the independent program."""

import math

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pymodbus.client import AsyncModbusTcpClient as Pymodbus

from onboard.unit.sensors import Sensor
from onboard.watch.decoding import decode, encode


def level(**keys):
    return Sensor(**{"id": "LT", "link": "io", "measures": "sounding", "of": "T", "register": 0} | keys)


@pytest.mark.parametrize(
    ("word_order", "byte_order", "words"),
    [
        ("big", "big", (0x4148, 0x0000)),
        ("little", "big", (0x0000, 0x4148)),
        ("big", "little", (0x4841, 0x0000)),
        ("little", "little", (0x0000, 0x4841)),
    ],
)
def test_every_order_of_words_and_bytes(word_order, byte_order, words):
    sensor = level(word_order=word_order, byte_order=byte_order)
    assert decode(sensor, words).value == 12.5
    assert encode(sensor, 12.5) == words


@settings(derandomize=True, max_examples=60, deadline=None)
@given(
    st.sampled_from(["int16", "uint16", "int32", "uint32", "float32", "float64"]),
    st.sampled_from(["big", "little"]),
    st.integers(-32768, 32767),
)
def test_agrees_with_pymodbus(type, word_order, number):
    number = abs(number) if type.startswith("u") else number
    words = Pymodbus.convert_to_registers(number, Pymodbus.DATATYPE[type.upper()], word_order=word_order)
    sensor = level(type=type, word_order=word_order)
    assert decode(sensor, tuple(words)).value == number
    assert encode(sensor, number) == tuple(words)


def test_words_in_the_wrong_order_are_not_an_empty_tank():
    value, fault = decode(level(), (0x0000, 0x4148))
    assert value is None
    assert "word_order" in fault


@pytest.mark.parametrize(("code", "word"), [(0x8000, 0x8000), (-32768, 0x8000), (0, 0)])
def test_a_fault_code_is_never_a_level(code, word):
    sensor = level(type="int16", scale=0.001, fault_codes=(code,))
    assert [decode(sensor, (each,)).value for each in (1500, word, 2500)] == [1.5, None, 2.5]


def test_a_fault_code_in_a_float32():
    assert decode(level(fault_codes=(-999.9,)), encode(level(), -999.9)).fault == "fault code -999.9"


@pytest.mark.parametrize(
    ("microamperes", "metres"),
    [(4000, 0), (12000, 4), (20000, 8), (3800, -0.1), (0, None), (3600, None), (21000, None)],
)
def test_current_loop_with_the_limits_of_namur_ne_43(microamperes, metres):
    value = decode(level(type="uint16", scale=0.001, span=(0, 8)), (microamperes,)).value
    assert value is None if metres is None else value == pytest.approx(metres)


@pytest.mark.parametrize("raw", [(0xFFFF, 0xFFFF), (0x7F80, 0), (0x4148,), math.nan, "12.5"])
def test_what_is_no_number_has_a_reason(raw):
    value, fault = decode(level(), raw)
    assert value is None
    assert fault


def test_switches():
    assert decode(level(measures="leak", bit=3), (0b1000,)).value == 1
    assert decode(level(measures="leak", bit=3), (0b0111,)).value == 0
    assert decode(level(measures="leak", bit=0, byte_order="little"), (0x0100,)).value == 1
    assert decode(level(measures="leak", area="coil", invert=True), (0,)).value == 1
    assert encode(level(measures="pump", bit=15), 1) == (0x8000,)
