"""Lays out a building's distinct floors as a picture, or as the pages of a PDF."""

import math
import textwrap
from collections.abc import Sequence
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
import shapely
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.patches import Patch

from building_evac.building.assembly import assemble
from building_evac.building.parts import Building
from building_evac.building.shapes import Floats
from building_evac.files import PICTURE_SUFFIXES, replacing, require_writable_file
from building_evac.loading import Scenario
from building_evac.report.plan_drawing import AREAS, FAULT, LINES, FloorDrawing
from building_evac.report.plan_faults import fault_marks
from building_evac.report.plan_floors import DistinctFloor, distinct_floors
from building_evac.report.style import GREY, INK, quiet_about_glyphs, save_picture
from building_evac.scenario.faults import Faults
from building_evac.scenario.validation import validate_document

_MOST_PANELS = 12  # in one picture; a PDF has a page for every floor
_MOST_FAULTS_LISTED = 12
# Sizes on the page, in inches. The layout is fixed, so that labels can be fitted beforehand.
_PANEL = (10.0, 18.0)  # the longer side of a small floor, and of a large one
_METRES_AN_INCH = 4.5
_BORDER = 0.65  # around the floor, for the names of exits
_MARGIN = 0.5
_NARROWEST = 8.0
_LEGEND_COLUMN = 1.75
_LINE = 0.19
_LETTER = 0.072


class PlanSet(NamedTuple):
    """All that the plans of one building show."""

    name: str
    building: Building
    floors: list[DistinctFloor]
    faults: Sequence[str] = ()


def plans_of(scenario: Scenario) -> PlanSet:
    """Return the plans of a sound building."""
    building = scenario.building
    return PlanSet(scenario.name, building, distinct_floors(building, scenario.spec.floors))


def plans_with_faults(faults: Faults) -> PlanSet:
    """Return the plans of what is sound in a faulty file, or raise InputError if nothing is."""
    description = validate_document(again := Faults(faults.document))
    building = assemble(description, again)
    marks = fault_marks(faults, description, building)
    floors = distinct_floors(building, (each.spec for each in description.floors.values()), marks)
    if not any(floor.zones or floor.marks for floor in floors):
        raise faults.error()
    source = faults.document.source
    messages = [text.replace(source, Path(source).name, 1) for text, _ in faults.errors]
    return PlanSet(Path(source).name, building, floors, messages)


def save_plans(plans: PlanSet, path: Path) -> None:
    """Write a PDF with a page for each distinct floor, or a PNG or SVG with a panel for each."""
    require_writable_file(path, PICTURE_SUFFIXES)
    if path.suffix.lower() != ".pdf":
        save_picture(plan_figure(plans), path)
        return
    from matplotlib.backends.backend_pdf import PdfPages

    with replacing(path) as (draft,), quiet_about_glyphs(), PdfPages(draft) as pages:
        for floor in plans.floors:
            pages.savefig(plan_figure(plans._replace(floors=[floor])))


def plan_figure(plans: PlanSet) -> Figure:
    """Return a figure with a panel for each floor, all at one scale, above a legend."""
    floors, title = plans.floors, plans.name
    if len(floors) > _MOST_PANELS:
        shown = sorted(floors, key=lambda floor: not floor.marks)[:_MOST_PANELS]
        title += f" ({_MOST_PANELS} of {len(floors)} distinct floors; a PDF has them all)"
        floors = sorted(shown, key=lambda floor: floor.levels)
    low, high = _extent(floors)
    span = max(*(high - low), 1.0)
    metres_an_inch = span / np.clip(span / _METRES_AN_INCH, *_PANEL)
    low, high = low - _BORDER * metres_an_inch, high + _BORDER * metres_an_inch
    panel = (high - low) / metres_an_inch
    cell = np.array([max(panel[0], _NARROWEST - 2 * _MARGIN) + _MARGIN, panel[1] + 1.3 * _MARGIN])
    columns = min(len(floors), max(1, round(math.sqrt(len(floors) * cell[1] / cell[0]))))
    width, legend_columns = columns * cell[0] + _MARGIN, int(columns * cell[0] / _LEGEND_COLUMN)
    notes = _fault_lines(plans.faults, int((width - 2 * _MARGIN) / _LETTER))
    legend_height = _LINE * (1 + math.ceil(len(AREAS | LINES) / legend_columns))
    foot = legend_height + _LINE * (len(notes) + bool(notes))
    height = math.ceil(len(floors) / columns) * cell[1] + foot + _MARGIN
    figure, size, used = Figure(figsize=(width, height)), np.array([width, height]), set[str]()
    heading = textwrap.shorten(title, int(width / _LETTER / 1.6))
    figure.suptitle(heading, y=1 - 0.15 / height, weight="bold", parse_math=False)
    for number, floor in enumerate(floors):
        row, column = divmod(number, columns)
        corner = (_MARGIN + column * cell[0], height - (row + 1) * cell[1] - 0.4 * _MARGIN)
        axes = figure.add_axes((*(corner / size), *(panel / size)))
        axes.set(xlim=(low[0], high[0]), ylim=(low[1], high[1]))
        name = textwrap.shorten(floor.title, int(cell[0] / _LETTER / 1.2))
        axes.set_title(name, fontsize=10, loc="left", parse_math=False)
        axes.tick_params(labelsize=8, colors=GREY)
        axes.spines[:].set_visible(False)
        drawing = FloorDrawing(axes, plans.building, floor, metres_an_inch / 72)
        with quiet_about_glyphs():
            drawing.draw()
        used |= drawing.used
    top = (0.5, foot / height)
    style: dict[str, Any] = {"loc": "upper center", "frameon": False, "fontsize": 8}
    figure.legend(handles=_legend(used), bbox_to_anchor=top, ncols=legend_columns, **style)
    for number, line in enumerate(reversed(notes), start=1):
        y = number * _LINE / height
        figure.text(_MARGIN / width, y, line, size=8, color=FAULT, parse_math=False)
    return figure


def _extent(floors: list[DistinctFloor]) -> tuple[Floats, Floats]:
    """Return the corners of the area to draw. A fault that is far off would shrink the rest."""
    shapes = [zone.outline or zone.polygon for floor in floors for zone in floor.zones]
    marked = [mark.place for floor in floors for mark in floor.marks]
    if shapes:
        whole = shapely.box(*shapely.total_bounds(shapes))
        nearby = whole.buffer(whole.length / 2)
        marked = [place for place in marked if nearby.covers(place.envelope)]
    bounds = shapely.total_bounds(shapes + marked) if shapes + marked else np.array([0.0, 0, 1, 1])
    return bounds[:2], bounds[2:]


def _fault_lines(faults: Sequence[str], letters: int) -> list[str]:
    lines = [
        line
        for number, text in enumerate(faults[:_MOST_FAULTS_LISTED], start=1)
        for line in textwrap.wrap(f"{number}. {text}", letters, subsequent_indent="    ")
    ]
    more = len(faults) - _MOST_FAULTS_LISTED
    return lines + [f"... and {more} more, in the order in which `check` lists them."] * (more > 0)


def _legend(used: set[str]) -> list[Patch | Line2D]:
    areas = [Patch(label=k, **{"edgecolor": INK, **v}) for k, v in AREAS.items() if k in used]
    lines = [
        Line2D([], [], label=kind, marker=">" if kind == "way up" else "", markersize=4, **style)
        for kind, style in LINES.items()
        if kind in used
    ]
    return [*areas, *lines]
