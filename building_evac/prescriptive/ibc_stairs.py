"""Applies the International Building Code to a building's stairs and their final exits."""

from collections.abc import Iterable, Iterator, Mapping
from functools import partial
from itertools import combinations

import shapely

from building_evac.building.parts import Zone
from building_evac.prescriptive import ibc_figures as figures
from building_evac.prescriptive.adb_figures import whole_people
from building_evac.prescriptive.checks import Finding, Rule
from building_evac.prescriptive.dimensions import clear_width, diagonal
from building_evac.prescriptive.escape_routes import StoreyPart, is_enclosed, shaft_of
from building_evac.prescriptive.occupancy import Case
from building_evac.prescriptive.survey import Survey, stair_subject, storey_subject

_rule = partial(Rule, source="second-hand")
_WIDTH = _rule("stair-width", "Width of each stair", "1005.3, 1011.2", "m")
_APART = _rule("stair-separation", "Distance between a high-rise's stairs", "403.5.1", "m")
_EXTRA = _rule("stair-number", "Stairs of a building over 420 ft", "403.5.2", "stairs")
_FINAL = Rule("exit-from-stair", "Width of each stair's way out", "1005.3, 1005.6", "m", "memory")
_FOYER = Rule("exit-discharge", "Protected ways out of a stair", "1028", "exits", "memory")


def is_reduced(case: Case, rooms: Iterable[Zone]) -> bool:
    """Tell whether the reduced widths for each person apply to the people of these rooms."""
    allowed = all(figures.allows_reduced_factors(each.group) for each in case.among(rooms))
    return case.sprinklers and case.voice_alarm and allowed


def converging(people: Mapping[int, float], level: int) -> float:
    """Return the people of the fullest storey above a level, plus those of the fullest below."""
    above = max((count for start, count in people.items() if start > level), default=0)
    return above + max((count for start, count in people.items() if start < level), default=0)


def stair_findings(survey: Survey, case: Case) -> Iterator[Finding]:
    """Yield what each rule about stairs finds in one case."""
    yield from stair_widths(survey, case)
    for stair in filter(is_enclosed, survey.stairs):
        for way in survey.discharges(stair):
            subject = stair_subject(stair, way.ends_at)
            arrivals = survey.loads(None).leaving[stair.name, way.ends_at]
            people = whole_people(converging(arrivals, way.ends_at))
            each = figures.width_each(
                stair=False, reduced=is_reduced(case, survey.rooms_on(arrivals))
            )
            required = max(people * each, figures.NARROWEST_DOOR)
            provided = sum(link.opening.width for link in way.onward)
            yield Finding(_FINAL, subject, required, provided, f"{people:,} people.")
            if foyer := survey.foyer_of(way):
                note = f"It discharges through {foyer.name}. Up to half may, on conditions."
                yield Finding(_FOYER, subject, 1, 0, note, if_beyond=None)
    if survey.top_height > figures.HIGH_RISE:
        for storey in survey.storeys:
            if storey.people and storey.level > survey.routes.ground:
                yield from _high_rise(survey, case, storey)


def _needs_an_extra_stair(survey: Survey, case: Case) -> bool:
    is_flats = all(each.group == "R-2" for each in case.among(survey.routes.people))
    return survey.top_height > figures.EXTRA_STAIR_HEIGHT and not is_flats


def stair_widths(survey: Survey, case: Case) -> Iterator[Finding]:
    """Yield the width that each stair needs for its share of any one storey."""
    has_spare = _needs_an_extra_stair(survey, case) and not survey.building.lifts
    losses = [None, *(stair.name for stair in survey.stairs if has_spare)]
    for stair in filter(lambda stair: stair.kind == "stair", survey.stairs):
        shares: dict[int, tuple[float, str]] = {}
        for lost in losses:
            for people in survey.loads(lost).flights.get(stair.name, {}).values():
                for level, count in people.items():
                    if count > shares.get(level, (0, ""))[0]:
                        shares[level] = count, f", without {lost}" * bool(lost)
        served = sum(survey.routes.people[room] for room in survey.rooms_on(shares))
        needs, least = [], figures.least_width(served)
        for level, (count, without) in shares.items():
            rooms, whole = survey.rooms_on([level]), whole_people(count)
            each = figures.width_each(stair=True, reduced=is_reduced(case, rooms))
            note = f"{whole:,} people from level {level}{without}."
            if least > whole * each:
                note = f"The least width; it takes up to {note}"
            needs.append((max(least, whole * each), whole, note))
        width, _, note = max(needs, key=lambda each: each[:2])
        provided = clear_width(stair, ignored=figures.IGNORED_HANDRAIL)
        yield Finding(_WIDTH, stair_subject(stair), width, provided, note)


def _high_rise(survey: Survey, case: Case, storey: StoreyPart) -> Iterator[Finding]:
    subject = storey_subject(storey)
    shafts = {shaft_of(way.stair) for way in storey.exits if way.stair and is_enclosed(way.stair)}
    if len(shafts) > 1:
        parts = {name: survey.shaft_outline(name, storey.level) for name in shafts}
        apart = max(shapely.distance(parts[a], parts[b]) for a, b in combinations(shafts, 2))
        required = min(figures.STAIRS_APART, diagonal(storey.rooms) / 4)
        yield Finding(
            _APART, subject, required, float(apart), "High-rise is over 75 ft, from memory."
        )
    if _needs_an_extra_stair(survey, case):
        finding = Finding(_EXTRA, subject, figures.exits_needed(storey.people) + 1, len(shafts))
        if survey.building.lifts:
            note = "Evacuation lifts to section 3008 excuse the extra stair."
            finding = finding._replace(note=note, if_beyond=None)
        yield finding
