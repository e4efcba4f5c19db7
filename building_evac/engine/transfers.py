"""Takes people through openings, from one zone's grid to the next."""

import math

from building_evac.engine.choice import (
    choose_way,
    count_setback,
    make_for,
    note_passage,
    set_knocking,
)
from building_evac.engine.compiling import kernel
from building_evac.engine.gates import count_merge, is_full, is_open, must_yield, pass_gate
from building_evac.engine.moves import vacate, walk_for
from building_evac.engine.state import BLOCKED, HELD, NEVER, NONE, OUT, TICK, Record, World
from building_evac.engine.steps import last_approach, own_threshold, speed
from building_evac.engine.swaps import LOOK_AGAIN, SQUEEZE_TIME, stand_aside
from building_evac.engine.waiting import blame, end_wait
from building_evac.engine.wheel import tick_at

PASSED = -2


@kernel
def count_in(world: World, zone: Record, change: int, now: float) -> None:
    zone.count += change
    zone.changed_at = now
    storey = world.storeys[zone.storey]
    storey.count += change
    storey.peak_count = max(storey.peak_count, storey.count)


@kernel
def _sideways(world: World, own: int, opposite: int) -> float:
    # The two faces measure along the opening in opposite senses.
    return float(abs(world.thresholds[own].along + world.thresholds[opposite].along))


@kernel
def _look_across(world: World, person: Record, own: int, tick: int) -> tuple[int, int, int]:
    """Return the far thresholds: the nearest free one and one with an oncomer; and a retry."""
    way, back = world.ways[person.way], world.ways[person.way ^ 1]
    free, oncomer, retry, nearest = NONE, NONE, NEVER, math.inf
    for row in range(back.first_threshold, back.first_threshold + back.threshold_count):
        sideways, cell = _sideways(world, own, row), world.cells[world.thresholds[row].cell]
        if sideways > way.reach:
            continue
        if cell.occupant == NONE:
            if cell.free_at > tick:
                retry = min(retry, cell.free_at)
            elif sideways < nearest:
                free, nearest = row, sideways
            continue
        other = world.people[cell.occupant]
        if other.way == person.way ^ 1:
            retry = min(retry, tick + LOOK_AGAIN)
            if other.knocking:
                oncomer = row
    return free, oncomer, retry


@kernel
def _meet_obstruction(world: World, person: Record, own: int, tick: int) -> bool:
    """Ask a bystander in the doorway to move, or else note which queue is in the way."""
    back = world.ways[person.way ^ 1]
    for row in range(back.first_threshold, back.first_threshold + back.threshold_count):
        who = world.cells[world.thresholds[row].cell].occupant
        if who == NONE or _sideways(world, own, row) > back.reach:
            continue
        if world.people[who].way == NONE:
            stand_aside(world, who, tick)
            return True
        if world.people[who].state == BLOCKED:
            blame(world.ways, person.way, world.people[who].way, tick * TICK)
    return False


@kernel
def _leave(world: World, who: int, tick: int) -> None:
    run, person, now = world.run[0], world.people[who], tick * TICK
    way = world.ways[person.way]
    note_passage(way, now - person.clock, now)
    end_wait(world, person, now)
    pass_gate(world, way, now, person.bulk)
    if person.tiring:
        tired = person.tiring ** world.zones[person.zone].rise
        person.speed_down *= tired
        person.speed_up *= tired
    entry = world.log[run.logged]
    entry.tick, entry.person, entry.way = tick, who, person.way
    run.logged += 1
    run.moves += 1
    run.alerted = run.alerted or way.watched
    count_setback(world, person)
    person.way_back = person.way ^ 1
    make_for(world, person, NONE)
    count_in(world, world.zones[person.zone], -1, now)
    vacate(world, world.zones[person.zone], person.cell, tick, 0.0)


@kernel
def _enter(world: World, who: int, left: int, reached: int, delay: float, tick: int) -> None:
    person = world.people[who]
    way = world.ways[person.way_back ^ 1]
    person.stride_from, person.stride_at = person.cell, person.clock
    person.zone, person.cell = way.to_zone, world.thresholds[reached].cell
    world.cells[person.cell].occupant = who
    count_in(world, world.zones[person.zone], 1, tick * TICK)
    choose_way(world, person, tick)
    before, sideways = world.thresholds[left].depth, _sideways(world, left, reached)
    through = before + way.wall + world.thresholds[reached].depth
    metres = math.sqrt(through**2 + sideways**2) - before + last_approach(world, person)
    walk_for(world, who, metres / speed(world, person) + delay, tick)


@kernel
def _find_place(world: World, person: Record, tick: int) -> tuple[int, int]:
    """Return the far threshold to move to, or NONE and when to try again."""
    way, now = world.ways[person.way], tick * TICK
    if is_full(world, person.way):
        blame(world.ways, person.way, world.zones[way.to_zone].jammed_way, now)
        return NONE, NEVER
    if not is_open(world, way, now):
        return NONE, tick_at(world.gates[way.gate])
    own = own_threshold(world, way, person.cell)
    free, oncomer, retry = _look_across(world, person, own, tick)
    if free != NONE:
        if must_yield(world, way, now):
            return NONE, tick + LOOK_AGAIN
        return free, NEVER
    if oncomer != NONE and is_open(world, world.ways[person.way ^ 1], now):
        return oncomer, NEVER
    if _meet_obstruction(world, person, own, tick):
        retry = min(retry, tick + LOOK_AGAIN)
    return NONE, retry


@kernel
def _take_place(world: World, person: Record, tick: int) -> tuple[bool, int]:
    """Enter a lift, a refuge or a goal if there is a place; or say when to try again."""
    way = world.ways[person.way]
    needed = way.bulky_places if person.bulk > 1 else 1
    if world.places[way.pool] < needed:
        return False, tick + LOOK_AGAIN
    if not is_open(world, way, tick * TICK):
        return False, tick_at(world.gates[way.gate])
    world.places[way.pool] -= needed
    return True, NEVER


@kernel
def cross(world: World, who: int, tick: int) -> int:
    """Pass the opening. Return PASSED, or the tick at which to try again unless woken."""
    person, now = world.people[who], tick * TICK
    way = world.ways[person.way]
    own, reached, partner = NONE, NONE, NONE
    ends = world.routes[person.plan, person.way].ends
    if ends:
        passes, retry = _take_place(world, person, tick)
    elif way.to_zone != NONE:
        reached, retry = _find_place(world, person, tick)
        passes = reached != NONE
    else:
        passes, retry = is_open(world, way, now), tick_at(world.gates[way.gate])
    set_knocking(world, person, not passes)
    if not passes:
        return retry
    if reached != NONE:
        own = own_threshold(world, way, person.cell)
        count_merge(world, way, now)
        partner = world.cells[world.thresholds[reached].cell].occupant
    movers = 1 if partner == NONE else 2
    for turn in range(movers):
        _leave(world, partner if turn else who, tick)
    if reached == NONE:
        person.state, person.clock = HELD if ends else OUT, now
        world.run[0].alerted |= ends
        world.run[0].active -= 1
        return PASSED
    for turn in range(movers):
        mover, left, far = (partner, reached, own) if turn else (who, own, reached)
        _enter(world, mover, left, far, SQUEEZE_TIME * (movers - 1), tick)
    return PASSED
