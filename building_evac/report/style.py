"""The look that all charts share."""

import warnings
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from building_evac.building.shapes import Floats
from building_evac.files import replacing, require_writable_file

# Okabe and Ito's colours, which colour-blind readers can tell apart.
BLUE, ORANGE, GREEN, RED = "#0072b2", "#e69f00", "#009e73", "#d55e00"
PINK = "#cc79a7"
SERIES = (BLUE, ORANGE, GREEN, RED, PINK, "#56b4e9", "#000000")
INK, GREY, FAINT = "#22303c", "#8d969e", "#e3e7ea"


def colour(number: int) -> str:
    return SERIES[number % len(SERIES)]


def literal(text: object) -> str:
    """Keep matplotlib from reading a user's name as mathematics, or hiding it from a legend."""
    return str(text).replace("$", r"\$").replace("_", "\u200b_", 1)


def numbers(values: Sequence[float | None]) -> Floats:
    """Return the values with NaN for None, which leaves a gap in a line."""
    return np.array(values, float)


def label(axes: Axes, title: str, x: str = "", y: str = "") -> None:
    axes.set_title(title, loc="left", fontsize=11, fontweight="bold", color=INK)
    axes.set(xlabel=x, ylabel=y, axisbelow=True)
    axes.spines[["top", "right"]].set_visible(False)
    axes.spines[:].set_color(GREY)
    axes.tick_params(color=GREY, labelsize=9)
    axes.grid(color=FAINT)
    if axes.get_legend_handles_labels()[0]:
        axes.legend(frameon=False, fontsize=9)


def save_picture(figure: Figure, path: Path) -> None:
    require_writable_file(path, (".png", ".svg", ".pdf"))
    with replacing(path) as (draft,), quiet_about_glyphs():
        figure.savefig(draft, format=path.suffix.lower()[1:], dpi=130)


@contextmanager
def quiet_about_glyphs() -> Iterator[None]:
    """A name in a script that the font lacks is no reason for a page of warnings."""
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph|Matplotlib currently does not support")
        yield
