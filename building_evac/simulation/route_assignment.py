"""Gives each person of a run their route profile: what they will use, and where they may end."""

from collections.abc import Mapping, Sequence
from itertools import compress
from typing import NamedTuple

import numpy as np

from building_evac.building.parts import Building
from building_evac.engine.state import NONE, Table
from building_evac.loading import Scenario
from building_evac.people.delays import draw_delays
from building_evac.people.groups import ResolvedGroup
from building_evac.people.parties import shared
from building_evac.people.population import Population, Stream, generator
from building_evac.people.profiles import WHEELCHAIR
from building_evac.routing.directions import Direction
from building_evac.routing.route_profiles import LAST_RESORT, RouteProfile
from building_evac.scenario.strategy_schema import LiftSpec


class RouteAssignment(NamedTuple):
    """Each array has one row for each person.

    Attributes:
        profiles: The distinct route profiles, which `profile` counts into.
        give_up: The seconds that they will wait for a lift.
        knowledge: Random bits that decide which of the little-known doors they know.
        target: The link off their floor that a warden sends them to, or NONE.
    """

    profiles: list[RouteProfile]
    profile: Table
    wheelchair: Table
    give_up: Table
    knowledge: Table
    target: Table


def assign_routes(
    scenario: Scenario, population: Population, seed: int, discharges: list[str]
) -> RouteAssignment:
    """Draw everyone's choices. A party makes each of them once.

    `discharges` are the little-known doors out of stairs. Whoever does not know one avoids its
    stair, so these doors belong to the profile. Any other only masks a choice on its own floor.
    """
    building, people, party = scenario.building, len(population), population.party
    rngs = [generator(seed, Stream.CHOICES, group) for group in population.groups]
    drawn = [
        rng.random((3 + len(discharges), g.count))
        for rng, g in zip(rngs, population.groups, strict=True)
    ]
    willing, patience, knowledge, *familiarity = np.hstack(
        [np.empty((3 + len(discharges), 0)), *drawn]
    )[:, party]
    wheelchair = np.array([name == WHEELCHAIR for name in population.profile], bool)
    with_wheelchair = shared(np.maximum, wheelchair * 1.0, party) > 0
    levels = np.array([zone.level for zone in population.zones] if building.lifts else ())
    passes_lift = [
        with_wheelchair | _is_on_the_way(lift, levels) for lift in building.lifts.values()
    ]
    is_strange = [
        each >= building.doors[name].known
        for name, each in zip(discharges, familiarity, strict=True)
    ]
    numbers: dict[RouteProfile, int] = {}
    profile, give_up, start = np.zeros(people, int), np.full(people, np.inf), 0
    for group, rng in zip(population.groups, rngs, strict=True):
        members = slice(start, start := start + group.count)
        columns = [
            _share_out(group.spec.exit, group, party[members], rng),
            _share_out(group.spec.stair, group, party[members], rng),
            wheelchair[members],
            with_wheelchair[members],
            *((willing[members] < group.spec.lift) & each[members] for each in passes_lift),
            *(each[members] for each in is_strange),
        ]
        kinds = np.column_stack(columns)
        is_varied = (kinds != kinds[:1]).any()
        kinds, which = (
            np.unique(kinds, axis=0, return_inverse=True) if is_varied else (kinds[:1], 0)
        )
        if found := [_route_profile(group, building, kind, discharges) for kind in kinds.tolist()]:
            profile[members] = np.array([numbers.setdefault(p, len(numbers)) for p in found])[which]
        if group.spec.give_up:
            give_up[members] = draw_delays(group.spec.give_up, patience[members])
    give_up[with_wheelchair] = np.inf
    bits, no_target = (knowledge * 2.0**53).astype(np.uint64), np.full(people, NONE)
    return RouteAssignment(list(numbers), profile, wheelchair, give_up, bits, no_target)


def interleaved(shares: Table, count: int) -> Table:
    """Return `count` positions in `shares`, such that every stretch has them in those shares.

    >>> interleaved(np.array([0.75, 0.25]), 8).tolist()
    [0, 0, 1, 0, 0, 0, 1, 0]
    """
    with np.errstate(divide="ignore"):
        due_at = (np.arange(count) + 0.5) / shares[:, None]
    return np.argsort(due_at.ravel(), kind="stable")[:count] // max(count, 1)


def _share_out(
    shares: Mapping[str, float] | None, group: ResolvedGroup, party: Table, rng: np.random.Generator
) -> Table:
    """Return which of the names each member gets. Every room is split in these shares."""
    if not shares or len(shares) == 1:
        return np.zeros(group.count, int)
    _, first_member, party_number = np.unique(party, return_index=True, return_inverse=True)
    room = np.repeat(np.arange(len(group.batches)), [batch.count for batch in group.batches])
    order = np.lexsort((rng.random(len(first_member)), room[first_member]))
    chosen = np.empty(len(order), int)
    chosen[order] = interleaved(np.array([shares[name] for name in sorted(shares)]), len(order))
    return chosen[party_number]


def _is_on_the_way(lift: LiftSpec, levels: Table) -> Table:
    """Nobody walks away from the discharge level to reach a lift."""
    low, high = (each(levels, lift.discharge)[:, None] for each in (np.minimum, np.maximum))
    return np.asarray(((low <= lift.landings) & (high >= lift.landings)).any(axis=1))


def _route_profile(
    group: ResolvedGroup, building: Building, kind: list[int], discharges: list[str]
) -> RouteProfile:
    spec, (exit_number, stair_number, wheelchair, with_wheelchair, *flags) = group.spec, kind
    own_exit = sorted(spec.exit)[exit_number] if spec.exit else None
    own_stair = sorted(spec.stair)[stair_number] if spec.stair else None
    willing, is_strange = flags[: len(building.lifts)], flags[len(building.lifts) :]
    unknown = set(compress(discharges, is_strange))
    told = set(spec.knows or filter(None, [own_exit]))
    for names in (set(building.exits), set(building.stairs)):
        if spec.knows and names & told:
            unknown |= names
    riders = {"everyone", spec.name, WHEELCHAIR if with_wheelchair else None}
    lifts = [
        each for each in compress(building.lifts.values(), willing) if riders & set(each.riders)
    ]
    may_ride = with_wheelchair or not own_stair
    return RouteProfile(
        exit=own_exit,
        stair=own_stair,
        unknown=frozenset(unknown - told),
        told=frozenset(told & set(building.exits)),
        takes_steps=not wheelchair,
        lifts=frozenset(
            lift.name for lift in lifts if may_ride and (lift.takes_wheelchairs or not wheelchair)
        ),
        refuge_penalty=0.0 if spec.refuge else LAST_RESORT if wheelchair else np.inf,
        goal=spec.goal.room if spec.goal else None,
    )


def with_directions(
    assignment: RouteAssignment, directions: Sequence[Direction | None]
) -> RouteAssignment:
    """Return the assignment with each direction's target, and with its exit in the profile."""
    rows = {profile: row for row, profile in enumerate(assignment.profiles)}
    profile, target = assignment.profile.copy(), assignment.target.copy()
    for who, direction in enumerate(directions):
        if direction:
            target[who], own = direction.target, assignment.profiles[profile[who]]
            if direction.exit and not own.exit:
                profile[who] = rows.setdefault(own._replace(exit=direction.exit), len(rows))
    return assignment._replace(profiles=list(rows), profile=profile, target=target)
