"""GeoJSON, OpenStreetMap's tags and WKT: what is in the file is used, or named."""

import json

import pytest
from drawings import (
    area_in_degrees,
    box_corners,
    brought_in,
    exit_widths,
    feature,
    in_degrees,
    said,
    write_features,
)

import building_evac as be


def room(box, level="0", **tags):
    return feature("Polygon", [[*box_corners(*box), box[:2]]], level=level, **tags)


def point(x, y, level="0", **tags):
    return feature("Point", (x, y), level=level, **tags)


HALL = room((0, 0, 20, 10), indoor="room")
FRONT = point(0, 5, entrance="main", width="1")


@pytest.fixture
def read(tmp_path):
    return lambda *features: brought_in(write_features(tmp_path / "map.geojson", features))


@pytest.mark.parametrize(
    "tags",
    [
        {"entrance": "no"},
        {"entrance": "no", "door": "hinged"},
        {"entrance": "entrance"},
        {"entrance": "yes", "exit": "no"},
        {"entrance": "yes", "access": "no"},
        {"door": "hinged", "access": "no"},
    ],
)
def test_a_door_that_is_no_way_out_is_no_exit(read, tags):
    summary, scenario = read(HALL, FRONT, point(20, 5, width="2", **tags))
    assert exit_widths(scenario) == [1]
    assert "no way out" in said(summary, "left_out")


@pytest.mark.parametrize(
    ("tags", "known"),
    [
        ({"entrance": "emergency", "access": "no"}, 1),
        ({"exit": "emergency"}, 1),
        ({"entrance": "service"}, 0),
        ({"entrance": "garage"}, 0),
    ],
)
def test_emergency_exits_are_for_everyone_and_service_doors_a_last_resort(read, tags, known):
    _, scenario = read(HALL, FRONT, point(20, 5, name="back", **tags))
    assert scenario.building.doors["0/back"].known == known


def test_an_entrance_between_two_rooms_is_a_door(read):
    shop = room((20, 0, 30, 10), indoor="room")
    summary, scenario = read(HALL, FRONT, shop, point(20, 1, entrance="shop"))
    assert (summary["floors"][0]["doors"], exit_widths(scenario)) == (2, [1])


@pytest.mark.parametrize(
    ("text", "width"), [("90 cm", 0.9), ("0,8", 0.8), ("3'", 0.91), ("850mm", 0.85), (2, 2)]
)
def test_widths_may_have_units(read, text, width):
    assert exit_widths(read(HALL, point(0, 5, entrance="yes", width=text))[1]) == [width]


def test_a_width_that_cannot_be_read_or_is_not_as_drawn_is_named(read):
    line = feature("LineString", [(20, 4), (20, 6)], type="exit", level="0", width=0.9)
    summary, scenario = read(HALL, point(0, 5, entrance="yes", width="narrow"), line)
    assert exit_widths(scenario) == [0.9, 1.2]
    assert "'narrow'" in said(summary, "notes")
    assert "(0.9 and 2.00 m)" in said(summary, "notes")


def test_two_doors_in_one_feature_are_not_one_wide_door(read):
    lines = [[(0, 1), (0, 2)], [(0, 8), (0, 9)]]
    assert exit_widths(read(HALL, feature("MultiLineString", lines, type="exit", level=0))[1]) == [
        1,
        1,
    ]


@pytest.mark.parametrize(
    ("tags", "area_each"),
    [
        ({"indoor": "room", "shop": "clothes", "name": "Acme"}, 5.57),
        ({"indoor": "room", "amenity": "fast_food"}, 1.39),
        ({"indoor": "area", "amenity": "food_court"}, 1.39),
        ({"indoor": "area", "name": "Dining hall"}, 1.39),
        ({"amenity": "cinema"}, 0.65),
        ({"indoor": "room", "room": "office", "name": "Seminar room"}, 1.86),
        ({"indoor": "room", "shop": "no"}, 13.94),
    ],
)
def test_tags_give_a_rooms_use(read, tags, area_each):
    assert read(room((0, 0, 20, 10), **tags), FRONT)[1].people == round(200 / area_each)


def test_a_point_in_a_room_gives_its_use(read):
    assert read(HALL, FRONT, point(9, 5, amenity="cafe"))[1].people == round(200 / 1.39)


@pytest.mark.parametrize("given", [25, 25.0, "25"])
def test_occupants_are_kept_where_walls_make_the_rooms(read, given):
    ring = feature("LineString", [*box_corners(0, 0, 20, 10), (0, 0)], type="wall", level="0")
    outline = room((-1, -1, 21, 11), type="outline")
    hall = room((0, 0, 20, 10), type="room", occupants=given)
    assert read(outline, ring, hall, FRONT)[1].people == 25


def test_a_wall_across_a_room_is_an_obstacle(read):
    wall = feature("LineString", [(10, 0), (10, 10)], indoor="wall", level="0")
    assert "m² of 0/room" in said(read(HALL, FRONT, wall)[0], "no_way_out")


@pytest.mark.parametrize("far", [[26, 60], [0, 0], [500_000, 6_000_000]])
def test_a_stray_feature_is_named_and_degrees_stay_degrees(read, far):
    summary, _ = read(
        area_in_degrees((0, 0, 20, 10), indoor="room", level="0"),
        point(*in_degrees([(0, 5)])[0], entrance="yes"),
        room((*far, far[0] + 1e-4, far[1] + 1e-4), indoor="room", name="Lost"),
    )
    assert summary["floors"][0]["area"] == pytest.approx(200, abs=0.2)
    assert "Stray features, far from all the rest: 0/Lost" in said(summary, "notes")


@pytest.mark.parametrize("levels", ["0;1", "-1;0", "0-3", "4;5"])
def test_steps_to_a_level_that_is_not_mapped_are_named(read, levels):
    steps = feature("LineString", [(8, 5), (14, 5)], highway="steps", level=levels, incline="up")
    summary, _ = read(HALL, FRONT, steps)
    assert summary["stairs"] == 0
    assert "Steps to a level that is not mapped" in said(summary, "notes")


def test_levels_that_are_not_numbers_are_not_stacked_into_one(read):
    with pytest.raises(be.InputError, match=r"not whole numbers.*on G, .* on M"):
        read(room((0, 0, 9, 9), "G", type="room"), room((0, 0, 9, 9), "M", type="room"))


def test_a_mezzanine_and_a_missing_level_are_named(read):
    upstairs = [room((0, 0, 9, 9), level, indoor="room") for level in ("0.5", "2")]
    notes = said(read(HALL, FRONT, *upstairs)[0], "notes")
    assert "room on 0.5" in notes
    assert "Levels that the plan does not show: 1." in notes


def test_a_folders_floors_are_in_the_order_of_their_numbers(tmp_path):
    (folder := tmp_path / "floors").mkdir()
    for number in (2, 10):
        (folder / f"{number}.wkt").write_text(f"POLYGON ((0 0, {number} 0, {number} 5, 0 5, 0 0))")
    summary, _ = brought_in(folder, exits=["0,2,1"])
    assert [floor["area"] for floor in summary["floors"]] == [10, 50]


def test_files_in_different_coordinate_systems_are_refused(tmp_path):
    for code in (25832, 25833):
        crs = {"type": "name", "properties": {"name": f"EPSG:{code}"}}
        document = {"type": "FeatureCollection", "crs": crs, "features": [HALL]}
        (tmp_path / f"{code}.geojson").write_text(json.dumps(document))
    with pytest.raises(be.InputError, match="one coordinate system"):
        be.import_plan(tmp_path)


def test_wkt_names_what_is_no_polygon_and_refuses_degrees(tmp_path):
    path = tmp_path / "w.wkt"
    path.write_text("POLYGON ((0 0, 9 0, 9 9, 0 9, 0 0))\nLINESTRING (4 0, 4 8)")
    assert "LINESTRING (4 0, 4 8)" in said(brought_in(path, exits=["0,2,1"])[0], "notes")
    path.write_text("POLYGON ((8 50, 8.0003 50, 8.0003 50.0001, 8 50))")
    with pytest.raises(be.InputError, match="in degrees"):
        be.import_plan(path)


def test_a_stated_head_count_is_kept_when_another_room_cuts_the_floor(read):
    kiosk = room((10, 0, 20, 5), indoor="room", name="kiosk", occupants=0)
    assert read(room((0, 0, 20, 10), indoor="room", occupants=100), kiosk, FRONT)[1].people == 100


def test_stated_people_in_a_room_with_no_door_are_kept_and_said_to_be_trapped(read):
    summary, scenario = read(HALL, FRONT, room((30, 0, 40, 10), indoor="room", occupants=25))
    assert "people but no door, so their people will be trapped" in said(summary, "no_way_out")
    assert be.simulate(scenario).trapped == 25


def test_an_accent_may_be_written_as_a_character_of_its_own(read):
    office = room((0, 0, 20, 10), indoor="room", name="Bu\u0308ro")
    assert list(read(office, FRONT)[1].building.zones) == ["0/B\u00fcro"]
