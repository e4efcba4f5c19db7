"""Packs a scenario's building into the engine's arrays, once for all its runs."""

import copy
import math
from collections import defaultdict
from collections.abc import Callable
from dataclasses import dataclass, field
from functools import cached_property, lru_cache

import numpy as np

from building_evac.building.elevations import elevations
from building_evac.building.grid import Grid, whole_number
from building_evac.building.parts import Zone
from building_evac.building.room_grid import cells_by_obstacles
from building_evac.building.stair_kinds import kind_of
from building_evac.calibration import ROOM_CELL, calibration_for
from building_evac.engine import state
from building_evac.engine.state import NONE, Table, rows_of
from building_evac.loading import Scenario
from building_evac.routing.floor_routes import FloorRoutes
from building_evac.routing.graph import route_graph_of
from building_evac.routing.potential_fields import PotentialFields
from building_evac.routing.route_profiles import RouteProfile
from building_evac.routing.routes import RouteConditions, RouteFinder
from building_evac.scenario.model_schema import DEFAULT_RULES, ModelSpec
from building_evac.simulation.packed_links import pack_lifts, pack_links, pack_thresholds
from building_evac.simulation.packed_surfaces import pack_surfaces

_NOT_PACKED = {"flow_factor", "speed_factor", "delay_factor", "fire", "smoke"}  # keys of `model`
_MOVEMENT = {
    "steepest-descent": state.STEEPEST_DESCENT,
    "four-parameters": state.FOUR_PARAMETERS,
    "visual-field": state.VISUAL_FIELD,
    "transfer-intensity": state.TRANSFER_INTENSITY,
    "trail-following": state.TRAIL_FOLLOWING,
}


class PackedBuilding:
    """The arrays of the empty building, with the numbers that stand for its zones and links."""

    def __init__(self, scenario: Scenario) -> None:
        self.model = scenario.spec.model.model_copy(update={"flow_factor": 1.0})
        self.calibration = calibration_for(self.model)
        self.graph = route_graph_of(scenario.building, self.calibration)
        self.floors = FloorRoutes(self.graph, _goals(scenario))
        self.route_finder = RouteFinder(self.floors)
        self.potentials = PotentialFields(self.graph)
        self.zone_list = list(scenario.building.zones.values())
        self.zone_number = {zone: number for number, zone in enumerate(self.zone_list)}
        self.closed = scenario.closed_at_start
        own = {z.rules: None for z in self.zone_list if z.rules}
        in_rooms = {rules: self.model.changed_by(rules) for rules in own}
        self.rules = {z: in_rooms[z.rules] if z.rules else self.model for z in self.zone_list}
        # People in a row of seats walk in single file, so rows keep the default rules.
        in_rows = self.model.model_copy(update=DEFAULT_RULES)
        self.rules |= {zone: in_rows for zone in self.zone_list if zone.room}
        self._heights = elevations(scenario.building)
        self.zones, self.head_counts = self._pack_zones()
        leaving = self.graph.leaving.values()
        self.links_out = np.array([number for each in leaving for number in each], np.int32)
        pools = [*(z for z in self.zone_list if z.refuge), *scenario.building.lift_doors.values()]
        self.pool: dict[object, int] = {each: n for n, each in enumerate(pools, start=1)}
        first_cell = self.zones["first_cell"]
        self.links = pack_links(
            self.floors, self.potentials, self.zone_number, first_cell, self.pool
        )
        self.thresholds = pack_thresholds(self.graph, self.links, first_cell)
        self.lifts = pack_lifts(self.graph)
        self.surfaces, self._surface_of_cells = pack_surfaces(self.zone_list)
        self.is_exit = np.array([link.is_exit for link in self.graph.links], bool)
        self._routes: Callable[..., Table] = lru_cache(maxsize=256)(self.route_finder.table)
        self._floor_routes: Callable[..., Table] = lru_cache(maxsize=16)(
            self.route_finder.floor_table
        )
        alike = {grid: zone for zone, grid in self.graph.grids.items()}
        self._blank_cells = {grid: _blank_cells(zone, grid) for grid, zone in alike.items()}

    def under(self, model: ModelSpec) -> "PackedBuilding":
        """Return a copy for a model that differs only in its factors, fire and smoke."""
        packed, factor = copy.copy(self), model.flow_factor / self.model.flow_factor
        packed.model = model
        if factor != 1:
            packed.route_finder = copy.copy(self.route_finder)
            packed.graph = packed.route_finder.graph = self.graph.scaled(factor)
            packed.links, packed.zones = self.links.copy(), self.zones.copy()
            for interval in ("headway", "usual_interval", "seen_interval"):
                packed.links[interval] /= factor
            packed.zones["gap_scale"] /= factor  # it sets the capacity of the open floor
        return packed

    def routes(self, profile: RouteProfile, conditions: RouteConditions) -> Table:
        """Return a ROUTE for each link. Tables for clear air are kept for the next run."""
        in_clear_air = conditions.walk_times is None
        return (self._routes if in_clear_air else self.route_finder.table)(profile, conditions)

    def floor_routes(self, conditions: RouteConditions) -> Table:
        """Return the routes across each floor. Tables for clear air are kept for the next run."""
        in_clear_air = conditions.walk_times is None
        return (self._floor_routes if in_clear_air else self.route_finder.floor_table)(conditions)

    def cells_of(self, zone: Zone) -> slice:
        """Return where the zone's grid lies in the engine's arrays."""
        first = int(self.zones["first_cell"][self.zone_number[zone]])
        return slice(first, first + zone.grid.lattice.size)

    @cached_property
    def centres(self) -> Table:
        """The x and y of every cell."""
        return np.concatenate([zone.grid.lattice.centres for zone in self.zone_list])

    def fresh_cells(self) -> Table:
        """Return every zone's cells, with nobody in them."""
        # Joined as bytes, which is far quicker than field by field.
        blanks = [self._blank_cells[grid].view(np.uint8) for grid in self.graph.grids.values()]
        cells: Table = np.concatenate([np.empty(0, np.uint8), *blanks]).view(state.CELL)
        cells["in_doorway"][self.thresholds["cell"]] = True
        for zone, rows in self._surface_of_cells.items():
            cells["surface"][self.cells_of(zone)] = rows
        return cells

    def _pack_zones(self) -> tuple[Table, Table]:
        zones = rows_of(state.ZONE, [self._zone_row(zone) for zone in self.zone_list])
        sizes = zones["columns"] * zones["rows"]
        zones["first_cell"] = np.cumsum(sizes) - sizes
        zones["first_link"] = np.cumsum(zones["link_count"]) - zones["link_count"]
        target_counts = np.array([*(len(floor.targets) for floor in self.floors.floors), 0])
        floor = [self.floors.floor_of_zone.get(zone, NONE) for zone in self.zone_list]
        zones["first_target"] = (np.cumsum(target_counts) - target_counts)[floor]
        zones["target_count"] = target_counts[floor]
        members = defaultdict(list)
        for number, zone in enumerate(self.zone_list):
            members[(zone.stair.name, zone.storey) if zone.stair else zone.whole].append(number)
        head_counts = np.zeros(len(members), state.HEAD_COUNT)
        for row, numbers in enumerate(members.values()):
            zones["counted_in"][numbers] = row
            parts = [self.zone_list[number] for number in numbers]
            area = sum(_area(zone.grid) if zone.stair else zone.polygon.area for zone in parts)
            is_stairwell = parts[0].stair and kind_of(parts[0].stair).is_stairwell
            critical = self.model.stairs.critical_density if is_stairwell else np.inf
            head_counts[row]["area"], head_counts[row]["critical_count"] = area, critical * area
        return zones, head_counts

    def _zone_row(self, zone: Zone) -> dict[str, float]:
        lattice = zone.grid.lattice
        step_u = lattice.cell_u * zone.grid.slope
        rules = self.rules[zone]
        time_gap = self.calibration.time_gap if rules.time_gap is None else rules.time_gap
        flight = kind_of(zone.stair) if zone.stair and zone.kind == "flight" else None
        low, high = sorted(self._heights[zone])
        return {
            "belt": flight.belt_speed if flight else 0.0,
            "people_stand": bool(flight and flight.people_stand),
            "rise": high - low if flight and flight.is_stairwell else 0.0,
            "columns": lattice.columns,
            "rows": lattice.rows,
            "step_u": step_u,
            "step_v": lattice.cell_v,
            "step_diagonal": math.hypot(step_u, lattice.cell_v),
            # Ding's rules keep people apart on stairs, and a row's gate sets its flow.
            "gap_scale": time_gap * ROOM_CELL if zone.is_room else 0.0,
            "has_surfaces": bool(zone.surfaces),
            "step_ticks": 0 if zone.stair else round((rules.step or 0) / state.TICK),
            "rule": self._rule(zone),
            "link_count": len(self.graph.leaving[zone]),
            "capacity": self._most_people(zone),
            "has_model": not rules.is_default,
            "on_stair": zone.stair is not None,
            "is_refuge": zone.refuge > 0,
            "jammed_link": NONE,
        }

    def _most_people(self, zone: Zone) -> int:
        """Return how many people the zone admits at its jam density."""
        if zone.stair:
            most = self.calibration.stair_jam_density * _area(zone.grid)
            return whole_number(min(most, state.NEVER - 1), 1)
        return max(1, int(min(self.calibration.jam_density * zone.polygon.area, state.NEVER)))

    def _rule(self, zone: Zone) -> int:
        if zone.stair is None:
            return _MOVEMENT.get(self.rules[zone].movement, state.OWN_RULE)
        if zone.kind == "flight":
            return state.TREADS
        literal = self.model.stairs.landing_rule == "literal"
        return state.LITERAL_LANDING if literal else state.LANDING


def _goals(scenario: Scenario) -> set[Zone]:
    """Return the zones that anyone may be sent into: goals, and where helpers fetch people from."""
    zones, groups = scenario.building.zones, scenario.groups
    fetched_from = {batch.zone for group in groups if group.spec.carried for batch in group.batches}
    return fetched_from | {zones[group.spec.goal.room] for group in groups if group.spec.goal}


def _area(grid: Grid) -> float:
    return len(grid.walkable) * grid.lattice.cell_u * grid.lattice.cell_v


def _blank_cells(zone: Zone, grid: Grid) -> Table:
    cells = np.zeros(grid.lattice.size, state.CELL)
    cells["occupant"] = NONE
    cells["floor_area"], cells["neighbours"] = grid.floor_area, grid.neighbours
    cells["by_obstacle"][cells_by_obstacles(zone.grid, zone.polygon, zone.outline)] = True
    return cells


@dataclass(frozen=True)
class _Packable:
    """A scenario that equals any other with the same arrays, as most draws of one file do."""

    key: tuple[object, ...]
    scenario: Scenario = field(compare=False)


@lru_cache(maxsize=4)
def _packed(packable: _Packable) -> PackedBuilding:
    return PackedBuilding(packable.scenario)


@lru_cache(maxsize=2)
def packed_building_of(scenario: Scenario) -> PackedBuilding:
    """Return the scenario's packed building, which is made once."""
    model = scenario.spec.model
    rules, goals = model.model_dump_json(exclude=_NOT_PACKED), frozenset(_goals(scenario))
    key = scenario.building, rules, scenario.closed_at_start, goals
    return _packed(_Packable(key, scenario)).under(model)
