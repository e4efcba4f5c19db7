"""Books the time that people stand blocked, and traces it to the opening that causes it."""

from building_evac.engine.compiling import kernel
from building_evac.engine.gates import is_losing_flow
from building_evac.engine.state import BLOCKED, NONE, EngineState, Record

_BACKUP_LASTS = 10.0  # s for which an opening counts as backed up after it was last seen so


@kernel
def _is_held_up(engine: EngineState, link: Record, now: float) -> bool:
    """Tell whether a queue beyond the link is costing it flow. A short pause beyond it does not."""
    return bool(link.is_obstructed and link.count_at_door and is_losing_flow(engine, link, now))


@kernel
def _root_cause(engine: EngineState, number: int, now: float) -> int:
    link = engine.links[number]
    is_backed_up = now - link.backed_up_at < _BACKUP_LASTS or _is_held_up(engine, link, now)
    return int(link.cause) if is_backed_up else number


@kernel
def attribute_delay(engine: EngineState, link: int, further_on: int, now: float) -> None:
    """Note that `link` is held up by people who are waiting for `further_on`."""
    if further_on != NONE:
        engine.links[link].cause = _root_cause(engine, further_on, now)
        engine.links[link].is_obstructed = True


@kernel
def end_obstruction(engine: EngineState, link: Record, now: float) -> None:
    """Note that someone is about to pass the link, and whether a queue beyond has delayed them."""
    if _is_held_up(engine, link, now):
        link.backed_up_at = now
    link.is_obstructed = False


@kernel
def end_wait(engine: EngineState, person: Record, now: float) -> None:
    """Bring a blocked person's clock up to now."""
    if person.state != BLOCKED or now <= person.clock:
        return
    seconds = now - person.clock
    person.waited += seconds
    engine.links[person.link].waiting += seconds
    cause = engine.links[_root_cause(engine, person.link, now)]
    cause.caused += seconds
    cause.caused_from = min(cause.caused_from, person.clock)
    cause.caused_until = now
    person.clock = now
