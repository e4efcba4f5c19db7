"""The studies from the command line."""

import json
from pathlib import Path

import pytest
from plans import hall, tower, write

WIDTH = "stairs.A.width"
WALLS = {"exits": 1, "total_width": 1.2, "walls": [{"from": [0, 0], "to": [15, 0], "level": 1}]}


@pytest.fixture
def study(command):
    variants = [{"name": "=wide", "set": {WIDTH: 1.6}}]
    write(tower(count=20, width=0.6, variants=variants, optimise=WALLS))
    return lambda name, *words: command(name, "b.json", "--runs", 3, "--jobs", 1, *words)


@pytest.mark.parametrize(
    ("words", "status", "shown"),
    [
        (["run"], 0, "Everyone got out in all 3 runs"),
        (["run", "--time-limit", 5], 1, "left inside in 3 of 3 runs"),
        (["sweep", "--vary", f"{WIDTH}=1:1.2:0.1"], 0, "Fruin"),
        (
            ["sweep", "--vary", "model.calibration=sfpe,none", "--vary", f"{WIDTH}=1,2"],
            0,
            "none, 2",
        ),
        (["compare"], 0, "faster"),
        (["resilience"], 1, "20 left inside"),
        (["size", "--vary", f"{WIDTH}=0.6:2", "--target", 60], 0, "meets 60 s"),
        (["size", "--vary", f"{WIDTH}=0.6:2", "--target", 5], 1, "No value of stairs.A.width"),
        (["optimise", "--layouts", 10], 0, "new-exit-1"),
    ],
)
def test_each_study_prints_a_table_and_saves_json_tables_and_plots(study, words, status, shown):
    done = study(*words, "--out", "out")
    assert (done.exit_code, shown in done.output) == (status, True), done.output
    saved = json.loads(Path("out/summary.json").read_text())
    assert json.loads(study(*words, "--json").stdout) == saved
    assert {"name", "runs", "complete_runs", "statistics"} <= saved["variants"][0].keys()
    assert {"plots.png", "runs.csv", "variants.csv"} <= {
        path.name for path in Path("out").iterdir()
    }


def test_a_variants_name_stays_text_in_a_spreadsheet(study):
    study("compare", "--out", "out")
    assert "\n'=wide," in Path("out/variants.csv").read_text()


@pytest.mark.parametrize(
    ("words", "message"),
    [
        (["sweep", "--vary", "stairs.A.widht=1,2"], "Did you mean 'width'"),
        (["sweep", "--vary", "stairs.C.width=1,2"], "no item 'C'"),
        (["sweep", "--vary", f"{WIDTH}=2:1:0.1"], "is empty"),
        (["sweep", "--vary", f"{WIDTH}=1:2:0"], "is empty"),
        (["sweep", "--vary", f"{WIDTH}=1:2:1e-9"], "limit"),
        (["sweep", "--vary", f"{WIDTH}=1:2"], "LOW:HIGH:STEP"),
        (["sweep", "--vary", f"{WIDTH}=1,1200"], "millimetres"),
        (["size", "--vary", f"{WIDTH}=2:1", "--target", 99], "is empty"),
        (["size", "--vary", f"{WIDTH}=1:2", "--target", -1], "target"),
        (["run", "--runs", "many"], "or auto"),
        (["run", "--jobs", 0], "jobs"),
        (["compare", "--set", "variants.0.close=Z"], "neither a stair nor a door"),
        (["optimise", "--set", "optimise=null"], "optimise: is missing"),
        (["optimise", "--set", "optimise.walls.0.to=[15, 15]"], "on no wall"),
    ],
)
def test_a_wrong_request_is_refused_before_any_run(study, words, message):
    done = study(*words, "--out", "out")
    assert (done.exit_code, message in done.stderr) == (2, True), done.output
    assert not Path("out").exists()


def test_files_with_one_name_are_told_apart(command):
    files = write(hall(name="x"), "a.json"), write(hall(name="x", width=2), "b.json")
    found = json.loads(command("compare", *files, "--runs", 2, "--json").stdout)
    assert [variant["name"] for variant in found["variants"]] == ["x (a.json)", "x (b.json)"]


def test_many_runs_do_not_say_that_the_sheltered_got_out(command):
    plan = tower(top=2, count=5, alarms=[{"levels": 2, "stay": True}])
    plan["model"] = {"count_sheltered": True}
    done = command("run", write(plan), "--runs", 2, "--jobs", 1, "--report", "r.html")
    assert "Everyone got out or sheltered in all 2 runs" in done.stdout
    assert "Everyone was out or sheltered after" in Path("r.html").read_text(encoding="utf-8")
