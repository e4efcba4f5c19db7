"""Turns a `count` that is a distribution into whole numbers of people."""

import math
from itertools import accumulate, pairwise

import numpy as np

from building_evac.building.shapes import Floats
from building_evac.people.distributions import draw
from building_evac.scenario import limits
from building_evac.scenario.quantities import Quantity

_HIGHEST_RANK = 0.9999  # where a distribution with no `max` ends, so that its fit can be checked
_QUANTILES_FOR_A_MEAN = 10_000


def draw_counts(count: Quantity, quantiles: Floats) -> list[int]:
    """Return the head count at each quantile. Each whole number takes the half unit on either side.

    >>> draw_counts(Quantity(uniform=(2, 3)), np.array([0.0, 0.49, 0.51, 1.0]))
    [2, 2, 3, 3]
    """
    form = "normal" if count.normal else "lognormal" if count.lognormal else "weibull"
    if count.uniform:
        low, high = count.uniform
        widened = count.model_copy(update={"uniform": (low - 0.5, high + 0.5)})
    else:
        cut = getattr(count, form)
        low, high = cut.min or 0, limits.PEOPLE if cut.max is None else cut.max
        ends = {"min": low - 0.5 if low or count.normal else 0, "max": high + 0.5}
        widened = count.model_copy(update={form: cut.model_copy(update=ends)})
        quantiles = quantiles * (_HIGHEST_RANK if cut.max is None else 1)
    values = draw(widened, quantiles, low=-0.5, high=high + 0.5)
    return [int(each) for each in np.clip(np.floor(values + 0.5), low, high)]


def count_range(count: int | Quantity) -> tuple[int, int]:
    """Return the fewest and the most people that a count can give."""
    if isinstance(count, int):
        return count, count
    fewest, most = draw_counts(count, np.array([0.0, 1.0]))
    return fewest, most


def mean_count(count: Quantity) -> float:
    """Return how many people a distribution gives, on average."""
    quantiles = (np.arange(_QUANTILES_FOR_A_MEAN) + 0.5) / _QUANTILES_FOR_A_MEAN
    return (
        sum(count.uniform) / 2 if count.uniform else float(np.mean(draw_counts(count, quantiles)))
    )


def rounded_as_a_whole(amounts: list[float]) -> list[int]:
    """Round each amount up or down, carrying the remainder on, so that their total is kept.

    >>> rounded_as_a_whole([0.4, 0.4, 0.4, 0.4, 0.4])
    [0, 1, 0, 1, 0]
    """
    totals = [math.floor(total + 0.5 + 1e-9) for total in accumulate(amounts, initial=0.0)]
    return [after - before for before, after in pairwise(totals)]


def spread_over_rows(people: int, free_seats: list[int]) -> list[int]:
    """Return how many sit in each row, in proportion to its free seats."""
    total = max(sum(free_seats), 1)
    return rounded_as_a_whole([people * seats / total for seats in free_seats])
