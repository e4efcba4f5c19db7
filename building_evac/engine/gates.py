"""Who may pass an opening now: its gate, the room beyond, and whose turn it is in a merge."""

from building_evac.engine.compiling import kernel
from building_evac.engine.link_pairs import reverse
from building_evac.engine.state import FROM_FLOOR, NONE, EngineState, Record

_CATCH_UP = 1.0  # s; a passage this late does not cost the queue its rate
STANDSTILL = 10.0  # s in which nobody enters or leaves a zone
_LONGEST_RING = 64  # zones
_MOST_OWED = 3.0  # passages that one stream may owe the other
_LONGEST_YIELD = 3.0  # s that space is kept for the stream whose turn it is


@kernel
def is_open(engine: EngineState, link: Record, now: float) -> bool:
    """Tell whether enough time has passed since the last passage of the link's gate."""
    return bool(link.headway == 0 or engine.gates[link.gate] <= now + 1e-6)


@kernel
def pass_gate(engine: EngineState, link: Record, now: float, door_passages: int) -> None:
    """Shut the link's gate for as long as this many passages take."""
    if link.headway > 0:
        free_at = engine.gates[link.gate]
        in_rhythm = now - free_at <= _CATCH_UP
        engine.gates[link.gate] = (free_at if in_rhythm else now) + door_passages * link.headway


@kernel
def is_losing_flow(engine: EngineState, link: Record, now: float) -> bool:
    """Tell whether the link's next passage is so late that its queue may not make up the time."""
    return bool(now - engine.gates[link.gate] > _CATCH_UP / 2)


@kernel
def is_full(engine: EngineState, link: Record) -> bool:
    """Tell whether the link leads into another zone that is at its jam density."""
    if link.to_zone == NONE or link.zone == link.to_zone:
        return False
    return bool(engine.zones[link.to_zone].count >= engine.zones[link.to_zone].capacity)


@kernel
def will_stay_full(engine: EngineState, number: int, now: float) -> bool:
    """Tell whether a full zone can never make room, so that someone has to squeeze in.

    Either nobody in it is going anywhere, or its crowd waits for a ring of other full zones.
    """
    zone, is_anyone_leaving = engine.zones[number], False
    if now - zone.changed_at < STANDSTILL:
        return False
    for index in range(zone.first_link, zone.first_link + zone.link_count):
        is_anyone_leaving |= engine.links[engine.links_out[index]].count_heading > 0
    for passed in range(_LONGEST_RING if is_anyone_leaving else 0):
        if zone.jammed_link == NONE or not is_full(engine, engine.links[zone.jammed_link]):
            return False
        if engine.links[zone.jammed_link].to_zone == number:
            return passed > 1  # two zones can exchange people
        zone = engine.zones[engine.links[zone.jammed_link].to_zone]
    return not is_anyone_leaving


@kernel
def _rivals(engine: EngineState, link: Record, now: float) -> tuple[bool, bool]:
    """Tell whether the other stream has someone waiting, and someone whose gate is open."""
    zone, waiting, ready = engine.zones[link.to_zone], False, False
    if link.stream:
        for index in range(zone.first_link, zone.first_link + zone.link_count):
            other = engine.links[reverse(engine.links_out[index])]
            if other.count_at_door and other.stream != link.stream:
                waiting = True
                ready = ready or is_open(engine, other, now)
    return waiting, ready


@kernel
def must_yield(engine: EngineState, link: Record, now: float) -> bool:
    """Give way only when space is short, so a narrow door never throttles a wide stair."""
    zone = engine.zones[link.to_zone]
    owed = zone.merge_credit if link.stream == FROM_FLOOR else -zone.merge_credit
    if owed >= 0 or now - zone.changed_at > _LONGEST_YIELD:
        return False
    waiting, ready = _rivals(engine, link, now)
    return ready or (waiting and 2 * zone.count >= zone.capacity)


@kernel
def count_merge(engine: EngineState, link: Record, now: float) -> None:
    """Note a passage onto a landing, so that the floor and the stair each get their share."""
    if _rivals(engine, link, now)[0]:
        zone = engine.zones[link.to_zone]
        credit = zone.merge_credit + engine.run[0].merge_share - (link.stream == FROM_FLOOR)
        zone.merge_credit = min(max(credit, -_MOST_OWED), _MOST_OWED)
