"""Applies Approved Document B to a building's exits and travel distances."""

import math
from collections.abc import Iterator, Sequence

from building_evac.building.parts import Zone
from building_evac.prescriptive import adb_figures as figures
from building_evac.prescriptive.adb_stairs import stair_findings
from building_evac.prescriptive.checks import Finding, Rule
from building_evac.prescriptive.dimensions import widest_angle
from building_evac.prescriptive.escape_routes import StoreyPart, is_enclosed
from building_evac.prescriptive.occupancy import Case
from building_evac.prescriptive.survey import Room, Survey, room_subject, storey_subject
from building_evac.scenario.stair_schema import StairSpec

_EXITS = Rule("exit-number", "Exits from each storey", "table 2.2", "exits", "text")
_CAPACITY = Rule(
    "exit-capacity", "Capacity of each storey's exits", "table 2.3, 2.21, 2.22", "people", "text"
)
_ROOM_EXITS = Rule("exit-number-room", "Exits from each room", "table 2.2", "exits", "text")
_ROOM_CAPACITY = _CAPACITY._replace(id="exit-capacity-room", title="Capacity of each room's exits")
_ANGLE = Rule("exit-separation-room", "Angle between a room's exits", "2.10", "degrees", "text")
_DOOR = Rule("exit-width", "Narrowest door on each storey", "table 2.3", "m", "text")
_CORRIDOR = Rule("exit-corridor-width", "Width of each corridor", "table 2.3", "m", "text")
_TRAVEL = Rule("travel-distance", "Travel to the nearest exit", "table 2.1", "m", "text", True)
_ONE_WAY = Rule("travel-one-way", "Travel in one direction", "table 2.1, 2.10", "m", "text", True)
_FLATS = "Flats come under volume 1, which is not screened."


def findings(survey: Survey, case: Case) -> Iterator[Finding]:
    """Yield what each rule finds in one case."""
    for each in (*stair_findings(survey, case), *_exits(survey), *_travel(survey, case)):
        is_of_flats = each.subject.kind == "room" and (
            case.of(survey.building.zones[each.subject.name]).use == "flats"
        )
        if (is_of_flats or _is_all_flats(case)) and each.provided is not None:
            each = each._replace(required=None, note=_FLATS)
        yield each


def _is_all_flats(case: Case) -> bool:
    return case.usual.use == "flats" and all(each.use == "flats" for each in case.rooms.values())


def _exits(survey: Survey) -> Iterator[Finding]:
    for storey in survey.storeys:
        yield from _storey(survey, storey)
    for room in survey.rooms:
        yield from _room(room)
    for subject, door in survey.narrowest_doors():
        note = f"The door is {door.opening.short_name}."
        yield Finding(_DOOR, subject, figures.NARROWEST_EXIT, door.opening.width, note)
    for corridor, width in survey.corridors.items():
        yield _corridor(survey, corridor, width)


def _corridor(survey: Survey, corridor: Zone, width: float) -> Finding:
    """Check a corridor's width. One exit is discounted, and people go in at most two directions."""
    people, ways = survey.routes.loads[corridor], len(survey.routes.ways_out_of(corridor))
    share = figures.whole_people(people / min(max(ways - 1, 1), 2))
    note = f"{share:,} people in one direction." if share else ""
    return Finding(_CORRIDOR, room_subject(corridor), figures.exit_width(share), width, note)


def _storey(survey: Survey, storey: StoreyPart) -> Iterator[Finding]:
    subject, names = storey_subject(storey), dict.fromkeys(e.destination for e in storey.exits)
    merging = 0.0
    for stair, by_level in survey.arriving(storey):
        most = figures.merging_people(stair.width) if is_enclosed(stair) else math.inf
        merging += min(sum(by_level.values()), most)
    needed, people = (
        figures.exits_needed(storey.people),
        storey.people + figures.whole_people(merging),
    )
    if storey.people:
        yield Finding(_EXITS, subject, needed, len(names), f"{storey.people:,} people.")

    def capacity_without(lost: str | None) -> int:
        left = [way for way in storey.exits if way.destination != lost]
        return survey.capacity(left, figures.exit_capacity, _ramp_capacity)

    lost = min(names, key=capacity_without) if len(names) > 1 and storey.people else None
    notes = [f"Without {lost}." if lost else "None is discounted."]
    if merging:
        notes += [f"Stairs that discharge here count for {people - storey.people:,} people."]
    yield Finding(_CAPACITY, subject, people, capacity_without(lost), " ".join(notes))


def _ramp_capacity(stair: StairSpec) -> float:
    """Return what a ramp lets its doors pass. A stair has a rule of its own."""
    return figures.exit_capacity(stair.width) if stair.kind == "ramp" else math.inf


def _room(room: Room) -> Iterator[Finding]:
    needed = figures.exits_needed(room.people)
    yield Finding(_ROOM_EXITS, room.subject, needed, len(room.doors), f"{room.people:,} people.")
    doors = sorted(room.doors, key=lambda link: link.opening.width)
    note = f"Without {doors.pop().opening.short_name}." if doors[1:] else "None is discounted."
    capacity = sum(figures.exit_capacity(link.opening.width) for link in doors)
    yield Finding(_ROOM_CAPACITY, room.subject, room.people, capacity, note)
    if needed > 1 and room.doors[1:]:
        angle = round(widest_angle(room.zone, room.doors))
        note = "Seen from the middle of the room."
        if angle < figures.ALTERNATIVE_ANGLE:
            note += " They count as two only if fire-resisting construction divides the routes."
        yield Finding(_ANGLE, room.subject, figures.ALTERNATIVE_ANGLE, angle, note, if_beyond=None)


def _travel(survey: Survey, case: Case) -> Iterator[Finding]:
    yield from survey.without_a_route(_TRAVEL)
    for room, point in survey.furthest.items():
        subject, use = room_subject(room), case.of(room).use
        one_way, two_ways = _travel_limits(survey, room, use)
        alone = survey.one_way(figures.ALTERNATIVE_ANGLE)[room]
        if use == "bedroom" and (inside := survey.travel.furthest_from_its_door(room)):
            limit = two_ways if survey.routes.ways_out_of(room)[1:] else one_way
            note = "Within the bedroom, to its door."
            yield Finding(_TRAVEL, subject, limit, round(inside.distance, 1), note, point=inside)
        elif alone.distance >= point.distance - 0.01:
            note = "In one direction all the way."
            yield Finding(_TRAVEL, subject, one_way, round(point.distance, 1), note, point=point)
        else:
            yield Finding(_TRAVEL, subject, two_ways, round(point.distance, 1), point=point)
            yield Finding(_ONE_WAY, subject, one_way, round(alone.distance, 1), point=alone)


def _travel_limits(survey: Survey, room: Zone, use: str) -> Sequence[float]:
    limits = [figures.TRAVEL.get(use, figures.TRAVEL["hotel"])]
    if room in survey.rooms_with_seats:
        limits.append(figures.TRAVEL_AMONG_SEATS)
    if use == "hotel" and room.kind == "corridor":
        limits.append(figures.TRAVEL_IN_BEDROOM_CORRIDOR)
    return [min(each) for each in zip(*limits, strict=True)]
