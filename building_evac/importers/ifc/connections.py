"""Adds the stairs and ramps that join a model's floors to its plan."""

from collections import defaultdict
from itertools import pairwise
from typing import Any

import numpy as np
from shapely import Geometry

from building_evac.building.shapes import Floats
from building_evac.importers.ifc.model import RAMPS, STAIRS, Element, IfcModel, footprint, name_of
from building_evac.importers.ifc.ramps import slopes_of, storey_of_ramp
from building_evac.importers.ifc.stairs import Tread, mended, storey_of_stair, treads_of
from building_evac.importers.ifc.storeys import SAME_LEVEL, IfcLevels
from building_evac.importers.plan import Doorway, Plan, located_name


class Connections:
    """Reads the stairs and ramps.

    Attributes:
        ends: By level, the lines at which flights meet it. Each faces `across`, onto the floor.
        wells: By level, the areas of the flights that arrive there.
        treads: Every level surface of the stairs, landings included.
    """

    def __init__(self, model: IfcModel, storeys: IfcLevels, plan: Plan) -> None:
        self._model, self._storeys, self._plan, self._notes = model, storeys, plan, plan.notes
        self.ends: dict[int, list[Doorway]] = defaultdict(list)
        self.wells: dict[int, list[Geometry]] = defaultdict(list)
        self.treads: list[Tread] = []
        for parts in model.assemblies(*STAIRS):
            self._read_stair(parts)
        for parts in model.assemblies(*RAMPS):
            self._read_ramp(parts)

    def _walked(self, parts: list[Element]) -> Floats:
        kinds = (*STAIRS, *RAMPS, "IfcSlab")
        return np.concatenate([self._model.triangles(p) for p in parts if any(map(p.is_a, kinds))])

    def _read_stair(self, parts: list[Element]) -> None:
        treads, name, made = treads_of(self._walked(parts)), name_of(parts[0], "stair"), False
        self.treads += treads
        for (level, low), (_, high) in pairwise(self._storeys.z.items()):
            own = [tread for tread in treads if low + 0.05 < tread.z < high + 0.06]
            if len(own) < 3 or own[-1].z - own[0].z <= (high - low) / 2:
                continue
            made, where = True, located_name(level, name, own[0].area.centroid.coords[0])
            if not (keys := storey_of_stair(own, high - low)):
                own = mended(own)
                if len(own) < 3 or not (keys := storey_of_stair(own, high - low)):
                    self._notes.left_out("Stairs whose treads make no unbroken flights", where)
                    continue
                self._notes.guessed("Stairs with an odd or missing tread are mended", where)
            self._add("stair", level, keys, name)
            self.wells[level + 1] += [tread.area for tread in own]
            if any(len(flight["path"]) > 2 for flight in keys["flights"]):
                sentence = "Winding stairs get too much capacity, that of straight ones; set `flow`"
                self._notes.guessed(sentence, where)
        if not made:
            self._note_unused("flights", name, treads)

    def _read_ramp(self, parts: list[Element]) -> None:
        slopes, name, made = slopes_of(self._walked(parts)), name_of(parts[0], "ramp"), False
        for (level, low), (_, high) in pairwise(self._storeys.z.items()):
            if keys := storey_of_ramp(slopes, low, high):
                self._add("ramp", level, keys, f"{name}: a ramp, taken as a stair")
                self.wells[level + 1] += map(footprint, slopes)
                self._notes.guessed(
                    "Ramps between floors are stairs of their width, which wheelchairs cannot "
                    "use; delete any that is for cars alone",
                    located_name(level, name, keys["flights"][0]["path"][0]),
                    lasting=True,
                )
                made = True
        if not made:
            ends = [
                Tread(z, footprint(s)) for s in slopes for z in (s[..., 2].min(), s[..., 2].max())
            ]
            self._note_unused("ramps", name, ends)

    def _note_unused(self, what: str, name: str, surfaces: list[Tread]) -> None:
        if not surfaces:
            self._notes.left_out("Stairs and ramps with no body that can be read", name)
            return
        first, last = surfaces[0], surfaces[-1]
        where = located_name(self._storeys.level_at(first.z), name, first.area.centroid.coords[0])
        if last.z - first.z < SAME_LEVEL:
            self._notes.left_out(f"Short {what}, taken as level floor", where, lasting=False)
        else:
            self._notes.left_out("Stairs and ramps that join no two floors", where)

    def _add(self, kind: str, level: int, keys: dict[str, Any], remark: str) -> None:
        self._plan.stairs.append(
            {"name": kind, "levels": (level, level + 1), **keys, "remark": remark}
        )
        first, last = keys["flights"][0]["path"], keys["flights"][-1]["path"]
        for on, (end, before) in ((level, first[:2]), (level + 1, last[:-3:-1])):
            x, y = np.subtract(end, before) / np.hypot(*np.subtract(end, before))
            self.ends[on].append(Doorway(kind, np.array(end), np.array([y, -x]), keys["width"]))
