"""What the ocular correction did to a recording: for its quality table, and for the figure."""

from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd

from rhythmlab.arrays import Array
from rhythmlab.methods import ocular
from rhythmlab.methods.welch_coherence import epoch_coherency
from rhythmlab.preparation.prepared import Prepared
from rhythmlab.studies.eeg_coherence.params import SFREQ, Channels, Spectrum
from rhythmlab.studies.eeg_coherence.recording.cleaning import Cleaned, filtered, unbroken_runs
from rhythmlab.studies.eeg_coherence.recording.montage import Electrodes
from rhythmlab.studies.eeg_coherence.recording.usable import Selection

_EXCERPT_S = 10
_OCULAR_HZ = 8
"""The eyes' activity lies below this."""
_LEAST_EXCESS = 0.7


def correction_outcome(cleaned: Cleaned, selection: Selection, settings: Channels) -> str:
    if settings.eog == ():
        return "skipped: turned off"
    if not cleaned.transfer:
        return "skipped: too few epochs" if selection.eog else "skipped: no EOG channel"
    return "applied" if cleaned.is_corrected else "none: no ocular activity found"


def eog_coherence(cleaned: Cleaned, spectra: Mapping[Electrodes, Array]) -> float:
    """Below 8 Hz, that of the electrode and EOG channel that are most alike."""
    is_slow = cleaned.freqs_hz < _OCULAR_HZ
    largest = []
    for electrode, eog in _single_electrodes(cleaned).items():
        coherency = epoch_coherency(spectra[electrode][is_slow, None], eog[is_slow])
        largest.append((np.abs(coherency) ** 2).mean(axis=0).max())
    return float(np.fmax.reduce(largest, initial=np.nan))


def ocular_excess(cleaned: Cleaned) -> dict[str, float]:
    """Below 8 Hz, at the electrode where the eyes stand out most. NaN if they do at none."""
    is_slow = cleaned.freqs_hz < _OCULAR_HZ
    excesses = []
    for electrode, eog in _single_electrodes(cleaned).items():
        is_kept = eog.any(axis=(0, 1))
        if not is_kept.any():
            continue
        both = np.stack([cleaned.before[electrode], cleaned.after[electrode]], axis=1)
        before, after = ocular.ocular_excess(
            both[is_slow][..., is_kept], eog[is_slow][..., is_kept]
        )
        if before > _LEAST_EXCESS:
            excesses.append((before, after))
    before, after = max(excesses, default=(np.nan, np.nan))
    return {"ocular_excess_before": before, "ocular_excess_after": after}


def excerpt(
    prepared: Prepared[Any], selection: Selection, cleaned: Cleaned, settings: Spectrum
) -> pd.DataFrame:
    """Ten seconds of the longest shared stretch: around the largest correction, or its first."""
    names = [name for name in selection.channels if (name,) in cleaned.before]
    while not selection.is_kept(names).any():
        names.remove(max(names, key=lambda name: (selection.dropped[name] != "").sum()))
    run = max(unbroken_runs(selection.is_kept(names), selection), key=np.ptp)
    if not cleaned.is_corrected:
        run = run.clip(max=run[0] + np.ceil(2 * _EXCERPT_S / settings.step_s).astype(int))

    before, eog = filtered(prepared, selection, [(name,) for name in names], run, settings)
    after = before.copy()
    for row, name in enumerate(names):
        if (transfer := cleaned.transfer.get((name,))) is not None:
            after[row] = ocular.subtract_ocular(before[[row]], eog, transfer[:, None])

    length = _EXCERPT_S * SFREQ
    largest_at = np.abs(before - after).sum(axis=0).argmax()
    start = max(0, min(largest_at - length // 2, after.shape[1] - length))
    shown = np.arange(start, min(start + length, after.shape[1]))
    columns = {"time_s": selection.onsets_s[run[0]] + shown / SFREQ}
    for kind, labels, traces in (
        ("eog", selection.eog, eog),
        ("before", names, before),
        ("after", names, after),
    ):
        for label, trace in zip(labels, traces, strict=True):
            columns[f"{kind} {label}"] = trace[shown]
    return pd.DataFrame(columns)


def _single_electrodes(cleaned: Cleaned) -> dict[Electrodes, Array]:
    """Their EOG spectra. None if the passband leaves out the eyes' frequencies."""
    if not (cleaned.freqs_hz < _OCULAR_HZ).any():
        return {}
    return {derivation: eog for derivation, eog in cleaned.eog.items() if len(derivation) == 1}
