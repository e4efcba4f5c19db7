"""The `building-evac` command: argument parsing and terminal output."""

import gc
import io
import sys

from building_evac.cli.commands import app
from building_evac.cli.interrupt import watch_for_ctrl_c

_YOUNG_OBJECTS = 200_000  # at the usual 700, collecting takes a tenth of the imports' time


def main() -> None:
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")  # a name may not fit the code page
    watch_for_ctrl_c()
    gc.set_threshold(_YOUNG_OBJECTS)
    try:
        app(prog_name="building-evac")
    finally:
        gc.freeze()  # nothing needs collecting on the way out
