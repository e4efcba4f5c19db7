"""A timing wheel: who decides at which tick.

Each slot is a doubly linked ring of rows: the slot's own, and those of its people. Someone who is
off the wheel is a ring by themselves. So no list has an end to test for, which is quicker.
"""

import math

import numpy as np

from building_evac.engine.compiling import kernel
from building_evac.engine.state import (
    BLOCKED,
    NEVER,
    NONE,
    TICKS_A_SECOND,
    WHEEL_ROW,
    WHEEL_SLOTS,
    Table,
)


def empty_wheel(people: int) -> Table:
    """Return a wheel with room for this many people, and none of them on it."""
    wheel = np.empty(WHEEL_SLOTS + people, WHEEL_ROW)
    wheel["earlier"] = wheel["later"] = np.arange(len(wheel))
    return wheel


@kernel
def tick_at(time: float) -> int:
    """Return the first tick that is not before this time."""
    return math.ceil(min(time * TICKS_A_SECOND - 1e-6, NEVER))


@kernel
def _close_ring(wheel: Table, row: int) -> None:
    """Join the row's two neighbours to each other."""
    earlier, later = wheel[row].earlier, wheel[row].later
    wheel[earlier].later, wheel[later].earlier = later, earlier


@kernel
def unschedule(people: Table, wheel: Table, who: int) -> None:
    """Take the person off the wheel."""
    row = WHEEL_SLOTS + who
    _close_ring(wheel, row)
    wheel[row].earlier = wheel[row].later = row
    people[who].due = NONE


@kernel
def schedule(people: Table, wheel: Table, who: int, tick: int) -> None:
    """Give the person their next turn at this tick."""
    row, slot = WHEEL_SLOTS + who, tick & (WHEEL_SLOTS - 1)
    _close_ring(wheel, row)
    first = wheel[slot].later
    wheel[row].earlier, wheel[row].later = slot, first
    wheel[slot].later = wheel[first].earlier = row
    people[who].due = tick


@kernel
def wake(people: Table, wheel: Table, who: int, tick: int) -> None:
    """Have a blocked person look again at this tick, unless they will sooner."""
    if people[who].state == BLOCKED and people[who].due > tick:
        schedule(people, wheel, who, tick)


@kernel
def take_due(people: Table, wheel: Table, tick: int, due: Table) -> int:
    """Move this tick's people into `due` and count them. Those due on a later lap stay."""
    count, row = 0, wheel[tick & (WHEEL_SLOTS - 1)].later
    while row >= WHEEL_SLOTS:
        who, row = row - WHEEL_SLOTS, wheel[row].later
        if people[who].due == tick:
            unschedule(people, wheel, who)
            due[count] = who
            count += 1
    return count
