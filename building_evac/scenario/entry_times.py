"""Reads the times at which people arrive from a CSV table."""

import csv
import io
import re
from collections.abc import Mapping
from pathlib import Path
from typing import NamedTuple

from building_evac.errors import InputError, quote, suggest
from building_evac.scenario import limits
from building_evac.scenario.text import read_text

_TIME_HEADINGS = ("time", "time_s", "time (s)", "time [s]")
_LEVEL_HEADINGS = ("level", "floor")
_DECIMAL = re.compile(r"\+?([0-9]+[.,]?[0-9]*|[.,][0-9]+)([eE][-+]?[0-9]+)?")
_WHOLE = re.compile(r"([-+]?[0-9]{1,9})([.,]0*)?")
_MOST_TITLE_ROWS = 20

Row = tuple[int, list[str]]  # the line number and the cells


class Entry(NamedTuple):
    time: float
    level: int | None


def read_entries(
    path: Path, *, column: str | None, where: Mapping[str, str], warnings: list[str]
) -> list[Entry]:
    """Return one entry for each row that matches `where`. Headings ignore letter case."""
    wanted = (column.casefold(),) if column else _TIME_HEADINGS
    headings, rows = _table(read_text(path, warnings), wanted, path)
    time_at = _position(headings, wanted, path)
    has_level = any(name in headings for name in _LEVEL_HEADINGS)
    level_at = _position(headings, _LEVEL_HEADINGS, path) if has_level else None
    filters = {_position(headings, (key.casefold(),), path): where[key] for key in where}
    entries, problems = [], []
    for line, cells in rows:
        try:
            cells = _padded(cells, len(headings))
            if all(cells[at].casefold() == value.casefold() for at, value in filters.items()):
                level = None if level_at is None else _level(cells[level_at])
                entries.append(Entry(_seconds(cells[time_at]), level))
        except ValueError as error:
            problems.append(f"{path}:{line}: {error}")
    if problems:
        more = [f"... and {len(problems) - 10} more rows."] if len(problems) > 10 else []
        raise InputError("\n".join(problems[:10] + more))
    if not entries:
        matching = f" with {dict(where)}" if where else ""
        raise InputError(f"{path}: there is no row{matching}. Add rows, or check `where`.")
    return entries


def _table(text: str, wanted: tuple[str, ...], path: Path) -> tuple[list[str], list[Row]]:
    """Find the delimiter and the heading row by looking for the time column."""
    first_row: list[str] = []
    # The comma goes last: a lone column may hold decimal commas.
    for delimiter in ";\t|,":
        reader = csv.reader(io.StringIO(text), delimiter=delimiter, skipinitialspace=True)
        try:
            rows = [(reader.line_num, [cell.strip() for cell in cells]) for cells in reader]
        except csv.Error as error:
            raise InputError(f"{path}:{reader.line_num}: {error}. Save it as CSV.") from None
        rows = [row for row in rows if any(row[1]) and not row[1][0].startswith("#")]
        for index, (_, cells) in enumerate(rows[:_MOST_TITLE_ROWS]):
            headings = [cell.casefold() for cell in cells]
            if any(name in headings for name in wanted):
                return headings, rows[index + 1 :]
        if rows and len(rows[0][1]) > len(first_row):
            first_row = rows[0][1]
    raise InputError(
        f"{path}: no column is headed {wanted[0]!r}. Add a heading row, or name the column of "
        f"times with `column:`. The first row is {quote(first_row)}."
    )


def _position(headings: list[str], names: tuple[str, ...], path: Path) -> int:
    found = [at for at, heading in enumerate(headings) if heading in names]
    if not found:
        raise InputError(f"{path}: no column is headed {names[0]!r}. {suggest(names[0], headings)}")
    if len(found) > 1:
        clash = " and ".join(repr(headings[at]) for at in found)
        raise InputError(f"{path}: the columns {clash} mean the same. Rename one.")
    return found[0]


def _padded(cells: list[str], width: int) -> list[str]:
    if any(cells[width:]):
        raise ValueError(
            f"{quote(cells)} has more cells than the {width} headings. "
            "Write decimals with a point, or separate cells with semicolons."
        )
    return cells + [""] * (width - len(cells))


def _seconds(text: str) -> float:
    if re.fullmatch(r"[1-9][0-9]{0,2},[0-9]{3}", text):
        raise ValueError(f"the comma in {text!r} may mark decimals or thousands. Use a point.")
    if _DECIMAL.fullmatch(text) and (time := float(text.replace(",", "."))) <= limits.TIME:
        return time
    raise ValueError(
        f"{quote(text)} is not a time. Write seconds since the alarm, from 0 to {limits.TIME:.0f}."
    )


def _level(text: str) -> int:
    if match := _WHOLE.fullmatch(text.replace("−", "-")):
        return int(match[1])
    raise ValueError(f"{quote(text)} is not a level. Write a whole number.")
