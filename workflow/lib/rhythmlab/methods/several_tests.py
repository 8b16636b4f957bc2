"""Several related measures at once. Importing scipy.stats for these would cost half a second."""

import math

import numpy as np
from scipy.special import chdtrc

from rhythmlab.arrays import Array


def friedman(values: Array) -> tuple[float, float]:
    """Friedman's test of whether the measures differ in rank, allowing for ties.

    Args:
        values: Units (such as subjects) × measures, all on one scale.

    Returns:
        χ² and its p. Both are NaN with under two units, or if every unit's measures all tie.
    """
    n_units, n_measures = values.shape
    n_below = (values[..., None] > values[:, None]).sum(axis=2)
    n_equal = (values[..., None] == values[:, None]).sum(axis=2)
    centred_ranks = n_below + n_equal / 2 - n_measures / 2
    if n_units < 2 or not centred_ranks.any():
        return math.nan, math.nan
    freedom = n_measures - 1
    chi_squared = freedom * (centred_ranks.sum(axis=0) ** 2).sum() / (centred_ranks**2).sum()
    return float(chi_squared), float(chdtrc(freedom, chi_squared))


def holm(p: Array) -> Array:
    """Holm's correction for several tests.

    Args:
        p: A vector of each test's p.

    Returns:
        Each p corrected for all of them, in the same order.
    """
    order = np.argsort(p)
    corrected = np.empty(len(p))
    corrected[order] = np.maximum.accumulate(p[order] * np.arange(len(p), 0, -1))
    return np.minimum(corrected, 1)
