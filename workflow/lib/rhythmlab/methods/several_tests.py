"""Several related measures at once. Importing scipy.stats for these would cost half a second."""

import math

import numpy as np
from scipy.special import chdtrc

from rhythmlab.arrays import Array


def friedman(values: Array) -> tuple[float, float]:
    """χ² and its p, from units × measures, allowing for ties."""
    n, k = values.shape
    ranks = (values[..., None] > values[:, None]).sum(axis=2) + (
        values[..., None] == values[:, None]
    ).sum(axis=2) / 2
    centred = ranks - k / 2
    if n < 2 or not centred.any():
        return math.nan, math.nan
    chi_squared = (k - 1) * (centred.sum(axis=0) ** 2).sum() / (centred**2).sum()
    return float(chi_squared), float(chdtrc(k - 1, chi_squared))


def holm(p: Array) -> Array:
    """Each p corrected for all of them."""
    order, corrected = np.argsort(p), np.empty(len(p))
    corrected[order] = np.maximum.accumulate(p[order] * np.arange(len(p), 0, -1))
    return np.minimum(corrected, 1)
