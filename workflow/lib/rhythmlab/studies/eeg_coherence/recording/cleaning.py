"""Resample and filter the usable stretches, and take the eyes out of them."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from rhythmlab.arrays import Array
from rhythmlab.methods import ocular
from rhythmlab.methods.resample import resample
from rhythmlab.methods.stretches import runs
from rhythmlab.methods.wavelet_filter import wavelet_filter
from rhythmlab.methods.welch_coherence import coherency, cross_spectra, epoch_spectra
from rhythmlab.studies.eeg_coherence.params import SFREQ, Channels, Spectrum
from rhythmlab.studies.eeg_coherence.recording.usable import Selection

_EXCERPT_S = 10


@dataclass(frozen=True)
class Stretch:
    """Consecutive usable epochs, resampled and filtered on their own so that no gap leaks in."""

    start_s: float
    eeg: Array
    eog: Array


@dataclass(frozen=True)
class Corrected:
    traces: list[Array]
    before: Array
    """Frequencies × electrodes × epochs, without the correction."""
    after: Array
    outcome: str
    eog_coherence: tuple[float, float] = (np.nan, np.nan)
    """Before and after."""


def filter_stretches(selection: Selection, sfreq: float, settings: Spectrum) -> list[Stretch]:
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
            Stretch(selection.start_s + start_s, *np.split(piece, [len(selection.electrodes)]))
        )
    return stretches


def correct_eyes(
    stretches: list[Stretch], selection: Selection, channels: Channels, spectrum: Spectrum
) -> Corrected:
    def spectra_of(pieces: list[Array]) -> Array:
        epoch, step = round(spectrum.epoch_s * SFREQ), round(spectrum.step_s * SFREQ)
        return np.concatenate([epoch_spectra(piece, epoch, step) for piece in pieces], axis=2)

    traces = [stretch.eeg for stretch in stretches]
    before = spectra_of(traces)
    if outcome := _why_no_correction(selection, channels, before.shape[2]):
        return Corrected(traces, before, before, outcome)
    eog = spectra_of([stretch.eog for stretch in stretches])
    transfer = ocular.ocular_transfer(before, eog)
    traces = [ocular.subtract_ocular(s.eeg, s.eog, transfer) for s in stretches]
    after, freqs_hz = spectra_of(traces), np.arange(len(before)) / spectrum.epoch_s
    slow = (freqs_hz >= spectrum.passband_hz()[0]) & (freqs_hz < 8)
    slow &= freqs_hz <= spectrum.passband_hz()[1]
    coherence = _eog_coherence(before[slow], eog[slow]), _eog_coherence(after[slow], eog[slow])
    outcome = "applied" if transfer.any() else "none: no ocular activity found"
    return Corrected(traces, before, after, outcome, coherence)


def _why_no_correction(selection: Selection, settings: Channels, n_epochs: int) -> str:
    if settings.eog == ():
        return "skipped: turned off"
    if not selection.eog:
        return "skipped: no EOG channel"
    return "skipped: too few epochs" if n_epochs < ocular.FEWEST_EPOCHS else ""


def _eog_coherence(eeg_spectra: Array, eog_spectra: Array) -> float:
    """That of the electrode and EOG channel that are most alike."""
    n_eeg, n_eog = eeg_spectra.shape[1], eog_spectra.shape[1]
    cross = cross_spectra(np.concatenate([eeg_spectra, eog_spectra], axis=1))
    unit = np.eye(n_eeg + n_eog)
    found = coherency(
        cross, np.repeat(unit[:n_eeg], n_eog, axis=0), np.tile(unit[n_eeg:], (n_eeg, 1))
    )
    return float(np.nanmax((np.abs(found) ** 2).mean(axis=1)))


def excerpt(stretches: list[Stretch], cleaned: list[Array], selection: Selection) -> pd.DataFrame:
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
