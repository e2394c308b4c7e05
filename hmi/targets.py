"""Where a form's changes go: to the monitor, or to a what-if's copy of the condition."""

from collections.abc import Sequence
from typing import Protocol

from hmi.edits import calculated_only
from hmi.station import Station
from hmi.undo import reversal
from onboard.api import Batch, Command, Condition, Result


class Target(Protocol):
    station: Station
    is_live: bool

    @property
    def by(self) -> str: ...

    @property
    def condition(self) -> Condition: ...

    @property
    def result(self) -> Result: ...

    async def commit(self, changes: Sequence[Command]) -> None: ...


class Live:
    is_live = True

    def __init__(self, station: Station) -> None:
        self.station = station
        self.undoable: list[Sequence[Command]] = []  # the newest last

    @property
    def by(self) -> str:
        return self.station.signature

    @property
    def condition(self) -> Condition:
        return calculated_only(self.station.known.condition)

    @property
    def result(self) -> Result:
        return self.station.known.status

    async def commit(self, changes: Sequence[Command]) -> None:
        await self.send(changes)
        if reversal(changes, self.by):
            self.undoable.append(changes)

    async def send(self, changes: Sequence[Command]) -> None:
        """All of them, or none."""
        if changes:
            together = (
                Batch.model_validate({"by": self.by, "commands": changes}) if changes[1:] else changes[0]
            )
            await self.station.send(together)
