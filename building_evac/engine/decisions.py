"""A person's decision by the default rules: they claim a cell, rest, or are blocked.

Each function returns the person's heading. No cell is freed while people decide.
"""

from building_evac.engine.compiling import kernel, subroutine
from building_evac.engine.open_merges import is_kept_for_stair
from building_evac.engine.stair_rules import (
    follows_stair_rule,
    on_landing,
    on_treads,
    rest,
    steps_on_landing,
    steps_on_treads,
)
from building_evac.engine.state import NEVER, NONE, EngineState
from building_evac.engine.steepest_descent import steepest_descent
from building_evac.engine.steps import STAY, neighbour
from building_evac.engine.swaps import LOOK_AGAIN, may_pass_in_queue
from building_evac.engine.turns import SWAP, block


@kernel
def _claim(engine: EngineState, who: int, direction: int) -> int:
    person = engine.people[who]
    engine.cells[neighbour(engine.zones[person.zone], person.cell, direction)].occupant = who
    return direction


@kernel
def _wait(engine: EngineState, who: int, retry: int, tick: int, awaited: int) -> int:
    """Block the person. They will try to swap if there may be someone to swap with."""
    person = engine.people[who]
    block(engine, who, retry, tick, awaited)
    is_alike = engine.links[person.link].count_heading == engine.zones[person.zone].count
    may_swap = ((retry == NEVER) & (not is_alike)) | may_pass_in_queue(engine, person)
    return SWAP if may_swap else NONE


@kernel
def decide_on_flight(engine: EngineState, who: int, tick: int) -> int:
    """Decide for someone on the treads of a stair."""
    direction, retry = on_treads(engine, engine.people[who], tick)
    if direction == NONE:
        return _wait(engine, who, retry, tick, steps_on_treads(engine, engine.people[who]))
    return _claim(engine, who, direction)


@subroutine
def decide_on_level(engine: EngineState, who: int, tick: int) -> int:
    """Decide for someone in a room or on a landing."""
    person = engine.people[who]
    is_turning = follows_stair_rule(engine, person)
    if is_turning:
        direction, retry = on_landing(engine, person)
    else:
        direction, retry = steepest_descent(engine, person, tick)
        if engine.links[person.link].is_open_merge and direction != NONE:
            cell = neighbour(engine.zones[person.zone], person.cell, direction)
            if is_kept_for_stair(engine, person, cell):
                direction, retry = NONE, tick + LOOK_AGAIN
    if direction == NONE:
        awaited = steps_on_landing(engine, person) if is_turning else person.onward
        return _wait(engine, who, retry, tick, awaited)
    if direction == STAY:
        rest(engine, who, tick)
        return NONE
    return _claim(engine, who, direction)
