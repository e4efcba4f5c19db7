"""The result of one run."""

from functools import cached_property
from pathlib import Path
from typing import Any

import numpy as np

from building_evac.engine.state import Table
from building_evac.errors import InputError, suggest
from building_evac.files import save_results
from building_evac.loading import Scenario
from building_evac.results import group_outcomes, measures, tables, tenability
from building_evac.results.criteria import CriterionVerdict, verdicts_of
from building_evac.results.evidence_warnings import evidence_warnings
from building_evac.results.group_outcomes import OUTCOMES
from building_evac.results.history import History, seconds
from building_evac.results.notebook import notebook_table
from building_evac.results.records import (
    Bottleneck,
    DoorUse,
    Doses,
    ExitUse,
    FloorTimes,
    GroupOutcome,
    LiftUse,
    RoomUse,
    StairUse,
    ZoneTenability,
    as_plain,
)
from building_evac.results.route_use import route_use_warnings
from building_evac.results.warnings import time_set_by_visitors, unmet_orders
from building_evac.scenario.storeys import shown
from building_evac.version import __version__

RESULT_FORMAT = 1
_TABLES = (
    "people",
    "crossings",
    "doors",
    "floors",
    "stairs",
    "timeline",
    "lift_trips",
    "tenability",
    "assignments",
    "rooms",
    "groups",
)
_SUMMARY = (
    *("people", "evacuated", "trapped", "incapacitated", "unfinished", "evacuation_time"),
    *("sheltered", "sheltered_in", "safe_time", "lifts", "doses", "tenability"),
    *("end_time", "mean_waiting", "exit_imbalance"),
    *("exits", "stairs", "floors", "doors", "bottlenecks"),
    *("rooms", "groups", "wheelchair_users"),
    *("trapped_in", "incapacitated_in", "unfinished_in", "fire", "burned_cells"),
    *("steps_against", "touched_obstacles", "fallback_steps", "warnings"),
    *("name", "calibration", "seed", "version", "input_sha256"),
    *("draws", "criteria", "format"),
)


class Result:
    """What happened in one run.

    Every key of `summary()` is also an attribute. Times are in seconds from the start of the run.

    Attributes:
        people: How many people the run had.
        evacuated: How many got out.
        sheltered: How many stayed inside on purpose, as in a refuge.
        trapped: How many had no way out at the end.
        incapacitated: How many were overcome by fire or smoke.
        unfinished: How many had a way out, but were not out at the time limit.
        evacuation_time: When the last person left. It is None unless everyone did.
        safe_time: When the last person left or found shelter. It is None unless everyone did.
        end_time: When the run stopped, whatever the reason.
        fire: The `zone`, `x`, `y` and `time` of the built-in fire's start. It is None without one.
        steps_against: How many steps brought someone no nearer to their door.
        touched_obstacles: How many people stepped into a cell beside an obstacle.
        draws: The value that this run drew for each of the file's `uncertain` inputs.
        history: Internal: the raw record, which may change between releases.
        fallback_steps: How many steps a published rule left to the default rule.

    Example:
        >>> import building_evac as be
        >>> hall = {"name": "hall", "rect": [0, 0, 8, 5]}
        >>> door = {"name": "out", "at": [8, 2.5], "width": 1.0, "exit": True}
        >>> floor = {"levels": 0, "rooms": [hall], "doors": [door]}
        >>> scenario = be.load({"floors": [floor], "people": [{"in": "hall", "count": 9}]})
        >>> result = be.simulate(scenario)
        >>> result.exits["0/out"].people, result.doors["0/out"]["capacity"]
        (9, 0.91)
    """

    def __init__(self, scenario: Scenario, seed: int, history: History) -> None:
        self.scenario = scenario
        self.history = history
        self.people = len(history.outcome)
        self.evacuated, self.trapped, self.incapacitated, self.unfinished, self.sheltered = (
            int(np.count_nonzero(history.outcome == outcome)) for outcome in OUTCOMES
        )
        last = np.nanmax(
            [self.exit_times.max(initial=0), *history.sheltered_at[history.outcome == "sheltered"]]
        )
        self.safe_time = float(last) if self.evacuated + self.sheltered == self.people else None
        counts = not self.sheltered or scenario.spec.model.count_sheltered
        self.evacuation_time = self.safe_time if counts else None
        self.end_time = round(history.end_time, 2)
        self.fire = measures.fire(history)
        self.burned_cells = history.burned[-1][1] if history.burned else 0
        self.steps_against = int(history.steps_against.sum())
        self.touched_obstacles = int(history.touched_obstacle.sum())
        self.fallback_steps = history.fallback_steps
        self.name = scenario.name
        self.calibration = scenario.spec.model.calibration
        self.seed = seed
        self.draws = scenario.draws
        self.version = __version__
        self.format = RESULT_FORMAT

    def __repr__(self) -> str:
        shown = ", ".join(f"{key}={getattr(self, key)}" for key in _SUMMARY[:6])
        return f"Result({shown})"

    def _repr_html_(self) -> str:
        time = "none" if self.evacuation_time is None else f"{self.evacuation_time:,.1f} s"
        rows = [
            ("Evacuation time", time),
            *((key.capitalize(), getattr(self, key)) for key in _SUMMARY[:5]),
        ]
        rows += [(f"Exit {name}", f"{use['people']:,} people") for name, use in self.exits.items()]
        rows += [
            (
                f"Bottleneck: {each['kind']} {each['name']}",
                f"{each['waiting'] / 60:,.1f} person-minutes",
            )
            for each in self.bottlenecks[:3]
        ]
        return notebook_table(
            f"{self.name}, seed {self.seed}", [*rows, *(("Warning", w) for w in self.warnings)]
        )

    @property
    def input_sha256(self) -> str:
        """A hash of the scenario's values, which tells whether two runs had the same input."""
        return self.scenario.input_sha256

    @cached_property
    def exits(self) -> dict[str, ExitUse]:
        """For each exit, how many `people` passed, and when the `first` and the `last` did."""
        return measures.exits(self.history, self.scenario.building)

    @property
    def exit_imbalance(self) -> float | None:
        """How unevenly the open exits were used: 0 for evenly, and 1 if one took everyone."""
        return measures.exit_imbalance(self.exits, self.scenario.closed_at_start)

    @property
    def mean_waiting(self) -> float:
        """The seconds that a person spent in queues, on average."""
        return round(float(self.history.waited.sum()) / max(self.people, 1), 2)

    @cached_property
    def exit_times(self) -> Table:
        """When each of the evacuated left, in order: the evacuation curve."""
        return seconds(self.history.departures["tick"])

    @cached_property
    def doors(self) -> dict[str, DoorUse]:
        """For each door and exit, its use and its `width`, `capacity`, `flow` and `waiting`."""
        return measures.doors(self.history, self.scenario.building)

    @cached_property
    def floors(self) -> dict[str, FloorTimes]:
        """For each level, its `people`, its `alarm` and when it `cleared`. The keys are text."""
        held_back = {level for alarm in self.scenario.alarms for level in alarm.levels}
        return measures.floors(self.history, self.scenario.building, held_back)

    @cached_property
    def rooms(self) -> dict[str, RoomUse]:
        """For each room, its `people` at the start, when it `cleared` and its `peak_density`."""
        return measures.rooms(self.history)

    @cached_property
    def groups(self) -> dict[str, GroupOutcome]:
        """For each group, its outcomes and times. A group with no name goes by its index."""
        return group_outcomes.of_groups(self.history, self.scenario.groups)

    @cached_property
    def wheelchair_users(self) -> GroupOutcome | None:
        """The outcomes and times of all wheelchair users together, or None if there are none."""
        return group_outcomes.of_wheelchair_users(self.history)

    @cached_property
    def stairs(self) -> dict[str, StairUse]:
        """For each stair, how many `people` used it, when it `cleared`, and its `flow`."""
        return measures.stairs(self.history, self.scenario.building)

    @cached_property
    def bottlenecks(self) -> list[Bottleneck]:
        """The places that caused queues, worst first, each with the `waiting` that it caused."""
        return measures.bottlenecks(self.history)

    @property
    def trapped_in(self) -> dict[str, int]:
        """How many people are trapped in each zone."""
        return measures.left_inside(self.history, "trapped")

    @cached_property
    def lifts(self) -> dict[str, LiftUse]:
        """For each lift, how many `people` rode, its `trips` and its mean `round_trip`."""
        return measures.lifts(self.history, self.scenario.building)

    @cached_property
    def doses(self) -> Doses | None:
        """The highest `gas` and `heat` dose that anyone took. It is None without fire data."""
        return tenability.doses(self.history, self.scenario)

    @cached_property
    def tenability(self) -> dict[str, ZoneTenability]:
        """For each zone with fire data, its `aset`, its `rset` and the `verdict` on them."""
        return tenability.margins(self.history, self.scenario)

    @cached_property
    def criteria(self) -> list[CriterionVerdict]:
        """For each acceptance criterion, its `limit`, this run's `value` and if it is `met`."""
        return verdicts_of(self)

    @property
    def sheltered_in(self) -> dict[str, int]:
        """How many people are in each refuge, at their goal, or on a floor that stays put."""
        return measures.left_inside(self.history, "sheltered")

    @property
    def incapacitated_in(self) -> dict[str, int]:
        """How many people fire or smoke overcame in each zone."""
        return measures.left_inside(self.history, "incapacitated")

    @property
    def unfinished_in(self) -> dict[str, int]:
        """How many people were in each zone at the time limit, or still due to enter it."""
        return measures.left_inside(self.history, "unfinished")

    @cached_property
    def warnings(self) -> list[str]:
        """Sentences about anything in the input or the run that may not be what was meant."""
        unmet = unmet_orders(self.scenario, self.history)
        visitors = time_set_by_visitors(self.scenario, self.history)
        advice = [*visitors, *self.route_warnings, *self.evidence_warnings]
        return [*self.scenario.warnings, *self.history.warnings, *unmet, *advice]

    @cached_property
    def evidence_warnings(self) -> list[str]:
        """The warnings about a descent that is quicker than in drills, or an untested width."""
        return evidence_warnings(self.scenario, self.history, self.bottlenecks)

    @cached_property
    def route_warnings(self) -> list[str]:
        """The warnings about stairs and exits that took almost nobody, or stood idle."""
        return route_use_warnings(self.history, self.stairs, self.exits)

    def summary(self) -> dict[str, Any]:
        """Return the results as a dict that JSON can hold, as `--json` prints them."""
        return {key: as_plain(getattr(self, key)) for key in _SUMMARY}

    def table(self, name: str) -> tables.Columns:
        """Return a table as a dict of columns. Its name is that of its CSV file, as "people"."""
        if name not in _TABLES:
            raise InputError(f"{name!r} is no table. {suggest(name, _TABLES)}")
        if name == "people":
            return tables.people(self.history, self.scenario.groups, self.seed)
        if name == "assignments":
            return tables.assignments(self.history, self.scenario.groups, self.scenario.directed)
        if name == "timeline":
            return tables.timeline(self.history)
        if name == "lift_trips":
            return tables.from_rows(self.history.lift_trips)
        if name == "tenability":
            return tables.from_figures("zone", self.tenability)
        if name == "crossings":
            return tables.crossings(self.history)
        if name == "floors":
            levels = [*map(shown, self.scenario.building.levels)]
            return {**tables.from_figures("level", self.floors), "level": levels}
        return tables.from_figures(name.removesuffix("s"), getattr(self, name))

    def save(self, folder: str | Path) -> None:
        """Write summary.json and a CSV file for each table, replacing any that are there."""
        empty = empty_tables(self)
        kept = {name: self.table(name) for name in _TABLES if name not in empty}
        save_results(Path(folder), self.summary(), kept)


def empty_tables(result: Result) -> list[str]:
    """Return the names of the tables that are not saved, since the run has nothing for them."""
    has_rows = {
        "lift_trips": result.lifts,
        "tenability": result.tenability,
        "assignments": any(result.scenario.directed),
    }
    return [name for name, is_used in has_rows.items() if not is_used]
