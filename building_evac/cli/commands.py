"""The commands. Each imports what it needs when it runs, so that help appears at once."""

from contextlib import suppress
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

import building_evac as be
from building_evac.cli import (
    codes_command,
    evidence_commands,
    import_command,
    study_commands,
    terminal,
)
from building_evac.cli.options import (
    NOT_MET,
    Assignments,
    File,
    Fps,
    Trajectories,
    load_file,
    read_file,
    refusing_bad_input,
)
from building_evac.cli.study_commands import (
    SharedOptions,
    presenting,
    run_study,
    save_report,
    with_shared_options,
)
from building_evac.errors import InputError, suggest
from building_evac.examples import example_files
from building_evac.files import (
    PICTURE_SUFFIXES,
    left_from_before,
    replacing,
    require_writable_file,
    require_writable_folder,
)
from building_evac.report.run_text import describe_run, describe_scenario
from building_evac.version import __version__

if TYPE_CHECKING:
    from building_evac.loading import Scenario

_DRAWS_CHECKED = 1000

app = typer.Typer(add_completion=False, no_args_is_help=True, pretty_exceptions_enable=False)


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

    Exit status: 0 everyone got out, 1 people were left inside or a criterion was not met, 2 bad
    input.
    """


@app.command()
@with_shared_options
def run(
    shared: SharedOptions, file: File, trajectories: Trajectories = None, fps: Fps = 5.0
) -> None:
    """Run the evacuation, and say how long it took and where people queued."""
    scenario = shared.load(file)
    if shared.runs is not None:
        if trajectories:
            raise InputError(
                "--trajectories is for one run. Drop --runs; any seed from a study's runs.csv "
                "repeats that run with --seed."
            )
        return run_study(shared, be.run_many, scenario)
    if shared.scheduler:
        raise InputError("--scheduler shares out many runs, but there is one. Add --runs N.")
    if shared.measure != "time":
        from building_evac.results.study_measures import check_measure

        check_measure(shared.measure)
        raise InputError(
            "--measure chooses what a study is of, but there is one run. Add --runs N."
        )
    if shared.out:
        require_writable_folder(shared.out)
    with terminal.progress_bar("Evacuating") as progress:
        simulation = be.Simulation(
            scenario,
            seed=shared.seed,
            time_limit=shared.time_limit,
            record=shared.report is not None,
            trajectories=trajectories,
            fps=fps,
        )
        result = simulation.run(progress=lambda out: progress(out, simulation.people))
    terminal.warn(result.warnings[len(scenario.warnings) :])
    with presenting(shared, result.summary, describe_run(result)):
        if shared.out:
            from building_evac.results.result import empty_tables

            result.save(shared.out)
            terminal.warn(left_from_before(shared.out, empty_tables(result)))
            terminal.note(f"Saved in {shared.out}")
        save_report(shared, result)
    fails = result.evacuation_time is None or any(each.met is False for each in result.criteria)
    raise typer.Exit(NOT_MET if fails else 0)


@app.command()
def check(
    file: File,
    plan: Annotated[
        Path | None,
        typer.Option(metavar="PICTURE", help="Draw the floors and any faults: .png, .svg or .pdf."),
    ] = None,
    assignments: Assignments = None,
) -> None:
    """Check a building file without running it."""
    with refusing_bad_input():
        scenario = _load_and_draw(file, assignments, plan) if plan else load_file(file, assignments)
        if scenario.spec.variants or scenario.spec.optimise:
            from building_evac.studies.designs import named_variants
            from building_evac.studies.exit_layouts import ExitSpace

            named_variants(scenario)
            if scenario.spec.optimise:
                ExitSpace(scenario)
        if scenario.uncertain:
            from building_evac.uncertainty import check_draws, draws_of

            check_draws(scenario, [draws_of(scenario, seed) for seed in range(_DRAWS_CHECKED)])
        terminal.show(describe_scenario(scenario))


def _load_and_draw(file: Path, assignments: list[str] | None, picture: Path) -> "Scenario":
    """Load the file and draw its plans. If it has faults, draw what is sound before raising."""
    from building_evac.loading import build_scenario
    from building_evac.report.plan import plans_of, plans_with_faults, save_plans
    from building_evac.scenario.faults import Faults

    require_writable_file(picture, PICTURE_SUFFIXES)
    faults, outcome = None, f"{picture} is not drawn: too little of the file can be read."
    try:
        faults = Faults(read_file(file, assignments))
        scenario = build_scenario(faults.document, faults)
    except InputError as error:
        with suppress(InputError):
            if faults and (plans := plans_with_faults(faults)):
                outcome = f"{picture} could not be written."
                save_plans(plans, picture)
                outcome = f"Drew {picture}, with the faults marked."
        raise InputError(f"{error}\n{outcome}") from None
    terminal.warn(scenario.warnings)
    save_plans(plans_of(scenario), picture)
    terminal.note(f"Drew {picture}")
    return scenario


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
    with refusing_bad_input():
        name = example.removesuffix(".yaml")
        if name not in files:
            raise InputError(f"{example!r} is no example. {suggest(name, files)}")
        target = output or Path(files[name].name)
        require_writable_folder(target.parent)
        tables = files[name].parent.glob(f"{name}.csv")
        copies = {target: files[name], **{target.parent / each.name: each for each in tables}}
        for path in filter(Path.exists, copies):
            raise InputError(f"{path}: already exists. Name another place with --output.")
        with replacing(*copies) as drafts:
            for draft, source in zip(drafts, copies.values(), strict=True):
                draft.write_bytes(source.read_bytes())
    print(f"Wrote {' and '.join(map(str, copies))}. Next: building-evac run {target}")


@app.command()
def schema() -> None:
    """Print the building file's JSON Schema, with which editors complete and check it."""
    from building_evac.scenario.json_schema import json_schema

    print(json_schema(), end="")


app.command("codes")(codes_command.codes)
app.command("import")(import_command.import_plan)
for study in ("sweep", "compare", "size", "resilience", "optimise", "sensitivity"):
    app.command(rich_help_panel="Studies")(getattr(study_commands, study))
for _evidence in (
    evidence_commands.verify,
    evidence_commands.validate,
    evidence_commands.reproduce,
):
    app.command(rich_help_panel="Evidence")(_evidence)
