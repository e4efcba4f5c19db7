"""Reads CFAST's compartment files, and picks the layer that people's heads are in."""

import csv
import io
import re
from collections import defaultdict
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

import numpy as np

from building_evac.building.shapes import Floats
from building_evac.errors import InputError, quote
from building_evac.hazards.conditions import PER_OPTICAL_DENSITY, SOOT_EXTINCTION, Series
from building_evac.scenario import limits
from building_evac.scenario.text import read_text

_CODES = {
    "T": "temperature",
    "OD": "smoke",
    "O2": "o2",
    "CO2": "co2",
    "CO": "co",
    "HCN": "hcn",
    "HCL": "hcl",
}
_NAME = re.compile(rf"(HGT|[UL]L(?:{'|'.join(_CODES)}))_\d+", re.IGNORECASE)
_SMOKE_UNITS = {"1/m": PER_OPTICAL_DENSITY, "mg/m^3": SOOT_EXTINCTION}
_FROM_PERCENT = {"o2": 1, "co2": 1, "co": 1e4, "hcn": 1e4, "hcl": 1e4}
_HEADER_ROWS = 4  # short name, long name, compartment, unit


class _Column(NamedTuple):
    unit: str
    values: Floats


def read_cfast(paths: Sequence[Path], height: float, warnings: list[str]) -> dict[str, Series]:
    """Return each compartment's series, at this height above its own floor."""
    compartments: dict[str, dict[str, _Column]] = defaultdict(dict)
    all_times = [_read_file(path, compartments, warnings) for path in paths]
    if any(not np.array_equal(times, all_times[0]) for times in all_times):
        raise InputError(
            f"{paths[0]}: its times differ from the other files'. Use one run's files."
        )
    return {
        name: Series(paths[0].name, all_times[0], _at_height(columns, height, paths[0]))
        for name, columns in compartments.items()
    }


def _read_file(
    path: Path, compartments: dict[str, dict[str, _Column]], warnings: list[str]
) -> Floats:
    reader = csv.reader(io.StringIO(read_text(path, warnings, limits.DATA_BYTES)))
    try:
        rows = [(reader.line_num, [cell.strip() for cell in row]) for row in reader if any(row)]
    except csv.Error as error:
        raise InputError(
            f"{path}:{reader.line_num}: {error}. Use the file as CFAST wrote it."
        ) from None
    names = rows[0][1] if len(rows) > _HEADER_ROWS else []
    wanted = {
        at: match[1].upper() for at, name in enumerate(names) if (match := _NAME.fullmatch(name))
    }
    if not wanted or names[0].lower() != "time":
        raise InputError(
            f"{path}: it has no columns such as Time and ULT_1 over rows of numbers. Name CFAST's "
            "_compartments.csv as it was written, or its _n.csv and _s.csv together."
        )
    table = []
    for index, (line, cells) in enumerate(rows):
        try:
            picked = [cells[at] for at in (0, *wanted)]
            table += [[float(each) for each in picked]] if index >= _HEADER_ROWS else []
        except (ValueError, IndexError):
            raise InputError(
                f"{path}:{line}: the row is cut short, or holds text. Remove it."
            ) from None
    times, *columns = np.array(table).T
    if not np.isfinite(table).all() or (np.diff(times) < 0).any():
        raise InputError(f"{path}: it holds NaN, or its times run backwards. Run CFAST again.")
    for (at, code), values in zip(wanted.items(), columns, strict=True):
        compartments[rows[2][1][at]][code] = _Column(rows[3][1][at], values)
    return np.asarray(times)


def _at_height(columns: dict[str, _Column], height: float, path: Path) -> dict[str, np.ndarray]:
    found = {}
    is_shaft = not any(code == "HGT" or code.startswith("LL") for code in columns)
    for code, quantity in _CODES.items():
        upper, lower = columns.get(f"UL{code}"), columns.get(f"LL{code}")
        if upper and not is_shaft and not (lower and "HGT" in columns):
            raise InputError(
                f"{path}: a layer or its height is missing. List the _n.csv and _s.csv."
            )
        if upper:
            values = upper.values
            if lower:
                values = np.where(columns["HGT"].values <= height, values, lower.values)
            found[quantity] = (
                _scale(quantity, upper.unit, columns, path) * values[:, None]
            ).astype("f4")
    return found


def _scale(quantity: str, unit: str, columns: dict[str, _Column], path: Path) -> float:
    if quantity == "temperature" and unit == "C":
        return 1.0
    if quantity == "smoke" and unit in _SMOKE_UNITS:
        return _SMOKE_UNITS[unit]
    if quantity in _FROM_PERCENT and unit.startswith("mol") and "ULO2" in columns:
        # Some releases say "mol frac" and write percent, so the oxygen at the start decides.
        return _FROM_PERCENT[quantity] * (100.0 if columns["ULO2"].values[0] <= 1 else 1.0)
    raise InputError(
        f"{path}: {quantity} is in {quote(unit)}, which is not known. Use a `csv` source."
    )
