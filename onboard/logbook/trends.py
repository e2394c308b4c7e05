"""Trends: an unchained database, thinned with age.

A frame holds the low, mean and high of every series over one interval, as float32 in the order of the series'
ids, with NaN for no good value. So a write touches a few pages however many sensors there are. When a coarser
interval ends, the finer frames within it are summed up into one. Each tier keeps a number of frames rather
than a span of time: that bounds the file, and a clock set years ahead wipes nothing.
"""

import math
import sqlite3
from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from datetime import UTC, datetime
from itertools import groupby, pairwise
from pathlib import Path

import numpy as np
from numpy.typing import NDArray
from sqlite_utils import Database

from onboard.api.messages import Trend, TrendPoint
from onboard.errors import InputError, suggestion
from onboard.logbook.schema import TRENDS, DamagedError, migrate, reading

HOUR, DAY = 3600, 86400
TIERS = {2: 6 * HOUR, 60: 14 * DAY, 600: 400 * DAY, HOUR: 1830 * DAY}  # seconds a frame: seconds kept
FINEST = min(TIERS)
_CELL = 12  # bytes of one series in a frame
_THIN_WITH = 600

Frame = NDArray[np.float32]  # series × (low, mean, high)
Reading = tuple[float | None, str]  # a value and its unit


class TrendWriter:
    """Use it from one thread. Raises sqlite3.Error or OSError when the disk fails, and can then be reused."""

    def __init__(self, path: Path) -> None:
        self._path = path
        self._db: Database | None = None
        self._columns: dict[str, int] = {}
        self._latest: int | None = None

    def add(self, time: datetime, readings: Mapping[str, Reading]) -> None:
        start = int(time.timestamp()) // FINEST * FINEST
        try:
            db = self._open()
            with db.atomic():
                for name in [name for name in readings if name not in self._columns]:
                    self._columns[name] = column = len(self._columns)
                    db.conn.execute("INSERT INTO series VALUES (?, ?, ?)", (column, name, readings[name][1]))
                values = np.full(len(self._columns), np.nan)
                for name, (value, _) in readings.items():
                    if value is not None and abs(value) < 1e30:
                        values[self._columns[name]] = value
                frame = np.repeat(values[:, None], 3, axis=1).astype("<f4")
                if self._latest is not None:
                    _sum_up(db.conn, self._latest, start)
                _store(db.conn, FINEST, start, _merged([frame, *_frames(db.conn, FINEST, start, start + 1)]))
        except (OSError, sqlite3.Error):
            self.close()
            raise
        self._latest = start

    def close(self) -> None:
        if self._db is not None:
            with suppress(sqlite3.Error):
                self._db.close()
            self._db = None

    def check(self) -> None:
        """Refuse a newer schema. Set a damaged file aside: trends are not worth stopping the watch for."""
        try:
            if self._path.exists():
                with reading(self._path, TRENDS):
                    pass
        except DamagedError:
            for ending in ("", "-wal", "-shm"):
                with suppress(OSError):
                    Path(f"{self._path}{ending}").replace(f"{self._path}.damaged{ending}")

    def _open(self) -> Database:
        if self._db is None:
            self._db = db = Database(self._path, execute_plugins=False)
            db.enable_wal()
            db.execute("PRAGMA synchronous = NORMAL")  # a power cut may cost the last frames, never the file
            with db.atomic():
                migrate(db, TRENDS)
            self._columns = dict(db.execute("SELECT name, id FROM series").fetchall())
            newest = db.execute("SELECT time FROM frames ORDER BY id DESC LIMIT 1").fetchone()
            self._latest = newest[0] if newest else None
        return self._db


def _sum_up(connection: sqlite3.Connection, latest: int, now: int) -> None:
    for finer, step in pairwise(TIERS):
        if latest // step == now // step:
            return
        start = latest // step * step
        if frames := _frames(connection, finer, start, start + step):
            _store(connection, step, start, _merged(frames))
        if step == _THIN_WITH:
            _thin(connection)


def _thin(connection: sqlite3.Connection) -> None:
    for step, span in TIERS.items():
        (count,) = connection.execute("SELECT count(*) FROM frames WHERE step = ?", [step]).fetchone()
        if (excess := count - span // step) > 0:
            connection.execute(
                "DELETE FROM frames WHERE id IN (SELECT id FROM frames WHERE step = ? ORDER BY id LIMIT ?)",
                (step, excess),
            )


def _store(connection: sqlite3.Connection, step: int, start: int, frame: Frame) -> None:
    connection.execute(
        "INSERT OR REPLACE INTO frames (step, time, data) VALUES (?, ?, ?)", (step, start, frame.tobytes())
    )


def _frames(connection: sqlite3.Connection, step: int, start: int, end: int) -> list[Frame]:
    rows = connection.execute(
        "SELECT data FROM frames WHERE step = ? AND time >= ? AND time < ?", (step, start, end)
    )
    return [np.frombuffer(data, "<f4").reshape(-1, 3) for (data,) in rows]


def _merged(frames: Sequence[Frame]) -> Frame:
    if len(frames) == 1:
        return frames[0]
    stack = np.full((len(frames), max(map(len, frames)), 3), np.nan)
    for layer, frame in zip(stack, frames, strict=True):
        layer[: len(frame)] = frame
    counts = np.isfinite(stack[..., 1]).sum(axis=0)
    mean = np.nansum(stack[..., 1], axis=0) / np.where(counts, counts, np.nan)
    return np.stack([np.fmin.reduce(stack[..., 0]), mean, np.fmax.reduce(stack[..., 2])], 1).astype("<f4")


def trend_units(path: Path) -> dict[str, str]:
    with reading(path, TRENDS) as connection:
        return dict(connection.execute("SELECT name, unit FROM series ORDER BY id").fetchall())


def recorded_span(path: Path) -> tuple[datetime, datetime]:
    with reading(path, TRENDS) as connection:
        oldest, newest = connection.execute("SELECT min(time), max(time) FROM frames").fetchone()
    if oldest is None:
        raise InputError(f"{path}: holds no trends yet")
    return datetime.fromtimestamp(oldest, UTC), datetime.fromtimestamp(newest, UTC)


def read_trend(path: Path, name: str, since: datetime, until: datetime, points: int) -> Trend:
    """At most `points` even intervals, and never finer than what is still kept of that time."""
    first, last = int(since.timestamp()), int(until.timestamp())
    if last < first:
        raise InputError("since must come before until")
    with reading(path, TRENDS) as connection:
        series = {row[0]: row[1:] for row in connection.execute("SELECT name, id, unit FROM series")}
        if name not in series:
            raise InputError(f'no trend "{name}"{suggestion(name, series)}')
        wanted = (last - first) / max(points - 1, 1)
        tier = _tier_for(connection, first, wanted)
        step = tier * max(math.ceil(wanted / tier), 1)
        first = first // step * step
        cells = _cells(connection, series[name][0], tier, first, last)
        found = {
            slot: _merged([cell for _, cell in group])[0]
            for slot, group in groupby(cells, key=lambda each: each[0] // step * step)
        }
    return Trend(
        name=name,
        unit=series[name][1],
        step=step,
        points=tuple(_point(slot, found.get(slot)) for slot in range(first, last + 1, step))[-points:],
    )


def _tier_for(connection: sqlite3.Connection, first: int, wanted: float) -> int:
    """The coarsest tier that is fine enough, or a coarser one if that has been thinned since `first`."""
    oldest = {
        step: connection.execute("SELECT min(time) FROM frames WHERE step = ?", [step]).fetchone()[0]
        for step in TIERS
    }
    for step, coarser in pairwise(TIERS):
        began, coarser_began = oldest[step], oldest[coarser]
        thinned = coarser_began is not None and (began is None or max(first, coarser_began + coarser) < began)
        if coarser > wanted and not thinned:
            return step
    return max(TIERS)


def _cells(
    connection: sqlite3.Connection, column: int, tier: int, first: int, last: int
) -> Iterator[tuple[int, Frame]]:
    """One series, in time order: from `tier`, then from finer ones where that has not been summed up yet."""
    for step in sorted((step for step in TIERS if step <= tier), reverse=True):
        rows = connection.execute(
            "SELECT time, substr(data, ?, ?) FROM frames "
            "WHERE step = ? AND time BETWEEN ? AND ? ORDER BY time",
            (column * _CELL + 1, _CELL, step, first, last),
        )
        for time, cell in rows:
            first = time + step
            if cell:
                yield time, np.frombuffer(cell, "<f4").reshape(1, 3)


def _point(slot: int, cell: Frame | None) -> TrendPoint:
    time = datetime.fromtimestamp(slot, UTC)
    if cell is None or np.isnan(cell[1]):
        return TrendPoint(time=time, low=None, mean=None, high=None)
    low, mean, high = (float(f"{each:.7g}") for each in cell)
    return TrendPoint(time=time, low=low, mean=mean, high=high)
