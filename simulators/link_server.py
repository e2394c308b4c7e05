"""What the simulator's servers share."""

from abc import ABC, abstractmethod
from collections.abc import Mapping, Sequence

from onboard.unit.sensors import Link, Sensor
from onboard.watch.readings import Raw


class LinkServer(ABC):
    """The far end of one link. It listens on loopback only, whatever address the unit's file gives."""

    def __init__(self, link: Link, sensors: Sequence[Sensor]) -> None:
        self.link = link
        self.sensors = sensors

    @abstractmethod
    async def start(self, port: int) -> str:
        """Returns the URL to give the monitor. Raises OSError if the port is taken."""

    @abstractmethod
    async def show(self, raw: Mapping[str, Raw]) -> None:
        """Serve these values, and beat the heartbeat. A sensor that is left out gives no reading."""

    @abstractmethod
    async def stop(self) -> None: ...
