"""The area under the ROC curve, known in physiology as detect or choice probability."""

import math

import numpy as np

from rhythmlab.arrays import Array
from rhythmlab.methods.permutation import draw_counts, in_blocks


def roc_area(positive: Array, negative: Array) -> float:
    """The chance that a value of one class exceeds one of the other, with ties counted as half.

    Args:
        positive: A vector of one class's values, in any unit.
        negative: A vector of the other's, of any length, in the same unit.

    Returns:
        The area, from 0 to 1, and above 0.5 if `positive` tends higher; NaN if a class is empty.
    """
    if not (len(positive) and len(negative)):
        return math.nan
    below, not_above = _positions(positive, negative)
    return float((below + not_above).mean() / (2 * len(negative)))


def roc_area_interval(
    positive: Array, negative: Array, n_bootstraps: int, rng: np.random.Generator
) -> tuple[float, float]:
    """The 95% percentile interval of `roc_area`, with each class resampled on its own.

    Args:
        positive: A vector of one class's values, in any unit.
        negative: A vector of the other's, of any length, in the same unit.
        n_bootstraps: The number of resamples.
        rng: The source of the resamples.

    Returns:
        The low and the high end, from 0 to 1; NaN if a class has under two values.
    """
    n_positive = len(positive)
    n_negative = len(negative)
    if min(n_positive, n_negative) < 2:
        return math.nan, math.nan
    below, not_above = _positions(np.sort(positive), negative)

    def draw(size: int) -> Array:
        # Column k: how many draws fell on the k smallest negatives. So nothing is sorted again.
        drawn = np.zeros((size, n_negative + 1), dtype=np.int64)
        np.cumsum(draw_counts(size, n_negative, rng), axis=1, out=drawn[:, 1:])
        twice_wins = drawn[:, below] + drawn[:, not_above]
        return np.asarray((twice_wins * draw_counts(size, n_positive, rng)).sum(axis=1))

    areas = in_blocks(draw, n_bootstraps, 8 * (n_positive + n_negative))
    low, high = np.percentile(areas, [2.5, 97.5]) / (2 * n_positive * n_negative)
    return float(low), float(high)


def _positions(positive: Array, negative: Array) -> tuple[Array, Array]:
    """For each positive value, how many negative ones are below it, and how many not above it."""
    ordered = np.sort(negative)
    return np.searchsorted(ordered, positive, "left"), np.searchsorted(ordered, positive, "right")
