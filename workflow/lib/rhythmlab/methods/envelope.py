"""The analytic signal of a band."""

import numpy as np
from scipy import fft

from rhythmlab.arrays import Array

_ORDER = 4


def band_gain(freqs_hz: Array, band_hz: tuple[float, float], order: int = _ORDER) -> Array:
    """The gain of a Butterworth band-pass that is applied forwards and backwards.

    Args:
        freqs_hz: Frequencies of any shape, in Hz.
        band_hz: The low and high edge, in Hz. The gain there is 1/2.
        order: The order of the low-pass prototype, for one pass.

    Returns:
        The factor on the amplitude at each frequency, from 0 to 1.
    """
    low_hz, high_hz = band_hz
    detuning = (freqs_hz**2 - low_hz * high_hz) / ((high_hz - low_hz) * np.maximum(freqs_hz, 1e-9))
    return np.asarray(1 / (1 + np.minimum(np.abs(detuning), 1e6) ** (2 * order)))


def analytic_band(data: Array, sfreq: float, band_hz: tuple[float, float]) -> Array:
    """The analytic signal of a band. The data are padded with zeros.

    Args:
        data: … × samples, in any unit.
        sfreq: The sampling rate, in Hz.
        band_hz: The low and high edge, in Hz.

    Returns:
        The same shape and unit, but complex. Its modulus is the band's envelope.
    """
    n_samples = data.shape[-1]
    n_padding = round(8 * sfreq / (band_hz[1] - band_hz[0]))  # room for the filter to ring out
    n_fft = fft.next_fast_len(n_samples + n_padding)
    # The positive frequencies count twice, and the negative ones not at all.
    gain = 2 * band_gain(fft.rfftfreq(n_fft, 1 / sfreq), band_hz)
    spectrum = fft.rfft(data, n_fft) * gain.astype(data.dtype)
    return np.asarray(fft.ifft(spectrum, n_fft)[..., :n_samples])
