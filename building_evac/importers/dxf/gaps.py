"""Finds the gaps between the ends of walls, and decides which are doors."""

from collections.abc import Iterator

import numpy as np
import shapely
from shapely import Geometry

from building_evac.building.doors import first_hit
from building_evac.building.shapes import Floats, edges
from building_evac.importers.dxf.indoors import WIDEST_WALL_GAP
from building_evac.importers.dxf.items import DrawingItem, ItemsByRole
from building_evac.importers.dxf.layers import DOOR, FOR_VEHICLES
from building_evac.importers.outlines import axes_of, bridged, filled, polygons, thickened
from building_evac.importers.plan import Doorway
from building_evac.scenario.limits import WIDEST_DOOR

DOOR_GAP = (0.55, 2.2)  # m; a wider gap counts only between two ends that face each other
_WIDEST_INNER_GAP = 6.0  # m; across a wider one, two areas are one room
_WIDEST_WALL_END = 1.0  # m
_THIN = 0.3  # m; no column is thinner


def close_gaps(
    doorways: list[Doorway],
    barriers: list[Geometry],
    items: ItemsByRole,
    walls: list[Geometry],
    glass: list[Geometry],
    *,
    has_swings: bool,
) -> None:
    """Add a doorway and a barrier for each gap in a wall that has no door or window yet."""
    drawn = [item for role, each in items.items() if role != "walls" for item in each if item.lines]
    others = shapely.STRtree([shapely.MultiLineString(item.lines) for item in drawn])
    panes, open_gaps = shapely.STRtree(glass), []
    for gap, thickness in _gaps(walls):
        within = gap.strip(-thickness / 2 - 0.03, thickness / 2 + 0.03, -gap.width / 8)
        closure = gap.strip(-thickness / 2, thickness / 2, 0.02)
        is_known = any(_is_alongside(gap, door) for door in doorways)
        inside = [drawn[index] for index in others.query(within, "intersects")]
        is_door = len(inside) == 1 and _is_wide_door(inside[0], gap)
        if gap.width > _WIDEST_INNER_GAP and not is_door:
            open_gaps.append((gap, closure))
        elif is_known or gap.width < DOOR_GAP[0] or len(panes.query(within, "intersects")):
            if not is_known or _is_filled(gap, doorways):
                barriers.append(gap.strip(-0.02, 0.02, 0.02))
        elif not inside and gap.width > DOOR_GAP[1] and has_swings:
            open_gaps += [(gap, closure)] * (gap.width > WIDEST_WALL_GAP)
        else:
            # If the drawing shows door swings, a gap without one must not become an exit.
            is_bare = not inside and gap.width <= DOOR_GAP[1] and not has_swings
            gap.kind = "door" if is_bare or is_door else "guess"
            barriers.append(closure)
            doorways.append(gap)
    if not open_gaps:
        return
    # Left open, a gap in the outer wall makes the hall outdoors, and its inner doors exits.
    shut = thickened([*walls, *barriers, *(closure for _, closure in open_gaps)])
    outline = filled(bridged(shut, WIDEST_WALL_GAP) | shut).boundary
    for gap, closure in open_gaps:
        is_known = any(_is_alongside(gap, door) for door in doorways)
        if not is_known and outline.dwithin(shapely.Point(gap.middle), _WIDEST_WALL_END):
            gap.kind = "guess"
            barriers.append(closure)
            doorways.append(gap)


def _is_wide_door(item: DrawingItem, gap: Doorway) -> bool:
    """Return whether the item is one line across a wide gap, on a layer that is named for doors.

    Windows are often on that layer too, but they are drawn with several lines.
    """
    _, _, length, depth = axes_of(shapely.MultiLineString(item.lines))
    is_named = DOOR.search(item.layer) and not FOR_VEHICLES.search(item.layer)
    spans_it = depth < 0.01 and abs(length - gap.width) < _THIN
    return bool(is_named and spans_it and gap.width > DOOR_GAP[1])


def _is_alongside(gap: Doorway, door: Doorway) -> bool:
    return bool(gap.strip(-0.6, 0.6).contains(shapely.Point(door.middle)))


def _is_filled(gap: Doorway, doors: list[Doorway]) -> bool:
    """Return whether a door lies along the gap, so that closing the gap cannot block it."""
    return any(_is_alongside(gap, door) and abs(door.along @ gap.along) > 0.95 for door in doors)


def _gaps(walls: list[Geometry]) -> Iterator[tuple[Doorway, float]]:
    """Yield each gap between a wall's free end and the next wall, with the wall's thickness."""
    bodies = polygons(bridged(thickened(walls), 0.04).simplify(0.004)) if walls else []
    tree, ends = shapely.STRtree(bodies), [end for body in bodies for end in _free_ends(body)]
    middles = np.reshape([middle for middle, _, _ in ends], (-1, 2))
    found = []
    for middle, onward, thickness in ends:
        ray = shapely.LineString([middle, middle + WIDEST_DOOR * onward])
        hit = first_hit(
            tree.geometries[tree.query(ray)], middle + 0.01 * onward, onward, WIDEST_DOOR
        )
        if hit:
            width = hit[0] + 0.03
            faces_an_end = np.hypot(*(middles - middle - hit[0] * onward).T).min() < 0.1
            if faces_an_end or width <= DOOR_GAP[1]:
                gap = Doorway("door", middle + onward * (width - 0.02) / 2, onward, width)
                found.append((not faces_an_end, gap, thickness))
    for _, gap, thickness in sorted(found, key=lambda each: (each[0], each[1].width)):
        yield gap, thickness


def _free_ends(body: Geometry) -> Iterator[tuple[Floats, Floats, float]]:
    for ring in (body.exterior, *body.interiors):
        sides = edges(shapely.Polygon(ring))
        sides = sides if ring == body.exterior else sides[::-1, ::-1]
        vectors = sides[:, 1] - sides[:, 0]
        lengths = np.hypot(*vectors.T)
        outward = vectors[:, ::-1] * (1, -1) / lengths[:, None]
        before, after = (np.roll(vectors / lengths[:, None], shift, axis=0) for shift in (1, -1))
        is_end = ((before * outward).sum(axis=1) > 0.9) & ((after * outward).sum(axis=1) < -0.9)
        # Do not take a column's face, or a shallow bump, for the end of a wall.
        is_end &= np.minimum(np.roll(lengths, 1), np.roll(lengths, -1)) > 1.1 * lengths * (
            lengths > _THIN
        )
        for index in np.flatnonzero(is_end & (lengths <= _WIDEST_WALL_END)):
            yield sides[index].mean(axis=0), outward[index], float(lengths[index])
