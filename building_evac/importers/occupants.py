"""Estimates each room's occupants, and notes the rooms that have no way out."""

from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np
import shapely
from shapely import Geometry

from building_evac.building.parts import Building, Zone
from building_evac.calibration import CALIBRATIONS
from building_evac.importers.load_factors import SHAFT, UNKNOWN, RoomUse
from building_evac.importers.notes import Notes
from building_evac.importers.occupant_load import Load, floor_loads, room_uses
from building_evac.importers.outlines import buffered
from building_evac.importers.plan import ASSUMED_DOOR, Plan, PlanFloor, PlanRoom, located_name
from building_evac.importers.rooms import shared_out, snapped
from building_evac.routing.graph import RouteGraph

# As in a building file, with a `remark`. One that is `unused` is written as a comment.
GroupEntry = dict[str, Any]
_GIVEN = "as the plan says"
_LEAST_POCKET = 1.0  # m² of floor out of reach, below which no note is made
_LEAST_OVERLAP = 1.0  # m² of a start area in a second room; less is an accident of drawing


class _Place(NamedTuple):
    """Where in a zone people may start (None for anywhere), and how many m² that is."""

    zone: Zone
    area: Geometry | None
    floor_area: float
    has_door: bool


def occupants(plan: Plan, building: Building) -> list[GroupEntry]:
    """Return the `people` entries: the plan's own counts, or else by each room's area and use."""
    reached = RouteGraph(building, CALIBRATIONS["none"]).places_with_a_way_out()  # skips necks
    entered = {
        (z, f.part)
        for each in building.openings
        if not each.short_name.startswith(ASSUMED_DOOR)
        for z, f in zip(each.zones, each.thresholds, strict=True)
    }
    entered |= reached
    with_a_way_down = {zone.level for zone, _ in reached if not zone.stair}
    groups: list[GroupEntry] = []
    uses, notes = room_uses(plan), plan.notes
    for level, floor in plan.floors.items():
        places = {}
        for room in floor.rooms:
            zone = building.zones[f"{level}/{room.name}"]
            parts = np.unique(zone.grid.part[zone.grid.walkable]).tolist()
            has_door = [part for part in parts if (zone, part) in entered]
            has_way_out = [part for part in parts if (zone, part) in reached]
            if not has_way_out:
                reason = _reason(bool(has_door), level in with_a_way_down, bool(room.people))
                notes.no_way_out(reason, zone.name, lasting=uses[room] is not SHAFT)
            reach = _within_reach(
                zone, has_way_out or has_door or parts, notes if uses[room].area_each else Notes()
            )
            places[room] = _Place(zone, *reach, bool(has_door))
        groups += _floor_groups(floor, level, places, uses, notes)
    if not any(group["count"] and not group.get("unused") for group in groups):
        groups += _fallback_group(reached, notes)
    groups = [group for group in groups if group["count"]]
    _note_empty_rooms(plan, groups, uses)
    return groups


def _floor_groups(
    floor: PlanFloor,
    level: int,
    places: dict[PlanRoom, _Place],
    uses: dict[PlanRoom, RoomUse],
    notes: Notes,
) -> Iterator[GroupEntry]:
    if floor.starts:
        yield from _in_start_areas(floor, level, list(places.values()), notes)
        return
    loads = floor_loads({room: place.floor_area for room, place in places.items()}, uses)
    remainder = 0.5  # fractions of people add up over a floor
    for room, (zone, area, _, has_door) in places.items():
        use, load = uses[room], loads[room]
        if room.people is not None:
            yield _group(zone, _that_fit(room.people, zone, area, notes), area, _GIVEN)
        elif load.people:
            if use is UNKNOWN:
                notes.guessed("Rooms of unknown use are offices", zone.name)
            count, remainder = divmod(remainder + load.people, 1)
            fitting = _that_fit(int(count), zone, area, notes)
            yield _group(zone, fitting, area, _assumption(use, load)) | {"unused": not has_door}


def _assumption(use: RoomUse, load: Load) -> str:
    if not use.area_each:
        return "assumed: its part of the floor's gross area"
    shared = f", with {load.shared_area:.0f} m² of shared floor" * (load.shared_area >= 1)
    return f"assumed: {use.name}, {use.area_each:g} m² each{shared}"


def _note_empty_rooms(plan: Plan, groups: list[GroupEntry], uses: dict[PlanRoom, RoomUse]) -> None:
    occupied = {(group["levels"], group["in"]) for group in groups}
    for level, floor in plan.floors.items():
        for room in (each for each in floor.rooms if (level, each.name) not in occupied):
            if floor.starts or room.people is not None:
                reason = _GIVEN
            elif uses[room].area_each:
                reason = "as their load is less than one person"
            else:
                reason = f"as their use is `{uses[room].name}`"
            plan.notes.guessed(f"Rooms that get nobody, {reason}", f"{level}/{room.name}")


def _group(zone: Zone, count: int, area: Geometry | None, remark: str) -> GroupEntry:
    return {
        "in": zone.short_name,
        "levels": zone.level,
        "count": count,
        "area": area,
        "remark": remark,
    }


def _reason(has_door: bool, level_is_served: bool, has_stated_people: bool) -> str:
    if not has_door and has_stated_people:
        return "The plan gives them people but no door, so their people will be trapped"
    if not has_door:
        return "The plan gives them no door, so nobody is put in them"
    if not level_is_served:
        return "No stair leads from their level to an exit, so their people will be trapped"
    return "A door, a stair or an --exit is missing beyond them, so their people will be trapped"


def _within_reach(zone: Zone, parts: list[int], notes: Notes) -> tuple[Geometry | None, float]:
    """Return where people may start, if that is not everywhere, and the area of that floor."""
    grid = zone.grid
    cut_off = grid.walkable[~np.isin(grid.part[grid.walkable], parts)]
    if not len(cut_off):
        return None, zone.polygon.area
    cell = max(grid.lattice.cell_u, grid.lattice.cell_v)
    pockets = shapely.union_all(
        shapely.buffer(shapely.points(grid.lattice.centres[cut_off]), cell, cap_style="square")
    )
    lost = float(grid.floor_area[cut_off].sum())
    if lost >= _LEAST_POCKET:
        notes.no_way_out(
            "Floor behind a gap too narrow to pass, where nobody is put",
            f"{lost:.0f} m² of {zone.name}",
        )
    area = snapped(buffered(zone.polygon.envelope, 1) - pockets.simplify(cell / 4))
    return area, (area & zone.polygon).area


def _in_start_areas(
    floor: PlanFloor, level: int, places: list[_Place], notes: Notes
) -> Iterator[GroupEntry]:
    for start, given in floor.starts:
        overlaps = {place: (place.zone.polygon & start).area for place in places}
        enough = min(_LEAST_OVERLAP, max(overlaps.values(), default=0.0))
        hosts = {place: area for place, area in overlaps.items() if area and area >= enough}
        if not hosts:
            where = located_name(level, "area", start.centroid.coords[0])
            notes.left_out("Start areas that lie in no room, and their people", where)
            continue
        people = max(round(start.area / UNKNOWN.area_each), 1) if given is None else given
        remark = f"assumed: {UNKNOWN.area_each:g} m² each" if given is None else _GIVEN
        for host, count in zip(hosts, shared_out(people, [*hosts.values()]), strict=True):
            area = snapped(start if host.area is None else start & host.area)
            yield _group(host.zone, _that_fit(count, host.zone, area, notes), area, remark)


def _that_fit(count: int, zone: Zone, area: Geometry | None, notes: Notes) -> int:
    centres = zone.grid.lattice.centres[zone.grid.walkable]
    cells = len(centres) if area is None else int(shapely.intersects_xy(area, *centres.T).sum())
    if count > cells:
        notes.left_out("People who do not fit", f"{count - cells} in {zone.name}")
    return min(count, cells)


def _fallback_group(reached: set[tuple[Zone, int]], notes: Notes) -> list[GroupEntry]:
    """Return a group for the largest room with a way out, so that an empty plan can run."""
    rooms = {zone for zone, _ in reached if not zone.stair}
    zone = max(rooms, key=lambda each: (each.polygon.area, each.name), default=None)
    if zone is None:
        return []
    area, floor = _within_reach(zone, [part for each, part in reached if each is zone], Notes())
    count = max(round(floor / UNKNOWN.area_each), 1)
    notes.guessed("No room's use calls for anyone, so an office's load is put in", zone.name)
    return [_group(zone, count, area, "assumed: no room's use calls for anyone")]
