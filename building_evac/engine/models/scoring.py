"""Has each person score their nine cells by the rule of their zone."""

import math

from building_evac.engine.compiling import kernel
from building_evac.engine.models.four_parameters import four_parameters
from building_evac.engine.models.own_rule import own_rule
from building_evac.engine.models.state import ModelState
from building_evac.engine.models.surroundings import (
    can_claim,
    can_enter_vacated_cell,
    distance,
    is_free,
    target_of,
)
from building_evac.engine.models.trail_following import trail_following
from building_evac.engine.models.transfer_intensity import transfer_intensity
from building_evac.engine.models.visual_field import visual_field
from building_evac.engine.rng import uniform
from building_evac.engine.stair_rules import follows_stair_rule, on_stair
from building_evac.engine.state import (
    FOUR_PARAMETERS,
    NEVER,
    NONE,
    TICK,
    TRAIL_FOLLOWING,
    TRANSFER_INTENSITY,
    VISUAL_FIELD,
    EngineState,
)
from building_evac.engine.steepest_descent import steepness
from building_evac.engine.steps import STAY, first_of, neighbour, onward, step_length, vacant

_TIE_BREAK = 1e-6  # noise that makes equal scores equally likely, and is lost among unequal ones


@kernel
def _steepest_descent(engine: EngineState, models: ModelState, who: int, tick: int) -> None:
    person, person_model = engine.people[who], models.people[who]
    left = onward(engine, person)
    while left:
        direction, left = first_of(left), left & (left - 1)
        target = target_of(engine, person, direction)
        if can_claim(engine, models, person, target, tick):
            gain = distance(engine, person, person.cell) - distance(engine, person, target)
            length = step_length(engine.zones[person.zone], direction)
            models.scores[who, direction] = steepness(engine, gain, length)
        if engine.cells[target].occupant == NONE:
            person_model.retry = min(
                person_model.retry, max(engine.cells[target].free_at, tick + 1)
            )
    person_model.stuck = person_model.retry == NEVER


@kernel
def _has_lost_patience(engine: EngineState, models: ModelState, who: int) -> bool:
    """The published rules can dither for ever. People who do so follow the default for a while."""
    person, person_model = engine.people[who], models.people[who]
    to_go = distance(engine, person, person.cell) * engine.links[person.link].seconds_per_metre
    to_go += engine.routes[person.profile, person.link].cost_to_exit
    if to_go < person_model.closest - 1e-3 or person_model.zone != person.zone:
        person_model.closest, person_model.zone, person_model.refusals = to_go, person.zone, 0
    return bool(person_model.refusals >= models.parameters[person.zone].patience)


@kernel
def _look_round(engine: EngineState, models: ModelState, who: int, tick: int) -> tuple[bool, bool]:
    """Note when to look again. Tell whether any step is possible, and whether one leads onward."""
    person, person_model = engine.people[who], models.people[who]
    zone = engine.zones[person.zone]
    empty, nearer, free = vacant(engine, zone, person.cell), onward(engine, person), 0
    # In lockstep, people swap only as the papers let them.
    person_model.stuck = zone.step_ticks == 0 and empty & nearer == 0
    left = engine.cells[person.cell].neighbours if zone.step_ticks else empty
    while left:
        direction, left = first_of(left), left & (left - 1)
        cell = engine.cells[neighbour(zone, person.cell, direction)]
        if cell.occupant != NONE:
            free |= (engine.people[cell.occupant].link != person.link) << direction
        elif cell.free_at <= tick:
            free |= 1 << direction
        else:
            person_model.retry = min(person_model.retry, cell.free_at)
    any_choice = free != 0 or can_enter_vacated_cell(zone, models.parameters[person.zone])
    if any_choice:
        pause = zone.step_ticks or math.ceil(zone.step_u / person.speed_flat / TICK)
        person_model.retry = min(person_model.retry, tick + pause)
    return any_choice, free & nearer != 0


@kernel
def first_choice(models: ModelState, who: int) -> int:
    best, highest = STAY, -math.inf
    for direction in range(9):
        if models.scores[who, direction] > highest:
            best, highest = direction, models.scores[who, direction]
    return best


@kernel
def _published(engine: EngineState, models: ModelState, who: int, tick: int) -> None:
    person = engine.people[who]
    rule = engine.zones[person.zone].rule
    any_choice, could_advance = _look_round(engine, models, who, tick)
    if not any_choice:
        return
    if rule == FOUR_PARAMETERS:
        four_parameters(engine, models, who, tick)
    elif rule == VISUAL_FIELD:
        visual_field(engine, models, who, tick)
    elif rule == TRANSFER_INTENSITY:
        transfer_intensity(engine, models, who, tick)
    elif rule == TRAIL_FOLLOWING:
        trail_following(engine, models, who, tick)
    else:
        own_rule(engine, models, who, tick)
    for direction in range(9):
        models.scores[who, direction] += _TIE_BREAK * uniform(engine.run[0])
    if could_advance:
        best = first_choice(models, who)
        target = target_of(engine, person, best)
        advances = is_free(engine.cells[target], tick) and onward(engine, person) >> best & 1 != 0
        models.people[who].refusals += not advances


@kernel
def score_cells(engine: EngineState, models: ModelState, who: int, tick: int) -> None:
    person, person_model = engine.people[who], models.people[who]
    for direction in range(9):
        models.scores[who, direction] = -math.inf
    person_model.retry, person_model.holds = NEVER, False
    is_published = engine.zones[person.zone].rule >= FOUR_PARAMETERS
    if follows_stair_rule(engine, person):
        direction = on_stair(engine, person, tick)[0]
        person_model.stuck = direction == NONE
        if not person_model.stuck:
            models.scores[who, direction], person_model.retry = 0.0, tick + 1
    elif is_published and not _has_lost_patience(engine, models, who):
        _published(engine, models, who, tick)
    else:
        _steepest_descent(engine, models, who, tick)
        person_model.fallback_steps += is_published and not person_model.stuck
