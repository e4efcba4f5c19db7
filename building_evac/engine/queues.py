"""Who is due at each door, and how long they will need to get through it.

Everyone is counted at every door on their route to their target, in a band of distance.
"""

import math

import numpy as np

from building_evac.engine.compiling import kernel
from building_evac.engine.state import NONE, QUEUE_BANDS, STEEPEST_DESCENT, EngineState, Record

# These are modelling choices, not measurements.
_SLOWEST_SEEN = 4.0  # a queue is judged at most this many times slower than its opening allows
_MEMORY = 0.25  # the weight of the latest passage in the pace that people have seen

_BANDS_PER_ROOT_METRE = 3.0  # narrow near the opening, where the queue is
# For each band, the bands that are nearer, as masks with every bit set.
_IS_NEARER = -np.tri(QUEUE_BANDS, k=-1, dtype=np.int32)
_RECOUNT_AFTER = 1.5  # m walked, after which the doors further on count someone anew


@kernel
def _band(distance: float) -> int:
    return int(min(_BANDS_PER_ROOT_METRE * math.sqrt(distance), QUEUE_BANDS - 1))


@kernel
def floor_route(engine: EngineState, person: Record, link: int, target: int) -> Record:
    """Return the person's FLOOR_ROUTE from this link to this target."""
    first = engine.routes[person.profile, link].first_floor_route
    return engine.floor_routes[first + engine.links[target].slot]


@kernel
def field_towards(engine: EngineState, person: Record, link: int, target: int) -> int:
    """Return the offset in `fields` of the floor field that leads to the link, on this route."""
    zone = engine.zones[person.zone]
    if link != target and zone.rule == STEEPEST_DESCENT and not zone.has_hazards:
        look_ahead = floor_route(engine, person, link, target).look_ahead
        if look_ahead != NONE:
            return int(look_ahead - zone.first_cell)
    return int(engine.links[link].field)


@kernel
def places_needed(link: Record, person: Record) -> int:
    """Return the places that the person takes in the lift car or refuge beyond this link."""
    return int(link.wheelchair_places) if person.door_passages > 1 else 1


@kernel
def set_at_door(engine: EngineState, person: Record, at_door: bool) -> None:
    """Note whether the person stands on their link's threshold and is held there."""
    if person.at_door != at_door:
        person.at_door = at_door
        link, change = engine.links[person.link], 1 if at_door else -1
        link.count_at_door += change
        if link.to_zone != NONE:
            engine.zones[link.to_zone].count_at_door += change


@kernel
def _count_further_on(engine: EngineState, person: Record, change: int) -> None:
    route = floor_route(engine, person, person.link, person.target)
    whole_way, seconds_per_metre = route.seconds, engine.links[person.link].seconds_per_metre
    while route.next_link != NONE:
        link = route.next_link
        route = floor_route(engine, person, link, person.target)
        metres = person.counted_distance + (whole_way - route.seconds) / seconds_per_metre
        engine.queues[link, _band(metres)] += change


@kernel
def count_on_route(engine: EngineState, person: Record, change: int) -> None:
    """Add the person to the queue of every door on their route, or with -1 take them out."""
    engine.queues[person.link, person.band] += change
    target = engine.links[person.target]
    target.places_due += change * places_needed(target, person)
    if person.target != person.link:
        _count_further_on(engine, person, change)


@kernel
def move_up_in_queues(engine: EngineState, person: Record) -> None:
    """Count the person where they now stand."""
    engine.queues[person.link, person.band] -= 1
    person.band = _band(engine.fields[engine.links[person.link].field + person.cell])
    engine.queues[person.link, person.band] += 1
    if person.target != person.link:
        distance = engine.fields[person.field + person.cell]
        if abs(distance - person.counted_distance) > _RECOUNT_AFTER:
            _count_further_on(engine, person, -1)
            person.counted_distance = distance
            _count_further_on(engine, person, 1)


@kernel
def leave_queues(engine: EngineState, person: Record) -> None:
    """Have the person head for no link. They remember their target."""
    if person.link != NONE:
        set_at_door(engine, person, False)
        count_on_route(engine, person, -1)
        engine.links[person.link].count_heading -= 1
        engine.links[person.link].wheelchairs_heading -= person.door_passages > 1
        person.link = NONE


@kernel
def head_for(engine: EngineState, person: Record, link: int, target: int) -> None:
    """Have someone who is in no queue head for this link, on their way to this target."""
    person.link, person.target, person.onward = link, target, 0
    person.field = field_towards(engine, person, link, target)
    person.band = _band(engine.fields[engine.links[link].field + person.cell])
    person.counted_distance = engine.fields[person.field + person.cell]
    engine.links[link].count_heading += 1
    engine.links[link].wheelchairs_heading += person.door_passages > 1
    count_on_route(engine, person, 1)


@kernel
def note_passage(link: Record, waited: float, now: float) -> None:
    """Update the pace at which the queue is seen to move."""
    interval = min(now - link.passed_at, waited, _SLOWEST_SEEN * link.usual_interval)
    link.seen_interval += _MEMORY * (max(interval, link.usual_interval) - link.seen_interval)
    link.passed_at = now


@kernel
def people_ahead(engine: EngineState, link: int, metres: float) -> float:
    """Return how many people are due at the link before someone who is this far from it."""
    band, nearer = _band(metres), np.int32(0)
    for each in range(QUEUE_BANDS):  # all of them, since a loop with no branch is quicker
        nearer = np.int32(nearer + (engine.queues[link, each] & _IS_NEARER[band, each]))
    return float(nearer + 0.5 * engine.queues[link, band])


@kernel
def queue_time(engine: EngineState, number: int, metres: float, now: float) -> float:
    """Return the seconds that those due before someone will need, at the pace lately seen."""
    link, stalled = engine.links[number], 0.0
    if link.count_at_door:
        stalled = min(now - link.passed_at, _SLOWEST_SEEN * link.usual_interval)
    return float(people_ahead(engine, number, metres) * max(link.seen_interval, stalled))
