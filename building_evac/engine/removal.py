"""Takes people off the grid, between ticks."""

from collections.abc import Callable

from building_evac.engine.choice import make_for
from building_evac.engine.compiling import entry_point, source_digest
from building_evac.engine.moves import vacate
from building_evac.engine.state import NONE, STRANDED, TICK, Table, World
from building_evac.engine.transfers import count_in
from building_evac.engine.waiting import end_wait
from building_evac.engine.wheel import unschedule


def _compile(digest: int) -> Callable[[World, Table, int], int]:
    def remove(world: World, chosen: Table, state: int) -> int:
        """Free their cells and give them this state. Their `zone` and `cell` stay as they were."""
        run = world.run[0]
        for who in chosen:
            person = world.people[who]
            zone, now = world.zones[person.zone], run.tick * TICK
            end_wait(world, person, now)
            make_for(world, person, NONE)
            unschedule(world.people, world.wheel, who)
            run.active -= person.state != STRANDED
            person.state = state
            count_in(world, zone, -1, now)
            vacate(world, zone, person.cell, run.tick, 0.0)
        return digest

    return entry_point(remove)


remove = _compile(source_digest())
