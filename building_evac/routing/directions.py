"""The directions that a warden could give in each room, and the gates on the route of each."""

from collections.abc import Callable, Iterator
from functools import cache, partial
from typing import NamedTuple

import numpy as np

from building_evac.building.parts import Zone
from building_evac.building.shapes import Floats
from building_evac.engine.state import NONE, Table
from building_evac.routing.graph import Numbers
from building_evac.routing.lift_times import round_trip_time
from building_evac.routing.load_balancing import Leg
from building_evac.routing.route_profiles import RouteProfile
from building_evac.routing.routes import RouteConditions, RouteFinder
from building_evac.scenario.strategy_schema import LiftSpec

_MOST_TARGETS = 10  # for one room; the nearest are kept
_DOORS_TO_A_TARGET = 2  # out of one room
_MOST_EXITS = 4  # beyond one stair or lift
_LONGEST_DETOUR = 120.0  # s to reach another exit


class Direction(NamedTuple):
    """What a warden says: leave the floor by this link, and the building by this exit.

    `exit` is None where people may take whichever exit they find quickest.
    """

    target: int
    exit: str | None


class Candidate(NamedTuple):
    """One route from a room.

    Attributes:
        walks: The seconds from each cell to the target.
        detour: The seconds that the exit adds, against the nearest one beyond that target. For a
            lift, what this landing adds to the shortest trip: that is where a car carries most.
        onward: The seconds from the target to safety.
        opens_at: When a lift's service begins.
    """

    direction: Direction
    first_link: int
    walks: Floats
    detour: float
    onward: float
    opens_at: float


class DirectionFinder:
    """Lists the candidates of any room, as the doors stand at the start."""

    def __init__(
        self,
        finder: RouteFinder,
        conditions: RouteConditions,
        routes: Callable[[RouteProfile, RouteConditions], Table],
    ) -> None:
        self._finder, self._graph = finder, finder.graph
        self._floor_table = finder.floor_table(conditions)
        self._routes = cache(lambda profile: routes(profile, conditions))
        self._tree = cache(lambda profile: finder.tree(profile, conditions)[0])
        self._times = cache(lambda profile: finder.travel_times(profile, self._tree(profile)))
        self._exits_beyond = cache(self._find_exits_beyond)

    def candidates(self, room: Zone, cells: Numbers, profile: RouteProfile) -> list[Candidate]:
        """Return the routes worth considering for people with this profile, in these cells."""
        routes, by_target = self._routes(profile), dict[int, list[tuple[int, Floats]]]()
        for link, target, walks in self._finder.floors.walks_from(room, cells, self._floor_table):
            if routes["is_sound"][target] and np.isfinite(walks).any():
                by_target.setdefault(target, []).append((link, walks))
        found = []
        for doors in by_target.values():
            doors.sort(key=lambda door: door[1].min())
        for target in sorted(by_target, key=lambda t: by_target[t][0][1].min())[:_MOST_TARGETS]:
            doors = by_target[target]
            lift = self._lift(target)
            nearest = set(np.argmin([walks for _, walks in doors], axis=0).tolist())
            found += [
                Candidate(
                    Direction(target, name),
                    link,
                    walks,
                    detour + self._longer_trip(target),
                    onward,
                    lift.start if lift else 0,
                )
                for rank, (link, walks) in enumerate(doors)
                if rank < _DOORS_TO_A_TARGET or rank in nearest
                for name, detour, onward in self._exits_beyond(profile, target)
            ]
        return found

    def _lift(self, target: int) -> LiftSpec | None:
        kind, name = self._graph.links[target].target_name
        return self._graph.building.lifts[name] if kind == "lift" else None

    def _longer_trip(self, target: int) -> float:
        if not (lift := self._lift(target)):
            return 0.0
        rise = partial(self._graph.building.rise, lift.discharge)
        own, shortest = rise(self._graph.links[target].opening.level), min(map(rise, lift.landings))
        return round_trip_time(lift, own) - round_trip_time(lift, shortest)

    def _find_exits_beyond(
        self, profile: RouteProfile, target: int
    ) -> list[tuple[str | None, float, float]]:
        """Return each exit worth naming, its detour and the time to it. None is the nearest."""
        links, routes = self._graph.links, self._routes(profile)
        time = float(self._times(profile)[target])
        found: list[tuple[str | None, float, float]] = [(None, 0.0, time)]
        last = links[[target, *self._onward_links(profile, target)][-1]]
        if links[target].is_exit or not last.is_exit or profile.exit:
            return found
        for name in self._graph.building.exits:
            if (
                name != last.opening.name
                and links[self._graph.number[name]].opening.level == last.opening.level
            ):
                other = self._routes(profile._replace(exit=name))[target]
                detour = other["cost_to_exit"] - routes["cost_to_exit"][target]
                if (
                    detour < _LONGEST_DETOUR
                    and other["is_sound"]
                    and not self._changes_stair(profile, name, target)
                ):
                    found.append((name, detour, time + detour))
        return sorted(found, key=lambda each: each[1])[:_MOST_EXITS]

    def _changes_stair(self, profile: RouteProfile, name: str, target: int) -> bool:
        """Tell whether the route to this exit needs a stair that the usual route does not."""
        links = self._graph.links
        usual, other = (
            {
                links[n].target_name
                for n in (target, *self._onward_links(each, target))
                if links[n].flight
            }
            for each in (profile, profile._replace(exit=name))
        )
        return bool(other - usual)

    def _across_floor(self, link: int, target: int) -> Iterator[int]:
        floors = self._finder.floors
        while link != NONE:
            yield link
            link = int(
                self._floor_table["next_link"][floors.first_route[link] + floors.slot[target]]
            )

    def _onward_links(self, profile: RouteProfile, link: int) -> Iterator[int]:
        """Yield the links after this one on the way to safety, keeping to each stair."""
        next_link, goes_on = self._tree(profile).next_link, self._finder.floors.stair_goes_on
        while (link := int(next_link[link])) != NONE:
            if link in goes_on and self._routes(profile)["target_cost"][goes_on[link]] == 0:
                yield from self._across_floor(link, link := goes_on[link])
            else:
                yield link

    def floor_leg(self, first_link: int, target: int) -> Leg:
        """Return the gates from the room up to and including the target."""
        return self._leg(self._across_floor(first_link, target))

    def onward_leg(self, direction: Direction, profile: RouteProfile) -> Leg:
        """Return the gates beyond the target. A lift is one gate for all its landings."""
        graph, opening = self._graph, self._graph.links[direction.target].opening
        profile = profile._replace(exit=direction.exit) if direction.exit else profile
        leg = self._leg(self._onward_links(profile, direction.target))
        if lift := self._lift(direction.target):
            places = 1 if profile.takes_steps else lift.wheelchair_places
            round_trip = round_trip_time(lift, graph.building.rise(lift.discharge, opening.level))
            leg.gates.append(int(graph.gates[graph.number[lift.door_on(lift.discharge)]]))
            leg.headways.append(round_trip / (lift.cars * max(lift.capacity // places, 1)))
        return leg

    def _leg(self, links: Iterator[int]) -> Leg:
        numbers = np.fromiter(links, np.intp)
        numbers = numbers[np.isfinite(self._graph.capacity[numbers])]
        return Leg(
            self._graph.gates[numbers].tolist(), (1 / self._graph.capacity[numbers]).tolist()
        )
