"""What the screening cost, and whether some epochs carry or hide the coherence, or the power."""

from collections.abc import Iterator
from typing import Any

import numpy as np
import pandas as pd

from rhythmlab.arrays import Analysis, Array
from rhythmlab.methods.epoch_tests import aligned_products
from rhythmlab.methods.influence import is_loud
from rhythmlab.screening.findings import COUNTS
from rhythmlab.screening.influence import Units, check_influence
from rhythmlab.studies.emg_coherence.group.pooling import Part, parts_by_unit

_LEAST_MAGNITUDE = 0.04
_LEAST_POWER = 0.15


def epochs_lost(quality: pd.DataFrame) -> pd.DataFrame:
    n_lost = quality[list(COUNTS)].sum(axis=1)
    counts = quality.rename(columns={"condition": "part"})
    return counts.assign(n_found=quality["n_epochs"] + n_lost, n_lost=n_lost)


def influential_epochs(
    spectra: Analysis, sheet: pd.DataFrame, n_tapers: int
) -> Iterator[dict[str, Any]]:
    """`spectra` is the bundle of that stage."""
    at_peak = spectra["epochs"].groupby(["recording", "condition"])
    for parts in parts_by_unit(spectra, sheet, n_tapers).values():
        for part in parts:
            yield from _check(part, at_peak.get_group((part.recording, part.condition)), n_tapers)


def _check(part: Part, at_peak: pd.DataFrame, n_tapers: int) -> Iterator[dict[str, Any]]:
    """`at_peak` has a row per epoch and taper."""
    epochs = Units(part.recording, "the epochs at {} s", part.onsets_s.round(1).tolist())
    products = aligned_products(_side(at_peak, "lfp", n_tapers), _side(at_peak, "emg", n_tapers))
    peak_terms = np.column_stack([products, np.ones(len(products))])

    # Loud artefacts can move the peak itself, so the whole band is checked too.
    power = (np.abs(part.spectra) ** 2).mean(axis=2)
    cross = (part.spectra[0] * part.spectra[1].conj()).mean(axis=1)
    band_terms = np.stack([*power, cross.real, cross.imag], axis=1)
    usual = np.median(power, axis=1, keepdims=True) + np.finfo(float).tiny
    lfp_level, emg_level = (power / usual).mean(axis=2)
    loud = is_loud(lfp_level) | is_loud(emg_level)

    name = f"|C| in {part.condition}"
    yield from check_influence(name, epochs, peak_terms, _magnitude, _LEAST_MAGNITUDE, loud)
    name = f"the largest |C| in the movement's band in {part.condition}"
    yield from check_influence(name, epochs, band_terms, _largest, 2 * _LEAST_MAGNITUDE, loud)
    name = f"LFP power in {part.condition}, over its mean"
    yield from check_influence(name, epochs, peak_terms, _power, _LEAST_POWER)


def _magnitude(sums: Array) -> Array:
    return np.asarray(np.hypot(sums[:, 2], sums[:, 3]) / np.sqrt(sums[:, 0] * sums[:, 1]))


def _largest(sums: Array) -> Array:
    return np.asarray(_magnitude(sums).max(axis=1))


def _power(sums: Array) -> Array:
    return np.asarray(sums[:, 0] / sums[:, 4])


def _side(at_peak: pd.DataFrame, side: str, n_tapers: int) -> Array:
    """Epochs × tapers of the `lfp` or the `emg`."""
    values = at_peak[f"{side}_real"] + 1j * at_peak[f"{side}_imag"]
    return np.asarray(values).reshape(-1, n_tapers)
