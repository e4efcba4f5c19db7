"""The part of a tick for zones that have a published rule, or a user's own."""

from building_evac.engine.compiling import kernel, subroutine
from building_evac.engine.models.allocation import allocate
from building_evac.engine.models.scoring import score_cells
from building_evac.engine.models.state import ModelState
from building_evac.engine.models.surroundings import can_enter_vacated_cell
from building_evac.engine.models.transfer_intensity import is_stopped_by_friction
from building_evac.engine.models.visits import lay_trail
from building_evac.engine.moves import step
from building_evac.engine.stair_rules import follows_stair_rule, rest
from building_evac.engine.state import BLOCKED, NONE, WALKING, EngineState
from building_evac.engine.steps import STAY
from building_evac.engine.timing_wheel import schedule
from building_evac.engine.turns import (
    ANY_STEP,
    SWAP,
    UNDECIDED,
    block,
    change_zone,
    squeeze_past,
)


@kernel
def waits_for_step(engine: EngineState, who: int, tick: int) -> bool:
    """Where everyone steps together, hold back whoever is due between two steps."""
    person = engine.people[who]
    every = engine.zones[person.zone].step_ticks
    if every == 0 or tick % every == 0 or person.state not in (WALKING, BLOCKED):
        return False
    schedule(engine.people, engine.wheel, who, tick + every - tick % every)
    return True


@kernel
def _commit(engine: EngineState, models: ModelState, who: int, tick: int) -> None:
    person, person_model = engine.people[who], models.people[who]
    if person.heading == STAY:
        if follows_stair_rule(engine, person) and models.scores[who, STAY] == 0:
            rest(engine, who, tick)
            return
        zone = engine.zones[person.zone]
        # A queue advances in one step only if everyone in it is due.
        advances_together = can_enter_vacated_cell(zone, models.parameters[person.zone])
        retry = tick + zone.step_ticks if advances_together else person_model.retry
        block(engine, who, retry, tick, ANY_STEP)
        person.heading = SWAP if person_model.stuck else NONE
        return
    lay_trail(models, who, person.cell)
    person_model.facing = person.heading
    step(engine, who, person.heading, tick)


@kernel
def _change_zone(engine: EngineState, models: ModelState, who: int, tick: int) -> None:
    person, person_model = engine.people[who], models.people[who]
    cell, passages = person.cell, engine.run[0].logged
    change_zone(engine, who, tick)
    if engine.run[0].logged != passages:
        lay_trail(models, who, cell)
    if person.zone != person_model.facing_zone:  # each zone has its own axes
        person_model.facing, person_model.facing_zone = NONE, person.zone


@subroutine
def take_model_turns(engine: EngineState, models: ModelState, count: int, tick: int) -> None:
    """Move the first `count` people in `models.due`, who have all been prepared for their turn."""
    deciding = 0
    for index in range(count):
        who = models.due[index]
        _change_zone(engine, models, who, tick)
        person, person_model = engine.people[who], models.people[who]
        if person.heading == UNDECIDED:
            person_model.deciding_at, models.bidders[0, deciding] = tick, who
            deciding += 1
    for index in range(deciding):
        score_cells(engine, models, models.bidders[0, index], tick)
    allocate(engine, models, deciding, tick)
    for index in range(count):  # before anyone moves, so that all meet the same neighbours
        who = models.due[index]
        has_chosen = models.people[who].deciding_at == tick
        if has_chosen and is_stopped_by_friction(engine, models, who, tick):
            engine.people[who].heading = STAY
    for index in range(count):
        if models.people[models.due[index]].deciding_at == tick:
            _commit(engine, models, models.due[index], tick)
    for index in range(count):
        squeeze_past(engine, models.due[index], tick)
