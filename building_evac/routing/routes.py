"""The time from each way to the outside, over whichever doors are open."""

from collections import Counter
from collections.abc import Collection
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray
from scipy.sparse import csr_array
from scipy.sparse.csgraph import dijkstra

from building_evac.building.parts import Zone
from building_evac.engine.state import ROUTE, Table
from building_evac.routing.lift_times import flight_time
from building_evac.routing.ways import Way, WayNetwork

# Seconds added in choosing a route; none of them is ever spent.
_LEAVING_A_STAIR = 60.0  # on a level with no exit: people keep to a stair that goes on
_OTHER_STAIR = 1e5  # for each flight; outweighs any walk, yet leaves a last resort
_OTHER_EXIT = 1e9  # outweighs any number of those
LAST_RESORT = 1e11  # outweighs any number of those in turn
_WAIT_FOR_A_LIFT = 30.0  # what people expect, however long the wait turns out


class Plan(NamedTuple):
    """Where someone is going, and what they will use.

    Attributes:
        unknown: Doors, exits and stairs that they would find only as a last resort.
        refuge: The seconds that they hold against ending in one.
        goal: The full name of a zone to get into, instead of getting out.
        stays: They go nowhere at all.
    """

    exit: str | None = None
    stair: str | None = None
    unknown: frozenset[str] = frozenset()
    takes_steps: bool = True
    lifts: frozenset[str] = frozenset()
    refuge: float = np.inf
    goal: str | None = None
    stays: bool = False


class RouteFinder:
    """Finds the routes of one plan, and finds them again as fire and smoke change the walks.

    Args:
        closed: The names of doors that cannot be used, and of refuges that are full.
    """

    def __init__(self, network: WayNetwork, plan: Plan, closed: Collection[str]) -> None:
        self._network, ways = network, network.ways
        exit_levels = {way.opening.level for way in ways if way.is_exit}
        if plan.refuge == 0:
            exit_levels |= {zone.level for zone in network.leaving if zone.refuge}
        self._toll = np.array([_toll(way, plan, closed, exit_levels) for way in ways])
        self._endings = np.array([_ending(way, plan, closed) for way in ways])
        self._rides = _rides(network, plan)
        self._onward, self._table = np.empty(0, np.int32), np.zeros(len(ways), ROUTE)

    def table(self, walks: Table) -> Table:
        """Return a ROUTE for each way, given the seconds for each walk across a zone."""
        ways = self._network.ways
        rest, onward = self._search(walks)
        if not np.array_equal(onward, self._onward):  # the costs change more often than the tree
            self._onward = onward
            self._table["returns"] = _comes_back(ways, onward)
            self._table["ends"] = (onward == len(ways)) & [not way.is_exit for way in ways]
            self._table["ends"][self._rides[1]] = True
        self._table["rest"] = rest
        return self._table.copy()

    def _search(self, walks: Table) -> tuple[Table, Table]:
        """Return for each way the cost from there on, and the way to take next."""
        network, outside = self._network, len(self._network.ways)
        alight, board, rides = self._rides
        # The search runs backwards from the outside, so an edge ends at the way taken first.
        starts = np.concatenate([np.full(outside, outside), alight, network.then])
        ends = np.concatenate([np.arange(outside), board, network.first])
        costs = np.concatenate([self._endings, rides, walks]) + self._toll[ends]
        usable = np.isfinite(costs)
        graph = csr_array(
            (costs[usable], (starts[usable].astype(np.int32), ends[usable].astype(np.int32))),
            shape=(outside + 1, outside + 1),
        )
        rest, onward = dijkstra(graph, indices=outside, return_predecessors=True)
        return rest[:-1], onward[:-1]


def route_table(network: WayNetwork, plan: Plan, closed: Collection[str]) -> Table:
    """Return a ROUTE for each way in clear air: its cost from there on, and if that comes back."""
    return RouteFinder(network, plan, closed).table(network.seconds)


def _ending(way: Way, plan: Plan, closed: Collection[str]) -> float:
    """Return what it costs to end the journey by taking this way."""
    if plan.stays:
        return np.inf
    if way.to_zone and way.to_zone.name == plan.goal:
        return 0.0
    without_goal = LAST_RESORT * (plan.goal is not None)
    if way.is_exit:
        return without_goal + _OTHER_EXIT * (plan.exit not in (None, way.opening.name))
    if way.zone and way.to_zone and way.to_zone.refuge and refuge_key(way.to_zone) not in closed:
        return without_goal + plan.refuge
    return np.inf


def refuge_key(zone: Zone) -> str:
    """Name a refuge apart from any door, since a door may share its room's name."""
    return f"refuge {zone.name}"


def _rides(network: WayNetwork, plan: Plan) -> tuple[Table, Table, Table]:
    """Return for each ride that the plan allows: the way out of the lift, the way in, the time."""
    building, rides = network.building, []
    for lift in map(building.lifts.__getitem__, sorted(plan.lifts)):
        alight = network.number[f"{lift.discharge}/{lift.name}"] ^ 1
        for level in lift.landings:
            metres = abs(building.elevations[level] - building.elevations[lift.discharge])
            seconds = _WAIT_FOR_A_LIFT + flight_time(lift, metres)
            rides.append((alight, network.number[f"{level}/{lift.name}"], seconds))
    alights, boards, times = np.array(rides).reshape(-1, 3).T
    return alights.astype(np.intp), boards.astype(np.intp), times


def _toll(way: Way, plan: Plan, closed: Collection[str], exit_levels: set[int]) -> float:
    opening, flight = way.opening, way.flight
    if opening.name in closed or way.is_barred:
        return np.inf
    toll = opening.wall + 1e-3  # a zero would read as no edge at all
    toll += _OTHER_EXIT * (opening.name in plan.unknown)
    if flight and flight.stair:
        if not plan.takes_steps and flight.stair.kind != "ramp":
            return np.inf
        is_other = plan.stair not in (None, flight.stair.name) or flight.stair.name in plan.unknown
        return toll + _OTHER_STAIR * is_other
    if way.zone is None or way.to_zone is None or opening.kind != "door":
        return toll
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
