"""Teams who fetch wheelchair users and carry them out, one after another."""

import math
from collections.abc import Callable, Generator
from typing import Any

import numpy as np
import simpy

from building_evac.engine.state import BLOCKED, EXPECTED, HELD, NONE, OUT, STANDING, STRANDED
from building_evac.routing.routes import LAST_RESORT, Plan
from building_evac.routing.ways import Way
from building_evac.scenario.strategy_schema import HelpersSpec
from building_evac.simulation.stage import Process, Stage

_LOOK_EVERY = 0.5  # s

Attempt = Generator[simpy.Event, Any, bool]


class Helpers:
    def __init__(self, stage: Stage) -> None:
        self._stage, groups = stage, stage.scenario.groups
        is_carried = np.array([group.spec.carried for group in groups], bool)
        users = np.flatnonzero(is_carried[stage.population.group] & stage.intentions.wheelchair)
        stage.hold_back(users)
        # The highest go first: their way down is the longest.
        self._waiting = sorted(
            users.tolist(), key=lambda who: -abs(stage.population.zones[who].level)
        )
        self._on_duty: set[int] = set()
        stage.receivers.append(self._arrive)
        for index, group in enumerate(groups):
            if spec := group.spec.helpers:
                ids = np.flatnonzero(stage.population.group == index).tolist()
                for start in range(0, len(ids) - spec.team + 1, spec.team):
                    self._on_duty.update(team := ids[start : start + spec.team])
                    stage.env.process(self._work(team, spec))

    def _arrive(self, who: int, way: Way) -> bool:
        stage, zone = self._stage, way.to_zone
        if who not in self._on_duty or zone is None or zone.name != stage.plan_of(who).goal:
            return False
        if zone.refuge:
            stage.world.places[stage.layout.pool[zone]] += 1
        face = stage.layout.network.ways[stage.world.people["way_back"][who]].threshold
        stage.place(who, zone, face.cells[0] if face else None)
        return True

    def _state(self, who: int) -> int:
        return int(self._stage.world.people["state"][who])

    def _work(self, team: list[int], spec: HelpersSpec) -> Process:
        stage = self._stage
        while (user := self._next_user(team)) is not None:
            self._waiting.remove(user)
            if not (yield from self._fetch(team, user, spec)):
                self._waiting.insert(0, user)
                if self._state(user) == STRANDED:  # so it is the team that has failed
                    break
            elif not (yield from self._carry(team, user, spec)):
                break
        self._on_duty -= set(team)
        for who in team:
            stage.give_plan(who, stage.own_plan(who))
            self._rejoin(who)
        if not self._on_duty:
            stage.has_hope[self._waiting] = False

    def _rejoin(self, who: int) -> None:
        if self._state(who) == HELD:
            self._stage.world.people["way_back"][who] = NONE
            self._stage.direct(who, EXPECTED)
        self._stage.run["routes_changed"] = True

    def _plan_to(self, user: int) -> Plan:
        return Plan(goal=self._stage.population.zones[user].name)

    def _next_user(self, team: list[int]) -> int | None:
        stage, zones = self._stage, self._stage.world.people["zone"]
        stage.update_routes()
        for user in self._waiting:
            is_near = zones[user] == zones[team[0]]
            reachable = (
                is_near or stage.seconds_to_go(team[0], self._plan_to(user))[0] < LAST_RESORT
            )
            if self._state(user) == STRANDED and reachable:
                return user
        return None

    def _until(self, is_done: Callable[[], bool], is_sound: Callable[[], bool]) -> Attempt:
        while is_sound():
            if is_done():
                return True
            yield self._stage.env.timeout(_LOOK_EVERY)
        return False

    def _fetch(self, team: list[int], user: int, spec: HelpersSpec) -> Attempt:
        stage, people = self._stage, self._stage.world.people
        ready_at = stage.env.now
        for who in team:
            stage.give_plan(who, self._plan_to(user))
            if people["zone"][who] == people["zone"][user]:
                ready_at = max(ready_at, stage.population.delay[who])
                stage.direct(who, HELD)
            else:
                self._rejoin(who)

        def is_sound() -> bool:
            fit = all(self._state(who) <= BLOCKED or self._state(who) == HELD for who in team)
            return fit and self._state(user) == STRANDED

        if not (
            yield from self._until(lambda: all(self._state(w) == HELD for w in team), is_sound)
        ):
            return False
        zone = stage.population.zones[user]
        places = zone.grid.lattice.centres[
            people["cell"][[user, *team]] - stage.layout.cells_of(zone).start
        ]
        walk = max(
            math.dist(places[0], at) / people["speed_flat"][who]
            for who, at in zip(team, places[1:], strict=True)
        )
        yield stage.env.timeout(max(ready_at - stage.env.now, 0) + float(walk) + spec.preparation)
        return is_sound()

    def _carry(self, team: list[int], user: int, spec: HelpersSpec) -> Attempt:
        """The party is one bulky figure on the grid: the user's."""
        stage, people = self._stage, self._stage.world.people
        person, alone = people[user], people[user].copy()
        person["speed_flat"] = person["speed_ramp"] = spec.speed
        person["speed_down"], person["speed_up"], person["bulk"] = (
            spec.speed_down,
            spec.speed_up,
            1 + len(team),
        )
        stage.give_plan(
            user,
            stage.own_plan(user)._replace(takes_steps=True, lifts=frozenset(), refuge=math.inf),
        )
        stage.has_hope[user] = False
        stage.direct(user, STANDING, stage.env.now)

        def keep_up() -> bool:
            held = [who for who in team if self._state(who) == HELD]
            people["zone"][held], people["cell"][held] = person["zone"], person["cell"]
            return held == team and (self._state(user) <= BLOCKED or self._state(user) == OUT)

        if (yield from self._until(lambda: self._state(user) == OUT, keep_up)):
            return True
        for key in ("speed_flat", "speed_ramp", "bulk"):
            person[key] = alone[key]
        stage.give_plan(
            user,
            Plan(stays=True)
            if stage.layout.zone_list[person["zone"]].stair
            else stage.own_plan(user),
        )
        return self._state(user) > STRANDED and all(self._state(who) == HELD for who in team)
