"""Reads a stair from its treads, since its stated sizes and parts cannot be trusted."""

from itertools import groupby, pairwise
from typing import Any, NamedTuple

import numpy as np
import shapely
from shapely import Geometry

from building_evac.building.shapes import Floats, edges
from building_evac.importers.ifc.model import footprint, upwardness
from building_evac.importers.outlines import axes_of, bridged, buffered, is_wide_enough, largest
from building_evac.importers.rooms import snapped
from building_evac.importers.writing import shape_keys

_STEP_DEPTH = 0.3  # m; what lies this close beneath a tread is its structure
_LEAST_TREAD = (0.08, 0.12)  # m² and m; anything less is a rail or a post
_LEVEL = 0.995  # the cosine of the steepest slope that is a tread
_FINISH = 0.025  # m; surfaces this close in height are one tread
_LONGEST_GAP = 0.8  # m in plan, over which treads that cannot be read are filled in
_LANDING_AREA_RATIO = 2.4  # times the area of a usual tread


class Tread(NamedTuple):
    """A horizontal surface of a stair: its height in m, and its shape in plan."""

    z: float
    area: Geometry


def treads_of(triangles: Floats) -> list[Tread]:
    """Return a mesh's upward-facing horizontal surfaces, lowest first."""
    tops = triangles[upwardness(triangles) > _LEVEL]
    heights, treads = tops[..., 2].mean(axis=1).round(2), list[Tread]()
    distinct = np.unique(heights)
    for alike in (
        np.split(distinct, np.flatnonzero(np.diff(distinct) > _FINISH) + 1) if len(tops) else ()
    ):
        z, area = float(alike[-1]), largest(footprint(tops[np.isin(heights, alike)]))
        if area.area >= _LEAST_TREAD[0] and is_wide_enough(area, _LEAST_TREAD[1]):
            treads.append(Tread(z, area))
    return [tread for tread in treads if not any(_covers(other, tread) for other in treads)]


def _covers(upper: Tread, lower: Tread) -> bool:
    return (
        0 < upper.z - lower.z < _STEP_DEPTH and (upper.area & lower.area).area > lower.area.area / 2
    )


def mended(treads: list[Tread]) -> list[Tread]:
    """Return the treads without stray surfaces, and with gaps of a step or two filled in."""
    kept: list[Tread] = []
    for index, tread in enumerate(treads):
        around = [*kept[-1:], *treads[index + 1 : index + 3]]
        if any(_riser(tread.area, other.area) for other in around) or (
            len(around) > 2
            and all(tread.area.dwithin(o.area, _LONGEST_GAP) for o in around[:2])
            and not _riser(around[0].area, around[1].area)
        ):
            kept.append(tread)
    if len(kept) < 2:
        return kept
    rise, whole = float(np.median(np.diff([tread.z for tread in kept]))), kept[:1]
    for lower, upper in pairwise(kept):
        if not _riser(lower.area, upper.area) and lower.area.dwithin(upper.area, _LONGEST_GAP):
            both = lower.area | upper.area
            near = both & buffered(lower.area, _LONGEST_GAP) & buffered(upper.area, _LONGEST_GAP)
            gap = largest(buffered(buffered(near.convex_hull - both, -0.02), 0.02))
            if upper.z - lower.z > 1.5 * rise:
                whole.append(Tread((lower.z + upper.z) / 2, gap))
            else:  # a tread is too short to meet the next
                whole[-1] = Tread(lower.z, largest(buffered(lower.area | gap, 0.001)))
        whole.append(upper)
    return whole


def storey_of_stair(treads: list[Tread], height: float) -> dict[str, Any] | None:
    """Return the building-file keys for one storey of stair, or None if the treads form none."""
    usual = float(np.median([tread.area.area for tread in treads]))
    runs = [
        (is_landing, list(run))
        for is_landing, run in groupby(treads, lambda t: t.area.area > _LANDING_AREA_RATIO * usual)
    ]
    runs = runs[runs[0][0] : len(runs) - runs[-1][0]]
    risers = [
        [_riser(a.area, b.area) for a, b in pairwise(run)]
        for is_landing, run in runs
        if not is_landing
    ]
    shared = [edge for flight in risers for edge in flight]
    if len(shared) < 2 or None in shared:
        return None
    rise = float(np.median(np.diff([tread.z for tread in treads])))
    flights: list[dict[str, Any]] = []
    goings = []
    for (_, run), between in zip(runs[::2], risers, strict=True):
        path = _path(run, [edge[0] for edge in between if edge], treads)
        goings += np.hypot(*np.diff(path, axis=0).T).tolist()
        line = shapely.LineString(path.round(2)).simplify(0.05)
        if not np.diff(line.coords, axis=0).any(axis=1).all():
            return None
        flights.append(
            {"path": shapely.get_coordinates(line).round(2).tolist(), "risers": len(run) + 1}
        )
    for flight, (_, run) in zip(flights, runs[1::2], strict=False):
        area = shapely.union_all([tread.area for tread in run])
        flight["landing"] = shape_keys(snapped(largest(bridged(area, 0.06)).simplify(0.01)))
    # The last tread may be level with the floor above, and then has no riser after it.
    flights[-1]["risers"] -= (
        sum(each["risers"] for each in flights) > round(height / rise) and flights[-1]["risers"] > 2
    )
    return {
        "width": round(float(np.percentile([edge[1] for edge in shared if edge], 30)), 2),
        "riser": round(height / sum(each["risers"] for each in flights), 3),
        "tread": round(max(float(np.median(goings)), 0.15), 3),
        "flights": flights,
    }


def _riser(lower: Geometry, upper: Geometry) -> tuple[Floats, float] | None:
    """Return the middle and the length of the edge between two treads."""
    for reach in (0.01, 0.06):
        if edge := buffered(lower, reach) & buffered(upper, reach):
            middle, _, length, _ = axes_of(edge)
            return middle, length - 2 * reach
    return None


def _path(run: list[Tread], middles: list[Floats], treads: list[Tread]) -> Floats:
    if not middles:  # one tread, beside a landing
        index, first = treads.index(run[0]), np.array(run[0].area.centroid.coords[0])
        beside, sign = (treads[index - 1], -1) if index else (treads[1], 1)
        edge = shapely.shortest_line(shapely.Point(first), beside.area).coords[1]
        return np.array([2 * first - edge, edge])[::sign]
    foot, head = _far_edge(run[0].area, middles[0]), _far_edge(run[-1].area, middles[-1])
    return np.array([foot, *middles, head])


def _far_edge(tread: Geometry, riser: Floats) -> Floats:
    """Return the middle of the tread's other long side."""
    sides = edges(tread.convex_hull.simplify(0.02))
    lengths = np.hypot(*(sides[:, 1] - sides[:, 0]).T)
    middles = sides[lengths > 0.7 * lengths.max()].mean(axis=1)
    return np.asarray(middles[np.argmax(np.hypot(*(middles - riser).T))])
