"""Summaries over sites that synchrony, coupling and the error trials share."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike
from scipy.special import chdtrc

from rhythmlab.arrays import Array
from rhythmlab.methods import circular
from rhythmlab.methods.intervals import binomial_p, bootstrap_margin, clustered_margin
from rhythmlab.methods.permutation import draw_counts
from rhythmlab.report.statistics import Statistic
from rhythmlab.studies.phase_coding.group.pooling import PHASE, mean_and_sem

HISTOGRAM = {
    **PHASE,
    "pairs_percent": "Pairs whose phase is in the bin",
    "fit_percent": "The fitted von Mises distribution",
}
PROFILE = {
    "phase_rad": "Centre of the phase bin, from each pair's own preferred phase",
    "relative": "Mean over pairs, each over its mean across bins",
    "relative_sem": "Its standard error",
    "fit": "The fitted von Mises profile",
}


def phase_histogram(
    name: str,
    phases_rad: Array,
    sessions: ArrayLike,
    n_bins: int,
    n_bootstraps: int,
    rng: np.random.Generator,
) -> tuple[pd.DataFrame, Statistic]:
    """The distribution of the pairs' phases with a von Mises fit, and the test of their mean."""
    n_pairs = len(phases_rad)
    phasors = np.exp(1j * phases_rad)
    mean_rad = float(np.angle(phasors.mean()))
    resultant = np.abs(phasors.mean())
    counts = np.bincount(circular.phase_bins(phases_rad, n_bins), minlength=n_bins)
    # Averaged over each bin, since the fit can be narrower than one.
    within_bins_rad = circular.bin_centres(100 * n_bins).reshape(n_bins, -1)
    fit = circular.von_mises_profile(within_bins_rad, circular.von_mises_kappa(resultant), mean_rad)
    table = pd.DataFrame(
        {
            "phase_rad": circular.bin_centres(n_bins),
            "pairs_percent": 100 * counts / n_pairs,
            "fit_percent": 100 / n_bins * fit.mean(axis=1) if n_pairs > 2 else np.nan,
        }
    )

    resampled_rad = np.angle(draw_counts(n_bootstraps, n_pairs, rng) @ phasors)
    margin_rad = bootstrap_margin(float(circular.circular_sd(resampled_rad)), n_pairs)
    row = Statistic(
        name,
        "Circular mean over pairs, with a bootstrap interval",
        mean_rad,
        n_pairs,
        ci_low=mean_rad - margin_rad,
        ci_high=mean_rad + margin_rad,
        p=float(circular.rayleigh_p(resultant, n_pairs)),
        test="Rayleigh, over pairs",
        caution="A session's pairs are not independent, so p rejects too often. Use "
        "trials_percent.",
    )
    # Turned so that their mean is at 0, far from where angles wrap.
    return table, allowing_for_sessions(row, phasors / phasors.mean(), sessions, np.angle)


def modulation(
    name: str, profiles: Array, sessions: ArrayLike, n_bootstraps: int, rng: np.random.Generator
) -> tuple[pd.DataFrame, Statistic]:
    """The mean of pairs × phase bins with a von Mises fit, and the depth of that fit."""
    n_pairs, n_bins = profiles.shape
    mean, sem = mean_and_sem(profiles)
    centres = circular.bin_centres(n_bins)
    fit = circular.von_mises_profile(centres, circular.profile_kappa(mean))
    table = pd.DataFrame({"phase_rad": centres, "relative": mean, "relative_sem": sem, "fit": fit})

    depth = float(depth_percent(mean))
    resampled = depth_percent(draw_counts(n_bootstraps, n_pairs, rng) @ profiles)
    margin = bootstrap_margin(resampled.std(), n_pairs)
    row = Statistic(
        name,
        "Peak to peak of the von Mises fit, with a bootstrap interval; n counts pairs",
        depth,
        n_pairs,
        ci_low=depth - margin,
        ci_high=depth + margin,
        caution="Aligning each pair to its own preferred phase gives some modulation even by "
        "chance.",
    )
    return table, allowing_for_sessions(row, profiles, sessions, depth_percent)


def depth_percent(profiles: Array) -> Array:
    """Peak to peak of the von Mises fit to each profile, whose last axis is the phase bins."""
    return 100 * circular.peak_to_peak(circular.profile_kappa(profiles))


def allowing_for_sessions(
    row: Statistic,
    terms: ArrayLike,
    sessions: ArrayLike,
    estimate: Callable[[Array], Array] = np.asarray,
) -> Statistic:
    """The interval over sites, widened to that over sessions if there are three to give one."""
    values = np.asarray(terms)
    known = np.empty(0, bool)
    if len(values):
        known = np.isfinite(values.reshape(len(values), -1)).all(axis=1)
    margin = clustered_margin(values[known], np.asarray(sessions)[known], estimate)
    if np.isnan(margin):
        return replace(
            row, caution=f"{row.caution} The interval speaks only of these sessions.".strip()
        )
    return replace(
        row,
        ci_low=min(row.ci_low, row.value - margin),
        ci_high=max(row.ci_high, row.value + margin),
    )


def share_significant(name: str, p: Array, alpha: float, test: str) -> Statistic:
    count = int((p < alpha).sum())
    description = f"Pairs with p < {alpha:g} by {test}; n counts pairs"
    chance = float(binomial_p(count, len(p), alpha))
    return Statistic(
        name, description, 100 * count / len(p), len(p), p=chance, test="Binomial over pairs"
    )


def over_sessions(share: Statistic, p: Array, sessions: Array) -> Statistic:
    """The share with a test that allows for a session's pairs sharing their trials and LFP."""
    of_pairs = pd.Series(p).dropna()
    of_sessions = of_pairs.groupby(np.asarray(sessions)[of_pairs.index]).agg(_simes_p)
    fisher_p = chdtrc(2 * len(of_sessions), -2 * np.log(of_sessions.clip(1e-300, 1)).sum())
    test = "Simes' test within each session, and Fisher's over sessions"
    return replace(share, p=float(fisher_p), test=test, origin="added")


def _simes_p(p: pd.Series) -> float:
    return float((p * len(p) / p.rank(method="max")).min())
