"""Buildings made in Python: the typed classes, shapely's geometry and the route graph."""

import ast
import inspect
import subprocess
import sys
from pathlib import Path

import networkx as nx
import pytest
import shapely
from plans import door, exit_door, hall, neck, one_floor, room, run, tower

import building_evac as be
from building_evac.scenario import description as module

L_SHAPE = [[0, 0], [10, 0], [10, 4], [6, 4], [6, 8], [0, 8]]
COLUMN = [[2, 2], [3, 2], [3, 3], [2, 3]]


def message_of(make, *arguments, **keywords):
    with pytest.raises(be.InputError) as caught:
        make(*arguments, **keywords)
    return str(caught.value)


def test_classes_and_their_saved_file_run_as_the_dict_does(tmp_path):
    obstacles, west = [shapely.Polygon(COLUMN)], be.Door(name="007", at=(0, 4), width="1 m")
    office = be.Room(name="true: #1", polygon=shapely.Polygon(L_SHAPE), obstacles=obstacles)
    out = be.Door(name="out", at=shapely.Point(10, 2), width=1, exit=True)
    stair = {"name": "A", "levels": "G..01", "at": [0, 4], "direction": 180, "width": 1.2}
    lift = {"name": "L", "levels": "01", "at": [3, 8]}
    description = be.Description(
        name="1e3",
        storeys=["G", "01"],
        floors=[
            be.Floor(levels="G", rooms=[office], doors=[west, out]),
            be.Floor(levels="01", rooms=[office], doors=[west]),
        ],
        stairs=[be.Stair(**stair)],
        lifts=[be.Lift(**lift)],
        people=[be.Group(in_="true: #1", count=9, area=shapely.Polygon(L_SHAPE))],
    )
    rooms = [{"name": "true: #1", "polygon": L_SHAPE, "obstacles": [{"polygon": COLUMN}]}]
    doors = [door("007", (0, 4), 1), exit_door("out", (10, 2), 1)]
    by_hand = {
        "name": "1e3",
        "storeys": ["G", "01"],
        "floors": [
            {"levels": "G", "rooms": rooms, "doors": doors},
            {"levels": "01", "rooms": rooms, "doors": doors[:1]},
        ],
        "stairs": [stair],
        "lifts": [lift],
        "people": [{"in": "true: #1", "count": 9, "area": {"polygon": L_SHAPE}}],
    }
    description.save(tmp_path / "b.yaml")
    expected = run(by_hand).summary() | {"warnings": []}
    assert expected["evacuated"] == 18
    for source in (description, tmp_path / "b.yaml"):
        assert run(source).summary() | {"warnings": []} == expected


@pytest.mark.parametrize("key", ["polygon", "rect", "wkt"])
def test_a_polygon_keeps_its_holes_under_any_key_and_as_an_override(key):
    ring = shapely.box(0, 0, 10, 8) - shapely.box(2, 2, 4, 4)
    plan = one_floor([{"name": "hall", key: ring}], [])
    changed = be.load(plan, overrides={"floors.0.rooms.hall.wkt": ring - shapely.box(6, 2, 7, 3)})
    assert be.load(plan).building.zones["0/hall"].polygon.area == 76
    assert changed.building.zones["0/hall"].polygon.area == 75


def test_obstacles_may_be_one_geometry_or_any_series_of_them():
    columns = shapely.box(1, 1, 2, 2) | shapely.box(4, 1, 5, 2)
    for obstacles in (columns, columns.geoms, (each for each in columns.geoms)):
        plan = one_floor([be.Room(name="hall", rect=(0, 0, 8, 5), obstacles=obstacles)], [])
        assert be.load(plan).building.zones["0/hall"].polygon.area == 38


def test_a_description_saved_in_another_folder_still_finds_its_tables(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("in.csv").write_text("time\n1\n2\n")
    be.Description(**hall([{"in": "hall", "arrivals": {"csv": "in.csv"}}])).save("out/b.yaml")
    assert be.load("out/b.yaml").people == 2


def test_other_geometry_is_refused_as_a_room():
    line = shapely.LineString([(0, 0), (4, 4)])
    assert "is not a WKT polygon" in message_of(
        be.load, one_floor([{"name": "a", "polygon": line}], [])
    )


def test_a_part_is_refused_at_once_in_the_words_that_a_file_gets():
    in_a_file = message_of(be.load, hall(width=900)).removeprefix("<dict>: floors.0.")
    assert message_of(be.Door, **exit_door("out", (10, 4), 900)) == f"<Python>: {in_a_file}"
    assert "Did you mean 'count'?" in message_of(be.Group, in_="hall", cuont=3)
    assert "needs the `length`" in message_of(
        be.Stair, name="S", levels="G..3", at=(0, 0), direction=0, width=1, shape="scissor"
    )
    assert "list them under `storeys`" in message_of(be.Description, floors=[be.Floor(levels="G")])


def test_the_type_stub_has_the_arguments_of_the_schema():
    """If this fails, run tools/update_docs.py schema."""
    stub = ast.parse(Path(module.__file__).with_suffix(".pyi").read_text("utf-8"))
    found = {
        each.name: [argument.arg for argument in each.body[1].args.kwonlyargs]
        for each in stub.body
        if isinstance(each, ast.ClassDef) and not each.name.startswith("_")
    }
    assert len(found) == 7
    assert found == {name: list(inspect.signature(getattr(be, name)).parameters) for name in found}


def test_mypy_accepts_what_a_file_may_say_and_finds_slips(tmp_path):
    pytest.importorskip("mypy")
    (tmp_path / "parts.pyi").write_bytes(Path(module.__file__).with_suffix(".pyi").read_bytes())
    (tmp_path / "mine.py").write_text(
        "from parts import Description, Door, Floor, Group\n"
        "door = Door(name='a', at=(0, '3 m'), width='900 mm', exit=True)\n"
        "group = Group(in_=['a'], count={'uniform': [2, 3]}, delay='office')\n"
        "Description(floors=[Floor(levels=range(3), doors=[door])], people=[group]).save('b')\n"
        "Door(name='a', at=(0, 3), width=1, exti=True)\n"
        "Group(in_='a', routing='fastest')\n"
    )
    words = [sys.executable, "-m", "mypy", "--strict", "mine.py"]
    output = subprocess.run(words, cwd=tmp_path, capture_output=True, text=True).stdout
    assert [line.split(":")[1] for line in output.splitlines() if ": error" in line] == ["5", "6"]


def test_the_route_graph_gives_the_flow_of_the_open_doors_and_the_longest_walk():
    doors = [exit_door("a", (0, 1), 1.0), exit_door("b", (40, 1), 1.5, closed=True)]
    plan = one_floor([room("hall", (0, 0, 40, 2))], doors)
    graph = be.load(plan).route_graph
    both = be.load(plan, overrides={"floors.0.doors.b.closed": False}).route_graph
    # SFPE: 1.3 persons/s for each metre, less 0.15 m at either side.
    assert nx.maximum_flow_value(graph, "0/hall", "outside") == pytest.approx(1.3 * 0.7)
    assert nx.maximum_flow_value(both, "0/hall", "outside") == pytest.approx(1.3 * (0.7 + 1.2))
    time = nx.shortest_path_length(graph, "0/hall", "outside", weight="time")
    assert time == pytest.approx(40 / 1.34, rel=0.02)


def test_the_route_graph_is_limited_by_a_stair_or_a_neck():
    graph = be.load(tower(top=3)).route_graph
    assert all(edge["time"] >= 0 and edge["capacity"] > 0 for edge in graph.edges.values())
    # SFPE gives about 1 person/s for each metre of a 180 by 280 mm stair's effective width.
    assert nx.maximum_flow_value(graph, "3/office", "outside") == pytest.approx(0.9, rel=0.07)
    narrow = be.load(neck(1.2)).route_graph
    assert nx.maximum_flow_value(narrow, "0/hall", "outside") == pytest.approx(1.3 * 0.9, rel=0.15)


def test_the_route_graph_rides_a_lift_down_only():
    plan = tower(top=1, lifts=[{"name": "L", "levels": 1, "at": [15, 5]}], stair={"closed": True})
    plan["floors"][0]["rooms"] = [room("lobby", (5, 0, 15, 15))]
    plan["floors"][0]["doors"].append(exit_door("main", (10, 0), 2))
    graph = be.load(plan).route_graph
    assert "lift L" in nx.shortest_path(graph, "1/office", "outside")
    assert not nx.has_path(graph, "0/lobby", "lift L")


def test_a_saved_description_still_finds_the_tables_of_its_variants(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("few.csv").write_text("time\n1\n2\n")
    Path("more.csv").write_text("time\n1\n2\n3\n")
    variants = [{"name": "busy", "set": {"people.0.arrivals.csv": "more.csv"}}]
    plan = hall([{"in": "hall", "arrivals": {"csv": "few.csv"}}], variants=variants)
    be.Description(**plan).save("out/b.yaml")
    study = be.compare(be.load("out/b.yaml"), runs=2, jobs=1)
    assert [variant.people for variant in study.variants] == [2, 3]
