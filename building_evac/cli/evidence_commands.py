"""The commands that hold the simulator against published results."""

import textwrap
from collections.abc import Callable
from functools import partial
from typing import TYPE_CHECKING, Annotated

import typer

import building_evac as be
from building_evac.cli import terminal
from building_evac.cli.study_commands import Shared, presenting, save_pictures, with_shared_options
from building_evac.report.blocks import Blocks, Line

if TYPE_CHECKING:
    from building_evac.verification.checks import Evidence

_NOT_FOR_EVIDENCE = ("assignments", "time_limit", "tolerance", "max_runs")


def _gather(shared: Shared, work: Callable[..., "Evidence"]) -> "Evidence":
    with terminal.progress_bar("Runs") as progress:
        evidence = work(progress=progress, **shared.settings())
    with presenting(shared, evidence.summary, _describe(evidence)):
        save_pictures(shared, evidence)
    return evidence


def _describe(evidence: "Evidence") -> Blocks:
    from building_evac.verification.checks import as_text

    theirs = "published" if evidence.kind == "reproduce" else "expected"
    for check in evidence.checks:
        verdict = f"{check.id}: {evidence.verdict(check)}"
        yield Line(verdict, "plain" if check.passed is None else "good" if check.passed else "bad")
        spread = f" (sd {as_text(check.sd)})" if check.sd else ""
        lines = (
            check.title,
            f"{theirs + ':':10} {as_text(check.expected)}",
            f"{'ours:':10} {as_text(check.measured)}{spread}",
            check.note,
        )
        for line in filter(None, lines):
            yield Line(textwrap.fill(line, 100, initial_indent="  ", subsequent_indent="  "))
    yield Line()
    yield Line(f"{evidence.tally}.", "strong")


@partial(with_shared_options, without=_NOT_FOR_EVIDENCE)
def reproduce(
    shared: Shared,
    paper: Annotated[
        str | None, typer.Argument(help="ding, alidmat, zhang, jiang or fang; all by default.")
    ] = None,
) -> None:
    """Rerun the papers' experiments, and give their results beside ours."""
    _gather(shared, partial(be.reproduce, paper))
