"""Tests that slide one signal against another, round a circle and in equal steps.

The data are one of the positions, so the test is exact if the signals are unrelated and steady.
"""

from itertools import count

import numpy as np

from rhythmlab.arrays import Array
from rhythmlab.methods.permutation import count_at_least


def n_positions(n_shifts: int) -> int:
    """The next prime, so that the steps do not keep time with equal trials or a stimulus."""
    return next(
        n for n in count(int(n_shifts) + 1) if all(n % d for d in range(2, int(n**0.5) + 1))
    )


def shift_p(strength: Array) -> tuple[Array, Array]:
    """From positions × measures, with the data first: each p, and p corrected over the measures.

    The correction steps down (Westfall & Young 1993), so that a strong effect hides no weaker one.
    A measure that is NaN is not tested.
    """
    p = np.full((2, strength.shape[1]), np.nan)
    tested = np.flatnonzero(np.isfinite(strength[0]))
    weakest_first = tested[strength[0, tested].argsort()]
    own = strength[:, weakest_first]
    stepwise = count_at_least(np.maximum.accumulate(own, axis=1), own[0])
    corrected = np.maximum.accumulate(stepwise[::-1])[::-1]
    p[:, weakest_first] = np.array([count_at_least(own, own[0]), corrected]) / len(strength)
    return p[0], p[1]
