"""Doses, speeds in smoke and available time, from a plain table of conditions."""

import math
from pathlib import Path

import pytest
from plans import door, exit_door, hall, one_floor, room, run, tower

import building_evac as be

CLEAR = {"smoke": 0, "temperature": 20, "co": 0, "co2": 0, "o2": 21}
OFF_GRID = [{"at": [5, 4], "delay": 10_000}]


@pytest.fixture(autouse=True)
def in_an_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def with_table(plan, rows, source=None, **settings):
    """Rows are (time, room, what differs from clean air)."""
    names = list({**CLEAR, **rows[0][2]})
    lines = [
        ",".join(map(str, [t, where, *({**CLEAR, **air}[n] for n in names)]))
        for t, where, air in rows
    ]
    Path("fire.csv").write_text("\n".join([",".join(["time", "room", *names]), *lines]))
    return plan | {"tenability": {"sources": [{"csv": "fire.csv", **(source or {})}], **settings}}


def steady(plan, air, until=2200, **settings):
    return with_table(plan, [(0, "0/hall", air), (until, "0/hall", air)], **settings)


def time_to_fall(air, **settings):
    people = run(steady(hall(OFF_GRID), air, **settings), time_limit=2200).table("people")
    return people["incapacitated_time"][0] or math.inf


@pytest.mark.parametrize(
    ("air", "expected"),
    [
        ({"co": 1000}, (1614, 1680, 2100)),
        ({"co": 1000, "co2": 3.43}, (843, 849, 1058)),
        ({"co": 1000, "co2": 2, "o2": 15}, (982, 1000, 2100)),
        ({"o2": 12}, (1666, 1666, math.inf)),
        ({"co": 5000, "co2": 2, "o2": 18}, (209, 213, 420)),
        ({"hcn": 200}, (127 / 1.04, 267, 267)),
    ],
)
def test_time_to_a_gas_dose_of_one(air, expected):
    found = [time_to_fall(air, gas_dose=law) for law in ("purser-fds", "purser", "iso-13571")]
    assert found == pytest.approx(list(expected), rel=0.005)


def test_iso_13571_raises_the_co2_factor_to_the_power_with_hcn():
    by_hand = 60 * 1.2e6 / (100 * math.exp(4 / 5)) ** 2.36
    assert time_to_fall({"hcn": 100, "co2": 4}, gas_dose="iso-13571") == pytest.approx(
        by_hand, rel=0.005
    )


@pytest.mark.parametrize(
    ("air", "settings", "expected"),
    [
        ({"temperature": 100}, {}, 475),
        ({"temperature": 180}, {}, 64.4),
        ({"temperature": 150}, {"clothed": True}, 343),
        ({"radiation": 2.5}, {}, 23.6),
        ({"radiation": 10}, {}, 3.73),
        ({"radiation": 5}, {"heat_dose": "iso-13571"}, 11.84),
        ({"radiation": 2.4}, {}, math.inf),
    ],
)
def test_time_to_a_heat_dose_of_one(air, settings, expected):
    assert time_to_fall(air, **settings) == pytest.approx(expected, rel=0.005)


def corridor(**more):
    return hall([{"at": [0, 1], "speed": 1.25}], size=(100, 2), **more)


@pytest.mark.parametrize(
    ("smoke", "frantzich", "fridolf"),
    [
        (0.5, 83.4, 80.0),
        (1, 87.0, 109.9),
        (3, 105.6, 219.0),
        (7.5, 202.8, 311.9),
        (10, 415.3, 335.6),
    ],
)
def test_100_m_in_smoke(smoke, frantzich, fridolf):
    plans = (corridor(model={"smoke_speed": law}) for law in ("frantzich-nilsson", "fridolf"))
    times = [run(steady(plan, {"smoke": smoke})).evacuation_time for plan in plans]
    assert times == pytest.approx([frantzich, fridolf], rel=0.01)


def test_speed_returns_when_the_smoke_ends():
    rows = [(t, "0/hall", {"smoke": k}) for t, k in ((0, 7.5), (40, 7.5), (40.1, 0), (200, 0))]
    expected = 40 + (100 - 40 * 1.25 * 0.3945) / 1.25
    assert run(with_table(corridor(), rows)).evacuation_time == pytest.approx(expected, rel=0.01)


def test_smoke_turns_people_to_a_longer_clear_route():
    rooms = [room("west", (0, 0, 6, 4)), room("hall", (6, 0, 10, 4)), room("east", (10, 0, 22, 4))]
    doors = [
        door("w", (6, 2), 1),
        door("e", (10, 2), 1),
        exit_door("west", (0, 2), 1),
        exit_door("east", (22, 2), 1),
    ]
    plan = one_floor(rooms, doors, [{"at": [8, 2]}])
    rows = [(t, "0/west", {"smoke": 2}) for t in (0, 100)]
    assert run(plan).table("people")["exit"] == ["0/west"]
    assert run(with_table(plan, rows, elsewhere="clear")).table("people")["exit"] == ["0/east"]


def test_a_dose_builds_up_along_the_path_across_floors():
    rows = [
        (t, where, {"co": co})
        for where, co in (("2/office", 3500), ("0/A", 7000))
        for t in (0, 500)
    ]
    plan = tower(top=2, people=[{"at": [10, 7.5], "levels": 2, "delay": 50}])
    simulation = be.Simulation(
        be.load(with_table(plan, rows, elsewhere="clear", gas_dose="iso-13571"))
    )
    left = simulation.env.run(simulation.transfer(door="2/door")).time
    entered = simulation.env.run(simulation.transfer(to_zone="0/A:upper-flight")).time
    result = simulation.run()
    expected = (3500 * left + 7000 * (result.evacuation_time - entered)) / 35_000 / 60
    assert result.table("people")["gas_dose"] == [pytest.approx(expected, rel=0.02)]


def test_someone_incapacitated_never_moves_again():
    rows = [(t, "0/hall", {"radiation": q}) for t, q in ((0, 5), (12, 5), (13, 0), (300, 0))]
    plan = corridor(events=[{"time": 50, "close": "0/out"}, {"time": 60, "open": "0/out"}])
    result = run(with_table(plan, rows), record=True)
    assert (result.incapacitated, len(result.history.log)) == (1, 0)
    lattice = result.scenario.building.zones["0/hall"].grid.lattice
    assert lattice.centres[result.history.last_cell[0]][0] == pytest.approx(9.4 * 1.25, abs=0.8)


def test_those_who_stay_put_are_exposed_until_the_data_ends():
    plan = hall(alarms=[{"levels": 0, "stay": True}])
    assert run(steady(plan, {"temperature": 100}, until=400)).sheltered == 20
    assert run(steady(plan, {"temperature": 100}, until=500)).incapacitated == 20


@pytest.mark.parametrize(("delay", "verdict"), [(10, "met"), (100, "exceeded")])
def test_available_against_required_time(delay, verdict):
    # 10 m of visibility is 0.3/m, reached 120 s after ignition and so 90 s after the alarm.
    rows = [(0, "0/hall", {}), (400, "0/hall", {"smoke": 1})]
    result = run(with_table(hall([{"at": [5, 4], "delay": delay}]), rows, alarm_at=30))
    zone = result.tenability["0/hall"]
    assert (zone["aset"], zone["cause"]) == (pytest.approx(90, abs=1), "visibility")
    assert (zone["rset"], zone["verdict"]) == (result.evacuation_time, verdict)
    be.write_report(result, "r.html")
    assert f"<td>{verdict}</td>" in Path("r.html").read_text("utf-8")


def test_data_that_ends_too_soon_is_held_and_named():
    result = run(steady(corridor(), {"smoke": 0.2}, until=20))
    assert "fire.csv ends 20 s after the alarm" in result.warnings[0]
    assert result.tenability["0/hall"]["verdict"] == "unknown"
    assert result.evacuation_time == pytest.approx(80 / (1 - 0.057 * 0.2 / 0.706), rel=0.005)


def test_rooms_with_no_data_are_named():
    with pytest.raises(be.InputError, match=r"no fire data for 1/office.*`elsewhere: clear`"):
        be.load(with_table(tower(), [(0, "A", {})]))


def test_a_missing_quantity_is_named_and_never_gives_a_dose_of_zero():
    Path("fire.csv").write_text("time,room,visibility,temperature\n0,0/hall,30,20\n99,0/hall,30,20")
    plan = hall(tenability={"sources": [{"csv": "fire.csv"}]})
    with pytest.raises(be.InputError, match=r"fire\.csv has no co, co2, o2"):
        be.load(plan)
    plan["tenability"]["sources"][0]["without"] = "gases"
    result = run(plan)
    assert "gas doses are unknown" in result.warnings[0]
    assert (result.doses["gas"], set(result.table("people")["gas_dose"])) == (None, {None})
    assert result.tenability["0/hall"]["verdict"] == "met in part"


@pytest.mark.parametrize(
    ("air", "room", "message"),
    [
        ({"co": ""}, "0/hall", "fire.csv:2: co is empty, which is not read as clean air"),
        ({"smoke": "nan"}, "0/hall", "smoke is 'nan'"),
        ({"o2": 0.209}, "0/hall", "Give percent"),
        ({"temprature": 5}, "0/hall", "Did you mean 'temperature'"),
        ({"hcn (kg/kg)": 5}, "0/hall", "Convert it to ppm"),
        ({}, "hall", "Did you mean '0/hall'"),
    ],
)
def test_faults_in_the_table(air, room, message):
    with pytest.raises(be.InputError, match=message):
        be.load(with_table(hall(), [(0, room, air)]))


def test_changed_fire_data_is_another_input():
    hashes = {be.load(steady(hall(), {"co": co})).input_sha256 for co in (1, 2)}
    assert len(hashes) == 2


def test_a_point_among_decimal_commas_may_mark_thousands():
    plan = steady(hall(OFF_GRID), {})
    Path("fire.csv").write_text("time;room;smoke;temperature;co;co2;o2\n0;0/hall;0,5;20;1.500;0;21")
    with pytest.raises(be.InputError, match=r"fire.csv:2: the point in '1.500' may mark thousands"):
        be.load(plan)


def test_the_available_time_counts_doses_from_the_start_of_the_fire_as_the_run_does():
    # 3,500 ppm of CO gives a tenth of a dose a minute, so 0.3 at 180 s: 60 s after the alarm.
    rows = [(100, "0/hall", {"co": 3500}), (900, "0/hall", {"co": 3500})]
    plan = with_table(hall(), rows, gas_dose="iso-13571", alarm_at=120)
    assert run(plan).tenability["0/hall"]["aset"] == pytest.approx(60, abs=1)
