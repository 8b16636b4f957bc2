"""Morlet wavelet power, with the conventions of Shin et al. (2017).

The wavelet is cut at ±3.5 standard deviations and the signal is padded with zeros. Power is in
the signal's unit squared: a cosine of amplitude a gives a²/2.
"""

from functools import lru_cache
from typing import Any

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from scipy import fft

from rhythmlab.arrays import Array

_CUT_SD = 3.5
_BLOCK_SAMPLES = 1 << 16


def morlet_power(trials: Array, sfreq: float, freqs_hz: Array, cycles: float) -> Array:
    """Trials × samples to trials × frequencies × samples, in the precision of the input."""
    n_trials, n_samples = trials.shape
    half = _half_length(sfreq, freqs_hz, cycles, n_samples)
    # What wraps around lands in the first `half` samples, which are discarded.
    n_fft, real = fft.next_fast_len(n_samples + half), np.result_type(trials, np.float32)
    responses = _responses(sfreq, tuple(freqs_hz), cycles, half, n_fft, real)
    power = np.empty((n_trials, len(freqs_hz), n_samples), real)
    step = max(1, _BLOCK_SAMPLES // (n_fft * len(freqs_hz)))
    spectra = fft.fft(trials, n_fft)
    for start in range(0, n_trials, step):
        filtered = fft.ifft(spectra[start : start + step, None] * responses, overwrite_x=True)
        parts = filtered.view(real)
        parts *= parts
        kept = parts[..., 2 * half : 2 * (half + n_samples)]
        np.add(kept[..., ::2], kept[..., 1::2], out=power[start : start + step])
    return power


def morlet_power_at(
    trials: Array, sfreq: float, freqs_hz: Array, cycles: float, trial: Array, sample: Array
) -> Array:
    """Points × frequencies: `morlet_power(...)[trial, :, sample]`, without computing the rest."""
    half = _half_length(sfreq, freqs_hz, cycles, trials.shape[1])
    windows = sliding_window_view(np.pad(trials, ((0, 0), (half, half))), 2 * half + 1, axis=1)
    around = windows[trial, sample]
    parts = around @ _real_parts(
        sfreq, tuple(freqs_hz), cycles, half, np.result_type(trials, np.float32)
    )
    return np.asarray(parts[:, : len(freqs_hz)] ** 2 + parts[:, len(freqs_hz) :] ** 2)


def wavelet_reach_s(freq_hz: float, cycles: float) -> float:
    return _CUT_SD * cycles / (2 * np.pi * freq_hz)


def _half_length(sfreq: float, freqs_hz: Array, cycles: float, n_samples: int) -> int:
    """Lags past the signal's length never meet a sample."""
    return min(int(wavelet_reach_s(min(freqs_hz), cycles) * sfreq), n_samples - 1)


@lru_cache(4)
def _responses(
    sfreq: float, freqs_hz: tuple[float, ...], cycles: float, half: int, n_fft: int, real: Any
) -> Array:
    spectra = fft.fft(_wavelets(sfreq, freqs_hz, cycles, half), n_fft)
    return np.asarray(spectra, np.result_type(real, np.complex64))


@lru_cache(4)
def _real_parts(
    sfreq: float, freqs_hz: tuple[float, ...], cycles: float, half: int, real: Any
) -> Array:
    wavelets = _wavelets(sfreq, freqs_hz, cycles, half)
    return np.asarray(np.concatenate([wavelets.real, wavelets.imag]).T, real)


@lru_cache(4)
def _wavelets(sfreq: float, freqs_hz: tuple[float, ...], cycles: float, half: int) -> Array:
    """Frequencies × lags, centred."""
    freqs = np.asarray(freqs_hz, dtype=float)[:, None]
    sd_s = cycles / (2 * np.pi * freqs)
    lag_s = np.arange(-half, half + 1) / sfreq
    exponent = -0.5 * (lag_s / sd_s) ** 2 + 2j * np.pi * freqs * lag_s
    wavelets = np.exp(exponent, out=np.zeros_like(exponent), where=np.abs(lag_s) < _CUT_SD * sd_s)
    return np.asarray(wavelets * (1 / (sd_s * sfreq * np.pi**0.5)))
