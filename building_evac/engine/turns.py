"""The parts of a person's turn that are the same under every movement rule."""

from building_evac.engine.choice import choose_way
from building_evac.engine.compiling import kernel
from building_evac.engine.starting import arrive, reroute, schedule_everyone, set_off, strand
from building_evac.engine.state import BLOCKED, EXPECTED, NONE, STANDING, World
from building_evac.engine.swaps import find_partner, swap
from building_evac.engine.transfers import PASSED, cross
from building_evac.engine.wheel import schedule

# Headings beyond the eight directions and STAY.
CROSS, SWAP, ARRIVE, UNDECIDED = 9, 10, 11, 12
_DECISIONS_IN_A_CALL = 500_000  # so that Python can show progress and notice Ctrl-C


@kernel
def begin_call(world: World) -> int:
    """Take in what Python has changed, and return the count of decisions at which to go back."""
    run = world.run[0]
    if not run.started:
        schedule_everyone(world)
    if run.routes_changed:
        reroute(world, run.tick)
    run.started, run.routes_changed, run.alerted = True, False, False
    return int(run.decisions + _DECISIONS_IN_A_CALL)


@kernel
def may_go_on(world: World, stop: int, budget: int) -> bool:
    run = world.run[0]
    has_room = run.decisions < budget and run.logged <= len(world.log) - len(world.people)
    return bool(has_room and run.tick < stop and run.active != 0 and not run.alerted)


@kernel
def block(world: World, who: int, retry: int, tick: int) -> None:
    """Sleep until woken, `retry`, or the time to think again about the way."""
    person = world.people[who]
    person.state = BLOCKED
    world.zones[person.zone].jammed_way = person.way
    schedule(world.people, world.wheel, who, max(tick + 1, min(retry, person.reconsider_at)))


@kernel
def prepare(world: World, who: int, tick: int) -> int:
    """Return the person's heading; UNDECIDED if that is for the movement rule to say."""
    person = world.people[who]
    if person.state == EXPECTED:
        return ARRIVE
    if tick >= person.reconsider_at:
        choose_way(world, person, tick)
    if person.way == NONE:
        strand(world, who)
        return NONE
    if person.state == STANDING:
        set_off(world, who, tick)
        return NONE
    return CROSS if world.fields[world.ways[person.way].field + person.cell] == 0 else UNDECIDED


@kernel
def change_zone(world: World, who: int, tick: int) -> None:
    """Carry out an arrival or a crossing."""
    person = world.people[who]
    if person.heading == ARRIVE:
        arrive(world, who, tick)
    elif person.heading == CROSS and (person.due == NONE or person.state == BLOCKED):
        retry = cross(world, who, tick)
        if retry != PASSED:
            block(world, who, retry, tick)


@kernel
def squeeze_past(world: World, who: int, tick: int) -> None:
    """Carry out a swap, unless this tick's steps have made space."""
    person = world.people[who]
    if person.heading == SWAP and person.state == BLOCKED and person.due > tick + 1:
        direction, retry = find_partner(world, person, tick)
        if direction != NONE:
            swap(world, who, direction, tick)
        elif retry < person.due:
            schedule(world.people, world.wheel, who, retry)
