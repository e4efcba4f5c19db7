"""Scissor stairs, handrails, door leaves and merges in a room, against figures by hand."""

import math

import numpy as np
import pytest
from plans import (
    crossing_times,
    door,
    exit_door,
    hall,
    mean_steady_flow,
    room,
    run,
    steady_flow,
    tower,
    turned,
)

import building_evac as be

STEPS = 0.863 * math.sqrt(0.28 / 0.18) / (4 * 0.266)  # persons/s for each m, by SFPE


def scissor(top=3, count=120, width=1.2, **stair):
    """An office at each end of the shaft, so that each floor feeds both stairs."""
    rooms = [room("west", (-12, -6, 0, 6)), room("east", (8, -6, 20, 6))]
    doors = [door("west", (0, 0), 1.8), door("east", (8, 0), 1.8)]
    shaft = {"name": "S", "shape": "scissor", "levels": f"0..{top}", "at": [0, 0], "direction": 0}
    return {
        "floors": [
            {"levels": 0, "doors": [each | {"exit": True} for each in doors]},
            {"levels": f"1..{top}", "rooms": rooms, "doors": doors},
        ],
        "stairs": [shaft | {"length": 8, "width": width} | stair],
        "people": [{"in": ["west", "east"], "count": count}],
    }


@pytest.mark.parametrize("width", [1.0, 1.2, 1.5])
def test_each_stair_of_a_scissor_carries_its_own_width(width):
    result = run(scissor(width=width))
    assert {name: use.people for name, use in result.stairs.items()} == {"S1": 360, "S2": 360}
    for name in result.exits:
        flow = steady_flow(crossing_times(result, name))
        assert flow == pytest.approx(STEPS * (width - 0.3), rel=0.05)


def test_a_scissors_stairs_change_ends_on_each_storey():
    people = run(scissor(count=1)).table("people")
    taken = dict(
        zip(people["zone"], zip(people["stair"], people["exit"], strict=True), strict=True)
    )
    assert taken["1/west"] == taken["2/east"] == taken["3/west"] == ("S2", "0/east")
    assert taken["1/east"] == taken["2/west"] == ("S1", "0/west")


def test_turning_a_scissor_changes_nothing_and_one_of_its_stairs_can_be_lost():
    plan = scissor(count=40)
    assert run(turned(plan, 37)).evacuation_time == pytest.approx(
        run(plan).evacuation_time, rel=0.05
    )
    assert run(plan | {"events": [{"time": 0, "close": "S1"}]}).trapped == 120


def test_a_shaft_that_is_too_short_is_refused_with_the_length_that_it_needs():
    with pytest.raises(be.InputError, match=r"stairs.S.length: 5 m does not hold 17 .* 5.76"):
        be.load(scissor(length=5))


@pytest.mark.parametrize(
    ("stair", "calibration", "flow"),
    [
        ({"width": 1.2, "handrails": 0.05}, "sfpe", STEPS * (1.2 - 2 * 0.15)),
        ({"width": 1.2, "handrails": 0.15}, "sfpe", STEPS * (1.2 - 2 * (0.15 + 0.09))),
        ({"width": 2.0, "central_handrail": True}, "sfpe", STEPS * (2 - 2 * 0.15 - 2 * 0.09)),
        ({"width": 1.2, "handrails": 0.1}, "imo", 1.1 * (1.2 - 2 * 0.1)),
    ],
)
def test_handrails_take_their_boundary_layer_or_the_walls_whichever_is_more(
    stair, calibration, flow
):
    result = run(tower(top=2, count=150, stair=stair, model={"calibration": calibration}))
    assert steady_flow(result.exit_times) == pytest.approx(flow, rel=0.05)


def with_leaf(landing, swing):
    plan = tower(
        top=2, stair={"landing": landing}, people=[{"in": "office", "levels": 2, "count": 200}]
    )
    plan["floors"][1]["doors"][0] |= {"width": 0.9, "swing": swing}
    return plan


@pytest.mark.parametrize(
    ("landing", "swing", "width"), [(1.8, "A", 0.9), (2.2, "A", 1.2), (1.8, "office", 1.2)]
)
def test_a_leaf_narrows_the_landing_that_it_swings_into(landing, swing, width):
    plan = with_leaf(landing, swing)
    assert mean_steady_flow(plan) == pytest.approx(STEPS * (width - 0.3), rel=0.05)
    assert (run(plan).bottlenecks[0].name == "1/A, past the leaf of door") == (width < 1.2)


def test_a_leaf_that_nearly_shuts_a_landing_is_reported_and_a_wrong_swing_refused():
    assert "leaves 0.30 m of the landing" in " ".join(be.load(with_leaf(1.2, "A")).warnings)
    with pytest.raises(be.InputError, match="cannot `swing` into 'B'"):
        be.load(with_leaf(2, "B"))


@pytest.mark.parametrize(("width", "flow"), [(0.8, 1.3 * 0.5), (1.2, 50 / 60), (2.0, 2 * 50 / 60)])
def test_a_self_closing_leaf_passes_at_most_fifty_a_minute(width, flow):
    plan = hall([{"in": "hall", "count": 150}], width=width)
    plan["floors"][0]["doors"][0]["self_closing"] = True
    assert steady_flow(run(plan).exit_times) == pytest.approx(flow, rel=0.03)


@pytest.mark.parametrize("share", [0.3, 0.5, 0.7])
@pytest.mark.parametrize(
    "paths",
    [
        pytest.param([[[6, 5], [8.5, 5]], [[8.5, 6.3], [6, 6.3]]], id="half turn"),
        pytest.param([[[4, 3], [6.8, 3]], [[7.4, 3.6], [7.4, 5.6]]], id="quarter turn"),
        pytest.param([[[4, 5], [8.8, 5]]], id="straight"),
    ],
)
def test_a_stair_of_any_shape_gives_the_floor_its_share_of_the_merge(share, paths):
    flights = [{"path": path} for path in paths]
    rooms = [room("office", (0, 0, 20, 16))]
    plan = {
        "floors": [
            {"levels": 0, "rooms": rooms, "doors": [exit_door("out", (0, 6), 3)]},
            {"levels": "1..2", "rooms": rooms},
        ],
        "stairs": [{"name": "A", "levels": "0..2", "width": 1.2, "flights": flights}],
        "people": [{"in": "office", "levels": "1..2", "count": 280}],
        "model": {"merge_share": share},
    }
    result = run(plan)
    people = result.table("people")
    levels = np.array(people["level"])[np.argsort(people["exit_time"])]
    # From when those who started beside the stair have gone, until one stream runs out.
    is_held = np.mean(levels[100:350] == 1) == pytest.approx(share, abs=0.06)
    # At a turn, the floor's crowd can enclose the stair's stream. The result must then say so.
    warns = any("than `merge_share` allows" in each for each in result.warnings)
    assert (is_held and not warns) if share >= 0.5 or len(paths) == 1 else (is_held or warns)
    assert steady_flow(result.exit_times) == pytest.approx(STEPS * 0.9, rel=0.05)
