"""The analytic signal of a band."""

import numpy as np
from scipy import fft

from rhythmlab.arrays import Array

_ORDER = 4


def band_gain(freqs_hz: Array, band_hz: tuple[float, float], order: int = _ORDER) -> Array:
    """Of a Butterworth band-pass that is applied forwards and backwards."""
    low_hz, high_hz = band_hz
    detuning = (freqs_hz**2 - low_hz * high_hz) / ((high_hz - low_hz) * np.maximum(freqs_hz, 1e-9))
    return np.asarray(1 / (1 + np.minimum(np.abs(detuning), 1e6) ** (2 * order)))


def analytic_band(data: Array, sfreq: float, band_hz: tuple[float, float]) -> Array:
    """Along the last axis, which is padded with zeros. Its modulus is the band's envelope."""
    n_samples = data.shape[-1]
    n_fft = fft.next_fast_len(n_samples + round(8 * sfreq / (band_hz[1] - band_hz[0])))
    gain = 2 * band_gain(fft.rfftfreq(n_fft, 1 / sfreq), band_hz)
    return np.asarray(
        fft.ifft(fft.rfft(data, n_fft) * gain.astype(data.dtype), n_fft)[..., :n_samples]
    )
