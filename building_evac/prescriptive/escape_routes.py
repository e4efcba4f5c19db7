"""A building as a code sees it: rooms, the exits from each storey, and where each stair leads.

Lifts, escalators and whatever is closed at the start are no means of escape, and are left out.
"""

from collections import Counter, defaultdict
from collections.abc import Collection, Iterable, Iterator
from dataclasses import dataclass
from functools import cached_property

import networkx as nx

from building_evac.building.parts import OUTSIDE, Building, Zone
from building_evac.routing.links import Link, both_links
from building_evac.scenario.stair_schema import StairSpec


@dataclass(frozen=True, eq=False)
class StoreyExit:
    """A way off a storey: a final exit, or a way into a stair that leads towards one.

    Attributes:
        stair: The stair or ramp that it leads into.
        ends_at: The level at which people leave that stair, or the building.
        onward: The ways out of the stair at that level.
    """

    link: Link
    room: Zone
    stair: StairSpec | None
    ends_at: int
    onward: tuple[Link, ...] = ()

    @property
    def destination(self) -> str:
        """The name of the stair, or of the final exit. Doors into one stair share theirs."""
        return self.stair.name if self.stair else self.link.opening.name

    @property
    def uses_flights(self) -> bool:
        """Whether it leads to another level."""
        return self.ends_at != self.room.level


@dataclass(frozen=True, eq=False)
class StoreyPart:
    """The rooms of a level that share a set of exits. Walls or one-way doors may make several."""

    name: str
    level: int
    rooms: tuple[Zone, ...]
    exits: tuple[StoreyExit, ...]
    people: int


def is_enclosed(stair: StairSpec | None) -> bool:
    """Tell whether this is a stairwell behind doors, which counts as a protected stair."""
    return bool(stair and stair.kind == "stair" and not stair.flights)


def shaft_of(stair: StairSpec) -> str:
    """Return the name of the stair's shaft, which the two stairs of a scissor share."""
    return stair.name[:-1] if stair.shape == "scissor" else stair.name


class EscapeRoutes:
    """The ways out of each room.

    Attributes:
        links: Every direction through an opening that people may take on foot.
        people: How many start in each room, with its rows of seats.
        ground: The level from which heights are measured.
        exits: Every storey exit.
    """

    def __init__(self, building: Building, people: Counter[Zone], closed: Collection[str]) -> None:
        self.building, self.people = building, people
        self.links = [
            link
            for opening in building.openings
            for link in both_links(opening)
            if _is_usable(link, closed)
        ]
        self._exit_levels = {link.opening.level for link in self.links if link.is_exit} or {0}
        self.ground = min(self._exit_levels, key=lambda level: (level < 0, abs(level)))
        self.doors_from: dict[Zone, list[Link]] = defaultdict(list)
        self.doors_into: dict[Zone, list[Link]] = defaultdict(list)
        for link in self.links:
            if link.zone and link.opening.kind in ("door", "exit"):
                self.doors_from[link.zone].append(link)
                if link.to_zone:
                    self.doors_into[link.to_zone].append(link)
        finals = [link.zone for link in self.links if link.is_exit and link.zone]
        self._gets_outside = self._rooms_before(finals, ())
        self._candidates = {each.link: each for each in self._candidate_exits()}
        self._reach: dict[Zone, list[StoreyExit]] = defaultdict(list)
        for each in self._candidates.values():
            for room in self._rooms_before([each.room], self._candidates):
                self._reach[room].append(each)
        self._usable: dict[tuple[StoreyExit, str | None], bool] = {}
        self.exits = [each for each in self._candidates.values() if self._leads_out(each, None)]

    def height(self, level: int) -> float:
        """Return a level's height above the ground in m, which is negative in a basement."""
        elevations = self.building.elevations
        return elevations[level] - elevations.get(self.ground, 0.0)

    def exits_from(self, room: Zone, without: str | None = None) -> list[StoreyExit]:
        """Return the storey exits that a room reaches, with this stair or final exit lost."""
        return [each for each in self._reach.get(room, ()) if self._leads_out(each, without)]

    def exits_after(self, way: StoreyExit, without: str | None = None) -> list[StoreyExit]:
        """Return the storey exits that people take on leaving a stair, unless they are outside."""
        found: dict[StoreyExit, None] = {}
        for link in way.onward:
            if link in self._candidates:
                found[self._candidates[link]] = None
            elif link.to_zone:
                found |= dict.fromkeys(self._reach.get(link.to_zone, ()))
        ends_here = any(link.to_zone in self._gets_outside for link in way.onward)
        return [
            each
            for each in found
            if not (ends_here and each.uses_flights)
            and (each.destination != way.destination or not is_enclosed(way.stair))
            and self._leads_out(each, without)
        ]

    def ends_outside(self, way: StoreyExit) -> bool:
        """Tell whether it is a final exit, or its stair has one."""
        return not way.stair or any(link.is_exit for link in way.onward)

    @cached_property
    def storeys(self) -> list[StoreyPart]:
        """Each set of exits that some room has, with all the rooms that have no others."""
        by_level: dict[int, dict[Zone, frozenset[StoreyExit]]] = defaultdict(dict)
        for room in self.building.zones.values():
            if room.is_room:
                by_level[room.level][room] = frozenset(self.exits_from(room))
        found = []
        for level, reach in by_level.items():
            firsts: dict[frozenset[StoreyExit], Zone] = {}
            for room in sorted(reach, key=lambda room: -self.people[room]):
                if reach[room]:
                    firsts.setdefault(reach[room], room)
            for exits, first in firsts.items():
                rooms = tuple(room for room in reach if reach[room] and reach[room] <= exits)
                name = f"level {level}" + f", from {first.short_name}" * (len(firsts) > 1)
                people = sum(self.people[room] for room in rooms)
                found.append(StoreyPart(name, level, rooms, tuple(self.exits_from(first)), people))
        return found

    @cached_property
    def loads(self) -> Counter[Zone]:
        """Each room's own people, and those of the inner rooms who must pass through it."""
        backwards = nx.DiGraph([(OUTSIDE, each.room) for each in self.exits])
        backwards.add_node(OUTSIDE)
        for room, links in self.doors_into.items():
            backwards.add_edges_from((room, k.zone) for k in links if k not in self._candidates)
        access_room = nx.immediate_dominators(backwards, OUTSIDE)
        loads = Counter[Zone]()
        for start, people in self.people.items():
            crossed: Zone | str = start
            while isinstance(crossed, Zone):
                loads[crossed] += people
                crossed = access_room.get(crossed, OUTSIDE)
        return loads

    def ways_out_of(self, room: Zone) -> list[Link]:
        """Return a room's doors and open stairs that lead to a storey exit without coming back."""
        own = [each.link for each in self.exits_from(room) if each.room is room]
        inner = [link for link in self.doors_from.get(room, ()) if link not in self._candidates]
        return own + [link for link in inner if self._escapes_beyond(link)]

    @cached_property
    def _rooms_with_an_exit(self) -> set[Zone]:
        return {each.room for each in self.exits}

    def _escapes_beyond(self, door: Link) -> bool:
        seen, waiting = {door.zone, door.to_zone}, [door.to_zone]
        for room in waiting:
            if room in self._rooms_with_an_exit:
                return True
            for link in self.doors_from.get(room, ()) if room else ():
                if link.to_zone not in seen and link not in self._candidates:
                    seen.add(link.to_zone)
                    waiting.append(link.to_zone)
        return False

    def _rooms_before(self, ends: Iterable[Zone], barred: Collection[Link]) -> set[Zone]:
        """Return the zones from which these can be reached through doors alone."""
        seen = set(waiting := list(ends))
        for room in waiting:
            for link in self.doors_into.get(room, ()):
                if link.zone and link.zone not in seen and link not in barred:
                    seen.add(link.zone)
                    waiting.append(link.zone)
        return seen

    def _leads_out(self, way: StoreyExit, without: str | None) -> bool:
        if (key := (way, without)) not in self._usable:
            self._usable[key] = False  # a route that comes back to itself leads nowhere
            self._usable[key] = way.destination != without and (
                self.ends_outside(way) or bool(self.exits_after(way, without))
            )
        return self._usable[key]

    def _candidate_exits(self) -> Iterator[StoreyExit]:
        leaving: dict[str, dict[int, list[Link]]] = defaultdict(lambda: defaultdict(list))
        for link in self.links:
            stair, beyond = link.zone and link.zone.stair, link.to_zone
            if stair and not (beyond and beyond.stair is stair):
                leaving[stair.name][beyond.level if beyond else link.opening.level].append(link)
        for link in self.links:
            assert link.zone
            if link.is_exit and not link.zone.stair:
                yield StoreyExit(link, link.zone, None, link.zone.level)
            elif link.enters_stair and link.to_zone and (stair := link.to_zone.stair):
                stops = leaving[stair.name]
                if (end := self._end_of(link, stair, stops)) is not None:
                    onward = [each for each in stops[end] if each.is_exit] or stops[end]
                    yield StoreyExit(link, link.zone, stair, end, tuple(onward))

    def _end_of(self, entry: Link, stair: StairSpec, stops: dict[int, list[Link]]) -> int | None:
        """Return the level at which those who enter here leave the stair; None if it is no help."""
        assert entry.zone
        level = entry.zone.level
        if stair.flights:
            levels = {level + (1 if entry.opening.kind == "foot" else -1)}
            ends = [n for n in stops if n in levels and self._rank(n) < self._rank(level)]
            return ends[0] if ends else None
        direct = [n for n, links in stops.items() if any(link.is_exit for link in links)]
        if level in direct:
            return level
        through_rooms = [
            n for n, links in stops.items() if any(k.to_zone in self._gets_outside for k in links)
        ]
        ends = [n for n in (*direct, *through_rooms) if n != level]
        if entry.to_zone in self._gets_outside:
            ends = [n for n in ends if self._rank(n) < self._rank(level)]
        if ends:
            usual = (*direct, self.ground)
            return min(ends, key=lambda n: (n not in usual, abs(n - level), n))
        # It ends on a transfer floor, from which people take another stair.
        nearer = [n for n in stops if self._rank(n) < self._rank(level)]
        return min(nearer, key=self._rank, default=None)

    def _rank(self, level: int) -> tuple[int, int]:
        """Order the levels by how far they are from one with a final exit, then from the ground."""
        return min(abs(level - each) for each in self._exit_levels), abs(level - self.ground)


def _is_usable(link: Link, closed: Collection[str]) -> bool:
    opening = link.opening
    stairs = [zone.stair for zone in opening.zones if zone.stair]
    return not (
        link.is_barred
        or opening.kind == "lift"
        or opening.name in closed
        or any(each.kind == "escalator" or each.closed or each.name in closed for each in stairs)
    )
