"""Books the time that people stand blocked, and traces it to the opening that causes it."""

from building_evac.engine.compiling import kernel
from building_evac.engine.state import BLOCKED, NONE, Record, Table, World

_BACKUP_LASTS = 10.0  # s for which an opening counts as backed up after it was last seen so


@kernel
def _root_cause(ways: Table, way: int, now: float) -> int:
    return int(ways[way].cause) if now - ways[way].backed_up_at < _BACKUP_LASTS else way


@kernel
def blame(ways: Table, way: int, further_on: int, now: float) -> None:
    """Note that `way` is held up by people who are waiting for `further_on`."""
    if further_on != NONE:
        ways[way].cause = _root_cause(ways, further_on, now)
        ways[way].backed_up_at = now


@kernel
def end_wait(world: World, person: Record, now: float) -> None:
    """Bring a blocked person's clock up to now."""
    if person.state != BLOCKED or now <= person.clock:
        return
    seconds = now - person.clock
    person.waited += seconds
    world.ways[person.way].waiting += seconds
    cause = world.ways[_root_cause(world.ways, person.way, now)]
    cause.caused += seconds
    cause.caused_from = min(cause.caused_from, person.clock)
    cause.caused_until = now
    person.clock = now
