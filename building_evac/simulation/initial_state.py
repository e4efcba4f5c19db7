"""Puts a population into a packed building, which gives the state at time zero."""

import numpy as np

from building_evac.attributes import ATTRIBUTES
from building_evac.engine import state
from building_evac.engine.stair_odds import landing_table, tread_table
from building_evac.engine.state import NONE, EngineState, Table
from building_evac.engine.timing_wheel import empty_wheel
from building_evac.loading import Scenario
from building_evac.people.parties import rings, shared
from building_evac.people.population import Population, Stream, generator
from building_evac.routing.routes import RouteConditions
from building_evac.simulation.packing import PackedBuilding
from building_evac.simulation.route_assignment import RouteAssignment

_RECONSIDER_EVERY = 4.0  # s on average; a modelling choice
_WHEELCHAIR_DOOR_PASSAGES = 2  # passages of a door; a modelling choice
_LOG_ROWS = 1 << 14  # the kernel hands the log over when this many are used


def initial_state(
    scenario: Scenario,
    packed: PackedBuilding,
    population: Population,
    assignment: RouteAssignment,
    seed: int,
) -> EngineState:
    """Return the engine's arrays at time zero."""
    people = _pack_people(scenario, packed, population)
    people["profile"], people["knowledge"] = assignment.profile, assignment.knowledge
    people["assigned_target"], people["give_up"] = (
        assignment.target,
        assignment.give_up,
    )
    people["door_passages"] = np.where(assignment.wheelchair, _WHEELCHAIR_DOOR_PASSAGES, 1)
    run = _pack_run(packed, len(people), seed)
    run["anyone_wide"] = assignment.wheelchair.any()
    run["anyone_in_party"] = (people["next_in_party"] != NONE).any()
    conditions = RouteConditions(packed.closed)
    routes = [packed.routes(profile, conditions) for profile in assignment.profiles]
    cells, zones, head_counts = (
        packed.fresh_cells(),
        state.aligned_copy(packed.zones),
        packed.head_counts.copy(),
    )
    present = np.flatnonzero(people["state"] == state.PRE_MOVEMENT)
    cells["occupant"][people["cell"][present]] = present
    zones["count"] = np.bincount(people["zone"][present], minlength=len(zones))
    head_counts["count"] = np.bincount(
        zones["counted_in"], zones["count"], minlength=len(head_counts)
    )
    head_counts["peak_count"] = head_counts["count"]
    stairs = packed.model.stairs
    return EngineState(
        run=run,
        people=people,
        cells=cells,
        awaited_steps=np.zeros(len(cells), np.uint8),
        surfaces=packed.surfaces,
        hazards=np.zeros(
            len(cells) if packed.model.fire or scenario.conditions else 0, state.HAZARD_CELL
        ),
        zones=zones,
        head_counts=head_counts,
        links=state.aligned_copy(packed.links),
        links_out=packed.links_out,
        thresholds=packed.thresholds,
        tread_odds=tread_table(stairs.inner_preference * stairs.preferences),
        landing_odds=landing_table(
            stairs.landing_preference * stairs.preferences, stairs.stay_weight
        ),
        gates=np.full(len(packed.links), -1e6),
        places=np.array([state.NEVER, *(getattr(each, "refuge", 0) for each in packed.pool)]),
        fields=packed.floors.fields,
        potentials=packed.potentials.fields,
        routes=np.array(routes, state.ROUTE).reshape(len(routes), len(packed.links)),
        targets=packed.floors.targets.astype(np.int32),
        floor_routes=packed.floor_routes(conditions),
        lifts=packed.lifts.copy(),
        queues=np.zeros((len(packed.links), state.QUEUE_BANDS), np.int32),
        wheel=empty_wheel(len(people)),
        claims=np.zeros(state.CLAIM_SLOTS, state.CLAIMS),
        lists=np.zeros((state.TICK_LISTS, len(people) + state.MOST_CLAIMS + 1), np.int32),
        log=np.zeros(_LOG_ROWS + len(people), state.TRANSFER),
    )


def _pack_run(packed: PackedBuilding, people: int, seed: int) -> Table:
    run = np.zeros(1, state.RUN)
    run["random"] = generator(seed, Stream.MOVEMENT).integers(2**64, dtype=np.uint64)
    run["active"] = people
    run["reconsider_ticks"] = round(_RECONSIDER_EVERY / state.TICK)
    run["merge_share"] = packed.calibration.merge_share or 0
    run["caution"] = packed.calibration.caution
    run["stay_weight"] = packed.model.stairs.stay_weight
    run["aggressive_speedup"] = packed.model.stairs.aggressive_speedup
    by_sight = packed.model.smoke_speed == "fridolf"
    run["smoke_law"] = state.FRIDOLF if by_sight else state.FRANTZICH_NILSSON
    return run


def _pack_people(scenario: Scenario, packed: PackedBuilding, population: Population) -> Table:
    people = state.aligned_zeros(len(population), state.PERSON)
    for name in (
        "due",
        "link",
        "target",
        "link_back",
        "last_target",
        "left_stair_by",
        "gave_up_on",
    ):
        people[name] = NONE
    people["zone"] = [packed.zone_number[zone] for zone in population.zones]
    people["cell"] = packed.zones["first_cell"][people["zone"]] + population.cell
    people["gives_up_at"] = state.NEVER
    people["stride_from"] = people["cell"]
    expected = ~np.isnan(population.arrival)
    people["state"] = np.where(expected, state.NOT_ENTERED, state.PRE_MOVEMENT)
    people["clock"] = np.where(expected, population.arrival, 0)
    people["delay"] = population.delay
    for gait, speeds in zip(("flat", "down", "up", "ramp"), population.speeds.T, strict=True):
        people[f"speed_{gait}"] = shared(np.minimum, speeds, population.party)
    people["speed_factor"], people["next_in_party"] = 1, rings(population.party, NONE)
    people["offset_u"], people["offset_v"] = population.offset.T
    specs = [group.spec for group in scenario.groups]
    for attribute in ATTRIBUTES:
        values = np.array([getattr(spec, attribute.key) for spec in specs])
        people[attribute.field] = values[population.group]
    weighs = np.array([(spec.routing or packed.model.routing) != "nearest" for spec in specs], bool)
    people["weighs_queues"] = weighs[population.group] | (people["herding_weight"] > 0)
    return people
