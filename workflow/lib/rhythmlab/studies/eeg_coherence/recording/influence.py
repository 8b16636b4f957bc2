"""Whether a few epochs carry the coherence of a pair in a band."""

from collections.abc import Iterator, Mapping
from itertools import product
from typing import Any

import numpy as np

from rhythmlab.arrays import Array
from rhythmlab.methods.influence import is_loud
from rhythmlab.screening.influence import Units, check_influence
from rhythmlab.studies.eeg_coherence.recording.cleaning import Cleaned
from rhythmlab.studies.eeg_coherence.recording.coherence import band_bins
from rhythmlab.studies.eeg_coherence.recording.montage import Pair
from rhythmlab.studies.eeg_coherence.recording.usable import Selection

LEAST_CHANGE = 0.04


def influential_epochs(
    recording: str,
    cleaned: Cleaned,
    selection: Selection,
    pairs: list[Pair],
    bands: Mapping[str, tuple[float, float]],
) -> Iterator[dict[str, Any]]:
    epochs = Units.in_time(recording, "epochs", selection.onsets_s)
    for pair, (band, band_hz) in product(pairs, bands.items()):
        in_band = band_bins(cleaned.freqs_hz, band_hz)
        if not in_band.any():
            continue
        is_kept = selection.is_kept(pair.electrodes)
        terms = coherence_terms(
            cleaned.after[pair.first][in_band][:, is_kept].T,
            cleaned.after[pair.second][in_band][:, is_kept].T,
        )
        loud = is_loud(terms[:, 2].mean(axis=1)) | is_loud(terms[:, 3].mean(axis=1))
        name = f"the coherence of {pair.name} in {band}"
        yield from check_influence(
            name, epochs.where(is_kept), terms, mean_coherence, LEAST_CHANGE, loud
        )


def coherence_terms(first: Array, second: Array) -> Array:
    """From two spectra of … × bins, … × 4 × bins: the cross-spectrum's parts, and both powers."""
    cross = first * second.conj()
    return np.stack([cross.real, cross.imag, np.abs(first) ** 2, np.abs(second) ** 2], axis=-2)


def mean_coherence(sums: Array) -> Array:
    """Over the bins, from sums of `coherence_terms`."""
    real, imaginary, first, second = np.moveaxis(sums, -2, 0)
    return np.asarray(((real**2 + imaginary**2) / (first * second)).mean(axis=-1))
