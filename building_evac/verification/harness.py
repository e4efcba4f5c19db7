"""The test harness that `verify`, `validate` and `reproduce` share."""

import re
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

import numpy as np

from building_evac.building.shapes import Floats
from building_evac.examples import buildings_folder
from building_evac.loading import Scenario, load
from building_evac.results.result import Result
from building_evac.simulation.run import Simulation, simulate
from building_evac.studies.runner import Runner
from building_evac.studies.settings import Purpose, Settings
from building_evac.verification.checks import Check, CheckChart, Value
from building_evac.verification.samples import Trial, all_near, means_and_sds

Changes = Mapping[str, Any]  # values by dotted path, as for `--set`

_LONGEST_RUN = 7200.0  # s; a broken model must fail its test, not hang it
_UNIT = re.compile(r", (s|m/s|persons/s)$")


@dataclass(frozen=True)
class Harness:
    """Runs one shipped building file on fixed seeds, and makes checks of the results.

    Attributes:
        ids: The test's numbers in the standards, or its name.
        file: The building file, within the `buildings` folder.
        seed: The seed from which each run's own is derived.
        runs: How many runs make a sample.
        data: The folder of measurements, if the user has one.
        runner: Runs the `trials`, and must have the same seed. Without one they run in this
            process.
    """

    ids: str
    file: str
    seed: int
    runs: int
    data: Path | None = None
    runner: Runner | None = None

    def seeds(self, runs: int | None = None) -> list[int]:
        """Return a seed for each run. `runs` overrides the harness's own number."""
        return Settings(seed=self.seed).seeds(range(runs or self.runs), Purpose.ESTIMATE)

    def on(self, ids: str | None = None, file: str | None = None) -> "Harness":
        """Return a copy with other test ids, or another building file."""
        return replace(self, ids=ids or self.ids, file=file or self.file)

    def load(self, changes: Changes | None = None) -> Scenario:
        """Return the building's scenario, with these changes."""
        return load(buildings_folder() / self.file, overrides=changes)

    def run(self, changes: Changes | None = None) -> Result:
        """Return the result of one run, on the first seed."""
        return self.repeat(changes, runs=1)[0]

    def repeat(self, changes: Changes | None = None, *, runs: int | None = None) -> list[Result]:
        """Return a result for each seed."""
        return self.repeat_scenario(self.load(changes), runs=runs)

    def repeat_scenario(self, scenario: Scenario, *, runs: int | None = None) -> list[Result]:
        """Return a result for each seed, from this scenario instead of the file."""
        return [simulate(scenario, seed=s, time_limit=_LONGEST_RUN) for s in self.seeds(runs)]

    def sample(self, measure: Callable[[Result], float], changes: Changes | None = None) -> Floats:
        """Return `measure` of each seed's result."""
        return np.array([measure(result) for result in self.repeat(changes)])

    def trial(self, changes: Changes | None = None) -> Trial:
        """Run the building on every seed, and return the summary measures of each run."""
        return self.trials([changes or {}])[0]

    def trials(self, changes: Iterable[Changes]) -> list[Trial]:
        """Return a trial for each set of changes. The runner may share their runs among workers."""
        trials = [Trial(self.load(each)) for each in changes]
        runner = self.runner or Runner(Settings(seed=self.seed, jobs=1))
        runner.extend(trials, self.runs, Purpose.ESTIMATE)
        return trials

    def positions(self, times: Iterable[float], changes: Changes | None = None) -> Floats:
        """Return the first run's coordinates, indexed by time, person and axis; NaN once out."""
        return next(self.repeat_positions(times, changes, runs=1))

    def repeat_positions(
        self, times: Iterable[float], changes: Changes | None = None, *, runs: int | None = None
    ) -> Iterator[Floats]:
        """Yield the `positions` of each seed's run."""
        scenario, moments = self.load(changes), list(times)
        for seed in self.seeds(runs):
            simulation, frames = Simulation(scenario, seed=seed), []
            for time in moments:
                if time > 0:
                    simulation.env.run(until=time)
                frames.append(simulation.coordinates())
            yield np.array(frames)

    def check(
        self,
        title: str,
        expected: Any,
        measured: Any,
        passed: Any,
        criterion: str = "",
        *,
        aspect: str = "",
        known_if: Any = False,
        **more: Any,
    ) -> Check:
        """Return a check under this test's ids.

        Args:
            title: What is measured. A unit at its end labels a lone figure.
            expected: The published or calculated value, or words for it.
            measured: Ours.
            passed: The verdict; None for a check that has none.
            criterion: What a pass takes, in words.
            aspect: Tells a test's checks apart.
            known_if: Whether the result is as the `note` explains it. If it is not, a failure
                counts as unexpected.
            more: Other attributes of the check.
        """
        if unit := _UNIT.search(title):
            more.setdefault("labels", [f"{{}} {unit[1]}"])
        return Check(
            f"{self.ids}: {aspect}" if aspect else self.ids,
            title,
            as_value(expected),
            None if measured is None else as_value(measured),
            None if passed is None else bool(passed),
            criterion,
            file=f"buildings/{self.file}",
            known_failure=bool(known_if and passed is not None and not passed),
            **more,
        )

    def near(self, title: str, expected: Any, measured: Any, share: float, **more: Any) -> Check:
        """Return a check that passes if every value is within `share` of its expected one."""
        passed = all_near(measured, expected, share)
        return self.check(title, expected, measured, passed, f"within {share:.0%}", **more)

    def record(self, title: str, expected: Any, measured: Any, **more: Any) -> Check:
        """Return a check that reports its values without a verdict."""
        return self.check(title, expected, measured, None, **more)


@dataclass(frozen=True)
class RegisteredTest:
    """A registered test: its ids, its building file, and the function that yields its checks."""

    ids: str
    file: str
    work: Callable[[Harness], Iterator[Check]]


class Cases(list[RegisteredTest]):
    """A module's tests. `@cases(ids, file)` adds one."""

    def __init__(self, folder: str) -> None:
        self._folder = folder

    def __call__(self, ids: str, name: str) -> Callable[[Any], Any]:
        def add(work: Callable[[Harness], Iterator[Check]]) -> Any:
            path = name if "/" in name else f"{self._folder}/{name}"
            self.append(RegisteredTest(ids, f"{path.lstrip('/')}.yaml", work))
            return work

        return add


def labels_for(pattern: str, settings: Iterable[Any]) -> list[str]:
    """Return a label for each setting, which takes the place of the `@`.

    >>> labels_for("{} s at @ m/s", [0.5, 1])
    ['{} s at 0.5 m/s', '{} s at 1 m/s']
    """
    return [pattern.replace("@", str(setting)) for setting in settings]


def as_value(value: Any) -> Value:
    """Return numbers rounded for JSON, or as text with "none" if any is not finite."""
    if isinstance(value, str):
        return value
    numbers = np.asarray(value, float).round(3)
    if not np.isfinite(numbers).all():
        return ", ".join(f"{each:g}" if np.isfinite(each) else "none" for each in numbers.ravel())
    listed: Value = numbers.tolist()
    return listed


def chart(
    x: tuple[str, Sequence[Any]],
    y_label: str,
    ours: dict[str, Any],
    theirs: dict[str, Any] | None = None,
) -> CheckChart:
    """Return a chart of means and standard deviations.

    `x` is a label and values. For each x, a series in `ours` has one value, or one for each run.
    """
    runs = {name: np.reshape(values, (len(x[1]), -1)) for name, values in ours.items()}
    lines = {name: means_and_sds(list(values)) for name, values in runs.items()}
    return CheckChart(x[0], y_label, list(x[1]), lines, theirs or {})
