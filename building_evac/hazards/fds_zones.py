"""Gives each zone of a level the air that FDS has at head height above its cells."""

from collections.abc import Iterator
from pathlib import Path

import numpy as np

from building_evac.building.elevations import cell_elevations, elevations
from building_evac.building.parts import Building, Zone
from building_evac.building.shapes import Floats
from building_evac.errors import InputError, quote
from building_evac.hazards.conditions import QUANTITIES, Series, Values, named
from building_evac.hazards.dose import NEEDED
from building_evac.hazards.fds_reader import IN_A_SOLID, read_fds
from building_evac.scenario.tenability_schema import SourceSpec, TenabilitySpec


def zones_from_fds(
    path: Path, source: SourceSpec, spec: TenabilitySpec, building: Building, notes: list[str]
) -> Iterator[tuple[Zone, Series]]:
    """Yield the conditions of each zone on the source's level that the slices reach."""
    zones = [zone for zone in building.zones.values() if zone.level == source.level]
    if source.level is None or not zones:
        levels = sorted({zone.level for zone in building.zones.values()})
        raise InputError(f"there is no level {source.level}. Choose from {quote(levels)}.")
    floor, ends = building.elevations[source.level], elevations(building)
    z = floor - building.elevations.get(0, 0.0) + spec.height if source.z is None else source.z
    rises = np.concatenate([cell_elevations(zone, ends[zone]) - floor for zone in zones])
    times, values = read_fds(
        path,
        np.concatenate([zone.grid.lattice.centres for zone in zones]) - source.origin,
        z=z + rises,
        visibility_factor=source.visibility_factor,
        reach=np.where(rises > 0, building.heights[source.level], 0),
        notes=notes,
    )
    unwanted = {name for need in source.without for name in NEEDED[need]}
    # If nothing else is left, they still say which zones the slices reach.
    values = {name: each for name, each in values.items() if name not in unwanted} or values
    found = {}
    starts = np.cumsum([0, *(zone.grid.lattice.size for zone in zones)])
    for zone, start, end in zip(zones, starts, starts[1:], strict=False):
        own = {name: each[:, start:end] for name, each in values.items()}
        if not all(np.isnan(each[:, zone.grid.walkable]).all() for each in own.values()):
            found[zone] = own
    if not found:
        raise InputError(
            f"{path}: its slices lie over no part of level {source.level}. Check `origin`."
        )
    reached = list(found)
    _fill_solids(found, path, notes)
    for zone, own in found.items():
        filled = {
            name: np.where(np.isfinite(each), each, np.float32(QUANTITIES[name].clear))
            for name, each in own.items()
        }
        yield zone, Series(path.name, times, filled)
    _check_cover([z for z in reached if z in found or not z.stair], found, path, spec, notes)


def _fill_solids(found: dict[Zone, dict[str, Values]], path: Path, notes: list[str]) -> None:
    """Give each cell in a solid the nearest air of its zone, and drop the zones that have none."""
    partly, wholly = [], []
    for zone, own in list(found.items()):
        cells = zone.grid.walkable
        if not any((each[:, cells] == IN_A_SOLID).any() for each in own.values()):
            continue
        if not any(np.isfinite(each[:, cells]).any() for each in own.values()):
            wholly.append(zone)
            del found[zone]
            continue
        partly.append(zone)
        for each in own.values():
            each[:, cells] = _from_nearest_air(each[:, cells], zone.grid.lattice.centres[cells])
    if partly:
        notes.append(
            f"Parts of {named(partly)} are inside solids in {path.name}, and take the nearest air "
            "of the same zone. Check that the plans agree."
        )
    if wholly:
        notes.append(f"There is no data for {named(wholly)}, inside solids in {path.name}.")


def _from_nearest_air(values: Values, centres: Floats) -> Values:
    """Return the values with those in solids replaced; by NaN at times when there is no air."""
    from scipy.spatial import KDTree

    solid = values == IN_A_SOLID
    changes = np.flatnonzero((solid[1:] != solid[:-1]).any(axis=1)) + 1
    for period in np.split(values, changes):  # solids may come and go, as doors do
        air, inside = np.flatnonzero(np.isfinite(period[0])), period[0] == IN_A_SOLID
        if len(air):
            period[:, inside] = period[:, air[KDTree(centres[air]).query(centres[inside])[1]]]
        else:
            period[:, inside] = np.nan
    return values


def _check_cover(
    reached: list[Zone],
    found: dict[Zone, dict[str, Values]],
    path: Path,
    spec: TenabilitySpec,
    notes: list[str],
) -> None:
    """Refuse or note the zones that the slices reach, but do not give air in every cell."""
    short = [
        zone
        for zone in reached
        if zone not in found
        or any(np.isnan(each[:, zone.grid.walkable]).any() for each in found[zone].values())
    ]
    if short and spec.elsewhere is None:
        raise InputError(
            f"{path}: its slices do not cover all of {named(short)}, or are inside solids there. "
            "Check `origin`, or write `elsewhere: clear` to assume that the air there stays clean."
        )
    if short:
        notes.append(f"The slices do not cover all of {named(short)}; the rest counts as clear.")
