"""The geometry and timing of a step."""

import math

import numpy as np
from numba.cpython.unsafe.numbers import trailing_zeros

from building_evac import compass
from building_evac.engine.compiling import kernel
from building_evac.engine.smoke import speed_in_smoke
from building_evac.engine.state import DOWN, FLAT, NONE, RAMP, Record, World

COLUMN_STEP = np.array(compass.COLUMN_STEP)
ROW_STEP = np.array(compass.ROW_STEP)

STAY = 8  # a direction: rest for the time of one step

_LEAST_PROGRESS = 0.02  # of a step's length; less is rounding in the field
_ON_COURSE = 0.85  # the cosine of the worst angle that eight directions force on a walker


@kernel
def neighbour(zone: Record, cell: int, direction: int) -> int:
    return int(cell + COLUMN_STEP[direction] + ROW_STEP[direction] * zone.columns)


@kernel
def is_linked(cell: Record, direction: int) -> bool:
    return bool(cell.links >> direction & 1)


@kernel
def step_length(zone: Record, direction: int) -> float:
    if direction & 1:
        return float(zone.step_diagonal)
    return float(zone.step_v if direction & 2 else zone.step_u)


@kernel
def is_progress(gain: float, length: float) -> bool:
    return gain > _LEAST_PROGRESS * length


@kernel
def first_of(directions: int) -> int:
    """Return the lowest direction in a set of them, which has one bit for each."""
    return int(trailing_zeros(directions))


@kernel
def _linked_neighbour(zone: Record, links: int, cell: int, direction: int) -> int:
    """Return the neighbour, or else the cell itself. It spares the processor a guess."""
    return int(cell + (links >> direction & 1) * neighbour(zone, 0, direction))


@kernel
def onward(world: World, person: Record) -> int:
    """Return the set of steps that bring the person nearer to their opening."""
    zone, field = world.zones[person.zone], world.ways[person.way].field
    if person.onward and not zone.has_air:  # fire and smoke change the field
        return int(person.onward)
    here, links, found = world.fields[field + person.cell], world.cells[person.cell].links, 0
    for direction in range(8):
        gain = here - world.fields[field + _linked_neighbour(zone, links, person.cell, direction)]
        found |= is_progress(gain, step_length(zone, direction)) << direction
    person.onward = found
    return found


@kernel
def vacant(world: World, zone: Record, cell: int) -> int:
    """Return the set of steps to cells that have nobody in them."""
    links, found = world.cells[cell].links, 0
    for direction in range(8):
        found |= (
            world.cells[_linked_neighbour(zone, links, cell, direction)].occupant == NONE
        ) << direction
    return int(found & links)


@kernel
def walked(gain: float, length: float) -> float:
    """Return the metres that a step costs.

    A step on course stands for a piece of the straight line, so it costs the distance gained.
    A step aside is a real detour, and costs its length.
    """
    return gain if gain >= _ON_COURSE * length else length


@kernel
def is_aggressive(storey: Record) -> bool:
    return bool(storey.count > storey.critical_count)


@kernel
def speed(world: World, person: Record) -> float:
    zone = world.zones[person.zone]
    gait = FLAT if person.way == NONE else world.ways[person.way].gait
    if gait == FLAT:
        free = float(person.speed_flat * person.pace)
    elif gait == RAMP:
        free = float(person.speed_ramp)
    else:
        free = float(person.speed_down if gait == DOWN else person.speed_up)
        if is_aggressive(world.storeys[zone.storey]):
            free *= world.run[0].aggressive_speedup
    if zone.has_air:
        free = speed_in_smoke(free, world.air[person.cell].smoke, world.run[0].smoke_law)
    return float(zone.belt if zone.people_stand else free + zone.belt)


@kernel
def own_threshold(world: World, way: Record, cell: int) -> int:
    """Return the cell's row in `thresholds`, or NONE if the way cannot be crossed from it."""
    for index in range(way.first_threshold, way.first_threshold + way.threshold_count):
        if world.thresholds[index].cell == cell:
            return index
    return NONE


@kernel
def last_approach(world: World, person: Record) -> float:
    """Return the walk that is left for someone who appears right before their opening.

    Fields are zero there, because a step onto a threshold includes the walk up to the opening.
    """
    if person.way == NONE:
        return 0.0
    index = own_threshold(world, world.ways[person.way], person.cell)
    return 0.0 if index == NONE else float(world.thresholds[index].depth)


@kernel
def head_start(world: World, person: Record) -> float:
    """Return how much further the true starting position is from the goal than its cell."""
    if person.way == NONE:
        return 0.0
    zone, field = world.zones[person.zone], world.ways[person.way].field
    steepest, extra = 0.0, 0.0
    for direction in range(8):
        if is_linked(world.cells[person.cell], direction):
            beyond = world.fields[field + neighbour(zone, person.cell, direction)]
            slope = (world.fields[field + person.cell] - beyond) / step_length(zone, direction)
            if slope > steepest:
                u, v = COLUMN_STEP[direction] * zone.step_u, ROW_STEP[direction] * zone.step_v
                extra = (person.offset_u * u + person.offset_v * v) / math.sqrt(u * u + v * v)
                steepest = slope
    return extra
