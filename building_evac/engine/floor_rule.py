"""The movement rule in rooms and corridors.

A movement rule returns a direction, or NONE and the tick at which a time gap will have ended.
"""

from building_evac.engine.chance import uniform
from building_evac.engine.compiling import kernel
from building_evac.engine.state import NEVER, NONE, TICK, Record, World
from building_evac.engine.steps import first_of, is_linked, neighbour, onward, step_length

_TIE_BREAK = 0.01  # noise on a step's cosine, so that equal steps are equally likely
# Chosen so that a wide corner passes what a straight corridor of its width does.
_CROWDED_FOR = round(10 / TICK)  # ticks after last finding someone directly ahead
_MOST_LOSS = 0.75  # of a step's length: how far a crowded step may lead from the door


@kernel
def steepness(world: World, gain: float, length: float) -> float:
    return gain / length + _TIE_BREAK * uniform(world.run[0])


@kernel
def _with_the_crowd(world: World, person: Record, tick: int) -> int:
    """Return the free step that is steepest in the way's spread, or NONE."""
    zone, way = world.zones[person.zone], world.ways[person.way]
    here, level = world.fields[way.field + person.cell], world.spreads[way.spread + person.cell]
    best, steepest = NONE, 0.0
    for direction in range(8):
        if not is_linked(world.cells[person.cell], direction):
            continue
        target, length = neighbour(zone, person.cell, direction), step_length(zone, direction)
        if world.cells[target].occupant != NONE or world.cells[target].free_at > tick:
            continue
        slope = (level - world.spreads[way.spread + target]) / length
        if slope > steepest and world.fields[way.field + target] - here < _MOST_LOSS * length:
            best, steepest = direction, slope
    return best


@kernel
def steepest_descent(world: World, person: Record, tick: int) -> tuple[int, int]:
    """Take the free cell that gains most distance for each metre walked, or go with the crowd."""
    zone, way = world.zones[person.zone], world.ways[person.way]
    best, best_score, retry, left = NONE, 0.0, NEVER, onward(world, person)
    while left:
        direction, left = first_of(left), left & (left - 1)
        target = neighbour(zone, person.cell, direction)
        cell = world.cells[target]
        if cell.occupant != NONE:
            if way.has_spread and world.people[cell.occupant].way == person.way:
                person.crowded_until = tick + _CROWDED_FOR
        elif cell.free_at > tick:
            retry = min(retry, cell.free_at)
        else:
            gain = world.fields[way.field + person.cell] - world.fields[way.field + target]
            score = steepness(world, gain, step_length(zone, direction))
            if score > best_score:
                best, best_score = direction, score
    if way.has_spread and tick < person.crowded_until:
        spreading = _with_the_crowd(world, person, tick)
        best = best if spreading == NONE else spreading
    return best, retry
