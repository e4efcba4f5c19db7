"""Stacks floor plans and stairwells into a building."""

from collections import Counter, defaultdict
from itertools import pairwise

from building_evac.building.doors import Placement
from building_evac.building.flights import FlightStair
from building_evac.building.floor_plan import FloorPlan, FloorPlanner, too_large
from building_evac.building.parts import Building, Opening, Zone
from building_evac.building.stair_checks import check_stair_doors, check_steps
from building_evac.building.stair_kinds import kind_of
from building_evac.building.stairwell import Stairwell
from building_evac.calibration import STAIR_LANE
from building_evac.scenario import limits
from building_evac.scenario.faults import Faults
from building_evac.scenario.schema import DoorSpec, FloorSpec
from building_evac.scenario.storeys import runs_of
from building_evac.scenario.strategy_schema import LiftSpec
from building_evac.scenario.validation import FloorParts, ValidItems
from building_evac.scenario.yaml_reader import KeyPath

_LOWEST_STOREY = 2.2  # m from floor to floor; a choice, lower than any real storey


def assemble(description: ValidItems, faults: Faults) -> Building:
    """Build whatever is sound, and record what is not."""
    floors = _floors_by_level(description, faults)
    _check_counts(floors, description, faults)
    all_stairs = _stairs(description, floors, faults)
    stairs = {path: each for path, each in all_stairs.items() if isinstance(each, Stairwell)}
    drawn = {path: each for path, each in all_stairs.items() if isinstance(each, FlightStair)}
    planner = FloorPlanner(faults, description.model.cell, list(description.stairs.values()))
    zones = {zone.name: zone for well in stairs.values() for zone in well.zones}
    lifts = _lifts(description, floors, faults)
    doors: dict[str, Opening] = {}
    lift_doors: dict[str, Opening] = {}
    row_ends: list[Opening] = []
    for level, floor in floors.items():
        here = {path: well for path, well in stairs.items() if level in well.landings}
        serving = {
            path: lift for path, lift in lifts.items() if level in (*lift.levels, lift.discharge)
        }
        cuts = [cut for stair in drawn.values() for cut in stair.cuts(level)]
        plan = planner.plan(floor, level, here, serving, cuts)
        row_ends += _add_rooms(plan, level, zones, faults)
        for door, placed in plan.doors:
            doors[f"{level}/{door.name}"] = _door(door, placed, level, zones)
        for lift, placed in plan.lifts:
            name, lobby = lift.door_on(level), zones[f"{level}/{placed.spaces[0].name}"]
            lift_doors[name] = Opening(name, "lift", (lobby,), placed.thresholds)
    _join_flights(drawn, zones, faults)
    building = Building(
        zones=zones,
        doors=doors,
        flight_ends=tuple(end for well in all_stairs.values() for end in well.flight_ends),
        stairs={well.spec.name: well.spec for well in all_stairs.values()},
        lifts={lift.name: lift for lift in lifts.values()},
        lift_doors=lift_doors,
        levels=tuple(floors),
        heights={level: floor.spec.height for level, floor in floors.items()},
        row_ends=tuple(row_ends),
        storeys=description.storeys,
    )
    _check_size(building, faults)
    check_stair_doors(building, stairs, faults)
    return building


def _add_rooms(
    plan: FloorPlan, level: int, zones: dict[str, Zone], faults: Faults
) -> list[Opening]:
    """Add the level's rooms and their rows of seats to the zones, and return the rows' ends."""
    row_ends = []
    for (room, space), furnishing in zip(plan.rooms, plan.furnishings, strict=True):
        assert space.grid is not None
        name = f"{level}/{room.name}"
        if name in zones and zones[name].kind in ("flight", "half-landing", "row"):
            raise _named_like_a_part(name, faults)
        zones[name] = Zone(
            name,
            room.kind,
            level,
            space.polygon,
            space.grid,
            outline=space.outline,
            rules=room.model,
            refuge=room.refuge.capacity if room.refuge else 0,
            protected=room.protected,
            surfaces=furnishing.surfaces,
        )
        for row, ends in furnishing.rows_in(zones[name]):
            if zones.setdefault(row.name, row).kind != "row":
                raise _named_like_a_part(row.name, faults)
            row_ends += ends
    return row_ends


def _door(door: DoorSpec, placed: Placement, level: int, zones: dict[str, Zone]) -> Opening:
    joined = tuple(zones[f"{level}/{space.name}"] for space in placed.spaces)
    towards, swing = (placed.side_named(name) for name in (door.towards, door.swing))
    return Opening(
        f"{level}/{door.name}",
        "exit" if door.exit else "door",
        joined,
        placed.thresholds,
        wall=placed.wall,
        closed=door.closed,
        flow=door.flow,
        towards=None if towards is None else joined[towards],
        known=door.known,
        swing=None if swing is None else joined[swing],
        self_closing=door.self_closing,
    )


def _join_flights(
    stairs: dict[KeyPath, FlightStair], zones: dict[str, Zone], faults: Faults
) -> None:
    rooms: dict[int, list[Zone]] = defaultdict(list)
    for zone in zones.values():
        if zone.is_room:
            rooms[zone.level].append(zone)
    for path, stair in stairs.items():
        try:
            stair.join(rooms)
        except ValueError as error:
            faults.add((*path, "flights"), str(error), relies_on=["zones"])
        if stair.overlaps_itself:
            faults.warn(
                (*path, "width"),
                f"at {stair.spec.width:g} m the flights overlap, so the stair does not fit as it "
                "is drawn. It still gets that width's capacity: check that there is room.",
            )
        for zone in stair.zones:
            if zones.setdefault(zone.name, zone) is not zone:
                raise _named_like_a_part(zone.name, faults)


def _named_like_a_part(name: str, faults: Faults) -> Exception:
    return faults.fatal(
        (), f"the room {name!r} is named like part of a stair, or a row. Rename it."
    )


def _floors_by_level(description: ValidItems, faults: Faults) -> dict[int, FloorParts]:
    floors: dict[int, FloorParts] = {}
    for path, floor in description.floors.items():
        for level in floor.spec.levels:
            if floors.setdefault(level, floor) is not floor:
                message = f"level {level} is already described above. Give each level once."
                faults.add((*path, "levels"), message)
    return dict(sorted((floors | _passed_by(description, floors, faults)).items()))


def _passed_by(
    description: ValidItems, floors: dict[int, FloorParts], faults: Faults
) -> dict[int, FloorParts]:
    """Return an empty floor for each named storey that has none, but whose height matters."""
    if description.storeys is None or "zones" in faults.damaged:
        return {}
    used = [*floors, *(level for each in description.stairs.values() for level in each.levels)]
    levels = tuple(
        each
        for each in description.storeys.all
        if min(used) <= each <= max(used)
        if each not in floors
    )
    if not levels:
        return {}
    spec = FloorSpec(levels=levels)
    faults.warn(
        ("storeys",),
        f"`floors` leaves out {runs_of(levels)}. Each is taken to be empty, and {spec.height:g} m "
        "high. Give it an item with its `height`.",
    )
    return dict.fromkeys(levels, FloorParts(spec, {}, {}))


def _check_counts(floors: dict[int, FloorParts], description: ValidItems, faults: Faults) -> None:
    stairs = description.stairs.values()
    rooms = sum(
        1 + sum(block.rows for block in room.seating)
        for floor in floors.values()
        for room in floor.rooms.values()
    )
    heights = {level: floor.spec.height for level, floor in floors.items()}
    zones = rooms + sum(len(stair.levels) * max(4, 2 * len(stair.flights)) for stair in stairs)
    if zones > limits.ZONES:
        raise too_large(faults, ("floors",), zones, limits.ZONES, "zones")
    doors = sum(len(floor.doors) for floor in floors.values())
    if doors > limits.DOORS:
        raise too_large(faults, ("floors",), doors, limits.DOORS, "doors")
    treads = sum(
        (heights.get(level, 0) / stair.riser + sum(each.risers or 0 for each in stair.flights))
        * stair.width
        / STAIR_LANE
        for stair in stairs
        for level in stair.levels[:-1]
    )
    if treads > limits.CELLS:
        raise too_large(faults, ("stairs",), int(treads), limits.CELLS, "cells")


def _stairs(
    description: ValidItems, floors: dict[int, FloorParts], faults: Faults
) -> dict[KeyPath, Stairwell | FlightStair]:
    heights = {level: floor.spec.height for level, floor in floors.items()}
    stairs: dict[KeyPath, Stairwell | FlightStair] = {}
    for path, stair in description.stairs.items():
        missing = [level for level in stair.levels if level not in floors]
        if missing:
            is_skipped = floors and min(floors) < missing[0] < max(floors)
            faults.add(
                (*path, "levels"),
                f"the stair runs over {stair.levels[0]}..{stair.levels[-1]}, but there is no floor "
                f"at level {missing[0]}. Add that level to `floors`, or shorten the stair."
                + (_how_to_skip(missing[0], floors) if is_skipped else ""),
                relies_on=["zones"],
            )
        elif any(well.spec.name in (stair.name, *stair.names) for well in stairs.values()):
            faults.add((*path, "name"), f"{stair.name!r} already names a stair. Choose another.")
        else:
            try:
                stairs[path] = (FlightStair if stair.flights else Stairwell)(stair, heights)
                if stair.shape == "scissor":
                    stairs[*path, "shape"] = Stairwell(stair, heights, half=1)
            except ValueError as error:
                faults.add((*path, "flights" if stair.flights else "length"), str(error))
            if (
                description.model.calibration == "sfpe"
                and kind_of(stair).has_steps
                and not stair.flow
            ):
                check_steps(path, stair, heights, faults)
    if not stairs.keys() >= description.stairs.keys():
        faults.damaged.add("zones")
    return stairs


def _how_to_skip(level: int, floors: dict[int, FloorParts]) -> str:
    ground = "" if 0 in floors else " and `ground`"
    return f" If the numbering skips {level}, add `storeys: [{runs_of(floors)}]`{ground} instead."


def _lifts(
    description: ValidItems, floors: dict[int, FloorParts], faults: Faults
) -> dict[KeyPath, LiftSpec]:
    lifts: dict[KeyPath, LiftSpec] = {}
    for path, lift in description.lifts.items():
        if missing := [level for level in (lift.discharge, *lift.levels) if level not in floors]:
            key = "discharge" if missing[0] == lift.discharge else "levels"
            message = f"there is no floor at level {missing[0]}. Add it, or leave it out here."
            faults.add((*path, key), message, relies_on=["zones"])
        elif any(lift.name == other.name for other in lifts.values()):
            faults.add((*path, "name"), f"{lift.name!r} already names a lift. Choose another.")
        else:
            lifts[path] = lift
            _check_shaft(path, lift, floors, faults)
    return lifts


def _check_shaft(
    path: KeyPath, lift: LiftSpec, floors: dict[int, FloorParts], faults: Faults
) -> None:
    """Warn if the lift passes levels that have no floor, and no `height` makes up for them."""
    served = (lift.discharge, *lift.levels)
    for below, above in pairwise(level for level in floors if min(served) <= level <= max(served)):
        height = floors[below].spec.height
        if above > below + 1 and height < _LOWEST_STOREY * (above - below):
            faults.warn(
                (*path, "levels"),
                f"there is no floor between levels {below} and {above}, so the lift rises only "
                f"{height:g} m between them. Add those levels, or give level {below} the whole "
                "`height`.",
            )
            return


def _check_size(building: Building, faults: Faults) -> None:
    faces = {face for opening in building.openings for face in opening.thresholds}
    doors_in = Counter(zone for opening in building.openings for zone in opening.zones)
    for count, limit, things in (
        (sum(zone.grid.lattice.size for zone in building.zones.values()), limits.CELLS, "cells"),
        (sum(face.grid.lattice.size for face in faces), limits.FIELD_CELLS, "distance values"),
        (sum(n * n for n in doors_in.values()), limits.DOOR_PAIRS, "door-to-door routes"),
    ):
        if count > limit:
            raise too_large(faults, ("floors",), count, limit, things)
