from collections.abc import AsyncIterator, Callable, Iterator

import pytest

from onboard.api import Client, Entry, RemoveWeight
from tests.hmi.seat import Seat, seated
from tests.live.rig import Rig


@pytest.fixture(scope="session")
def semi(tmp_path_factory: pytest.TempPathFactory) -> Iterator[Rig]:
    """The demo's unit with its simulated plant. Tests share it, so each puts back what it changes."""
    with Rig(tmp_path_factory.mktemp("semi")) as rig:
        rig.wait_for(lambda status: status.verdict == "pass", 120)
        yield rig


@pytest.fixture
async def seat(semi: Rig) -> AsyncIterator[Seat]:
    """A station of 80 by 24 on it. Weights that the test adds are taken off afterwards."""
    async with Client(semi.port) as client:
        before = {weight.id for weight in (await client.condition()).weights}
        async with seated(semi.port) as seat:
            yield seat
        for weight in (await client.condition()).weights:
            if weight.id not in before:
                await client.send(RemoveWeight(by="Test", id=weight.id))


@pytest.fixture
def logged(semi: Rig) -> Callable[[str], list[Entry]]:
    """The entries of a kind that the logbook on disk has gained during the test."""
    start = semi.status().last_entry
    return lambda kind: [entry for entry in semi.entries(kind) if entry.id > start]
