"""Spike counts by phase bin, for the calibration. No LFP is needed for these."""

import numpy as np

from rhythmlab.arrays import Array
from rhythmlab.methods.circular import bin_centres
from rhythmlab.methods.information import Design

N_BINS = 12


def site_counts(
    n_trials: int,
    rng: np.random.Generator,
    *,
    locking: float = 0,
    tuning: float = 0,
    coding: float = 0,
    burst_share: float = 0,
) -> tuple[Array, Design]:
    """Bins × trials. The rate varies between trials, and peaks at phase 0 by `locking`.

    Four objects move it by up to `tuning`, and that peaks at phase 0 by `coding`. A share of the
    spikes are followed by another in the next bin.
    """
    labels, other = rng.integers(4, size=(2, n_trials))
    cosine = np.cos(bin_centres(N_BINS))[:, None]
    preference = tuning * np.linspace(-1, 1, 4)[labels] * np.sqrt(1 + coding * cosine)
    spikes_per_bin = rng.lognormal(0, 0.4) * rng.gamma(10, 0.1, n_trials)
    rates = spikes_per_bin * (1 + locking * cosine) * (1 + preference)
    counts = rng.poisson(rates)
    if burst_share:
        counts = counts + np.roll(rng.binomial(counts, burst_share), 1, axis=0)
    return counts, Design(labels, other)
