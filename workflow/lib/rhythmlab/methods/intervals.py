"""Confidence intervals."""

import math
from collections.abc import Callable

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import betainc, betaincinv, stdtrit

from rhythmlab.arrays import Array


def mean_interval(values: Array) -> tuple[float, float, float]:
    """The mean of the finite values, and the ends of its 95% t interval."""
    finite = values[np.isfinite(values)]
    if len(finite) < 2:
        return (float(finite[0]) if len(finite) else math.nan), math.nan, math.nan
    mean = float(finite.mean())
    half_width = float(stdtrit(len(finite) - 1, 0.975) * finite.std(ddof=1) / len(finite) ** 0.5)
    return mean, mean - half_width, mean + half_width


def bootstrap_margin(error: float, n: int) -> float:
    """Half a 95% interval, from a bootstrap error over n units. 1.96 errors are too few."""
    return float(stdtrit(n - 1, 0.975) * error * (n / (n - 1)) ** 0.5) if n > 1 else math.nan


def t_interval(value: float, error: float, n: int) -> tuple[float, float]:
    margin = float(stdtrit(n - 1, 0.975) * error)
    return value - margin, value + margin


def amplitude_interval(value: float, margin: float, p: float) -> tuple[float, float]:
    """Noise alone gives an amplitude, so the interval reaches 0 unless its test rules that out."""
    return (max(value - margin, 0.0) if p <= 0.05 else 0.0 * margin), value + margin


def binomial_interval(count: Array, n: Array) -> tuple[Array, Array]:
    """Clopper and Pearson's exact 95% interval of a rate. Neither number need be whole."""
    with np.errstate(invalid="ignore"):
        low = betaincinv(count, n - count + 1, 0.025)
        high = betaincinv(count + 1, n - count, 0.975)
    return np.where(count > 0, low, 0), np.where(count < n, high, 1)


def binomial_p(count: Array | int, n: Array | int, rate: Array | float) -> Array:
    """The chance of at least this count."""
    return np.where(np.asarray(count) > 0, betainc(count, n - count + 1, rate), 1.0)


def jackknife_error(terms: Array, estimate: Callable[[Array], Array]) -> Array:
    """The standard error of an estimate from the mean of `terms` over their first axis.

    `estimate` takes several such means along a first axis.
    """
    n = len(terms)
    return np.asarray(estimate((terms.sum(axis=0) - terms) / (n - 1)).std(axis=0) * np.sqrt(n - 1))


def clustered_margin(
    terms: Array, clusters: ArrayLike, estimate: Callable[[Array], Array]
) -> float:
    """Half a 95% interval of such an estimate, with whole clusters left out. It needs three."""
    members = np.unique(np.asarray(clusters))[:, None] == np.asarray(clusters)
    if (n := len(members)) < 3:
        return math.nan
    rest = np.tensordot(~members / (~members).sum(axis=1, keepdims=True), terms, 1)
    return t_interval(0, float(estimate(rest).std() * np.sqrt(n - 1)), n)[1]
