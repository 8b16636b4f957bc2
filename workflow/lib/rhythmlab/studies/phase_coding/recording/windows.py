"""The paper's sliding windows."""

import numpy as np

from rhythmlab.arrays import Array

RATE_WINDOW_S = 0.1
SPECTRAL_WINDOW_S = 0.25
_STEP_S = 0.025


def window_centres(trial_s: tuple[float, float], width_s: float) -> Array:
    count = int((trial_s[1] - trial_s[0] - width_s) / _STEP_S + 1e-6) + 1
    return np.round(trial_s[0] + width_s / 2 + _STEP_S * np.arange(count), 9)


def window_bounds(sorted_times_s: Array, centres_s: Array, width_s: float) -> tuple[Array, Array]:
    """The start and stop, as indices into the times, of each half-open window."""
    start = np.searchsorted(sorted_times_s, centres_s - width_s / 2 - 1e-9)
    stop = np.searchsorted(sorted_times_s, centres_s + width_s / 2 - 1e-9)
    return start, stop
