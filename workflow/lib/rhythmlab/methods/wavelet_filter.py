"""Band-pass filtering by keeping some levels of a discrete wavelet transform."""

import warnings

import numpy as np
import pywt

from rhythmlab.arrays import Array


def wavelet_filter(data: Array, levels: tuple[int, int], wavelet: str = "sym6") -> Array:
    """Keep the detail levels from `levels[0]` to `levels[1]`, along the last axis.

    Level k holds the octave from sfreq / 2^(k+1) to sfreq / 2^k.
    """
    with warnings.catch_warnings():
        # A short stretch is all edge at the deepest level, but is still rebuilt exactly.
        warnings.filterwarnings("ignore", "Level value of")
        parts = pywt.wavedec(data, wavelet, level=levels[1])
    n_kept = levels[1] - levels[0] + 1
    kept = [part if 1 <= i <= n_kept else np.zeros_like(part) for i, part in enumerate(parts)]
    return np.asarray(pywt.waverec(kept, wavelet)[..., : data.shape[-1]])


def passband_hz(levels: tuple[int, int], sfreq: float) -> tuple[float, float]:
    """The measured frequencies between which a cosine keeps at least half its power."""
    period = 2 ** levels[1]
    # The filter varies with position, so average over an impulse at each position of its period.
    impulses = np.eye(period, 64 * period, k=32 * period)
    gain = (np.abs(np.fft.rfft(wavelet_filter(impulses, levels))) ** 2).mean(axis=0)
    passed = np.fft.rfftfreq(impulses.shape[1], 1 / sfreq)[gain >= 0.5]
    return float(passed.min()), float(passed.max())
