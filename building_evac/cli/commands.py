"""The commands. Each imports what it needs when it runs, so that help appears at once."""

import json
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from building_evac.cli import terminal
from building_evac.errors import InputError, suggest
from building_evac.examples import example_files
from building_evac.files import replacing, require_writable_folder
from building_evac.version import __version__

if TYPE_CHECKING:
    from building_evac.loading import Scenario

PEOPLE_INSIDE = 1
BAD_INPUT = 2

app = typer.Typer(add_completion=False, no_args_is_help=True, pretty_exceptions_enable=False)

File = Annotated[Path, typer.Argument(metavar="FILE", help="A building file, YAML or JSON.")]
Assignments = Annotated[
    list[str] | None,
    typer.Option("--set", metavar="PATH=VALUE", help="Change a value, as in stairs.A.width=1.4."),
]


@contextmanager
def _refusing_bad_input() -> Iterator[None]:
    try:
        yield
    except InputError as error:
        terminal.note(str(error))
        raise typer.Exit(BAD_INPUT) from None


def _load(file: Path, assignments: list[str] | None) -> "Scenario":
    from building_evac.loading import load
    from building_evac.scenario.overrides import parse_assignment

    scenario = load(file, overrides=dict(map(parse_assignment, assignments or ())))
    terminal.warn(scenario.warnings)
    return scenario


def _print_version(asked: bool) -> None:
    if asked:
        print(__version__)
        raise typer.Exit


@app.callback()
def _options(
    version: Annotated[
        bool,
        typer.Option("--version", callback=_print_version, is_eager=True, help="Show the version."),
    ] = False,
) -> None:
    """Simulate the evacuation of a whole building.

    Exit status: 0 everyone got out, 1 people were left inside, 2 bad input.
    """


@app.command()
def run(
    file: File,
    seed: Annotated[int, typer.Option(metavar="N", help="The same seed gives the same run.")] = 1,
    assignments: Assignments = None,
    time_limit: Annotated[
        float | None, typer.Option(metavar="S", help="Simulated seconds; a day by default.")
    ] = None,
    out: Annotated[
        Path | None, typer.Option(metavar="DIR", help="Save the summary and CSV tables here.")
    ] = None,
    as_json: Annotated[bool, typer.Option("--json", help="Print the summary as JSON.")] = False,
) -> None:
    """Run the evacuation, and say how long it took and where people queued."""
    with _refusing_bad_input():
        scenario = _load(file, assignments)
        if out:
            require_writable_folder(out)
        from building_evac.simulation.run import Simulation

        with terminal.progress_bar("Evacuating", scenario.people) as progress:
            result = Simulation(scenario, seed=seed, time_limit=time_limit).run(progress=progress)
        terminal.warn(result.warnings[len(scenario.warnings) :])
        if as_json:
            print(json.dumps(result.summary(), indent=2))
        else:
            terminal.show_result(result)
        if out:
            result.save(out)
            terminal.note(f"Saved in {out}")
    raise typer.Exit(0 if result.evacuated == result.people else PEOPLE_INSIDE)


@app.command()
def check(
    file: File,
    plan: Annotated[
        Path | None,
        typer.Option(metavar="PICTURE", help="Draw zones, doors and cells: .png, .svg or .pdf."),
    ] = None,
    assignments: Assignments = None,
) -> None:
    """Check a building file without running it."""
    with _refusing_bad_input():
        scenario = _load(file, assignments)
        if plan:
            from building_evac.report.plan import save_plan

            save_plan(scenario, plan)
            terminal.note(f"Drew {plan}")
        terminal.show_scenario(scenario)


@app.command()
def new(
    example: Annotated[str, typer.Argument(help="The example to start from.")] = "starter",
    output: Annotated[
        Path | None,
        typer.Option("--output", "-o", metavar="FILE", help="Where; EXAMPLE.yaml by default."),
    ] = None,
    list_them: Annotated[bool, typer.Option("--list", help="List the examples.")] = False,
) -> None:
    """Write an example building file to edit. It never replaces a file."""
    files = example_files()
    if list_them:
        for name, path in files.items():
            print(f"{name:20} {path.read_text(encoding='utf-8').splitlines()[0].lstrip('# ')}")
        return
    with _refusing_bad_input():
        name = example.removesuffix(".yaml")
        if name not in files:
            raise InputError(f"{example!r} is no example. {suggest(name, files)}")
        target = output or Path(files[name].name)
        require_writable_folder(target.parent)
        if target.exists():
            raise InputError(f"{target}: already exists. Name another file with --output.")
        with replacing(target) as (draft,):
            draft.write_bytes(files[name].read_bytes())
    print(f"Wrote {target}. Next: building-evac run {target}")
