"""The movement rule in rooms and corridors.

A movement rule returns a direction, or NONE and the tick at which a time gap will have ended.
"""

from building_evac.engine.compiling import kernel
from building_evac.engine.rng import uniform
from building_evac.engine.state import NEVER, NONE, TICK, EngineState, Record
from building_evac.engine.steps import can_step, first_of, neighbour, onward, step_length, vacant

_TIE_BREAK = 0.01  # noise on a step's cosine, so that equal steps are equally likely
# Chosen so that a wide corner passes what a straight corridor of its width does.
_CROWDED_FOR = round(10 / TICK)  # ticks after last finding someone directly ahead
_MOST_LOSS = 0.75  # of a step's length: how far a crowded step may lead from the door


@kernel
def steepness(engine: EngineState, gain: float, length: float) -> float:
    return gain / length + _TIE_BREAK * uniform(engine.run[0])


@kernel
def _with_the_crowd(engine: EngineState, person: Record, tick: int) -> int:
    """Return the free step that is steepest in the link's potential field, or NONE."""
    zone, link = engine.zones[person.zone], engine.links[person.link]
    here, level = (
        engine.fields[person.field + person.cell],
        engine.potentials[link.potential + person.cell],
    )
    best, steepest = NONE, 0.0
    for direction in range(8):
        if not can_step(engine.cells[person.cell], direction):
            continue
        target, length = neighbour(zone, person.cell, direction), step_length(zone, direction)
        if engine.cells[target].occupant != NONE or engine.cells[target].free_at > tick:
            continue
        slope = (level - engine.potentials[link.potential + target]) / length
        if slope > steepest and engine.fields[person.field + target] - here < _MOST_LOSS * length:
            best, steepest = direction, slope
    return best


@kernel
def _is_behind_others(engine: EngineState, person: Record, occupied: int) -> bool:
    """Tell whether any of these steps leads to someone who is heading for the same opening."""
    while occupied:
        cell = neighbour(engine.zones[person.zone], person.cell, first_of(occupied))
        if engine.people[engine.cells[cell].occupant].link == person.link:
            return True
        occupied &= occupied - 1
    return False


@kernel
def steepest_descent(engine: EngineState, person: Record, tick: int) -> tuple[int, int]:
    """Take the free cell that gains most distance for each metre walked, or go with the crowd."""
    zone, link = engine.zones[person.zone], engine.links[person.link]
    ahead = onward(engine, person)
    best, best_score, retry, left = NONE, 0.0, NEVER, ahead & vacant(engine, zone, person.cell)
    if link.has_potential and _is_behind_others(engine, person, ahead & ~left):
        person.crowded_until = tick + _CROWDED_FOR
    while left:
        direction, left = first_of(left), left & (left - 1)
        target = neighbour(zone, person.cell, direction)
        cell = engine.cells[target]
        if cell.free_at > tick:
            retry = min(retry, cell.free_at)
        else:
            gain = engine.fields[person.field + person.cell] - engine.fields[person.field + target]
            score = steepness(engine, gain, step_length(zone, direction))
            if score > best_score:
                best, best_score = direction, score
    if link.has_potential and tick < person.crowded_until:
        spreading = _with_the_crowd(engine, person, tick)
        best = best if spreading == NONE else spreading
    return best, retry
