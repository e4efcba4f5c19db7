"""Small buildings for the tests, and ways of measuring them."""

import json
from pathlib import Path

import numpy as np

import building_evac as be
from building_evac.verification.metrics import steady_flow as steady_flow
from building_evac.verification.standards.diagrams import weidmann_speed
from building_evac.verification.standards.grid_study import turned as turned


def room(name, rect, **more):
    return {"name": name, "rect": list(rect), **more}


def door(name, at, width, **more):
    return {"name": name, "at": list(at), "width": width, **more}


def exit_door(name, at, width, **more):
    return door(name, at, width, exit=True, **more)


def one_floor(rooms, doors, people=(), **more):
    return {
        "floors": [{"levels": 0, "rooms": rooms, "doors": doors}],
        "people": list(people),
        **more,
    }


def hall(people=({"in": "hall", "count": 20},), *, size=(10, 8), width=1.0, **more):
    """One room, with an exit in the middle of its east wall."""
    out = exit_door("out", (size[0], size[1] / 2), width)
    return one_floor([room("hall", (0, 0, *size))], [out], people, **more)


def tower(*, top=1, bottom=0, width=1.2, count=100, stair=None, people=None, **more):
    """Floors of 15 × 15 m on one stair, whose doors are too generous to limit it."""
    opening = {"at": [0, 7.5], "width": min(2 * width, 3), "flow": 10}
    levels = [level for level in range(bottom, top + 1) if level]
    return {
        "floors": [
            {"levels": 0, "doors": [{"name": "out", "exit": True, **opening}]},
            {
                "levels": levels,
                "rooms": [room("office", (0, 0, 15, 15))],
                "doors": [{"name": "door", **opening}],
            },
        ],
        "stairs": [
            {
                "name": "A",
                "levels": f"{bottom}..{top}",
                "at": [0, 7.5],
                "direction": 180,
                "width": width,
                **(stair or {}),
            }
        ],
        "people": people or [{"in": "office", "count": count}],
        **more,
    }


def names_of(stair):
    """What results call this stair of a file. A scissor is two."""
    return [
        stair["name"] + end for end in (("1", "2") if stair.get("shape") == "scissor" else ("",))
    ]


def write(plan, name="b.json"):
    Path(name).write_text(json.dumps(plan))
    return name


def run(plan, **options):
    return be.simulate(be.load(plan), **options)


def mean_steady_flow(plan, runs=20):
    """One run's flow down a stair varies by 2%, which is much of a test's tolerance."""
    scenario = be.load(plan)
    results = (be.simulate(scenario, seed=seed) for seed in range(1, runs + 1))
    return np.mean([steady_flow(result.exit_times) for result in results])


def crossing_times(result, name):
    table = result.table("crossings")
    return np.array(table["time"])[np.array(table["door"]) == name]


def advanced(plan, until, **options):
    simulation = be.Simulation(be.load(plan), **options)
    simulation.env.run(until=until)
    return simulation


def fire_of(simulation):
    """The process of the built-in fire; None if there is none."""
    return next((each for each in simulation._processes if hasattr(each, "fire")), None)


def stair_density(simulation, levels):
    """Persons/m² over the landings and flights of these storeys."""
    zones = [z for z in simulation.scenario.building.zones.values() if z.stair]
    zones = [zone for zone in zones if zone.level in levels]
    counts = simulation.occupancy()
    return sum(counts[zone.name] for zone in zones) / sum(zone.polygon.area for zone in zones)


def weidmann_flow(density):
    return density * weidmann_speed(density)


def corridor_flow(density, *, width=4.0, seed=1, group=None, **more):
    """Return the density and the persons/s/m in the middle of a long, evenly filled corridor.

    The stretch lies where neither end's emptying reaches it within the time measured.
    """
    people = [{"in": "hall", "density": density, **(group or {})}]
    simulation = advanced(hall(people, size=(300, width), width=width, **more), 20, seed=seed)
    before = {who: at.x for who, at in simulation.positions().items() if 100 < at.x < 200}
    simulation.env.run(until=60)
    after = simulation.positions()
    speed = np.mean([after[who].x - x for who, x in before.items()]) / 40
    found = len(before) / (100 * width)
    return found, found * speed


def neck(width, *, offset=0.0, length=4.0, count=250, **more):
    """A hall with a neck made of two obstacles, and no door in it."""
    low, high = 6 + offset - width / 2, 6 + offset + width / 2
    walls = [{"rect": [12, 0, 12 + length, low]}, {"rect": [12, high, 12 + length, 12]}]
    return one_floor(
        [room("hall", (0, 0, 20, 12), obstacles=walls)],
        [exit_door("out", (20, 6), 10)],
        [{"in": "hall", "count": count, "area": {"rect": [0, 0, 12, 12]}}],
        **more,
    )
