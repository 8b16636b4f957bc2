"""Tests that slide one signal against another, round a circle and in equal steps.

The data are one of the positions, so the test is exact if the signals are unrelated and steady.
"""

import math

import numpy as np

from rhythmlab.arrays import Array
from rhythmlab.methods.permutation import count_at_least


def n_positions(n_shifts: int) -> int:
    """How many positions round the circle to use, with the data's own among them.

    Args:
        n_shifts: The least number of shifts.

    Returns:
        The next prime, so that the steps do not keep time with equal trials or a stimulus.
    """
    n = int(n_shifts) + 1
    while any(n % divisor == 0 for divisor in range(2, math.isqrt(n) + 1)):
        n += 1
    return n


def shift_p(strength: Array) -> tuple[Array, Array]:
    """Test each measure against its shifts.

    The correction steps down (Westfall & Young 1993), so that a strong effect hides no weaker one.

    Args:
        strength: Positions × measures, with the data first, on a scale that the measures share. A
            measure that is NaN is not tested.

    Returns:
        Two vectors over the measures: each p, and that p corrected over the measures.
    """
    tested = np.flatnonzero(np.isfinite(strength[0]))
    weakest_first = tested[strength[0, tested].argsort()]
    ordered = strength[:, weakest_first]
    observed = ordered[0]
    # Each measure meets the largest of itself and the weaker ones, and never beats a stronger one.
    stepwise_counts = count_at_least(np.maximum.accumulate(ordered, axis=1), observed)
    corrected_counts = np.maximum.accumulate(stepwise_counts[::-1])[::-1]

    p = np.full(strength.shape[1], np.nan)
    p_corrected = np.full(strength.shape[1], np.nan)
    p[weakest_first] = count_at_least(ordered, observed) / len(strength)
    p_corrected[weakest_first] = corrected_counts / len(strength)
    return p, p_corrected
