"""Receives people in refuges and at their goals."""

import numpy as np

from building_evac.building.parts import Zone
from building_evac.engine.link_pairs import reverse
from building_evac.engine.state import HELD, OFF_GRID
from building_evac.routing.route_profiles import refuge_key
from building_evac.simulation.clock import Steps
from building_evac.simulation.context import RunContext
from building_evac.simulation.people_control import Reason
from building_evac.simulation.processes.protocol import Process, ProcessResults


class RefugesAndGoals(Process):
    """One run's refuges, and the visits of those who have a goal."""

    def __init__(self, context: RunContext) -> None:
        super().__init__(context)
        self._is_refuge = np.array([bool(zone.refuge) for zone in context.packed.zone_list])
        self._goal_at = np.full(len(context.population), np.nan)

    def start(self) -> None:
        self.routes_changed()

    def routes_changed(self) -> None:
        """Shelter whoever stands in a refuge with room, and has nowhere better to go."""
        rows, packed = self.people.rows, self.context.packed
        is_fetched = (rows["state"] == HELD) & (self.people.held_for & Reason.HELPERS != 0)
        in_refuge = self.people.on_grid() & self._is_refuge[rows["zone"]] & ~is_fetched
        for who in np.flatnonzero(in_refuge).tolist():
            zone, profile = packed.zone_list[rows["zone"][who]], self.people.profile_of(who)
            places = self.context.engine.places
            if profile.goal or profile.refuge_penalty == np.inf or not places[packed.pool[zone]]:
                continue
            if self.context.router.cost_to_safety(who)[0] >= profile.refuge_penalty:
                places[packed.pool[zone]] -= 1
                self._shelter(who, zone)

    def someone_arrived(self, who: int, link: int) -> bool:
        zone = self.context.packed.graph.links[link].to_zone
        if zone is None:
            return False
        goal = self.context.scenario.groups[self.context.population.group[who]].spec.goal
        if goal and zone.name == self.people.profile_of(who).goal:
            self._goal_at[who] = self.env.now
            if goal.stay is not None:
                self.people.settle_in(who, zone)
                self.env.start(self._visit(who, link, goal.stay))
                return True
        self._shelter(who, zone)
        return True

    def _shelter(self, who: int, zone: Zone) -> None:
        if zone.refuge and self.context.engine.places[self.context.packed.pool[zone]] == 0:
            self.context.router.unavailable |= {refuge_key(zone)}
        self.people.shelter(who, zone)

    def _visit(self, who: int, link: int, seconds: float) -> Steps:
        yield self.sleep(seconds)
        if self.people.rows["state"][who] == OFF_GRID:
            self.people.reroute(who, self.people.profile_of(who)._replace(goal=None))
            self.people.take_off_grid(who, at_link=reverse(link))
            self.people.put_back(who)

    def add_results(self, results: ProcessResults, *, is_complete: bool) -> None:
        results.goal_at = self._goal_at.copy()
