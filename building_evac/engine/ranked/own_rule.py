"""Calls a user's rule. It is compiled apart and reached by its address, so the engine's own
compiled code is kept."""

import math
from collections.abc import Callable
from functools import cache
from typing import Any

import numba
from llvmlite import ir
from numba.extending import intrinsic

from building_evac.engine.chance import uniform
from building_evac.engine.compiling import kernel
from building_evac.engine.ranked.state import STEP, Ranking
from building_evac.engine.ranked.surroundings import (
    can_claim,
    distance,
    facing,
    is_beside_wall,
    target_of,
    turn_between,
)
from building_evac.engine.state import NONE, Record, World
from building_evac.engine.steps import STAY, is_linked, neighbour, step_length


@cache
def compile_rule(function: Callable[[Any], float]) -> Any:
    """Return the compiled function, whose `address` is valid for the life of this process."""
    score = numba.njit(error_model="numpy", boundscheck=True)(function)

    def guarded(step: Record) -> float:
        try:
            return float(score(step))
        except Exception:  # it would otherwise be printed, and count as a score of 0
            return math.nan

    return numba.cfunc(numba.float64(numba.from_dtype(STEP)))(guarded)


@intrinsic  # type: ignore[untyped-decorator]
def _call(_: Any, address: Any, step: Any) -> Any:
    def generate(_context: Any, builder: Any, _signature: Any, arguments: Any) -> Any:
        kind = ir.FunctionType(ir.DoubleType(), [arguments[1].type])
        return builder.call(builder.inttoptr(arguments[0], kind.as_pointer()), [arguments[1]])

    return numba.float64(address, step), generate


@kernel
def _describe_cell(world: World, ranking: Ranking, who: int, target: int) -> None:
    person, step, cell = world.people[who], ranking.step[0], world.cells[target]
    zone = world.zones[person.zone]
    step.distance = distance(world, person, target)
    step.gain = distance(world, person, person.cell) - step.distance
    step.beside_wall, step.trail = is_beside_wall(cell), ranking.marks[target].trail
    step.smoke = world.air[target].smoke if zone.has_air else 0.0
    step.fire_distance = world.air[target].fire_distance if zone.has_air else math.inf
    step.neighbours = 0
    for direction in range(8):
        if is_linked(cell, direction):
            other = world.cells[neighbour(zone, target, direction)].occupant
            step.neighbours += other != NONE and other != who


@kernel
def own_rule(world: World, ranking: Ranking, who: int, tick: int) -> None:
    person, step, ahead = world.people[who], ranking.step[0], facing(world, ranking, who)
    for direction in range(9):
        target, stays = target_of(world, person, direction), direction == STAY
        if target == NONE or not (stays or can_claim(world, ranking, person, target, tick)):
            continue
        _describe_cell(world, ranking, who, target)
        step.length = 0.0 if stays else step_length(world.zones[person.zone], direction)
        step.turn = 0.0 if stays else 45.0 * turn_between(direction, ahead)
        step.speed, step.age = person.speed_flat, ranking.minds[who].age
        step.random = uniform(world.run[0])
        score = _call(ranking.styles[person.zone].own_rule, step)
        if math.isnan(score):
            ranking.faulty_zone[0] = person.zone
        else:
            ranking.scores[who, direction] = score
