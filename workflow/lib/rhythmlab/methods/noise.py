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
