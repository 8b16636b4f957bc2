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
    """A straight line through the recordings' mean curve, and three tests of its slope.

    Attributes:
        change_percent: Recordings × `PERCENTILES`: the outcome's rate, as percent change from its
            mean.
        slope: In percent change per percentile.
        intercept: The line at percentile 0, in percent change.
        r_squared: The share of the mean curve's variance that the line explains, from 0 to 1.
        p_f_test: The paper's test. Neighbouring bins share all but one trial, so it rejects far
            too often.
        p_permutation: Two-sided, from shuffling the outcomes within each recording. Slow drifts
            mislead it.
        p_recordings: Two-sided, from the signed ranks of the recordings' own slopes.
    """

    change_percent: Array
    slope: float
    intercept: float
    r_squared: float
    p_f_test: float
    p_permutation: float
    p_recordings: float


def sliding_bin_regression(
    features: Sequence[Array],
    outcomes: Sequence[Array],
    bin_trials: int,
    n_permutations: int,
    rng: np.random.Generator,
) -> SlidingRegression:
    """Sort each recording's trials by a feature, and follow the outcome's rate through them.

    Args:
        features: For each recording, a vector of each trial's feature, in any unit.
        outcomes: For each recording, a vector of each trial's outcome, 0 or 1.
        bin_trials: The width of the sliding bin, in trials. Every recording must have more.
        n_permutations: The number of shuffles. With none, `p_permutation` is NaN.
        rng: The source of the shuffles, and of the order of ties.

    Returns:
        Each recording's curve, in percent change, and the regression of their mean.
    """
    centred = PERCENTILES - PERCENTILES.mean()
    to_slope = centred / (centred @ centred)
    changes = []
    for feature, outcome in zip(features, outcomes, strict=True):
        # Ties go in random order: in the order of the file they would follow the outcome.
        ordered = outcome[np.lexsort((rng.random(len(feature)), feature))]
        changes.append(100 * (ordered / ordered.mean() - 1))
    # Shuffled only now, so that the number of permutations cannot change the order of ties.
    curves = []
    null_slopes = np.zeros(n_permutations)
    for change in changes:
        binning = _binning_matrix(len(change), bin_trials)
        curves.append(binning @ change)
        if n_permutations:
            weights = to_slope @ binning / len(features)  # the slope is linear in the outcomes
            null_slopes += _shuffled_sums(change, weights, n_permutations, rng)
    mean = np.mean(curves, axis=0)
    slope = float(to_slope @ mean)
    total_squares = float(((mean - mean.mean()) ** 2).sum())
    explained_squares = slope**2 * float(centred @ centred)
    r_squared = min(explained_squares / total_squares, 1.0) if total_squares else 0.0
    freedom = len(PERCENTILES) - 2
    f_ratio = freedom * r_squared / max(1 - r_squared, 1e-300)
    return SlidingRegression(
        change_percent=np.array(curves),
        slope=slope,
        intercept=float(mean.mean() - slope * PERCENTILES.mean()),
        r_squared=r_squared,
        p_f_test=float(fdtrc(1, freedom, f_ratio)),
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
