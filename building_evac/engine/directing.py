"""Lets Python take people off the grid, put them back or start them, between ticks."""

from collections.abc import Callable

from building_evac.engine.choice import make_for
from building_evac.engine.compiling import entry_point, kernel, source_digest
from building_evac.engine.moves import vacate
from building_evac.engine.state import (
    BLOCKED,
    EXPECTED,
    NONE,
    STANDING,
    STRANDED,
    TICK,
    Table,
    World,
)
from building_evac.engine.transfers import count_in
from building_evac.engine.waiting import end_wait
from building_evac.engine.wheel import schedule, tick_at, unschedule


@kernel
def _direct(world: World, who: int, state: int, time: float) -> None:
    run, person = world.run[0], world.people[who]
    now = run.tick * TICK
    end_wait(world, person, now)
    make_for(world, person, NONE)
    unschedule(world.people, world.wheel, who)
    run.active += int(state <= BLOCKED) - int(person.state <= BLOCKED)
    if STANDING <= person.state <= STRANDED and state != STANDING:
        count_in(world, world.zones[person.zone], -1, now)
        vacate(world, world.zones[person.zone], person.cell, run.tick, 0.0)
    person.state, person.stride_from = state, person.cell
    if state in (EXPECTED, STANDING):
        person.clock, person.delay, person.reconsider_at = max(time, now), 0.0, 0
        schedule(world.people, world.wheel, who, max(run.tick, tick_at(time)))


def _compile(digest: int) -> Callable[[World, Table, int, Table], int]:
    def direct(world: World, chosen: Table, state: int, times: Table) -> int:
        """Give each this state. Their `zone` and `cell` stay as they are.

        STANDING has someone on the grid set off at their time, and EXPECTED has someone enter
        then. Any other state takes them off the grid.
        """
        for index in range(len(chosen)):
            _direct(world, chosen[index], state, times[index])
        return digest

    return entry_point(direct)


direct = _compile(source_digest())
