"""The rows of a study's tables, for one design at a time."""

import math
from collections.abc import Callable, Iterator

from building_evac.files import Summary
from building_evac.results.group_outcomes import OUTCOMES
from building_evac.studies.variant import Variant
from building_evac.uncertainty import as_cell

Rows = Iterator[Summary]


def flat(figures: Summary, prefix: str = "") -> Summary:
    """Return the figures with each interval as two, whose keys end in `_low` and `_high`."""
    found: Summary = {}
    for key, value in figures.items():
        ends = zip(("_low", "_high"), value, strict=True) if isinstance(value, list) else None
        found |= {prefix + key + end: each for end, each in ends or [("", value)]}
    return found


def _variant_rows(variant: Variant) -> Rows:
    yield {
        "runs": variant.runs,
        "complete_runs": variant.complete_runs,
        **flat(variant.statistics),
        "hand_calculation": (variant.hand_calculation or {}).get("time"),
        **flat(variant.findings.get("difference") or {}, "difference_"),
    }


def _run_rows(variant: Variant) -> Rows:
    others = {name: values for name, values in variant.measured.items() if name != "time"}
    others |= variant.hazards.by_run if variant.has_fire_data else {}
    for run, seed in enumerate(variant.seeds):
        counts = variant.counts[run * len(OUTCOMES) : (run + 1) * len(OUTCOMES)]
        yield {
            "run": run,
            "seed": seed,
            "evacuation_time": _known(variant.times[run]),
            **dict(zip(OUTCOMES, counts, strict=True)),
            **{name: _known(values[run]) for name, values in others.items()},
            **{path: as_cell(value) for path, value in variant.draws(seed).items()},
        }


def _known(value: float) -> float | None:
    return None if math.isnan(value) else value


def _measure_rows(variant: Variant) -> Rows:
    for (kind, name, measure), (mean, runs) in variant.means().items():
        yield {"kind": kind, "name": name, "measure": measure, "mean": mean, "runs": runs}


def _rows_of(columns: Summary) -> Rows:
    return (dict(zip(columns, row, strict=True)) for row in zip(*columns.values(), strict=True))


def _zone_rows(variant: Variant) -> Rows:
    for name, zone in variant.hazards.summary()["tenability"].items():
        yield {"zone": name, **flat(zone)}


ROWS: dict[str, Callable[[Variant], Rows]] = {
    "variants": _variant_rows,
    "runs": _run_rows,
    "measures": _measure_rows,
    "curves": lambda variant: _rows_of(variant.curve()),
    "tenability": _zone_rows,
    "fn_curve": lambda variant: _rows_of((variant.risk.summary() or {}).get("fn_curve", {})),
}
