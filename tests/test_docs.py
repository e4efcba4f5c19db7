"""The manual's examples run, and its links lead somewhere."""

import re
from pathlib import Path

import pytest

import building_evac as be
from building_evac.examples import example_files

ROOT = Path(__file__).parent.parent
PAGES = [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))]


def blocks(language):
    pattern = re.compile(rf"^```{language}\n(.*?)^```", re.MULTILINE | re.DOTALL)
    found = [(page, code) for page in PAGES for code in pattern.findall(page.read_text("utf-8"))]
    return [pytest.param(code, id=page.stem) for page, code in found]


@pytest.fixture(autouse=True)
def beside_the_examples(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for path in next(iter(example_files().values())).parent.glob("*.*"):
        Path(path.name).write_bytes(path.read_bytes())


@pytest.mark.parametrize("code", blocks("python"))
def test_python_examples_run(code):
    names = {"__name__": "example"}
    exec(code, names)
    assert names["be"] is be


@pytest.mark.parametrize("text", blocks("yaml"))
def test_building_files_load_and_run(text):
    Path("example.yaml").write_text(text, "utf-8")
    assert be.simulate(be.load("example.yaml")).evacuated > 0


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.stem)
def test_links_lead_to_a_page_and_heading(page):
    for target, anchor in re.findall(r"\]\(([^)#:]*)#?([^):]*)\)", page.read_text("utf-8")):
        path = page.parent / target if target else page
        assert path.exists()
        if anchor:
            headings = re.findall(r"^#+ (.*)", path.read_text("utf-8"), re.MULTILINE)
            assert anchor in [re.sub(r"[^\w-]", "", h.lower().replace(" ", "-")) for h in headings]
