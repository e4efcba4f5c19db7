"""Finds the stairs whose steps or doors are likely to be a mistake."""

from collections import defaultdict
from collections.abc import Mapping

from building_evac.building.cross_sections import width_between
from building_evac.building.door_leaves import swept_floor
from building_evac.building.flights import risers_of
from building_evac.building.parts import Building
from building_evac.building.shapes import point_text
from building_evac.building.stairwell import Stairwell
from building_evac.calibration import SFPE_RISERS, SFPE_TREADS, STAIR_LANE
from building_evac.scenario.faults import Faults
from building_evac.scenario.stair_schema import StairSpec
from building_evac.scenario.yaml_reader import KeyPath

_SAME_RISER = 0.05  # share by which a drawn riser may differ; it moves the capacity by half that


def check_steps(
    path: KeyPath, stair: StairSpec, heights: Mapping[int, float], faults: Faults
) -> None:
    """Warn of risers and treads that SFPE's table does not cover, or that are not those drawn."""
    if any(flight.risers for flight in stair.flights):
        storeys = {heights[level] for level in stair.levels[:-1]}
        drawn = max(height / sum(risers_of(stair, height)) for height in storeys)
        if abs(drawn / stair.riser - 1) > _SAME_RISER:
            faults.warn(
                (*path, "flights"),
                f"the flights' `risers` make steps {drawn:.3f} m high, but the stair's capacity is "
                f"that of its `riser`, {stair.riser:g} m. Write `riser: {drawn:.3f}`.",
            )
    for key, size, (low, high) in (
        ("riser", stair.riser, SFPE_RISERS),
        ("tread", stair.tread, SFPE_TREADS),
    ):
        if not low <= size <= high:
            faults.warn(
                (*path, key),
                f"{size:g} m is outside SFPE's table ({low} to {high} m), "
                "so this stair's capacity is extrapolated.",
            )


def check_stair_doors(building: Building, stairs: dict[KeyPath, Stairwell], faults: Faults) -> None:
    """Record the stairs that lead nowhere, or whose landings a door's leaf shuts off."""
    served = {zone for door in building.doors.values() for zone in door.zones}
    for path, well in stairs.items():
        _check_swings(path[:2], well, building, faults)
        levels = [level for level, landing in well.landings.items() if landing in served]
        if not (levels or building.exits or faults.damaged):  # a sketch, which nobody can leave
            faults.warn(path[:2], "no door meets a landing of the stair yet. Add its doors.")
        elif not levels and well.spec.at:
            faults.add(
                (*path[:2], "at"),
                f"the stair at {point_text(well.spec.at)}, direction {well.spec.direction:g}, "
                "misses its floors: no door meets a landing. Put `at` on the wall that has the "
                "door, and point `direction` away from the room.",
                relies_on=["zones", "door widths"],
            )
        elif len(levels) == 1:
            faults.warn(path, f"the stair has a door on level {levels[0]} only, so leads nowhere.")
        elif well.spec.levels[0] not in levels and well.spec.levels[0] >= 0:
            faults.warn(
                path,
                f"the stair has no door or exit at its foot, on level {well.spec.levels[0]}, so "
                "people must leave it higher up. Add one there.",
            )


def _check_swings(path: KeyPath, well: Stairwell, building: Building, faults: Faults) -> None:
    flights = defaultdict(list)
    for end in well.flight_ends:
        flights[end.zones[0]].append(end.thresholds[0])
    for door in building.doors.values():
        if door.swing and len(faces := flights[door.swing]) == 2:
            width = width_between(faces[0], faces[1], door.swing.polygon, swept_floor(door))
            if width < STAIR_LANE - 0.01:
                faults.warn(
                    (*path, "landing"),
                    f"the leaf of {door.name} leaves {width:.2f} m of the landing to pass by. "
                    f"People are taken to push past it in a file of {STAIR_LANE} m, which is very "
                    "slow. Give the stair a deeper `landing`.",
                )
                return
