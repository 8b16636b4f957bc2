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
    """The signal with short gaps bridged.

    A straight line would cut the curve of a slow wave. Where the gaps favour one of its phases,
    those cuts are themselves a sharp waveform, so only what is faster is drawn straight.

    Args:
        signal: A vector of samples, in any unit.
        starts: A vector of where each gap starts, in samples, which need not be whole.
        width: The length of every gap, in samples, which need not be whole.

    Returns:
        The same shape and unit. It is `signal` itself if none or all of it lies in gaps.
    """
    n_samples = len(signal)
    first = np.ceil(starts).astype(int).clip(0, n_samples)
    stop = np.ceil(starts + width).astype(int).clip(0, n_samples)
    n_opening = np.bincount(first, minlength=n_samples + 1)
    n_closing = np.bincount(stop, minlength=n_samples + 1)
    is_gap = (n_opening - n_closing).cumsum()[:n_samples] > 0
    gaps = np.flatnonzero(is_gap)
    kept = np.flatnonzero(~is_gap)
    if not (len(gaps) and len(kept)):
        return signal

    filled = np.array(signal, float)
    filled[gaps] = np.interp(gaps, kept, signal[kept])
    cutoff_per_sample = min(_SLOW_CYCLES / width, 0.2)
    for _ in range(_ROUNDS):
        slow = butterworth(filled, sfreq=1, edges_hz=cutoff_per_sample, kind="lowpass", order=4)
        filled[gaps] = slow[gaps] + np.interp(gaps, kept, (signal - slow)[kept])
    return filled
