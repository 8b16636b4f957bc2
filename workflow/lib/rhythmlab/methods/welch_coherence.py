"""Coherence over overlapping Hamming epochs."""

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from scipy import fft
from scipy.linalg import blas

from rhythmlab.arrays import Array

_Z_95 = 1.959964
_EPOCHS_AT_ONCE = 127  # rows that lie a power of two apart would evict each other from the cache


def hamming(n_samples: int) -> Array:
    """The periodic window, as SciPy's spectral functions use."""
    return np.hamming(n_samples + 1)[:-1]


def epoch_spectra(data: Array, epoch_samples: int, step_samples: int) -> Array:
    """Channels × samples to frequencies × channels × epochs. Each epoch loses its mean."""
    centred, window = np.empty(data.shape[1]), hamming(epoch_samples)
    epochs = sliding_window_view(centred, epoch_samples)[::step_samples]
    tapered, means = np.empty(epochs.shape), np.empty((len(data), len(epochs)))
    spectra = np.empty((epoch_samples // 2 + 1, *means.shape), dtype=complex)
    for channel, own in enumerate(data):  # one channel at a time stays in the cache
        np.subtract(own, own.mean(), out=centred)
        np.einsum("es->e", epochs, out=means[channel])
        np.fft.rfft(np.multiply(epochs, window, out=tapered), out=spectra[:, channel].T)
    # Less any large offset, a mean reaches only the two lowest bins of this window.
    spectra[:2] -= fft.rfft(window)[:2, None, None] * (means / epoch_samples)
    return spectra


def cross_spectra(data: Array, epoch_samples: int, step_samples: int) -> Array:
    """Frequencies × channels × channels: the mean of X_i · conj(X_j) over `epoch_spectra`."""
    n_epochs = (data.shape[1] - epoch_samples) // step_samples + 1
    lower = np.zeros((epoch_samples // 2 + 1, len(data), len(data)), dtype=complex)
    for first in range(0, n_epochs, _EPOCHS_AT_ONCE):
        stop = (first + _EPOCHS_AT_ONCE - 1) * step_samples + epoch_samples
        spectra = epoch_spectra(data[:, first * step_samples : stop], epoch_samples, step_samples)
        for own, total in zip(spectra, lower, strict=True):
            # This routine computes one triangle, and so does half the work.
            blas.zherk(1 / n_epochs, own.T, beta=1, c=total.T, trans=2, overwrite_c=True)
    lower += lower.conj().swapaxes(1, 2)
    np.einsum("fcc->fc", lower)[:] /= 2
    return lower


def coherency(cross: Array, first: Array, second: Array) -> Array:
    """Pairs × frequencies, between weighted sums of channels given as pairs × channels.

    Its squared modulus is the coherence, and its phase is positive where `first` leads. It is NaN
    where a sum has no power.
    """

    def between(left: Array, right: Array) -> Array:
        return np.asarray(((left @ cross) * right).sum(axis=2).T)

    powers = [_real_power(between(w, w).real, w, cross) for w in (first, second)]
    with np.errstate(invalid="ignore"):
        return np.asarray(between(first, second) / np.sqrt(powers[0] * powers[1]))


def epoch_coherency(first: Array, second: Array) -> Array:
    """Between two signals' spectra, over epochs along the last axis. NaN where one has no power."""
    powers = [(own.real**2 + own.imag**2).sum(axis=-1) for own in (first, second)]
    with np.errstate(invalid="ignore"):
        return np.asarray((first * second.conj()).sum(axis=-1) / np.sqrt(powers[0] * powers[1]))


def coherency_matrix(cross: Array, weights: Array) -> Array:
    """Frequencies × sums × sums: `coherency` between every two rows of `weights`."""
    between = (
        cross if np.array_equal(weights, np.eye(cross.shape[1])) else weights @ cross @ weights.T
    )
    scale = _real_power(np.einsum("fss->sf", between).real, weights, cross).T ** -0.5
    return np.asarray(between * (scale[:, :, None] * scale[:, None]))


def _real_power(power: Array, weights: Array, cross: Array) -> Array:
    """NaN for two identical channels, which leave only rounding error in their difference."""
    return np.where(power > 1e-12 * weights**2 @ np.einsum("fcc->cf", cross).real, power, np.nan)


def coherence_interval(coherence: Array, n_epochs: Array | int) -> tuple[Array, Array]:
    """The 95% interval of squared coherence from `n_epochs` independent epochs.

    arctanh |C| is close to normal, with variance 1 / (2n − 2).
    """
    z = np.arctanh(np.sqrt(np.clip(coherence, 0, 1 - 1e-15)))
    margin = _Z_95 / np.sqrt(2 * n_epochs - 2)
    return np.tanh(np.maximum(z - margin, 0)) ** 2, np.tanh(z + margin) ** 2


def chance_coherence(starts: Array, epoch_samples: int) -> float:
    """The mean squared coherence of unrelated signals, over epochs that start at these samples."""
    window = hamming(epoch_samples)
    overlap = np.correlate(window, window, "full")[epoch_samples - 1 :] / (window @ window)
    total = float(len(starts))
    for offset in range(1, len(starts)):
        lags = starts[offset:] - starts[:-offset]
        if lags.min() >= epoch_samples:
            break
        total += 2 * (overlap[lags[lags < epoch_samples]] ** 2).sum()
    return total / len(starts) ** 2


def debiased(coherence: Array, chance: Array | float, n_terms: int = 40) -> Array:
    """Squared coherence with no bias, after Olkin and Pratt. It can be negative.

    It is 1 − (1 − C)·₂F₁(1, 1; n; 1 − C), where n = 1/chance counts independent epochs. The series
    is cut, so that it stays finite with very few of them.
    """
    term = total = 1 - coherence
    for k in range(1, n_terms):
        term = term * (1 - coherence) * k / (1 / chance + k - 1)
        total = total + term
    return np.asarray(1 - total)


def pooled_debiased(coherencies: Array, n_epochs: Array, chances: Array) -> Array:
    """`debiased` over all the recordings along the first axis, each brought to one gain."""
    lengths = n_epochs * np.isfinite(coherencies)
    with np.errstate(invalid="ignore"):
        shares = lengths / lengths.sum(axis=0)
    chances = np.nan_to_num(chances)
    squared = np.abs((shares * np.nan_to_num(coherencies)).sum(axis=0)) ** 2
    chance = (shares**2 * chances).sum(axis=0)
    # Scaling each by its own power shrinks its coherency, by (1 − C)/4 times its chance level.
    shrinkage = (1 - squared) * ((shares * chances).sum(axis=0) - chance) / 4
    return debiased(squared * (1 + shrinkage) ** 2, chance)


def debiased_wpli(total: Array, absolute: Array, squares: Array) -> Array:
    """The squared weighted phase-lag index with no bias (Vinck et al. 2011). It can be negative.

    It takes the sums over epochs of the cross-spectrum's imaginary part, its modulus and its
    square.
    """
    below = absolute**2 - squares
    return np.asarray((total**2 - squares) / np.where(below > 0, below, np.nan))


def epoch_wpli(first: Array, second: Array) -> Array:
    """`debiased_wpli` between two signals' spectra, over epochs along the last axis."""
    lagged = (first * second.conj()).imag
    return debiased_wpli(*(own.sum(axis=-1) for own in (lagged, np.abs(lagged), lagged**2)))
