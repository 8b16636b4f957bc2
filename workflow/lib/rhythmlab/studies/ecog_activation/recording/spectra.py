"""The spectrum of each cue and rest, and a few seconds of the signals behind them."""

import numpy as np

from rhythmlab.arrays import Array
from rhythmlab.methods.activation import welch_power
from rhythmlab.studies.ecog_activation.params import TOP_HZ, Epochs
from rhythmlab.studies.ecog_activation.recording.run import Run

_EXCERPT_S = 14
_EXCERPT_SFREQ = 250


def top_hz(sfreq: float) -> int:
    return min(TOP_HZ, int(sfreq / 2))


def epoch_spectra(run: Run, settings: Epochs) -> Array:
    """Epochs × signals × hertz."""
    sfreq = run.prepared.signals.sfreq
    power = []
    for start in run.epochs["start"]:
        data = run.read(start, start + run.epoch_samples)
        power.append(
            welch_power(data, sfreq, settings.segment_s, settings.overlap_s, top_hz(sfreq))
        )
    return np.array(power, dtype=np.float32)


def excerpt(run: Run, settings: Epochs) -> Array:
    """Time, and then each signal, from just before the first trial. It is thinned for a figure."""
    signals = run.prepared.signals
    onset_s = run.epochs["start"].iloc[0] / signals.sfreq - settings.window_s[0]
    start = max(0, round((onset_s - 1) * signals.sfreq))
    stop = min(start + round(_EXCERPT_S * signals.sfreq), signals.n_samples)
    picks = [signals.channels.index(signal.label) for signal in run.signals]
    rows = np.vstack([np.arange(start, stop) / signals.sfreq, signals.read(picks, start, stop)])
    step = max(1, int(signals.sfreq / _EXCERPT_SFREQ))
    return rows[:, ::step].astype(np.float32)
