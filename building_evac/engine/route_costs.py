"""What a route across a floor counts for, to one person at one moment."""

import math

from building_evac.engine.compiling import kernel
from building_evac.engine.lift_queues import lift_wait
from building_evac.engine.queues import field_towards, floor_route, queue_time
from building_evac.engine.rng import scramble
from building_evac.engine.state import NONE, EngineState, Record

# Penalties on a route, in s. They outweigh any queue, but not an exit or stair that was assigned.
UNKNOWN_DOOR = 1e4  # for each door on it that the person does not know of
TURNING_BACK = 3e4  # for going back into the stair that they have just left, or the reverse


@kernel
def knows(engine: EngineState, person: Record, link: int) -> bool:
    """Tell whether the person knows of this door. The answer is the same each time."""
    share = engine.routes[person.profile, link].known
    if share >= 1 or person.has_searched:
        return True
    return bool(scramble(person.knowledge ^ engine.links[link].name_hash) < share)


@kernel
def walk_to(engine: EngineState, person: Record, link: int) -> float:
    """Return the seconds that a usual person needs from here to a link out of this zone."""
    metres = engine.fields[engine.links[link].field + person.cell]
    return float(metres * engine.links[link].seconds_per_metre)


@kernel
def walk_to_target(engine: EngineState, person: Record, link: int, target: int) -> float:
    """Return the seconds to the target by way of this link, with nobody in the way."""
    field = field_towards(engine, person, link, target)
    to_link = engine.fields[field + person.cell] * engine.links[link].seconds_per_metre
    return float(to_link + floor_route(engine, person, link, target).seconds)


@kernel
def time_on_route(
    engine: EngineState, person: Record, link: int, target: int, walk: float, now: float
) -> tuple[float, float]:
    """Return the seconds to get through the target, and the penalty for doors not known.

    The time is the greatest, over the route's doors, of getting through the door and walking on.
    Those ahead pass while one walks, so getting through is the longer of the walk and the queue.
    """
    seconds_per_metre, longest, penalty = engine.links[link].seconds_per_metre, walk, 0.0
    while link != NONE:
        route = floor_route(engine, person, link, target)
        metres = max(walk - route.seconds, 0.0) / seconds_per_metre
        if engine.links[link].lift != NONE:
            longest = max(longest, lift_wait(engine, person, link, metres, now))
        elif person.weighs_queues:
            longest = max(longest, queue_time(engine, link, metres, now) + route.seconds)
        penalty += 0.0 if knows(engine, person, link) else UNKNOWN_DOOR
        link = route.next_link
    return longest, penalty


@kernel
def best_target_through(engine: EngineState, person: Record, link: int) -> tuple[int, float]:
    """Return the cheapest target beyond this link and its cost, queues apart; NONE if it has none.

    A route that comes back through a door into the person's own room does not count.
    """
    zone, best, lowest = engine.zones[person.zone], NONE, math.inf
    for index in range(zone.first_target, zone.first_target + zone.target_count):
        target = engine.targets[index]
        route = floor_route(engine, person, link, target)
        cost = route.seconds + engine.routes[person.profile, target].target_cost
        while route.next_link != NONE and cost < lowest:
            later = engine.links[route.next_link]
            cost = math.inf if later.to_zone == person.zone != later.zone else cost
            route = floor_route(engine, person, route.next_link, target)
        if cost < lowest:
            best, lowest = target, cost
    return best, lowest
