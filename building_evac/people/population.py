"""Draws the people of one run: where each starts, how fast they walk and when they set off."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from enum import IntEnum

import numpy as np
from numpy.typing import NDArray

from building_evac.building.parts import Zone
from building_evac.building.shapes import Floats
from building_evac.calibration import StairSpeeds
from building_evac.people.delays import draw_delays
from building_evac.people.groups import Batch, ResolvedGroup
from building_evac.people.head_counts import draw_counts
from building_evac.people.parties import form_parties, shared
from building_evac.people.places import Cells
from building_evac.people.profiles import PROFILES, draw_speeds, expand
from building_evac.people.recounting import recounted
from building_evac.scenario import limits
from building_evac.scenario.faults import Faults
from building_evac.scenario.model_schema import ModelSpec
from building_evac.scenario.quantities import Quantity


class Stream(IntEnum):
    """Each kind of chance has its own stream, so changing one leaves the others as they were."""

    PLACEMENT = 0
    SPEEDS = 1
    DELAYS = 2
    MOVEMENT = 3
    TRAITS = 4
    FIRE = 5
    CHOICES = 6
    HEAD_COUNTS = 7
    UNCERTAIN = 8


def generator(seed: int, stream: Stream, group: ResolvedGroup | None = None) -> np.random.Generator:
    """Return the random numbers of one kind, for the whole run or for one group."""
    key = (stream, *(group.stream_key if group else [0]))
    return np.random.default_rng(np.random.SeedSequence(seed, spawn_key=key))


@dataclass(frozen=True)
class Population:
    """One row for each person, in the order of the file's groups.

    Attributes:
        groups: The scenario's groups, with this run's head counts.
        cell: The starting cell, numbered within the person's zone.
        offset: From the starting position to that cell's centre, along the grid's axes.
        speeds: Free speeds in m/s: flat, down, up and on a ramp.
        party: A number shared by those who stay together.
        arrival: When the person enters the building; NaN if there from the start.
    """

    groups: tuple[ResolvedGroup, ...]
    group: NDArray[np.intp]
    zones: list[Zone]
    cell: Cells
    position: Floats
    offset: Floats
    profile: list[str]
    speeds: Floats
    delay: Floats
    arrival: Floats
    party: NDArray[np.intp]

    def __len__(self) -> int:
        return len(self.cell)

    def with_factors(self, model: ModelSpec) -> "Population":
        """Return the people with the model's `speed_factor` and `delay_factor` applied."""
        speeds = self.speeds
        if model.speed_factor != 1:
            speeds = (speeds * model.speed_factor).clip(limits.SLOWEST, limits.FASTEST)
        return replace(self, speeds=speeds, delay=self.delay * model.delay_factor)


def draw_population(
    groups: Sequence[ResolvedGroup], seed: int, faults: Faults, stair_speeds: StairSpeeds
) -> Population:
    """Draw everyone, or raise InputError if they do not fit."""

    def counting(group: ResolvedGroup, count: Quantity, places: int) -> list[int]:
        return draw_counts(count, generator(seed, Stream.HEAD_COUNTS, group).random(places))

    groups = recounted(groups, counting)
    cells = place(groups, seed, faults)
    faults.raise_any()
    profile, speeds, delay = [], [np.empty((0, 4))], [np.empty(0)]
    position, offset, arrival = [np.empty((0, 2))], [np.empty((0, 2))], [np.empty(0)]
    for group in groups:
        rng = generator(seed, Stream.SPEEDS, group)
        names, group_speeds = _draw_profiles_and_speeds(group, rng, stair_speeds)
        profile += names
        speeds.append(group_speeds)
        quantiles = generator(seed, Stream.DELAYS, group).random(group.count)
        delay.append(draw_delays(group.spec.delay, quantiles))
        for batch in group.batches:
            lattice = batch.zone.grid.lattice
            centres = lattice.centres[cells[batch]]
            position.append(centres if group.spec.at is None else 0 * centres + group.spec.at)
            offset.append(lattice.frame.to_local(centres) - lattice.frame.to_local(position[-1]))
            arrival.append(
                np.full(batch.count, np.nan if batch.arrivals is None else batch.arrivals)
            )
    batches = [batch for group in groups for batch in group.batches]
    party = form_parties(groups, np.concatenate(position))
    return Population(
        groups=groups,
        group=np.repeat(np.arange(len(groups)), [group.count for group in groups]),
        zones=[batch.zone for batch in batches for _ in range(batch.count)],
        cell=np.concatenate([np.empty(0, np.intp), *(cells[batch] for batch in batches)]),
        position=np.concatenate(position),
        offset=np.concatenate(offset),
        profile=profile,
        speeds=np.concatenate(speeds),
        delay=shared(np.maximum, np.concatenate(delay), party),
        arrival=np.concatenate(arrival),
        party=party,
    )


def _draw_profiles_and_speeds(
    group: ResolvedGroup, rng: np.random.Generator, stair_speeds: StairSpeeds
) -> tuple[list[str], Floats]:
    shares = dict(sorted(expand(group.spec.profile).items()))
    bounds = np.cumsum(list(shares.values()))
    quantiles = rng.random(group.count)
    # Evenly spaced draws give each profile its share to within one person.
    spaced = (rng.permutation(group.count) + rng.random()) / max(group.count, 1)
    kinds = np.searchsorted(bounds / bounds[-1], spaced, side="right")
    given = (group.spec.speed, group.spec.speed_down, group.spec.speed_up, group.spec.speed_ramp)
    speeds = np.empty((group.count, 4))
    for kind, name in enumerate(shares):
        own = kinds == kind
        speeds[own] = draw_speeds(PROFILES[name], quantiles[own], given, stair_speeds)
    return np.array(list(shares))[kinds].tolist(), speeds


def place(groups: Sequence[ResolvedGroup], seed: int, faults: Faults) -> dict[Batch, Cells]:
    """Give everyone a starting cell, and record the groups that do not fit."""
    rngs = [generator(seed, Stream.PLACEMENT, group) for group in groups]
    batches = [(index, batch) for index, group in enumerate(groups) for batch in group.batches]
    # Whoever has the least choice goes first, so a roomy group cannot crowd them out.
    batches.sort(key=lambda each: (groups[each[0]].spec.at is None, len(each[1].cells)))
    taken: dict[Zone, Cells] = {}
    placed = {}
    for index, batch in batches:
        group, rng = groups[index], rngs[index]
        if batch.arrivals is not None:
            choices = batch.cells if group.spec.at is None else batch.cells[:1]
            placed[batch] = rng.choice(choices, batch.count)
            continue
        before = taken.get(batch.zone, batch.cells[:0])
        free = batch.cells[~np.isin(batch.cells, before)] if len(before) else batch.cells
        if batch.count > len(free):
            _too_many(group, batch, len(free), faults)
            continue
        if group.spec.at is None:
            # Drawn from all the cells, so that another group moves only those whose cell it takes.
            placed[batch] = chosen = rng.choice(batch.cells, batch.count, replace=False)
            if len(before) and (is_taken := np.isin(chosen, before)).any():
                left = np.setdiff1d(free, chosen)
                chosen[is_taken] = rng.spawn(1)[0].choice(left, is_taken.sum(), replace=False)
        else:
            placed[batch] = free[:1]
        taken[batch.zone] = np.concatenate([before, placed[batch]])
    return placed


def _too_many(group: ResolvedGroup, batch: Batch, room_for: int, faults: Faults) -> None:
    spec = group.spec
    key = "at" if spec.at else "count" if spec.density is None else "density"
    value = f"{spec.density:g} persons/m² is " if spec.density else ""
    remedy = "Use fewer people, or more floor"
    if isinstance(spec.count, Quantity):
        value, remedy = "a run may draw ", "Give it a lower top end or `max`, or more floor"
    others = ", after the other groups" if room_for < len(batch.cells) else ""
    faults.add(
        (*group.path, key),
        f"{value}{batch.count} people, but {batch.zone.name!r} has room for {room_for} "
        f"there{others}, at one to a cell. {remedy}.",
    )
