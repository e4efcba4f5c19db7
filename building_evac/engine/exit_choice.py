"""Which way off the floor a person takes, and by which doors; and which way they go on a stair."""

import math
from typing import NamedTuple

from building_evac.engine.compiling import kernel, subroutine
from building_evac.engine.lift_queues import lift_wait
from building_evac.engine.link_pairs import reverse
from building_evac.engine.parties import party_on_stair, party_route, wait_for_party
from building_evac.engine.queues import (
    count_on_route,
    floor_route,
    head_for,
    leave_queues,
    queue_time,
)
from building_evac.engine.rng import uniform
from building_evac.engine.route_costs import (
    TURNING_BACK,
    UNKNOWN_DOOR,
    knows,
    time_on_route,
    walk_to,
    walk_to_target,
)
from building_evac.engine.state import BLOCKED, NEVER, NONE, TICK, EngineState, Record
from building_evac.engine.waiting import end_wait

# These are modelling choices, not measurements. Times are in s.
_SWITCH_SECONDS = 2.0  # another route must save this much,
_SWITCH_SHARE = 0.15  # and this share of the time to get off the floor
_KEEPS_NEW_ROUTE = 10.0  # after changing route, someone does not change again for this long
MOST_RELUCTANCE = 2  # each change, up to this many, adds the margin above once more
_BACK_THROUGH_DOOR = 3.0  # the penalty for going back through the door that was last passed
_WITH_PARTY = 10.0  # what someone gives to take the same door as their party
_UNDECIDED = 0.01  # noise, so that a follower with nobody to follow takes either of two doors
_PATIENT_SHARE = 0.5  # of the time ahead, for which someone in a queue does not think again,
_MOST_PATIENCE = 30.0  # but no longer than this,
_LONG_QUEUE_SHARE = 0.1  # or this share if that is more; it is less than `_SWITCH_SHARE`
_WITHOUT_CHOICE = 8.0  # times as long between thoughts, where there is one route
_OUT_OF_THE_QUESTION = 60.0  # no queue on a landing outweighs a route that is this much longer
# Another route must beat the nearest exit by a share of the time on the floor beyond a short wait.
_NEAREST_EXIT_SHARE = 0.2  # chosen so that a clear majority keep to it in RiMEA's test 11
_SHORT_WAIT = 120.0


class _Route(NamedTuple):
    link: int
    target: int
    seconds: float  # to get through the target
    cost: float  # the same, with the person's penalties and preferences


@kernel
def _route(link: int, target: int, seconds: float, cost: float) -> _Route:
    """Return a route. Passing through a kernel gives every route's numbers the same widths."""
    return _Route(link, target, seconds, cost)


@kernel
def _switching_margin(seconds: float) -> float:
    return _SWITCH_SECONDS + _SWITCH_SHARE * seconds


@kernel
def _preference_for_nearest(
    engine: EngineState, person: Record, nearest: _Route, tick: int
) -> float:
    """Return how much longer someone will queue for their nearest target, if it is an exit."""
    if nearest.target == NONE:
        return 0.0
    target = engine.links[nearest.target]
    on_floor = (tick - person.first_chose_at) * TICK + nearest.seconds
    is_exit = target.to_zone == NONE and target.lift == NONE
    return float(_NEAREST_EXIT_SHARE * max(on_floor - _SHORT_WAIT, 0.0) * is_exit)


@kernel
def _pull_of_others(engine: EngineState, person: Record, link: int) -> float:
    """Return the seconds that the link is worth for the share of others who are heading for it."""
    zone, others = engine.zones[person.zone], -int(person.link != NONE)
    for index in range(zone.first_link, zone.first_link + zone.link_count):
        others += engine.links[engine.links_out[index]].count_heading
    theirs = engine.links[link].count_heading - int(link == person.link)
    share = theirs / max(others, 1)
    return float(person.herding_weight * share + _UNDECIDED * uniform(engine.run[0]))


@kernel
def _reluctance_to_change(person: Record, seconds: float, tick: int) -> float:
    """Return what another route must save, if the present one takes these seconds."""
    if tick < person.keeps_route_until:
        return UNKNOWN_DOOR / 2
    return float(_switching_margin(seconds) * (1 + person.route_changes))


@kernel
def _link_penalty(engine: EngineState, person: Record, link: int, party_link: int) -> float:
    """Return the penalty in s for going by this link first; negative if the person prefers it."""
    seconds = _BACK_THROUGH_DOOR * (link == person.link_back) - _WITH_PARTY * (link == party_link)
    return float(seconds - (_pull_of_others(engine, person, link) if person.herding_weight else 0))


@kernel
def _target_penalty(engine: EngineState, person: Record, target: int, required: int) -> float:
    """Return the penalty in s for a target, beyond the time to get through it."""
    routes = engine.routes[person.profile]
    is_other = required != NONE and required != target
    is_new = engine.links[target].lift == NONE and target != person.target
    gives_up_lift = person.target != NONE and engine.links[person.target].lift != NONE
    if person.left_stair_by != NONE and required == NONE and is_new and not gives_up_lift:
        same_stair = engine.links[person.left_stair_by].stair_goes_on
        is_other = (
            same_stair != NONE and same_stair != target and routes[same_stair].target_cost == 0
        )
        is_other = is_other or target == reverse(person.left_stair_by)
    if required == NONE and person.gave_up_on != NONE and engine.links[target].lift != NONE:
        is_other = True
    return float(routes[target].target_cost + TURNING_BACK * is_other)


@kernel
def _required_route(engine: EngineState, person: Record) -> tuple[int, int]:
    """Return the link and target that a party or a warden asks of the person, or NONE."""
    link, target = NONE, NONE
    if person.next_in_party != NONE:
        link, target = party_route(engine, person)
    if target == NONE:
        target = person.assigned_target
    if target != NONE and not engine.routes[person.profile, target].is_sound:
        return NONE, NONE
    return link, target


@kernel
def _present_link(engine: EngineState, person: Record) -> int:
    """Return the link that the person is heading for, or the next on their route after a door."""
    if person.link != NONE or person.target == NONE or person.link_back == NONE:
        return int(person.link)
    return int(floor_route(engine, person, reverse(person.link_back), person.target).next_link)


@kernel
def _targets_beyond(engine: EngineState, zone: Record, number: int) -> tuple[int, int]:
    """Return the rows of `targets` that this link might lead to; only itself if it is a way off."""
    link = engine.links[number]
    if link.to_zone == NONE or engine.zones[link.to_zone].on_stair:
        return zone.first_target + link.slot, zone.first_target + link.slot + 1
    return int(zone.first_target), zone.first_target + zone.target_count


@kernel
def _weigh_routes(
    engine: EngineState, person: Record, present: int, tick: int
) -> tuple[_Route, _Route, int]:
    """Return the route that costs least, the one with the shortest walk, and how many there are."""
    zone = engine.zones[person.zone]
    party_link, required = _required_route(engine, person)
    best = nearest = _route(NONE, NONE, 0.0, math.inf)
    shortest, routes = math.inf, 0
    for index in range(zone.first_link, zone.first_link + zone.link_count):
        link = engine.links_out[index]
        if walk_to(engine, person, link) == math.inf:
            continue
        bias = _link_penalty(engine, person, link, party_link)
        first, end = _targets_beyond(engine, zone, link)
        for row in range(first, end):
            target = engine.targets[row]
            if floor_route(engine, person, link, target).seconds == math.inf:
                continue
            walk = walk_to_target(engine, person, link, target)
            penalty = bias + _target_penalty(engine, person, target, required)
            is_present = link == present and target == person.target
            routes += penalty < math.inf
            if walk + penalty >= max(best.cost, shortest) and not is_present:
                continue
            time, unknown = time_on_route(engine, person, link, target, walk, tick * TICK)
            penalty += unknown * (target != required or link != target)
            cost = time + penalty
            if is_present and cost < math.inf:
                cost -= _reluctance_to_change(person, time, tick)
            if walk + penalty < shortest and cost < math.inf:
                nearest, shortest = _route(link, target, time, cost), walk + penalty
            if cost < best.cost:
                best = _route(link, target, time, cost)
    return best, nearest, routes


@subroutine
def _choose_on_floor(engine: EngineState, person: Record, tick: int) -> tuple[int, int, float]:
    """Return the link, the target, and the seconds to get through that; -1 with no choice."""
    if person.target == NONE:
        person.first_chose_at = tick
    present = _present_link(engine, person)
    best, nearest, routes = _weigh_routes(engine, person, present, tick)
    if nearest.cost - _preference_for_nearest(engine, person, nearest, tick) < best.cost:
        best = nearest
    if present != NONE and (best.link != present or best.target != person.target):
        person.keeps_route_until = tick + int(_KEEPS_NEW_ROUTE / TICK)
        person.route_changes = min(person.route_changes + 1, MOST_RELUCTANCE)
    has_choice = person.next_in_party != NONE or routes > 1
    return best.link, best.target, best.seconds if has_choice else -1.0


@kernel
def _cost_on_stair(engine: EngineState, person: Record, link: int) -> float:
    cost = walk_to(engine, person, link) + engine.routes[person.profile, link].cost_to_exit
    cost += TURNING_BACK * (link == person.link_back)
    return float(cost if knows(engine, person, link) else cost + UNKNOWN_DOOR)


@kernel
def _cost_by_lift(engine: EngineState, person: Record, door: int, now: float) -> float:
    """Return the cost of leaving the stair by this door, for the lift in the lobby beyond it."""
    lift = engine.routes[person.profile, door].transfer_lift
    if lift == NONE or door == person.link_back or person.gave_up_on != NONE:
        return math.inf
    walk = walk_to(engine, person, door) + floor_route(engine, person, door, lift).seconds
    wait = lift_wait(engine, person, lift, math.inf, now)
    return float(max(walk, wait) + engine.routes[person.profile, lift].cost_to_exit)


@subroutine
def _weigh_landing(engine: EngineState, person: Record, on_foot: int, now: float) -> int:
    """Return the best link off a landing, given the queues there and any lift beyond a door."""
    zone, best, lowest = engine.zones[person.zone], on_foot, math.inf
    may_ride, weighs_queues = True, person.weighs_queues
    if person.next_in_party != NONE:
        going_on = engine.routes[person.profile, on_foot].cost_to_exit
        door, went_past = party_on_stair(engine, person, going_on)
        if (
            door != NONE
            and door != person.link_back
            and _cost_on_stair(engine, person, door) < math.inf
        ):
            return door
        may_ride, weighs_queues = not went_past, False
    for index in range(zone.first_link, zone.first_link + zone.link_count):
        link = engine.links_out[index]
        cost, walk = _cost_on_stair(engine, person, link), walk_to(engine, person, link)
        if weighs_queues and cost < math.inf:
            queue = queue_time(engine, link, walk / engine.links[link].seconds_per_metre, now)
            cost += max(queue - walk, 0.0)
        if may_ride:
            cost = min(cost, _cost_by_lift(engine, person, link, now))
        if link == person.link and cost < math.inf:
            cost -= _switching_margin(walk)
        if cost < lowest:
            best, lowest = link, cost
    return best


@kernel
def _choose_on_stair(engine: EngineState, person: Record, now: float) -> tuple[int, bool]:
    """Return the link to take, and whether there was another to consider."""
    zone, best = engine.zones[person.zone], NONE
    lowest, second, has_lift = math.inf, math.inf, False
    for index in range(zone.first_link, zone.first_link + zone.link_count):
        link = engine.links_out[index]
        cost = _cost_on_stair(engine, person, link)
        has_lift |= engine.routes[person.profile, link].transfer_lift != NONE
        second = min(second, max(cost, lowest))
        if cost < lowest:
            best, lowest = link, cost
    has_choice = best != NONE and (has_lift or second - lowest < _OUT_OF_THE_QUESTION)
    return (_weigh_landing(engine, person, best, now) if has_choice else best), has_choice


@kernel
def _call_lift(engine: EngineState, person: Record, tick: int) -> None:
    """Call a car for someone who now heads for a lift's door, and note when they will give up."""
    lift, person.gives_up_at = engine.links[person.link].lift, NEVER
    if lift != NONE:
        engine.run[0].alerted |= engine.lifts[lift].has_idle_car
        if person.gave_up_on == NONE:
            person.gives_up_at = int(min(tick + person.give_up / TICK, NEVER))


@subroutine
def choose_route(engine: EngineState, person: Record, tick: int) -> None:
    """Set the person's link and target, and when they think again. With no route, both are NONE."""
    run, is_counted = engine.run[0], person.link != NONE
    interval = float(run.reconsider_ticks)
    if tick >= person.gives_up_at and is_counted:
        person.gave_up_on, person.gives_up_at = engine.links[person.link].lift, NEVER
    if is_counted:  # nobody queues behind themselves
        count_on_route(engine, person, -1)
    if engine.zones[person.zone].on_stair:
        link, has_choice = _choose_on_stair(engine, person, tick * TICK)
        target, interval = link, interval if has_choice else interval * _WITHOUT_CHOICE
    else:
        link, target, seconds = _choose_on_floor(engine, person, tick)
        if seconds < 0:
            interval *= _WITHOUT_CHOICE
        elif person.state == BLOCKED and person.next_in_party == NONE:
            patience = min(_PATIENT_SHARE * seconds, _MOST_PATIENCE)
            interval = max(interval, max(patience, _LONG_QUEUE_SHARE * seconds) / TICK)
    if is_counted:
        count_on_route(engine, person, 1)
    if link != person.link or target != person.target:
        end_wait(engine, person, tick * TICK)
        leave_queues(engine, person)
        person.target = target
        if link != NONE:
            head_for(engine, person, link, target)
            _call_lift(engine, person, tick)
    if person.next_in_party != NONE and link != NONE and not engine.zones[person.zone].on_stair:
        wait_for_party(engine, person)
    # Spread out, so that a crowd does not change its mind in step.
    person.reconsider_at = int(min(tick + interval * (0.5 + uniform(run)), person.gives_up_at))


@kernel
def note_link_passed(engine: EngineState, person: Record) -> None:
    """Take the person out of their link's queues, and update what they remember of their route."""
    number, link = person.link, engine.links[person.link]
    leave_queues(engine, person)
    person.link_back, person.gives_up_at = reverse(number), NEVER
    if engine.zones[link.zone].on_stair:
        person.target = NONE
        if link.to_zone == NONE or not engine.zones[link.to_zone].on_stair:
            person.left_stair_by = number
    elif number == person.target:
        if person.last_target != NONE:
            routes = engine.routes[person.profile]
            person.has_searched |= (
                routes[number].cost_to_exit >= routes[person.last_target].cost_to_exit
            )
        person.last_target, person.target, person.assigned_target = number, NONE, NONE
        person.keeps_route_until, person.route_changes, person.speed_factor = 0, 0, 1.0
        if link.to_zone != NONE:
            person.left_stair_by = NONE
