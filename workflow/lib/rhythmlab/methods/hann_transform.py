"""Convolution with a Hann window times a complex sinusoid. Siegel et al. (2009) use two cycles.

Kernels have unit power and are centred on the sample. Signals are padded with zeros. Phase is 0 at
the signal's peak and grows with time.
"""

from collections.abc import Iterator

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from scipy import fft

from rhythmlab.arrays import Array

_POINTS_PER_BLOCK = 256


def transform(trials: Array, sfreq: float, freq_hz: float, cycles: float = 2) -> Array:
    """The transform at one frequency and every sample.

    Args:
        trials: Trials × samples, in any unit.
        sfreq: The sampling rate, in Hz.
        freq_hz: The frequency, in Hz.
        cycles: The kernel's whole length, in cycles.

    Returns:
        Trials × samples of complex values, in the signal's unit. White noise keeps its variance.
    """
    complex_type = np.result_type(trials, np.complex64)
    kernel = _kernels(sfreq, np.array([freq_hz]), cycles)[0].astype(complex_type)
    half = len(kernel) // 2
    n_samples = trials.shape[1]
    n_fft = fft.next_fast_len(n_samples + len(kernel))
    spectrum = fft.fft(trials, n_fft) * fft.fft(kernel, n_fft)
    return np.asarray(fft.ifft(spectrum, overwrite_x=True)[:, half : half + n_samples])


def transform_at(
    trials: Array, sfreq: float, freqs_hz: Array, trial: Array, sample: Array, cycles: float = 2
) -> Array:
    """`transform` at some points, without computing any other sample.

    Args:
        trials: Trials × samples, in any unit.
        sfreq: The sampling rate, in Hz.
        freqs_hz: A vector of frequencies, in Hz.
        trial: A vector of each point's trial, as an index.
        sample: A vector of each point's sample, as an index.
        cycles: The kernel's whole length, in cycles.

    Returns:
        Points × frequencies of complex values, in the signal's unit and precision.
    """
    octaves = list(_octaves(sfreq, freqs_hz, cycles, trials.dtype))
    reach = max(len(matrix) for _, matrix in octaves) // 2
    windows = sliding_window_view(np.pad(trials, ((0, 0), (reach, reach))), 2 * reach + 1, axis=1)
    result = np.empty((len(trial), len(freqs_hz)), dtype=np.result_type(trials, np.complex64))
    for start in range(0, len(trial), _POINTS_PER_BLOCK):
        block = slice(start, start + _POINTS_PER_BLOCK)
        around = windows[trial[block], sample[block]]
        for columns, matrix in octaves:
            half = len(matrix) // 2
            real_and_imaginary = around[:, reach - half : reach + half + 1] @ matrix
            result[block, columns] = real_and_imaginary.view(result.dtype)
    return result


def prewhitened_at(
    trials: Array, sfreq: float, freqs_hz: Array, trial: Array, position: Array, cycles: float = 2
) -> Array:
    """`transform_at` of the first difference, turned so that its angle is the signal's own phase.

    Args:
        trials: Trials × samples, in any unit.
        sfreq: The sampling rate, in Hz.
        freqs_hz: A vector of frequencies, in Hz.
        trial: A vector of each point's trial, as an index.
        position: A vector of each point's place in its trial, in samples. It need not be whole: at
            161 Hz and 1 kHz, half a sample is 29°.
        cycles: The kernel's whole length, in cycles.

    Returns:
        Points × frequencies of complex values, in the signal's unit per sample.
    """
    sample = np.clip(np.rint(position).astype(int), 0, trials.shape[1] - 1)
    values = transform_at(_difference(trials), sfreq, freqs_hz, trial, sample, cycles)
    real_type = values.real.dtype
    # A difference leads by 90° and lags by half a sample.
    lag_samples = (position - sample + 0.5).astype(real_type)
    rad_per_sample = (2 * np.pi * freqs_hz / sfreq).astype(real_type)
    angle = np.outer(lag_samples, rad_per_sample)
    values *= np.sin(angle) - 1j * np.cos(angle)
    return values


def prewhitened(trials: Array, sfreq: float, freq_hz: float, cycles: float = 2) -> Array:
    """`prewhitened_at` every sample, for one frequency.

    Args:
        trials: Trials × samples, in any unit.
        sfreq: The sampling rate, in Hz.
        freq_hz: The frequency, in Hz.
        cycles: The kernel's whole length, in cycles.

    Returns:
        Trials × samples of complex values, in the signal's unit per sample.
    """
    turn = complex(-1j * np.exp(1j * np.pi * freq_hz / sfreq))
    return transform(_difference(trials), sfreq, freq_hz, cycles) * turn


def mean_power(trials: Array, sfreq: float, freqs_hz: Array, cycles: float = 2) -> Array:
    """The spectrogram, as the mean over trials.

    Power changes no faster than the kernel is long, so it is computed about every half cycle and
    interpolated.

    Args:
        trials: Trials × samples, in any unit.
        sfreq: The sampling rate, in Hz.
        freqs_hz: A vector of frequencies, in Hz.
        cycles: The kernel's whole length, in cycles.

    Returns:
        Frequencies × samples: the one-sided power density, in the unit squared per Hz.
    """
    samples = np.arange(trials.shape[1])
    power = np.zeros((len(freqs_hz), len(samples)))
    for columns, matrix in _octaves(sfreq, freqs_hz, cycles, trials.dtype):
        half = len(matrix) // 2
        stride = max(1, int(sfreq / freqs_hz[columns].max() / 2))
        computed = samples[::stride]
        squares = np.zeros((len(computed), matrix.shape[1]))
        for trace in trials:
            windows = sliding_window_view(np.pad(trace, half), len(matrix))[::stride]
            squares += (np.ascontiguousarray(windows) @ matrix) ** 2
        coarse_power = squares[:, ::2] + squares[:, 1::2]
        for column, coarse in zip(columns, coarse_power.T, strict=True):
            power[column] = np.interp(samples, computed, coarse)
    return np.asarray(power * 2 / sfreq / len(trials))


def unit_phasors(values: Array) -> Array:
    """Each value over its modulus.

    Args:
        values: Complex numbers of any shape, in any unit.

    Returns:
        The same shape: exp(i·phase), or 0 where the value is 0.
    """
    modulus = np.abs(values)
    return np.asarray(values * (1 / np.where(modulus > 0, modulus, np.inf)))


def _difference(trials: Array) -> Array:
    return np.diff(trials, axis=1, prepend=trials[:, :1])


def _kernels(sfreq: float, freqs_hz: Array, cycles: float) -> Array:
    """Frequencies × lags, centred, and as long as the lowest frequency needs."""
    half = int(sfreq / freqs_hz.min() * cycles / 2)
    turns = np.outer(freqs_hz, np.arange(-half, half + 1) / sfreq)
    window = np.cos(np.pi * turns / cycles) ** 2 * (np.abs(turns) < cycles / 2)
    return np.asarray(
        window * np.exp(2j * np.pi * turns) / np.linalg.norm(window, axis=1, keepdims=True)
    )


def _octaves(
    sfreq: float, freqs_hz: Array, cycles: float, dtype: np.dtype[np.generic]
) -> Iterator[tuple[Array, Array]]:
    """Kernels of like length, as real matrices whose columns alternate real and imaginary parts."""
    octave = np.floor(np.log2(freqs_hz) + 1e-9)
    for number in np.unique(octave):
        columns = np.flatnonzero(octave == number)
        reversed_kernels = np.ascontiguousarray(_kernels(sfreq, freqs_hz[columns], cycles).conj().T)
        yield columns, reversed_kernels.view(float).astype(dtype)
