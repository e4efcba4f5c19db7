"""The commands that compare the simulator with published results."""

import textwrap
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

import building_evac as be
from building_evac.cli import terminal
from building_evac.cli.options import NOT_MET
from building_evac.cli.study_commands import (
    SharedOptions,
    presenting,
    save_pictures,
    with_shared_options,
)
from building_evac.report.blocks import Blocks, Line

if TYPE_CHECKING:
    from building_evac.verification.checks import Evidence

_NOT_FOR_EVIDENCE = ("assignments", "time_limit", "tolerance", "max_runs")


def _run_checks(
    shared: SharedOptions, work: Callable[..., "Evidence"], counted: str = "Tests"
) -> "Evidence":
    with terminal.progress_bar(counted) as progress:
        evidence = work(progress=progress, **shared.settings())
    with presenting(shared, evidence.summary, _describe(evidence)):
        save_pictures(shared, evidence)
    return evidence


def _describe(evidence: "Evidence") -> Blocks:

    theirs = "published" if evidence.kind == "reproduce" else "expected"
    for check in evidence.checks:
        verdict = f"{check.id}: {evidence.verdict(check)}{' (known)' * check.known_failure}"
        yield Line(verdict, "plain" if check.passed is None else "good" if check.passed else "bad")
        share = check.fallback_share
        lines = (
            check.title,
            f"{theirs + ':':10} {check.labelled(check.expected)}",
            f"{'ours:':10} {check.measured_text}",
            *(
                f"{name + ':':10} {check.labelled(v)}"
                for name, v in (check.by_calibration or {}).items()
            ),
            f"{'criterion:':10} {check.criterion}" if check.criterion else "",
            "" if share is None else f"{'fall-back:':10} used in {share:.0%} of the runs",
            check.note,
        )
        for line in filter(None, lines):
            yield Line(textwrap.fill(line, 100, initial_indent="  ", subsequent_indent="  "))
    yield Line()
    yield Line(textwrap.fill(evidence.caveat, 100))
    yield Line(f"{evidence.tally}.", "strong")


@partial(with_shared_options, without=_NOT_FOR_EVIDENCE)
def reproduce(
    shared: SharedOptions,
    paper: Annotated[
        str | None, typer.Argument(help="ding, alidmat, zhang, jiang or fang; all by default.")
    ] = None,
) -> None:
    """Rerun the papers' experiments, and give their results beside ours."""
    _run_checks(shared, partial(be.reproduce, paper), "Runs")


def _exit_if_failed(evidence: "Evidence") -> None:
    if any(check.passed is False and not check.known_failure for check in evidence.checks):
        raise typer.Exit(NOT_MET)


@partial(with_shared_options, without=_NOT_FOR_EVIDENCE)
def verify(
    shared: SharedOptions,
    suite: Annotated[
        str | None, typer.Option(help="imo, rimea, nist, iso, handbook or grid; all by default.")
    ] = None,
) -> None:
    """Run the standards' tests on this installation."""
    _exit_if_failed(_run_checks(shared, partial(be.verify, suite)))


@partial(with_shared_options, without=_NOT_FOR_EVIDENCE)
def validate(
    shared: SharedOptions,
    data: Annotated[
        Path | None, typer.Option(metavar="DIR", help="Measured entry times and tracks.")
    ] = None,
) -> None:
    """Compare with drills and experiments, under each calibration."""
    _exit_if_failed(_run_checks(shared, partial(be.validate, data)))
