"""Confidence intervals."""

import math
from collections.abc import Callable

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import betainc, betaincinv, stdtrit

from rhythmlab.arrays import Array


def mean_interval(values: Array) -> tuple[float, float, float]:
    """The mean of the finite values, with its 95% t interval.

    Args:
        values: A vector, in any unit.

    Returns:
        The mean, the low end and the high end, in that unit. With under two, the ends are NaN.
    """
    finite = values[np.isfinite(values)]
    if len(finite) < 2:
        return (float(finite[0]) if len(finite) else math.nan), math.nan, math.nan
    mean = float(finite.mean())
    half_width = float(stdtrit(len(finite) - 1, 0.975) * finite.std(ddof=1) / len(finite) ** 0.5)
    return mean, mean - half_width, mean + half_width


def bootstrap_margin(error: float, n: int) -> float:
    """Half a 95% interval, from a bootstrap error. With few units, 1.96 errors are too few.

    Args:
        error: The standard deviation of the bootstrap estimates, in any unit.
        n: The number of things that were resampled.

    Returns:
        The half-width, in the error's unit; NaN if `n` is under 2.
    """
    return float(stdtrit(n - 1, 0.975) * error * (n / (n - 1)) ** 0.5) if n > 1 else math.nan


def t_interval(value: float, error: float, n: int) -> tuple[float, float]:
    """The 95% interval of an estimate, by Student's t.

    Args:
        value: The estimate, in any unit.
        error: Its standard error, in the same unit.
        n: The number of observations, which is one more than the degrees of freedom.

    Returns:
        The low and the high end, in that unit.
    """
    margin = float(stdtrit(n - 1, 0.975) * error)
    return value - margin, value + margin


def amplitude_interval(value: float, margin: float, p: float) -> tuple[float, float]:
    """Noise alone gives an amplitude, so the interval reaches 0 unless its test rules that out.

    Args:
        value: The amplitude, in any unit.
        margin: Half its 95% interval, in the same unit.
        p: The p of the test against no amplitude.

    Returns:
        The low and the high end, in that unit. Both are NaN if the margin is.
    """
    if p <= 0.05:
        return max(value - margin, 0.0), value + margin
    return 0.0 * margin, value + margin  # the product is 0, but NaN where the margin is unknown


def binomial_interval(count: Array, n: Array) -> tuple[Array, Array]:
    """Clopper and Pearson's exact 95% interval of a rate. Neither number need be whole.

    Args:
        count: Numbers of successes, in any shape.
        n: Numbers of attempts. They broadcast with `count`.

    Returns:
        The low and the high ends, each in that shape, as shares from 0 to 1.
    """
    with np.errstate(invalid="ignore"):
        low = betaincinv(count, n - count + 1, 0.025)
        high = betaincinv(count + 1, n - count, 0.975)
    return np.where(count > 0, low, 0), np.where(count < n, high, 1)


def binomial_p(count: Array | int, n: Array | int, rate: Array | float) -> Array:
    """The chance of at least this many successes. The arguments broadcast together.

    Args:
        count: Numbers of successes.
        n: Numbers of attempts.
        rate: The chance of success in one attempt, from 0 to 1.

    Returns:
        A p for each count.
    """
    return np.where(np.asarray(count) > 0, betainc(count, n - count + 1, rate), 1.0)


def jackknife_error(terms: Array, estimate: Callable[[Array], Array]) -> Array:
    """The standard error of an estimate that is a function of a mean.

    Args:
        terms: Observations × …, in any unit. The mean is over the observations.
        estimate: From several such means along a first axis to an estimate for each.

    Returns:
        The error, in the shape and unit of one estimate.
    """
    n = len(terms)
    means_without_one = (terms.sum(axis=0) - terms) / (n - 1)
    return np.asarray(estimate(means_without_one).std(axis=0) * np.sqrt(n - 1))


def clustered_margin(
    terms: Array, clusters: ArrayLike, estimate: Callable[[Array], Array]
) -> float:
    """Half a 95% interval, from a jackknife that leaves out whole clusters.

    Args:
        terms: Observations × …, in any unit. The estimate is a function of their mean.
        clusters: A vector of each observation's cluster, such as its session.
        estimate: From several such means along a first axis to one number for each.

    Returns:
        The half-width, in the estimate's unit; NaN with under three clusters.
    """
    members = np.unique(np.asarray(clusters))[:, None] == np.asarray(clusters)
    n_clusters = len(members)
    if n_clusters < 3:
        return math.nan
    others = ~members
    means_without_one = np.tensordot(others / others.sum(axis=1, keepdims=True), terms, 1)
    error = float(estimate(means_without_one).std() * np.sqrt(n_clusters - 1))
    _, margin = t_interval(0, error, n_clusters)
    return margin
