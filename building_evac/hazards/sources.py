"""Maps a fire model's results onto zones. Missing data is an error unless the file allows it."""

from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path

import numpy as np

from building_evac.building.parts import Building, Zone
from building_evac.errors import InputError, quote, suggest
from building_evac.hazards.cfast_reader import read_cfast
from building_evac.hazards.cfast_zones import zones_from_cfast
from building_evac.hazards.conditions import QUANTITIES, Conditions, Series, named
from building_evac.hazards.dose import NEEDED
from building_evac.hazards.fds_zones import zones_from_fds
from building_evac.hazards.table_reader import read_fire_table
from building_evac.scenario.faults import Faults
from building_evac.scenario.schema import FileSpec
from building_evac.scenario.tenability_schema import SourceSpec, TenabilitySpec

_UNKNOWN_WITHOUT = {
    "smoke": "smoke neither slows people nor limits the available time",
    "temperature": "heat doses are unknown, and heat overcomes nobody",
    "gases": "gas doses are unknown, and gas overcomes nobody",
}
_FRESH_OXYGEN = 1.0  # %; air that starts with less than this was given as a fraction

Found = Iterator[tuple[Zone, Series]]


def read_conditions(file: FileSpec, building: Building, faults: Faults) -> Conditions | None:
    """Return the conditions from the file's `tenability` sources.

    Return None if it has none, or if one cannot be read; problems are added to `faults`.
    """
    if (spec := file.tenability) is None:
        return None
    if file.model.fire:
        faults.add(("tenability",), "there is a built-in `model.fire` too. Keep one of them.")
    zones: dict[Zone, Series] = {}
    for index, source in enumerate(spec.sources):
        path, notes = ("tenability", "sources", index), list[str]()
        try:
            for zone, series in _read(source, spec, building, faults.document.folder, notes):
                if zone in zones:
                    raise InputError(
                        f"{zone.name!r} has data from {zones[zone].source} already. Give it once."
                    )
                zones[zone] = _checked(series, source, spec, notes)
        except InputError as error:
            faults.add(path, str(error))
            return None
        if notes:
            faults.warn(path, " ".join(dict.fromkeys(notes)))
    _check_cover(spec, [zone for zone in building.zones.values() if zone not in zones], faults)
    return Conditions(zones)


def warn_of_late_data(file: FileSpec, conditions: Conditions | None, faults: Faults) -> None:
    """Warn of each source whose data begins after the alarm."""
    if file.tenability and conditions:
        late = dict.fromkeys(
            f"{each.source} starts at {each.times[0]:g} s; before that its first values hold."
            for each in conditions.zones.values()
            if each.times[0] > file.tenability.alarm_at + 1e-6
        )
        if late:
            faults.warn(("tenability", "sources"), " ".join(late))


def _check_cover(spec: TenabilitySpec, bare: list[Zone], faults: Faults) -> None:
    """Refuse the zones that have no data, or warn of those that an FDS source may have missed."""
    fds_levels = {source.level for source in spec.sources if source.fds}
    missed = [zone for zone in bare if zone.level in fds_levels and not zone.stair]
    if bare and spec.elsewhere is None:
        remedy = "Check `origin`, add some" if missed else "Add some"
        faults.add(
            ("tenability",),
            f"there is no fire data for {named(sorted(bare, key=lambda z: bool(z.stair)))}. "
            f"{remedy}, or write `elsewhere: clear` to assume that the air there stays clean.",
        )
    elif missed:
        faults.warn(
            ("tenability", "sources"),
            f"The slices do not reach {named(missed)}, so the air there counts as clear.",
        )


def _read(
    source: SourceSpec, spec: TenabilitySpec, building: Building, folder: Path, notes: list[str]
) -> Found:
    if source.fds:
        yield from zones_from_fds(folder / source.fds, source, spec, building, notes)
    elif source.csv:
        for place, series in read_fire_table(folder / source.csv, source, notes).items():
            yield from ((zone, series) for zone in _zones_of(place, building))
    else:
        found = read_cfast([folder / each for each in source.cfast or ()], notes)
        if not source.rooms:
            raise InputError(
                f"the compartments are {quote(list(found))}. Say which room each is, "
                f"as in `rooms: {{{next(iter(found))}: 0/hall}}`."
            )
        given = {}
        for name, places in source.rooms.items():
            if name not in found:
                raise InputError(f"{name!r} is no compartment. {suggest(name, found)}")
            if zones := [zone for place in places for zone in _zones_of(place, building)]:
                given[found[name]] = zones
        yield from zones_from_cfast(given, spec, building, notes)
        if unused := [name for name in found if found[name] not in given]:
            notes.append(f"The compartments {quote(unused)} are given to no room.")


def _zones_of(place: str, building: Building) -> list[Zone]:
    """Return the zones meant by a zone's name, a stair's, LEVEL/STAIR or LEVEL/*."""
    place = place.replace("\xa0", " ")  # as in the names of rooms
    level, _, name = place.partition("/")
    zones = [
        zone
        for zone in building.zones.values()
        if place in (zone.name, zone.whole.name)
        or (zone.stair and place in (zone.stair.name, f"{zone.level}/{zone.stair.name}"))
        or (name == "*" and level == str(zone.level) and not zone.stair)
    ]
    if not zones:
        names = [*building.stairs, *(z.name for z in building.zones.values() if ":" not in z.name)]
        raise InputError(
            f"{quote(place)} is no room's full name, and no stair. {suggest(place, names)}"
        )
    return zones


def _checked(series: Series, source: SourceSpec, spec: TenabilitySpec, notes: list[str]) -> Series:
    values = dict(series.values)
    for need, quantities in NEEDED.items():
        unneeded = {"o2"} if spec.gas_dose == "iso-13571" else set()
        missing = [name for name in quantities if name not in {*values, *unneeded}]
        if missing and need not in source.without:
            raise InputError(
                f"{series.source} has no {', '.join(missing)}. Add that, or write "
                f"`without: {need}` to accept that {_UNKNOWN_WITHOUT[need]}."
            )
        if need in source.without:
            values = {name: each for name, each in values.items() if name not in quantities}
            notes.append(f"Without {need} from {series.source}, {_UNKNOWN_WITHOUT[need]}.")
    if "o2" in values and values["o2"].max() < _FRESH_OXYGEN:
        raise InputError(
            f"{series.source}: o2 is at most {values['o2'].max():g}. Give percent, as in 20.9."
        )
    return replace(
        series, values={k: np.maximum(v, QUANTITIES[k].lowest) for k, v in values.items()}
    )
