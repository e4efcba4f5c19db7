"""Commits steps, and frees the cells that they leave."""

from building_evac.engine.compiling import kernel
from building_evac.engine.queues import move_up_in_queues, set_at_door
from building_evac.engine.state import (
    NONE,
    TICK,
    TICKS_A_SECOND,
    TREADS,
    WALKING,
    EngineState,
    Record,
)
from building_evac.engine.steps import (
    is_progress,
    neighbour,
    speed,
    step_length,
    walked,
)
from building_evac.engine.timing_wheel import schedule, tick_at
from building_evac.engine.waiting import end_wait
from building_evac.engine.wake_ups import wake_around, wake_those_at_doors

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
def vacate(engine: EngineState, zone: Record, number: int, tick: int, gap: float) -> None:
    """Free a cell once `gap` seconds have passed, and wake those who wait for it."""
    cell = engine.cells[number]
    cell.occupant, engine.awaited_steps[number] = NONE, 0
    cell.free_at = tick + max(1, int(gap * TICKS_A_SECOND + 0.5))
    wake_around(engine, zone, number, tick)
    if cell.in_doorway and zone.count_at_door:
        wake_those_at_doors(engine, zone, number, cell.free_at)


@kernel
def walk_for(engine: EngineState, who: int, seconds: float, tick: int) -> None:
    """Keep the person busy. The clock carries the part of a tick that is left over."""
    person = engine.people[who]
    person.state = WALKING
    person.clock += seconds
    schedule(engine.people, engine.wheel, who, max(tick + 1, tick_at(person.clock)))


@kernel
def pause_for(engine: EngineState, who: int, seconds: float, tick: int) -> None:
    """Keep the person busy where they are."""
    engine.people[who].stride_from = engine.people[who].cell
    walk_for(engine, who, seconds, tick)


@kernel
def relocate(engine: EngineState, who: int, cell: int) -> None:
    """Put the person in another cell of their zone."""
    person = engine.people[who]
    engine.cells[cell].occupant = who
    person.stride_from, person.stride_at, person.cell = person.cell, person.clock, cell
    if person.link != NONE:
        person.onward = 0
        set_at_door(engine, person, False)
        if engine.zones[person.zone].rule != TREADS:  # on a flight, nobody weighs the queue
            move_up_in_queues(engine, person)


@kernel
def step(engine: EngineState, who: int, direction: int, tick: int) -> None:
    """Move to the neighbouring cell, and stay busy for as long as the walk takes."""
    person = engine.people[who]
    zone, field = engine.zones[person.zone], person.field
    start, target = person.cell, neighbour(zone, person.cell, direction)
    gain = float(engine.fields[field + start] - engine.fields[field + target])
    if zone.has_hazards:
        gain /= engine.hazards[start].cost
    length = step_length(zone, direction)
    end_wait(engine, person, tick * TICK)
    relocate(engine, who, target)
    person.steps_against += not is_progress(gain, length)
    person.touched_obstacle |= engine.cells[target].by_obstacle
    # On treads, changing lane costs nothing: Ding's speeds are vertical.
    metres = gain if zone.rule == TREADS else walked(gain, length)
    person.distance += metres
    if zone.step_ticks:
        seconds = zone.step_ticks * TICK * person.speed_flat / speed(engine, person)
    else:
        kept = _following(engine.run[0].caution, zone, engine.cells[target], tick)
        seconds = metres / (speed(engine, person) * kept)
    walk_for(engine, who, seconds, tick)
    if engine.cells[start].occupant == who:  # else someone has followed straight in
        vacate(engine, zone, start, tick, time_gap(zone, engine.cells[start], gain, length))
    engine.run[0].moves += 1
