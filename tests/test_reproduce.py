"""The command that reruns the papers' experiments."""

import json
from pathlib import Path

import pytest

import building_evac as be

# What follows from a paper's own numbers, or holds by a wide margin even in a few runs.
SURE = {
    "ding": ["ding-preferences-1"],
    "alidmat": ["alidmat-burned"],
    "zhang": ["zhang-obstacles", "zhang-imbalance"],
    "jiang": ["jiang-shelves"],
    "fang": ["fang-competence-a", "fang-competence-b", "fang-contest", "fang-conformity-0"],
}


@pytest.mark.parametrize("paper", SURE)
def test_each_paper_has_its_rows_in_the_manual(paper):
    evidence = be.reproduce(paper, runs=50 if paper == "ding" else 5, jobs=1)
    checks = {check.id: check for check in evidence.checks}
    assert [name for name in SURE[paper] if not checks[name].passed] == []
    page = (Path(__file__).parent.parent / "docs" / "papers.md").read_text("utf-8")
    assert [name for name in checks if f"`{name}`" not in page] == []


def test_the_command_prints_saves_and_draws(command):
    done = command("reproduce", "alidmat", "--runs", 3, "--json", "--out", "out")
    assert done.exit_code == 0
    first = json.loads(done.stdout)["checks"][0]
    assert [first[key] for key in ("id", "expected", "measured", "passed")] == [
        "alidmat-burned",
        1,
        1,
        True,
    ]
    assert {"checks.csv", "summary.json", "plots.png"} <= {p.name for p in Path("out").iterdir()}
    assert "1 reproduced" in command("reproduce", "alidmat", "--runs", 3).stdout


@pytest.mark.parametrize(
    ("words", "message"), [(["zang"], "Did you mean 'zhang'"), (["--runs", "1"], "Give 2 or more")]
)
def test_a_wrong_request_is_refused(command, words, message):
    done = command("reproduce", *words)
    assert (done.exit_code, message in done.stderr) == (2, True)
