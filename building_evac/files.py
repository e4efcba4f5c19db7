"""Writing files so that a failure never leaves half of one."""

import csv
import errno
import json
import os
import re
import shutil
import uuid
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Any

from building_evac.errors import InputError

Summary = dict[str, Any]  # all or part of what summary.json holds

DRAFTS: set[Path] = set()  # temporary files being written, which the Ctrl-C handler removes
_FORMULA_STARTS = ("=", "+", "-", "@", "\t", "\r")
# A basement's full name starts with a minus, but without brackets or pipes it can call nothing.
_PLAIN_BASEMENT_NAME = re.compile(r"-\d+(/[\w .:/-]*)?")
PICTURE_SUFFIXES = (".png", ".svg", ".pdf")


def _cannot_write(path: Path, reason: object) -> InputError:
    return InputError(f"{path}: cannot be written ({reason}). Choose another place.")


def is_disk_full(error: Exception, path: Path) -> bool:
    """Tell whether an error in writing to this path came from a lack of space."""
    if isinstance(error, OSError):
        return error.errno in (errno.ENOSPC, errno.EDQUOT)
    name = getattr(error, "sqlite_errorname", "")
    # SQLite may say only that it could not open or write its journal.
    if name.startswith(("SQLITE_IOERR", "SQLITE_CANTOPEN")):
        with suppress(OSError):
            return shutil.disk_usage(path.parent).free == 0
    return name == "SQLITE_FULL"


def write_failure(error: Exception, path: Path) -> InputError:
    """Return the error to raise when this path could not be written."""
    if is_disk_full(error, path):
        return InputError(
            f"{path}: cannot be written, because the disk is full. "
            "Free some space, or choose another place."
        )
    return _cannot_write(path, getattr(error, "strerror", None) or error)


def require_writable_folder(folder: Path) -> None:
    """Raise InputError if files cannot be created in the folder. Call it before long work.

    A folder that does not exist yet is judged by its nearest existing parent.
    """
    try:
        existing = next(path for path in (folder, *folder.absolute().parents) if path.exists())
        if not existing.is_dir():
            raise _cannot_write(folder, f"{existing} is a file, not a folder")
        # Not `tempfile`: on Windows before Python 3.13 it retries a refusal almost for ever.
        probe = existing / f".probe-{uuid.uuid4().hex}"
        probe.touch(exist_ok=False)
        probe.unlink()
    except OSError as error:
        raise write_failure(error, folder) from None


def require_writable_file(path: Path, suffixes: Sequence[str]) -> None:
    """Raise InputError if the file cannot be written, or has none of these suffixes."""
    require_writable_folder(path.parent)
    try:
        if path.is_dir():
            raise _cannot_write(path, "it is a folder")
    except OSError as error:
        raise _cannot_write(path, error.strerror) from None
    if path.suffix.lower() not in suffixes:
        raise InputError(f"{path}: is not named for its kind. End it in {' or '.join(suffixes)}.")


@contextmanager
def replacing(*paths: Path) -> Iterator[list[Path]]:
    """Yield a temporary file for each path, and move them into place once all are written."""
    drafts = [path.parent / f".{os.getpid()}-{path.name}" for path in paths]
    try:
        for path in paths:
            if path.is_dir():
                raise _cannot_write(path, "it is a folder")
            path.parent.mkdir(parents=True, exist_ok=True)
        try:
            DRAFTS.update(drafts)
            yield drafts
            for draft, path in zip(drafts, paths, strict=True):
                draft.replace(path)
        finally:
            for draft in drafts:
                draft.unlink(missing_ok=True)
                DRAFTS.discard(draft)
    except OSError as error:
        raise write_failure(error, Path(error.filename2 or paths[0])) from None


def _as_cell(value: object) -> object:
    if isinstance(value, float) and value != value:
        return ""
    risky = isinstance(value, str) and value.startswith(_FORMULA_STARTS)
    return f"'{value}" if risky and not _PLAIN_BASEMENT_NAME.fullmatch(str(value)) else value


def write_csv(path: Path, columns: Mapping[str, Sequence[object]]) -> None:
    """Write columns as CSV, with text escaped so that a spreadsheet runs no formula.

    NaN and None become empty cells.
    """
    rows: Iterable[Iterable[object]] = zip(*columns.values(), strict=True)
    with path.open("w", encoding="utf-8", newline="") as stream:
        writer = csv.writer(stream, lineterminator="\n")
        writer.writerow(map(_as_cell, columns))
        writer.writerows(map(_as_cell, row) for row in rows)


def left_from_before(folder: Path, unwritten: Iterable[str]) -> list[str]:
    """Return a warning if the folder holds any of these tables, which these results do not have."""
    found = [f"{name}.csv" for name in unwritten if (folder / f"{name}.csv").is_file()]
    warning = f"{folder}: these files were there before, and are not of these results"
    return [f"{warning}: {', '.join(found)}."] if found else []


def save_results(
    folder: Path, summary: object, tables: Mapping[str, Mapping[str, Sequence[object]]]
) -> None:
    """Write summary.json and a CSV file for each table: all of them, or none."""
    names = [*(f"{name}.csv" for name in tables), "summary.json"]
    with replacing(*(folder / name for name in names)) as (*drafts, last):
        for columns, draft in zip(tables.values(), drafts, strict=True):
            write_csv(draft, columns)
        last.write_text(json.dumps(summary, indent=2) + "\n", encoding="utf-8")
