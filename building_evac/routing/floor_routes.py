"""The routes across each floor to each of its targets.

A target is a way off the floor: a link into an exit, a stair, a lift, a refuge or someone's goal.
"""

from collections import defaultdict
from collections.abc import Collection, Iterator
from functools import cached_property, lru_cache
from itertools import permutations
from typing import NamedTuple

import numpy as np
from scipy.sparse.csgraph import dijkstra

from building_evac.building.grid import Mask
from building_evac.building.parts import Zone
from building_evac.building.shapes import Floats
from building_evac.engine.link_pairs import reverse
from building_evac.engine.state import FLOOR_ROUTE, NONE, Table
from building_evac.routing.floor_fields import Field, look_ahead_field
from building_evac.routing.graph import Numbers, RouteGraph
from building_evac.routing.search import backward_graph

_WIDE_OPENING = 1.5  # m; in a narrower one, it hardly matters where people cross


class FloorGraph(NamedTuple):
    """One floor's part of the route graph.

    Attributes:
        links: Those out of its rooms, and those into them from a stair or a lift.
        targets: The ways off it.
        walks: Its edges, as rows of the graph's `walks`.
        shape: Its edges and targets, numbered within the floor. Identical floors have one shape.
    """

    links: Numbers
    targets: Numbers
    walks: Numbers
    shape: tuple[int, bytes, bytes, bytes]


class _LookAhead(NamedTuple):
    """For those who take a wide opening and then one particular link.

    Attributes:
        field: Where their floor field starts.
        walks, added: The walks to the opening, and the seconds that each is longer for them.
    """

    link: int
    next_link: int
    field: int
    walks: Numbers
    added: Floats


class FloorRoutes:
    """Makes the table with a FLOOR_ROUTE for each link and each target of its floor.

    In a building with stepped aisles the table has a second half, for those who cannot take steps.

    Attributes:
        floor_of_zone, floor_of_link: Numbers in `floors`; NONE within a stair.
        first_route, slot: The row for a link and a target is `first_route[link] + slot[target]`.
        fields: The graph's floor fields, followed by the look-ahead fields of wide openings.
    """

    def __init__(self, graph: RouteGraph, goals: Collection[Zone]) -> None:
        self.graph, rooms = graph, graph.building.floors
        self.floor_of_zone = {room: number for number, each in enumerate(rooms) for room in each}
        before, beyond = (
            np.array([self.floor_of_zone.get(link[side], NONE) for link in graph.links], np.intp)  # type: ignore[arg-type]
            for side in (1, 2)
        )
        self.floor_of_link = np.where(before != NONE, before, beyond)
        is_destination = [
            bool(zone and zone is not start and (zone.refuge or zone in goals))
            for _, start, zone, _ in graph.links
        ]
        is_target = (before != NONE) & ((beyond == NONE) | np.array(is_destination, bool))
        self.first_route, self.slot = np.full((2, len(graph.links)), NONE, np.intp)
        self.floors: list[FloorGraph] = []
        self._size = 0
        links, walks = (
            _grouped(floors, len(rooms))
            for floors in (self.floor_of_link, beyond[graph.walks.first])
        )
        for own_links, own_walks in zip(links, walks, strict=True):
            self._add_floor(own_links, own_links[is_target[own_links]], own_walks)
        self.targets = np.concatenate([np.empty(0, np.intp), *(f.targets for f in self.floors)])
        self._look_ahead: dict[int, list[_LookAhead]] = defaultdict(list)
        self._latest: dict[int, tuple[Floats, Table]] = {}
        self.fields = self._add_look_ahead_fields()
        self._latest.clear()  # those routes were without the look-ahead fields

    def _add_floor(self, links: Numbers, targets: Numbers, walks: Numbers) -> None:
        self.first_route[links] = self._size + len(targets) * np.arange(len(links))
        self.slot[targets] = np.arange(len(targets))
        self._size += len(links) * len(targets)
        first, then, ends = (
            np.searchsorted(links, each).tobytes()
            for each in (self.graph.walks.first[walks], self.graph.walks.then[walks], targets)
        )
        self.floors.append(FloorGraph(links, targets, walks, (len(links), first, then, ends)))

    def first_routes(self, *, takes_steps: bool) -> Numbers:
        """Return each link's row for its floor's first target, in the half that suits someone."""
        avoids_aisles = bool(self.graph.stepped_aisles) and not takes_steps
        return self.first_route + self._size * avoids_aisles

    def rows_of(self, link: int) -> slice:
        """Return the table's rows for the routes from this link."""
        first = int(self.first_route[link])
        return slice(first, first + len(self.floors[self.floor_of_link[link]].targets))

    def links_of_rows(self, chosen: Mask) -> Numbers:
        """Return the links that the chosen rows of the table start from."""
        counts = np.array([len(floor.targets) for floor in self.floors], int)
        links = np.concatenate([np.empty(0, np.intp), *(floor.links for floor in self.floors)])
        link_of_row = np.repeat(links, counts[self.floor_of_link[links]])
        return np.asarray(link_of_row[np.flatnonzero(chosen) % max(self._size, 1)])

    def walks_from(
        self, zone: Zone, cells: Numbers, table: Table
    ) -> Iterator[tuple[int, int, Floats]]:
        """Yield each route off the floor: its first link, its target, and each cell's seconds.

        On a stair, each link out of the zone counts as a target.
        """
        graph = self.graph
        for link in graph.leaving[zone]:
            start, speed = graph.fields.start[link], graph.links[link].speed(graph.calibration)
            if zone.stair:
                yield link, link, self.fields[start + cells] / speed
                continue
            targets = self.floors[self.floor_of_link[link]].targets.tolist()
            for target, (seconds, _, own) in zip(
                targets, table[self.rows_of(link)].tolist(), strict=True
            ):
                if seconds < np.inf:
                    yield (
                        link,
                        target,
                        self.fields[(start if own == NONE else own) + cells] / speed + seconds,
                    )

    def table(self, blocked: Mask, seconds: Floats) -> Table:
        """Return the routes, given the links that are blocked and the time of each walk."""
        table = self._routes_avoiding(blocked, seconds)
        if not self.graph.stepped_aisles:
            return table
        with_steps = blocked.copy()
        with_steps[self.graph.stepped_aisles] = True
        return np.concatenate([table, self._routes_avoiding(with_steps, seconds)])

    def _routes_avoiding(self, blocked: Mask, seconds: Floats) -> Table:
        table, walks = np.zeros(self._size, FLOOR_ROUTE), self.graph.walks
        costs = seconds + self.graph.passing_time[walks.then]
        costs[blocked[walks.first] | blocked[walks.then]] = np.inf
        table["look_ahead"] = NONE
        for number, floor in enumerate(self.floors):
            if len(floor.targets):
                rows = table[self.first_route[floor.links[0]] :][
                    : len(floor.links) * len(floor.targets)
                ]
                self._fill_or_copy(rows, number, costs[floor.walks])
                rows.reshape(len(floor.links), -1)["seconds"][blocked[floor.links]] = np.inf
        return table

    def _fill_or_copy(self, rows: Table, number: int, costs: Floats) -> None:
        """A fire changes few floors at a time, so each floor's latest routes are kept."""
        latest = self._latest.get(number)
        if latest and np.array_equal(latest[0], costs):
            rows[:] = latest[1]
        else:
            self._fill(rows.reshape(len(self.floors[number].links), -1), number, costs)
            self._latest[number] = costs, rows.copy()

    def _fill(self, rows: Table, number: int, own_costs: Floats) -> None:
        """Fill in one floor's routes: a row for each link, and a column for each target."""
        floor, wide_openings = self.floors[number], self._look_ahead.get(number, [])

        def search(columns: slice, costs: Floats) -> None:
            seconds, following = _search_floor(
                floor.shape, columns.start, columns.stop, costs.tobytes()
            )
            rows["seconds"][:, columns] = seconds
            rows["next_link"][:, columns] = np.where(
                following == NONE, NONE, floor.links[following]
            )

        search(slice(0, len(floor.targets)), own_costs)
        # A walk ends at the nearest point of an opening, and the next begins at the best. So
        # across a wide opening the search misses a stretch, which is known once the route is.
        for column in range(len(floor.targets)) if wide_openings else ():
            longer = own_costs.copy()
            for each in wide_openings:
                if (
                    rows["next_link"][np.searchsorted(floor.links, each.link), column]
                    == each.next_link
                ):
                    longer[np.searchsorted(floor.walks, each.walks)] += each.added
            if (longer != own_costs).any():
                search(slice(column, column + 1), longer)
        for each in wide_openings:
            routes = rows[np.searchsorted(floor.links, each.link)]
            routes["look_ahead"][routes["next_link"] == each.next_link] = each.field

    def _add_look_ahead_fields(self) -> Table:
        graph = self.graph
        table = self._routes_avoiding(graph.blocked(()), graph.walks.seconds)
        fields, size = [graph.fields.values], len(graph.fields.values)
        made: dict[object, tuple[int, Field]] = {}
        for number, (opening, zone, to_zone, face) in enumerate(graph.links):
            is_between_rooms = zone in self.floor_of_zone and to_zone in self.floor_of_zone
            if opening.width <= _WIDE_OPENING or not is_between_rooms:
                continue
            far_face = graph.links[reverse(number)].threshold
            assert zone and face and far_face
            for following in sorted(
                set(table["next_link"][self.rows_of(number)].tolist()) - {NONE}
            ):
                if (key := (*graph.fields.start[[number, following]],)) not in made:
                    beyond = graph.field_of(following)
                    fields.append(look_ahead_field(face, graph.grids[zone], far_face, beyond))
                    made[key], size = (size, fields[-1]), size + len(fields[-1])
                start, field = made[key]
                look_ahead = _LookAhead(
                    number, following, start, *self._longer_walks(number, field)
                )
                self._look_ahead[int(self.floor_of_link[number])].append(look_ahead)
        return np.concatenate(fields) if len(fields) > 1 else fields[0]

    def _longer_walks(self, number: int, field: Field) -> tuple[Numbers, Floats]:
        """Return the walks to this link, and the seconds that each is longer by this field."""
        graph, link = self.graph, self.graph.links[number]
        assert link.zone
        in_zone = graph.walks.in_zone[link.zone][0]
        walks = in_zone.start + np.flatnonzero(graph.walks.then[in_zone] == number)
        faces = (graph.links[reverse(first)].threshold for first in graph.walks.first[walks])
        metres = np.array([(field[face.cells] + face.depth).min() for face in faces if face])
        seconds = metres / link.speed(graph.calibration)
        return walks, np.maximum(seconds - graph.walks.seconds[walks], 0)

    @cached_property
    def stair_goes_on(self) -> dict[int, int]:
        """For each link from a flight into a room, the target by which the same stair goes on."""
        links, found = self.graph.links, {}
        for floor in self.floors:
            flights = [number for number in floor.targets.tolist() if links[number].flight]
            for arriving, leaving in permutations(flights, 2):
                if links[arriving].target_name == links[leaving].target_name:
                    found[reverse(arriving)] = leaving
        return found


def _grouped(floors: Numbers, count: int) -> list[Numbers]:
    """Return for each floor the positions at which its number stands, in order."""
    order = np.argsort(floors, kind="stable")
    return np.split(order, np.searchsorted(floors[order], np.arange(count)))[1:]


@lru_cache(maxsize=256)
def _search_floor(
    shape: tuple[int, bytes, bytes, bytes], first_target: int, end: int, costs: bytes
) -> tuple[Floats, Numbers]:
    """Return the seconds and the next link, from each link to some of the floor's targets."""
    first, then, targets = (np.frombuffer(each, np.intp) for each in shape[1:])
    graph = backward_graph(shape[0], first, then, np.frombuffer(costs))
    seconds, following = dijkstra(
        graph, indices=targets[first_target:end], return_predecessors=True
    )
    return seconds.T, np.maximum(following.T, NONE)
