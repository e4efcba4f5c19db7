"""Named pre-movement times. docs/sources.md says how far each source was checked."""

import math
from typing import NamedTuple

import numpy as np

from building_evac.building.shapes import Floats
from building_evac.people.distributions import draw
from building_evac.scenario import limits
from building_evac.scenario.quantities import Moments, Quantity, Weibull

_Z_99 = 2.3263  # standard deviations from the median to the 99th percentile


class Preset(NamedTuple):
    quantity: Quantity
    offset: float = 0.0  # s added to every draw


def _weibull(scale: float, shape: float) -> Preset:
    return Preset(Quantity(weibull=Weibull(scale=scale, shape=shape)))


def _lognormal(mu: float, sigma: float, cut: float | None = None) -> Quantity:
    mean = math.exp(mu + sigma**2 / 2)
    return Quantity(lognormal=Moments(mean=mean, sd=mean * math.expm1(sigma**2) ** 0.5, max=cut))


def _between_percentiles(first_minutes: float, last_minutes: float) -> Preset:
    low, high = math.log(60 * first_minutes), math.log(60 * last_minutes)
    return Preset(_lognormal((low + high) / 2, (high - low) / (2 * _Z_99)))


PRESETS = {
    # Measured in drills and fires: Lovreglio, Kuligowski, Gwynne and Boyce (2019). Scale in s.
    "office": _weibull(139.285, 1.195),
    "home-good-alarm": _weibull(102.5, 0.767),
    "home-poor-alarm": _weibull(724.6, 0.978),
    "hotel-awake": _weibull(90.5, 1.79),
    "library": _weibull(84.4, 1.798),
    "lecture-hall": _weibull(28.9, 1.127),
    "theatre": _weibull(61.0, 2.579),
    # Design values of PD 7974-6: the 1st and 99th percentile, in minutes.
    "pd7974-office-m1": _between_percentiles(0.5, 1.5),
    "pd7974-office-m2": _between_percentiles(1, 3),
    "pd7974-shop-m1": _between_percentiles(0.5, 2.5),
    "pd7974-shop-m2": _between_percentiles(1, 4),
    "pd7974-hotel-m1": _between_percentiles(15, 30),
    "pd7974-hotel-m2": _between_percentiles(20, 40),
    # IMO MSC.1/Circ.1533: mu and sigma of the logarithm of seconds, and the cut in s.
    "imo-day": Preset(_lognormal(3.44, 0.94, cut=300)),
    "imo-night": Preset(_lognormal(3.95, 0.84, cut=300), offset=400),
}


def draw_delays(delay: Quantity, quantiles: Floats) -> Floats:
    """Return a pre-movement time in s for each quantile."""
    quantity, offset = Preset(delay) if delay.preset is None else PRESETS[delay.preset]
    return np.add(offset, draw(quantity, quantiles, low=0, high=limits.TIME))
