"""Timestamps that a computer took as the samples arrived, some late and in bunches."""

import numpy as np

from rhythmlab.arrays import Array

_BLOCK_S = 0.5
_LEAST_LOSS_S = 0.01
_TYPICAL_RISES = 12
"""A rise in the lag of so many times the typical one is a loss."""


def without_jitter(times_s: Array, sfreq: float) -> Array:
    """On a straight line within each stretch that lost no samples.

    A late sample is followed by early ones, but after a loss the lag stays.
    """
    lags_s = times_s - np.arange(len(times_s)) / sfreq
    block = max(round(_BLOCK_S * sfreq), 2)
    steps_s = np.diff(times_s)
    ends = set(np.flatnonzero(steps_s > max(1, 2 / sfreq)).tolist())
    if len(times_s) >= 4 * block:
        usual_s = np.median(lags_s[: len(lags_s) // block * block].reshape(-1, block), axis=1)
        rises_s = usual_s[2:] - usual_s[:-2]
        rises_s -= np.median(rises_s)
        typical_s = float(np.median(np.abs(rises_s)))
        limit_s = max(1.5 / sfreq, _LEAST_LOSS_S, _TYPICAL_RISES * typical_s)
        for first in block * np.flatnonzero(rises_s > limit_s):
            ends.add(int(first + steps_s[first : first + 3 * block].argmax()))
    lines = []
    for stretch_s in np.split(times_s, [end + 1 for end in sorted(ends)]):
        places = np.arange(len(stretch_s)) - (len(stretch_s) - 1) / 2
        middle_s = stretch_s.mean()
        if len(stretch_s) > block:
            step_s = places @ (stretch_s - middle_s) / (places @ places)
        else:  # too short to fit a slope to
            step_s = 1 / sfreq
        lines.append(middle_s + step_s * places)
    return np.concatenate(lines)
