"""Phase-amplitude coupling as the mean of amplitude · exp(i·phase) (Canolty et al. 2006)."""

import numpy as np
from scipy.special import chndtr

from rhythmlab.arrays import Array
from rhythmlab.methods.circular import phase_bins
from rhythmlab.methods.permutation import in_blocks, shuffles, tail_p


def mean_vector(amplitude: Array, phasor: Array) -> complex:
    """The mean of amplitude · exp(i·phase).

    Args:
        amplitude: Trials × samples of the fast rhythm's envelope, in any unit.
        phasor: Trials × samples of the slow rhythm's exp(i·phase).

    Returns:
        A complex number in the amplitude's unit. Its angle is the phase at which the amplitude
        peaks.
    """
    return complex((amplitude * phasor).mean(dtype=complex))


def permuted_samples_p(amplitude: Array, phasor: Array) -> float:
    """The paper's test. Neighbouring samples are far from independent, so it rejects too often.

    Under permutation the mean vector is normal, with a known mean and variance, so none is drawn.

    Args:
        amplitude: Trials × samples of the fast rhythm's envelope, in any unit.
        phasor: Trials × samples of the slow rhythm's exp(i·phase).

    Returns:
        The chance of so long a mean vector with the samples in random order.
    """
    mean_phasor = phasor.mean(dtype=complex)
    variance = amplitude.var(dtype=float) * (1 - abs(mean_phasor) ** 2) / (amplitude.size - 1) / 2
    offset = abs(amplitude.mean(dtype=float) * mean_phasor) ** 2 / variance
    return float(1 - chndtr(abs(mean_vector(amplitude, phasor)) ** 2 / variance, 2, offset))


def shuffled_trials_p(
    amplitude: Array, phasor: Array, n_permutations: int, rng: np.random.Generator
) -> float:
    """Pairs each trial's amplitude with another's phase, which keeps both signals' time courses.

    Args:
        amplitude: Trials × samples of the fast rhythm's envelope, in any unit.
        phasor: Trials × samples of the slow rhythm's exp(i·phase).
        n_permutations: The number of random pairings.
        rng: The source of the pairings.

    Returns:
        The chance of so long a mean vector, with the amplitude's mean taken out.
    """
    centred = amplitude - amplitude.mean(dtype=float).astype(amplitude.dtype)
    # The amplitude's trials × the phase's trials, so that a pairing only picks its entries.
    products = (centred @ phasor.real.T.copy()) + 1j * (centred @ phasor.imag.T.copy())
    products = products.astype(complex)
    trials = np.arange(len(amplitude))

    def strength(order: Array) -> Array:
        return np.asarray(np.abs(products[trials, order].sum(axis=-1)))

    def draw(size: int) -> Array:
        return strength(shuffles(trials, size, rng))

    null = in_blocks(draw, n_permutations, len(trials))
    return float(tail_p(null, strength(trials)))


def power_by_phase(amplitude: Array, phasor: Array, centre_rad: float, n_bins: int) -> Array:
    """The fast rhythm's mean power in bins of the slow phase.

    Args:
        amplitude: Trials × samples of the fast rhythm's envelope, in any unit.
        phasor: Trials × samples of the slow rhythm's exp(i·phase).
        centre_rad: The phase that the bins count from, in radians.
        n_bins: The number of bins, from π before that phase to π after it.

    Returns:
        Each bin's power, as a multiple of the mean over the bins.
    """
    bins = phase_bins(np.angle(phasor).ravel() - centre_rad, n_bins)
    summed_power = np.bincount(bins, weights=amplitude.ravel() ** 2, minlength=n_bins)
    n_samples = np.bincount(bins, minlength=n_bins)
    power = summed_power / np.maximum(n_samples, 1)
    return np.asarray(power / power.mean())
