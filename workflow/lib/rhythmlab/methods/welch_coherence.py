"""Coherence over overlapping Hamming epochs."""

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from scipy import fft
from scipy.linalg import blas

from rhythmlab.arrays import Array

_Z_95 = 1.959964
_EPOCHS_AT_ONCE = 127  # rows that lie a power of two apart would evict each other from the cache


def hamming(n_samples: int) -> Array:
    """The periodic Hamming window, as SciPy's spectral functions use.

    Args:
        n_samples: Its length, in samples.

    Returns:
        A weight for each sample, of at most 1.
    """
    return np.hamming(n_samples + 1)[:-1]


def epoch_spectra(data: Array, epoch_samples: int, step_samples: int) -> Array:
    """The Fourier transform of each epoch, less its mean and under a Hamming window.

    Args:
        data: Channels × samples, in any unit.
        epoch_samples: An epoch's length, in samples.
        step_samples: The step from one epoch's start to the next, in samples.

    Returns:
        Frequencies × channels × epochs of complex values, at the frequencies of `np.fft.rfft`.
        They are in the data's unit, and not scaled to a density.
    """
    window = hamming(epoch_samples)
    # One channel at a time passes through these buffers, and so stays in the cache.
    centred = np.empty(data.shape[1])
    epochs = sliding_window_view(centred, epoch_samples)[::step_samples]
    tapered = np.empty(epochs.shape)

    epoch_sums = np.empty((len(data), len(epochs)))
    spectra = np.empty((epoch_samples // 2 + 1, len(data), len(epochs)), dtype=complex)
    for channel, signal in enumerate(data):
        np.subtract(signal, signal.mean(), out=centred)
        np.einsum("es->e", epochs, out=epoch_sums[channel])
        np.multiply(epochs, window, out=tapered)
        np.fft.rfft(tapered, out=spectra[:, channel].T)
    # Less any large offset, a mean reaches only the two lowest bins of this window.
    spectra[:2] -= fft.rfft(window)[:2, None, None] * (epoch_sums / epoch_samples)
    return spectra


def cross_spectra(data: Array, epoch_samples: int, step_samples: int) -> Array:
    """The mean of X_i · conj(X_j) over `epoch_spectra`, for all channels i and j.

    Args:
        data: Channels × samples, in any unit.
        epoch_samples: An epoch's length, in samples.
        step_samples: The step from one epoch's start to the next, in samples.

    Returns:
        Frequencies × channels × channels, in the unit squared, and not scaled to a density.
    """
    n_epochs = (data.shape[1] - epoch_samples) // step_samples + 1
    cross = np.zeros((epoch_samples // 2 + 1, len(data), len(data)), dtype=complex)
    for first in range(0, n_epochs, _EPOCHS_AT_ONCE):
        stop = (first + _EPOCHS_AT_ONCE - 1) * step_samples + epoch_samples
        spectra = epoch_spectra(data[:, first * step_samples : stop], epoch_samples, step_samples)
        for at_frequency, total in zip(spectra, cross, strict=True):
            # This routine computes one triangle, and so does half the work.
            blas.zherk(1 / n_epochs, at_frequency.T, beta=1, c=total.T, trans=2, overwrite_c=True)
    # Mirroring the triangle counts the diagonal twice.
    cross += cross.conj().swapaxes(1, 2)
    diagonal = np.einsum("fcc->fc", cross)
    diagonal /= 2
    return cross


def coherency(cross: Array, first: Array, second: Array) -> Array:
    """The coherency of pairs of derivations, each a weighted sum of channels.

    Args:
        cross: Frequencies × channels × channels from `cross_spectra`, in any unit.
        first: Pairs × channels: the weights of each pair's first derivation.
        second: The same for its second.

    Returns:
        Pairs × frequencies of complex values. The squared modulus is the coherence, and the phase
        is positive where `first` leads. It is NaN where a derivation has no power.
    """

    def between(left: Array, right: Array) -> Array:
        return np.asarray(((left @ cross) * right).sum(axis=2).T)

    first_power = _real_power(between(first, first).real, first, cross)
    second_power = _real_power(between(second, second).real, second, cross)
    with np.errstate(invalid="ignore"):
        return np.asarray(between(first, second) / np.sqrt(first_power * second_power))


def epoch_coherency(first: Array, second: Array) -> Array:
    """The coherency of two signals, from their epochs' spectra.

    Args:
        first: … × epochs of complex spectra, in any unit.
        second: The same for the other signal. It broadcasts with `first`.

    Returns:
        That shape without the epochs: complex values with a modulus from 0 to 1, whose phase is
        positive where `first` leads. It is NaN where a signal has no power.
    """
    first_power = (first.real**2 + first.imag**2).sum(axis=-1)
    second_power = (second.real**2 + second.imag**2).sum(axis=-1)
    with np.errstate(invalid="ignore"):
        cross = (first * second.conj()).sum(axis=-1)
        return np.asarray(cross / np.sqrt(first_power * second_power))


def coherency_matrix(cross: Array, weights: Array) -> Array:
    """`coherency` between every two derivations.

    Args:
        cross: Frequencies × channels × channels from `cross_spectra`, in any unit.
        weights: Derivations × channels: the weights with which each sums the channels.

    Returns:
        Frequencies × derivations × derivations of complex values with a modulus from 0 to 1. The
        phase is positive where the row's derivation leads the column's.
    """
    is_each_channel = np.array_equal(weights, np.eye(cross.shape[1]))
    between = cross if is_each_channel else weights @ cross @ weights.T
    power = _real_power(np.einsum("fss->sf", between).real, weights, cross)
    scale = power.T**-0.5
    return np.asarray(between * (scale[:, :, None] * scale[:, None]))


def _real_power(power: Array, weights: Array, cross: Array) -> Array:
    """NaN for two identical channels, which leave only rounding error in their difference."""
    channel_power = np.einsum("fcc->cf", cross).real
    return np.where(power > 1e-12 * weights**2 @ channel_power, power, np.nan)


def coherence_interval(coherence: Array, n_epochs: Array | int) -> tuple[Array, Array]:
    """The 95% interval of squared coherence.

    arctanh |C| is close to normal, with variance 1 / (2n − 2).

    Args:
        coherence: |C|², in any shape, from 0 to 1.
        n_epochs: The number n of independent epochs. It broadcasts with `coherence`.

    Returns:
        The low and the high ends of |C|², each in that shape.
    """
    z = np.arctanh(np.sqrt(np.clip(coherence, 0, 1 - 1e-15)))
    margin = _Z_95 / np.sqrt(2 * n_epochs - 2)
    return np.tanh(np.maximum(z - margin, 0)) ** 2, np.tanh(z + margin) ** 2


def chance_coherence(starts: Array, epoch_samples: int) -> float:
    """The mean squared coherence of unrelated signals, allowing for the overlap of their epochs.

    Args:
        starts: A rising vector of the epochs' starts, in whole samples.
        epoch_samples: An epoch's length, in samples.

    Returns:
        |C|², from 0 to 1. Its inverse is the number of independent epochs.
    """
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
    """Squared coherence with no bias, after Olkin and Pratt.

    It is 1 − (1 − C)·₂F₁(1, 1; n; 1 − C), where n = 1/chance counts independent epochs.

    Args:
        coherence: |C|², in any shape, from 0 to 1.
        chance: The |C|² of unrelated signals, as from `chance_coherence`. It broadcasts with
            `coherence`.
        n_terms: Where the series is cut, so that it stays finite with very few epochs.

    Returns:
        |C|² in that shape. It can be negative.
    """
    term = 1 - coherence
    total = term
    for k in range(1, n_terms):
        term = term * (1 - coherence) * k / (1 / chance + k - 1)
        total = total + term
    return np.asarray(1 - total)


def pooled_debiased(coherencies: Array, n_epochs: Array, chances: Array) -> Array:
    """`debiased` coherence over several recordings together, each brought to one gain.

    Args:
        coherencies: Recordings × … of complex coherency; NaN where a recording has none.
        n_epochs: Each recording's number of epochs. It broadcasts to `coherencies`.
        chances: Each recording's `chance_coherence`. It broadcasts likewise.

    Returns:
        |C|², in the shape of one recording. It can be negative.
    """
    lengths = n_epochs * np.isfinite(coherencies)  # a missing value has no weight
    with np.errstate(invalid="ignore"):
        shares = lengths / lengths.sum(axis=0)
    chances = np.nan_to_num(chances)
    squared = np.abs((shares * np.nan_to_num(coherencies)).sum(axis=0)) ** 2
    chance = (shares**2 * chances).sum(axis=0)
    # Scaling each by its own power shrinks its coherency, by (1 − C)/4 times its chance level.
    shrinkage = (1 - squared) * ((shares * chances).sum(axis=0) - chance) / 4
    return debiased(squared * (1 + shrinkage) ** 2, chance)


def debiased_wpli(total: Array, absolute: Array, squares: Array) -> Array:
    """The squared weighted phase-lag index with no bias (Vinck et al. 2011).

    Args:
        total: The sum over epochs of the cross-spectrum's imaginary part, in any shape and unit.
        absolute: The sum of that part's absolute value, in the same shape and unit.
        squares: The sum of its square, in the same shape and that unit squared.

    Returns:
        The same shape, from −1 to 1. It is NaN unless two or more epochs have an imaginary part.
    """
    denominator = absolute**2 - squares
    return np.asarray((total**2 - squares) / np.where(denominator > 0, denominator, np.nan))


def epoch_wpli(first: Array, second: Array) -> Array:
    """`debiased_wpli` of two signals, from their epochs' spectra.

    Args:
        first: … × epochs of complex spectra, in any unit.
        second: The same for the other signal. It broadcasts with `first`.

    Returns:
        That shape without the epochs, from −1 to 1.
    """
    lagged = (first * second.conj()).imag
    return debiased_wpli(lagged.sum(axis=-1), np.abs(lagged).sum(axis=-1), (lagged**2).sum(axis=-1))
