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
    """Two tests of whether the slow and the fast phase interact. None of the numbers has a unit.

    Attributes:
        variance_share: The interaction's share of the variance of the smoothed mean, from 0 to 1.
        p_anova: The permutation p of that interaction.
        cosine_depth: How far the fast phase's modulation swings with the slow phase, over the mean
            information.
        p_cosine: The permutation p of that swing.
    """

    variance_share: float
    p_anova: float
    cosine_depth: float
    p_cosine: float


def smooth(information: Array) -> Array:
    """Smooth over both phases with `phase_smoother`.

    Args:
        information: … × slow bins × as many fast bins, in any unit.

    Returns:
        The same shape and unit.
    """
    smoother = phase_smoother(information.shape[-1])
    return np.asarray(smoother @ information @ smoother.T)


def additive_cosine_fit(surface: Array) -> Array:
    """Fit a constant, plus a cosine of the slow phase, plus a cosine of the fast phase.

    Args:
        surface: Slow bins × as many fast bins, in any unit.

    Returns:
        The fit, in the same shape and unit.
    """
    n_bins = len(surface)
    wave = np.exp(1j * bin_centres(n_bins))

    def cosine(profile: Array) -> Array:
        return np.asarray((2 / n_bins * (profile @ wave) * wave.conj()).real)

    slow = cosine(surface.mean(axis=1))
    fast = cosine(surface.mean(axis=0))
    return np.asarray(surface.mean() + slow[:, None] + fast)


def interaction_tests(
    information: Array, n_permutations: int, rng: np.random.Generator
) -> Interaction:
    """Test the interaction by permuting each site's slow bins, less its two main effects.

    Args:
        information: Sites × slow bins × as many fast bins, in any unit.
        n_permutations: The number of permutations.
        rng: The source of the permutations.

    Returns:
        Two sizes of the interaction, each with its p.
    """
    n_bins = information.shape[1]
    residual = information - information.mean(axis=1, keepdims=True)
    residual = residual - residual.mean(axis=2, keepdims=True)
    wave = np.exp(1j * bin_centres(n_bins))
    best_fast_rad = np.angle(information.sum(axis=(0, 1)) @ wave)
    fast_cosine = (wave * np.exp(-1j * best_fast_rad)).real

    def statistics(totals: Array) -> Array:
        """Resamples × (sum of squares, swing), from resamples × slow bins × fast bins."""
        smoothed = smooth(totals)
        squares = (smoothed**2).sum(axis=(1, 2))
        swing = np.abs(smoothed @ fast_cosine @ wave)
        return np.column_stack([squares, swing])

    def draw(size: int) -> Array:
        bins = np.arange(n_bins)
        totals = sum(site[shuffles(bins, size, rng)] for site in residual)
        return statistics(np.asarray(totals))

    observed = statistics(residual.sum(axis=0)[None])[0]
    p_anova, p_cosine = tail_p(in_blocks(draw, n_permutations, 4 * n_bins**2), observed)
    squares, swing = observed
    total_squares = smooth(information.sum(axis=0)).var() * n_bins**2
    return Interaction(squares / total_squares, p_anova, 4 * swing / information.sum(), p_cosine)


def relative_interaction(information: Array) -> tuple[float, float]:
    """The share by which the fast phase's modulation swings with the slow phase.

    Args:
        information: Sites × slow bins × as many fast bins, in any unit.

    Returns:
        The share (not in percent), and its error from a jackknife over sites.
    """
    wave = np.exp(1j * bin_centres(information.shape[1]))

    def share(means: Array) -> Array:
        fast = smooth(means) @ wave
        overall = fast.sum(axis=1, keepdims=True)
        return np.asarray(2 * np.abs((fast / overall).real @ wave))

    whole = share(information.mean(axis=0, keepdims=True))[0]
    return float(whole), float(jackknife_error(information, share))
