"""Whether information depends on two phases separately, or on their combination.

Information comes as sites × slow bins × fast bins.
"""

from dataclasses import dataclass

import numpy as np

from rhythmlab.arrays import Array
from rhythmlab.methods.circular import bin_centres
from rhythmlab.methods.intervals import jackknife_error
from rhythmlab.methods.permutation import in_blocks, shuffles, tail_p
from rhythmlab.methods.phase_information import phase_smoother


@dataclass(frozen=True)
class Interaction:
    variance_share: float
    """The interaction's share of the variance of the smoothed mean."""
    p_anova: float
    cosine_depth: float
    """How far the fast phase's modulation swings with the slow phase, over the mean information."""
    p_cosine: float


def smooth(information: Array) -> Array:
    smoother = phase_smoother(information.shape[-1])
    return np.asarray(smoother @ information @ smoother.T)


def additive_cosine_fit(surface: Array) -> Array:
    wave, n_bins = np.exp(1j * bin_centres(len(surface))), len(surface)
    slow, fast = ((2 / n_bins * (surface.mean(axis) @ wave) * wave.conj()).real for axis in (1, 0))
    return np.asarray(surface.mean() + slow[:, None] + fast)


def interaction_tests(
    information: Array, n_permutations: int, rng: np.random.Generator
) -> Interaction:
    """The null permutes each site's slow bins, after taking out its two main effects."""
    n_bins = information.shape[1]
    residual = information - information.mean(axis=1, keepdims=True)
    residual = residual - residual.mean(axis=2, keepdims=True)
    wave = np.exp(1j * bin_centres(n_bins))
    # The fast phase's cosine, at its overall optimum.
    along = (wave * np.exp(-1j * np.angle(information.sum(axis=(0, 1)) @ wave))).real

    def statistics(totals: Array) -> Array:
        smoothed = smooth(totals)
        return np.column_stack([(smoothed**2).sum(axis=(1, 2)), np.abs(smoothed @ along @ wave)])

    def draw(size: int) -> Array:
        bins = np.arange(n_bins)
        return statistics(np.asarray(sum(site[shuffles(bins, size, rng)] for site in residual)))

    observed = statistics(residual.sum(axis=0)[None])[0]
    p_anova, p_cosine = tail_p(in_blocks(draw, n_permutations, 4 * n_bins**2), observed)
    share = observed[0] / (smooth(information.sum(axis=0)).var() * n_bins**2)
    return Interaction(share, p_anova, 4 * observed[1] / information.sum(), p_cosine)


def relative_interaction(information: Array) -> tuple[float, float]:
    """The share by which the fast phase's modulation swings with the slow phase, and its error.

    The error is a jackknife over sites.
    """
    wave = np.exp(1j * bin_centres(information.shape[1]))

    def share(means: Array) -> Array:
        fast = smooth(means) @ wave
        overall = fast.sum(axis=1, keepdims=True)
        return np.asarray(2 * np.abs((fast / overall).real @ wave))

    whole = share(information.mean(axis=0, keepdims=True))[0]
    return float(whole), float(jackknife_error(information, share))
