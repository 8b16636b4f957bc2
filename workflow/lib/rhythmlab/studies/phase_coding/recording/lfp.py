"""An electrode's LFP: cut into trials, filtered, and less its evoked potential."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd
from scipy import fft

from rhythmlab.arrays import Array
from rhythmlab.errors import tally, warn
from rhythmlab.io.recording import Continuous, Trials
from rhythmlab.methods.filters import butterworth
from rhythmlab.methods.joined_signal import Response
from rhythmlab.methods.resample import resample
from rhythmlab.screening.screened import Screened
from rhythmlab.studies.phase_coding.params import Conditioning, Timeline
from rhythmlab.studies.phase_coding.recording.amplifier import amplifier_response
from rhythmlab.studies.phase_coding.recording.leakage import Bridges
from rhythmlab.studies.phase_coding.recording.trials import trial_spans

_FILTER_REACH_S = 1.5
_FILTER_ORDER = 3  # a band-pass doubles it, to the paper's six
_TRIALS_PER_BLOCK = 32


@dataclass(frozen=True)
class Lfp:
    residual: Array
    """Trials × samples, less the evoked potential; 0 on trials that are not usable."""
    evoked: Array
    usable: Array
    sfreq: float
    start_s: float

    def position(self, time_s: Array) -> Array:
        return (time_s - self.start_s) * self.sfreq

    def samples_within(self, interval_s: tuple[float, float]) -> slice:
        start, stop = np.rint(self.position(np.array(interval_s))).astype(int)
        return slice(max(start, 0), stop)


@dataclass(frozen=True)
class LfpReader:
    screened: Screened[Any]
    trials: pd.DataFrame
    timeline: Timeline
    settings: Conditioning
    reach_s: float
    bridges: Bridges

    @property
    def recording(self) -> Continuous | Trials:
        return self.screened.recording  # type: ignore[no-any-return]

    def unit(self, electrode: str) -> str:
        unit = self.recording.units[self.recording.channels.index(electrode)]
        return "µV" if unit == "V" else unit

    def load(self, electrode: str) -> Lfp | None:
        """None if the electrode was left out, or has a fault on most correct trials."""
        recording, (start_s, stop_s) = self.recording, self.timeline.trial_s
        if electrode in self.screened.faults:
            return None
        spans = trial_spans(recording, self.trials, self.timeline.trial_s, self.reach_s)
        faults = self.screened.reasons(*spans, [electrode])
        is_usable, correct = faults == "", (self.trials["correct"] == 1).to_numpy()
        if (is_usable & correct).sum() < max(2, correct.sum() / 2):
            warn(f"{recording.path}: {electrode} is not used, for its faults ({tally(faults)}).")
            return None
        if not is_usable.all():
            warn(f"{recording.path}: {electrode} skips some trials ({tally(faults)}).")
        blocks = []
        for block in range(0, len(self.trials), _TRIALS_PER_BLOCK):
            part = slice(block, block + _TRIALS_PER_BLOCK)
            raw, first_s = self._cut(electrode, self.trials[part], is_usable[part])
            clean, sfreq = self._condition(raw * (1e6 if self.unit(electrode) == "µV" else 1))
            first = max(0, int((start_s - self.reach_s - first_s) * sfreq))
            blocks.append(
                clean[:, first : int((stop_s + self.reach_s - first_s) * sfreq) + 1].astype(
                    np.float32
                )
            )
        data = np.concatenate(blocks)
        evoked = data[is_usable & correct].mean(axis=0, dtype=float).astype(np.float32)
        data[is_usable] -= evoked
        return Lfp(data, evoked, is_usable, sfreq, first_s + first / sfreq)

    def _cut(self, electrode: str, trials: pd.DataFrame, is_usable: Array) -> tuple[Array, float]:
        """Trials × samples with room for the filters, and the time of the first sample."""
        recording, trial_s = self.recording, self.timeline.trial_s
        if isinstance(recording, Trials):
            length, first_s = recording.data.shape[2], float(recording.tmin or 0)
            firsts = length * trials["trial"].to_numpy()
        else:
            margin_s = self.reach_s + _FILTER_REACH_S
            before, after = (
                round(s * recording.sfreq) for s in np.add(trial_s, [-margin_s, margin_s])
            )
            length, first_s = after - before, before / recording.sfreq
            firsts = np.rint(trials["onset"].to_numpy() * recording.sfreq).astype(int) + before
        data, (starts, stops) = (
            np.zeros((len(trials), length)),
            trial_spans(recording, trials, trial_s, 0),
        )
        for row in np.flatnonzero(is_usable):
            margins = starts[row] - firsts[row], firsts[row] + length - stops[row]
            (trace,) = self.screened.read([electrode], starts[row], stops[row], margins=margins)
            data[row] = self.bridges.over(trace, firsts[row], [electrode])
        return data, first_s

    @cached_property
    def _amplifier(self) -> Response | None:
        return amplifier_response(self.settings)

    def _condition(self, raw: Array) -> tuple[Array, float]:
        settings = self.settings
        data, sfreq = resample(
            raw, self.recording.sfreq, min(self.recording.sfreq, settings.max_sfreq_hz)
        )
        data = data - data.mean(axis=1, keepdims=True)
        if self._amplifier:
            n_fft = fft.next_fast_len(2 * data.shape[1], real=True)
            response = self._amplifier(fft.rfftfreq(n_fft, 1 / sfreq))
            data = fft.irfft(fft.rfft(data, n_fft) / response, n_fft)[:, : data.shape[1]]
        if settings.filter_hz:
            data = butterworth(data, sfreq, settings.filter_hz, "bandpass", _FILTER_ORDER)
        return data, sfreq
