"""The evacuation strategy in words, and when each alarm sounded."""

from collections.abc import Iterator, Mapping

from building_evac.errors import listed
from building_evac.loading import Scenario
from building_evac.people.groups import ResolvedGroup
from building_evac.report.blocks import TextTable, clock, count, duration
from building_evac.report.fittings import fittings
from building_evac.report.schedules import group_title
from building_evac.results.result import Result
from building_evac.scenario.storeys import levels_text
from building_evac.scenario.strategy_schema import AlarmSpec

_ROUTING = {
    "quickest": "take the quickest way off their floor, allowing for queues",
    "nearest": "take the nearest way off their floor",
    "directed": "are directed to the stairs and exits that empty the building soonest",
}


def strategy(scenario: Scenario) -> list[str]:
    """Return the strategy as sentences."""
    return [
        *_alarms(scenario),
        *_routes(scenario),
        *fittings(scenario),
        *_lifts_and_refuges(scenario),
        *(sentence for group in scenario.groups for sentence in _orders(group)),
        *_events(scenario),
    ]


def alarm_table(result: Result) -> TextTable:
    """Return each alarm with its trigger and its time. It has no rows if all are told at once."""
    alarms, rows = result.scenario.alarms, []
    told = {level for alarm in alarms for level in alarm.levels}
    others = tuple(level for level in result.scenario.building.levels if level not in told)
    at_once = [AlarmSpec.model_construct(levels=others, time=0.0)] if alarms and others else []
    for alarm in (*at_once, *alarms):
        floors = [result.floors[str(level)] for level in alarm.levels]
        times = [floor.own_cleared for floor in floors if floor.own_cleared is not None]
        people = sum(floor.people for floor in floors)
        cleared = clock(max(times)) if len(times) == len(floors) else "not all"
        rows.append(
            (
                _sentence_case(levels_text(alarm.levels)),
                _trigger(alarm),
                f"{people:,}",
                clock(floors[0].alarm) or "never",
                cleared if people else None,
            )
        )
    return TextTable(
        ("Levels", "Told to leave", "People", "Alarm, min:s", "Off the floor, min:s"), rows
    )


def _sentence_case(text: str) -> str:
    return text[0].upper() + text[1:]


def _when(seconds: float) -> str:
    return f"after {duration(seconds)}" if seconds else "at the start"


def _trigger(alarm: AlarmSpec) -> str:
    if alarm.stay:
        return "never; they stay put"
    triggers = [] if alarm.time is None else [_when(alarm.time)]
    if alarm.cleared:
        triggers.append(f"on the clearing of {levels_text(alarm.cleared)}")
    if alarm.smoke:
        triggers.append(f"on smoke at {levels_text(alarm.smoke)}")
    return " or ".join(triggers) + f", plus {duration(alarm.wait)}" * bool(alarm.wait)


def _alarms(scenario: Scenario) -> Iterator[str]:
    if phased := scenario.spec.phased:
        first = levels_text(scenario.alarms[0].levels)
        fire = phased.fire_floor
        yield f"Evacuation is phased, for a fire on level {fire}. It starts with {first}."
        if phased.others == "stay":
            yield "The other floors stay put."
        elif scenario.alarms[1:]:
            pace = (
                "as the phase before clears"
                if phased.every is None
                else f"every {duration(phased.every)}"
            )
            yield f"Floors above follow, then those below: {phased.floors} at a time, {pace}."
    elif scenario.alarms:
        yield "Floors are told to leave separately, as the table shows."
    else:
        yield "Evacuation is simultaneous: every floor's alarm sounds at the start."
    if scenario.spec.model.cues:
        yield "People who see smoke or flame cut their pre-movement time short."


def _routes(scenario: Scenario) -> Iterator[str]:
    building = scenario.building
    yield f"People {_ROUTING[scenario.spec.model.routing]}."
    stairs = [
        f"{name} ({f'{stair.kind}, ' * (stair.kind != 'stair')}{stair.width:g} m wide, "
        f"{levels_text(stair.levels)})"
        for name, stair in building.stairs.items()
    ]
    if stairs:
        yield f"Stairs: {listed(stairs)}."
    exits = [f"{name} ({building.doors[name].width:g} m)" for name in building.exits]
    yield f"Final exits: {listed(exits) or 'none'}."
    shut = [f"stair {name}" for name, stair in building.stairs.items() if stair.closed]
    shut += [name for name, door in building.doors.items() if door.closed]
    if shut:
        yield f"Closed from the start: {listed(shut)}."
    elif not any(event.close for event in scenario.spec.events):
        yield "No stair or exit is discounted."


def _lifts_and_refuges(scenario: Scenario) -> Iterator[str]:
    for name, lift in scenario.building.lifts.items():
        riders = ", ".join(
            "wheelchair users" if each == "wheelchair" else each for each in lift.riders
        )
        yield (
            f"Lift {name} takes {riders} from {levels_text(lift.landings)} to level "
            f"{lift.discharge}. It has {count(lift.cars, 'car')} of {lift.capacity} places, and "
            f"begins {_when(lift.start)}."
        )
    zones = scenario.building.zones.values()
    if refuges := [f"{zone.name} ({zone.refuge:,} places)" for zone in zones if zone.refuge]:
        counted = "count" if scenario.spec.model.count_sheltered else "do not count"
        yield f"Refuges: {listed(refuges)}. Those who shelter {counted} as out."


def _shares(shares: Mapping[str, float]) -> str:
    return ", ".join(name + f" ({share:.0%})" * (share < 1) for name, share in shares.items())


def _orders(group: ResolvedGroup) -> Iterator[str]:
    spec = group.spec
    orders = [
        spec.routing and _ROUTING[spec.routing],
        spec.stair and f"use stair {_shares(spec.stair)}",
        spec.exit and f"leave by {_shares(spec.exit)}",
        spec.knows and f"know only of {', '.join(spec.knows)}",
        spec.goal and f"go to {spec.goal.room}",
        spec.refuge and "go to a refuge",
        spec.carried and "are carried by helpers",
        spec.helpers and f"fetch and carry others, in teams of {spec.helpers.team}",
    ]
    if given := [each for each in orders if isinstance(each, str)]:
        yield f"Those of “{group_title(group)}” {'; they '.join(given)}."


def _events(scenario: Scenario) -> Iterator[str]:
    for event in sorted(scenario.spec.events, key=lambda event: event.time):
        names = [
            f"stair {name}" if name in scenario.building.stairs else name
            for name in event.close or event.open or ()
        ]
        verb = "is" if len(names) == 1 else "are"
        what = f"{listed(names)} {verb} {'closed' if event.close else 'opened'}"
        if event.stop:
            what = f"lift {event.stop} " + (
                f"loses {count(event.cars, 'car')}" if event.cars else "stops"
            )
        yield f"{_sentence_case(_when(event.time))}, {what}."
    if tenability := scenario.spec.tenability:
        yield f"The start is {tenability.alarm_at:g} s into the fire data."
