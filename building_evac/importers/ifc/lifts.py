"""Reads a model's lifts. Their shafts are no rooms, and their doors lead nowhere on foot."""

import re

import numpy as np
import shapely
from shapely import Geometry

from building_evac.building.shapes import edges
from building_evac.importers.ifc.model import IfcModel, name_of
from building_evac.importers.ifc.storeys import SAME_LEVEL, IfcLevels
from building_evac.importers.load_factors import SHAFT
from building_evac.importers.outlines import buffered
from building_evac.importers.plan import Doorway, Plan, PlanFloor, PlanLift
from building_evac.importers.uses import is_corridor, use_of
from building_evac.scenario.strategy_schema import LiftSpec

_NEAR = 0.6  # m from a car to its landing doors
_USUAL_DOOR = LiftSpec.model_fields["width"].default
_LIFT = re.compile(r"lift|elevator|aufzug|ascenseur|лифт", re.I)


def read_lifts(model: IfcModel, storeys: IfcLevels, plan: Plan) -> None:
    """Add the lifts to the plan, and take their shafts and doors out of its floors."""
    for element in model.all("IfcTransportElement"):
        name, body = name_of(element, "lift"), model.mesh(element)
        kinds = model.subtypes(element) - {"NOTDEFINED", "USERDEFINED"}
        if not ("ELEVATOR" in kinds if kinds else _LIFT.search(name)):
            plan.notes.left_out("Escalators, moving walkways and the like", name)
            continue
        if not (
            car := shapely.multipoints(body.reshape(-1, 3)[:, :2]).convex_hull
            if len(body)
            else None
        ):
            plan.notes.left_out("Lifts with no body that can be read", name)
            continue
        low, high = body[..., 2].min(), body[..., 2].max()
        doors: dict[int, list[Doorway]] = {}
        for level, floor in plan.floors.items():
            # The body is often the car alone, so shafts above and below it count too.
            is_spanned = low - SAME_LEVEL < storeys.z[level] < high - SAME_LEVEL
            if found := _take_out_shaft(floor, car, is_spanned=is_spanned):
                doors[level] = found
        if doors:
            nearest = doors[min(doors, key=abs)]
            plan.lifts.append(PlanLift(name, sorted(doors), nearest))
        else:
            plan.notes.left_out("Lifts that adjoin no room", name)


def _take_out_shaft(floor: PlanFloor, car: Geometry, *, is_spanned: bool) -> list[Doorway]:
    """Take the lift's shaft and doors off the floor, and return where it may open there."""
    shafts = [
        room
        for room in floor.rooms
        if room.polygon.intersects(car.centroid)
        and (use_of(room.use) is SHAFT or (is_spanned and room.polygon.area < 2 * car.area))
    ]
    hosts = [r for r in floor.rooms if r not in shafts and r.polygon.intersects(car.centroid)]
    if hosts and not is_spanned:
        return []
    well = shapely.union_all([car, *(room.polygon for room in shafts)]).convex_hull
    doors = [door for door in floor.doorways if _opens_into(door, well)]
    if not (doors or shafts or is_spanned):
        return []
    floor.rooms = [room for room in floor.rooms if room not in shafts]
    floor.doorways = [door for door in floor.doorways if door not in doors]
    floor.obstacles += [well] * bool(hosts)
    faces = []
    for start, end in edges(well.simplify(0.05)):
        length, middle = float(np.hypot(*(end - start))), (start + end) / 2
        face = Doorway("", middle, (end - start) / length, min(length, _USUAL_DOOR))
        before = face.strip(-_NEAR, -0.05, -0.4 * face.width)
        if lobbies := [room for room in floor.rooms if room.polygon.intersects(before)]:
            faces.append((not is_corridor(lobbies[0].use), face))
    return doors + [face for _, face in sorted(faces, key=lambda each: each[0])]


def _opens_into(door: Doorway, well: Geometry) -> bool:
    return bool(buffered(well, -0.05).intersects(door.strip(-_NEAR, _NEAR, -0.45 * door.width)))
