"""One estimate from all of a subject's recordings in a condition, however they were cut."""

from collections.abc import Mapping

import numpy as np
import pandas as pd

from rhythmlab.arrays import Analyses, Analysis, Array
from rhythmlab.design.lengths import SHARES
from rhythmlab.design.units import units_of
from rhythmlab.methods.welch_coherence import pooled_debiased
from rhythmlab.studies.eeg_coherence.recording.coherence import SHORTENED, band_bins


def pooled_by_subject(
    analyses: Analyses, sheet: pd.DataFrame, bands: Mapping[str, tuple[float, float]]
) -> Array:
    """For each row of coherence.tsv, the debiased coherence of its subject and condition."""
    by_recording: dict[str, Array] = {}
    for _, rows in sheet.groupby([units_of(sheet).to_numpy(), "condition", "group"]):
        pooled = _pooled_in_bands([analyses[name] for name in rows["recording"]], bands)
        by_recording |= dict.fromkeys(rows["recording"], pooled)
    return np.concatenate([by_recording[name] for name in analyses])


def _pooled_in_bands(recordings: list[Analysis], bands: Mapping[str, tuple[float, float]]) -> Array:
    """A value for each pair and band, from the epochs of all these recordings."""
    coherency = np.array([analysis["coherency"] for analysis in recordings])
    pairs = [analysis["pairs"] for analysis in recordings]
    n_epochs = np.array([table["n_epochs"] for table in pairs], float)
    chances = np.array([table["chance_coherence"] for table in pairs], float)
    per_bin = pooled_debiased(coherency, n_epochs[..., None], chances[..., None])
    freqs_hz = recordings[0]["freqs_hz"]
    means = [per_bin[:, band_bins(freqs_hz, band_hz)].mean(axis=1) for band_hz in bands.values()]
    return np.column_stack(means).ravel()


def shortened_rows(analyses: Analyses) -> dict[str, Array]:
    """For each row of coherence.tsv, each measure over `SHARES` of the epochs."""
    rows = {}
    for item in SHORTENED.values():
        of_recordings = [analysis[item] for analysis in analyses.values()]
        rows[item] = np.concatenate(of_recordings).reshape(-1, len(SHARES))
    return rows
