"""Gives each feature a role and its levels, whichever convention the files follow."""

import json
import re
from collections import defaultdict
from dataclasses import dataclass
from typing import Any

import shapely
from shapely import Geometry

from building_evac.errors import InputError, quote
from building_evac.importers.geojson.tags import (
    class_of,
    level_text,
    parse_levels,
    role_of,
    tag,
    text_of,
)
from building_evac.importers.notes import Notes
from building_evac.importers.outlines import are_plausible
from building_evac.importers.plan import clean_name, located_name
from building_evac.importers.sources import PlanFile
from building_evac.scenario import limits

_IMDF_OBSTACLES = ("fixture", "kiosk")


@dataclass
class Feature:
    """A GeoJSON feature, with its role (room, wall, door and so on), levels and properties."""

    role: str
    levels: list[int]
    name: str
    use: str
    geometry: Geometry
    tags: dict[str, Any]

    @property
    def label(self) -> str:
        """Its name, or else its kind, for a message."""
        return self.name or self.use or self.role

    def located(self, level: int) -> str:
        """Return its level, label and position, for a message."""
        return located_name(level, self.label, self.geometry.centroid.coords[0])


def read_features(
    sources: list[PlanFile], notes: Notes
) -> tuple[list[Feature], dict[int, str], str | None]:
    """Return the features, the levels' names, and the coordinate system if one is named."""
    documents = {source: _parse(source) for source in sources}
    listed = _listed_levels(documents)
    files = {
        source: raw for source, each in documents.items() if (raw := _raw_features(each, source))
    }
    imdf_levels = _imdf_levels([each for raw in files.values() for each in raw], notes)
    names = dict([*imdf_levels.values(), *listed.values()])
    features: list[Feature] = []
    floors_so_far = 0
    for source, raw in files.items():
        if listed and source.path.name not in listed:
            has_areas = any("Polygon" in str(_mapping(e.get("geometry")).get("type")) for e in raw)
            notes.left_out(
                "Files that are not listed as floors", source.path.name, lasting=has_areas
            )
            continue
        usual = listed.get(source.path.name, (floors_so_far, ""))[0]
        has_levels = any(level_text(each["properties"]) for each in raw)
        found = [
            f
            for each in raw
            for f in _features(each, imdf_levels, None if has_levels else usual, notes)
        ]
        features += found
        if any(each.role in ("room", "wall") for each in found):
            floors_so_far += 1
            if len(files) > 1 and not (has_levels or listed or imdf_levels):
                notes.guessed("Files with no levels are floors", f"{source.path.name} is {usual}")
    for name in sorted(set(listed) - {source.path.name for source in files}):
        notes.left_out("Floors that are listed, but whose files are missing or empty", name)
    for source in (each for each in sources if each not in files):
        notes.left_out("Files with no features", source.path.name, lasting=False)
    return features, names, _coordinate_system({each: documents[each] for each in files})


def _coordinate_system(documents: dict[PlanFile, dict[str, Any]]) -> str | None:
    named: dict[str, PlanFile] = {}
    for source, document in documents.items():
        crs = document.get("crs")
        given: Any = crs if isinstance(crs, str) else _mapping(_mapping(crs).get("properties"))
        if isinstance(given, dict):
            given = given.get("name") or (given.get("code") and f"EPSG:{given['code']}")
        if given:
            named["OGC:CRS84" if re.search(r"CRS84|\b4326$", str(given)) else str(given)] = source
    if len(named) > 1:
        found = " and ".join(f"{each.path.name} is in {quote(crs)}" for crs, each in named.items())
        raise InputError(f"{found}. Export all the files in one coordinate system.")
    return next(iter(named), None)


def _mapping(value: Any) -> dict[str, Any]:
    return value if isinstance(value, dict) else {}


def _parse(source: PlanFile) -> dict[str, Any]:
    try:
        parsed = json.loads(source.text)
    except (ValueError, RecursionError) as error:
        if isinstance(error, InputError):
            raise
        raise InputError(
            f"{source.path}: is cut off, or is not JSON ({error}). Export it again as GeoJSON."
        ) from None
    is_list = isinstance(parsed, list)
    return {"type": "FeatureCollection", "features": parsed} if is_list else _mapping(parsed)


def _listed_levels(documents: dict[PlanFile, dict[str, Any]]) -> dict[str, tuple[int, str]]:
    """Return each file's level and floor name, from the index that WRLD maps have."""
    lists = [each["levels"] for each in documents.values() if isinstance(each.get("levels"), list)]
    entries = [
        each
        for found in lists
        for each in map(_mapping, found)
        if isinstance(each.get("z_order"), int)
    ]
    return {
        str(each.get("filename")): (each["z_order"], clean_name(each.get("readable_name"), ""))
        for each in entries
    }


def _raw_features(document: dict[str, Any], source: PlanFile) -> list[dict[str, Any]]:
    kind = document.get("type")
    listed = (
        document.get("features")
        if kind == "FeatureCollection"
        else [document] * (kind == "Feature")
    )
    if "coordinates" in document:
        listed = [{"geometry": document}]
    elif kind == "GeometryCollection" and isinstance(document.get("geometries"), list):
        listed = [{"geometry": each} for each in document["geometries"]]
    return [
        each | {"properties": _tags(each.get("properties")), "place": f"{source.path}: feature {n}"}
        for n, each in enumerate(map(_mapping, listed if isinstance(listed, list) else []), 1)
    ]


def _tags(properties: Any) -> dict[str, Any]:
    """Return the properties with their keys in lower case. Some exports nest them in `tags`."""
    flat = _mapping(properties)
    if isinstance(flat.get("tags"), dict):
        flat = {key: value for key, value in flat.items() if key != "type"} | flat["tags"]
    return {key.strip().lower(): value for key, value in flat.items()}


def _imdf_type(raw: dict[str, Any]) -> str:
    return str(raw.get("feature_type") or raw["properties"].get("feature_type") or "")


def _imdf_levels(features: list[dict[str, Any]], notes: Notes) -> dict[str, tuple[int, str]]:
    buildings = defaultdict(list)
    for each in features:
        if _imdf_type(each) == "level" and isinstance(each["properties"].get("ordinal"), int):
            buildings[str(each["properties"].get("building_ids"))].append(each)
    levels = {}
    for members in buildings.values():
        ground = max(min(each["properties"]["ordinal"] for each in members), 0)
        if ground:
            notes.guessed(f"A building whose lowest ordinal is {ground} has its ground floor there")
        for each in members:
            name = text_of(each["properties"].get("name")) if len(buildings) == 1 else ""
            levels[str(each.get("id"))] = each["properties"]["ordinal"] - ground, name
    return levels


def _features(
    raw: dict[str, Any], imdf_levels: dict[str, tuple[int, str]], usual: int | None, notes: Notes
) -> list[Feature]:
    """Return the feature, or one for each of its doors or flights; none if it is left out."""
    tags, kind = raw["properties"], _imdf_type(raw)
    name, use = text_of(tags.get("name")), class_of(tags)
    if kind not in ("", "unit", "opening"):
        if kind != "level":
            is_solid = kind in _IMDF_OBSTACLES
            notes.left_out("IMDF features of other types", clean_name(kind, ""), lasting=is_solid)
        return []
    if not raw.get("geometry"):
        notes.left_out("Features with no geometry", name or use or "unnamed")
        return []
    geometry = _geometry(raw)
    role = "door" if kind == "opening" else role_of(tags, geometry)
    levels, unread = parse_levels(level_text(tags))
    if kind:
        levels = [imdf_levels[key][0]] if (key := str(tags.get("level_id"))) in imdf_levels else []
    elif usual is not None:
        levels = [usual]
    kinds = (tag(tags, key) for key in ("indoor", "highway", "amenity", "building"))
    label = name or use or next((k for k in kinds if k not in ("", "yes")), geometry.geom_type)
    if not role:
        is_indoors = bool(levels) and "Point" not in geometry.geom_type
        notes.left_out("Features that are no room, wall, door or stair", label, lasting=is_indoors)
        return []
    if unread or max(map(abs, levels), default=0) > limits.LEVELS:
        sentence = "Features on levels that are not whole numbers, such as -1, 0 or 2"
        notes.left_out(sentence, f"{label} on {';'.join(unread) or max(levels, key=abs)}")
        levels = [level for level in levels if abs(level) <= limits.LEVELS]
    elif not levels:
        notes.left_out("Features with no level", label, lasting=role != "label")
    parts = shapely.get_parts(geometry) if role in ("door", "exit", "steps") else [geometry]
    return [Feature(role, levels, name, use, part, tags) for part in parts if levels and part]


def _geometry(raw: dict[str, Any]) -> Geometry:
    try:
        geometry = shapely.force_2d(shapely.geometry.shape(raw["geometry"]))
        if geometry and are_plausible(shapely.get_coordinates(geometry)):
            return geometry
    except (shapely.errors.ShapelyError, AttributeError, LookupError, TypeError, ValueError):
        pass
    raise InputError(
        f"{raw['place']}: {quote(raw['geometry'])} is no valid geometry. Mend or remove it."
    )
