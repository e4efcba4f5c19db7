"""Measures that the papers report, each with one value for each run of a trial."""

from functools import lru_cache

import numpy as np

from building_evac.results.result import Result
from building_evac.simulation.run import simulate
from building_evac.verification.papers.claims import TrialMeasure
from building_evac.verification.samples import Sample, Trial


def step_of(trial: Trial) -> float:
    """Return the seconds in one step of the trial's model."""
    step = trial.scenario.spec.model.step
    assert step is not None
    return step


def seconds(trial: Trial) -> Sample:
    """Return when the last survivor was out. A fire may go on for longer, round someone trapped."""
    lasts = [trial[key] for key in trial.means() if key[0] == "exits" and key[2] == "last"]
    return np.asarray(np.nanmax(lasts, axis=0))


def steps(trial: Trial) -> Sample:
    """Return the steps until everyone was out or dead."""
    return trial["end_time"] / step_of(trial)


@lru_cache(maxsize=1)
def results_of(trial: Trial) -> list[Result]:
    """Return the trial's runs in full. A trial keeps only summaries, so they are run again."""
    return [simulate(trial.scenario, seed=seed) for seed in trial.seeds]


def count_after(column: str, step: int) -> TrialMeasure:
    """Return a measure of one column of the timeline, after this many steps."""

    def measure(trial: Trial) -> Sample:
        tables = [result.table("timeline") for result in results_of(trial)]
        time = step * step_of(trial) + 1e-6
        return np.array([t[column][np.searchsorted(t["time"], time) - 1] for t in tables], float)

    return measure


def outflow_slope(trial: Trial) -> Sample:
    """Return the slope of the regression of people out on time, in persons/s."""
    times = [result.exit_times for result in results_of(trial)]
    return np.array([np.polyfit(each, np.arange(1, len(each) + 1), 1)[0] for each in times])
