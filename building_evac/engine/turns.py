"""The parts of a person's turn that are the same under every movement rule."""

from building_evac.engine.compiling import kernel
from building_evac.engine.exit_choice import choose_route
from building_evac.engine.starting import arrive, reroute, schedule_everyone, set_off, strand
from building_evac.engine.state import BLOCKED, NONE, NOT_ENTERED, PRE_MOVEMENT, EngineState
from building_evac.engine.swaps import find_partner, swap
from building_evac.engine.timing_wheel import schedule
from building_evac.engine.transfers import PASSED, cross

# Headings beyond the eight directions and STAY.
CROSS, SWAP, ARRIVE, UNDECIDED = 9, 10, 11, 12
ANY_STEP = 0xFF  # a set of directions, with one bit for each
_DECISIONS_IN_A_CALL = 500_000  # so that Python can show progress and notice Ctrl-C


@kernel
def begin_call(engine: EngineState) -> int:
    """Take in what Python has changed, and return the count of decisions at which to go back."""
    run = engine.run[0]
    run.alerted = False
    if not run.started:
        schedule_everyone(engine)
    if run.routes_changed:
        reroute(engine, run.tick)
    run.started, run.routes_changed = True, False
    return int(run.decisions + _DECISIONS_IN_A_CALL)


@kernel
def may_go_on(engine: EngineState, stop: int, budget: int) -> bool:
    """Tell whether to run another tick, or else return to Python."""
    run = engine.run[0]
    has_room = run.decisions < budget and run.logged <= len(engine.log) - len(engine.people)
    return bool(has_room and run.tick < stop and run.active != 0 and not run.alerted)


@kernel
def block(engine: EngineState, who: int, retry: int, tick: int, awaited: int) -> None:
    """Sleep until one of the `awaited` steps is free, `retry`, or the time to think again."""
    person = engine.people[who]
    person.state, engine.awaited_steps[person.cell] = BLOCKED, awaited
    engine.zones[person.zone].jammed_link = person.link
    schedule(engine.people, engine.wheel, who, max(tick + 1, min(retry, person.reconsider_at)))


@kernel
def prepare(engine: EngineState, who: int, tick: int) -> int:
    """Return the person's heading; UNDECIDED if that is for the movement rule to say."""
    person = engine.people[who]
    if person.state == NOT_ENTERED:
        return ARRIVE
    if tick >= person.reconsider_at:
        choose_route(engine, person, tick)
    if person.link == NONE:
        strand(engine, who)
        return NONE
    if person.state == PRE_MOVEMENT:
        set_off(engine, who, tick)
        return NONE
    is_on_threshold = engine.fields[engine.links[person.link].field + person.cell] == 0
    return int(UNDECIDED + (CROSS - UNDECIDED) * is_on_threshold)  # branch-free, for speed


@kernel
def change_zone(engine: EngineState, who: int, tick: int) -> None:
    """Carry out an arrival or a crossing."""
    person = engine.people[who]
    if person.heading == ARRIVE:
        arrive(engine, who, tick)
    elif person.heading == CROSS and (person.due == NONE or person.state == BLOCKED):
        retry = cross(engine, who, tick)
        if retry != PASSED:
            block(engine, who, retry, tick, 0)  # only the far side can let them on


@kernel
def squeeze_past(engine: EngineState, who: int, tick: int) -> None:
    """Carry out a swap, unless this tick's steps have made space."""
    person = engine.people[who]
    if person.heading == SWAP and person.state == BLOCKED and person.due > tick + 1:
        direction, retry = find_partner(engine, person, tick)
        if direction != NONE:
            swap(engine, who, direction, tick)
        elif retry < person.due:
            schedule(engine.people, engine.wheel, who, retry)
