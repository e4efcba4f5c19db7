"""Lets fire and smoke change the floor: its links, its distance fields and so the routes."""

import numpy as np
from scipy.ndimage import distance_transform_edt

from building_evac.building.grid import Mask
from building_evac.building.parts import Zone
from building_evac.building.shapes import Floats
from building_evac.engine.smoke import speed_in_smoke
from building_evac.engine.state import STEEPEST_DESCENT, Table
from building_evac.routing.ways import crossing_times, field_to
from building_evac.simulation.stage import Stage

# Modelling choices.
REROUTE_EVERY = 5.0  # s between looks at how smoke has changed the routes
_NEAR_FIRE = 10.0  # a metre within the fire's margin counts for this many more
_NOTICEABLE = 0.1  # the relative change in some cell's cost at which routes are worked out again
_EXTINCTIONS = np.concatenate([[0], np.geomspace(0.01, 100, 200)])  # 1/m, to tabulate speeds


class Terrain:
    def __init__(self, stage: Stage, *, margin: float, aversion: float) -> None:
        self._stage, self._margin, self._aversion = stage, margin, aversion
        self._burning: dict[Zone, Mask] = {}
        self._has_own_fields: set[Zone] = set()
        self._fields_used = len(stage.world.fields)
        slowed = speed_in_smoke.py_func  # type: ignore[attr-defined]
        self._slowness = [1 / slowed(1.0, each, stage.run["smoke_law"]) for each in _EXTINCTIONS]

    def air(self, zone: Zone) -> Table:
        """Return the zone's rows of AIR, which the engine heeds from now on."""
        stage = self._stage
        air, row = stage.world.air[stage.layout.cells_of(zone)], self._row(zone)
        if not row["has_air"]:
            row["has_air"], air["cost"], air["fire_distance"] = True, 1, np.inf
        return np.asarray(air)

    def burn(self, zone: Zone, burning: Mask) -> None:
        """Make these cells impassable, and any door that one of them lies in."""
        stage, lattice = self._stage, zone.grid.lattice
        self._burning[zone] = burning
        links = zone.grid.links & lattice.links_between(~burning)
        stage.world.cells["links"][stage.layout.cells_of(zone)] = links
        clear = ~burning.reshape(lattice.rows, lattice.columns)
        distances = distance_transform_edt(clear, sampling=(lattice.cell_v, lattice.cell_u))
        self.air(zone)["fire_distance"] = distances.ravel()
        if zone.stair:  # the stair rules have no way round an obstacle
            self._row(zone)["rule"] = STEEPEST_DESCENT
        for number in stage.layout.network.leaving[zone]:
            opening, _, beyond, face = stage.layout.network.ways[number]
            # What is left of an exit can be used. Past a burning doorway there may be no way on.
            if face and (burning[face.cells].any() if beyond else burning[face.cells].all()):
                stage.lost |= {opening.name}
        self._measure(zone, self._costs(zone))

    def reconsider(self, zone: Zone) -> None:
        """Work the zone's fields out again, if its smoke has changed enough to matter."""
        costs = self._costs(zone)
        if np.abs(costs / self.air(zone)["cost"] - 1).max() > _NOTICEABLE:
            self._measure(zone, costs)

    def _row(self, zone: Zone) -> Table:
        return self._stage.world.zones[self._stage.layout.zone_number[zone]]  # type: ignore[no-any-return]

    def _costs(self, zone: Zone) -> Floats:
        air = self.air(zone)
        costs = (
            np.interp(air["smoke"], _EXTINCTIONS, self._slowness) + self._aversion * air["smoke"]
        )
        return np.asarray(costs + _NEAR_FIRE * (air["fire_distance"] <= self._margin))

    def _measure(self, zone: Zone, costs: Floats) -> None:
        stage, network, air = self._stage, self._stage.layout.network, self.air(zone)
        air["cost"] = costs
        cells, numbers = stage.layout.cells_of(zone), network.leaving[zone]
        ways, starts = [network.ways[number] for number in numbers], self._field_starts(zone)
        for way, start in zip(ways, starts, strict=True):
            assert way.threshold is not None
            field = field_to(
                way.threshold, links=stage.world.cells["links"][cells], costs=air["cost"]
            )
            if zone in self._burning:
                field[self._burning[zone]] = np.inf
            stage.world.fields[start : start + len(field)] = field
        if stage.walks is None:
            stage.walks = network.seconds.copy()
        walks, entered, left = network.walks_in[zone]
        stage.walks[walks] = crossing_times(ways, stage.world.fields, starts)[entered, left]
        stage.walks_changed = True

    def _field_starts(self, zone: Zone) -> list[int]:
        """Identical floors share their fields, so a zone that changes first needs its own."""
        stage, size = self._stage, zone.grid.lattice.size
        numbers, first_cell = stage.layout.network.leaving[zone], stage.layout.cells_of(zone).start
        if zone not in self._has_own_fields:
            self._has_own_fields.add(zone)
            starts = self._fields_used + size * np.arange(len(numbers))
            self._fields_used += size * len(numbers)
            if self._fields_used > len(stage.world.fields):
                fields = np.empty(self._fields_used * 3 // 2, np.float32)
                fields[: len(stage.world.fields)] = stage.world.fields
                stage.world = stage.world._replace(fields=fields)
            stage.world.ways["field"][numbers] = starts - first_cell
            stage.world.ways["has_spread"][numbers] = False  # it knows nothing of the hazard
        return list((stage.world.ways["field"][numbers] + first_cell).tolist())
