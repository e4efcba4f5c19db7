"""Reads a plan, fits its parts together, and makes a building file of it."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field
from importlib import import_module
from pathlib import Path
from typing import Any

import numpy as np
import shapely

from building_evac.building.shapes import Floats, point_text
from building_evac.errors import InputError, quote, suggest
from building_evac.importers.doors import FittedDoors, fit_doors, reserve_service_exits
from building_evac.importers.exits import mark_exits, outer_walls
from building_evac.importers.lifts import fit_lifts
from building_evac.importers.occupants import occupants
from building_evac.importers.options import parse_layer, parse_point
from building_evac.importers.plan import (
    METRES_IN,
    ExitMark,
    Plan,
    ReaderOptions,
    clean_name,
    located_name,
)
from building_evac.importers.rooms import RoomGrids, outline_and_obstacles, tidy_rooms
from building_evac.importers.sources import open_sources
from building_evac.importers.stairs import as_in_a_file, fit_stairs
from building_evac.importers.summary import describe_floors
from building_evac.importers.uses import is_corridor
from building_evac.importers.wells import assume_stairs
from building_evac.importers.writing import building_file, shape_keys, without_remarks
from building_evac.loading import Scenario, load
from building_evac.scenario import limits
from building_evac.scenario.schema import FORMAT

PointOption = str | Sequence[float]


@dataclass(frozen=True)
class Imported:
    """The result of `import_plan`.

    Attributes:
        text: The building file.
        summary: Its `floors`, and sentences under `found`, `guessed`, `left_out` and `no_way_out`.
            Those that every run of the file will repeat are also under `notes`.
        empty: The building without its people, for drawing.
    """

    text: str = field(repr=False)
    summary: dict[str, Any]
    empty: Scenario = field(repr=False)


class NoExitError(InputError):
    """Raised for a plan with no exit. `imported` holds the rest, so that it can be drawn."""

    imported: Imported


def import_plan(
    *paths: str | Path,
    exits: Sequence[PointOption] = (),
    stairs: Sequence[PointOption] = (),
    units: str | None = None,
    layers: Sequence[str] = (),
) -> Imported:
    """Convert an IFC, DXF, GeoJSON, IMDF or WKT plan to the text of a building file.

    Args:
        paths: Files, a folder or an archive. Several drawings are floors, from the ground up.
        exits: Exits to add, each as X, Y, WIDTH in metres and optionally LEVEL.
        stairs: Stairs to add, each as the X, Y of a room that is a stairwell on every floor.
        units: "m", "cm", "mm", "in" or "ft", where the plan's own are missing or wrong.
        layers: The roles of DXF layers, each as "ROLE=LAYER" or "ROLE=LAYER@LEVEL".

    Returns:
        An object with the file's `text`, and a `summary` of what was found, guessed and left
        out. Nothing is written to disk.

    Raises:
        InputError: If the plan cannot be read, or has no exit.

    Example:
        >>> import tempfile
        >>> from pathlib import Path
        >>> import building_evac as be
        >>> with tempfile.TemporaryDirectory() as folder:
        ...     plan = Path(folder) / "hall.wkt"
        ...     _ = plan.write_text("POLYGON ((0 0, 6 0, 6 4, 0 4, 0 0))")
        ...     imported = be.import_plan(plan, exits=[(6, 2, 1.2)])
        >>> (floor,) = imported.summary["floors"]
        >>> floor["area"], floor["rooms"], floor["exits"]
        (24.0, 1, 1)
    """
    if units is not None and units not in METRES_IN:
        raise InputError(f"--units: {quote(units)} is not known. {suggest(units, METRES_IN)}")
    marks = [parse_point(each, "--exit", "X,Y,WIDTH[,LEVEL]") for each in exits]
    wells = [parse_point(each, "--stair", "X,Y") for each in stairs]
    options = ReaderOptions(units, tuple(map(parse_layer, layers)))
    sources = open_sources([*map(Path, paths)])
    plan = import_module(f"building_evac.importers.{sources[0].kind.lower()}.reader").read(
        sources, options
    )
    if len(sources) > len(paths) and sources[0].kind in ("DXF", "WKT"):
        _note_order_of_floors(plan)
    source = ", ".join(Path(path).absolute().name for path in paths)
    try:
        imported = _finish(
            plan, clean_name(Path(paths[0]).absolute().stem, "building"), source, marks, wells
        )
    except InputError as error:
        raise InputError(f"{source}: {error}") from None
    if not imported.empty.building.exits:
        raise _no_exit(plan, imported, source)
    return imported


def _note_order_of_floors(plan: Plan) -> None:
    """Note how a folder's or an archive's drawings were stacked, unless they are just numbered."""
    names = list(dict.fromkeys(floor.name for _, floor in sorted(plan.floors.items())))
    if len({re.sub(r"\d+", "#", name) for name in names}) > 1:
        plan.notes.guessed(
            "Unless the files are listed one by one, they are floors in this order, going up",
            *names,
            lasting=True,
        )


def _no_exit(plan: Plan, imported: Imported, source: str) -> NoExitError:
    rooms = plan.floors[0].rooms if 0 in plan.floors else []
    biggest = max(rooms, key=lambda room: (is_corridor(room.use), room.polygon.area), default=None)
    walls = outer_walls(rooms, np.array(biggest.polygon.exterior.coords[0]), 1.2) if biggest else []
    example = (
        " One place on an outer wall is {:.1f},{:.1f}.".format(*walls[0][1].middle) if walls else ""
    )
    stairless = " It has no stairs either: give --stair X,Y." * (
        len(plan.floors) > 1 and not plan.stairs
    )
    error = NoExitError(
        f"{source}: the plan has no exit, so nothing was written. Give each with "
        f"--exit X,Y,WIDTH, in metres.{example}{stairless}{plan.notes.clues()}"
    )
    error.imported = imported
    return error


def _finish(
    plan: Plan, name: str, source: str, marks: list[Floats], wells: list[Floats]
) -> Imported:
    plan.floors = dict(sorted(plan.floors.items()))
    for level, floor in plan.floors.items():
        tidy_rooms(floor, level, plan.notes)
    if not any(floor.rooms for floor in plan.floors.values()):
        raise InputError("it has no room that a person fits in. Give the plan's true --units.")
    areas = {
        level: sum((room.polygon - shapely.union_all(room.obstacles)).area for room in floor.rooms)
        for level, floor in plan.floors.items()
    }
    _add_user_exits_and_stairs(plan, marks, wells)
    assume_stairs(plan)
    for level, floor in plan.floors.items():
        mark_exits(floor, level, plan.notes)
    grids = RoomGrids()
    cuts = fit_stairs(plan, grids)
    fitted = {
        n: fit_doors(floor, n, cuts[n], grids, plan.notes) for n, floor in plan.floors.items()
    }
    reserve_service_exits(fitted, plan.notes)
    data: dict[str, Any] = {
        "format": FORMAT,
        "name": name,
        "floors": [_floor(plan, level, fitted[level]) for level in plan.floors],
        "stairs": [*map(as_in_a_file, plan.stairs)],
        "lifts": fit_lifts(plan, fitted),
    }
    empty = load(without_remarks(data))
    groups = occupants(plan, empty.building)
    data["people"] = [
        {k: shape_keys(v) if k == "area" else v for k, v in group.items() if v is not None}
        for group in groups
    ]
    floors = describe_floors(plan, fitted, areas, groups)
    notes = plan.notes.by_heading()
    data["notes"] = lasting = plan.notes.lasting()
    text = building_file(data, notes, source)
    if len(text.encode()) > limits.FILE_BYTES:
        raise InputError(
            f"its building file would pass {limits.FILE_BYTES:,} bytes. Import it in parts."
        )
    summary = {"floors": floors, "stairs": len(plan.stairs), **notes, "notes": lasting}
    return Imported(text, summary, empty)


def _add_user_exits_and_stairs(plan: Plan, marks: list[Floats], wells: list[Floats]) -> None:
    rooms = [room.polygon for floor in plan.floors.values() for room in floor.rooms]

    def in_metres(point: Floats) -> Floats:
        given, converted = point[:2], plan.to_metres(point[:2])
        if not np.isfinite(converted).all():
            return given
        off = [shapely.distance(rooms, shapely.Point(each)).min() for each in (given, converted)]
        return converted if off[1] < off[0] - 0.5 or (plan.is_geographic and off[1] < 5) else given

    for mark in marks:
        if (level := int(mark[3]) if len(mark) > 3 else 0) not in plan.floors:
            raise InputError(f"--exit: there is no level {level}. Choose from {list(plan.floors)}.")
        plan.floors[level].exits.append(
            ExitMark("exit", in_metres(mark), float(mark[2]), True, True)
        )
    for at in map(in_metres, wells):
        hosts = [
            (f, r)
            for f in plan.floors.values()
            for r in f.rooms
            if r.polygon.intersects(shapely.Point(at))
        ]
        if len(hosts) < 2:
            raise InputError(f"--stair {point_text(at)} is not in a room on two floors. Move it.")
        for floor, room in hosts:
            if not any(well.intersects(shapely.Point(at)) for well in floor.wells):
                floor.wells.append(room.polygon)


def _floor(plan: Plan, level: int, fitted: FittedDoors) -> dict[str, Any]:
    floor, rooms = plan.floors[level], []
    for room in floor.rooms:
        if room not in fitted.spaces:
            name = located_name(level, room.name, room.polygon.centroid.coords[0])
            plan.notes.left_out("Rooms that stairs or obstacles leave no usable floor", name)
            continue
        outline, obstacles = outline_and_obstacles(room)
        rooms.append(
            {
                "name": room.name,
                **({"kind": "corridor"} if is_corridor(room.use) else {}),
                **shape_keys(outline),
            }
        )
        rooms[-1] |= {"obstacles": [*map(shape_keys, obstacles)]} if obstacles else {}
    floor.rooms = list(fitted.spaces)
    return {
        "levels": level,
        "remark": clean_name(floor.name, f"level {level}"),
        "height": round(plan.height(level), 3),
        "rooms": rooms,
        "doors": [door.model_dump(exclude_defaults=True) for door, _ in fitted.doors],
    }
