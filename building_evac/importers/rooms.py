"""Makes a floor's rooms valid and distinct, and gives them the grids that a run would."""

from collections import defaultdict
from collections.abc import Sequence

import shapely
from shapely import Geometry

from building_evac.building.doors import THICKEST_WALL, Space
from building_evac.building.floor_plan import floor_area
from building_evac.building.room_grid import room_grid
from building_evac.building.shapes import is_solid, shrunk
from building_evac.calibration import ROOM_CELL
from building_evac.errors import InputError
from building_evac.importers.notes import Notes
from building_evac.importers.outlines import MILLIMETRE, buffered, is_wide_enough, polygons
from building_evac.importers.plan import PlanFloor, PlanRoom, located_name, unique
from building_evac.people.head_counts import rounded_as_a_whole
from building_evac.scenario import limits

_NOISE = 0.01  # m; a bump or spike thinner than this is an accident of drawing


def snapped(area: Geometry) -> Geometry:
    """Return the area with its coordinates rounded to millimetres."""
    return shapely.set_precision(shapely.set_precision(area, MILLIMETRE), 0).simplify(0)


def check_span(room: PlanRoom) -> None:
    """Raise InputError if the room is too large to be real, which suggests wrong units."""
    x0, y0, x1, y1 = room.polygon.bounds
    if (span := max(x1 - x0, y1 - y0)) > limits.ROOM_SPAN:
        raise InputError(
            f"the room {room.name!r} is {span:,.0f} m across. Mend it, or give the true --units."
        )


def tidy_rooms(floor: PlanFloor, level: int, notes: Notes) -> None:
    """Make the floor's rooms valid, uniquely named and free of overlaps, in place.

    Where rooms overlap, the smaller keeps the shared area. Rooms too small to stand in are dropped.
    """
    pieces = [
        (room, part.simplify(_NOISE)) for room in floor.rooms for part in polygons(room.polygon)
    ]
    for room in floor.rooms:
        check_span(room)
        if not polygons(room.polygon):
            notes.left_out("Rooms with no area", f"{level}/{room.name}")
    areas = [area for _, area in pieces]
    tree, obstacles = shapely.STRtree(areas), shapely.STRtree(floor.obstacles)
    floor.rooms, names = [], set[str]()
    kept: dict[PlanRoom, list[PlanRoom]] = defaultdict(list)
    for index, (room, area) in enumerate(pieces):
        smaller = [areas[n] for n in tree.query(area) if (areas[n].area, n) < (area.area, index)]
        own = area - shapely.union_all(smaller)
        if area.area - own.area > 0.5:
            notes.guessed(
                "Where rooms overlap the smaller keeps the floor, which cuts",
                f"{level}/{room.name}",
            )
        own = snapped(
            (buffered(buffered(own, -_NOISE), _NOISE) & own).buffer(0).simplify(MILLIMETRE / 2)
        )
        parts = [part for part in polygons(own) if is_wide_enough(part)]
        if not parts:
            notes.left_out(
                "Too small to stand in" if not is_wide_enough(area) else "Covered by other rooms",
                located_name(level, room.name, area.centroid.coords[0]),
                lasting=is_wide_enough(area) or bool(room.people),
            )
        for part in parts:
            within = [snapped(floor.obstacles[n]) for n in sorted(obstacles.query(part))]
            within = [each for one in within for each in polygons(one) if is_solid(each & part)]
            floor.rooms.append(
                PlanRoom(unique(room.name, names), part, room.use, within, room.people)
            )
            kept[room].append(floor.rooms[-1])
    for room, its_parts in kept.items():
        if room.people:
            counts = shared_out(room.people, [each.polygon.area for each in its_parts])
            for each, count in zip(its_parts, counts, strict=True):
                each.people = count


def shared_out(people: int, areas: Sequence[float]) -> list[int]:
    """Return whole numbers of people that are in proportion to the areas, and keep the total."""
    return rounded_as_a_whole([people * area / sum(areas) for area in areas])


def note_inner_walls(rooms: list[PlanRoom], walls: list[Geometry], notes: Notes) -> None:
    """Name the rooms whose outlines run across walls, since those walls are not imported."""
    tree = shapely.STRtree(walls)
    for room in rooms:
        if len(tree.query(shrunk(room.polygon, THICKEST_WALL), "intersects")):
            notes.left_out("Walls that stand within a room's outline", room.name)


def outline_and_obstacles(room: PlanRoom) -> tuple[Geometry, list[Geometry]]:
    """Return the room's outer boundary, and its holes and obstacles."""
    holes = [shapely.Polygon(ring) for ring in room.polygon.interiors]
    return shapely.Polygon(room.polygon.exterior), holes + room.obstacles


class RoomGrids:
    """Builds rooms' grids, and caches them by name and shape."""

    def __init__(self) -> None:
        self._spaces: dict[tuple[str, bytes], Space | None] = {}

    def spaces(self, rooms: Sequence[PlanRoom], cuts: list[Geometry]) -> dict[PlanRoom, Space]:
        """Return the rooms in which someone can stand, with the stairs cut out."""
        found = {}
        for room in rooms:
            outline, obstacles = outline_and_obstacles(room)
            area = floor_area(outline, obstacles, cuts)
            if (key := (room.name, area.wkb)) not in self._spaces:
                self._spaces[key] = _space(room.name, area, outline)
            if space := self._spaces[key]:
                found[room] = space
        return found


def _space(name: str, area: Geometry, outline: Geometry) -> Space | None:
    if not is_wide_enough(area):
        return None
    try:
        grid = room_grid(area, outline=outline, cell=ROOM_CELL, may_refine=True)
    except ValueError as error:
        if area.envelope.area > limits.CELLS_IN_A_ZONE * (ROOM_CELL / 2) ** 2:
            raise InputError(
                f"the room {name!r} cannot be used: {error} Or give --units."
            ) from None
        return None
    return Space(name, area, grid, outline) if len(grid.walkable) else None
