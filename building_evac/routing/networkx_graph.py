"""The route graph as a networkx graph, for users to analyse."""

from collections.abc import Collection, Iterator

import networkx as nx
import numpy as np

from building_evac.building.grid import Mask
from building_evac.building.parts import OUTSIDE, Zone
from building_evac.engine.link_pairs import reverse
from building_evac.routing.graph import RouteGraph
from building_evac.routing.lift_times import ride_time, round_trip_time
from building_evac.scenario.storeys import shown

Edge = tuple[str, str, str, float, float]  # from, to, kind, seconds, persons/s


def as_networkx(graph: RouteGraph, closed: Collection[str]) -> nx.DiGraph:
    """Return the routes that are left with these doors and stairs closed.

    Each link becomes an edge between two nodes of its own, so that flow algorithms, which know
    only the capacities of edges, respect its capacity.
    """
    result, is_open = nx.DiGraph(), ~graph.blocked(closed)
    result.add_node(OUTSIDE, kind=OUTSIDE, level=None, zone=None)
    for zone in graph.grids:
        if not zone.stair:
            result.add_node(zone.name, kind=zone.kind, level=shown(zone.level), zone=zone.name)
    for name in graph.building.lifts:
        result.add_node(f"lift {name}", kind="lift", level=None, zone=None)
    before, after = _ends(graph, "from", 0), _ends(graph, "into", 1)
    for number in np.flatnonzero(is_open).tolist():
        link = graph.links[number]
        for node, side in ((before[number], link.zone), (after[number], link.to_zone)):
            if side:
                result.add_node(node, kind="threshold", level=shown(side.level), zone=side.name)
    for start, end, kind, time, capacity in (
        *_passages(graph, is_open, before, after),
        *_walks(graph, is_open, before, after),
    ):
        result.add_edge(start, end, kind=kind, time=float(time), capacity=float(capacity))
    return nx.freeze(result)


def _ends(graph: RouteGraph, word: str, is_after: int) -> list[str]:
    """Return the name of the node just before each link, or just after it."""
    names = []
    for number, link in enumerate(graph.links):
        zone, opening = link.to_zone if is_after else link.zone, link.opening
        if zone is None:
            names.append(opening.beyond)
        elif opening.kind == "neck":  # it has the same zone on both sides, and may have a namesake
            side = reverse(number) if is_after else number
            names.append(f"{opening.name} {word} side {side}")
        else:
            names.append(f"{opening.name} {word} {zone.name}")
    return names


def _passages(
    graph: RouteGraph, is_open: Mask, before: list[str], after: list[str]
) -> Iterator[Edge]:
    building = graph.building
    for number in np.flatnonzero(is_open).tolist():
        opening, zone, _, _ = graph.links[number]
        time, capacity = graph.passing_time[number], graph.capacity[number]
        if opening.kind == "lift":
            lift = building.lifts[opening.short_name]
            if graph.is_against_lift(number):
                continue
            levels = [opening.level] if zone else lift.landings
            rise = min(building.rise(lift.discharge, level) for level in levels)
            capacity = lift.cars * lift.capacity / round_trip_time(lift, rise)
            time = ride_time(lift, rise) if zone else time
        yield before[number], after[number], opening.kind, time, capacity


def _walks(graph: RouteGraph, is_open: Mask, before: list[str], after: list[str]) -> Iterator[Edge]:
    walks = graph.walks
    for first, then, seconds in zip(walks.first, walks.then, walks.seconds, strict=True):
        if is_open[first] and is_open[then]:
            yield after[first], before[then], "walk", seconds, graph.capacity[then]
    for zone, numbers in graph.leaving.items():
        cells = None if zone.stair else _main_floor(graph, zone)
        for number in (n for n in numbers if cells is not None and is_open[n]):
            if np.isfinite(furthest := graph.field_of(number)[cells].max()):
                seconds = furthest / graph.links[number].speed(graph.calibration)
                yield zone.name, before[number], "walk", seconds, graph.capacity[number]


def _main_floor(graph: RouteGraph, zone: Zone) -> Mask:
    """Tell which cells are in the largest of the parts into which necks divide the zone."""
    part = graph.grids[zone].part
    return np.asarray(part == np.bincount(part[part >= 0]).argmax())
