"""How people enter the building, set off, and take the news that doors have changed."""

from building_evac.engine.compiling import kernel, subroutine
from building_evac.engine.exit_choice import choose_route
from building_evac.engine.gates import will_stay_full
from building_evac.engine.moves import pause_for
from building_evac.engine.queues import count_on_route, field_towards
from building_evac.engine.state import (
    BLOCKED,
    KEPT_OUT,
    NO_ROUTE,
    NONE,
    NOT_ENTERED,
    PRE_MOVEMENT,
    QUEUE_BANDS,
    TICK,
    WALKING,
    EngineState,
    Record,
)
from building_evac.engine.steps import can_step, head_start, last_approach, neighbour, speed
from building_evac.engine.swaps import LOOK_AGAIN, stand_aside
from building_evac.engine.timing_wheel import schedule, tick_at, unschedule, wake
from building_evac.engine.transfers import count_in


@kernel
def _free_cell_near(engine: EngineState, person: Record, tick: int) -> int:
    zone, occupant = engine.zones[person.zone], engine.cells[person.cell].occupant
    if zone.count >= zone.capacity and not will_stay_full(engine, person.zone, tick * TICK):
        return NONE
    if occupant == NONE:
        return int(person.cell)
    for direction in range(8):
        if can_step(engine.cells[person.cell], direction):
            cell = neighbour(zone, person.cell, direction)
            if engine.cells[cell].occupant == NONE:
                return cell
    if engine.people[occupant].state >= NO_ROUTE:
        stand_aside(engine, occupant, tick)
    return int(person.cell) if engine.cells[person.cell].occupant == NONE else NONE


@kernel
def _is_anyone_active_in(engine: EngineState, zone: int) -> bool:
    for who in range(len(engine.people)):
        if engine.people[who].zone == zone and PRE_MOVEMENT <= engine.people[who].state <= BLOCKED:
            return True
    return False


@subroutine
def arrive(engine: EngineState, who: int, tick: int) -> None:
    """Enter the building at or beside the person's cell, or wait outside for space."""
    person, run = engine.people[who], engine.run[0]
    cell = _free_cell_near(engine, person, tick)
    if cell == NONE:
        blocker = engine.cells[person.cell].occupant
        is_blocked = blocker != NONE and engine.people[blocker].state >= NO_ROUTE
        if is_blocked and not _is_anyone_active_in(engine, person.zone):
            person.state = KEPT_OUT
            run.active -= 1
        else:
            person.clock = (tick + LOOK_AGAIN) * TICK
            schedule(engine.people, engine.wheel, who, tick + LOOK_AGAIN)
        return
    run.routes_changed |= engine.zones[person.zone].is_refuge  # they may have come far enough
    run.alerted |= person.watched | run.routes_changed
    person.cell, person.stride_from, person.state = cell, cell, PRE_MOVEMENT
    engine.cells[cell].occupant, person.stride_at = who, tick * TICK
    count_in(engine, engine.zones[person.zone], 1, tick * TICK)
    person.clock += person.delay
    schedule(engine.people, engine.wheel, who, max(tick + 1, tick_at(person.clock)))


@kernel
def set_off(engine: EngineState, who: int, tick: int) -> None:
    """Start towards the link just chosen, from the true position rather than the cell's centre."""
    person = engine.people[who]
    metres = last_approach(engine, person) + head_start(engine, person)
    person.distance += metres
    common_step = engine.zones[person.zone].step_ticks * TICK
    pause_for(engine, who, common_step or metres / speed(engine, person), tick)


@kernel
def strand(engine: EngineState, who: int) -> None:
    """Have someone who has no route stand still until the routes change."""
    engine.people[who].state = NO_ROUTE
    engine.run[0].alerted |= engine.people[who].watched
    unschedule(engine.people, engine.wheel, who)
    engine.run[0].active -= 1


@kernel
def schedule_everyone(engine: EngineState) -> None:
    """Put everyone on the timing wheel, for the time at which they set off or enter."""
    for who in range(len(engine.people)):
        person = engine.people[who]
        if person.state == PRE_MOVEMENT:
            person.clock = person.delay
        if person.state in (PRE_MOVEMENT, NOT_ENTERED):
            schedule(engine.people, engine.wheel, who, tick_at(person.clock))


@kernel
def _count_everyone_again(engine: EngineState) -> None:
    """The routes across the floors may have changed, and with them the doors that count someone."""
    for link in range(len(engine.links)):
        engine.links[link].places_due = 0
        for band in range(QUEUE_BANDS):
            engine.queues[link, band] = 0
    for who in range(len(engine.people)):
        person = engine.people[who]
        if person.link != NONE:
            person.onward = 0
            person.field = field_towards(engine, person, person.link, person.target)
            count_on_route(engine, person, 1)


@kernel
def reroute(engine: EngineState, tick: int) -> None:
    """Have those whom a change concerns choose again, if they are under way or had no route."""
    _count_everyone_again(engine)
    for who in range(len(engine.people)):
        person = engine.people[who]
        is_concerned, person.needs_route = person.needs_route, False
        if person.state == KEPT_OUT:
            person.state, person.clock = NOT_ENTERED, tick * TICK
            schedule(engine.people, engine.wheel, who, tick)
            engine.run[0].active += 1
        if not is_concerned or person.state not in (WALKING, BLOCKED, NO_ROUTE):
            continue
        person.keeps_route_until = 0
        choose_route(engine, person, tick)
        if person.link == NONE:
            if person.state != NO_ROUTE:
                strand(engine, who)
        elif person.state == NO_ROUTE:
            person.clock = max(person.clock, tick * TICK)
            pause_for(engine, who, 0.0, tick - 1)
            engine.run[0].active += 1
        else:
            wake(engine.people, engine.wheel, who, tick)
