"""Which of FDS's values a person breathes: meshes, solids, stairs and frames."""

import numpy as np
import pytest
from fds_files import CLEAN, CO, CO2, O2, SMOKE, Mesh, write_fds
from plans import hall, room, run, tower

import building_evac as be

VISIBILITY = ("SOOT VISIBILITY", "m")
AROUND_THE_STAIR = (-8, 1, 4, 11, 0, 7)


def air_in(plan, source, **settings):
    """Return the series of each zone by name, and the warnings as one text."""
    scenario = be.load(plan | {"tenability": {"sources": [source], **settings}})
    zones = {zone.name: each for zone, each in scenario.conditions.zones.items()}
    return zones, " ".join(scenario.warnings)


def air_in_hall(source):
    zones, warnings = air_in(hall(), source)
    return zones["0/hall"], warnings


def test_gases_give_the_dose_of_the_place_where_one_stands(tmp_path):
    source = write_fds(tmp_path, Mesh({CO: lambda t, x, y, z: x * 1e-3, CO2: 0.02, O2: 0.18}))
    plan = hall([{"at": [5, 4], "delay": 900}], tenability={"sources": [source]})
    assert run(plan).table("people")["incapacitated_time"] == [pytest.approx(213, rel=0.005)]
    source["origin"] = [3, 0]
    with pytest.raises(be.InputError, match="do not cover all of 0/hall"):
        be.load(plan)


@pytest.mark.parametrize(("order", "expected"), [(1, {1, 3}), (-1, {1})])
def test_the_first_mesh_has_precedence_even_with_a_slice_further_off(tmp_path, order, expected):
    fine = Mesh({SMOKE: 3}, bounds=(0, 5, 0, 8, 0, 3), cell=0.25, heights=(2.25,))
    coarse = Mesh({SMOKE: 1}, bounds=(-2, 12, -2, 10, 0, 3))
    series, _ = air_in_hall(write_fds(tmp_path, *[fine, coarse][::order]))
    assert set(series.values["smoke"].ravel()) == expected


@pytest.mark.parametrize("sign", ["listed", "no oxygen", "no visibility"])
def test_a_solid_takes_the_air_beside_it_and_is_named(tmp_path, sign):
    def unless_solid(value, inside):
        return lambda t, x, y, z: np.where((x > 3) & (x < 7), inside, value)

    mesh = Mesh({SMOKE: unless_solid(2, 0)})
    if sign == "listed":
        mesh.solids = ((3, 7, 0, 8, 0, 3),)
    else:
        mesh.air |= (
            {O2: unless_solid(0.209, 0)} if "oxygen" in sign else {VISIBILITY: unless_solid(1.5, 0)}
        )
    series, warnings = air_in_hall(write_fds(tmp_path, mesh))
    assert (series.values["smoke"].min(), series.values["o2"].min()) == pytest.approx((2, 20.9))
    assert "Parts of 0/hall are inside solids" in warnings


def test_a_solid_that_is_taken_away_has_air_from_then_on(tmp_path):
    smoke = {SMOKE: lambda t, x, y, z: np.where((x > 3) & (x < 7), 5 * (t > 55), 1)}
    mesh = Mesh(smoke, solids=((3, 7, 0, 8, 0, 3),), times=(0, 50, 100))
    series, _ = air_in_hall(write_fds(tmp_path, mesh, more=["HIDE_OBST 1", " 1 55.5"]))
    assert [set(row) for row in series.values["smoke"]] == [{1}, {1}, {1, 5}]


def test_oxygen_that_runs_out_later_is_no_solid(tmp_path):
    series, warnings = air_in_hall(write_fds(tmp_path, Mesh({O2: lambda t, *_: 0.209 * (t == 0)})))
    assert (series.values["o2"][1].max(), warnings) == (0, "")


def test_a_room_that_is_all_solid_has_no_data(tmp_path):
    with pytest.raises(be.InputError, match="0/hall, or are inside solids"):
        air_in_hall(write_fds(tmp_path, Mesh({O2: 0})))


def smoke_on_the_stair(folder, heights):
    """The extinction equals z, so that it shows the height at which each zone is sampled."""
    mesh = Mesh({SMOKE: lambda t, x, y, z: z}, AROUND_THE_STAIR, cell=0.25, heights=heights)
    plan = tower(top=1)
    plan["floors"][0]["height"] = 3.5
    zones, warnings = air_in(plan, write_fds(folder, mesh), elsewhere="clear")
    smoke = {name: each.values["smoke"] for name, each in zones.items() if "/A" in name}
    return {name: (each.min(), each.max()) for name, each in smoke.items()}, warnings


@pytest.mark.parametrize("heights", [tuple(np.arange(2, 6, 0.25)), ((0, 7),)])
def test_a_stair_is_sampled_at_head_height_along_its_slope(tmp_path, heights):
    found, warnings = smoke_on_the_stair(tmp_path, heights)
    # 19 risers in 3.5 m put the half landing, after 10 of them, at 1.84 m.
    expected = {
        "0/A": (2, 2),
        "0/A:lower-flight": (2.09, 3.75),
        "0/A:half-landing": (3.84, 3.84),
        "0/A:upper-flight": (3.92, 5.42),
    }
    assert found == {name: pytest.approx(ends, abs=0.13) for name, ends in expected.items()}
    assert "Parts of the stairs" not in warnings


def test_between_slices_a_stair_takes_the_worse_and_says_so(tmp_path):
    found, warnings = smoke_on_the_stair(tmp_path, (2, 5.5))
    assert (found["0/A"], found["0/A:half-landing"]) == ((2, 2), (5.5, 5.5))
    assert "Parts of the stairs have no slice within 0.3 m" in warnings


@pytest.mark.parametrize(("intensity", "flux"), [(1.675, 0.419), (10, 8.744)])
def test_radiation_is_the_intensity_less_what_comes_from_behind(tmp_path, intensity, flux):
    """Surroundings at 20 °C give a surface 0.419 kW/m², and an intensity of four times that."""
    source = write_fds(tmp_path, Mesh({("INTEGRATED INTENSITY", "kW/m2"): intensity}))
    series, warnings = air_in_hall(source)
    assert series.values["radiation"].max() == pytest.approx(flux, abs=0.002)
    assert "INTEGRATED INTENSITY has no direction" in warnings


def test_meshes_with_frames_at_different_times_are_matched_by_time(tmp_path):
    rising = {SMOKE: lambda t, *_: t / 100}
    west = Mesh(rising, bounds=(0, 5, 0, 8, 0, 3), times=(0, 50, 100, 150, 200))
    east = Mesh(rising, bounds=(5, 10, 0, 8, 0, 3), times=(0, 200))
    series, _ = air_in_hall(write_fds(tmp_path, west, east))
    assert set(series.at(50, "smoke")) == {0.5}


def test_frames_that_a_restart_wrote_again_count_once(tmp_path):
    series, _ = air_in_hall(write_fds(tmp_path, Mesh({}, times=(0, 10, 20, 30, 20, 30, 40))))
    assert series.times.tolist() == [0, 10, 20, 30, 40]


def test_a_slice_that_is_not_used_is_named(tmp_path):
    source = write_fds(tmp_path, Mesh({("HYDROGEN CYANIDE MASS FRACTION", "kg/kg"): 1e-4}))
    assert "not used: HYDROGEN CYANIDE MASS FRACTION" in air_in_hall(source)[1]


def test_nan_is_never_clean_air(tmp_path):
    with pytest.raises(be.InputError, match="holds NaN"):
        air_in(hall(), write_fds(tmp_path, Mesh({SMOKE: np.nan})), elsewhere="clear")


def with_an_annex():
    plan = hall()
    plan["floors"][0]["rooms"].append(room("annex", (0, 20, 4, 24)))
    return plan


def test_a_room_beyond_the_slices_may_have_data_from_another_source(tmp_path):
    table = tmp_path / "annex.csv"
    table.write_text("time,room,smoke\n0,0/annex,1\n900,0/annex,1")
    sources = [
        write_fds(tmp_path, Mesh({SMOKE: 3})),
        {"csv": str(table), "without": ["gases", "temperature"]},
    ]
    scenario = be.load(with_an_annex() | {"tenability": {"sources": sources}})
    smoke = {z.name: each.values["smoke"].max() for z, each in scenario.conditions.zones.items()}
    assert smoke == {"0/hall": 3, "0/annex": 1}
    assert "clear" not in " ".join(scenario.warnings)


def test_a_room_that_no_source_reaches_is_refused_or_named(tmp_path):
    source = write_fds(tmp_path, Mesh({SMOKE: 3}))
    with pytest.raises(be.InputError, match=r"no fire data for 0/annex\. Check `origin`"):
        air_in(with_an_annex(), source)
    assert "do not reach 0/annex" in air_in(with_an_annex(), source, elsewhere="clear")[1]


def test_slices_of_a_quantity_that_is_done_without_need_not_cover_the_room(tmp_path, monkeypatch):
    monkeypatch.delitem(CLEAN, CO)
    west = Mesh({SMOKE: 3, CO: 1e-3}, bounds=(0, 5, 0, 8, 0, 3))
    east = Mesh({SMOKE: 3}, bounds=(5, 10, 0, 8, 0, 3))
    source = write_fds(tmp_path, west, east) | {"without": ["gases", "temperature"]}
    assert list(air_in_hall(source)[0].values) == ["smoke"]
