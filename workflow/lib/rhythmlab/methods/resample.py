"""Change of sampling rate, with no delay."""

import math
from fractions import Fraction
from functools import lru_cache

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from rhythmlab.arrays import Array

# The filter of SciPy's `resample_poly`: a windowed sinc with ten zeros on either side.
_REACH_ZEROS = 10
_KAISER_BETA = 5.0

_OUTPUTS_PER_ROW = 32
_MOST_WEIGHTS = 1 << 17
_BLOCK_VALUES = 1 << 17


def resample(data: Array, sfreq: float, new_sfreq: float) -> tuple[Array, float]:
    """Bring data to another sampling rate.

    Args:
        data: … × samples, in any unit.
        sfreq: Their sampling rate, in Hz.
        new_sfreq: The rate wanted, in Hz.

    Returns:
        … × new samples, in the same unit, and the rate reached, in Hz. For an odd ratio of rates,
        that can differ from `new_sfreq` by up to a part in ten thousand.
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
        n_outputs = math.ceil(data.shape[-1] * ratio)
        changed = np.empty((*data.shape[:-1], n_outputs), offset.dtype)
        for row in np.ndindex(data.shape[:-1]):
            changed[row] = _by_matrix(data[row] - offset[row], up, down) + offset[row]
    return np.asarray(changed), sfreq * up / down


def _by_matrix(trace: Array, up: int, down: int) -> Array:
    """`resample_poly` with `padtype="line"` as a matrix product, which is several times as fast."""
    weights, n_before = _weights(up, down)
    inputs_per_row, outputs_per_row = weights.shape
    step = outputs_per_row * down // up
    n_outputs = math.ceil(Fraction(len(trace) * up, down))
    n_rows = math.ceil(n_outputs / outputs_per_row)
    n_after = (n_rows - 1) * step + inputs_per_row - n_before - len(trace)

    # The trace is continued along the line through its two ends.
    slope = (trace[-1] - trace[0]) / (len(trace) - 1)
    head = trace[0] + slope * np.arange(-n_before, 0)
    tail = trace[-1] + slope * np.arange(1, n_after + 1)
    windows = sliding_window_view(np.concatenate([head, trace, tail]), inputs_per_row)[::step]

    at_once = max(1, _BLOCK_VALUES // inputs_per_row)
    blocks = [windows[row : row + at_once].copy() @ weights for row in range(0, n_rows, at_once)]
    return np.concatenate(blocks).ravel()[:n_outputs]


@lru_cache(8)
def _weights(up: int, down: int) -> tuple[Array, int]:
    """Inputs × outputs over whole periods of the ratio, and how many inputs precede output 0."""
    reach = _REACH_ZEROS * max(up, down)
    window = np.kaiser(2 * reach + 1, _KAISER_BETA)
    taps = np.sinc(np.arange(-reach, reach + 1) / max(up, down)) * window
    # Positions on the fine grid that both rates share. Lags out of reach meet the padding's zeros.
    outputs = down * np.arange(up * max(1, _OUTPUTS_PER_ROW // up))
    inputs = up * np.arange(-(reach // up), (outputs[-1] + reach) // up + 1)
    padded = np.r_[0, taps * up / taps.sum(), 0]
    return padded.take(outputs - inputs[:, None] + reach + 1, mode="clip"), reach // up
