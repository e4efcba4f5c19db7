"""The estimate that an engineer would make by hand, with SFPE's capacities and no simulation."""

import math
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace
from typing import Any, NamedTuple

import networkx as nx
import numpy as np

from building_evac.building.grid import Mask
from building_evac.building.parts import OUTSIDE
from building_evac.building.shapes import Floats
from building_evac.calibration import CALIBRATIONS, calibration_for
from building_evac.engine.link_pairs import reverse
from building_evac.loading import Scenario
from building_evac.people.delays import draw_delays
from building_evac.routing.floor_routes import FloorRoutes
from building_evac.routing.graph import Place, RouteGraph, route_graph_of
from building_evac.routing.search import search

_FIRST_AND_LAST = np.array([0.01, 0.99])  # the quantiles of the first and the last to set off
_INSIDE = "inside"
_PARTS = 1000  # of a person, since maximum flow is exact only in whole numbers


class _Start(NamedTuple):
    place: Place
    people: float
    first_out: float
    last_out: float


class _Passage(NamedTuple):
    before: Place | str
    beyond: Place | str
    capacity: float
    name: str


def hand_calculation(scenario: Scenario) -> dict[str, Any] | None:
    """Return the longer of the `queueing` and `walking` times; None if someone has no way out.

    Queueing: the first person gets out, then the worst bottleneck passes all who need it.
    Walking: the last person sets off from the furthest place, and meets no queue.
    Everyone is told at once, and walks out. Stair speeds are those of the scenario's calibration.
    """
    speeds = calibration_for(scenario.spec.model).stair_speeds
    graph = route_graph_of(scenario.building, replace(CALIBRATIONS["sfpe"], stair_speeds=speeds))
    blocked = graph.blocked({*scenario.closed_at_start, *scenario.building.lift_doors})
    starts = list(_starts(scenario, graph, blocked))
    walking = max((start.last_out for start in starts), default=math.inf)
    if walking == math.inf:
        return None
    people: dict[Place, float] = defaultdict(float)
    for start in starts:
        people[start.place] += start.people
    behind, cut = _worst_cut(
        [_passage(graph, n) for n in np.flatnonzero(~blocked).tolist()], people
    )
    count, flow = sum(people[place] for place in behind), sum(each.capacity for each in cut)
    queueing = min(start.first_out for start in starts if start.place in behind) + count / flow
    return {
        "time": round(max(queueing, walking), 1),
        "queueing": round(queueing, 1),
        "walking": round(walking, 1),
        "people": round(count),
        "flow": round(flow, 3),
        "through": list(dict.fromkeys(passage.name for passage in cut)),
    }


def _passage(graph: RouteGraph, number: int) -> _Passage:
    link = graph.links[number]
    name = graph.neck_names.get(number) or (link.flight or link.opening).name
    before, beyond = graph.place_before(number), graph.place_before(reverse(number))
    return _Passage(before, beyond, float(graph.capacity[number]), name)


def _starts(scenario: Scenario, graph: RouteGraph, blocked: Mask) -> Iterator[_Start]:
    passing, walks = np.where(blocked, np.inf, graph.passing_time), graph.walks
    ending = np.array([0 if link.is_exit else np.inf for link in graph.links])
    to_outside = search(walks.first, walks.then, walks.seconds, passing=passing, ending=ending).cost
    floors = FloorRoutes(graph, goals=())
    table = floors.table(blocked, walks.seconds)
    for group in scenario.groups:
        delays = draw_delays(group.spec.delay, _FIRST_AND_LAST) * scenario.spec.model.delay_factor
        for batch in filter(lambda batch: batch.count, group.batches):
            cells = batch.cells[:1] if group.spec.at else batch.cells
            times: Floats = np.full(len(cells), np.inf)
            for _, target, seconds in floors.walks_from(batch.zone, cells, table):
                times = np.minimum(times, seconds + to_outside[target])
            entering = 0 if batch.arrivals is None else batch.arrivals[[0, -1]]
            parts = graph.grids[batch.zone].part[cells]
            for part in np.unique(parts).tolist():
                own = times[parts == part]
                first, last = (entering + delays + [own.min(), own.max()]).tolist()
                yield _Start((batch.zone, part), batch.count * len(own) / len(cells), first, last)


def _worst_cut(
    passages: list[_Passage], people: dict[Place, float]
) -> tuple[set[Place], list[_Passage]]:
    """Return the places with the most people for each unit of capacity out, and their passages out.

    Each round allows the time that the worst cut so far needs, and finds who is still left.
    """
    behind, cut = set(people), [each for each in passages if each.beyond == OUTSIDE]
    supplies = {place: math.floor(count * _PARTS) for place, count in people.items()}
    everyone = sum(supplies.values())
    while True:
        seconds = sum(people[place] for place in behind) / sum(each.capacity for each in cut)
        graph = nx.DiGraph()
        graph.add_weighted_edges_from(((_INSIDE, *each) for each in supplies.items()), "capacity")
        for before, beyond, capacity, _ in passages:
            passes = math.ceil(min(capacity * seconds * _PARTS, 2 * everyone))
            passes += graph.get_edge_data(before, beyond, {"capacity": 0})["capacity"]
            graph.add_edge(before, beyond, capacity=passes)
        served, (left, _) = nx.minimum_cut(graph, _INSIDE, OUTSIDE)
        if served >= everyone:
            return behind, cut
        behind = left & people.keys()
        cut = [each for each in passages if each.before in left and each.beyond not in left]
