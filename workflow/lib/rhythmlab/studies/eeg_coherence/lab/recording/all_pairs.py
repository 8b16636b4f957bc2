"""The coherency and the phase-lag index of every two channels, within the bands."""

from collections import defaultdict
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from functools import cache
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from rhythmlab.arrays import Analysis, Array
from rhythmlab.methods.influence import loud_where_used
from rhythmlab.methods.welch_coherence import epoch_coherency, epoch_wpli
from rhythmlab.preparation.channels import Derived
from rhythmlab.preparation.epochs import independent_epochs
from rhythmlab.screening.influence import Units, check_many
from rhythmlab.studies.eeg_coherence.recording import influence
from rhythmlab.studies.eeg_coherence.recording.cleaning import Cleaned
from rhythmlab.studies.eeg_coherence.recording.coherence import (
    SHORTENED,
    band_bins,
    chance_level,
    faults_in_words,
    shortened,
)
from rhythmlab.studies.eeg_coherence.recording.usable import FEWEST_INDEPENDENT, Selection


@dataclass(frozen=True)
class CapSpectra:
    signals: list[Derived]
    freqs_hz: Array
    spectra: Array
    """Frequencies × signals × epochs, and 0 where an epoch is dropped."""
    is_kept: Array
    """Signals × epochs."""


class _EpochCount(NamedTuple):
    n_epochs: int
    n_independent: int
    chance_coherence: float
    """NaN if they are too few."""


def cap_spectra(
    cleaned: Cleaned, selection: Selection, signals: list[Derived], is_needed: Array
) -> CapSpectra:
    """`is_needed` marks the frequencies to keep."""
    is_kept = np.zeros((len(signals), len(selection.onsets_s)), bool)
    spectra = np.zeros((is_needed.sum(), *is_kept.shape), complex)
    for row, signal in enumerate(signals):
        if signal.parts in cleaned.after:
            spectra[:, row] = cleaned.after[signal.parts][is_needed]
            is_kept[row] = selection.is_kept(signal.parts)
    return CapSpectra(signals, cleaned.freqs_hz[is_needed], spectra, is_kept)


def all_pairs(cap: CapSpectra, selection: Selection, epoch_s: float, means: Array) -> Analysis:
    """Each pair is taken over the epochs in which both of its channels are usable.

    `means` is as from `band_means`.
    """

    @cache  # most pairs keep the same epochs
    def count_epochs(pattern: bytes) -> _EpochCount:
        kept_s = selection.grid.starts_s[np.frombuffer(pattern, bool)]
        n_independent = independent_epochs(kept_s, epoch_s)
        chance = chance_level(kept_s, epoch_s) if n_independent >= FEWEST_INDEPENDENT else np.nan
        return _EpochCount(len(kept_s), n_independent, chance)

    rows = []
    estimates = defaultdict(list)
    # One signal at a time, against all that come after it.
    for row, signal in enumerate(cap.signals[:-1]):
        has_both = cap.is_kept[row] & cap.is_kept[row + 1 :]
        counts = [count_epochs(pattern.tobytes()) for pattern in has_both]
        chances = np.array([count.chance_coherence for count in counts])
        has_both &= np.isfinite(chances)[:, None]
        first = cap.spectra[:, [row]] * has_both
        second = cap.spectra[:, row + 1 :] * has_both
        estimates["coherency"].append(epoch_coherency(first, second).T)
        estimates["wpli"].append(epoch_wpli(first, second).T)
        in_shares = shortened(first, second, has_both, chances, means)
        for item, values in zip(SHORTENED.values(), in_shares, strict=True):
            estimates[item].append(values.astype(np.float32))
        for other, count in zip(cap.signals[row + 1 :], counts, strict=True):
            rows.append(_pair_row(signal, other, count, selection))
    return {
        "pairs": pd.DataFrame(rows),
        **{item: np.concatenate(parts) for item, parts in estimates.items()},
    }


def influential_epochs(
    recording: str, cap: CapSpectra, selection: Selection, bands: Mapping[str, tuple[float, float]]
) -> Iterator[dict[str, Any]]:
    """The pairs and bands whose coherence a few epochs carry."""
    epochs = Units.in_time(recording, "epochs", selection.onsets_s)
    is_kept = cap.is_kept.T
    for band, band_hz in bands.items():
        spectra = cap.spectra[band_bins(cap.freqs_hz, band_hz)].T  # epochs × signals × bins
        if not spectra.size:
            continue
        loud = loud_where_used((np.abs(spectra) ** 2).mean(axis=2), is_kept)
        for row, signal in enumerate(cap.signals[:-1]):
            later = slice(row + 1, None)
            has_both = is_kept[:, [row]] & is_kept[:, later]
            terms = influence.coherence_terms(
                spectra[:, [row]] * has_both[..., None], spectra[:, later] * has_both[..., None]
            )
            pairs = [f"{signal.name}--{other.name}" for other in cap.signals[later]]
            yield from check_many(
                [f"the coherence of {pair} in {band}" for pair in pairs],
                epochs,
                terms,
                influence.mean_coherence,
                influence.LEAST_CHANGE,
                is_used=has_both,
                loud=loud[:, [row]] | loud[:, later],
            )


def _pair_row(
    first: Derived, second: Derived, count: _EpochCount, selection: Selection
) -> dict[str, Any]:
    reason = faults_in_words(first.parts + second.parts, selection)
    if not reason and np.isnan(count.chance_coherence):
        reason = "too few epochs are usable"
    return {
        "first": first.name,
        "second": second.name,
        **count._asdict(),
        "reason": reason,
        "shares_electrode": bool(set(first.parts) & set(second.parts)),
    }
