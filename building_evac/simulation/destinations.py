"""Receives people at refuges and at their goals."""

import numpy as np

from building_evac.building.parts import Zone
from building_evac.engine.state import HELD, SHELTERED, STANDING
from building_evac.routing.routes import refuge_key
from building_evac.routing.ways import Way
from building_evac.simulation.stage import Process, Stage


class Destinations:
    def __init__(self, stage: Stage) -> None:
        self._stage = stage
        stage.receivers.append(self._receive)
        for who, zone in enumerate(stage.population.zones):
            if zone.refuge and stage.world.people["state"][who] == STANDING:
                pool, plan = stage.layout.pool[zone], stage.own_plan(who)
                if plan.refuge == 0 and not plan.goal and stage.world.places[pool]:
                    stage.world.places[pool] -= 1
                    self._shelter(who, zone)

    def _receive(self, who: int, way: Way) -> bool:
        stage, zone = self._stage, way.to_zone
        if zone is None:
            return False
        stage.place(who, zone)
        goal = stage.scenario.groups[stage.population.group[who]].spec.goal
        if goal and zone.name == stage.plan_of(who).goal:
            stage.goal_at[who] = stage.env.now
            if zone.refuge:  # a visitor takes no refuge place
                stage.world.places[stage.layout.pool[zone]] += 1
            if goal.stay is not None:
                stage.env.process(self._visit(who, goal.stay))
                return True
        self._shelter(who, zone)
        return True

    def _shelter(self, who: int, zone: Zone) -> None:
        stage = self._stage
        if zone.refuge and stage.world.places[stage.layout.pool[zone]] == 0:
            stage.lost |= {refuge_key(zone)}
        stage.direct(who, SHELTERED)
        stage.sheltered_at[who] = np.round(stage.env.now, 2)

    def _visit(self, who: int, seconds: float) -> Process:
        stage = self._stage
        yield stage.env.timeout(seconds)
        if stage.world.people["state"][who] == HELD:
            stage.give_plan(who, stage.plan_of(who)._replace(goal=None))
            stage.put_back(who, stage.world.people["way_back"][who])
