"""Checks each group of people against the building, and finds the cells it may start in."""

import math
from collections import Counter, defaultdict
from collections.abc import Iterator
from dataclasses import dataclass

from building_evac.building.grid import Grid
from building_evac.building.parts import Building, Zone
from building_evac.building.shapes import Floats, to_polygon
from building_evac.errors import InputError, quote, suggest
from building_evac.people.arrivals import arrival_times
from building_evac.people.delays import PRESETS
from building_evac.people.head_counts import count_range, rounded_as_a_whole, spread_over_rows
from building_evac.people.places import Cells, GroupError, floor_for, zones_of
from building_evac.people.profiles import MIXES, PROFILES
from building_evac.people.wildcards import matching
from building_evac.scenario import limits
from building_evac.scenario.faults import Faults
from building_evac.scenario.schema import GroupSpec
from building_evac.scenario.storeys import Storeys
from building_evac.scenario.yaml_reader import KeyPath


@dataclass(frozen=True, eq=False)
class Batch:
    """The people of one group who start in one zone.

    Attributes:
        cells: Where they may start; nearest first if the group gives a position.
        arrivals: When each enters the building, or None if all are there from the start.
    """

    zone: Zone
    cells: Cells
    count: int
    arrivals: Floats | None


@dataclass(frozen=True, eq=False)
class ResolvedGroup:
    """One item of the file's `people`.

    Attributes:
        stream_key: Picks its random numbers. It comes from the group's name where it has one, so
            adding or removing another group leaves this one's people as they were.
    """

    name: str
    path: KeyPath
    spec: GroupSpec
    batches: tuple[Batch, ...]
    stream_key: tuple[int, ...]

    @property
    def count(self) -> int:
        return sum(batch.count for batch in self.batches)


def resolve_groups(
    specs: dict[KeyPath, GroupSpec], building: Building, faults: Faults
) -> tuple[ResolvedGroup, ...]:
    """Return the groups that are sound, and record the faults of the others.

    A `count` that is a distribution stands at its highest, so that checks cover every run.
    """
    places: dict[str, list[Zone]] = defaultdict(list)
    for zone in building.zones.values():
        if zone.kind not in ("flight", "half-landing", "row"):
            places[zone.short_name].append(zone)
    groups, total = list[ResolvedGroup](), 0
    for path, spec in specs.items():
        _check_names(path, spec, building, faults)
        try:
            batches = tuple(
                _in_seats(spec, building, groups)
                if spec.seats
                else _batches(path, spec, zones_of(spec, places), building.storeys, faults)
            )
        except GroupError as error:
            relies_on = ["zones"] if error.is_reference else []
            faults.add((*path, error.key), error.message, relies_on=relies_on)  # type: ignore[arg-type]
            continue
        groups.append(
            ResolvedGroup(
                spec.name or str(path[-1]), path, spec, batches, _stream_key(spec, groups)
            )
        )
        _check_aims(path, groups[-1], building, faults)
        total += groups[-1].count
        _check_total(total, path, faults)
        if spec.density and not groups[-1].count:
            message = f"{spec.density:g} persons/m² is under half a person in all, so nobody."
            faults.warn((*path, "density"), f"{message} Raise it, or give a `count`.")
    if not total:
        faults.warn(("people",), "there is nobody in the building. Add a group with a `count`.")
    return tuple(groups)


def _stream_key(spec: GroupSpec, earlier: list[ResolvedGroup]) -> tuple[int, ...]:
    namesakes = sum(group.spec.name == spec.name for group in earlier)
    return (namesakes, *spec.name.encode()) if spec.name else (namesakes,)


def _check_total(total: int, path: KeyPath, faults: Faults) -> None:
    if total > limits.PEOPLE:
        raise faults.fatal(
            path,
            f"this makes {total:,} people, past the limit of {limits.PEOPLE:,}. "
            "A count applies to each room on each level: check it, or simulate in parts.",
        )


def _check_names(path: KeyPath, spec: GroupSpec, building: Building, faults: Faults) -> None:
    profiles = [*PROFILES, *MIXES]
    for name in spec.profile:
        if name not in profiles:
            faults.add(
                (*path, "profile"), f"{quote(name)} is no profile. {suggest(name, profiles)}"
            )
    for key, shares in (("profile", spec.profile), ("exit", spec.exit), ("stair", spec.stair)):
        if shares is not None and not math.isclose(total := sum(shares.values()), 1, abs_tol=0.011):
            faults.add((*path, key), f"the shares add up to {total:g}. Make them add up to 1.")
    for key, time in (("delay", spec.delay), ("give_up", spec.give_up)):
        if time and (preset := time.preset) is not None and preset not in PRESETS:
            message = (
                f"{quote(preset)} is neither a number nor a preset. {suggest(preset, PRESETS)}"
            )
            faults.add((*path, key), message)
    for name in set(spec.exit or ()) - set(building.exits):
        message = f"{name!r} is no exit's full name. {suggest(name, building.exits)}"
        faults.add((*path, "exit"), message, relies_on=["zones", "doors"])
    for name in set(spec.stair or ()) - set(building.stairs):
        message = f"{name!r} is no stair. {suggest(name, building.stairs)}"
        faults.add((*path, "stair"), message, relies_on=["zones"])


def _check_aims(path: KeyPath, group: ResolvedGroup, building: Building, faults: Faults) -> None:
    spec, known = group.spec, [*building.exits, *building.stairs]
    for name in spec.knows or ():
        if name not in known:
            message = f"{name!r} is neither an exit's full name nor a stair. {suggest(name, known)}"
            faults.add((*path, "knows"), message, relies_on=["zones", "doors"])
    if spec.goal and spec.goal.room not in building.zones:
        rooms = [zone.name for zone in building.zones.values() if zone.is_room]
        message = f"{spec.goal.room!r} is no room's full name. {suggest(spec.goal.room, rooms)}"
        faults.add((*path, "goal"), message, relies_on=["zones"])
    elif spec.goal and any(batch.zone.name == spec.goal.room for batch in group.batches):
        faults.add((*path, "goal"), f"some of them start in {spec.goal.room!r}. Name another room.")
    if spec.refuge and not any(zone.refuge for zone in building.zones.values()):
        message = "there is no refuge. Give a room `refuge: {capacity: N}`."
        faults.add((*path, "refuge"), message, relies_on=["zones"])


def _batches(
    path: KeyPath, spec: GroupSpec, zones: list[Zone], storeys: Storeys | None, faults: Faults
) -> Iterator[Batch]:
    try:
        arrivals = arrival_times(path, spec, zones, storeys, faults) if spec.arrivals else None
    except InputError as error:
        raise GroupError("arrivals", str(error)) from None
    try:
        area = to_polygon(spec.area) if spec.area else None
    except ValueError as error:
        raise GroupError("area", str(error)) from None
    found: dict[Grid, tuple[Cells, float]] = {}
    for zone in zones:
        if zone.grid not in found:
            found[zone.grid] = floor_for(zone, spec, area)
    if arrivals is not None:
        counts = [len(times) for times in arrivals]
    elif spec.density is not None:
        counts = rounded_as_a_whole([spec.density * found[zone.grid][1] for zone in zones])
    else:
        counts = [1 if spec.count is None else count_range(spec.count)[1]] * len(zones)
    for index, (zone, count) in enumerate(zip(zones, counts, strict=True)):
        yield Batch(zone, found[zone.grid][0], count, arrivals[index] if arrivals else None)


def _all_matching(
    key: str, patterns: tuple[str, ...] | None, names: list[str], *, absent: str
) -> set[str]:
    """Return the names that the patterns match. Raise GroupError for one that matches none."""
    matched = set[str]()
    for pattern in patterns or ():
        if not (found := matching(pattern, names)):
            message = f"{absent.format(pattern)} {suggest(pattern, names)}"
            raise GroupError(key, message, is_reference=True)
        matched.update(found)
    return matched


def _check_all_are_seated(spec: GroupSpec, with_seats: list[Zone], rooms: set[str]) -> None:
    """Raise GroupError if a room or a level that the group names has none of its seating."""
    for key, absent in (
        ("in", (rooms & set(spec.rooms or ())) - {room.short_name for room in with_seats}),
        ("levels", set(spec.levels or ()) - {room.level for room in with_seats}),
    ):
        if absent:
            place = f"level {min(absent)}" if key == "levels" else repr(min(absent))
            message = f"{place} has none of this seating, so would get nobody. Leave it out here."
            raise GroupError(key, message, is_reference=True)


def _in_seats(spec: GroupSpec, building: Building, earlier: list[ResolvedGroup]) -> Iterator[Batch]:
    """Spread the group evenly over each block's rows, in the seats that earlier groups leave."""
    blocks: dict[tuple[Zone, str], list[Zone]] = defaultdict(list)
    rooms = {zone.short_name for zone in building.zones.values() if zone.is_room}
    meant = _all_matching("in", spec.rooms, sorted(rooms), absent="there is no room {!r}.")
    for zone in building.zones.values():
        is_meant = not spec.rooms or zone.whole.short_name in meant
        if zone.room and zone.seating and is_meant and zone.level in (spec.levels or [zone.level]):
            blocks[zone.room, zone.seating].append(zone)
    taken = Counter[Zone]()
    for batch in (batch for group in earlier for batch in group.batches):
        taken[batch.zone] += batch.count
    names = list(dict.fromkeys(name for _, name in blocks))
    chosen = _all_matching("seats", spec.seats, names, absent="there is no seating {!r} there.")
    blocks = {(room, name): rows for (room, name), rows in blocks.items() if name in chosen}
    _check_all_are_seated(spec, [room for room, _ in blocks], rooms)
    for (room, name), rows in blocks.items():
        free = [row.grid.lattice.size - taken[row] for row in rows]
        count = sum(free) if spec.count is None else count_range(spec.count)[1]
        if count > sum(free) or not sum(free):
            raise GroupError(
                "seats" if spec.count is None else "count",
                f"{count or 'these'} people do not fit: {name!r} in {room.name} has {sum(free)} "
                "seats that the groups above leave free. Give the groups a smaller `count`.",
            )
        counts = spread_over_rows(count, free)
        yield from (
            Batch(row, row.grid.walkable, n, None) for row, n in zip(rows, counts, strict=True)
        )
