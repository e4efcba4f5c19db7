"""Importing, on small plans that the tests make."""

import json
import zipfile
from pathlib import Path

import ezdxf
import pytest
import shapely
from drawings import (
    area_in_degrees,
    box_corners,
    dxf_flat,
    feature,
    ifc_house,
    imdf_folder,
    in_degrees,
    write_features,
)

import building_evac as be
from building_evac.importers import sources
from building_evac.scenario import limits

SQUARE = "POLYGON ((0 0, 10 0, 10 10, 0 10, 0 0))"


def imported(command, *words):
    done = command("import", *words, "-o", "b.yaml", "--json", "--force")
    assert done.exit_code == 0, done.stderr
    return json.loads(done.stdout), be.load("b.yaml")


def refused(command, *words):
    done = command("import", *words, "-o", "b.yaml")
    assert done.exit_code == 2
    assert not Path("b.yaml").exists()
    return done.stderr


def empties(scenario):
    return 0 < be.simulate(scenario).evacuated == scenario.people


def written(name, text):
    Path(name).write_text(text, encoding="utf-8")
    return name


@pytest.mark.parametrize("schema", ["IFC4", "IFC2X3"])
def test_a_model_gives_rooms_doors_open_boundaries_columns_and_its_real_stair(command, schema):
    summary, scenario = imported(command, ifc_house("h.ifc", schema=schema))
    building = scenario.building
    assert [floor["area"] for floor in summary["floors"]] == [158.6, 60]
    assert {name: door.width for name, door in building.doors.items()} == {
        "0/inner": 1,
        "0/front": 1.2,
        "0/opening": 10,
    }
    assert building.exits == ["0/front"]
    assert "1/balcony" in " ".join(summary["left_out"])
    (stair,) = building.stairs.values()
    assert (stair.width, stair.riser, stair.tread) == (1.2, 0.167, 0.28)
    assert [flight.risers for flight in stair.flights] == [9, 9]
    assert summary["floors"][1]["people"] == pytest.approx((60 - 3.5 * 2.5) / 1.86, abs=1)
    assert empties(scenario)
    assert Path("b.png").read_bytes().startswith(b"\x89PNG")


def test_a_zipped_model_with_stray_stars_gives_the_same(command):
    plain, _ = imported(command, ifc_house("h.ifc"))
    with zipfile.ZipFile("h.ifczip", "w") as archive:
        archive.writestr("h.ifc", Path("h.ifc").read_text().replace("'front',$", "'front',*"))
    assert imported(command, "h.ifczip")[0] == plain


def test_names_stay_text(command):
    name = '=1+1 <b>#x: "y" {z}, true'
    _, scenario = imported(command, ifc_house("h.ifc", office=f"{name}\n\x1b"))
    assert f"0/{name}" in scenario.building.zones
    command("run", "b.yaml", "--report", "r.html")
    assert "<b>#x" not in Path("r.html").read_text(encoding="utf-8")


@pytest.mark.parametrize(("scale", "units"), [(1000, 4), (1, 6), (1, 4), (1000, 0)])
def test_a_drawing_of_walls_gives_rooms_and_takes_no_window_for_a_door(command, scale, units):
    summary, scenario = imported(command, dxf_flat("f.dxf", scale=scale, units=units))
    assert summary["floors"][0]["area"] == pytest.approx(60, rel=0.03)
    doors = scenario.building.doors.values()
    assert sorted((door.kind, round(door.thresholds[0].middle[0])) for door in doors) == [
        ("door", 6),
        ("exit", 0),
    ]
    assert [door.width for door in doors] == pytest.approx([0.9, 0.9], abs=0.02)
    assert "0/Classroom" in scenario.building.zones
    assert empties(scenario)


def test_several_drawings_are_floors_that_their_stairs_join(command):
    files = dxf_flat("0.dxf", stair=True), dxf_flat("1.dxf", stair=True, front_door=False)
    summary, scenario = imported(command, *files)
    assert (len(summary["floors"]), summary["stairs"]) == (2, 1)
    assert empties(scenario)


def lines_on_layers(name, layers):
    drawing = ezdxf.new(units=6)
    for layer, points in layers:
        drawing.modelspace().add_lwpolyline(points, dxfattribs={"layer": layer})
    drawing.saveas(name)
    return name


def ring(*box):
    return [*box_corners(*box), box[:2]]


def test_layers_are_floors_and_can_be_mapped(command):
    open_ring = [(0, 4), *box_corners(0, 0, 12, 9), (0, 5)]
    name = lines_on_layers(
        "l.dxf",
        [("L1-Wall", open_ring), ("L2-Wall", ring(0, 0, 12, 9)), ("misc", ring(2, 6, 4, 8))],
    )
    summary, scenario = imported(command, name)
    assert "1/room-1" in summary["no_way_out"][0]
    summary, scenario = imported(command, name, "--stair", "8,4", "--layer", "obstacles=MISC")
    assert [floor["area"] for floor in summary["floors"]] == pytest.approx([104, 104], rel=0.01)
    assert empties(scenario)
    Path("b.yaml").unlink()
    assert "'L1-Wall'" in refused(command, name, "--layer", "walls=L1-Wal")


def test_jupedsims_layers_give_the_floor_its_exits_and_its_people(command):
    layers = [
        ("jps-walkablearea", ring(0, 0, 20, 10)),
        ("jps-obstacles", ring(8, 2, 10, 8)),
        ("jps-exits", ring(19, 4, 19.8, 6)),
        ("jps-distributions", ring(1, 1, 5, 9)),
    ]
    drawing = ezdxf.readfile(lines_on_layers("j.dxf", layers))
    drawing.modelspace().add_mtext("number=25\nradius=0.2").set_location((2, 2))
    drawing.save()
    summary, scenario = imported(command, "j.dxf")
    assert (summary["floors"][0]["area"], scenario.people) == (188, 25)
    assert scenario.building.doors["0/exit"].width == 2
    assert empties(scenario)


def test_imdf_in_degrees_becomes_metres_and_asks_for_an_exit(command):
    folder = imdf_folder(Path("map"))
    assert "--exit X,Y,WIDTH" in refused(command, folder)
    assert Path("b.no-exit.png").exists()
    ((lon, lat),) = in_degrees([(20, 1.5)])
    for place in ("20,1.5,1.2", f"{lon},{lat},1.2"):
        summary, scenario = imported(command, folder, "--exit", place)
        assert [floor["area"] for floor in summary["floors"]] == pytest.approx([148, 148], abs=0.2)
        assert scenario.building.doors["0/exit"].thresholds[0].middle == pytest.approx(
            [20, 1.5], abs=0.01
        )
        assert empties(scenario)


def test_a_room_with_no_door_is_named_and_its_people_are_a_comment(command):
    features = [
        area_in_degrees((0, 0, 20, 3), indoor="corridor", level="0"),
        area_in_degrees((0, 3, 10, 10), indoor="room", room="shop", level="0", name="Near"),
        area_in_degrees((40, 3, 50, 10), indoor="room", room="shop", level="0", name="Far"),
        feature("Point", in_degrees([(0, 1.5)])[0], entrance="main", level="0"),
    ]
    summary, scenario = imported(command, write_features("osm.geojson", features))
    assert summary["no_way_out"] == [
        "The plan gives them no door, so nobody is put in them: 0/Far."
    ]
    assert "# - {in: Far" in Path("b.yaml").read_text(encoding="utf-8")
    assert scenario.people == round((70 + 60) / 5.57)  # the shop and the corridor, as gross area
    assert empties(scenario)


def test_wkt_takes_the_union_of_nested_parts_in_the_units_given(command):
    left, right = shapely.box(0, 0, 800, 500), shapely.box(600, 0, 1000, 500)
    name = written("w.wkt", f"GEOMETRYCOLLECTION ({left}, GEOMETRYCOLLECTION ({right}))")
    summary, scenario = imported(command, name, "--units", "cm", "--exit", "10,2.5,1")
    assert summary["floors"][0]["area"] == 50
    assert empties(scenario)


def test_an_exit_in_the_open_stands_free_and_one_far_away_is_refused(command):
    assert "The nearest is at [10, 5]" in refused(
        command, written("w.wkt", SQUARE), "--exit", "30,5,1"
    )
    assert empties(imported(command, "w.wkt", "--exit", "5,5,1")[1])


def test_an_existing_file_is_replaced_only_with_force(command):
    written("b.yaml", "mine")
    done = command("import", written("w.wkt", SQUARE), "--exit", "0,5,1", "-o", "b.yaml")
    assert (done.exit_code, Path("b.yaml").read_text()) == (2, "mine")
    assert "--force" in done.stderr


@pytest.mark.parametrize(
    "make",
    [
        lambda: ifc_house("h.ifc"),
        lambda: dxf_flat("f.dxf"),
        lambda: written("w.wkt", SQUARE),
        lambda: imdf_folder(Path("m")) / "unit.geojson",
    ],
)
def test_a_cut_off_file_gets_one_message(command, make):
    path = Path(make())
    path.write_bytes(path.read_bytes()[: path.stat().st_size // 2])
    message = refused(command, path)
    assert "cut off" in message
    assert len(message.splitlines()) == 1


@pytest.mark.parametrize(
    ("name", "words"),
    [
        ("a.ifc", "does not begin as IFC"),
        ("a.dxf", "no DXF"),
        ("a.geojson", "not JSON"),
        ("a.ifczip", "zip archive"),
        ("a.dwg", "no format"),
    ],
)
def test_a_file_of_the_wrong_format_is_refused(command, name, words):
    assert words in refused(command, written(name, SQUARE))


def test_a_model_with_no_spaces_a_large_archive_and_a_missing_extra_are_refused(
    command, monkeypatch
):
    assert "no spaces" in refused(command, ifc_house("h.ifc", spaces=False))
    with zipfile.ZipFile("big.ifczip", "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("h.ifc", " " * 2_000_000)
    monkeypatch.setattr(limits, "PLAN_BYTES", 1_000_000)
    assert "past the limit" in refused(command, "big.ifczip")
    monkeypatch.setattr(sources, "find_spec", lambda name: None)
    assert "building-evac[ifc]" in refused(command, "h.ifc")


def test_a_drawing_of_no_plausible_size_asks_for_units(command):
    assert "--units" in refused(command, dxf_flat("f.dxf", scale=100, units=0))


def test_a_room_of_absurd_size_is_refused_before_any_work_on_it(command):
    rooms = [feature("Polygon", [ring(0, y, 1e9, y + 3)], type="corridor") for y in (0, 3)]
    assert "1,000,000,000 m across" in refused(command, write_features("a.geojson", rooms))


def test_a_rooms_name_tells_its_use_and_its_occupants_are_kept(command):
    features = [
        feature("Polygon", [ring(0, 0, 10, 6)], type="room", name="Classroom"),
        feature("Polygon", [ring(10, 0, 20, 6)], type="room", name="Studio", occupants=25),
        feature("LineString", [(10, 2), (10, 3)], type="door"),
        feature("LineString", [(0, 2), (0, 3)], type="exit"),
    ]
    _, scenario = imported(command, write_features("g.geojson", features))
    assert [group.count for group in scenario.groups] == [round(60 / 1.86), 25]


def test_an_arc_that_is_not_a_number_is_refused(command):
    drawing = ezdxf.readfile(dxf_flat("f.dxf"))
    drawing.modelspace().add_arc((float("nan"), 0), 900, 0, 90)
    drawing.save()
    assert "not a number" in refused(command, "f.dxf")


def test_blocks_that_multiply_are_counted_and_refused_without_being_drawn(command):
    drawing = ezdxf.new()
    drawing.blocks.new("b0").add_line((0, 0), (1, 1))
    for depth in range(1, 12):
        block = drawing.blocks.new(f"b{depth}")
        for copy in range(10):
            block.add_blockref(f"b{depth - 1}", (copy, 0))
    drawing.modelspace().add_blockref("b11", (0, 0))
    drawing.saveas("f.dxf")
    assert "over 500,000 entities" in refused(command, "f.dxf")


@pytest.mark.parametrize(
    ("names", "is_noted"), [(("ground", "upper"), True), (("floor-0", "floor-1"), False)]
)
def test_a_folders_order_of_floors_is_noted_unless_the_files_are_numbered(command, names, is_noted):
    Path("plans").mkdir()
    dxf_flat(f"plans/{names[0]}.dxf", stair=True)
    dxf_flat(f"plans/{names[1]}.dxf", stair=True, front_door=False)
    notes = " ".join(imported(command, "plans")[0]["notes"])
    assert (f"going up: {names[0]}.dxf, {names[1]}.dxf" in notes) == is_noted


def test_naming_a_stair_that_the_plan_has_already_changes_nothing(command):
    features = [
        feature("Polygon", [ring(*box)], indoor="room", level=level, **tags)
        for level in "01"
        for box, tags in (((0, 0, 10, 6), {}), ((10, 0, 16, 3), {"name": "Stair"}))
    ]
    features += [feature("Point", (10, 1), door="yes", level=level) for level in "01"]
    features.append(feature("Point", (0, 3), entrance="main", level="0"))
    plan = write_features("g.geojson", features)
    assert imported(command, plan, "--stair", "13,1")[0] == imported(command, plan)[0]


def test_a_start_area_shares_its_people_among_the_rooms_that_it_spans(command):
    layers = [
        ("rooms", ring(0, 0, 10, 10)),
        ("rooms", ring(10, 0, 40, 10)),
        ("doors", [(10, 4), (10, 5)]),
        ("exits", ring(39, 4, 39.8, 6)),
        ("starts", ring(0, 0, 40, 10)),
    ]
    drawing = ezdxf.readfile(lines_on_layers("j.dxf", layers))
    drawing.modelspace().add_mtext("number=40").set_location((2, 2))
    drawing.save()
    assert sorted(group.count for group in imported(command, "j.dxf")[1].groups) == [10, 30]


def test_a_layer_may_name_a_level_with_a_minus_sign(command):
    layers = [("Level -1 Walls", ring(0, 0, 5, 5)), ("Level 0 Walls", ring(0, 0, 10, 10))]
    summary, _ = imported(command, lines_on_layers("m.dxf", layers), "--exit", "10,8,1")
    areas = {floor["level"]: floor["area"] for floor in summary["floors"]}
    assert areas == pytest.approx({-1: 25, 0: 100}, rel=0.02)
