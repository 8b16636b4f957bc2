"""A unit's spikes, by trial."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from rhythmlab.arrays import Array
from rhythmlab.io.recording import Continuous, Trials
from rhythmlab.studies.phase_coding.params import Timeline


@dataclass(frozen=True)
class Spikes:
    """In order of time within the trial."""

    trial: Array
    time_s: Array

    def where(self, chosen: Array) -> "Spikes":
        return Spikes(self.trial[chosen], self.time_s[chosen])


def onsets_of(recording: Continuous | Trials, trials: pd.DataFrame) -> Array:
    """The first object's times, in seconds on the clock of the units."""
    if isinstance(recording, Continuous):
        return np.asarray(trials["onset"])
    return np.asarray(trials["trial"] * recording.data.shape[2] / recording.sfreq - recording.tmin)


def by_trial(times_s: Array, onsets_s: Array, timeline: Timeline) -> Spikes:
    start_s, stop_s = timeline.trial_s
    first = np.searchsorted(times_s, onsets_s + (start_s - 1e-6))
    last = np.searchsorted(times_s, onsets_s + stop_s)
    trial = np.repeat(np.arange(len(onsets_s)), last - first)
    index = np.concatenate([np.arange(a, b) for a, b in zip(first, last, strict=True)])
    # To the nanosecond, so that a spike on a window's edge stays on its side in every trial.
    spikes = Spikes(trial, np.round(times_s[index] - onsets_s[trial], 9))
    spikes = spikes.where((spikes.time_s >= start_s) & (spikes.time_s < stop_s))
    return spikes.where(np.argsort(spikes.time_s, kind="stable"))
