"""The sampling rate of a file that stores the time of every sample."""

import numpy as np

from rhythmlab.arrays import Array


def steady_rate_hz(times_s: Array) -> float | None:
    """None if any sample lies half a step or more from where one steady rate would put it."""
    span_s = float(times_s[-1] - times_s[0])
    sfreq = (len(times_s) - 1) / span_s if span_s > 0 else np.nan
    lag = np.abs((times_s - times_s[0]) * sfreq - np.arange(len(times_s))).max()
    return sfreq if lag < 0.5 else None
