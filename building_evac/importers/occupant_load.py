"""Works out the floor area to which each room's load factor applies."""

from collections.abc import Mapping
from typing import NamedTuple

import shapely

from building_evac.building.doors import THICKEST_WALL
from building_evac.importers.load_factors import (
    CORRIDOR,
    DINING,
    DWELLING,
    STAIR,
    WASHROOM,
    RoomUse,
)
from building_evac.importers.outlines import bridged, polygons
from building_evac.importers.plan import Plan, PlanRoom
from building_evac.importers.uses import use_of

_LARGEST_AT_HOME = 40.0  # m²; assumed: a larger dining room is no part of a dwelling
_SHARED = (CORRIDOR, STAIR, WASHROOM)


class Load(NamedTuple):
    """A room's occupant load, not yet rounded, and the m² of shared floor that it counts."""

    people: float
    shared_area: float = 0.0


def room_uses(plan: Plan) -> dict[PlanRoom, RoomUse]:
    """Return each room's use. A small dining room among bedrooms is part of a dwelling."""
    uses = {room: use_of(room.use) for floor in plan.floors.values() for room in floor.rooms}
    has_dwelling = DWELLING in uses.values()
    for level, floor in plan.floors.items():
        for room in floor.rooms:
            if has_dwelling and uses[room] is DINING and room.polygon.area <= _LARGEST_AT_HOME:
                uses[room] = DWELLING
                plan.notes.guessed("Dining rooms of a dwelling", f"{level}/{room.name}")
    return uses


def floor_loads(
    areas: Mapping[PlanRoom, float], uses: Mapping[PlanRoom, RoomUse]
) -> dict[PlanRoom, Load]:
    """Return the load of each room on one floor, given the rooms' usable `areas` in m².

    A net factor applies to the room alone. A gross one also applies to the room's share, by
    area, of its building's corridors, stairs, washrooms and inner walls (IBC section 202).
    """
    floors = {room: room.polygon - shapely.union_all(room.obstacles) for room in areas}
    loads = dict.fromkeys(areas, Load(0.0))
    for building in polygons(bridged(shapely.union_all([*floors.values()]), THICKEST_WALL)):
        rooms = [r for r in areas if building.intersects(floors[r].representative_point())]
        own = sum(floors[room].area for room in rooms if uses[room] not in _SHARED)
        occupied = [room for room in rooms if uses[room].area_each]
        if not (total := sum(areas[room] for room in occupied)):
            continue
        share = max(building.area - own, 0) / total
        corridors = [room for room in rooms if uses[room] is CORRIDOR]
        # A room counts shared floor up to its own area. The rest's people go in the corridors.
        kept = min(share, 1.0) if corridors else share
        surplus = 0.0
        for room in occupied:
            use = uses[room]
            added = areas[room] * kept * use.is_gross
            loads[room] = Load((areas[room] + added) / use.area_each, added)
            surplus += areas[room] * (share - kept) * use.is_gross / use.area_each
        for room in corridors:
            loads[room] = Load(surplus * areas[room] / sum(areas[each] for each in corridors))
    return loads
