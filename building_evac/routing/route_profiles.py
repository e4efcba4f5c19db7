"""What someone will use and where they may end, as a penalty on each link.

A penalty is counted in choosing a route, and never spent. Each rank of them outweighs any sum of
the ranks below it, so a higher one is accepted only where nothing else leads to safety.
"""

from collections import defaultdict
from collections.abc import Collection
from typing import NamedTuple

import numpy as np

from building_evac.building.grid import Mask
from building_evac.building.parts import Zone
from building_evac.building.shapes import Floats
from building_evac.building.stair_kinds import kind_of
from building_evac.engine.link_pairs import reverse
from building_evac.routing.graph import RouteGraph

CHANGING_STAIRS = 60.0  # s, for leaving a stair where it ends or where smoke is in it
RELUCTANT = 1e5  # for leaving a stair midway, climbing to a refuge, or depending on a lift
_OTHER_STAIR = 1e7  # for each flight of a stair that is not theirs, or that is closed
_OTHER_EXIT = 1e11
LAST_RESORT = 1e13


class RouteProfile(NamedTuple):
    """Where someone is going, and what they will use.

    Attributes:
        exit, stair: The one that they were given.
        unknown: Exits, doors and stairs that they would find only as a last resort.
        told: Exits that they know of, whatever share of others do.
        lifts: Those that they may and will ride.
        refuge_penalty: Seconds added to routes that end in a refuge; infinite for never.
        goal: The full name of a zone to get into, instead of getting out.
        only_goal: They end nowhere else, even if they cannot reach it.
    """

    exit: str | None = None
    stair: str | None = None
    unknown: frozenset[str] = frozenset()
    told: frozenset[str] = frozenset()
    takes_steps: bool = True
    lifts: frozenset[str] = frozenset()
    refuge_penalty: float = np.inf
    goal: str | None = None
    only_goal: bool = False


def refuge_key(zone: Zone) -> str:
    """Name a refuge apart from any door, since a door may share its room's name."""
    return f"refuge {zone.name}"


class Penalties:
    """Works out the penalties of any route profile in one building.

    Attributes:
        exit_levels: The levels that have an exit.
    """

    def __init__(self, graph: RouteGraph) -> None:
        self._graph, links = graph, graph.links
        self._exits = [number for number, link in enumerate(links) if link.is_exit]
        self.exit_levels = {links[number].opening.level for number in self._exits}
        self._flights: dict[str, list[int]] = defaultdict(list)
        self._doors_out: dict[str, list[int]] = defaultdict(list)
        for number, (opening, zone, to_zone, _) in enumerate(links):
            if to_zone and to_zone.stair and to_zone.kind == "flight":
                self._flights[to_zone.stair.name].append(number)
            elif opening.kind == "door" and zone and zone.stair:
                self._doors_out[zone.stair.name].append(number)
        lowest = max(min(self.exit_levels, default=0), 0)
        self._climbs = [
            number
            for numbers in self._flights.values()
            for number in numbers
            if links[number].opening.kind == "foot" and links[number].opening.level >= lowest
        ]
        self._refuges = [zone for zone in graph.leaving if zone.refuge]

    def passing(
        self, profile: RouteProfile, closed: Collection[str], smoky_stairs: Collection[str]
    ) -> Floats:
        """Return the penalty for taking each link, whether or not it is open."""
        graph = self._graph
        penalties = np.zeros(len(graph.links))
        for name, flights in self._flights.items():
            is_other = profile.stair not in (None, name) or name in profile.unknown
            penalties[flights] = _OTHER_STAIR * (is_other + 2 * (name in closed))
            if not profile.takes_steps and kind_of(graph.building.stairs[name]).has_steps:
                penalties[flights] = np.inf
        if not profile.takes_steps:
            penalties[graph.stepped_aisles] = np.inf
        if profile.refuge_penalty == 0 and not profile.goal:
            penalties[self._climbs] += RELUCTANT
        safe_levels = self.safe_levels(profile)
        for name, doors in self._doors_out.items():
            levels = np.array([graph.links[number].opening.level for number in doors])
            may_leave = self._ends_of_stair(levels, safe_levels) | (name in smoky_stairs)
            leaving = np.where(may_leave, CHANGING_STAIRS, RELUCTANT)
            penalties[doors] += np.where(np.isin(levels, list(safe_levels)), 0, leaving)
        for number in (graph.number[name] for name in profile.unknown if name in graph.number):
            penalties[number : number + 2] += _OTHER_EXIT
        return penalties

    def safe_levels(self, profile: RouteProfile) -> set[int]:
        """Return the levels on which this profile's journey can end."""
        levels = set(self.exit_levels)
        if profile.refuge_penalty == 0:
            levels |= {zone.level for zone in self._refuges}
        if profile.goal:
            levels.add(self._graph.building.zones[profile.goal].level)
        return levels

    @staticmethod
    def _ends_of_stair(levels: Floats, safe_levels: set[int]) -> Mask:
        """Tell for each of a stair's doors whether the stair ends there, for those who use it.

        The top is no end for someone who would climb past other doors, away from safety.
        """
        may_climb = levels.max() < max(safe_levels, default=0) or len(set(levels)) <= 2
        return np.asarray((levels == levels.min()) | ((levels == levels.max()) & may_climb))

    def ending(self, profile: RouteProfile, closed: Collection[str]) -> Floats:
        """Return the penalty for ending the journey by taking each link; infinite if it cannot."""
        graph = self._graph
        penalties = np.full(len(graph.links), np.inf)
        without_goal = np.inf if profile.only_goal else LAST_RESORT * (profile.goal is not None)
        for number in self._exits:
            is_other = profile.exit not in (None, graph.links[number].opening.name)
            penalties[number] = without_goal + _OTHER_EXIT * is_other
        for zone in self._refuges:
            if refuge_key(zone) not in closed:
                from_lifts = [
                    reverse(n) for n in graph.leaving[zone] if graph.links[n].opening.kind == "lift"
                ]
                penalties[self._links_into(zone) + from_lifts] = (
                    without_goal + profile.refuge_penalty
                )
        penalties[self.links_into_goal(profile)] = 0
        return penalties

    def links_into_goal(self, profile: RouteProfile) -> list[int]:
        """Return the links into the profile's goal, if it has one."""
        return self._links_into(self._graph.building.zones[profile.goal]) if profile.goal else []

    def _links_into(self, zone: Zone) -> list[int]:
        links = self._graph.links
        return [
            reverse(n) for n in self._graph.leaving[zone] if links[n].to_zone not in (None, zone)
        ]
