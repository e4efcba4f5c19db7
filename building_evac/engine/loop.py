"""The sub-step loop: those who are due decide, conflicts are settled, moves commit together.

This loop knows the default rules only. `ranked.loop` knows them all, at some cost in speed.
"""

from collections.abc import Callable

from building_evac.engine.compiling import entry_point, kernel, source_digest
from building_evac.engine.conflicts import order_claimants
from building_evac.engine.floor_rule import steepest_descent
from building_evac.engine.indexing import never_negative
from building_evac.engine.moves import step
from building_evac.engine.stair_rules import follows_stair_rule, on_stair, rest
from building_evac.engine.state import NEVER, NONE, World
from building_evac.engine.steps import STAY, neighbour
from building_evac.engine.turns import (
    SWAP,
    UNDECIDED,
    begin_call,
    block,
    change_zone,
    may_go_on,
    prepare,
    squeeze_past,
)
from building_evac.engine.wheel import take_due


@kernel
def _decide(world: World, who: int, tick: int) -> int:
    """Return the person's heading, and claim the cell. No cell is freed until all have chosen."""
    heading, person = prepare(world, who, tick), world.people[who]
    if heading != UNDECIDED:
        return heading
    if follows_stair_rule(world, person):
        direction, retry = on_stair(world, person, tick)
    else:
        direction, retry = steepest_descent(world, person, tick)
    if direction == NONE:
        block(world, who, retry, tick)
        is_alike = world.ways[person.way].bound == world.zones[person.zone].count
        return SWAP if (retry == NEVER) & (not is_alike) else NONE
    if direction == STAY:
        rest(world, who, tick)
        return NONE
    world.cells[neighbour(world.zones[person.zone], person.cell, direction)].occupant = who
    return direction


@kernel
def _run_tick(world: World, tick: int) -> int:
    count = take_due(world.people, world.wheel, tick, world.due)
    order_claimants(world.run[0], world.due, count)
    steppers = others = 0
    for index in range(count):
        who = world.due[index]
        heading = world.people[who].heading = _decide(world, who, tick)
        # Written to both lists and counted in one, which spares the processor a guess.
        world.due[steppers], world.due[len(world.people) + others] = who, who
        steppers += (heading >= 0) & (heading < STAY)
        others += heading > STAY
    for index in range(steppers):
        step(world, world.due[index], world.people[world.due[index]].heading, tick)
    for index in range(len(world.people), len(world.people) + others):
        change_zone(world, world.due[index], tick)
        squeeze_past(world, world.due[index], tick)
    return count


def _compile(digest: int) -> Callable[[World, int], int]:
    def advance(given: World, stop: int) -> int:
        """Run the ticks before `stop`, or fewer if Python is needed sooner."""
        world = never_negative(given)
        run, budget = world.run[0], begin_call(world)
        while may_go_on(world, stop, budget):
            run.decisions += _run_tick(world, run.tick)
            run.tick += 1
        return digest

    return entry_point(advance)


advance = _compile(source_digest())
