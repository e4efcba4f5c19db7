"""Reads the end state of the engine into a result."""

import numpy as np

from building_evac.engine import state
from building_evac.engine.state import TICK, Table
from building_evac.results.history import History
from building_evac.results.recording import Recording
from building_evac.results.result import Result
from building_evac.simulation.layout import capacity
from building_evac.simulation.parts import Parts
from building_evac.simulation.stage import Stage


def collect_result(
    stage: Stage, parts: Parts, recording: Recording | None, time_limit: float
) -> Result:
    world, layout, end_time = stage.world, stage.layout, float(stage.env.now)
    people, ways, blaze = world.people, world.ways.copy(), parts.blaze
    outcome = _outcomes(stage)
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
        outcome=outcome,
        last_zone=np.where(outcome == "evacuated", state.NONE, people["zone"]),
        waited=people["waited"] + unbooked,
        end_time=round(end_time / TICK) * TICK,
        steps_against=people["steps_against"].copy(),
        touched_obstacle=people["touched_obstacle"].copy(),
        fallback_steps=int(stage.ranking.minds["fallback_steps"].sum()) if stage.ranking else 0,
        fallen_at=stage.fallen_at.copy(),
        ignition=(blaze.fire.zone, blaze.fire.cell, blaze.fire.time) if blaze else None,
        burned=list(blaze.burned) if blaze else [],
        last_cell=people["cell"].copy(),
        warnings=[*stage.warnings, *(parts.exposure.warnings if parts.exposure else ())],
        sheltered_at=np.where(outcome == "sheltered", stage.sheltered_at, np.nan),
        goal_at=stage.goal_at.copy(),
        alarms=dict(parts.alarms.sounded) if parts.alarms else {},
        lift_trips=sorted(
            (t for b in parts.banks.values() for t in b.trips), key=lambda t: t["end"]
        ),
        gave_up={name: bank.gave_up for name, bank in parts.banks.items()},
        doses=parts.exposure.doses.copy() if parts.exposure else None,
        time_limit=time_limit,
        recording=recording,
    )
    return Result(stage.scenario, stage.seed, history)


def _outcomes(stage: Stage) -> Table:
    stage.update_routes()
    states, zones = stage.world.people["state"], stage.world.people["zone"]
    outcome = np.full(len(states), "trapped", "U13")
    outcome[stage.has_hope | (states == state.HELD)] = "unfinished"
    outcome[np.isfinite(stage.sheltered_at)] = "sheltered"
    outcome[states == state.OUT] = "evacuated"
    outcome[states == state.FALLEN] = "incapacitated"
    inside = np.flatnonzero(outcome == "trapped")
    for number in np.unique(zones[inside]):
        here = inside[zones[inside] == number]
        outcome[here[np.isfinite(stage.seconds_to_go(here))]] = "unfinished"
    return outcome
