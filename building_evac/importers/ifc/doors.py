"""Reads a model's doors, and checks their stated widths against their shapes."""

import numpy as np
import shapely

from building_evac.building.doors import THICKEST_WALL
from building_evac.building.shapes import Floats
from building_evac.importers.ifc.model import IfcModel, name_of
from building_evac.importers.ifc.storeys import SAME_LEVEL, IfcLevels
from building_evac.importers.notes import Notes
from building_evac.importers.outlines import axes_of
from building_evac.importers.plan import Doorway, Plan, located_name

_LINING = 0.15  # m by which a door's body may fall short of its rough opening
_TRIM = 0.35  # m by which it may pass it
_LOWEST = 1.2  # m; a lower door is a hatch
_NO_ESCAPE_DOORS = {"ROLLINGUP", "REVOLVING", "GATE"}


def read_doors(model: IfcModel, storeys: IfcLevels, plan: Plan) -> None:
    """Add a doorway to its floor for each of the model's doors."""
    notes = plan.notes
    for door in model.all("IfcDoor"):
        name, kinds = name_of(door, "door"), model.subtypes(door)
        body, hole = model.mesh(door), model.mesh(*model.openings(door))
        stated, shape = (door.OverallWidth or 0) * model.unit, body if len(body) else hole
        if len(shape):
            middle, along, _, depth = axes_of(shapely.multipoints(shape.reshape(-1, 3)[:, :2]))
            # Its leaves are drawn open, or its opening reaches well through the wall.
            if depth > THICKEST_WALL and door.ObjectPlacement:
                along = model.placement(door)[1, :2]
            sill = float(shape[..., 2].min())
        elif stated and door.ObjectPlacement:
            origin, axis = model.placement(door)
            middle, along, sill = (origin + axis * stated / 2)[:2], axis[:2], float(origin[2])
        else:
            notes.left_out("Doors with neither a body nor a width", name)
            continue
        level = storeys.level_at(sill)
        where = located_name(level, name, middle)
        if "TRAPDOOR" in kinds or (len(shape) and np.ptp(shape[..., 2]) < _LOWEST):
            notes.left_out("Hatches", where)
        elif abs(storeys.z[level] - sill) > SAME_LEVEL:
            notes.left_out("Doors on no floor that has rooms", where)
        else:
            width = _width(stated, {"body": body, "opening": hole}, along, where, notes)
            doorway = Doorway(name, middle, along, width)
            doorway.outside = "service" if kinds & _NO_ESCAPE_DOORS else "public"
            plan.floors[level].doorways.append(doorway)
            notes.guessed("Doors are as wide as their rough opening, not their clear width")


def _width(
    stated: float, shapes: dict[str, Floats], along: Floats, where: str, notes: Notes
) -> float:
    """Return the stated width if the door's shapes bear it out, and else the narrowest of all."""
    drawn = {
        name: float(np.ptp(mesh[..., :2] @ along)) for name, mesh in shapes.items() if len(mesh)
    }
    narrowest = min(drawn.values(), default=stated)
    if not stated:
        return narrowest
    if -_LINING <= narrowest - stated <= _TRIM:
        return stated
    sizes = ", ".join(f"{name} {width:.2f} m" for name, width in drawn.items())
    notes.guessed(
        "Doors whose `OverallWidth` disagrees with their shape have the narrowest width",
        f"{where} (stated {stated:.2f} m, {sizes})",
        lasting=True,
    )
    return min(stated, narrowest)
