"""Stair speeds by calibration, tower drills, and warnings where evidence is lacking."""

import json
import math
from dataclasses import replace

import numpy as np
import pytest
from plans import exit_door, hall, one_floor, room, run, tower, write

import building_evac as be
from building_evac import calibration
from building_evac.analysis.hand_calculation import hand_calculation
from building_evac.results.descent import descents
from building_evac.routing.graph import route_graph_of
from building_evac.verification.harness import Harness
from building_evac.verification.measured import calibrations, towers

DRILL = {"calibration": "drill"}


def lone(top, **person):
    return [{"in": "A", "levels": top, "count": 1, "speed": 1.34, **person}]


@pytest.mark.parametrize(
    ("name", "person", "expected"),
    [
        ("sfpe", {}, (0.92, 0.736)),
        ("drill", {}, (0.65, 0.53)),
        ("drill", {"speed": 0.67}, (0.325, 0.265)),
        ("drill", {"speed_down": 1.1, "speed_up": 0.3}, (1.1, 0.3)),
        ("drill", {"profile": "imo-men-30-50", "speed": 1.295}, (0.855, 0.63)),
    ],
)
def test_stair_speeds_are_the_calibrations_unless_given(name, person, expected):
    people = run(tower(people=lone(1, **person), model={"calibration": name})).table("people")
    assert (people["speed_down"][0], people["speed_up"][0]) == pytest.approx(expected, abs=1e-3)


def test_the_hand_calculation_walks_at_the_speed_of_the_simulation():
    plans = [tower(top=20, people=lone(20), model={"calibration": n}) for n in ("sfpe", "drill")]
    by_hand = [hand_calculation(be.load(plan))["walking"] for plan in plans]
    simulated = [run(plan).evacuation_time for plan in plans]
    assert by_hand[1] / by_hand[0] == pytest.approx(0.92 / 0.65, rel=0.01)
    assert simulated[1] / simulated[0] == pytest.approx(0.92 / 0.65, rel=0.03)


def test_route_choice_weighs_stairs_at_the_calibrations_speed():
    def seconds(name):
        scenario = be.load(tower(top=3, model={"calibration": name}))
        graph = route_graph_of(scenario.building, calibration.CALIBRATIONS[name])
        flight = scenario.building.zones["1/A:lower-flight"]
        return graph.walks.seconds[graph.walks.in_zone[flight][0]].min()

    assert seconds("drill") / seconds("sfpe") == pytest.approx(0.92 / 0.65)


def test_a_descent_is_the_slope_and_a_half_circle_on_each_landing():
    plan = tower(top=6, people=lone(6))
    for floor in plan["floors"]:
        floor["height"] = 3.6
    down = descents(run(plan).history)
    assert down.storeys[0] == 6
    assert down.metres[0] == pytest.approx(6 * (20 * math.hypot(0.18, 0.28) + math.pi * 1.3))


def test_a_time_that_free_descent_sets_warns_everywhere(command, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    plan = tower(top=20, count=3)
    promised = in_drills = 0
    for seed in range(1, 6):
        (warning,) = run(plan, seed=seed).warnings
        assert "free descent over" in warning
        promised += float(warning.split("about ")[1].split(" s")[0])
        in_drills += run(plan | {"model": DRILL}, seed=seed).evacuation_time
    assert promised == pytest.approx(in_drills, rel=0.15)
    done = command("run", write(plan), "--report", "r.html")
    assert "free descent" in " ".join(done.stderr.split())
    assert "free descent" in (tmp_path / "r.html").read_text("utf-8")
    study = json.loads(command("run", "b.json", "--runs", 3, "--jobs", 1, "--json").stdout)
    assert ["free descent" in each for each in study["warnings"]] == [True]


@pytest.mark.parametrize(
    "plan",
    [
        pytest.param(tower(top=20, count=3, model=DRILL), id="drill"),
        pytest.param(tower(top=3, count=3), id="few storeys"),
        pytest.param(tower(top=10, count=80), id="the stair's capacity decides"),
        pytest.param(tower(top=20, people=lone(20, speed_down=1.0)), id="a speed that was given"),
        pytest.param(tower(top=20, people=lone(20) + lone(1, delay=600)), id="a late starter"),
    ],
)
def test_no_warning_where_free_descent_does_not_set_the_time(plan):
    assert run(plan).evidence_warnings == []


def crowd(**more):
    return [{"in": "hall", "count": 150, **more}]


def test_a_deciding_door_or_stair_beyond_the_evidence_warns():
    (door,) = run(hall(crowd(), width=1.8, model=DRILL)).warnings
    assert all(part in door for part in ("Exit 0/out", "1.80 m", "0.9 to 1.25 m"))
    (stair,) = run(tower(top=3, width=2.0, count=200)).warnings
    assert all(part in stair for part in ("Stair A", "2.00 m", "0.9 to 1.55 m"))


def two_halls():
    rooms = [room("hall", (0, 0, 10, 8)), room("other", (0, 10, 10, 18))]
    doors = [exit_door("narrow", (10, 4), 1.0), exit_door("wide", (10, 14), 1.8)]
    return one_floor(rooms, doors, [*crowd(), {"in": "other", "count": 150}], model=DRILL)


def with_own_flow():
    plan = hall(crowd(), width=1.8, model=DRILL)
    plan["floors"][0]["doors"][0]["flow"] = 2
    return plan


@pytest.mark.parametrize(
    "plan",
    [
        pytest.param(hall(crowd(), width=1.1, model=DRILL), id="within the range"),
        pytest.param(hall(crowd(), width=1.8), id="within sfpe's range"),
        pytest.param(hall(crowd(delay="office"), width=1.8, model=DRILL), id="no queue"),
        pytest.param(
            hall(crowd() + crowd(count=1, delay=300), width=1.8, model=DRILL), id="a late starter"
        ),
        pytest.param(two_halls(), id="another door decides"),
        pytest.param(with_own_flow(), id="a flow that was given"),
    ],
)
def test_no_warning_of_a_width_that_is_tested_or_does_not_decide(plan):
    assert run(plan).evidence_warnings == []


def passed(monkeypatch, ids, runs, **broken):
    monkeypatch.setattr(calibrations, "CALIBRATIONS", ["drill"])
    drill = replace(calibration.CALIBRATIONS["drill"], **broken)
    monkeypatch.setitem(calibration.CALIBRATIONS, "drill", drill)
    case = next(case for case in towers.cases if case.ids == ids)
    return [check.passed for check in case.work(Harness(ids, case.file, seed=2, runs=runs))]


@pytest.mark.long
@pytest.mark.parametrize("ids", [case.ids for case in towers.cases])
def test_drill_meets_the_measurements_on_stairs(monkeypatch, ids):
    assert np.all(passed(monkeypatch, ids, 5))


@pytest.mark.long
@pytest.mark.parametrize(
    ("ids", "broken"),
    [
        ("NIST 10 storeys", {"stair_speeds": calibration.HANDBOOK_STAIR_SPEEDS}),
        ("NIST 24 storeys", {"stair_speeds": calibration.HANDBOOK_STAIR_SPEEDS}),
        ("Pauls' drills", {"stair_flow": (0.95, 0.95)}),
        ("Stair band", {"stair_speeds": calibration.StairSpeeds(1.3, 1.3)}),
    ],
)
def test_a_broken_drill_fails_them(monkeypatch, ids, broken):
    assert not any(passed(monkeypatch, ids, 1, **broken))


def test_the_files_of_nists_towers_hold_the_published_head_counts():
    for name, counts in (("10", [436, 368]), ("24", [249, 356])):
        scenario = Harness("", f"validation/nist-{name}-storey.yaml", 1, 1).load()
        assert [group.count for group in scenario.groups] == counts
