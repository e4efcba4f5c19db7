"""Reads WKT walkable areas, from one file for each floor."""

import re
import warnings
from itertools import accumulate
from typing import Any

import shapely
from shapely import Geometry

from building_evac.errors import InputError, quote
from building_evac.importers.notes import Notes
from building_evac.importers.outlines import are_plausible, polygon_union, polygons, single_parts
from building_evac.importers.plan import (
    LARGEST_IN_DEGREES,
    METRES_IN,
    Plan,
    PlanFloor,
    PlanRoom,
    ReaderOptions,
)
from building_evac.importers.sources import PlanFile
from building_evac.scenario import limits


def read(sources: list[PlanFile], options: ReaderOptions) -> Plan:
    """Return a plan with a floor for each file, from the ground up."""
    scale = METRES_IN[options.units or "m"]
    plan = Plan(to_metres=lambda xy: xy * scale)
    if options.units is None:
        plan.notes.guessed("WKT has no units, so these are metres; --units gives others")
    for level, source in enumerate(sources):
        area = shapely.transform(_area(source, plan.notes), plan.to_metres)
        plan.floors[level] = PlanFloor(
            source.path.name, rooms=[PlanRoom("floor", each) for each in polygons(area)]
        )
    return plan


def _area(source: PlanFile, notes: Notes) -> Geometry:
    text = re.sub(r"(?im)^\s*(SRID=\d+;|#.*)", "", source.text).strip()
    # The parser recurses without limit.
    depth = max(
        accumulate(1 if each == "(" else -1 for each in re.findall("[()]", text)), default=0
    )
    with warnings.catch_warnings(action="ignore"):
        for pieces in (
            ([text], text.splitlines()) if depth <= limits.NESTING and "\0" not in text else ()
        ):
            try:
                shapes = shapely.from_wkt([piece for piece in pieces if piece.strip()])
            except (shapely.errors.GEOSException, NotImplementedError):
                continue
            if are_plausible(shapely.get_coordinates(shapes)) and (area := polygon_union(shapes)):
                _check(shapes, area, source, notes)
                return area
    raise InputError(
        f"{source.path}: {quote(text)} is cut off, or holds no WKT polygon. "
        "Write the walkable area as in POLYGON ((0 0, 4 0, 4 3, 0 0))."
    )


def _check(shapes: Any, area: Geometry, source: PlanFile, notes: Notes) -> None:
    """Refuse degrees, and note the parts that are no polygon or no valid one."""
    x0, y0, x1, y1 = area.bounds
    if max(x1 - x0, y1 - y0) < LARGEST_IN_DEGREES:
        raise InputError(
            f"{source.path}: it is only {max(x1 - x0, y1 - y0):.2g} across, so it seems to be in "
            "degrees. Project it to metres, or export it as GeoJSON."
        )
    for part in single_parts(shapes):
        if part.geom_type != "Polygon" and part:
            notes.left_out("Shapes that are no polygon", quote(part.wkt))
        elif not part.is_valid:
            sentence = "Polygons that are not valid are mended"
            notes.guessed(sentence, shapely.is_valid_reason(part), lasting=True)
