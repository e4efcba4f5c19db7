"""Makes a floor's doors and exits of a map's features, and adds the doors that maps omit."""

import numpy as np
import shapely

from building_evac.building.doors import THICKEST_WALL
from building_evac.building.shapes import Floats, edges
from building_evac.importers.boundaries import open_stretches
from building_evac.importers.doors import NO_WAY_OUT
from building_evac.importers.geojson.features import Feature
from building_evac.importers.geojson.tags import access_of, parse_length, tag
from building_evac.importers.notes import Notes
from building_evac.importers.outlines import (
    bridged,
    buffered,
    doorway_along,
    largest,
    polygon_union,
    polygons,
)
from building_evac.importers.plan import (
    ASSUMED_DOOR,
    Doorway,
    ExitMark,
    PlanFloor,
    PlanRoom,
)
from building_evac.importers.uses import is_corridor
from building_evac.scenario.limits import NARROWEST_DOOR, WIDEST_DOOR

_USUAL_DOOR, _USUAL_EXIT = 0.9, 1.2  # m
_WIDTH_KEYS = ("width", "door:width", "width:door", "est_width")


def width_of(feature: Feature, usual: float, level: int, notes: Notes, drawn: float = 0) -> float:
    """Return the lesser of the stated and the `drawn` width, or `usual` if there is neither."""
    text = next(filter(None, (tag(feature.tags, key) for key in _WIDTH_KEYS)), "")
    stated, where = parse_length(text), feature.located(level)
    if stated and NARROWEST_DOOR <= stated <= WIDEST_DOOR:
        if drawn and abs(stated - drawn) > 0.1:
            sentence = "Doors whose `width` is not as they are drawn have the lesser"
            notes.guessed(sentence, f"{where} ({stated:g} and {drawn:.2f} m)", lasting=True)
        return min(stated, drawn or stated)
    if text:
        sentence = f"Widths that are no length from {NARROWEST_DOOR} to {WIDEST_DOOR:g} m"
        notes.left_out(sentence, f"{text!r} of {where}, taken as {drawn or usual:.2f} m")
    elif not drawn:
        notes.guessed(f"{usual} m wide, for lack of a width", where)
    return drawn or usual


def drawn_doors(level: int, doors: list[Feature], notes: Notes) -> list[Doorway]:
    """Return a doorway for each door that is a line or an area."""
    found = []
    for each in (door for door in doors if door.geometry.length):
        door = doorway_along(each.geometry, each.name or "door")
        door.width = width_of(each, _USUAL_DOOR, level, notes, door.width)
        door.outside = access_of(each.tags)
        found.append(door)
    return found


def add_doors_and_exits(
    floor: PlanFloor, level: int, doors: list[Feature], exits: list[Feature], notes: Notes
) -> None:
    """Add the doors that are points, and the exits. An entrance between two rooms is a door."""
    areas = [part for room in floor.rooms for part in polygons(room.polygon)]
    indoors = buffered(bridged(polygon_union(areas), THICKEST_WALL), -0.3)
    walls = np.concatenate([np.empty((0, 2, 2)), *map(edges, areas)])
    points = [each for each in doors if not each.geometry.length]
    for each in exits:
        at, access = each.geometry.centroid, access_of(each.tags)
        is_inner = indoors.contains(at) and shapely.dwithin(areas, at, THICKEST_WALL).sum() > 1
        if is_inner and (access != "barred" or tag(each.tags, "door")):
            floor.doorways += drawn_doors(level, [each], notes)
            points += [each] * (not each.geometry.length)
        elif access == "barred":
            notes.left_out(NO_WAY_OUT, each.located(level), lasting=False)
        elif level != min(each.levels, key=abs):
            notes.left_out(
                "Entrances on several levels, but for that nearest the ground", each.located(level)
            )
        else:
            line = doorway_along(each.geometry, "")
            width = width_of(each, _USUAL_EXIT, level, notes, line.width)
            floor.exits.append(ExitMark(each.name or "exit", line.middle, width, outside=access))
    for door in points if len(walls) else ():
        start, end = walls[np.argmin(shapely.distance(shapely.linestrings(walls), door.geometry))]
        along: Floats = (end - start) / np.hypot(*(end - start))
        middle, width = np.array(door.geometry.coords[0]), width_of(door, _USUAL_DOOR, level, notes)
        floor.doorways.append(
            Doorway(door.name or "door", middle, along, width, outside=access_of(door.tags))
        )


def assume_doors(floor: PlanFloor, level: int, barriers: list[Feature], notes: Notes) -> None:
    """Add the openings that maps omit: between corridors, and from rooms onto corridors."""
    rooms = [
        PlanRoom(room.name, largest(room.polygon), room.use)
        for room in floor.rooms
        if largest(room.polygon)
    ]
    corridors = [room for room in rooms if is_corridor(room.use)]
    spots = shapely.multipoints(np.reshape([door.middle for door in floor.doorways], (-1, 2)))
    walls = shapely.STRtree([each.geometry for each in barriers])
    for room in rooms:
        others = corridors[corridors.index(room) + 1 :] if room in corridors else corridors
        if room in corridors:
            for other, stretch in open_stretches(room, others, walls, gap=0.1):
                if not spots.dwithin(buffered(room.polygon, 0.2) & buffered(other.polygon, 0.2), 0):
                    floor.doorways.append(stretch)
                    notes.guessed("Corridors that touch are open to each other")
        elif not room.polygon.dwithin(spots, 0.3):
            found = [stretch for _, stretch in open_stretches(room, others, walls, gap=0.3)]
            for door in sorted(found, key=lambda stretch: -stretch.width)[:1]:
                door.name, door.width = ASSUMED_DOOR, min(door.width, _USUAL_DOOR)
                floor.doorways.append(door)
                sentence = f"One door of {_USUAL_DOOR} m to the corridor, for rooms that have none"
                notes.guessed(sentence, f"{level}/{room.name}")
