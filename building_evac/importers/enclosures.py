"""Makes rooms of the areas that walls and doors enclose."""

import re
from collections.abc import Sequence

import numpy as np
import shapely
from shapely import Geometry

from building_evac.importers.load_factors import DINING, DWELLING, UNKNOWN
from building_evac.importers.outlines import is_wide_enough, largest
from building_evac.importers.plan import Doorway, PlanRoom
from building_evac.importers.uses import use_of

_NARROWEST_ROOM = 1.2  # m; a narrower area with no door is the inside of a wall
_NARROWEST_CLOSET = 0.55
_NARROWEST_CUPBOARD = 0.4
_DEPTH = 0.6  # m from a door at which its rooms are looked for
Label = tuple[Geometry, str]


def rooms_of(
    areas: Sequence[Geometry], doorways: list[Doorway], labels: Sequence[Label]
) -> list[PlanRoom]:
    """Return a room for each area that is wide enough to stand in.

    Doorways that lead into a cupboard, or have one room on both sides, are removed from `doorways`.
    The latter become floor.
    """
    rooms: list[PlanRoom] = []
    for area in areas:
        facing = [
            door
            for door in doorways
            if area.intersects(door.strip(-_DEPTH, _DEPTH, -0.49 * door.width))
        ]
        if not is_wide_enough(area, _NARROWEST_CLOSET if facing else _NARROWEST_ROOM):
            # Such a door must not be carried through the cupboard, into the room behind it.
            for door in facing if is_wide_enough(area, _NARROWEST_CUPBOARD) else ():
                if not area.dwithin(shapely.Point(door.middle), 0):
                    doorways.remove(door)
            continue
        for door in facing:
            if shapely.contains_xy(
                area, *(door.middle + np.outer([-_DEPTH, _DEPTH], door.across)).T
            ).all():
                area = largest(area | door.strip(-_DEPTH, _DEPTH, -0.02))
                doorways.remove(door)
        rooms.append(named(area, labels, len(rooms) + 1))
    return rooms


def named(area: Geometry, labels: Sequence[Label], number: int) -> PlanRoom:
    """Return the area as a room, named by a label in it that gives its use, or its only label."""
    inside = [text for place, text in labels if _covers(area, place)]
    use_labels = [text for text in inside if use_of(text) is not UNKNOWN and _is_short(text)]
    if any(use_of(text) is DWELLING for text in use_labels):  # a home's dining area
        use_labels = [text for text in use_labels if use_of(text) is not DINING]
    # If an open-plan room has several uses, take the most densely occupied.
    use_labels.sort(key=lambda text: use_of(text).area_each or np.inf)
    words = (use_labels or inside * (len(inside) == 1) or [""])[0]
    return PlanRoom(
        words if any(map(str.isalpha, words)) and len(words) > 2 else f"room-{number}", area, words
    )


def _is_short(text: str) -> bool:
    """Return whether the text is a room's label, and no remark. Numbers and units do not count."""
    return len(re.findall(r"[^\W\d]{3,}", text)) < 4


def _covers(area: Geometry, place: Geometry) -> bool:
    return bool((area & place).area > 0.5 * area.area if place.area else area.intersects(place))
