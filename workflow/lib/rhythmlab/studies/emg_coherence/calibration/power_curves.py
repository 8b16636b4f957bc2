"""The chance of finding that one condition locks more than another, in one recording."""

import numpy as np

from rhythmlab.methods.epoch_tests import aligned_products, compare_coherence
from rhythmlab.scenarios import N_RESAMPLES, PowerCurves

_BASELINE = 0.15
_N_TAPERS = 5


def _experiment(ratio: float, n_epochs: int, rng: np.random.Generator) -> float:
    sides = []
    for magnitude in (ratio * _BASELINE, _BASELINE):
        # Epochs × tapers of Fourier coefficients: two real draws make a complex one.
        emg, unrelated = rng.standard_normal((2, n_epochs, 2 * _N_TAPERS)).view(complex)
        lfp = magnitude * emg + (1 - magnitude**2) ** 0.5 * unrelated
        sides.append(aligned_products(lfp, emg))
    return compare_coherence([(sides[0], sides[1])], _N_TAPERS, N_RESAMPLES, rng).p


CURVES = PowerCurves(
    "Locking differs between conditions: epochs permuted",
    f"Broadband signals, {_N_TAPERS} tapers, and a baseline |C| of {_BASELINE}",
    "|C| over its baseline",
    (1, 1.25, 1.5, 2, 2.5, 3),
    "epochs a condition",
    (30, 100, 300),
    _experiment,
)
