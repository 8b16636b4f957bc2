"""Phase-amplitude coupling as the mean of amplitude · exp(i·phase) (Canolty et al. 2006).

Amplitudes and unit phasors are trials × samples.
"""

import numpy as np
from scipy.special import chndtr

from rhythmlab.arrays import Array
from rhythmlab.methods.circular import phase_bins
from rhythmlab.methods.permutation import in_blocks, shuffles, tail_p


def mean_vector(amplitude: Array, phasor: Array) -> complex:
    """Its angle is the phase at which the amplitude peaks."""
    return complex((amplitude * phasor).mean(dtype=complex))


def permuted_samples_p(amplitude: Array, phasor: Array) -> float:
    """The paper's test. Neighbouring samples are far from independent, so it rejects too often.

    Under permutation the mean vector is normal, with a known mean and variance, so none is drawn.
    """
    mean_phasor = phasor.mean(dtype=complex)
    variance = amplitude.var(dtype=float) * (1 - abs(mean_phasor) ** 2) / (amplitude.size - 1) / 2
    offset = abs(amplitude.mean(dtype=float) * mean_phasor) ** 2 / variance
    return float(1 - chndtr(abs(mean_vector(amplitude, phasor)) ** 2 / variance, 2, offset))


def shuffled_trials_p(
    amplitude: Array, phasor: Array, n_permutations: int, rng: np.random.Generator
) -> float:
    """Pairs each trial's amplitude with another's phase, which keeps both signals' time courses."""
    centred = amplitude - amplitude.mean(dtype=float).astype(amplitude.dtype)
    products = (centred @ phasor.real.T.copy()) + 1j * (centred @ phasor.imag.T.copy())
    products, trials = products.astype(complex), np.arange(len(amplitude))

    def strength(order: Array) -> Array:
        return np.asarray(np.abs(products[trials, order].sum(axis=-1)))

    null = in_blocks(lambda n: strength(shuffles(trials, n, rng)), n_permutations, len(trials))
    return float(tail_p(null, strength(trials)))


def power_by_phase(amplitude: Array, phasor: Array, centre_rad: float, n_bins: int) -> Array:
    """Mean power in bins of phase relative to `centre_rad`, over its mean."""
    bins = phase_bins(np.angle(phasor).ravel() - centre_rad, n_bins)
    power = np.bincount(bins, amplitude.ravel() ** 2, n_bins) / np.maximum(
        np.bincount(bins, None, n_bins), 1
    )
    return np.asarray(power / power.mean())
