"""What many runs cost beside one."""

import tracemalloc

from timing import timed, verdict

import building_evac as be
from building_evac.examples import example_files


def _peak_bytes(scenario, runs):
    tracemalloc.start()
    be.run_many(scenario, runs=runs, jobs=1)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak


def many_runs():
    file = example_files()["office-tower"]
    one, _ = timed(lambda: be.simulate(be.load(file)), repeats=9)
    many, _ = timed(lambda: be.run_many(file, runs=100, jobs=2), repeats=1, warm_up=False)
    print(
        f"Office tower\n  one run: {one:.3f} s; 100 on two cores, starting them too: {many:.1f} s"
    )
    quick = verdict(f"as long as {many / one:.0f} single runs", "60", many / one <= 60)
    scenario = be.load(example_files()["starter"])
    _, few, more = (_peak_bytes(scenario, runs) for runs in (1, 50, 1000))
    figure = f"peak memory {few / 1e6:.1f} MB for 50 runs, {more / 1e6:.1f} MB for 1,000"
    return verdict(figure, "under 1 kB more a run", more - few < 950 * 1000) and quick
