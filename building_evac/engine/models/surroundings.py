"""What the rules ask about the cells round a person."""

import math

from building_evac.engine.compiling import kernel
from building_evac.engine.models.state import COMPETENCE, ModelState
from building_evac.engine.state import NONE, EngineState, Record
from building_evac.engine.steps import (
    STAY,
    can_step,
    neighbour,
    step_length,
)

WALL = -2  # in place of an occupant
_ALL_NEIGHBOURS = 0xFF


@kernel
def target_of(engine: EngineState, person: Record, direction: int) -> int:
    """Return the cell that this step reaches, or NONE if it cannot be taken."""
    if direction == STAY:
        return int(person.cell)
    if not can_step(engine.cells[person.cell], direction):
        return NONE
    return neighbour(engine.zones[person.zone], person.cell, direction)


@kernel
def distance(engine: EngineState, person: Record, cell: int) -> float:
    return float(engine.fields[engine.links[person.link].field + cell])


@kernel
def is_free(cell: Record, tick: int) -> bool:
    return bool(cell.occupant == NONE and cell.free_at <= tick)


@kernel
def is_beside_wall(cell: Record) -> bool:
    return bool(cell.neighbours != _ALL_NEIGHBOURS)


@kernel
def can_enter_vacated_cell(zone: Record, parameters: Record) -> bool:
    """Tell whether a cell can be entered in the very step in which it is left."""
    return bool(parameters.conflict == COMPETENCE and zone.step_ticks != 0 and zone.gap_scale == 0)


@kernel
def can_claim(
    engine: EngineState, models: ModelState, person: Record, cell: int, tick: int
) -> bool:
    if models.cells[cell].stand_off_at == tick:
        return False
    if not can_enter_vacated_cell(engine.zones[person.zone], models.parameters[person.zone]):
        return is_free(engine.cells[cell], tick)
    occupant = engine.cells[cell].occupant
    return bool(occupant == NONE or models.people[occupant].deciding_at == tick)


@kernel
def position(zone: Record, cell: int) -> tuple[int, int]:
    """Return the column and the row."""
    row, column = divmod(cell - zone.first_cell, zone.columns)
    return column, row


@kernel
def occupant_at(engine: EngineState, zone: Record, column: int, row: int) -> int:
    """Return who is there; NONE if nobody is, and WALL if nobody can be."""
    if column < 0 or column >= zone.columns or row < 0 or row >= zone.rows:
        return WALL
    cell = engine.cells[zone.first_cell + row * zone.columns + column]
    return int(cell.occupant) if cell.neighbours else WALL


@kernel
def turn_between(first: int, second: int) -> int:
    """Return the angle between two directions, in eighths of a circle."""
    apart = (first - second) & 7
    return min(apart, 8 - apart)


@kernel
def step_length_in_cells(direction: int) -> float:
    return math.sqrt(2.0) if direction & 1 else 1.0


@kernel
def steepest_direction(engine: EngineState, person: Record) -> int:
    """Return the direction in which the person would step if they were alone."""
    zone, best, steepest = engine.zones[person.zone], 0, -math.inf
    for direction in range(8):
        target = target_of(engine, person, direction)
        if target != NONE:
            gain = distance(engine, person, person.cell) - distance(engine, person, target)
            if gain / step_length(zone, direction) > steepest:
                best, steepest = direction, gain / step_length(zone, direction)
    return best


@kernel
def facing(engine: EngineState, models: ModelState, who: int) -> int:
    last = int(models.people[who].facing)
    return steepest_direction(engine, engine.people[who]) if last == NONE else last
