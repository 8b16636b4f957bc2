"""One recording: clean it, and compute the coherency of every pair at every frequency."""

from collections import Counter
from dataclasses import dataclass

import numpy as np
import pandas as pd

from rhythmlab.arrays import Array
from rhythmlab.errors import InputError, listing, warn
from rhythmlab.io.open import open_recording
from rhythmlab.io.read_settings import Read
from rhythmlab.io.recording import Continuous, continuous
from rhythmlab.job import Job
from rhythmlab.methods import ocular
from rhythmlab.methods.resample import resample
from rhythmlab.methods.stretches import runs
from rhythmlab.methods.wavelet_filter import wavelet_filter
from rhythmlab.methods.welch_coherence import (
    chance_coherence,
    coherency,
    cross_spectra,
    epoch_spectra,
)
from rhythmlab.studies.eeg_coherence import params
from rhythmlab.studies.eeg_coherence.montage import Electrodes, Pair, electrodes_of, load_montage
from rhythmlab.studies.eeg_coherence.params import SFREQ
from rhythmlab.studies.eeg_coherence.usable import Selection, independent_epochs, select

_EXCERPT_S = 10


@dataclass(frozen=True)
class _Stretch:
    """Consecutive usable epochs, resampled and filtered on their own so that no gap leaks in."""

    start_s: float
    eeg: Array
    eog: Array


def run(job: Job) -> None:
    spectrum = job.settings(params.Spectrum)
    _, pairs = load_montage(job.settings(params.Montage))
    recording = continuous(open_recording(job.row, job.settings(Read)))
    kinds = (
        job.settings(params.Channels),
        job.settings(params.Interval),
        job.settings(params.Cleaning),
    )
    selection = select(recording, electrodes_of(pairs), job.row, (*kinds, spectrum))
    stretches = _prepare(selection, recording.sfreq, spectrum)

    epoch, step = round(spectrum.epoch_s * SFREQ), round(spectrum.step_s * SFREQ)

    def spectra_of(pieces: list[Array]) -> Array:
        return np.concatenate([epoch_spectra(piece, epoch, step) for piece in pieces], axis=2)

    cleaned = [stretch.eeg for stretch in stretches]
    before = after = spectra_of(cleaned)
    correction = _why_no_correction(selection, job.settings(params.Channels), before.shape[2])
    eog_coherence = [np.nan, np.nan]
    freqs_hz = np.fft.rfftfreq(epoch, 1 / SFREQ)
    bottom_hz, top_hz = spectrum.passband_hz()
    bins = (freqs_hz >= bottom_hz) & (freqs_hz <= min(top_hz, recording.sfreq / 2))
    if not correction:
        eog_spectra = spectra_of([stretch.eog for stretch in stretches])
        transfer = ocular.ocular_transfer(before, eog_spectra)
        cleaned = [ocular.subtract_ocular(s.eeg, s.eog, transfer) for s in stretches]
        after = spectra_of(cleaned)
        correction = "applied" if transfer.any() else "none: no ocular activity found"
        slow = bins & (freqs_hz < 8)
        eog_coherence = [_eog_coherence(s[slow], eog_spectra[slow]) for s in (before, after)]

    def of_sides(spectra: Array, sides: list[tuple[Electrodes, Electrodes]]) -> Array:
        first, second = (_weights([s[side] for s in sides], selection) for side in (0, 1))
        return coherency(cross_spectra(spectra[bins]), first, second)

    bipolar = [(pair.first, pair.second) for pair in pairs]
    monopolar = list(dict.fromkeys(ends for pair in pairs for ends in pair.monopolar()))
    found = of_sides(after, bipolar)
    reasons = [_why_missing(pair, selection, own) for pair, own in zip(pairs, found, strict=True)]
    usable = np.where(np.array(reasons) == "", 1, np.nan)[:, None]
    _report(recording, selection, reasons, correction)

    kept_s = selection.epoch_starts_s[selection.dropped == ""]
    halves = np.array_split(after, 2, axis=2)
    job.save_bundle(
        freqs_hz=freqs_hz[bins],
        pairs=pd.DataFrame({"pair": [pair.name for pair in pairs], "reason": reasons}),
        coherency=found * usable,
        uncorrected=of_sides(before, bipolar) * usable,
        halves=np.array([of_sides(half, bipolar) * usable for half in halves]),
        monopolar_pairs=pd.DataFrame(
            {
                "pair": [f"{a}--{b}" for a, b in monopolar],
                "reason": [_faults([a, b], selection) for a, b in monopolar],
            }
        ),
        monopolar=of_sides(after, [((a,), (b,)) for a, b in monopolar]),
        quality=pd.DataFrame([_quality(recording, selection, spectrum, reasons)]).assign(
            chance_coherence=chance_coherence(np.rint(kept_s * SFREQ).astype(int), epoch),
            ocular_correction=correction,
            eog_coherence_before=eog_coherence[0],
            eog_coherence_after=eog_coherence[1],
        ),
        excerpt=_excerpt(stretches, cleaned, selection),
        unit=Counter(recording.units).most_common(1)[0][0],
    )


def _prepare(selection: Selection, sfreq: float, settings: params.Spectrum) -> list[_Stretch]:
    kept = selection.dropped == ""
    # Epochs with gaps between them stand alone: what lies in a gap has not been checked.
    has_gaps = settings.step_s > settings.epoch_s
    groups = np.flatnonzero(kept)[:, None] + np.array([0, 1]) if has_gaps else runs(kept)
    stretches = []
    for first, stop in groups:
        start_s = selection.epoch_starts_s[first]
        stop_s = selection.epoch_starts_s[stop - 1] + settings.epoch_s
        piece, _ = resample(
            selection.data[:, round(start_s * sfreq) : round(stop_s * sfreq)], sfreq, SFREQ
        )
        n_samples = round((stop_s - start_s) * SFREQ)  # odd rates can round a sample either way
        piece = np.pad(piece, ((0, 0), (0, max(0, n_samples - piece.shape[1]))), "edge")[
            :, :n_samples
        ]
        if settings.wavelet_levels:
            piece = wavelet_filter(piece, settings.wavelet_levels)
        stretches.append(
            _Stretch(selection.start_s + start_s, *np.split(piece, [len(selection.electrodes)]))
        )
    return stretches


def _why_no_correction(selection: Selection, settings: params.Channels, n_epochs: int) -> str:
    if settings.eog == ():
        return "skipped: turned off"
    if not selection.eog:
        return "skipped: no EOG channel"
    return "skipped: too few epochs" if n_epochs < ocular.FEWEST_EPOCHS else ""


def _weights(derivations: list[Electrodes], selection: Selection) -> Array:
    """Derivations × electrodes; all zero where an electrode is lacking."""
    weights = np.zeros((len(derivations), len(selection.electrodes)))
    for row, derivation in zip(weights, derivations, strict=True):
        if set(derivation) <= set(selection.electrodes):
            row[[selection.electrodes.index(name) for name in derivation]] = [1, -1][
                : len(derivation)
            ]
    return weights


def _eog_coherence(eeg_spectra: Array, eog_spectra: Array) -> float:
    """That of the electrode and EOG channel that are most alike."""
    n_eeg, n_eog = eeg_spectra.shape[1], eog_spectra.shape[1]
    cross, unit = (
        cross_spectra(np.concatenate([eeg_spectra, eog_spectra], axis=1)),
        np.eye(n_eeg + n_eog),
    )
    found = coherency(
        cross, np.repeat(unit[:n_eeg], n_eog, axis=0), np.tile(unit[n_eeg:], (n_eeg, 1))
    )
    return float(np.nanmax((np.abs(found) ** 2).mean(axis=1)))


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


def _report(
    recording: Continuous, selection: Selection, reasons: list[str], correction: str
) -> None:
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


def _quality(
    recording: Continuous, selection: Selection, settings: params.Spectrum, reasons: list[str]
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
    }


def _excerpt(stretches: list[_Stretch], cleaned: list[Array], selection: Selection) -> pd.DataFrame:
    """Ten seconds of the longest stretch, around the largest correction."""
    stretch, after = max(zip(stretches, cleaned, strict=True), key=lambda both: both[1].shape[1])
    length, peak = _EXCERPT_S * SFREQ, np.abs(stretch.eeg - after).sum(axis=0).argmax()
    start = max(0, min(peak - length // 2, after.shape[1] - length))
    samples = np.arange(start, min(start + length, after.shape[1]))
    columns = {"time_s": stretch.start_s + samples / SFREQ}
    for kind, names, traces in (
        ("eog", selection.eog, stretch.eog),
        ("before", selection.electrodes, stretch.eeg),
        ("after", selection.electrodes, after),
    ):
        columns |= {f"{kind} {n}": t[samples] for n, t in zip(names, traces, strict=True)}
    return pd.DataFrame(columns)
