"""Rounds the figures that people read to what their intervals support."""

import math
from collections.abc import Sequence

Ends = Sequence[float | None]

_FINEST = 0.1  # s
_MOST_FIGURES = 3


def step_for(value: float | None, ends: Ends = (None, None)) -> float:
    """Return the power of ten to round to: three figures at most, fewer if the interval is wide.

    >>> step_for(969.9, [967.0, 972.8]), step_for(1113.7, [570, 1650]), step_for(31.2, [31, 31.4])
    (1.0, 100.0, 0.1)
    """
    low, high = ends
    half = 0.0
    if low is not None and value is not None:
        half = value - low if high is None else (high - low) / 2
    size = max(abs(value or 0) / 10 ** (_MOST_FIGURES - 1), half / 3, _FINEST)
    return float(10.0 ** math.floor(math.log10(size) + 1e-9))


def to_step(value: float | None, step: float, sign: str = "") -> str | None:
    """Write the value to the nearest step. With a `sign` of "+", a positive one shows that too.

    >>> to_step(1113.7, 10), to_step(0.26, 0.1, "+")
    ('1,110', '+0.3')
    """
    return None if value is None else f"{round(value / step) * step:{sign},.{int(step < 1)}f}"


def supported(value: float | None, ends: Ends = (None, None), sign: str = "") -> str | None:
    """Write an estimate with the figures that its interval supports."""
    return to_step(value, step_for(value, ends), sign)


def rounded_up(value: float | None) -> str | None:
    """Write a time that is compared with a target, so that a miss never reads as a hit.

    >>> rounded_up(400.2), rounded_up(24.91)
    ('401', '25.0')
    """
    step = min(step_for(value), 1)
    return None if value is None else to_step(math.ceil(value / step - 1e-9) * step, step)


def interval(value: float | None, ends: Ends, sign: str = "") -> str | None:
    """Write an estimate's interval, rounded outwards; None if it has no lower end.

    >>> interval(969.9, [967.0, 972.8])
    '967 to 973'
    """
    step, (low, high) = step_for(value, ends), ends
    if low is None:
        return None
    first = to_step(math.floor(low / step + 1e-9) * step, step, sign)
    if high is None:
        return f"{first} or more"
    return f"{first} to {to_step(math.ceil(high / step - 1e-9) * step, step, sign)}"


def percent(share: float | None) -> str | None:
    """Write a share in whole percent, but never round to "never" or "always".

    >>> percent(0.314), percent(0.002), percent(0), percent(0.999)
    ('31%', '<1%', '0%', '>99%')
    """
    if share is None:
        return None
    return "<1%" if 0 < share < 0.005 else ">99%" if 0.995 <= share < 1 else f"{share:.0%}"


def percent_interval(ends: Ends) -> str | None:
    """Write the interval of a share, rounded outwards."""
    low, high = ends
    if low is None or high is None:
        return None
    return f"{math.floor(100 * low + 1e-6)} to {math.ceil(100 * high - 1e-6)}%"
