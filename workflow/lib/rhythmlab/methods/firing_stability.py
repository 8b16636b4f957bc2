"""Whether a unit fires steadily through a recording."""

from itertools import combinations

import numpy as np
from scipy.special import stdtr

from rhythmlab.arrays import Array
from rhythmlab.methods.stretches import runs

STABLE, DRIFTS, STOPS = "stable", "drifts", "stops"
_N_BINS, _SILENT_BINS, _DUE_SPIKES = 30, 3, 50
_SILENT_SHARE, _DRIFT_RATIO, _STEP_RATIO, _DRIFT_P = 0.05, 2, 3, 0.01


def firing_stability(progress: Array) -> str:
    """From each spike's place in the time that the unit was observed, as a share from 0 to 1.

    It `stops` if it is all but silent for a tenth of that time, where 50 spikes were due. It
    `drifts` if one third has twice the rate of another, or the rate changes threefold at some
    point, beyond the scatter on either side.
    """
    counts = np.histogram(progress, _N_BINS, (0, 1))[0]
    usual = np.median(counts[counts > 0]) if counts.any() else 0
    longest = np.diff(runs(counts <= _SILENT_SHARE * usual)).max(initial=0)
    if longest >= _SILENT_BINS and longest * counts.mean() >= _DUE_SPIKES:
        return STOPS
    changes = [(*pair, _DRIFT_RATIO) for pair in combinations(counts.reshape(3, -1), 2)]
    changes += [
        (counts[:at], counts[at:], _STEP_RATIO)
        for at in range(_SILENT_BINS, _N_BINS - _SILENT_BINS + 1)
    ]
    return DRIFTS if min(_change_p(*own) for own in changes) * len(changes) < _DRIFT_P else STABLE


def _change_p(first: Array, second: Array, ratio: float) -> float:
    """1 if the rates are within that ratio."""
    low, high = sorted([first.mean(), second.mean()])
    if high <= ratio * low:
        return 1
    roots, freedom = [np.sqrt(own + 3 / 8) for own in (first, second)], len(first) + len(second) - 2
    # These scatter by 1/2 if spikes are random.
    variance = max(sum(len(own) * own.var() for own in roots) / freedom, 1 / 4)
    t = abs(roots[0].mean() - roots[1].mean()) / np.sqrt(
        variance * (1 / len(first) + 1 / len(second))
    )
    return float(2 * stdtr(freedom, -t))
