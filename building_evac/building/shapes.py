"""Shapes in a file become valid shapely geometry."""

import warnings
from collections.abc import Sequence

import numpy as np
import shapely
from numpy.typing import NDArray
from shapely import Geometry

from building_evac.errors import quote
from building_evac.scenario import limits
from building_evac.scenario.values import ShapeSpec

Floats = NDArray[np.float64]

SLIVER = 0.002  # m; anything thinner is rounding in the drawing


def to_polygon(shape: ShapeSpec) -> Geometry:
    """Return the shape, or raise ValueError with what is wrong and how to mend it."""
    if shape.rect:
        polygon = shapely.box(*shape.rect)
    elif shape.polygon:
        polygon = shapely.Polygon(shape.polygon)
    else:
        polygon = _from_wkt(shape.wkt or "")
    if not polygon.is_valid:
        reason = shapely.is_valid_reason(polygon).replace("[", " at [").lower()
        raise ValueError(
            f"the outline crosses or touches itself ({reason}). "
            "List its corners in order, once around."
        )
    x0, y0, x1, y1 = polygon.bounds
    if (span := max(x1 - x0, y1 - y0)) > limits.ROOM_SPAN:
        raise ValueError(
            f"it is {span:g} m across, past the limit of {limits.ROOM_SPAN:g} m. "
            f"Lengths are in metres, not millimetres: did you mean {span / 1000:g}?"
        )
    return polygon


def _from_wkt(text: str) -> Geometry:
    remedy = "Write one polygon of finite numbers, as in POLYGON ((0 0, 4 0, 4 3, 0 0))."
    # Only polygons reach the parser, which recurses without limit on nested collections.
    if text.lstrip().upper().startswith(("POLYGON", "MULTIPOLYGON")):
        with warnings.catch_warnings(action="ignore"):
            polygon = shapely.from_wkt(text, on_invalid="ignore")
        corners = shapely.get_coordinates(polygon)
        if len(corners) and np.isfinite(corners).all():
            return shapely.force_2d(polygon)
    raise ValueError(f"{quote(text)} is not a WKT polygon. {remedy}")


def left_of(direction: Floats) -> Floats:
    """Return the direction turned a quarter turn to the left."""
    return np.array([-direction[1], direction[0]])


def edges(area: Geometry) -> Floats:
    """Return the boundary as (edge, end, xy), with the inside on each edge's left."""
    rings = shapely.get_rings(shapely.get_parts(shapely.orient_polygons(area)))
    corners, ring = shapely.get_coordinates(rings, return_index=True)
    pairs = np.stack([corners[:-1], corners[1:]], axis=1)
    proper = (ring[:-1] == ring[1:]) & (np.hypot(*(pairs[:, 1] - pairs[:, 0]).T) > 1e-9)
    return np.asarray(pairs[proper])


def shrunk(area: Geometry, distance: float) -> Geometry:
    """Return the area with its walls moved in, ready for many point tests."""
    inner = area.buffer(-distance, join_style="mitre")
    shapely.prepare(inner)
    return inner


def is_solid(area: Geometry) -> bool:
    """Tell real floor area from the slivers that rounding leaves."""
    return bool(area.area > 0 and not shrunk(area, SLIVER).is_empty)


def point_text(xy: tuple[float, float] | Floats) -> str:
    """Return a point as a building file writes it."""
    return f"[{round(xy[0], 3) + 0.0:.10g}, {round(xy[1], 3) + 0.0:.10g}]"


def overlapping(spaces: Sequence[Geometry]) -> list[tuple[int, int, Geometry]]:
    """Return each pair that shares floor area, the earlier first, with the area shared."""
    if len(spaces) < 2:
        return []
    pairs = shapely.STRtree(spaces).query(spaces, predicate="intersects").T
    shared = [(a, b, spaces[a].intersection(spaces[b])) for a, b in pairs.tolist() if a < b]
    return [each for each in shared if is_solid(each[2])]
