"""Stairs that are given as flights."""

import math

import numpy as np
import pytest
from plans import exit_door, mean_steady_flow, room, run

import building_evac as be

STRAIGHT = [{"path": [[5, 5], [9.76, 5]]}]
QUARTER = [
    {"path": [[5, 5], [7.5, 5]], "risers": 9},
    {"path": [[8.1, 5.6], [8.1, 7.8]], "risers": 8},
]
RETURN = [{"path": [[5, 5], [7.5, 5]], "risers": 9}, {"path": [[7.3, 6.4], [5, 6.4]], "risers": 8}]
TURNS = np.linspace(0, 1.5 * math.pi, 18)
SPIRAL = [{"path": np.column_stack([7 + np.cos(TURNS), 7 + np.sin(TURNS)]).tolist()}]


def house(flights, *, top=1, people=None, **stair):
    floor = {"rooms": [room("hall", (0, 0, 15, 15))], "height": 3.06}
    return {
        "floors": [
            {"levels": 0, "doors": [exit_door("out", (0, 7), 3)], **floor},
            {"levels": f"1..{top}", **floor},
        ],
        "stairs": [{"name": "A", "levels": f"0..{top}", "width": 1.2, "flights": flights, **stair}],
        "people": people or [{"in": "hall", "levels": top, "count": 150}],
    }


@pytest.mark.parametrize("flights", [STRAIGHT, QUARTER, RETURN, SPIRAL])
def test_any_shape_carries_sfpes_flow_over_three_storeys(flights):
    plan = house(flights, top=3)
    result = run(plan)
    assert result.evacuated == result.stairs["A"]["people"] == 150
    assert mean_steady_flow(plan) == pytest.approx(1.012 * 0.9, rel=0.06)
    assert result.bottlenecks[0]["name"] == "A"


@pytest.mark.parametrize("end", [9.76, 6])
def test_the_walk_is_that_of_the_steps_however_short_the_path_is_drawn(end):
    walker = [{"at": [end + 0.2, 5], "levels": 1, "speed": 1, "speed_down": 0.5}]
    plan = house([{"path": [[5, 5], [end, 5]]}], people=walker)
    plan["floors"][0]["doors"] = [exit_door("out", (0, 5), 3)]
    by_hand = 0.2 + 17 * math.hypot(0.18, 0.28) / 0.5 + 5
    assert run(plan).evacuation_time == pytest.approx(by_hand, rel=0.04)


def test_people_climb_out_of_a_basement():
    plan = house(RETURN, people=[{"in": "hall", "levels": 0, "count": 40}])
    plan["floors"][1]["doors"] = plan["floors"][0].pop("doors")
    assert run(plan).exits["1/out"]["people"] == 40


def test_losing_the_only_stair_traps_everyone_above():
    variants = be.resilience(house(SPIRAL), runs=2).summary()["variants"]
    assert {each["name"]: each["complete_runs"] for each in variants}["without stair A"] == 0
    assert run(house(SPIRAL, closed=True)).trapped == 150


@pytest.mark.parametrize(
    ("flights", "more", "words"),
    [
        (
            [{"path": [[20, 5], [25, 5]]}],
            {},
            "the foot of '0/A:flight-1', at \\[20, 5\\], has no room",
        ),
        ([{"path": [[5, 5]]}], {}, "two or more different points"),
        (STRAIGHT, {"at": [0, 0]}, "`at` does not go with `flights`"),
        ([], {}, "`at` is missing"),
    ],
)
def test_a_faulty_stair_is_refused(flights, more, words):
    with pytest.raises(be.InputError, match=words):
        be.load(house(flights, **more))


def test_flights_that_are_widened_into_each_other_get_a_warning():
    assert not be.load(house(RETURN)).warnings
    assert "the flights overlap" in be.load(house(RETURN, width=2)).warnings[0]


def test_drawn_risers_that_are_not_those_of_the_capacity_give_a_warning():
    steep = [{"path": [[5, 5], [8.4, 5]], "risers": 12}]  # 3.06 m in 12 steps
    assert "Write `riser: 0.255`" in " ".join(be.load(house(steep)).warnings)
    assert "`risers`" not in " ".join(be.load(house(steep, riser=0.255)).warnings)
    assert not be.load(house(QUARTER)).warnings
