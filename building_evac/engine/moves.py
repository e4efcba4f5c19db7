"""Commits steps, and wakes those who were waiting for the space."""

from building_evac.engine.choice import make_for
from building_evac.engine.compiling import kernel
from building_evac.engine.state import (
    BLOCKED,
    NONE,
    TICK,
    TICKS_A_SECOND,
    TREADS,
    WALKING,
    Record,
    World,
)
from building_evac.engine.steps import (
    first_of,
    is_progress,
    neighbour,
    speed,
    step_length,
    vacant,
    walked,
)
from building_evac.engine.waiting import end_wait
from building_evac.engine.wheel import schedule, tick_at, wake

_LEAST_ADVANCE = 0.7  # of a step's length: what a diagonal step gains along a lane
_CAUTION_LASTS = 2.0  # s after a cell's time gap has ended; fitted with the calibrations' caution


@kernel
def time_gap(zone: Record, cell: Record, gain: float, length: float) -> float:
    """Return how long a vacated cell stays blocked.

    It is shorter in a wider lane, which makes capacity follow the true width whatever the cell
    size and the angle of the grid. In a doorway the gate does this job.
    """
    if cell.in_doorway:
        return 0.0
    advance = min(max(gain, _LEAST_ADVANCE * length), length)
    return float(zone.gap_scale * advance / cell.floor_area)


@kernel
def _following(caution: float, zone: Record, cell: Record, tick: int) -> float:
    """Return the share of free speed that is kept when stepping close behind someone."""
    since = (tick - cell.free_at) * TICK
    if zone.gap_scale == 0 or cell.in_doorway or cell.free_at == 0 or since >= _CAUTION_LASTS:
        return 1.0
    return float(1 - caution * (1 - since / _CAUTION_LASTS))


@kernel
def wake_knockers(world: World, zone: Record, tick: int) -> None:
    """Wake everyone held at any opening into the zone: any of them may want the space."""
    for index in range(zone.first_way, zone.first_way + zone.way_count):
        out = world.ways_out[index]
        way = world.ways[out ^ 1]
        if way.knockers == 0 or (zone.count >= zone.capacity and world.ways[out].knockers == 0):
            continue
        ready = max(tick, tick_at(world.gates[way.gate]))
        for row in range(way.first_threshold, way.first_threshold + way.threshold_count):
            who = world.cells[world.thresholds[row].cell].occupant
            if who != NONE:
                wake(world.people, world.wheel, who, ready)


@kernel
def _wake_around(world: World, zone: Record, cell: int, tick: int) -> None:
    left = world.cells[cell].links & ~vacant(world, zone, cell)
    while left:
        beside, left = neighbour(zone, cell, first_of(left)), left & (left - 1)
        who = world.cells[beside].occupant
        if world.people[who].state != BLOCKED or world.people[who].due <= tick:
            continue
        field = world.ways[world.people[who].way].field
        downhill = world.fields[field + cell] < world.fields[field + beside]
        if downhill or zone.rule > TREADS:
            wake(world.people, world.wheel, who, tick)


@kernel
def vacate(world: World, zone: Record, number: int, tick: int, gap: float) -> None:
    cell = world.cells[number]
    cell.occupant = NONE
    cell.free_at = tick + max(1, int(gap * TICKS_A_SECOND + 0.5))
    _wake_around(world, zone, number, cell.free_at)
    if cell.in_doorway and zone.knockers:
        wake_knockers(world, zone, cell.free_at)


@kernel
def walk_for(world: World, who: int, seconds: float, tick: int) -> None:
    """Keep the person busy. The clock carries the part of a tick that is left over."""
    person = world.people[who]
    person.state = WALKING
    person.clock += seconds
    schedule(world.people, world.wheel, who, max(tick + 1, tick_at(person.clock)))


@kernel
def pause_for(world: World, who: int, seconds: float, tick: int) -> None:
    """Keep the person busy where they are."""
    world.people[who].stride_from = world.people[who].cell
    walk_for(world, who, seconds, tick)


@kernel
def relocate(world: World, who: int, cell: int) -> None:
    """Put the person in another cell of their zone."""
    person = world.people[who]
    world.cells[cell].occupant = who
    person.stride_from, person.stride_at, person.cell = person.cell, person.clock, cell
    if person.way != NONE:
        make_for(world, person, person.way)


@kernel
def step(world: World, who: int, direction: int, tick: int) -> None:
    """Move to the neighbouring cell, and stay busy for as long as the walk takes."""
    person = world.people[who]
    zone, field = world.zones[person.zone], world.ways[person.way].field
    start, target = person.cell, neighbour(zone, person.cell, direction)
    gain = float(world.fields[field + start] - world.fields[field + target])
    if zone.has_air:
        gain /= world.air[start].cost
    length = step_length(zone, direction)
    end_wait(world, person, tick * TICK)
    relocate(world, who, target)
    person.steps_against += not is_progress(gain, length)
    person.touched_obstacle |= world.cells[target].by_obstacle
    # On treads, changing lane costs nothing: Ding's speeds are vertical.
    metres = gain if zone.rule == TREADS else walked(gain, length)
    if zone.step_ticks:
        seconds = zone.step_ticks * TICK * person.speed_flat / speed(world, person)
    else:
        kept = _following(world.run[0].caution, zone, world.cells[target], tick)
        seconds = metres / (speed(world, person) * kept)
    walk_for(world, who, seconds, tick)
    if world.cells[start].occupant == who:  # else someone has followed straight in
        vacate(world, zone, start, tick, time_gap(zone, world.cells[start], gain, length))
    world.run[0].moves += 1
