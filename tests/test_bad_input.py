"""Bad input gets the place, the value and a remedy."""

import json
import unicodedata

import pytest
from plans import hall, tower

import building_evac as be

GOOD = """\
floors:
  - levels: 0..1
    rooms:
      - {name: café, rect: [0, 0, 10, 8]}
      - {name: store, rect: [10, 0, 14, 8]}
    doors:
      - {name: out, at: [5, 0], width: 1.2, exit: true}
      - {name: store, at: [10, 4], width: 0.9}
      - {name: stair, at: [0, 4], width: 1.0}
stairs:
  - {name: A, levels: 0..1, at: [0, 4], direction: 180, width: 1.1}
people:
  - {in: café, count: 20}
events:
  - {time: 5, close: 1/out}
"""


def refusal(tmp_path, text):
    (tmp_path / "b.yaml").write_text(text, encoding="utf-8")
    with pytest.raises(be.InputError) as caught:
        be.load(tmp_path / "b.yaml")
    return str(caught.value)


@pytest.mark.parametrize(
    ("good", "bad", "expected"),
    [
        ("width: 0.9", "widht: 0.9", [":8:", "doors.store.widht", "0.9", "Did you mean 'width'"]),
        ("width: 0.9", "width: 900", [":8:", "900", "millimetres", "did you mean 0.9?"]),
        ("width: 0.9", "width: 0,9", [":8:", "with a point"]),
        ("width: 1.1", "width: .nan", [":11:", "stairs.A.width", "nan", "finite"]),
        ("[0, 0, 10, 8]", "[0, 0, 10000, 8000]", [":4:", "millimetres"]),
        ("[10, 0, 14, 8]", "[9, 0, 14, 8]", [":5:", "'store' overlaps 'café' by 8 m²"]),
        (
            "rect: [10, 0, 14, 8]",
            "polygon: [[10, 0], [14, 8], [14, 0], [10, 8]]",
            [":5:", "crosses", "[12 4]"],
        ),
        ("at: [10, 4]", "at: [7, 4]", [":8:", "[7, 4] is on no wall", "move the door to [10, 4]"]),
        (", exit: true", "", [":7:", "Add `exit: true`"]),
        ("at: [5, 0]", "at: [0.2, 0]", [":7:", "does not fit"]),
        ("at: [0, 4], dir", "at: [-9, 4], dir", [":11:", "misses its floors"]),
        ("A, levels: 0..1", "A, levels: 0..3", [":11:", "no floor at level 2"]),
        ("count: 20", "count: 501", [":13:", "501 people", "room for 500"]),
        ("count: 20", "count: -1", [":13:", "-1 is out of range"]),
        ("in: café", "in: cafe", [":13:", "Did you mean 'café'"]),
        ("count: 20", "count: 20, count: 30", [":13", "count"]),
        ("count: 20", "count: 2, delay: ofice", [":13:", "Did you mean 'office'"]),
        ("close: 1/out", "close: out", [":15:", "LEVEL/name"]),
        ("floors:", "format: 2\nfloors:", [":1:", "upgrade"]),
        ("[0, 0, 10, 8]}", "[0, 0, 10, 8}", [":4"]),
    ],
)
def test_a_fault_is_named_with_its_line_value_and_remedy(tmp_path, good, bad, expected):
    message = refusal(tmp_path, GOOD.replace(good, bad))
    assert [part for part in ["b.yaml", *expected] if part not in message] == [], message


def test_all_faults_come_at_once_in_file_order(tmp_path):
    text = GOOD.replace("width: 1.2", "width: 1200").replace("at: [10, 4]", "at: [7, 4]")
    lines = refusal(tmp_path, text.replace("count: 20", "count: 900")).splitlines()
    assert [line.partition("b.yaml:")[2].partition(":")[0] for line in lines] == ["7", "8", "13"]


@pytest.mark.parametrize(
    "saved",
    [
        GOOD.encode("utf-8-sig"),
        GOOD.encode("utf-16"),
        GOOD.encode("utf-16-be"),
        GOOD.encode("cp1252"),
        GOOD.replace("\n", "\r\n").encode(),
        unicodedata.normalize("NFD", GOOD).encode(),
    ],
    ids=["bom", "utf-16", "utf-16 with no mark", "windows", "crlf", "decomposed accents"],
)
def test_files_read_alike_however_they_were_saved(tmp_path, saved):
    (tmp_path / "clean.yaml").write_bytes(GOOD.encode())
    (tmp_path / "saved.yaml").write_bytes(saved)
    assert be.load(tmp_path / "saved.yaml").spec == be.load(tmp_path / "clean.yaml").spec


def test_json_reads_like_a_dict(tmp_path):
    (tmp_path / "b.json").write_text(json.dumps(hall(), indent="\t"))
    assert be.load(tmp_path / "b.json").input_sha256 == be.load(hall()).input_sha256


LAUGHS = "a0: &a0 [x]\n" + "".join(
    f"a{n + 1}: &a{n + 1} [{', '.join([f'*a{n}'] * 9)}]\n" for n in range(12)
)


@pytest.mark.parametrize(
    "text",
    [
        "#" * 4_000_001,
        "floors: " + "[" * 5000 + "]" * 5000,
        LAUGHS,
        GOOD.replace("levels: 0..1", "levels: 0..99999999"),
        GOOD.replace("[10, 0, 14, 8]", "[10, 0, 1900, 1900]"),
        GOOD.replace("count: 20", "count: 900000"),
    ],
    ids=["bytes", "nesting", "aliases", "levels", "cells", "people"],
)
def test_input_past_a_limit_is_refused(tmp_path, text):
    assert "limit" in refusal(tmp_path, text)


@pytest.mark.parametrize("text", ["", "just words", "- a list", "floors: 3", "floors: [~]", "\0"])
def test_a_file_that_is_no_building_is_refused(tmp_path, text):
    assert "b.yaml" in refusal(tmp_path, text)


def test_overrides_reach_values_by_name_and_index():
    scenario = be.load(hall(), overrides={"floors.0.doors.out.width": 2, "people.0.count": 3})
    assert (scenario.building.doors["0/out"].width, scenario.people) == (2, 3)
    with pytest.raises(be.InputError, match=r"no item 'ot'\. Did you mean 'out'"):
        be.load(hall(), overrides={"floors.0.doors.ot.width": 2})


@pytest.mark.parametrize(
    ("model", "message"),
    [
        ({"movement": "visual"}, "model.movement: 'visual' is no movement rule.*four-parameters"),
        ({"conflict": "age"}, "model.conflict: 'age' is not known.*random, sight-and-distance"),
        ({"preset": "zang"}, "Did you mean 'zhang'"),
        (
            {"transfer_intensity": {"weights": {"exit": 0.7}}},
            r"add up to 1.2 \(exit 0.7, herding 0.3",
        ),
        ({"visual_field": {"weights": {"floor": 0.2}}}, "add up to 0.7"),
        ({"step": 0.33}, "no multiple of the clock's 0.05 s. Write 0.35"),
        (
            {"fire": {"at": [30, 2]}},
            r"fire.at: \[30, 2\] is outside.*hall, from \[0, 0\] to \[10, 8\]",
        ),
        ({"fire": {"level": 3}}, r"fire.level: 3 has no room. Choose from: \[0\]"),
        ({"fire": {"in": "hal"}}, "Did you mean 'hall'"),
        ({"fire": {"spread": "spiral", "speed": 1}}, "`speed` is for `spread: circular`"),
        ({"smoke": True}, "no `fire` to make it"),
    ],
)
def test_a_fault_in_the_model_lists_what_is_allowed(model, message):
    with pytest.raises(be.InputError, match=message):
        be.load(hall(model=model))


def test_a_fire_on_a_repeated_floor_needs_its_level():
    with pytest.raises(be.InputError, match=r"'1/office', '2/office'.*Pick one with `level`"):
        be.load(tower(top=2, model={"fire": {"at": [5, 5]}}))


def test_speeds_that_a_step_overrides_are_warned_of():
    (warning,) = be.load(hall([{"at": [1, 1], "speed": 2}], model={"preset": "fang"})).warnings
    assert "whatever their speed" in warning


@pytest.mark.parametrize(
    ("stair", "remedy"),
    [
        ({"direction": 0}, "`direction: 180`"),
        ({"direction": 90}, "`direction: 180`"),
        ({"levels": "0..2"}, "`levels: 0..3`"),
        ({"levels": "0-3"}, "0..3"),
        ({"direction": "west"}, "west 180"),
    ],
)
def test_a_slip_in_a_stair_is_laid_at_the_stair(stair, remedy):
    with pytest.raises(be.InputError, match=remedy):
        be.load(tower(top=3, stair=stair))


def test_a_stair_with_no_door_at_its_foot_and_a_building_with_no_exit_get_warnings():
    plan = tower(top=3)
    plan["floors"][0]["doors"] = []
    warnings = " ".join(be.load(plan).warnings)
    assert "no door or exit at its foot" in warnings
    assert "the building has no exit" in warnings
