"""A run's tables, each as a dict of equally long lists."""

from collections import Counter
from collections.abc import Iterable, Mapping
from typing import Any

import numpy as np

from building_evac.attributes import ATTRIBUTES
from building_evac.engine.state import Table
from building_evac.people.groups import ResolvedGroup
from building_evac.people.traits import draw_traits
from building_evac.results.history import History, seconds
from building_evac.results.measures import Figures
from building_evac.scenario.storeys import shown

Columns = dict[str, list[Any]]


def _rounded(values: Table, digits: int) -> list[float | None]:
    return [None if value != value else value + 0.0 for value in values.round(digits).tolist()]


def _latest(history: History, labels: list[str | None]) -> list[str | None]:
    """Return, for each person, the label of the last labelled link that they took."""
    rows = history.transfers_by([label is not None for label in labels])
    last = np.full(len(history.population), -1)
    np.maximum.at(last, rows["person"], np.arange(len(rows)))
    return [labels[rows["link"][row]] if row >= 0 else None for row in last.tolist()]


def exits_used(history: History) -> list[str | None]:
    """Return the exit by which each person left, or None."""
    return _latest(history, [link.opening.name if link.is_exit else None for link in history.links])


def stairs_used(history: History) -> list[str | None]:
    """Return the last stair that each person took, or None."""
    stairs = [link.flight and link.flight.stair for link in history.links]
    return _latest(history, [stair.name if stair else None for stair in stairs])


def lifts_used(history: History) -> list[str | None]:
    """Return the last lift that each person took, or None."""
    openings = [link.opening for link in history.links]
    return _latest(history, [each.short_name if each.kind == "lift" else None for each in openings])


def assignments(
    history: History, groups: tuple[ResolvedGroup, ...], directed: list[bool]
) -> Columns:
    """Count the people of each room and group whom wardens send to each stair, exit or lift.

    Where they are left to choose, the row has the way off their floor that they took.
    """
    leaves_floor = [
        bool(link.zone and (link.to_zone is None or link.enters_stair)) for link in history.links
    ]
    rows = history.transfers_by(leaves_floor)[::-1]
    taken = dict(zip(rows["person"].tolist(), rows["link"].tolist(), strict=True))
    counts: Counter[tuple[Any, ...]] = Counter()
    population = history.population
    for who, (zone, group, direction) in enumerate(
        zip(population.zones, population.group, history.directions, strict=True)
    ):
        target, final_exit = direction or (taken.get(who), None)
        if directed[group] and target is not None:
            kind, name = history.links[target].target_name
            counts[
                zone.level,
                zone.name,
                groups[group].name,
                kind,
                name,
                final_exit or "",
                bool(direction),
            ] += 1
    headings = ("level", "room", "group", "kind", "name", "exit", "told", "people")
    table = [(shown(level), *key, people) for (level, *key), people in sorted(counts.items())]
    return {
        name: [row[n] if row[n] != "" else None for row in table] for n, name in enumerate(headings)
    }


def people(history: History, groups: tuple[ResolvedGroup, ...], seed: int) -> Columns:
    """Return the columns of people.csv."""
    population = history.population
    traits = draw_traits(population, seed)
    doses = np.full((2, len(population)), np.nan) if history.doses is None else history.doses
    exit_time = np.full(len(population), np.nan)
    exit_time[history.departures["person"]] = seconds(history.departures["tick"])
    return {
        "id": list(range(len(population))),
        "level": [shown(zone.level) for zone in population.zones],
        "zone": [zone.whole.name for zone in population.zones],
        "x": _rounded(population.position[:, 0], 3),
        "y": _rounded(population.position[:, 1], 3),
        "speed": _rounded(population.speeds[:, 0], 4),
        "delay": _rounded(population.delay, 2),
        "outcome": history.outcome.tolist(),
        "exit": exits_used(history),
        "exit_time": _rounded(exit_time, 2),
        "stair": stairs_used(history),
        "waiting": _rounded(history.waited, 2),
        "group": [groups[index].name for index in population.group],
        "profile": list(population.profile),
        "speed_down": _rounded(population.speeds[:, 1], 4),
        "speed_up": _rounded(population.speeds[:, 2], 4),
        "arrival": _rounded(population.arrival, 2),
        "age": _rounded(traits.age, 1),
        "sex": np.where(traits.female, "female", "male").tolist(),
        "height": _rounded(traits.height, 2),
        "carrying_child": traits.carrying_child.tolist(),
        "strength": _rounded(traits.strength, 3),
        "steps_against": history.steps_against.tolist(),
        "incapacitated_time": _rounded(history.incapacitated_at, 2),
        "sheltered_time": _rounded(history.sheltered_at, 2),
        "goal_time": _rounded(history.goal_at, 2),
        "lift": lifts_used(history),
        "party": population.party.tolist(),
        "gas_dose": _rounded(doses[0], 4),
        "heat_dose": _rounded(doses[1], 4),
        "distance": _rounded(history.distance, 2),
        "protected_time": _rounded(history.protected_at, 2),
        "cue_time": _rounded(history.cue_at, 2),
        **{
            each.key: [getattr(groups[n].spec, each.key) for n in population.group]
            for each in ATTRIBUTES
        },
    }


def timeline(history: History) -> Columns:
    """Count the outcomes at the start, at the end and whenever one of the counts changes."""
    out = seconds(history.departures["tick"])
    incapacitated_times = np.sort(
        history.incapacitated_at[np.isfinite(history.incapacitated_at)]
    ).round(2)
    safe = np.sort(history.sheltered_at[np.isfinite(history.sheltered_at)]).round(2)
    grew, burned = np.array([(0, 0), *history.burned]).T
    times = np.unique(
        np.concatenate([out, incapacitated_times, safe, grew, [round(history.end_time, 2)]])
    )
    evacuated, incapacitated, sheltered = (
        np.searchsorted(t, times, side="right") for t in (out, incapacitated_times, safe)
    )
    return {
        "time": times.tolist(),
        "remaining": (len(history.population) - evacuated - incapacitated - sheltered).tolist(),
        "evacuated": evacuated.tolist(),
        "incapacitated": incapacitated.tolist(),
        "sheltered": sheltered.tolist(),
        "burned_cells": burned[np.searchsorted(grew, times, side="right") - 1].astype(int).tolist(),
    }


def crossings(history: History) -> Columns:
    """Return a row for each passage of a door, an exit or a lift's door."""
    rows = history.transfers_by(
        [link.opening.kind in ("door", "exit", "lift") for link in history.links]
    )
    links = [history.links[number] for number in rows["link"].tolist()]
    return {
        "time": seconds(rows["tick"]).tolist(),
        "person": rows["person"].tolist(),
        "door": [link.opening.name for link in links],
        "from_zone": [link.zone.name if link.zone else link.opening.beyond for link in links],
    }


def from_figures(key: str, figures: Mapping[str, Figures]) -> Columns:
    """Turn {name: {column: value}} into columns, with the names under `key`."""
    columns = next(iter(figures.values()), {})
    return {key: list(figures), **{c: [row[c] for row in figures.values()] for c in columns}}


def from_rows(rows: Iterable[Mapping[str, Any]]) -> Columns:
    """Turn rows into columns. A row that lacks a column has None there."""
    columns: Columns = {}
    for number, row in enumerate(rows):
        columns |= {name: [None] * number for name in row if name not in columns}
        for name, column in columns.items():
            column.append(row.get(name))
    return columns
