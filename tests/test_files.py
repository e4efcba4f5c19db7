"""Folders that cannot be written to, full disks and damaged saved runs."""

import errno
import os
import sqlite3
from contextlib import closing
from unittest.mock import Mock

import pytest
from plans import hall

import building_evac as be
from building_evac.files import replacing, require_writable_folder
from building_evac.studies.store import Store


def test_a_folder_that_denies_writing_is_refused_after_one_attempt(tmp_path, monkeypatch):
    """On Windows, `tempfile` takes this error for a name clash and tries again and again."""
    refuse = Mock(side_effect=PermissionError(errno.EACCES, "Permission denied"))
    with monkeypatch.context() as patch, pytest.raises(be.InputError) as caught:
        patch.setattr(os, "open", refuse)
        require_writable_folder(tmp_path)
    assert str(caught.value) == (
        f"{tmp_path}: cannot be written (Permission denied). Choose another place."
    )
    assert refuse.call_count == 1


def test_checking_a_writable_folder_leaves_nothing_behind(tmp_path):
    require_writable_folder(tmp_path / "not" / "made" / "yet")
    assert list(tmp_path.iterdir()) == []


def test_a_full_disk_is_called_that(tmp_path):
    with pytest.raises(be.InputError, match="the disk is full"), replacing(tmp_path / "a.csv"):
        raise OSError(errno.ENOSPC, "No space left on device")


def test_a_full_disk_is_not_blamed_on_the_saved_runs(tmp_path):
    with closing(Store(tmp_path)) as store:
        store._database.execute("PRAGMA max_page_count = 3")  # SQLite then reports a full disk
        with pytest.raises(be.InputError, match=r"runs\.sqlite: .* the disk is full"):
            store.write("key", [{"seed": 1, "warnings": ["x" * 100_000]}])


@pytest.mark.parametrize(
    "damage",
    [
        "NULL",
        "7",
        "x'ff00'",
        "'[]'",
        "substr(record, 1, 50)",
        "json_remove(record, '$.curve[0]')",
        "json_remove(record, '$.measures')",
        "json_set(record, '$.values.time', 'soon')",
        "json_set(record, '$.seed', 5)",
    ],
)
def test_a_damaged_record_is_refused_like_a_damaged_file(tmp_path, damage):
    be.run_many(hall(), runs=1, jobs=1, out=tmp_path)
    with closing(sqlite3.connect(tmp_path / "runs.sqlite")) as database, database:
        # SQLite's JSON functions know infinity only as a number that is too large.
        database.execute("UPDATE runs SET record = replace(record, 'Infinity', '1e999')")
    be.run_many(hall(), runs=1, jobs=1, out=tmp_path)
    with closing(sqlite3.connect(tmp_path / "runs.sqlite")) as database, database:
        database.execute(f"UPDATE runs SET record = {damage}")
    with pytest.raises(be.InputError, match=r"saved runs cannot be used .* Move the file away"):
        be.run_many(hall(), runs=1, jobs=1, out=tmp_path)
