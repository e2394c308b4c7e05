"""Reading a tank's table: its levels, its volumes, and their corrections for trim and heel."""

from bisect import bisect_right
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path

import numpy as np

from onboard.errors import InputError
from onboard.geometry.solid import Solid
from onboard.geometry.vector_kernel import Floats, Integers
from onboard.unit.faults import Faults
from onboard.unit.reader.quantities import LENGTH, VOLUME
from onboard.unit.reader.table import Table, TableSource, has_column, read_table
from onboard.unit.schema import TankKeys
from onboard.unit.tank_centres import UprightColumns, completed
from onboard.unit.tank_columns import COLUMNS, FULL, HEEL_COLUMNS, TRIM_COLUMNS, keys_for
from onboard.unit.tank_table import ByAngle, TankTable

_DEEPEST = 150.0  # m; more is a table in centimetres that does not say so


def out_of_order(values: Floats) -> list[int]:
    """The fewest entries without which the rest never fall: the slips, and not their sound neighbours."""
    ends: list[float] = []
    last_of: list[int] = []
    before: dict[int, int | None] = {}
    for row, value in enumerate(values.tolist()):
        length = bisect_right(ends, value)
        before[row] = last_of[length - 1] if length else None
        ends[length : length + 1], last_of[length : length + 1] = [value], [row]
    kept, at = set(), last_of[-1] if last_of else None
    while at is not None:
        kept.add(at)
        at = before[at]
    return [row for row in range(len(values)) if row not in kept]


def _soundings(table: Table, datum: float | None = None) -> tuple[Floats, float | None, str]:
    """Each row's sounding, the sum of sounding and ullage, and the column that gave the level."""
    soundings, ullages = table.numbers.get("sounding"), table.numbers.get("ullage")
    if soundings is not None:
        sums = np.array([]) if ullages is None else (soundings + ullages)[np.isfinite(soundings + ullages)]
        return soundings, float(sums[0]) if len(sums) else None, "sounding"
    if ullages is None:
        raise table.lacks("sounding", "ullage")
    datum = float(ullages[np.isfinite(ullages)].max(initial=0)) if datum is None else datum
    return np.where(ullages == FULL, FULL, datum - ullages), datum, "ullage"


def _falling_volumes(table: Table, rows: Integers) -> Iterator[str]:
    """Where dropping either of two rows would mend the order, both are named."""
    volumes, word = table.numbers["volume"], "line" if table.origin.sheet is None else "row"

    def shown(row: int) -> str:
        return "FULL" if volumes[row] == FULL else f"{volumes[row]:g} m³"

    # In a tie, the search from the bottom blames the high figure, and that from the top the low one.
    from_top = rows[::-1][out_of_order(-volumes[rows[::-1]])][::-1]
    for row, other in zip(rows[out_of_order(volumes[rows])].tolist(), from_top.tolist(), strict=True):
        slip = f"{shown(row)} is out of step with the other rows"
        if volumes[other] < volumes[row]:
            slip = f"either {shown(row)} here or {shown(other)} in {word} {table.lines[other]} is wrong"
        yield table.fault(row, f"the volume falls as the level rises: {slip}", "volume")


def _rising_rows(table: Table, rows: Integers, soundings: Floats, level: str, faults: list[str]) -> Integers:
    """The rows of one trim by rising sounding, less those that repeat or are faulty."""
    volumes = table.numbers["volume"]
    with_a_level = {FULL, *volumes[rows[np.isfinite(soundings[rows])]].tolist()}
    for row in rows[~np.isfinite(soundings[rows])].tolist():
        if soundings[row] != FULL:
            faults.append(table.fault(row, f"{level} is empty", level))
        elif volumes[row] not in with_a_level:
            faults.append(table.fault(row, f"give the {level} at which the tank is full", level))
    rows = rows[np.isfinite(soundings[rows]) & ~np.isnan(volumes[rows])]
    if (steps := np.sign(np.diff(soundings[rows]))).any():
        rows = rows[:: int(np.sign(steps.sum()) or steps[steps != 0][0])]
    same_level = np.diff(soundings[rows], prepend=np.nan) == 0
    rows = rows[~(same_level & ((volumes[rows] == np.roll(volumes[rows], 1)) | (volumes[rows] == FULL)))]
    astray = out_of_order(soundings[rows]) or np.flatnonzero(np.diff(soundings[rows], prepend=np.nan) == 0)
    if len(astray):
        named = astray if len(rows) > 3 else [int(rows.argmax())]  # of three rows, any could be the slip
        faults += [table.fault(rows[each], "the levels must run steadily one way", level) for each in named]
        rows = np.delete(rows, astray)
    faults += _falling_volumes(table, rows)
    faults += [table.fault(row, "the volume is negative", "volume") for row in rows[volumes[rows] < 0]]
    return rows


def _by_angle(table: Table, name: str, key: str, groups: dict[float, Integers], soundings: Floats) -> ByAngle:
    angles = sorted(groups)
    if not angles[0] <= 0 <= angles[-1]:
        raise InputError(
            f"{table.origin}: it needs a {name} for no {key}, or for {key}s on both sides of that"
        )
    listed = np.unique(soundings[np.concatenate(list(groups.values()))])
    if len(listed) * len(angles) > 5e6:
        raise InputError(f"{table.origin}: each {key} must be listed at the same levels")
    values = table.numbers[name]
    values = np.minimum(values, values[np.isfinite(values)].max(initial=0))
    # A trim's volumes may be left blank where the tank is dry, or full.
    ends = (0.0, values.max()) if name == "volume" else (None, None)
    rows = [np.interp(listed, soundings[groups[angle]], values[groups[angle]], *ends) for angle in angles]
    return ByAngle(listed, np.array(angles), np.array(rows))


def _groups(angles: Floats, key: str, table: Table) -> dict[float, Integers]:
    if len(distinct := np.unique(angles[~np.isnan(angles)])) > 400:
        raise InputError(f"{table.origin}: has more than 400 different {key}s")
    if steep := [angle for angle in distinct.tolist() if abs(angle) > 45]:
        raise InputError(f"{table.origin}: {steep[0]:g}° is no {key} for a tank table; check the headings")
    return {angle: np.flatnonzero(angles == angle) for angle in distinct.tolist()}


def _corrections(
    source: TableSource, way: str, datum: float | None, apart: bool = False
) -> tuple[ByAngle | None, bool]:
    """For heel or for trim; and whether they are to the volume, and not to the sounding."""
    name, columns = f"{way}_correction", dict(HEEL_COLUMNS if way == "heel" else TRIM_COLUMNS)
    columns[name] = replace(columns[name], required=apart)
    if not (apart or has_column(keys_for(source, columns), columns, name)):
        return None, False
    table = read_table(keys_for(source, columns), columns)
    if not {way, name} <= table.numbers.keys():
        raise InputError(f"{table.origin}: the {way} corrections need a column for each {way}")
    if not (unit := table.units[name]):
        raise InputError(
            f"{table.origin}: the {way} corrections could be to the sounding or to the volume; put their "
            f'unit in the heading, as in "{way.title()} 1° (cm)", or give units = {{ {name} = "cm" }}'
        )
    if "sounding" not in table.numbers and datum is None:
        raise InputError(f"{table.origin}: is by ullage, and the tank's table has no ullages")
    soundings, _, level = _soundings(table, datum)
    if level == "ullage" and unit in LENGTH:
        table.numbers[name] *= -1
    groups = {}
    for angle, rows in _groups(table.numbers[way], way, table).items():
        rows = rows[np.isfinite(soundings[rows])]
        if len(rows):
            groups[angle] = rows[np.argsort(soundings[rows], kind="stable")]
    if not groups:
        raise InputError(f"{table.origin}: the {way} corrections have no levels")
    if 0.0 not in groups:  # upright there is nothing to correct
        soundings = np.append(soundings, soundings[next(iter(groups.values()))[0]])
        table.numbers[name] = np.append(table.numbers[name], 0.0)
        groups[0.0] = np.array([len(soundings) - 1])
    return _by_angle(table, name, way, groups, soundings), unit in VOLUME


def _corrected_for_trim(level: ByAngle, source: TableSource, datum: float | None) -> ByAngle:
    """A table of one volume column, with any corrections for trim worked into a column for each trim."""
    corrections, of_volume = _corrections(source, "trim", datum)
    if not corrections:
        return level
    listed, volumes = level.soundings, level.values[0]
    added = [np.interp(listed, corrections.soundings, each) for each in corrections.values]
    rows = [volumes + each if of_volume else np.interp(listed + each, listed, volumes) for each in added]
    return ByAngle(listed, corrections.angles, np.clip(rows, 0, volumes.max()))


def read_tank_table(
    path: Path | TableSource,
    keys: TankKeys | None = None,
    solid: Solid | None = None,
    heel_table: TableSource | None = None,
) -> TankTable:
    """What the table lacks comes from the tank's keys, or else from its shape."""
    source = TableSource(path) if isinstance(path, Path) else path
    table = read_table(keys_for(source, COLUMNS), COLUMNS, tolerant=True)
    soundings, datum, level = _soundings(table)
    faults: list[str] = []
    groups = {
        trim: _rising_rows(table, rows, soundings, level, faults)
        for trim, rows in _groups(table.numbers.get("trim", np.zeros(len(soundings))), "trim", table).items()
    }
    named = {
        fault.partition(" is ")[0] for fault in table.faults
    }  # a cell that is no number is not empty too
    if faults := [*table.faults, *(fault for fault in faults if fault.partition(" is ")[0] not in named)]:
        raise Faults(faults)
    too_short = InputError(f"{table.origin}: a tank table needs at least two rows, and some volume")
    if min(map(len, groups.values())) < 2:
        raise too_short
    by_trim = _by_angle(table, "volume", "trim", groups, soundings)
    if len(groups) == 1:
        by_trim = _corrected_for_trim(by_trim, source, datum)
    volumes = by_trim.at(0.0)
    count = int(volumes.argmax()) + 1
    if count < 2:
        raise too_short
    if (deepest := np.abs(by_trim.soundings).max()) > _DEEPEST:
        raise InputError(
            f'{table.origin}: the {level} reaches {deepest:g} m; name its unit in the heading: "{level} (cm)"'
        )
    corrections, of_volume = _corrections(heel_table or source, "heel", datum, apart=heel_table is not None)
    upright = TankTable(
        by_trim.soundings[:count],
        volumes[:count],
        centres=None,
        inertias=None,
        ullage_datum=datum,
        padded_to=float(by_trim.soundings[-1]),
        volumes_by_trim=by_trim if len(by_trim.angles) > 1 else None,
        heel_corrections=corrections,
        heel_corrects_volume=of_volume,
    )
    return completed(
        upright, UprightColumns(source, table, groups[min(groups, key=abs)], soundings), keys, solid
    )
