"""Random signals for the simulators."""

import math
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
    """Gaussian noise with a given spectrum.

    Args:
        shape: The result's shape, with samples last.
        sfreq: The sampling rate, in Hz.
        density: From a vector of frequencies in Hz to the one-sided power density at each, in any
            unit squared per Hz.
        rng: The source of the noise.

    Returns:
        An array of that shape, in that unit.
    """
    n_fft = fft.next_fast_len(shape[-1], real=True)
    spectrum = fft.rfft(rng.standard_normal((*shape[:-1], n_fft)))
    spectrum *= np.sqrt(density(fft.rfftfreq(n_fft, 1 / sfreq)) * sfreq / 2)
    return np.asarray(fft.irfft(spectrum, n_fft)[..., : shape[-1]])


def one_over_f(freqs_hz: Array, exponent: float = 1.0) -> Array:
    """A power density that falls as 1 / f^exponent, and is flat below 1 Hz.

    Args:
        freqs_hz: Frequencies of any shape, in Hz.
        exponent: The steepness of the fall in power. Pink noise has 1.

    Returns:
        The density at each frequency, relative to that at 1 Hz.
    """
    return np.asarray(np.maximum(freqs_hz, 1.0) ** -exponent)


def drift(shape: tuple[int, ...], memory: float, rng: np.random.Generator) -> Array:
    """Gaussian noise that wanders: a first-order autoregression along the last axis.

    Args:
        shape: The result's shape.
        memory: The correlation between neighbours, from −1 to 1.
        rng: The source of the noise.

    Returns:
        An array of that shape, with unit variance.
    """
    values = rng.standard_normal(shape)
    for step in range(1, shape[-1]):
        innovation = (1 - memory**2) ** 0.5 * values[..., step]
        values[..., step] = memory * values[..., step - 1] + innovation
    return values


def smooth_maps(n_maps: int, positions: Array, sd: float, rng: np.random.Generator) -> Array:
    """Random maps: white noise under a Gaussian kernel.

    Args:
        n_maps: The number of maps.
        positions: Positions × axes, in any unit of length.
        sd: The kernel's standard deviation, in the same unit.
        rng: The source of the noise.

    Returns:
        Maps × positions, with unit variance.
    """
    kernel = np.exp(-0.5 * ((positions[:, None] - positions) ** 2).sum(axis=2) / sd**2)
    kernel /= np.linalg.norm(kernel, axis=0)
    return np.asarray(rng.standard_normal((n_maps, len(positions))) @ kernel)


def same_spectrum(trials: Array, rng: np.random.Generator) -> Array:
    """Gaussian noise with the trials' mean spectrum, and so with no bursts beyond chance.

    Args:
        trials: Trials × samples, in any unit.
        rng: The source of the noise.

    Returns:
        The same shape and unit.
    """
    n_samples = trials.shape[1]
    amplitude = np.sqrt((np.abs(fft.rfft(trials)) ** 2).mean(axis=0) / n_samples)
    white = fft.rfft(rng.standard_normal(trials.shape))
    return np.asarray(fft.irfft(white * amplitude, n_samples))


class RunningSpectrum:
    """The mean power density of stretches of any length, for making noise like them.

    Args:
        sfreq: The sampling rate, in Hz.

    Attributes:
        freqs_hz: A vector of the frequencies of `density`, in Hz.
    """

    _LONGEST_S = 8
    _RAMP_S = 0.25

    def __init__(self, sfreq: float) -> None:
        self._sfreq = sfreq
        self._n_fft = fft.next_fast_len(round(self._LONGEST_S * sfreq), real=True)
        self.freqs_hz = fft.rfftfreq(self._n_fft, 1 / sfreq)
        self._sums = np.zeros(len(self.freqs_hz))
        self._n_samples = 0

    def add(self, stretch: Array, gain: float = 1) -> None:
        """Take one more stretch into the mean, which weights each by its length.

        Args:
            stretch: A vector of unbroken samples, in the same unit as the other stretches.
            gain: A factor on its power, not on its amplitude.
        """
        # Differences have a nearly flat spectrum, so that little leaks up from slow waves.
        steps = np.diff(stretch)
        if not len(steps):
            return
        n_segments = math.ceil(len(steps) / self._n_fft)
        length = len(steps) // n_segments
        segments = steps[: n_segments * length].reshape(n_segments, length)
        from_end = np.minimum(np.arange(length), np.arange(length)[::-1]) + 0.5
        taper = np.sin(np.pi / 2 * np.minimum(from_end / (self._RAMP_S * self._sfreq), 1))
        power = (np.abs(fft.rfft(segments * taper, self._n_fft)) ** 2).sum(axis=0)
        self._sums += gain * power / (taper**2).mean()
        self._n_samples += segments.size

    def density(self) -> Array:
        """The mean spectrum so far. Below 1 Hz the differencing is undone only as at 1 Hz.

        Returns:
            The one-sided density at each of `freqs_hz`, in the stretches' unit squared per Hz.
        """
        difference_gain = 4 * np.sin(np.pi * np.maximum(self.freqs_hz, 1) / self._sfreq) ** 2
        return np.asarray(
            2 * self._sums / (max(self._n_samples, 1) * self._sfreq * difference_gain)
        )
