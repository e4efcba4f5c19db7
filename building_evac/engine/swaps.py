"""Lets people get past each other, so that meeting streams never lock."""

from building_evac.engine.compiling import kernel
from building_evac.engine.moves import relocate, vacate, walk_for
from building_evac.engine.state import BLOCKED, NEVER, NONE, TICK, Record, World
from building_evac.engine.steps import (
    first_of,
    is_linked,
    is_progress,
    neighbour,
    onward,
    speed,
    step_length,
)
from building_evac.engine.waiting import end_wait

# Modelling choices, not measurements.
SQUEEZE_TIME = 1.0  # s that passing someone adds to the step
_PATIENCE = 2.0  # s before squeezing past someone who gains nothing by it
LOOK_AGAIN = 5  # ticks between looks while what is awaited sends no wake-up


@kernel
def _gains(world: World, person: Record, cell: int, length: float) -> bool:
    field = world.ways[person.way].field
    return is_progress(world.fields[field + person.cell] - world.fields[field + cell], length)


@kernel
def find_partner(world: World, person: Record, tick: int) -> tuple[int, int]:
    """Return the direction of someone to swap with, or NONE and when to look again."""
    zone, fallback, retry = world.zones[person.zone], NONE, NEVER
    left = onward(world, person)
    while left:
        direction, left = first_of(left), left & (left - 1)
        cell, length = neighbour(zone, person.cell, direction), step_length(zone, direction)
        who = world.cells[cell].occupant
        if who == NONE or world.people[who].way == person.way:
            continue
        other, retry = world.people[who], tick + LOOK_AGAIN
        if other.way == NONE:  # they have not set off, or have nowhere to go
            fallback = direction
        elif other.state == BLOCKED:
            if _gains(world, other, person.cell, length):
                return direction, retry
            if tick * TICK - person.clock >= _PATIENCE:
                fallback = direction
    return fallback, retry


@kernel
def swap(world: World, who: int, direction: int, tick: int) -> None:
    zone, start = world.zones[world.people[who].zone], world.people[who].cell
    target = neighbour(zone, start, direction)
    partner = world.cells[target].occupant
    for turn in range(2):
        mover, cell = (partner, start) if turn else (who, target)
        person = world.people[mover]
        end_wait(world, person, tick * TICK)
        relocate(world, mover, cell)
        if person.way != NONE:
            seconds = step_length(zone, direction) / speed(world, person) + SQUEEZE_TIME
            walk_for(world, mover, seconds, tick)
            world.run[0].moves += 1


@kernel
def stand_aside(world: World, who: int, tick: int) -> None:
    """Move someone who is going nowhere out of a doorway, if there is space."""
    zone, start = world.zones[world.people[who].zone], world.people[who].cell
    for direction in range(8):
        if is_linked(world.cells[start], direction):
            target = neighbour(zone, start, direction)
            if world.cells[target].occupant == NONE:
                relocate(world, who, target)
                vacate(world, zone, start, tick, 0.0)
                return
