"""Phased evacuation."""

from pathlib import Path

import numpy as np
import pytest
from plans import crossing_times, run, tower

import building_evac as be

AT_THE_DOOR = [{"in": "office", "count": 5, "area": {"rect": [0, 6, 1.6, 9]}, "delay": 10}]


def alarms_of(result):
    return {int(level): floor["alarm"] for level, floor in result.floors.items()}


def test_people_set_off_their_delay_after_their_floors_alarm():
    result = run(tower(top=2, people=AT_THE_DOOR, alarms=[{"levels": 2, "time": 100.3}]))
    firsts = [crossing_times(result, f"{level}/door")[0] for level in (1, 2)]
    assert firsts == pytest.approx([10.5, 110.8], abs=0.5)


def test_one_line_gives_the_fire_floor_and_its_neighbours_then_up_then_down():
    plan = tower(top=9, people=AT_THE_DOOR, phased={"fire_floor": 5, "every": 60})
    expected = {4: 0, 5: 0, 6: 0, 7: 60, 8: 60, 9: 120, 3: 180, 2: 180, 1: 240, 0: 240}
    assert alarms_of(run(plan)) == expected


def test_a_floor_can_wait_for_another_to_clear():
    result = run(tower(top=2, count=40, alarms=[{"levels": 2, "cleared": 1, "wait": 20}]))
    assert alarms_of(result)[2] == pytest.approx(result.floors["1"]["cleared"] + 20.5, abs=0.6)
    assert result.evacuated == 80


def test_someone_who_cannot_leave_holds_up_no_other_floor():
    people = [*AT_THE_DOOR, {"in": "office", "levels": 1, "count": 1, "profile": "wheelchair"}]
    result = run(tower(top=2, people=people, alarms=[{"levels": 2, "cleared": 1}]))
    assert (result.evacuated, result.trapped_in) == (10, {"1/office": 1})


def test_floors_that_stay_put_are_sheltered_and_count_only_if_asked():
    plan = tower(top=3, people=AT_THE_DOOR, phased={"fire_floor": 1, "others": "stay"})
    result = run(plan)
    assert (result.evacuated, result.sheltered_in, result.evacuation_time) == (
        10,
        {"3/office": 5},
        None,
    )
    counted = run(plan | {"model": {"count_sheltered": True}})
    assert counted.evacuation_time == result.safe_time == result.exit_times[-1]


def test_those_still_waiting_for_their_alarm_at_the_limit_are_unfinished():
    result = run(tower(people=AT_THE_DOOR, alarms=[{"levels": 1, "time": 500}]), time_limit=100)
    assert (result.unfinished, result.trapped, alarms_of(result)[1]) == (5, 0, None)


@pytest.mark.parametrize(("smoke", "alarm", "sheltered"), [(1, 120, 0), (0.05, None, 5)])
def test_smoke_sets_off_an_alarm_if_it_comes(tmp_path, smoke, alarm, sheltered):
    rows = f"time,room,smoke\n0,1/office,0\n100,1/office,0\n300,1/office,{smoke}\n"
    (table := Path(tmp_path) / "fire.csv").write_text(rows)
    source = {"csv": str(table), "without": ["gases", "temperature"]}
    plan = tower(people=AT_THE_DOOR, alarms=[{"levels": 1, "smoke": True}])
    result = run(plan | {"tenability": {"sources": [source], "elsewhere": "clear"}})
    assert alarms_of(result)[1] == pytest.approx(alarm, abs=1.5)
    assert result.sheltered == sheltered
    assert np.isfinite(result.safe_time)


@pytest.mark.parametrize(
    ("more", "message"),
    [
        ({"alarms": [{"levels": 7, "time": 0}]}, "there is no level 7"),
        ({"alarms": [{"levels": 1}]}, "needs either `stay: true`"),
        ({"alarms": [{"levels": 1, "smoke": True}]}, "there is no smoke"),
        (
            {"alarms": [{"levels": 1, "cleared": 2}, {"levels": 2, "cleared": 1}]},
            "never told to leave",
        ),
        (
            {"alarms": [{"levels": 1, "time": 0}, {"levels": "1..2", "time": 9}]},
            "has an alarm above",
        ),
        ({"phased": {"fire_floor": 5}}, "phased.fire_floor: there is no level 5"),
    ],
)
def test_faults(more, message):
    with pytest.raises(be.InputError, match=message):
        be.load(tower(top=2, **more))
