"""Runs the built-in fire and smoke, and works out what they do to people."""

import numpy as np

from building_evac.building.parts import Zone
from building_evac.engine.state import FALLEN, Table
from building_evac.hazards.fire import Fire
from building_evac.hazards.smoke import Smoke
from building_evac.people.population import Stream, generator
from building_evac.simulation.alarms import NOTICED_SMOKE
from building_evac.simulation.stage import Stage
from building_evac.simulation.terrain import REROUTE_EVERY, Terrain

# Modelling choices.
_HEAT_REACH = 1.0  # m from a fire within which it drains strength
_HEAT_ENDURANCE = 10.0  # s for which full strength lasts there


class Blaze:
    """The fire of one run, and its smoke.

    Attributes:
        burned: The time and the count of burning cells, whenever that has grown.
    """

    def __init__(self, stage: Stage) -> None:
        model, network = stage.layout.model, stage.layout.network
        assert model.fire is not None
        self._stage, self._smoke_spec = stage, model.smoke
        chance = generator(stage.seed, Stream.FIRE)
        self.fire = Fire(model, stage.scenario.fire_sites, network, chance)
        self.smoke = Smoke(model.smoke, self.fire, network) if model.smoke else None
        self.burned: list[tuple[float, int]] = []
        self.strength = (
            stage.ranking.minds["strength"] if stage.ranking else stage.traits.strength.copy()
        )
        aversion = model.smoke.aversion if model.smoke else 0.0
        self._terrain = Terrain(stage, margin=model.fire.margin, aversion=aversion)
        stage.repeat(self._spread, every=self.fire.step, start=self.fire.time)
        if self.smoke:
            stage.repeat(self._reroute, every=REROUTE_EVERY, start=self.fire.time)

    @property
    def settles_at(self) -> float:
        """The time after which the smoke will reach nowhere new, as the doors stand."""
        return self.smoke.settles_at if self.smoke else 0.0

    def _spread(self, now: float) -> None:
        stage = self._stage
        grown = self.fire.advance(now, stage.closed)
        for zone in grown:
            self._terrain.burn(zone, self.fire.burning[zone])
            self._alarm(zone)
        if grown:
            self.burned.append((round(now, 2), self.fire.burned_cells))
        if self.smoke:
            self.smoke.advance(now, stage.closed)
            for zone, extinction in self.smoke.extinction.items():
                self._terrain.air(zone)["smoke"] = extinction
                if zone.stair and extinction.max() >= NOTICED_SMOKE:
                    self._alarm(zone)
        fallen = self._harm()
        if len(fallen):
            stage.fallen_at[fallen] = now
            stage.direct(fallen, FALLEN)

    def _reroute(self, _: float) -> None:
        for zone in self.smoke.extinction if self.smoke else ():
            self._terrain.reconsider(zone)

    def _alarm(self, zone: Zone) -> None:
        """Turn those on this storey of stair aggressive, however few they are."""
        world = self._stage.world
        if zone.stair and zone.stair.kind == "stair":
            storey = world.zones["storey"][self._stage.layout.zone_number[zone]]
            world.storeys["critical_count"][storey] = -1

    def _harm(self) -> Table:
        """Drain strength for one step, and return those who have none left or are in the fire."""
        world = self._stage.world
        inside = np.flatnonzero(self._stage.present())
        exposed = inside[world.zones["has_air"][world.people["zone"][inside]]]
        air = world.air[world.people["cell"][exposed]]
        if self._smoke_spec:
            by_heat = (air["fire_distance"] <= _HEAT_REACH) / _HEAT_ENDURANCE
            drain = self.fire.step * (air["smoke"] / self._smoke_spec.endurance + by_heat)
            self.strength[exposed] = np.maximum(self.strength[exposed] - drain, 0)
        return np.asarray(exposed[(air["fire_distance"] == 0) | (self.strength[exposed] <= 0)])
