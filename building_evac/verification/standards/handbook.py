"""Results of the hydraulic method. They are calculations, not measurements."""

from collections.abc import Iterator

from building_evac.verification.checks import Check
from building_evac.verification.harness import Cases, Harness
from building_evac.verification.metrics import flight_times, steady_flow, total_time
from building_evac.verification.samples import all_near
from building_evac.verification.standards.components import time_on_flight
from building_evac.verification.standards.diagrams import corridor_speed

cases = Cases("verification")
_SFPE = {"model.calibration": "sfpe"}
_STEPS = {"stairs.S.riser": 0.18, "stairs.S.tread": 0.28}


@cases("Handbook: nine storeys", "/sfpe-nine-storey")
def nine_storeys(harness: Harness) -> Iterator[Check]:
    """Check the evacuation time of the SFPE Handbook's nine-storey office building."""
    note = "The depth of the floors and the size of the landings are from memory."
    time = harness.sample(total_time).mean()
    yield harness.near("SFPE's office building with 2,400 people, s", 1524, time, 0.05, note=note)


@cases("Handbook: one door", "door")
def one_door(harness: Harness) -> Iterator[Check]:
    """Check the time for 100 people through one door against its design capacity."""
    time = harness.sample(total_time, _SFPE).mean()
    yield harness.near("100 people through 1 m, at 1.3 × 0.7 persons/s, s", 109.9, time, 0.03)


@cases("Handbook: lone walker", "stair")
def lone_walker(harness: Harness) -> Iterator[Check]:
    """Check one person's time down a stair at the handbook's speed."""
    thirty_steps = {"floors.0.height": 5.4, "floors.1.doors.top.at": [12.4, 0]}
    time = time_on_flight(
        harness.run({**_SFPE, **_STEPS, **thirty_steps, "people.0.speed_down": 0.922})
    )
    yield harness.near("10 m down a stair at 0.922 m/s, s", 10.84, time, 0.02)


@cases("Handbook: crowded walk", "dense-corridor")
def crowded_walk(harness: Harness) -> Iterator[Check]:
    """Check the walking time at 2 persons/m² against the hydraulic method."""
    speed = corridor_speed(harness, {**_SFPE, "people.0.profile": "adult"}, runs=160)
    yield harness.near("20 m at 2 persons/m², over 160 runs, s", 30.5, 20 / speed, 0.15)


@cases("Handbook: stair capacity", "room-over-stair")
def stair_capacity(harness: Harness) -> Iterator[Check]:
    """Check the steady flow down a stair against its design capacity."""
    open_doors = {"floors.*.doors.*.flow": 100, "people.0.count": 200}
    flow = harness.sample(lambda result: steady_flow(flight_times(result)[1]), open_doors).mean()
    yield harness.near(
        "Flow down 1.2 m with steps of 180/280 mm, persons/s", 1.012 * 0.9, flow, 0.05
    )


@cases("Handbook: New Zealand guide", "room-over-stair")
def new_zealand_guide(harness: Harness) -> Iterator[Check]:
    """Check the New Zealand guide's example against its answer, and a calculation by capacity."""
    time = harness.sample(total_time).mean()
    by_capacity = 89 / 0.91 + 10 / 0.92 + 2.4 / 0.92
    title = "90 people: 89 gaps at 0.91 persons/s, and one walk down 12.4 m at 0.92 m/s, s"
    yield harness.near(title, by_capacity, time, 0.1, aspect="by capacity")
    yield harness.near(
        "90 people through a door and down a stair, against the guide's own answer, s",
        186,
        time,
        0.1,
        note="We are quicker than the guide. It carries the room's density down the stair, where "
        "our flow is set by the narrowest door. A public restatement of the example also finds "
        "a shorter time by capacity, 128 s.",
        known_if=all_near(time, by_capacity, 0.1),
    )


@cases("Handbook: human behaviour guide", "two-stairs")
def human_behaviour_guide(harness: Harness) -> Iterator[Check]:
    """Check the times of the human behaviour guide's example with 300 people."""
    far = {"people.0.area.rect": [66, 0, 76.03, 9.14]}
    times = [harness.sample(total_time, changes).mean() for changes in ({}, far)]
    yield harness.near(
        "300 people who start at the doors, and 200 ft away, s",
        [246, 300],
        times,
        0.05,
        labels=["{} s from the doors", "{} s from 200 ft"],
    )
