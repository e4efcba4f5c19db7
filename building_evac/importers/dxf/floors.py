"""Makes one floor of a drawing's items: its rooms, doors, stairwells, exits and start areas."""

import re

import numpy as np
import shapely
from shapely import Geometry

from building_evac.building.shapes import point_text
from building_evac.importers.dxf.doors import find_doors
from building_evac.importers.dxf.indoors import indoor_areas
from building_evac.importers.dxf.items import DrawingItem, ItemsByRole, strokes_of
from building_evac.importers.dxf.layers import NO_ROLE, short
from building_evac.importers.dxf.swings import gather_doors, swings
from building_evac.importers.enclosures import Label, named, rooms_of
from building_evac.importers.load_factors import STAIR
from building_evac.importers.notes import Notes
from building_evac.importers.outlines import (
    axes_of,
    bridged,
    buffered,
    filled,
    polygon_union,
    polygons,
    spaces_between,
    thickened,
)
from building_evac.importers.plan import ExitMark, PlanFloor, PlanRoom, clean_name
from building_evac.importers.rooms import note_inner_walls
from building_evac.importers.uses import use_of

_NARROWEST_EXIT = 0.9  # m that a marked area is taken to stand for
_LOWEST_STOREY = 2.0  # m
_APART = 2.0  # m between groups of rooms that are separate buildings


def _outlines(items: list[DrawingItem]) -> list[Geometry]:
    """Return the closed outlines, or else what loose lines enclose. Blocks here are symbols."""
    plain = [item for item in items if not item.block] or items
    closed = [area for item in plain for area in item.areas]
    return closed or spaces_between(strokes_of(plain))


def read_floor(name: str, items: ItemsByRole, notes: Notes) -> PlanFloor:
    """Return the floor that these items, which are in metres, show."""
    gather_doors(items, notes)
    for layer in sorted({item.layer for item in items[None] if item.lines}):
        notes.left_out(NO_ROLE, short(layer))
    floor, walls = PlanFloor(name), strokes_of(items["walls"])
    walls += [shapely.LineString(face) for item in items["walls"] for face in item.faces]
    texts = [
        (shapely.Point(at), text)
        for listed in items.values()
        for item in listed
        for at, text in item.texts
    ]
    labels: list[Label] = [(at, words) for at, text in texts if (words := _label(text))]
    floor.doorways, closures = find_doors(items, walls, notes)
    floor.obstacles = [area for item in items["obstacles"] for area in _solids(item)]
    if outlines := _outlines(items["walkable"]):
        floor.rooms = [PlanRoom("floor", area) for area in polygons(_with_holes(outlines))]
        floor.obstacles += polygons(thickened(walls)) if walls else []
    else:
        columns = [area.boundary for area in floor.obstacles if walls]
        draws_doors = any(swing for item in items["doors"] for swing in swings(item))
        areas = indoor_areas(walls + columns, closures, notes, close_gaps=draws_doors)
        areas = [area for area in areas if not any(each.covers(area) for each in floor.obstacles)]
        if outlines := _outlines(items["rooms"]):
            floor.rooms = _outlined_rooms(outlines, areas, labels, notes)
            note_inner_walls(floor.rooms, walls, notes)
        else:
            floor.rooms, floor.obstacles = rooms_of(areas, floor.doorways, labels), []
            notes.guessed("Doors are where a swing is drawn, or a wall has a gap")
    _note_other_floors(floor, items, notes)
    floor.wells = _wells(strokes_of(items["stairs"]), floor.rooms)
    for line in strokes_of(items["exits"]):
        middle, _, length, _ = axes_of(line)
        floor.exits.append(
            ExitMark(
                "exit", middle, max(length, _NARROWEST_EXIT) if line.is_closed else length, True
            )
        )
        notes.guessed(
            f"An exit is as wide as its mark is long, and an area at least {_NARROWEST_EXIT} m"
        )
    for area in (area for item in items["starts"] for area in item.areas):
        asked = [
            re.search(r"number\s*=\s*(\d{1,6})", text) for at, text in texts if area.intersects(at)
        ]
        floor.starts.append((area, next((int(match[1]) for match in asked if match), None)))
    return floor


def _label(text: str) -> str:
    """Return the text without its lines of values, such as `A=20 m²`."""
    return clean_name(" ".join(line for line in text.splitlines() if "=" not in line), "")


def _solids(item: DrawingItem) -> list[Geometry]:
    """Return an obstacle's closed areas. One that has none, such as a fence, is its lines."""
    if item.areas or not item.lines:
        return item.areas
    return polygons(thickened(item.strokes))


def _outlined_rooms(
    outlines: list[Geometry], enclosed: list[Geometry], labels: list[Label], notes: Notes
) -> list[PlanRoom]:
    """Return a room for each outline, and for each other area that walls enclose.

    Without those others, the doors into them would be taken for exits.
    """
    covered = polygon_union(outlines)
    others = [area for area in enclosed if (area & covered).area < 0.5 * area.area]
    added = rooms_of([part for area in others for part in polygons(area - covered)], [], labels)
    areas = [*outlines, *(room.polygon for room in added)]
    rooms = [named(area, labels, number) for number, area in enumerate(areas, start=1)]
    for room in rooms[len(outlines) :]:
        notes.guessed("Areas within the walls that have no room outline are rooms too", room.name)
    return rooms


def _note_other_floors(floor: PlanFloor, items: ItemsByRole, notes: Notes) -> None:
    """Note the signs that several storeys are drawn above or beside each other."""
    remedy = "give each storey its own drawing or layers"
    heights = [item.z for role in ("walls", "rooms") for item in items[role] if item.lines]
    if heights and np.ptp(heights) > _LOWEST_STOREY:
        notes.guessed(
            f"Walls drawn at heights from {min(heights):.1f} to {max(heights):.1f} m are one "
            f"floor; if they are not, {remedy}",
            lasting=True,
        )
    parts = polygons(bridged(polygon_union([room.polygon for room in floor.rooms]), _APART))
    if len(parts) > 1:
        notes.guessed(
            f"Plans that stand apart are buildings on one level; if they are not, {remedy}",
            *(point_text(np.round(part.centroid.coords[0], 1)) for part in parts),
            lasting=True,
        )


def _wells(treads: list[Geometry], rooms: list[PlanRoom]) -> list[Geometry]:
    """Return the stairwells. A room that is largely treads counts whole, to include landings."""
    drawn = polygons(buffered(filled(buffered(thickened(treads), 0.25)), -0.25)) if treads else []
    drawn = [area for area in drawn if area.area > 1]
    wells = [
        room.polygon
        for room in rooms
        if use_of(room.use) is STAIR
        or (room.polygon & polygon_union(drawn)).area > 0.35 * room.polygon.area
    ]
    return wells + [area for area in drawn if not polygon_union(wells).intersects(area.centroid)]


def _with_holes(outlines: list[Geometry]) -> Geometry:
    """An outline that lies clear within another is a hole in it."""
    holes = [one for one in outlines if any(other.contains_properly(one) for other in outlines)]
    return polygon_union(outlines) - polygon_union(holes)
