"""The geometry and timing of a step."""

import math

import numpy as np
from numba.cpython.unsafe.numbers import trailing_zeros

from building_evac import compass
from building_evac.engine.compiling import kernel
from building_evac.engine.smoke import speed_in_smoke
from building_evac.engine.state import DOWN, FLAT, NONE, RAMP, EngineState, Record

COLUMN_STEP = np.array(compass.COLUMN_STEP)
ROW_STEP = np.array(compass.ROW_STEP)

STAY = 8  # a direction: rest for the time of one step

_LEAST_PROGRESS = 0.02  # of a step's length; less is rounding in the field
_ON_COURSE = 0.85  # the cosine of the worst angle that eight directions force on a walker


@kernel
def neighbour(zone: Record, cell: int, direction: int) -> int:
    """Return the cell that lies in this direction."""
    return int(cell + COLUMN_STEP[direction] + ROW_STEP[direction] * zone.columns)


@kernel
def can_step(cell: Record, direction: int) -> bool:
    """Tell whether no wall lies in this direction."""
    return bool(cell.neighbours >> direction & 1)


@kernel
def step_length(zone: Record, direction: int) -> float:
    """Return the length in m of a step in this direction."""
    if direction & 1:
        return float(zone.step_diagonal)
    return float(zone.step_v if direction & 2 else zone.step_u)


@kernel
def is_progress(gain: float, length: float) -> bool:
    """Tell whether a step of this length gains enough distance to count as onward."""
    return gain > _LEAST_PROGRESS * length


@kernel
def first_of(directions: int) -> int:
    """Return the lowest direction in a set of them, which has one bit for each."""
    return int(trailing_zeros(directions))


@kernel
def _neighbour_or_same(zone: Record, neighbours: int, cell: int, direction: int) -> int:
    """Return the neighbouring cell, or `cell` if a wall is in the way. Branch-free, for speed."""
    return int(cell + (neighbours >> direction & 1) * neighbour(zone, 0, direction))


@kernel
def onward(engine: EngineState, person: Record) -> int:
    """Return the set of steps that bring the person nearer to their opening."""
    zone, field = engine.zones[person.zone], person.field
    if person.onward and not zone.has_hazards:  # fire and smoke change the field
        return int(person.onward)
    here, neighbours, found = (
        engine.fields[field + person.cell],
        engine.cells[person.cell].neighbours,
        0,
    )
    for direction in range(8):
        gain = (
            here
            - engine.fields[field + _neighbour_or_same(zone, neighbours, person.cell, direction)]
        )
        found |= is_progress(gain, step_length(zone, direction)) << direction
    person.onward = found
    return found


@kernel
def is_vacant(engine: EngineState, zone: Record, cell: int, direction: int) -> bool:
    """Tell whether this step leads to a cell that has nobody in it."""
    beyond = _neighbour_or_same(zone, engine.cells[cell].neighbours, cell, direction)
    return bool(can_step(engine.cells[cell], direction) & (engine.cells[beyond].occupant == NONE))


@kernel
def vacant(engine: EngineState, zone: Record, cell: int) -> int:
    """Return the set of steps to cells that have nobody in them."""
    # It is a little quicker to test for walls once than to call `is_vacant` eight times.
    neighbours, found = engine.cells[cell].neighbours, 0
    for direction in range(8):
        found |= (
            engine.cells[_neighbour_or_same(zone, neighbours, cell, direction)].occupant == NONE
        ) << direction
    return int(found & neighbours)


@kernel
def awaiting(engine: EngineState, zone: Record, cell: int) -> int:
    """Return the set of steps to cells whose occupants have waited for this one."""
    neighbours, found = engine.cells[cell].neighbours, 0
    for direction in range(8):
        awaited = engine.awaited_steps[_neighbour_or_same(zone, neighbours, cell, direction)]
        found |= (awaited >> (direction ^ 4) & 1) << direction
    return int(found & neighbours)


@kernel
def walked(gain: float, length: float) -> float:
    """Return the metres that a step costs.

    A step on course stands for a piece of the straight line, so it costs the distance gained.
    A step aside is a real detour, and costs its length.
    """
    return gain if gain >= _ON_COURSE * length else length


@kernel
def is_aggressive(storey: Record) -> bool:
    """Tell whether this storey of stair is above its critical density."""
    return bool(storey.count > storey.critical_count)


@kernel
def _on_surface(engine: EngineState, person: Record) -> float:
    """Return the free speed in plan, in a room that has slow areas or stepped aisles."""
    surface, free = engine.surfaces[engine.cells[person.cell].surface], person.speed_flat
    if surface.has_steps:
        direction = person.heading & 7
        climb = COLUMN_STEP[direction] * surface.uphill_u + ROW_STEP[direction] * surface.uphill_v
        free = person.speed_up if climb > 0.5 and person.heading < STAY else person.speed_down
    return float(free * surface.speed_factor)


@kernel
def speed(engine: EngineState, person: Record) -> float:
    """Return the person's present speed, in m/s."""
    zone = engine.zones[person.zone]
    gait = FLAT if person.link == NONE else engine.links[person.link].gait
    if gait == FLAT:
        free = _on_surface(engine, person) if zone.has_surfaces else float(person.speed_flat)
        free *= person.speed_factor
    elif gait == RAMP:
        free = float(person.speed_ramp)
    else:
        free = float(person.speed_down if gait == DOWN else person.speed_up)
        if is_aggressive(engine.head_counts[zone.counted_in]):
            free *= engine.run[0].aggressive_speedup
    if zone.has_hazards:
        free = speed_in_smoke(free, engine.hazards[person.cell].smoke, engine.run[0].smoke_law)
    return float(zone.belt if zone.people_stand else free + zone.belt)


@kernel
def own_threshold(engine: EngineState, link: Record, cell: int) -> int:
    """Return the cell's row in `thresholds`, or NONE if the link cannot be crossed from it."""
    for index in range(link.first_threshold, link.first_threshold + link.threshold_count):
        if engine.thresholds[index].cell == cell:
            return index
    return NONE


@kernel
def last_approach(engine: EngineState, person: Record) -> float:
    """Return the walk that is left for someone who appears right before their opening.

    Fields are zero there, because a step onto a threshold includes the walk up to the opening.
    """
    if person.link == NONE:
        return 0.0
    index = own_threshold(engine, engine.links[person.link], person.cell)
    return 0.0 if index == NONE else float(engine.thresholds[index].depth)


@kernel
def head_start(engine: EngineState, person: Record) -> float:
    """Return how much further the true starting position is from the goal than its cell."""
    if person.link == NONE:
        return 0.0
    zone, field = engine.zones[person.zone], person.field
    steepest, extra = 0.0, 0.0
    for direction in range(8):
        if can_step(engine.cells[person.cell], direction):
            beyond = engine.fields[field + neighbour(zone, person.cell, direction)]
            slope = (engine.fields[field + person.cell] - beyond) / step_length(zone, direction)
            if slope > steepest:
                u, v = COLUMN_STEP[direction] * zone.step_u, ROW_STEP[direction] * zone.step_v
                extra = (person.offset_u * u + person.offset_v * v) / math.sqrt(u * u + v * v)
                steepest = slope
    return extra
