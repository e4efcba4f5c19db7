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


def side_by_side(ours, theirs, *, repeats):
    """Time ours in each pause of theirs, a generator, since a shared machine's speed drifts.

    Returns our median seconds, their seconds in all, and the last thing that they yielded.
    """
    ours()
    our_seconds, their_seconds, start = [], 0.0, time.perf_counter()
    for answer in theirs:  # noqa: B007
        their_seconds += time.perf_counter() - start
        our_seconds.append(timed(ours, repeats=repeats, warm_up=False)[0])
        start = time.perf_counter()
    return statistics.median(our_seconds), their_seconds, answer


def verdict(figure, target, met):
    print(f"  {figure} (target: {target}): {'met' if met else 'MISSED'}", flush=True)
    return met
