"""The raw record of a run, from which every measure is worked out."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from building_evac.building.parts import Zone
from building_evac.building.stair_kinds import kind_of
from building_evac.engine.state import NONE, TICK, Table
from building_evac.people.population import Population
from building_evac.results.recording import Recording
from building_evac.routing.directions import Direction
from building_evac.routing.links import Link
from building_evac.routing.route_profiles import RouteProfile


def seconds(ticks: Table) -> Table:
    """Return these ticks as times in s."""
    return np.round(ticks * TICK, 2)


def _is_protected(zone: Zone) -> bool:
    """Ramps and escalators stand open in a room, so they do not count as stairs here."""
    if zone.stair:
        return kind_of(zone.stair).is_stairwell
    return zone.whole.protected or zone.whole.refuge > 0


@dataclass(eq=False)
class History:
    """Zones and links are numbered by their place in the lists here.

    Attributes:
        capacities: Persons/s for each link; infinite where it has no gate.
        neck_names: For each link that a narrow place limits, the name of that place.
        peak_density: For each zone, the most persons/m² that its room or its storey of stair held.
        link_totals: The engine's row for each link, with the waiting booked to it.
        log: Every transfer between zones, in order of time.
        last_zone: Where each person was at the end; NONE if out.
        incapacitated_at: When each person was incapacitated; NaN for the others.
        goal_at, cue_at: When each person reached their goal, or saw smoke or flame while waiting.
        route_profiles: What each person would use, and any exit or stair that they were given.
        directions: What a warden told each person; None if nothing.
        floor_of_target: For each link into a stair or an exit that stayed open, its floor's number.
        could_choose: Who was free to take any stair or exit.
        alarms: When each level with an alarm of its own was told to leave.
        doses: Each person's gas dose, and in a second row their heat dose.
        ignition: The zone, cell and time at which the fire starts.
        burned: The time and the count of burning cells, whenever that has grown.
    """

    population: Population
    zones: list[Zone]
    links: list[Link]
    capacities: list[float]
    neck_names: dict[int, str]
    peak_density: Table
    link_totals: Table
    log: Table
    outcome: Table
    last_zone: Table
    distance: Table
    waited: Table
    end_time: float
    steps_against: Table
    touched_obstacle: Table
    fallback_steps: int
    incapacitated_at: Table
    ignition: tuple[Zone, int, float] | None
    burned: list[tuple[float, int]]
    last_cell: Table
    warnings: list[str]
    sheltered_at: Table
    goal_at: Table
    cue_at: Table
    alarms: dict[int, float]
    lift_trips: list[dict[str, Any]]
    gave_up: dict[str, int]
    doses: Table | None
    route_profiles: list[RouteProfile]
    directions: list[Direction | None]
    floor_of_target: Table
    could_choose: Table
    time_limit: float
    recording: Recording | None

    @cached_property
    def passages(self) -> Table:
        """How many people took each link."""
        return np.bincount(self.log["link"], minlength=len(self.links))

    @cached_property
    def first_and_last(self) -> tuple[Table, Table]:
        """When each link was first and last taken; inf and -inf if it never was."""
        first, last = (
            np.full(len(self.links), 2**31 - 1, np.int32),
            np.zeros(len(self.links), np.int32),
        )
        np.minimum.at(first, self.log["link"], self.log["tick"])
        np.maximum.at(last, self.log["link"], self.log["tick"])
        used = self.passages > 0
        return np.where(used, seconds(first), np.inf), np.where(used, seconds(last), -np.inf)

    @cached_property
    def _ticks_by_link(self) -> list[Table]:
        ticks = self.log["tick"][np.argsort(self.log["link"], kind="stable")]
        return np.split(ticks, np.cumsum(self.passages)[:-1])

    def passage_times(self, links: Sequence[int]) -> Table:
        """Return when these links were taken, in order."""
        return seconds(np.sort(np.concatenate([self._ticks_by_link[link] for link in links])))

    def transfers_by(self, chosen: list[bool] | Table) -> Table:
        """Return the rows of the log for the chosen links."""
        return np.asarray(self.log[np.asarray(chosen, bool)[self.log["link"]]])

    @cached_property
    def departures(self) -> Table:
        """The rows of the log in which someone leaves the building."""
        return self.transfers_by([link.is_exit for link in self.links])

    @cached_property
    def safe_at(self) -> Table:
        """When each person got out or found shelter; NaN if they did neither."""
        times = self.sheltered_at.copy()
        times[self.departures["person"]] = seconds(self.departures["tick"])
        return times

    @cached_property
    def protected_at(self) -> Table:
        """When each person first was on a stair, in a protected room or outside; NaN if never."""
        population, has_reached = (
            self.population,
            {zone: _is_protected(zone) for zone in self.zones},
        )
        starts_there = np.array([has_reached[zone] for zone in population.zones], bool)
        times = np.where(starts_there, np.nan_to_num(population.arrival), np.nan)
        rows = self.transfers_by(
            [has_reached[link.to_zone] if link.to_zone else link.is_exit for link in self.links]
        )
        np.fmin.at(times, rows["person"], seconds(rows["tick"]))
        return np.where(times > self.end_time, np.nan, times)

    @property
    def stays_at_goal(self) -> Table:
        """Who has reached a goal and is sheltered there, as a firefighter is."""
        return np.asarray(np.isfinite(self.goal_at) & (self.goal_at.round(2) == self.sheltered_at))

    @cached_property
    def occupied_at_end(self) -> set[Zone]:
        """The zones that anyone was in when the run ended."""
        return {self.zones[number] for number in np.unique(self.last_zone) if number != NONE}

    @cached_property
    def last_departures(self) -> dict[Zone | None, float]:
        """When someone last left each zone; 0 if nobody did."""
        latest: dict[Zone | None, float] = {}
        for link, time in zip(self.links, self.first_and_last[1].tolist(), strict=True):
            latest[link.zone] = max(latest.get(link.zone, 0.0), time)
        return latest
