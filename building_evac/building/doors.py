"""Works out from a door's position which zones it joins."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import shapely
from shapely import Geometry

from building_evac.building.grid import Grid
from building_evac.building.parts import OUTSIDE, Threshold
from building_evac.building.shapes import SLIVER, Floats, left_of, point_text
from building_evac.building.thresholds import WALL_TOLERANCE, find_threshold
from building_evac.building.walls import Wall, closest_wall, walls_of
from building_evac.scenario.schema import DoorSpec
from building_evac.scenario.strategy_schema import LiftSpec

THICKEST_WALL = 0.5  # m
_REACH = THICKEST_WALL + SLIVER


class MisplacedError(ValueError):
    """A door that finds no wall, or not the zones it needs."""


@dataclass(frozen=True, eq=False)
class Space:
    """Something on a floor plan that a door may meet. Flights of stairs have no grid here.

    Attributes:
        alias: Another name for it: that of a scissor stair, whose two stairs change ends.
    """

    name: str
    polygon: Geometry
    grid: Grid | None
    outline: Geometry | None = None
    alias: str | None = None

    @cached_property
    def walls(self) -> list[Wall]:
        return walls_of(self.polygon)

    @property
    def is_empty_rectangle(self) -> bool:
        return bool(self.grid and self.grid.is_open)

    @cached_property
    def padded(self) -> Geometry:
        return self.polygon.buffer(SLIVER)

    @cached_property
    def boundary(self) -> Geometry:
        return self.polygon.boundary


@dataclass(frozen=True)
class Placement:
    spaces: tuple[Space, ...]
    thresholds: tuple[Threshold, ...]
    wall: float

    def side_named(self, name: str | None) -> int | None:
        """Return which of the spaces has this name; None if neither has."""
        found = (n for n, space in enumerate(self.spaces) if name in (space.name, space.alias))
        return next(found, None) if name else None

    def overlaps(self, other: "Placement") -> bool:
        """Tell whether two doors claim the same stretch of wall."""
        if self.spaces[0] not in other.spaces:
            return False
        mine, theirs = self.thresholds[0], other.thresholds[other.spaces.index(self.spaces[0])]
        apart = np.hypot(*(mine.middle - theirs.middle))
        return bool(
            mine.inward @ theirs.inward > 0.9 and apart < (mine.width + theirs.width) / 2.02
        )


class DoorFinder:
    """Places doors on one floor plan."""

    def __init__(self, spaces: Sequence[Space]) -> None:
        self.spaces = spaces
        self.tree = shapely.STRtree([space.polygon for space in spaces])

    def place(self, door: DoorSpec) -> Placement:
        """Return where the door is, or raise ValueError."""
        nearby = self._spaces_around(door)
        near, middle, outward = self._nearest_wall(door, nearby)
        far, wall = _across_wall(near, middle, outward, nearby)
        _check_sides(door, near, far)
        faces = [(near, middle, -outward)]
        if far:
            faces.append((far, middle + wall * outward, outward))
        thresholds = tuple(_threshold(door, *face) for face in faces)
        return Placement(tuple(face[0] for face in faces), thresholds, wall)

    def place_lift(self, lift: LiftSpec) -> Placement:
        """Return where the lift's door is, or raise ValueError."""
        door = DoorSpec(name=lift.name, at=lift.at, width=lift.width)
        nearby = self._spaces_around(door)
        lobby, middle, outward = self._nearest_wall(door, nearby)
        if behind := _across_wall(lobby, middle, outward, nearby)[0]:
            raise ValueError(
                f"at {point_text(lift.at)} has {behind.name!r} behind it, where the shaft would "
                "be. Put it on an outside wall, or on an obstacle drawn for the shaft."
            )
        return Placement((lobby,), (_threshold(door, lobby, middle, -outward),), 0.0)

    def _spaces_around(self, door: DoorSpec) -> list[Space]:
        """Return every space that could lie on either side of the door, and perhaps others."""
        (x, y), reach = door.at, 2 * _REACH
        found = self.tree.query(shapely.box(x - reach, y - reach, x + reach, y + reach))
        return [self.spaces[index] for index in sorted(found.tolist())]

    def _nearest_wall(self, door: DoorSpec, nearby: list[Space]) -> tuple[Space, Floats, Floats]:
        """Return the space whose wall the door is on, the point there, and the way out."""
        for spaces in (nearby, self.spaces):  # the others only so that the message can name one
            walls = [(s, *closest_wall(s.walls, door.at, door.width)) for s in spaces if s.grid]
            if any(wall[1] <= _REACH for wall in walls):
                break
        where = f"at {point_text(door.at)}"
        if not walls:
            raise MisplacedError(f"{where} is on no wall. Give this floor a room.")
        space, distance, foot, outward = min(walls, key=lambda wall: round(wall[1], 6))
        if distance > _REACH or (distance > _REACH / 2 and (door.at - foot) @ outward < 0):
            raise MisplacedError(
                f"{where} is on no wall. The nearest is that of {space.name!r}, "
                f"{distance:.3g} m away: move the door to {point_text(foot)}."
            )
        return space, foot, outward


def _across_wall(
    near: Space, middle: Floats, outward: Floats, nearby: list[Space]
) -> tuple[Space | None, float]:
    """Return the space beyond this point of a wall, if there is one, and the wall's thickness."""
    others = [space for space in nearby if not (space is near and near.is_empty_rectangle)]
    hit = first_hit([space.polygon for space in others], middle, outward, THICKEST_WALL)
    return (others[hit[1]], hit[0]) if hit else (None, 0.0)


def first_hit(
    areas: Sequence[Geometry], start: Floats, direction: Floats, reach: float
) -> tuple[float, int] | None:
    """Return how far off the nearest area is in this direction, and its index."""
    if not len(areas):
        return None
    ray = shapely.LineString(start + np.outer([2 * SLIVER, reach + SLIVER], direction))
    hits = []
    for index in np.flatnonzero(shapely.intersects(areas, ray)).tolist():
        if len(met := shapely.get_coordinates(ray.intersection(areas[index]))):
            hits.append((float(((met - start) @ direction).min()), index))
    if not hits:
        return None
    distance, index = min(hits)
    return distance if distance > 3 * SLIVER else 0.0, index


def _check_sides(door: DoorSpec, near: Space, far: Space | None) -> None:
    where = f"at {point_text(door.at)}"
    if far is near:
        raise MisplacedError(
            f"{where} has {near.name!r} on both sides. Draw two rooms, one on each side."
        )
    if far and far.grid is None:
        raise MisplacedError(
            f"{where} opens onto the flights of stair {far.name!r}. Move it to one of the floor "
            "landing's walls; `building-evac check --plan` draws them."
        )
    if far and door.exit:
        raise MisplacedError(
            f"{where} is an exit, but lies between {near.name!r} and {far.name!r}. "
            "Move it to an outside wall, or drop `exit: true`."
        )
    if far and door.towards not in (None, near.name, far.name, near.alias, far.alias):
        raise MisplacedError(
            f"{where} joins {near.name!r} and {far.name!r}, so cannot lead `towards` "
            f"{door.towards!r}. Name one of those."
        )
    sides = [near.alias or near.name, far.alias or far.name if far else OUTSIDE]
    if (far or door.exit) and door.swing not in (None, *sides, near.name, far and far.name):
        raise MisplacedError(
            f"{where} joins {sides[0]!r} and {sides[1]!r}, so cannot `swing` into "
            f"{door.swing!r}. Name one of those."
        )
    if not far and not door.exit:
        raise MisplacedError(
            f"{where} has {near.name!r} on one side and nothing within {THICKEST_WALL} m on the "
            "other. Add `exit: true` if it leads outside, or move the room or stair to meet it."
        )


def _fits(width: float, space: Space, middle: Floats, inward: Floats) -> bool:
    """Tell whether a door of this width lies along the space's wall, with clear floor inside."""
    left = left_of(inward)
    if space.is_empty_rectangle:  # the usual case, which is quick to see
        jambs = (middle - width / 2 * left).tolist(), (middle + width / 2 * left).tolist()
        if any(max(map(wall.distance, jambs)) < SLIVER for wall in space.walls):
            return True
    along = np.linspace(-width / 2, width / 2, int(width / WALL_TOLERANCE) + 2)
    opening = middle + np.outer(along, left)
    # The floor just inside must be as wide as the door, or its capacity would be overstated.
    inside = shapely.LineString(opening[[0, -1]] + (WALL_TOLERANCE + SLIVER) * inward)
    clear = inside.intersection(space.padded).length
    off_wall = shapely.distance(space.boundary, shapely.points(opening)).max()
    return bool(off_wall <= WALL_TOLERANCE + SLIVER and clear >= width - 0.03)


def _threshold(door: DoorSpec, space: Space, middle: Floats, inward: Floats) -> Threshold:
    assert space.grid is not None
    if not _fits(door.width, space, middle, inward):
        raise ValueError(
            f"at {point_text(door.at)}, width {door.width:g} does not fit on the wall of "
            f"{space.name!r}: it runs past a corner or into an obstacle. Move it or narrow it."
        )
    try:
        return find_threshold(
            space.grid, space.polygon, middle=middle, inward=inward, width=door.width
        )
    except ValueError as error:
        raise ValueError(f"at {point_text(door.at)}, in {space.name!r}, it {error}") from None
