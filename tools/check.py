"""Runs every check: ruff, mypy, import-linter and pytest. Arguments go to pytest."""

import subprocess
import sys

from environment import ROOT, prepare


def main():
    python = prepare(extras="all,dev")
    checks = {
        "ruff": [python, "-m", "ruff", "check", "."],
        "ruff format": [python, "-m", "ruff", "format", "--check", "."],
        "mypy": [python, "-m", "mypy"],
        "import-linter": [python.with_name("lint-imports")],
        "pytest": [python, "-m", "pytest", "-q", "-rs", "-n", "auto", *sys.argv[1:]],
    }
    failed = []
    for name, command in checks.items():
        print(f"== {name}", flush=True)
        if subprocess.call(command, cwd=ROOT):
            failed.append(name)
    if failed:
        sys.exit(f"Failed: {', '.join(failed)}")


if __name__ == "__main__":
    main()
