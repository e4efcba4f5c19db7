"""Ranks the uncertain inputs by their share of the variance."""

import math
from collections.abc import Iterator, Sequence
from typing import Unpack

import numpy as np

from building_evac.building.shapes import Floats
from building_evac.errors import InputError
from building_evac.files import Summary
from building_evac.loading import Scenario
from building_evac.studies.designs import ScenarioSource, as_scenario
from building_evac.studies.runner import Runner
from building_evac.studies.settings import Options, Purpose, Settings
from building_evac.studies.statistics import rounded
from building_evac.studies.study import Study
from building_evac.studies.variance_shares import sample_quantiles, sobol_indices, sobol_intervals
from building_evac.studies.variant import RunPlan, Variant

_USUAL_SIZE = 128  # runs in each sample
_LEAST_SIZE = 8
_ROUGH = 0.2  # half an interval, as a share of the variance


def sensitivity(source: ScenarioSource, **options: Unpack[Options]) -> Study:
    """Rank the file's `uncertain` inputs by their share of the variance of the time.

    Args:
        source: A scenario, or a path or dict that `load` takes.
        options: As for `run_many`. `runs` is the size of each sample: 128 by default, and rounded
            up to a power of two. There is a sample for each input, and three more. With "auto"
            it doubles until each share is known to ± `tolerance`.

    Returns:
        A `Study` whose `inputs` have a `path`, a `share` and its interval `ci95`, largest first.
        `chance` has the share that would remain if every input were known.

    Example:
        >>> import building_evac as be
        >>> room = {"name": "hall", "rect": [0, 0, 6, 4]}
        >>> door = {"name": "out", "at": [6, 2], "width": 0.8, "exit": True}
        >>> building = {
        ...     "floors": [{"levels": 0, "rooms": [room], "doors": [door]}],
        ...     "people": [{"in": "hall", "count": 20}],
        ...     "uncertain": {
        ...         "model.speed_factor": {"uniform": [0.9, 1.1]},
        ...         "people.0.count": {"uniform": [10, 30]},
        ...     },
        ... }
        >>> [each["path"] for each in be.sensitivity(building, runs=8).inputs]
        ['people.0.count', 'model.speed_factor']
    """
    options.setdefault("runs", _USUAL_SIZE)
    settings, scenario = Settings(**options), as_scenario(source)
    if not scenario.uncertain:
        raise InputError(
            f"{scenario.document.source}: nothing is uncertain, so there is nothing to rank. Add "
            "inputs under `uncertain`; `building-evac new uncertain-office` writes an example."
        )
    paths = [each.path for each in scenario.uncertain]
    names = ["first sample", "second sample", *(f"{each} redrawn" for each in (*paths, "chance"))]
    samples = [Variant(name, scenario) for name in names]
    with Runner(settings) as runner:
        for size in _sizes(settings):
            for sample, plan in zip(samples, _plans(scenario, settings, size), strict=True):
                sample.plan = plan
            runner.extend(samples, size, Purpose.ESTIMATE)
            outputs = np.array([sample.outputs for sample in samples])
            findings = _shares(paths, outputs)
            if settings.runs == "auto":
                samples[0].converged = _widest(findings) <= settings.tolerance
            if samples[0].converged or not findings["complete_rows"]:
                break
    findings |= {"statistics": samples[0].statistics, "runs": outputs.size}
    cautions = [*_cautions(paths, outputs, findings)]
    return Study("sensitivity", scenario.name, samples, settings, findings, cautions)


def _sizes(settings: Settings) -> list[int]:
    if settings.runs != "auto":
        return [2 ** math.ceil(math.log2(max(settings.runs, _LEAST_SIZE)))]
    most = int(math.log2(max(settings.max_runs, _LEAST_SIZE)))
    return [2**power for power in range(min(int(math.log2(_USUAL_SIZE)), most), most + 1)]


def _plans(scenario: Scenario, settings: Settings, size: int) -> Iterator[RunPlan]:
    """Yield the two samples, then the first with each input in turn taken from the second.

    Chance is the last input: its value is the seed.
    """
    inputs = scenario.uncertain
    first, second = sample_quantiles(len(inputs), size, settings.seed)
    seeds = [settings.seeds(range(size), each) for each in (Purpose.ESTIMATE, Purpose.SEARCH)]
    columns = np.arange(len(inputs) + 1)
    for number, swapped in enumerate([columns < 0, columns >= 0, *(columns == n for n in columns)]):
        draws = [
            {each.path: each.value_at(quantile) for each, quantile in zip(inputs, row, strict=True)}
            for row in np.where(swapped[:-1], second, first).tolist()
        ]
        key = repr((settings.seed, [each.path for each in inputs], number))
        yield RunPlan(key, dict(zip(seeds[int(swapped[-1])], draws, strict=True)))


def _shares(paths: Sequence[str], outputs: Floats) -> Summary:
    known = outputs[:, np.isfinite(outputs).all(axis=0)]
    estimates = np.full((3, 2, len(paths) + 1), np.nan)  # value, low, high; own, total; input
    if known.shape[1] >= _LEAST_SIZE // 2 and np.ptp(known[:2]):
        samples = known[0], known[1], known[2:]
        estimates = np.array([sobol_indices(*samples), *sobol_intervals(*samples)]).clip(0, 1)

    def figures(kind: int, number: int, names: tuple[str, str] = ("share", "ci95")) -> Summary:
        value, *ends = map(rounded, estimates[:, kind, number])
        return dict(zip(names, (value, ends), strict=True))

    inputs = [
        {"path": path, **figures(0, number), **figures(1, number, ("total", "total_ci95"))}
        for number, path in enumerate(paths)
    ]
    rest = 1 - estimates[0, 0, :-1].sum() - estimates[0, 1, -1]
    return {
        "inputs": sorted(inputs, key=lambda each: (-(each["share"] or 0), -(each["total"] or 0))),
        "chance": figures(1, -1),
        "interactions": rounded(rest.clip(0, 1)),
        "complete_rows": known.shape[1],
    }


def _widest(findings: Summary) -> float:
    intervals = [each["ci95"] for each in (*findings["inputs"], findings["chance"])]
    return float(max(math.inf if low is None else (high - low) / 2 for low, high in intervals))


def _cautions(paths: Sequence[str], outputs: Floats, findings: Summary) -> Iterator[str]:
    is_missing, size = np.isnan(outputs), outputs.shape[1]
    if is_missing.any():
        flips = (is_missing[2:] != is_missing[0]).sum(axis=1).tolist()
        ranked = sorted(zip(flips, (*paths, "chance"), strict=True), reverse=True)
        causes = ", ".join(f"{name} in {count}" for count, name in ranked if count)
        yield (
            f"{is_missing.sum()} of {outputs.size} runs left people inside, and have no value. "
            f"The shares rest on the {findings['complete_rows']} of {size} sets of runs that all "
            "have one, so they understate an input that leaves people inside."
            + (f" Of {size} pairs of runs, that was decided by: {causes}." if causes else "")
        )
    if findings["chance"]["share"] is None:
        if not is_missing.any():
            yield "Every run gave the same value, so there is no variance to share."
    elif (widest := _widest(findings)) > _ROUGH:
        yield f"Some shares are known only to ±{widest:.0%}. Four times the runs halves that."
