"""The time from each way to the outside, over whichever doors are open."""

from collections import Counter
from collections.abc import Collection
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray
from scipy.sparse import csr_array
from scipy.sparse.csgraph import dijkstra

from building_evac.engine.state import ROUTE, Table
from building_evac.routing.ways import Way, WayNetwork

# Seconds added in choosing a route; none of them is ever spent.
_LEAVING_A_STAIR = 60.0  # on a level with no exit: people keep to a stair that goes on
_OTHER_STAIR = 1e5  # for each flight; outweighs any walk, yet leaves a last resort
_OTHER_EXIT = 1e9  # outweighs any number of those


class Plan(NamedTuple):
    """What a group has been told to use."""

    exit: str | None = None
    stair: str | None = None


def route_table(
    network: WayNetwork, plan: Plan, closed: Collection[str], walks: Table | None = None
) -> Table:
    """Return a ROUTE for each way: its cost from there on, and whether that comes back here.

    `walks` replaces the network's `seconds` where fire or smoke has changed them.
    """
    walks = network.seconds if walks is None else walks
    ways = network.ways
    exits = np.array([n for n, way in enumerate(ways) if way.to_zone is None], np.intp)
    exit_levels = {ways[number].opening.level for number in exits}
    toll = np.array([_toll(way, plan, closed, exit_levels) for way in ways])
    outside = len(ways)
    # The search runs backwards from the outside, so an edge ends at the way taken first.
    starts = np.concatenate([np.full(len(exits), outside), network.then])
    ends = np.concatenate([exits, network.first])
    costs = np.concatenate([np.zeros(len(exits)), walks]) + toll[ends]
    usable = np.isfinite(costs)
    graph = csr_array(
        (costs[usable], (starts[usable].astype(np.int32), ends[usable].astype(np.int32))),
        shape=(outside + 1, outside + 1),
    )
    rest, onward = dijkstra(graph, indices=outside, return_predecessors=True)
    table = np.zeros(outside, ROUTE)
    table["rest"] = rest[:-1]
    table["returns"] = _comes_back(ways, onward[:-1])
    return table


def _toll(way: Way, plan: Plan, closed: Collection[str], exit_levels: set[int]) -> float:
    if way.zone is None or way.opening.name in closed:
        return np.inf
    toll = way.opening.wall + 1e-3  # a zero would read as no edge at all
    if way.to_zone is None:
        return toll + _OTHER_EXIT * (plan.exit not in (None, way.opening.name))
    if way.flight and way.flight.stair:
        return toll + _OTHER_STAIR * (plan.stair not in (None, way.flight.stair.name))
    leaves_stair = way.zone.stair is not None and way.to_zone.stair is not way.zone.stair
    return toll + _LEAVING_A_STAIR * (leaves_stair and way.zone.level not in exit_levels)


def _comes_back(ways: list[Way], onward: NDArray[np.int32]) -> list[bool]:
    """Walk the tree of best routes from the outside in, counting the zones on the way."""
    feeders: dict[int, list[int]] = {}
    for number, following in enumerate(onward.tolist()):
        feeders.setdefault(following, []).append(number)
    returns = [False] * len(ways)
    downstream: Counter[object] = Counter()
    stack = [(number, 1) for number in feeders.get(len(ways), ())]
    while stack:
        number, change = stack.pop()
        zone = ways[number].zone
        if change > 0:
            returns[number] = downstream[zone] > 0
            stack.append((number, -1))
            stack += [(feeder, 1) for feeder in feeders.get(number, ())]
        downstream[zone] += change
    return returns
