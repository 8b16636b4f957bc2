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


class RunningSpectrum:
    """The mean power density of stretches of any length, for making noise like them."""

    _LONGEST_S, _RAMP_S = 8, 0.25

    def __init__(self, sfreq: float) -> None:
        self._sfreq, self._n_fft = sfreq, fft.next_fast_len(round(self._LONGEST_S * sfreq), True)
        self.freqs_hz = fft.rfftfreq(self._n_fft, 1 / sfreq)
        self._sums, self._weight = np.zeros(len(self.freqs_hz)), 0.0

    def add(self, stretch: Array, gain: float = 1) -> None:
        # Differences have a nearly flat spectrum, so that little leaks up from slow waves.
        steps = np.diff(stretch)
        if count := -(-len(steps) // self._n_fft):
            parts = steps[: len(steps) // count * count].reshape(count, -1)
            from_end = np.minimum(np.arange(parts.shape[1]), np.arange(parts.shape[1])[::-1]) + 0.5
            taper = np.sin(np.pi / 2 * np.minimum(from_end / (self._RAMP_S * self._sfreq), 1))
            power = (np.abs(fft.rfft(parts * taper, self._n_fft)) ** 2).sum(axis=0)
            self._sums += gain * power / (taper**2).mean()
            self._weight += parts.size

    def density(self) -> Array:
        """One-sided and per Hz; flat below 1 Hz."""
        of_steps = 4 * np.sin(np.pi * np.maximum(self.freqs_hz, 1) / self._sfreq) ** 2
        return np.asarray(2 * self._sums / (max(self._weight, 1) * self._sfreq * of_steps))
