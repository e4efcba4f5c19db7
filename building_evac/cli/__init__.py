"""The `building-evac` command: argument parsing and terminal output."""

import io
import sys

from building_evac.cli.commands import app


def main() -> None:
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")  # a name may not fit the code page
    app(prog_name="building-evac")
