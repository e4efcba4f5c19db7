"""What a worker sends back of each run: a few figures, as plain JSON values."""

import pickle
from functools import lru_cache
from typing import Any

import numpy as np

from building_evac.errors import InputError
from building_evac.loading import Scenario
from building_evac.results.criteria import bounds_of
from building_evac.results.group_outcomes import OUTCOMES
from building_evac.results.result import Result
from building_evac.results.study_measures import is_set_by_a_late_starter, measures_of
from building_evac.simulation.run import simulate
from building_evac.studies.hazard_tally import hazard_record
from building_evac.uncertainty import Draws, with_draws
from building_evac.version import __version__

RunRecord = dict[str, Any]

CURVE_SHARES = np.linspace(0, 1, 41)  # of the people; the curve holds when each share was out
_OF_THE_BUILDING = (
    *("mean_waiting", "exit_imbalance", "safe_time", "end_time", "burned_cells"),
    *("steps_against", "touched_obstacles", "fallback_steps"),
)
_KEPT = {
    "exits": ("people", "last"),
    "stairs": ("people", "cleared", "flow", "peak_flow", "capacity", "peak_density", "waiting"),
    "floors": ("cleared",),
    "lifts": ("people", "trips", "round_trip", "gave_up"),
}
_BOTTLENECKS_KEPT = 5
# A study gives these only if half of a design's runs have them.
TYPICAL_WARNINGS = ("route_warnings", "evidence_warnings")


def record_of(result: Result) -> RunRecord:
    """Return the run's seed, time, counts and curve, and rows of [kind, name, measure, value]."""
    measures = [
        ["building", "", name, getattr(result, name)] for name in (*OUTCOMES, *_OF_THE_BUILDING)
    ]
    for kind, kept in _KEPT.items():
        for name, figures in getattr(result, kind).items():
            measures += [[kind, name, measure, figures[measure]] for measure in kept]
    for each in result.bottlenecks[:_BOTTLENECKS_KEPT]:
        name = f"{each['kind']} {each['name']}"
        measures += [["bottlenecks", name, key, each[key]] for key in ("waiting", "start", "end")]
    ranks = np.maximum(np.ceil(CURVE_SHARES * result.people - 1e-9), 1).astype(int)
    times, design = result.exit_times, result.scenario.drawn_from or result.scenario
    return {
        "seed": result.seed,
        "values": measures_of(result),
        "counts": [getattr(result, name) for name in OUTCOMES],
        "curve": [float(times[rank - 1]) if rank <= len(times) else None for rank in ranks],
        "measures": measures,
        "warnings": [
            w
            for w in result.warnings[len(design.warnings) :]
            if w not in (*result.route_warnings, *result.evidence_warnings)
        ],
        **{kind: getattr(result, kind) for kind in TYPICAL_WARNINGS},
        "late_starter": is_set_by_a_late_starter(result),
        "hazards": hazard_record(result),
        "bounds": {measure: [*ends] for measure, ends in bounds_of(result).items()},
    }


def run_seeds(scenario: Scenario, seeds: list[int], time_limit: float | None) -> list[RunRecord]:
    """Simulate the scenario once for each seed, and return the runs' records."""
    return [record_of(simulate(scenario, seed=seed, time_limit=time_limit)) for seed in seeds]


def run_in_worker(
    pickled: bytes, runs: dict[int, Draws], time_limit: float | None, version: str
) -> list[RunRecord]:
    """Return the record of each seed with its draws. A pickled scenario needs no input files."""
    require_release(version)
    drawn = ((seed, with_draws(_unpickled(pickled), draws)) for seed, draws in runs.items())
    return [record for seed, each in drawn for record in run_seeds(each, [seed], time_limit)]


def require_release(version: str) -> None:
    """Raise InputError if this worker's version of the package is not `version`."""
    if version != __version__:
        raise InputError(
            f"A worker has building-evac {__version__}, but this is {version}. "
            "Install the same release on every machine."
        )


@lru_cache(maxsize=2)
def _unpickled(pickled: bytes) -> Scenario:
    scenario: Scenario = pickle.loads(pickled)
    return scenario
