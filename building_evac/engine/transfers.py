"""Takes people through openings, from one zone's grid to the next."""

import math

from building_evac.engine.compiling import kernel
from building_evac.engine.exit_choice import choose_route, note_link_passed
from building_evac.engine.gates import (
    STANDSTILL,
    count_merge,
    is_full,
    is_open,
    must_yield,
    pass_gate,
    will_stay_full,
)
from building_evac.engine.link_pairs import reverse
from building_evac.engine.moves import vacate, walk_for
from building_evac.engine.open_merges import count_open_merge
from building_evac.engine.queues import note_passage, places_needed, set_at_door
from building_evac.engine.state import (
    BLOCKED,
    NEVER,
    NONE,
    OFF_GRID,
    OUT,
    TICK,
    EngineState,
    Record,
)
from building_evac.engine.steps import first_of, last_approach, neighbour, own_threshold, speed
from building_evac.engine.swaps import LOOK_AGAIN, squeeze_time, stand_aside, step_back_through_neck
from building_evac.engine.timing_wheel import tick_at
from building_evac.engine.waiting import attribute_delay, end_obstruction, end_wait

PASSED = -2
_TIRING_HEIGHT = 100.0  # m of stair over which `tiring` is lost


@kernel
def count_in(engine: EngineState, zone: Record, change: int, now: float) -> None:
    """Change the head count of a zone, and of the room or storey of stair that it is part of."""
    zone.count += change
    zone.changed_at = now
    whole = engine.head_counts[zone.counted_in]
    whole.count += change
    whole.peak_count = max(whole.peak_count, whole.count)


@kernel
def _sideways(engine: EngineState, own: int, opposite: int) -> float:
    # The two faces measure along the opening in opposite senses.
    return float(abs(engine.thresholds[own].along + engine.thresholds[opposite].along))


@kernel
def _is_within_reach(engine: EngineState, link: Record, own: int, opposite: int) -> bool:
    """Tell whether someone on one threshold cell can cross to this one on the far side."""
    if link.to_zone != link.zone:
        return bool(_sideways(engine, own, opposite) <= link.reach)
    start, left = engine.thresholds[own].cell, engine.thresholds[own].steps_across
    while left:  # a neck is crossed by the steps that the grid had there
        if (
            neighbour(engine.zones[link.zone], start, first_of(left))
            == engine.thresholds[opposite].cell
        ):
            return True
        left &= left - 1
    return False


@kernel
def _waits_to_exchange(engine: EngineState, person: Record, link: int) -> bool:
    """Tell whether the person is held at this link, and will stay on the grid beyond it."""
    is_there = person.at_door and person.link == link
    return bool(is_there and not engine.routes[person.profile, link].is_terminal)


@kernel
def _anyone_coming_out(engine: EngineState, number: int) -> int:
    """Return a far threshold cell's row on which someone waits to come this way, or NONE."""
    back = engine.links[reverse(number)]
    for row in range(back.first_threshold, back.first_threshold + back.threshold_count):
        who = engine.cells[engine.thresholds[row].cell].occupant
        if who != NONE and _waits_to_exchange(engine, engine.people[who], reverse(number)):
            return row
    return NONE


@kernel
def _look_across(engine: EngineState, person: Record, own: int, tick: int) -> tuple[int, int, int]:
    """Return the far thresholds: the nearest free one and one with an oncomer; and a retry."""
    link, back = engine.links[person.link], engine.links[reverse(person.link)]
    free, oncomer, retry, nearest = NONE, NONE, NEVER, math.inf
    for row in range(back.first_threshold, back.first_threshold + back.threshold_count):
        cell = engine.cells[engine.thresholds[row].cell]
        is_of_no_use = cell.occupant != NONE and not back.count_heading  # taken, by no oncomer
        if is_of_no_use or not _is_within_reach(engine, link, own, row):
            continue
        if cell.occupant == NONE:
            sideways = _sideways(engine, own, row)
            if cell.free_at > tick:
                retry = min(retry, cell.free_at)
            elif sideways < nearest:
                free, nearest = row, sideways
            continue
        other = engine.people[cell.occupant]
        if other.link == reverse(person.link):
            retry = min(retry, tick + LOOK_AGAIN)
            if _waits_to_exchange(engine, other, other.link):
                oncomer = row
    return free, oncomer, retry


@kernel
def _meet_obstruction(engine: EngineState, person: Record, own: int, tick: int) -> bool:
    """Ask a bystander in the doorway to move, or else note which queue is in the way."""
    back = engine.links[reverse(person.link)]
    for row in range(back.first_threshold, back.first_threshold + back.threshold_count):
        who = engine.cells[engine.thresholds[row].cell].occupant
        if who == NONE or not _is_within_reach(engine, back, own, row):
            continue
        if engine.people[who].link == NONE:
            if not stand_aside(engine, who, tick) and back.zone == back.to_zone:
                step_back_through_neck(engine, who, person.cell, tick)
            return True
        if engine.people[who].state == BLOCKED:
            attribute_delay(engine, person.link, engine.people[who].link, tick * TICK)
    return False


@kernel
def _leave(engine: EngineState, who: int, tick: int) -> None:
    run, person, now = engine.run[0], engine.people[who], tick * TICK
    link = engine.links[person.link]
    note_passage(link, now - person.clock, now)
    end_obstruction(engine, link, now)
    end_wait(engine, person, now)
    pass_gate(engine, link, now, person.door_passages)
    if person.tiring:
        tired = (1 - person.tiring) ** (engine.zones[person.zone].rise / _TIRING_HEIGHT)
        person.speed_down *= tired
        person.speed_up *= tired
    entry = engine.log[run.logged]
    entry.tick, entry.person, entry.link = tick, who, person.link
    run.logged += 1
    run.moves += 1
    run.alerted |= link.watched | person.watched
    if link.is_open_merge:
        count_open_merge(engine, person, link)
    note_link_passed(engine, person)
    count_in(engine, engine.zones[person.zone], -1, now)
    vacate(engine, engine.zones[person.zone], person.cell, tick, 0.0)


@kernel
def _enter(engine: EngineState, who: int, left: int, reached: int, delay: float, tick: int) -> None:
    person = engine.people[who]
    link = engine.links[reverse(person.link_back)]
    person.stride_from, person.stride_at = person.cell, person.clock
    person.zone, person.cell = link.to_zone, engine.thresholds[reached].cell
    engine.cells[person.cell].occupant = who
    count_in(engine, engine.zones[person.zone], 1, tick * TICK)
    choose_route(engine, person, tick)
    before, sideways = engine.thresholds[left].depth, _sideways(engine, left, reached)
    through = before + link.wall + engine.thresholds[reached].depth
    metres = math.sqrt(through**2 + sideways**2) - before + last_approach(engine, person)
    person.distance += metres
    walk_for(engine, who, metres / speed(engine, person) + delay, tick)


@kernel
def _find_place(engine: EngineState, person: Record, tick: int) -> tuple[int, int]:
    """Return the far threshold to move to, or NONE and when to try again."""
    link, now = engine.links[person.link], tick * TICK
    in_exchange = NONE
    if is_full(engine, link) and not will_stay_full(engine, link.to_zone, now):
        # A full zone admits someone only in exchange for one who comes out.
        in_exchange = _anyone_coming_out(engine, person.link)
        if in_exchange == NONE:
            attribute_delay(engine, person.link, engine.zones[link.to_zone].jammed_link, now)
            return NONE, tick_at(now + STANDSTILL)
    if not is_open(engine, link, now):
        return NONE, tick_at(engine.gates[link.gate])
    if in_exchange != NONE:
        back = engine.links[reverse(person.link)]
        if is_open(engine, back, now):
            return in_exchange, NEVER
        return NONE, tick_at(engine.gates[back.gate])
    own = own_threshold(engine, link, person.cell)
    free, oncomer, retry = _look_across(engine, person, own, tick)
    if free != NONE:
        if must_yield(engine, link, now):
            return NONE, tick + LOOK_AGAIN
        return free, NEVER
    if oncomer != NONE and is_open(engine, engine.links[reverse(person.link)], now):
        return oncomer, NEVER
    if _meet_obstruction(engine, person, own, tick):
        retry = min(retry, tick + LOOK_AGAIN)
    return NONE, retry


@kernel
def _take_place(engine: EngineState, person: Record, tick: int) -> tuple[bool, int]:
    """Enter a lift, a refuge or a goal if there is a place; or say when to try again."""
    link = engine.links[person.link]
    needed = (
        0 if engine.routes[person.profile, person.link].is_goal else places_needed(link, person)
    )
    if engine.places[link.pool] < needed:
        return False, tick + LOOK_AGAIN
    if not is_open(engine, link, tick * TICK):
        return False, tick_at(engine.gates[link.gate])
    engine.places[link.pool] -= needed
    return True, NEVER


@kernel
def cross(engine: EngineState, who: int, tick: int) -> int:
    """Pass the opening. Return PASSED, or the tick at which to try again unless woken."""
    person, now = engine.people[who], tick * TICK
    link = engine.links[person.link]
    own, reached, partner = NONE, NONE, NONE
    ends = engine.routes[person.profile, person.link].is_terminal
    if ends:
        passes, retry = _take_place(engine, person, tick)
    elif link.to_zone != NONE:
        reached, retry = _find_place(engine, person, tick)
        passes = reached != NONE
    else:
        passes, retry = is_open(engine, link, now), tick_at(engine.gates[link.gate])
    if not passes:
        set_at_door(engine, person, True)
        return retry
    if reached != NONE:
        own = own_threshold(engine, link, person.cell)
        count_merge(engine, link, now)
        partner = engine.cells[engine.thresholds[reached].cell].occupant
    movers = 1 if partner == NONE else 2
    for turn in range(movers):
        _leave(engine, partner if turn else who, tick)
    if reached == NONE:
        person.state, person.clock, person.stride_at = OFF_GRID if ends else OUT, now, now
        engine.run[0].alerted |= ends
        engine.run[0].active -= 1
        return PASSED
    squeeze = max(squeeze_time(engine.zones[link.zone]), squeeze_time(engine.zones[link.to_zone]))
    for turn in range(movers):
        mover, left, far = (partner, reached, own) if turn else (who, own, reached)
        _enter(engine, mover, left, far, squeeze * (movers - 1), tick)
    return PASSED
