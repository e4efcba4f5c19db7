"""A scenario, and the result of one run, in words and tables."""

import json
from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING

from building_evac.report.blocks import (
    Blocks,
    Line,
    TextTable,
    caveat,
    clock,
    count,
    figure,
    people,
)
from building_evac.report.criteria_text import describe_criteria, row_of

if TYPE_CHECKING:
    from building_evac.loading import Scenario
    from building_evac.results.result import Result

_MOST_ROWS = 10
_MOST_BOTTLENECKS = 3
REASONS = {
    "trapped": "trapped, with no way out",
    "incapacitated": "overcome by fire or smoke",
    "unfinished": "still on their way at the time limit",
    "sheltered": "sheltered inside",
}


def describe_scenario(scenario: "Scenario") -> Blocks:
    """Yield the lines that `check` prints about a valid building."""
    building = scenario.building
    rooms = sum(zone.is_room for zone in building.zones.values())
    cells = sum(len(zone.grid.walkable) for zone in building.zones.values())
    verdict = count(len(scenario.warnings), "warning") if scenario.warnings else "no faults"
    yield Line(f"{scenario.name}: ready to run, with {verdict}.", "strong")
    parts = (
        count(len(building.levels), "level"),
        count(rooms, "room"),
        count(len(building.stairs), "stair"),
        count(len(building.doors) - len(building.exits), "door"),
        count(len(building.exits), "exit"),
        count(cells, "cell"),
        people(scenario.people) + " on average" * scenario.people_vary,
    )
    yield Line(f"{', '.join(parts)}; calibration {scenario.spec.model.calibration}.")
    if paths := [each.path for each in scenario.uncertain]:
        yield Line(f"Drawn afresh for each run: {', '.join(paths)}.")
    yield from _lost_floor(scenario)


def _lost_floor(scenario: "Scenario") -> Blocks:
    from building_evac.calibration import calibration_for  # the command's help needs none of these
    from building_evac.routing.graph import route_graph_of
    from building_evac.routing.lost_floor import cut_off, too_narrow

    graph = route_graph_of(scenario.building, calibration_for(scenario.spec.model))
    rooms = [zone for zone in graph.grids if zone.is_room]
    found = [*too_narrow(rooms), *cut_off(graph, scenario.closed_throughout)]
    warned = " ".join(scenario.warnings)
    yield from (Line(f"Note: {each.message}") for each in found if each.message not in warned)


def draws_in_words(draws: Mapping[str, object]) -> str:
    """Return the values that the run drew, as `--set` would give them."""
    values = (f"{path}={json.dumps(each, ensure_ascii=False)}" for path, each in draws.items())
    return ", ".join(values)


def research_rules(scenario: "Scenario") -> list[str]:
    """Return the rules of the building and of its rooms that are not the default, in words."""
    model = scenario.spec.model
    of_rooms = dict.fromkeys(zone.rules for zone in scenario.building.zones.values() if zone.rules)
    found = [
        f"{rules.movement} and {rules.conflict}"
        + (f" in steps of {rules.step:g} s" if rules.step else "")
        for rules in (model, *map(model.changed_by, of_rooms))
        if not rules.is_default
    ]
    return list(dict.fromkeys(found))


def _what_was_run(result: "Result") -> Blocks:
    if result.draws:
        yield Line(
            f"This is one draw of the uncertain inputs: {draws_in_words(result.draws)}.", "strong"
        )
        yield Line("Add --runs N for their spread, or --set uncertain=null for the file's values.")
    for rules in research_rules(result.scenario):
        yield Line(f"Rules: {rules}, which are not calibrated for design.")
    if fire := result.fire:
        yield Line(
            f"Fire in {fire['zone']} at [{fire['x']:g}, {fire['y']:g}] from {fire['time']:g} s: "
            f"{count(result.burned_cells, 'cell')} burned. Its spread is qualitative."
        )


def describe_run(result: "Result") -> Blocks:
    """Yield the lines and tables that `run` prints about a result."""
    from building_evac.results.study_measures import is_set_by_a_late_starter

    yield Line(f"{result.name}: {people(result.people)}, {result.calibration}, seed {result.seed}")
    yield from _what_was_run(result)
    time, sheltered = result.safe_time, " or sheltered" if result.sheltered else ""
    if notes := result.scenario.spec.notes:
        if time is not None:
            yield Line(f"Those in the file were out{sheltered} after {time:.1f} s ({clock(time)}).")
        yield Line(caveat(notes), "bad")
    elif time is not None:
        yield Line(f"Everyone was out{sheltered} after {time:.1f} s ({clock(time)}).", "strong")
    if is_set_by_a_late_starter(result):
        yield Line("The last starter's delay sets that time, and not the exits or stairs.")
    if result.evacuation_time is None:
        left = people(result.people - result.evacuated)
        yield Line(f"No evacuation time: {left} still inside at {result.end_time:.1f} s.", "bad")
    if time is not None and result.evacuation_time is None:
        yield Line("To count the sheltered as done, set model.count_sheltered.")
    for outcome, reason in REASONS.items():
        yield from _left_inside(reason, getattr(result, f"{outcome}_in"))
    exits = [
        (name, use["people"], clock(use["first"]), clock(use["last"]))
        for name, use in result.exits.items()
    ]
    yield from _busiest(("Exit", "People", "First", "Last"), exits)
    stairs = [
        (
            name,
            use["people"],
            clock(use["cleared"]),
            *map(_rate, (use["peak_flow"], use["capacity"])),
        )
        for name, use in result.stairs.items()
    ]
    yield from _busiest(("Stair", "People", "Cleared", "Sustained persons/s", "Capacity"), stairs)
    if result.lifts:
        yield lift_table(result)
    yield from _groups(result)
    yield from describe_tenability(result, most=_MOST_ROWS)
    yield from _floors(result)
    yield from _bottlenecks(result)
    yield from describe_criteria([*map(row_of, result.criteria)])


def _groups(result: "Result") -> Blocks:
    if len(result.groups) > 1 or result.wheelchair_users:
        headings, rows = group_table(result)
        yield TextTable(headings, [*rows[:-1][: _MOST_ROWS - 1], rows[-1]])
        if len(rows) > _MOST_ROWS:
            yield Line(f"and {len(rows) - _MOST_ROWS} more; --json lists all.")


def group_table(result: "Result") -> TextTable:
    """Return a table of how each group fared, and last the wheelchair users of all groups."""
    groups = list(result.groups.items())
    groups += [("All wheelchair users", result.wheelchair_users)] if result.wheelchair_users else []
    rows = [
        (
            name,
            each.people,
            each.evacuated + each.sheltered,
            clock(each.protected_time),
            clock(each.safe_time),
            figure(each.mean_waiting),
        )
        for name, each in groups
    ]
    headings = (
        "Group",
        "People",
        "Out or sheltered",
        "Last protected",
        "Last safe",
        "Queued, s each",
    )
    return TextTable(headings, rows)


def lift_table(result: "Result") -> TextTable:
    """Return a table of each lift's passengers and trips."""
    rows = [
        (
            name,
            use["people"],
            use["trips"],
            figure(use["round_trip"]),
            clock(use["last"]),
            use["gave_up"],
        )
        for name, use in result.lifts.items()
    ]
    return TextTable(("Lift", "People", "Trips", "Round trip, s", "Last", "Gave up"), rows)


def describe_tenability(result: "Result", most: int | None = None) -> Blocks:
    """Yield a table of up to `most` used zones, worst margin first, then the highest doses."""
    if not (doses := result.doses):
        return
    from building_evac.results.records import WORST_FIRST

    zones = sorted(
        (each for each in result.tenability.items() if each[1]["verdict"] in WORST_FIRST),
        key=lambda each: (
            WORST_FIRST.index(each[1]["verdict"]),
            each[1]["aset"] is None,
            each[1]["margin"] or 0,
        ),
    )
    rows = [
        (
            name,
            figure(zone["aset"]) or f"over {zone['data_ends']:,.0f}",
            zone["cause"],
            figure(zone["rset"]) or "not cleared",
            figure(zone["margin"], "+,.0f"),
            zone["verdict"],
        )
        for name, zone in zones[:most]
    ]
    yield TextTable(
        ("Zone", "Available, s", "Ended by", "Required, s", "Margin, s", "Verdict"), rows
    )
    if len(rows) < len(zones):
        yield Line(f"and {len(zones) - len(rows)} more; --json lists all.")
    gas, heat = (figure(doses[kind], ".3f") or "unknown" for kind in ("gas", "heat"))
    over = f"{people(doses['over_limit'])} reached {doses['limit']:g}"
    yield Line()
    yield Line(
        f"Highest dose: gas {gas}, heat {heat}. {over}.", "bad" if doses["over_limit"] else "plain"
    )
    if bare := len(result.scenario.building.zones) - len(result.tenability):
        yield Line(f"The air is assumed to stay clean in the {count(bare, 'zone')} with no data.")


def _rate(flow: float | None) -> str | None:
    return None if flow is None else f"{flow:.2f}"


def _busiest(headings: Sequence[str], rows: Sequence[Sequence[object]]) -> Blocks:
    if rows:
        yield TextTable(headings, sorted(rows, key=lambda row: -int(str(row[1])))[:_MOST_ROWS])
    if len(rows) > _MOST_ROWS:
        yield Line(f"and {len(rows) - _MOST_ROWS} more; --json lists all.")


def _left_inside(reason: str, zones: Mapping[str, int]) -> Blocks:
    if zones:
        yield Line(f"{people(sum(zones.values()))} {reason}:")
        for name, number in sorted(zones.items(), key=lambda each: -each[1])[:_MOST_ROWS]:
            yield Line(f"  {number:,} in {name}")
    if len(zones) > _MOST_ROWS:
        yield Line(f"  and others in {len(zones) - _MOST_ROWS} more zones; --json lists all.")


def _floors(result: "Result") -> Blocks:
    # A level with an exit clears last only because everyone passes through it.
    passed_through = {name.partition("/")[0] for name in result.exits}
    cleared = sorted(
        (floor["cleared"], level)
        for level, floor in result.floors.items()
        if floor["people"] and floor["cleared"] and level not in passed_through
    )
    if len(cleared) > 1 and result.evacuation_time is not None:
        (early, first), (late, last) = cleared[0], cleared[-1]
        yield Line()
        yield Line(
            f"Floors above or below the exits cleared from {clock(early)} (level {first}) to "
            f"{clock(late)} (level {last})."
        )


def _bottlenecks(result: "Result") -> Blocks:
    yield Line()
    if not result.bottlenecks:
        yield Line("No queue of note.")
        return
    yield Line("Worst bottlenecks, by the waiting they caused:", "strong")
    for each in result.bottlenecks[:_MOST_BOTTLENECKS]:
        minutes = each["waiting"] / 60
        yield Line(
            f"  {each['kind']} {each['name']}: {minutes:,.{0 if minutes > 10 else 1}f} "
            f"person-minutes, from {clock(each['start'])} to {clock(each['end'])}"
        )
