"""The chance of finding that imagery raises an electrode's power."""

import numpy as np

from rhythmlab.methods.activation import activation, activation_p
from rhythmlab.scenarios import PowerCurves

_N_ELECTRODES = 64


def _experiment(increase_percent: float, n_cues: int, rng: np.random.Generator) -> float:
    task, rest = rng.lognormal(0, 0.25, (2, n_cues))
    value = activation(task * (1 + increase_percent / 100), rest)
    return _N_ELECTRODES * float(activation_p(value, 2 * n_cues))


CURVES = PowerCurves(
    "Imagery activates an electrode: Bonferroni t-test",
    f"{_N_ELECTRODES} electrodes; band power varies by 25% between epochs",
    "Increase in power (%)",
    (0, 10, 20, 30, 45, 60),
    "cues",
    (15, 30, 60),
    _experiment,
)
