"""The chance of finding a difference between groups in one pair and band."""

import numpy as np

from rhythmlab.methods.linear_model import fit_coefficient
from rhythmlab.scenarios import N_RESAMPLES, PowerCurves


def _experiment(difference: float, n_each: int, rng: np.random.Generator) -> float:
    # Groups × subjects × measures. Half of the variance is common to a subject's measures.
    of_measure = rng.standard_normal((2, n_each, 56))
    of_subject = rng.standard_normal((2, n_each, 1))
    first, second = 0.3 + 0.1 * 0.5**0.5 * (of_measure + of_subject)
    first[:, 0] += difference
    groups = np.repeat([1.0, 0.0], n_each)
    intercept = np.ones((2 * n_each, 1))
    fit = fit_coefficient(np.r_[first, second], groups, intercept, groups, N_RESAMPLES, rng)
    return float(fit.p_corrected[0])


CURVES = PowerCurves(
    "Groups differ in one pair and band: maximum t",
    "28 pairs and 2 bands that correlate by 0.5; coherence has a standard deviation of 0.1 "
    "between subjects",
    "Difference in coherence",
    (0, 0.05, 0.1, 0.15, 0.2, 0.25),
    "subjects a group",
    (10, 20, 40),
    _experiment,
)
