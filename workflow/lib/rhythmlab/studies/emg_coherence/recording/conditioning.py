"""A whole recording through the signal chain, whether continuous or cut into trials."""

from collections.abc import Callable
from typing import Any

import numpy as np
import pandas as pd

from rhythmlab.arrays import Array
from rhythmlab.io.recording import Continuous, Signals, Trials
from rhythmlab.io.tables.events import events_frame, is_bad_span
from rhythmlab.studies.emg_coherence.params import Chain
from rhythmlab.studies.emg_coherence.recording.chain import Conditioned, SignalChain


def describe_signals(recording: Signals, chain: SignalChain, settings: Chain) -> dict[str, Any]:
    return {
        "path": str(recording.path),
        "sfreq": chain.sfreq,
        "raw_sfreq": recording.sfreq,
        "top_hz": settings.lowpass_hz or chain.sfreq / 2,
        "reach_s": chain.reach_s,
        "is_trials": isinstance(recording, Trials),
        "emg": [recording.channels[index] for index in chain.emg],
        "lfp": [recording.channels[index] for index in chain.lfp],
        "emg_unit": recording.units[chain.emg[0]],
        "lfp_unit": recording.units[chain.lfp[0]],
    }


def condition_continuous(
    recording: Continuous, chain: SignalChain
) -> tuple[Conditioned, pd.DataFrame, pd.DataFrame]:
    def read(start: int, stop: int) -> Array:
        return recording.read(chain.picks, start, stop)

    events = recording.events
    spans = events[(events["duration"] > 0) & ~is_bad_span(events)]
    at_s = spans["onset"].iloc[0] if len(spans) else recording.duration_s / 2
    at_s = max(0, min(at_s, recording.duration_s - 1))
    excerpt = chain.excerpt(read, recording.n_samples, at_s)
    return chain.run(read, recording.n_samples), events, excerpt


def condition_trials(
    recording: Trials, chain: SignalChain
) -> tuple[Conditioned, pd.DataFrame, pd.DataFrame]:
    """Each trial is filtered on its own. They are then laid end to end, as labelled spans."""

    def reader(trial: Array) -> Callable[[int, int], Array]:
        return lambda start, stop: trial[chain.picks, start:stop]

    n_trials, _, n_samples = recording.data.shape
    parts = [chain.run(reader(trial), n_samples) for trial in recording.data]
    joined = Conditioned(
        np.concatenate([part.envelope for part in parts]),
        np.concatenate([part.lfp for part in parts]),
        np.concatenate([part.dead for part in parts]),
    )
    length_s = len(parts[0].lfp) / chain.sfreq
    onsets_s = [length_s * trial for trial in range(n_trials)]
    events = events_frame(onsets_s, [length_s] * n_trials, recording.labels or [""] * n_trials)
    return joined, events, chain.excerpt(reader(recording.data[0]), n_samples, 0)
