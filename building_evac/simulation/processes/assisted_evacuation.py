"""Teams who fetch wheelchair users and carry them out, one after another."""

import math
from collections.abc import Callable, Generator
from typing import Any

import numpy as np
import simpy

from building_evac.engine.link_pairs import reverse
from building_evac.engine.state import INCAPACITATED, NO_ROUTE, OFF_GRID, OUT
from building_evac.routing.route_profiles import RouteProfile
from building_evac.scenario.strategy_schema import HelpersSpec
from building_evac.simulation.clock import Steps
from building_evac.simulation.context import RunContext
from building_evac.simulation.people_control import Reason
from building_evac.simulation.processes.protocol import Process

Attempt = Generator[simpy.Event, Any, bool]  # a process that tells whether it succeeded


class AssistedEvacuation(Process):
    """One run's helpers. They plan again when routes change, and wait for a door due to open."""

    def __init__(self, context: RunContext) -> None:
        super().__init__(context)
        self._states, self._router = self.people.rows["state"], context.router
        groups, population = context.scenario.groups, context.population
        is_carried = np.array([group.spec.carried for group in groups], bool)[population.group]
        users = np.flatnonzero(is_carried & context.assignment.wheelchair).tolist()
        # Those furthest from the ground go first, since their way out is the longest.
        self._waiting = sorted(users, key=lambda who: -abs(population.zones[who].level))
        self._on_duty: set[int] = set()

    def start(self) -> None:
        self.people.hold(self._waiting, Reason.HELPERS)
        for index, group in enumerate(self.context.scenario.groups):
            if spec := group.spec.helpers:
                ids = np.flatnonzero(self.context.population.group == index).tolist()
                for start in range(0, len(ids) - spec.team + 1, spec.team):
                    self._on_duty.update(team := ids[start : start + spec.team])
                    self.people.hold(team, Reason.ON_CALL)
                    self.env.start(self._work(team, spec))

    def someone_arrived(self, who: int, link: int) -> bool:
        if is_fetching := who in self._on_duty:
            self.people.take_off_grid(who, at_link=reverse(link))
        return is_fetching

    def _work(self, team: list[int], spec: HelpersSpec) -> Steps:
        while self._is_fit(team):
            if (user := self._next_user(team, once_open=False)) is not None:
                self._waiting.remove(user)
                if (yield from self._fetch(team, user, spec)):
                    yield from self._carry(team, user, spec)
                else:
                    self._waiting.insert(0, user)
                self.people.hold(team, Reason.ON_CALL)
            elif self._next_user(team, once_open=True) is not None:
                yield self._next_change(lambda: not self._is_fit(team))
            else:
                break
        self._on_duty -= set(team)
        for who in team:
            self._send(who, self.people.own_profile_of(who))
        if not self._on_duty:  # those who are left do what they can by themselves
            self.people.release(self._waiting, Reason.HELPERS)
            self.people.think_again(np.array(self._waiting, int), may_go_back=np.empty(0, int))

    def _is_fit(self, people: list[int]) -> bool:
        return not (self._states[people] == INCAPACITATED).any()

    def _next_change(self, or_when: Callable[[], object]) -> simpy.Event:
        """Return an event for when the routes have changed, or the condition holds."""
        router = self._router
        before = router.revision, router.due_to_open
        return self.context.when(
            lambda: (router.revision, router.due_to_open) != before or or_when()
        )

    def _send(self, who: int, profile: RouteProfile) -> None:
        self.people.reroute(who, profile)
        self.people.release(who, Reason.ON_CALL)
        if self._states[who] == OFF_GRID:
            self.people.put_back(who)

    def _fetching(self, user: int) -> RouteProfile:
        return RouteProfile(goal=self.context.population.zones[user].name, only_goal=True)

    def _carrying(self, user: int) -> RouteProfile:
        own = self.people.own_profile_of(user)
        return own._replace(takes_steps=True, lifts=frozenset(), refuge_penalty=math.inf)

    def _has_route(self, who: int, profile: RouteProfile, once_open: bool) -> bool:
        return bool(self._router.cost_to_safety(who, profile, once_open=once_open)[0] < math.inf)

    def _can_fetch(self, team: list[int], user: int, *, once_open: bool) -> bool:
        """Tell whether the team can reach the user, and could carry them out in the end."""
        zones = self.people.rows["zone"]
        return (
            self._is_fit([user, *team])
            and self._has_route(user, self._carrying(user), once_open=True)
            and all(
                zones[who] == zones[user] or self._has_route(who, self._fetching(user), once_open)
                for who in team
            )
        )

    def _next_user(self, team: list[int], *, once_open: bool) -> int | None:
        return next(
            (u for u in self._waiting if self._can_fetch(team, u, once_open=once_open)), None
        )

    def _fetch(self, team: list[int], user: int, spec: HelpersSpec) -> Attempt:
        """Bring the team to the user, and get the user ready to be carried."""
        rows = self.people.rows
        for who in team:
            if rows["zone"][who] == rows["zone"][user]:
                self.people.take_off_grid(who)
            else:
                self._send(who, self._fetching(user))

        def has_ended() -> bool:
            return (self._states[team] == OFF_GRID).all() or not self._is_fit([user, *team])

        while not has_ended():
            yield self._next_change(has_ended)
            if not self._can_fetch(team, user, once_open=False):
                return False
        places = self.context.packed.centres[rows["cell"]]
        walks = [math.dist(places[user], places[who]) / rows["speed_flat"][who] for who in team]
        yield from self._until_ready(team)
        yield self.sleep(float(max(walks)))
        yield from self._until_ready([user])
        yield self.sleep(spec.preparation)
        return self._is_fit([user, *team])

    def _until_ready(self, people: list[int]) -> Steps:
        """Wait until these people's delays have run out, or a cue has ended them."""
        ready_at = self.people.ready_at
        self.sleep(ready_at[people].max() - self.env.now)
        yield self.context.when(lambda: ready_at[people].max() <= self.env.now + 1e-6)

    def _carry(self, team: list[int], user: int, spec: HelpersSpec) -> Steps:
        """Carry the user to an exit. The team is off the grid, and the user moves for them all."""
        people, carrying = self.people, self._carrying(user)
        people.start_carrying(user, team, spec)
        people.reroute(user, carrying)
        people.release(user, Reason.HELPERS)

        def has_ended() -> bool:
            return self._states[user] == OUT or not self._is_fit([user, *team])

        while not has_ended():
            yield self.context.when(
                lambda: has_ended() or self._states[user] == NO_ROUTE, watching=[user]
            )
            if self._states[user] == NO_ROUTE and not self._has_route(
                user, carrying, once_open=True
            ):
                break
            if self._states[user] == NO_ROUTE:
                yield self._next_change(has_ended)
        people.hold(user, Reason.HELPERS)
        people.stop_carrying(user)
        people.reroute(user, people.own_profile_of(user))
        zone = self.context.packed.zone_list[people.rows["zone"][user]]
        if zone.kind != "flight":  # nobody gets off a flight of steps by themselves
            people.release(user, Reason.HELPERS)
