"""Laboratory runs: flows through bottlenecks, and tracked crowds."""

from collections.abc import Iterator
from importlib.util import find_spec
from typing import Any

import numpy as np

from building_evac.building.shapes import Floats
from building_evac.errors import InputError
from building_evac.verification.checks import Check
from building_evac.verification.harness import Cases, Changes, Harness, chart, labels_for
from building_evac.verification.measured.calibrations import (
    as_values,
    more_runs_under,
    not_run,
    under_each,
)
from building_evac.verification.measured.runs import CORRIDORS, OTHERS, Experiment
from building_evac.verification.metrics import mean_flow
from building_evac.verification.samples import all_near

cases = Cases("validation")
_TOLERANCE = 0.15
# Persons/s by clear width in m, repeats averaged; as collected by the JuPedSim team.
_BOTTLENECKS = {
    "Kretz 2006": {0.4: 0.89, 0.5: 1.02, 0.6: 1.12, 0.8: 1.42, 0.9: 1.58, 1.0: 1.85, 1.2: 2.14},
    "Seyfried 2009": {0.8: 1.29, 0.9: 1.67, 1.0: 1.90, 1.2: 2.36},
    "Liddle 2009": {0.9: 1.59, 1.1: 1.99, 1.2: 2.31, 1.6: 2.84, 1.8: 3.55, 2.0: 3.55, 2.5: 5.12},
    "Liao 2014": {2.4: 5.80, 3.0: 6.70, 4.4: 9.53},
    "Müller 1981": {0.6: 1.48, 0.9: 2.26, 1.2: 2.75, 1.5: 3.57, 1.8: 3.82},
    "Nagai 2006": {0.8: 1.74, 1.2: 2.58, 1.6: 3.26, 2.0: 3.87},
    "Daamen 2010": {0.5: 1.09, 0.85: 2.33, 1.0: 2.65, 1.1: 2.54, 2.75: 6.07},
}
_FITTED_TO = ("Kretz 2006", "Seyfried 2009")


@cases("Bottlenecks", "bottleneck")
def bottlenecks(harness: Harness) -> Iterator[Check]:
    """Compare the flow through doors of many widths with laboratory measurements."""
    widths = sorted({width for series in _BOTTLENECKS.values() for width in series})

    def flows(changes: Changes) -> dict[float, float]:
        return {
            width: harness.sample(
                lambda r: mean_flow(r.exit_times), {**changes, "floors.0.doors.neck.width": width}
            ).mean()
            for width in widths
        }

    ours = under_each(flows)
    theirs = {
        name: [series.get(width) for width in widths] for name, series in _BOTTLENECKS.items()
    }
    groups = {
        "fitted": (
            _FITTED_TO,
            "The doors of `lab` were fitted to these, so this is no validation.",
        ),
        "independent": (
            [name for name in _BOTTLENECKS if name not in _FITTED_TO],
            "No calibration was fitted to these. `lab` is mostly the slower.",
        ),
    }
    for aspect, (names, note) in groups.items():
        points = [point for name in names for point in _BOTTLENECKS[name].items()]
        errors = {
            calibration: 100 * np.mean([abs(found[width] / flow - 1) for width, flow in points])
            for calibration, found in ours.items()
        }
        lines = {name: [*ours[name].values()] for name in ("lab", "sfpe")}
        yield harness.check(
            f"Mean error of the flow under lab, over {len(points)} widths in {', '.join(names)}, %",
            0,
            errors["lab"],
            errors["lab"] <= 100 * _TOLERANCE,
            f"at most {_TOLERANCE:.0%}",
            aspect=aspect,
            note=note,
            labels=["{}% error"],
            by_calibration=as_values(errors),
            chart=chart(
                ("Width, m", widths), "Persons/s", lines, {name: theirs[name] for name in names}
            ),
        )


def _has_tracks(harness: Harness, experiments: list[Experiment]) -> bool:
    if harness.data is None or not all((harness.data / each.path).exists() for each in experiments):
        return False
    if not find_spec("pedpy"):
        raise InputError('Tracks need PedPy. Install it with: pip install "building-evac[tracks]"')
    return True


def _compare(harness: Harness, experiment: Experiment) -> tuple[Floats, dict[str, Any]]:
    """Return their flow, density and speed, and ours under each calibration."""
    from building_evac.verification.measured import tracks

    assert harness.data
    theirs = tracks.read_tracks(harness.data, experiment)
    fed = tracks.set_up(harness.load(), experiment, theirs)

    def figures(changes: Changes) -> Floats:
        scenario = harness.load({**fed, **changes})
        seeds = more_runs_under("lab", harness, changes, experiment.more_runs).seeds()
        runs = [tracks.measure(tracks.our_tracks(scenario, seed), experiment) for seed in seeds]
        return np.asarray(np.mean(runs, axis=0))

    return np.array(tracks.measure(theirs, experiment)), under_each(figures)


@cases("Corridor", "corridor")
def corridor(harness: Harness) -> Iterator[Check]:
    """Compare speed, flow and density with five tracked runs in a corridor."""
    title = "under lab, in five runs from free flow to a jam"
    if not _has_tracks(harness, CORRIDORS):
        yield not_run(harness, f"Speed {title}, m/s", "the tracks", "trajectories/uo-*.txt")
        return
    measured, simulated = zip(*(_compare(harness, each) for each in CORRIDORS), strict=True)
    flow, density, speed = np.transpose(measured)
    ours = {name: np.transpose([run[name] for run in simulated]) for name in simulated[0]}
    runs = range(1, len(CORRIDORS) + 1)
    fitted = "The time gap of `lab` was fitted to these runs, so this is no validation."
    speeds = {name: figures[2] for name, figures in ours.items()}
    yield harness.near(
        f"Speed {title}, m/s",
        speed,
        speeds["lab"],
        _TOLERANCE,
        aspect="speed",
        labels=labels_for("{} m/s in run @", runs),
        note=fitted,
        by_calibration=as_values(speeds),
        chart=chart(
            ("Measured persons/m²", density.tolist()), "m/s", speeds, {"Measured": speed.tolist()}
        ),
    )
    for row, (aspect, unit, theirs) in enumerate(
        (("flow", "persons/s", flow), ("density", "persons/m²", density))
    ):
        found = {name: figures[row] for name, figures in ours.items()}
        what = f"{aspect.capitalize()} {title}, {unit}"
        yield harness.near(
            what,
            theirs,
            found["lab"],
            _TOLERANCE,
            aspect=aspect,
            note=fitted,
            by_calibration=as_values(found),
            labels=labels_for(f"{{}} {unit} in run @", runs),
        )


def tracked(harness: Harness) -> Iterator[Check]:
    """Compare flow, density and speed with the tracked run that the harness's id names."""
    experiment = OTHERS[harness.ids]
    title = "Flow, density and speed under lab"
    if not _has_tracks(harness, [experiment]):
        yield not_run(harness, title, "the tracks", experiment.path)
        return
    theirs, ours = _compare(harness, experiment)
    note = f"No calibration was fitted to it. {experiment.remark}".strip()
    yield harness.near(
        title,
        theirs,
        ours["lab"],
        _TOLERANCE,
        note=note,
        known_if=all_near(ours["lab"], theirs, experiment.known_error),
        by_calibration=as_values(ours),
        labels=["flow {} persons/s", "density {} persons/m²", "speed {} m/s"],
    )


for _name in OTHERS:
    cases(_name, _name.lower().replace(" ", "-"))(tracked)
