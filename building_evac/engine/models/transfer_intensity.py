"""Transfer intensity, after Jiang and Liu: exit, fire, repulsion, friction and herding.

With `stopping`, repulsion and friction are also chances of not moving. That is our addition.
"""

import math

from building_evac.engine.compiling import kernel
from building_evac.engine.models.state import ModelState
from building_evac.engine.models.surroundings import (
    distance,
    is_free,
    position,
    target_of,
)
from building_evac.engine.rng import uniform
from building_evac.engine.state import (
    NONE,
    TICK,
    TRANSFER_INTENSITY,
    WALKING,
    EngineState,
    Record,
    Table,
)
from building_evac.engine.steps import STAY, can_step, neighbour

_HARDNESS_OF_PEOPLE, _HARDNESS_OF_WALLS = 1.0, 1.5  # μ, in s/m
_FRICTION_OF_PEOPLE, _FRICTION_OF_WALLS = 0.1, 0.3  # θ
_HERDING_REACH = 3  # cells
_MOST_CHANCE = 0.9  # of being stopped; ours, or at over 3 m/s nobody could pass a wall


@kernel
def _pace(zone: Record, person: Record) -> float:
    """Return the paper's V, in m/s."""
    return float(zone.step_u / (zone.step_ticks * TICK) if zone.step_ticks else person.speed_flat)


@kernel
def _contact(
    engine: EngineState, person: Record, cell: int, direction: int, people: float, walls: float
) -> float:
    """Return the coefficient of what lies next to the cell. An opening is no wall."""
    if not can_step(engine.cells[cell], direction):
        return 0.0 if distance(engine, person, cell) == 0 else walls
    beyond = neighbour(engine.zones[person.zone], cell, direction)
    return people if engine.cells[beyond].occupant != NONE else 0.0


@kernel
def _forces(
    engine: EngineState, person: Record, target: int, direction: int
) -> tuple[float, float]:
    """Return the repulsion from what lies beyond a step, and the friction at its two sides."""
    if direction == STAY:
        return 0.0, 0.0
    pace, friction = _pace(engine.zones[person.zone], person), 0.0
    hardness = _contact(engine, person, target, direction, _HARDNESS_OF_PEOPLE, _HARDNESS_OF_WALLS)
    for turn in (2, 6):
        side = (direction + turn) & 7
        friction += _contact(engine, person, target, side, _FRICTION_OF_PEOPLE, _FRICTION_OF_WALLS)
    return (1 - math.exp(-hardness * pace) if hardness else 0.0), friction * pace


@kernel
def _add_term(
    engine: EngineState, person: Record, scores: Table, values: Table, weight: float
) -> None:
    """Add the weight for the lowest value among the neighbours, down to none for the highest."""
    lowest, highest = math.inf, -math.inf
    for direction in range(8):
        if can_step(engine.cells[person.cell], direction):
            lowest, highest = min(lowest, values[direction]), max(highest, values[direction])
    if lowest < highest:
        for direction in range(9):
            if scores[direction] > -math.inf:
                share = (highest - values[direction]) / (highest - lowest)
                scores[direction] += weight * min(max(share, 0.0), 1.0)


@kernel
def _add_herding(engine: EngineState, models: ModelState, who: int, weight: float) -> None:
    """Add to each direction the share of those nearby who are moving that way."""
    zone, near = engine.zones[engine.people[who].zone], 0
    going = 0  # eight counters of one byte, one for each direction; branch-free, for speed
    column, row = position(zone, engine.people[who].cell)
    left, right = max(column - _HERDING_REACH, 0), min(column + _HERDING_REACH + 1, zone.columns)
    for line in range(max(row - _HERDING_REACH, 0), min(row + _HERDING_REACH + 1, zone.rows)):
        first = zone.first_cell + line * zone.columns
        for cell in range(first + left, first + right):
            other = engine.cells[cell].occupant
            is_near, facing = (other != NONE) & (other != who), models.people[max(other, 0)].facing
            near += is_near
            is_moving = (engine.people[max(other, 0)].state == WALKING) & (facing != NONE)
            going += (is_near & is_moving) << 8 * (facing & 7)
    for direction in range(8):
        models.scores[who, direction] += weight * (going >> 8 * direction & 0xFF) / max(near, 1)


@kernel
def transfer_intensity(engine: EngineState, models: ModelState, who: int, tick: int) -> None:
    """Equation 7, up to a constant: each term that repels is added as its complement."""
    person, scores, terms = engine.people[who], models.scores[who], models.tallies
    parameters = models.parameters[person.zone]
    in_fire = (
        engine.zones[person.zone].has_hazards
        and engine.hazards[person.cell].fire_distance < math.inf
    )
    for direction in range(9):
        target = target_of(engine, person, direction)
        if target != NONE:
            terms[0, direction] = distance(engine, person, target)
            terms[1, direction] = -engine.hazards[target].fire_distance if in_fire else 0.0
            terms[2, direction], terms[3, direction] = _forces(engine, person, target, direction)
            if direction == STAY or is_free(engine.cells[target], tick):
                scores[direction] = 0.0
    weights = (
        parameters.exit_weight,
        parameters.fire_weight,
        parameters.repulsion_weight,
        parameters.friction_weight,
    )
    for term in range(4):
        _add_term(engine, person, scores, terms[term], weights[term])
    _add_herding(engine, models, who, parameters.herding_weight)


@kernel
def _can_be_stopped(engine: EngineState, models: ModelState, person: Record) -> bool:
    is_this_rule = engine.zones[person.zone].rule == TRANSFER_INTENSITY
    return bool(is_this_rule and models.parameters[person.zone].stopping)


@kernel
def is_stopped_by_repulsion(engine: EngineState, models: ModelState, person: Record) -> bool:
    """Draw whether this person and their rivals for a cell all give way."""
    if not _can_be_stopped(engine, models, person):
        return False
    chance = 1 - math.exp(-_HARDNESS_OF_PEOPLE * _pace(engine.zones[person.zone], person))
    return uniform(engine.run[0]) < min(chance, _MOST_CHANCE)


@kernel
def is_stopped_by_friction(engine: EngineState, models: ModelState, who: int, tick: int) -> bool:
    """Draw whether a wall or a person at their side keeps someone from the step they have won."""
    person, friction = engine.people[who], 0.0
    if not _can_be_stopped(engine, models, person) or person.heading == STAY:
        return False
    if models.cells[person.cell].claimed_at == tick:  # their own cell has gone to someone else
        return False
    for turn in (2, 6):
        side = (person.heading + turn) & 7
        met = _contact(engine, person, person.cell, side, _FRICTION_OF_PEOPLE, _FRICTION_OF_WALLS)
        friction = max(friction, met)
    chance = friction * _pace(engine.zones[person.zone], person)
    return uniform(engine.run[0]) < min(chance, _MOST_CHANCE)
