"""The unit file's links and sensors."""

from typing import Annotated, Literal

from pydantic import Field

from onboard.unit.fields import Flag, Name, Number, PlanPoint, Positive, Section


class Link(Section):
    id: Name
    modbus: str | None = None
    opcua: str | None = None
    device: Annotated[int, Field(strict=True, ge=0, le=255)] = 1


class Sensor(Section):
    id: Name
    link: Name
    measures: Literal[
        "sounding", "heel", "trim", "draught", "tension", "weight", "wind_speed", "wind_direction", "leak"
    ]
    of: Name | None = None
    at: PlanPoint | None = None
    register_address: Annotated[int, Field(strict=True, ge=0, le=65535)] | None = Field(
        None, alias="register"
    )
    area: Literal["holding", "input"] = "holding"
    type: Literal["float32", "float64", "int16", "uint16", "int32", "uint32"] = "float32"
    word_order: Literal["big", "little"] = "big"
    node: str | None = None
    scale: Number = 1.0
    offset: Number = 0.0
    stale_after: Positive = 5.0
    essential: Flag = True


class WatchSettings(Section):
    """The unit file's [watch]: what the live alarms are set to."""


class TankWatch(Section):
    """The keys of a [[tank]] that only the live watch reads."""

    watch: Literal["still", "consumed", "active"] | None = None


def check_sensors(
    links: tuple[Link, ...], sensors: tuple[Sensor, ...], subjects: dict[str, set[str]]
) -> list[str]:
    """Faults between sensors and the rest of the file. `subjects` maps "tank", "compartment",
    "mooring", "leg" and "load" to their ids."""
    known = {link.id for link in links}
    return [f'sensor "{each.id}": no link "{each.link}"' for each in sensors if each.link not in known]
