"""Who may pass an opening now: its gate, the room beyond, and whose turn it is in a merge."""

from building_evac.engine.compiling import kernel
from building_evac.engine.state import FROM_FLOOR, Record, World

_CATCH_UP = 1.0  # s; a passage this late does not cost the queue its rate
_MOST_OWED = 3.0  # passages that one stream may owe the other
_LONGEST_YIELD = 3.0  # s that space is kept for the stream whose turn it is


@kernel
def is_open(world: World, way: Record, now: float) -> bool:
    return bool(way.headway == 0 or world.gates[way.gate] <= now + 1e-6)


@kernel
def pass_gate(world: World, way: Record, now: float, bulk: int) -> None:
    if way.headway > 0:
        free_at = world.gates[way.gate]
        in_rhythm = now - free_at <= _CATCH_UP
        world.gates[way.gate] = (free_at if in_rhythm else now) + bulk * way.headway


@kernel
def is_full(world: World, number: int) -> bool:
    """A full zone still admits someone in exchange for one who waits to come out this way."""
    zone = world.zones[world.ways[number].to_zone]
    return bool(zone.count >= zone.capacity and world.ways[number ^ 1].knockers == 0)


@kernel
def _rivals(world: World, way: Record, now: float) -> tuple[bool, bool]:
    """Tell whether the other stream has someone waiting, and someone whose gate is open."""
    zone, waiting, ready = world.zones[way.to_zone], False, False
    if way.stream:
        for index in range(zone.first_way, zone.first_way + zone.way_count):
            other = world.ways[world.ways_out[index] ^ 1]
            if other.knockers and other.stream != way.stream:
                waiting = True
                ready = ready or is_open(world, other, now)
    return waiting, ready


@kernel
def must_yield(world: World, way: Record, now: float) -> bool:
    """Give way only when space is short, so a narrow door never throttles a wide stair."""
    zone = world.zones[way.to_zone]
    owed = zone.merge_credit if way.stream == FROM_FLOOR else -zone.merge_credit
    if owed >= 0 or now - zone.changed_at > _LONGEST_YIELD:
        return False
    waiting, ready = _rivals(world, way, now)
    return ready or (waiting and 2 * zone.count >= zone.capacity)


@kernel
def count_merge(world: World, way: Record, now: float) -> None:
    if _rivals(world, way, now)[0]:
        zone = world.zones[way.to_zone]
        credit = zone.merge_credit + world.run[0].merge_share - (way.stream == FROM_FLOOR)
        zone.merge_credit = min(max(credit, -_MOST_OWED), _MOST_OWED)
