import asyncio
import os
import socket
from collections import Counter
from pathlib import Path

import pytest
from pynmea2 import NMEASentence

from onboard.drivers.nmea import NmeaDriver
from onboard.drivers.sentences import Listener, parse
from onboard.unit.sensors import Link, Sensor
from simulators.nmea_server import NmeaServer
from tests.drivers.helpers import free_port, running, serial_cable, until, value_of

REAL_LOG = Path(__file__).parents[3] / "shared/data/nmea0183/gofree-merrimac.log"

SENSORS = [
    Sensor(id=id, link="L", measures=measures, sentence=sentence, transducer=transducer)
    for id, measures, sentence, transducer in (
        ("speed", "wind_speed", "MWV", None),
        ("from", "wind_direction", "MWV", None),
        ("vwr-speed", "wind_speed", "VWR", None),
        ("vwr-from", "wind_direction", "VWR", None),
        ("heel", "heel", "XDR", "HEEL"),
        ("trim", "trim", "XDR", "TRIM"),
        ("roll", "heel", "PASHR", None),
        ("pitch", "trim", "PASHR", None),
    )
]


def line(body):
    return f"${body}*{NMEASentence.checksum(body):02X}\r\n"


def heard(*lines):
    listener = Listener(SENSORS)
    sentences = filter(None, map(parse, lines))
    return [(sensor.id, each.value) for sentence in sentences for sensor, each in listener.hear(sentence)]


@pytest.mark.parametrize(
    ("body", "expected"),
    [
        ("WIMWV,270.0,R,36.0,K,A", {"speed": 10.0, "from": 270.0}),
        ("WIMWV,10,R,3600,N,A", {"speed": 1852.0, "from": 10.0}),
        ("WIMWV,270.0,R,36.0,K,V", {"speed": None, "from": None}),
        ("WIMWV,,R,,M,A", {"speed": None, "from": None}),
        ("WIMWV,nan,R,inf,M,A", {"speed": None, "from": None}),
        ("IIVWR,30,L,,N,5.0,M,,K", {"vwr-speed": 5.0, "vwr-from": 330.0}),
        ("IIXDR,A,1.5,D,HEEL,A,0.5,D,TRIM", {"heel": 1.5, "trim": -0.5}),
        ("IIXDR,A,-1.-3,D,HEEL", {"heel": None}),
        (
            "PASHR,085335.000,224.19,T,-01.26,+00.83,+00.00,0.101,0.113,0.267,1,0",
            {"roll": -1.26, "pitch": -0.83},
        ),
    ],
)
def test_sentences_give_the_products_units_and_signs(body, expected):
    assert dict(heard(line(body))) == pytest.approx(expected)


@pytest.mark.parametrize(
    "text", ["$WIMWV,270.0,R,36.0,K,A", "$WIMWV,270.0,R,36.0,K,A*00", "$", "$PASHR*58", "\0ÿ"]
)
def test_a_sentence_without_a_good_checksum_gives_nothing(text):
    assert heard(text) == []


def test_the_theoretical_wind_is_ignored_once_the_relative_one_is_heard():
    assert heard(line("WIMWV,1,R,2,M,A"), line("WIMWV,3,T,4,M,A")) == [("speed", 2), ("from", 1)]


@pytest.mark.skipif(not REAL_LOG.exists(), reason="the recorded NMEA log is not in ../shared/data")
def test_a_real_log_gives_only_possible_values():
    lines = REAL_LOG.read_text("ascii", "replace").splitlines()
    found = heard(*lines)
    counts = Counter(id for id, value in found if value is not None)
    assert counts["speed"] >= sum("MWV" in each and ",R," in each and ",A*" in each for each in lines) > 100
    assert counts["heel"] > 0
    limits = {"speed": 30, "from": 360, "heel": 45, "trim": 45}
    assert all(abs(value) <= limits[id] for id, value in found if value is not None)


async def test_over_tcp_it_finds_a_talker_that_starts_late():
    port = free_port()
    link = Link(id="L", nmea=f"tcp://127.0.0.1:{port}")
    values = dict(zip((each.id for each in SENSORS), (12.5, 300, 8, 200, 1.5, -0.5, -2, 0.25), strict=True))
    talker = NmeaServer(link, SENSORS)
    async with running(NmeaDriver(link, SENSORS)) as driver, asyncio.timeout(20):
        await driver.tried.wait()
        assert "connection refused" in driver.state.error
        await talker.start(port)
        while len(driver.samples) < len(values):
            await talker.show(values)
            await asyncio.sleep(0.05)
        await talker.stop()
        await until(lambda: not driver.state.connected)
    assert {id: value_of(driver, id) for id in values} == values


async def test_over_udp():
    port = free_port(socket.SOCK_DGRAM)
    with socket.socket(type=socket.SOCK_DGRAM) as talker:
        async with running(NmeaDriver(Link(id="L", nmea=f"udp://127.0.0.1:{port}"), SENSORS)) as driver:
            datagram = line("WIMWV,90,R,7,M,A").strip().encode()
            await until(lambda: talker.sendto(datagram, ("127.0.0.1", port)) and driver.samples)
    assert value_of(driver, "speed") == 7


async def test_over_a_serial_port_with_noise_and_sentences_in_pieces():
    text = b"\xff\x00noise" * 300 + line("IIXDR,A,2.5,D,HEEL").encode()
    async with (
        serial_cable() as (theirs, ours),
        running(NmeaDriver(Link(id="L", nmea=f"serial://{ours}?baud=4800"), SENSORS)) as driver,
        asyncio.timeout(20),
    ):
        talker = os.open(theirs, os.O_WRONLY | os.O_NOCTTY)
        while not driver.samples:
            for piece in (text[:-9], text[-9:]):
                await asyncio.sleep(0.05)
                os.write(talker, piece)
        os.close(talker)
    assert value_of(driver, "heel") == 2.5


async def test_a_talker_that_falls_silent_is_a_lost_link():
    sensors = [SENSORS[0].model_copy(update={"stale_after": 0.6})]
    talker = NmeaServer(Link(id="L", nmea="tcp://127.0.0.1:1"), sensors)
    async with running(NmeaDriver(Link(id="L", nmea=await talker.start(0)), sensors)) as driver:
        await driver.tried.wait()
    await talker.stop()
    assert "no sentence with a good checksum" in driver.state.error
