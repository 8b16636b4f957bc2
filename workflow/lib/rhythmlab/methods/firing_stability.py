"""Whether a unit fires steadily through a recording."""

from itertools import combinations

import numpy as np
from scipy.special import stdtr

from rhythmlab.arrays import Array
from rhythmlab.methods.stretches import runs

STABLE = "stable"
DRIFTS = "drifts"
STOPS = "stops"

_N_BINS = 30
_SILENT_BINS = 3
_SILENT_SHARE = 0.05
"""A bin is silent with at most this share of the usual count."""
_DUE_SPIKES = 50
_DRIFT_RATIO = 2
_STEP_RATIO = 3
_DRIFT_P = 0.01


def firing_stability(progress: Array) -> str:
    """Judge one unit's firing over the time that it was observed.

    It `stops` if it is all but silent for a tenth of that time, where 50 spikes were due. It
    `drifts` if one third has twice the rate of another, or the rate changes threefold at some
    point, beyond the scatter on either side.

    Args:
        progress: A vector of each spike's place in that time, as a share from 0 to 1.

    Returns:
        `STABLE`, `DRIFTS` or `STOPS`.
    """
    counts, _ = np.histogram(progress, _N_BINS, (0, 1))
    usual_count = np.median(counts[counts > 0]) if counts.any() else 0
    longest_silence = np.diff(runs(counts <= _SILENT_SHARE * usual_count)).max(initial=0)
    if longest_silence >= _SILENT_BINS and longest_silence * counts.mean() >= _DUE_SPIKES:
        return STOPS

    thirds = counts.reshape(3, -1)
    p = [_change_p(first, second, _DRIFT_RATIO) for first, second in combinations(thirds, 2)]
    for split in range(_SILENT_BINS, _N_BINS - _SILENT_BINS + 1):
        p.append(_change_p(counts[:split], counts[split:], _STEP_RATIO))
    p_corrected = min(p) * len(p)
    return DRIFTS if p_corrected < _DRIFT_P else STABLE


def _change_p(first: Array, second: Array, ratio: float) -> float:
    """A two-sided t-test between two sets of counts; 1 if their means are within that ratio."""
    low, high = sorted([first.mean(), second.mean()])
    if high <= ratio * low:
        return 1
    # Anscombe's transform: these scatter by 1/2 if spikes are random.
    first_roots = np.sqrt(first + 3 / 8)
    second_roots = np.sqrt(second + 3 / 8)
    freedom = len(first) + len(second) - 2
    squares = len(first) * first_roots.var() + len(second) * second_roots.var()
    variance = max(squares / freedom, 1 / 4)
    error = np.sqrt(variance * (1 / len(first) + 1 / len(second)))
    t = abs(first_roots.mean() - second_roots.mean()) / error
    return float(2 * stdtr(freedom, -t))
