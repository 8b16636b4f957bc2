"""The chance of finding that misses have more events than hits."""

import numpy as np

from rhythmlab.methods.effect_sizes import one_sample_t_p
from rhythmlab.scenarios import PowerCurves

# Of hits in the paper's recordings.
_RATE = 1.16
_FANO = 1.7


def _experiment(ratio: float, n_subjects: int, rng: np.random.Generator) -> float:
    subject_ratios = ratio * rng.lognormal(-0.02, 0.2, n_subjects)
    rates = _RATE * np.array([np.ones(n_subjects), subject_ratios])
    # Trials × (hits, misses) × subjects, with these means and this Fano factor.
    counts = rng.negative_binomial(rates / (_FANO - 1), 1 / _FANO, (100, 2, n_subjects))
    hits, misses = counts.mean(axis=0)
    return float(one_sample_t_p(hits - misses))


CURVES = PowerCurves(
    "More events before misses: one-sided paired t",
    f"100 trials a condition; {_RATE} events a hit, with a Fano factor of {_FANO}; the ratio "
    "varies by 20% between subjects",
    "Events on misses / hits",
    (1, 1.05, 1.1, 1.2, 1.3, 1.5),
    "subjects",
    (6, 10, 20),
    _experiment,
)
