"""Evacuation lifts."""

import numpy as np
import pytest
from plans import advanced, crossing_times, exit_door, room, run, tower

import building_evac as be


def lift_only(*, count=30, levels=(1,), height=35, people=None, events=(), **lift):
    floor = {"rooms": [room("lobby", (0, 0, 6, 6))], "height": height}
    return {
        "floors": [
            {"levels": 0, **floor, "doors": [exit_door("out", (0, 3), 2)]},
            {"levels": list(range(1, max(levels) + 1)), **floor},
        ],
        "lifts": [{"name": "L", "levels": list(levels), "at": [6, 3], "capacity": 10, **lift}],
        "people": people or [{"in": "lobby", "levels": list(levels), "count": count}],
        "events": list(events),
    }


def with_stair(people, *, top=12, events=(), **lift):
    plan = tower(top=top, people=people, events=list(events))
    plan["floors"][0]["rooms"] = [room("hall", (5, 0, 15, 15))]
    plan["floors"][0]["doors"].append(exit_door("front", (10, 0), 2))
    return plan | {"lifts": [{"name": "L", "levels": f"1..{top}", "at": [15, 7.5], **lift}]}


def round_trips(result):
    trips = result.table("lift_trips")
    return np.subtract(trips["end"], trips["start"])


def test_a_round_trip_takes_klotes_time():
    # 35 m at 2.5 m/s and 1 m/s² takes 16.5 s; standing takes (12 + 8.8 + 10) × 1.1 s.
    result = run(lift_only())
    assert round_trips(result) == pytest.approx([66.9] * 3, rel=0.02)
    assert result.evacuated == result.lifts["L"]["people"] == 30


def test_a_lifts_times_are_plain_numbers():
    result = run(lift_only(count=12))
    times = [result.lifts["L"].last, result.end_time, *result.table("lift_trips")["end"]]
    assert set(map(type, times)) == {float}


def test_a_short_flight_never_reaches_full_speed():
    result = run(lift_only(count=2, height=4))
    assert round_trips(result) == pytest.approx([2 * 2 * 4**0.5 + (4 + 4 + 10) * 1.1], rel=0.02)


def test_the_cars_of_a_bank_work_side_by_side():
    result = run(lift_only(count=80, cars=4, width=2.4))
    assert result.lifts["L"]["last"] == pytest.approx(2 * 66.9, rel=0.15)
    assert set(result.table("lift_trips")["people"]) == {10}


def test_top_down_starts_at_the_top_and_fills_up_on_the_way():
    people = [{"in": "lobby", "levels": level, "count": n} for level, n in ((3, 14), (1, 16))]
    trips = run(lift_only(levels=(1, 2, 3), height=4, people=people)).table("lift_trips")
    assert (trips["from"], trips["stops"], trips["people"]) == ([3, 3, 1], [1, 2, 1], [10, 10, 10])


def test_a_shuttle_serves_a_sky_lobby_that_people_walk_down_to():
    people = [{"in": "office", "levels": [19, 22], "count": 8}]
    result = run(with_stair(people, top=22, levels=20, service="shuttle"))
    assert result.table("people")["lift"] == [None] * 8 + ["L"] * 8
    assert len(crossing_times(result, "20/L")) == len(crossing_times(result, "0/L")) == 8


def test_the_queue_stands_in_the_lobby():
    simulation = advanced(lift_only(), 40)
    waiting = simulation.positions("1/lobby").values()
    assert len(waiting) == 20
    assert max(np.hypot(at.x - 6, at.y - 3) for at in waiting) < 2.5
    assert simulation.run().bottlenecks[0]["name"] == "L"


def test_only_those_who_may_and_will_ride():
    people = [
        {"name": name, "in": "office", "levels": 12, "count": 100, "lift": share}
        for name, share in (("guests", 0.3), ("staff", 1))
    ]
    rode = np.array(run(with_stair(people, riders="guests")).table("people")["lift"]) == "L"
    assert (rode[:100].mean(), rode[100:].sum()) == (pytest.approx(0.3, abs=0.12), 0)


def test_people_give_up_and_take_the_stairs_but_wheelchair_users_never():
    crowd = {"in": "office", "levels": 12, "count": 10, "give_up": 50}
    result = run(
        with_stair([crowd, crowd | {"count": 2, "profile": "wheelchair"}], start=200, capacity=18)
    )
    assert (result.lifts["L"]["gave_up"], result.lifts["L"]["people"]) == (10, 2)
    assert 50 < crossing_times(result, "12/door")[0] < 65


def test_a_wheelchair_takes_several_places():
    people = [{"in": "lobby", "levels": 1, "count": 5, "profile": "wheelchair"}]
    assert run(lift_only(people=people)).table("lift_trips")["people"] == [2, 2, 1]


def test_a_lift_that_stops_brings_down_its_load_and_the_rest_walk():
    people = [{"in": "office", "levels": 12, "count": 30}]
    result = run(with_stair(people, events=[{"time": 45, "stop": "L"}]))
    assert (result.lifts["L"]["people"], result.stairs["A"]["people"]) == (12, 18)
    stranded = run(lift_only(events=[{"time": 45, "stop": "L"}]))
    assert (stranded.evacuated, stranded.trapped) == (10, 20)


def test_one_car_of_two_can_stop():
    result = run(lift_only(count=50, cars=2, events=[{"time": 60, "stop": "L", "cars": 1}]))
    assert sorted(result.table("lift_trips")["car"]) == [0, 0, 0, 0, 1]


def test_those_in_a_car_at_the_time_limit_are_unfinished():
    assert run(lift_only(count=10), time_limit=45).unfinished == 10


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"at": [3, 3]}, "lifts.L.at: on level 0, the lift's door at .* is on no wall"),
        ({"at": [0, 3]}, "has the name or the place of 'out'"),
        ({"discharge": 5}, "discharge: there is no floor at level 5"),
        ({"riders": "wheelchairs"}, "Did you mean 'wheelchair'"),
        ({"events": [{"time": 1, "stop": "M"}]}, "'M' is no lift"),
    ],
)
def test_faults(change, message):
    with pytest.raises(be.InputError, match=message):
        be.load(lift_only(**change))


@pytest.mark.parametrize(("height", "warns"), [(3, True), (60, False)])
def test_a_ride_past_missing_levels_warns_unless_the_height_makes_up_for_them(height, warns):
    plan = lift_only(levels=(20,), height=height)
    plan["floors"][1]["levels"] = 20
    assert ("the lift rises only 3 m" in " ".join(be.load(plan).warnings)) == warns
    assert len(be.load(plan).warnings) == warns
