"""Sobol's indices: how much of an output's variance each input accounts for.

`first` and `second` are the outputs of two independent samples. Each row of `mixed` is the output
of the first sample, with one input taken from the second.
"""

import numpy as np
from scipy.stats import bootstrap, qmc

from building_evac.building.shapes import Floats

_RESAMPLES, _RESAMPLES_AT_ONCE = 2000, 100


def sample_quantiles(inputs: int, size: int, seed: int) -> tuple[Floats, Floats]:
    """Return the two samples, as quantiles from 0 to 1 with a column for each input.

    They come from one scrambled Sobol sequence, so a larger `size` begins with the same rows.
    """
    points = qmc.Sobol(2 * inputs, rng=np.random.default_rng(seed)).random(size)
    return points[:, :inputs], points[:, inputs:]


def sobol_indices(first: Floats, second: Floats, mixed: Floats) -> Floats:
    """Return each input's own share, and in a second row its total share with interactions.

    The total is Jansen's (1999) estimate. Saltelli's (2010) estimate of the own share is precise
    for a weak input, and Janon's (2014) for a strong one, so the total weighs the two.
    """
    both = np.concatenate([first, second], axis=-1)
    variance = _or_infinite(both.var(axis=-1))
    total = ((mixed - first) ** 2).mean(axis=-1) / 2 / variance
    from_mean = second - both.mean(axis=-1, keepdims=True)
    saltelli = (from_mean * (mixed - first)).mean(axis=-1) / variance
    centre = (second + mixed).mean(axis=-1, keepdims=True) / 2
    pooled = ((second - centre) ** 2 + (mixed - centre) ** 2).mean(axis=-1) / 2
    janon = ((second - centre) * (mixed - centre)).mean(axis=-1) / _or_infinite(pooled)
    weight = total.clip(0, 1)
    own = weight * janon + (1 - weight) * saltelli
    between = weight * own + (1 - weight) * total  # no own share can exceed the total
    return np.array([np.minimum(own, between), np.maximum(total, between)])


def _or_infinite(variance: Floats) -> Floats:
    """Where there is no variance, dividing by this gives shares of 0."""
    return np.where(variance > 0, variance, np.inf)


def sobol_intervals(first: Floats, second: Floats, mixed: Floats) -> Floats:
    """Return the low and the high ends of the 95% intervals of `sobol_indices`, by bootstrap."""
    found = bootstrap(
        (np.arange(len(first)),),
        lambda rows, axis: sobol_indices(first[rows], second[rows], mixed[:, rows]),
        n_resamples=_RESAMPLES,
        batch=_RESAMPLES_AT_ONCE,
        method="percentile",
        rng=np.random.default_rng(0),
    )
    return np.array(found.confidence_interval)
