"""Geometry that all readers need."""

from collections.abc import Sequence
from typing import Any

import numpy as np
import shapely
from shapely import Geometry

from building_evac.building.room_grid import SHUT_GAP
from building_evac.building.shapes import Floats, shrunk
from building_evac.importers.plan import Doorway

MILLIMETRE = 0.001
_LARGEST_COORDINATE = 1e12  # in a plan's own unit
_LINE_HALF_WIDTH = 0.01  # m on each side of a line that stands for a wall


def are_plausible(coordinates: Floats) -> bool:
    """Tell whether all are numbers, and none is absurdly large."""
    return bool((np.abs(coordinates) < _LARGEST_COORDINATE).all())


def single_parts(geometry: Any) -> Any:
    """Return the points, lines and polygons in anything, however nested."""
    parts = shapely.get_parts(geometry)
    while (shapely.get_type_id(parts) > 3).any():
        parts = shapely.get_parts(parts)
    return parts


def polygons(geometry: Any) -> list[Geometry]:
    """Return the valid polygons in anything, however nested or broken."""
    parts = single_parts(shapely.make_valid(shapely.force_2d(geometry)))
    return [part for part in parts if part.geom_type == "Polygon" and part.area > 0]


def polygon_union(geometries: Sequence[Geometry]) -> Geometry:
    """Return the union of all the polygons in these geometries."""
    return shapely.union_all([part for each in geometries for part in polygons(each)])


def largest(geometry: Geometry) -> Geometry:
    """Return the largest polygon in a geometry, or an empty one if it has none."""
    return max(polygons(geometry), key=shapely.area, default=shapely.Polygon())


def buffered(geometry: Geometry, distance: float) -> Geometry:
    """Return the geometry grown by `distance` with square corners; shrunk if it is negative."""
    return geometry.buffer(distance, join_style="mitre", cap_style="square", mitre_limit=2)


def bridged(geometry: Geometry, gap: float) -> Geometry:
    """Return the geometry with every gap up to `gap` m wide filled in."""
    return buffered(buffered(geometry, gap / 2), -gap / 2)


def filled(geometry: Geometry) -> Geometry:
    """Return the geometry with its holes filled."""
    return shapely.union_all([shapely.Polygon(part.exterior) for part in polygons(geometry)])


def is_wide_enough(area: Geometry, width: float = SHUT_GAP + 0.06) -> bool:
    """Return whether the area is wider than `width` m anywhere."""
    return not shrunk(area, width / 2).is_empty


def axes_of(geometry: Geometry) -> tuple[Floats, Floats, float, float]:
    """Return the centre, long axis, length and width of the smallest enclosing rectangle."""
    origin = shapely.get_coordinates(geometry)[0]  # far from 0, the library loses precision
    box = shapely.transform(geometry, lambda xy: xy - origin).minimum_rotated_rectangle
    corners = shapely.get_coordinates(box)[:4] + origin
    sides = sorted(np.diff(corners[:3], axis=0), key=lambda side: -np.hypot(*side))
    length, width = [*(float(np.hypot(*side)) for side in sides), 0.0, 0.0][:2]
    return (
        corners.mean(axis=0),
        sides[0] / length if length else np.array([1.0, 0.0]),
        length,
        width,
    )


def doorway_along(geometry: Geometry, name: str) -> Doorway:
    """Return a doorway that spans the geometry's long axis."""
    middle, along, length, _ = axes_of(geometry)
    return Doorway(name, middle, along, length)


def thickened(barriers: Sequence[Geometry]) -> Geometry:
    """Return the union of these lines and shapes, each thickened so that it has an area."""
    return shapely.union_all(
        shapely.buffer(barriers, _LINE_HALF_WIDTH, join_style="mitre", cap_style="square")
    )


def spaces_between(barriers: Sequence[Geometry], within: Geometry | None = None) -> list[Geometry]:
    """Return the areas that these lines and shapes enclose, with impassable gaps shut."""
    if not len(barriers) and within is None:
        return []
    walls = thickened(barriers)
    around = buffered(walls.envelope, 2) if within is None else within
    free, spaces = around - walls, []
    for core in polygons(buffered(free, -SHUT_GAP / 2)):
        if within is not None or core.distance(around.boundary) > 1:
            regrown = buffered(core, SHUT_GAP / 2)
            spaces.append(largest(regrown & shapely.clip_by_rect(free, *regrown.bounds).buffer(0)))
    return sorted(
        filter(None, spaces), key=lambda space: (-round(space.bounds[3]), space.bounds[0])
    )
