"""Reads an IFC model as a plan. Exits are read from the geometry, not from flags."""

from collections import Counter

import shapely
from shapely import Geometry

from building_evac.building.doors import THICKEST_WALL
from building_evac.errors import InputError
from building_evac.importers.boundaries import open_stretches
from building_evac.importers.ifc.connections import Connections
from building_evac.importers.ifc.doors import read_doors
from building_evac.importers.ifc.lifts import read_lifts
from building_evac.importers.ifc.model import ENCLOSING, IfcModel, section
from building_evac.importers.ifc.outside import add_ground_exits, add_landings, loose_ends
from building_evac.importers.ifc.stairs import treads_of
from building_evac.importers.ifc.storeys import IfcLevels
from building_evac.importers.outlines import is_wide_enough, polygon_union, spaces_between
from building_evac.importers.plan import (
    METRES_IN,
    Plan,
    PlanFloor,
    PlanRoom,
    ReaderOptions,
    located_name,
)
from building_evac.importers.rooms import note_inner_walls
from building_evac.importers.sources import PlanFile

_BODY = (0.4, 1.4)  # m above a floor, at which something bars the way
_STEP = 0.3  # m; a deck this near a floor's height is level with it
_UNREAD = ("IfcFurnishingElement", "IfcBuildingElementProxy")


def read(sources: list[PlanFile], options: ReaderOptions) -> Plan:
    """Return the plan of a single IFC model."""
    if len(sources) > 1:
        raise InputError(f"{sources[1].path}: is a second IFC model. Give the architect's alone.")
    try:
        model = IfcModel(sources[0], METRES_IN.get(options.units or ""))
        return _IfcReader(model, sources[0]).read()
    except (AttributeError, TypeError, IndexError, RuntimeError, RecursionError) as error:
        raise InputError(
            f"{sources[0].path}: the model is damaged ({error}). Export it again."
        ) from None


class _IfcReader:
    def __init__(self, model: IfcModel, source: PlanFile) -> None:
        self._model, self._plan = model, Plan(to_metres=lambda xy: xy * model.unit)
        self._notes = self._plan.notes
        self._storeys = IfcLevels(model, self._plan)
        if not self._plan.floors:
            raise InputError(
                f"{source.path}: the model has no spaces (IfcSpace) with a shape indoors. Place "
                f"rooms in it, and export it again with them.{self._notes.clues()}"
            )
        self._stairs = Connections(model, self._storeys, self._plan)

    def read(self) -> Plan:
        read_doors(self._model, self._storeys, self._plan)
        read_lifts(self._model, self._storeys, self._plan)
        for level, floor in self._plan.floors.items():
            walls = self._sections(level, *ENCLOSING)
            self._add_missing_floor(level, floor, walls)
            self._add_open_boundaries(floor, walls + self._sections(level, "IfcRailing"))
            note_inner_walls(floor.rooms, self._sections(level, "IfcWall"), self._notes)
            self._add_outside_floor(level, floor)
            self._read_columns(level, floor)
        for kind, number in sorted(Counter(e.is_a() for e in self._model.all(*_UNREAD)).items()):
            self._notes.left_out("Furniture and other objects", f"{number} × {kind}", lasting=False)
        return self._plan

    def _sections(self, level: int, *kinds: str) -> list[Geometry]:
        mesh = self._model.mesh(*self._model.all(*kinds))
        return [line for height in _BODY for line in section(mesh, self._storeys.z[level] + height)]

    def _add_outside_floor(self, level: int, floor: PlanFloor) -> None:
        if not (ends := loose_ends(floor, self._stairs.ends[level])):
            return
        if level == 0:
            add_ground_exits(floor, ends, self._notes)
            return
        slabs = self._model.all("IfcSlab")
        self._model.read_bodies([each for each in slabs if not len(self._model.triangles(each))])
        tops = [top for each in slabs for top in treads_of(self._model.triangles(each))]
        decks = [
            area
            for z, area in (*tops, *self._storeys.outdoors)
            if abs(z - self._storeys.z[level]) < _STEP
        ]
        decks += [area for z, area in self._stairs.treads if abs(z - self._storeys.z[level]) < 0.06]
        add_landings(floor, level, ends, decks, self._notes)

    def _add_missing_floor(self, level: int, floor: PlanFloor, walls: list[Geometry]) -> None:
        """Add a landing wherever a stair or door leads to an enclosed area with no IfcSpace."""
        known = polygon_union([room.polygon for room in floor.rooms])
        sides = [
            shapely.Point(d.middle + side * d.across)
            for d in floor.doorways
            for side in (-0.6, 0.6)
        ]
        ends = [shapely.Point(end.middle + 0.45 * end.across) for end in self._stairs.ends[level]]
        wanted = [point for point in (*ends, *sides) if not known.intersects(point)]
        doors = [doorway.strip(-0.05, 0.05) for doorway in floor.doorways]
        for area in (
            spaces_between([known, *walls, *doors, *self._stairs.wells[level]])
            if wanted and walls
            else ()
        ):
            if shapely.intersects(area, wanted).any() and is_wide_enough(area, 0.55):
                floor.rooms.append(PlanRoom("landing", area, "landing"))
                where = located_name(level, "landing", area.centroid.coords[0])
                self._notes.guessed(
                    "Floor that has no space, but that a stair or a door leads to",
                    f"{where}, {area.area:.1f} m²",
                )

    def _add_open_boundaries(self, floor: PlanFloor, walls: list[Geometry]) -> None:
        doors = [doorway.strip(-0.1, 0.1, 0.1) for doorway in floor.doorways]
        blockers = shapely.STRtree([*walls, *doors])
        if not walls:
            self._notes.guessed(
                "The model has no walls, so only spaces that touch are open to each other"
            )
        for index, room in enumerate(floor.rooms):
            stretches = open_stretches(
                room, floor.rooms[index + 1 :], blockers, gap=THICKEST_WALL if walls else 0.01
            )
            floor.doorways += [doorway for _, doorway in stretches]

    def _read_columns(self, level: int, floor: PlanFloor) -> None:
        for body in map(self._model.triangles, self._model.all("IfcColumn")):
            if lines := section(body, self._storeys.z[level] + _BODY[1]):
                floor.obstacles.append(shapely.multilinestrings(lines).convex_hull.simplify(0.02))
