"""How time and memory grow with the work."""

import resource
import subprocess
import sys
import tracemalloc

from timing import timed, verdict

import building_evac as be

_LEEWAY = 1.5


def _tower(floors):
    spots = {"A": [0, 20], "B": [30, 0], "C": [60, 20], "D": [30, 40]}
    doors = [{"name": name, "at": at, "width": 1.2} for name, at in spots.items()]
    office = {"name": "office", "rect": [0, 0, 60, 40]}
    return {
        "floors": [
            {"levels": 0, "height": 3.6, "doors": [door | {"exit": True} for door in doors]},
            {"levels": f"1..{floors}", "height": 3.6, "rooms": [office], "doors": doors},
        ],
        "stairs": [
            {"name": name, "levels": f"0..{floors}", "at": at, "direction": turn, "width": 1.2}
            for (name, at), turn in zip(spots.items(), (180, 270, 0, 90), strict=True)
        ],
        "people": [{"in": "office", "count": 250}],
    }


def _hall(people=1000, length=60, delay=600):
    doors = [{"name": str(y), "at": [0, y], "width": 1.2, "exit": True} for y in (10, 50)]
    rooms = [{"name": "hall", "rect": [0, 0, length, 60]}]
    return {
        "floors": [{"levels": 0, "rooms": rooms, "doors": doors}],
        "people": [{"in": "hall", "count": people, "delay": {"uniform": [0, delay]}}],
    }


def _work(plan):
    """Run it, and return its moves and its cells."""
    simulation = be.Simulation(be.load(plan))
    assert simulation.run().evacuation_time
    return int(simulation._run["moves"]), len(simulation._stage.world.cells)


def _peak_bytes(plan):
    tracemalloc.start()
    _work(plan)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak


def large():
    print("100 floors of 60 × 40 m, 25,000 people, four stairs")
    cost = {}
    for floors, repeats in ((10, 21), (100, 1)):
        seconds, (moves, _) = timed(
            lambda: _work(_tower(floors)), repeats=repeats, warm_up=floors < 100
        )  # noqa: B023
        cost[floors] = seconds / moves
        print(f"  {floors} floors: {seconds:.2f} s, {1e9 * cost[floors]:.0f} ns a move")
    ratio = cost[100] / cost[10]
    megabytes = float(subprocess.check_output([sys.executable, __file__]))
    even = verdict(f"{ratio:.2f} times the cost of a move", _LEEWAY, ratio <= _LEEWAY)
    return verdict(f"{megabytes:.0f} MB for the whole process", "1,000", megabytes < 1000) and even


def tenfold():
    print("A hall of 60 × 60 m with 1,000 people, and ten times the")
    plans = {
        "": _hall(),
        "people": _hall(people=10_000),
        "floor area": _hall(length=600),
        "simulated time": _hall(delay=6000),
    }
    figures, met = {}, []
    for name, plan in plans.items():
        seconds, work = timed(lambda: _work(plan), repeats=9)  # noqa: B023
        figures[name] = sum(work), seconds, _peak_bytes(plan)
        work, time, memory = (a / b for a, b in zip(figures[name], figures[""], strict=True))
        if name:
            found = (
                f"{name}: moves and cells × {work:.1f}, time × {time:.1f}, memory × {memory:.1f}"
            )
            met.append(
                verdict(found, f"{_LEEWAY} times the first", max(time, memory) <= _LEEWAY * work)
            )
    return all(met)


if __name__ == "__main__":
    _work(_tower(100))
    unit = 1e6 if sys.platform == "darwin" else 1e3
    print(resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / unit)
