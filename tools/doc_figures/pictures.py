"""The README's picture: the replay of the office tower."""

import sys
import tempfile
from pathlib import Path

from pages import DOCS

import building_evac as be
from building_evac.examples import example_files

sys.path.append(str(DOCS.parent / "tests"))


def replay():
    from browsing import opened, seek

    with tempfile.TemporaryDirectory() as folder:
        report = Path(folder) / "report.html"
        be.write_report(be.simulate(be.load(example_files()["office-tower"])), report)
        with opened(report, width=1150, scale=1.5) as page:
            page.select_option("#view", "level:12")
            seek(page, 122)
            page.locator(".stage").screenshot(path=DOCS / "office-tower.png")
