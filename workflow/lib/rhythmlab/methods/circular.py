"""Statistics of phases."""

import numpy as np
from scipy.special import i0e, i1e

from rhythmlab.arrays import Array


def rayleigh_p(plv: Array, n: Array | int) -> Array:
    """The chance of this resultant length among n uniform phases, by Zar's approximation."""
    return np.asarray(np.exp(np.sqrt(1 + 4 * n + 4 * n**2 * (1 - plv**2)) - (1 + 2 * n)))


def chance_resultant_squared(phasors: Array, trial: Array) -> Array:
    """From spikes × frequencies: the mean |Σ phasors|² if each trial were turned at random."""
    order = np.argsort(trial, kind="stable")
    starts = np.unique(trial[order], return_index=True)[1]
    return np.asarray((np.abs(np.add.reduceat(phasors[order], starts)) ** 2).sum(axis=0), float)


def trial_wise_p(total: Array, chance_squared: Array) -> Array:
    """Rayleigh's test with the trials as its units, so that bursts of spikes do not mislead it."""
    return np.asarray(
        np.exp(-(np.abs(total) ** 2) / np.where(chance_squared > 0, chance_squared, 1))
    )


def pairwise_phase_consistency(plv: Array, n: Array | int) -> Array:
    """The mean cosine between two spikes' phases (Vinck et al. 2010). Few spikes do not bias it."""
    return np.asarray(np.where(np.asarray(n) > 1, (n * plv**2 - 1) / np.maximum(n - 1, 1), np.nan))


def bin_centres(n_bins: int) -> Array:
    return -np.pi + 2 * np.pi * (np.arange(n_bins) + 0.5) / n_bins


def phase_bins(phase_rad: Array, n_bins: int) -> Array:
    return np.asarray(np.floor((phase_rad + np.pi) * (n_bins / (2 * np.pi))).astype(int) % n_bins)


def von_mises_kappa(resultant: Array | float) -> Array:
    """The maximum-likelihood concentration: the κ at which I₁/I₀ is the resultant length."""
    kappa = np.r_[0, np.geomspace(1e-4, 1e4, 4000)]
    return np.asarray(np.interp(resultant, i1e(kappa) / i0e(kappa), kappa))


def von_mises_profile(phase_rad: Array, kappa: Array | float, mean_rad: float = 0.0) -> Array:
    """A von Mises density scaled to a mean of 1."""
    return np.asarray(np.exp(kappa * (np.cos(phase_rad - mean_rad) - 1)) / i0e(kappa))


def profile_kappa(profiles: Array) -> Array:
    """The concentration of histograms over equal phase bins (the last axis)."""
    n_bins = profiles.shape[-1]
    resultant = np.abs(profiles @ np.exp(1j * bin_centres(n_bins))) / profiles.sum(axis=-1)
    return von_mises_kappa(resultant / np.sinc(1 / n_bins))  # binning shortens the resultant


def peak_to_peak(kappa: Array) -> Array:
    """Of a von Mises profile, as a share of its mean."""
    return np.asarray((1 - np.exp(-2 * kappa)) / i0e(kappa))


def circular_sd(phase_rad: Array, axis: int = 0) -> Array:
    resultant = np.minimum(np.abs(np.exp(1j * phase_rad).mean(axis=axis)), 1)
    return np.asarray(np.sqrt(-2 * np.log(resultant)) + 0.0)
