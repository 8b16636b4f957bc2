"""Short stretches of a signal, replaced by what the signal around them suggests."""

import numpy as np

from rhythmlab.arrays import Array
from rhythmlab.methods.filters import butterworth

_SLOW_CYCLES = 0.4
"""Waves with at most this much of a cycle in a gap are carried across it."""
_ROUNDS = 3
SETTLING_WIDTHS = 12
"""A bridge depends on the signal this many of its widths away."""


def bridged(signal: Array, starts: Array, width: float) -> Array:
    """With each span of `width` samples from `starts` bridged.

    A straight line would cut the curve of a slow wave. Where the spans favour one of its phases,
    those cuts are themselves a sharp waveform, so only what is faster is drawn straight.
    """
    n = len(signal)
    first, stop = (np.ceil(starts + edge).astype(int).clip(0, n) for edge in (0, width))
    is_gap = (np.bincount(first, None, n + 1) - np.bincount(stop, None, n + 1)).cumsum()[:n] > 0
    gaps, kept = np.flatnonzero(is_gap), np.flatnonzero(~is_gap)
    if not (len(gaps) and len(kept)):
        return signal
    filled = np.array(signal, float)
    filled[gaps] = np.interp(gaps, kept, signal[kept])
    for _ in range(_ROUNDS):
        slow = butterworth(filled, 1, min(_SLOW_CYCLES / width, 0.2), "lowpass", 4)
        filled[gaps] = slow[gaps] + np.interp(gaps, kept, (signal - slow)[kept])
    return filled
