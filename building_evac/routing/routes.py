"""The cost of going on from each link to safety, and what that makes each target worth."""

from collections.abc import Collection
from typing import NamedTuple

import numpy as np

from building_evac.building.shapes import Floats
from building_evac.engine.link_pairs import reverse
from building_evac.engine.state import NONE, ROUTE, Table
from building_evac.routing.floor_routes import FloorRoutes
from building_evac.routing.graph import Numbers
from building_evac.routing.lift_times import ride_time, transfer_levels
from building_evac.routing.links import Link
from building_evac.routing.route_profiles import CHANGING_STAIRS, RELUCTANT, Penalties, RouteProfile
from building_evac.routing.search import RouteTree, search

# A way off a floor counts as a detour for its time beyond twice the best one's, plus a minute.
_DETOUR_FACTOR, _DETOUR_MARGIN = 2.0, 60.0


class RouteConditions(NamedTuple):
    """What routes depend on, and may change in a run.

    Attributes:
        closed: The openings and stairs that cannot be used, and the refuges that are full.
        walk_times: The seconds that each walk counts for in fire and smoke; None in clear air.
    """

    closed: frozenset[str]
    walk_times: Floats | None = None


class RouteFinder:
    """Finds the routes of any profile in one building."""

    def __init__(self, floors: FloorRoutes) -> None:
        self.floors, self.graph = floors, floors.graph
        self.penalties, links = Penalties(self.graph), self.graph.links
        self._height = np.array([_height_beyond(link) for link in links])
        self._is_exit = np.array([link.is_exit for link in links], bool)
        self._is_lift = np.array([link.opening.kind == "lift" for link in links], bool)
        self._in_stair = np.array([bool(link.zone and link.zone.stair) for link in links], bool)
        self._leads_on = np.array(
            [link.to_zone is None or bool(link.to_zone.stair) for link in links], bool
        )
        self._known = np.array([link.opening.known for link in links])
        self.stair_discharges = sorted(
            {
                link.opening.name
                for link, in_stair in zip(links, self._in_stair, strict=True)
                if in_stair and link.opening.known < 1
                if link.opening.level in self.penalties.exit_levels
            }
        )

    def floor_table(self, conditions: RouteConditions) -> Table:
        """Return a FLOOR_ROUTE for each link and each target of its floor."""
        return self.floors.table(self.graph.blocked(conditions.closed), self._times(conditions))

    def _times(self, conditions: RouteConditions) -> Floats:
        return self.graph.walks.seconds if conditions.walk_times is None else conditions.walk_times

    def table(self, profile: RouteProfile, conditions: RouteConditions) -> Table:
        """Return a ROUTE for each link."""
        tree, passing = self.tree(profile, conditions)
        table = np.zeros(len(tree.cost), ROUTE)
        boards = self._rides(profile)[0]
        ends_here = (tree.next_link == NONE) & np.isfinite(tree.cost)
        table["is_terminal"] = ends_here & ~self._is_exit
        table["is_terminal"][boards] = True
        table["first_floor_route"] = self.floors.first_routes(takes_steps=profile.takes_steps)
        table["is_goal"][self.penalties.links_into_goal(profile)] = True
        table["cost_to_exit"] = tree.cost
        table["cost_to_exit"][boards] -= RELUCTANT  # anyone may choose the lift that is before them
        table["known"] = 1 if profile.goal else self._known  # whoever has a goal has been briefed
        for name in (*profile.told, *self.stair_discharges):  # the profile decides these
            table["known"][self.graph.number[name] :][:2] = 1
        table["target_cost"], table["transfer_lift"] = np.inf, NONE
        targets = self.floors.targets
        targets = targets[(self._leads_on | ends_here)[targets] & np.isfinite(tree.cost[targets])]
        if len(targets):
            self._judge_targets(table, targets, tree, conditions)
        self._mark_transfer_lobbies(table, profile, passing)
        return table

    def tree(self, profile: RouteProfile, conditions: RouteConditions) -> tuple[RouteTree, Floats]:
        """Return each link's best route, on foot where it can be, and the link's own cost."""
        graph, walks, closed = self.graph, self.graph.walks, conditions.closed
        passing = self.penalties.passing(profile, closed, self._smoky_stairs(conditions))
        passing = np.where(graph.blocked(closed), np.inf, passing + graph.passing_time)
        boards, alights, rides = self._rides(profile)
        tree = search(
            np.append(walks.first, boards),
            np.append(walks.then, alights),
            np.append(self._times(conditions), rides + RELUCTANT),
            passing=passing,
            ending=self.penalties.ending(profile, closed),
        )
        return tree, passing

    def travel_times(self, profile: RouteProfile, tree: RouteTree) -> Floats:
        """Return the seconds that each link's route takes in clear air, with no penalty."""
        walks, seconds = self.graph.walks, np.zeros(len(tree.cost))
        for first, then, times in (walks[:3], self._rides(profile)):
            taken = tree.next_link[first] == then
            seconds[first[taken]] = times[taken]
        return tree.along(np.add, seconds)

    def _smoky_stairs(self, conditions: RouteConditions) -> Collection[str]:
        walks = self.graph.walks
        slowed = walks.then[self._times(conditions) > 1.1 * walks.seconds + 0.1]
        zones = (self.graph.links[number].zone for number in slowed[self._in_stair[slowed]])
        return {zone.stair.name for zone in zones if zone and zone.stair}

    def _rides(self, profile: RouteProfile) -> tuple[Numbers, Numbers, Floats]:
        """Return for each ride that the profile allows: the link in, the link out, and the time."""
        building, number, rides = self.graph.building, self.graph.number, []
        for lift in map(building.lifts.__getitem__, sorted(profile.lifts)):
            alight = reverse(number[lift.door_on(lift.discharge)])
            for level in lift.landings:
                seconds = ride_time(lift, building.rise(lift.discharge, level))
                rides.append((number[lift.door_on(level)], alight, seconds))
        boards, alights, times = np.array(rides).reshape(-1, 3).T
        return boards.astype(np.intp), alights.astype(np.intp), times

    def _hazard_delays(self, tree: RouteTree, conditions: RouteConditions) -> Floats:
        """Return what fire and smoke add to each link's route."""
        walks, delays = self.graph.walks, np.zeros(len(tree.cost))
        if conditions.walk_times is None:
            return delays
        taken = tree.next_link[walks.first] == walks.then
        delays[walks.first[taken]] = np.maximum(conditions.walk_times - walks.seconds, 0)[taken]
        return tree.along(np.add, delays)

    def _judge_targets(
        self, table: Table, targets: Numbers, tree: RouteTree, conditions: RouteConditions
    ) -> None:
        """Give each target the seconds that people hold against it, beyond getting through it.

        The length of the walk on other floors does not count. What does is a penalty, a hazard, a
        plain detour, and for a lift its ride against the best way on foot.
        """
        cost, delay = table["cost_to_exit"][targets], self._hazard_delays(tree, conditions)[targets]
        penalty = np.floor((cost - delay) / RELUCTANT) * RELUCTANT
        time, is_lift = cost - delay - penalty, self._is_lift[targets]
        floor = self.floors.floor_of_link[targets]
        climb, returns = self._heights_on_route(targets, tree)
        best = _best_on_each_floor(floor, np.where(is_lift, np.inf, penalty + time))
        allowance = np.where(time[best] < 1, 0, _DETOUR_FACTOR * time[best] + _DETOUR_MARGIN)
        counts_in_full = is_lift | returns | (climb > climb[best])
        held_against = np.where(counts_in_full, time - time[best], np.maximum(time - allowance, 0))
        is_pointless = returns & (self._cost_beyond(tree, conditions)[reverse(targets)] < cost)
        target_cost = np.where(is_pointless, np.inf, penalty + delay + held_against)
        table["target_cost"][targets] = target_cost
        drawback = np.where(is_pointless, np.inf, penalty + delay)
        least = drawback[_best_on_each_floor(floor, drawback)]
        table["is_sound"][targets] = drawback < least + CHANGING_STAIRS

    def _cost_beyond(self, tree: RouteTree, conditions: RouteConditions) -> Floats:
        """Return the cost of going on from just beyond each link, even one that is barred."""
        walks, costs = self.graph.walks, np.full(len(tree.cost), np.inf)
        np.minimum.at(costs, walks.first, self._times(conditions) + tree.cost[walks.then])
        return costs

    def _heights_on_route(self, targets: Numbers, tree: RouteTree) -> tuple[Floats, Table]:
        """Return the storeys that each target's route climbs, and if it comes back to its level."""
        height, is_last = self._height, tree.next_link == NONE
        start = height[reverse(targets)]
        climbs = np.where(is_last, 0, np.maximum(height[tree.next_link] - height, 0))
        climb = tree.along(np.add, climbs)[targets] + np.maximum(height[targets] - start, 0)
        end = tree.along(np.add, np.where(is_last, height, 0))[targets]
        highest, lowest = (tree.along(f, self._height)[targets] for f in (np.maximum, np.minimum))
        return climb, ((highest > start) & (end <= start)) | ((lowest < start) & (end >= start))

    def _mark_transfer_lobbies(self, table: Table, profile: RouteProfile, passing: Floats) -> None:
        """Tell those on a stair of the lift beyond its door, where that lift's service begins."""
        graph = self.graph
        for lift in map(graph.building.lifts.__getitem__, sorted(profile.lifts)):
            for level in transfer_levels(lift):
                board = graph.number[lift.door_on(level)]
                links = self.floors.floors[self.floors.floor_of_link[board]].links
                doors = links[self._in_stair[links] & np.isfinite(passing[links])]
                table["transfer_lift"][doors] = board


def _height_beyond(link: Link) -> float:
    """Return the level that the link leads to; half a level more on the way between two."""
    zone = link.to_zone or link.zone
    assert zone
    return zone.level + 0.5 * (zone.kind in ("flight", "half-landing"))


def _best_on_each_floor(floor: Numbers, costs: Floats) -> Numbers:
    """Return for each target the position of the cheapest on its floor."""
    order = np.lexsort((costs, floor))
    return order[np.searchsorted(floor[order], floor)]
