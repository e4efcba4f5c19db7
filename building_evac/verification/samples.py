"""Samples, which hold one value for each run, and the statistics that checks use."""

from collections import defaultdict
from collections.abc import Sequence
from itertools import pairwise

import numpy as np
from numpy.typing import ArrayLike

from building_evac.building.shapes import Floats
from building_evac.loading import Scenario
from building_evac.studies.records import RunRecord
from building_evac.studies.statistics import paired_difference
from building_evac.studies.variant import FigureKey, Variant

Sample = Floats  # one value for each run


class Trial(Variant):
    """A variant whose measures can be read run by run, as in `trial["end_time"]`."""

    def __init__(self, scenario: Scenario) -> None:
        super().__init__(scenario.name, scenario)
        self._samples: dict[FigureKey, list[float | None]] = defaultdict(list)

    def add(self, record: RunRecord) -> None:
        """Add one run's results, keeping each of its measures."""
        super().add(record)
        for kind, name, measure, value in record["measures"]:
            self._samples[kind, name, measure].append(value)

    def __getitem__(self, key: str | FigureKey) -> Sample:
        figure = ("building", "", key) if isinstance(key, str) else key
        if figure not in self._samples:
            raise KeyError(figure)
        return np.array(self._samples[figure], float)


def mean(sample: Sample) -> float:
    """Return the sample's mean, to three decimals."""
    return round(float(np.mean(sample)), 3)


def standard_deviation(sample: Sample) -> float:
    """Return the sample standard deviation, to three decimals; 0 for a single run."""
    return round(float(np.std(sample, ddof=1)), 3) if len(sample) > 1 else 0.0


def means_and_sds(samples: Sequence[Sample]) -> tuple[list[float], list[float]]:
    """Return the means and the standard deviations."""
    return [*map(mean, samples)], [*map(standard_deviation, samples)]


def is_less(first: Sample, second: Sample) -> bool:
    """Tell whether the first is the smaller, by the 95% interval of the paired difference."""
    return bool(paired_difference(first.tolist(), second.tolist())["verdict"] == "faster")


def falls(samples: Sequence[Sample]) -> bool:
    """Tell whether the last is clearly below the first, and no rise undoes a tenth of the fall."""
    means = [*map(mean, samples)]
    steepest_rise = max(later - earlier for earlier, later in pairwise(means))
    return is_less(samples[-1], samples[0]) and steepest_rise <= 0.1 * (means[0] - means[-1])


def all_near(measured: ArrayLike, expected: ArrayLike, share: float) -> bool:
    """Return whether every value is within this share of its expected one."""
    return bool(np.all(np.abs(np.subtract(measured, expected)) <= share * np.abs(expected)))
