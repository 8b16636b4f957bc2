"""The cortical channels and the muscles, their epochs, and those as spectra a few at a time."""

import math
from collections.abc import Iterator
from typing import Any

import numpy as np

from rhythmlab.arrays import Array
from rhythmlab.errors import InputError, listing
from rhythmlab.io.recording import Signals, Trials
from rhythmlab.methods.filters import butterworth, decimator
from rhythmlab.preparation.channels import Derived, pick_brain, pick_signals
from rhythmlab.preparation.pieces import Piece, Pieces
from rhythmlab.screening.screened import Screened
from rhythmlab.studies.emg_coherence.lab.params import Pairs
from rhythmlab.studies.emg_coherence.recording.chain import check_filters, condition_emg, ringing_s

_BATCH_S = 30
_SETTLING_CYCLES = 2
"""A single-pole high-pass has settled after this many cycles of its edge."""


def pick_pairs(recording: Signals, settings: Pairs) -> tuple[list[Derived], list[Derived]]:
    """The cortical signals, and the muscles."""
    described = zip(recording.channels, recording.kinds, strict=True)
    every = [name for name, kind in described if kind == "emg" or "emg" in name.casefold()]
    listed = every if settings.emg_channels == "all" else settings.emg_channels
    muscles = pick_signals(recording, listed, "params.emg_channels")
    taken = {part for own in muscles for part in own.parts}
    cortex = pick_brain(recording, settings.lfp_channels, "params.lfp_channels", taken)
    if both := sorted(taken & {part for own in cortex for part in own.parts}):
        raise InputError(
            f"{recording.path}: {listing(both)} is in both lfp_channels and emg_channels. Keep one."
        )
    return cortex, muscles


class SlowSignals:
    """The cortical signals and then the muscles, filtered and subsampled."""

    def __init__(self, screened: Screened[Any], settings: Pairs) -> None:
        self._screened, self._settings, raw_sfreq = screened, settings, screened.signals.sfreq
        check_filters(screened.recording, settings)
        self.cortex, self.muscles = pick_pairs(screened.recording, settings)
        self.signals, self._slow = (
            self.cortex + self.muscles,
            decimator(raw_sfreq, settings.lowpass_hz),
        )
        factor = self._slow.factor
        self.sfreq, self.top_hz = raw_sfreq / factor, settings.lowpass_hz or raw_sfreq / 2
        self._reach = self._slow.reach + round(ringing_s(settings) * raw_sfreq)
        settling_s = _SETTLING_CYCLES / settings.lfp_highpass_hz if settings.lfp_highpass_hz else 0
        self._pad = math.ceil(max(settling_s, ringing_s(settings)) * self.sfreq)
        self._pieces = Pieces(screened, self.signals, self._slow.reach + self._pad * factor, factor)
        unit_of = dict(zip(screened.signals.channels, screened.signals.units, strict=True))
        self.units = [unit_of[own.label] for own in self.signals]

    def epoch_starts(self, spans: Array, length: int) -> Array:
        """Whole epochs within the spans, which are in the file's samples."""
        edges = -(-spans // self._slow.factor)
        return np.array(
            [at for start, stop in edges for at in range(start, stop - length + 1, length)], int
        )

    def usable(self, starts: Array, length: int) -> Array:
        """Signals × epochs: whether no fault lies within the filters' reach."""
        first, last = self._slow.factor * starts, self._slow.factor * (starts + length - 1) + 1
        low, high, recording = first - self._reach, last + self._reach, self._screened.recording
        if isinstance(recording, Trials):
            begins = first // recording.data.shape[2] * recording.data.shape[2]
            low, high = np.maximum(low, begins), np.minimum(high, begins + recording.data.shape[2])
        return np.array(
            [
                (self._screened.reasons(low, high, own.involved) == "")
                & (not self._screened.why_lost(own))
                for own in self.signals
            ]
        )

    def epochs(self, starts: Array, length: int) -> Iterator[tuple[Array, Array]]:
        """Some positions in `starts`, and their signals × epochs × samples. Voltages are in µV."""
        gains = np.array([[1e6 if unit == "V" else 1] for unit in self.units])
        batches = starts // max(round(_BATCH_S * self.sfreq), length)
        for batch in np.split(np.arange(len(starts)), np.flatnonzero(np.diff(batches)) + 1):
            first, last = starts[batch[0]], starts[batch[-1]] + length
            slow = np.zeros((len(self.signals), last - first))
            for piece in self._pieces.within(
                first * self._slow.factor, (last - 1) * self._slow.factor + 1
            ):
                own, at = self._filtered(piece), piece.start // self._slow.factor - first
                slow[piece.rows, at : at + own.shape[1]] = own
            yield batch, (gains * slow)[:, starts[batch, None] - first + np.arange(length)]

    def _filtered(self, piece: Piece) -> Array:
        is_muscle, data = np.array(piece.rows) >= len(self.cortex), np.array(piece.data, float)
        if is_muscle.any():
            data[is_muscle] = condition_emg(
                data[is_muscle], self._screened.signals.sfreq, self._settings
            )[1]
        slow = self._slow(data)
        if self._settings.lfp_highpass_hz and not is_muscle.all():
            slow[~is_muscle] = butterworth(
                slow[~is_muscle], self.sfreq, self._settings.lfp_highpass_hz, "highpass", 1
            )
        return slow[:, self._pad : slow.shape[1] - self._pad]
