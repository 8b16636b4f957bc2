"""Standardised differences."""

import math

import numpy as np
from scipy.special import gammaln, stdtr

from rhythmlab.arrays import Array


def hedges_g(difference: Array, sd: Array, freedom: Array) -> Array:
    """The difference in standard deviations, less the bias of a small sample."""
    freedom = np.where(freedom >= 2, freedom, np.nan)
    shrinkage = np.exp(gammaln(freedom / 2) - gammaln((freedom - 1) / 2)) / np.sqrt(freedom / 2)
    return np.asarray(difference * shrinkage / np.where(sd > 0, sd, np.nan))


def cohens_d(first: Array, second: Array) -> float:
    """Of two samples of one size, in their pooled standard deviation."""
    spread = math.sqrt((first.var(ddof=1) + second.var(ddof=1)) / 2) if len(first) > 1 else 0
    return float((first.mean() - second.mean()) / spread) if spread else math.nan


def one_sample_t_p(values: Array) -> Array:
    """The chance of a mean this far below 0, along the first axis."""
    if (n := len(values)) < 2:
        return np.full(values.shape[1:], np.nan)
    with np.errstate(divide="ignore", invalid="ignore"):
        return np.asarray(stdtr(n - 1, values.mean(axis=0) / values.std(axis=0, ddof=1) * n**0.5))
