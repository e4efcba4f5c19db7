"""The sub-step loop for any movement rule and any conflict rule."""

from collections.abc import Callable

from building_evac.engine.compiling import entry_point, kernel, source_digest
from building_evac.engine.conflicts import order_claimants
from building_evac.engine.indexing import never_negative
from building_evac.engine.moves import step
from building_evac.engine.ranked.allocation import allocate
from building_evac.engine.ranked.scoring import score_cells
from building_evac.engine.ranked.state import MEMORY, Ranking
from building_evac.engine.ranked.surroundings import moves_in_files
from building_evac.engine.stair_rules import follows_stair_rule, rest
from building_evac.engine.state import BLOCKED, NONE, WALKING, World
from building_evac.engine.steps import STAY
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
from building_evac.engine.wheel import schedule, take_due


@kernel
def _waits_for_step(world: World, who: int, tick: int) -> bool:
    """Where everyone steps together, hold back whoever is due between two steps."""
    person = world.people[who]
    every = world.zones[person.zone].step_ticks
    if every == 0 or tick % every == 0 or person.state not in (WALKING, BLOCKED):
        return False
    schedule(world.people, world.wheel, who, tick + every - tick % every)
    return True


@kernel
def _commit(world: World, ranking: Ranking, who: int, tick: int) -> None:
    person, mind = world.people[who], ranking.minds[who]
    if person.heading == STAY:
        if follows_stair_rule(world, person) and ranking.scores[who, STAY] == 0:
            rest(world, who, tick)
            return
        zone = world.zones[person.zone]
        # A file moves off as one only if all in it are awake.
        in_file = moves_in_files(zone, ranking.styles[person.zone])
        block(world, who, tick + zone.step_ticks if in_file else mind.retry, tick)
        person.heading = SWAP if mind.stuck else NONE
        return
    ranking.visited[who, mind.remembered % MEMORY] = person.cell
    ranking.marks[person.cell].trail += 1
    mind.remembered += 1
    mind.facing = person.heading
    step(world, who, person.heading, tick)


@kernel
def _run_tick(world: World, ranking: Ranking, tick: int) -> int:
    count, deciding = take_due(world.people, world.wheel, tick, world.due), 0
    order_claimants(world.run[0], world.due, count)
    for index in range(count):
        who = world.due[index]
        waits = _waits_for_step(world, who, tick)
        world.people[who].heading = NONE if waits else prepare(world, who, tick)
    for index in range(count):
        who = world.due[index]
        zone = world.people[who].zone
        change_zone(world, who, tick)
        if world.people[who].heading == UNDECIDED:
            ranking.minds[who].deciding_at, ranking.bidders[0, deciding] = tick, who
            deciding += 1
        elif world.people[who].zone != zone:
            ranking.minds[who].facing = NONE  # each zone has its own axes
    for index in range(deciding):
        score_cells(world, ranking, ranking.bidders[0, index], tick)
    allocate(world, ranking, deciding, tick)
    for index in range(count):
        if ranking.minds[world.due[index]].deciding_at == tick:
            _commit(world, ranking, world.due[index], tick)
    for index in range(count):
        squeeze_past(world, world.due[index], tick)
    return count


def _compile(digest: int) -> Callable[[World, Ranking, int], int]:
    def advance_ranked(given: World, given_ranking: Ranking, stop: int) -> int:
        """Run the ticks before `stop`, or fewer if Python is needed sooner."""
        world, ranking = never_negative(given), never_negative(given_ranking)
        run, budget = world.run[0], begin_call(world)
        while may_go_on(world, stop, budget) and ranking.faulty_zone[0] == NONE:
            run.decisions += _run_tick(world, ranking, run.tick)
            run.tick += 1
        return digest

    return entry_point(advance_ranked)


advance_ranked = _compile(source_digest())
