"""A qualitative smoke model: a front that thins with distance, and builds up over time."""

from collections.abc import Collection

import numpy as np

from building_evac.building.parts import Zone
from building_evac.building.shapes import Floats
from building_evac.hazards.fire import Fire
from building_evac.hazards.front import Front
from building_evac.people.places import Cells
from building_evac.routing.floor_fields import walk_from
from building_evac.routing.graph import RouteGraph
from building_evac.routing.links import Link
from building_evac.scenario.model_schema import SmokeSpec


class Smoke:
    """One run's smoke.

    Attributes:
        extinction: In 1/m for each cell, for each zone that has smoke.
    """

    def __init__(self, spec: SmokeSpec, fire: Fire, graph: RouteGraph) -> None:
        self._spec, self._fire, self._graph, self._time = spec, fire, graph, fire.time
        self.extinction: dict[Zone, Floats] = {}
        self._final: dict[Zone, Floats] = {}  # the extinction that each cell tends to
        self._front = Front(graph, self._delays, self._passes)
        delays = self._front.start(fire.zone, np.array([fire.cell]), fire.time)
        self._fill(fire.zone, spec.density, delays)

    def advance(self, now: float, closed: Collection[str]) -> None:
        """Spread and thicken the smoke up to time `now`. It does not pass `closed` doors."""
        for link, cell, delays in self._front.advance(now, closed, lag=0.0):
            assert link.zone and link.to_zone
            self._fill(link.to_zone, self._final[link.zone][cell], delays)
        for zone in self._connected_to_fire(closed):
            behind_front = np.clip(now - self._front.arrival[zone], 0, now - self._time)
            smoke = self.extinction.setdefault(zone, np.zeros(len(behind_front)))
            smoke += (smoke - self._final[zone]) * np.expm1(-behind_front / self._spec.build_up)
        self._time = now

    def _speed(self, zone: Zone) -> float:
        return self._spec.rise if zone.stair else self._spec.speed

    def _delays(self, zone: Zone, cells: Cells) -> Floats:
        return walk_from(zone.grid, cells, np.zeros(len(cells))) / self._speed(zone)

    def _passes(self, link: Link) -> bool:
        """Tell whether smoke passes this link. It does not go down a flight."""
        return link.flight is None or link.opening.kind != "head"

    def _fill(self, zone: Zone, at_entry: float, delays: Floats) -> None:
        final = at_entry * np.exp(-delays * self._speed(zone) / self._spec.reach)
        self._final[zone] = np.maximum(self._final.get(zone, 0.0), final)

    def _connected_to_fire(self, closed: Collection[str]) -> list[Zone]:
        """Return the zones that are open to a fire. Behind a shut door the smoke stays as it is."""
        connected = list(dict.fromkeys([self._fire.zone, *self._fire.burning]))
        seen = set(connected)
        for zone in connected:
            for number in self._graph.leaving[zone]:
                opening, _, beyond, _ = self._graph.links[number]
                if beyond in self._final and beyond not in seen and opening.name not in closed:
                    seen.add(beyond)
                    connected.append(beyond)
        return [zone for zone in connected if zone in self._final]
