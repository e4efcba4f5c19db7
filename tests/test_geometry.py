"""Zones, grids and the graph."""

import math

import networkx as nx
import numpy as np
import pytest
from plans import door, exit_door, hall, neck, one_floor, room, run, tower

import building_evac as be

OFFSETS = np.linspace(0, 0.4, 9).round(3).tolist()


def test_the_graph_joins_zones_by_doors_and_flights():
    graph = be.load(tower(top=2)).building.graph
    assert nx.shortest_path(graph, "1/office", "outside") == [
        *("1/office", "1/A", "0/A:upper-flight", "0/A:half-landing", "0/A:lower-flight"),
        *("0/A", "outside"),
    ]
    assert graph.edges["2/office", "2/A", "2/door"]["width"] == 2.4
    assert graph.nodes["2/office"]["area"] == 225


def test_each_zone_has_its_own_cell_size():
    rooms = [room("a", (0, 0, 6, 6)), room("b", (6, 0, 12, 6), cell=0.6)]
    zones = be.load(one_floor(rooms, [door("d", (6, 3), 1)])).building.zones
    assert [zone.grid.lattice.cell_u for zone in zones.values()] == pytest.approx([0.4, 0.6])


def test_a_flight_has_one_cell_for_each_tread_and_lane():
    zones = be.load(tower(width=1.6)).building.zones  # 3.0 / 0.18 is nearest to 17 risers
    lattices = [zones[f"0/A:{part}-flight"].grid.lattice for part in ("lower", "upper")]
    assert [(each.columns, each.rows) for each in lattices] == [(9, 3), (8, 3)]


def test_identical_floors_share_a_grid():
    zones = be.load(tower(top=30)).building.zones
    assert zones["1/office"].grid is zones["30/office"].grid


def test_rooms_that_touch_have_a_wall_between_them():
    rooms = [room("a", (0, 0, 5, 5)), room("b", (5, 0, 10, 5))]
    result = run(one_floor(rooms, [exit_door("out", (10, 2), 1)], [{"in": "a", "count": 7}]))
    assert result.trapped_in == {"0/a": 7}


@pytest.mark.parametrize("offset", OFFSETS)
@pytest.mark.parametrize("lean", [0, 3])
def test_a_thin_partition_is_a_wall_wherever_it_falls(offset, lean):
    x = 4 + offset
    plan = hall([{"at": [1, 4]}])
    corners = [[x, 0], [x + 0.05, 0], [x + lean + 0.05, 8], [x + lean, 8]]
    plan["floors"][0]["rooms"][0]["obstacles"] = [{"polygon": corners}]
    assert run(plan).trapped == 1


@pytest.mark.parametrize("offset", OFFSETS)
@pytest.mark.parametrize("length", [0.05, 3])
def test_a_gap_of_half_a_metre_is_open_and_a_slit_is_shut(offset, length):
    assert run(neck(0.5, offset=offset, length=length, count=5)).evacuated == 5
    assert run(neck(0.3, offset=offset, length=length, count=5)).trapped == 5


def test_people_walk_round_an_obstacle():
    plan = one_floor(
        [room("hall", (0, 0, 30, 20), obstacles=[{"rect": [14.9, 0, 15.1, 15]}])],
        [exit_door("out", (30, 2), 0.8)],
        [{"at": [1, 2], "speed": 1}],
    )
    taut_string = math.hypot(13.9, 13) + 0.2 + math.hypot(14.9, 13)
    assert run(plan).evacuation_time == pytest.approx(taut_string, rel=0.03)


def test_a_door_reaches_across_a_thick_wall():
    rooms = [room("a", (0, 0, 10, 2)), room("b", (10.5, 0, 20, 2))]
    doors = [door("d", (10.25, 1), 1), exit_door("out", (20, 1), 1)]
    result = run(one_floor(rooms, doors, [{"at": [1, 1], "speed": 1}]))
    assert result.evacuation_time == pytest.approx(19, rel=0.03)


def test_rect_polygon_and_wkt_describe_the_same_room():
    shapes = [
        {"rect": [0, 0, 10, 8]},
        {"polygon": [[0, 0], [0, 8], [10, 8], [10, 0]]},
        {"wkt": "POLYGON ((0 0, 10 0, 10 8, 0 8, 0 0))"},
    ]
    for shape in shapes:
        plan = one_floor([{"name": "hall", **shape}], [exit_door("out", (10, 4), 1)])
        assert len(be.load(plan).building.zones["0/hall"].grid.walkable) == 25 * 20


def test_a_stairwell_inside_a_room_is_cut_out_of_it():
    plan = tower()
    plan["floors"][1]["rooms"][0]["rect"] = [-10, 0, 15, 15]
    footprint = (1.2 + 9 * 0.28 + 1.2) * (2 * 1.2 + 0.1)
    assert be.load(plan).building.zones["1/office"].polygon.area == pytest.approx(375 - footprint)
    assert run(plan).evacuated == 100


def test_people_climb_out_of_a_basement():
    result = run(tower(top=0, bottom=-2, count=30))
    assert result.evacuated == result.stairs["A"]["people"] == 60
