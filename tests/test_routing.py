"""Which way people go."""

import pytest
from plans import door, exit_door, one_floor, room, run


def two_exits(group=None, **more):
    """Everyone starts near the west exit; the east one is 20 m away."""
    crowd = {"in": "hall", "count": 200, "area": {"rect": [0, 0, 8, 12]}, **(group or {})}
    doors = [exit_door("west", (0, 6), 1), exit_door("east", (20, 6), 1)]
    return one_floor([room("hall", (0, 0, 20, 12))], doors, [crowd], **more)


def two_stairs(group=None, *, widths=(1.2, 1.2), top=4, **more):
    ends = {"A": (0, 180), "B": (30, 0)}
    return {
        "floors": [
            {"levels": 0, "doors": [exit_door(n, (x, 5), 1.8) for n, (x, _) in ends.items()]},
            {"levels": f"1..{top}", "rooms": [room("office", (0, 0, 30, 10))]}
            | {"doors": [door(n, (x, 5), 1.8) for n, (x, _) in ends.items()]},
        ],
        "stairs": [
            {"name": n, "levels": f"0..{top}", "at": [x, 5], "direction": way, "width": width}
            for (n, (x, way)), width in zip(ends.items(), widths, strict=True)
        ],
        "people": [{"in": "office", "count": 20, **(group or {})}],
        **more,
    }


def users(figures):
    return [each["people"] for each in figures.values()]


def test_nearest_routing_ignores_the_queue():
    result = run(two_exits(model={"routing": "nearest"}))
    assert users(result.exits) == [200, 0]


def test_quickest_routing_shares_the_exits():
    result = run(two_exits())
    assert result.evacuation_time == pytest.approx(200 / (2 * 0.91), rel=0.15)


def test_nobody_makes_a_detour_round_people_who_are_only_walking():
    stream = {"timetable": [{"time": 0, "until": 200, "count": 140}]}
    plan = two_exits({"count": None, "arrivals": stream, "area": {"rect": [8, 5, 9, 7]}})
    assert users(run(plan).exits)[1] <= 7


def test_the_wider_stair_takes_more_people():
    narrow, wide = users(run(two_stairs({"count": 300}, widths=(1.0, 1.7))).stairs)
    assert wide / (narrow + wide) == pytest.approx(1.4 / 2.1, abs=0.08)


def test_an_assigned_exit_is_used_however_far():
    assert users(run(two_exits({"exit": "0/east"})).exits) == [0, 200]


def test_an_assigned_stair_is_used_however_far():
    assert users(run(two_stairs({"stair": "B"})).stairs) == [0, 80]


def test_people_whose_exit_is_shut_take_another_and_the_result_says_so():
    result = run(two_exits({"exit": "0/east"}, events=[{"time": 0, "close": "0/east"}]))
    assert users(result.exits) == [200, 0]
    assert "200 people could not get out by '0/east'" in result.warnings[0]


def test_people_choose_again_when_an_exit_closes():
    result = run(two_exits(model={"routing": "nearest"}, events=[{"time": 30, "close": "0/west"}]))
    assert result.exits["0/west"]["last"] <= 30 < result.exits["0/east"]["first"]
    assert result.evacuated == 200


def test_people_climb_back_and_cross_a_floor_when_a_stairs_exit_closes():
    result = run(two_stairs({"stair": "A"}, top=1, events=[{"time": 25, "close": "0/A"}]))
    assert result.evacuated == 20
    assert result.doors["1/A"]["people"] > 20


def test_people_wait_for_a_door_that_opens_later():
    plan = two_exits({"count": 10}, events=[{"time": 500, "open": "0/west"}])
    for each in plan["floors"][0]["doors"]:
        each["closed"] = True
    result = run(plan)
    assert result.evacuated == 10
    assert 500 < result.exits["0/west"]["first"] < 510


def test_nobody_circles_where_wide_openings_meet():
    """From the corner, each opening looks like a short cut to the far end of the other."""
    plan = one_floor(
        [
            {"name": "hall", "polygon": [[0, 0], [30, 0], [30, 12], [20, 12], [20, 4], [0, 4]]},
            room("lounge", (0, 4, 20, 12)),
        ],
        [door("south", (10, 4), 20), door("east", (20, 8), 8), exit_door("out", (30, 11), 1)],
        [{"in": ["hall", "lounge"], "count": 30}],
    )
    plan["floors"][0]["doors"].append(exit_door("west", (0, 1), 1))
    assert all(run(plan, seed=seed, time_limit=300).evacuated == 60 for seed in range(10))
