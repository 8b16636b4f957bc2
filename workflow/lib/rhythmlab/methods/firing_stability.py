"""Whether a unit fires steadily through a recording."""

import numpy as np
from scipy.special import stdtr

from rhythmlab.arrays import Array
from rhythmlab.methods.stretches import runs

STABLE, DRIFTS, STOPS = "stable", "drifts", "stops"
_N_BINS, _SILENT_BINS, _DUE_SPIKES = 30, 3, 50
_SILENT_SHARE, _DRIFT_RATIO, _DRIFT_P = 0.05, 2, 0.01


def firing_stability(progress: Array) -> str:
    """From each spike's place in the time that the unit was observed, as a share from 0 to 1.

    It `stops` if it is all but silent for a tenth of that time, where 50 spikes were due. It
    `drifts` if one third has twice the rate of another, beyond the scatter within them.
    """
    counts = np.histogram(progress, _N_BINS, (0, 1))[0]
    usual = np.median(counts[counts > 0]) if counts.any() else 0
    longest = np.diff(runs(counts <= _SILENT_SHARE * usual)).max(initial=0)
    if longest >= _SILENT_BINS and longest * counts.mean() >= _DUE_SPIKES:
        return STOPS
    thirds = counts.reshape(3, -1)
    low, high = thirds[thirds.sum(axis=1).argsort()[[0, -1]]]
    if high.sum() <= _DRIFT_RATIO * low.sum():
        return STABLE
    roots = np.sqrt(np.array([low, high]) + 3 / 8)  # these scatter by 1/2 if spikes are random
    t = np.ptp(roots.mean(axis=1)) / np.sqrt(max(roots.var(axis=1, ddof=1).sum(), 0.5) / len(low))
    return DRIFTS if 6 * stdtr(2 * len(low) - 2, -t) < _DRIFT_P else STABLE
