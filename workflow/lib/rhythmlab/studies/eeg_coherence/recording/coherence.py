"""The coherency of one recording's pairs at every frequency, and why any is missing."""

from collections import Counter

import numpy as np
import pandas as pd

from rhythmlab.arrays import Analysis, Array
from rhythmlab.errors import InputError, listing, warn
from rhythmlab.io.recording import Continuous
from rhythmlab.methods.welch_coherence import chance_coherence, coherency, cross_spectra
from rhythmlab.studies.eeg_coherence.params import SFREQ, Spectrum
from rhythmlab.studies.eeg_coherence.recording.cleaning import Corrected
from rhythmlab.studies.eeg_coherence.recording.montage import Electrodes, Pair
from rhythmlab.studies.eeg_coherence.recording.usable import Selection, independent_epochs


def pair_coherency(
    corrected: Corrected, selection: Selection, pairs: list[Pair], spectrum: Spectrum, sfreq: float
) -> Analysis:
    """Pairs × frequencies within the passband, which ends at half the file's rate if not before."""
    freqs_hz = np.fft.rfftfreq(round(spectrum.epoch_s * SFREQ), 1 / SFREQ)
    bottom_hz, top_hz = spectrum.passband_hz()
    bins = (freqs_hz >= bottom_hz) & (freqs_hz <= min(top_hz, sfreq / 2))

    def of_sides(spectra: Array, sides: list[tuple[Electrodes, Electrodes]]) -> Array:
        first, second = (_weights([s[side] for s in sides], selection) for side in (0, 1))
        return coherency(cross_spectra(spectra[bins]), first, second)

    bipolar = [(pair.first, pair.second) for pair in pairs]
    monopolar = list(dict.fromkeys(ends for pair in pairs for ends in pair.monopolar()))
    found = of_sides(corrected.after, bipolar)
    reasons = [_why_missing(pair, selection, own) for pair, own in zip(pairs, found, strict=True)]
    usable = np.where(np.array(reasons) == "", 1, np.nan)[:, None]
    halves = np.array_split(corrected.after, 2, axis=2)
    described = [(f"{a}--{b}", _faults([a, b], selection)) for a, b in monopolar]
    return {
        "freqs_hz": freqs_hz[bins],
        "pairs": pd.DataFrame({"pair": [pair.name for pair in pairs], "reason": reasons}),
        "coherency": found * usable,
        "uncorrected": of_sides(corrected.before, bipolar) * usable,
        "halves": np.array([of_sides(half, bipolar) * usable for half in halves]),
        "monopolar_pairs": pd.DataFrame(described, columns=["pair", "reason"]),
        "monopolar": of_sides(corrected.after, [((a,), (b,)) for a, b in monopolar]),
    }


def _weights(derivations: list[Electrodes], selection: Selection) -> Array:
    """Derivations × electrodes; all zero where an electrode is lacking."""
    weights = np.zeros((len(derivations), len(selection.electrodes)))
    for row, derivation in zip(weights, derivations, strict=True):
        if set(derivation) <= set(selection.electrodes):
            row[[selection.electrodes.index(name) for name in derivation]] = [1, -1][
                : len(derivation)
            ]
    return weights


def _faults(electrodes: list[str], selection: Selection) -> str:
    faulty = [name for name in dict.fromkeys(electrodes) if name in selection.faults]
    return "; ".join(f"{name} {selection.faults[name]}" for name in faulty)


def _why_missing(pair: Pair, selection: Selection, found: Array) -> str:
    if faults := _faults(list(pair.electrodes), selection):
        return faults
    for side in (pair.first, pair.second):
        if len({selection.references.get(name) for name in side} - {None, ""}) > 1:
            return f"{' and '.join(side)} have different references"
    return "a derivation has no signal" if np.isnan(found).all() else ""


def report_missing(recording: Continuous, reasons: list[str], correction: str) -> None:
    causes = listing(dict.fromkeys(c for reason in reasons if reason for c in reason.split("; ")))
    if all(reasons):
        raise InputError(
            f"{recording.path}: no pair can be computed ({causes}). Check params.pairs and "
            "params.electrode_labels, or take the recording off the sheet."
        )
    if any(reasons):
        n_missing = sum(map(bool, reasons))
        warn(f"{recording.path}: {n_missing} of {len(reasons)} pairs are missing ({causes}).")
    if correction in ("skipped: no EOG channel", "skipped: too few epochs"):
        warn(f"{recording.path}: ocular correction {correction}.")


def quality_row(
    recording: Continuous,
    selection: Selection,
    corrected: Corrected,
    settings: Spectrum,
    reasons: list[str],
) -> dict[str, object]:
    dropped, kept_s = Counter(selection.dropped), selection.epoch_starts_s[selection.dropped == ""]
    return {
        "sfreq_hz": recording.sfreq,
        "start_s": selection.start_s,
        "interval_s": selection.data.shape[1] / recording.sfreq,
        "n_epochs_found": len(selection.dropped),
        "n_epochs": len(kept_s),
        "n_independent": independent_epochs(kept_s, settings.epoch_s),
        **{f"n_{reason}": dropped[reason] for reason in ("bad_span", "flat_or_nan", "unlabelled")},
        "n_pairs_missing": sum(map(bool, reasons)),
        "electrode_faults": _faults(list(selection.faults), selection),
        "eog_channels": ", ".join(selection.eog),
        "chance_coherence": chance_coherence(
            np.rint(kept_s * SFREQ).astype(int), round(settings.epoch_s * SFREQ)
        ),
        "ocular_correction": corrected.outcome,
        "eog_coherence_before": corrected.eog_coherence[0],
        "eog_coherence_after": corrected.eog_coherence[1],
    }
