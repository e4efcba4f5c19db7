"""How people enter the building, set off, and take the news that doors have changed."""

from building_evac.engine.choice import choose_way
from building_evac.engine.compiling import kernel
from building_evac.engine.moves import pause_for
from building_evac.engine.state import (
    BLOCKED,
    EXPECTED,
    NONE,
    STANDING,
    STRANDED,
    TICK,
    WALKING,
    Record,
    World,
)
from building_evac.engine.steps import head_start, is_linked, last_approach, neighbour, speed
from building_evac.engine.swaps import LOOK_AGAIN
from building_evac.engine.transfers import count_in
from building_evac.engine.wheel import schedule, tick_at, unschedule, wake


@kernel
def _free_cell_near(world: World, person: Record) -> int:
    zone = world.zones[person.zone]
    if zone.count >= zone.capacity:
        return NONE
    if world.cells[person.cell].occupant == NONE:
        return int(person.cell)
    for direction in range(8):
        if is_linked(world.cells[person.cell], direction):
            cell = neighbour(zone, person.cell, direction)
            if world.cells[cell].occupant == NONE:
                return cell
    return NONE


@kernel
def arrive(world: World, who: int, tick: int) -> None:
    """Enter the building at or beside the person's cell, or wait outside for space."""
    person = world.people[who]
    cell = _free_cell_near(world, person)
    if cell == NONE:
        person.clock = (tick + LOOK_AGAIN) * TICK
        schedule(world.people, world.wheel, who, tick + LOOK_AGAIN)
        return
    person.cell, person.stride_from, person.state = cell, cell, STANDING
    world.cells[cell].occupant = who
    count_in(world, world.zones[person.zone], 1, tick * TICK)
    person.clock += person.delay
    schedule(world.people, world.wheel, who, max(tick + 1, tick_at(person.clock)))


@kernel
def set_off(world: World, who: int, tick: int) -> None:
    """Start towards the way just chosen, from the true position rather than the cell's centre."""
    person = world.people[who]
    metres = last_approach(world, person) + head_start(world, person)
    common_step = world.zones[person.zone].step_ticks * TICK
    pause_for(world, who, common_step or metres / speed(world, person), tick)


@kernel
def strand(world: World, who: int) -> None:
    world.people[who].state = STRANDED
    unschedule(world.people, world.wheel, who)
    world.run[0].active -= 1


@kernel
def schedule_everyone(world: World) -> None:
    for who in range(len(world.people)):
        person = world.people[who]
        if person.state == STANDING:
            person.clock = person.delay
        if person.state in (STANDING, EXPECTED):
            schedule(world.people, world.wheel, who, tick_at(person.clock))


@kernel
def reroute(world: World, tick: int) -> None:
    """Have everyone who is under way, or had no way, choose afresh."""
    for who in range(len(world.people)):
        person = world.people[who]
        if person.state not in (WALKING, BLOCKED, STRANDED):
            continue
        person.way_back = NONE
        choose_way(world, person, tick)
        if person.way == NONE:
            if person.state != STRANDED:
                strand(world, who)
        elif person.state == STRANDED:
            person.clock = max(person.clock, tick * TICK)
            pause_for(world, who, 0.0, tick - 1)
            world.run[0].active += 1
        else:
            wake(world.people, world.wheel, who, tick)
