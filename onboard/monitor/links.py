"""A driver for each of the unit's links."""

from collections.abc import Mapping

from onboard.drivers.base import Driver
from onboard.errors import InputError, suggestion
from onboard.logbook.folder import DataFolder
from onboard.unit.model import Unit
from onboard.unit.sensors import Link, Sensor, check_url

_SHORTEST_POLL = 0.1


def make_drivers(unit: Unit, urls: Mapping[str, str], folder: DataFolder, speed: float) -> list[Driver]:
    links = {link.id: link for link in unit.file.links}
    for id, url in urls.items():
        if id not in links:
            raise InputError(f'--link: the unit has no link "{id}"{suggestion(id, links)}')
        try:
            check_url(links[id].protocol, url)
        except ValueError as error:
            raise InputError(f"--link {id}: {error}") from None
        links[id] = links[id].model_copy(update={links[id].protocol: url})
    drivers = []
    for link in links.values():
        if speed > 1:  # a fast simulation needs as many samples of each wave
            link = link.model_copy(update={"poll": min(link.poll, max(link.poll / speed, _SHORTEST_POLL))})
        drivers.append(
            _driver(unit, link, [each for each in unit.file.sensors if each.link == link.id], folder)
        )
    return drivers


def _driver(unit: Unit, link: Link, sensors: list[Sensor], folder: DataFolder) -> Driver:
    """A protocol's library is loaded only for a unit that uses it."""
    if link.protocol == "modbus":
        from onboard.drivers.modbus import ModbusDriver

        return ModbusDriver(link, sensors)
    if link.protocol == "nmea":
        from onboard.drivers.nmea import NmeaDriver

        return NmeaDriver(link, sensors)
    from onboard.drivers.opcua import Credentials, OpcUaDriver, read_certificate
    from onboard.monitor.certificates import client_identity

    if link.server_certificate is None:
        return OpcUaDriver(link, sensors)
    pinned = read_certificate(unit.folder / link.server_certificate)
    return OpcUaDriver(
        link, sensors, Credentials(pinned, *client_identity(folder), folder.link_password(link.id))
    )
