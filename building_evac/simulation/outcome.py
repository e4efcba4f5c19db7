"""Reads the end state of the engine into a result."""

import numpy as np

from building_evac.engine import state
from building_evac.engine.state import TICK, Table
from building_evac.results.history import History
from building_evac.results.recording import Recording
from building_evac.results.result import Result
from building_evac.simulation.blaze import Blaze
from building_evac.simulation.layout import capacity
from building_evac.simulation.stage import Stage


def collect_result(
    stage: Stage, blaze: Blaze | None, recording: Recording | None, time_limit: float
) -> Result:
    world, layout, end_time = stage.world, stage.layout, float(stage.env.now)
    people, ways = world.people, world.ways.copy()
    # Those still blocked at the end have waiting that the kernel has not booked yet.
    blocked = people["state"] == state.BLOCKED
    unbooked = np.where(blocked, np.maximum(end_time - people["clock"], 0), 0)
    np.add.at(ways["waiting"], people["way"][blocked], unbooked[blocked])
    history = History(
        population=stage.population,
        zones=layout.zone_list,
        ways=layout.network.ways,
        capacities=[capacity(way, layout.calibration) for way in layout.network.ways],
        peak_density=(world.storeys["peak_count"] / world.storeys["area"])[world.zones["storey"]],
        way_totals=ways,
        log=stage.log,
        outcome=_outcomes(stage),
        last_zone=people["zone"].copy(),
        waited=people["waited"] + unbooked,
        end_time=round(end_time / TICK) * TICK,
        steps_against=people["steps_against"].copy(),
        touched_obstacle=people["touched_obstacle"].copy(),
        fallback_steps=int(stage.ranking.minds["fallback_steps"].sum()) if stage.ranking else 0,
        fallen_at=stage.fallen_at.copy(),
        ignition=(blaze.fire.zone, blaze.fire.cell, blaze.fire.time) if blaze else None,
        burned=list(blaze.burned) if blaze else [],
        last_cell=people["cell"].copy(),
        warnings=list(stage.warnings),
        time_limit=time_limit,
        recording=recording,
    )
    return Result(stage.scenario, stage.seed, history)


def _outcomes(stage: Stage) -> Table:
    stage.update_routes()
    world = stage.world
    outcome = np.full(len(world.people), "trapped", "U13")
    outcome[world.people["state"] == state.OUT] = "evacuated"
    outcome[world.people["state"] == state.FALLEN] = "incapacitated"
    inside = np.flatnonzero(outcome == "trapped")
    for number in np.unique(world.people["zone"][inside]):
        here = inside[world.people["zone"][inside] == number]
        cells, plans = world.people["cell"][here], world.people["plan"][here]
        for way in stage.layout.network.leaving[stage.layout.zone_list[number]]:
            to_go = (
                world.fields[world.ways["field"][way] + cells] + world.routes["rest"][plans, way]
            )
            outcome[here[np.isfinite(to_go)]] = "unfinished"
    return outcome
