import shutil
import sqlite3
from contextlib import closing
from datetime import timedelta

import pytest

from onboard.errors import InputError
from onboard.logbook.chain import verify
from onboard.logbook.folder import DataFolder
from onboard.logbook.queries import snapshot_at
from onboard.logbook.writer import DiskError, Logbook
from tests.logbook.helpers import START, filled, write

EDITS = [
    *(f"DELETE FROM {table} WHERE id = {id}" for table in ("entries", "snapshots") for id in (1, 2, 3)),
    *(
        f'UPDATE entries SET "{column}" = "{column}" || \' \' WHERE id = {id}'
        for column in ("time", "kind", "by", "details", "hash")
        for id in (1, 3)
    ),
    "UPDATE entries SET id = 4 WHERE id = 3",
    "UPDATE snapshots SET body = x'00' WHERE id = 3",
    'INSERT INTO entries SELECT 4, time, kind, "by", details, hash FROM entries WHERE id = 3',
    "DELETE FROM entries",
    "DROP TABLE entries",
    "UPDATE state SET saved = replace(saved, 'operating', 'survival')",
    "DELETE FROM state",
    "DELETE FROM _sqlite_migrations",
]


def tamper(folder, sql):
    with closing(sqlite3.connect(folder.logbook, isolation_level=None)) as connection:
        for (name,) in connection.execute("SELECT name FROM sqlite_master WHERE type = 'trigger'").fetchall():
            connection.execute(f"DROP TRIGGER {name}")
        connection.execute(sql)


@pytest.mark.parametrize("sql", EDITS)
def test_any_edit_is_found(tmp_path, sql):
    folder = filled(tmp_path)
    assert verify(folder).intact
    tamper(folder, sql)
    assert not verify(folder).intact


def test_the_database_itself_refuses_an_edit(tmp_path):
    with (
        closing(sqlite3.connect(filled(tmp_path).logbook)) as connection,
        pytest.raises(sqlite3.Error, match="append-only"),
    ):
        connection.execute("DELETE FROM entries")


def test_writing_on_does_not_cover_a_deletion(tmp_path):
    tamper(folder := filled(tmp_path), "DELETE FROM entries WHERE id = 3")
    logbook = Logbook(folder)
    write(logbook, 4)
    assert "entry 3 is missing" in logbook.faults
    assert "entry 3 is missing" in verify(folder).faults


def test_an_older_copy_of_the_database_is_found_by_the_head_file(tmp_path):
    folder = filled(tmp_path, 2)
    shutil.copy(folder.logbook, tmp_path / "older")
    filled(tmp_path, 1)
    shutil.copy(tmp_path / "older", folder.logbook)
    assert "entry 3 is missing" in verify(folder).faults


def test_a_missing_head_file_is_a_fault(tmp_path):
    (folder := filled(tmp_path)).head.unlink()
    assert verify(folder).faults == ("the head file is missing or unreadable",)


def test_a_missing_database_is_not_silently_begun_anew(tmp_path):
    (folder := filled(tmp_path)).logbook.unlink()
    assert not verify(folder).intact
    with pytest.raises(InputError, match="is missing or empty"):
        Logbook(folder)


def test_a_file_that_is_no_database_is_refused(tmp_path):
    (folder := filled(tmp_path)).logbook.write_bytes(b"garbage " * 1000)
    assert not verify(folder).intact
    with pytest.raises(InputError, match="not a database"):
        Logbook(folder)


@pytest.mark.parametrize(
    "sql",
    [
        "PRAGMA user_version = 99",
        "INSERT INTO _sqlite_migrations (migration_set, name) VALUES ('logbook', 'm099')",
    ],
)
def test_a_newer_schema_is_refused_untouched(tmp_path, sql):
    tamper(folder := filled(tmp_path), sql)
    before = folder.logbook.read_bytes(), folder.head.read_bytes()
    with pytest.raises(InputError, match="newer version"):
        Logbook(folder)
    assert (folder.logbook.read_bytes(), folder.head.read_bytes()) == before


def test_one_monitor_to_a_folder(tmp_path):
    with (
        DataFolder(tmp_path).locked(),
        pytest.raises(InputError, match="another monitor"),
        DataFolder(tmp_path).locked(),
    ):
        pass


def test_a_write_to_a_full_database_leaves_nothing_and_the_next_one_succeeds(tmp_path):
    logbook = Logbook(folder := filled(tmp_path))
    logbook._open().execute("PRAGMA max_page_count = 1")
    with pytest.raises(DiskError, match="full"):
        write(logbook, 4, text="x" * 100_000)
    assert write(logbook, 4) == 4
    assert verify(folder).intact


def test_nothing_is_confirmed_into_a_deleted_file(tmp_path):
    logbook = Logbook(folder := filled(tmp_path))
    folder.logbook.unlink()
    with pytest.raises(DiskError):
        write(logbook, 4)


def test_a_past_time_gets_the_snapshot_before_it_unless_that_has_been_edited(tmp_path):
    folder = filled(tmp_path)
    assert snapshot_at(folder, START + timedelta(minutes=2.9)).condition.weights[0].mass == 2
    with pytest.raises(InputError, match="begins at 2026-03-01T00:01"):
        snapshot_at(folder, START)
    tamper(folder, "UPDATE snapshots SET body = (SELECT body FROM snapshots WHERE id = 1) WHERE id = 2")
    with pytest.raises(InputError, match="snapshot 2 has been changed"):
        snapshot_at(folder, START + timedelta(minutes=2.9))
