"""The state of one run, which the movement process and every other part of a run share."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import simpy

from building_evac.engine.loop import advance
from building_evac.engine.state import NONE, STANDING, STRANDED, TICK, Table
from building_evac.errors import InputError
from building_evac.loading import Scenario
from building_evac.people.population import draw_population
from building_evac.people.traits import Traits, draw_traits
from building_evac.scenario.faults import Faults
from building_evac.simulation.layout import layout_of
from building_evac.simulation.ranking import make_ranking, needs_ranking
from building_evac.simulation.world import make_world


@dataclass
class _Chore:
    tick: int
    every: int
    action: Callable[[float], None]


class Stage:
    """The engine's arrays, with what the routes depend on.

    Attributes:
        closed: The doors that are shut.
        lost: The openings that fire has reached.
        walks: The seconds for each walk across a zone, where hazards have changed them.
        fallen_at: When each person was incapacitated; NaN for the others.
    """

    def __init__(self, scenario: Scenario, seed: int) -> None:
        self.scenario, self.seed = scenario, seed
        self.env = simpy.Environment()
        self.layout = layout_of(scenario)
        self.population = draw_population(scenario.groups, seed, Faults(scenario.document))
        self.world = make_world(scenario, self.layout, self.population, seed)
        self.run = self.world.run[0]
        self.ranking = None
        if needs_ranking(self.layout):
            self.ranking = make_ranking(scenario, self.layout, self.world, self.traits)
        self.closed = self._routed_for = self.layout.closed
        self.lost: frozenset[str] = frozenset()
        self.walks: Table | None = None
        self.walks_changed = False
        self.evacuated = 0
        self.warnings: list[str] = []
        self.fallen_at = np.full(len(self.population), np.nan)
        self._log = [self.world.log[:0]]
        self._chores: list[_Chore] = []

    @cached_property
    def traits(self) -> Traits:
        return draw_traits(self.scenario.groups, self.population, self.seed)

    @property
    def log(self) -> Table:
        """Every transfer so far."""
        return np.concatenate(self._log)

    def on_grid(self) -> Table:
        """Tell for each person whether they are standing in a cell."""
        states = self.world.people["state"]
        return np.asarray((states >= STANDING) & (states <= STRANDED))

    def repeat(self, action: Callable[[float], None], *, every: float, start: float = 0.0) -> None:
        """Have the action called with the time, again and again while the run lasts.

        A SimPy process that never ends would keep a finished run alive; a chore does not.
        """
        first = math.ceil(start / TICK - 1e-6)
        self._chores.append(_Chore(first, max(round(every / TICK), 1), action))

    def do_chores(self) -> float:
        """Do those that are due before the next tick, and return the tick of the one after."""
        for chore in self._chores:
            if chore.tick <= self.run["tick"]:
                chore.action(chore.tick * TICK)
                chore.tick += chore.every
        return min((chore.tick for chore in self._chores), default=math.inf)

    def update_routes(self) -> None:
        if self.closed | self.lost != self._routed_for or self.walks_changed:
            self._routed_for, self.walks_changed = self.closed | self.lost, False
            self.world.routes[:] = self.layout.routes_with(self._routed_for, self.walks)
            self.run["routes_changed"] = True

    def advance(self, stop: int) -> Table:
        """Run the kernel once, and return the transfers that it logged."""
        self.update_routes()
        if self.ranking is None:
            advance(self.world, stop)
        else:
            self._advance_ranked(stop)
        transfers: Table = self.world.log[: self.run["logged"]].copy()
        self.run["logged"] = 0
        if len(transfers):
            self._log.append(transfers)
            self.evacuated += int((self.world.ways["to_zone"][transfers["way"]] == NONE).sum())
        return transfers

    def _advance_ranked(self, stop: int) -> None:
        from building_evac.engine.ranked.loop import advance_ranked

        assert self.ranking is not None
        advance_ranked(self.world, self.ranking, stop)
        if (number := self.ranking.faulty_zone[0]) != NONE:
            zone = self.layout.zone_list[number]
            raise InputError(
                f"The rule {self.layout.rules[zone].movement!r} gave NaN or failed, in "
                f"{zone.name} at {self.run['tick'] * TICK:.2f} s. Make it return a number for "
                "every step; note that staying put has a length of 0."
            )
