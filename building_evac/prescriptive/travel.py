"""Travel distances from floor fields: to the nearest storey exit, and to a choice of two.

Distances run round obstacles, through the middle of each door and along open stairs. They end at a
final exit or at the door of an enclosed stair.
"""

import math
from collections import defaultdict
from functools import cache
from itertools import combinations
from typing import NamedTuple

import numpy as np
import shapely
from scipy.sparse import csr_array
from scipy.sparse.csgraph import dijkstra
from shapely import Geometry

from building_evac.building.grid import Grid, Mask
from building_evac.building.parts import Threshold, Zone
from building_evac.building.shapes import SLIVER, Floats
from building_evac.compass import COLUMN_STEP, ROW_STEP
from building_evac.prescriptive.escape_routes import EscapeRoutes, is_enclosed
from building_evac.routing.floor_fields import walk_from
from building_evac.routing.links import Link

_WIDEST_DOOR = 2.5  # m; a wider opening need not be crossed at its middle
_AT_A_JUNCTION = 135  # degrees; routes in a corridor part where they go opposite ways
_NO_LENGTH = 1e-6  # m; a sparse matrix reads a zero as no edge


class WorstPoint(NamedTuple):
    """The cell of a room with the longest walk, and that walk in m."""

    distance: float
    zone: Zone
    cell: int

    @property
    def position(self) -> list[float]:
        """Where it is in plan."""
        return [round(float(each), 2) for each in self.zone.grid.lattice.centres[self.cell]]


class Travel:
    """Each cell's travel distance, in the zones that lie before a storey exit."""

    def __init__(self, routes: EscapeRoutes) -> None:
        self._routes = routes
        self._field, self._heading = cache(_field_to), cache(self._heading_to)
        ends = {e.link: e.destination for e in routes.exits if not e.stair or is_enclosed(e.stair)}
        stairs_taken = {each.link for each in routes.exits}
        self._links = [
            link
            for link in routes.links
            if link in stairs_taken
            or (
                not (link.enters_stair and link.flight)
                and not (link.flight and is_enclosed(link.flight.stair))
            )
        ]
        ends |= {k: k.opening.name for k in self._links if k.is_exit and k not in ends}
        self._is_end = np.array([link in ends for link in self._links], bool)
        self._leaving: dict[Zone, list[int]] = defaultdict(list)
        for number, link in enumerate(self._links):
            assert link.zone
            self._leaving[link.zone].append(number)
        self._walks = self._walks_between_links()
        starts: dict[str, Floats] = defaultdict(lambda: np.full(len(self._links), np.inf))
        for number in np.flatnonzero(self._is_end).tolist():
            starts[ends[self._links[number]]][number] = 0
        to_each = [self._search(start) for start in starts.values()]
        self._to_each = np.array(to_each).reshape(len(starts), len(self._links))
        self._to_nearest = self._to_each.min(axis=0, initial=np.inf)

    def to_exit(self, zone: Zone) -> Floats:
        """Return each cell's walk to the nearest storey exit; infinite where there is none."""
        return self._by_way_of_doors(zone, self._to_nearest)

    def furthest(self) -> dict[Zone, WorstPoint]:
        """Return each room's furthest point from a storey exit."""
        return _worst_by_room({zone: self.to_exit(zone) for zone in self._leaving})

    def furthest_from_its_door(self, room: Zone) -> WorstPoint | None:
        """Return a room's furthest point from the doors by which it can be left."""
        ways = self._routes.ways_out_of(room)
        fields = [self._field(link.threshold) for link in ways if link.threshold]
        return _worst_by_room({room: np.min(fields, axis=0)}).get(room) if fields else None

    def furthest_from_a_choice(self, degrees: float) -> dict[Zone, WorstPoint]:
        """Return each room's longest walk to an exit, or to where two routes part by this angle."""
        masks = cache(self._parting)

        def parting(zone: Zone, first: int, second: int) -> Mask:
            turn = _AT_A_JUNCTION if zone.kind == "corridor" else degrees
            return masks(self._face(first), self._face(second), degrees, turn)

        choices = {zone: np.zeros(zone.grid.lattice.size, bool) for zone in self._leaving}
        for zone, has_choice in choices.items():
            for (first, second), cells in self._doors_to_different_exits(zone).items():
                has_choice |= cells & parting(zone, first, second)
        # Two doors are also a choice if there is one beyond each, whichever exit is the nearer.
        leads_to_a_choice = self._is_end | [
            self._has_choice_beyond(link, choices) for link in self._links
        ]
        for zone, numbers in self._leaving.items():
            to_a_choice = [n for n in numbers if leads_to_a_choice[n]]
            for first, second in combinations(to_a_choice, 2):
                if (self._to_each[:, [first, second]] < np.inf).any(axis=1).sum() > 1:
                    choices[zone] |= parting(zone, first, second)
        walk = cache(_walk_to_cells)
        within = {zone: walk(zone.grid, cells.tobytes()) for zone, cells in choices.items()}
        beyond = np.where(self._is_end, 0.0, np.inf)
        for number, link in enumerate(self._links):
            if not self._is_end[number] and link.to_zone in within:
                far = _far_face(link)
                beyond[number] = link.opening.wall + _across(far, within[link.to_zone])
        beyond = self._search(beyond)
        return _worst_by_room(
            {
                zone: np.minimum(own, self._by_way_of_doors(zone, beyond))
                for zone, own in within.items()
            }
        )

    def route_from(self, point: WorstPoint) -> Floats:
        """Return the corners of the shortest route from a point, as far as it is on that level."""
        zone: Zone | None = point.zone
        cell, corners = point.cell, []
        while zone and zone.level == point.zone.level:
            number = min(
                self._leaving[zone],
                key=lambda n: self._field(self._face(n))[cell] + self._to_nearest[n],
            )
            link, face = self._links[number], self._face(number)
            cells = zone.grid.lattice.centres[_descent(face, self._field(face), cell)]
            corners += _straightened(np.array([*cells, face.middle]), zone.polygon)
            if self._is_end[number]:
                break
            zone, far = link.to_zone, _far_face(link)
            cell = int(far.cells[_last_walk(far).argmin()])
        return np.array(corners)

    def _face(self, number: int) -> Threshold:
        face = self._links[number].threshold
        assert face
        return face

    def _by_way_of_doors(self, zone: Zone, beyond: Floats) -> Floats:
        best = np.full(zone.grid.lattice.size, np.inf)
        for number in self._leaving.get(zone, ()):
            np.minimum(best, self._field(self._face(number)) + beyond[number], out=best)
        return best

    def _walks_between_links(self) -> tuple[list[int], list[int], list[float]]:
        """Return each link, each link that can come next, and the metres between them."""
        between = cache(lambda entry, face: _across(entry, self._field(face)))
        first, then, metres = [], [], []
        for number, link in enumerate(self._links):
            if link.to_zone and not self._is_end[number]:
                entry = _far_face(link)
                for after in self._leaving.get(link.to_zone, ()):
                    face = self._face(after)
                    if face is not entry and (walk := between(entry, face)) < math.inf:
                        first.append(number)
                        then.append(after)
                        metres.append(walk + link.opening.wall)
        return first, then, metres

    def _search(self, to_end: Floats) -> Floats:
        """Return the least distance on from each link, given those at which a walk may end."""
        first, then, metres = self._walks
        size, ends = len(self._links), np.flatnonzero(np.isfinite(to_end))
        lengths = np.concatenate([metres, to_end[ends]]) + _NO_LENGTH
        edges = np.array([[*then, *[size] * len(ends)], [*first, *ends]], np.int32)
        backwards = csr_array((lengths, tuple(edges)), shape=(size + 1, size + 1))
        return np.asarray(dijkstra(backwards, indices=size)[:size])

    def _doors_to_different_exits(self, zone: Zone) -> dict[tuple[int, int], Mask]:
        """Return the cells whose shortest routes to two exits leave by each pair of doors."""
        numbers, size = self._leaving[zone], zone.grid.lattice.size
        doors = []
        for onward in self._to_each[:, numbers] if len(numbers) > 1 else ():
            best, door = np.full(size, np.inf), np.full(size, -1)
            for index in np.flatnonzero(np.isfinite(onward)).tolist():
                walk = self._field(self._face(numbers[index])) + onward[index]
                door[walk < best] = numbers[index]
                np.minimum(best, walk, out=best)
            doors += [{n: door == n for n in np.unique(door[door >= 0]).tolist()}]
        found: dict[tuple[int, int], Mask] = defaultdict(lambda: np.zeros(size, bool))
        for one, other in combinations(filter(None, doors), 2):
            for first, cells in one.items():
                for second in other.keys() - {first}:
                    found[first, second] |= cells & other[second]
        return found

    def _has_choice_beyond(self, link: Link, choices: dict[Zone, Mask]) -> bool:
        if not link.to_zone or link.to_zone not in choices:
            return False
        return bool(choices[link.to_zone][_far_face(link).cells].any())

    def _parting(self, first: Threshold, second: Threshold, degrees: float, turn: float) -> Mask:
        """Tell from which cells the routes to two doors part.

        The straight lines must be `degrees` apart, and the first steps `turn` degrees. The steps
        alone would part round a pillar, and the lines alone in a dead end.
        """
        centres = first.grid.lattice.centres
        straight = _are_apart(first.middle - centres, second.middle - centres, degrees)
        return straight & _are_apart(self._heading(first), self._heading(second), turn)

    def _heading_to(self, face: Threshold) -> Floats:
        """Return each cell's direction of travel to an opening, along the grid's axes."""
        grid, field = face.grid, self._field(face)
        lattice, cells = grid.lattice, np.flatnonzero(np.isfinite(field))
        slopes = np.zeros((2, lattice.size))
        for direction in range(0, 8, 2):
            axis, sign = (
                (0, COLUMN_STEP[direction]) if COLUMN_STEP[direction] else (1, ROW_STEP[direction])
            )
            linked = cells[grid.neighbours[cells] >> direction & 1 == 1]
            fall = field[linked] - field[linked + lattice.offset(direction)]
            fall /= (lattice.cell_u, lattice.cell_v)[axis]
            is_steeper = fall > np.abs(slopes[axis, linked])
            slopes[axis, linked[is_steeper]] = sign * fall[is_steeper]
        # On the threshold no neighbour is nearer, and the way is through the opening.
        outward = lattice.frame.to_local(lattice.frame.origin - face.inward)
        slopes[:, face.cells] = outward[:, None]
        return slopes.T


def _are_apart(first: Floats, second: Floats, degrees: float) -> Mask:
    lengths = np.hypot(*first.T) * np.hypot(*second.T)
    along = (first * second).sum(axis=1)
    return np.asarray((lengths > 0) & (along <= lengths * math.cos(math.radians(degrees))))


def _last_walk(face: Threshold) -> Floats:
    aside = np.maximum(np.abs(face.along) - max(face.width - _WIDEST_DOOR, 0) / 2, 0)
    return np.asarray(np.hypot(face.depth, aside))


def _field_to(face: Threshold) -> Floats:
    return walk_from(face.grid, face.cells, _last_walk(face))


def _walk_to_cells(grid: Grid, mask: bytes) -> Floats:
    cells = np.flatnonzero(np.frombuffer(mask, bool))
    if not len(cells):
        return np.full(grid.lattice.size, np.inf)
    return walk_from(grid, cells, np.zeros(len(cells)))


def _far_face(link: Link) -> Threshold:
    return link.opening.thresholds[link.to_zone is not link.opening.zones[0]]


def _across(entry: Threshold, field: Floats) -> float:
    """Return a field's value at an opening, with the walk in from it."""
    return float((field[entry.cells] + _last_walk(entry)).min())


def _descent(face: Threshold, field: Floats, cell: int) -> list[int]:
    """Return the cells of a path down the field to the opening."""
    grid, path = face.grid, [cell]
    lengths = np.hypot(
        np.multiply(COLUMN_STEP, grid.lattice.cell_u), np.multiply(ROW_STEP, grid.lattice.cell_v)
    )
    while cell not in face.cells:
        steps = [d for d in range(8) if grid.neighbours[cell] >> d & 1]
        falls = [(field[cell] - field[cell + grid.lattice.offset(d)]) / lengths[d] for d in steps]
        path.append(cell := cell + grid.lattice.offset(steps[int(np.argmax(falls))]))
    return path


def _straightened(path: Floats, floor: Geometry) -> list[Floats]:
    """Return only the points at which a path must turn to stay on the floor."""
    floor, kept = floor.buffer(SLIVER), [0]
    while kept[-1] < len(path) - 1:
        lines = shapely.linestrings([[path[kept[-1]], point] for point in path[kept[-1] + 1 :]])
        in_sight = np.flatnonzero(shapely.covers(floor, lines))
        kept.append(kept[-1] + 1 + int(in_sight.max(initial=0)))
    return [*path[kept]]


def _worst_by_room(fields: dict[Zone, Floats]) -> dict[Zone, WorstPoint]:
    worst: dict[Zone, WorstPoint] = {}
    for zone, field in fields.items():
        if zone.whole.is_room and (known := np.isfinite(field)).any():
            cell, lattice = int(np.where(known, field, -1).argmax()), zone.grid.lattice
            # The room's corner lies beyond the centre of its last cell.
            beyond = 0 if zone.room else math.hypot(lattice.cell_u, lattice.cell_v) / 2
            point = WorstPoint(float(field[cell]) + beyond * bool(field[cell]), zone, cell)
            if zone.whole not in worst or point.distance > worst[zone.whole].distance:
                worst[zone.whole] = point
    return worst
