"""Writes a table into its place on a page."""

import re
from pathlib import Path

DOCS = Path(__file__).resolve().parents[2] / "docs"


def fill(page, name, headings, rows):
    """Replace what stands between <!-- name --> and <!-- end -->."""
    lines = [headings, ["---"] * len(headings), *rows]
    table = "\n".join(f"| {' | '.join(line)} |" for line in lines)
    path = DOCS / page
    place = re.compile(f"(?<=<!-- {name} -->\n).*?(?=<!-- end -->)", re.DOTALL)
    text, found = place.subn(lambda _: f"\n{table}\n\n", path.read_text("utf-8"), count=1)
    assert found == 1, f"{page} has no place for {name}"
    path.write_text(text, encoding="utf-8")
