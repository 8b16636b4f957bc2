"""Morlet wavelet power, with the conventions of Shin et al. (2017).

The wavelet is cut at ±3.5 standard deviations and the signal is padded with zeros. Power is in
the signal's unit squared: a cosine of amplitude a gives a²/2.
"""

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from scipy import fft

from rhythmlab.arrays import Array

_CUT_SD = 3.5
_BLOCK_SAMPLES = 1 << 15


def morlet_power(trials: Array, sfreq: float, freqs_hz: Array, cycles: float) -> Array:
    """Trials × samples to trials × frequencies × samples."""
    n_trials, n_samples = trials.shape
    wavelets = _wavelets(sfreq, freqs_hz, cycles, n_samples)
    half = wavelets.shape[1] // 2
    # What wraps around lands in the first `half` samples, which are discarded.
    n_fft = fft.next_fast_len(n_samples + half)
    responses = fft.fft(wavelets, n_fft)
    power = np.empty((n_trials, len(freqs_hz), n_samples))
    step = max(1, _BLOCK_SAMPLES // (n_fft * len(freqs_hz)))
    for start in range(0, n_trials, step):
        spectra = fft.fft(trials[start : start + step], n_fft)
        filtered = fft.ifft(spectra[:, None] * responses, overwrite_x=True)
        kept = filtered[..., half : half + n_samples]
        power[start : start + step] = kept.real**2 + kept.imag**2
    return power


def morlet_power_at(
    trials: Array, sfreq: float, freqs_hz: Array, cycles: float, trial: Array, sample: Array
) -> Array:
    """Points × frequencies: `morlet_power(...)[trial, :, sample]`, without computing the rest."""
    wavelets = _wavelets(sfreq, freqs_hz, cycles, trials.shape[1])
    half = wavelets.shape[1] // 2
    windows = sliding_window_view(np.pad(trials, ((0, 0), (half, half))), 2 * half + 1, axis=1)
    around = windows[trial, sample]
    parts = around @ np.concatenate([wavelets.real, wavelets.imag]).T
    return np.asarray(parts[:, : len(freqs_hz)] ** 2 + parts[:, len(freqs_hz) :] ** 2)


def _wavelets(sfreq: float, freqs_hz: Array, cycles: float, n_samples: int) -> Array:
    """Frequencies × lags, centred. Lags past the signal's length never meet a sample."""
    freqs = np.asarray(freqs_hz, dtype=float)[:, None]
    sd_s = cycles / (2 * np.pi * freqs)
    half = min(int(_CUT_SD * sd_s.max() * sfreq), n_samples - 1)
    lag_s = np.arange(-half, half + 1) / sfreq
    exponent = -0.5 * (lag_s / sd_s) ** 2 + 2j * np.pi * freqs * lag_s
    wavelets = np.exp(exponent, out=np.zeros_like(exponent), where=np.abs(lag_s) < _CUT_SD * sd_s)
    return np.asarray(wavelets * (1 / (sd_s * sfreq * np.pi**0.5)))
