"""When a door fails because of its stair, says so."""

import math
from collections.abc import Sequence

from building_evac.building.doors import THICKEST_WALL, Space
from building_evac.building.shapes import point_text
from building_evac.building.walls import closest_wall, walls_of
from building_evac.scenario.schema import DoorSpec
from building_evac.scenario.stair_schema import StairSpec

_ASKEW = 10  # degrees


def stair_hint(
    door: DoorSpec, level: int, stairs: Sequence[StairSpec], spaces: Sequence[Space]
) -> str:
    """Return what to say in place of the door's own fault, or nothing."""
    here = [each for each in stairs if each.at and math.dist(each.at, door.at) <= THICKEST_WALL]
    if not here or door.exit:
        return ""
    stair = max(here, key=lambda each: level in each.levels)
    start = f"at {point_text(door.at)} is where stair {stair.name!r}"
    low, high = stair.levels[0], stair.levels[-1]
    if level not in stair.levels:
        return (
            f"{start} would be, but that serves only {low}..{high}. Give it "
            f"`levels: {min(low, level)}..{max(high, level)}`, or drop the door."
        )
    walls = [closest_wall(walls_of(s.outline), door.at, door.width) for s in spaces if s.outline]
    outward = [
        math.degrees(math.atan2(normal[1], normal[0]))
        for off, _, normal in walls
        if off <= THICKEST_WALL
    ]
    if len(outward) == 1 and abs((outward[0] - (stair.direction or 0) + 180) % 360 - 180) > _ASKEW:
        return (
            f"{start} starts, but its direction of {stair.direction:g} does not lead away from "
            f"the room. Give it `direction: {round(outward[0]) % 360}`."
        )
    return ""
