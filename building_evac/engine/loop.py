"""The sub-step loop: those who are due decide, conflicts are settled, moves commit together.

A zone with a published rule takes a branch of its own. Where no zone has one, `models` is None,
and numba leaves that branch out when it compiles the loop.
"""

from building_evac.engine.compiling import entry_point, kernel
from building_evac.engine.conflicts import order_claimants
from building_evac.engine.indexing import for_kernels
from building_evac.engine.models.state import ModelState
from building_evac.engine.models.turns import take_model_turns, waits_for_step
from building_evac.engine.moves import step
from building_evac.engine.open_merges import is_kept_for_stair
from building_evac.engine.stair_rules import follows_stair_rule, on_stair, rest, steps_on_stair
from building_evac.engine.state import NEVER, NONE, EngineState
from building_evac.engine.steepest_descent import steepest_descent
from building_evac.engine.steps import STAY, neighbour
from building_evac.engine.swaps import LOOK_AGAIN, may_pass_in_queue
from building_evac.engine.timing_wheel import take_due
from building_evac.engine.turns import (
    SWAP,
    UNDECIDED,
    begin_call,
    block,
    change_zone,
    may_go_on,
    prepare,
    squeeze_past,
)
from building_evac.engine.wake_ups import add_claims, wake_claimant


@kernel
def _decide(engine: EngineState, who: int, tick: int) -> int:
    """Return the heading by the default rules, and claim the cell. None is freed in this phase."""
    person = engine.people[who]
    is_on_stair = follows_stair_rule(engine, person)
    if is_on_stair:
        direction, retry = on_stair(engine, person, tick)
    else:
        direction, retry = steepest_descent(engine, person, tick)
        if engine.links[person.link].is_open_merge and direction != NONE:
            cell = neighbour(engine.zones[person.zone], person.cell, direction)
            if is_kept_for_stair(engine, person, cell):
                direction, retry = NONE, tick + LOOK_AGAIN
    if direction == NONE:
        awaited = steps_on_stair(engine, person) if is_on_stair else person.onward
        block(engine, who, retry, tick, awaited)
        is_alike = engine.links[person.link].count_heading == engine.zones[person.zone].count
        may_swap = ((retry == NEVER) & (not is_alike)) | may_pass_in_queue(engine, person)
        return SWAP if may_swap else NONE
    if direction == STAY:
        rest(engine, who, tick)
        return NONE
    engine.cells[neighbour(engine.zones[person.zone], person.cell, direction)].occupant = who
    return direction


@kernel
def _run_tick(engine: EngineState, models: ModelState | None, tick: int) -> None:
    count = take_due(engine.people, engine.wheel, tick, engine.due)
    count = add_claims(engine, count, tick)
    order_claimants(engine.run[0], engine.due, count)
    steppers = others = modelled = 0
    second_list = len(engine.due) // 2
    for index in range(count):
        entry = engine.due[index]
        who = entry if entry >= 0 else wake_claimant(engine, ~entry, tick)
        if who == NONE:
            continue
        engine.run[0].decisions += 1
        person = engine.people[who]
        if models is not None and waits_for_step(engine, who, tick):
            continue
        person.heading = prepare(engine, who, tick)
        if models is not None and engine.zones[person.zone].has_model:
            models.due[modelled] = who
            modelled += 1
            continue
        if person.heading == UNDECIDED:
            person.heading = _decide(engine, who, tick)
        # Written to both lists and counted in one. That avoids a branch, for speed.
        engine.due[steppers], engine.due[second_list + others] = who, who
        steppers += (person.heading >= 0) & (person.heading < STAY)
        others += person.heading > STAY
    for index in range(steppers):
        step(engine, engine.due[index], engine.people[engine.due[index]].heading, tick)
    for index in range(second_list, second_list + others):
        change_zone(engine, engine.due[index], tick)
        squeeze_past(engine, engine.due[index], tick)
    if models is not None and modelled:
        take_model_turns(engine, models, modelled, tick)
        engine.run[0].alerted |= models.faulty_zone[0] != NONE


@entry_point
def advance(given: EngineState, given_models: ModelState | None, stop: int) -> None:
    """Run the ticks before `stop`, or fewer if Python is needed sooner."""
    engine, models = for_kernels(given), for_kernels(given_models)
    run, budget = engine.run[0], begin_call(engine)
    while may_go_on(engine, stop, budget):
        _run_tick(engine, models, run.tick)
        run.tick += 1
