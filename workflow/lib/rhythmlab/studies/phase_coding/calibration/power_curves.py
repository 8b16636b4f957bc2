"""The chance of finding that information depends on phase."""

import numpy as np

from rhythmlab.methods.phase_information import phase_dependence
from rhythmlab.scenarios import N_RESAMPLES, PowerCurves
from rhythmlab.studies.phase_coding.calibration.spike_model import site_counts


def _experiment(coding: float, n_sites: int, rng: np.random.Generator) -> float:
    sites = [site_counts(300, rng, tuning=0.3, coding=coding) for _ in range(n_sites)]
    information = np.array([design.explained_variance(counts) for counts, design in sites])
    return float(phase_dependence(information[:, None], N_RESAMPLES, 2, rng).p_rotated[0])


CURVES = PowerCurves(
    "Information depends on phase: bins rotated",
    "300 trials of about 12 spikes; four objects move the rate by up to 30%; no locking",
    "Modulation of information by phase",
    (0, 0.05, 0.1, 0.2, 0.3, 0.5),
    "sites",
    (5, 15, 45),
    _experiment,
)
