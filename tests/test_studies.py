"""Sweeps, comparisons and searches, against answers worked by hand."""

import pytest
from plans import door, exit_door, hall, one_floor, room, tower

import building_evac as be
from building_evac.analysis.hand_calculation import hand_calculation
from building_evac.examples import example_files

CROWD = [{"in": "hall", "count": 80}]
WIDTH = "floors.0.doors.out.width"
ONE_CORE = {"jobs": 1}


def test_any_run_of_a_study_can_be_repeated_alone():
    runs = be.run_many(hall(), runs=4, **ONE_CORE).table("runs")
    alone = [be.simulate(be.load(hall()), seed=seed).evacuation_time for seed in runs["seed"]]
    assert runs["evacuation_time"] == alone
    assert set(runs["seed"]).isdisjoint(be.run_many(hall(), runs=4, seed=2).table("runs")["seed"])


def test_runs_with_people_left_inside_are_counted_and_not_averaged():
    plan = hall([{"at": [9, 4], "delay": {"uniform": [0, 100]}}])
    study = be.run_many(plan, runs=40, time_limit=50, **ONE_CORE)
    times = [time for time in study.table("runs")["evacuation_time"] if time is not None]
    assert 10 < study.complete_runs == len(times) < 30
    assert study.statistics["mean"] == pytest.approx(sum(times) / len(times), abs=1e-3)
    assert f"{40 - len(times)} of 40 runs ended with people inside" in study.warnings[0]
    assert study.curve["p95"][-1] is None


def test_auto_stops_when_precise_and_says_when_it_is_not():
    steady = be.run_many(hall(), runs="auto", **ONE_CORE)
    assert (steady.runs, steady.converged) == (100, True)
    erratic = hall([{"at": [9, 4], "delay": "office"}])
    study = be.run_many(erratic, runs="auto", max_runs=120, **ONE_CORE)
    assert (study.runs, study.converged) == (120, False)


def test_the_curve_of_a_queue_is_a_line_at_the_doors_flow():
    curve = be.run_many(hall(CROWD), runs=5, **ONE_CORE).curve
    assert curve["p50"][30] - curve["p50"][10] == pytest.approx(40 / 0.91, rel=0.01)


def test_a_sweep_runs_every_combination():
    study = be.sweep(hall(), vary={WIDTH: [0.8, 1.3], "people.0.count": [65, 130]}, runs=2)
    means = [variant.statistics["mean"] for variant in study.variants]
    assert means == pytest.approx([100, 200, 50, 100], rel=0.04)


def test_a_stair_sweep_reports_flow_density_and_the_hand_calculation():
    study = be.sweep(tower(top=3), vary={"stairs.*.width": [1.3]}, runs=2, **ONE_CORE)
    (variant,) = study.summary()["variants"]
    assert variant["stairs"]["A"]["peak_flow"] == pytest.approx(1.01, rel=0.02)
    assert variant["stairs"]["A"]["level_of_service"] in "EF"
    assert variant["floors"]["1"]["cleared"] < variant["floors"]["2"]["cleared"]
    assert variant["statistics"]["mean"] == pytest.approx(
        variant["hand_calculation"]["time"], rel=0.04
    )


def test_the_hand_calculation_gives_the_handbooks_answer():
    found = hand_calculation(be.load(example_files()["sfpe-nine-storey"]))
    assert found["time"] == pytest.approx(1524, rel=0.01)  # it rounds 0.793 persons/s to 0.8
    assert (found["people"], found["through"]) == (2400, ["1/west", "1/east"])


def test_the_hand_calculation_finds_an_inner_door_or_a_late_starter():
    rooms = [room("a", (0, 0, 10, 10)), room("b", (10, 0, 23.4, 10))]
    doors = [door("inner", (10, 5), 0.8), exit_door("out", (23.4, 5), 3)]
    plan = one_floor(rooms, doors, [{"in": ["a", "b"], "count": 130}])
    assert hand_calculation(be.load(plan))["time"] == pytest.approx(10 + 130 / 0.65, abs=0.5)
    plan["people"].append({"at": [10.1, 5], "delay": 900})
    assert hand_calculation(be.load(plan))["time"] == pytest.approx(910, abs=0.5)


def test_a_design_against_itself_cannot_be_told_apart():
    same = be.compare(hall(), hall(), runs=5).summary()["variants"][1]
    assert same["difference"] == {"mean": 0, "ci95": [0, 0], "pairs": 5, "verdict": "cannot tell"}


def test_variants_add_widen_and_close_doors():
    back = {"at": [0, 4], "width": 1.0, "exit": True}
    variants = [
        {"name": "two exits", "set": {"floors.0.doors.back": back}},
        {"name": "narrow", "set": {WIDTH: 0.8}},
        {"name": "locked", "close": "0/out"},
    ]
    _, two, narrow, locked = be.compare(hall(CROWD, variants=variants), runs=5).summary()[
        "variants"
    ]
    assert (two["difference"]["verdict"], two["exit_imbalance"] < 0.15) == ("faster", True)
    assert narrow["difference"]["verdict"] == "slower"
    assert narrow["difference"]["mean"] == pytest.approx(79 / 0.65 - 79 / 0.91, rel=0.03)
    assert (locked["complete_runs"], locked["difference"]["verdict"]) == (0, "cannot tell")


def test_resilience_ranks_the_losses_with_trapped_people_first():
    plan = tower(count=10, events=[{"time": 5, "open": "0/big"}])
    plan["floors"][0]["rooms"] = [room("hall", (0, 0, 15, 15))]
    plan["floors"][0]["doors"] = [
        door("stair", (0, 7.5), 1),
        exit_door("small", (15, 7), 0.8),
        exit_door("big", (7, 0), 2.4),
    ]
    plan["people"].append({"in": "hall", "count": 200})
    study = be.resilience(plan, runs=3, **ONE_CORE)
    assert [variant.name for variant in study.variants] == [
        *("as drawn", "without stair A", "without exit 0/big", "without exit 0/small")
    ]
    assert study.variants[1].left_inside == 10
    assert study.summary()["variants"][2]["exits"]["0/big"]["people"] == 0


def test_size_agrees_with_the_hand_calculation_on_a_stair():
    by_hand = 0.3 + 400 / (1.01 * (400 - 12))  # 12 s for the first person to get down
    plan = tower(top=4, width=0.9)
    study = be.size(plan, vary="stairs.A.width", low=0.9, high=2.4, target=400, runs=10, **ONE_CORE)
    assert by_hand <= study.value <= by_hand + 0.08
    search, *_, confirmation = study.variants
    assert set(search.seeds).isdisjoint(confirmation.seeds)
    assert study.statistics == confirmation.statistics
    assert study.statistics["p95"] <= 400


def test_size_finds_the_largest_head_count():
    study = be.size(hall(), vary="people.0.count", low=10, high=300, target=100, runs=10)
    assert study.value == pytest.approx(0.91 * 100, abs=1.5)


def test_size_works_out_which_way_another_value_helps():
    plan = hall([{"at": [5, 4], "speed": 1}])
    study = be.size(plan, vary="people.0.delay", low=0, high=100, target=50.5, runs=2)
    assert study.value == 45


def test_an_impossible_target_is_known_after_a_few_runs():
    study = be.size(hall(CROWD), vary=WIDTH, low=0.8, high=1.2, target=10)
    assert study.value is None
    assert sum(variant.runs for variant in study.variants) == 6


def test_optimise_finds_the_quarter_points_of_a_long_room():
    """With no queues, the furthest walk is shortest with the exits at 1/4 and 3/4."""
    doors = [exit_door("a", (0, 1.5), 2), exit_door("b", (2, 0), 2)]
    space = {
        "exits": 2,
        "total_width": 4,
        "min_width": 2,
        "walls": [{"from": [0, 0], "to": [80, 0]}],
    }
    people = [{"in": "hall", "count": 40, "speed": 1}]
    plan = one_floor([room("hall", (0, 0, 80, 3))], doors, people, optimise=space)
    study = be.optimise(plan, layouts=200, runs=10, **ONE_CORE)
    assert [each["at"][0] for each in study.best_exits] == pytest.approx([20, 60], abs=3)
    assert study.difference["verdict"] == "faster"
    assert study.variants[1].statistics["mean"] == pytest.approx(19, abs=2.5)


def test_sizing_warns_of_an_answer_whose_interval_reaches_past_the_target():
    """A lone walker is out 10 s after a delay of 0 to 100 s, and 5 s after it at double speed."""
    walker = [{"at": [10, 5], "speed": 1, "delay": {"uniform": [0, 100]}}]
    plan = one_floor([room("hall", (0, 0, 20, 10))], [exit_door("out", (20, 5), 1)], walker)

    def sized(target):
        return be.size(plan, vary="people.0.speed", low=1, high=2, step=1, target=target)

    assert not any("narrowly" in each for each in sized(111).warnings)
    narrow = next(study for study in map(sized, range(106, 111)) if study.value == 1)
    assert narrow.statistics["p95"] <= narrow.target < narrow.statistics["p95_ci95"][1]
    assert any("narrowly" in each and "take 2," in each for each in narrow.warnings)


def test_sizing_says_when_it_is_provisional_and_what_stands_in_the_way():
    def warnings(plan, target):
        ends = {"vary": "floors.0.doors.out.width", "low": 1, "high": 1.2}
        return " ".join(be.size(plan, **ends, target=target, runs=5).warnings)

    assert "provisional" in warnings(hall(), 100)
    assert "end of the range" in warnings(hall(), 100)
    assert "queues are at exit 0/out" in warnings(hall([{"in": "hall", "count": 100}]), 30)
    assert "late starters" in warnings(hall([{"in": "hall", "count": 9, "delay": 200}]), 100)


def test_a_floor_that_never_clears_stays_in_the_summary():
    study = be.run_many(be.load(tower(count=5, stair={"closed": True})), runs=2, **ONE_CORE)
    assert study.summary()["floors"]["1"]["cleared"] is None
    assert study.safe_time is None
