"""Stairs in use: NIST's tower drills, Pauls' drills, and a measured band of speed and density."""

from collections.abc import Iterator
from functools import partial
from itertools import pairwise
from typing import Any

import numpy as np

from building_evac.building.shapes import Floats
from building_evac.calibration import SFPE_BOUNDARY_LAYERS
from building_evac.results.descent import descents
from building_evac.results.result import Result
from building_evac.verification import stair_band
from building_evac.verification.checks import Check
from building_evac.verification.harness import Cases, Changes, Harness, chart, labels_for
from building_evac.verification.measured.calibrations import as_values, more_runs_under, under_each
from building_evac.verification.metrics import total_time

cases = Cases("validation")
# Peacock, Hoskins and Kuligowski (2010): the mean speed of descent in m/s.
_NIST_SPEEDS = {"NIST 10 storeys": 0.44, "NIST 24 storeys": 0.56}
_PLAUSIBLE_DELAYS: dict[str, dict[str, Any]] = {
    "NIST's delays": {},
    "`office` delays": {"people.*.delay": "office"},
    "`pd7974-office-m2` delays": {"people.*.delay": "pd7974-office-m2"},
    "no delay": {"people.*.delay": 0},
}
_LOADS = [200, 400, 600, 800]  # people for each m of effective stair width
# `drill` lies near the limits of its verdicts, so they need this many times the usual runs.
_MORE_RUNS_NIST, _MORE_RUNS_BAND = 5, 8
_MORE_RUNS_PAULS = (80, 2, 1, 1)  # by load; with few people, the slowest one sets the time
_BINS = [0.6, 0.9, 1.2, 1.5]  # persons/m²


def _mean_descent_speed(result: Result) -> float:
    """Return the mean over everyone of path over time, from the stair's door to its exit."""
    history = result.history
    return float(np.mean(descents(history).metres / (history.safe_at - history.protected_at)))


def nist_tower(harness: Harness) -> Iterator[Check]:
    """Compare the mean speed of descent with that in the drill which the harness's id names."""
    speed = _NIST_SPEEDS[harness.ids]
    runs = under_each(
        lambda changes: np.array(
            [
                more_runs_under("drill", harness, changes, _MORE_RUNS_NIST).sample(
                    _mean_descent_speed, changes | d
                )
                for d in _PLAUSIBLE_DELAYS.values()
            ]
        )
    )
    means = {name: each.mean(axis=1) for name, each in runs.items()}
    x = ("Delays", ["NIST's", "office", "office-m2", "none"])
    yield harness.near(
        "Mean speed of descent under drill, with four spreads of delay, m/s",
        speed,
        means["drill"],
        0.2,
        note="The speed of `drill` down stairs was fitted to these two towers, so this is no "
        "validation. NIST's delays are from memory.",
        by_calibration=as_values(means),
        labels=labels_for("{} m/s with @", _PLAUSIBLE_DELAYS),
        chart=chart(x, "m/s", runs, {"Measured": [speed] * len(_PLAUSIBLE_DELAYS)}),
    )


for _name in _NIST_SPEEDS:
    cases(_name, f"nist-{_name.split()[1]}-storey")(nist_tower)


def pauls_time(load: float) -> float:
    """Return the seconds that Pauls' drills took, at this many people per effective metre.

    >>> round(pauls_time(400))
    426
    """
    return float(60 * (0.68 + 0.081 * load**0.73))


@cases("Pauls' drills", "pauls")
def pauls(harness: Harness) -> Iterator[Check]:
    """Compare total times with Pauls' curve of time against load."""
    building = harness.load().building
    area = sum(zone.polygon.area for zone in building.zones.values() if zone.is_room)
    effective_width = building.stairs["A"].width - SFPE_BOUNDARY_LAYERS

    def times(changes: dict[str, Any]) -> list[Floats]:
        return [
            more_runs_under("drill", harness, changes, more).sample(
                total_time, changes | {"people.0.density": load * effective_width / area}
            )
            for load, more in zip(_LOADS, _MORE_RUNS_PAULS, strict=True)
        ]

    means = {name: [*map(np.mean, runs)] for name, runs in under_each(times).items()}
    theirs = [*map(pauls_time, _LOADS)]
    yield harness.near(
        "Time to empty 12 storeys under drill, by the people for each metre of effective width, s",
        theirs,
        means["drill"],
        0.15,
        note="The stair capacity of `drill` is Pauls' flow at 800 people a metre, so only the "
        "lighter loads test the model.",
        by_calibration=as_values(means),
        labels=labels_for("{} s at @ a metre", _LOADS),
        chart=chart(("People for each effective metre", _LOADS), "s", means, {"Pauls": theirs}),
    )


def _speed_by_density(harness: Harness, way: Changes, changes: Changes) -> list[float]:
    """Return the mean speed in each bin of density, as the stream onto the stair thickens."""
    minutes = [
        {"time": 60 * n, "until": 60 * (n + 1), "count": count}
        for n, count in enumerate((40, 60, 80, 100, 120))
    ]
    stream = {"people.0.count": None, "people.0.arrivals": {"timetable": minutes}}
    densities, speeds = stair_band.points(
        more_runs_under("drill", harness, changes, _MORE_RUNS_BAND).repeat(
            {**stream, "people.0.profile": "adult", **way, **changes}
        )
    )
    return [speeds[(low <= densities) & (densities < high)].mean() for low, high in pairwise(_BINS)]


@cases("Stair band", "verification/stair-density")
def stair_speeds(harness: Harness) -> Iterator[Check]:
    """Compare speed against density on one flight with a measured band, down and up."""
    middles = [round((low + high) / 2, 2) for low, high in pairwise(_BINS)]
    for way, changes in stair_band.WAYS.items():
        found = under_each(partial(_speed_by_density, harness, changes))
        low, high = stair_band.limits(way, middles)
        ours = np.array(found["drill"])
        yield harness.check(
            f"Speed in plan {way} one flight under drill, at three densities, m/s",
            ", ".join(f"{least:.2f} to {most:.2f}" for least, most in zip(low, high, strict=True)),
            ours,
            ((low <= ours) & (ours <= high)).all(),
            "within the band at each density",
            aspect=way,
            note="No calibration was fitted to it. `drill` lies near the slow edge of the band.",
            by_calibration=as_values(found),
            labels=labels_for("{} m/s at @ persons/m²", middles),
            chart=chart(
                ("Persons/m²", middles), "m/s", found, {"Slowest": [*low], "Fastest": [*high]}
            ),
        )
