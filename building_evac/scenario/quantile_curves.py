"""The bounded distributions that people's quantities and uncertain inputs share."""

import math
from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np

_TINY = 1e-12


class Curves(NamedTuple):
    """A distribution function and its inverse. Each takes a number or an array."""

    cdf: Callable[[Any], Any]
    value_at: Callable[[Any], Any]

    def between(self, low: float, high: float, quantiles: Any) -> Any:
        """Return the values at these quantiles of the part that lies from `low` to `high`."""
        first, last = self.cdf(np.array([low, high]))
        inside = np.clip(first + quantiles * (last - first), _TINY, 1 - _TINY)
        return np.clip(self.value_at(inside), low, high)


def normal(mean: float, sd: float) -> Curves:
    """Return the curves of a normal distribution."""
    from scipy.special import ndtr, ndtri

    return Curves(
        lambda value: ndtr((value - mean) / sd), lambda quantile: mean + sd * ndtri(quantile)
    )


def lognormal(mean: float, sd: float) -> Curves:
    """Return the curves of the lognormal distribution whose values have this mean and sd."""
    sigma = max(math.sqrt(2 * math.log(math.hypot(1, sd / mean))), _TINY)
    logs = normal(math.log(mean) - sigma**2 / 2, sigma)
    return Curves(
        lambda value: logs.cdf(np.log(np.maximum(value, _TINY))),
        lambda quantile: np.exp(logs.value_at(quantile)),
    )


def weibull(scale: float, shape: float) -> Curves:
    """Return the curves of a Weibull distribution."""
    longest = 1e3 ** (1 / shape)  # the distribution function is 1 from here on; more would overflow
    return Curves(
        lambda value: -np.expm1(-(np.clip(value / scale, 0, longest) ** shape)),
        lambda quantile: scale * (-np.log1p(-quantile)) ** (1 / shape),
    )
