"""Keeps the engine's route tables in step with the doors, the hazards and people's profiles."""

from typing import TYPE_CHECKING

import numpy as np

from building_evac.building.shapes import Floats
from building_evac.engine.state import NONE, EngineState, Table
from building_evac.routing.route_profiles import RouteProfile
from building_evac.routing.routes import RouteConditions

if TYPE_CHECKING:
    from building_evac.simulation.context import RunContext
    from building_evac.simulation.hazard_costs import HazardCosts

_NOTICEABLE_RISE = 1.0  # s in the cost of a route; a modelling choice


class Router:
    """One run's routes. Processes change the attributes, and `update` does the rest.

    Attributes:
        closed: The doors and stairs that are shut.
        unavailable: Openings that fire has reached, lifts that have stopped, refuges that are full.
        ever_closed: All that has been shut or unavailable so far.
        due_to_open: Those of the closed that an event in the file has yet to open.
        revision: How many times the routes have changed.
        profiles: The route profiles in use, one for each row of the engine's `routes`.
    """

    def __init__(self, context: "RunContext") -> None:
        self._context, self._packed = context, context.packed
        self.closed, self.unavailable = self._packed.closed, frozenset[str]()
        self.ever_closed = self._closed_before = self.closed
        self.due_to_open = frozenset[str]()
        self.hazard_costs: HazardCosts | None = None
        self.revision = 0
        self.profiles = list(context.assignment.profiles)
        self._conditions = RouteConditions(self.closed)
        self._walk_times: Floats | None = None
        self._slowed_zones: set[int] = set()

    def set_walk_times(self, zone: int, seconds: Floats) -> None:
        """Note what fire and smoke have made of the walks between each two of a zone's links."""
        walks = self._packed.graph.walks
        if self._walk_times is None:
            self._walk_times = walks.seconds.copy()
        rows, entered, left = walks.in_zone[self._packed.zone_list[zone]]
        self._walk_times[rows] = seconds[entered, left]
        self._slowed_zones.add(zone)

    def row_of(self, profile: RouteProfile) -> int:
        """Return the profile's row in the engine's `routes`, which is added if it is new."""
        if profile not in self.profiles:
            self.profiles.append(profile)
            engine, routes = self._context.engine, self._packed.routes(profile, self._conditions)
            self._context.engine = engine._replace(routes=np.vstack([engine.routes, routes]))
        return self.profiles.index(profile)

    @property
    def have_doors_changed(self) -> bool:
        """Whether a door or stair has opened or closed since the routes were worked out."""
        return self.closed != self._closed_before

    def update(self) -> None:
        """Work the routes out again if anything has changed, and tell those whom it concerns."""
        if self.hazard_costs:
            self.hazard_costs.refresh()
        closed, self._closed_before = self.closed | self.unavailable, self.closed
        if closed == self._conditions.closed and not self._slowed_zones:
            return
        self.revision += 1
        self._conditions, before = RouteConditions(closed, self._walk_times), self._context.engine
        self.ever_closed |= closed
        routes = before.routes.copy()
        for row, profile in enumerate(self.profiles):
            routes[row] = self._packed.routes(profile, self._conditions)
        floor_routes = self._packed.floor_routes(self._conditions)
        self._context.engine = before._replace(routes=routes, floor_routes=floor_routes)
        costs, old_costs = routes["cost_to_exit"], before.routes["cost_to_exit"]
        has_changed = ~np.isclose(costs, old_costs, rtol=0).all(axis=0)
        has_changed[self._packed.floors.links_of_rows(floor_routes != before.floor_routes)] = True
        zones = [*before.links["zone"][has_changed], *self._slowed_zones]
        self._context.people.think_again(
            np.isin(before.people["zone"], zones),
            may_go_back=_has_worse_route(before, old_costs, costs),
        )
        self._slowed_zones.clear()

    def cost_to_safety(
        self, who: int | Table, profile: RouteProfile | None = None, *, once_open: bool = False
    ) -> Table:
        """Return the cost of the best route of these people, who share a zone.

        Args:
            profile: To judge by, in place of each person's own.
            once_open: Count the doors that are due to open as open. It needs a `profile`.
        """
        self.update()
        row = None if profile is None else self.row_of(profile)
        engine = self._context.engine
        people = engine.people[np.atleast_1d(who)]
        links = np.array(self._packed.graph.leaving[self._packed.zone_list[people["zone"][0]]], int)
        if profile and once_open:
            later = RouteConditions(self.closed - self.due_to_open | self.unavailable)
            onward = self._packed.routes(profile, later)["cost_to_exit"][links]
        else:
            rows = people["profile"][:, None] if row is None else row
            onward = engine.routes["cost_to_exit"][rows, links]
        metres = engine.fields[people["cell"][:, None] + engine.links["field"][links]]
        walks = metres * engine.links["seconds_per_metre"][links]
        return np.asarray((walks + onward).min(1, initial=np.inf))


def _has_worse_route(engine: EngineState, old_costs: Table, costs: Table) -> Table:
    """Tell for each person whether their way on has become worse.

    On a stair it must have become worse than the way back has. Smoke that lies on both ways is no
    reason to turn round.
    """
    people = engine.people
    with np.errstate(invalid="ignore"):  # infinite both before and after
        rise = np.nan_to_num(costs - old_costs, posinf=np.inf)
    ahead, back = (rise[people["profile"], people[link]] for link in ("target", "link_back"))
    has_way_back = engine.zones["on_stair"][people["zone"]] & (people["link_back"] != NONE)
    back = np.where(has_way_back & np.isfinite(back), np.maximum(back, 0), 0)
    return np.asarray((people["link"] != NONE) & (ahead > back + _NOTICEABLE_RISE))
