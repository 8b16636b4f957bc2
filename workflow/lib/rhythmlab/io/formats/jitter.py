"""Timestamps that a computer took as the samples arrived, some late and in bunches."""

import numpy as np

from rhythmlab.arrays import Array

_BLOCK_S = 0.5
_LEAST_LOSS_S, _ERRORS = 0.01, 12


def without_jitter(times_s: Array, sfreq: float) -> Array:
    """On a straight line within each stretch that lost no samples.

    A late sample is followed by early ones, but after a loss the lag stays.
    """
    lags_s, size = times_s - np.arange(len(times_s)) / sfreq, max(round(_BLOCK_S * sfreq), 2)
    steps_s = np.diff(times_s)
    ends = set(np.flatnonzero(steps_s > max(1, 2 / sfreq)).tolist())
    if len(times_s) >= 4 * size:
        usual_s = np.median(lags_s[: len(lags_s) // size * size].reshape(-1, size), axis=1)
        rises_s = usual_s[2:] - usual_s[:-2]
        rises_s -= np.median(rises_s)
        limit_s = max(1.5 / sfreq, _LEAST_LOSS_S, _ERRORS * float(np.median(np.abs(rises_s))))
        for first in size * np.flatnonzero(rises_s > limit_s):
            ends.add(int(first + steps_s[first : first + 3 * size].argmax()))
    lines = []
    for own in np.split(times_s, [end + 1 for end in sorted(ends)]):
        places = np.arange(len(own)) - (len(own) - 1) / 2
        step_s = places @ (own - own.mean()) / (places @ places) if len(own) > size else 1 / sfreq
        lines.append(own.mean() + step_s * places)
    return np.concatenate(lines)
