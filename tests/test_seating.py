"""Rows of seats, stepped aisles and slow areas, against figures by hand."""

import math

import numpy as np
import pytest
from plans import crossing_times, exit_door, hall, one_floor, room, run, steady_flow, write
from shapely import affinity, box

import building_evac as be
from building_evac.analysis.hand_calculation import hand_calculation
from building_evac.report.findings import bottlenecks

EVERY_SEAT = [{"seats": "stalls"}]


def theatre(people=EVERY_SEAT, *, rows=12, seats=16, exit_at_back=False, **block):
    """One block against the west wall, facing south, with an aisle of 1.2 m to its east."""
    length, back = 0.5 * seats, 4 + 0.9 * rows
    stalls = {"name": "stalls", "rect": [0, 4, length, back], "rows": rows, "seats": seats}
    auditorium = room(
        "hall", (0, 0, length + 1.2, back + 4), seating=[stalls | {"facing": 270} | block]
    )
    out = exit_door("out", (length + 1.2 - 2, back + 4 if exit_at_back else 0), 3.9)
    return one_floor([auditorium], [out], people)


def test_people_start_one_to_a_seat_and_count_to_their_room():
    result = run(theatre())
    people = result.table("people")
    assert sorted(set(people["x"])) == pytest.approx(0.25 + 0.5 * np.arange(16))
    assert sorted(set(people["y"])) == pytest.approx(4.2 + 0.9 * np.arange(12))
    assert (set(people["zone"]), list(result.rooms)) == ({"0/hall"}, ["0/hall"])
    assert result.evacuated == result.rooms["0/hall"].people == 192


@pytest.mark.parametrize(("seatway", "file"), [(0.3, 0.3), (0.4, 0.4), (0.6, 0.5)])
def test_a_row_empties_at_a_single_files_flow(seatway, file):
    result = run(theatre(rows=1, seats=60, seatway=seatway))
    assert steady_flow(result.exit_times) == pytest.approx(1.3 * file, rel=0.05)
    assert result.bottlenecks[0].kind == "seating"


@pytest.mark.parametrize("exit_at_back", [False, True])
def test_a_stepped_aisle_has_a_stairs_capacity(exit_at_back):
    plan = theatre(rows=30, rise=0.3, exit_at_back=exit_at_back)
    plan["model"] = {"calibration": "imo"}
    flow = (0.88 if exit_at_back else 1.1) * 1.2
    assert steady_flow(run(plan).exit_times) == pytest.approx(flow, rel=0.06)


@pytest.mark.parametrize(
    ("width", "worst"), [(0.9, "Exit out"), (1.5, "The stepped aisle"), (3, "The stepped aisle")]
)
def test_a_queue_in_an_aisle_is_not_booked_to_an_exit_with_room(width, worst):
    """The aisle passes 1.03 persons/s, and these exits 0.78, 1.56 and 3.51."""
    plan = theatre(rise=0.3)
    plan["floors"][0]["doors"] = [exit_door("out", (9.2, 2), width)]
    result = run(plan)
    places = [each["place"] for each in bottlenecks(result)]
    assert places[0].startswith(worst)
    assert any("Exit" in place for place in places) == (width < 1)
    assert sum(each.waiting for each in result.bottlenecks) <= 1.001 * result.history.waited.sum()


def test_the_hand_calculation_counts_a_stepped_aisle():
    gentlest = 0.863 * math.sqrt(0.330 / 0.165) / (4 * 0.266)  # the end of SFPE's table
    found = hand_calculation(be.load(theatre(rise=0.3)))
    assert found["flow"] == pytest.approx(gentlest * 0.9, rel=0.01)


@pytest.mark.parametrize(("exit_at_back", "on_steps"), [(False, 0.6), (True, 0.4)])
def test_a_stepped_aisle_is_walked_at_stair_speed(exit_at_back, on_steps):
    walker = {
        "at": [8.6, 1 if exit_at_back else 21],
        "speed": 1,
        "speed_down": 0.6,
        "speed_up": 0.4,
    }
    flat, raked = (
        run(theatre([walker], rows=18, rise=rise, exit_at_back=exit_at_back)).evacuation_time
        for rise in (0, 0.3)
    )
    stepped = 17 * 0.9 - 0.4  # m in plan, from the first seatway to the last
    along_slope = stepped * math.hypot(0.9, 0.3) / 0.9
    assert raked - flat == pytest.approx(along_slope / on_steps - stepped, rel=0.06)


def test_a_wheelchair_takes_no_stepped_aisle():
    user = [{"at": [4, 17], "profile": "wheelchair"}]
    assert [run(theatre(user, rise=rise)).trapped for rise in (0, 0.3)] == [0, 1]


def test_a_turned_block_gives_the_same_time():
    def turn(*rect):
        return {"polygon": list(affinity.rotate(box(*rect), 30, (0, 0)).exterior.coords)}

    plan = theatre(rise=0.3)
    plain, (auditorium,), (out,) = (
        run(plan),
        *(plan["floors"][0][key] for key in ("rooms", "doors")),
    )
    (block,) = auditorium["seating"]
    block |= turn(*block.pop("rect")) | {"facing": 300}
    auditorium |= turn(*auditorium.pop("rect"))
    out["at"] = [7.2 * math.cos(math.pi / 6), 7.2 * math.sin(math.pi / 6)]
    assert run(plan).evacuation_time == pytest.approx(plain.evacuation_time, rel=0.05)


def test_groups_share_a_block():
    people = [{"seats": "stalls", "count": 31, "profile": "child"}, {"seats": "stalls"}]
    assert [each.people for each in run(theatre(people)).groups.values()] == [31, 161]


def test_the_seated_breathe_their_rooms_air(tmp_path):
    air = "0/hall,0,20,3500,0,20.9"  # a dose of 0.1 a minute, by ISO 13571
    (tmp_path / "air.csv").write_text(f"time,room,smoke,temperature,co,co2,o2\n0,{air}\n900,{air}")
    sources = {"sources": [{"csv": str(tmp_path / "air.csv")}], "gas_dose": "iso-13571"}
    plan = theatre([{"seats": "stalls", "delay": 60}], rows=2) | {"tenability": sources}
    people = run(plan).table("people")
    assert people["gas_dose"] == pytest.approx(np.array(people["exit_time"]) / 600, abs=0.002)


def test_the_seated_see_a_fire_in_their_room():
    plan = theatre([{"seats": "stalls", "delay": 500}], rows=2)
    assert run(plan | {"model": {"fire": {"at": [1, 9]}, "cues": True}}).evacuation_time < 100


@pytest.mark.parametrize(
    ("change", "words"),
    [
        ({"seats": 21}, "21 seats do not fit in a row of 8 m.*at most 20"),
        ({"rows": 20}, "20 rows do not fit in a depth of 10.8 m.*at most 19"),
        ({"facing": 45}, "no rectangle that faces 45 degrees"),
        ({"rect": [0, 4, 9.2, 14.8]}, "row 1 has no aisle"),
        ({"rect": [-1, 4, 8, 14.8]}, "not on the free floor of 'hall'"),
    ],
)
def test_seats_that_do_not_fit_are_refused(change, words):
    plan = theatre()
    plan["floors"][0]["rooms"][0]["seating"][0] |= change
    with pytest.raises(be.InputError, match=f"seating.stalls: .*{words}"):
        be.load(plan)


@pytest.mark.parametrize(
    ("group", "words"),
    [({"seats": "stals"}, "Did you mean 'stalls'"), ({"seats": "stalls", "count": 193}, "has 192")],
)
def test_a_group_that_finds_no_seats_is_refused(group, words):
    with pytest.raises(be.InputError, match=words):
        be.load(theatre([group]))


def test_an_area_slows_those_who_cross_it():
    plan = hall([{"at": [1, 1], "speed": 1}], size=(41, 2))
    plan["floors"][0]["rooms"][0]["areas"] = [{"rect": [10, 0, 20, 2], "speed_factor": 0.25}]
    result = run(plan)
    assert crossing_times(result, "0/out")[0] == pytest.approx(30 + 10 / 0.25, rel=0.02)
    assert result.table("people")["distance"][0] == pytest.approx(40, rel=0.02)


def test_floor_that_nobody_can_stand_on_is_named():
    benches = [{"rect": [1, y, 9, y + 0.55]} for y in np.arange(2, 7, 0.9).tolist()]
    plan = hall([{"in": "hall", "count": 20}])
    plan["floors"][0]["rooms"][0]["obstacles"] = benches
    (warning,) = be.load(plan).warnings
    assert "nobody can stand on 14 m² of 0/hall" in warning  # five gaps of 8 × 0.35 m
    assert "`seating`" in warning


def test_check_names_a_part_of_a_room_that_nobody_can_reach(command):
    plan = hall([{"at": [8, 4]}])
    plan["floors"][0]["rooms"][0]["obstacles"] = [{"rect": [2, 0, 3, 8]}]
    assert "16 m² of 0/hall" in command("check", write(plan)).output


@pytest.mark.parametrize(
    ("where", "message"),
    [
        ({"in": ["hall", "blacony"]}, "there is no room 'blacony'"),
        ({"in": ["hall", "foyer"]}, "'foyer' has none of this seating"),
        ({"levels": "0..1"}, "level 1 has none of this seating"),
    ],
)
def test_a_place_that_would_get_none_of_a_seated_group_is_refused(where, message):
    plan = theatre([{"seats": "stalls"} | where])
    plan["floors"][0]["rooms"].append(room("foyer", (-5, 0, 0, 4)))
    plan["floors"].append({"levels": 1, "rooms": [room("store", (0, 0, 4, 4))]})
    with pytest.raises(be.InputError, match=message):
        be.load(plan)
