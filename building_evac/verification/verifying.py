"""Runs the standards' tests, and the comparisons with measurements."""

import warnings
from collections.abc import Sequence
from pathlib import Path
from typing import Unpack

from building_evac.errors import InputError, quote, suggest
from building_evac.studies.pools import DaskPool, LocalPool, Task
from building_evac.studies.records import require_release
from building_evac.studies.settings import Options, Settings
from building_evac.verification.checks import Check, Evidence
from building_evac.verification.harness import Harness, RegisteredTest
from building_evac.verification.measured import drills, experiments, towers
from building_evac.verification.reproducing import fixed_runs
from building_evac.verification.standards import (
    behaviour,
    components,
    congestion,
    diagrams,
    fire_effects,
    grid_study,
    handbook,
)
from building_evac.version import __version__

_STANDARDS = (components, congestion, diagrams, behaviour, fire_effects, handbook, grid_study)
_SUITES = ("imo", "rimea", "nist", "iso", "handbook", "grid")
_RUNS = 5


def verify(suite: str | None = None, **options: Unpack[Options]) -> Evidence:
    """Run the verification tests, and return `Evidence` with a check for each.

    These are the tests of IMO, RiMEA, NIST and ISO, worked handbook cases, and a study of how the
    grid affects results. A test that fails raises nothing: its check's `passed` is False. If
    the cause is understood, `known_failure` is True and `note` gives the cause.

    Args:
        suite: "imo", "rimea", "nist", "iso", "handbook" or "grid"; all six by default.
        options: As for `run_many`, without `time_limit`. `runs` must be a number, 2 or more; it
            is 5 by default, and some tests set their own. `jobs` is 1 by default.

    Example:
        >>> import building_evac as be
        >>> evidence = be.verify("imo")  # doctest: +SKIP
        >>> [check.id for check in evidence.checks if check.passed is False]  # doctest: +SKIP
        []
    """
    wanted = "" if suite is None else str(suite).lower()
    if suite is not None and wanted not in _SUITES:
        raise InputError(f"{quote(suite)} is none of the suites. {suggest(suite, _SUITES)}")
    cases = [case for module in _STANDARDS for case in module.cases if _is_in(wanted, case.ids)]
    checks = [check for check in _run(cases, options) if _is_in(wanted, check.id)]
    return _conclude("verify", checks, options)


def validate(data: str | Path | None = None, **options: Unpack[Options]) -> Evidence:
    """Compare the simulator with measured drills and experiments, and return the `Evidence`.

    Each comparison is run under every calibration; see a check's `by_calibration`.

    Args:
        data: The folder of measured entry times and trajectories. Without it, the comparisons
            that need them are reported as not run.
        options: As for `verify`.

    Example:
        >>> import building_evac as be
        >>> evidence = be.validate()  # doctest: +SKIP
        >>> drill = evidence.checks[0]  # doctest: +SKIP
        >>> drill.id, evidence.verdict(drill)  # doctest: +SKIP
        ('Helsinki drill', 'not run')
    """
    if data is not None and not Path(data).is_dir():
        raise InputError(f"{data}: no such folder. Give the one that holds the measurements.")
    folder = None if data is None else Path(data).resolve()
    return _conclude(
        "validate",
        _run([*drills.cases, *towers.cases, *experiments.cases], options, folder),
        options,
    )


def _is_in(suite: str, ids: str) -> bool:
    return any(each.startswith(suite) for each in ids.lower().split(":")[0].split(", "))


def _run_case(case: RegisteredTest, harness: Harness, version: str) -> list[Check]:
    require_release(version)
    with warnings.catch_warnings(action="ignore", category=RuntimeWarning):  # NaN fails its check
        return list(case.work(harness))


def _run(
    cases: Sequence[RegisteredTest], options: Options, data: Path | None = None
) -> list[Check]:
    settings, runs = Settings(**options), fixed_runs(options, _RUNS)
    tasks: list[Task] = [
        (
            number,
            _run_case,
            (case, Harness(case.ids, case.file, settings.seed, runs, data), __version__),
        )
        for number, case in enumerate(cases)
    ]
    pool = DaskPool(settings.scheduler) if settings.scheduler else LocalPool(settings.jobs or 1)
    found: dict[int, list[Check]] = {}
    try:
        for number, checks in pool.run(tasks):
            found[number] = checks
            if settings.progress:
                settings.progress(len(found), len(tasks))
    finally:
        pool.close()
    return [check for number in sorted(found) for check in found[number]]


def _conclude(kind: str, checks: list[Check], options: Options) -> Evidence:
    settings = Settings(**options)
    evidence = Evidence(kind, checks, seed=settings.seed)
    if settings.out:
        evidence.save(settings.out)
    return evidence
