"""Checks of what one part of a building file says about another, once its parts are built."""

from collections import Counter

import numpy as np

from building_evac.building.parts import Building
from building_evac.building.stair_kinds import kind_of
from building_evac.calibration import MOST_STAIR_FLOW, calibration_for
from building_evac.errors import listed, suggest
from building_evac.people.groups import ResolvedGroup
from building_evac.people.head_counts import count_range
from building_evac.people.profiles import WHEELCHAIR
from building_evac.people.recounting import recounted
from building_evac.people.wildcards import rooms_named
from building_evac.routing.graph import route_graph_of
from building_evac.routing.lost_floor import too_narrow
from building_evac.scenario.faults import Faults
from building_evac.scenario.model_schema import ModelSpec
from building_evac.scenario.schema import FileSpec
from building_evac.scenario.validation import ValidItems

_MUCH_FLOOR = 0.05  # of a room


def unknown_door(name: object, building: Building) -> str:
    """Return the message for a name that is no door's."""
    return f"{name!r} is no door's full name (LEVEL/name). {suggest(name, building.all_doors)}"


def check_for_the_report(spec: FileSpec, building: Building, faults: Faults) -> None:
    """Check what `criteria` and `codes` say of the rest of the file."""
    has_fire_data = spec.tenability or "tenability" in spec.uncertain
    for index, criterion in enumerate(spec.criteria):
        if criterion.measure in ("margin", "dose") and not has_fire_data:
            message = f"a {criterion.measure} needs fire data. Add `tenability`, or drop this."
            faults.add(("criteria", index, "measure"), message)
    for name in set(spec.codes.firefighting_stairs) - set(building.stairs):
        message = f"{name!r} is no stair. {suggest(name, building.stairs)}"
        faults.add(("codes", "firefighting_stairs"), message)
    for name in filter(lambda name: not rooms_named(name, building), spec.codes.rooms):
        rooms = (zone.short_name for zone in building.zones.values() if zone.is_room)
        faults.add(("codes", "rooms", name), f"{name!r} names no room. {suggest(name, rooms)}")


def check_events(description: ValidItems, building: Building, faults: Faults) -> None:
    """Check that each event names a door, a stair or a lift."""
    for path, event in description.events.items():
        if event.stop and event.stop not in building.lifts:
            message = f"{event.stop!r} is no lift. {suggest(event.stop, building.lifts)}"
            faults.add((*path, "stop"), message, relies_on=["zones", "doors"])
        for key in ("close", "open"):
            for name in getattr(event, key) or ():
                if fault := _fault_in_event(key, name, building):
                    faults.add((*path, key), fault, relies_on=["zones", "doors"])


def _fault_in_event(key: str, name: str, building: Building) -> str | None:
    if name in building.stairs and key == "open" and building.stairs[name].closed:
        remedy = f"Drop that, and add the event {{time: 0, close: {name}}}."
        return f"stair {name!r} has `closed: true`, which is for the whole run. {remedy}"
    if name in building.stairs or name in building.all_doors:
        return None
    if name in building.lifts:
        return (
            f"{name!r} is a lift. Write `stop: {name}`, or name a landing's door as LEVEL/{name}."
        )
    choices = [*building.stairs, *building.all_doors]
    return f"{name!r} is no door's full name (LEVEL/name), and no stair. {suggest(name, choices)}"


def check_help(spec: FileSpec, groups: tuple[ResolvedGroup, ...], faults: Faults) -> None:
    """Check what lifts, helpers and those they help say of each other."""
    riders = ["everyone", WHEELCHAIR, *(group.spec.name for group in groups if group.spec.name)]
    for index, lift in enumerate(spec.lifts):
        for name in set(lift.riders) - set(riders):
            message = f"{name!r} is no group's name. {suggest(name, riders)}"
            faults.add(("lifts", index, "riders"), message)
        if not lift.takes_wheelchairs and any(g.spec.profile.get(WHEELCHAIR) for g in groups):
            faults.warn(
                ("lifts", index, "capacity"),
                f"a car has {lift.capacity} places and a wheelchair needs "
                f"{lift.wheelchair_places}, so wheelchair users do not ride. Raise `capacity`, or "
                "lower `wheelchair_places`.",
            )
    for group in recounted(groups, lambda _, count, places: [count_range(count)[0]] * places):
        if group.spec.carried and not any(other.spec.helpers for other in groups):
            message = "nobody is there to carry them. Give a group `helpers: true`."
            faults.add((*group.path, "carried"), message)
        if group.spec.helpers and group.count < (team := group.spec.helpers.team):
            message = f"a team needs {team} people, and the group has {group.count}. Add some."
            faults.add((*group.path, "helpers"), message)


def warn_of_dead_ends(
    spec: FileSpec,
    building: Building,
    fullest: tuple[ResolvedGroup, ...],
    closed: frozenset[str],
    faults: Faults,
) -> None:
    """Warn of people who start where no route leads out, with these doors and stairs closed."""
    if not building.exits:
        faults.warn(("floors",), "the building has no exit. Give an outer door `exit: true`.")
    graph = route_graph_of(building, calibration_for(spec.model))
    connected = graph.places_with_a_way_out(closed)
    for group in fullest:
        if group.spec.refuge or group.spec.goal:
            continue
        cut_off: Counter[str] = Counter()
        for batch in group.batches:
            parts = graph.grids[batch.zone].part[batch.cells[: 1 if group.spec.at else None]]
            if batch.count and any((batch.zone, p) not in connected for p in np.unique(parts)):
                cut_off[batch.zone.name] += batch.count
        if cut_off:
            faults.warn(
                group.path,
                f"there is no way out of {listed(list(cut_off), 5)}, or part of it. "
                f"Up to {cut_off.total()} people will be trapped.",
            )


def warn_of_narrow_gaps(groups: tuple[ResolvedGroup, ...], faults: Faults) -> None:
    """Warn where much of a room is too narrow to stand in, which crowds its group into the rest."""
    for group in groups:
        rooms = [batch.zone for batch in group.batches if batch.count > 1 and not group.spec.at]
        for lost in too_narrow(rooms):
            if lost.area > _MUCH_FLOOR * lost.room.polygon.area:
                faults.warn((*group.path, "in"), lost.message)


def warn_of_unreachable_flows(model: ModelSpec, building: Building, faults: Faults) -> None:
    """Warn if `flow_factor` gives a stair more capacity than people may be able to use."""
    for name, stair in building.stairs.items() if model.flow_factor > 1 else ():
        capacity = kind_of(stair).flight_capacity(calibration_for(model), up=False)
        is_beyond = MOST_STAIR_FLOW < model.flow_factor * capacity / stair.width < np.inf
        if is_beyond and kind_of(stair).is_stairwell:
            faults.warn(
                ("model", "flow_factor"),
                f"it takes stair {name} past {MOST_STAIR_FLOW:g} persons/s a metre of width. "
                "People may walk too slowly to fill that. Compare its flow with its capacity.",
            )


def warn_of_unused_speeds(
    model: ModelSpec, groups: tuple[ResolvedGroup, ...], faults: Faults
) -> None:
    """Warn of speeds that a published rule's common step will override."""
    for group in groups:
        if {"speed", "profile"} & group.spec.model_fields_set:
            rooms = {batch.zone.rules for batch in group.batches if not batch.zone.stair}
            if any(model.changed_by(rules).step for rules in rooms):
                faults.warn(
                    group.path,
                    "the model has a `step`, so on the flat these people take one cell a step "
                    "whatever their speed. Set `step: null` to use their speeds.",
                )
