"""Regression of an outcome's rate on the percentile of a trial feature (Shin et al. 2017)."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from scipy.special import fdtrc

from rhythmlab.arrays import Array
from rhythmlab.methods.permutation import in_blocks, shuffles, tail_p
from rhythmlab.methods.signed_rank import signed_rank_p

PERCENTILES = np.arange(1, 101)


@dataclass(frozen=True)
class SlidingRegression:
    change_percent: Array
    """Recordings × percentiles: the outcome's rate, as percent change from its mean."""
    slope: float
    """Of the mean curve, in percent change per percentile."""
    intercept: float
    r_squared: float
    p_f_test: float
    """The paper's test. Neighbouring bins share all but one trial, so it rejects far too often."""
    p_permutation: float
    """Two-sided, from shuffling the outcomes within each recording. Slow drifts mislead it."""
    p_recordings: float
    """Two-sided, from the signed ranks of the recordings' own slopes."""


def sliding_bin_regression(
    features: Sequence[Array],
    outcomes: Sequence[Array],
    bin_trials: int,
    n_permutations: int,
    rng: np.random.Generator,
) -> SlidingRegression:
    """Each recording gives a feature and a 0/1 outcome for more trials than a bin holds.

    With no permutations, `p_permutation` is NaN.
    """
    centred = PERCENTILES - PERCENTILES.mean()
    to_slope = centred / (centred @ centred)
    changes = []
    for feature, outcome in zip(features, outcomes, strict=True):
        # Ties go in random order: in the order of the file they would follow the outcome.
        ordered = outcome[np.lexsort((rng.random(len(feature)), feature))]
        changes.append(100 * (ordered / ordered.mean() - 1))
    # Shuffled only now, so that the number of permutations cannot change the order of ties.
    curves, null_slopes = [], np.zeros(n_permutations)
    for change in changes:
        binning = _binning_matrix(len(change), bin_trials)
        curves.append(binning @ change)
        if n_permutations:
            weights = to_slope @ binning / len(features)  # the slope is linear in the outcomes
            null_slopes += _shuffled_sums(change, weights, n_permutations, rng)
    mean = np.mean(curves, axis=0)
    slope = float(to_slope @ mean)
    total = float(((mean - mean.mean()) ** 2).sum())
    r_squared = min(slope**2 * float(centred @ centred) / total, 1.0) if total else 0.0
    freedom = len(PERCENTILES) - 2
    return SlidingRegression(
        change_percent=np.array(curves),
        slope=slope,
        intercept=float(mean.mean() - slope * PERCENTILES.mean()),
        r_squared=r_squared,
        p_f_test=float(fdtrc(1, freedom, freedom * r_squared / max(1 - r_squared, 1e-300))),
        p_permutation=float(tail_p(np.abs(null_slopes), abs(slope))) if n_permutations else np.nan,
        p_recordings=signed_rank_p(np.array(curves) @ to_slope, "two-sided"),
    )


def _shuffled_sums(values: Array, weights: Array, count: int, rng: np.random.Generator) -> Array:
    return in_blocks(lambda size: shuffles(values, size, rng) @ weights, count, len(values))


def _binning_matrix(n_trials: int, bin_trials: int) -> Array:
    """Percentiles × trials: a sliding mean, then linear interpolation to the percentiles."""
    start = np.linspace(0, n_trials - bin_trials, len(PERCENTILES))[:, None]
    trial = np.arange(n_trials)
    overlap = np.minimum(trial + 1, start + bin_trials) - np.maximum(trial, start)
    return np.asarray(np.maximum(overlap, 0) / bin_trials)
