"""Random signals for the simulators."""

from collections.abc import Callable

import numpy as np
from scipy import fft

from rhythmlab.arrays import Array


def shaped_noise(
    shape: tuple[int, ...],
    sfreq: float,
    density: Callable[[Array], Array],
    rng: np.random.Generator,
) -> Array:
    """Gaussian noise whose one-sided power density, per Hz, is `density(frequencies)`."""
    n_fft = fft.next_fast_len(shape[-1], real=True)
    spectrum = fft.rfft(rng.standard_normal((*shape[:-1], n_fft)))
    spectrum *= np.sqrt(density(fft.rfftfreq(n_fft, 1 / sfreq)) * sfreq / 2)
    return np.asarray(fft.irfft(spectrum, n_fft)[..., : shape[-1]])


def one_over_f(freqs_hz: Array, exponent: float = 1.0) -> Array:
    """A density of 1 at 1 Hz, flat below that."""
    return np.asarray(np.maximum(freqs_hz, 1.0) ** -exponent)


def drift(shape: tuple[int, ...], memory: float, rng: np.random.Generator) -> Array:
    """Unit-variance Gaussian noise whose neighbours along the last axis correlate by `memory`."""
    values = rng.standard_normal(shape)
    for step in range(1, shape[-1]):
        values[..., step] = (
            memory * values[..., step - 1] + (1 - memory**2) ** 0.5 * values[..., step]
        )
    return values


def smooth_maps(n_maps: int, positions: Array, sd: float, rng: np.random.Generator) -> Array:
    """Maps × positions: white noise under a Gaussian kernel, with unit variance."""
    kernel = np.exp(-0.5 * ((positions[:, None] - positions) ** 2).sum(axis=2) / sd**2)
    kernel /= np.linalg.norm(kernel, axis=0)
    return np.asarray(rng.standard_normal((n_maps, len(positions))) @ kernel)


def same_spectrum(trials: Array, rng: np.random.Generator) -> Array:
    """Gaussian noise with the trials' mean spectrum, and so with no bursts beyond chance."""
    amplitude = np.sqrt((np.abs(fft.rfft(trials)) ** 2).mean(axis=0) / trials.shape[1])
    return np.asarray(
        fft.irfft(fft.rfft(rng.standard_normal(trials.shape)) * amplitude, trials.shape[1])
    )
