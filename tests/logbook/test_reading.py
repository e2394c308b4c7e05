import csv
import io
import json
import threading

import pytest

from onboard.errors import InputError
from onboard.logbook.backup import back_up
from onboard.logbook.export import write_entries
from onboard.logbook.folder import DataFolder
from onboard.logbook.queries import Selection, entries
from onboard.logbook.writer import Logbook
from tests.logbook.helpers import filled, write

AWKWARD = [
    "=1+1",
    "+1",
    "-1",
    "@SUM(A1)",
    "\t=1",
    "a;=1",
    "'); DROP TABLE entries; --",
    '100% "x"\n=2',
    "Цистерна №1",
]


@pytest.fixture
def folder(tmp_path):
    logbook = Logbook(folder := DataFolder(tmp_path))
    for number, text in enumerate(AWKWARD, 1):
        write(logbook, number, "alarm.raised" if number % 2 else "alarmist", by=text, text=text)
    logbook.close()
    return folder


@pytest.mark.parametrize(
    ("wanted", "ids"),
    [
        ({"kind": "alarm"}, [1, 3, 5, 7, 9]),
        ({"search": "цистерна"}, [9]),
        ({"search": "%"}, [8]),
        ({"search": "'); drop"}, [7]),
        ({"limit": 2}, [8, 9]),
        ({"limit": 2, "after": 3}, [4, 5]),
        ({"limit": 2, "before": 3}, [1, 2]),
        ({"since": "2026-03-01T00:04Z", "until": "2026-03-01T03:05+03:00"}, [4, 5]),
    ],
)
def test_selections(folder, wanted, ids):
    assert [entry.id for entry in entries(folder, Selection(**wanted))] == ids


def test_exported_text_is_never_a_formula_and_the_details_stay_exact(folder):
    write_entries(file := io.StringIO(newline=""), entries(folder, Selection()))
    for delimiter in ",;":
        cells = [
            cell for row in csv.reader(file.getvalue().splitlines(), delimiter=delimiter) for cell in row
        ]
        assert not [cell for cell in cells if cell.strip().startswith(tuple("=+-@"))]
    assert [
        json.loads(row["details"])["text"] for row in csv.DictReader(file.getvalue().splitlines())
    ] == AWKWARD


def test_a_backup_taken_during_writes_is_intact_and_can_be_written_on(tmp_path):
    (tmp_path / "data").mkdir()
    folder, stop = filled(tmp_path / "data"), threading.Event()

    def keep_writing():
        logbook = Logbook(folder)
        while not stop.is_set():
            write(logbook, logbook.last_entry + 1)

    (writer := threading.Thread(target=keep_writing)).start()
    try:
        checks = [back_up(folder, tmp_path / f"copy-{number}") for number in range(5)]
    finally:
        stop.set()
        writer.join()
    assert all(check.intact and check.entries >= 3 for check in checks)
    assert write(Logbook(DataFolder(tmp_path / "copy-4")), 0) == checks[4].entries + 1
    with pytest.raises(InputError, match="never overwrites"):
        back_up(folder, tmp_path / "copy-0")
