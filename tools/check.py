"""Runs every check: ruff, mypy, import-linter, deno and pytest. Arguments go to pytest."""

import os
import subprocess
import sys

from environment import ROOT, prepare


def start_compiling(python):
    """Compile the engine's two loops side by side, or each test worker would compile both."""
    run = [python, "-m", "building_evac", "run", "buildings/starter.yaml", "--set"]
    return [
        subprocess.Popen([*run, f"model.movement={rule}"], cwd=ROOT, stdout=subprocess.DEVNULL)
        for rule in ("steepest-descent", "four-parameters")
    ]


def fails(name, command):
    print(f"== {name}", flush=True)
    return subprocess.call(command, cwd=ROOT) != 0


def main():
    python = prepare(extras="all,dev")
    web = sorted((ROOT / "building_evac/report/web").iterdir())
    scripts, styles = ([path for path in web if path.suffix == kind] for kind in (".js", ".css"))
    deno = python.with_name("deno")
    os.environ["DENO_NO_UPDATE_CHECK"] = "1"
    linters = {
        "ruff": [python, "-m", "ruff", "check", "."],
        "ruff format": [python, "-m", "ruff", "format", "--check", "."],
        "mypy": [python, "-m", "mypy"],
        "import-linter": [python.with_name("lint-imports")],
        "deno lint": [deno, "lint", "--no-config", *scripts],
        "deno fmt": [deno, "fmt", "--no-config", "--check", "--line-width=100", *scripts, *styles],
    }
    compilers = start_compiling(python)
    failed = [name for name, command in linters.items() if fails(name, command)]
    for compiler in compilers:
        compiler.wait()
    options = ["-q", "-rs", "-n", "auto", "--dist", "worksteal", "-m", "not long"]
    if fails("pytest", [python, "-m", "pytest", *options, *sys.argv[1:]]):
        failed.append("pytest")
    if failed:
        sys.exit(f"Failed: {', '.join(failed)}")


if __name__ == "__main__":
    main()
