"""The coherency and the phase-lag index of every two channels, within the bands."""

from collections import defaultdict
from functools import cache

import numpy as np
import pandas as pd

from rhythmlab.arrays import Analysis, Array
from rhythmlab.methods.welch_coherence import chance_coherence, epoch_coherency, epoch_wpli
from rhythmlab.preparation.channels import Derived
from rhythmlab.studies.eeg_coherence.lab.params import Cap
from rhythmlab.studies.eeg_coherence.params import SFREQ, Spectrum
from rhythmlab.studies.eeg_coherence.recording.cleaning import Cleaned
from rhythmlab.studies.eeg_coherence.recording.coherence import SHORTENED, shortened
from rhythmlab.studies.eeg_coherence.recording.usable import (
    FEWEST_INDEPENDENT,
    Selection,
    independent_epochs,
)


def cap_spectra(
    cleaned: Cleaned, selection: Selection, signals: list[Derived], needed: Array, cap: Cap
) -> tuple[Array, Array]:
    """Frequencies × channels × epochs, and channels × epochs of whether each is usable."""
    spectra = np.zeros((needed.sum(), len(signals), len(selection.epoch_starts_s)), complex)
    kept = np.zeros(spectra.shape[1:], bool)
    for row, own in enumerate(signals):
        if own.parts in cleaned.after:
            spectra[:, row], kept[row] = (
                cleaned.after[own.parts][needed],
                selection.why_dropped(own.parts) == "",
            )
    if cap.reference == "average":
        is_plain = np.array([[len(own.parts) == 1] for own in signals])
        members = kept & is_plain
        # The mean of a few channels is no reference, and would tie them to each other.
        kept &= ~is_plain | (members.sum(axis=0) >= max(3, members.any(axis=1).sum() / 2))
        mean = (spectra * members).sum(axis=1, keepdims=True) / members.sum(axis=0).clip(1)
        spectra = (spectra - mean * is_plain) * kept
    return spectra, kept


def all_pairs(
    spectra: Array,
    kept: Array,
    signals: list[Derived],
    selection: Selection,
    spectrum: Spectrum,
    means: Array,
) -> Analysis:
    """Each pair is taken over the epochs in which both of its channels are usable."""

    @cache
    def counted(pattern: bytes) -> tuple[int, int, float]:
        kept_s = selection.epoch_starts_s[np.frombuffer(pattern, bool)]
        if (n_independent := independent_epochs(kept_s, spectrum.epoch_s)) < FEWEST_INDEPENDENT:
            return len(kept_s), n_independent, np.nan
        starts = np.rint(kept_s * SFREQ).astype(int)
        return len(kept_s), n_independent, chance_coherence(starts, round(spectrum.epoch_s * SFREQ))

    rows, found = [], defaultdict(list)
    for row, first in enumerate(signals[:-1]):
        both = kept[row] & kept[row + 1 :]
        counts = [counted(own.tobytes()) for own in both]
        chances = np.array([own[2] for own in counts])
        both &= np.isfinite(chances)[:, None]
        x, y = spectra[:, [row]] * both, spectra[:, row + 1 :] * both
        found["coherency"].append(epoch_coherency(x, y).T)
        found["wpli"].append(epoch_wpli(x, y).T)
        for item, own in zip(
            SHORTENED.values(), shortened(x, y, both, chances, means), strict=True
        ):
            found[item].append(own.astype(np.float32))
        for second, own in zip(signals[row + 1 :], counts, strict=True):
            parts = dict.fromkeys(first.parts + second.parts)
            faults = "; ".join(
                f"{name} {selection.faults[name]}" for name in parts if name in selection.faults
            )
            why = faults or ("" if np.isfinite(own[2]) else "too few epochs are usable")
            rows.append(
                (first.name, second.name, *own, why, len(parts) < len(first.parts + second.parts))
            )
    columns = [
        "first",
        "second",
        "n_epochs",
        "n_independent",
        "chance_coherence",
        "reason",
        "shares_electrode",
    ]
    return {
        "pairs": pd.DataFrame(rows, columns=columns),
        **{item: np.concatenate(own) for item, own in found.items()},
    }
