"""Standardised differences."""

import math

import numpy as np
from scipy.special import gammaln, stdtr

from rhythmlab.arrays import Array


def hedges_g(difference: Array, sd: Array, freedom: Array) -> Array:
    """A difference in standard deviations, less the bias of a small sample.

    Args:
        difference: Differences of any shape, in any unit.
        sd: The standard deviation for each, in the same unit.
        freedom: The degrees of freedom of each standard deviation.

    Returns:
        A g for each difference; NaN with no spread or under two degrees of freedom.
    """
    freedom = np.where(freedom >= 2, freedom, np.nan)
    shrinkage = np.exp(gammaln(freedom / 2) - gammaln((freedom - 1) / 2)) / np.sqrt(freedom / 2)
    return np.asarray(difference * shrinkage / np.where(sd > 0, sd, np.nan))


def cohens_d(first: Array, second: Array) -> float:
    """The difference between the means of two samples of one size.

    Args:
        first: A vector of values, in any unit.
        second: As many values, in the same unit.

    Returns:
        The first mean less the second, in pooled standard deviations; NaN with no spread.
    """
    spread = math.sqrt((first.var(ddof=1) + second.var(ddof=1)) / 2) if len(first) > 1 else 0
    return float((first.mean() - second.mean()) / spread) if spread else math.nan


def one_sample_t_p(values: Array) -> Array:
    """A one-sided t-test: the chance of a mean this far below 0.

    Args:
        values: Observations × …, in any unit.

    Returns:
        The p, in the shape of one observation; NaN with under two.
    """
    n = len(values)
    if n < 2:
        return np.full(values.shape[1:], np.nan)
    with np.errstate(divide="ignore", invalid="ignore"):
        t = values.mean(axis=0) / values.std(axis=0, ddof=1) * n**0.5
        return np.asarray(stdtr(n - 1, t))
