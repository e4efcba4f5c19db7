"""The state of one run, which the movement process and every other part of a run share."""

import math
from collections.abc import Callable, Generator, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
import simpy

from building_evac.building.parts import Zone
from building_evac.engine.directing import direct
from building_evac.engine.loop import advance
from building_evac.engine.state import (
    EXPECTED,
    HELD,
    NONE,
    SHELTERED,
    STANDING,
    STRANDED,
    TICK,
    Table,
)
from building_evac.errors import InputError
from building_evac.loading import Scenario
from building_evac.people.population import draw_population
from building_evac.people.traits import Traits, draw_traits
from building_evac.routing.routes import Plan, RouteFinder
from building_evac.routing.ways import Way
from building_evac.scenario.faults import Faults
from building_evac.simulation.intentions import draw_intentions
from building_evac.simulation.layout import layout_of
from building_evac.simulation.ranking import make_ranking, needs_ranking
from building_evac.simulation.world import make_world

Process = Generator[simpy.Event, Any, None]

_SCATTER = 7919  # a prime, which spreads people with neighbouring ids over a zone


@dataclass
class _Chore:
    tick: int
    every: int
    action: Callable[[float], None]


class Stage:
    """The engine's arrays, with what the routes depend on.

    Attributes:
        closed: The doors that are shut.
        lost: Openings that fire has reached, lifts that have stopped and refuges that are full.
        walks: The seconds for each walk across a zone, where hazards have changed them.
        fallen_at, sheltered_at, goal_at: When each person did so; NaN for the others.
        has_hope: Who is waiting for an alarm or for helpers, and so is not trapped.
        receivers: Offered in turn whoever has ended a journey inside; one returns True.
    """

    def __init__(self, scenario: Scenario, seed: int) -> None:
        self.scenario, self.seed = scenario, seed
        self.env = simpy.Environment()
        self.layout = layout_of(scenario)
        self.population = draw_population(scenario.groups, seed, Faults(scenario.document))
        self.intentions = draw_intentions(scenario, self.population, seed)
        self.plans = list(self.intentions.plans)
        self.world = make_world(scenario, self.layout, self.population, self.intentions, seed)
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
        self.fallen_at, self.sheltered_at, self.goal_at = np.full((3, len(self.population)), np.nan)
        self.in_lift, self.has_hope = np.zeros((2, len(self.population)), bool)
        self.receivers: list[Callable[[int, Way], bool]] = []
        self._log, self._latest = self.world.log[:0], bytearray()
        self._chores: list[_Chore] = []
        self._finders: dict[Plan, RouteFinder] = {}

    @cached_property
    def traits(self) -> Traits:
        return draw_traits(self.scenario.groups, self.population, self.seed)

    @property
    def log(self) -> Table:
        """Every transfer so far."""
        # A tower's log is most of a run's memory, and a bytearray grows without a second copy.
        latest, self._latest = np.frombuffer(self._latest, self._log.dtype), bytearray()
        self._log = np.concatenate([self._log, latest]) if len(self._log) else latest
        return self._log

    def on_grid(self) -> Table:
        """Tell for each person whether they are standing in a cell."""
        states = self.world.people["state"]
        return np.asarray((states >= STANDING) & (states <= STRANDED))

    def present(self) -> Table:
        """Tell for each person whether they are in some zone, on its grid or not."""
        is_aside = np.isin(self.world.people["state"], (HELD, SHELTERED)) & ~self.in_lift
        return np.asarray(self.on_grid() | is_aside)

    def plan_of(self, who: int) -> Plan:
        return self.plans[int(self.world.people["plan"][who])]

    def own_plan(self, who: int) -> Plan:
        return self.intentions.plans[int(self.intentions.plan[who])]

    def give_plan(self, who: int | Table, plan: Plan) -> None:
        if plan not in self.plans:
            self.plans.append(plan)
            self.world = self.world._replace(
                routes=np.vstack([self.world.routes, self._routes(plan)])
            )
        self.world.people["plan"][who] = self.plans.index(plan)
        if (self.world.people["way"][who] != NONE).any():
            self.run["routes_changed"] = True

    def seconds_to_go(self, who: int | Table, plan: Plan | None = None) -> Table:
        """Return the cost of the best route of these people, who share a zone."""
        world, people = self.world, self.world.people[np.atleast_1d(who)]
        ways = np.array(self.layout.network.leaving[self.layout.zone_list[people["zone"][0]]], int)
        rest = world.routes["rest"][people["plan"][:, None], ways]
        rest = rest if plan is None else self._routes(plan)["rest"][ways]
        metres = world.fields[people["cell"][:, None] + world.ways["field"][ways]]
        return np.asarray(
            (metres * world.ways["seconds_per_metre"][ways] + rest).min(1, initial=np.inf)
        )

    def direct(
        self, who: int | Sequence[int] | Table, state: int, time: float | Table = 0.0
    ) -> None:
        """Change people's state; see `engine.directing`."""
        if not self.run["started"]:
            self.advance(0)
        chosen = np.array(who, np.int64, ndmin=1)
        direct(self.world, chosen, state, np.zeros(len(chosen)) + time)

    def hold_back(self, who: Table) -> None:
        """Before the run, have these people stay where they are until they are directed."""
        if len(who):
            self.give_plan(who, Plan(stays=True))
            self.world.people["state"][who], self.has_hope[who] = STRANDED, True
            self.run["active"] -= len(who)

    def place(self, who: int, zone: Zone, cell: int | None = None) -> None:
        """Note where someone who is off the grid is; by default, somewhere in the zone."""
        walkable, person = zone.grid.walkable, self.world.people[who]
        cell = walkable[who * _SCATTER % len(walkable)] if cell is None else cell
        person["zone"] = self.layout.zone_number[zone]
        person["cell"] = self.layout.cells_of(zone).start + cell

    def put_back(self, who: int, way: int) -> None:
        """Have someone who is off the grid step in before this way's opening."""
        _, zone, _, face = self.layout.network.ways[way]
        assert zone and face
        self.place(who, zone, face.cells[who % len(face.cells)])
        person = self.world.people[who]
        person["way_back"], person["offset_u"], person["offset_v"] = NONE, 0, 0
        self.direct(who, EXPECTED)

    def note_passage(self, who: int, way: int) -> None:
        self._latest += np.array([(self.run["tick"], who, way)], self._log.dtype).tobytes()

    def hand_over(self, transfers: Table) -> None:
        """Give each of these people who has left the grid to the process that is theirs."""
        held = self.world.people["state"][transfers["person"]] == HELD
        for _, who, way in transfers[held].tolist():
            is_taken = any(take(who, self.layout.network.ways[way]) for take in self.receivers)
            assert is_taken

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
        doors_changed = self.closed | self.lost != self._routed_for
        if doors_changed:
            self._finders.clear()
        if doors_changed or self.walks_changed:
            self._routed_for, self.walks_changed = self.closed | self.lost, False
            for row, plan in enumerate(self.plans):
                self.world.routes[row] = self._routes(plan)
            self.run["routes_changed"] = True

    def _routes(self, plan: Plan) -> Table:
        if self.walks is None:
            return self.layout.routes(plan, self._routed_for)
        if plan not in self._finders:
            self._finders[plan] = RouteFinder(self.layout.network, plan, self._routed_for)
        return self._finders[plan].table(self.walks)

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
            self._latest += transfers.tobytes()
            self.evacuated += int(self.layout.is_exit[transfers["way"]].sum())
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
