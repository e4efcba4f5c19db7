"""The look that all charts share."""

import warnings
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from building_evac.building.shapes import Floats
from building_evac.files import PICTURE_SUFFIXES, replacing, require_writable_file

# Okabe and Ito's colours, which colour-blind readers can tell apart.
BLUE, ORANGE, GREEN, RED = "#0072b2", "#e69f00", "#009e73", "#d55e00"
PINK = "#cc79a7"
SERIES = (BLUE, ORANGE, GREEN, RED, PINK, "#56b4e9", "#000000")
INK, GREY, FAINT = "#22303c", "#8d969e", "#e3e7ea"


def colour(number: int) -> str:
    """Return the colour of the series with this number. The palette repeats."""
    return SERIES[number % len(SERIES)]


def literal(text: object) -> str:
    """Return the text escaped, so that matplotlib neither reads it as maths nor hides it."""
    return str(text).replace("$", r"\$").replace("_", "\u200b_", 1)


def numbers(values: Sequence[float | None]) -> Floats:
    """Return the values with NaN for None, which leaves a gap in a line."""
    return np.array(values, float)


def label(axes: Axes, title: str, x: str = "", y: str = "") -> None:
    """Give the axes a title, axis labels, a legend if needed, and the shared style."""
    axes.set_title(title, loc="left", fontsize=11, fontweight="bold", color=INK)
    axes.set(xlabel=x, ylabel=y, axisbelow=True)
    axes.spines[["top", "right"]].set_visible(False)
    axes.spines[:].set_color(GREY)
    axes.tick_params(color=GREY, labelsize=9)
    axes.grid(color=FAINT)
    if axes.get_legend_handles_labels()[0]:
        axes.legend(frameon=False, fontsize=9)


def save_picture(figure: Figure, path: Path) -> None:
    """Write the figure as PNG, SVG or PDF, according to the path's suffix."""
    require_writable_file(path, PICTURE_SUFFIXES)
    with replacing(path) as (draft,), quiet_about_glyphs():
        figure.savefig(draft, format=path.suffix.lower()[1:], dpi=130)


@contextmanager
def quiet_about_glyphs() -> Iterator[None]:
    """Suppress matplotlib's warnings about characters that its font lacks."""
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph|Matplotlib currently does not support")
        yield
