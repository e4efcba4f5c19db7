"""Packs the route graph's links, and the lifts, into the engine's arrays."""

import zlib
from collections.abc import Mapping

import numpy as np

from building_evac.building.grid import BentLattice
from building_evac.building.parts import Threshold, Zone
from building_evac.calibration import CALIBRATIONS
from building_evac.engine import state
from building_evac.engine.link_pairs import reverse
from building_evac.engine.state import NONE, Table, rows_of
from building_evac.routing.floor_routes import FloorRoutes
from building_evac.routing.graph import RouteGraph
from building_evac.routing.lift_times import pick_up_time, round_trip_time, stop_time
from building_evac.routing.links import Link
from building_evac.routing.potential_fields import PotentialFields

_LONG_AGO = -1e9  # s


def pack_links(
    floors: FloorRoutes,
    potentials: PotentialFields,
    zone_number: Mapping[Zone, int],
    first_cell: Table,
    pools: Mapping[object, int],
) -> Table:
    """Return a LINK for each link of the graph."""
    graph = floors.graph
    links = rows_of(state.LINK, [_row(link, graph, zone_number, pools) for link in graph.links])
    offset = np.where(links["zone"] == NONE, 0, first_cell[links["zone"]])
    links["field"] = graph.fields.start - offset
    spread_out = list(potentials.start)
    links["potential"][spread_out] = list(potentials.start.values()) - offset[spread_out]
    links["has_potential"][spread_out] = True
    links["first_threshold"] = np.cumsum(links["threshold_count"]) - links["threshold_count"]
    links["slot"] = floors.slot
    links["tread_steps"] = _tread_steps(graph, links["forward"])
    links["gate"], links["headway"] = graph.gates, 1 / graph.capacity
    links["usual_interval"] = links["seen_interval"] = _usual_intervals(graph)
    reaches = {opening.thresholds: 0.0 for opening, *_ in graph.links}
    reaches = {faces: _reach(*faces) for faces in reaches}
    links["reach"] = [reaches[link.opening.thresholds] for link in graph.links]
    links["passed_at"] = links["backed_up_at"] = _LONG_AGO
    links["caused_from"], links["lift"], links["stair_goes_on"] = np.inf, NONE, NONE
    for number, following in floors.stair_goes_on.items():
        links["stair_goes_on"][number] = following
        if graph.calibration.merge_share and (arrival := graph.links[reverse(number)].threshold):
            links["is_open_merge"][following], links["stair_comes_by"][following] = True, number
            furthest = graph.field_of(following)[arrival.cells].max()
            links["merge_reach"][following] = furthest + arrival.width  # room to step off and turn
    _add_landings(links, graph)
    return links


def pack_thresholds(graph: RouteGraph, links: Table, first_cell: Table) -> Table:
    """Return a THRESHOLD for each cell from which a link can be passed, link by link."""
    thresholds = np.zeros(links["threshold_count"].sum(), state.THRESHOLD)
    if faces := [link.threshold for link in graph.links if link.threshold]:
        offsets = np.repeat(first_cell[links["zone"]], links["threshold_count"])
        thresholds["cell"] = np.concatenate([face.cells for face in faces]) + offsets
        thresholds["along"] = np.concatenate([face.along for face in faces])
        thresholds["depth"] = np.concatenate([face.depth for face in faces])
    for first, link in zip(links["first_threshold"].tolist(), graph.links, strict=True):
        if link.threshold and (steps := link.threshold.steps_across) is not None:
            thresholds["steps_across"][first : first + len(steps)] = steps
    return thresholds


def pack_lifts(graph: RouteGraph) -> Table:
    """Return a LIFT for each of the building's lifts."""
    rows = [
        {
            "cars": lift.cars,
            "capacity": lift.capacity,
            "start": lift.start,
            "stop_time": stop_time(lift),
            "serves_top_down": lift.service == "top-down",
        }
        for lift in graph.building.lifts.values()
    ]
    return rows_of(state.LIFT, rows)


def _add_landings(links: Table, graph: RouteGraph) -> None:
    building = graph.building
    for index, lift in enumerate(building.lifts.values()):
        doors = [graph.number[lift.door_on(level)] for level in lift.landings]
        heights = [building.rise(lift.discharge, level) for level in lift.landings]
        links["lift"][doors], links["next_landing"][doors] = index, np.roll(doors, 1)
        links["round_trip"][doors] = [round_trip_time(lift, metres) for metres in heights]
        links["pick_up_time"][doors] = [pick_up_time(lift, metres) for metres in heights]
        links["wheelchair_places"][doors] = lift.wheelchair_places


def _row(
    link: Link, graph: RouteGraph, zone_number: Mapping[Zone, int], pools: Mapping[object, int]
) -> dict[str, float]:
    opening, zone, to_zone, face = link
    flight = link.flight
    turns = flight and flight.stair and flight.stair.turns_on_landings
    merges = graph.calibration.merge_share and to_zone and to_zone.kind == "landing"
    return {
        "zone": zone_number[zone] if zone else NONE,
        "to_zone": zone_number[to_zone] if to_zone else NONE,
        "pool": pools.get(opening if opening.kind == "lift" else to_zone, 0),
        "wheelchair_places": 1,
        # By the level's number, so that naming the storeys changes nobody's knowledge.
        "name_hash": zlib.crc32(f"{int(opening.level)}/{opening.name.partition('/')[2]}".encode()),
        "wall": opening.wall,
        "width": opening.width,
        "gait": link.gait,
        "seconds_per_metre": 1 / link.speed(graph.calibration),
        "stream": (state.FROM_FLOOR if opening.kind == "door" else state.FROM_STAIR)
        if merges
        else 0,
        "forward": _forward(face) if face else 0,
        "side": -flight.inner_side if flight and turns else 0,
        "threshold_count": len(face.cells) if face else 0,
    }


def _tread_steps(graph: RouteGraph, forward: Table) -> Table:
    """Return each link's directions to the next tread: straight on, outwards and inwards."""
    inner_side = np.array([link.zone.inner_side if link.zone else 0 for link in graph.links], int)
    straight, turn = 2 - 2 * forward, forward * inner_side
    return np.asarray(np.column_stack([straight, straight - turn, straight + turn]) % 8)


def _usual_intervals(graph: RouteGraph) -> list[float]:
    """Return the seconds between passages that people expect at each link.

    With no gate they still expect a queue to take time, as it would at a real door. At the door of
    a stair they expect no more than their floor's share of what the stair can take.
    """
    capacity = [
        flow if flow < np.inf else CALIBRATIONS["lab"].door_capacity(link.opening.width)
        for flow, link in zip(graph.capacity.tolist(), graph.links, strict=True)
    ]
    for number, link in enumerate(graph.links):
        if link.enters_stair and link.to_zone and not link.flight:
            beyond = [n for n in graph.leaving[link.to_zone] if n != reverse(number)]
            flights = [n for n in beyond if graph.links[n].flight]
            share = (graph.calibration.merge_share or 1) if len(flights) == len(beyond) == 2 else 1
            most = share * max((capacity[n] for n in beyond), default=1)
            capacity[number] = min(capacity[number], most)
    return [1 / flow for flow in capacity]


def _forward(face: Threshold) -> int:
    if isinstance(face.grid.lattice, BentLattice):
        return -1 if face.cells[0] == 0 else 1
    cos, sin = face.grid.lattice.frame.axis
    return -1 if face.inward[0] * cos + face.inward[1] * sin > 0 else 1


def _reach(near: Threshold, far: Threshold | None = None) -> float:
    """Allow a move of one cell sideways, or more if some cell would have nowhere to go."""
    if far is None:
        return 0.0
    sideways = np.abs(near.along[:, None] + far.along)
    cell = max(max(f.grid.lattice.cell_u, f.grid.lattice.cell_v) for f in (near, far))
    return float(max(1.1 * cell, sideways.min(0).max(), sideways.min(1).max())) + 1e-3
