"""Finds the stretches along which two rooms face each other with nothing between."""

from collections.abc import Iterator, Sequence
from itertools import groupby

import numpy as np
import shapely
from shapely import Geometry

from building_evac.building.room_grid import OPEN_GAP
from building_evac.building.shapes import edges
from building_evac.importers.plan import Doorway, PlanRoom
from building_evac.importers.rooms import check_span

_STEP = 0.1  # m between probes
_OVERSHOOT = 0.15  # m; a room may be drawn up to the middle of its walls
_WIDEST = 40.0  # m; a longer stretch becomes several openings


def open_stretches(
    room: PlanRoom, others: Sequence[PlanRoom], blockers: shapely.STRtree, *, gap: float
) -> Iterator[tuple[PlanRoom, Doorway]]:
    """Yield (other room, opening) for each unwalled stretch that a person fits through."""
    check_span(room)
    near = shapely.dwithin([other.polygon for other in others], room.polygon, gap) if others else []
    others = [other for other, is_near in zip(others, near, strict=True) if is_near]
    for start, end in edges(room.polygon.simplify(0.03)) if others else ():
        length = float(np.hypot(*(end - start)))
        count, along = max(round(length / _STEP), 1), (end - start) / length
        outward = np.array([along[1], -along[0]])
        points = start + np.outer((np.arange(count) + 0.5) / count, end - start)
        beyond = _what_lies_beyond(points, outward, [o.polygon for o in others], blockers, gap)
        step = length / count
        for (index, _), run in groupby(range(count), lambda n: (beyond[n], n * step // _WIDEST)):  # noqa: B023
            numbers = list(run)
            if index >= 0 and (width := len(numbers) * step) >= OPEN_GAP:
                middle = points[numbers].mean(axis=0)
                yield others[index], Doorway("opening", middle, along, width, "opening")


def _what_lies_beyond(
    points: np.ndarray,
    outward: np.ndarray,
    areas: list[Geometry],
    blockers: shapely.STRtree,
    gap: float,
) -> np.ndarray:
    beyond, reach = np.full(len(points), -1), np.zeros(len(points))
    for distance in np.arange(gap + 0.04, 0.03, -0.05):
        for index, area in enumerate(areas):
            is_in = shapely.contains_xy(area, *(points + distance * outward).T)
            beyond[is_in], reach[is_in] = index, distance
    ends = [points - _OVERSHOOT * outward, points + np.outer(reach + _OVERSHOOT, outward)]
    probes = shapely.linestrings(np.stack(ends, axis=1))
    beyond[blockers.query(probes, predicate="intersects")[0]] = -1
    return beyond
