"""The movement rules on stairs, after Ding, Zhang, Chen and Luh (2015).

Their "right" is the inner side here, so the rules hold for either turn, going down or up.
"""

from building_evac.engine.compiling import kernel
from building_evac.engine.moves import pause_for
from building_evac.engine.rng import uniform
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
    COLUMN_STEP,
    ROW_STEP,
    STAY,
    can_step,
    first_of,
    is_aggressive,
    neighbour,
    speed,
    vacant,
)
from building_evac.engine.swaps import LOOK_AGAIN
from building_evac.engine.waiting import end_wait

_LEAVING_FLIGHT, _CROSSING, _FACING_FLIGHT = 0, 1, 2


@kernel
def tread_odds(ahead: bool, outer: bool, inner: bool, a: float) -> tuple[float, float, float]:
    """Equations 1 to 8: the chances of ahead, outer and inner, given which are free."""
    if ahead and outer and inner:
        return 1 / 3, 1 / 3 - a, 1 / 3 + a
    more, less = 1 / 2 + 3 * a / 2, 1 / 2 - 3 * a / 2
    if ahead and inner:
        return less, 0.0, more
    if outer and inner:
        return 0.0, less, more
    if ahead and outer:
        return more, less, 0.0
    return 1.0 * ahead, 1.0 * outer, 1.0 * inner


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
def _tread_steps(zone: Record, link: Record) -> tuple[int, int, int]:
    """Return the directions to the next tread: straight on, to the outer lane, and to the inner."""
    straight, turn = 2 - 2 * link.forward, link.forward * zone.inner_side
    return straight, (straight - turn) & 7, (straight + turn) & 7


@kernel
def on_treads(engine: EngineState, person: Record, tick: int) -> tuple[int, int]:
    """Go one tread on: straight, or into the lane on either side."""
    zone = engine.zones[person.zone]
    straight, outward, inward = _tread_steps(zone, engine.links[person.link])
    free = left = vacant(engine, zone, person.cell) & (1 << straight | 1 << outward | 1 << inward)
    retry = NEVER
    while left:
        direction, left = first_of(left), left & (left - 1)
        later = _wait_for_space(engine, person, direction, straight, tick)
        if later != NONE:
            free, retry = free ^ 1 << direction, min(retry, later)
    if not free:
        return NONE, retry
    ahead, outer, inner = tread_odds(
        free >> straight & 1 == 1,
        free >> outward & 1 == 1,
        free >> inward & 1 == 1,
        engine.run[0].inner_preference,
    )
    draw = uniform(engine.run[0]) * (ahead + outer + inner)
    return (straight if draw < ahead else outward if draw < ahead + outer else inward), NEVER


@kernel
def landing_weight(forward: int, inward: int, b: float, s: float) -> float:
    """Equation 9, for a step of -1, 0 or 1 cells forward and inward."""
    benefit = forward + b * inward
    return s if benefit == 0 else max(benefit, 0.0)


@kernel
def _area(zone: Record, link: Record, cell: int) -> int:
    """Return which part of the turn a landing cell belongs to.

    The paper has two areas on a landing, which sends a wide flight round the well in one file.
    The general rule adds a wedge on each side, where outer lanes keep their distance from the
    well. With two lanes the wedges are empty, and the rules are the same.
    """
    row, column = divmod(cell - zone.first_cell, zone.columns)
    depth = zone.columns - 1 - column if link.forward > 0 else column
    from_far_side = row if link.side > 0 else zone.rows - 1 - row
    # Counted from the flight's inner edge: the rows before a wide well are still for crossing.
    lane = from_far_side - (zone.rows - link.threshold_count)
    general = zone.rule != LITERAL_LANDING
    if lane < 0:
        from_well = link.threshold_count - 1 - from_far_side
        return _LEAVING_FLIGHT if general and from_well > depth + 1 else _CROSSING
    return _CROSSING if general and depth > lane + 1 else _FACING_FLIGHT


@kernel
def _weight(engine: EngineState, person: Record, area: int, direction: int) -> float:
    run, link = engine.run[0], engine.links[person.link]
    onward, across = COLUMN_STEP[direction] * link.forward, ROW_STEP[direction] * link.side
    if area == _LEAVING_FLIGHT:
        forward, inward = -onward, across
    elif area == _CROSSING:
        forward, inward = across, onward
    else:
        forward, inward = onward, -across
    return landing_weight(forward, inward, run.landing_preference, run.stay_weight)


@kernel
def on_landing(engine: EngineState, person: Record) -> tuple[int, int]:
    """Equation 10: draw a step in proportion to its weight."""
    area = _area(engine.zones[person.zone], engine.links[person.link], person.cell)
    chosen, total, left = NONE, 0.0, vacant(engine, engine.zones[person.zone], person.cell)
    while left:
        direction, left = first_of(left), left & (left - 1)
        weight = _weight(engine, person, area, direction)
        if weight > 0:
            total += weight
            if uniform(engine.run[0]) * total < weight:
                chosen = direction
    stay = engine.run[0].stay_weight
    if chosen != NONE and uniform(engine.run[0]) * (total + stay) < stay:
        chosen = STAY
    return chosen, NEVER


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
def steps_on_stair(engine: EngineState, person: Record) -> int:
    """Return the set of steps that the stair rule could take from here, if they were free."""
    zone, link, steps = engine.zones[person.zone], engine.links[person.link], 0
    if zone.rule == TREADS:
        straight, outward, inward = _tread_steps(zone, link)
        return 1 << straight | 1 << outward | 1 << inward
    area = _area(zone, link, person.cell)
    for direction in range(8):
        steps |= (_weight(engine, person, area, direction) > 0) << direction
    return steps


@kernel
def rest(engine: EngineState, who: int, tick: int) -> None:
    """Stay on the landing by choice, for the time of one step."""
    person = engine.people[who]
    end_wait(engine, person, tick * TICK)
    pause_for(engine, who, engine.zones[person.zone].step_u / speed(engine, person), tick)
