"""Applies the International Building Code to a building's exits and travel distances."""

import math
from collections import Counter
from collections.abc import Iterator, Sequence
from functools import partial
from itertools import combinations

from building_evac.building.parts import Zone
from building_evac.prescriptive import adb_figures
from building_evac.prescriptive import ibc_figures as figures
from building_evac.prescriptive.checks import Finding, Rule, Subject
from building_evac.prescriptive.dimensions import clear_width, diagonal, greatest_width, middle
from building_evac.prescriptive.escape_routes import StoreyPart, is_enclosed, shaft_of
from building_evac.prescriptive.ibc_stairs import converging, is_reduced, stair_findings
from building_evac.prescriptive.occupancy import Case
from building_evac.prescriptive.survey import Room, Survey, room_subject, storey_subject
from building_evac.routing.links import Link
from building_evac.scenario.stair_schema import StairSpec

_rule = partial(Rule, source="second-hand")
_EXITS = _rule("exit-number", "Exits from each storey", "1006.3.3", "exits")
_CAPACITY = _rule("exit-capacity", "Capacity of each storey's exits", "1005.3", "people")
_ONE_LOST = _rule("exit-loss", "Capacity of a storey with one exit lost", "1005.5", "people")
_APART = _rule("exit-separation", "Distance between a storey's exits", "1007.1.1", "m")
_ROOM_EXITS = _rule("exit-number-room", "Exits from each room", "1006.2.1", "exits")
_ROOM_CAPACITY = _rule("exit-capacity-room", "Capacity of each room's exits", "1005.3", "people")
_ROOM_ONE_LOST = _rule(
    "exit-loss-room", "Capacity of a room with one exit lost", "1005.5", "people"
)
_ROOM_APART = _rule("exit-separation-room", "Distance between a room's exits", "1007.1.1", "m")
_DOOR = _rule("exit-width", "Narrowest door on each storey", "1010.1.1", "m")
_CORRIDOR = _rule("exit-corridor-width", "Width of each corridor", "1005.3, 1020", "m")
_TRAVEL = _rule("travel-distance", "Travel to the nearest exit", "1017.2", "m", is_most=True)
_COMMON = _rule("travel-common-path", "Common path of travel", "1006.2.1", "m", is_most=True)
_DEAD_END = _rule("travel-dead-end", "Dead ends of corridors", "1020.5", "m", is_most=True)

# The code names no angle at which two routes are distinct. We are sure of England's, and unsure
# down to this one.
_LEAST_ANGLE = 10  # degrees
_SMALL_SPACE, _SMALL_SPACE_PATH = 30, 100 * figures.FOOT  # in groups B, S and U; from memory


def findings(survey: Survey, case: Case) -> Iterator[Finding]:
    """Yield what each rule finds in one case."""
    yield from stair_findings(survey, case)
    for storey in survey.storeys:
        yield from _storey(survey, case, storey)
    for room in survey.rooms:
        yield from _room(case, room)
    for subject, door in survey.narrowest_doors():
        note = f"The door is {door.opening.short_name}."
        yield Finding(_DOOR, subject, figures.NARROWEST_DOOR, door.opening.width, note)
    for corridor, width in survey.corridors.items():
        yield _corridor(survey, case, corridor, width)
    yield from survey.without_a_route(_TRAVEL)
    for zone in survey.furthest:
        yield from _travel(survey, case, zone)


def _exit_of(link: Link) -> str:
    """Return what an opening counts as. All the doors into one shaft are one exit."""
    stair = link.to_zone and link.to_zone.stair
    return shaft_of(stair) if stair else link.opening.name


def _storey(survey: Survey, case: Case, storey: StoreyPart) -> Iterator[Finding]:
    subject, doors = storey_subject(storey), [way.link for way in storey.exits]
    rooms, names = survey.occupied(storey), dict.fromkeys(map(_exit_of, doors))
    # Storeys do not add up, except for one that is open to this, and for two that converge on it.
    own, by_stairs = float(storey.people), Counter[int]()
    for stair, by_level in survey.arriving(storey):
        if is_enclosed(stair):
            by_stairs.update(by_level)
        else:
            own += converging(by_level, storey.level)
    people = adb_figures.whole_people(max(own, converging(by_stairs, storey.level)))
    reduced = is_reduced(case, rooms)

    def of_stair(stair: StairSpec) -> int:
        width = clear_width(stair, ignored=figures.IGNORED_HANDRAIL)
        return figures.capacity(width, stair=stair.kind == "stair", reduced=reduced)

    def capacity_without(lost: str | None) -> int:
        left = [way for way in storey.exits if _exit_of(way.link) != lost]
        return survey.capacity(
            left, partial(figures.capacity, stair=False, reduced=reduced), of_stair
        )

    note = "With the people of stairs that discharge here." * (people > storey.people)
    yield Finding(_CAPACITY, subject, people, capacity_without(None), note)
    if not storey.people:
        return
    is_small = all(storey.people <= figures.one_exit_people(e.group) for e in case.among(rooms))
    count = Finding(_EXITS, subject, figures.exits_needed(own), len(names), f"{own:,.0f} people.")
    if any(way.stair and way.stair.shape == "scissor" for way in storey.exits):
        count = count._replace(note=f"{count.note} A scissor stair counts as one.")
    may_have_one = is_small and storey.level - survey.routes.ground in figures.SINGLE_EXIT_LEVELS
    if may_have_one and len(names) == 1:
        note = f"{count.note} Section 1006.3.4 lets some small, low storeys have one."
        count = count._replace(note=note, if_beyond=None)
    yield count
    if len(names) > 1:
        lost = min(names, key=capacity_without)
        yield Finding(
            _ONE_LOST, subject, math.ceil(people / 2), capacity_without(lost), f"Without {lost}."
        )
        apart = _separation(_APART, subject, case, storey.rooms, doors)
        yield apart._replace(if_beyond=None) if may_have_one else apart


def _room(case: Case, room: Room) -> Iterator[Finding]:
    is_small = room.people <= figures.one_exit_people(case.of(room.zone).group)
    reduced, by_exit = is_reduced(case, [room.zone]), Counter[str]()
    for link in room.doors:
        is_stair = link.opening.kind in ("foot", "head")
        by_exit[_exit_of(link)] += figures.capacity(
            link.opening.width, stair=is_stair, reduced=reduced
        )
    needed = 1 if is_small else figures.exits_needed(room.people)
    yield Finding(_ROOM_EXITS, room.subject, needed, len(by_exit), f"{room.people:,} people.")
    yield Finding(_ROOM_CAPACITY, room.subject, room.people, by_exit.total())
    if needed > 1 and len(by_exit) > 1:
        ((lost, most),) = by_exit.most_common(1)
        half, left = math.ceil(room.people / 2), by_exit.total() - most
        note = f"Without {lost.partition('/')[2] or lost}."
        yield Finding(_ROOM_ONE_LOST, room.subject, half, left, note)
        yield _separation(_ROOM_APART, room.subject, case, [room.zone], room.doors)


def _separation(
    rule: Rule, subject: Subject, case: Case, rooms: Sequence[Zone], doors: Sequence[Link]
) -> Finding:
    pairs = [(a, b) for a, b in combinations(doors, 2) if _exit_of(a) != _exit_of(b)]
    apart, across = max(math.dist(middle(a), middle(b)) for a, b in pairs), diagonal(rooms)
    required = figures.separation(across, sprinklers=case.sprinklers)
    return Finding(rule, subject, required, apart, f"The diagonal is {across:.1f} m.")


def _corridor(survey: Survey, case: Case, corridor: Zone, width: float) -> Finding:
    people, ways = survey.routes.loads[corridor], len(survey.routes.ways_out_of(corridor))
    each = figures.width_each(stair=False, reduced=is_reduced(case, [corridor]))
    # Those who have another way out may still take it, so its least width is for them all.
    doors = survey.routes.doors_into.get(corridor, ())
    served = sum(survey.routes.loads[room] for room in {link.zone for link in doors} if room)
    required = max(figures.least_width(max(people, served)), each * people / min(ways, 2))
    return Finding(_CORRIDOR, room_subject(corridor), required, width)


def _travel(survey: Survey, case: Case, room: Zone) -> Iterator[Finding]:
    subject, group, sprinklers = room_subject(room), case.of(room).group, case.sprinklers
    point = survey.furthest[room]
    limit = figures.travel_limit(group, sprinklers=sprinklers)
    barred = f"Group {group} needs sprinklers."
    yield Finding(
        _TRAVEL, subject, limit, round(point.distance, 1), barred * (not limit), point=point
    )
    common = figures.common_path_limit(group, sprinklers=sprinklers)
    finding = _to_a_choice(survey, _COMMON, room, common)
    is_small = group[0] in "BSU" and survey.routes.loads[room] <= _SMALL_SPACE and not sprinklers
    if not common:
        note = f"We hold no figure for group {group}." if common is None else barred
        finding = finding._replace(note=note, if_beyond=False)
    elif group == "R-1":
        finding = finding._replace(rule=_COMMON._replace(source="memory"))
    elif is_small and finding.met is False and (finding.provided or 0) <= _SMALL_SPACE_PATH:
        note = "From memory, a space of up to 30 people may have 100 ft."
        finding = finding._replace(note=note, if_beyond=None)
    yield finding
    has_two = len({way.destination for way in survey.routes.exits_from(room)}) > 1
    if room.kind == "corridor" and has_two:
        finding = _to_a_choice(
            survey, _DEAD_END, room, figures.dead_end_limit(group, sprinklers=sprinklers)
        )
        if finding.met is False and (
            finding.provided or 0
        ) < figures.DEAD_END_RATIO * greatest_width(room.polygon):
            note = "It is allowed if it is shorter than 2.5 times its least width."
            finding = finding._replace(note=note, if_beyond=None)
        yield finding


def _to_a_choice(survey: Survey, rule: Rule, room: Zone, limit: float | None) -> Finding:
    point = survey.one_way(adb_figures.ALTERNATIVE_ANGLE)[room]
    finding = Finding(rule, room_subject(room), limit, round(point.distance, 1), point=point)
    if limit and finding.met is False:
        least = survey.one_way(_LEAST_ANGLE)[room].distance
        if least <= limit:
            note = f"It is {least:.1f} m if routes {_LEAST_ANGLE}° apart count as two."
            return finding._replace(note=note, if_beyond=None)
    return finding
