"""The stair rules against Ding, Zhang, Chen and Luh (2015), with a = 0.3, b = 0.9, s = 0.01."""

from collections import Counter

import numba
import numpy as np
import pytest
from plans import crossing_times, run, steady_flow, tower

import building_evac as be
from building_evac.engine import stair_odds, stair_rules, state
from building_evac.engine.steps import COLUMN_STEP, ROW_STEP, STAY

DRAWS = 20_000


@pytest.mark.parametrize(
    ("free", "expected"),
    [
        ((True, True, True), (1 / 3, 1 / 30, 19 / 30)),
        ((True, False, True), (0.05, 0, 0.95)),
        ((False, True, True), (0, 0.05, 0.95)),
        ((True, True, False), (0.95, 0.05, 0)),
        ((True, False, False), (1, 0, 0)),
        ((False, True, False), (0, 1, 0)),
        ((False, False, True), (0, 0, 1)),
        ((False, False, False), (0, 0, 0)),
    ],
)
def test_tread_odds_for_ahead_outer_and_inner(free, expected):
    assert stair_odds.tread_odds(*free, 0.3) == pytest.approx(expected)


def test_landing_benefit_matrix():
    weight = stair_odds.landing_weight
    matrix = [weight(forward, inward, 0.9, 0.01) for forward in (1, 0, -1) for inward in (-1, 0, 1)]
    assert matrix == pytest.approx([0.1, 1, 1.9, 0, 0.01, 0.9, 0, 0, 0])


@numba.njit
def draw_directions(engine, on_treads):
    person, directions = engine.people[0], np.empty(DRAWS, np.int64)
    for draw in range(DRAWS):
        step = (
            stair_rules.on_treads(engine, person, 0)
            if on_treads
            else stair_rules.on_landing(engine, person)
        )
        directions[draw] = step[0]
    return directions


def choices(zone, towards, at, *, others=(), turn="right", crowded=False, **settings):
    """Stand someone on a stair three lanes wide, and count their steps as (column, row)."""
    plan = tower(
        width=1.5,
        count=2,
        stair={"turn": turn},
        model={"stairs": {"landing_rule": "literal", **settings}},
    )
    simulation = be.Simulation(be.load(plan))
    engine, packed = simulation._context.engine, simulation._packed
    link = next(
        number
        for number, link in enumerate(packed.graph.links)
        if link.zone and (link.zone.name, link.opening.name) == (zone, towards)
    )
    row = engine.zones[engine.links["zone"][link]]
    cells = [row["first_cell"] + r * row["columns"] + c for c, r in (at, *others)]
    engine.people["zone"], engine.people["link"], engine.people["cell"][0] = (
        engine.links["zone"][link],
        link,
        cells[0],
    )
    engine.people["field"] = engine.links["field"][link]
    engine.cells["occupant"][cells] = [0, *[1] * len(others)]
    engine.head_counts["count"][row["counted_in"]] = 99 * crowded
    counts = Counter(draw_directions(engine, row["rule"] == state.TREADS).tolist())
    return {
        None if d < 0 else (0, 0) if d == STAY else (COLUMN_STEP[d], ROW_STEP[d]): count / DRAWS
        for d, count in counts.items()
    }


def going_down(**more):
    return choices("0/A:upper-flight", "0/A:upper-flight:foot", (2, 1), **more)


@pytest.mark.parametrize(("turn", "inner"), [("right", -1), ("left", 1)])
def test_people_going_down_prefer_the_side_of_the_turn(turn, inner):
    expected = {(1, 0): 1 / 3, (1, -inner): 1 / 30, (1, inner): 19 / 30}
    assert going_down(turn=turn) == pytest.approx(expected, abs=0.01)


def test_people_going_up_keep_to_the_well_too():
    found = choices("0/A:upper-flight", "0/A:upper-flight:head", (5, 1))
    assert found == pytest.approx({(-1, 0): 1 / 3, (-1, 1): 1 / 30, (-1, -1): 19 / 30}, abs=0.01)


def test_neighbourhood_a_needs_two_free_treads_and_b_one():
    two_treads_on = [(4, 0), (4, 1), (4, 2)]
    assert going_down(others=two_treads_on) == {None: 1}
    assert going_down(others=two_treads_on, crowded=True)[1, 0] == pytest.approx(1 / 3, abs=0.01)


@pytest.mark.parametrize(
    ("row", "forward", "inward"), [(4, (0, -1), (-1, 0)), (1, (-1, 0), (0, 1))]
)
def test_landing_steps_follow_the_benefit_matrix_in_each_area(row, forward, inward):
    forward, inward = np.array(forward), np.array(inward)
    weights = [(forward - inward, 0.1), (forward, 1), (forward + inward, 1.9), (inward, 0.9)]
    expected = {tuple(step): weight / 3.91 for step, weight in [*weights, ((0, 0), 0.01)]}
    found = choices("0/A:half-landing", "0/A:lower-flight:head", (1, row))
    assert found == pytest.approx(expected, abs=0.01)


def test_above_the_critical_density_people_speed_up():
    def descent(critical_density):
        stairs = {"critical_density": critical_density, "aggressive_speedup": 2}
        walker = [{"in": "A", "levels": 10, "count": 1, "speed": 1.0}]
        return run(tower(top=10, people=walker, model={"stairs": stairs})).evacuation_time

    assert descent(0) == pytest.approx(descent(2.1) / 2, rel=0.05)


def test_the_general_landing_rule_is_the_literal_one_on_two_lanes_and_feeds_wide_flights():
    def times(width, rule):
        model = {"calibration": "imo", "stairs": {"landing_rule": rule}}
        return crossing_times(run(tower(width=width, count=400, model=model)), "0/out")

    assert times(1.0, "general").tolist() == times(1.0, "literal").tolist()
    assert steady_flow(times(2.4, "general")) == pytest.approx(1.1 * 2.4, rel=0.05)
    assert steady_flow(times(2.4, "literal")) < steady_flow(times(2.4, "general"))


def test_a_wide_well_costs_only_the_walk_across_it():
    def descent(well):
        walker = [{"in": "A", "levels": 10, "count": 1, "speed_down": 1.0}]
        scenario = be.load(tower(top=10, width=1.0, stair={"well": well}, people=walker))
        return np.mean([be.simulate(scenario, seed=seed).evacuation_time for seed in range(10)])

    assert descent(2.0) - descent(0) == pytest.approx(20 * 2.0, rel=0.15)


def test_with_preferences_off_the_three_treads_ahead_are_equally_likely():
    expected = dict.fromkeys([(1, -1), (1, 0), (1, 1)], 1 / 3)
    assert going_down(preferences=False) == pytest.approx(expected, abs=0.01)
