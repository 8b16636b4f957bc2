"""Statistics of phases."""

import numpy as np
from scipy.special import i0e, i1e

from rhythmlab.arrays import Array


def rayleigh_p(plv: Array, n: Array | int) -> Array:
    """The chance of this resultant length among uniform phases, by Zar's approximation.

    Args:
        plv: Phase-locking values (mean resultant lengths) of any shape, from 0 to 1.
        n: The number of phases behind each. It broadcasts with `plv`.

    Returns:
        A p for each value.
    """
    return np.asarray(np.exp(np.sqrt(1 + 4 * n + 4 * n**2 * (1 - plv**2)) - (1 + 2 * n)))


def chance_resultant_squared(phasors: Array, trial: Array) -> Array:
    """The mean |Σ phasors|² if each trial were turned by a random angle.

    Args:
        phasors: Spikes × frequencies of complex numbers of modulus 1.
        trial: A vector of each spike's trial.

    Returns:
        A value for each frequency, with no unit.
    """
    order = np.argsort(trial, kind="stable")
    _, trial_starts = np.unique(trial[order], return_index=True)
    trial_sums = np.add.reduceat(phasors[order], trial_starts)
    return np.asarray((np.abs(trial_sums) ** 2).sum(axis=0), float)


def trial_wise_p(total: Array, chance_squared: Array) -> Array:
    """Rayleigh's test with the trials as its units, so that bursts of spikes do not mislead it.

    Args:
        total: The complex sum of the spikes' unit phasors, in any shape.
        chance_squared: The same shape, from `chance_resultant_squared`.

    Returns:
        A p for each sum.
    """
    return np.asarray(
        np.exp(-(np.abs(total) ** 2) / np.where(chance_squared > 0, chance_squared, 1))
    )


def pairwise_phase_consistency(plv: Array, n: Array | int) -> Array:
    """The mean cosine between two spikes' phases (Vinck et al. 2010). Few spikes do not bias it.

    Args:
        plv: Phase-locking values of any shape, from 0 to 1.
        n: The number of spikes behind each. It broadcasts with `plv`.

    Returns:
        A value from −1 to 1 for each; NaN with under two spikes.
    """
    return np.asarray(np.where(np.asarray(n) > 1, (n * plv**2 - 1) / np.maximum(n - 1, 1), np.nan))


def bin_centres(n_bins: int) -> Array:
    """The centres of equal bins of phase from −π to π.

    Args:
        n_bins: The number of bins.

    Returns:
        A phase for each bin, in radians.
    """
    return -np.pi + 2 * np.pi * (np.arange(n_bins) + 0.5) / n_bins


def phase_bins(phase_rad: Array, n_bins: int) -> Array:
    """Which of the bins of `bin_centres` each phase falls in.

    Args:
        phase_rad: Phases of any shape, in radians. They wrap around.
        n_bins: The number of bins.

    Returns:
        The same shape: indices from 0 to `n_bins` − 1.
    """
    return np.asarray(np.floor((phase_rad + np.pi) * (n_bins / (2 * np.pi))).astype(int) % n_bins)


def von_mises_kappa(resultant: Array | float) -> Array:
    """The maximum-likelihood concentration: the κ at which I₁/I₀ is the resultant length.

    Args:
        resultant: Mean resultant lengths of any shape, from 0 to 1.

    Returns:
        A κ for each, with no unit, and at most 10,000.
    """
    kappa = np.r_[0, np.geomspace(1e-4, 1e4, 4000)]
    return np.asarray(np.interp(resultant, i1e(kappa) / i0e(kappa), kappa))


def von_mises_profile(phase_rad: Array, kappa: Array | float, mean_rad: float = 0.0) -> Array:
    """A von Mises density scaled to a mean of 1.

    Args:
        phase_rad: Phases of any shape, in radians.
        kappa: The concentration, with no unit. It broadcasts with `phase_rad`.
        mean_rad: The phase of the peak, in radians.

    Returns:
        The density at each phase, as a multiple of its mean over the circle.
    """
    return np.asarray(np.exp(kappa * (np.cos(phase_rad - mean_rad) - 1)) / i0e(kappa))


def profile_kappa(profiles: Array) -> Array:
    """The von Mises concentration of histograms of phase.

    Args:
        profiles: … × the bins of `bin_centres`, as counts or in any other unit.

    Returns:
        A κ for each histogram, with no unit.
    """
    n_bins = profiles.shape[-1]
    resultant = np.abs(profiles @ np.exp(1j * bin_centres(n_bins))) / profiles.sum(axis=-1)
    return von_mises_kappa(resultant / np.sinc(1 / n_bins))  # binning shortens the resultant


def peak_to_peak(kappa: Array) -> Array:
    """The depth of a von Mises profile, from its peak to its trough.

    Args:
        kappa: Concentrations of any shape, with no unit.

    Returns:
        A depth for each, as a share of the profile's mean.
    """
    return np.asarray((1 - np.exp(-2 * kappa)) / i0e(kappa))


def circular_sd(phase_rad: Array, axis: int = 0) -> Array:
    """The circular standard deviation, √(−2 ln R), where R is the mean resultant length.

    Args:
        phase_rad: Phases of any shape, in radians.
        axis: The axis over which they scatter.

    Returns:
        The shape of `phase_rad` without that axis, in radians.
    """
    resultant = np.minimum(np.abs(np.exp(1j * phase_rad).mean(axis=axis)), 1)
    return np.asarray(np.sqrt(-2 * np.log(resultant)) + 0.0)  # adding 0 turns −0 into 0
