"""Assumes flights for stairs that a plan shows only as areas."""

from collections.abc import Iterator
from itertools import product
from typing import Any, NamedTuple

import networkx as nx
import numpy as np
import shapely
from shapely import Geometry

from building_evac.building.grid import Frame, whole_number
from building_evac.building.room_grid import OPEN_GAP
from building_evac.importers.outlines import axes_of, buffered, largest, polygons
from building_evac.importers.plan import USUAL_RISER, USUAL_TREAD, Plan, located_name

Well = tuple[int, Geometry]  # a level, and the stair's area on it
_WIDEST = 1.5  # m; a wider flight is not assumed, however wide the well
_NARROWEST = 0.7
_LANDING = 0.9  # m that must be clear before a flight
_RUNS = (2.8, 1.8, 1.0)  # m; plan lengths to try; a shortened flight keeps its walking length


class _StairLayout(NamedTuple):
    width: float
    paths: list[Any]
    footprint: Geometry
    apron: Geometry


def assume_stairs(plan: Plan) -> None:
    """Add a dog-leg stair to the plan for each stack of stairwells that one fits in."""
    for shaft in _shafts(plan):
        common = largest(shapely.intersection_all([area for _, area in shaft]))
        low, high = shaft[0][0], shaft[-1][0]
        where = located_name(low, "stair", shaft[0][1].centroid.coords[0])
        if low == high:
            plan.notes.left_out(
                "Stairs that meet none on the next floor, taken as level floor", where
            )
        elif layout := _best_layout(plan, common, range(low, high + 1)):
            risers = whole_number(plan.height(low) / len(layout.paths), USUAL_RISER)
            plan.stairs.append(
                {
                    "name": "stair",
                    "levels": (low, high),
                    "width": layout.width,
                    "riser": round(plan.height(low) / (risers * len(layout.paths)), 3),
                    "tread": USUAL_TREAD,
                    "flights": [{"path": path, "risers": risers} for path in layout.paths],
                    "remark": "assumed: the plan gives only its area",
                }
            )
            sentence = "The flights, steps and width of stairs that the plan gives only as areas"
            plan.notes.guessed(sentence, f"{where}, {layout.width:g} m")
        else:
            plan.notes.left_out(
                "Stairs too small for two flights side by side; draw their `flights`", where
            )


def _shafts(plan: Plan) -> Iterator[list[Well]]:
    """Yield stacks of stairwells, joining each to the one above that it overlaps most."""
    graph = nx.DiGraph()
    for level, floor in plan.floors.items():
        above = plan.floors[level + 1].wells if level + 1 in plan.floors else []
        graph.add_nodes_from((level, n) for n in range(len(floor.wells)))
        shared = [
            ((low & high).area / min(low.area, high.area), (level, m), (level + 1, n))
            for (m, low), (n, high) in product(enumerate(floor.wells), enumerate(above))
        ]
        for share, lower, upper in sorted(shared, reverse=True):
            if (
                share > 0.3
                and not graph.out_degree(lower)
                and not (upper in graph and graph.in_degree(upper))
            ):
                graph.add_edge(lower, upper)
    for members in nx.weakly_connected_components(graph):
        yield [(level, plan.floors[level].wells[n]) for level, n in sorted(members)]


def _best_layout(plan: Plan, well: Geometry, levels: range) -> _StairLayout | None:
    """Return the roomiest layout among those that leave most doors within reach of the stair."""
    if well.is_empty:
        return None
    hosts = []
    for floor in map(plan.floors.__getitem__, levels):
        room = max(
            (r.polygon for r in floor.rooms), key=lambda area: (area & well).area, default=well
        )
        spots = shapely.points(np.reshape([door.middle for door in floor.doorways], (-1, 2)))
        hosts.append((room, spots[shapely.dwithin(room, spots, 0.4)]))
    within = buffered(shapely.intersection_all([well, *(room for room, _ in hosts)]), 0.1)
    floor_everywhere = buffered(shapely.intersection_all([room for room, _ in hosts]), 0.1)
    best, most = None, -1
    for layout in _layouts(well):
        if within.covers(layout.footprint) and floor_everywhere.covers(layout.apron):
            reached = sum(_doors_reached(layout, *host) for host in hosts)
            if reached > most:
                best, most = layout, reached
            if most == sum(len(doors) for _, doors in hosts):
                break
    return best


def _doors_reached(layout: _StairLayout, room: Geometry, doors: Any) -> int:
    cores = polygons(buffered(room - layout.footprint, -OPEN_GAP / 2 - 0.05))
    joined = [core for core in cores if core.intersects(layout.apron)]
    is_clear = ~shapely.dwithin(layout.footprint, doors, 0.45)
    return int((shapely.dwithin(joined[0], doors, 0.75) & is_clear).sum()) if joined else -1000


def _layouts(well: Geometry) -> Iterator[_StairLayout]:
    middle, along, length, breadth = axes_of(well)
    across = along[::-1] * (-1, 1)
    views = [
        (sign * axis, *size)
        for axis, size in ((along, (length, breadth)), (across, (breadth, length)))
        for sign in (1, -1)
    ]
    widest = min(round(breadth / 2 - 0.05, 2), _WIDEST)
    widths = [w for w in dict.fromkeys((widest, 1.2, 1.0, 0.8)) if _NARROWEST <= w <= widest]
    for width, run, inset, (axis, long, broad) in product(widths, _RUNS, (0, 0.3, 1, 2), views):
        frame = Frame(tuple(middle), tuple(axis))
        far, half = long / 2 - inset, width + 0.05
        near = far - width - run
        for v in dict.fromkeys((0, broad / 2 - half, half - broad / 2)):
            up, down = v - half + width / 2, v + half - width / 2
            paths = [[(near, up), (near + run, up)], [(near + run, down), (near, down)]]
            apron = _box(frame, near - _LANDING, near, v, half)
            yield _StairLayout(
                width,
                frame.to_world(np.array(paths)).round(3).tolist(),
                _box(frame, near, far, v, half),
                apron,
            )


def _box(frame: Frame, u0: float, u1: float, v: float, half: float) -> Geometry:
    corners = [(u0, v - half), (u1, v - half), (u1, v + half), (u0, v + half)]
    return shapely.Polygon(frame.to_world(np.array(corners)))
