"""Opens a model, and gives its elements' shapes in metres."""

import re
from typing import Any

import numpy as np
import shapely
from shapely import Geometry

from building_evac.building.shapes import Floats
from building_evac.errors import InputError
from building_evac.importers.outlines import bridged
from building_evac.importers.plan import clean_name
from building_evac.importers.sources import PlanFile, require_extra

Element = Any
ENCLOSING = ("IfcWall", "IfcCurtainWall", "IfcPlate", "IfcWindow", "IfcColumn")
STAIRS, RAMPS = ("IfcStair", "IfcStairFlight"), ("IfcRamp", "IfcRampFlight")
_WITH_BODIES = (
    *ENCLOSING,
    *STAIRS,
    *RAMPS,
    "IfcSpace",
    "IfcDoor",
    "IfcRailing",
    "IfcTransportElement",
)
_COARSE = {"no-normals": True, "mesher-linear-deflection": 0.01, "no-wire-intersection-check": True}
# Some programs write * for a missing value. It belongs only in these entities.
_STARRED = "IFC(SIUNIT|\\w*SUBCONTEXT|ORIENTEDEDGE|MIRRORED)"
_STRAY_STAR = re.compile(rf"^#\d+\s*=\s*(?!\s|{_STARRED}).*[(,]\*[,)].*$", re.M)


class IfcModel:
    """An open IFC file. `scale` is metres per unit, to override the file's own."""

    def __init__(self, source: PlanFile, scale: float | None) -> None:
        require_extra("ifcopenshell", "ifc", source)
        import ifcopenshell
        import ifcopenshell.geom
        import ifcopenshell.util.element
        import ifcopenshell.util.placement
        import ifcopenshell.util.unit

        self._library = ifcopenshell
        text = source.content.decode("utf-8", "replace").replace("\r", "").lstrip("\ufeff \n")
        if not text.startswith("ISO-10303-21"):
            raise InputError(f"{source.path}: does not begin as IFC does. Export it as IFC (STEP).")
        if "END-ISO-10303-21" not in text[-4000:]:
            raise InputError(f"{source.path}: is cut off before its end. Copy or export it again.")
        text = _STRAY_STAR.sub(lambda line: re.sub(r"(?<=[(,])\*(?=[,)])", "$", line[0]), text)
        try:
            self._file = ifcopenshell.file.from_string(text)
            self.unit = float(ifcopenshell.util.unit.calculate_unit_scale(self._file))
        except Exception as error:  # ifcopenshell raises all kinds of error on a damaged file
            raise InputError(
                f"{source.path}: cannot be read as IFC ({error}). Export it as IFC 2x3 or 4."
            ) from None
        self._rescale = scale / self.unit if scale else 1.0
        self.unit = scale or self.unit
        self._bodies: dict[int, Floats] = {}
        holes = [hole for door in self.all("IfcDoor") for hole in self.openings(door)]
        self.read_bodies([*self.all(*_WITH_BODIES), *holes])

    def all(self, *kinds: str) -> list[Element]:
        """Return every element of these IFC types."""
        return [each for kind in kinds for each in self._file.by_type(kind)]

    def parts(self, element: Element) -> list[Element]:
        """Return the element, and whatever it is made of."""
        nested = (
            part
            for link in getattr(element, "IsDecomposedBy", None) or ()
            for part in link.RelatedObjects
        )
        return [element, *(each for part in nested for each in self.parts(part))]

    def assemblies(self, whole: str, part: str) -> list[list[Element]]:
        """Return the parts of each element of type `whole`, and each `part` that stands alone."""
        found = [self.parts(each) for each in self.all(whole)]
        owned = {each for parts in found for each in parts}
        return found + [[each] for each in self.all(part) if each not in owned]

    def openings(self, door: Element) -> list[Element]:
        """Return the openings that a door fills."""
        return [link.RelatingOpeningElement for link in door.FillsVoids or ()]

    def subtypes(self, element: Element) -> set[str]:
        """Return the enumeration values that say what kind the element is, in either schema."""
        keys = ("PredefinedType", "OperationType", "InteriorOrExteriorSpace")
        sources = (element, self._library.util.element.get_type(element))
        return {str(value) for each in sources for key in keys if (value := getattr(each, key, 0))}

    def stated(self, element: Element, property_set: str, name: str) -> Any:
        """Return the value of one of the element's properties, or None."""
        return self._library.util.element.get_pset(element, property_set, name)

    def storey(self, space: Element) -> Element | None:
        """Return the storey that contains the space, or None."""
        util = self._library.util.element
        for _ in range(10):
            space = util.get_aggregate(space) or util.get_container(space)
            if space is None or space.is_a("IfcBuildingStorey"):
                return space
        return None

    def placement(self, element: Element) -> Floats:
        """Return the element's origin, and its x axis."""
        matrix = self._library.util.placement.get_local_placement(element.ObjectPlacement)
        return np.array([matrix[:3, 3] * self.unit, matrix[:3, 0]])

    def triangles(self, element: Element) -> Floats:
        """Return the element's mesh, indexed by triangle, corner and axis; empty if it has none."""
        return self._bodies.get(element.id(), np.empty((0, 3, 3)))

    def mesh(self, *elements: Element) -> Floats:
        """Return one mesh of these elements and of all their parts."""
        bodies = [self.triangles(part) for each in elements for part in self.parts(each)]
        return np.concatenate([np.empty((0, 3, 3)), *bodies])

    def read_bodies(self, elements: list[Element]) -> None:
        """Make the meshes of these elements and of their parts, for `triangles` to return."""
        settings = self._library.geom.settings()
        for name, value in _COARSE.items():
            settings.set(name, value)
        wanted = [*{part for each in elements for part in self.parts(each)}]
        # Unlike single shapes, this makes each repeated body only once.
        for shape in (
            self._library.geom.iterate(settings, self._file, include=wanted) if wanted else ()
        ):
            place = np.reshape(shape.transformation.matrix, (4, 4))
            corners = np.reshape(shape.geometry.verts, (-1, 3)) @ place[:3, :3] + place[3, :3]
            faces = np.reshape(shape.geometry.faces, (-1, 3)).astype(int)
            self._bodies[shape.id] = corners[faces] * self._rescale


def name_of(element: Element, fallback: str) -> str:
    """Return an element's name, without the type and number that Revit adds to it."""
    return clean_name(str(element.Name or "").split(":")[0], fallback)


def upwardness(triangles: Floats) -> Floats:
    """Return the cosine of each triangle's slope: 1 for a floor, 0 for a wall, -1 for a soffit."""
    normals = np.cross(triangles[:, 1] - triangles[:, 0], triangles[:, 2] - triangles[:, 0])
    return np.asarray(normals[:, 2] / np.maximum(np.linalg.norm(normals, axis=1), 1e-12))


def footprint(triangles: Floats) -> Geometry:
    """Return the area that a mesh covers in plan."""
    flat = shapely.polygons(triangles[..., :2].round(4))
    return bridged(shapely.union_all(flat[shapely.area(flat) > 1e-6]), 0.004)


def section(triangles: Floats, z: float) -> list[Geometry]:
    """Return the lines along which the horizontal plane at height `z` cuts a mesh."""
    start, end = triangles, np.roll(triangles, -1, axis=1)
    is_cut = (start[..., 2] < z) != (end[..., 2] < z)
    start, end = start[is_cut], end[is_cut]
    share = (z - start[:, 2:]) / (end[:, 2:] - start[:, 2:])
    points = (start + share * (end - start))[:, :2]
    return list(shapely.linestrings(points.reshape(-1, 2, 2)))
