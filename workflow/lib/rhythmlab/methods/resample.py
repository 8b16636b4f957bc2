"""Change of sampling rate, with no delay."""

from fractions import Fraction
from functools import lru_cache

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from rhythmlab.arrays import Array

_REACH_ZEROS, _KAISER_BETA = 10, 5.0
"""The filter of SciPy's `resample_poly`: a windowed sinc with ten zeros on either side."""
_OUTPUTS_PER_ROW, _MOST_WEIGHTS, _BLOCK_VALUES = 32, 1 << 17, 1 << 17


def resample(data: Array, sfreq: float, new_sfreq: float) -> tuple[Array, float]:
    """Along the last axis. Also returns the rate reached, which for an odd ratio of rates can
    differ from `new_sfreq` by up to a part in ten thousand.
    """
    ratio = Fraction(new_sfreq / sfreq).limit_denominator(10_000)
    if ratio == 1:
        return data, sfreq
    up, down = ratio.numerator, ratio.denominator
    # The filter's phases differ slightly in gain at 0 Hz, so an offset would turn into a ripple.
    offset = data.mean(axis=-1, keepdims=True)
    if up * down > _MOST_WEIGHTS or data.shape[-1] < 2:
        from scipy.signal import resample_poly

        changed = resample_poly(data - offset, up, down, -1, padtype="line") + offset
    else:
        changed = np.empty((*data.shape[:-1], -(-data.shape[-1] * up // down)), offset.dtype)
        for row in np.ndindex(data.shape[:-1]):
            changed[row] = _by_matrix(data[row] - offset[row], up, down) + offset[row]
    return np.asarray(changed), sfreq * up / down


def _by_matrix(trace: Array, up: int, down: int) -> Array:
    """`resample_poly` with `padtype="line"` as a matrix product, which is several times as fast."""
    weights, before = _weights(up, down)
    step, n_out = weights.shape[1] * down // up, -(-len(trace) * up // down)
    n_rows = -(-n_out // weights.shape[1])
    after = (n_rows - 1) * step + len(weights) - before - len(trace)
    slope = (trace[-1] - trace[0]) / (len(trace) - 1)
    ends = trace[0] + slope * np.arange(-before, 0), trace[-1] + slope * np.arange(1, after + 1)
    windows = sliding_window_view(np.concatenate([ends[0], trace, ends[1]]), len(weights))[::step]
    at_once = max(1, _BLOCK_VALUES // len(weights))
    blocks = [windows[at : at + at_once].copy() @ weights for at in range(0, n_rows, at_once)]
    return np.concatenate(blocks).ravel()[:n_out]


@lru_cache(8)
def _weights(up: int, down: int) -> tuple[Array, int]:
    """Inputs × outputs over whole periods of the ratio, and how many inputs precede output 0."""
    reach = _REACH_ZEROS * max(up, down)
    taps = np.sinc(np.arange(-reach, reach + 1) / max(up, down)) * np.kaiser(
        2 * reach + 1, _KAISER_BETA
    )
    outputs = down * np.arange(up * max(1, _OUTPUTS_PER_ROW // up))
    inputs = up * np.arange(-(reach // up), (outputs[-1] + reach) // up + 1)
    padded = np.r_[0, taps * up / taps.sum(), 0]
    return padded.take(outputs - inputs[:, None] + reach + 1, mode="clip"), reach // up
