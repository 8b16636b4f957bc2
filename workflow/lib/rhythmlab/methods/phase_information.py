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
    """Arrays over frequency. They are NaN where the mean information is not positive."""

    profile: Array
    """Frequencies × bins: smoothed, over its mean."""
    profile_sem: Array
    pdi: Array
    pdi_sem: Array
    phase_rad: Array
    phase_sem_rad: Array
    p: Array
    p_cluster: Array
    """That of the cluster that the frequency is in; NaN outside clusters."""
    p_rotated: Array
    """As `p`, with each site's bins rotated. Bursts link neighbouring bins, and that keeps it."""
    p_cluster_rotated: Array


def hann_smoother(distances: Array, fwhm: float) -> Array:
    """A matrix whose rows are weights that sum to 1."""
    weights = np.cos(np.pi * distances / (2 * fwhm)) ** 2 * (np.abs(distances) < fwhm)
    return np.asarray(weights / weights.sum(axis=1, keepdims=True))


def phase_smoother(n_bins: int) -> Array:
    """Circular, and 90° wide at half its height."""
    centres = bin_centres(n_bins)
    return hann_smoother(np.angle(np.exp(1j * (centres[:, None] - centres))), np.pi / 2)


def smooth_over_frequency(information: Array, freqs_hz: Array) -> Array:
    """Half an octave wide at half its height."""
    octaves = np.log2(freqs_hz)
    return np.asarray(hann_smoother(octaves[:, None] - octaves, 0.5) @ information)


def harmonic(n_bins: int) -> Array:
    """`information @ harmonic` is z after smoothing over phase."""
    return np.asarray(phase_smoother(n_bins).T @ np.exp(1j * bin_centres(n_bins)))


def phase_dependence(
    information: Array, n_permutations: int, n_bootstraps: int, rng: np.random.Generator
) -> PhaseDependence:
    """The null permutes each site's bins, alike at all frequencies. Errors resample the sites."""
    n_sites, n_freqs, n_bins = information.shape
    wave, total = harmonic(n_bins), _positive(information.sum(axis=(0, 2)))
    z = information.sum(axis=0) @ wave
    pdi = 2 * np.abs(z) / total

    by_site_and_bin = information.transpose(0, 2, 1).reshape(-1, n_freqs)

    def draw(size: int) -> Array:
        waves = shuffles(wave, size * n_sites, rng).reshape(size, -1)
        return np.asarray(2 * np.abs(waves @ by_site_and_bin) / total)

    null = in_blocks(draw, n_permutations, n_sites * n_bins)
    p = np.where(np.isnan(pdi), np.nan, tail_p(null, pdi))

    drawn = np.tensordot(draw_counts(n_bootstraps, n_sites, rng), information, 1)
    drawn_total = drawn.sum(axis=2)
    smoother = phase_smoother(n_bins).T
    with np.errstate(divide="ignore", invalid="ignore"):
        errors = [
            (n_bins * drawn @ smoother / drawn_total[..., None]).std(axis=0),
            (2 * np.abs(drawn @ wave) / np.abs(drawn_total)).std(axis=0),
            circular_sd(np.angle(drawn @ wave)),
        ]
    defined, of_sites = np.where(np.isnan(pdi), np.nan, 1), information @ wave

    def rotate(size: int) -> Array:
        turns = np.exp(2j * np.pi * rng.integers(n_bins, size=(size, n_sites)) / n_bins)
        return np.asarray(2 * np.abs(turns @ of_sites) / total)

    rotated = in_blocks(rotate, n_permutations, n_sites + n_freqs)
    several = defined * (1 if n_sites > 1 else np.nan)
    return PhaseDependence(
        profile=n_bins * information.sum(axis=0) @ smoother / total[:, None],
        profile_sem=errors[0] * several[:, None],
        pdi=pdi,
        pdi_sem=errors[1] * several,
        phase_rad=np.angle(z) * defined,
        phase_sem_rad=errors[2] * several,
        p=p,
        p_cluster=cluster_p(pdi, null),
        p_rotated=tail_p(rotated, pdi) * defined,
        p_cluster_rotated=cluster_p(pdi, rotated),
    )


def cluster_p(observed: Array, null: Array) -> Array:
    """Clusters are runs above the null's 95th percentile. Each one's mean is set against the
    highest mean of each permutation.
    """
    spectra = np.nan_to_num(np.vstack([observed, null]))
    above = spectra > np.quantile(spectra, 0.95, axis=0)
    starts = above & ~np.pad(above, ((0, 0), (1, 0)))[:, :-1]
    cluster = np.cumsum(starts).reshape(above.shape) * above
    means = np.bincount(cluster.ravel(), spectra.ravel()) / np.maximum(
        np.bincount(cluster.ravel()), 1
    )
    of_bin = means[cluster] * above
    p = count_at_least(of_bin.max(axis=1, keepdims=True), of_bin[0]) / len(spectra)
    return np.where(above[0], p, np.nan)


def phase_order(
    first: Array, second: Array, n_permutations: int, rng: np.random.Generator
) -> tuple[Array, Array]:
    """How much later the second's optimal phase is at each frequency, and a two-sided p."""
    wave = harmonic(first.shape[2])
    one, two = _swapped_sums(first @ wave, second @ wave, _swaps(len(first), n_permutations, rng))
    later = np.angle(two * one.conj())
    return later[0], count_at_least(np.abs(later), np.abs(later[0])) / len(later)


def phase_order_p(first: Array, second: Array) -> Array:
    """A two-sided p that holds if the objects differ in strength, which swapping them does not.

    It is a jackknife t-test, over sites, of the cross product of the two mean vectors.
    """
    terms, n = np.stack([first, second], axis=1) @ harmonic(first.shape[2]), len(first)

    def cross(means: Array) -> Array:
        return np.asarray((means[:, 1] * means[:, 0].conj()).imag)

    with np.errstate(divide="ignore", invalid="ignore"):
        t = cross(terms.mean(axis=0, keepdims=True))[0] / jackknife_error(terms, cross)
    return np.asarray(2 * stdtr(n - 1, -np.abs(t)))


def centre_gap_octaves(first: Array, second: Array, freqs_hz: Array) -> tuple[float, float]:
    """How far the second's centre of gravity lies above the first's, and its jackknife error."""
    both = np.stack([first, second], axis=1)

    def gap(means: Array) -> Array:
        pdi = np.abs(means @ harmonic(first.shape[2])) / _positive(means.sum(axis=3))
        return np.asarray(np.diff(pdi @ np.log2(freqs_hz) / pdi.sum(axis=2))[:, 0])

    return float(gap(both.mean(axis=0, keepdims=True))[0]), float(jackknife_error(both, gap))


def centre_of_gravity_test(
    first: Array, second: Array, freqs_hz: Array, n_permutations: int, rng: np.random.Generator
) -> tuple[float, float, float]:
    """The centres in Hz of the two PDI spectra, on a logarithmic axis, and a two-sided p."""
    wave, swaps = harmonic(first.shape[2]), _swaps(len(first), n_permutations, rng)
    z = np.array(_swapped_sums(first @ wave, second @ wave, swaps))
    pdi = np.abs(z) / _positive(
        np.array(_swapped_sums(first.sum(axis=2), second.sum(axis=2), swaps))
    )
    centres = pdi @ np.log2(freqs_hz) / pdi.sum(axis=2)
    gaps = np.abs(centres[0] - centres[1])
    p = count_at_least(gaps, gaps[0]) / np.isfinite(gaps).sum() if np.isfinite(gaps[0]) else np.nan
    return float(2 ** centres[0, 0]), float(2 ** centres[1, 0]), float(p)


def _swaps(n_sites: int, n_permutations: int, rng: np.random.Generator) -> Array:
    """1 where a site's two objects change places. The first row is the data as they are."""
    return np.vstack([np.zeros(n_sites), rng.integers(2, size=(n_permutations, n_sites))])


def _swapped_sums(first: Array, second: Array, swaps: Array) -> tuple[Array, Array]:
    moved = swaps @ (second - first)
    return first.sum(axis=0) + moved, second.sum(axis=0) - moved


def _positive(values: Array) -> Array:
    return np.where(values > 0, values, np.nan)
