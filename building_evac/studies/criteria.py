"""Checks the runs of a design against the file's acceptance criteria."""

import math
from array import array
from collections.abc import Mapping, Sequence
from itertools import count

from building_evac.files import Summary
from building_evac.results.criteria import Bounds
from building_evac.scenario.project_schema import CriterionSpec
from building_evac.studies.statistics import share_interval


class CriteriaTally:
    """Keeps what each run shows of the figures that the criteria name."""

    def __init__(self, criteria: Sequence[CriterionSpec], *, is_uncertain: bool) -> None:
        self._criteria, self._is_uncertain = criteria, is_uncertain
        self._ends = {each.measure: array("d") for each in criteria}

    def add(self, bounds: Mapping[str, Sequence[float]]) -> None:
        """Add one run."""
        for measure, ends in self._ends.items():
            ends.extend(bounds[measure])

    def summary(self) -> list[Summary]:
        """Return each criterion with its verdict."""
        return [
            judge(each, [*map(Bounds, ends[::2], ends[1::2])], is_uncertain=self._is_uncertain)
            for each in self._criteria
            for ends in [self._ends[each.measure]]
        ]


def judge(
    criterion: CriterionSpec, runs: Sequence[Bounds], *, is_uncertain: bool = False
) -> Summary:
    """Return a criterion's verdict: whether its `share` of all possible runs would meet it.

    It is met if the 95% interval of the share of passing runs lies above `share`, and not met if
    that lies below. If no input is uncertain, it is also met when every run passes. `value` is the
    figure that `share` of the runs achieve or better.

    >>> times = [Bounds(time, time) for time in range(1, 101)]
    >>> [judge(CriterionSpec(limit=limit), times)["met"] for limit in (80, 95, 100)]
    [False, None, True]
    """
    answers, share = [each.meets(criterion) for each in runs], criterion.share
    met, unknown, total = answers.count(True), answers.count(None), len(runs)
    low, high = share_interval(met, total)[0] or 0, share_interval(met + unknown, total)[1] or 0
    verdict, note = None, "These runs cannot settle it. Make more runs."
    if met == total or low >= share:
        verdict, note = True, ""
        if low < share < 1:
            verdict = None if is_uncertain else True  # a rare draw may not have come up yet
            enough = next(n for n in count(total) if (share_interval(n, n)[0] or 0) >= share)
            note = f"These runs show only that {math.floor(100 * low)}% of all runs would meet it. "
            note += f"To show {share * 100:g}%, make at least {enough} runs."
    elif high < share or not met + unknown or (share == 1 and False in answers):
        verdict, note = False, ""
    elif unknown:
        note = f"The figure is unknown in {unknown} of the runs."
    worst_last = sorted(runs, key=lambda each: -each.low if criterion.is_least else each.high)
    return {
        "name": criterion.name,
        "measure": criterion.measure,
        "limit": criterion.limit,
        "share": share,
        "value": worst_last[math.ceil(share * total - 1e-9) - 1].value,
        "runs": total,
        "runs_met": met,
        "runs_unknown": unknown,
        "ci95": [low, high],
        "met": verdict,
        "note": note,
    }
