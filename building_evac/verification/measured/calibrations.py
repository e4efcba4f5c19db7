"""Runs one comparison under each calibration."""

from collections.abc import Callable
from dataclasses import replace
from typing import Any

from building_evac.calibration import CALIBRATIONS
from building_evac.verification.checks import Check, Value
from building_evac.verification.harness import Changes, Harness, as_value


def under_each(measure: Callable[[dict[str, Any]], Any]) -> dict[str, Any]:
    """Call `measure` with the change that selects each calibration; return results by name."""
    return {name: measure({"model.calibration": name}) for name in CALIBRATIONS}


def more_runs_under(judged: str, harness: Harness, changes: Changes, times: int) -> Harness:
    """Return the harness, with `times` its runs if the changes select the judged calibration."""
    is_judged = changes["model.calibration"] == judged
    return replace(harness, runs=harness.runs * times) if is_judged else harness


def as_values(found: dict[str, Any]) -> dict[str, Value]:
    """Return each calibration's result as a value for a check."""
    return {name: as_value(value) for name, value in found.items()}


def not_run(harness: Harness, title: str, expected: Any, needs: str, **more: Any) -> Check:
    """Return a check that says which data file it lacked."""
    note = f"It needs {needs} in the folder given as --data; see the manual's page on validation."
    return harness.record(title, expected, None, note=note, **more)
