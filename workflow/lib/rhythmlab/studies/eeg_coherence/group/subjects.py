"""One estimate from all of a subject's recordings in a condition, however they were cut."""

from collections.abc import Mapping

import numpy as np
import pandas as pd

from rhythmlab.arrays import Analyses, Array
from rhythmlab.design.lengths import SHARES
from rhythmlab.design.units import units_of
from rhythmlab.methods.welch_coherence import pooled_debiased
from rhythmlab.studies.eeg_coherence.recording.coherence import SHORTENED, band_bins


def pooled_by_subject(
    analyses: Analyses, sheet: pd.DataFrame, bands: Mapping[str, tuple[float, float]]
) -> Array:
    """For each row of coherence.tsv, the debiased coherence of its subject and condition."""
    found: dict[str, Array] = {}
    for _, rows in sheet.groupby([units_of(sheet).to_numpy(), "condition", "group"]):
        own = [analyses[name] for name in rows["recording"]]
        n_epochs, chances = (
            np.array([each["pairs"][column] for each in own], float)[..., None]
            for column in ("n_epochs", "chance_coherence")
        )
        per_bin = pooled_debiased(np.array([each["coherency"] for each in own]), n_epochs, chances)
        means = [
            per_bin[:, band_bins(own[0]["freqs_hz"], hz)].mean(axis=1) for hz in bands.values()
        ]
        found |= dict.fromkeys(rows["recording"], np.column_stack(means).ravel())
    return np.concatenate([found[name] for name in analyses])


def shortened_rows(analyses: Analyses) -> dict[str, Array]:
    """For each row of coherence.tsv, each measure over `SHARES` of the epochs."""
    return {
        item: np.concatenate([own[item] for own in analyses.values()]).reshape(-1, len(SHARES))
        for item in SHORTENED.values()
    }
