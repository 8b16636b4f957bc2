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
    """Each trial's spectrogram.

    Args:
        trials: Trials × samples, in any unit.
        sfreq: The sampling rate, in Hz.
        freqs_hz: A vector of frequencies, in Hz.
        cycles: The wavelet's width. Its standard deviation is this many periods over 2π.

    Returns:
        Trials × frequencies × samples of power, in the unit squared and the input's precision.
    """
    n_trials, n_samples = trials.shape
    half = _half_length(sfreq, freqs_hz, cycles, n_samples)
    # What wraps around lands in the first `half` samples, which are discarded.
    n_fft = fft.next_fast_len(n_samples + half)
    real_type = np.result_type(trials, np.float32)
    responses = _responses(sfreq, tuple(freqs_hz), cycles, half, n_fft, real_type)
    power = np.empty((n_trials, len(freqs_hz), n_samples), real_type)
    step = max(1, _BLOCK_SAMPLES // (n_fft * len(freqs_hz)))
    spectra = fft.fft(trials, n_fft)
    for start in range(0, n_trials, step):
        block = slice(start, start + step)
        filtered = fft.ifft(spectra[block, None] * responses, overwrite_x=True)
        # The real and imaginary parts alternate, and are squared in place.
        squares = filtered.view(real_type)
        squares *= squares
        kept = squares[..., 2 * half : 2 * (half + n_samples)]
        np.add(kept[..., ::2], kept[..., 1::2], out=power[block])
    return power


def morlet_power_at(
    trials: Array, sfreq: float, freqs_hz: Array, cycles: float, trial: Array, sample: Array
) -> Array:
    """`morlet_power(...)[trial, :, sample]`, without computing the rest.

    Args:
        trials: Trials × samples, in any unit.
        sfreq: The sampling rate, in Hz.
        freqs_hz: A vector of frequencies, in Hz.
        cycles: The wavelet's width, as for `morlet_power`.
        trial: A vector of each point's trial, as an index.
        sample: A vector of each point's sample, as an index.

    Returns:
        Points × frequencies of power, in the unit squared.
    """
    half = _half_length(sfreq, freqs_hz, cycles, trials.shape[1])
    windows = sliding_window_view(np.pad(trials, ((0, 0), (half, half))), 2 * half + 1, axis=1)
    around = windows[trial, sample]
    real_type = np.result_type(trials, np.float32)
    wavelets = _real_parts(sfreq, tuple(freqs_hz), cycles, half, real_type)
    real, imaginary = np.split(around @ wavelets, 2, axis=1)
    return np.asarray(real**2 + imaginary**2)


def wavelet_reach_s(freq_hz: float, cycles: float) -> float:
    """How far the wavelet sees on either side of a sample.

    Args:
        freq_hz: Its frequency, in Hz.
        cycles: Its width, as for `morlet_power`.

    Returns:
        The reach, in seconds.
    """
    return _CUT_SD * cycles / (2 * np.pi * freq_hz)


def _half_length(sfreq: float, freqs_hz: Array, cycles: float, n_samples: int) -> int:
    """Lags past the signal's length never meet a sample."""
    return min(int(wavelet_reach_s(min(freqs_hz), cycles) * sfreq), n_samples - 1)


@lru_cache(4)
def _responses(
    sfreq: float, freqs_hz: tuple[float, ...], cycles: float, half: int, n_fft: int, real: Any
) -> Array:
    """Frequencies × FFT bins: the wavelets' spectra, in the precision of the type `real`."""
    spectra = fft.fft(_wavelets(sfreq, freqs_hz, cycles, half), n_fft)
    return np.asarray(spectra, np.result_type(real, np.complex64))


@lru_cache(4)
def _real_parts(
    sfreq: float, freqs_hz: tuple[float, ...], cycles: float, half: int, real: Any
) -> Array:
    """Lags × (every wavelet's real part, then every wavelet's imaginary part)."""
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
