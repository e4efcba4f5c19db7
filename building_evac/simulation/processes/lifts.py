"""Evacuation lifts. Each car is a SimPy process; the queue for it stands on the lobby's grid."""

from collections.abc import Generator
from typing import Any

import numpy as np
import simpy

from building_evac.engine.link_pairs import reverse
from building_evac.engine.state import KEPT_OUT, NOT_ENTERED, OFF_GRID, Table
from building_evac.routing.lift_times import (
    door_time,
    flight_time,
    round_trip_time,
    stop_time,
    transfer_time,
)
from building_evac.scenario.storeys import shown
from building_evac.scenario.strategy_schema import LiftSpec
from building_evac.simulation.clock import Steps
from building_evac.simulation.context import RunContext
from building_evac.simulation.processes.protocol import Process, ProcessResults

_DWELL = 3.0  # s for which doors are held with nobody getting in; a modelling choice


class LiftBank(Process):
    """The cars of one lift."""

    def __init__(self, context: RunContext, spec: LiftSpec) -> None:
        super().__init__(context)
        self._spec, number = spec, context.packed.graph.number
        self._door = {
            level: number[spec.door_on(level)] for level in (*spec.landings, spec.discharge)
        }
        self._levels = np.array(spec.landings)
        self._landings = np.array([self._door[level] for level in spec.landings])
        self._number = int(context.engine.links["lift"][self._landings[0]])
        self._row = context.engine.lifts[self._number]
        self._doorways = {level: simpy.Resource(self.env) for level in spec.landings}
        self._boarding: dict[int, list[int]] = {}  # the load of the car that is open at each link
        self._promised = np.zeros(len(spec.landings), int)  # places on their way to each landing
        self._working, self._idle = spec.cars, 0
        self._free_at = np.zeros(spec.cars)
        self._trips: list[dict[str, Any]] = []
        self._riders: set[int] = set()

    def start(self) -> None:
        for car in range(self._spec.cars):
            self.env.start(self._run_car(car))

    def stop(self, cars: int | None) -> None:
        """Take cars out of service. Each first brings down those it holds."""
        self._working = max(self._working - (cars or self._spec.cars), 0)
        self._row["cars"] = max(self._working, 1)
        if not self._working:
            self.context.router.unavailable |= {self._spec.door_on(n) for n in self._spec.landings}

    def someone_arrived(self, who: int, link: int) -> bool:
        if link in self._boarding:
            self._boarding[link].append(who)
            self._riders.add(who)
        return link in self._boarding

    def add_results(self, results: ProcessResults, *, is_complete: bool) -> None:
        results.lift_trips = sorted([*results.lift_trips, *self._trips], key=lambda t: t["end"])
        gave_up = np.flatnonzero(self.people.rows["gave_up_on"] == self._number)
        results.gave_up[self._spec.name] = len(set(gave_up.tolist()) - self._riders)

    def _waiting(self, places: int) -> Table:
        """Return for each landing the places wanted by those who would fit in this many."""
        links, each = self.context.engine.links, self._spec.wheelchair_places
        wheelchairs = links["wheelchairs_heading"][self._landings]
        walkers = links["count_heading"][self._landings] - wheelchairs
        return np.asarray(walkers * (places > 0) + wheelchairs * each * (places >= each))

    def _first_stop(self) -> int | None:
        """Return which landing an empty car should go to; None if nobody is left to fetch."""
        unserved = self._waiting(self._spec.capacity) - self._promised
        if unserved.max() <= 0:
            return None
        furthest = np.where(unserved > 0, np.abs(self._levels - self._spec.discharge), 0)
        return int((unserved if self._spec.service == "shuttle" else furthest).argmax())

    def _next_stop(self, level: int, places: int) -> int | None:
        """Return the next landing on the way back that is worth a stop, with these places left.

        One is if the car can take its whole queue, or gains more in load than it loses in time.
        """
        spec, unserved = self._spec, self._waiting(places) - self._promised
        height = self.context.scenario.building.rise(spec.discharge, level)
        is_worth_it = (unserved <= places) | (
            places / spec.capacity * round_trip_time(spec, height) > stop_time(spec)
        )
        is_between = (self._levels - level) * (self._levels - spec.discharge) < 0
        chosen = np.flatnonzero((unserved > 0) & is_between & is_worth_it)
        if spec.service == "shuttle" or not len(chosen):
            return None
        return int(chosen[np.abs(self._levels[chosen] - level).argmin()])

    def _run_car(self, car: int) -> Steps:
        spec, here = self._spec, self._spec.discharge
        yield self.env.timeout(spec.start)
        while car < self._working:
            if (stop := self._first_stop()) is None:
                yield from self._wait_for_call()
                continue
            load, stops, places, began = list[int](), list[int](), spec.capacity, self.env.now
            while stop is not None and car < self._working:
                level, promised = spec.landings[stop], places
                self._promised[stop] += promised
                yield self.sleep(self._flight_time(here, level))
                places = yield from self._load(car, stop, load, places)
                here = level
                stops.append(level)
                stop = self._next_stop(here, places)
            if load:
                self._expect_free(car, here, len(load))
                here, delivered = yield from self._deliver(load, stops)
                times = {"start": round(began, 2), "end": round(self.env.now, 2)}
                figures = {"from": shown(stops[0]), "stops": len(stops), "people": delivered}
                self._trips += [{"lift": spec.name, "car": car, **times, **figures}] * bool(
                    delivered
                )

    def _wait_for_call(self) -> Steps:
        self._idle += 1
        self._row["has_idle_car"] = True
        yield self.context.when(lambda: self._first_stop() is not None)
        self._idle -= 1
        self._row["has_idle_car"] = self._idle > 0

    def _flight_time(self, start: int, end: int) -> float:
        return flight_time(self._spec, self.context.scenario.building.rise(start, end))

    def _expect_free(self, car: int, level: int, people: int) -> None:
        """Let those who wait know when this car will have delivered its load."""
        spec, now = self._spec, self.env.now
        unloading = 2 * door_time(spec) + transfer_time(spec, people, each=spec.unload_time)
        self._free_at[car] = now + self._flight_time(level, spec.discharge) + unloading
        self._row["free_at"] = np.maximum(self._free_at[: max(self._working, 1)], now).mean()

    def _load(
        self, car: int, stop: int, load: list[int], places: int
    ) -> Generator[simpy.Event, Any, int]:
        """Take people in at a landing, and return the places that are left."""
        env, spec, number = self.env, self._spec, int(self._landings[stop])
        yield self.sleep(door_time(spec))
        self.people.take_off_grid(load, at_link=number)
        opened, before, doorway = env.now, len(load), self._doorways[spec.landings[stop]]
        link, free = self.context.engine.links[number], self.context.engine.places
        with doorway.request() as turn:
            yield turn
            self._boarding[number] = load
            free[link["pool"]] = left = places if car < self._working else 0
            while self._waiting(left)[stop]:
                # The cars share one doorway here, so it is as quick as those open would be.
                cars_open = 1 + len(doorway.queue)
                link["headway"] = spec.load_time * (1 + spec.inefficiency) / cars_open
                if not (yield from self._anyone_boards(load, _DWELL + link["headway"])):
                    break
                left = int(free[link["pool"]])
            free[link["pool"]] = 0
        self._promised[stop] -= places
        needed = transfer_time(spec, len(load) - before, each=spec.load_time)
        yield self.sleep(max(opened + needed - env.now, 0) + door_time(spec))
        self.people.shut_in_lift(load)
        return left

    def _anyone_boards(self, load: list[int], seconds: float) -> Generator[simpy.Event, Any, bool]:
        """Wait for someone to get in, for this long at most. Tell whether anyone did."""
        timeout, before = self.sleep(seconds), len(load)
        yield self.context.when(lambda: len(load) > before or timeout.processed)
        return len(load) > before

    def _is_shut(self, level: int) -> bool:
        """Tell whether nobody can step out here. A lift that stops only takes no one else in."""
        router, name = self.context.router, self._spec.door_on(level)
        is_stopped = not self._working and level != self._spec.discharge
        return name in router.closed or (name in router.unavailable and not is_stopped)

    def _deliver(
        self, load: list[int], stops: list[int]
    ) -> Generator[simpy.Event, Any, tuple[int, int]]:
        """Let the load out; return the level that the car ends on, and how many it delivered.

        If the door at the discharge level is shut and not due to open, it takes them back to where
        they got in, or to any other landing that is open.
        """
        spec, here, delivered = self._spec, stops[-1], 0
        choices = [spec.discharge, *stops[::-1], *spec.landings]
        while load:
            yield self.context.when(lambda: self._level_to_unload(choices) is not None)
            level = self._level_to_unload(choices)
            if level is not None:
                yield self.sleep(self._flight_time(here, level))
                here, before = level, len(load)
                yield from self._unload(load, level)
                delivered += (before - len(load)) * (level == spec.discharge)
        return here, delivered

    def _level_to_unload(self, choices: list[int]) -> int | None:
        router, name = self.context.router, self._spec.door_on(choices[0])
        will_open = name in router.due_to_open and name not in router.unavailable
        return next((n for n in choices[: 1 if will_open else None] if not self._is_shut(n)), None)

    def _unload(self, load: list[int], level: int) -> Steps:
        """Let people out one by one, as there is space, for as long as the door stays open."""
        spec, states, door = self._spec, self.people.rows["state"], self._door[level]
        if self._is_shut(level):
            return
        yield self.sleep(door_time(spec))
        self.people.take_off_grid(load, at_link=door)
        due, each = self.env.now, transfer_time(spec, len(load), each=spec.unload_time) / len(load)
        while load and not self._is_shut(level):
            yield self.sleep((due := max(due + each, self.env.now)) - self.env.now)
            if states[who := load[0]] == OFF_GRID and not self._is_shut(level):
                yield from self._step_out(who, level)
            if states[who] != OFF_GRID:
                load.pop(0)
        yield self.sleep(door_time(spec))
        self.people.shut_in_lift(load)

    def _step_out(self, who: int, level: int) -> Steps:
        """Wait until there is space for this person in the lobby, or until the door is shut."""

        def is_in_car() -> bool:
            return self.people.rows["state"][who] in (NOT_ENTERED, KEPT_OUT)

        self.people.put_back(who)
        yield self.context.when(lambda: not is_in_car() or self._is_shut(level), watching=[who])
        if is_in_car():
            self.people.take_off_grid(who)
        elif self.people.inside()[who]:
            self.context.log_passage(who, reverse(self._door[level]))
