"""Four dynamic parameters, after Alidmat, Khader and Hassan: the payoff is D + E + F + C."""

import numpy as np

from building_evac.engine.compiling import kernel
from building_evac.engine.models.state import ModelState
from building_evac.engine.models.surroundings import (
    WALL,
    is_free,
    occupant_at,
    position,
    steepest_direction,
    target_of,
    turn_between,
)
from building_evac.engine.state import NONE, EngineState, Record
from building_evac.engine.steps import COLUMN_STEP, ROW_STEP, STAY

_DIRECTION_PAYOFF = np.array([1.0, 0.7, 0.0, -0.7, -1.0])  # by eighths of a turn
_DEPTH = 5  # cells in a vision-conscious field, which is three wide


@kernel
def _forward_and_category(engine: EngineState, person: Record, target: int, heading: int) -> float:
    """Return F + C. F's field starts at the target, and C's is centred on it."""
    zone = engine.zones[person.zone]
    column, row = position(zone, target)
    aside = 3 if heading & 1 else 2  # so that a diagonal field has no holes
    forward, forward_cells, category, category_cells = 0, 0, 0, 0
    for lane in range(-1, 2):
        side = (heading + aside * lane) & 7
        first_column = column + abs(lane) * COLUMN_STEP[side]
        first_row = row + abs(lane) * ROW_STEP[side]
        for ahead in range(-(_DEPTH // 2), _DEPTH):
            other = occupant_at(
                engine,
                zone,
                first_column + ahead * COLUMN_STEP[heading],
                first_row + ahead * ROW_STEP[heading],
            )
            if other != WALL and ahead >= 0:
                forward += 1 if other == NONE else -1
                forward_cells += 1
            if other != WALL and ahead <= _DEPTH // 2:
                category += 1 if other == NONE or engine.people[other].link == person.link else -1
                category_cells += 1
    return forward / max(forward_cells, 1) + category / max(category_cells, 1)


@kernel
def four_parameters(engine: EngineState, models: ModelState, who: int, tick: int) -> None:
    """Score the person's nine cells."""
    person = engine.people[who]
    heading = steepest_direction(engine, person)
    for direction in range(9):
        target = target_of(engine, person, direction)
        if target == NONE:
            continue
        payoff = _forward_and_category(engine, person, target, heading)
        if direction != STAY:
            payoff += _DIRECTION_PAYOFF[turn_between(direction, heading)]
            payoff += 1 if is_free(engine.cells[target], tick) else -1
        models.scores[who, direction] = payoff
