"""The movement rule in rooms and corridors.

A movement rule returns a direction, or NONE and the tick at which a time gap will have ended.
"""

from building_evac.engine.chance import uniform
from building_evac.engine.compiling import kernel
from building_evac.engine.state import NEVER, NONE, Record, World
from building_evac.engine.steps import is_linked, is_progress, neighbour, step_length

_TIE_BREAK = 0.01  # noise on a step's cosine, so that equal steps are equally likely


@kernel
def steepness(world: World, gain: float, length: float) -> float:
    return gain / length + _TIE_BREAK * uniform(world.run[0])


@kernel
def steepest_descent(world: World, person: Record, tick: int) -> tuple[int, int]:
    """Take the free cell that gains most distance for each metre walked."""
    zone, field = world.zones[person.zone], world.ways[person.way].field
    here = world.fields[field + person.cell]
    best, best_score, retry = NONE, 0.0, NEVER
    for direction in range(8):
        if not is_linked(world.cells[person.cell], direction):
            continue
        target = neighbour(zone, person.cell, direction)
        gain, length = here - world.fields[field + target], step_length(zone, direction)
        if not is_progress(gain, length) or world.cells[target].occupant != NONE:
            continue
        if world.cells[target].free_at > tick:
            retry = min(retry, world.cells[target].free_at)
            continue
        score = steepness(world, gain, length)
        if score > best_score:
            best, best_score = direction, score
    return best, retry
