"""Tenability over many runs: how often each zone's margin is negative, and the spread of doses."""

import math
from array import array
from collections import Counter, defaultdict
from typing import Any

import numpy as np

from building_evac.files import Summary
from building_evac.results.dose_risk import chances_of_at_least, chances_of_being_overcome
from building_evac.results.records import WORST_FIRST
from building_evac.results.result import Result
from building_evac.studies.risk import FN_COUNTS
from building_evac.studies.statistics import rounded, share_interval

DOSE_LEVELS = (0.001, 0.003, 0.01, 0.03, 0.1, 0.2, 0.3, 0.5, 1.0)
_OF_A_RUN = ("gas_dose", "heat_dose", "over_limit", "expected_overcome")
_PERCENTILES = {"min": 0, "p50": 50, "p95": 95, "max": 100}


def hazard_record(result: Result) -> dict[str, Any] | None:
    """Return what a study keeps of a run's margins, doses and risk; None without fire data.

    Doses and risk are unknown if a quantity is lacking, or if the time limit cut the exposure off.
    """
    doses, history = result.doses, result.history
    if doses is None or history.doses is None:
        return None
    is_cut_short = history.end_time >= history.time_limit - 1e-6 and result.safe_time is None
    record: dict[str, Any] = {
        "zones": {
            name: [zone.verdict, zone.margin]
            for name, zone in result.tenability.items()
            if zone.verdict != "unused"
        },
        "gas_dose": None if is_cut_short else doses.gas,
        "heat_dose": None if is_cut_short else doses.heat,
        **dict.fromkeys(("over_limit", "expected_overcome", "shares_above", "risk")),
    }
    if is_cut_short or doses.unknown:
        return record
    chances, people = chances_of_being_overcome(history), max(result.people, 1)
    at_least, expected = chances_of_at_least(chances).tolist(), float(chances.sum())
    larger = history.doses.max(axis=0)
    return record | {
        "over_limit": doses.over_limit,
        "expected_overcome": expected,
        "shares_above": [int((larger >= level).sum()) / people for level in DOSE_LEVELS],
        "risk": [
            *(expected, expected / people, float(chances.max(initial=0))),
            *(at_least[count - 1] for count in FN_COUNTS if count <= len(at_least)),
        ],
    }


class HazardTally:
    """Adds up the hazard records of one design's runs.

    Attributes:
        by_run: Each run's highest doses and people over the limit or overcome; NaN if unknown.
    """

    def __init__(self) -> None:
        self.by_run = {name: array("d") for name in _OF_A_RUN}
        self._verdicts: dict[str, Counter[str]] = defaultdict(Counter)
        self._worst_verdicts = Counter[str]()
        self._least_margins: dict[str, float] = {}
        self._shares_above, self._runs_with_doses = np.zeros(len(DOSE_LEVELS)), 0

    def add(self, record: dict[str, Any] | None) -> None:
        """Add one run. None stands for a run that drew no fire data."""
        for name, values in self.by_run.items():
            value = record[name] if record else None
            values.append(math.nan if value is None else value)
        zones = record["zones"] if record else {}
        for name, (verdict, margin) in zones.items():
            self._verdicts[name][verdict] += 1
            if margin is not None:
                self._least_margins[name] = min(margin, self._least_margins.get(name, math.inf))
        verdicts = {verdict for verdict, _ in zones.values()} if record else {"unknown"}
        worst = (each for each in WORST_FIRST if each in verdicts)
        self._worst_verdicts[next(worst, "met")] += 1
        if record and record["shares_above"]:
            self._shares_above += record["shares_above"]
            self._runs_with_doses += 1

    def summary(self) -> Summary:
        """Return `tenability` by zone with the likeliest to fail first, `any_zone` and `doses`."""
        zones = {
            name: self._chance(verdicts) | {"least_margin": self._least_margins.get(name)}
            for name, verdicts in self._verdicts.items()
        }
        least = min(self._least_margins.values(), default=None)
        order = sorted(zones, key=lambda name: _severity(zones[name]))
        shares = (self._shares_above / max(self._runs_with_doses, 1)).round(6).tolist()
        doses = {
            **{
                name.removesuffix("_dose"): _mean_and_percentiles(each)
                for name, each in self.by_run.items()
            },
            "unknown_runs": self._worst_verdicts.total() - self._runs_with_doses,
            "levels": list(DOSE_LEVELS),
            "shares_above": shares if self._runs_with_doses else None,
        }
        return {
            "tenability": {name: zones[name] for name in order},
            "any_zone": self._chance(self._worst_verdicts) | {"least_margin": least},
            "doses": doses,
        }

    def _chance(self, verdicts: Counter[str]) -> Summary:
        """A run that cannot tell may have gone either way, so it widens the interval."""
        runs, exceeded = self._worst_verdicts.total(), verdicts["exceeded"]
        low, _ = share_interval(exceeded, runs)
        _, high = share_interval(exceeded + verdicts["unknown"], runs)
        return {
            "chance_negative": rounded(exceeded / runs, 6),
            "ci95": [low, high],
            "exceeded": exceeded,
            "unknown": verdicts["unknown"],
            "met_in_part": verdicts["met in part"],
        }


def _severity(zone: Summary) -> tuple[float, ...]:
    margin = math.inf if zone["least_margin"] is None else zone["least_margin"]
    return -zone["exceeded"], -zone["unknown"], margin


def _mean_and_percentiles(values: "array[float]") -> Summary:
    known = [value for value in values if not math.isnan(value)]
    figures = (
        [sum(known) / len(known), *np.percentile(known, [*_PERCENTILES.values()])] if known else []
    )
    names = ("mean", *_PERCENTILES)
    return dict.fromkeys(names) | {k: rounded(v, 6) for k, v in zip(names, figures, strict=False)}
