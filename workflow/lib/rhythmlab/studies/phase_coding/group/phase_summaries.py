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
    phasors, centres, n = np.exp(1j * phases_rad), circular.bin_centres(n_bins), len(phases_rad)
    mean_rad, resultant = float(np.angle(phasors.mean())), np.abs(phasors.mean())
    # Averaged over each bin, since the fit can be narrower than one.
    fine = circular.bin_centres(100 * n_bins).reshape(n_bins, -1)
    fit = circular.von_mises_profile(fine, circular.von_mises_kappa(resultant), mean_rad)
    table = pd.DataFrame(
        {
            "phase_rad": centres,
            "pairs_percent": 100
            * np.bincount(circular.phase_bins(phases_rad, n_bins), minlength=n_bins)
            / n,
            "fit_percent": 100 / n_bins * fit.mean(axis=1) if n > 2 else np.nan,
        }
    )
    sem = float(circular.circular_sd(np.angle(draw_counts(n_bootstraps, n, rng) @ phasors)))
    interval = mean_rad - bootstrap_margin(sem, n), mean_rad + bootstrap_margin(sem, n)
    description = "Circular mean over pairs, with a bootstrap interval"
    p = float(circular.rayleigh_p(resultant, n))
    caution = "A session's pairs are not independent, so p rejects too often. Use trials_percent."
    row = Statistic(
        name, description, mean_rad, n, *interval, p, "Rayleigh, over pairs", caution=caution
    )
    return table, allowing_for_sessions(row, phasors / phasors.mean(), sessions, np.angle)


def modulation(
    name: str, profiles: Array, sessions: ArrayLike, n_bootstraps: int, rng: np.random.Generator
) -> tuple[pd.DataFrame, Statistic]:
    """From pairs × bins."""
    (mean, sem) = mean_and_sem(profiles)
    centres = circular.bin_centres(profiles.shape[1])
    n = len(profiles)
    kappa = circular.profile_kappa(mean)
    fit = circular.von_mises_profile(centres, kappa)
    table = pd.DataFrame({"phase_rad": centres, "relative": mean, "relative_sem": sem, "fit": fit})
    drawn, depth = _depth(draw_counts(n_bootstraps, n, rng) @ profiles), float(_depth(mean))
    margin = bootstrap_margin(drawn.std(), n)
    row = Statistic(
        name,
        "Peak to peak of the von Mises fit, with a bootstrap interval; n counts pairs",
        depth,
        n,
        depth - margin,
        depth + margin,
        caution="Aligning each pair to its own preferred phase gives some modulation even by "
        "chance.",
    )
    return table, allowing_for_sessions(row, profiles, sessions, _depth)


def _depth(profiles: Array) -> Array:
    return 100 * circular.peak_to_peak(circular.profile_kappa(profiles))


def allowing_for_sessions(
    row: Statistic,
    terms: ArrayLike,
    sessions: ArrayLike,
    estimate: Callable[[Array], Array] = np.asarray,
) -> Statistic:
    """The interval over sites, widened to that over sessions if there are three to give one."""
    values = np.asarray(terms)
    known = (
        np.isfinite(values.reshape(len(values), -1)).all(axis=1)
        if len(values)
        else np.empty(0, bool)
    )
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
    pairs = pd.Series(p).dropna()
    by_session = pairs.groupby(np.asarray(sessions)[pairs.index])
    simes = by_session.agg(lambda own: (own * len(own) / own.rank(method="max")).min())
    combined = chdtrc(2 * len(simes), -2 * np.log(simes.clip(1e-300, 1)).sum())
    test = "Simes' test within each session, and Fisher's over sessions"
    return replace(share, p=float(combined), test=test, origin="added")
