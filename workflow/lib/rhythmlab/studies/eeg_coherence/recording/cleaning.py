"""Each derivation's epochs: resampled, filtered, and with the eyes taken out."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from rhythmlab.arrays import Array
from rhythmlab.methods import ocular
from rhythmlab.methods.resample import resample
from rhythmlab.methods.stretches import common_spans, runs
from rhythmlab.methods.wavelet_filter import wavelet_filter
from rhythmlab.methods.welch_coherence import epoch_coherency, epoch_spectra
from rhythmlab.screening.screened import Screened
from rhythmlab.studies.eeg_coherence.params import SFREQ, Channels, Spectrum
from rhythmlab.studies.eeg_coherence.recording.montage import Electrodes
from rhythmlab.studies.eeg_coherence.recording.usable import Selection, to_sample

_EXCERPT_S = 10
_LEAST_EXCESS = 0.7
_VALUES_AT_ONCE, _FEWEST_AT_ONCE = 1 << 24, 4


@dataclass(frozen=True)
class Cleaned:
    """By derivation: frequencies × epochs within the passband, and 0 where an epoch is dropped."""

    freqs_hz: Array
    before: dict[Electrodes, Array]
    """Without the ocular correction."""
    after: dict[Electrodes, Array]
    transfer: dict[Electrodes, Array]
    """Frequencies × EOG channels, where the correction was tried."""
    eog: dict[Electrodes, Array]
    """Frequencies × EOG channels × epochs, on that derivation's epochs."""


def clean_derivations(
    screened: Screened[Any],
    selection: Selection,
    derivations: list[Electrodes],
    spectrum: Spectrum,
) -> Cleaned:
    """An artefact costs only the derivations that it is on."""
    epoch, step = round(spectrum.epoch_s * SFREQ), round(spectrum.step_s * SFREQ)
    freqs_hz, (bottom_hz, top_hz) = np.fft.rfftfreq(epoch, 1 / SFREQ), spectrum.passband_hz()
    bins = (freqs_hz >= bottom_hz) & (freqs_hz <= min(top_hz, screened.recording.sfreq / 2))
    cleaned = Cleaned(freqs_hz[bins], {}, {}, {}, {})

    def spectra_of(pieces: Iterable[Array]) -> Array:
        return np.concatenate([epoch_spectra(piece, epoch, step) for piece in pieces], axis=2)

    def in_place(spectra: Array, kept: Array) -> Array:
        whole = np.zeros((bins.sum(), spectra.shape[1], len(kept)), dtype=complex)
        whole[..., kept] = spectra[bins]
        return whole

    for kept, members in _batches(derivations, selection, epoch):
        stretches = [
            _filtered(screened, selection, members, run, spectrum) for run in _runs(kept, selection)
        ]
        before = after = in_place(spectra := spectra_of(eeg for eeg, _ in stretches), kept)
        if selection.eog and kept.sum() >= ocular.FEWEST_EPOCHS:
            eog_spectra = spectra_of(eog for _, eog in stretches)
            transfer = ocular.ocular_transfer(spectra, eog_spectra)
            after = in_place(
                spectra_of(ocular.subtract_ocular(*own, transfer) for own in stretches), kept
            )
            cleaned.transfer.update(zip(members, transfer.swapaxes(0, 1), strict=True))
            cleaned.eog.update(dict.fromkeys(members, in_place(eog_spectra, kept)))
        cleaned.before.update(zip(members, before.swapaxes(0, 1), strict=True))
        cleaned.after.update(zip(members, after.swapaxes(0, 1), strict=True))
    return cleaned


def correction_outcome(cleaned: Cleaned, selection: Selection, settings: Channels) -> str:
    if settings.eog == ():
        return "skipped: turned off"
    if not cleaned.transfer:
        return "skipped: too few epochs" if selection.eog else "skipped: no EOG channel"
    is_applied = any(transfer.any() for transfer in cleaned.transfer.values())
    return "applied" if is_applied else "none: no ocular activity found"


def eog_coherence(cleaned: Cleaned, spectra: Mapping[Electrodes, Array]) -> float:
    """Below 8 Hz, that of the electrode and EOG channel that are most alike."""
    slow = cleaned.freqs_hz < 8
    found = [
        (np.abs(epoch_coherency(spectra[own][slow, None], eog[slow])) ** 2).mean(axis=0).max()
        for own, eog in cleaned.eog.items()
        if len(own) == 1 and slow.any()
    ]
    return float(np.fmax.reduce(found, initial=np.nan))


def ocular_excess(cleaned: Cleaned) -> dict[str, float]:
    """Below 8 Hz, at the electrode where the eyes stand out most. NaN if they do at none."""
    slow, found = cleaned.freqs_hz < 8, [(np.nan, np.nan)]
    for own, eog in cleaned.eog.items():
        kept = eog.any(axis=(0, 1))
        if len(own) == 1 and slow.any() and kept.any():
            both = np.stack([cleaned.before[own], cleaned.after[own]], axis=1)
            before, after = ocular.ocular_excess(both[slow][..., kept], eog[slow][..., kept])
            found += [(before, after)] * bool(before > _LEAST_EXCESS)
    before, after = max(found[1:] or found)
    return {"ocular_excess_before": before, "ocular_excess_after": after}


def excerpt(
    screened: Screened[Any], selection: Selection, cleaned: Cleaned, spectrum: Spectrum
) -> pd.DataFrame:
    """Ten seconds of the longest shared stretch: around the largest correction, or its first."""
    names = [name for name in selection.channels if (name,) in cleaned.before]
    while not (kept := selection.why_dropped(names) == "").any():
        names.remove(max(names, key=lambda name: (selection.dropped[name] != "").sum()))
    run = max(_runs(kept, selection), key=np.ptp)
    if not any(transfer.any() for transfer in cleaned.transfer.values()):
        run = run.clip(max=run[0] + np.ceil(2 * _EXCERPT_S / spectrum.step_s).astype(int))
    before, eog = _filtered(screened, selection, [(name,) for name in names], run, spectrum)
    after = before.copy()
    for row, name in enumerate(names):
        if (name,) in cleaned.transfer:
            after[row] = ocular.subtract_ocular(
                before[[row]], eog, cleaned.transfer[name,][:, None]
            )
    length, peak = _EXCERPT_S * SFREQ, np.abs(before - after).sum(axis=0).argmax()
    start = max(0, min(peak - length // 2, after.shape[1] - length))
    samples = np.arange(start, min(start + length, after.shape[1]))
    columns = {
        "time_s": selection.interval_s[0] + selection.epoch_starts_s[run[0]] + samples / SFREQ
    }
    for kind, own, traces in (
        ("eog", selection.eog, eog),
        ("before", names, before),
        ("after", names, after),
    ):
        columns |= {f"{kind} {n}": t[samples] for n, t in zip(own, traces, strict=True)}
    return pd.DataFrame(columns)


def _batches(
    derivations: list[Electrodes], selection: Selection, epoch_samples: int
) -> Iterator[tuple[Array, list[Electrodes]]]:
    """Derivations that keep the same epochs, with those epochs. A long recording gives smaller
    batches, since each is held whole and at every frequency.
    """
    groups: dict[bytes, list[Electrodes]] = {}
    for own in derivations:
        groups.setdefault((selection.why_dropped(own) == "").tobytes(), []).append(own)
    for key, members in groups.items():
        if (kept := np.frombuffer(key, dtype=bool)).any():
            size = max(_FEWEST_AT_ONCE, _VALUES_AT_ONCE // (int(kept.sum()) * epoch_samples))
            for first in range(0, len(members), size):
                yield kept, members[first : first + size]


def _runs(kept: Array, selection: Selection) -> Array:
    """Runs × (first, stop) of kept epochs with no gap between them, where a fault might lie."""
    edges = np.flatnonzero(np.diff(selection.stretches, prepend=-1, append=-1))
    return common_spans(runs(kept), np.column_stack([edges[:-1], edges[1:]]))


def _filtered(
    screened: Screened[Any],
    selection: Selection,
    derivations: list[Electrodes],
    run: Array,
    settings: Spectrum,
) -> tuple[Array, Array]:
    """The derivations and the EOG over consecutive epochs, on their own so that no gap leaks in."""
    recording = screened.signals
    span_s = selection.epoch_starts_s[run - [0, 1]] + [0, settings.epoch_s]
    labels = [selection.channels[name] for derivation in derivations for name in derivation]
    labels = list(dict.fromkeys(filter(None, [*labels, *selection.eog])))
    start, stop = to_sample(recording, selection.interval_s[0], span_s)
    traces = dict(zip(labels, screened.read(labels, start, stop) if labels else [], strict=True))
    traces[""] = np.zeros(stop - start)
    data = np.empty((len(derivations) + len(selection.eog), stop - start))
    sides = [[selection.channels[name] for name in own] for own in derivations]
    for row, own in zip(data, [*sides, *([label] for label in selection.eog)], strict=True):
        np.subtract(traces[own[0]], traces[own[1]] if own[1:] else 0, out=row)
    piece, n_samples = resample(data, recording.sfreq, SFREQ)[0], round(np.ptp(span_s) * SFREQ)
    # Odd rates can round a sample either way.
    if (missing := n_samples - piece.shape[1]) > 0:
        piece = np.pad(piece, ((0, 0), (0, missing)), "edge")
    piece = piece[:, :n_samples]
    if settings.wavelet_levels:
        piece = wavelet_filter(piece, settings.wavelet_levels)
    return piece[: len(derivations)], piece[len(derivations) :]
