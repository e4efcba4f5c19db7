"""Decides which areas are indoors. A mistake here would turn an inner door into an exit."""

import numpy as np
import shapely
from shapely import Geometry

from building_evac.building.shapes import point_text
from building_evac.importers.notes import Notes
from building_evac.importers.outlines import (
    bridged,
    buffered,
    filled,
    is_wide_enough,
    spaces_between,
    thickened,
)

WIDEST_WALL_GAP = 4.0  # m; the widest gap in an outer wall that is closed
_OPEN_SHARE = 0.15  # of an area's edge; with more of it on the outside, it is outdoors
_WALL_CAVITY = 1.0  # m; nothing wider is the inside of a wall


def indoor_areas(
    walls: list[Geometry], closures: list[Geometry], notes: Notes, *, close_gaps: bool
) -> list[Geometry]:
    """Return the enclosed areas.

    Args:
        closures: Doors and windows.
        close_gaps: Whether to close gaps in the outer wall, as faults of the drawing.
    """
    if not walls:
        return []
    drawn, reach = thickened(walls + closures), WIDEST_WALL_GAP / 2 if close_gaps else 0.2
    envelope = filled(bridged(drawn, 2 * reach) | drawn)
    gaps = envelope.boundary - buffered(drawn, 0.02)
    areas = _enclosed(spaces_between([drawn], envelope), gaps, notes)
    wide = [area for area in areas if is_wide_enough(area, _WALL_CAVITY)]
    for area in wide:
        if _along(area, gaps) > 0.5:
            notes.guessed("Gaps in the outer wall are closed, beside the rooms at", _where(area))
    # Where outer walls are drawn with two lines, one line is the edge of a porch.
    edge = filled(bridged(shapely.union_all([drawn, *areas]), 0.4)).boundary
    thin = edge - buffered(thickened(closures), 0.1) if closures else edge
    if sum(_along(area, thin) for area in wide) > 0.4 * edge.length:
        return areas
    indoors = _enclosed(wide, thin, notes)
    return [area for area in areas if area in indoors or area not in wide]


def _enclosed(areas: list[Geometry], open_edge: Geometry, notes: Notes) -> list[Geometry]:
    kept = []
    for area in areas:
        if _along(area, open_edge) < _OPEN_SHARE * area.length:
            kept.append(area)
        elif is_wide_enough(area, _WALL_CAVITY):
            notes.left_out("Porches and recesses, taken as outdoors", _where(area))
    return kept


def _where(area: Geometry) -> str:
    return point_text(np.round(area.centroid.coords[0], 1))


def _along(area: Geometry, edge: Geometry) -> float:
    return float((edge & buffered(area, 0.05)).length)
