"""The conflict rules: who gets a cell that several have chosen, and what the others do."""

import math

from building_evac.engine.compiling import kernel
from building_evac.engine.models.scoring import first_choice
from building_evac.engine.models.state import (
    COMPETENCE,
    COMPETITIVENESS,
    RANDOM,
    SIGHT_AND_DISTANCE,
    ModelState,
)
from building_evac.engine.models.surroundings import (
    can_claim,
    step_length_in_cells,
    target_of,
    turn_between,
)
from building_evac.engine.models.transfer_intensity import is_stopped_by_repulsion
from building_evac.engine.rng import uniform
from building_evac.engine.state import NONE, EngineState, Table
from building_evac.engine.steps import STAY

_COIN_TOSS_GAP = 0.2  # in competitiveness; Jiang and Liu
_EQUAL = 1e-9


@kernel
def sight_and_distance(in_sight: bool, distance: float, all_distances: float) -> float:
    """Equation 14 of Zhang, Zhu and Liu."""
    return in_sight + (2 - in_sight) * (1 - distance / all_distances)


@kernel
def _merit(engine: EngineState, models: ModelState, who: int, all_distances: float) -> float:
    person, person_model = engine.people[who], models.people[who]
    conflict = models.parameters[person.zone].conflict
    if person.heading == STAY:  # nobody is pushed out of their own cell
        return 1e9
    if conflict == SIGHT_AND_DISTANCE:
        in_sight = (
            person_model.facing == NONE or turn_between(person_model.facing, person.heading) <= 2
        )
        return sight_and_distance(in_sight, step_length_in_cells(person.heading), all_distances)
    if conflict == COMPETITIVENESS:
        return 1e6 if person_model.holds else float(person_model.competitiveness)
    return float(person_model.condition * person_model.strength) if conflict == COMPETENCE else 0.0


@kernel
def _winner(engine: EngineState, models: ModelState, first: int) -> int:
    """Draw one of the claimants whose merit is as good as the best."""
    conflict = models.parameters[engine.people[first].zone].conflict
    who, all_distances = first, 0.0
    while who != NONE:
        all_distances += step_length_in_cells(engine.people[who].heading)
        who = models.people[who].rival
    who, enough = first, -math.inf
    while who != NONE:
        enough = max(enough, _merit(engine, models, who, all_distances))
        who = models.people[who].rival
    enough -= _COIN_TOSS_GAP if conflict == COMPETITIVENESS else _EQUAL
    who, winner, equals = first, first, 0
    while who != NONE:
        if _merit(engine, models, who, all_distances) >= enough:
            equals += 1
            if uniform(engine.run[0]) * equals < 1:
                winner = who
        who = models.people[who].rival
    return winner


@kernel
def _chooses_again(engine: EngineState, models: ModelState, who: int) -> bool:
    return bool(models.parameters[engine.people[who].zone].conflict >= COMPETITIVENESS)


@kernel
def _is_mutual(engine: EngineState, models: ModelState, who: int, target: int, tick: int) -> bool:
    person, other = engine.people[who], engine.cells[target].occupant
    if models.parameters[person.zone].conflict != RANDOM or other == NONE:
        return False
    is_deciding = models.people[other].deciding_at == tick
    return bool(is_deciding and first_choice(models, other) == person.heading ^ 4)


@kernel
def _bid(engine: EngineState, models: ModelState, who: int, tick: int) -> None:
    """Claim the best cell that is to be had; in the end, the person's own."""
    person = engine.people[who]
    while True:
        person.heading = first_choice(models, who)
        target = target_of(engine, person, person.heading)
        if person.heading == STAY or can_claim(engine, models, person, target, tick):
            break
        if _is_mutual(engine, models, who, target, tick):
            break
        if not _chooses_again(engine, models, who):
            person.heading, target = STAY, person.cell
            break
        models.scores[who, person.heading] = -math.inf
    claim = models.cells[target]
    models.people[who].rival = claim.claimant if claim.claimed_at == tick else NONE
    claim.claimed_at, claim.claimant = tick, who


@kernel
def _is_stand_off(engine: EngineState, models: ModelState, first: int) -> bool:
    """Draw whether all the claimants give way. They never do if one already has the cell."""
    who = first
    while who != NONE:
        if models.people[who].holds or engine.people[who].heading == STAY:
            return False
        who = models.people[who].rival
    return is_stopped_by_repulsion(engine, models, engine.people[first])


@kernel
def _stand_off(models: ModelState, cell: int, again: Table, count: int, tick: int) -> int:
    """Keep the cell empty. Its claimants bid again, with nothing left to choose but their own."""
    claim = models.cells[cell]
    who = claim.claimant
    while who != NONE:
        for direction in range(8):
            models.scores[who, direction] = -math.inf
        again[count] = who
        who, count = models.people[who].rival, count + 1
    claim.claimant, claim.claimed_at, claim.stand_off_at = NONE, NONE, tick
    return count


@kernel
def _judge(
    engine: EngineState, models: ModelState, cell: int, again: Table, count: int, tick: int
) -> int:
    """Leave the cell one claimant at most. Add those who choose again, and return the new count."""
    who = models.cells[cell].claimant
    if who == NONE:
        return count
    is_contested = models.people[who].rival != NONE
    if is_contested and _is_stand_off(engine, models, who):
        return _stand_off(models, cell, again, count, tick)
    winner = _winner(engine, models, who) if is_contested else who
    while who != NONE:
        person_model, person = models.people[who], engine.people[who]
        person_model.holds = who == winner
        if who != winner:
            models.scores[who, person.heading] = -math.inf
            person.heading = STAY
            if _chooses_again(engine, models, who):
                again[count] = who
                count += 1
        who = person_model.rival
    models.cells[cell].claimant, models.people[winner].rival = winner, NONE
    return count


@kernel
def allocate(engine: EngineState, models: ModelState, count: int, tick: int) -> None:
    """Give those in the first row of `bidders` headings that lead to different cells."""
    row = 0
    while count:
        bidders, again, losers = models.bidders[row], models.bidders[1 - row], 0
        for index in range(count):
            _bid(engine, models, bidders[index], tick)
        # Judging changes headings, so the cells are noted first.
        for index in range(count):
            person = engine.people[bidders[index]]
            bidders[index] = target_of(engine, person, person.heading)
        for index in range(count):
            losers = _judge(engine, models, bidders[index], again, losers, tick)
        row, count = 1 - row, losers
