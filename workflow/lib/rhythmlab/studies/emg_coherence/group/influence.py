"""Whether some epochs carry the coherence or the LFP's power, or hide the coherence."""

from collections.abc import Iterator
from functools import partial
from typing import Any

import numpy as np
import pandas as pd

from rhythmlab.arrays import Array
from rhythmlab.methods.epoch_tests import aligned_products
from rhythmlab.methods.influence import is_loud
from rhythmlab.screening.influence import check_influence
from rhythmlab.studies.emg_coherence.group.pooling import Units

_LEAST_MAGNITUDE, _LEAST_POWER = 0.04, 0.15


def carrying_epochs(units: Units, epochs: pd.DataFrame, n_tapers: int) -> Iterator[dict[str, Any]]:
    """`epochs` has a row per epoch and taper, at the peak."""
    at_peak = epochs.groupby(["recording", "condition"])
    for part in (part for unit in units.values() for part in unit):
        own = at_peak.get_group((part.recording, part.condition))
        lfp, emg = (_at_peak(own, name, n_tapers) for name in ("lfp", "emg"))
        terms = np.column_stack([aligned_products(lfp, emg), np.ones(len(lfp))])
        check = partial(
            check_influence,
            part.recording,
            units=("the epochs at {} s", part.onsets_s.round(1).tolist()),
        )

        # Loud artefacts can move the peak itself, so the whole band is checked too.
        power, cross = (
            (np.abs(part.spectra) ** 2).mean(axis=2),
            (part.spectra[0] * part.spectra[1].conj()).mean(axis=1),
        )
        whitened = (power / (np.median(power, axis=1, keepdims=True) + np.finfo(float).tiny)).mean(
            axis=2
        )
        loud = is_loud(whitened[0]) | is_loud(whitened[1])
        of_band = np.stack([*power, cross.real, cross.imag], axis=1)
        for name, own_terms, estimate, least_change in (
            ("|C|", terms, _magnitude, _LEAST_MAGNITUDE),
            ("the largest |C| in the movement's band", of_band, _largest, 2 * _LEAST_MAGNITUDE),
        ):
            yield from check(
                f"{name} in {part.condition}",
                terms=own_terms,
                estimate=estimate,
                least_change=least_change,
                loud=loud,
            )
        name = f"LFP power in {part.condition}, over its mean"
        yield from check(name, terms=terms, estimate=_power, least_change=_LEAST_POWER)


def _magnitude(sums: Array) -> Array:
    return np.asarray(np.hypot(sums[:, 2], sums[:, 3]) / np.sqrt(sums[:, 0] * sums[:, 1]))


def _largest(sums: Array) -> Array:
    return np.asarray(_magnitude(sums).max(axis=1))


def _power(sums: Array) -> Array:
    return np.asarray(sums[:, 0] / sums[:, 4])


def _at_peak(epochs: pd.DataFrame, signal: str, n_tapers: int) -> Array:
    """Epochs × tapers of the `lfp` or the `emg`, from a row for each."""
    values = epochs[f"{signal}_real"] + 1j * epochs[f"{signal}_imag"]
    return np.asarray(values).reshape(-1, n_tapers)
