from datetime import timedelta

import pytest

from onboard.errors import InputError
from onboard.logbook import trends
from onboard.logbook.trends import TrendWriter, read_trend
from tests.logbook.helpers import START


def at(seconds):
    return START + timedelta(seconds=seconds)


def figures(path, name, first, last, points):
    return [
        (each.low, each.mean, each.high)
        for each in read_trend(path, name, at(first), at(last), points).points
    ]


def test_a_gap_stays_a_gap_and_a_peak_survives_thinning(tmp_path):
    writer = TrendWriter(path := tmp_path / "trends.db")
    for second in (*range(120), *range(180, 240)):  # the monitor is stopped in the third minute
        writer.add(
            at(second), {"heel": (61 if second == 7 else 1, "°"), "level": (None if second < 60 else 4, "m")}
        )
    nothing = (None, None, None)
    assert figures(path, "heel", 0, 180, 4) == [(1, 2, 61), (1, 1, 1), nothing, (1, 1, 1)]
    assert figures(path, "level", 0, 180, 4) == [nothing, (4, 4, 4), nothing, (4, 4, 4)]


def test_a_series_added_after_a_restart_has_no_past(tmp_path):
    TrendWriter(path := tmp_path / "trends.db").add(at(0), {"kg": (20, "m")})
    TrendWriter(path).add(at(2), {"gm": (3, "m"), "kg": (21, "m")})
    assert figures(path, "gm", 0, 2, 2) == [(None, None, None), (3, 3, 3)]
    assert figures(path, "kg", 0, 2, 2) == [(20, 20, 20), (21, 21, 21)]
    with pytest.raises(InputError, match='did you mean "kg"'):
        figures(path, "kgg", 0, 2, 2)


def test_old_frames_are_thinned_so_that_the_file_stops_growing(tmp_path, monkeypatch):
    monkeypatch.setattr(trends, "TIERS", {2: 60, 60: 1200, 600: 7200, 3600: 86400})
    writer = TrendWriter(path := tmp_path / "trends.db")
    sizes = []
    for hour in range(8):
        for second in range(3600 * hour, 3600 * (hour + 1), 30):
            writer.add(at(second), {f"sensor.{number}": (hour, "m") for number in range(200)})
        writer.close()
        sizes.append(path.stat().st_size)
    assert sizes[-1] < 1.2 * sizes[3]
    assert figures(path, "sensor.7", 0, 7200, 1000) == [(0, 0, 0), (1, 1, 1), (2, 2, 2)]


def test_a_damaged_file_is_set_aside(tmp_path):
    (path := tmp_path / "trends.db").write_bytes(b"garbage " * 1000)
    (writer := TrendWriter(path)).check()
    writer.add(at(0), {"kg": (20, "m")})
    assert figures(path, "kg", 0, 0, 2) == [(20, 20, 20)]
    assert (tmp_path / "trends.db.damaged").exists()
