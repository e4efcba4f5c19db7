"""Puts exits that are marked by a point onto a wall."""

import numpy as np
import shapely
from shapely import Geometry

from building_evac.building.doors import THICKEST_WALL, first_hit
from building_evac.building.shapes import Floats, edges, point_text
from building_evac.errors import InputError
from building_evac.importers.notes import Notes
from building_evac.importers.outlines import largest
from building_evac.importers.plan import Doorway, ExitMark, PlanFloor, PlanRoom, located_name
from building_evac.importers.rooms import snapped

_NEAR = 1.5  # m from a mark to its wall
_BLOCK = THICKEST_WALL + 0.05  # m; the depth of the block that carries a free-standing exit


def outer_walls(rooms: list[PlanRoom], at: Floats, width: float) -> list[tuple[float, Doorway]]:
    """Return (distance, doorway) for each place on an outer wall near `at`, nearest first."""
    areas, found = [room.polygon for room in rooms], []
    walls = np.concatenate([edges(area) for area in areas])
    distances = shapely.distance(shapely.linestrings(walls), shapely.Point(at))
    for index in np.argsort(distances, kind="stable")[:200]:
        start, end = walls[index]
        length = float(np.hypot(*(end - start)))
        along, fits = (end - start) / length, min(width, length)
        middle = start + along * np.clip((at - start) @ along, fits / 2, length - fits / 2)
        outward = np.array([along[1], -along[0]])
        if length >= 0.4 and first_hit(areas, middle, outward, THICKEST_WALL) is None:
            off = float(np.hypot(*(middle - at))) + (width - fits)
            found.append((off, Doorway("exit", middle, along, fits, "exit")))
    return sorted(found, key=lambda each: each[0])


def mark_exits(floor: PlanFloor, level: int, notes: Notes) -> None:
    """Add a doorway to the floor for each of its exit marks."""
    for mark in floor.exits:
        if mark.is_from_user:
            mark = _in_place_of_a_door(mark, floor)
        walls = outer_walls(floor.rooms, mark.at, mark.width) if floor.rooms else []
        name = located_name(level, mark.name, mark.at)
        if walls and walls[0][0] <= _NEAR + (mark.width / 2 if not mark.is_from_user else 0):
            doorway = walls[0][1]
            if doorway.width < mark.width - 0.05:
                notes.guessed("Narrowed to fit their wall", f"{name} to {doorway.width:.2f} m")
        elif mark.may_stand_free and (free := _standing_free(mark, floor)):
            doorway = free
            notes.guessed("Exits that stand free within a room, on a block", name)
        elif mark.is_from_user:
            hint = f" The nearest is at {point_text(walls[0][1].middle)}." if walls else ""
            raise InputError(
                f"--exit {point_text(mark.at)} is in no room of level {level}, and by no outer "
                f"wall.{hint} Give X,Y,WIDTH in metres, and a fourth number for another level."
            )
        else:
            notes.left_out("Exits that lie on no outer wall", name)
            continue
        doorway.name, doorway.outside = mark.name, mark.outside
        floor.doorways.insert(0, doorway)


def _in_place_of_a_door(mark: ExitMark, floor: PlanFloor) -> ExitMark:
    """Remove any door at the mark, and return the mark moved onto the inner room's wall.

    The inner room is the one of the two that has more doors.
    """
    for door in floor.doorways:
        if door.kind == "exit" or np.hypot(*(door.middle - mark.at)) > THICKEST_WALL:
            continue
        floor.doorways.remove(door)
        spots = shapely.points(np.reshape([each.middle for each in floor.doorways], (-1, 2)))
        sides = [
            room
            for room in floor.rooms
            if room.polygon.intersects(door.strip(-1, 1, -0.45 * door.width))
        ]
        sides.sort(
            key=lambda room: (shapely.dwithin(room.polygon, spots, 0.6).sum(), room.polygon.area)
        )
        if len(sides) == 2:
            beyond = sides[1].polygon.buffer(_BLOCK) & door.strip(
                -2, 2, max(mark.width - door.width, 0) / 2 + 0.1
            )
            sides[0].polygon = largest(snapped(sides[0].polygon - beyond)) or sides[0].polygon
        if sides:
            return mark._replace(
                at=np.array(
                    shapely.shortest_line(
                        sides[-1].polygon.boundary, shapely.Point(door.middle)
                    ).coords[0]
                )
            )
        break
    return mark


def _standing_free(mark: ExitMark, floor: PlanFloor) -> Doorway | None:
    """Cut a block out of the room near the mark, and return an exit in its most open face."""
    point = shapely.Point(mark.at)
    room = min(
        floor.rooms,
        key=lambda each: (each.polygon.distance(point), -each.polygon.area),
        default=None,
    )
    if room is None or room.polygon.distance(point) > THICKEST_WALL:
        return None
    free = room.polygon - shapely.union_all(room.obstacles)
    walls = edges(room.polygon)
    start, end = walls[np.argmax(np.hypot(*(walls[:, 1] - walls[:, 0]).T))]
    axis = (end - start) / np.hypot(*(end - start))
    turns = [axis, -axis, axis[::-1] * (1, -1), axis[::-1] * (-1, 1)]
    for shift in (0, 0.5, 1, 1.5, 2):
        options = [Doorway("", mark.at, along, mark.width, "exit") for along in turns]
        options = [
            Doorway("", mark.at + s * o.across, o.along, o.width, "exit")
            for o in options
            for s in {shift, -shift}
        ]
        options = [o for o in options if free.covers(o.strip(-_BLOCK, 0.6, -0.01))]
        if options:
            best = max(options, key=lambda option: _floor_before(option, free))
            room.polygon = largest(snapped(room.polygon - best.strip(-_BLOCK, 0, 0.01)))
            return best
    return None


def _floor_before(doorway: Doorway, free: Geometry) -> float:
    return float((free & doorway.strip(0, 50, 10)).area)
