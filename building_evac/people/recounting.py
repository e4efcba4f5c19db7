"""Gives groups whose `count` is a distribution the head counts of one run, or their mean ones."""

from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import replace
from itertools import groupby

from building_evac.building.parts import Zone
from building_evac.people.groups import Batch, ResolvedGroup
from building_evac.people.head_counts import mean_count, rounded_as_a_whole, spread_over_rows
from building_evac.scenario.quantities import Quantity

# Given a group, its distribution and how many places it has, returns a head count for each.
Counting = Callable[[ResolvedGroup, Quantity, int], list[int]]


def with_mean_counts(groups: Sequence[ResolvedGroup]) -> tuple[ResolvedGroup, ...]:
    """Return the groups with the mean of each distribution, rounded once for the whole group."""
    return recounted(groups, lambda _, count, n: rounded_as_a_whole([mean_count(count)] * n))


def recounted(groups: Sequence[ResolvedGroup], counting: Counting) -> tuple[ResolvedGroup, ...]:
    """Return the groups with a new head count in each room, or each block of seats."""
    if not any(isinstance(group.spec.count, Quantity) for group in groups):
        return tuple(groups)
    taken, found = Counter[Zone](), []
    for group in groups:
        if group.spec.seats:  # even a fixed count sits wherever the groups above leave room
            counts = _in_rows(group, counting, taken)
        elif isinstance(group.spec.count, Quantity):
            counts = counting(group, group.spec.count, len(group.batches))
        else:
            counts = [batch.count for batch in group.batches]
        batches = [replace(b, count=n) for b, n in zip(group.batches, counts, strict=True)]
        taken.update({batch.zone: batch.count for batch in batches})
        found.append(replace(group, batches=tuple(batches)))
    return tuple(found)


def _in_rows(group: ResolvedGroup, counting: Counting, taken: Counter[Zone]) -> list[int]:
    def block_of(batch: Batch) -> object:
        return batch.zone.room, batch.zone.seating

    blocks = [
        [len(row.cells) - taken[row.zone] for row in rows]
        for _, rows in groupby(group.batches, block_of)
    ]
    if isinstance(count := group.spec.count, Quantity):
        people = counting(group, count, len(blocks))
    else:
        people = [sum(free) if count is None else count for free in blocks]
    return [n for each in zip(people, blocks, strict=True) for n in spread_over_rows(*each)]
