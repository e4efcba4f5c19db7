"""Reads the end state of the engine into a result."""

import numpy as np

from building_evac.engine import state
from building_evac.engine.state import TICK, Table, World
from building_evac.loading import Scenario
from building_evac.people.population import Population
from building_evac.results.history import History
from building_evac.results.result import Result
from building_evac.simulation.layout import Layout, capacity


def collect_result(
    scenario: Scenario,
    layout: Layout,
    population: Population,
    world: World,
    *,
    log: Table,
    closed: frozenset[str],
    seed: int,
    end_time: float,
) -> Result:
    people, ways = world.people, world.ways.copy()
    # Those still blocked at the end have waiting that the kernel has not booked yet.
    blocked = people["state"] == state.BLOCKED
    unbooked = np.where(blocked, np.maximum(end_time - people["clock"], 0), 0)
    np.add.at(ways["waiting"], people["way"][blocked], unbooked[blocked])
    history = History(
        population=population,
        zones=layout.zone_list,
        ways=layout.network.ways,
        capacities=[capacity(way, layout.calibration) for way in layout.network.ways],
        peak_density=(world.storeys["peak_count"] / world.storeys["area"])[world.zones["storey"]],
        way_totals=ways,
        log=log,
        outcome=_outcomes(scenario, layout, world, closed),
        last_zone=people["zone"].copy(),
        waited=people["waited"] + unbooked,
        end_time=round(end_time / TICK) * TICK,
    )
    return Result(scenario, seed, history)


def _outcomes(scenario: Scenario, layout: Layout, world: World, closed: frozenset[str]) -> Table:
    outcome = np.full(len(world.people), "evacuated", "U13")
    inside = np.flatnonzero(world.people["state"] != state.OUT)
    if len(inside):
        connected = scenario.building.parts_with_a_way_out(set(closed))
        zones = world.people["zone"][inside]
        cells = world.people["cell"][inside] - world.zones["first_cell"][zones]
        for who, number, cell in zip(inside, zones, cells, strict=True):
            zone = layout.zone_list[number]
            outcome[who] = "unfinished" if (zone, zone.grid.part[cell]) in connected else "trapped"
    return outcome
