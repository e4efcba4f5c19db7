"""Finds doors by their swings, their blocks and the gaps that they leave in walls."""

import re

import numpy as np
import shapely
from shapely import Geometry

from building_evac.building.room_grid import OPEN_GAP
from building_evac.building.shapes import Floats, point_text
from building_evac.importers.dxf.gaps import DOOR_GAP, close_gaps
from building_evac.importers.dxf.items import DrawingItem, ItemsByRole, strokes_of
from building_evac.importers.dxf.layers import DOOR, FOR_VEHICLES
from building_evac.importers.dxf.swings import ANY_LEAF, Swing, swings
from building_evac.importers.notes import Notes
from building_evac.importers.outlines import (
    buffered,
    doorway_along,
)
from building_evac.importers.plan import Doorway

_WINDOW = re.compile(r"wind(?!fang)|fenster|glaz|fen(ê|e)tre", re.I)
_WIDEST_GATE = 6.0  # m; a larger arc is no swing, even on a layer of doors
_HALF_WALL = 0.25  # m to each side of a door, within which its wall is looked for


def find_doors(
    items: ItemsByRole, walls: list[Geometry], notes: Notes
) -> tuple[list[Doorway], list[Geometry]]:
    """Return the doorways, and the shapes that close every door and window."""
    windows = [*items["windows"], *(each for each in items["doors"] if _WINDOW.search(each.block))]
    doors = [each for each in items["doors"] if not _WINDOW.search(each.block)]
    glass, leaves = strokes_of(windows), shapely.union_all(strokes_of(doors))
    found = _door_swings(doors)
    swept = buffered(shapely.union_all([swing.sector for swing in found]), 0.15)
    jambs = shapely.MultiLineString(walls + glass)
    doorways = _paired([_closed_door(swing, leaves, jambs, found) for swing in found])
    for door in [each for each in doorways if each.width < OPEN_GAP]:
        doorways.remove(door)
        glass.append(door.strip(-0.02, 0.02).boundary)
        notes.left_out("Doors too narrow to pass", point_text(door.middle.round(1)))
    for item in (each for each in doors if each.lines):
        drawn = shapely.multilinestrings(item.strokes)
        is_plain = not found and (item.block or DOOR.search(item.layer))
        if (is_plain or DOOR.search(item.block)) and not drawn.intersects(swept):
            if (door := doorway_along(drawn, "door")).width >= DOOR_GAP[0]:
                is_service = FOR_VEHICLES.search(f"{item.layer} {item.block}")
                door.outside = "service" if is_service else "public"
                doorways.append(door)
        elif item.block and not DOOR.search(item.block):  # a window or a screen, by another name
            glass += [part for part in shapely.get_parts(drawn - swept) if part.length]
    barriers = glass + [door.strip(-0.02, 0.02, 0.12) for door in doorways]
    _narrow_to_wall_gaps(doorways, walls, notes)
    close_gaps(doorways, barriers, items, walls, glass, has_swings=bool(found))
    return doorways, barriers


def _door_swings(doors: list[DrawingItem]) -> list[Swing]:
    """Return the swings of door size. A small arc is a leaf only if it meets another."""
    found = [s for each in doors for s in swings(each) if ANY_LEAF[0] <= s.radius <= _WIDEST_GATE]
    tips = shapely.STRtree(shapely.points(np.reshape([each.ends for each in found], (-1, 2))))
    return [
        swing
        for swing in found
        if swing.radius >= OPEN_GAP
        or len(tips.query(shapely.multipoints(swing.ends), "dwithin", 0.1)) > 2
    ]


def _narrow_to_wall_gaps(doorways: list[Doorway], walls: list[Geometry], notes: Notes) -> None:
    """Narrow each door to the gap in its wall, and name those that have no gap."""
    tree = shapely.STRtree(walls)
    for door in doorways:
        band, places = door.strip(-_HALF_WALL, _HALF_WALL), np.arange(0.005, door.width, 0.01)
        is_free = np.ones(len(places), bool)
        for part in shapely.get_parts(tree.geometries[tree.query(band)] & band):
            spots = (shapely.get_coordinates(part) - door.middle) @ door.along + door.width / 2
            if len(spots):
                is_free &= (places < spots.min()) | (places > spots.max())
        where, clear = point_text(door.middle.round(1)), places[is_free]
        if len(clear) * 0.01 < OPEN_GAP:
            notes.guessed(
                "Doors count though their wall is drawn unbroken, at", where, lasting=True
            )
        elif (width := round(float(np.ptp(clear)) + 0.01, 2)) < door.width - 0.15:
            sentence = "Doors that are drawn wider than the gap in their wall are narrowed to it"
            notes.guessed(sentence, f"{where} from {door.width:.2f} to {width:g} m", lasting=True)
            door.middle = door.middle + door.along * (clear[0] + clear[-1] - door.width) / 2
            door.width = width


def _closed_door(swing: Swing, leaves: Geometry, walls: Geometry, others: list[Swing]) -> Doorway:
    """Return the doorway of a swing.

    The leaf is drawn open, so the doorway is the other radius, which ends at a wall or at a
    second leaf.
    """

    def misfit(end: Floats) -> float:
        radius = shapely.LineString([swing.hinge, end])
        drawn = (leaves & radius.buffer(0.07, cap_style="flat")).length / swing.radius
        onward = (end - swing.hinge) / swing.radius
        meets = any(np.hypot(*(end + onward * each.radius - each.hinge)) < 0.1 for each in others)
        gap = 0 if meets or not walls else walls.distance(shapely.Point(end))
        return float(min(drawn, 1) * 0.5 + min(gap, 0.4))

    end = min(swing.ends, key=misfit)
    return Doorway(
        "door", (swing.hinge + end) / 2, (end - swing.hinge) / swing.radius, swing.radius
    )


def _paired(leaves: list[Doorway]) -> list[Doorway]:
    """Return the doors, merging pairs of leaves that meet and dropping duplicates."""
    doors: list[Doorway] = []
    for leaf in leaves:
        tip = leaf.middle + leaf.along * leaf.width / 2
        for door in doors:
            if np.hypot(*(leaf.middle - door.middle)) < 0.25:
                break
            if (
                door.along @ leaf.along < -0.95
                and np.hypot(*(door.middle + door.along * door.width / 2 - tip)) < 0.15
            ):
                door.middle = door.middle + door.along * leaf.width / 2
                door.width += leaf.width
                break
        else:
            doors.append(leaf)
    return doors
