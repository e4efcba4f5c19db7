"""Fits a floor's doorways to its rooms, by the same rules as a building file's."""

from collections.abc import Iterator
from itertools import pairwise, product
from typing import NamedTuple

import numpy as np
import shapely
from shapely import Geometry

from building_evac.building.doors import THICKEST_WALL, DoorFinder, Placement, Space
from building_evac.building.room_grid import OPEN_GAP
from building_evac.building.shapes import Floats
from building_evac.importers.load_factors import CAR_PARK, SHAFT, STORE
from building_evac.importers.notes import Notes
from building_evac.importers.outlines import buffered, filled, largest
from building_evac.importers.plan import Doorway, PlanFloor, PlanRoom, located_name, unique
from building_evac.importers.rooms import RoomGrids, snapped
from building_evac.importers.uses import is_corridor, use_of
from building_evac.scenario.limits import NARROWEST_DOOR, WIDEST_DOOR
from building_evac.scenario.schema import DoorSpec

NO_WAY_OUT = "Outer doors that the plan says are no way out"
_DEEPEST_DOORWAY = 1.3  # m; the thickest wall that a door is followed through
_MAX_DOOR_OFFSET = 0.9  # m that a door may be drawn from its room
_WIDEST_WINDOW = 4.0  # m; a wider gap may well be an entrance
_NICHE = 0.3  # m that the floor added for a doorway reaches into each room


class Crossing(NamedTuple):
    """Where a doorway leaves one room and enters another, in m across its wall."""

    rooms: tuple[PlanRoom | None, PlanRoom | None]
    start: float
    end: float


class FittedDoors:
    """The doors of one floor that pass the loader's placement rules."""

    def __init__(self, spaces: dict[PlanRoom, Space]) -> None:
        self.spaces = spaces
        self.doors: list[tuple[DoorSpec, Placement]] = []
        self.finder = DoorFinder(list(spaces.values()))
        self.service_exits: set[str] = set()
        self._names: set[str] = set()

    def add(
        self, name: str, candidates: Iterator[tuple[Floats, float]], rooms: list[PlanRoom]
    ) -> float | None:
        """Add the first candidate that joins exactly these rooms; return its width, or None."""
        wanted = {self.spaces.get(room) for room in rooms}
        for at, width in candidates:
            x, y = at.round(3).tolist()
            door = DoorSpec(name=name, at=(x, y), width=round(width, 3), exit=len(rooms) == 1)
            try:
                placement = self.finder.place(door)
            except ValueError:
                continue
            is_free = not any(placement.overlaps(other) for _, other in self.doors)
            if is_free and set(placement.spaces) == wanted:
                named = door.model_copy(update={"name": unique(name, self._names)})
                self.doors.append((named, placement))
                return width
        return None

    def has_door_at(self, at: Floats) -> bool:
        """Return whether a door already covers this point."""
        return any(np.hypot(*(at - door.at)) < door.width / 2 + 0.1 for door, _ in self.doors)


def door_candidates(
    at: Floats, along: Floats, width: float, *, may_narrow: bool
) -> Iterator[tuple[Floats, float]]:
    """Yield positions and widths for a door: first as drawn, then shifted and narrowed."""
    width = min(width, WIDEST_DOOR)
    losses = (0, 0.04, 0.1, 0.2, 0.3 * width, 0.5 * width) if may_narrow else (0, 0.02)
    for loss, shift in product(losses, (0, 0.05, -0.05, 0.15, -0.15)):
        if width - loss >= max(min(OPEN_GAP, width), NARROWEST_DOOR):
            yield at + along * (shift + np.sign(shift) * max(loss / 2 - 0.05, 0)), width - loss


def fit_doors(
    floor: PlanFloor, level: int, cuts: list[Geometry], grids: RoomGrids, notes: Notes
) -> FittedDoors:
    """Place the floor's doorways in its rooms' walls, and return the doors that fit.

    If a door does not fit the rooms as drawn, they are extended into the wall to meet it.
    """
    crossings = dict(_usable(floor, level, grids.spaces(floor.rooms, cuts), cuts, notes))
    trial = FittedDoors(grids.spaces(floor.rooms, cuts))
    for doorway, crossing in crossings.items():
        is_door = doorway.kind in ("door", "exit")
        fits = _add(trial, doorway, crossing, may_narrow=not is_door)
        may_carve = is_door or crossing.end - crossing.start > THICKEST_WALL
        if may_carve and not fits and not trial.has_door_at(_door_position(doorway, crossing)):
            crossings[doorway] = _carve_niche(doorway, crossing, floor.rooms)
    fitted = FittedDoors(grids.spaces(floor.rooms, cuts))
    for doorway, crossing in crossings.items():
        width, name = (
            _add(fitted, doorway, crossing, may_narrow=True),
            located_name(level, doorway.name, doorway.middle),
        )
        if width is None and fitted.has_door_at(_door_position(doorway, crossing)):
            if doorway.kind == "door":
                notes.left_out("Doors in the same place as another", name)
        elif width is None:
            notes.left_out("Doors and openings that fit no wall", name)
        elif doorway.kind in ("door", "exit") and width < doorway.width - 0.05:
            notes.guessed("Narrowed to fit their wall", f"{name} to {width:.2f} m")
    return fitted


def reserve_service_exits(floors: dict[int, FittedDoors], notes: Notes) -> None:
    """Make the outer doors of plant rooms, stores and garages a last resort, and name them."""
    for level, fitted in floors.items():
        for index, (door, placement) in enumerate(fitted.doors):
            if door.name in fitted.service_exits:
                fitted.doors[index] = door.model_copy(update={"known": 0.0}), placement
                notes.guessed(
                    "Service, revolving and roller doors, and those of plant rooms, stores and "
                    "garages, are exits of last resort (`known: 0`); delete any that is locked",
                    located_name(level, door.name, door.at),
                    lasting=True,
                )


def _door_position(doorway: Doorway, crossing: Crossing) -> Floats:
    return doorway.middle + doorway.across * (crossing.start + crossing.end) / 2


def _add(
    fitted: FittedDoors, doorway: Doorway, crossing: Crossing, *, may_narrow: bool
) -> float | None:
    options = door_candidates(
        _door_position(doorway, crossing), doorway.along, doorway.width, may_narrow=may_narrow
    )
    rooms, name = [room for room in crossing.rooms if room], doorway.name
    if name == "door":
        own = min(rooms, key=lambda room: (is_corridor(room.use), room.polygon.area))
        name = f"{own.name} {'door' if len(rooms) == 2 else 'exit'}"
    width = fitted.add(name, options, rooms)
    if width and len(rooms) == 1:
        # An exit that is marked as one is public, whatever room it is in.
        is_back_door = doorway.kind == "door" and use_of(rooms[0].use) in (STORE, CAR_PARK, SHAFT)
        if is_back_door or doorway.outside == "service":
            fitted.service_exits.add(fitted.doors[-1][0].name)
    return width


def _usable(
    floor: PlanFloor, level: int, spaces: dict[PlanRoom, Space], cuts: list[Geometry], notes: Notes
) -> Iterator[tuple[Doorway, Crossing]]:
    rooms = list(spaces)
    tree = shapely.STRtree([room.polygon for room in rooms])
    everything = shapely.union_all([*tree.geometries, *cuts])
    indoors = buffered(filled(buffered(everything, _DEEPEST_DOORWAY / 2)), -_DEEPEST_DOORWAY / 2)
    for doorway in sorted(floor.doorways, key=lambda each: each.kind not in ("exit", "door")):
        name, crossing = (
            located_name(level, doorway.name, doorway.middle),
            _crossing(doorway, rooms, tree),
        )
        if doorway.kind == "exit" and rooms:
            inside = shapely.Point(doorway.middle + 0.1 * doorway.across)
            yield doorway, Crossing((None, rooms[tree.nearest(inside)]), 0, 0)
        elif crossing and all(crossing.rooms):
            yield doorway, crossing
        elif doorway.kind != "door":
            if crossing and doorway.kind == "guess":
                sentence = "Gaps in outer walls that show no door, taken as windows"
                notes.left_out(sentence, name, lasting=doorway.width > _WIDEST_WINDOW)
        elif crossing is None:
            notes.left_out("Doors that part no two rooms", name)
        elif indoors.contains(shapely.Point(_beyond(doorway, crossing))):
            notes.left_out("Doors to a closed area or a courtyard", name)
        elif doorway.outside == "barred":
            notes.left_out(NO_WAY_OUT, name)
        elif level != 0:
            notes.left_out("Outer doors off the ground floor; --exit makes one an exit", name)
        else:
            yield doorway, crossing


def _beyond(doorway: Doorway, crossing: Crossing) -> Floats:
    return _door_position(doorway, crossing) + doorway.across * _MAX_DOOR_OFFSET * (
        1 if crossing.rooms[0] else -1
    )


def _crossing(doorway: Doorway, rooms: list[PlanRoom], tree: shapely.STRtree) -> Crossing | None:
    reach = _DEEPEST_DOORWAY + _MAX_DOOR_OFFSET
    probe = shapely.LineString(doorway.middle + np.outer([-reach, reach], doorway.across))
    spans: list[tuple[float, float, PlanRoom | None]] = []
    for index in tree.query(probe, predicate="intersects"):
        for part in shapely.get_parts(probe & rooms[index].polygon):
            depths = (shapely.get_coordinates(part) - doorway.middle) @ doorway.across
            spans += [(depths.min(), depths.max(), rooms[index])] if part.length > 0.01 else []
    spans = [(-np.inf, -np.inf, None), *sorted(spans, key=lambda s: s[0]), (np.inf, np.inf, None)]
    found = []
    for (_, start, near), (end, _, far) in pairwise(spans):
        if end - start > _DEEPEST_DOORWAY:
            found += [Crossing((near, None), start, start), Crossing((None, far), end, end)]
        elif near is not far:
            found.append(Crossing((near, far), start, end))
    off = [max(each.start, -each.end, 0) if any(each.rooms) else np.inf for each in found]
    return found[int(np.argmin(off))] if found and min(off) <= _MAX_DOOR_OFFSET else None


def _carve_niche(doorway: Doorway, crossing: Crossing, rooms: list[PlanRoom]) -> Crossing:
    middle = (crossing.start + crossing.end) / 2
    niches = [
        doorway.strip(depth, middle, 0.02)
        for depth in (crossing.start - _NICHE, crossing.end + _NICHE)
    ]
    for room, own, opposite in zip(crossing.rooms, niches, niches[::-1], strict=True):
        if room:
            others = [
                r.polygon for r in rooms if r not in crossing.rooms and r.polygon.intersects(own)
            ]
            carved = (room.polygon | (own - shapely.union_all(others))) - opposite
            room.polygon = largest(snapped(carved)) or room.polygon
    return crossing._replace(start=middle, end=middle)
