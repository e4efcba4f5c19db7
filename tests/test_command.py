"""The command, as a user meets it."""

import json
import subprocess
import sys
from pathlib import Path

import pytest
from plans import hall, write

import building_evac as be
from building_evac.examples import example_files


def test_new_then_check_then_run(command):
    assert command("new").exit_code == 0
    assert "90 people" in command("check", "starter.yaml", "--plan", "plan.png").stdout
    assert Path("plan.png").read_bytes().startswith(b"\x89PNG")
    done = command("run", "starter.yaml")
    assert done.exit_code == 0
    assert "Everyone was out after" in done.stdout
    assert "stair A" in done.stdout


def test_new_never_replaces_a_file(command):
    Path("starter.yaml").write_text("mine")
    assert command("new").exit_code == 2
    assert Path("starter.yaml").read_text() == "mine"


@pytest.mark.parametrize("name", example_files())
def test_every_example_empties_without_a_warning(name):
    result = be.simulate(be.load(example_files()[name]))
    # A tall block of flats has so few people that free descent sets its time, and it says so.
    expected = result.evidence_warnings if name == "residential-tower" else []
    assert (result.evacuated + result.sheltered, result.warnings) == (result.people, expected)


def test_json_is_the_summary_that_python_gives(command):
    done = command("run", write(hall()), "--json", "--seed", 7, "--set", "people.0.count=5")
    scenario = be.load("b.json", overrides={"people.0.count": 5})
    assert json.loads(done.stdout) == be.simulate(scenario, seed=7).summary()


def test_people_left_inside_give_status_1(command):
    done = command("run", write(hall()), "--time-limit", 3)
    assert done.exit_code == 1
    assert "No evacuation time" in done.stdout


@pytest.mark.parametrize(
    "options",
    [("--set", "people.0.count=x"), ("--set", "x"), ("--seed", -1), ("--time-limit", "nan")],
)
def test_bad_input_gives_status_2_and_keeps_earlier_results(command, options):
    command("run", write(hall()), "--out", "out")
    before = {path: path.read_bytes() for path in Path("out").iterdir()}
    done = command("run", "b.json", "--out", "out", *options)
    assert (done.exit_code, done.stdout) == (2, "")
    assert {path: path.read_bytes() for path in Path("out").iterdir()} == before


def test_the_command_prints_the_message_that_python_raises(command):
    with pytest.raises(be.InputError) as caught:
        be.load(write(hall(width=900)))
    assert command("check", "b.json").stderr.strip() == str(caught.value)


def test_an_output_folder_that_cannot_be_written_is_refused_before_the_run(command):
    done = command("run", write(hall()), "--out", "b.json/results")
    assert (done.exit_code, done.stdout) == (2, "")


def test_names_are_not_read_as_markup(command):
    assert "[bold]x[/red]" in command("run", write(hall(name="[bold]x[/red]"))).stdout


def test_help_imports_no_numerical_library():
    words = [sys.executable, "-X", "importtime", "-m", "building_evac", "--help"]
    imported = subprocess.run(words, capture_output=True, text=True, check=True).stderr
    assert "typer" in imported
    assert [name for name in ("numba", "scipy", "matplotlib") if name in imported] == []


def test_set_starts_a_mapping_or_a_list_as_the_key_needs(command):
    changes = ["--set", "codes.rooms.hall=assembly", "--set", "criteria.new={limit: 300}"]
    done = command("run", write(hall()), *changes, "--json")
    assert done.exit_code == 0, done.stderr
    assert [each["met"] for each in json.loads(done.stdout)["criteria"]] == [True]


@pytest.mark.parametrize("runs", [1, 2])
def test_a_table_that_is_left_from_other_results_is_named_and_kept(command, runs):
    Path("out").mkdir()
    Path("out/tenability.csv").write_text("mine")
    done = command("run", write(hall()), "--out", "out", *["--runs", runs] * (runs > 1))
    assert "are not of these results: tenability.csv" in " ".join(done.stderr.split())
    assert Path("out/tenability.csv").read_text() == "mine"


@pytest.mark.parametrize("model", [{"conflict": "competence"}, {"movement": "four-parameters"}])
@pytest.mark.parametrize("in_one_room", [False, True])
def test_any_research_rule_is_said_not_to_be_for_design(command, model, in_one_room):
    plan = hall()
    (plan["floors"][0]["rooms"][0] if in_one_room else plan)["model"] = model
    done = command("run", write(plan), "--report", "r.html")
    assert "not calibrated for design" in " ".join(done.stdout.split())
    assert "A research rule of movement is in use" in Path("r.html").read_text(encoding="utf-8")
