"""Turns quantiles between 0 and 1 into values of a quantity.

Drawing by quantile keeps a person equally quick or late when a distribution is changed.
"""

import math

import numpy as np

from building_evac.building.shapes import Floats
from building_evac.scenario.quantile_curves import lognormal, normal, weibull
from building_evac.scenario.quantities import Bounded, Quantity


def draw(quantity: Quantity, quantiles: Floats, *, low: float, high: float) -> Floats:
    """Return the quantity's value at each quantile, with the distribution cut to `low` and `high`.

    >>> draw(Quantity(uniform=(10, 20)), np.array([0.0, 0.25]), low=0, high=99).tolist()
    [10.0, 12.5]
    """
    if quantity.uniform:
        return quantity.uniform[0] + quantiles * (quantity.uniform[1] - quantity.uniform[0])
    moments = quantity.normal or quantity.lognormal
    bounds: Bounded
    if quantity.weibull:
        bounds, curves = quantity.weibull, weibull(quantity.weibull.scale, quantity.weibull.shape)
    elif moments and moments.sd > 0:
        bounds = moments
        curves = (normal if quantity.normal else lognormal)(moments.mean, moments.sd)
    else:
        return np.full(len(quantiles), moments.mean if moments else quantity.fixed)
    low, high = max(low, bounds.min or 0), min(high, math.inf if bounds.max is None else bounds.max)
    return np.asarray(curves.between(low, high, quantiles))
