"""Reads the end state of the engine into a result."""

import numpy as np

from building_evac.engine import state
from building_evac.engine.state import TICK, Table
from building_evac.results.history import History
from building_evac.results.recording import Recording
from building_evac.results.result import Result
from building_evac.routing.capacities import own_capacity
from building_evac.routing.route_profiles import RouteProfile
from building_evac.routing.routes import RouteConditions
from building_evac.simulation.context import RunContext
from building_evac.simulation.processes.protocol import ProcessResults

_NOTABLE_OVERRUN = 40  # passages; up to this many go first while the stair's stream builds up


def collect_result(
    context: RunContext,
    results: ProcessResults,
    recording: Recording | None,
    time_limit: float,
    *,
    is_complete: bool,
) -> Result:
    """Return the result of a run that has ended. `is_complete` is False at the time limit."""
    engine, packed, end_time = context.engine, context.packed, float(context.env.now)
    people, links = context.people.rows, engine.links.copy()
    outcome = _outcomes(context, is_complete)
    # Those still blocked at the end have waiting that the kernel has not booked yet.
    blocked = people["state"] == state.BLOCKED
    unbooked = np.where(blocked, np.maximum(end_time - people["clock"], 0), 0)
    np.add.at(links["waiting"], people["link"][blocked], unbooked[blocked])
    results.warnings += _merges_not_held(context)
    history = History(
        population=context.population,
        zones=packed.zone_list,
        links=packed.graph.links,
        capacities=[
            packed.model.flow_factor * own_capacity(link, packed.calibration)
            for link in packed.graph.links
        ],
        neck_names=packed.graph.neck_names,
        peak_density=(engine.head_counts["peak_count"] / engine.head_counts["area"])[
            engine.zones["counted_in"]
        ],
        link_totals=links,
        log=context.log,
        outcome=outcome,
        last_zone=np.where(outcome == "evacuated", state.NONE, people["zone"]),
        distance=people["distance"].astype(float),
        waited=people["waited"] + unbooked,
        end_time=round(end_time / TICK) * TICK,
        steps_against=people["steps_against"].copy(),
        touched_obstacle=people["touched_obstacle"].copy(),
        fallback_steps=int(context.models.people["fallback_steps"].sum()) if context.models else 0,
        incapacitated_at=context.people.incapacitated_at.copy(),
        last_cell=people["cell"].copy(),
        sheltered_at=np.where(outcome == "sheltered", context.people.sheltered_at, np.nan),
        **vars(results),
        route_profiles=context.given_profiles,
        directions=context.directions,
        floor_of_target=_open_targets(context),
        could_choose=_could_choose(context),
        time_limit=time_limit,
        recording=recording,
    )
    return Result(context.scenario, context.seed, history)


def _merges_not_held(context: RunContext) -> list[str]:
    """Warn where a floor's crowd stood round an open stair, and took far more than its share."""
    overrun = context.engine.links["merge_overrun"]
    return [
        f"In {link.zone.name}, the crowd stood round the foot of the flight from above, so about "
        f"{overrun[number]:.0f} more of them went first than `merge_share` allows. The floors "
        "above cleared later, and this one sooner. To hold the share, enclose the stair in a room."
        for number in np.flatnonzero(overrun > _NOTABLE_OVERRUN)
        if (link := context.packed.graph.links[number]).zone
    ]


def _open_targets(context: RunContext) -> Table:
    """Return the floor of each link into a stair or exit that a walker would weigh; else NONE."""
    packed, router = context.packed, context.router
    is_open = packed.is_exit | np.array([link.enters_stair for link in packed.graph.links], bool)
    for closed in {packed.closed, router.ever_closed}:
        routes = packed.routes(RouteProfile(), RouteConditions(closed))
        is_open &= routes["is_sound"] & (routes["target_cost"] < 1)
    floors = np.where(is_open, packed.floors.floor_of_link, state.NONE)
    # An exit on a landing is an alternative to those of the floor beside that landing.
    blocked = packed.graph.blocked(router.ever_closed)
    for number in np.flatnonzero(packed.is_exit & ~blocked).tolist():
        zone = packed.graph.links[number].zone
        if zone and zone.stair:
            beside = [n for n in packed.graph.leaving[zone] if not blocked[n]]
            floors[number] = packed.floors.floor_of_link[beside].max()
    return floors


def _could_choose(context: RunContext) -> Table:
    scenario = context.scenario
    has_orders = [
        directed or bool(group.spec.goal or group.spec.helpers)
        for group, directed in zip(scenario.groups, scenario.directed, strict=True)
    ]
    return np.asarray(
        ~np.array(has_orders, bool)[context.population.group] & ~context.assignment.wheelchair
    )


def _outcomes(context: RunContext, is_complete: bool) -> Table:
    people = context.people
    states, zones = people.rows["state"], people.rows["zone"]
    outcome = np.full(len(states), "trapped", "U13")
    is_waiting = (states == state.HELD) | (states == state.OFF_GRID)
    outcome[is_waiting & (not is_complete)] = "unfinished"
    outcome[np.isfinite(people.sheltered_at)] = "sheltered"
    outcome[states == state.OUT] = "evacuated"
    outcome[states == state.INCAPACITATED] = "incapacitated"
    undecided = np.flatnonzero((outcome == "trapped") & ~is_waiting)
    for number in np.unique(zones[undecided]):
        here = undecided[zones[undecided] == number]
        outcome[here[np.isfinite(context.router.cost_to_safety(here))]] = "unfinished"
    return outcome
