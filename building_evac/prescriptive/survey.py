"""All that the codes measure in a building. It is measured once, whatever the use."""

from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import cache, cached_property
from typing import NamedTuple

from shapely import Geometry, GeometryCollection

from building_evac.building.parts import Zone
from building_evac.calibration import calibration_for
from building_evac.loading import Scenario
from building_evac.people.head_counts import count_range
from building_evac.people.recounting import recounted
from building_evac.prescriptive.checks import Finding, Rule, Subject
from building_evac.prescriptive.dimensions import least_width
from building_evac.prescriptive.escape_routes import EscapeRoutes, StoreyExit, StoreyPart, shaft_of
from building_evac.prescriptive.stair_loads import ByLevel, StairLoads
from building_evac.prescriptive.travel import Travel, WorstPoint
from building_evac.routing.graph import route_graph_of
from building_evac.routing.links import Link
from building_evac.scenario.stair_schema import StairSpec


class Room(NamedTuple):
    """A room that has people: all who must pass through it, and its ways out."""

    zone: Zone
    people: int
    doors: list[Link]

    @property
    def subject(self) -> Subject:
        """The room as the subject of a rule."""
        return room_subject(self.zone)


def room_subject(room: Zone) -> Subject:
    """Return a room as the subject of a rule."""
    return Subject("room", room.name, room.level)


def storey_subject(storey: StoreyPart) -> Subject:
    """Return a storey as the subject of a rule."""
    return Subject("storey", storey.name, storey.level)


def stair_subject(stair: StairSpec, level: int | None = None) -> Subject:
    """Return a stair as the subject of a rule, or else its landing on one level."""
    return Subject("stair", stair.name if level is None else f"{level}/{stair.name}", level)


class Survey:
    """A building's routes, loads and distances.

    Attributes:
        loads: Returns who takes each stair, with a stair or final exit lost, or with None lost.
        one_way: Returns each room's longest walk before two routes part by an angle.
    """

    def __init__(self, scenario: Scenario) -> None:
        self.scenario, self.stated, self.building = scenario, scenario.spec.codes, scenario.building
        starts = Counter[Zone]()
        fullest = recounted(scenario.groups, lambda _, count, n: [count_range(count)[1]] * n)
        for batch in (batch for group in fullest for batch in group.batches):
            starts[batch.zone.whole] += batch.count
        self.people_on_stairs = sum(count for zone, count in starts.items() if zone.stair)
        people = Counter({zone: count for zone, count in starts.items() if not zone.stair})
        self.routes = EscapeRoutes(self.building, +people, scenario.closed_at_start)
        self.loads = cache(lambda without: StairLoads(self.routes, without))
        self.one_way = cache(lambda degrees: self.travel.furthest_from_a_choice(degrees))

    @cached_property
    def travel(self) -> Travel:
        """Each cell's travel distance."""
        return Travel(self.routes)

    @cached_property
    def furthest(self) -> dict[Zone, WorstPoint]:
        """Each room's furthest point from a storey exit. Empty protected lobbies are left out."""
        return {
            room: point
            for room, point in self.travel.furthest().items()
            if self.routes.exits_from(room)
            and (not room.protected or self.routes.people[room] or room.kind == "corridor")
        }

    @cached_property
    def rooms(self) -> list[Room]:
        """The rooms that have people of their own, and a way out."""
        routes = self.routes
        return [
            Room(room, routes.loads[room], routes.ways_out_of(room))
            for room in routes.people
            if routes.exits_from(room)
        ]

    @cached_property
    def storeys(self) -> list[StoreyPart]:
        """The storeys that have people, or that people from a stair must cross."""
        return [each for each in self.routes.storeys if each.people or self.arriving(each)]

    @cached_property
    def entries(self) -> dict[str, list[StoreyExit]]:
        """The doors by which people take the flights of each stair."""
        found = defaultdict(list)
        for way in self.routes.exits:
            if way.stair and way.uses_flights:
                found[way.stair.name].append(way)
        return dict(found)

    @cached_property
    def stairs(self) -> list[StairSpec]:
        """The stairs and ramps that someone takes."""
        used = self.loads(None).flights
        return [stair for name, stair in self.building.stairs.items() if name in used]

    @cached_property
    def top_height(self) -> float:
        """The height in m of the highest floor that has people."""
        return max((self.routes.height(room.level) for room in self.routes.people), default=0.0)

    @cached_property
    def corridors(self) -> dict[Zone, float]:
        """The least width in m of each corridor that joins two or more doors."""
        width_of, found = cache(least_width), {}
        for room in self.building.zones.values():
            if room.kind == "corridor" and self.routes.exits_from(room):
                links = (
                    *self.routes.doors_from.get(room, ()),
                    *self.routes.doors_into.get(room, ()),
                )
                doors = {k.opening.thresholds[k.opening.zones.index(room)]: None for k in links}
                if len(doors) > 1:
                    found[room] = width_of(room.polygon, tuple(doors))
        return found

    @cached_property
    def rooms_with_seats(self) -> set[Zone]:
        """The rooms that have rows of seats."""
        return {zone.room for zone in self.building.zones.values() if zone.room}

    def shaft_outline(self, shaft: str, level: int) -> Geometry:
        """Return a stair's enclosure on a level: its landings, and the flights to and from them."""
        below = [zone for zone in self._shafts[shaft, level - 1] if zone.kind != "landing"]
        return GeometryCollection([zone.polygon for zone in (*self._shafts[shaft, level], *below)])

    @cached_property
    def _shafts(self) -> dict[tuple[str, int], list[Zone]]:
        zones = defaultdict(list)
        for zone in self.building.zones.values():
            if zone.stair:
                zones[shaft_of(zone.stair), zone.level].append(zone)
        return zones

    def rooms_on(self, levels: Iterable[int]) -> list[Zone]:
        """Return the rooms with people on these levels."""
        return [room for level in levels for room in self._occupied_rooms[level]]

    @cached_property
    def _occupied_rooms(self) -> dict[int, list[Zone]]:
        rooms = defaultdict(list)
        for room in self.routes.people:
            rooms[room.level].append(room)
        return rooms

    def occupied(self, storey: StoreyPart) -> list[Zone]:
        """Return the storey's rooms that have people."""
        return [room for room in storey.rooms if self.routes.people[room]]

    def arriving(self, storey: StoreyPart) -> list[tuple[StairSpec, ByLevel]]:
        """Return each stair that discharges into the storey's rooms, and who comes by it."""
        arriving = self.loads(None).arriving
        return [
            (self.building.stairs[name], people)
            for room in storey.rooms
            for name, people in arriving.get(room, {}).items()
        ]

    def discharges(self, stair: StairSpec) -> list[StoreyExit]:
        """Return one way into the stair for each level at which people leave it."""
        used = self.loads(None).leaving
        ends = {way.ends_at: way for way in self.entries[stair.name]}
        return [way for level, way in ends.items() if (stair.name, level) in used]

    def capacity(
        self,
        exits: Sequence[StoreyExit],
        of_door: Callable[[float], int],
        of_stair: Callable[[StairSpec], float],
    ) -> int:
        """Return how many people these storey exits take.

        An empty lobby is limited by the doors into it, and the doors into a stair by the stair.
        """
        by_room: dict[Zone, dict[str, float]] = defaultdict(lambda: defaultdict(float))
        for way in exits:
            by_room[way.room][way.destination] += of_door(way.link.opening.width)
        total: dict[str, float] = defaultdict(float)
        for room, doors in by_room.items():
            passes = sum(doors.values())
            if not self.routes.people[room] and room not in self.loads(None).arriving:
                ways_in = [
                    k for k in self.routes.doors_into.get(room, ()) if k.zone and not k.zone.stair
                ]
                passes = min(passes, sum(of_door(link.opening.width) for link in ways_in))
            for name, people in doors.items():
                total[name] += people and people * passes / sum(doors.values())
        limits = {
            way.destination: of_stair(way.stair)
            if way.uses_flights
            else sum(of_door(link.opening.width) for link in way.onward)
            for way in exits
            if way.stair
        }
        return int(
            sum(min(people, limits.get(name, people)) for name, people in total.items()) + 1e-6
        )

    def narrowest_doors(self) -> Iterator[tuple[Subject, Link]]:
        """Yield each storey's narrowest door, among the ways out of its rooms."""
        for storey, door in self._narrowest_doors:
            yield storey_subject(storey), door

    @cached_property
    def _narrowest_doors(self) -> list[tuple[StoreyPart, Link]]:
        found = []
        for storey in self.storeys:
            ways = [link for room in storey.rooms for link in self.routes.ways_out_of(room)]
            ways += [link for way in storey.exits if not way.uses_flights for link in way.onward]
            if doors := [link for link in ways if link.opening.kind in ("door", "exit")]:
                found.append((storey, min(doors, key=lambda link: link.opening.width)))
        return found

    def without_a_route(self, rule: Rule) -> Iterator[Finding]:
        """Yield a finding for each room that has people, but no route to measure."""
        for room in self.routes.people:
            if room not in self.furthest:
                if room in self._rooms_with_any_way_out:
                    note = "Its only way out is a lift, an escalator, a door that opens later, or "
                    note += "a route that first leads away from the ground."
                    yield Finding(rule, room_subject(room), None, None, note, if_beyond=None)
                else:
                    yield Finding(rule, room_subject(room), None, None, "It has no way out.")

    @cached_property
    def _rooms_with_any_way_out(self) -> set[Zone]:
        graph = route_graph_of(self.building, calibration_for(self.scenario.spec.model))
        return {zone for zone, _ in graph.places_with_a_way_out(self.scenario.closed_throughout)}

    def foyer_of(self, way: StoreyExit) -> Zone | None:
        """Return an unprotected room that people must cross on leaving the stair, if any."""
        if self.routes.ends_outside(way):
            return None
        after = {each.room for each in self.routes.exits_after(way)}
        waiting, crossed = [link.to_zone for link in way.onward], None
        for room in waiting:
            if room and not (room.protected or room.stair):
                crossed = crossed or room
            elif room in after:
                return None
            elif room:
                beyond = (link.to_zone for link in self.routes.doors_from.get(room, ()))
                waiting += [each for each in beyond if each not in waiting]
        return crossed
