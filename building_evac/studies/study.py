"""The result of a study."""

from collections.abc import Iterator, Sequence
from functools import cached_property
from pathlib import Path
from typing import Any

from building_evac.errors import InputError, suggest
from building_evac.files import Summary, left_from_before, save_results
from building_evac.results.notebook import notebook_table
from building_evac.results.result import RESULT_FORMAT
from building_evac.results.tables import Columns, from_rows
from building_evac.studies.other_calibration import OtherCalibration, under_other_calibration
from building_evac.studies.records import TYPICAL_WARNINGS
from building_evac.studies.settings import Settings
from building_evac.studies.study_tables import ROWS, flat
from building_evac.studies.variant import Variant
from building_evac.version import __version__

_TABLES = (*ROWS, "sensitivity")


class Study:
    """The result of many runs: the designs that were run, their statistics and the answer.

    `run_many`, `sweep`, `compare`, `resilience`, `size`, `optimise` and `sensitivity` each return
    one. The keys of `summary()` can also be read as attributes.

    Attributes:
        kind: "run", "sweep", "compare", "resilience", "size", "optimise" or "sensitivity".
        variants: The designs. Each has a `name`, `scenario`, `times`, `statistics` and `summary()`.
        measure: What the statistics and verdicts are of, such as "time" or "t95".

    Example:
        >>> import building_evac as be
        >>> room = {"name": "hall", "rect": [0, 0, 6, 4]}
        >>> door = {"name": "out", "at": [6, 2], "width": 0.8, "exit": True}
        >>> building = {
        ...     "floors": [{"levels": 0, "rooms": [room], "doors": [door]}],
        ...     "people": [{"in": "hall", "count": 20}],
        ... }
        >>> study = be.run_many(building, runs=3)
        >>> study.kind, len(study.variants)
        ('run', 1)
        >>> study.table("runs")["evacuated"]
        [20, 20, 20]
    """

    name: str
    measure: str
    warnings: list[str]
    seed: int
    tolerance: float | None
    time_limit: float | None
    version: str
    # Those below are the one design's own, in a study of the kind "run".
    runs: int
    complete_runs: int
    statistics: Summary
    curve: Summary

    def __init__(
        self,
        kind: str,
        name: str,
        variants: Sequence[Variant],
        settings: Settings,
        findings: Summary | None = None,
        warnings: Sequence[str] = (),
    ) -> None:
        self.kind, self.variants, self._settings = kind, list(variants), settings
        each = [variant.summary() for variant in variants]
        self._summary: Summary = {
            "study": kind,
            **(each[0] if kind == "run" else {}),
            "name": name,
            "measure": settings.measure,
            "uncertain": [*dict.fromkeys(path for one in each for path in one["uncertain"])],
            **(findings or {}),
            "variants": each,
            "warnings": [
                *dict.fromkeys(w for each in variants for w in each.warnings),
                *_typical_warnings(kind, variants),
                *_late_starter_remarks(kind, settings.measure, variants),
                *warnings,
            ],
            "notes": [*dict.fromkeys(n for each in variants for n in each.scenario.spec.notes)],
            "tolerance": settings.tolerance if settings.runs == "auto" else None,
            "time_limit": settings.time_limit,
            "seed": int(settings.seed),
            "version": __version__,
            "format": RESULT_FORMAT,
        }
        if settings.out:
            folder, tables = Path(settings.out), self._tables()
            empty = [name for name in _TABLES if name not in tables]
            self._summary["warnings"] += left_from_before(folder, empty)
            save_results(folder, self._summary, tables)

    def __getattr__(self, key: str) -> Any:
        try:
            return self.__dict__["_summary"][key]
        except KeyError:
            raise AttributeError(f"a study has no {key!r}; see its summary()") from None

    def __dir__(self) -> list[str]:
        return sorted({*super().__dir__(), *self._summary})

    def __repr__(self) -> str:
        return f"Study({self.kind!r}, {self.variants})"

    def _repr_html_(self) -> str:
        rows = [
            (
                each.name,
                f"{each.complete_runs} of {each.runs}",
                *map(each.statistics.get, ("mean", "p95")),
            )
            for each in self.variants
        ]
        headings = ("Design", "Runs that emptied", "Mean, s", "95th percentile, s")
        return notebook_table(f"{self.name}: {self.kind}", [headings, *rows])

    @property
    def featured(self) -> Variant:
        """The design that the study is about: a search's answer, or else the first."""
        return self.variants[-1 if self.kind in ("size", "optimise") else 0]

    @cached_property
    def other_calibration(self) -> OtherCalibration | None:
        """The featured design's result under another calibration, as a `name` and a `mean`.

        It shows how much the answer depends on the calibration. The first use costs 3 to 10 runs.
        It is None if any input is uncertain.
        """
        if self._summary["uncertain"]:
            return None
        return under_other_calibration(self.featured, self._settings)

    def summary(self) -> Summary:
        """Return the results as a dict that JSON can hold, as `--json` prints them."""
        return dict(self._summary)

    def table(self, name: str) -> Columns:
        """Return one of the saved tables by its name, as columns ready for a DataFrame.

        The names are variants, runs, measures, curves, tenability, fn_curve and sensitivity.
        """
        if name not in _TABLES:
            raise InputError(f"{name!r} is no table. {suggest(name, _TABLES)}")
        if name == "sensitivity":
            chance = [{"path": "chance", **self.chance}] if self.kind == name else []
            return from_rows(map(flat, [*self._summary.get("inputs", ()), *chance]))
        columns = from_rows(
            {"variant": variant.name, **variant.values, **row}
            for variant in self.variants
            for row in ROWS[name](variant)
        )
        if name == "variants":  # last, so that the released columns keep their places
            columns["measure"] = [self.measure] * len(self.variants)
        return columns

    def save(self, folder: str | Path) -> None:
        """Write summary.json and a CSV file for each table, replacing any that are there."""
        save_results(Path(folder), self._summary, self._tables())

    def _tables(self) -> dict[str, dict[str, list[Any]]]:
        return {name: columns for name in _TABLES if (columns := self.table(name))}


def _typical_warnings(kind: str, variants: Sequence[Variant]) -> Iterator[str]:
    """Yield one design's warnings of each sort: a search's answer, or else the first with any."""
    designs = variants[-1:] if kind in ("size", "optimise") else variants
    for sort in TYPICAL_WARNINGS:
        yield from next(filter(None, (each.typical_warnings(sort) for each in designs)), [])


def _late_starter_remarks(kind: str, measure: str, variants: Sequence[Variant]) -> list[str]:
    """Say so if a delay usually sets the time, since the building then hardly shows in it."""
    designs = {"size": variants[-1:], "sensitivity": variants[:1]}.get(kind, variants)
    late = [each for each in designs if 2 * each.late_starter_runs >= each.runs]
    if not late or measure not in ("time", "protected"):
        return []
    count, runs = sum(each.late_starter_runs for each in late), sum(each.runs for each in late)
    which = f" of {len(late)} of the {len(designs)} designs" if len(late) < len(designs) else ""
    return [
        f"The last starter's delay sets the time in {count} of the {runs} runs{which}, so it says "
        "little about the exits and stairs. Try --measure t95, or --measure waiting."
    ]
