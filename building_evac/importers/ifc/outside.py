"""Gives outside stairs and ramps the landings and exits that no space stands for."""

import shapely
from shapely import Geometry

from building_evac.building.doors import THICKEST_WALL
from building_evac.importers.notes import Notes
from building_evac.importers.outlines import (
    bridged,
    buffered,
    filled,
    largest,
    polygon_union,
    polygons,
)
from building_evac.importers.plan import Doorway, PlanFloor, PlanRoom, located_name

_LANDING = 1.0  # m; the least depth of floor before a flight
_FURTHEST_DOOR = 3.0  # m from a flight, where the model shows no floor between them


def loose_ends(floor: PlanFloor, ends: list[Doorway]) -> list[Doorway]:
    """Return the ends of flights that are outside the building. Each end faces `across`."""
    indoors = _indoors(floor)
    return [
        end
        for end in ends
        if not indoors.intersects(end.strip(0.02, THICKEST_WALL, -0.45 * end.width))
    ]


def add_ground_exits(floor: PlanFloor, ends: list[Doorway], notes: Notes) -> None:
    """Add a patch of ground before each of these ends, with an exit on its far side."""
    rooms = polygon_union([room.polygon for room in floor.rooms])
    for end in ends:
        floor.rooms.append(
            PlanRoom("stair foot", largest(end.strip(0, _LANDING) - rooms), "landing")
        )
        middle = end.middle + _LANDING * end.across
        floor.doorways.append(Doorway("outside stair", middle, -end.along, end.width, "exit"))
        sentence = "Stairs that end outside all spaces on the ground lead to safety"
        notes.guessed(sentence, located_name(0, end.name, end.middle), lasting=True)


def add_landings(
    floor: PlanFloor, level: int, ends: list[Doorway], decks: list[Geometry], notes: Notes
) -> None:
    """Add the landing at each of these ends, which joins it to doors and to the next flight.

    Args:
        decks: The slabs, outdoor spaces and stairs' own landings at this floor's height.
    """
    indoors = _indoors(floor)
    outdoor_floor = polygons(bridged(polygon_union(decks), 0.1) - indoors)
    sills = [
        side
        for door in floor.doorways
        for side in (door.strip(0, _LANDING, 0.1), door.strip(-_LANDING, 0, 0.1))
        if door.kind == "door" and not indoors.intersects(side.centroid)
    ]
    pads, areas = [end.strip(0, max(end.width, _LANDING)) for end in ends], []
    for end, pad in zip(ends, pads, strict=True):
        if found := [deck for deck in outdoor_floor if (deck & pad).area > pad.area / 4]:
            areas += found
        else:
            near = [each for each in (*pads, *sills) if each.dwithin(pad, _FURTHEST_DOOR)]
            ahead = [each for each in near if end.strip(-0.1, 50, 50).contains(each.centroid)]
            areas.append(polygon_union(ahead).convex_hull)
    # A slab runs on under the walls, which must still part the landing from the rooms.
    for area in polygons(polygon_union(areas) - buffered(indoors, 0.05)):
        if shapely.intersects(area, pads).any():
            floor.rooms.append(PlanRoom("outside landing", area, "landing"))
            where = located_name(level, "outside landing", area.centroid.coords[0])
            notes.guessed("Floor that has no space, but that an outside stair leads to", where)


def _indoors(floor: PlanFloor) -> Geometry:
    return filled(bridged(polygon_union([room.polygon for room in floor.rooms]), 2 * THICKEST_WALL))
