"""An electrode's LFP: cut into trials, filtered, and less its evoked potential."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd
from scipy import fft

from rhythmlab.arrays import Array
from rhythmlab.errors import tally, warn
from rhythmlab.io.recording import Trials, trial_samples
from rhythmlab.methods.filters import butterworth
from rhythmlab.methods.joined_signal import Response
from rhythmlab.methods.resample import resample
from rhythmlab.preparation.channels import Derived
from rhythmlab.preparation.prepared import Prepared
from rhythmlab.preparation.trials import TrialClock, first_sample_s
from rhythmlab.studies.phase_coding.params import Conditioning, Timeline
from rhythmlab.studies.phase_coding.recording.amplifier import amplifier_response
from rhythmlab.studies.phase_coding.recording.leakage import Bridges

_FILTER_REACH_S = 1.5
_FILTER_ORDER = 3  # a band-pass doubles it, to the paper's six
_TRIALS_PER_BLOCK = 32


def lfp_unit(prepared: Prepared[Any], signal: Derived) -> tuple[str, float]:
    """The unit in which this study gives a signal, and the factor to it. Volts become µV."""
    unit = prepared.unit_of(signal)
    return (f"µ{unit}", 1e6) if unit.partition("/")[0] == "V" else (unit, 1)


@dataclass(frozen=True)
class Lfp:
    residual: Array
    """Trials × samples, less the evoked potential; 0 on trials that are not usable."""
    evoked: Array
    usable: Array
    sfreq: float
    start_s: float
    unit: str

    def position(self, time_s: Array) -> Array:
        return (time_s - self.start_s) * self.sfreq

    def samples_within(self, interval_s: tuple[float, float]) -> slice:
        start, stop = np.rint(self.position(np.array(interval_s))).astype(int)
        return slice(max(start, 0), stop)


@dataclass(frozen=True)
class LfpReader:
    prepared: Prepared[Any]
    trials: pd.DataFrame
    timeline: Timeline
    settings: Conditioning
    reach_s: float
    bridges: Bridges

    def load(self, electrode: str) -> Lfp | None:
        """None if the electrode was left out, or has a fault on most correct trials."""
        signal = self.prepared.signal_at(electrode)
        if self.prepared.why_lost(signal):
            return None
        start_s = self.timeline.trial_s[0] - self.reach_s
        stop_s = self.timeline.trial_s[1] + self.reach_s
        faults = self.prepared.reasons(
            *self._clock(self.trials).spans(start_s, stop_s), signal.involved
        )
        is_usable = faults == ""
        is_correct = (self.trials["correct"] == 1).to_numpy()
        path = self.prepared.signals.path
        if (is_usable & is_correct).sum() < max(2, is_correct.sum() / 2):
            warn(f"{path}: {electrode} is not used, for its faults ({tally(faults)}).")
            return None
        if not is_usable.all():
            warn(f"{path}: {electrode} skips some trials ({tally(faults)}).")

        unit, gain = lfp_unit(self.prepared, signal)
        blocks = []
        for block in range(0, len(self.trials), _TRIALS_PER_BLOCK):
            part = slice(block, block + _TRIALS_PER_BLOCK)
            raw, first_s = self._cut(signal, self.trials[part], is_usable[part])
            filtered, sfreq = self._filter(raw * gain)
            first = max(0, int((start_s - first_s) * sfreq))
            last = int((stop_s - first_s) * sfreq)
            blocks.append(filtered[:, first : last + 1].astype(np.float32))
        data = np.concatenate(blocks)
        evoked = data[is_usable & is_correct].mean(axis=0, dtype=float).astype(np.float32)
        data[is_usable] -= evoked
        return Lfp(data, evoked, is_usable, sfreq, first_s + first / sfreq, unit)

    def _clock(self, trials: pd.DataFrame) -> TrialClock:
        return TrialClock(self.prepared.recording, trials["trial"], trials["onset"])

    def _cut(self, signal: Derived, trials: pd.DataFrame, is_usable: Array) -> tuple[Array, float]:
        """Trials × samples with room for the filters, and the time of the first sample."""
        recording = self.prepared.recording
        clock = self._clock(trials)
        start_s, stop_s = self.timeline.trial_s
        if isinstance(recording, Trials):
            first_s = first_sample_s(recording)
            firsts = clock.first
            length = trial_samples(recording)
        else:
            margin_s = self.reach_s + _FILTER_REACH_S
            first_s = clock.exact_s(start_s - margin_s)
            firsts = clock.samples(first_s)
            length = clock.samples(stop_s + margin_s)[0] - firsts[0]
        starts, stops = clock.spans(start_s, stop_s)
        data = np.zeros((len(trials), length))
        for row in np.flatnonzero(is_usable):
            margins = starts[row] - firsts[row], firsts[row] + length - stops[row]
            (trace,) = self.prepared.read(
                [signal.label], starts[row], stops[row], margins=margins, judged_by=signal.parts
            )
            data[row] = self.bridges.over(trace, firsts[row], signal.parts)
        return data, first_s

    @cached_property
    def _amplifier(self) -> Response | None:
        return amplifier_response(self.settings)

    def _filter(self, raw: Array) -> tuple[Array, float]:
        """The trials at the analysed rate, and that rate."""
        file_sfreq = self.prepared.signals.sfreq
        data, sfreq = resample(raw, file_sfreq, min(file_sfreq, self.settings.max_sfreq_hz))
        data = data - data.mean(axis=1, keepdims=True)
        if self._amplifier:
            n_fft = fft.next_fast_len(2 * data.shape[1], real=True)
            response = self._amplifier(fft.rfftfreq(n_fft, 1 / sfreq))
            data = fft.irfft(fft.rfft(data, n_fft) / response, n_fft)[:, : data.shape[1]]
        if self.settings.filter_hz:
            data = butterworth(data, sfreq, self.settings.filter_hz, "bandpass", _FILTER_ORDER)
        return data, sfreq
