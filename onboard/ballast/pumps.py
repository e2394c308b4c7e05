"""Sharing flows among the pumps."""

from collections.abc import Mapping, Sequence

import numpy as np

from onboard.ballast.plant import Flows, Plant, Route, Waterline
from onboard.ballast.program import Program
from onboard.ballast.values import Transfer
from onboard.geometry.vector_kernel import Floats
from onboard.unit.ballast_keys import Pump

_WORTH_A_SECOND_PUMP = 0.25  # hours


def tonnes_a_minute(plant: Plant) -> float:
    """Roughly, with every pump running: a scale for weighing minutes against tonnes."""
    return sum(pump.rate for pump in plant.pumps.values()) / 60


def add_time(
    program: Program, plant: Plant, able: Mapping[Route, Sequence[Pump]]
) -> list[tuple[Route, Pump]]:
    """Split the program's flows into a `job` for each able pump; `time` is the busiest one's, in minutes."""
    jobs = [(route, pump) for route, pumps in able.items() for pump in pumps]
    program.add("job", len(jobs))
    program.add("time", 1)
    program.require(0, 0, flow=-np.eye(len(able)), job=[[own == route for own, _ in jobs] for route in able])
    minutes = [
        [(pump.id == id) * 60 * plant.volume_of(route, 1) / pump.rate for route, pump in jobs]
        for id in plant.pumps
    ]
    program.require(high=0, job=minutes, time=-np.ones((len(minutes), 1)))
    return jobs


def _quickest(plant: Plant, flows: Flows, able: Mapping[Route, Sequence[Pump]]) -> tuple[Transfer, ...]:
    program = Program()
    program.add("flow", len(flows), list(flows.values()), list(flows.values()))
    jobs = add_time(program, plant, able)
    found = program.minimise(time=1.0)
    assert found
    return tuple(
        Transfer(source=source, to=to, pump=pump.id, mass=mass)
        for ((source, to), pump), mass in zip(jobs, found["job"].tolist(), strict=True)
        if mass > 1e-6
    )


def with_pumps(
    plant: Plant, flows: Flows, ends: Sequence[tuple[Floats, Waterline]], by_time: bool = False
) -> tuple[Transfer, ...]:
    """Each flow, largest first, goes to the pump that would finish it soonest; idle pumps then join in.

    `ends` are the tanks' masses and the waterline before and after the step.
    """
    if not plant.unit.file.pumps:
        return tuple(Transfer(source=source, to=to, mass=mass) for (source, to), mass in flows.items())
    able = {}
    for route in flows:
        pumps = plant.routes[route]
        able[route] = [
            pump for pump in pumps if not any(plant.hindrance(route, pump, *end) for end in ends)
        ] or pumps[:1]
    if by_time:
        return _quickest(plant, flows, able)
    load, crews = dict.fromkeys(plant.pumps, 0.0), {}
    for route in sorted(flows, key=lambda route: -flows[route]):
        pump = min(able[route], key=lambda pump: (load[pump.id] + flows[route]) / pump.rate)
        load[pump.id] += flows[route]
        crews[route] = [pump]
    for pump in (pump for pump in plant.pumps.values() if not load[pump.id]):
        alone = [route for route in flows if pump in able[route] and load[crews[route][0].id] == flows[route]]
        hours = {route: flows[route] / sum(each.rate for each in crews[route]) for route in alone}
        if hours and max(hours.values()) > _WORTH_A_SECOND_PUMP:
            crews[max(hours, key=hours.__getitem__)].append(pump)
    return tuple(
        Transfer(
            source=route[0],
            to=route[1],
            pump=pump.id,
            mass=mass * pump.rate / sum(each.rate for each in crews[route]),
        )
        for route, mass in flows.items()
        for pump in crews[route]
    )
