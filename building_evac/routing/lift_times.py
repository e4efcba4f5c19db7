"""How long a lift takes, after Klote's method for evacuation."""

import math

from building_evac.scenario.strategy_schema import LiftSpec


def flight_time(lift: LiftSpec, metres: float) -> float:
    """Return the seconds from rest to rest, with no limit on jerk."""
    if metres >= lift.speed**2 / lift.acceleration:
        return metres / lift.speed + lift.speed / lift.acceleration
    return 2 * math.sqrt(metres / lift.acceleration)


def transfer_time(lift: LiftSpec, people: int, *, each: float) -> float:
    """Return the seconds for these people to get in or out, at `each` after the first two."""
    return (lift.first_two_time + each * max(people - 2, 0)) * (1 + lift.inefficiency)


def door_time(lift: LiftSpec) -> float:
    """Return the seconds that the doors take to open, or to close."""
    return lift.door_time / 2 * (1 + lift.inefficiency)
