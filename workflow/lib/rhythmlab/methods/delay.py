"""The delay between two signals, from the slope of their phase over frequency."""

import numpy as np

from rhythmlab.arrays import Array

_STEP_S = 1e-4
_N_BLOCKS = 20


def phase_slope_delay(x: Array, y: Array, freqs_hz: Array, longest_s: float) -> tuple[float, float]:
    """How long x comes after y, and its jackknife error, from epochs × frequencies of spectra.

    The fit allows a constant phase offset and needs no unwrapping. It is NaN if the best delay is
    as long as `longest_s`.
    """
    blocks = np.array_split(np.arange(len(x)), min(_N_BLOCKS, len(x)))
    products = np.array([x * x.conj(), y * y.conj(), x * y.conj()])
    total = products.sum(axis=1)
    xx, yy, xy = np.stack([total, *(total - products[:, b].sum(axis=1) for b in blocks)], axis=1)
    coherency = xy / np.sqrt(xx.real * yy.real)
    # Weights of |C|² / (1 − |C|²): the inverse variance of each phase.
    weighted = coherency * np.abs(coherency) / np.maximum(1 - np.abs(coherency) ** 2, 1e-3)
    delays_s = np.arange(-round(longest_s / _STEP_S), round(longest_s / _STEP_S) + 1) * _STEP_S
    best = np.abs(weighted @ np.exp(2j * np.pi * np.outer(freqs_hz, delays_s))).argmax(axis=1)
    if best[0] in (0, len(delays_s) - 1):
        return np.nan, np.nan
    return float(delays_s[best[0]]), float(delays_s[best[1:]].std() * np.sqrt(len(blocks) - 1))
