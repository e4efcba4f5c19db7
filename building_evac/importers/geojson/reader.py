"""Reads GeoJSON maps that give either rooms, or walls within an outline."""

import re
from collections import defaultdict

import shapely
from shapely import Geometry

from building_evac.building.shapes import shrunk
from building_evac.errors import InputError
from building_evac.importers.enclosures import rooms_of
from building_evac.importers.geojson.doors import (
    add_doors_and_exits,
    assume_doors,
    drawn_doors,
    width_of,
)
from building_evac.importers.geojson.features import Feature, read_features
from building_evac.importers.geojson.projection import project
from building_evac.importers.geojson.tags import tag, words_of_use
from building_evac.importers.load_factors import STAIR, UNKNOWN
from building_evac.importers.notes import Notes
from building_evac.importers.outlines import (
    buffered,
    largest,
    polygon_union,
    polygons,
    spaces_between,
    thickened,
)
from building_evac.importers.plan import (
    USUAL_RISER,
    USUAL_TREAD,
    Plan,
    PlanFloor,
    PlanRoom,
    ReaderOptions,
    located_name,
)
from building_evac.importers.sources import PlanFile
from building_evac.importers.uses import use_of

FeaturesByRole = dict[str, list[Feature]]
_USUAL_STAIR = 1.2  # m
_OUTDOORS = 0.2  # of an area's edge; with more of it on the outline, unwalled, it is no room


def read(sources: list[PlanFile], options: ReaderOptions) -> Plan:
    """Return the plan that the GeoJSON files describe, projected to metres."""
    plan = Plan()
    features, names, crs = read_features(sources, plan.notes)
    if not any(each.role in ("room", "wall", "outline") for each in features):
        raise InputError(
            f"{sources[0].path}: holds no rooms or walls with a level. Give GeoJSON polygons; for "
            "IMDF or a map of several files, give the whole folder." + plan.notes.clues()
        )
    features = project(plan, features, crs, options.units, sources[0])
    by_level: dict[int, FeaturesByRole] = defaultdict(lambda: defaultdict(list))
    for feature in features:
        for level in feature.levels:
            by_level[level][feature.role].append(feature)
    for level, roles in sorted(by_level.items()):
        if roles["room"] or roles["outline"] or roles["wall"]:
            plan.floors[level] = _floor(names.get(level, ""), level, roles, plan.notes)
        else:
            for each in (*roles["door"], *roles["exit"]):
                plan.notes.left_out("Doors on a level that has no rooms", each.located(level))
    for steps in (each for each in features if each.role == "steps"):
        _add_steps(plan, steps)
    return plan


def _floor(name: str, level: int, roles: FeaturesByRole, notes: Notes) -> PlanFloor:
    floor = PlanFloor(name, doorways=drawn_doors(level, roles["door"], notes))
    rooms = [_room(each, level, roles["label"], notes) for each in roles["room"]]
    floor.wells = [
        well for room in rooms if use_of(room.use) is STAIR and (well := largest(room.polygon))
    ]
    # An outline around rooms that have no walls says nothing of what parts them.
    has_walls = bool(roles["outline"] and roles["wall"]) or not rooms
    if has_walls:
        _rooms_between_walls(floor, level, roles, rooms, notes)
    else:
        floor.rooms = rooms + _floor_between(rooms, roles["outline"], level, notes)
    add_doors_and_exits(floor, level, roles["door"], roles["exit"], notes)
    if not has_walls:
        assume_doors(floor, level, roles["wall"], notes)
        solids = [each.geometry for each in (*roles["wall"], *roles["void"])]
        floor.obstacles = [each for each in solids if each.area] + _partitions(floor, solids)
    return floor


def _room(feature: Feature, level: int, labels: list[Feature], notes: Notes) -> PlanRoom:
    words, is_overruled = words_of_use(feature.tags)
    name = feature.name or feature.use or words or "room"
    if is_overruled:
        notes.guessed("Rooms whose name tells of more people than their tags", f"{level}/{name}")
    if use_of(words) is UNKNOWN:  # OpenStreetMap often maps a shop as a point in its room
        area = polygon_union([feature.geometry])
        inside = [words_of_use(each.tags)[0] for each in labels if area.intersects(each.geometry)]
        words = next((each for each in inside if use_of(each).area_each), words)
    given = str(feature.tags.get("occupants", "")).strip()
    count = re.fullmatch(r"(\d{1,7})(\.0+)?", given)
    if not count and given not in ("", "None"):
        sentence = "`occupants` that are no whole number, so the room's use decides"
        notes.left_out(sentence, f"{given[:20]!r} of {level}/{name}")
    return PlanRoom(name, feature.geometry, words, people=int(count[1]) if count else None)


def _floor_between(
    rooms: list[PlanRoom], outlines: list[Feature], level: int, notes: Notes
) -> list[PlanRoom]:
    """Return what the outline holds besides the rooms, as corridors."""
    free = polygon_union([each.geometry for each in outlines]) - polygon_union(
        [room.polygon for room in rooms]
    )
    found = (
        [PlanRoom("floor", area, "corridor") for area in spaces_between([], free)] if free else []
    )
    for room in found:
        where = located_name(level, room.name, room.polygon.centroid.coords[0])
        notes.guessed("The floor within the outline that is in no room is a corridor", where)
    return found


def _partitions(floor: PlanFloor, walls: list[Geometry]) -> list[Geometry]:
    """Return, as obstacles, the walls that are drawn as lines across a room and not around it."""
    lines = shapely.union_all([each for each in walls if each.length and not each.area])
    if lines.is_empty:
        return []
    inner = shapely.union_all([shrunk(polygon_union([room.polygon]), 0.15) for room in floor.rooms])
    gaps = shapely.union_all([door.strip(-0.2, 0.2) for door in floor.doorways])
    parts = [part for part in shapely.get_parts((lines & inner) - gaps) if part.length > 0.3]
    return polygons(thickened(parts)) if parts else []


def _rooms_between_walls(
    floor: PlanFloor, level: int, roles: FeaturesByRole, drawn: list[PlanRoom], notes: Notes
) -> None:
    outline = polygon_union([each.geometry for each in roles["outline"]]) or None
    barriers = [
        shapely.make_valid(each.geometry)
        for role in ("wall", "door", "void")
        for each in roles[role]
    ]
    areas = []
    for area in spaces_between(barriers, outline):
        unwalled = (
            (area.boundary & buffered(outline.boundary, 0.01)).length
            if outline and roles["wall"]
            else 0
        )
        if unwalled > _OUTDOORS * area.length:
            notes.left_out(
                "Areas within the outline, but outside its walls",
                located_name(level, "area", area.centroid.coords[0]),
            )
        else:
            areas.append(area)
    labels = [(polygon_union([room.polygon]), _label(room)) for room in drawn]
    floor.rooms = rooms_of(areas, floor.doorways, labels)
    for room in floor.rooms:
        if room.name == "no_geometry":
            notes.guessed("Unmapped areas are open floor", f"{level}/{room.name}")
    for (area, _), given in zip(labels, drawn, strict=True):
        host = max(floor.rooms, key=lambda room: (room.polygon & area).area, default=None)
        if given.people is not None and host and host.polygon.intersects(area):
            host.people = (host.people or 0) + given.people
        elif given.people:
            notes.left_out("People in no walled room", f"{given.people} in {level}/{given.name}")


def _label(room: PlanRoom) -> str:
    """Return words that both name the room and give its use."""
    return room.name if use_of(room.name) is use_of(room.use) else f"{room.use} ({room.name})"


def _add_steps(plan: Plan, steps: Feature) -> None:
    low, high = steps.levels[0], steps.levels[-1]
    path = shapely.get_coordinates(steps.geometry.simplify(0.05)).round(2).tolist()
    if low == high:
        plan.notes.left_out(
            "Short flights, taken as level floor", located_name(low, "steps", path[0])
        )
        return
    if unmapped := [level for level in range(low, high + 1) if level not in plan.floors]:
        plan.notes.left_out(
            "Steps to a level that is not mapped, and everyone on that level",
            f"{located_name(low, 'steps', path[0])} (level {unmapped[0]})",
        )
        return
    if tag(steps.tags, "conveying") not in ("", "no"):
        plan.notes.guessed(
            "Escalators are stopped, and walked", located_name(low, "steps", path[0])
        )
    incline = tag(steps.tags, "incline")
    if not re.match(r"up|down|[-+]?\d", incline):
        plan.notes.guessed(
            "Steps climb the way that they are drawn", located_name(low, "steps", path[0])
        )
    plan.stairs.append(
        {
            "name": "stair",
            "levels": (low, high),
            "width": width_of(steps, _USUAL_STAIR, low, plan.notes),
            "riser": USUAL_RISER,
            "tread": USUAL_TREAD,
            "flights": [{"path": path[::-1] if incline.startswith(("down", "-")) else path}],
            "remark": "assumed: the plan gives only its line",
        }
    )
