"""The movement rules on stairs, after Ding, Zhang, Chen and Luh (2015).

The chances of each step are in `stair_odds.py`.
"""

import numpy as np

from building_evac.engine.compiling import kernel
from building_evac.engine.moves import pause_for
from building_evac.engine.rng import uniform
from building_evac.engine.stair_odds import CROSSING, FACING_FLIGHT, LEAVING_FLIGHT
from building_evac.engine.state import (
    BLOCKED,
    LANDING,
    LITERAL_LANDING,
    NEVER,
    NONE,
    TICK,
    TREADS,
    EngineState,
    Record,
)
from building_evac.engine.steps import (
    STAY,
    can_step,
    first_of,
    is_aggressive,
    is_vacant,
    neighbour,
    speed,
    vacant,
)
from building_evac.engine.swaps import LOOK_AGAIN
from building_evac.engine.waiting import end_wait


@kernel
def _is_beside_wide_user(engine: EngineState, person: Record, target: int) -> bool:
    """A wheelchair or a carrying party also takes the lanes beside it from those behind."""
    for side in (2, 6):
        if can_step(engine.cells[target], side):
            other = engine.cells[neighbour(engine.zones[person.zone], target, side)].occupant
            if (
                other != NONE
                and engine.people[other].door_passages > 1
                and engine.people[other].link == person.link
            ):
                return True
    return False


@kernel
def _wait_for_space(
    engine: EngineState, person: Record, direction: int, straight: int, tick: int
) -> int:
    """Return NONE if the empty cell may be entered, or else the tick at which to look again.

    Neighbourhood B needs only the next tread free; A also needs the one after it.
    """
    zone = engine.zones[person.zone]
    target = neighbour(zone, person.cell, direction)
    if engine.run[0].anyone_wide and _is_beside_wide_user(engine, person, target):
        return tick + 1
    if is_aggressive(engine.head_counts[zone.counted_in]) or not can_step(
        engine.cells[target], straight
    ):
        return NONE
    beyond = engine.cells[neighbour(zone, target, straight)].occupant
    # Distance is kept from those one follows. Keeping it from oncomers would lock the stair.
    if beyond == NONE or engine.people[beyond].link != person.link:
        return NONE
    ahead = engine.people[beyond]
    return int(tick + LOOK_AGAIN if ahead.state == BLOCKED else max(ahead.due, tick) + 1)


@kernel
def on_treads(engine: EngineState, person: Record, tick: int) -> tuple[int, int]:
    """Go one tread on: straight, or into the lane on either side."""
    zone, link = engine.zones[person.zone], engine.links[person.link]
    free, retry = 0, NEVER
    for lane in range(3):
        free |= is_vacant(engine, zone, person.cell, link.tread_steps[lane]) << lane
    may_wait = engine.run[0].anyone_wide or not is_aggressive(engine.head_counts[zone.counted_in])
    left = free if may_wait else 0
    while left:
        lane, left = first_of(left), left & (left - 1)
        direction, straight = link.tread_steps[lane], link.tread_steps[0]
        later = _wait_for_space(engine, person, direction, straight, tick)
        if later != NONE:
            free, retry = free ^ 1 << lane, min(retry, later)
    if not free:
        return NONE, retry
    odds, draw = engine.tread_odds[free], uniform(engine.run[0])
    lane = int(draw >= odds.ahead) + int(draw >= odds.ahead_or_outer)
    return int(link.tread_steps[lane]), NEVER


@kernel
def _area(zone: Record, link: Record, cell: int) -> int:
    """Return which part of the turn a landing cell belongs to.

    The paper has two areas on a landing, which sends a wide flight round the well in one file.
    The general rule adds a wedge on each side, where outer lanes keep their distance from the
    well. With two lanes the wedges are empty, and the rules are the same.
    """
    row = int(np.uint32(cell - zone.first_cell) // np.uint32(zone.columns))  # unsigned is quicker
    column = cell - zone.first_cell - row * zone.columns
    depth = zone.columns - 1 - column if link.forward > 0 else column
    from_far_side = row if link.side > 0 else zone.rows - 1 - row
    # Counted from the flight's inner edge: the rows before a wide well are still for crossing.
    lane = from_far_side - (zone.rows - link.threshold_count)
    general = zone.rule != LITERAL_LANDING
    if lane < 0:
        from_well = link.threshold_count - 1 - from_far_side
        return LEAVING_FLIGHT if general and from_well > depth + 1 else CROSSING
    return CROSSING if general and depth > lane + 1 else FACING_FLIGHT


@kernel
def _landing_odds(engine: EngineState, person: Record) -> Record:
    link = engine.links[person.link]
    part = _area(engine.zones[person.zone], link, person.cell)
    return engine.landing_odds[part, int(link.forward > 0), int(link.side > 0)]


@kernel
def on_landing(engine: EngineState, person: Record) -> tuple[int, int]:
    """Equation 10: draw a step in proportion to its weight."""
    odds, total = _landing_odds(engine, person), engine.run[0].stay_weight
    free = left = vacant(engine, engine.zones[person.zone], person.cell) & odds.steps
    if not free:
        return NONE, NEVER
    while left:
        total, left = total + odds.weights[first_of(left)], left & (left - 1)
    draw = uniform(engine.run[0]) * total
    while free:
        direction, free = first_of(free), free & (free - 1)
        draw -= odds.weights[direction]
        if draw < 0:
            return direction, NEVER
    return STAY, NEVER


@kernel
def follows_stair_rule(engine: EngineState, person: Record) -> bool:
    """On a landing the rule is for those who turn onto a flight; others just walk."""
    rule = engine.zones[person.zone].rule
    is_landing = LANDING <= rule <= LITERAL_LANDING
    return bool(rule == TREADS or (is_landing and engine.links[person.link].side != 0))


@kernel
def on_stair(engine: EngineState, person: Record, tick: int) -> tuple[int, int]:
    if engine.zones[person.zone].rule == TREADS:
        return on_treads(engine, person, tick)
    return on_landing(engine, person)


@kernel
def steps_on_treads(engine: EngineState, person: Record) -> int:
    """Return the set of steps that the rule for treads could take, if they were free."""
    link, steps = engine.links[person.link], 0
    for lane in range(3):
        steps |= 1 << link.tread_steps[lane]
    return steps


@kernel
def steps_on_landing(engine: EngineState, person: Record) -> int:
    """Return the set of steps that the rule for landings could take here, if they were free."""
    return int(_landing_odds(engine, person).steps)


@kernel
def rest(engine: EngineState, who: int, tick: int) -> None:
    """Stay on the landing by choice, for the time of one step."""
    person = engine.people[who]
    end_wait(engine, person, tick * TICK)
    pause_for(engine, who, engine.zones[person.zone].step_u / speed(engine, person), tick)
