"""Whether information depends on phase, over recording sites (Siegel et al. 2009).

Information comes as sites × frequencies × phase bins. With Ī its mean over sites and
z = Σ Ī·exp(iφ), the phase-dependent information (PDI) is 2|z| / Σ Ī and the optimal phase is arg z.
Both sums are linear in the sites, so every resampling is a matrix product.
"""

from dataclasses import dataclass

import numpy as np
from scipy.special import stdtr

from rhythmlab.arrays import Array
from rhythmlab.methods.circular import bin_centres, circular_sd
from rhythmlab.methods.intervals import jackknife_error
from rhythmlab.methods.permutation import count_at_least, draw_counts, in_blocks, shuffles, tail_p


@dataclass(frozen=True)
class PhaseDependence:
    """Arrays over frequency. They are NaN where the mean information is not positive.

    The errors come from resampling the sites, and are NaN with only one.

    Attributes:
        profile: Frequencies × bins: the smoothed information, as a multiple of its mean over bins.
        profile_sem: Its standard error, in the same shape.
        pdi: The phase-dependent information: a cosine's amplitude, as a share of the mean.
        pdi_sem: Its standard error.
        phase_rad: The optimal phase, in radians.
        phase_sem_rad: Its standard error, in radians.
        p: That of the PDI, with each site's bins permuted.
        p_cluster: That of the cluster that the frequency is in; NaN outside clusters.
        p_rotated: As `p`, with each site's bins rotated. Bursts link neighbouring bins, and a
            rotation keeps that link.
        p_cluster_rotated: As `p_cluster`, with each site's bins rotated.
    """

    profile: Array
    profile_sem: Array
    pdi: Array
    pdi_sem: Array
    phase_rad: Array
    phase_sem_rad: Array
    p: Array
    p_cluster: Array
    p_rotated: Array
    p_cluster_rotated: Array


def hann_smoother(distances: Array, fwhm: float) -> Array:
    """The matrix that smooths with a Hann window.

    Args:
        distances: Points × points, in any unit.
        fwhm: The window's full width at half its height, in the same unit.

    Returns:
        Points × points of weights. Each row sums to 1.
    """
    weights = np.cos(np.pi * distances / (2 * fwhm)) ** 2 * (np.abs(distances) < fwhm)
    return np.asarray(weights / weights.sum(axis=1, keepdims=True))


def phase_smoother(n_bins: int) -> Array:
    """The matrix that smooths round the circle, with a window 90° wide at half its height.

    Args:
        n_bins: The number of phase bins.

    Returns:
        Bins × bins of weights. Each row sums to 1.
    """
    centres = bin_centres(n_bins)
    return hann_smoother(np.angle(np.exp(1j * (centres[:, None] - centres))), np.pi / 2)


def smooth_over_frequency(information: Array, freqs_hz: Array) -> Array:
    """Smooth with a window that is half an octave wide at half its height.

    Args:
        information: … × frequencies × phase bins, in any unit.
        freqs_hz: A vector of those frequencies, in Hz.

    Returns:
        The same shape and unit.
    """
    octaves = np.log2(freqs_hz)
    return np.asarray(hann_smoother(octaves[:, None] - octaves, 0.5) @ information)


def harmonic(n_bins: int) -> Array:
    """The weights with which `information @ harmonic(n_bins)` is z after smoothing over phase.

    Args:
        n_bins: The number of phase bins.

    Returns:
        A complex weight for each bin.
    """
    return np.asarray(phase_smoother(n_bins).T @ np.exp(1j * bin_centres(n_bins)))


def phase_dependence(
    information: Array, n_permutations: int, n_bootstraps: int, rng: np.random.Generator
) -> PhaseDependence:
    """Measure and test how information depends on phase.

    The nulls permute or rotate each site's bins, alike at all frequencies.

    Args:
        information: Sites × frequencies × phase bins, in any unit.
        n_permutations: The number of permutations, and of rotations.
        n_bootstraps: The number of resamples of the sites, for the errors.
        rng: The source of all three.

    Returns:
        The profile, the PDI and the optimal phase at each frequency, with errors and tests.
    """
    n_sites, n_freqs, n_bins = information.shape
    wave = harmonic(n_bins)
    smoother = phase_smoother(n_bins).T
    total = _positive(information.sum(axis=(0, 2)))
    z = information.sum(axis=0) @ wave
    pdi = 2 * np.abs(z) / total
    is_undefined = np.isnan(pdi)

    by_site_and_bin = information.transpose(0, 2, 1).reshape(-1, n_freqs)

    def permute(size: int) -> Array:
        waves = shuffles(wave, size * n_sites, rng).reshape(size, -1)
        return np.asarray(2 * np.abs(waves @ by_site_and_bin) / total)

    permuted = in_blocks(permute, n_permutations, n_sites * n_bins)

    drawn = np.tensordot(draw_counts(n_bootstraps, n_sites, rng), information, 1)
    drawn_total = drawn.sum(axis=2)
    with np.errstate(divide="ignore", invalid="ignore"):
        profile_sem = (n_bins * drawn @ smoother / drawn_total[..., None]).std(axis=0)
        pdi_sem = (2 * np.abs(drawn @ wave) / np.abs(drawn_total)).std(axis=0)
        phase_sem_rad = circular_sd(np.angle(drawn @ wave))
    has_no_error = is_undefined | (n_sites < 2)

    z_by_site = information @ wave

    def rotate(size: int) -> Array:
        turns = np.exp(2j * np.pi * rng.integers(n_bins, size=(size, n_sites)) / n_bins)
        return np.asarray(2 * np.abs(turns @ z_by_site) / total)

    rotated = in_blocks(rotate, n_permutations, n_sites + n_freqs)
    return PhaseDependence(
        profile=n_bins * information.sum(axis=0) @ smoother / total[:, None],
        profile_sem=np.where(has_no_error[:, None], np.nan, profile_sem),
        pdi=pdi,
        pdi_sem=np.where(has_no_error, np.nan, pdi_sem),
        phase_rad=np.where(is_undefined, np.nan, np.angle(z)),
        phase_sem_rad=np.where(has_no_error, np.nan, phase_sem_rad),
        p=np.where(is_undefined, np.nan, tail_p(permuted, pdi)),
        p_cluster=cluster_p(pdi, permuted),
        p_rotated=np.where(is_undefined, np.nan, tail_p(rotated, pdi)),
        p_cluster_rotated=cluster_p(pdi, rotated),
    )


def cluster_p(observed: Array, null: Array) -> Array:
    """Test clusters: runs of frequencies above the null's 95th percentile.

    Each cluster's mean is set against the highest mean of each permutation.

    Args:
        observed: A statistic at each frequency, in any unit, and not negative.
        null: Permutations × frequencies of it, in the same unit.

    Returns:
        At each frequency, the p of the cluster that it is in; NaN outside clusters.
    """
    spectra = np.nan_to_num(np.vstack([observed, null]))
    is_above = spectra > np.quantile(spectra, 0.95, axis=0)
    is_start = is_above & ~np.pad(is_above, ((0, 0), (1, 0)))[:, :-1]
    # Clusters are numbered from 1, through all the rows.
    cluster = np.where(is_above, np.cumsum(is_start).reshape(is_above.shape), 0)
    sums = np.bincount(cluster.ravel(), weights=spectra.ravel())
    means = sums / np.maximum(np.bincount(cluster.ravel()), 1)
    cluster_mean = np.where(is_above, means[cluster], 0)
    p = count_at_least(cluster_mean.max(axis=1, keepdims=True), cluster_mean[0]) / len(spectra)
    return np.where(is_above[0], p, np.nan)


def phase_order(
    first: Array, second: Array, n_permutations: int, rng: np.random.Generator
) -> tuple[Array, Array]:
    """Compare two objects' optimal phases, by swapping the objects within sites.

    Args:
        first: Sites × frequencies × phase bins of information on one object, in any unit.
        second: The same sites, shape and unit, for the other object.
        n_permutations: The number of random sets of swaps.
        rng: The source of the swaps.

    Returns:
        At each frequency: how much later the second's optimal phase is, in radians from −π to π,
        and a two-sided p.
    """
    wave = harmonic(first.shape[2])
    swaps = _swaps(len(first), n_permutations, rng)
    first_z, second_z = _swapped_sums(first @ wave, second @ wave, swaps)
    later_rad = np.angle(second_z * first_z.conj())
    p = count_at_least(np.abs(later_rad), np.abs(later_rad[0])) / len(later_rad)
    return later_rad[0], p


def phase_order_p(first: Array, second: Array) -> Array:
    """A test of phase order that holds if the objects differ in strength, as swapping does not.

    It is a jackknife t-test, over sites, of the cross product of the two mean vectors.

    Args:
        first: Sites × frequencies × phase bins of information on one object, in any unit.
        second: The same sites and shape, for the other object.

    Returns:
        A two-sided p at each frequency.
    """
    terms = np.stack([first, second], axis=1) @ harmonic(first.shape[2])

    def cross(means: Array) -> Array:
        return np.asarray((means[:, 1] * means[:, 0].conj()).imag)

    with np.errstate(divide="ignore", invalid="ignore"):
        t = cross(terms.mean(axis=0, keepdims=True))[0] / jackknife_error(terms, cross)
    return np.asarray(2 * stdtr(len(first) - 1, -np.abs(t)))


def centre_gap_octaves(first: Array, second: Array, freqs_hz: Array) -> tuple[float, float]:
    """How far the second PDI spectrum's centre of gravity lies above the first's.

    Args:
        first: Sites × frequencies × phase bins of information on one object, in any unit.
        second: The same sites and shape, for the other object.
        freqs_hz: A vector of those frequencies, in Hz.

    Returns:
        The gap and its error from a jackknife over sites, in octaves.
    """
    both = np.stack([first, second], axis=1)

    def gap(means: Array) -> Array:
        pdi = np.abs(means @ harmonic(first.shape[2])) / _positive(means.sum(axis=3))
        centres_octaves = pdi @ np.log2(freqs_hz) / pdi.sum(axis=2)
        return np.asarray(centres_octaves[:, 1] - centres_octaves[:, 0])

    gap_octaves = gap(both.mean(axis=0, keepdims=True))[0]
    return float(gap_octaves), float(jackknife_error(both, gap))


def centre_of_gravity_test(
    first: Array, second: Array, freqs_hz: Array, n_permutations: int, rng: np.random.Generator
) -> tuple[float, float, float]:
    """Compare the centres of two PDI spectra, on a logarithmic axis, by swaps within sites.

    Args:
        first: Sites × frequencies × phase bins of information on one object, in any unit.
        second: The same sites, shape and unit, for the other object.
        freqs_hz: A vector of those frequencies, in Hz.
        n_permutations: The number of random sets of swaps.
        rng: The source of the swaps.

    Returns:
        The first's centre and the second's, in Hz, and a two-sided p.
    """
    wave = harmonic(first.shape[2])
    swaps = _swaps(len(first), n_permutations, rng)
    # Objects × swaps × frequencies.
    z = np.array(_swapped_sums(first @ wave, second @ wave, swaps))
    totals = np.array(_swapped_sums(first.sum(axis=2), second.sum(axis=2), swaps))
    pdi = np.abs(z) / _positive(totals)
    centres_octaves = pdi @ np.log2(freqs_hz) / pdi.sum(axis=2)
    gaps = np.abs(centres_octaves[0] - centres_octaves[1])
    p = count_at_least(gaps, gaps[0]) / np.isfinite(gaps).sum() if np.isfinite(gaps[0]) else np.nan
    return float(2 ** centres_octaves[0, 0]), float(2 ** centres_octaves[1, 0]), float(p)


def _swaps(n_sites: int, n_permutations: int, rng: np.random.Generator) -> Array:
    """1 where a site's two objects change places. The first row is the data as they are."""
    return np.vstack([np.zeros(n_sites), rng.integers(2, size=(n_permutations, n_sites))])


def _swapped_sums(first: Array, second: Array, swaps: Array) -> tuple[Array, Array]:
    """Each object's sum over sites, as swaps × frequencies, from sites × frequencies."""
    moved = swaps @ (second - first)
    return first.sum(axis=0) + moved, second.sum(axis=0) - moved


def _positive(values: Array) -> Array:
    return np.where(values > 0, values, np.nan)
