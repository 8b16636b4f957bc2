"""The protocol's recipe for a derivation: resampled, wavelet-filtered, and less the eyes."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from typing import Any, NamedTuple

import numpy as np

from rhythmlab.arrays import Array
from rhythmlab.methods import ocular
from rhythmlab.methods.resample import resample
from rhythmlab.methods.stretches import common_spans, runs
from rhythmlab.methods.wavelet_filter import wavelet_filter
from rhythmlab.methods.welch_coherence import epoch_spectra
from rhythmlab.preparation.prepared import Prepared
from rhythmlab.studies.eeg_coherence.params import SFREQ, Spectrum
from rhythmlab.studies.eeg_coherence.recording.montage import Electrodes
from rhythmlab.studies.eeg_coherence.recording.usable import Selection, to_sample

_VALUES_AT_ONCE = 1 << 24
_FEWEST_AT_ONCE = 4


@dataclass(frozen=True)
class Cleaned:
    """By derivation: frequencies × epochs within the passband, and 0 where an epoch is dropped."""

    freqs_hz: Array
    before: dict[Electrodes, Array] = field(default_factory=dict)
    """Without the ocular correction."""
    after: dict[Electrodes, Array] = field(default_factory=dict)
    transfer: dict[Electrodes, Array] = field(default_factory=dict)
    """Frequencies × EOG channels, where the correction was tried."""
    eog: dict[Electrodes, Array] = field(default_factory=dict)
    """Frequencies × EOG channels × epochs, on that derivation's epochs."""

    @property
    def is_corrected(self) -> bool:
        return any(transfer.any() for transfer in self.transfer.values())


class Filtered(NamedTuple):
    """Signals × samples at the protocol's rate."""

    eeg: Array
    eog: Array


def clean_derivations(
    prepared: Prepared[Any], selection: Selection, derivations: list[Electrodes], settings: Spectrum
) -> Cleaned:
    """An artefact costs only the derivations that it is on."""
    epoch = round(settings.epoch_s * SFREQ)
    step = round(settings.step_s * SFREQ)
    freqs_hz = np.fft.rfftfreq(epoch, 1 / SFREQ)
    bottom_hz, top_hz = settings.passband_hz()
    is_passed = (freqs_hz >= bottom_hz) & (freqs_hz <= min(top_hz, prepared.signals.sfreq / 2))
    cleaned = Cleaned(freqs_hz[is_passed])

    def spectra_of(pieces: Iterable[Array]) -> Array:
        return np.concatenate([epoch_spectra(piece, epoch, step) for piece in pieces], axis=2)

    def among_all_epochs(spectra: Array, is_kept: Array) -> Array:
        whole = np.zeros((is_passed.sum(), spectra.shape[1], len(is_kept)), dtype=complex)
        whole[..., is_kept] = spectra[is_passed]
        return whole

    for is_kept, batch in _batches(derivations, selection, epoch):
        stretches = [
            filtered(prepared, selection, batch, run, settings)
            for run in unbroken_runs(is_kept, selection)
        ]
        spectra = spectra_of(stretch.eeg for stretch in stretches)
        before = after = among_all_epochs(spectra, is_kept)
        if selection.eog and is_kept.sum() >= ocular.FEWEST_EPOCHS:
            eog_spectra = spectra_of(stretch.eog for stretch in stretches)
            transfer = ocular.ocular_transfer(spectra, eog_spectra)
            corrected = (ocular.subtract_ocular(eeg, eog, transfer) for eeg, eog in stretches)
            after = among_all_epochs(spectra_of(corrected), is_kept)
            cleaned.transfer.update(zip(batch, transfer.swapaxes(0, 1), strict=True))
            cleaned.eog.update(dict.fromkeys(batch, among_all_epochs(eog_spectra, is_kept)))
        cleaned.before.update(zip(batch, before.swapaxes(0, 1), strict=True))
        cleaned.after.update(zip(batch, after.swapaxes(0, 1), strict=True))
    return cleaned


def unbroken_runs(is_kept: Array, selection: Selection) -> Array:
    """Runs × (first, stop) of kept epochs with no gap between them, where a fault might lie."""
    edges = np.flatnonzero(np.diff(selection.grid.stretches, prepend=-1, append=-1))
    return common_spans(runs(is_kept), np.column_stack([edges[:-1], edges[1:]]))


def filtered(
    prepared: Prepared[Any],
    selection: Selection,
    derivations: list[Electrodes],
    run: Array,
    settings: Spectrum,
) -> Filtered:
    """The derivations and the EOG over consecutive epochs, on their own so that no gap leaks in."""
    first_epoch, stop_epoch = run
    starts_s = selection.grid.starts_s
    span_s = np.array([starts_s[first_epoch], starts_s[stop_epoch - 1] + settings.epoch_s])
    start, stop = to_sample(prepared.signals, selection.grid.interval_s[0], span_s)

    rows = [[selection.channels[name] for name in derivation] for derivation in derivations]
    rows += [[label] for label in selection.eog]
    labels = list(dict.fromkeys(label for row in rows for label in row))
    traces = dict(zip(labels, prepared.read(labels, start, stop), strict=True))
    data = np.empty((len(rows), stop - start))
    for trace, (first, *subtracted) in zip(data, rows, strict=True):
        np.subtract(traces[first], traces[subtracted[0]] if subtracted else 0, out=trace)

    resampled, _ = resample(data, prepared.signals.sfreq, SFREQ)
    # Odd rates can round a sample either way.
    n_samples = round(np.ptp(span_s) * SFREQ)
    if (missing := n_samples - resampled.shape[1]) > 0:
        resampled = np.pad(resampled, ((0, 0), (0, missing)), "edge")
    signals = resampled[:, :n_samples]
    if settings.wavelet_levels:
        signals = wavelet_filter(signals, settings.wavelet_levels)
    return Filtered(signals[: len(derivations)], signals[len(derivations) :])


def _batches(
    derivations: list[Electrodes], selection: Selection, epoch_samples: int
) -> Iterator[tuple[Array, list[Electrodes]]]:
    """Derivations that keep the same epochs, with those epochs.

    A long recording gives smaller batches, since each is held whole and at every frequency.
    """
    alike: dict[bytes, list[Electrodes]] = defaultdict(list)
    for derivation in derivations:
        alike[selection.is_kept(derivation).tobytes()].append(derivation)
    for pattern, members in alike.items():
        is_kept = np.frombuffer(pattern, dtype=bool)
        if is_kept.any():
            size = max(_FEWEST_AT_ONCE, _VALUES_AT_ONCE // (int(is_kept.sum()) * epoch_samples))
            for first in range(0, len(members), size):
                yield is_kept, members[first : first + size]
