"""The API of a monitor with no sensors and no accounts."""

import asyncio
import json
from contextlib import aclosing
from datetime import timedelta

import aiohttp
import pytest

from onboard.api import (
    AccessError,
    AddWeight,
    Batch,
    ChangeWeight,
    Client,
    ConflictError,
    InputError,
    Lost,
    Remark,
    RemoveWeight,
    SignHandover,
    UnavailableError,
    Weight,
)
from tests.drivers.helpers import free_port
from tests.live.barge import MASS, barge_rig

JSON = {"Content-Type": "application/json"}
REMARK = json.dumps({"by": "Mate", "text": "From a web page"})


@pytest.fixture(scope="module")
def rig(tmp_path_factory):
    with barge_rig(tmp_path_factory.mktemp("api")) as rig:
        yield rig


@pytest.fixture
async def client(rig):
    async with Client(rig.port) as client:
        yield client
        for weight in (await client.condition()).weights:
            await client.send(RemoveWeight(by="Mate", id=weight.id))


@pytest.fixture
async def http(rig):
    async with aiohttp.ClientSession(f"http://127.0.0.1:{rig.port}/api/v1/") as session:
        yield session


def crate(mass=10, **keys):
    return Weight(name="Crate", mass=mass, cog=(0, 0, 11), **keys)


async def test_the_first_status_is_whole_with_no_sensors_at_all(client):
    status = await client.status()
    assert (status.verdict, status.depth, status.simulated) == ("pass", "intact", False)
    assert (status.mass, status.draught) == pytest.approx((MASS, 5))
    assert status.tanks["P"].quality == "manual"


async def test_a_change_is_on_disk_and_in_the_status_when_it_is_confirmed(rig, client):
    receipt = await client.send(AddWeight(by="Mate", weight=crate()))
    entry = rig.entries()[receipt.entry - 1]
    assert (entry.kind, entry.by, entry.details["id"]) == ("weight.add", "Mate", receipt.id)
    assert (await client.status()).mass == pytest.approx(MASS + 10)


async def test_changes_sent_at_once_all_count_and_a_repeated_id_counts_once(client):
    changes = [AddWeight(by="Mate", weight=crate(1, id=id)) for id in ["same"] * 5 + [None] * 10]
    receipts = await asyncio.gather(*map(client.send, changes))
    assert sum(each.changed for each in receipts) == len({each.id for each in receipts}) == 11
    assert (await client.status()).mass == pytest.approx(MASS + 11)


async def test_the_second_of_two_changes_to_one_weight_is_a_conflict(client):
    await client.send(Batch(by="Mate", commands=[AddWeight(by="Mate", weight=crate(id="W"))]))
    (seen,) = (await client.condition()).weights
    await client.send(ChangeWeight(by="Mate", id="W", weight=crate(20), expected=seen))
    with pytest.raises(ConflictError):
        await client.send(ChangeWeight(by="Bosun", id="W", weight=crate(30), expected=seen))


@pytest.mark.parametrize("mass", [1e9, -1e9])
async def test_an_absurd_weight_is_refused_or_fails_and_the_watch_goes_on(client, mass):
    try:
        await client.send(AddWeight(by="Mate", weight=crate(mass)))
    except InputError:
        assert (await client.status()).mass == pytest.approx(MASS)
    else:
        assert (await client.status()).verdict == "fail"


async def test_every_station_hears_of_a_change(rig, client):
    async with Client(rig.port) as other, aclosing(other.stream(silence=20)) as stream, asyncio.timeout(20):
        assert (await anext(stream)).mass == pytest.approx(MASS)
        receipt = await client.send(AddWeight(by="Mate", weight=crate()))
        while (status := await anext(stream)).last_entry < receipt.entry:
            pass
    assert status.mass == pytest.approx(MASS + 10)


async def test_a_client_with_no_monitor_says_so():
    async with Client(free_port()) as client, aclosing(client.stream()) as stream:
        assert isinstance(await anext(stream), Lost)
        with pytest.raises(UnavailableError, match="connection refused"):
            await client.status()


async def test_what_if_leaves_the_live_condition_alone(client):
    live = await client.condition()
    heavy = live.model_copy(update={"weights": (crate(2050),)})
    for depth in ("floating", "intact"):
        result = await client.assess(heavy, depth)
        assert (result.depth, result.verdict, result.draught) == (depth, "fail", pytest.approx(6))
    assert max((await client.curve(90, heavy)).gz) < max((await client.curve(90)).gz)
    assert await client.condition() == live


async def test_a_condition_goes_to_a_file_and_back(client):
    text = await client.condition_text()
    assert "[lightship]\nmass = 9840" in text
    assert await client.read_condition("now.toml", text) == await client.condition()
    with pytest.raises(InputError, match=r"^mine\.toml: tanks.*Q"):
        await client.read_condition("mine.toml", 'format = 1\nstate = "operating"\ntanks.Q.percent = 1')


async def test_the_outline_the_room_on_deck_and_a_manifest(client):
    outline = await client.unit()
    assert set(outline.hull[0].plan) == {(-50, -10), (50, -10), (50, 10), (-50, 10)}
    assert [(tank.id, tank.capacity) for tank in outline.tanks] == [(id, pytest.approx(400)) for id in "PS"]
    room = await client.room("deck")
    assert (room.mass, room.limiting) == (pytest.approx(500, abs=1), "deck.deck")
    manifest = await client.read_manifest("boat.csv", b"name,mass,x,y,z\nPipe,12.5,1,2,11\n")
    assert [(each.name, each.mass, each.cog) for each in manifest.weights] == [("Pipe", 12.5, (1, 2, 11))]


async def test_remarks_are_found_and_corrected(client):
    first = await client.send(Remark(by="Mate", text="[red]Цистерна №1"))
    await client.send(Remark(by="Mate", text="It was the other one", corrects=first.entry))
    assert [entry.id for entry in (await client.log(search="цистерна")).entries] == [first.entry]
    with pytest.raises(InputError, match="no entry 99999"):
        await client.send(Remark(by="Mate", text="?", corrects=99999))
    with pytest.raises(AccessError):
        await client.send(Remark(by="Monitor", text="As if the monitor wrote it"))


async def test_a_handover_takes_two_people(client):
    handed = (await client.send(SignHandover(by="Mate", side="outgoing", page="All well"))).entry
    for by, accepts in (("Mate", handed), ("Bosun", 1)):
        with pytest.raises(InputError):
            await client.send(SignHandover(by=by, side="incoming", accepts=accepts))
    await client.send(SignHandover(by="Bosun", side="incoming", accepts=handed))
    signed = (await client.log(kind="log.handover")).entries
    assert [(each.by, each.details["slack_tanks"]) for each in signed] == [
        ("Mate", ["P", "S"]),
        ("Bosun", ["P", "S"]),
    ]


async def test_the_past_is_replayed_and_trended(client):
    await client.send(AddWeight(by="Mate", weight=crate(id="W")))
    then = (await client.status()).time
    await asyncio.sleep(0.01)  # times are kept to the millisecond
    await client.send(RemoveWeight(by="Mate", id="W"))
    replay = await client.replay(then)
    assert (replay.result.mass, replay.warnings) == (pytest.approx(MASS + 10), ())
    assert (await client.trend_names()).units["tank.P"] == "t"
    points = (await client.trend("tank.P", then - timedelta(hours=1))).points
    assert {point.mean for point in points} == {None, 205}


@pytest.mark.parametrize(
    ("method", "route", "body", "headers", "status", "words"),
    [
        ("POST", "log/remark", REMARK, {**JSON, "Origin": "http://localhost:8000"}, 403, "web pages"),
        ("POST", "log/remark", REMARK, {**JSON, "Host": "rebound.invalid"}, 403, "localhost"),
        ("POST", "log/remark", REMARK, {"Content-Type": "text/plain"}, 415, "application/json"),
        ("GET", "stream", None, {"Origin": "null"}, 403, "web pages"),
        ("GET", "status", None, {"Sec-Fetch-Site": "cross-site"}, 403, "web pages"),
        ("GET", "log/remark", None, {}, 405, "not allowed"),
        ("GET", "nothing", None, {}, 404, "not found"),
        ("POST", "log/remark", "{", JSON, 400, "Invalid JSON"),
        ("POST", "log/remark", '{"by": "Mate", "text": "\\ud800"}', JSON, 400, "Invalid JSON"),
        ("POST", "weight/add", '{"by": "M", "weight": {"name": "W", "mass": NaN}}', JSON, 400, "weight.mass"),
        ("POST", "assess", '{"format": 1, "state": "elevated"}', JSON, 400, "self-elevating"),
        ("GET", "curve?toward=nan", None, {}, 400, "toward"),
        ("GET", "log?limit=-1", None, {}, 400, "limit"),
        ("GET", "trend?name=kg&since=yesterday", None, {}, 400, "not a time"),
        ("GET", "replay?at=1999-01-01", None, {}, 400, "begins at"),
        pytest.param("POST", "log/remark", " " * 2_000_001, JSON, 413, "at most 2 MB", id="huge"),
    ],
)
async def test_a_refusal_says_why_and_changes_nothing(rig, http, method, route, body, headers, status, words):
    before = rig.entries("log")
    async with http.request(method, route, data=body, headers=headers) as answer:
        assert (answer.status, words in (await answer.json())["error"]) == (status, True), await answer.text()
    assert rig.entries("log") == before


async def test_a_flood_of_requests_is_slowed_and_a_client_waits_it_out(client, http):
    async def ask():
        async with http.get("session") as answer:
            return answer.status

    assert set(await asyncio.gather(*(ask() for _ in range(800)))) == {200, 429}
    assert (await client.status()).mass == pytest.approx(MASS)
