"""How the benchmarks time their work and state a verdict."""

import statistics
import time


def timed(work, *, repeats=5, warm_up=True):
    """Return the median seconds that the work takes, and its answer."""
    if warm_up:
        work()
    seconds = []
    for _ in range(repeats):
        start = time.perf_counter()
        answer = work()
        seconds.append(time.perf_counter() - start)
    return statistics.median(seconds), answer


def verdict(figure, target, met):
    print(f"  {figure} (target: {target}): {'met' if met else 'MISSED'}", flush=True)
    return met
