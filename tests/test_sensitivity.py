"""Shares of the variance, against known functions and hand calculations."""

import json
from pathlib import Path

import numpy as np
import pytest
from plans import hall, tower, write

import building_evac as be
from building_evac.studies.variance_shares import sample_quantiles, sobol_indices, sobol_intervals

COUNT, FLOW, DELAY = "people.0.count", "model.flow_factor", "model.delay_factor"
ISHIGAMI = np.array([[0.3139, 0.4424, 0], [0.5576, 0.4424, 0.2437]])  # for a = 7 and b = 0.1


def ishigami(ranks):
    x, y, z = np.pi * (2 * ranks.T - 1)
    return np.sin(x) + 7 * np.sin(y) ** 2 + 0.1 * z**4 * np.sin(x)


def outputs(function, size, seed):
    first, second = sample_quantiles(3, size, seed)
    mixed = [function(np.where(np.arange(3) == n, second, first)) for n in range(3)]
    return function(first), function(second), np.array(mixed)


def test_the_indices_of_the_ishigami_function():
    assert sobol_indices(*outputs(ishigami, 2**14, 1)) == pytest.approx(ISHIGAMI, abs=0.01)


@pytest.mark.long
def test_the_intervals_of_the_shares_cover_the_truth():
    ends = np.array([sobol_intervals(*outputs(ishigami, 128, seed)) for seed in range(60)])
    covered = (ends[:, 0] <= ISHIGAMI) & (ends[:, 1] >= ISHIGAMI)
    assert covered[:, 0].mean() >= 0.92
    assert covered[:, 1].mean() >= 0.92


def test_a_tower_that_its_stair_limits_has_the_spread_and_shares_of_the_hand_calculation():
    """Time = a fixed walk + 2 floors × count / 0.91 persons/s + 60 s × the delay factor."""
    plan = tower(top=2, people=[{"in": "office", "count": 30, "delay": 60}])
    plan["uncertain"] = {DELAY: {"uniform": [0.5, 1.5]}, COUNT: {"uniform": [20, 60]}}
    of_count, of_delay = (2 / 0.91) ** 2 * (41**2 - 1) / 12, 60**2 / 12
    variance = of_count + of_delay
    study = be.sensitivity(plan, runs=32, jobs=1)
    assert [each["path"] for each in study.inputs] == [COUNT, DELAY]
    shares = [each["share"] for each in study.inputs]
    assert shares == pytest.approx([of_count / variance, of_delay / variance], abs=0.06)
    assert study.chance["share"] < 0.01
    assert study.statistics["sd"] == pytest.approx(variance**0.5, rel=0.06)


def test_chance_gets_the_share_of_a_delay_that_each_run_draws():
    """A walk of 10 to 70 s, and a delay of 0 to 120 s: their variances are as 1 to 4."""
    walker = [{"at": [30, 1], "speed": 1, "delay": {"uniform": [0, 120]}}]
    plan = hall(walker, size=(80, 2), uncertain={"people.0.at.0": {"uniform": [10, 70]}})
    study = be.sensitivity(plan, runs=64, jobs=1)
    for found, truth in ((study.inputs[0], 0.2), (study.chance, 0.8)):
        assert found["ci95"][0] < truth < found["ci95"][1]
        assert found["share"] == pytest.approx(truth, abs=0.15)


def test_an_input_that_traps_people_is_named_and_no_run_is_dropped():
    shut = {"choice": [False, True], "weights": [7, 1]}
    plan = hall(uncertain={COUNT: {"uniform": [2, 9]}, "floors.0.doors.out.closed": shut})
    study = be.sensitivity(plan, runs=16, jobs=1)
    assert len(study.table("runs")["seed"]) == study.runs == 16 * 5
    assert "was decided by: floors.0.doors.out.closed in" in " ".join(study.warnings)


@pytest.mark.long
def test_the_command_ranks_saves_and_resumes(command):
    file = write(hall(uncertain={FLOW: {"uniform": [0.99, 1]}, COUNT: {"uniform": [2, 20]}}))
    words = ("sensitivity", file, "--jobs", 1, "--measure", "t50", "--runs")
    assert "Chance" in command(*words, 8, "--out", "out").stdout
    resumed = json.loads(command(*words, 12, "--out", "out", "--json").stdout)
    assert resumed == json.loads(command(*words, 16, "--json").stdout)
    assert [each["path"] for each in resumed["inputs"]] == [COUNT, FLOW]
    assert Path("out/sensitivity.csv").read_text().splitlines()[-1].startswith("chance,")
    assert "nothing is uncertain" in command("sensitivity", write(hall())).stderr
