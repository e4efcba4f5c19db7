"""The sub-step loop: those who are due decide, conflicts are settled, moves commit together."""

from collections.abc import Callable

from building_evac.engine.choice import choose_way
from building_evac.engine.compiling import entry_point, kernel, source_digest
from building_evac.engine.conflicts import claim, order_claimants
from building_evac.engine.floor_rule import steepest_descent
from building_evac.engine.moves import step, walk_for
from building_evac.engine.stair_rules import on_landing, on_treads
from building_evac.engine.starting import arrive, reroute, schedule_everyone, set_off, strand
from building_evac.engine.state import (
    BLOCKED,
    EXPECTED,
    NEVER,
    NONE,
    STANDING,
    STEEPEST_DESCENT,
    TICK,
    TREADS,
    Record,
    World,
)
from building_evac.engine.steps import STAY, neighbour, speed
from building_evac.engine.swaps import find_partner, swap
from building_evac.engine.transfers import PASSED, cross
from building_evac.engine.waiting import end_wait
from building_evac.engine.wheel import schedule, take_due

# Headings beyond the eight directions and STAY.
_CROSS, _SWAP, _ARRIVE = 9, 10, 11
_DECISIONS_IN_A_CALL = 500_000  # so that Python can show progress and notice Ctrl-C


@kernel
def _apply_rule(world: World, person: Record, tick: int) -> tuple[int, int]:
    rule = world.zones[person.zone].rule
    if rule == TREADS:
        return on_treads(world, person)
    if rule == STEEPEST_DESCENT or world.ways[person.way].side == 0:
        return steepest_descent(world, person, tick)
    return on_landing(world, person)


@kernel
def _block(world: World, who: int, retry: int, tick: int) -> None:
    """Sleep until woken, `retry`, or the time to think again about the way."""
    person = world.people[who]
    person.state = BLOCKED
    world.zones[person.zone].jammed_way = person.way
    schedule(world.people, world.wheel, who, max(tick + 1, min(retry, person.reconsider_at)))


@kernel
def _decide(world: World, who: int, tick: int) -> int:
    """Return the person's heading. Nobody moves here, so all see the same grid."""
    person = world.people[who]
    if person.state == EXPECTED:
        return _ARRIVE
    if tick >= person.reconsider_at:
        choose_way(world, person, tick)
    if person.way == NONE:
        strand(world, who)
        return NONE
    if person.state == STANDING:
        set_off(world, who, tick)
        return NONE
    if world.fields[world.ways[person.way].field + person.cell] == 0:
        return _CROSS
    direction, retry = _apply_rule(world, person, tick)
    if direction == NONE:
        _block(world, who, retry, tick)
        return _SWAP if retry == NEVER else NONE
    zone = world.zones[person.zone]
    if direction == STAY:
        end_wait(world, person, tick * TICK)
        walk_for(world, who, zone.step_u / speed(world, person), tick)
        return NONE
    if claim(world.cells[neighbour(zone, person.cell, direction)], tick):
        return direction
    _block(world, who, tick + 1, tick)
    return NONE


@kernel
def _settle(world: World, who: int, tick: int) -> None:
    """Carry out what depends on how the steps fell: crossings, swaps and arrivals."""
    person = world.people[who]
    if person.heading == _ARRIVE:
        arrive(world, who, tick)
    elif person.heading == _CROSS and (person.due == NONE or person.state == BLOCKED):
        retry = cross(world, who, tick)
        if retry != PASSED:
            _block(world, who, retry, tick)
    elif person.heading == _SWAP and person.state == BLOCKED and person.due > tick + 1:
        direction, retry = find_partner(world, person, tick)
        if direction != NONE:
            swap(world, who, direction, tick)
        elif retry < person.due:
            schedule(world.people, world.wheel, who, retry)


@kernel
def _run_tick(world: World, tick: int) -> int:
    count = take_due(world.people, world.wheel, tick, world.due)
    order_claimants(world.run[0], world.due, count)
    for index in range(count):
        world.people[world.due[index]].heading = _decide(world, world.due[index], tick)
    for index in range(count):
        who = world.due[index]
        if 0 <= world.people[who].heading < STAY:
            step(world, who, world.people[who].heading, tick)
    for index in range(count):
        _settle(world, world.due[index], tick)
    return count


def _compile(digest: int) -> Callable[[World, int], int]:
    def advance(world: World, stop: int) -> int:
        """Run the ticks before `stop`, or fewer if Python is needed sooner."""
        run = world.run[0]
        if not run.started:
            schedule_everyone(world)
        if run.routes_changed:
            reroute(world, run.tick)
        run.started, run.routes_changed, run.alerted = True, False, False
        budget = run.decisions + _DECISIONS_IN_A_CALL
        room_in_log = len(world.log) - len(world.people)
        while run.tick < stop and run.active and not run.alerted:
            if run.decisions >= budget or run.logged > room_in_log:
                break
            run.decisions += _run_tick(world, run.tick)
            run.tick += 1
        return digest

    return entry_point(advance)


advance = _compile(source_digest())
