"""Puts a population into a layout, which gives the state at time zero."""

import numpy as np

from building_evac.engine import state
from building_evac.engine.state import NONE, Table, World
from building_evac.loading import Scenario
from building_evac.people.parties import rings, shared
from building_evac.people.population import Population, Stream, generator
from building_evac.simulation.intentions import Intentions
from building_evac.simulation.layout import Layout

_RECONSIDER_EVERY = 4.0  # s on average; a modelling choice
_WHEELCHAIR_BULK = 2  # passages of a door; a modelling choice
_TIRING_HEIGHT = 100.0  # m of stair over which `tiring` is lost
_LOG_ROWS = 1 << 14  # the kernel hands the log over when this many are used


def make_world(
    scenario: Scenario, layout: Layout, population: Population, intentions: Intentions, seed: int
) -> World:
    people = _pack_people(scenario, layout, population)
    people["plan"] = intentions.plan
    people["bulk"] = np.where(intentions.wheelchair, _WHEELCHAIR_BULK, 1)
    run = _pack_run(layout, len(people), seed)
    run["anyone_bulky"] = intentions.wheelchair.any()
    routes = [layout.routes(plan, layout.closed) for plan in intentions.plans]
    cells, zones, storeys = layout.fresh_cells(), layout.zones.copy(), layout.storeys.copy()
    present = np.flatnonzero(people["state"] == state.STANDING)
    cells["occupant"][people["cell"][present]] = present
    zones["count"] = np.bincount(people["zone"][present], minlength=len(zones))
    storeys["count"] = np.bincount(zones["storey"], zones["count"], minlength=len(storeys))
    storeys["peak_count"] = storeys["count"]
    return World(
        run=run,
        people=people,
        cells=cells,
        air=np.zeros(len(cells) if layout.model.fire or scenario.conditions else 0, state.AIR),
        zones=zones,
        storeys=storeys,
        ways=layout.ways.copy(),
        ways_out=layout.ways_out,
        thresholds=layout.thresholds,
        gates=np.full(layout.gate_count, -1e6),
        places=np.array([state.NEVER, *(getattr(each, "refuge", 0) for each in layout.pool)]),
        fields=layout.network.fields,
        spreads=layout.spreads.fields,
        routes=np.array(routes, state.ROUTE).reshape(len(routes), len(layout.ways)),
        queues=np.zeros((len(layout.ways), state.QUEUE_BANDS), np.int32),
        wheel=np.full(state.WHEEL_SLOTS, NONE, np.int32),
        due=np.zeros(2 * len(people), np.int32),
        log=np.zeros(_LOG_ROWS + len(people), state.TRANSFER),
    )


def _pack_run(layout: Layout, people: int, seed: int) -> Table:
    run = np.zeros(1, state.RUN)
    run["random"] = generator(seed, Stream.MOVEMENT).integers(2**64, dtype=np.uint64)
    run["active"] = people
    run["reconsider_ticks"] = round(_RECONSIDER_EVERY / state.TICK)
    run["merge_share"] = layout.calibration.merge_share or 0
    run["caution"] = layout.calibration.caution
    for name in ("inner_preference", "landing_preference", "stay_weight", "aggressive_speedup"):
        run[name] = getattr(layout.model.stairs, name)
    if not layout.model.stairs.preferences:
        run["inner_preference"] = run["landing_preference"] = 0
    by_sight = layout.model.smoke_speed == "fridolf"
    run["smoke_law"] = state.FRIDOLF if by_sight else state.FRANTZICH_NILSSON
    return run


def _pack_people(scenario: Scenario, layout: Layout, population: Population) -> Table:
    people = state.aligned_zeros(len(population), state.PERSON)
    for name in ("due", "way", "way_back"):
        people[name] = NONE
    people["zone"] = [layout.zone_number[zone] for zone in population.zones]
    people["cell"] = layout.zones["first_cell"][people["zone"]] + population.cell
    people["stride_from"] = people["cell"]
    expected = ~np.isnan(population.arrival)
    people["state"] = np.where(expected, state.EXPECTED, state.STANDING)
    people["clock"] = np.where(expected, population.arrival, 0)
    people["delay"] = population.delay
    for gait, speeds in zip(("flat", "down", "up", "ramp"), population.speeds.T, strict=True):
        people[f"speed_{gait}"] = shared(np.minimum, speeds, population.party)
    people["pace"], people["mate"] = 1, rings(population.party, NONE)
    people["offset_u"], people["offset_v"] = population.offset.T
    specs = [group.spec for group in scenario.groups]
    weighs = [(s.routing or layout.model.routing) == "quickest" or s.follows > 0 for s in specs]
    tiring = [(1 - spec.tiring) ** (1 / _TIRING_HEIGHT) if spec.tiring else 0 for spec in specs]
    people["tiring"] = np.array(tiring)[population.group]
    people["follows"] = np.array([spec.follows for spec in specs])[population.group]
    people["weighs_queues"] = np.array(weighs, bool)[population.group]
    return people
