"""Opens an FDS run by its .smv file, through fdsreader."""

import contextlib
import logging
import tempfile
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from building_evac.errors import InputError
from building_evac.scenario import limits
from building_evac.scenario.text import read_text


def index_file(path: Path) -> Path:
    """Return the .smv file that the path names, or that is the only one in that folder."""
    found = sorted(path.glob("*.smv")) if path.is_dir() else [path]
    if len(found) != 1 or found[0].suffix.lower() != ".smv":
        raise InputError(
            f"{path}: is neither an .smv file nor a folder with just one. Name the .smv."
        )
    return found[0]


@contextlib.contextmanager
def opened(index: Path) -> Iterator[Any]:
    """Yield fdsreader's view of the run, from a copy of the index in an empty folder.

    There fdsreader finds no pickled cache to run, and writes none among the user's results.
    """
    try:
        import fdsreader
    except ImportError:
        raise InputError(
            'Reading FDS results needs the extra: pip install "building-evac[fds]"'
        ) from None
    text, listed = _with_numbered_slices(index)
    caching, fdsreader.settings.ENABLE_CACHING = fdsreader.settings.ENABLE_CACHING, False
    quiet_below = logging.root.manager.disable
    logging.disable(logging.CRITICAL)  # it logs a traceback for each side file that we leave out
    try:
        with tempfile.TemporaryDirectory() as folder:
            (copy := Path(folder) / "run.smv").write_text(text, encoding="utf-8")
            simulation = fdsreader.Simulation(str(copy))
            if len(simulation.slices) < listed:  # it passes over those that it cannot parse
                raise ValueError(f"only {len(simulation.slices)} of its {listed} slices are whole")
            yield simulation
    except InputError:
        raise
    except Exception as error:  # fdsreader raises all kinds of error on a damaged file
        raise InputError(
            f"{index}: cannot be read ({error!r}). Check that FDS finished it."
        ) from error
    finally:
        logging.disable(quiet_below)
        fdsreader.settings.ENABLE_CACHING = caching


def _with_numbered_slices(index: Path) -> tuple[str, int]:
    """Return the index's text and how many slices it lists.

    Each slice gets a number of its own, which old releases do not give, and its file's full path.
    """
    lines, missing = read_text(index, [], limits.DATA_BYTES).split("\n"), []
    starts = [at for at, line in enumerate(lines[:-1]) if line.startswith(("SLCF", "SLCC"))]
    for number, at in enumerate(starts, start=1):
        file = index.absolute().parent / lines[at + 1].strip()
        lines[at : at + 2] = f"{lines[at].partition('!')[0]} ! {number}", str(file)
        missing += [] if file.is_file() else [file.name]
    if missing or not starts:
        found = (
            f"{len(missing)} of its {len(starts)} slice files are missing"
            if starts
            else "it lists no slices"
        )
        example = f", such as {missing[0]}" if missing else ""
        raise InputError(f"{index}: {found}{example}. Keep the .sf files beside it.")
    return "\n".join(lines), len(starts)
