"""The tables of evidence."""

from pages import fill

import building_evac as be
from building_evac.verification.checks import as_text


def _rows(evidence):
    for check in evidence.checks:
        spread = f" (sd {as_text(check.sd)})" if check.sd else ""
        verdict = evidence.verdict(check).capitalize()
        yield [
            f"`{check.id}`: {check.title}",
            as_text(check.expected),
            as_text(check.measured) + spread,
            f"{f'**{verdict}**' if check.passed is False else verdict}. {check.note}".strip(),
        ]


def papers():
    evidence = be.reproduce()
    fill("papers.md", "results", ["Result", "Published", "Ours", "Verdict"], _rows(evidence))
    print(evidence.tally)
