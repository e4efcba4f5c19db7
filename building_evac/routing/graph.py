"""The route graph. Its nodes are links, and its edges are the walks between them across a zone.

Route choice, the warnings about rooms with no way out and the hand calculation all read it.
"""

import copy
from collections import defaultdict
from collections.abc import Collection
from functools import cached_property, lru_cache
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from building_evac.building.grid import Grid, Mask
from building_evac.building.parts import OUTSIDE, Building, Threshold, Zone
from building_evac.building.shapes import Floats
from building_evac.calibration import Calibration
from building_evac.engine.link_pairs import reverse
from building_evac.routing.capacities import find_necks, narrow_approaches, own_capacity
from building_evac.routing.floor_fields import Field, crossing_times, field_to
from building_evac.routing.links import Link, both_links

Numbers = NDArray[np.intp]
Place = tuple[Zone, int]  # a zone, and one connected part of its floor


class FloorFields(NamedTuple):
    """Every link's floor field, end to end, and where each starts. Identical floors share them."""

    values: Field
    start: Numbers


class Walks(NamedTuple):
    """The graph's edges: for each, the link into a zone, the link out of it, and the time between.

    Attributes:
        in_zone: Which edges are a zone's own, and their rows and columns in its `crossing_times`.
    """

    first: Numbers
    then: Numbers
    seconds: Floats
    in_zone: dict[Zone, tuple[slice, Numbers, Numbers]]


class RouteGraph:
    """The part of routing that no door's opening or closing changes.

    Attributes:
        links: In pairs: each opening's two directions.
        number: The first link through each opening, by the opening's name.
        leaving: The numbers of the links out of each zone.
        grids: Each zone's grid, divided at its necks.
        capacity: The persons/s that each link passes.
        stepped_aisles: The links that lie across the steps of an aisle.
        neck_names: For each link that a narrow place limits, the name of that place.
    """

    def __init__(self, building: Building, calibration: Calibration) -> None:
        self.building, self.calibration = building, calibration
        self.links = [link for opening in building.openings for link in both_links(opening)]
        necks, divided = find_necks(building, self.links, calibration)
        self.links += [link for neck in necks for link in both_links(neck)]
        self.grids = {zone: divided.get(zone, zone.grid) for zone in building.zones.values()}
        self.number = {link.opening.name: n for n, link in enumerate(self.links) if n % 2 == 0}
        self.leaving: dict[Zone, list[int]] = {zone: [] for zone in self.grids}
        self.neck_names: dict[int, str] = {}
        for number, link in enumerate(self.links):
            if link.zone:
                self.leaving[link.zone].append(number)
            if link.opening.kind == "neck":
                self.neck_names[number] = link.opening.name
        self.stepped_aisles = [n for n, link in enumerate(self.links) if link.opening.steps]
        self.capacity = np.array([own_capacity(link, calibration) for link in self.links])
        for number, limit, name in narrow_approaches(self.links, self.leaving, calibration):
            if limit < self.capacity[number] - 1e-6:
                self.capacity[number], self.neck_names[number] = limit, name

    def scaled(self, flow_factor: float) -> "RouteGraph":
        """Return the graph with every capacity multiplied. It shares all else with this one."""
        graph = copy.copy(self)
        graph.capacity = self.capacity * flow_factor
        return graph

    @cached_property
    def fields(self) -> FloorFields:
        """The floor field of every link."""
        made: dict[tuple[Threshold, Grid], int] = {}
        fields, starts, size = [np.empty(0, np.float32)], np.zeros(len(self.links), np.intp), 0
        for number, (_, zone, _, face) in enumerate(self.links):
            if zone and face:
                if (key := (face, self.grids[zone])) not in made:
                    fields.append(field_to(*key))
                    made[key], size = size, size + len(fields[-1])
                starts[number] = made[key]
        return FloorFields(np.concatenate(fields), starts)

    def field_of(self, number: int) -> Field:
        """Return each cell's distance in m from this link, over the zone that it leaves."""
        zone, start = self.links[number].zone, self.fields.start[number]
        assert zone
        return self.fields.values[start : start + zone.grid.lattice.size]

    @cached_property
    def walks(self) -> Walks:
        """The graph's edges."""
        shared: dict[object, tuple[Numbers, Numbers, Floats]] = {}
        first, then, seconds = [np.empty(0, np.intp)], [np.empty(0, np.intp)], [np.empty(0)]
        in_zone, count = {}, 0
        for zone, numbers in self.leaving.items():
            links, out = [self.links[number] for number in numbers], np.array(numbers, np.intp)
            starts = self.fields.start[out].tolist()
            if (key := (*starts, *(link.speed(self.calibration) for link in links))) not in shared:
                times = crossing_times(links, self.fields.values, starts, self.calibration)
                np.fill_diagonal(times, np.inf)  # nobody turns round in a doorway
                entered, left = np.nonzero(np.isfinite(times))
                shared[key] = entered, left, times[entered, left]
            entered, left, times = shared[key]
            first.append(reverse(out[entered]))
            then.append(out[left])
            seconds.append(times)
            in_zone[zone] = slice(count, count := count + len(times)), entered, left
        return Walks(np.concatenate(first), np.concatenate(then), np.concatenate(seconds), in_zone)

    @cached_property
    def gates(self) -> Numbers:
        """The number of each link's gate. The links of one gate share its capacity."""
        numbers: dict[object, int] = {}

        def gate(link: Link) -> object:
            """Both ways through a door are one gate, and so are both ways onto part of a stair."""
            if link.opening.kind not in ("foot", "head"):
                return link if link.opening.kind == "lift" else link.opening
            return link.to_zone if link.to_zone and link.to_zone.stair else link

        return np.array([numbers.setdefault(gate(each), len(numbers)) for each in self.links], int)

    @cached_property
    def passing_time(self) -> Floats:
        """The seconds to pass through each link's wall. A zero would read as no edge at all."""
        return np.array([link.opening.wall + 1e-3 for link in self.links])

    @cached_property
    def _shut_by(self) -> tuple[Mask, dict[str, list[int]]]:
        by_name = defaultdict(list)
        for number, link in enumerate(self.links):
            by_name[link.opening.name].append(number)
            if link.enters_stair:
                by_name[link.target_name[1]].append(number)
        return np.array([link.is_barred for link in self.links], bool), dict(by_name)

    def blocked(self, closed: Collection[str]) -> Mask:
        """Tell for each link whether nobody can take it, with these openings and stairs closed."""
        barred, by_name = self._shut_by
        blocked = barred.copy()
        blocked[[number for name in closed for number in by_name.get(name, ())]] = True
        return blocked

    def place_before(self, number: int) -> Place | str:
        """Return where the link starts: a part of a zone, a lift, or the outside."""
        opening, zone, _, face = self.links[number]
        return (
            (zone, int(self.grids[zone].part[face.cells[0]])) if zone and face else opening.beyond
        )

    def is_against_lift(self, number: int) -> bool:
        """Tell whether the link boards a lift at its discharge level, or leaves it at a landing."""
        opening, zone, _, _ = self.links[number]
        if opening.kind != "lift":
            return False
        discharge = self.building.lifts[opening.short_name].discharge
        return (opening.level == discharge) == (zone is not None)

    def places_with_a_way_out(self, closed: Collection[str] = ()) -> set[Place]:
        """Return the parts of zones from which an exit can be reached, on foot or by lift."""
        feeders = defaultdict(list)
        for number in np.flatnonzero(~self.blocked(closed)).tolist():
            if not self.is_against_lift(number):
                feeders[self.place_before(reverse(number))].append(self.place_before(number))
        reached: list[Place | str] = [OUTSIDE]
        for place in reached:
            reached += feeders.pop(place, [])
        return {place for place in reached if isinstance(place, tuple)}


@lru_cache(maxsize=3)
def route_graph_of(building: Building, calibration: Calibration) -> RouteGraph:
    """Return the building's route graph, built once for loading, running and reporting."""
    return RouteGraph(building, calibration)
