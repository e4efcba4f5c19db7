"""The commands that hold the simulator against published results."""

import json
import textwrap
from collections.abc import Callable
from functools import partial
from typing import TYPE_CHECKING, Annotated

import typer

import building_evac as be
from building_evac.cli import terminal
from building_evac.cli.study_commands import Shared, save_plots, with_shared_options

if TYPE_CHECKING:
    from building_evac.verification.checks import Evidence

_NOT_FOR_EVIDENCE = ("assignments", "time_limit", "tolerance", "max_runs")


def _gather(shared: Shared, work: Callable[..., "Evidence"]) -> "Evidence":
    with terminal.progress_bar("Runs") as progress:
        evidence = work(progress=progress, **shared.settings())
    if shared.as_json:
        print(json.dumps(evidence.summary(), indent=2))
    else:
        _show(evidence)
    save_plots(shared, evidence)
    return evidence


def _show(evidence: "Evidence") -> None:
    from building_evac.verification.checks import as_text

    theirs = "published" if evidence.kind == "reproduce" else "expected"
    for check in evidence.checks:
        style = {True: "green", False: "bold red", None: ""}[check.passed]
        terminal.say(f"{check.id}: {evidence.verdict(check)}", style)
        spread = f" (sd {as_text(check.sd)})" if check.sd else ""
        lines = (
            check.title,
            f"{theirs + ':':10} {as_text(check.expected)}",
            f"{'ours:':10} {as_text(check.measured)}{spread}",
            check.note,
        )
        for line in filter(None, lines):
            terminal.say(textwrap.fill(line, 100, initial_indent="  ", subsequent_indent="  "))
    terminal.say()
    terminal.say(f"{evidence.tally}.", "bold")


@partial(with_shared_options, without=_NOT_FOR_EVIDENCE)
def reproduce(
    shared: Shared,
    paper: Annotated[
        str | None, typer.Argument(help="ding, alidmat, zhang, jiang or fang; all by default.")
    ] = None,
) -> None:
    """Rerun the papers' experiments, and give their results beside ours."""
    _gather(shared, partial(be.reproduce, paper))
