"""Makes the checkout's virtual environment and keeps it in step with pyproject.toml."""

import hashlib
import os
import subprocess
import sys
import venv
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
OLDEST_PYTHON = (3, 11)


def prepare(*, extras="", packages=(), folder=".venv"):
    """Return the environment's Python, after installing whatever it lacks."""
    if sys.version_info < OLDEST_PYTHON:
        sys.exit(f"building-evac needs Python 3.11 or later; this is {sys.version.split()[0]}.")
    home = ROOT / folder
    python = home / ("Scripts/python.exe" if os.name == "nt" else "bin/python")
    wanted = [f"{ROOT}[{extras}]" if extras else str(ROOT), *packages]
    recipe = (ROOT / "pyproject.toml").read_bytes() + repr(wanted).encode()
    stamp = home / f"installed-{hashlib.sha256(recipe).hexdigest()[:16]}"
    if stamp.exists() and python.exists():
        return python
    print(f"Installing into {folder}; this happens once.", file=sys.stderr, flush=True)
    try:
        if not (python.exists() and any(home.glob("installed-*"))):
            venv.create(home, with_pip=True, symlinks=os.name != "nt")
        # Standard output is kept for results, so pip talks on standard error.
        install = [python, "-m", "pip", "install", "--quiet", "--editable", *wanted]
        subprocess.run(install, stdout=sys.stderr, check=True)
    except (OSError, subprocess.CalledProcessError) as error:
        print(f"Could not set up {home}: {error}", file=sys.stderr)
        print("Check the network, and that Python has its venv module.", file=sys.stderr)
        sys.exit(2)
    stamp.touch()
    return python


def hand_over(python, *arguments):
    """Run the environment's Python in place of this one, and end with its exit status."""
    command = [str(python), *map(str, arguments)]
    if os.name != "nt":
        os.execv(python, command)
    try:
        sys.exit(subprocess.call(command))
    except KeyboardInterrupt:
        sys.exit(130)
