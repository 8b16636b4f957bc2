"""The delay between two signals, from the slope of their phase over frequency."""

import numpy as np

from rhythmlab.arrays import Array

_STEP_S = 1e-4
_N_BLOCKS = 20


def phase_slope_delay(x: Array, y: Array, freqs_hz: Array, longest_s: float) -> tuple[float, float]:
    """How long x comes after y. The fit allows a constant phase offset and needs no unwrapping.

    Args:
        x: Epochs × frequencies of complex spectra, in any unit.
        y: The same shape, for the other signal, in any unit.
        freqs_hz: A vector of those frequencies, in Hz.
        longest_s: The longest delay to try in either direction, in seconds.

    Returns:
        The delay and its jackknife error, in seconds. Both are NaN if the best delay is as long as
        `longest_s`.
    """
    blocks = np.array_split(np.arange(len(x)), min(_N_BLOCKS, len(x)))
    products = np.array([x * x.conj(), y * y.conj(), x * y.conj()])
    total = products.sum(axis=1)
    without_block = [total - products[:, block].sum(axis=1) for block in blocks]
    # Row 0 has all the epochs, and each later row lacks one block.
    xx, yy, xy = np.stack([total, *without_block], axis=1)
    coherency = xy / np.sqrt(xx.real * yy.real)
    # Weights of |C|² / (1 − |C|²): the inverse variance of each phase.
    weighted = coherency * np.abs(coherency) / np.maximum(1 - np.abs(coherency) ** 2, 1e-3)

    n_steps = round(longest_s / _STEP_S)
    delays_s = np.arange(-n_steps, n_steps + 1) * _STEP_S
    alignment = np.abs(weighted @ np.exp(2j * np.pi * np.outer(freqs_hz, delays_s)))
    best = alignment.argmax(axis=1)
    if best[0] in (0, len(delays_s) - 1):
        return np.nan, np.nan
    error_s = delays_s[best[1:]].std() * np.sqrt(len(blocks) - 1)
    return float(delays_s[best[0]]), float(error_s)
