"""Loads a building file into a scenario that is ready to run."""

import hashlib
import json
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING, Any

from building_evac import cross_checks
from building_evac.building.assembly import assemble
from building_evac.building.parts import Building, Zone
from building_evac.calibration import calibration_for
from building_evac.hazards.available_time import available_time
from building_evac.hazards.conditions import Conditions, Series
from building_evac.hazards.ignition import Sites, ignition_sites
from building_evac.hazards.sources import read_conditions, warn_of_late_data
from building_evac.people.alarms import resolve_alarms
from building_evac.people.groups import ResolvedGroup, resolve_groups
from building_evac.people.population import place
from building_evac.people.recounting import with_mean_counts
from building_evac.routing.graph import route_graph_of
from building_evac.scenario.document import Document, read_document
from building_evac.scenario.faults import Faults
from building_evac.scenario.kept_parts import KeptParts, building_key, conditions_key
from building_evac.scenario.overrides import with_overrides
from building_evac.scenario.own_rules import REGISTERED, Rule, fingerprint
from building_evac.scenario.quantities import Quantity
from building_evac.scenario.schema import FileSpec
from building_evac.scenario.strategy_schema import AlarmSpec
from building_evac.scenario.uncertain_inputs import UncertainInput, resolve_uncertain
from building_evac.scenario.validation import validate_document

if TYPE_CHECKING:
    import networkx as nx


@dataclass(frozen=True, eq=False)
class Scenario:
    """A checked building with its people, model and events. It can be run any number of times.

    Attributes:
        name: The file's `name`, or else the file's own name.
        building: Zones, doors and their networkx `graph`.
        warnings: Things that will run, but may not be what was meant.
        draws: In the scenario of a result, the value drawn for each `uncertain` input.

    Example:
        >>> import building_evac as be
        >>> hall = {"name": "hall", "rect": [0, 0, 8, 5]}
        >>> door = {"name": "out", "at": [8, 2.5], "width": 1.0, "exit": True}
        >>> floor = {"levels": 0, "rooms": [hall], "doors": [door]}
        >>> scenario = be.load({"floors": [floor], "people": [{"in": "hall", "density": 0.5}]})
        >>> scenario.people, scenario.warnings
        (20, ())
    """

    name: str
    building: Building = field(repr=False)
    warnings: tuple[str, ...]
    spec: FileSpec = field(repr=False)
    groups: tuple[ResolvedGroup, ...] = field(repr=False)
    document: Document = field(repr=False)
    fire_sites: Sites = field(repr=False)
    own_rules: dict[str, Rule] = field(repr=False)
    alarms: tuple[AlarmSpec, ...] = field(repr=False)
    conditions: Conditions | None = field(repr=False)
    uncertain: tuple[UncertainInput, ...] = field(repr=False)
    parts: KeptParts = field(repr=False)
    draws: dict[str, Any] = field(default_factory=dict, repr=False)
    drawn_from: "Scenario | None" = field(default=None, repr=False)

    @property
    def people(self) -> int:
        """How many people a run has. A `count` that is a distribution adds its rounded mean."""
        return sum(group.count for group in self.groups)

    @property
    def people_vary(self) -> bool:
        """Whether a `count` is a distribution, so that runs differ in their number of people."""
        return any(isinstance(group.spec.count, Quantity) for group in self.groups)

    @cached_property
    def route_graph(self) -> "nx.DiGraph":
        """The ways out at the start, as a graph whose edges have a `time` and a `capacity`.

        Routes start at a room's full name and end at `outside`. Times are seconds of free
        walking, and capacities persons/s. The graph is frozen: `copy()` it to make changes.

        Example:
            >>> import building_evac as be
            >>> import networkx as nx
            >>> hall = {"name": "hall", "rect": [0, 0, 8, 5]}
            >>> door = {"name": "out", "at": [8, 2.5], "width": 1.0, "exit": True}
            >>> floor = {"levels": 0, "rooms": [hall], "doors": [door]}
            >>> graph = be.load({"floors": [floor]}).route_graph
            >>> nx.shortest_path(graph, "0/hall", "outside", weight="time")
            ['0/hall', '0/out from 0/hall', 'outside']
            >>> round(nx.maximum_flow_value(graph, "0/hall", "outside"), 2)
            0.91
        """
        from building_evac.routing.networkx_graph import as_networkx

        graph = route_graph_of(self.building, calibration_for(self.spec.model))
        return as_networkx(graph.scaled(self.spec.model.flow_factor), self.closed_at_start)

    @property
    def directed(self) -> list[bool]:
        """Internal: for each group, whether wardens direct it. Helpers and visitors are not."""
        specs, routing = [group.spec for group in self.groups], self.spec.model.routing
        return [
            (s.routing or routing) == "directed" and not (s.goal or s.helpers or s.carried)
            for s in specs
        ]

    @cached_property
    def closed_at_start(self) -> frozenset[str]:
        """The doors and stairs that are shut once the events of time zero have happened."""
        shut = frozenset(name for name, door in self.building.doors.items() if door.closed)
        for event in self.spec.events:
            if event.time == 0:
                shut = event.applied_to(shut)
        return shut

    @property
    def closed_throughout(self) -> frozenset[str]:
        """Internal: the doors and stairs that are shut at the start, and that no event opens."""
        return self.closed_at_start.difference(*(e.open or () for e in self.spec.events if e.time))

    @cached_property
    def available_times(self) -> dict[Zone, tuple[float | None, str | None]]:
        """Internal: for each zone with fire data, when it becomes untenable, and why."""
        if not (self.conditions and self.spec.tenability):
            return {}
        spec, times = self.spec.tenability, {}
        found: dict[tuple[Series, float], tuple[float | None, str | None]]
        found = self.parts.get(self.conditions, dict, Faults(self.document))
        # Zones share a series only where it is the same all over. Counting from its start lets
        # draws of `alarm_at` share the answer too.
        for zone, series in self.conditions.zones.items():
            start = min(float(series.times[0]), spec.alarm_at)
            if (series, start) not in found:
                from_start = spec.model_copy(update={"alarm_at": start})
                found[series, start] = available_time(zone, series, from_start)
            time, cause = found[series, start]
            times[zone] = None if time is None else round(time + start - spec.alarm_at, 1), cause
        return times

    @cached_property
    def input_sha256(self) -> str:
        """A hash of the input's values, with overrides and entry times. It ignores comments."""
        of_no_run = {"variants", "optimise", "notes", "project", "criteria", "codes"}
        values = self.spec.model_dump(mode="json", exclude_defaults=True, exclude=of_no_run)
        times = [
            batch.arrivals.tolist()
            for group in self.groups
            for batch in group.batches
            if batch.arrivals is not None
        ]
        # A room may set a default value on purpose, to undo the building's.
        rooms = [room.model for floor in self.spec.floors for room in floor.rooms]
        rules = [each.model_dump(mode="json", exclude_unset=True) for each in rooms if each]
        parts = [values, times, *rules, *map(fingerprint, self.own_rules.values())]
        parts += [self.conditions.digest] if self.conditions else []
        parts += [[each.path, each.pinned] for each in self.uncertain]
        return hashlib.sha256(json.dumps(parts, sort_keys=True).encode()).hexdigest()


def load(
    source: str | Path | Mapping[str, Any], *, overrides: Mapping[str, Any] | None = None
) -> Scenario:
    """Read and check a building, and return a `Scenario` that is ready to run.

    Args:
        source: A YAML or JSON file, a `Description`, or a dict of the same shape as a file.
        overrides: Values to change, by path, as in `{"stairs.A.width": 1.4}`.

    Raises:
        InputError: If the building has faults. The message lists them all.

    Example:
        >>> import building_evac as be
        >>> hall = {"name": "hall", "rect": [0, 0, 8, 5]}
        >>> door = {"name": "out", "at": [8, 2.5], "width": 1.0, "exit": True}
        >>> scenario = be.load({"floors": [{"levels": 0, "rooms": [hall], "doors": [door]}]})
        >>> list(scenario.building.graph.edges)
        [('outside', '0/hall', '0/out')]
    """
    document = read_document(source)
    return build_scenario(with_overrides(document, overrides) if overrides else document)


def build_scenario(
    document: Document, faults: Faults | None = None, *, parts: KeptParts | None = None
) -> Scenario:
    """Check a document and build its scenario. Raise InputError with every fault found.

    Pass the document's `faults` to learn where each of them is. `parts` holds what another
    draw of the same file has built.
    """
    faults = faults or Faults(document)
    description = validate_document(faults)
    whole = description.whole
    parts = parts or KeptParts(whole)
    building = parts.get(building_key(whole), lambda: assemble(description, faults), faults)
    groups = resolve_groups(description.people, building, faults)
    place(groups, 0, faults)  # a trial, to find those who do not fit
    cross_checks.check_events(description, building, faults)
    sites = ignition_sites(description.model.fire, building, faults)
    faults.raise_any()
    assert whole is not None
    alarms = resolve_alarms(whole, building, faults)
    cross_checks.check_help(whole, groups, faults)
    conditions = parts.get(
        conditions_key(whole, building), lambda: read_conditions(whole, building, faults), faults
    )
    warn_of_late_data(whole, conditions, faults)
    uncertain = resolve_uncertain(whole, faults)
    cross_checks.check_for_the_report(whole, building, faults)
    faults.raise_any()
    name = whole.name or Path(document.source).stem
    rules = [description.model, *(zone.rules for zone in building.zones.values())]
    named = sorted({each.movement for each in rules if each} & set(REGISTERED))
    own_rules = {rule: REGISTERED[rule] for rule in named}
    scenario = Scenario(
        name,
        building,
        (),
        whole,
        with_mean_counts(groups),
        document,
        sites,
        own_rules,
        alarms,
        conditions,
        uncertain,
        parts,
    )
    for index, note in enumerate(scenario.spec.notes):
        faults.warn(("notes", index), note)
    cross_checks.warn_of_unused_speeds(whole.model, scenario.groups, faults)
    cross_checks.warn_of_dead_ends(whole, building, groups, scenario.closed_throughout, faults)
    cross_checks.warn_of_narrow_gaps(scenario.groups, faults)
    cross_checks.warn_of_unreachable_flows(whole.model, building, faults)
    return replace(scenario, warnings=faults.warnings)
