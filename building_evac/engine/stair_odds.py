"""The chances of each step on a stair, after Ding, Zhang, Chen and Luh (2015).

They are worked out once for a run, as tables for `stair_rules.py` to read. The paper's "right" is
the inner side here, so the rules hold for either turn, going down or up.
"""

from functools import lru_cache
from itertools import product

import numpy as np

from building_evac import compass
from building_evac.engine.state import LANDING_ODDS, TREAD_ODDS, Table

# The parts of the turn on a landing.
LEAVING_FLIGHT, CROSSING, FACING_FLIGHT = 0, 1, 2


def tread_odds(ahead: bool, outer: bool, inner: bool, a: float) -> tuple[float, float, float]:
    """Equations 1 to 8: the chances of ahead, outer and inner, given which are free."""
    if ahead and outer and inner:
        return 1 / 3, 1 / 3 - a, 1 / 3 + a
    more, less = 1 / 2 + 3 * a / 2, 1 / 2 - 3 * a / 2
    if ahead and inner:
        return less, 0.0, more
    if outer and inner:
        return 0.0, less, more
    if ahead and outer:
        return more, less, 0.0
    return 1.0 * ahead, 1.0 * outer, 1.0 * inner


@lru_cache(maxsize=8)
def tread_table(a: float) -> Table:
    """Return TREAD_ODDS for each set of free lanes, whose bits are ahead, outer and inner."""
    table = np.zeros(8, TREAD_ODDS)
    for free in range(1, 8):
        ahead, outer, inner = tread_odds(bool(free & 1), bool(free & 2), bool(free & 4), a)
        total = ahead + outer + inner
        table[free] = ahead / total, (ahead + outer) / total
    return table


def landing_weight(forward: int, inward: int, b: float, s: float) -> float:
    """Equation 9, for a step of -1, 0 or 1 cells forward and inward."""
    benefit = forward + b * inward
    return s if benefit == 0 else max(benefit, 0.0)


@lru_cache(maxsize=8)
def landing_table(b: float, s: float) -> Table:
    """Return LANDING_ODDS by part of the turn, and by the signs of a link's `forward` and `side`.

    A negative sign has the index 0, and a positive one the index 1.
    """
    table = np.zeros((3, 2, 2), LANDING_ODDS)
    for along, side, direction in product(range(2), range(2), range(8)):
        onward = compass.COLUMN_STEP[direction] * (2 * along - 1)
        across = compass.ROW_STEP[direction] * (2 * side - 1)
        for part, (forward, inward) in (
            (LEAVING_FLIGHT, (-onward, across)),
            (CROSSING, (across, onward)),
            (FACING_FLIGHT, (onward, -across)),
        ):
            table["weights"][part, along, side, direction] = landing_weight(forward, inward, b, s)
    table["steps"] = np.packbits(table["weights"] > 0, axis=-1, bitorder="little")[..., 0]
    return table
