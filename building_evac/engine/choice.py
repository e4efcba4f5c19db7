"""Which opening a person makes for: walk + queue + the rest of the way."""

import math

import numpy as np

from building_evac.engine.chance import uniform
from building_evac.engine.compiling import kernel
from building_evac.engine.state import BLOCKED, NEVER, NONE, QUEUE_BANDS, TICK, Record, World
from building_evac.engine.waiting import end_wait

# These are modelling choices, not measurements.
_SWITCH_SECONDS = 2.0  # another opening must save this much,
_SWITCH_SHARE = 0.15  # and this share of the walk and queue ahead
_SLOWEST_SEEN = 4.0  # a queue is judged at most this many times slower than its opening allows
_MEMORY = 0.25  # the weight of the latest passage in the pace that people have seen
_UNDECIDED = 0.01  # s of noise, so that a follower with nobody to follow takes either of two ways
_PARTY_SPREAD = 3.0  # s that someone may be ahead of the last of their party
_WAITING_PACE = 0.25  # they then slow to this share of their speed; stopping could block the last
_LONGEST_DETOUR = 120.0  # s that someone will add to stay with their party
_PATIENT_SHARE = 0.5  # of the wait ahead, for which someone in a long queue does not think again
_WITHOUT_CHOICE = 8.0  # times as long between thoughts, where there is one way on
_MOST_SETBACKS = 2
_ANOTHER_SETBACK = 1000.0  # s

_BANDS_PER_ROOT_METRE = 3.0  # narrow near the opening, where the queue is


@kernel
def _band(distance: float) -> int:
    return int(min(_BANDS_PER_ROOT_METRE * math.sqrt(distance), QUEUE_BANDS - 1))


@kernel
def set_knocking(world: World, person: Record, knocking: bool) -> None:
    if person.knocking != knocking:
        person.knocking = knocking
        way, change = world.ways[person.way], 1 if knocking else -1
        way.knockers += change
        if way.to_zone != NONE:
            world.zones[way.to_zone].knockers += change


@kernel
def make_for(world: World, person: Record, way: int) -> None:
    """Count the person in this way's queue, at their present distance, and in no other."""
    if person.way != NONE:
        set_knocking(world, person, False)
        world.queues[person.way, person.band] -= 1
        world.ways[person.way].bound -= 1
    person.way, person.onward = way, 0
    if way != NONE:
        person.band = _band(world.fields[world.ways[way].field + person.cell])
        world.queues[way, person.band] += 1
        world.ways[way].bound += 1


@kernel
def note_passage(way: Record, waited: float, now: float) -> None:
    """Update the pace at which the queue is seen to move."""
    interval = min(now - way.passed_at, waited, _SLOWEST_SEEN * way.usual_interval)
    way.seen_interval += _MEMORY * (max(interval, way.usual_interval) - way.seen_interval)
    way.passed_at = now


@kernel
def _walk(world: World, person: Record, way: int) -> float:
    distance = world.fields[world.ways[way].field + person.cell]
    return float(distance * world.ways[way].seconds_per_metre)


@kernel
def _queue(world: World, person: Record, number: int, now: float) -> float:
    way = world.ways[number]
    band = _band(world.fields[way.field + person.cell])
    nearer = np.int32(0)
    for each in range(QUEUE_BANDS):  # all of them, since a loop of fixed length is quicker
        nearer = np.int32(nearer + world.queues[number, each] * (each < band))
    ahead = nearer + 0.5 * (world.queues[number, band] - (number == person.way))
    stalled = min(now - way.passed_at, _SLOWEST_SEEN * way.usual_interval) if way.knockers else 0.0
    return float(ahead * max(way.seen_interval, stalled))


@kernel
def _is_setback(world: World, person: Record, way: int) -> bool:
    routes = world.routes[person.plan]
    return bool(person.way_back != NONE and routes[way].rest >= routes[person.way_back ^ 1].rest)


@kernel
def count_setback(world: World, person: Record) -> None:
    if person.setbacks < _MOST_SETBACKS and _is_setback(world, person, person.way):
        person.setbacks += 1


@kernel
def _rest(world: World, person: Record, way: int) -> float:
    """Return the cost from the way on, which is that from the best point along it.

    Where wide openings meet, that lures people round in circles. So after a few setbacks they
    keep to ways that lower it.
    """
    is_circling = person.setbacks == _MOST_SETBACKS and _is_setback(world, person, way)
    return float(world.routes[person.plan, way].rest + _ANOTHER_SETBACK * is_circling)


@kernel
def _nearest(world: World, person: Record) -> int:
    zone, best, lowest = world.zones[person.zone], NONE, math.inf
    for index in range(zone.first_way, zone.first_way + zone.way_count):
        way = world.ways_out[index]
        cost = _walk(world, person, way) + _rest(world, person, way)
        if cost < lowest and way != person.way_back:
            best, lowest = way, cost
    return best


@kernel
def _pull_of_others(world: World, person: Record, way: int) -> float:
    """Return the seconds that the way is worth for the share of others who are making for it."""
    zone, others = world.zones[person.zone], -int(person.way != NONE)
    for index in range(zone.first_way, zone.first_way + zone.way_count):
        others += world.ways[world.ways_out[index]].bound
    theirs = world.ways[way].bound - int(way == person.way)
    return float(person.follows * theirs / max(others, 1) + _UNDECIDED * uniform(world.run[0]))


@kernel
def _to_go(world: World, person: Record, way: int) -> float:
    return float(_walk(world, person, way) + world.routes[person.plan, way].rest)


@kernel
def _with_party(world: World, person: Record, own: int) -> int:
    """Go the way that the party has taken, and slow down for any of it who are far behind."""
    me, who, way, rear = world.cells[person.cell].occupant, person.mate, own, 0.0
    while who != me:
        mate = world.people[who]
        if mate.plan == person.plan and mate.way != NONE:
            rear = max(rear, _to_go(world, mate, mate.way))
            taken = mate.way if mate.zone == person.zone and who < me else NONE
            if mate.way_back != NONE and world.ways[mate.way_back].to_zone == person.zone:
                taken = mate.way_back ^ 1
            if taken != NONE and taken != person.way_back:
                is_sound = (
                    _to_go(world, person, taken) < _to_go(world, person, own) + _LONGEST_DETOUR
                )
                way = taken if is_sound and not world.routes[person.plan, taken].returns else way
        who = mate.mate
    person.pace = _WAITING_PACE if rear > _to_go(world, person, way) + _PARTY_SPREAD else 1.0
    return way


@kernel
def _quickest(world: World, person: Record, nearest: int, now: float) -> int:
    zone, best, lowest = world.zones[person.zone], nearest, math.inf
    for index in range(zone.first_way, zone.first_way + zone.way_count):
        way = world.ways_out[index]
        route = world.routes[person.plan, way]
        # A route that comes back to this zone would only dodge the queue on paper.
        if way != nearest and (route.returns or way == person.way_back or route.rest == math.inf):
            continue
        # Those ahead pass while one walks, so only what is left of the queue is waiting.
        here = max(_walk(world, person, way), _queue(world, person, way, now))
        if way == person.way and here < math.inf:
            here -= _SWITCH_SECONDS + _SWITCH_SHARE * here
        if person.follows:
            here -= _pull_of_others(world, person, way)
        here += _rest(world, person, way)
        if here < lowest:
            best, lowest = way, here
    return best


@kernel
def choose_way(world: World, person: Record, tick: int) -> None:
    """Set the person's way; NONE if there is no way out."""
    run, best = world.run[0], _nearest(world, person)
    choices = world.zones[person.zone].way_count - (person.way_back != NONE)
    if best != NONE and person.weighs_queues and choices > 1:
        best = _quickest(world, person, best, tick * TICK)
    if best != NONE and person.mate != NONE:
        best = _with_party(world, person, best)
    if best != person.way:
        end_wait(world, person, tick * TICK)
        make_for(world, person, best)
    interval = float(run.reconsider_ticks)
    if choices <= 1 and person.mate == NONE:
        interval *= _WITHOUT_CHOICE
    elif person.state == BLOCKED and best != NONE and person.mate == NONE:
        interval = max(interval, _PATIENT_SHARE * _queue(world, person, best, tick * TICK) / TICK)
    # Spread out, so that a crowd does not change its mind in step.
    person.reconsider_at = int(min(tick + interval * (0.5 + uniform(run)), NEVER))
