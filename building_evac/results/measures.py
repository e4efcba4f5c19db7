"""Flows, waiting and clearing times, from a run's history."""

import math
from collections import Counter, defaultdict
from collections.abc import Sequence
from statistics import fmean
from typing import Any

import numpy as np

from building_evac.building.parts import Building, Zone
from building_evac.calibration import stair_level_of_service
from building_evac.engine.state import NONE, Table
from building_evac.results.history import History, seconds
from building_evac.results.records import (
    Bottleneck,
    DoorUse,
    ExitUse,
    FloorTimes,
    Ignition,
    LiftUse,
    RoomUse,
    StairUse,
)

Figures = dict[str, Any]

_LEAST_WAITING = 10.0  # person-seconds; less is people jostling, not a bottleneck
_LEAST_SHARE = 0.05  # of all waiting
_FEWEST_PASSAGES = 20  # in a peak flow; fewer would measure one lucky bunch


def _finite(value: float, digits: int = 2) -> float | None:
    return round(float(value), digits) if math.isfinite(value) else None


def _links_by_opening(history: History) -> dict[str, list[int]]:
    return {history.links[n].opening.name: [n, n + 1] for n in range(0, len(history.links), 2)}


def _use(history: History, links: Sequence[int]) -> Figures:
    first, last = history.first_and_last
    return {
        "people": int(sum(history.passages[link] for link in links)),
        "first": _finite(min(first[link] for link in links)),
        "last": _finite(max(last[link] for link in links)),
    }


def _flow(times: Table, passages: int) -> float | None:
    """Return persons/s over the quickest run of this many passages."""
    lasted = (times[passages:] - times[:-passages]).min() if 0 < passages < len(times) else 0
    return round(float(passages / lasted), 3) if lasted else None


def _flows(history: History, links: Sequence[int]) -> Figures:
    times = history.passage_times(links)
    busiest = max(len(times) // 2, min(len(times) - 1, _FEWEST_PASSAGES))
    return {"flow": _flow(times, len(times) - 1), "peak_flow": _flow(times, busiest)}


def exits(history: History, building: Building) -> dict[str, ExitUse]:
    """Return each exit's use, by its full name."""
    links = _links_by_opening(history)
    return {name: ExitUse(**_use(history, links[name])) for name in building.exits}


def exit_imbalance(exits: dict[str, ExitUse], shut: frozenset[str]) -> float | None:
    """Return (busiest − quietest) / all: 0 for even use, 1 if one exit takes everyone."""
    counts = [use["people"] for name, use in exits.items() if use["people"] or name not in shut]
    return round((max(counts) - min(counts)) / sum(counts), 4) if sum(counts) else None


def doors(history: History, building: Building) -> dict[str, DoorUse]:
    """Return the use of each door and exit, by its full name."""
    links, found = _links_by_opening(history), {}
    for name, door in building.doors.items():
        found[name] = DoorUse(
            **_use(history, links[name]),
            width=door.width,
            **_flows(history, links[name]),
            capacity=_finite(history.capacities[links[name][0]], 3),
            waiting=round(float(history.link_totals["waiting"][links[name]].sum()), 1),
        )
    return found


def _cleared(history: History, zones: set[Zone]) -> float | None:
    """Return when the last person left these zones: 0 if unused, None if someone is left."""
    if not zones.isdisjoint(history.occupied_at_end):
        return None
    return float(max((history.last_departures.get(zone, 0.0) for zone in zones), default=0.0))


def floors(history: History, building: Building, held_back: set[int]) -> dict[str, FloorTimes]:
    """Return each level's head count and times, by the level as text."""
    level_of = np.array([np.nan if zone.stair else zone.level for zone in history.zones] + [np.nan])
    own_level = np.array([zone.level for zone in history.population.zones], int)
    left_on = np.where(history.stays_at_goal, np.nan, level_of[history.last_zone])
    from_level = level_of[history.link_totals["zone"]]
    rows = history.transfers_by(~np.isnan(from_level))
    row_level, times = from_level[rows["link"]].astype(int), seconds(rows["tick"])
    is_own = row_level == own_level[rows["person"]]
    last, own_last = (
        dict(zip(row_level[n].tolist(), times[n].tolist(), strict=True))
        for n in (slice(None), is_own)
    )
    starts, occupied = Counter(own_level.tolist()), set(left_on.tolist())
    own_left = set(own_level[left_on == own_level].tolist())
    return {
        str(level): FloorTimes(
            people=starts[level],
            cleared=None if level in occupied else last.get(level, 0.0),
            alarm=history.alarms.get(level, None if level in held_back else 0.0),
            own_cleared=None if level in own_left else own_last.get(level, 0.0),
        )
        for level in building.levels
    }


def rooms(history: History) -> dict[str, RoomUse]:
    """Return each room's head count, clearing time and peak density, by its full name."""
    starts = Counter(zone.whole for zone in history.population.zones)
    stayers = history.last_zone[~history.stays_at_goal & (history.last_zone != NONE)]
    occupied = {history.zones[number].whole for number in np.unique(stayers)}
    return {
        zone.name: RoomUse(
            people=starts[zone],
            cleared=None if zone in occupied else history.last_departures.get(zone, 0.0),
            peak_density=round(density, 2),
        )
        for zone, density in zip(history.zones, history.peak_density.tolist(), strict=True)
        if zone.is_room
    }


def stairs(history: History, building: Building) -> dict[str, StairUse]:
    """Return each stair's use, by its name."""
    found = {}
    for name, stair in building.stairs.items():
        zones = {zone for zone in history.zones if zone.stair is stair}
        within = [link.zone in zones or link.flight in zones for link in history.links]
        onto_flights = [n for n, link in enumerate(history.links) if link.flight in zones]
        busiest = max(onto_flights, key=lambda link: history.passages[link])
        users = history.transfers_by([link.flight in zones for link in history.links])["person"]
        density = float(history.peak_density[[zone in zones for zone in history.zones]].max())
        found[name] = StairUse(
            people=int(np.count_nonzero(np.bincount(users))),
            cleared=_cleared(history, zones),
            width=stair.width,
            **_flows(history, [busiest]),
            capacity=_finite(history.capacities[busiest], 3),
            waiting=round(float(history.link_totals["waiting"][within].sum()), 1),
            peak_density=round(density, 2),
            level_of_service=stair_level_of_service(density),
        )
    return found


def bottlenecks(history: History) -> list[Bottleneck]:
    """Rank the places that held people up by the waiting they caused, there or further back."""
    links: dict[tuple[str, str], list[int]] = defaultdict(list)
    traced = history.link_totals
    for number in np.flatnonzero(traced["caused"]).tolist():
        opening = history.links[number].opening
        stair = opening.zones[-1].stair if opening.kind in ("foot", "head") else None
        name = opening.short_name if opening.kind == "lift" else opening.name
        place = ("stair", stair.name) if stair else (opening.kind, name)
        if (row := opening.zones[-1]).seating:
            place = ("seating", f"{row.whole.name}:{row.seating}")
        links[
            ("neck", history.neck_names[number]) if number in history.neck_names else place
        ].append(number)
    caused = [traced["caused"][numbers].sum() for numbers in links.values()]
    # Where many alike places share the waiting, none has much of it, yet the worst must be named.
    least = max(_LEAST_WAITING, min(_LEAST_SHARE * sum(caused), max(caused, default=0) / 2))
    found = []
    for (kind, name), numbers in links.items():
        totals = traced[numbers]
        if (waiting := float(totals["caused"].sum())) >= least:
            found.append(
                Bottleneck(
                    name=name,
                    kind=kind,
                    waiting=round(waiting, 1),
                    start=round(float(totals["caused_from"].min()), 1),
                    end=round(float(totals["caused_until"].max()), 1),
                )
            )
    return sorted(found, key=lambda each: -each["waiting"])


def left_inside(history: History, outcome: str) -> dict[str, int]:
    """Count the people with this outcome in each zone."""
    zones = history.last_zone[history.outcome == outcome]
    return dict(Counter(history.zones[number].whole.name for number in np.sort(zones)))


def fire(history: History) -> Ignition | None:
    """Return where and when the built-in fire starts; None if there is none."""
    if history.ignition is None:
        return None
    zone, cell, time = history.ignition
    x, y = zone.grid.lattice.centres[cell].round(3).tolist()
    return Ignition(zone.name, x, y, round(time, 2))


def lifts(history: History, building: Building) -> dict[str, LiftUse]:
    """Return each lift's use, by its name."""
    found = {}
    for name in building.lifts:
        trips = [trip for trip in history.lift_trips if trip["lift"] == name]
        doors = [
            link.opening.kind == "lift" and link.opening.short_name == name
            for link in history.links
        ]
        found[name] = LiftUse(
            people=sum(trip["people"] for trip in trips),
            trips=len(trips),
            round_trip=_finite(fmean([t["end"] - t["start"] for t in trips] or [math.nan])),
            last=max((trip["end"] for trip in trips), default=None),
            gave_up=history.gave_up[name],
            waiting=round(float(history.link_totals["waiting"][doors].sum()), 1),
        )
    return found
