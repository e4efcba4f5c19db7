"""Keeps finished runs on disk, so that an interrupted study can go on where it stopped."""

import hashlib
import json
import sqlite3
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from functools import cache
from pathlib import Path
from typing import Annotated

import numpy as np
from pydantic import BaseModel, ConfigDict, Field, NonNegativeFloat, NonNegativeInt, ValidationError

from building_evac.errors import InputError
from building_evac.files import is_disk_full, require_writable_folder, write_failure
from building_evac.results.group_outcomes import OUTCOMES
from building_evac.results.study_measures import MEASURES
from building_evac.studies.hazard_tally import DOSE_LEVELS
from building_evac.studies.records import CURVE_SHARES, RunRecord
from building_evac.studies.variant import Variant

_FILE = "runs.sqlite"


@cache
def _code_digest() -> str:
    files = sorted(Path(__file__).parent.parent.rglob("*.py"))
    return hashlib.sha256(b"".join(map(Path.read_bytes, files))).hexdigest()


def input_key(variant: Variant, time_limit: float | None) -> str:
    """Return a hash of everything but the seed that affects a run, including the code."""
    plan = variant.plan.key if variant.plan else ""
    parts = (variant.input_sha256, plan, time_limit, _code_digest(), np.__version__)
    return hashlib.sha256(repr(parts).encode()).hexdigest()


class _SavedHazards(BaseModel):
    model_config = ConfigDict(strict=True, allow_inf_nan=False, defer_build=True)

    zones: dict[str, tuple[str, float | None]]
    gas_dose: NonNegativeFloat | None
    heat_dose: NonNegativeFloat | None
    over_limit: NonNegativeInt | None
    expected_overcome: NonNegativeFloat | None
    shares_above: list[float] | None = Field(
        min_length=len(DOSE_LEVELS), max_length=len(DOSE_LEVELS)
    )
    risk: list[NonNegativeFloat] | None = Field(min_length=1)


class _SavedRun(BaseModel):
    """The form of a record, against which a saved one is checked for damage."""

    model_config = ConfigDict(strict=True, allow_inf_nan=False, defer_build=True)

    seed: int
    values: dict[str, NonNegativeFloat | None]
    counts: list[NonNegativeInt] = Field(min_length=len(OUTCOMES), max_length=len(OUTCOMES))
    curve: list[float | None] = Field(min_length=len(CURVE_SHARES), max_length=len(CURVE_SHARES))
    measures: list[tuple[str, str, str, Annotated[float, Field(allow_inf_nan=True)] | None]]
    warnings: list[str]
    route_warnings: list[str]
    evidence_warnings: list[str]
    late_starter: bool
    hazards: _SavedHazards | None
    bounds: dict[str, list[Annotated[float, Field(allow_inf_nan=True)]]]


class Store:
    """An SQLite file of run records, indexed by `input_key` and seed."""

    def __init__(self, folder: Path) -> None:
        require_writable_folder(folder)
        self._path = folder / _FILE
        with self._explaining_failure():
            folder.mkdir(parents=True, exist_ok=True)
            self._database = sqlite3.connect(self._path)
            self._database.execute(
                "CREATE TABLE IF NOT EXISTS runs "
                "(input TEXT, seed INTEGER, record TEXT, PRIMARY KEY (input, seed))"
            )

    def seeds(self, key: str) -> set[int]:
        """Return the seeds of the runs that are saved for this input."""
        with self._explaining_failure():
            rows = self._database.execute("SELECT seed FROM runs WHERE input = ?", (key,))
            return {seed for (seed,) in rows}

    def read(self, key: str, seed: int) -> RunRecord:
        """Return one saved run's record."""
        with self._explaining_failure():
            query = "SELECT record FROM runs WHERE input = ? AND seed = ?"
            (text,) = self._database.execute(query, (key, seed)).fetchone() or ("",)
        with suppress(ValidationError):
            saved = _SavedRun.model_validate_json(text)
            if saved.seed == seed and saved.values.keys() == MEASURES.keys():
                return dict(json.loads(text))
        raise self._unusable(f"the record of seed {seed} is damaged")

    def write(self, key: str, records: list[RunRecord]) -> None:
        """Save the records in one transaction."""
        rows = [(key, record["seed"], json.dumps(record)) for record in records]
        with self._explaining_failure(), self._database:
            self._database.executemany("INSERT OR REPLACE INTO runs VALUES (?, ?, ?)", rows)

    def close(self) -> None:
        """Close the database."""
        self._database.close()

    @contextmanager
    def _explaining_failure(self) -> Iterator[None]:
        try:
            yield
        except (sqlite3.Error, OSError) as error:
            if is_disk_full(error, self._path):
                raise write_failure(error, self._path) from None
            if getattr(error, "sqlite_errorname", "") == "SQLITE_BUSY":
                raise InputError(
                    f"{self._path}: another program is using it. Wait, or choose another folder."
                ) from None
            raise self._unusable(error) from None

    def _unusable(self, reason: object) -> InputError:
        return InputError(
            f"{self._path}: the saved runs cannot be used ({reason}). "
            "Move the file away to start afresh, or choose another folder."
        )
