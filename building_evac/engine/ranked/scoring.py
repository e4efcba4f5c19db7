"""Has each person score their nine cells by the rule of their zone."""

import math

from building_evac.engine.chance import uniform
from building_evac.engine.compiling import kernel
from building_evac.engine.floor_rule import steepness
from building_evac.engine.ranked.four_parameters import four_parameters
from building_evac.engine.ranked.own_rule import own_rule
from building_evac.engine.ranked.state import Ranking
from building_evac.engine.ranked.surroundings import (
    can_claim,
    distance,
    is_free,
    moves_in_files,
    target_of,
)
from building_evac.engine.ranked.trail_following import trail_following
from building_evac.engine.ranked.transfer_intensity import transfer_intensity
from building_evac.engine.ranked.visual_field import visual_field
from building_evac.engine.stair_rules import follows_stair_rule, on_stair
from building_evac.engine.state import (
    FOUR_PARAMETERS,
    NEVER,
    NONE,
    TICK,
    TRAIL_FOLLOWING,
    TRANSFER_INTENSITY,
    VISUAL_FIELD,
    World,
)
from building_evac.engine.steps import STAY, first_of, neighbour, onward, step_length, vacant

_TIE_BREAK = 1e-6  # noise that makes equal scores equally likely, and is lost among unequal ones


@kernel
def _steepest_descent(world: World, ranking: Ranking, who: int, tick: int) -> None:
    person, mind = world.people[who], ranking.minds[who]
    left = onward(world, person)
    while left:
        direction, left = first_of(left), left & (left - 1)
        target = target_of(world, person, direction)
        if can_claim(world, ranking, person, target, tick):
            gain = distance(world, person, person.cell) - distance(world, person, target)
            length = step_length(world.zones[person.zone], direction)
            ranking.scores[who, direction] = steepness(world, gain, length)
        if world.cells[target].occupant == NONE:
            mind.retry = min(mind.retry, max(world.cells[target].free_at, tick + 1))
    mind.stuck = mind.retry == NEVER


@kernel
def _has_lost_patience(world: World, ranking: Ranking, who: int) -> bool:
    """The published rules can dither for ever. People who do so follow the default for a while."""
    person, mind = world.people[who], ranking.minds[who]
    to_go = distance(world, person, person.cell) * world.ways[person.way].seconds_per_metre
    to_go += world.routes[person.plan, person.way].rest
    if to_go < mind.closest - 1e-3 or mind.zone != person.zone:
        mind.closest, mind.zone, mind.refusals = to_go, person.zone, 0
    return bool(mind.refusals >= ranking.styles[person.zone].patience)


@kernel
def _look_round(world: World, ranking: Ranking, who: int, tick: int) -> tuple[bool, bool]:
    """Note when to look again. Tell whether there is any choice, and whether one is nearer."""
    person, mind = world.people[who], ranking.minds[who]
    zone = world.zones[person.zone]
    empty, nearer, free = vacant(world, zone, person.cell), onward(world, person), 0
    # In lockstep, people swap only as the papers let them.
    mind.stuck = zone.step_ticks == 0 and empty & nearer == 0
    left = world.cells[person.cell].links if zone.step_ticks else empty
    while left:
        direction, left = first_of(left), left & (left - 1)
        cell = world.cells[neighbour(zone, person.cell, direction)]
        if cell.occupant != NONE:
            free |= (world.people[cell.occupant].way != person.way) << direction
        elif cell.free_at <= tick:
            free |= 1 << direction
        else:
            mind.retry = min(mind.retry, cell.free_at)
    any_choice = free != 0 or moves_in_files(zone, ranking.styles[person.zone])
    if any_choice:
        pause = zone.step_ticks or math.ceil(zone.step_u / person.speed_flat / TICK)
        mind.retry = min(mind.retry, tick + pause)
    return any_choice, free & nearer != 0


@kernel
def first_choice(ranking: Ranking, who: int) -> int:
    best, highest = STAY, -math.inf
    for direction in range(9):
        if ranking.scores[who, direction] > highest:
            best, highest = direction, ranking.scores[who, direction]
    return best


@kernel
def _published(world: World, ranking: Ranking, who: int, tick: int) -> None:
    person = world.people[who]
    rule = world.zones[person.zone].rule
    any_choice, could_advance = _look_round(world, ranking, who, tick)
    if not any_choice:
        return
    if rule == FOUR_PARAMETERS:
        four_parameters(world, ranking, who, tick)
    elif rule == VISUAL_FIELD:
        visual_field(world, ranking, who, tick)
    elif rule == TRANSFER_INTENSITY:
        transfer_intensity(world, ranking, who, tick)
    elif rule == TRAIL_FOLLOWING:
        trail_following(world, ranking, who, tick)
    else:
        own_rule(world, ranking, who, tick)
    for direction in range(9):
        ranking.scores[who, direction] += _TIE_BREAK * uniform(world.run[0])
    if could_advance:
        best = first_choice(ranking, who)
        target = target_of(world, person, best)
        advances = is_free(world.cells[target], tick) and onward(world, person) >> best & 1 != 0
        ranking.minds[who].refusals += not advances


@kernel
def score_cells(world: World, ranking: Ranking, who: int, tick: int) -> None:
    person, mind = world.people[who], ranking.minds[who]
    for direction in range(9):
        ranking.scores[who, direction] = -math.inf
    mind.retry, mind.holds = NEVER, False
    is_published = world.zones[person.zone].rule >= FOUR_PARAMETERS
    if follows_stair_rule(world, person):
        direction = on_stair(world, person, tick)[0]
        mind.stuck = direction == NONE
        if not mind.stuck:
            ranking.scores[who, direction], mind.retry = 0.0, tick + 1
    elif is_published and not _has_lost_patience(world, ranking, who):
        _published(world, ranking, who, tick)
    else:
        _steepest_descent(world, ranking, who, tick)
        mind.fallback_steps += is_published and not mind.stuck
