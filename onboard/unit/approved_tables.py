"""The booklet's tables: allowable KG, wind moments and lift coefficients. None is extrapolated."""

import re
from dataclasses import dataclass
from itertools import accumulate, pairwise
from pathlib import Path
from typing import NamedTuple, get_args

import numpy as np
from numpy.typing import ArrayLike

from onboard.errors import InputError, suggestion
from onboard.geometry.vector_kernel import Floats
from onboard.unit.faults import Faults
from onboard.unit.fields import State
from onboard.unit.reader.columns import Column, folded
from onboard.unit.reader.figures import NOTHING
from onboard.unit.reader.quantities import ANGLE, LENGTH, MOMENT, RATIO, SPEED
from onboard.unit.reader.table import MOST_FAULTS, Table, TableSource, read_table

_ROUNDING = 1e-6  # a value this near the end of a table is on it


class KgRow(NamedTuple):
    state: str
    draught: float
    kg: float
    axis: str | None
    curve: str | None


@dataclass(frozen=True)
class KgCurve:
    state: str
    axis: str | None
    name: str | None
    draughts: tuple[float, ...]  # rising; a repeated one is a step
    kgs: tuple[float, ...]

    @property
    def title(self) -> str:
        return " ".join(filter(None, (self.state, self.axis, self.name and f'"{self.name}"')))

    def at(self, draught: float, band: tuple[float, float] | None) -> float | None:
        """The allowable KG; None outside the curve. A single row holds over the state's draught band."""
        on_a_row = [
            kg for each, kg in zip(self.draughts, self.kgs, strict=True) if abs(each - draught) < _ROUNDING
        ]
        if on_a_row:
            return min(on_a_row)
        low, high = band if band and len(self.draughts) == 1 else (self.draughts[0], self.draughts[-1])
        inside = low - _ROUNDING <= draught <= high + _ROUNDING
        return float(np.interp(draught, self.draughts, self.kgs)) if inside else None


@dataclass(frozen=True)
class AllowableKg:
    curves: tuple[KgCurve, ...]

    @property
    def rows(self) -> tuple[KgRow, ...]:
        return tuple(
            KgRow(curve.state, draught, kg, curve.axis, curve.name)
            for curve in self.curves
            for draught, kg in zip(curve.draughts, curve.kgs, strict=True)
        )


_STATES = {state: state for state in get_args(State)} | {
    spelling: state
    for state, spellings in {
        "operating": "operation, operational, drilling, рабочее, эксплуатация, бурение",
        "survival": "storm, severe storm, выживание, штормовое, штормовой, штормовой отстой",
        "transit": "перегон, переход, транспортное",
        "temporary": "временное",
    }.items()
    for spelling in spellings.split(", ")
}
STATE_COLUMN = Column(None, required=True, choices=_STATES)
_KG_COLUMNS = {
    "state": STATE_COLUMN,
    "draught": Column(LENGTH, required=True),
    "kg": Column(LENGTH, required=True, role="z", across="state"),
    "axis": Column(None),
    "curve": Column(None),
}
_HIGHEST = 500.0  # m; more is a table in centimetres that does not say so


# Not "damage.collision": `onboard limits` lists each criterion's own KG beside the one that governs.
_ANOTHER_LIMIT = re.compile(
    rf"(?i)(damage|intact)(?!\.\w)|авар|(max|allow|limit).*(kg|vcg)|\b({'|'.join(_STATES)})\b(?![.-]\w)"
)


def _states(table: Table) -> tuple[str, ...]:
    """A state may stand only in the first of its rows, as a merged cell does in CSV."""
    given = table.texts["state"]
    if any(one and one == other for one, other in pairwise(given)):
        return given
    return tuple(accumulate(given, lambda above, own: own or above))


def _rows_by_curve(table: Table) -> dict[tuple[str, str, str], list[int]]:
    blank = ("",) * len(table.lines)
    rows_of: dict[tuple[str, str, str], list[int]] = {}
    faults, by_spelling = list(table.faults), {folded(each): state for each, state in _STATES.items()}
    for row, (state, axis, curve) in enumerate(
        zip(_states(table), table.texts.get("axis", blank), table.texts.get("curve", blank), strict=True)
    ):
        axis, curve = ("" if text.casefold() in NOTHING - {"none"} else text for text in (axis, curve))
        if not (known := by_spelling.get(folded(state), "")):
            cause = (
                f'unknown state "{state}"{suggestion(state, get_args(State))}' if state else "state is empty"
            )
            faults.append(table.fault(row, cause, "state"))
        if axis.casefold() not in ("", "transverse", "longitudinal"):
            faults.append(table.fault(row, f'axis is "{axis}"; use transverse or longitudinal', "axis"))
        faults += [
            table.fault(row, f"{name} is {table.numbers[name][row]:g} m; name its unit in the heading", name)
            for name in ("draught", "kg")
            if abs(table.numbers[name][row]) > _HIGHEST
        ]
        if len(faults) > MOST_FAULTS:
            break
        rows_of.setdefault((known, axis.casefold(), curve), []).append(row)
    if faults:
        raise Faults(faults)
    return rows_of


def read_allowable_kg(path: Path | TableSource) -> AllowableKg:
    table = read_table(path, _KG_COLUMNS, tolerant=True)
    is_chosen = isinstance(path, TableSource) and "kg" in path.keys.columns
    if not is_chosen and (unread := list(filter(_ANOTHER_LIMIT.search, table.unread))):
        raise InputError(
            f'{table.origin}: the column "{unread[0]}" may be a limit too, and would not be read; give it '
            'rows of its own with a "curve" column, or choose the governing one with columns = { kg = "…" }'
        )
    rows_of = _rows_by_curve(table)
    curves = []
    for (state, axis, name), rows in rows_of.items():
        draughts = table.numbers["draught"]
        if draughts[rows[0]] > draughts[rows[-1]]:
            rows.reverse()
        if (np.diff(draughts[rows]) < 0).any() and len(set(draughts[rows])) < len(rows):
            raise table.error(
                rows[0], f"the {state} curve has a step, so its rows must be in order of draught"
            )
        rows.sort(key=draughts.__getitem__)
        kgs = table.numbers["kg"][rows]
        curves.append(
            KgCurve(state, axis or None, name or None, tuple(draughts[rows].tolist()), tuple(kgs.tolist()))
        )
    return AllowableKg(tuple(curves))


def _within(x: ArrayLike, known: Floats, values: Floats) -> Floats:
    """Linear between rows, and NaN outside them."""
    inside = (np.asarray(x) >= known[0] - _ROUNDING) & (np.asarray(x) <= known[-1] + _ROUNDING)
    return np.where(inside, np.interp(np.asarray(x), known, values), np.nan)


@dataclass(frozen=True, eq=False)
class WindMoments:
    """kN·m on a grid of speed, draught, direction and angle. An axis that the table lacks is None."""

    speeds: tuple[float, ...]
    draughts: Floats | None
    towards: Floats | None
    angles: Floats | None
    moments: Floats  # NaN where the table has no row

    def at(self, speed: float, draught: float, toward: float, angles: Floats) -> Floats:
        """NaN where the table does not reach. Of the listed speeds that do, the nearest is scaled."""
        for row in sorted(range(len(self.speeds)), key=lambda row: abs(self.speeds[row] - speed)):
            by_angle = self._blend(
                self._blend(self.moments[row], self.draughts, draught), *self._around(toward)
            )
            if (known := ~np.isnan(by_angle)).any():
                if self.angles is None:
                    moments = np.full(len(angles), by_angle[0])
                else:
                    moments = _within(angles, self.angles[known], by_angle[known])
                return np.asarray(moments * (speed / self.speeds[row]) ** 2)
        return np.full(len(angles), np.nan)

    def _around(self, toward: float) -> tuple[Floats | None, float, bool]:
        """The directions close into a circle unless that would bridge more than a quarter of it."""
        if self.towards is None:
            return None, toward, False
        closes = bool(self.towards[0] + 360 - self.towards[-1] <= max(90, *np.diff(self.towards), 0))
        return (
            self.towards,
            self.towards[0] + (toward - self.towards[0] + _ROUNDING) % 360 - _ROUNDING,
            closes,
        )

    @staticmethod
    def _blend(values: Floats, known: Floats | None, x: float, closes: bool = False) -> Floats:
        """Interpolate along the first axis, among the rows that hold anything."""
        if known is None:
            return np.asarray(values[0])
        held = np.asarray(~np.isnan(values).reshape(len(known), -1).all(axis=1))
        if closes:
            known, values, held = (
                np.append(known, known[0] + 360),
                np.concatenate([values, values[:1]]),
                np.append(held, held[0]),
            )
        place = float(_within(x, known[held], np.arange(held.sum(), dtype=float))) if held.any() else np.nan
        if np.isnan(place):
            return np.full(values.shape[1:], np.nan)
        below, share = int(place), place % 1
        rows = values[held]
        return np.asarray(rows[below] if share == 0 else rows[below] * (1 - share) + rows[below + 1] * share)


def read_wind_moments(path: Path | TableSource) -> WindMoments:
    table = read_table(
        path,
        {
            "speed": Column(SPEED, required=True),
            "draught": Column(LENGTH),
            "toward": Column(ANGLE),
            "angle": Column(ANGLE),
            "moment": Column(MOMENT, required=True),
        },
    )
    keys = [table.numbers.get(name) for name in ("speed", "draught", "toward", "angle")]
    axes = [None if column is None else np.unique(column) for column in keys]
    shape = [1 if axis is None else len(axis) for axis in axes]
    if np.prod(shape, dtype=float) > 5e6:
        raise InputError(
            f"{table.origin}: the rows must lie on a grid of speeds, draughts, directions and angles"
        )
    given, moments = table.numbers["moment"], np.full(shape, np.nan)
    if (wild := (table.numbers["speed"] <= 0) | (given < 0)).any():
        raise table.error(int(wild.argmax()), "the speed must be above zero, and the moment not below it")
    places = [
        np.zeros(len(given), np.int64) if axis is None or column is None else axis.searchsorted(column)
        for axis, column in zip(axes, keys, strict=True)
    ]
    cells, firsts, which = np.unique(
        np.ravel_multi_index(places, shape), return_index=True, return_inverse=True
    )
    if (clashes := given != given[firsts][which]).any():
        raise table.error(int(clashes.argmax()), "an earlier row gives another moment for the same case")
    moments.flat[cells] = given[firsts]
    speeds, draughts, towards, angles = axes
    assert speeds is not None
    return WindMoments(tuple(speeds.tolist()), draughts, towards, angles, moments)


@dataclass(frozen=True, eq=False)
class LiftTable:
    """RS Part IV Appendix 4's coefficients by angle, as read for this unit from its figures."""

    angles: Floats
    columns: dict[str, Floats]

    def at(self, name: str, angles: Floats) -> Floats:
        return _within(angles, self.angles, self.columns[name])


def read_lift_table(path: Path | TableSource, has_helideck: bool) -> LiftTable:
    names = ["hull_lift", "hull_moment"] + ["helideck_lift"] * has_helideck
    table = read_table(path, {"angle": Column(ANGLE, True), **{name: Column(RATIO, True) for name in names}})
    if (falls := np.diff(table.numbers["angle"]) <= 0).any():
        raise table.error(int(falls.argmax()) + 1, "the angles must rise")
    return LiftTable(table.numbers["angle"], {name: table.numbers[name] for name in names})
