"""Starts whichever parts of a run its scenario needs. The others cost nothing."""

from building_evac.scenario.schema import EventSpec
from building_evac.simulation.alarms import Alarms
from building_evac.simulation.destinations import Destinations
from building_evac.simulation.helpers import Helpers
from building_evac.simulation.lifts import Bank
from building_evac.simulation.stage import Process, Stage


class Parts:
    def __init__(self, stage: Stage) -> None:
        self._stage, scenario = stage, stage.scenario
        specs = [group.spec for group in scenario.groups]
        self.blaze = self.exposure = None
        if scenario.spec.model.fire or scenario.conditions:  # their imports take a while
            from building_evac.simulation.blaze import Blaze
            from building_evac.simulation.exposure import Exposure

            self.blaze = Blaze(stage) if scenario.spec.model.fire else None
            self.exposure = Exposure(stage) if scenario.conditions else None
        self.banks = {name: Bank(stage, spec) for name, spec in scenario.building.lifts.items()}
        if any(spec.helpers for spec in specs):
            Helpers(stage)
        self.alarms = Alarms(stage, self._smoke_settles_at) if scenario.alarms else None
        if any(spec.goal for spec in specs) or any(zone.refuge for zone in stage.layout.zone_list):
            Destinations(stage)
        stage.env.process(self._events(sorted(scenario.spec.events, key=lambda e: e.time)))

    def _smoke_settles_at(self) -> float:
        hazard = self.blaze or self.exposure
        return hazard.settles_at if hazard else 0.0

    def _events(self, events: list[EventSpec]) -> Process:
        stage = self._stage
        for event in events:
            if event.time > stage.env.now:
                yield stage.env.timeout(event.time - stage.env.now)
            if event.stop:
                self.banks[event.stop].stop(event.cars)
            else:
                stage.closed = (
                    stage.closed | {event.close} if event.close else stage.closed - {event.open}
                )
