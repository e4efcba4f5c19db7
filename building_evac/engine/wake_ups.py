"""Wakes the blocked people who wait for a cell that has been freed.

In a crowd, several people wait for each cell, and all but one would wake for nothing. So they stay
asleep, and a claim is noted for each, at the tick at which the cell's time gap ends. The claims
join that tick's random order. A claim wakes its person only if the cell has not yet been taken.
"""

from building_evac.engine.compiling import kernel
from building_evac.engine.gates import is_full
from building_evac.engine.link_pairs import reverse
from building_evac.engine.state import (
    BLOCKED,
    CLAIM_SLOTS,
    DUE,
    MOST_CLAIMS,
    NONE,
    EngineState,
    Record,
)
from building_evac.engine.steps import awaiting, first_of, neighbour
from building_evac.engine.timing_wheel import tick_at, unschedule, wake


@kernel
def wake_around(engine: EngineState, zone: Record, cell: int, tick: int) -> None:
    """Have those who wait for this cell look again once it is free, which is after this tick."""
    left, free_at = awaiting(engine, zone, cell), engine.cells[cell].free_at
    claims = engine.claims[free_at & (CLAIM_SLOTS - 1)]
    # A swap in this tick must know who is woken for the next. A published rule needs every bid.
    can_wait = (tick + 1 < free_at) & (free_at < tick + CLAIM_SLOTS) & (not zone.has_model)
    while left:
        beside, left = neighbour(zone, cell, first_of(left)), left & (left - 1)
        if can_wait and claims.count < MOST_CLAIMS:
            claims.from_cell[claims.count], claims.to_cell[claims.count] = beside, cell
            claims.count += 1
        elif engine.cells[beside].occupant != NONE:
            wake(engine.people, engine.wheel, engine.cells[beside].occupant, free_at)


@kernel
def add_claims(engine: EngineState, count: int, tick: int) -> int:
    """Add this tick's claims to the `count` people who are due, and return the new count.

    A claim's number is written as `~number`, which is negative, to tell it from a person's.
    """
    claims = engine.claims[tick & (CLAIM_SLOTS - 1)]
    for number in range(claims.count):
        engine.lists[DUE, count + number] = ~number
    total, claims.count = count + claims.count, 0
    return int(total)


@kernel
def wake_claimant(engine: EngineState, number: int, tick: int) -> int:
    """Wake and return whoever made this claim; NONE if the cell is taken, or they are awake."""
    claims = engine.claims[tick & (CLAIM_SLOTS - 1)]
    who = engine.cells[claims.from_cell[number]].occupant
    if engine.cells[claims.to_cell[number]].occupant != NONE or who == NONE:
        return NONE
    if engine.people[who].state != BLOCKED or engine.people[who].due == NONE:
        return NONE
    unschedule(engine.people, engine.wheel, who)
    return int(who)


@kernel
def wake_those_at_doors(engine: EngineState, zone: Record, cell: int, tick: int) -> None:
    """Wake those who are held at an opening into the zone, if this freed cell could let them in.

    It could if it lies before their opening, or if the zone was full.
    """
    wakes_all = (zone.count + 1 >= zone.capacity) | zone.has_hazards  # fire moves thresholds
    for index in range(zone.first_link, zone.first_link + zone.link_count):
        out = engine.links_out[index]
        link = engine.links[reverse(out)]
        if not link.count_at_door:
            continue
        is_before_it = engine.fields[engine.links[out].field + cell] == 0
        has_room = (not is_full(engine, link)) | (engine.links[out].count_at_door > 0)
        if not (has_room & (wakes_all | is_before_it)):
            continue
        ready = max(tick, tick_at(engine.gates[link.gate]))
        for row in range(link.first_threshold, link.first_threshold + link.threshold_count):
            who = engine.cells[engine.thresholds[row].cell].occupant
            if who != NONE:
                wake(engine.people, engine.wheel, who, ready)
