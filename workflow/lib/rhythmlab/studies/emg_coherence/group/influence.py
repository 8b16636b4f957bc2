"""Whether a few epochs carry the coherence or the LFP's power at the movement's peak."""

from collections.abc import Iterator
from typing import Any

import numpy as np
import pandas as pd

from rhythmlab.arrays import Array
from rhythmlab.methods.epoch_tests import aligned_products
from rhythmlab.screening.influence import check_influence

_LEAST_MAGNITUDE, _LEAST_POWER = 0.04, 0.15


def carrying_epochs(epochs: pd.DataFrame, n_tapers: int) -> Iterator[dict[str, Any]]:
    """From a row per epoch and taper."""
    for (recording, condition), own in epochs.groupby(["recording", "condition"], sort=False):
        lfp, emg = (_at_peak(own, name, n_tapers) for name in ("lfp", "emg"))
        terms = np.column_stack([aligned_products(lfp, emg), np.ones(len(lfp))])
        names = ("the epochs at {} s", own["onset_s"][::n_tapers].round(1).tolist())
        for name, estimate, least_change in (
            (f"|C| in {condition}", _magnitude, _LEAST_MAGNITUDE),
            (f"LFP power in {condition}, over its mean", _power, _LEAST_POWER),
        ):
            yield from check_influence(recording, name, names, terms, estimate, least_change)


def _magnitude(sums: Array) -> Array:
    return np.asarray(np.hypot(sums[:, 2], sums[:, 3]) / np.sqrt(sums[:, 0] * sums[:, 1]))


def _power(sums: Array) -> Array:
    return np.asarray(sums[:, 0] / sums[:, 4])


def _at_peak(epochs: pd.DataFrame, signal: str, n_tapers: int) -> Array:
    """Epochs × tapers of the `lfp` or the `emg`, from a row for each."""
    values = epochs[f"{signal}_real"] + 1j * epochs[f"{signal}_imag"]
    return np.asarray(values).reshape(-1, n_tapers)
