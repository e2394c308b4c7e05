"""Every problem of a unit, in one pass, whether it loads or not."""

import os
import re
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, replace
from pathlib import Path

from onboard.commissioning.metacentre_checks import metacentre_problems
from onboard.commissioning.placement_checks import placement_problems
from onboard.commissioning.problems import Problem, error, warning
from onboard.commissioning.sound_keys import read_sound_keys
from onboard.commissioning.table_checks import table_findings
from onboard.commissioning.tank_checks import tank_problems
from onboard.errors import InputError, suggestion
from onboard.rules.catalogue import criterion_ids
from onboard.rules.unconfirmed import guessed, invented
from onboard.unit.approved_tables import KgCurve
from onboard.unit.build import build_what_loads
from onboard.unit.condition import Condition
from onboard.unit.cross_checks import ON_LEGS, condition_faults
from onboard.unit.faults import faults_of, not_about
from onboard.unit.load import find_unit
from onboard.unit.model import Unit
from onboard.unit.toml_file import read_toml, toml_text

_OUTSIDE_A_TANK = 1.0  # m that a pressure cell may sit below it, on a pipe


@dataclass(frozen=True)
class Validation:
    path: Path
    unit: Unit | None  # as much of it as could be built
    loads: bool
    problems: tuple[Problem, ...]  # errors first

    @property
    def errors(self) -> int:
        return sum(each.severity == "error" for each in self.problems)


def _uncovered(curve: KgCurve, band: tuple[float, float]) -> str:
    first, last = curve.draughts[0], curve.draughts[-1]
    ends = ((band[0], (band[0], min(first, band[1]))), (band[1], (max(last, band[0]), band[1])))
    gaps = dict.fromkeys(gap for end, gap in ends if curve.at(end, band) is None and gap[0] < gap[1])
    return " and ".join(f"{low:g} to {high:g} m" for low, high in gaps)


def _kg_problems(unit: Unit) -> Iterator[Problem]:
    curves, bands = unit.allowable_kg.curves if unit.allowable_kg else (), unit.file.approved.draught
    for state, band in bands.items() if curves else ():
        own = [curve for curve in curves if curve.state == state]
        if not own and state not in ("temporary", *ON_LEGS):
            yield error(
                f"approved.allowable_kg: has no {state} curve, though that state has approved draughts"
            )
        for curve in own:
            if gaps := _uncovered(curve, band):
                # A named curve may be meant for part of the band, where another covers it all.
                is_spare = curve.name and not all(_uncovered(each, band) for each in own)
                yield (warning if is_spare else error)(
                    f"approved.allowable_kg: the {curve.title} curve has a gap: it does not cover {gaps} "
                    f"of the approved draughts, {band[0]:g} to {band[1]:g} m"
                )
    for curve in curves:
        if len(curve.draughts) == 1 and curve.state not in bands:
            yield error(
                f"approved.allowable_kg: the {curve.state} curve has one row, which holds at one draught; "
                f"give approved.draught.{curve.state}"
            )


def _sensor_problems(unit: Unit) -> Iterator[Problem]:
    """Beside those that keep the unit from loading."""
    links = {link.id: link for link in unit.file.links}
    users = defaultdict(list)
    for sensor in (each for each in unit.file.sensors if each.link in links):
        link = links[sensor.link]
        if sensor.node:
            users[f"the node {sensor.node}", link.url].append(sensor)
        elif sensor.register_address is not None:
            device = link.device if sensor.device is None else sensor.device
            for address in range(sensor.register_address, sensor.register_address + sensor.count):
                users[f"register {address}", str((link.url, device, sensor.area, sensor.bit))].append(sensor)
        tank = unit.tanks.get(sensor.of or "")
        if sensor.measures == "pressure" and sensor.z is not None and tank and tank.solid:
            low, high = (corner[2] for corner in tank.solid.bounds)
            if not low - _OUTSIDE_A_TANK <= sensor.z < high:
                yield error(
                    f'sensor "{sensor.id}": z = {sensor.z:g} is outside its tank, {low:g} to {high:g} m'
                )
    shared = {
        other.id: f'sensor "{other.id}": {address} is also used by "{first.id}"'
        for (address, _), (first, *others) in reversed(users.items())
        for other in others
        if other.node or other.link != first.link
    }
    yield from map(error, reversed(shared.values()))


def _condition_faults(unit: Unit, path: Path, lost: set[str]) -> Iterator[str]:
    """Of each file beside the unit's that has a state."""
    for each in sorted(path.parent.glob("*.toml")):
        try:
            if each != path and re.search(r"(?m)^\s*state\s*=", toml_text(each).partition("\n[")[0]):
                faults = not_about(lost, condition_faults(read_toml(each, Condition), unit))
                yield from (f"{each}: {fault}" for fault in faults)
        except InputError as refusal:
            yield from faults_of(refusal)


def _untested(unit: Unit) -> Unit:
    """With parts missing, every test condition would fail for that alone."""
    return replace(unit, file=unit.file.model_copy(update={"test_conditions": ()}))


def _unit_problems(unit: Unit, lost: set[str], loads: bool) -> Iterator[Problem]:
    yield from placement_problems(unit, None if lost & {"[hull]", "[cutout]"} else unit.hull)
    yield from tank_problems(unit)
    yield from _kg_problems(unit)
    if not lost & {"[hull]", "[cutout]"}:
        yield from metacentre_problems(unit)
    yield from _sensor_problems(unit)
    yield from (Problem(*finding) for finding in table_findings(unit if loads else _untested(unit)))
    sizes = unit.file.weight_control
    if not (unit.file.hull or "[hull]" in lost or (sizes.length and sizes.breadth)):
        yield warning("weight_control: give length and breadth, or a shift of the lightship cannot be judged")
    if loads and unit.file.approved.waived:
        known = criterion_ids(unit)
        for id in sorted(unit.file.approved.waived.keys() - known):
            yield warning(f'approved.waived: there is no criterion "{id}"{suggestion(id, known)}')


def validate(name: str | os.PathLike[str]) -> Validation:
    """Raises InputError only if there is no such unit."""
    path = find_unit(name)
    file, faults, lost = read_sound_keys(path)
    unit, problems = None, list[Problem]()
    if file:
        unit, unbuilt = build_what_loads(file, path)
        faults += [each for each in not_about(lost, unbuilt) if not ("[hull]" in lost and "[[hull]]" in each)]
        lost |= {each.id for each in file.tanks} - unit.tanks.keys()
        lost |= {each.id for each in file.compartments} - unit.compartments.keys()
        problems += _unit_problems(unit, lost, loads=not faults)
        problems += map(warning, filter(None, (invented(unit), guessed(unit))))
        kg_is_read = unit.allowable_kg or not (file.approved.allowable_kg or "[approved]" in lost)
        problems += [
            error(fault)
            for fault in _condition_faults(unit, path, lost)
            if kg_is_read or "kg_curve" not in fault
        ]
    folder = f"{path.parent}{os.sep}" if path.parent.parts else ""
    problems = [
        each._replace(
            message=each.message.removeprefix(f"{path}: ").replace(f": {folder}", ": ").removeprefix(folder)
        )
        for each in (*map(error, faults), *problems)
    ]
    ordered = sorted(dict.fromkeys(problems), key=lambda each: each.severity)
    return Validation(path, unit, loads=not faults, problems=tuple(ordered))
