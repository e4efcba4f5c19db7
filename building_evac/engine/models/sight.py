"""What a person sees under the visual-field rule: the people in each sector, and openings."""

import math

import numpy as np

from building_evac.engine.compiling import kernel
from building_evac.engine.models.surroundings import position
from building_evac.engine.state import NONE, EngineState, Record, Table
from building_evac.engine.steps import COLUMN_STEP, ROW_STEP, STAY, can_step, neighbour

_SECTOR_EDGE = math.tan(math.pi / 8)


@kernel
def sector_of(across: int, along: int) -> int:
    """Return the direction nearest to this many columns and rows."""
    if abs(along) < _SECTOR_EDGE * abs(across):
        return 0 if across > 0 else 4
    if abs(across) < _SECTOR_EDGE * abs(along):
        return 2 if along > 0 else 6
    return (1 if across > 0 else 3) if along > 0 else (7 if across > 0 else 5)


@kernel
def _count_row(
    engine: EngineState, middle: int, along: int, low: int, high: int, seen: Table
) -> None:
    """Add one row's people to the counts of the sectors.

    A row crosses five sectors at most, so each stretch of it is counted without a branch.
    """
    inner, outer = int(abs(along) * _SECTOR_EDGE), int(abs(along) / _SECTOR_EDGE)
    for edge in (-outer - 1, -inner - 1, inner, outer, high):
        last, count = min(edge, high), 0
        for across in range(low, last + 1):
            count += engine.cells[np.uint64(middle + across)].occupant != NONE
        seen[sector_of(last, along)] += count
        low = max(low, last + 1)


@kernel
def count_people(
    engine: EngineState, person: Record, radius: float, ahead: int, seen: Table
) -> None:
    """Count those in each sector, and all of them under STAY."""
    zone = engine.zones[person.zone]
    column, row = position(zone, person.cell)
    rows, forward_u, forward_v = int(radius / zone.step_v), COLUMN_STEP[ahead], ROW_STEP[ahead]
    for direction in range(9):
        seen[direction] = 0
    for along in range(max(-rows, -row), min(rows, zone.rows - 1 - row) + 1):
        if forward_u == 0 and along * forward_v < 0:
            continue
        half = int(math.sqrt(max(radius**2 - (along * zone.step_v) ** 2, 0.0)) / zone.step_u)
        low = max(-half, -column, -along * forward_v if forward_u > 0 else -half)
        high = min(half, zone.columns - 1 - column, along * forward_v if forward_u < 0 else half)
        _count_row(engine, person.cell + along * zone.columns, along, low, high, seen)
    seen[sector_of(0, 0)] -= 1  # the person themselves
    for direction in range(8):
        seen[STAY] += seen[direction]


@kernel
def nearest_of(engine: EngineState, zone: Record, link: Record, cell: int) -> tuple[int, int]:
    """Return how many columns and rows lie between the cell and the opening."""
    column, row = position(zone, cell)
    across, along = zone.columns, zone.rows
    for index in range(link.first_threshold, link.first_threshold + link.threshold_count):
        far_column, far_row = position(zone, engine.thresholds[index].cell)
        if (far_column - column) ** 2 + (far_row - row) ** 2 < across**2 + along**2:
            across, along = far_column - column, far_row - row
    return across, along


@kernel
def _is_clear(engine: EngineState, zone: Record, cell: int, across: int, along: int) -> bool:
    """Tell whether the straight line over so many columns and rows meets no wall or obstacle."""
    steps, column, row = max(abs(across), abs(along)), 0, 0
    for done in range(1, steps + 1):
        next_column = math.floor(across * done / steps + 0.5)
        next_row = math.floor(along * done / steps + 0.5)
        direction = sector_of(next_column - column, next_row - row)
        if not can_step(engine.cells[cell], direction):
            return False
        cell, column, row = neighbour(zone, cell, direction), next_column, next_row
    return True


@kernel
def nearest_in_sight(engine: EngineState, zone: Record, link: Record, cell: int) -> tuple[int, int]:
    """Return the columns and rows to the nearest part of the opening that nothing hides.

    Both are 0 if all of it is hidden.
    """
    across, along = nearest_of(engine, zone, link, cell)
    if _is_clear(engine, zone, cell, across, along):
        return across, along
    column, row = position(zone, cell)
    across, along, least = 0, 0, math.inf
    for index in range(link.first_threshold, link.first_threshold + link.threshold_count):
        far_column, far_row = position(zone, engine.thresholds[index].cell)
        squared = (far_column - column) ** 2 + (far_row - row) ** 2
        if squared < least and _is_clear(engine, zone, cell, far_column - column, far_row - row):
            across, along, least = far_column - column, far_row - row, squared
    return across, along
