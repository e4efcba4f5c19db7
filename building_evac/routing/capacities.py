"""How many persons/s each link passes, and which narrow places limit the flow."""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from functools import lru_cache

import shapely

from building_evac.building.cross_sections import (
    CrossSection,
    limiting_sections,
    width_before,
    width_between,
)
from building_evac.building.door_leaves import leaf_count, swept_floor
from building_evac.building.grid import Grid
from building_evac.building.necks import Necks, cut_at_necks
from building_evac.building.parts import Building, Opening, Surface, Threshold, Zone
from building_evac.building.shapes import point_text
from building_evac.building.stair_kinds import kind_of
from building_evac.calibration import SELF_CLOSING_FLOW, STAIR_LANE, Calibration
from building_evac.engine.link_pairs import reverse
from building_evac.routing.links import Link

_SHORTEST_ROUND_TRIP = 30.0  # s; only to judge whether a corridor could limit a lift
_BESIDE = 0.7  # m; two sections that are nearer than this hold the same people

_width_before = lru_cache(maxsize=4096)(width_before)
_width_between = lru_cache(maxsize=256)(width_between)


def own_capacity(link: Link, calibration: Calibration) -> float:
    """Return the persons/s of the link's own opening; infinite off a flight, or into a lift."""
    opening = link.opening
    if opening.kind in ("door", "exit"):
        most = SELF_CLOSING_FLOW * leaf_count(opening) if opening.self_closing else math.inf
        return opening.flow or min(calibration.door_capacity(opening.width), most)
    if opening.kind == "row":
        return calibration.seatway_capacity(opening.width)
    if (steps := opening.steps) and steps.uphill is not None and link.threshold:
        up = bool(link.threshold.inward @ steps.uphill < 0)
        size = {"width": opening.width, "riser": steps.riser, "tread": steps.tread}
        return calibration.flight_capacity(up=up, **size)
    if opening.kind == "neck":
        return calibration.neck_capacity(opening.width)
    if not (link.flight and (stair := link.flight.stair)):
        return math.inf
    return kind_of(stair).flight_capacity(calibration, up=opening.kind == "foot")


def neck_name(zone: Zone, face: Threshold) -> str:
    """Return the name of a narrow place, as in "0/hall at [4, 2.5]"."""
    return f"{zone.name} at {point_text(face.middle.round(1))}"


def narrow_approaches(
    links: Sequence[Link], leaving: dict[Zone, list[int]], calibration: Calibration
) -> Iterator[tuple[int, float, str]]:
    """Yield the links that the floor beside them limits, with that limit and its name.

    They are the doors at the end of a passage that is no wider than they are, and the links from
    a flight onto a landing that is too shallow to turn on, or that a door swings into.
    """
    for zone, numbers in leaving.items():
        flights = [number for number in numbers if links[number].flight]
        if zone.stair and len(flights) == 2:
            doors = [links[n].opening for n in numbers if links[n].opening.swing is zone]
            for width, name in _ways_across(zone, [links[n].threshold for n in flights], doors):
                for number in flights:
                    up = links[number].opening.kind == "head"
                    limit = kind_of(zone.stair).capacity(calibration, width=width, up=up)
                    yield reverse(number), limit, name
        for number in () if zone.stair else numbers:
            opening, _, _, face = links[number]
            if face and opening.kind in ("door", "exit"):
                width = _width_before(face, zone.polygon)
                for each in (number, reverse(number)) if width < math.inf else ():
                    yield each, calibration.neck_capacity(width), neck_name(zone, face)


def _ways_across(
    landing: Zone, faces: list[Threshold | None], swinging_in: list[Opening]
) -> Iterator[tuple[float, str]]:
    """Yield the width and the name of each narrow place between a landing's two flights."""
    if (width := _width_between(*faces, landing.polygon)) < math.inf:
        yield width, landing.name
    for door in swinging_in:
        width = _width_between(*faces, landing.polygon, swept_floor(door))
        if width < math.inf and not door.closed:
            yield max(width, STAIR_LANE), f"{landing.name}, past the leaf of {door.short_name}"


def find_necks(
    building: Building, links: Sequence[Link], calibration: Calibration
) -> tuple[list[Opening], dict[Zone, Grid]]:
    """Return the necks that could limit the flow, and the grids of the rooms that they divide."""
    necks, grids = list[Opening](), dict[Zone, Grid]()
    alike: dict[object, Necks] = {}
    out_of = defaultdict(list)
    for link in links:
        out_of[link.zone].append(link)

    def capacity(link: Link) -> float:
        if link.opening.kind == "lift":
            lift = building.lifts[link.opening.short_name]
            return lift.cars * lift.capacity / _SHORTEST_ROUND_TRIP
        return own_capacity(link, calibration)

    for rooms in building.floors:
        on_floor = [link for room in rooms for link in out_of[room] if not link.is_barred]
        off_floor = sum(capacity(link) for link in on_floor if _leaves_floor(link))
        for room, outlets in _outlets(on_floor).items():
            if not room.is_room:
                continue
            most = min(off_floor, sum(map(capacity, outlets)))
            faces = [link.threshold for link in outlets if link.threshold]
            doors = [link.threshold for link in out_of[room] if link.threshold]
            if (key := (most, *faces, *doors)) not in alike:
                alike[key] = _necks_of(room, faces, doors, calibration, most)
            grids[room] = alike[key].grid
            necks += [
                Opening(
                    neck_name(room, pair[0]),
                    "neck",
                    (room, room),
                    pair,
                    steps=_steps_at(room, pair[0]),
                )
                for pair in alike[key].faces
            ]
    return necks, grids


def _necks_of(
    room: Zone,
    outlets: list[Threshold],
    doors: list[Threshold],
    calibration: Calibration,
    most: float,
) -> Necks:
    if room.grid.is_open and calibration.neck_capacity(room.grid.lattice.short_side) >= most:
        return Necks(room.grid, [])
    sections = limiting_sections(room.polygon, outlets, calibration.neck_capacity, most)
    return cut_at_necks(room.grid, _with_stepped_aisles(room, sections), doors)


def _with_stepped_aisles(room: Zone, found: list[CrossSection]) -> list[CrossSection]:
    """Return the sections across the room's steps, and those found that are not beside one."""
    kept: list[CrossSection] = []
    across_steps = [CrossSection(ends, (0, 0)) for each in room.surfaces for ends in each.sections]
    for section in (*across_steps, *found) if across_steps else ():
        line = shapely.LineString(section.ends)
        if not any(
            line.distance(shapely.LineString(other.ends)) < _BESIDE
            and section.width > other.width - 0.05
            for other in kept
        ):
            kept.append(section)
    return kept if across_steps else found


def _steps_at(room: Zone, face: Threshold) -> Surface | None:
    stepped = (each for each in room.surfaces if each.uphill is not None)
    return next((s for s in stepped if shapely.intersects_xy(s.polygon, *face.middle)), None)


def _leaves_floor(link: Link) -> bool:
    return link.to_zone is None or bool(link.to_zone.stair or link.to_zone.refuge)


def _outlets(links: list[Link]) -> dict[Zone, list[Link]]:
    """Return each room's links, less those that lead only into dead ends."""
    outlets: dict[Zone, list[Link]] = defaultdict(list)
    for link in links:
        assert link.zone
        outlets[link.zone].append(link)
    unchecked = list(outlets)
    while unchecked:
        room = unchecked.pop()
        beyond = {link.to_zone for link in outlets[room]}
        if len(beyond) == 1 and not room.refuge and not _leaves_floor(outlets[room][0]):
            (other,) = beyond
            if other in outlets and any(link.to_zone is room for link in outlets[other]):
                outlets[other] = [link for link in outlets[other] if link.to_zone is not room]
                unchecked.append(other)
    return {room: found for room, found in outlets.items() if found}
