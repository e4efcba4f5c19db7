"""Finds where on the plan each fault of a building file lies."""

from collections.abc import Iterable, Iterator
from contextlib import suppress
from typing import Any, NamedTuple

import shapely
from pydantic import TypeAdapter
from shapely import Geometry

from building_evac.building.parts import Building
from building_evac.building.shapes import to_polygon
from building_evac.people.wildcards import matching
from building_evac.scenario.document import as_written
from building_evac.scenario.faults import Faults
from building_evac.scenario.level_keys import Levels
from building_evac.scenario.schema import GroupSpec
from building_evac.scenario.validation import ValidItems
from building_evac.scenario.values import Point, ShapeSpec
from building_evac.scenario.yaml_reader import KeyPath

Spot = tuple[Iterable[int], Geometry | None]  # levels, and the place on each
_IN_A_ROOM = ("obstacles", "seating", "areas")


class Mark(NamedTuple):
    """The place of the fault with this number, which counts from 1 in the order of the messages."""

    number: int
    level: int
    place: Geometry


def fault_marks(faults: Faults, description: ValidItems, building: Building) -> Iterator[Mark]:
    """Yield a mark for each fault that has a place, on each level that has it."""
    for number, (_, paths) in enumerate(faults.errors, start=1):
        for path in paths:
            for levels, place in _spots(path, faults.document.data, description, building):
                yield from (Mark(number, level, place) for level in levels if place is not None)


def _spots(
    path: KeyPath, data: dict[str, Any], description: ValidItems, building: Building
) -> Iterator[Spot]:
    if floor := description.floors.get(path[:2]):
        # A copy's path is longer than its template's by all that comes before it.
        start = len(path) - len(as_written(path))
        item, rest = path[: start + 4], path[start + 4 :]
        if room := floor.rooms.get(item):
            is_inside = len(rest) > 1 and rest[0] in _IN_A_ROOM
            shape = getattr(room, str(rest[0]))[rest[1]] if is_inside else room
            yield floor.spec.levels, _outline(shape)
        elif door := floor.doors.get(item):
            yield floor.spec.levels, shapely.Point(door.at)
        elif len(path) > 3:
            yield floor.spec.levels, _as_given(_value_at(data, path[:4]))
    elif path[:1] == ("templates",) and len(path) > 2:
        yield from _placements(path[1], description)
    elif group := description.people.get(path[:2]):
        yield from _of_a_group(group, building)
    elif path[:1] in (("stairs",), ("lifts",)) and isinstance(
        given := _value_at(data, path[:2]), dict
    ):
        levels: Iterable[int] = building.levels
        with suppress(ValueError):
            levels = TypeAdapter(Levels).validate_python(
                given.get("levels"), context=description.storeys
            )
        stair = description.stairs.get(path[:2])
        flights = stair.flights if stair else ()
        yield levels, shapely.LineString(flights[0].path) if flights else _as_given(given)


def _placements(template: str | int, description: ValidItems) -> Iterator[Spot]:
    """A template's part that the schema refuses is in no copy, so mark the copies' rooms."""
    for floor in description.floors.values():
        for path, room in floor.rooms.items():
            if as_written(path)[:2] == ("templates", template):
                yield floor.spec.levels, _outline(room)


def _of_a_group(group: GroupSpec, building: Building) -> Iterator[Spot]:
    levels = group.levels or building.levels
    if group.at:
        yield levels, shapely.Point(group.at)
        return
    names = {zone.short_name for zone in building.zones.values() if zone.is_room}
    meant = {name for pattern in group.rooms or () for name in matching(pattern, names)}
    for zone in building.zones.values():
        if zone.short_name in meant and zone.level in levels:
            yield [zone.level], _outline(group.area) if group.area else zone.outline


def _value_at(data: Any, path: KeyPath) -> Any:
    with suppress(LookupError, TypeError):
        for key in path:
            data = data[key]
        return data
    return None


def _as_given(item: Any) -> Geometry | None:
    """Return the place of an item that the schema refuses, if that much of it can be read."""
    if isinstance(item, dict):
        with suppress(ValueError):
            return shapely.Point(TypeAdapter(Point).validate_python(item.get("at")))
        with suppress(ValueError):
            return _outline(ShapeSpec(**{k: item[k] for k in ShapeSpec.model_fields if k in item}))
    return None


def _outline(shape: ShapeSpec) -> Geometry | None:
    with suppress(ValueError):
        return to_polygon(shape)
    return shapely.LineString([*shape.polygon, shape.polygon[0]]) if shape.polygon else None
