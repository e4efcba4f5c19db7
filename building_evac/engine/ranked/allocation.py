"""The conflict rules: who gets a cell that several have chosen, and what the others do."""

import math

from building_evac.engine.chance import uniform
from building_evac.engine.compiling import kernel
from building_evac.engine.ranked.scoring import first_choice
from building_evac.engine.ranked.state import (
    COMPETENCE,
    COMPETITIVENESS,
    RANDOM,
    SIGHT_AND_DISTANCE,
    Ranking,
)
from building_evac.engine.ranked.surroundings import (
    can_claim,
    cells_long,
    target_of,
    turn_between,
)
from building_evac.engine.state import NONE, Table, World
from building_evac.engine.steps import STAY

_COIN_TOSS_GAP = 0.2  # in competitiveness; Jiang and Liu
_EQUAL = 1e-9


@kernel
def sight_and_distance(in_sight: bool, distance: float, all_distances: float) -> float:
    """Equation 14 of Zhang, Zhu and Liu."""
    return in_sight + (2 - in_sight) * (1 - distance / all_distances)


@kernel
def _merit(world: World, ranking: Ranking, who: int, all_distances: float) -> float:
    person, mind = world.people[who], ranking.minds[who]
    conflict = ranking.styles[person.zone].conflict
    if person.heading == STAY:  # nobody is pushed out of their own cell
        return 1e9
    if conflict == SIGHT_AND_DISTANCE:
        in_sight = mind.facing == NONE or turn_between(mind.facing, person.heading) <= 2
        return sight_and_distance(in_sight, cells_long(person.heading), all_distances)
    if conflict == COMPETITIVENESS:
        return 1e6 if mind.holds else float(mind.competitiveness)
    return float(mind.condition * mind.strength) if conflict == COMPETENCE else 0.0


@kernel
def _winner(world: World, ranking: Ranking, first: int) -> int:
    """Draw one of the claimants whose merit is as good as the best."""
    conflict = ranking.styles[world.people[first].zone].conflict
    who, all_distances = first, 0.0
    while who != NONE:
        all_distances += cells_long(world.people[who].heading)
        who = ranking.minds[who].rival
    who, enough = first, -math.inf
    while who != NONE:
        enough = max(enough, _merit(world, ranking, who, all_distances))
        who = ranking.minds[who].rival
    enough -= _COIN_TOSS_GAP if conflict == COMPETITIVENESS else _EQUAL
    who, winner, equals = first, first, 0
    while who != NONE:
        if _merit(world, ranking, who, all_distances) >= enough:
            equals += 1
            if uniform(world.run[0]) * equals < 1:
                winner = who
        who = ranking.minds[who].rival
    return winner


@kernel
def _chooses_again(world: World, ranking: Ranking, who: int) -> bool:
    return bool(ranking.styles[world.people[who].zone].conflict >= COMPETITIVENESS)


@kernel
def _is_mutual(world: World, ranking: Ranking, who: int, target: int, tick: int) -> bool:
    person, other = world.people[who], world.cells[target].occupant
    if ranking.styles[person.zone].conflict != RANDOM or other == NONE:
        return False
    is_deciding = ranking.minds[other].deciding_at == tick
    return bool(is_deciding and first_choice(ranking, other) == person.heading ^ 4)


@kernel
def _bid(world: World, ranking: Ranking, who: int, tick: int) -> None:
    """Claim the best cell that is to be had; in the end, the person's own."""
    person = world.people[who]
    while True:
        person.heading = first_choice(ranking, who)
        target = target_of(world, person, person.heading)
        if person.heading == STAY or can_claim(world, ranking, person, target, tick):
            break
        if _is_mutual(world, ranking, who, target, tick):
            break
        if not _chooses_again(world, ranking, who):
            person.heading, target = STAY, person.cell
            break
        ranking.scores[who, person.heading] = -math.inf
    mark = ranking.marks[target]
    ranking.minds[who].rival = mark.claimant if mark.claimed_at == tick else NONE
    mark.claimed_at, mark.claimant = tick, who


@kernel
def _judge(world: World, ranking: Ranking, cell: int, again: Table, count: int) -> int:
    """Leave the cell one claimant. Add the losers who choose again, and return the new count."""
    who = ranking.marks[cell].claimant
    winner = who if ranking.minds[who].rival == NONE else _winner(world, ranking, who)
    while who != NONE:
        mind, person = ranking.minds[who], world.people[who]
        mind.holds = who == winner
        if who != winner:
            ranking.scores[who, person.heading] = -math.inf
            person.heading = STAY
            if _chooses_again(world, ranking, who):
                again[count] = who
                count += 1
        who = mind.rival
    ranking.marks[cell].claimant, ranking.minds[winner].rival = winner, NONE
    return count


@kernel
def allocate(world: World, ranking: Ranking, count: int, tick: int) -> None:
    """Give those in the first row of `bidders` headings that lead to different cells."""
    row = 0
    while count:
        bidders, again, losers = ranking.bidders[row], ranking.bidders[1 - row], 0
        for index in range(count):
            _bid(world, ranking, bidders[index], tick)
        # Judging changes headings, so the cells are noted first.
        for index in range(count):
            person = world.people[bidders[index]]
            bidders[index] = target_of(world, person, person.heading)
        for index in range(count):
            losers = _judge(world, ranking, bidders[index], again, losers)
        row, count = 1 - row, losers
