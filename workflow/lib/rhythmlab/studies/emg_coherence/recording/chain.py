"""From prepared channels to EMG envelopes and field potentials at a low rate, a piece at a time."""

import math
from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

import numpy as np

from rhythmlab.arrays import Array
from rhythmlab.errors import InputError
from rhythmlab.io.recording import Signals, trial_samples
from rhythmlab.methods.filters import butterworth, decimator
from rhythmlab.preparation.channels import Derived
from rhythmlab.preparation.pieces import Piece, Pieces, Subsampling
from rhythmlab.preparation.prepared import Prepared
from rhythmlab.studies.emg_coherence.params import Filters

_BATCH_S = 30
_HIGHPASS_ORDER = 4
_RINGING_CYCLES = 10
"""The EMG's high-pass rings for fewer cycles of its edge than this."""
_SETTLING_CYCLES = 2
"""A single-pole high-pass has settled after this many cycles of its edge."""


class EmgStages(NamedTuple):
    highpassed: Array
    rectified: Array


class SignalChain:
    """Its `signals` are the cortical ones and then the muscles. Its samples are the slow ones."""

    def __init__(
        self, prepared: Prepared[Any], cortex: Sequence[Derived], settings: Filters
    ) -> None:
        check_filters(prepared.signals, settings)
        self._prepared = prepared
        self._settings = settings
        self.cortex = list(cortex)
        self.muscles = prepared.muscles
        self.signals = self.cortex + self.muscles
        self.units = [prepared.unit_of(signal) for signal in self.signals]

        raw_sfreq = prepared.signals.sfreq
        self._decimate = decimator(raw_sfreq, settings.lowpass_hz)
        factor = self._decimate.factor
        self.kept = Subsampling(factor, trial_samples(prepared.recording))
        self.sfreq = raw_sfreq / factor
        self.top_hz = settings.lowpass_hz or raw_sfreq / 2
        self.n_samples = int(self.kept.index(prepared.signals.n_samples))
        self.reach = self._decimate.reach + round(_ringing_s(settings) * raw_sfreq)
        """How far a fault spreads through the filters, in the file's samples."""

        settling_s = _SETTLING_CYCLES / settings.lfp_highpass_hz if settings.lfp_highpass_hz else 0
        self._pad = math.ceil(max(settling_s, _ringing_s(settings)) * self.sfreq)
        margin = self._decimate.reach + self._pad * factor
        self._pieces = Pieces(prepared, self.signals, margin, self.kept)

    def faults(self, starts: Array, length: int, channels: Sequence[str]) -> Array:
        """For each epoch, any fault of these channels within the filters' reach; else empty."""
        first = self.kept.sample(starts)
        low = first - self.reach
        high = first + self.kept.factor * (length - 1) + 1 + self.reach
        if self.kept.trial_samples:  # a filter sees nothing of the next stored trial
            trial_starts = first - first % self.kept.trial_samples
            low = np.maximum(low, trial_starts)
            high = np.minimum(high, trial_starts + self.kept.trial_samples)
        return self._prepared.reasons(low, high, channels)

    def usable(self, starts: Array, length: int) -> Array:
        """Signals × epochs: whether each can be used."""
        is_usable = np.zeros((len(self.signals), len(starts)), bool)
        for row, signal in enumerate(self.signals):
            if not self._prepared.why_lost(signal):
                is_usable[row] = self.faults(starts, length, signal.involved) == ""
        return is_usable

    def read(self, first: int, last: int) -> Array:
        """Signals × the samples from `first` up to `last`, and 0 where they are left out."""
        slow = np.zeros((len(self.signals), last - first))
        start = int(self.kept.sample(first))
        stop = int(self.kept.sample(last - 1)) + 1
        for piece in self._pieces.within(start, stop):
            filtered = self._filtered(piece)
            place = self.kept.index(piece.start) - first
            slow[piece.rows, place : place + filtered.shape[1]] = filtered
        return slow

    def read_all(self) -> Array:
        step = round(_BATCH_S * self.sfreq)
        firsts = range(0, self.n_samples, step)
        return np.hstack([self.read(first, min(first + step, self.n_samples)) for first in firsts])

    def epochs(self, starts: Array, length: int) -> Iterator[tuple[Array, Array]]:
        """A few at a time: their positions in `starts`, and signals × epochs × samples."""
        batch_of = starts // max(round(_BATCH_S * self.sfreq), length)
        for batch in np.split(np.arange(len(starts)), np.flatnonzero(np.diff(batch_of)) + 1):
            first = starts[batch[0]]
            slow = self.read(first, starts[batch[-1]] + length)
            yield batch, slow[:, starts[batch, None] - first + np.arange(length)]

    def _filtered(self, piece: Piece) -> Array:
        settings = self._settings
        is_muscle = np.array(piece.rows) >= len(self.cortex)
        data = np.array(piece.data, float)
        if is_muscle.any():
            raw_sfreq = self._prepared.signals.sfreq
            data[is_muscle] = emg_stages(data[is_muscle], raw_sfreq, settings).rectified
        slow = self._decimate(data)
        if settings.lfp_highpass_hz and not is_muscle.all():
            slow[~is_muscle] = butterworth(
                slow[~is_muscle], self.sfreq, settings.lfp_highpass_hz, "highpass", 1
            )
        return slow[:, self._pad : slow.shape[1] - self._pad]


def emg_stages(emg: Array, sfreq: float, settings: Filters) -> EmgStages:
    """A stage that the settings turn off leaves the signal as it is."""
    if settings.emg_is_envelope:
        return EmgStages(emg, emg)
    if settings.emg_highpass_hz:
        emg = butterworth(emg, sfreq, settings.emg_highpass_hz, "highpass", _HIGHPASS_ORDER)
    return EmgStages(emg, np.abs(emg) if settings.rectify else emg)


def check_filters(recording: Signals, settings: Filters) -> None:
    highest_hz = 0.49 * recording.sfreq
    edges_hz = {
        "emg_highpass_hz": None if settings.emg_is_envelope else settings.emg_highpass_hz,
        "lowpass_hz": settings.lowpass_hz,
        "lfp_highpass_hz": settings.lfp_highpass_hz,
    }
    for name, edge_hz in edges_hz.items():
        if edge_hz and edge_hz >= highest_hz:
            raise InputError(
                f"{recording.path}: at {recording.sfreq:g} Hz it cannot be filtered at {edge_hz:g} "
                f"Hz. Set params.{name} below {highest_hz:g}, or to null."
            )


def _ringing_s(settings: Filters) -> float:
    if settings.emg_is_envelope or not settings.emg_highpass_hz:
        return 0
    return _RINGING_CYCLES / settings.emg_highpass_hz
