"""Mean differences with 95% intervals, and Hedges' g."""

import math
from dataclasses import dataclass

import numpy as np
from scipy.special import stdtr, stdtrit

from rhythmlab.arrays import Array
from rhythmlab.methods.intervals import mean_interval


@dataclass(frozen=True)
class Effect:
    """First minus second. The counts leave out NaN."""

    n_first: int
    n_second: int
    mean_first: float = math.nan
    mean_second: float = math.nan
    difference: float = math.nan
    ci_low: float = math.nan
    ci_high: float = math.nan
    hedges_g: float = math.nan


def paired_effect(first: Array, second: Array) -> Effect:
    """g is in standard deviations of the differences."""
    both = np.isfinite(first) & np.isfinite(second)
    first, second, n = first[both], second[both], int(both.sum())
    if n < 2:
        return Effect(n, n)
    difference, low, high = mean_interval(first - second)
    g = _hedges_g(difference, (first - second).std(ddof=1), n - 1)
    return Effect(n, n, first.mean(), second.mean(), difference, low, high, g)


def independent_effect(first: Array, second: Array) -> Effect:
    """The interval is Welch's, and g is in pooled standard deviations."""
    first, second = first[np.isfinite(first)], second[np.isfinite(second)]
    n = np.array([len(first), len(second)])
    if n.min() < 2:
        return Effect(len(first), len(second))
    variances = np.array([first.var(ddof=1), second.var(ddof=1)])
    errors = variances / n
    freedom = errors.sum() ** 2 / (errors**2 / (n - 1)).sum() if errors.any() else 1
    difference, margin = first.mean() - second.mean(), stdtrit(freedom, 0.975) * errors.sum() ** 0.5
    g = _hedges_g(difference, np.average(variances, weights=n - 1) ** 0.5, n.sum() - 2)
    interval = (difference - margin, difference + margin)
    return Effect(len(first), len(second), first.mean(), second.mean(), difference, *interval, g)


def _hedges_g(difference: float, sd: float, freedom: int) -> float:
    if sd == 0 or freedom < 2:
        return math.nan
    log_ratio = math.lgamma(freedom / 2) - math.lgamma((freedom - 1) / 2)
    return float(difference / sd * math.exp(log_ratio) / math.sqrt(freedom / 2))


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
