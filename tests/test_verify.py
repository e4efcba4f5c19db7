"""The standards' tests pass, and fail when the model is broken on purpose."""

import json
import re
from dataclasses import replace
from pathlib import Path

import pytest
from plans import exit_door, one_floor, room, run, steady_flow
from real_data import real

import building_evac as be
from building_evac import calibration
from building_evac.examples import buildings_folder
from building_evac.simulation import initial_state
from building_evac.verification import verifying
from building_evac.verification.harness import Harness
from building_evac.verification.measured import calibrations, runs, tracks

CASES = {case.ids: case for module in verifying._STANDARDS for case in module.cases}
NIST = ["1.1", *(f"2.{n}" for n in range(1, 11)), "3.1", "3.2", "3.3", "4.1", "5.1", "5.2"]
KNOWN_FAILURES = {
    "RiMEA 4: speed",
    "RiMEA 4: flow",
    "RiMEA 12b: with doors",
    "ISO 13: time",
    "ISO 13: flow",
    "Handbook: New Zealand guide",
}


def checks_of(ids, seed=1):
    case = CASES[ids]
    return list(case.work(Harness(case.ids, case.file, seed=seed, runs=2)))


def verdicts(ids):
    return [check.passed for check in checks_of(ids)]


@pytest.mark.long
def test_every_test_of_the_four_standards_is_run_and_only_known_ones_fail(command):
    done = command("verify", "--json", "--report", "v.html", "--out", "out")
    checks = json.loads(done.stdout)["checks"]
    failed = [check for check in checks if check["passed"] is False]
    assert {check["id"] for check in failed} == KNOWN_FAILURES
    assert all(c["known_failure"] and c["note"] and c["verdict"] == "FAIL" for c in failed)
    several = [check for check in checks if isinstance(check["measured"], list)]
    assert all(c["measured_text"].count(";") == len(c["measured"]) - 1 for c in several)
    assert done.exit_code == 0
    ids = [check["id"] for check in checks]
    assert len(set(ids)) == len(ids)
    named = {re.sub("[a-d]$", "", each) for id in ids for each in id.split(":")[0].split(", ")}
    for standard, count in (("IMO", 12), ("RiMEA", 16), ("ISO", 21)):
        assert {f"{standard} {number}" for number in range(1, count + 1)} <= named
    assert {f"NIST {number}" for number in NIST} <= named
    assert all((buildings_folder().parent / check["file"]).exists() for check in checks)
    page = Path("v.html").read_text(encoding="utf-8")
    assert "public restatements" in page
    on_record = [check for check in checks if check["passed"] is None]
    assert {check["verdict"] for check in on_record} == {"for the record"}
    assert len(Path("out/checks.csv").read_text(encoding="utf-8").splitlines()) == len(checks) + 1


def test_a_suite_holds_one_standard_only(command):
    checks = json.loads(command("verify", "--suite", "IMO", "--runs", 2, "--json").stdout)["checks"]
    assert len(checks) >= 12
    assert all("IMO" in check["id"] for check in checks)
    refused = command("verify", "--suite", "rimae")
    assert refused.exit_code == 2
    assert "rimea" in refused.stderr


def test_without_gates_the_tests_of_flow_fail(monkeypatch, command):
    for name in ("imo", "sfpe"):
        gateless = replace(calibration.CALIBRATIONS[name], door_flow=1e6, stair_flow=(1e6, 1e6))
        monkeypatch.setitem(calibration.CALIBRATIONS, name, gateless)
    assert verdicts("IMO 4, NIST 5.2, ISO 11") == [False]
    assert verdicts("Handbook: stair capacity") == [False]
    assert verdicts("IMO 1, NIST 2.1, ISO 2, RiMEA 1") == [True, True]
    assert command("verify", "--suite", "handbook", "--runs", 2).exit_code == 1


def test_a_known_failure_is_shown_and_counted_but_is_no_error(command):
    done = command("verify", "--suite", "handbook", "--runs", 2)
    assert "Handbook: New Zealand guide: FAIL (known)" in done.stdout
    assert done.stdout.splitlines()[-1].endswith("1 FAIL (1 known, 0 unexpected).")
    assert done.exit_code == 0


NO_GAP = {"time_gap": 0.0, "caution": 0.0}


def long(*values):
    return pytest.param(*values, marks=pytest.mark.long)


@pytest.mark.parametrize(
    ("ids", "broken", "unexpected"),
    [
        ("Handbook: New Zealand guide", {"door_flow": 1e6, "stair_flow": (2, 2)}, [True, True]),
        ("RiMEA 4, RiMEA 16", NO_GAP, [True]),
        long("IMO 11, NIST 5.1, ISO 10", {"time_gap": 2.5}, [True, True, True]),
        long("RiMEA 12b", {"door_flow": 1.0}, [True, False]),
        long("ISO 13", NO_GAP, [True, True, False]),
        long("RiMEA 4", {"time_gap": 1.8}, [True, True]),
    ],
)
def test_a_broken_model_fails_and_is_not_taken_for_a_known_failure(
    monkeypatch, ids, broken, unexpected
):
    for name in ("imo", "sfpe"):
        changed = replace(calibration.CALIBRATIONS[name], **broken)
        monkeypatch.setitem(calibration.CALIBRATIONS, name, changed)
    assert [c.passed is False and not c.known_failure for c in checks_of(ids)] == unexpected


@pytest.mark.long
@pytest.mark.parametrize(("slowed", "passes"), [("short", False), ("long", True)])
def test_a_door_whose_flow_depends_on_the_passage_changes_the_verdict(monkeypatch, slowed, passes):
    """A model that slows the short neck is broken, and is not taken for the known failure."""
    load = Harness.load

    def with_a_slower_door(harness, changes=None):
        is_slowed = harness.file.endswith(f"{slowed}-bottleneck.yaml")
        return load(harness, {"floors.0.doors.neck.flow": 1.2} if is_slowed else changes)

    monkeypatch.setattr(Harness, "load", with_a_slower_door)
    with_doors = checks_of("RiMEA 12b")[1]
    assert (with_doors.passed, with_doors.known_failure) == (passes, False)


@pytest.mark.parametrize(("nearer", "passes"), [(0.52, False), (0.7, True), (0.95, False)])
def test_exit_choice_needs_a_clear_majority_and_some_who_differ(monkeypatch, nearer, passes):
    load, shares = Harness.load, {"people.0.exit": {"0/near": nearer, "0/far": 1 - nearer}}
    monkeypatch.setattr(Harness, "load", lambda harness, changes=None: load(harness, shares))
    assert verdicts("RiMEA 11") == [passes]


@pytest.mark.long
def test_if_shut_exits_stay_open_the_time_does_not_double(monkeypatch):
    load = Harness.load

    def never_shut(harness, changes=None):
        return load(harness, {k: v for k, v in changes.items() if not k.endswith("closed")})

    monkeypatch.setattr(Harness, "load", never_shut)
    assert verdicts("IMO 9, RiMEA 9") == [False, False]


@pytest.mark.long
def test_the_queues_before_a_stair_are_found_on_seed_11():
    assert all(check.passed for check in checks_of("IMO 11, NIST 5.1, ISO 10", seed=11))


@pytest.mark.long
@pytest.mark.parametrize("ids", ["Gate", "Wide bottleneck", "Counterflow", "Junction", "Corridor"])
def test_a_broken_model_fails_against_the_tracks(monkeypatch, ids):
    monkeypatch.setattr(calibrations, "CALIBRATIONS", ["lab"])
    slow = replace(calibration.CALIBRATIONS["lab"], door_flow=0.9, time_gap=2.0, caution=0.4)
    monkeypatch.setitem(calibration.CALIBRATIONS, "lab", slow)
    case = next(case for case in verifying.experiments.cases if case.ids == ids)
    harness = Harness(ids, case.file, seed=1, runs=1, data=real("trajectories").parent)
    assert {(check.passed, check.known_failure) for check in case.work(harness)} == {(False, False)}


def break_people(monkeypatch, change):
    pack = initial_state._pack_people

    def broken(*arguments, **options):
        people = pack(*arguments, **options)
        change(people)
        return people

    monkeypatch.setattr(initial_state, "_pack_people", broken)


def test_with_a_wrong_speed_the_tests_of_speed_fail(monkeypatch):
    def hurry(people):
        for key in ("speed_flat", "speed_down", "speed_up"):
            people[key] *= 1.2

    break_people(monkeypatch, hurry)
    for ids in (
        "IMO 1, NIST 2.1, ISO 2, RiMEA 1",
        "IMO 2, IMO 3, NIST 2.2, ISO 3, RiMEA 2, RiMEA 3",
        "IMO 7, NIST 2.4, ISO 5",
        "ISO 21",
    ):
        assert not any(verdicts(ids)), ids
    assert verdicts("IMO 4, NIST 5.2, ISO 11") == [True]


def test_people_who_run_on_stairs_leave_the_measured_band(monkeypatch):
    def hurry(people):
        for key in ("speed_down", "speed_up"):
            people[key] *= 2

    break_people(monkeypatch, hurry)
    assert verdicts("RiMEA 13") == [True, False]


def test_without_groups_the_group_test_fails(monkeypatch):
    load = Harness.load
    apart = {"people.quick.party": None, "people.slow.party": None}
    monkeypatch.setattr(Harness, "load", lambda harness, changes=None: load(harness, apart))
    assert verdicts("NIST 2.9, ISO 14") == [False]


@pytest.mark.parametrize("width", [2, 4, 8])
def test_a_crowd_uses_the_whole_width_of_a_corner(width):
    far = 10 + width
    corners = [
        (-20, -10),
        (0, -10),
        (0, 0),
        (far, 0),
        (far, far),
        (10, far),
        (10, width),
        (0, width),
        (0, far),
        (-20, far),
    ]
    plan = one_floor(
        [{"name": "way", "polygon": corners}],
        [exit_door("out", (10 + width / 2, far), width, flow=100)],
        [{"in": "way", "count": 100 + 100 * width, "area": {"rect": [-20, -10, 0, 10]}}],
    )
    weidmanns_peak = 1.22
    assert 0.7 < steady_flow(run(plan).exit_times) / width / weidmanns_peak < 1


def test_a_wide_door_is_fed_in_full_from_the_side():
    people = [{"in": "hall", "count": 800, "area": {"rect": [0, 0, 40, 12]}}]
    plan = one_floor([room("hall", (0, 0, 60, 12))], [exit_door("out", (55, 0), 4)], people)
    assert steady_flow(run(plan).exit_times) == pytest.approx(1.3 * 3.7, rel=0.05)


def test_without_data_validation_says_what_it_did_not_run(monkeypatch):
    monkeypatch.setattr(calibrations, "CALIBRATIONS", ["sfpe", "drill", "lab"])
    monkeypatch.setattr(verifying.towers, "cases", [])  # test_towers.py runs those
    evidence = be.validate(runs=2)
    found = {check.id: evidence.verdict(check) for check in evidence.checks}
    assert found["Bottlenecks: fitted"] == found["Bottlenecks: independent"] == "pass"
    assert found["Helsinki drill"] == found["Corridor"] == found["Gate"] == "not run"
    with pytest.raises(be.InputError, match="no such folder"):
        be.validate("nowhere")


@pytest.mark.parametrize(
    ("ids", "needed"),
    [
        ("Helsinki drill", ["sfpe", "drill"]),
        pytest.param("Corridor", ["lab"], marks=pytest.mark.long),
    ],
)
def test_measurements_are_met_within_their_tolerances(monkeypatch, ids, needed):
    monkeypatch.setattr(calibrations, "CALIBRATIONS", needed)
    case = next(c for c in (*verifying.drills.cases, *verifying.experiments.cases) if c.ids == ids)
    checks = list(
        case.work(Harness(ids, case.file, seed=1, runs=5, data=real("trajectories").parent))
    )
    assert checks[0].passed is True
    assert not any(check.passed is False for check in checks)


def test_our_measure_of_their_tracks_gives_the_figures_that_come_with_them():
    experiment = runs.CORRIDORS[2]
    theirs = tracks.read_tracks(real("trajectories").parent, experiment)
    assert tracks.measure(theirs, experiment) == pytest.approx((2.90, 1.68, 0.96), abs=0.01)
