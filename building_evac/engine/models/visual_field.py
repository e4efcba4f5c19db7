"""The visual field, after Zhang, Zhu and Liu: equations 6 and 8 to 13.

Its five sectors are the five directions that lie within a quarter turn of the last step.
"""

import math

import numpy as np

from building_evac.engine.compiling import kernel
from building_evac.engine.exit_choice import MOST_RELUCTANCE
from building_evac.engine.models.sight import count_people, nearest_in_sight, nearest_of, sector_of
from building_evac.engine.models.state import ModelState
from building_evac.engine.models.surroundings import (
    distance,
    facing,
    is_beside_wall,
    is_free,
    step_length_in_cells,
    target_of,
    turn_between,
)
from building_evac.engine.models.visits import count_visits
from building_evac.engine.queues import head_for, leave_queues
from building_evac.engine.route_costs import best_target_through, knows
from building_evac.engine.state import NONE, TICK, WALKING, EngineState, Record, Table
from building_evac.engine.steps import COLUMN_STEP, ROW_STEP, STAY
from building_evac.engine.waiting import end_wait

# Their alpha for a cell not visited, and visited once. After that it is 0, and bars the cell.
_REVISIT = np.array([1.0, 0.3])
_SECTOR_SHARE = np.array([0.25, 0.25, 0.125])  # of the half disc, by eighths of a turn


@kernel
def sight_payoff(width_share: float, in_sector: float, in_sight: float, turn: int) -> float:
    """Equation 11 for one exit. An empty sector or field counts as holding one person."""
    return float(width_share * max(in_sight, 1.0) * _SECTOR_SHARE[turn] / max(in_sector, 1.0))


@kernel
def _look_for_exits(
    engine: EngineState, person: Record, radius: float, ahead: int, seen: Table, payoffs: Table
) -> int:
    """Give each sector the payoff of its best exit, and return the best exit; NONE if none."""
    zone, best, highest, widths = engine.zones[person.zone], NONE, 0.0, 0.0
    longest = best_target_through(engine, person, person.link)[1]
    longest += radius * engine.links[person.link].seconds_per_metre
    for index in range(zone.first_link, zone.first_link + zone.link_count):
        number = engine.links_out[index]
        link = engine.links[number]
        # In a building, an exit is a door that leads on about as well as the present one.
        cost = best_target_through(engine, person, number)[1]
        is_new = number != person.link_back and knows(engine, person, number)
        # Changing again and again to inner doors could lead round in a ring of rooms.
        may_change = person.route_changes < MOST_RELUCTANCE or link.to_zone == NONE
        leads_on = is_new and may_change and cost <= longest and cost < math.inf
        if number != person.link and not leads_on:
            continue
        widths += link.width
        if not 0 < engine.fields[link.field + person.cell] <= radius:
            continue
        across, along = nearest_in_sight(engine, zone, link, person.cell)
        is_hidden = across == 0 and along == 0
        if is_hidden or across * COLUMN_STEP[ahead] + along * ROW_STEP[ahead] < 0:
            continue
        sector = sector_of(across, along)
        payoff = sight_payoff(link.width, seen[sector], seen[STAY], turn_between(sector, ahead))
        payoffs[sector] = max(payoffs[sector], payoff)
        if payoff > highest or (payoff == highest and number == person.link):
            best, highest = number, payoff
    for direction in range(8):
        payoffs[direction] /= widths
    return best


@kernel
def _crowd_following_payoffs(ahead: int, seen: Table, payoffs: Table) -> None:
    """Equation 12: with no exit in sight, people are drawn to the fullest sector."""
    fewest, most = math.inf, 1.0
    for turn in range(-2, 3):
        fewest, most = min(fewest, seen[(ahead + turn) & 7]), max(most, seen[(ahead + turn) & 7])
    for turn in range(-2, 3):
        sector = (ahead + turn) & 7
        payoffs[sector] = (seen[sector] - fewest) / (most * step_length_in_cells(sector))


@kernel
def _floor_field(engine: EngineState, parameters: Record, person: Record, cell: int) -> float:
    """Equation 6."""
    zone, field = engine.zones[person.zone], distance(engine, person, cell)
    if parameters.straight_line:
        across, along = nearest_of(engine, zone, engine.links[person.link], cell)
        field = math.sqrt((across * zone.step_u) ** 2 + (along * zone.step_v) ** 2)
    return float(field * parameters.wall_avoidance) if is_beside_wall(engine.cells[cell]) else field


@kernel
def _could_wait_for_ever(engine: EngineState, person: Record, cell: int) -> bool:
    """Tell whether the person and the cell's occupant both stand, and that one is not ahead.

    To be ahead is to have a shorter walk to the same opening, so no ring of people can wait.
    """
    occupant = engine.cells[cell].occupant
    if occupant == NONE or person.state == WALKING or engine.people[occupant].state == WALKING:
        return False
    is_nearer = distance(engine, person, cell) < distance(engine, person, person.cell)
    return not (is_nearer and engine.people[occupant].link == person.link)


@kernel
def _revisit_factors(engine: EngineState, models: ModelState, who: int, factors: Table) -> None:
    """Give each step its alpha, or 0 to bar it. If all would be barred, the least visited open."""
    person, fewest = engine.people[who], math.inf
    count_visits(engine, models, who, factors)
    for direction in range(8):
        target = target_of(engine, person, direction)
        if target == NONE or _could_wait_for_ever(engine, person, target):
            factors[direction] = math.inf
        fewest = min(fewest, factors[direction])
    forgiven = max(fewest - (len(_REVISIT) - 1), 0.0) if fewest < math.inf else 0.0
    for direction in range(8):
        visits = factors[direction] - forgiven
        factors[direction] = _REVISIT[int(visits)] if visits < len(_REVISIT) else 0.0


@kernel
def _score(engine: EngineState, models: ModelState, who: int, sight: Table, tick: int) -> None:
    """Equation 13."""
    person, factors, fields = engine.people[who], models.tallies[2], models.tallies[3]
    parameters, lowest = models.parameters[person.zone], math.inf
    _revisit_factors(engine, models, who, factors)
    here = _floor_field(engine, parameters, person, person.cell)
    for direction in range(8):
        if factors[direction]:
            target = target_of(engine, person, direction)
            fields[direction] = _floor_field(engine, parameters, person, target)
            lowest = min(lowest, fields[direction])
    # In a hollow of the field the paper's divisor is negative, which would turn the payoffs over.
    span = max(abs(here - lowest), 1e-6)
    # There, waiting would win for ever, and alpha could never lead anyone out. So they must move.
    may_wait = lowest < here
    if may_wait:
        models.scores[who, STAY] = 0.0
    for direction in range(8):
        if not factors[direction]:
            continue
        empty = 1 if is_free(engine.cells[target_of(engine, person, direction)], tick) else -1
        if empty > 0 or may_wait:
            nearer = (here - fields[direction]) / span
            floor = factors[direction] * (nearer + empty) / step_length_in_cells(direction)
            payoff = parameters.floor_weight * floor + parameters.sight_weight * sight[direction]
            models.scores[who, direction] = payoff


@kernel
def visual_field(engine: EngineState, models: ModelState, who: int, tick: int) -> None:
    """Score the person's nine cells, and let them change to an exit that they see."""
    person, seen, sight = engine.people[who], models.tallies[0], models.tallies[1]
    parameters, ahead = models.parameters[person.zone], facing(engine, models, who)
    count_people(engine, person, parameters.radius, ahead, seen)
    for direction in range(9):
        sight[direction] = 0
    link = _look_for_exits(engine, person, parameters.radius, ahead, seen, sight)
    if link == NONE:
        _crowd_following_payoffs(ahead, seen, sight)
    elif parameters.exit_choice and link != person.link:
        end_wait(engine, person, tick * TICK)
        leave_queues(engine, person)
        is_inner = engine.links[link].to_zone != NONE
        person.route_changes = min(person.route_changes + is_inner, MOST_RELUCTANCE)
        head_for(engine, person, link, best_target_through(engine, person, link)[0])
    _score(engine, models, who, sight, tick)
