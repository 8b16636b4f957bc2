"""Band-pass filtering by keeping some levels of a discrete wavelet transform."""

import warnings

import numpy as np
import pywt

from rhythmlab.arrays import Array


def wavelet_filter(data: Array, levels: tuple[int, int], wavelet: str = "sym6") -> Array:
    """Keep only some detail levels. Level k holds the octave from sfreq / 2^(k+1) to sfreq / 2^k.

    Args:
        data: … × samples, in any unit.
        levels: The finest and the coarsest level to keep. Both are included.
        wavelet: The wavelet's name in PyWavelets.

    Returns:
        The filtered data, in the same shape and unit.
    """
    with warnings.catch_warnings():
        # A short stretch is all edge at the deepest level, but is still rebuilt exactly.
        warnings.filterwarnings("ignore", "Level value of")
        approximation, *details = pywt.wavedec(data, wavelet, level=levels[1])
    kept = [np.zeros_like(approximation)]
    for level, detail in zip(range(levels[1], 0, -1), details, strict=True):
        kept.append(detail if level >= levels[0] else np.zeros_like(detail))
    return np.asarray(pywt.waverec(kept, wavelet)[..., : data.shape[-1]])


def passband_hz(levels: tuple[int, int], sfreq: float) -> tuple[float, float]:
    """The measured passband of `wavelet_filter`, with its default wavelet.

    Args:
        levels: The finest and the coarsest level that are kept.
        sfreq: The sampling rate, in Hz.

    Returns:
        The lowest and the highest frequency at which a cosine keeps half its power or more, in Hz.
    """
    period = 2 ** levels[1]
    # The filter varies with position, so average over an impulse at each position of its period.
    impulses = np.eye(period, 64 * period, k=32 * period)
    gain = (np.abs(np.fft.rfft(wavelet_filter(impulses, levels))) ** 2).mean(axis=0)
    passed = np.fft.rfftfreq(impulses.shape[1], 1 / sfreq)[gain >= 0.5]
    return float(passed.min()), float(passed.max())
