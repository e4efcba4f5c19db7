"""Reads a model's spaces as rooms, and stacks them into floors."""

from collections import defaultdict
from itertools import pairwise

import numpy as np
from shapely import Geometry

from building_evac.building.shapes import Floats
from building_evac.importers.ifc.model import Element, IfcModel, footprint
from building_evac.importers.load_factors import ROOF, UNKNOWN
from building_evac.importers.plan import Plan, PlanFloor, PlanRoom, clean_name
from building_evac.importers.uses import use_of

SAME_LEVEL = 1.5  # m; floors closer in height are one level, and steps between them level floor
_OUTDOORS = {"EXTERNAL", "EXTERNAL_EARTH", "EXTERNAL_WATER", "EXTERNAL_FIRE"}


class IfcLevels:
    """Adds a floor to the plan for each height at which the model has rooms.

    Attributes:
        z: The height of each level's floor, in m.
        outdoors: The height and the area of each external space.
    """

    def __init__(self, model: IfcModel, plan: Plan) -> None:
        self._model, self._plan, self._notes = model, plan, plan.notes
        self._room_z: dict[PlanRoom, float] = {}
        self.z: dict[int, float] = {}
        self.outdoors: list[tuple[float, Geometry]] = []
        if storeys := self._read_spaces():
            self._stack(storeys)

    def level_at(self, z: float) -> int:
        """Return the level whose floor is nearest this height."""
        return min(self.z, key=lambda level: abs(self.z[level] - z))

    def _read_spaces(self) -> dict[Element, list[PlanRoom]]:
        storeys: dict[Element, list[PlanRoom]] = defaultdict(list)
        for space in self._model.all("IfcSpace"):
            words = [str(each) for each in dict.fromkeys((space.Name, space.LongName)) if each]
            name, body = clean_name(" ".join(words), "room"), self._model.triangles(space)
            kinds, area = self._model.subtypes(space), footprint(body)
            use = " / ".join(words) + " / parking" * ("PARKING" in kinds)
            if "GFA" in kinds or use_of(use) is ROOF:
                self._notes.left_out("Roofs and gross areas", name, lasting=False)
            elif self._is_outdoors(space, kinds, name):
                is_used = use_of(use) is not UNKNOWN and use_of(use).area_each > 0
                self._notes.left_out("Outdoor spaces, and anyone in them", name, lasting=is_used)
                self.outdoors += [(float(body[..., 2].min()), area)] if area else []
            elif not area:
                self._notes.left_out("Spaces with no body that can be read", name)
            else:
                room, z = PlanRoom(name, area, use), float(body[..., 2].min())
                storeys[self._model.storey(space) or round(z)].append(room)
                self._room_z[room] = z
        for storey in self._model.all("IfcBuildingStorey"):
            if storey not in storeys:
                # Footings and roofs have storeys too, but no doors.
                held = (e for link in storey.ContainsElements or () for e in link.RelatedElements)
                self._notes.left_out(
                    "Storeys with no rooms",
                    clean_name(storey.Name, "unnamed"),
                    lasting=any(each.is_a("IfcDoor") for each in held),
                )
        for rooms in list(storeys.values()):
            floor = self._floor_z(rooms)
            for room in [each for each in rooms if self._room_z[each] > floor + SAME_LEVEL]:
                rooms.remove(room)
                storeys[round(self._room_z[room])].append(room)
                self._notes.guessed("Spaces above their storey are at their own height", room.name)
        return storeys

    def _is_outdoors(self, space: Element, kinds: set[str], name: str) -> bool:
        """IFC 2x3 has `InteriorOrExteriorSpace`, IFC 4 `PredefinedType`, and both a property."""
        is_external = self._model.stated(space, "Pset_SpaceCommon", "IsExternal")
        says_out = bool(kinds & _OUTDOORS) or is_external is True
        if says_out and "INTERNAL" in kinds:
            sentence = "Spaces that are marked both internal and external are indoors"
            self._notes.guessed(sentence, name, lasting=True)
            return False
        if says_out and is_external is False:  # the value that programs write unasked
            sentence = "Spaces of the type EXTERNAL are outdoors, though `IsExternal` is false"
            self._notes.guessed(sentence, name, lasting=True)
        return says_out

    def _floor_z(self, rooms: list[PlanRoom]) -> float:
        heights, areas = zip(*((self._room_z[r], r.polygon.area) for r in rooms), strict=True)
        return float(np.quantile(heights, 0.5, weights=areas, method="inverted_cdf"))

    def _stack(self, storeys: dict[Element, list[PlanRoom]]) -> None:
        floors: list[tuple[float, PlanFloor]] = []
        for storey, rooms in sorted(storeys.items(), key=lambda each: self._floor_z(each[1])):
            if not floors or self._floor_z(rooms) - floors[-1][0] > SAME_LEVEL:
                floors.append((self._floor_z(rooms), PlanFloor(getattr(storey, "Name", ""))))
            floors[-1][1].rooms += rooms
        for (low, floor), (high, _) in pairwise(floors):
            floor.height = high - low
        heights = np.array([z for z, _ in floors])
        datum = 0.0 if np.abs(heights).min() <= SAME_LEVEL else self._building_datum(heights)
        ground = int(np.argmin(np.abs(heights - datum)))
        for index, (z, floor) in enumerate(floors):
            self._plan.floors[index - ground], self.z[index - ground] = floor, z
        self._notes.guessed(
            f"The floor at {heights[ground]:.2f} m is the ground, and its outer doors are exits"
        )

    def _building_datum(self, heights: Floats) -> float:
        """Return the building's own ground height, for a model placed relative to sea level."""
        buildings = [each for each in self._model.all("IfcBuilding") if each.ObjectPlacement]
        return float(self._model.placement(buildings[0])[0, 2] if buildings else heights[0])
