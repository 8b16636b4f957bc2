"""Wilcoxon's signed-rank test, exact with ties.

SciPy enumerates every sign pattern when there are ties, which is too slow for a test at each of a
thousand time points, and approximates above 13 pairs.
"""

import math
from functools import lru_cache
from typing import Literal

import numpy as np
from numpy.typing import ArrayLike

from rhythmlab.arrays import Array

Alternative = Literal["less", "greater", "two-sided"]
_MOST_EXACT = 100


def signed_rank_p(differences: ArrayLike, alternative: Alternative) -> float:
    """Test whether differences centre on 0. It is exact for up to 100 of them.

    Args:
        differences: A vector, in any unit. NaN is ignored, and zeros are dropped, as in MATLAB.
        alternative: The side of 0 on which they are expected.

    Returns:
        The p; NaN with under two finite differences.
    """
    values = np.asarray(differences, dtype=float)
    values = values[np.isfinite(values)]
    if len(values) < 2:
        return math.nan
    # Equal differences must tie even when rounding error has parted them.
    values = np.round(values / (np.abs(values).max() or 1.0), 8)
    values = values[values != 0]
    if len(values) > _MOST_EXACT:
        from scipy.stats import wilcoxon

        return float(wilcoxon(values, alternative=alternative).pvalue)
    sizes = np.abs(values)
    ordered = np.sort(sizes)
    # Ties share their mean rank, and twice that is whole.
    twice_rank = ordered.searchsorted(sizes) + ordered.searchsorted(sizes, "right") + 1
    null = _null_distribution(tuple(np.sort(twice_rank).tolist()))
    observed = int(twice_rank[values > 0].sum())
    less = null[: observed + 1].sum()
    greater = null[observed:].sum()
    p = {"less": less, "greater": greater, "two-sided": 2 * min(less, greater)}[alternative]
    return float(min(p, 1.0))


@lru_cache(maxsize=256)
def _null_distribution(ranks: tuple[int, ...]) -> Array:
    """The probability of each sum when every rank is included by the toss of a coin."""
    null = np.zeros(sum(ranks) + 1)
    null[0] = 1
    for rank in ranks:
        null[rank:] += null[:-rank].copy()
        null /= 2
    return null
