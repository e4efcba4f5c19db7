"""A drill on a Helsinki stair, in which each person's entry time is known."""

from collections.abc import Iterator
from pathlib import Path
from typing import Any

import numpy as np

from building_evac.verification.checks import Check
from building_evac.verification.harness import Cases, Harness, chart, labels_for
from building_evac.verification.measured.calibrations import as_values, not_run, under_each
from building_evac.verification.metrics import mean_flow

cases = Cases("validation")
_ENTRIES = "drills/helsinki-office-stair/entries.csv"
_DOORS = {"A": [0.8, 1.5], "B": [2.95, 1.25]}  # just inside each landing's two doors
# Hostikka et al. (2007): when the n-th person passed the street door, in s.
_HELSINKI = {50: 147, 100: 187, 150: 222, 200: 259, 250: 301}
_HELSINKI_FLOW = 1.35  # persons/s
_LABELS = labels_for("{} s for @", _HELSINKI)


def _observed_entries(path: Path) -> list[dict[str, Any]]:
    served = {"A": range(1, 7), "B": (1, 3, 4, 6)}
    return [
        {
            "in": "stair",
            "levels": level,
            "at": _DOORS[door],
            "arrivals": {
                "csv": str(path),
                "column": "time_s",
                "where": {"floor": level, "door": door},
            },
        }
        for door, levels in served.items()
        for level in levels
    ]


@cases("Helsinki drill", "helsinki-stair")
def helsinki(harness: Harness) -> Iterator[Check]:
    """Compare exit times and flow with the Helsinki drill, using its measured entry times."""
    title, measured = "Time until 50, 100, 150, 200 and 250 are out", [*_HELSINKI.values()]
    if harness.data is None or not (harness.data / _ENTRIES).exists():
        yield not_run(harness, f"{title}, s", measured, _ENTRIES, labels=_LABELS)
        return
    people = {"people": _observed_entries(harness.data / _ENTRIES)}
    curves = under_each(lambda c: np.array([r.exit_times for r in harness.repeat({**people, **c})]))
    runs = {name: each[:, np.subtract([*_HELSINKI], 1)].T for name, each in curves.items()}
    times = {name: each.mean(axis=1) for name, each in runs.items()}
    fitted = "The doors of `drill` were fitted to this drill's flow, so this is no validation."
    yield harness.near(
        f"{title} under drill, s",
        measured,
        times["drill"],
        0.1,
        aspect="times",
        labels=_LABELS,
        note=fitted,
        by_calibration=as_values(times),
        chart=chart(("People out", [*_HELSINKI]), "s", runs, {"Measured": measured}),
    )
    flows = {
        name: np.mean([mean_flow(run[49:250]) for run in each]) for name, each in curves.items()
    }
    yield harness.near(
        "Flow of persons 50 to 250 under drill, persons/s",
        _HELSINKI_FLOW,
        flows["drill"],
        0.1,
        aspect="flow",
        note=fitted,
        by_calibration=as_values(flows),
    )
    yield harness.check(
        f"{title} under sfpe, s",
        measured,
        times["sfpe"],
        (times["sfpe"] >= measured).all(),
        "never faster than the drill",
        aspect="design margin",
        labels=_LABELS,
        note="`sfpe` was not fitted to this drill.",
    )
