"""Transfer intensity, after Jiang and Liu: exit, fire, repulsion, friction and herding."""

import math

from building_evac.engine.compiling import kernel
from building_evac.engine.ranked.state import Ranking
from building_evac.engine.ranked.surroundings import (
    distance,
    is_free,
    position,
    target_of,
)
from building_evac.engine.state import NONE, TICK, Record, Table, World
from building_evac.engine.steps import STAY, is_linked, neighbour

_HARDNESS_OF_PEOPLE, _HARDNESS_OF_WALLS = 1.0, 1.5  # μ, in s/m
_FRICTION_OF_PEOPLE, _FRICTION_OF_WALLS = 0.1, 0.3  # θ
_HERDING_REACH = 3  # cells


@kernel
def _contact(
    world: World, person: Record, cell: int, direction: int, people: float, walls: float
) -> float:
    """Return the coefficient of what lies next to the cell. An opening is no wall."""
    if not is_linked(world.cells[cell], direction):
        return 0.0 if distance(world, person, cell) == 0 else walls
    beyond = neighbour(world.zones[person.zone], cell, direction)
    return people if world.cells[beyond].occupant != NONE else 0.0


@kernel
def _forces(world: World, person: Record, target: int, direction: int) -> tuple[float, float]:
    """Return the repulsion from what lies beyond a step, and the friction at its two sides."""
    if direction == STAY:
        return 0.0, 0.0
    zone, friction = world.zones[person.zone], 0.0
    pace = zone.step_u / (zone.step_ticks * TICK) if zone.step_ticks else person.speed_flat
    hardness = _contact(world, person, target, direction, _HARDNESS_OF_PEOPLE, _HARDNESS_OF_WALLS)
    for turn in (2, 6):
        side = (direction + turn) & 7
        friction += _contact(world, person, target, side, _FRICTION_OF_PEOPLE, _FRICTION_OF_WALLS)
    return (1 - math.exp(-hardness * pace) if hardness else 0.0), friction * pace


@kernel
def _add_term(world: World, person: Record, scores: Table, values: Table, weight: float) -> None:
    """Add the weight for the lowest value among the neighbours, down to none for the highest."""
    lowest, highest = math.inf, -math.inf
    for direction in range(8):
        if is_linked(world.cells[person.cell], direction):
            lowest, highest = min(lowest, values[direction]), max(highest, values[direction])
    if lowest < highest:
        for direction in range(9):
            if scores[direction] > -math.inf:
                share = (highest - values[direction]) / (highest - lowest)
                scores[direction] += weight * min(max(share, 0.0), 1.0)


@kernel
def _add_herding(world: World, ranking: Ranking, who: int, weight: float) -> None:
    zone, near = world.zones[world.people[who].zone], 0
    going = 0  # a byte for each direction, so that counting needs no guess for each cell
    column, row = position(zone, world.people[who].cell)
    left, right = max(column - _HERDING_REACH, 0), min(column + _HERDING_REACH + 1, zone.columns)
    for line in range(max(row - _HERDING_REACH, 0), min(row + _HERDING_REACH + 1, zone.rows)):
        first = zone.first_cell + line * zone.columns
        for cell in range(first + left, first + right):
            other = world.cells[cell].occupant
            is_near, facing = (other != NONE) & (other != who), ranking.minds[max(other, 0)].facing
            near += is_near
            going += (is_near & (facing != NONE)) << 8 * (facing & 7)
    for direction in range(8):
        ranking.scores[who, direction] += weight * (going >> 8 * direction & 0xFF) / max(near, 1)


@kernel
def transfer_intensity(world: World, ranking: Ranking, who: int, tick: int) -> None:
    """Equation 7, up to a constant: each term that repels is added as its complement."""
    person, scores, terms = world.people[who], ranking.scores[who], ranking.tallies
    style = ranking.styles[person.zone]
    in_fire = world.zones[person.zone].has_air and world.air[person.cell].fire_distance < math.inf
    for direction in range(9):
        target = target_of(world, person, direction)
        if target != NONE:
            terms[0, direction] = distance(world, person, target)
            terms[1, direction] = -world.air[target].fire_distance if in_fire else 0.0
            terms[2, direction], terms[3, direction] = _forces(world, person, target, direction)
            if direction == STAY or is_free(world.cells[target], tick):
                scores[direction] = 0.0
    weights = (style.exit_weight, style.fire_weight, style.repulsion_weight, style.friction_weight)
    for term in range(4):
        _add_term(world, person, scores, terms[term], weights[term])
    _add_herding(world, ranking, who, style.herding_weight)
