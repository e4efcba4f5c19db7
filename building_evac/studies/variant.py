"""One design in a study, and the tally of its runs."""

import hashlib
import math
import re
from array import array
from collections import Counter, defaultdict
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from building_evac.analysis.hand_calculation import hand_calculation
from building_evac.calibration import stair_level_of_service
from building_evac.files import Summary
from building_evac.loading import Scenario
from building_evac.results.group_outcomes import OUTCOMES
from building_evac.results.study_measures import MEASURES
from building_evac.studies.criteria import CriteriaTally
from building_evac.studies.hazard_tally import HazardTally
from building_evac.studies.records import CURVE_SHARES, TYPICAL_WARNINGS, RunRecord
from building_evac.studies.risk import RiskTally
from building_evac.studies.statistics import describe, rounded
from building_evac.uncertainty import Draws, draws_of, each_choice

FigureKey = tuple[str, str, str]  # as in ("stairs", "A", "flow")

_STRANDED = ("trapped", "incapacitated", "unfinished")
_MOST_RUN_WARNINGS = 20
_FIGURE = re.compile(r"(?<!\S)[0-9][0-9,.]*(?!\S)")


class RunPlan(NamedTuple):
    """The seeds of a design's runs with the draws for each, and a `key` that sets them apart."""

    key: str
    draws: dict[int, Draws]


class Variant:
    """One design in a study, with the results of its runs.

    About 300 bytes are kept for each run. Figures of exits, stairs, floors and lifts are kept
    only as running sums.

    Attributes:
        values: What was varied to make it, by path.
        times: Each run's evacuation time; NaN if it ended with people inside.
        measured: By the name of each measure, its value in each run; NaN where it has none.
        measure: The one that `statistics` are of.
        plan: Its runs, if the study chooses their draws. Otherwise each seed makes its own.
        converged: Whether `runs="auto"` met its tolerance; None for a fixed number of runs.
        findings: What the study concluded about it.
    """

    def __init__(self, name: str, scenario: Scenario, values: dict[str, Any] | None = None):
        self.name, self.scenario, self.values = name, scenario, values or {}
        self.measured = {measure: array("d") for measure in MEASURES}
        self.seeds, self.times, self.counts = array("q"), self.measured["time"], array("i")
        self.measure = "time"
        self.plan: RunPlan | None = None
        self.hazards, self.risk = HazardTally(), RiskTally(scenario)
        draws_a_fire = any(each.path == "tenability" for each in scenario.uncertain)
        self.has_fire_data = scenario.spec.tenability is not None or draws_a_fire
        self.criteria = CriteriaTally(scenario.spec.criteria, is_uncertain=bool(scenario.uncertain))
        self.late_starter_runs = 0
        self.converged: bool | None = None
        self.findings: Summary = {}
        self._curves = array("f")
        self._sums: dict[FigureKey, float] = defaultdict(float)
        self._seen: Counter[FigureKey] = Counter()
        self._run_warnings: dict[str, str] = {}
        self._first_warnings: dict[str, list[str]] = {}
        self._runs_warned: Counter[str] = Counter()

    def __repr__(self) -> str:
        return f"Variant({self.name!r}, runs={self.runs}, mean={self.statistics['mean']})"

    def add(self, record: RunRecord) -> None:
        """Add one run's results."""
        self.seeds.append(record["seed"])
        for measure, values in self.measured.items():
            value = record["values"][measure]
            values.append(math.nan if value is None else value)
        self.counts.extend(record["counts"])
        self._curves.extend(math.inf if time is None else time for time in record["curve"])
        for warning in record["warnings"]:  # one example of each, whatever its figures
            if len(self._run_warnings) < _MOST_RUN_WARNINGS:
                self._run_warnings.setdefault(_FIGURE.sub("", warning), warning)
        self.late_starter_runs += record["late_starter"]
        self.criteria.add(record["bounds"])
        self.hazards.add(hazards := record["hazards"])
        self.risk.add(hazards and hazards["risk"], self.draws(record["seed"]))
        for kind in filter(record.get, TYPICAL_WARNINGS):
            self._first_warnings.setdefault(kind, record[kind])
            self._runs_warned[kind] += 1
        for kind, name, measure, value in record["measures"]:
            self._sums[kind, name, measure] += value or 0.0
            self._seen[kind, name, measure] += value is not None

    def draws(self, seed: int) -> Draws:
        """Return the values of the uncertain inputs in the run that has this seed."""
        return self.plan.draws[seed] if self.plan else draws_of(self.scenario, seed)

    @cached_property
    def input_sha256(self) -> str:
        """The scenario's hash, joined with those of its choices, which may name other files."""
        own = self.scenario.input_sha256
        choices = "".join(each.input_sha256 for each in each_choice(self.scenario))
        return hashlib.sha256((own + choices).encode()).hexdigest() if choices else own

    @property
    def runs(self) -> int:
        """The number of runs so far."""
        return len(self.times)

    @property
    def complete_runs(self) -> int:
        """The number of runs in which everyone got out."""
        return int(np.isfinite(self.times).sum())

    @property
    def outputs(self) -> "array[float]":
        """Each run's value of the study's measure; NaN if it has none."""
        return self.measured[self.measure]

    @property
    def measured_runs(self) -> int:
        """The number of runs that have a value of the measure. The statistics cover only these."""
        return int(np.isfinite(self.outputs).sum())

    @property
    def stranded(self) -> list[int]:
        """For each run, how many people were neither out nor sheltered at its end."""
        counts = np.reshape(self.counts, (self.runs, len(OUTCOMES)))
        return list(counts[:, [*map(OUTCOMES.index, _STRANDED)]].sum(axis=1).tolist())

    def outputs_if_all_safe(self, measure: str) -> list[float]:
        """Return each run's value, or NaN if anyone was stranded.

        A design must not win on `t95` because its slowest people never got out.
        """
        pairs = zip(self.measured[measure], self.stranded, strict=True)
        return [math.nan if stranded else value for value, stranded in pairs]

    @property
    def has_all_outputs(self) -> bool:
        """Whether every run has a value of the measure, and stranded nobody."""
        return self.measured_runs == self.runs and not any(self.stranded)

    @property
    def statistics(self) -> Summary:
        """The mean, percentiles and 95% intervals of the study's measure, in s."""
        return describe([value for value in self.outputs if not math.isnan(value)])

    @property
    def left_inside(self) -> float:
        """How many people did not get out, on average."""
        counted = ["evacuated", *["sheltered"] * self.scenario.spec.model.count_sheltered]
        safe = sum(sum(self.counts[OUTCOMES.index(name) :: len(OUTCOMES)]) for name in counted)
        return (sum(self.counts) - safe) / self.runs

    @property
    def people_vary(self) -> bool:
        """Whether the runs differ in their number of people."""
        return bool(np.ptp(np.reshape(self.counts, (self.runs, -1)).sum(axis=1)))

    @property
    def people(self) -> float:
        """How many people a run had, on average."""
        mean = sum(self.counts) / self.runs
        return int(mean) if mean.is_integer() else round(mean, 2)

    @property
    def warnings(self) -> list[str]:
        """Warnings about the scenario, its runs, and any that left people inside."""
        found = [*self.scenario.warnings, *self._run_warnings.values()]
        if self.plan:  # a sensitivity study has its own warning of people left inside
            return found
        if missed := self.runs - self.complete_runs:
            effect = "They have no evacuation time, and the statistics leave them out."
            if self.measure != "time":
                effect = (
                    f"The statistics cover the {self.measured_runs} that have a {self.measure}."
                )
            found.append(
                f"{self.name}: {missed} of {self.runs} runs ended with people inside. {effect}"
            )
        if self.converged is False and self.measured_runs:
            found.append(f"{self.name}: {self.runs} runs did not reach the tolerance.")
        return [*found, *(f"{self.name}: {gap}" for gap in self.risk.gaps)]

    def typical_warnings(self, kind: str) -> list[str]:
        """Return one run's warnings of this kind, if half the runs had any."""
        is_usual = 2 * self._runs_warned[kind] >= self.runs
        found = self._first_warnings.get(kind, []) if is_usual else []
        return [f"{self.name}, in a typical run: {warning}" for warning in found]

    def means(self) -> dict[FigureKey, tuple[float | None, int]]:
        """Return each measure's mean, and the number of runs that had it."""
        return {
            key: (rounded(self._sums[key] / n) if n else None, n) for key, n in self._seen.items()
        }

    def curve(self) -> Summary:
        """Return when each share of the people was out: the 5th, 50th and 95th percentile."""
        curves = np.array(self._curves).reshape(self.runs, -1)
        bands = np.percentile(curves, [5, 50, 95], axis=0, method="inverted_cdf").tolist()
        known = [[rounded(t) if math.isfinite(t) else None for t in band] for band in bands]
        shares = CURVE_SHARES.round(3).tolist()
        return {"share": shares, **dict(zip(("p5", "p50", "p95"), known, strict=True))}

    @cached_property
    def hand_calculation(self) -> Summary | None:
        """The SFPE hand calculation for this design, or None if someone has no way out."""
        return hand_calculation(self.scenario)

    def summary(self) -> Summary:
        """Return the statistics and mean measures, as a dict that JSON can hold."""
        kinds = ("building", "exits", "stairs", "floors", "lifts", "bottlenecks")
        means: dict[str, Summary] = {kind: {} for kind in kinds}
        for (kind, name, measure), (mean, runs) in self.means().items():
            # Give no mean for a time that some runs never reached: it would be too low.
            known = runs == self.runs or measure not in ("cleared", "safe_time")
            figures = means[kind].setdefault(name, {"runs": runs} if kind == "bottlenecks" else {})
            figures[measure] = mean if known else None
        for stair in means["stairs"].values():
            stair["level_of_service"] = stair_level_of_service(stair["peak_density"])
        return {
            "name": self.name,
            "values": self.values,
            "runs": self.runs,
            "complete_runs": self.complete_runs,
            "measured_runs": self.measured_runs,
            "late_starter_runs": self.late_starter_runs,
            "converged": self.converged,
            "statistics": self.statistics,
            "criteria": self.criteria.summary(),
            **self.findings,
            "people": self.people,
            "left_inside": rounded(self.left_inside),
            **means.pop("building")[""],
            **means,
            "curve": self.curve(),
            **(
                self.hazards.summary() | {"risk": self.risk.summary()} if self.has_fire_data else {}
            ),
            "uncertain": [each.path for each in self.scenario.uncertain],
            "hand_calculation": self.hand_calculation,
            "calibration": self.scenario.spec.model.calibration,
            "input_sha256": self.input_sha256,
        }
