"""Packs a run for the page's replay: JSON for the building, compressed bytes for the frames."""

import base64
import json
import zlib
from typing import Any

import numpy as np
import shapely
from shapely import Geometry

from building_evac.building.elevations import elevations
from building_evac.building.grid import BentLattice, Frame
from building_evac.building.parts import Building, Opening, Zone
from building_evac.calibration import FRUIN_STAIR
from building_evac.engine.state import NONE, Table
from building_evac.report.floors import by_level
from building_evac.report.plan_symbols import aisle_steps, fill_of
from building_evac.report.run_charts import SERVICE, levels_by_queueing
from building_evac.report.seat_blocks import floor_within_walls, seat_blocks
from building_evac.results.recording import Recording
from building_evac.results.result import Result
from building_evac.scenario.stair_schema import StairSpec
from building_evac.simulation.run import recording_of

_MOST_FRAME_CHARACTERS = 11_000_000
_LABEL_SHAPE = 5  # how many times wider than high a name is


def replay_data(result: Result) -> dict[str, Any]:
    """Return the geometry, people and frames that the report's replay needs, ready for JSON."""
    recording, building = recording_of(result), result.scenario.building
    numbers = {zone: number for number, zone in enumerate(recording.zones)}
    doors = {name: number for number, name in enumerate(building.all_doors)}
    shapes: dict[bytes, tuple[int, Geometry]] = {}

    def shape(polygon: Geometry | None) -> int | None:
        return polygon and shapes.setdefault(polygon.wkb, (len(shapes), polygon))[0]

    def drawn(zone: Zone) -> dict[str, Any]:
        on_level, floor = levels[zone.level][0], floors.get(zone.level)
        blocks = seat_blocks(zone, on_level, floor) if zone in seated else []
        seats = shapely.MultiPolygon([(seat, ()) for block in blocks for seat in block.seats])
        slow = [each.polygon & zone.polygon for each in zone.surfaces if each.uphill is None]
        aisles = [each for each in zone.surfaces if each.uphill is not None]
        return {
            "fill": fill_of(zone),
            "shape": shape(floor_within_walls(zone, blocks)),
            "outline": shape(zone.outline),
            "seats": shape(seats) if blocks else None,
            "slow": [shape(each) for each in slow if each.area],
            "aisles": [shape(each.polygon & zone.polygon) for each in aisles],
            "steps": [line.round(3).tolist() for each in aisles for line in aisle_steps(each)],
        }

    heights, levels = elevations(building), by_level(building)
    lost = {name for name, stair in building.stairs.items() if stair.closed}
    seated = {zone.room for zone in numbers if zone.seating}
    floors = {level: floor for floor in result.scenario.spec.floors for level in floor.levels}
    zones = [
        _zone(zone, building)
        | {"first": int(recording.first_cells[number]), "z": heights[zone]}
        | drawn(zone)
        for zone, number in numbers.items()
    ]
    return {
        "endTime": result.end_time,
        "busiestLevel": levels_by_queueing(result)[0],
        "zones": zones,
        "shapes": [_rings(polygon) for _, polygon in shapes.values()],
        "levels": [
            {
                "level": level,
                "name": str(level),
                "zones": [numbers[z] for z in on],
                "doors": [doors[d.name] for d in its],
            }
            for level, (on, its) in levels.items()
        ],
        "doors": [*map(_door, building.all_doors.values())],
        "closed": [
            [time, sorted(doors[name] for name in building.doors_shut_by(shut | lost))]
            for time, shut in recording.closed
        ],
        "stairs": [_stair(stair, building) for stair in building.stairs.values()],
        "service": {"from": [1 / area for area in FRUIN_STAIR], "colours": SERVICE.colors},
        "people": _people(result, doors),
        "frames": _frames(recording),
        "air": _fire_and_smoke(recording),
    }


def _stair(stair: StairSpec, building: Building) -> dict[str, Any]:
    return {
        "name": stair.name,
        "axis": Frame.turned((0, 0), stair.direction or 0).axis,
        "unrolled": bool(stair.flights),
        "scissor": stair.shape == "scissor",
        "lowest": stair.levels[0],
        "floors": [building.elevations[level] for level in stair.levels],
    }


def _zone(zone: Zone, building: Building) -> dict[str, Any]:
    lattice = zone.grid.lattice
    sides = [lattice.right, lattice.left] if isinstance(lattice, BentLattice) else []
    return {
        **({"sides": np.round(sides, 3).tolist()} if sides else {}),
        "name": zone.name,
        "kind": "refuge" if zone.refuge else zone.kind,
        "level": zone.level,
        "storey": zone.storey,
        "stair": list(building.stairs).index(zone.stair.name) if zone.stair else None,
        "area": round(zone.polygon.area, 2),
        "label": [round(each, 2) for each in _label_point(zone)],
        "origin": [round(float(each), 4) for each in lattice.frame.origin],
        "axis": [round(float(each), 6) for each in lattice.frame.axis],
        "cell": [round(lattice.cell_u, 6), round(lattice.cell_v, 6)],
        "size": [lattice.columns, lattice.rows],
    }


def _label_point(zone: Zone) -> tuple[float, float, float]:
    """Return the middle of the widest clear space in the zone, and its width."""
    squeezed = shapely.transform(zone.polygon, lambda xy: xy / (_LABEL_SHAPE, 1))
    circle = shapely.maximum_inscribed_circle(squeezed, 0.05)
    is_central = squeezed.contains(squeezed.centroid.buffer(0.8 * circle.length, quad_segs=2))
    x, y = squeezed.centroid.coords[0] if is_central else circle.coords[0]
    x, (left, _, right, _) = x * _LABEL_SHAPE, zone.polygon.bounds
    return x, y, 2 * min(circle.length * _LABEL_SHAPE, x - left, right - x)


def _rings(polygon: Geometry) -> list[Any]:
    rings = shapely.get_rings(shapely.get_parts(polygon))
    return [shapely.get_coordinates(ring).round(3).tolist() for ring in rings]


def _door(door: Opening) -> dict[str, Any]:
    face = door.thresholds[0]
    return {
        "name": door.name,
        "kind": door.kind,
        "ends": (face.ends - face.inward * door.wall / 2).round(3).tolist(),
        "inward": face.inward.round(4).tolist(),
        "wall": round(door.wall, 3),
    }


def _people(result: Result, doors: dict[str, int]) -> dict[str, Any]:
    table, crossings = result.table("people"), result.table("crossings")
    routes: list[list[float]] = [[] for _ in range(result.people)]
    for time, person, door in zip(
        *(crossings[key] for key in ("time", "person", "door")), strict=True
    ):
        routes[person] += [doors[door], time]
    kept = ("zone", "speed", "delay", "outcome", "exit_time", "waiting", "incapacitated_time")
    extras = ("sheltered_time", "gas_dose", "heat_dose")
    return {
        **{key: table[key] for key in extras if any(each is not None for each in table[key])},
        **{key: table[key] for key in kept},
        "exit": [doors.get(name) for name in table["exit"]],
        "last_cell": result.history.last_cell.tolist(),
        "routes": _packed_json(routes),
    }


def _packed(data: bytes) -> str:
    return base64.b64encode(zlib.compress(data, 6)).decode()


def _packed_json(data: object) -> str:
    return _packed(json.dumps(data, separators=(",", ":")).encode())


def _frames(recording: Recording) -> dict[str, Any]:
    """Return the compressed frames, halving their rate until they fit the size limit."""
    frames, interval = recording.frames, recording.interval
    while len(cells := _packed(_changes(frames))) > _MOST_FRAME_CHARACTERS and len(frames) > 3:
        frames, interval = np.vstack([frames[:-1:2], frames[-1:]]), 2 * interval
    return {"interval": interval, "count": len(frames), "cells": cells}


def _changes(frames: Table) -> bytes:
    """Return each person's changes of cell in turn, as four planes of bytes that compress well."""
    changes = np.diff(frames.T, prepend=np.int32(NONE)).astype("<i4").ravel()
    unsigned = (changes << 1) ^ (changes >> 31)
    return bytes(unsigned.view(np.uint8).reshape(-1, 4).T.tobytes())


def _fire_and_smoke(recording: Recording) -> dict[str, Any]:
    """Return each picture as its change from the one before."""
    latest: dict[int, Table] = {}
    changes = []
    for _, picture in recording.air:
        for number, shades in picture.items():
            changes.append((shades - latest.get(number, np.uint8(0))).tobytes())
            latest[number] = shades
    pictures = [{"time": round(time, 2), "zones": list(each)} for time, each in recording.air]
    return {"pictures": pictures, "shades": _packed(b"".join(changes))}
