"""Packs a scenario's building into the engine's arrays, once for all its runs."""

import math
from collections import defaultdict
from functools import cached_property, lru_cache, partial

import numpy as np

from building_evac.building.elevations import elevations
from building_evac.building.grid import BentLattice, Grid, whole_number
from building_evac.building.parts import Threshold, Zone
from building_evac.building.room_grid import cells_by_obstacles
from building_evac.calibration import CALIBRATIONS, ROOM_CELL, Calibration, calibration_for
from building_evac.engine import state
from building_evac.engine.state import NONE, Table
from building_evac.loading import Scenario
from building_evac.routing.routes import route_table
from building_evac.routing.spreads import Spreads
from building_evac.routing.ways import Way, WayNetwork

_LONG_AGO = -1e9  # s
_MOVEMENT = {
    "steepest-descent": state.STEEPEST_DESCENT,
    "four-parameters": state.FOUR_PARAMETERS,
    "visual-field": state.VISUAL_FIELD,
    "transfer-intensity": state.TRANSFER_INTENSITY,
    "trail-following": state.TRAIL_FOLLOWING,
}


def capacity(way: Way, calibration: Calibration) -> float:
    """Return the persons/s that the way's gate lets through. Leaving a flight has no gate."""
    opening = way.opening
    if opening.kind in ("door", "exit"):
        return opening.flow or calibration.door_capacity(opening.width)
    if not (way.flight and (stair := way.flight.stair)):
        return math.inf
    if stair.flow or stair.kind == "ramp":
        return stair.flow or calibration.door_capacity(stair.width)
    return calibration.flight_capacity(
        width=stair.width, riser=stair.riser, tread=stair.tread, up=opening.kind == "foot"
    )


class Layout:
    """The arrays of the empty building, with the numbers that stand for its zones and ways."""

    def __init__(self, scenario: Scenario) -> None:
        self.model = scenario.spec.model
        self.calibration = calibration_for(self.model)
        self.network = WayNetwork(scenario.building)
        self.spreads = Spreads(self.network)
        self.zone_list = list(scenario.building.zones.values())
        self.zone_number = {zone: number for number, zone in enumerate(self.zone_list)}
        self.closed = scenario.closed_at_start
        own = {z.rules: None for z in self.zone_list if z.rules}
        in_rooms = {rules: self.model.changed_by(rules) for rules in own}
        self.rules = {z: in_rooms[z.rules] if z.rules else self.model for z in self.zone_list}
        self._heights = elevations(scenario.building)
        self.zones, self.storeys = self._pack_zones()
        leaving = self.network.leaving.values()
        self.ways_out = np.array([number for each in leaving for number in each], np.int32)
        pools = [*(z for z in self.zone_list if z.refuge), *scenario.building.lift_doors.values()]
        self.pool: dict[object, int] = {each: n for n, each in enumerate(pools, start=1)}
        self.ways, self.thresholds = self._pack_ways()
        self.is_exit = np.array([way.is_exit for way in self.network.ways], bool)
        self.routes = lru_cache(maxsize=256)(partial(route_table, self.network))
        alike = {zone.grid: zone for zone in self.zone_list}
        self._blank_cells = {grid: _blank_cells(zone) for grid, zone in alike.items()}

    def cells_of(self, zone: Zone) -> slice:
        """Return where the zone's grid lies in the engine's arrays."""
        first = int(self.zones["first_cell"][self.zone_number[zone]])
        return slice(first, first + zone.grid.lattice.size)

    @cached_property
    def centres(self) -> Table:
        """The x and y of every cell."""
        return np.concatenate([zone.grid.lattice.centres for zone in self.zone_list])

    def fresh_cells(self) -> Table:
        # Joined as bytes, which is far quicker than field by field.
        blanks = [self._blank_cells[zone.grid].view(np.uint8) for zone in self.zone_list]
        cells: Table = np.concatenate([np.empty(0, np.uint8), *blanks]).view(state.CELL)
        cells["in_doorway"][self.thresholds["cell"]] = True
        return cells

    def _pack_zones(self) -> tuple[Table, Table]:
        zones = _rows(state.ZONE, [self._zone_row(zone) for zone in self.zone_list])
        sizes = zones["columns"] * zones["rows"]
        zones["first_cell"] = np.cumsum(sizes) - sizes
        zones["first_way"] = np.cumsum(zones["way_count"]) - zones["way_count"]
        members = defaultdict(list)
        for number, zone in enumerate(self.zone_list):
            if zone.stair:
                members[zone.stair.name, zone.storey].append(number)
        # Storey 0 holds everything that is no stair, and never turns anyone aggressive.
        storeys = np.zeros(len(members) + 1, state.STOREY)
        storeys["critical_count"][0] = storeys["area"][0] = np.inf
        for storey, numbers in enumerate(members.values(), start=1):
            zones["storey"][numbers] = storey
            area = sum(_area(self.zone_list[number].grid) for number in numbers)
            storeys["area"][storey] = area
            is_stair = all(
                zone.stair and zone.stair.kind == "stair"
                for zone in map(self.zone_list.__getitem__, numbers)
            )
            critical = self.model.stairs.critical_density if is_stair else np.inf
            storeys["critical_count"][storey] = critical * area
        return zones, storeys

    def _zone_row(self, zone: Zone) -> dict[str, float]:
        lattice = zone.grid.lattice
        step_u = lattice.cell_u * zone.grid.slope
        most = self.calibration.stair_jam_density * _area(zone.grid) if zone.stair else math.inf
        rules = self.rules[zone]
        time_gap = self.calibration.time_gap if rules.time_gap is None else rules.time_gap
        flight = zone.stair if zone.kind == "flight" else None
        low, high = sorted(self._heights[zone])
        return {
            "belt": flight.belt_speed if flight else 0.0,
            "people_stand": bool(flight and flight.belt_speed and not flight.walk),
            "rise": high - low if flight and flight.kind == "stair" else 0.0,
            "columns": lattice.columns,
            "rows": lattice.rows,
            "step_u": step_u,
            "step_v": lattice.cell_v,
            "step_diagonal": math.hypot(step_u, lattice.cell_v),
            # On stairs, Ding's neighbourhoods and the jam density keep people apart instead.
            "gap_scale": 0.0 if zone.stair else time_gap * ROOM_CELL,
            "step_ticks": 0 if zone.stair else round((rules.step or 0) / state.TICK),
            "rule": self._rule(zone),
            "inner_side": zone.inner_side,
            "way_count": len(self.network.leaving[zone]),
            "capacity": whole_number(most, 1) if most < math.inf else state.NEVER,
            "jammed_way": NONE,
        }

    def _rule(self, zone: Zone) -> int:
        if zone.stair is None:
            return _MOVEMENT.get(self.rules[zone].movement, state.OWN_RULE)
        if zone.kind == "flight":
            return state.TREADS
        literal = self.model.stairs.landing_rule == "literal"
        return state.LITERAL_LANDING if literal else state.LANDING

    def _pack_ways(self) -> tuple[Table, Table]:
        gates: dict[object, int] = {}
        reaches: dict[tuple[Threshold, ...], float] = {}
        rows, faces = [], []
        first_cell = dict(zip(self.zone_list, self.zones["first_cell"].tolist(), strict=True))
        for way in self.network.ways:
            if way.opening.thresholds not in reaches:
                reaches[way.opening.thresholds] = _reach(*way.opening.thresholds)
            row = self._way_row(way)
            # A flight's two ends share a gate, as a door's two directions do.
            row["gate"] = gates.setdefault(way.flight or way, len(gates))
            if way.opening.kind == "door":
                row["gate"] = gates.setdefault(way.opening, len(gates))
            row["reach"] = reaches[way.opening.thresholds]
            if way.zone and way.threshold:
                row["field"] = self.network.field_start[way.threshold] - first_cell[way.zone]
                if (start := self.spreads.start.get(way.threshold)) is not None:
                    row["spread"], row["has_spread"] = start - first_cell[way.zone], True
                row["threshold_count"] = len(way.threshold.cells)
                faces.append((way.threshold, first_cell[way.zone]))
            rows.append(row)
        self.gate_count = len(gates)
        ways = _rows(state.WAY, rows)
        ways["first_threshold"] = np.cumsum(ways["threshold_count"]) - ways["threshold_count"]
        ways["passed_at"] = ways["backed_up_at"] = _LONG_AGO
        ways["caused_from"] = np.inf
        thresholds = np.zeros(ways["threshold_count"].sum(), state.THRESHOLD)
        if faces:
            thresholds["cell"] = np.concatenate([face.cells + first for face, first in faces])
            thresholds["along"] = np.concatenate([face.along for face, _ in faces])
            thresholds["depth"] = np.concatenate([face.depth for face, _ in faces])
        return ways, thresholds

    def _way_row(self, way: Way) -> dict[str, float]:
        headway = 1 / capacity(way, self.calibration)
        # With no gate people still expect a queue to take time, as it would at a real door.
        usual = headway or 1 / CALIBRATIONS["lab"].door_capacity(way.opening.width)
        lift = way.opening.kind == "lift" and self.network.building.lifts[way.opening.short_name]
        if lift:  # people commit to a lift, and weigh its queue only by giving up
            usual = 0.0
        flight = way.flight
        turns = flight and flight.stair and flight.stair.is_dog_leg
        return {
            "zone": self.zone_number[way.zone] if way.zone else NONE,
            "to_zone": self.zone_number[way.to_zone] if way.to_zone else NONE,
            "pool": self.pool.get(way.opening if lift else way.to_zone, 0),
            "bulky_places": min(lift.wheelchair_places, lift.capacity) if lift else 1,
            "wall": way.opening.wall,
            "width": way.opening.width,
            "gait": way.gait,
            "seconds_per_metre": 1 / way.speed,
            "stream": self._stream(way),
            "forward": _forward(way.threshold) if way.threshold else 0,
            "side": -flight.inner_side if flight and turns else 0,
            "headway": headway,
            "usual_interval": usual,
            "seen_interval": usual,
            "field": 0,
            "spread": 0,
            "has_spread": False,
            "threshold_count": 0,
        }

    def _stream(self, way: Way) -> int:
        if not (self.calibration.merge_share and way.to_zone and way.to_zone.kind == "landing"):
            return 0
        return state.FROM_FLOOR if way.opening.kind == "door" else state.FROM_STAIR


def _rows(dtype: np.dtype[np.void], rows: list[dict[str, float]]) -> Table:
    table = np.zeros(len(rows), dtype)
    for name in rows[0] if rows else ():
        table[name] = [row[name] for row in rows]
    return table


def _area(grid: Grid) -> float:
    return len(grid.walkable) * grid.lattice.cell_u * grid.lattice.cell_v


def _forward(face: Threshold) -> int:
    if isinstance(face.grid.lattice, BentLattice):
        return -1 if face.cells[0] == 0 else 1
    cos, sin = face.grid.lattice.frame.axis
    return -1 if face.inward[0] * cos + face.inward[1] * sin > 0 else 1


def _reach(near: Threshold, far: Threshold | None = None) -> float:
    """Allow a move of one cell sideways, or more if some cell would have nowhere to go."""
    if far is None:
        return 0.0
    sideways = np.abs(near.along[:, None] + far.along)
    cell = max(max(f.grid.lattice.cell_u, f.grid.lattice.cell_v) for f in (near, far))
    return float(max(1.1 * cell, sideways.min(0).max(), sideways.min(1).max())) + 1e-3


def _blank_cells(zone: Zone) -> Table:
    grid = zone.grid
    cells = np.zeros(grid.lattice.size, state.CELL)
    cells["occupant"] = NONE
    cells["floor_area"], cells["links"] = grid.floor_area, grid.links
    cells["by_obstacle"][cells_by_obstacles(grid, zone.polygon, zone.outline)] = True
    return cells


@lru_cache(maxsize=2)
def layout_of(scenario: Scenario) -> Layout:
    return Layout(scenario)
