"""Confidence intervals."""

import math

import numpy as np
from scipy.special import stdtrit

from rhythmlab.arrays import Array


def mean_interval(values: Array) -> tuple[float, float, float]:
    """The mean of the finite values, and the ends of its 95% t interval."""
    finite = values[np.isfinite(values)]
    if len(finite) < 2:
        return (float(finite[0]) if len(finite) else math.nan), math.nan, math.nan
    mean = float(finite.mean())
    half_width = float(stdtrit(len(finite) - 1, 0.975) * finite.std(ddof=1) / len(finite) ** 0.5)
    return mean, mean - half_width, mean + half_width
