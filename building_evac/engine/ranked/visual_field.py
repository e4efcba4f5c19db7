"""The visual field, after Zhang, Zhu and Liu: equations 6 and 8 to 13.

Its five sectors are the five directions that lie within a quarter turn of the last step.
"""

import math

import numpy as np

from building_evac.engine.choice import make_for
from building_evac.engine.compiling import kernel
from building_evac.engine.ranked.state import Ranking
from building_evac.engine.ranked.surroundings import (
    cells_long,
    count_visits,
    distance,
    facing,
    is_beside_wall,
    is_free,
    position,
    target_of,
    turn_between,
)
from building_evac.engine.state import NONE, TICK, Record, Table, World
from building_evac.engine.steps import COLUMN_STEP, ROW_STEP, STAY
from building_evac.engine.waiting import end_wait

_REVISIT = np.array(
    [1.0, 0.3]
)  # their alpha for a cell not visited, and visited once; then it is 0
_SECTOR_SHARE = np.array([0.25, 0.25, 0.125])  # of the half disc, by eighths of a turn
_SECTOR_EDGE = math.tan(math.pi / 8)


@kernel
def _sector(across: int, along: int) -> int:
    """Return the direction nearest to this many columns and rows."""
    if abs(along) < _SECTOR_EDGE * abs(across):
        return 0 if across > 0 else 4
    if abs(across) < _SECTOR_EDGE * abs(along):
        return 2 if along > 0 else 6
    return (1 if across > 0 else 3) if along > 0 else (7 if across > 0 else 5)


@kernel
def _count_row(world: World, middle: int, along: int, low: int, high: int, seen: Table) -> None:
    """A row crosses five sectors at most. Counting by stretches spares a guess for each cell."""
    inner, outer = int(abs(along) * _SECTOR_EDGE), int(abs(along) / _SECTOR_EDGE)
    for edge in (-outer - 1, -inner - 1, inner, outer, high):
        last, count = min(edge, high), 0
        for across in range(low, last + 1):
            count += world.cells[np.uint64(middle + across)].occupant != NONE
        seen[_sector(last, along)] += count
        low = max(low, last + 1)


@kernel
def _count_people(world: World, person: Record, radius: float, ahead: int, seen: Table) -> None:
    """Count those in each sector, and all of them under STAY."""
    zone = world.zones[person.zone]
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
        _count_row(world, person.cell + along * zone.columns, along, low, high, seen)
    seen[_sector(0, 0)] -= 1  # the person themselves
    for direction in range(8):
        seen[STAY] += seen[direction]


@kernel
def sight_payoff(width_share: float, in_sector: float, in_sight: float, turn: int) -> float:
    """Equation 11 for one exit. An empty sector or field counts as holding one person."""
    return float(width_share * max(in_sight, 1.0) * _SECTOR_SHARE[turn] / max(in_sector, 1.0))


@kernel
def _nearest_of(world: World, zone: Record, way: Record, cell: int) -> tuple[int, int]:
    """Return how many columns and rows lie between the cell and the opening."""
    column, row = position(zone, cell)
    across, along = zone.columns, zone.rows
    for index in range(way.first_threshold, way.first_threshold + way.threshold_count):
        far_column, far_row = position(zone, world.thresholds[index].cell)
        if (far_column - column) ** 2 + (far_row - row) ** 2 < across**2 + along**2:
            across, along = far_column - column, far_row - row
    return across, along


@kernel
def _look_for_exits(
    world: World, person: Record, radius: float, ahead: int, seen: Table, payoffs: Table
) -> int:
    """Give each sector the payoff of its best exit, and return the best exit; NONE if none."""
    zone, best, highest, widths = world.zones[person.zone], NONE, 0.0, 0.0
    longest = world.routes[person.plan, person.way].rest
    longest += radius * world.ways[person.way].seconds_per_metre
    for index in range(zone.first_way, zone.first_way + zone.way_count):
        number = world.ways_out[index]
        way, route = world.ways[number], world.routes[person.plan, number]
        # In a building, an exit is a door that leads on about as well as the present one.
        leads_on = route.rest <= longest and not route.returns and number != person.way_back
        if number != person.way and not leads_on:
            continue
        widths += way.width
        if not 0 < world.fields[way.field + person.cell] <= radius:
            continue
        across, along = _nearest_of(world, zone, way, person.cell)
        if across * COLUMN_STEP[ahead] + along * ROW_STEP[ahead] < 0:
            continue
        sector = _sector(across, along)
        payoff = sight_payoff(way.width, seen[sector], seen[STAY], turn_between(sector, ahead))
        payoffs[sector] = max(payoffs[sector], payoff)
        if payoff > highest or (payoff == highest and number == person.way):
            best, highest = number, payoff
    for direction in range(8):
        payoffs[direction] /= widths
    return best


@kernel
def _collection(ahead: int, seen: Table, payoffs: Table) -> None:
    """Equation 12: with no exit in sight, people are drawn to the fullest sector."""
    fewest, most = math.inf, 1.0
    for turn in range(-2, 3):
        fewest, most = min(fewest, seen[(ahead + turn) & 7]), max(most, seen[(ahead + turn) & 7])
    for turn in range(-2, 3):
        sector = (ahead + turn) & 7
        payoffs[sector] = (seen[sector] - fewest) / (most * cells_long(sector))


@kernel
def _floor_field(world: World, style: Record, person: Record, cell: int) -> float:
    """Equation 6."""
    zone, field = world.zones[person.zone], distance(world, person, cell)
    if style.straight_line:
        across, along = _nearest_of(world, zone, world.ways[person.way], cell)
        field = math.sqrt((across * zone.step_u) ** 2 + (along * zone.step_v) ** 2)
    return float(field * style.wall_avoidance) if is_beside_wall(world.cells[cell]) else field


@kernel
def _score(world: World, ranking: Ranking, who: int, sight: Table, tick: int) -> None:
    person, visits, fields = world.people[who], ranking.tallies[2], ranking.tallies[3]
    style, lowest = ranking.styles[person.zone], math.inf
    count_visits(world, ranking, who, visits)
    for direction in range(9):
        target = target_of(world, person, direction)
        if target != NONE:
            fields[direction] = _floor_field(world, style, person, target)
            lowest = lowest if direction == STAY else min(lowest, fields[direction])
    # In a hollow of the field the paper's divisor is negative, which would turn the payoffs over.
    span = max(abs(fields[STAY] - lowest), 1e-6)
    ranking.scores[who, STAY] = 0.0
    for direction in range(8):
        target = target_of(world, person, direction)
        if target == NONE or visits[direction] >= len(_REVISIT):
            continue
        nearer = (fields[STAY] - fields[direction]) / span
        empty = 1 if is_free(world.cells[target], tick) else -1
        floor = _REVISIT[int(visits[direction])] * (nearer + empty) / cells_long(direction)
        payoff = style.floor_weight * floor + style.sight_weight * sight[direction]
        ranking.scores[who, direction] = payoff


@kernel
def visual_field(world: World, ranking: Ranking, who: int, tick: int) -> None:
    person, seen, sight = world.people[who], ranking.tallies[0], ranking.tallies[1]
    style, ahead = ranking.styles[person.zone], facing(world, ranking, who)
    _count_people(world, person, style.radius, ahead, seen)
    for direction in range(9):
        sight[direction] = 0
    way = _look_for_exits(world, person, style.radius, ahead, seen, sight)
    if way == NONE:
        _collection(ahead, seen, sight)
    elif style.exit_choice and way != person.way:
        end_wait(world, person, tick * TICK)
        make_for(world, person, way)
    _score(world, ranking, who, sight, tick)
