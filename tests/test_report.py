"""Recording, charts, films, and the report's file."""

from pathlib import Path

import numpy as np
import pytest
from PIL import Image
from plans import exit_door, hall, run, tower, write

import building_evac as be
from building_evac.building.elevations import elevations
from building_evac.report import page
from building_evac.report.replay_data import replay_data
from building_evac.results.crowding import crowding
from building_evac.simulation import recorder


def test_recording_changes_nothing_and_is_off_unless_asked_for():
    plain, recorded = run(tower(top=2)), run(tower(top=2), record=True)
    assert plain.history.recording is None
    assert plain.table("people") == recorded.table("people")
    assert plain.summary() == recorded.summary()


def test_a_full_recording_keeps_every_other_frame(monkeypatch):
    fine = run(tower(), record=True).history.recording
    monkeypatch.setattr(recorder, "_MOST_POSITIONS", 100 * 50)
    coarse = run(tower(), record=True).history.recording
    assert 25 < len(coarse.frames) <= 51
    stride = round(coarse.interval / fine.interval)
    assert np.array_equal(coarse.frames[:-1], fine.frames[:-1:stride])


def test_a_standing_crowd_shows_its_density_and_for_how_long():
    crowd = [{"in": "hall", "count": 100, "area": {"rect": [2, 2, 6, 6]}, "delay": 100}]
    result = run(hall(crowd), record=True, time_limit=50)
    zone = result.scenario.building.zones["0/hall"]
    found = crowding(result.history.recording, zone)
    assert found.peak_density.max() == pytest.approx(100 / 16)
    assert (found.service.min(), found.service.max()) == (0, 5)
    assert found.congested.max() == pytest.approx(50, abs=1)


def test_flights_climb_from_landing_to_landing():
    building = be.load(tower(top=2)).building
    heights = {zone.name: ends for zone, ends in elevations(building).items()}
    half = 3 + 3 * 9 / 17  # 17 risers, 9 of them in the lower flight
    assert heights["1/A:lower-flight"] == pytest.approx((3, half))
    assert heights["1/A:upper-flight"] == pytest.approx((6, half))
    assert heights["2/office"] == (6, 6)


def test_a_run_has_its_charts_as_figures():
    result = run(tower(top=2, count=30))
    assert be.plot(result, "curve").axes[0].lines[0].get_ydata()[-1] == 60
    assert "level 2" in be.plot(result, "peak_density", level=2).axes[0].get_title("left")
    assert be.plot(result)._repr_png_().startswith(b"\x89PNG")
    with pytest.raises(be.InputError, match="Did you mean 'stair_density/A'"):
        be.plot(result, "stair_density")


def test_exit_layouts_that_differ_are_drawn_side_by_side():
    other = hall(name="two")
    other["floors"][0]["doors"].append(exit_door("back", (0, 4), 1))
    titles = [
        axes.get_title("left") for axes in be.plot(be.compare(hall(name="one"), other, runs=2)).axes
    ]
    assert [title.partition(":")[0] for title in titles[-2:]] == ["one", "two"]


def test_a_steered_run_is_never_pictured_by_an_unsteered_one():
    simulation = be.Simulation(be.load(hall()))
    simulation.close_door("0/out")
    with pytest.raises(be.InputError, match="record=True"):
        be.plot(simulation.run(), "peak_density")


def test_names_stay_text_in_a_notebook():
    for subject in (run(hall(name="<b>x")), be.run_many(hall(name="<b>x"), runs=2)):
        assert "&lt;b&gt;x" in subject._repr_html_()


def test_a_floor_can_be_filmed(tmp_path):
    result = run(hall([{"at": [8, 4]}], model={"fire": {"at": [1, 1]}, "smoke": True}))
    be.animate(result, tmp_path / "a.gif")
    be.animate(result, tmp_path / "a.mp4")
    with Image.open(tmp_path / "a.gif") as film:
        assert film.n_frames > 10
    assert (tmp_path / "a.mp4").read_bytes()[4:8] == b"ftyp"


@pytest.mark.parametrize(
    "plan", [hall([]), hall([{"in": "hall", "count": 3}], events=[{"time": 0, "close": "0/out"}])]
)
def test_a_run_in_which_nobody_moves_has_a_report(tmp_path, plan):
    be.write_report(run(plan), tmp_path / "r.html")
    assert "No queue of note" in (tmp_path / "r.html").read_text("utf-8")


@pytest.mark.parametrize("target", ["b.json/r.html", "b.json", "folder.html"])
@pytest.mark.parametrize("words", [["run"], ["resilience"]])
def test_a_report_that_cannot_be_written_is_refused_before_the_run(command, words, target):
    Path("folder.html").mkdir()
    done = command(*words, write(hall()), "--report", target)
    assert (done.exit_code, done.stdout) == (2, "")
    assert be.load("b.json").people == 20


def test_a_failure_leaves_the_old_report_whole(tmp_path, monkeypatch):
    (tmp_path / "r.html").write_text("old")
    monkeypatch.setattr(page, "_render", lambda *_: "half of it \ud800")
    with pytest.raises(UnicodeError):
        be.write_report(run(hall()), tmp_path / "r.html")
    assert [(path.name, path.read_text()) for path in tmp_path.iterdir()] == [("r.html", "old")]


def test_the_replay_shows_the_doors_of_a_closed_stair_as_shut():
    data = replay_data(run(tower(top=2, count=1, stair={"closed": True}), record=True))
    [(_, shut)] = data["closed"]
    assert {data["doors"][number]["name"] for number in shut} == {"1/door", "2/door"}
