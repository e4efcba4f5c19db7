"""The sub-step loop: those who are due decide, conflicts are settled, moves commit together.

A zone with a published rule takes a branch of its own. Where no zone has one, `models` is None,
and numba leaves that branch out when it compiles the loop.
"""

from building_evac.engine.compiling import entry_point, kernel
from building_evac.engine.conflicts import order_claimants
from building_evac.engine.decisions import decide_on_flight, decide_on_level
from building_evac.engine.indexing import for_kernels
from building_evac.engine.models.state import ModelState
from building_evac.engine.models.turns import take_model_turns, waits_for_step
from building_evac.engine.moves import step
from building_evac.engine.state import (
    DUE,
    NONE,
    ON_FLIGHTS,
    ON_LANDINGS,
    OTHERS,
    STEPPING,
    TREADS,
    EngineState,
)
from building_evac.engine.steps import STAY
from building_evac.engine.timing_wheel import take_due
from building_evac.engine.turns import (
    UNDECIDED,
    begin_call,
    change_zone,
    may_go_on,
    prepare,
    squeeze_past,
)
from building_evac.engine.wake_ups import add_claims, wake_claimant


@kernel
def _add_if(engine: EngineState, row: int, length: int, who: int, belongs: bool) -> int:
    """Add the person to a list if they belong, and return its length. Branch-free, for speed."""
    engine.lists[row, length] = who
    return length + belongs


@kernel
def _list_by_heading(
    engine: EngineState, who: int, heading: int, stepping: int, others: int
) -> tuple[int, int]:
    """List the person for what they have decided to do, and return those two lists' lengths."""
    return (
        _add_if(engine, STEPPING, stepping, who, (heading >= 0) & (heading < STAY)),
        _add_if(engine, OTHERS, others, who, (heading > STAY) & (heading != UNDECIDED)),
    )


@kernel
def _decide(
    engine: EngineState, models: ModelState | None, due: int, tick: int
) -> tuple[int, int, int]:
    """Let those who are due decide. Return how many step, do something else, or await a model.

    People on flights and on landings decide in lists of their own, since one rule at a time is
    quicker. Only people in one zone contest a cell, and they keep their order.
    """
    on_flights = on_landings = stepping = others = modelled = 0
    for index in range(due):
        entry = engine.lists[DUE, index]
        who = entry if entry >= 0 else wake_claimant(engine, ~entry, tick)
        if who == NONE:
            continue
        engine.run[0].decisions += 1
        person = engine.people[who]
        if models is not None and waits_for_step(engine, who, tick):
            continue
        heading, zone = prepare(engine, who, tick), engine.zones[person.zone]
        person.heading = heading
        if models is not None and zone.has_model:
            models.due[modelled] = who
            modelled += 1
            continue
        if not zone.on_stair and heading == UNDECIDED:
            person.heading = heading = decide_on_level(engine, who, tick)
        is_undecided, is_flight = heading == UNDECIDED, zone.rule == TREADS
        on_flights = _add_if(engine, ON_FLIGHTS, on_flights, who, is_undecided & is_flight)
        on_landings = _add_if(engine, ON_LANDINGS, on_landings, who, is_undecided & (not is_flight))
        stepping, others = _list_by_heading(engine, who, heading, stepping, others)
    for index in range(on_flights):
        who = engine.lists[ON_FLIGHTS, index]
        engine.people[who].heading = heading = decide_on_flight(engine, who, tick)
        stepping, others = _list_by_heading(engine, who, heading, stepping, others)
    for index in range(on_landings):
        who = engine.lists[ON_LANDINGS, index]
        engine.people[who].heading = heading = decide_on_level(engine, who, tick)
        stepping, others = _list_by_heading(engine, who, heading, stepping, others)
    return stepping, others, modelled


@kernel
def _run_tick(engine: EngineState, models: ModelState | None, tick: int) -> None:
    due = take_due(engine.people, engine.wheel, tick, engine.lists[DUE])
    due = add_claims(engine, due, tick)
    order_claimants(engine.run[0], engine.lists[DUE], due)
    stepping, others, modelled = _decide(engine, models, due, tick)
    for index in range(stepping):
        who = engine.lists[STEPPING, index]
        step(engine, who, engine.people[who].heading, tick)
    for index in range(others):
        change_zone(engine, engine.lists[OTHERS, index], tick)
        squeeze_past(engine, engine.lists[OTHERS, index], tick)
    if models is not None and modelled:
        take_model_turns(engine, models, modelled, tick)
        engine.run[0].alerted |= models.faulty_zone[0] != NONE


@entry_point
def advance(given: EngineState, given_models: ModelState | None, stop: int) -> None:
    """Run the ticks before `stop`, or fewer if Python is needed sooner."""
    engine, models = for_kernels(given), for_kernels(given_models)
    run, budget = engine.run[0], begin_call(engine)
    while may_go_on(engine, stop, budget):
        _run_tick(engine, models, run.tick)
        run.tick += 1
