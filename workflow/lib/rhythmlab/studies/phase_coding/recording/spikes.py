"""Each electrode's spikes, by trial."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from rhythmlab.arrays import Array
from rhythmlab.errors import InputError, suggestion, warn
from rhythmlab.io.recording import Continuous, Trials
from rhythmlab.studies.phase_coding.params import Timeline


@dataclass(frozen=True)
class Spikes:
    """In order of time within the trial."""

    trial: Array
    time_s: Array

    def where(self, chosen: Array) -> "Spikes":
        return Spikes(self.trial[chosen], self.time_s[chosen])


def pool_spikes(
    recording: Continuous | Trials, electrodes: list[str], trials: pd.DataFrame, timeline: Timeline
) -> dict[str, Spikes]:
    """All of an electrode's units together, as multi-unit activity."""
    start_s, stop_s = timeline.trial_s
    if recording.spikes is None:
        warn(f"{recording.path}: has no spikes, so only the LFP is analysed.")
        return {}
    known = [*electrodes, *([] if recording.electrodes is None else recording.electrodes.index)]
    spelling = {name.casefold(): name for name in reversed(known)}
    names = recording.spikes["electrode"].str.casefold().map(spelling)
    if names.isna().any():
        name = recording.spikes["electrode"][names.isna()].iloc[0]
        raise InputError(
            f"{recording.path}: has spikes on '{name}', which is neither a channel nor in the "
            f"electrodes table. {suggestion(name, known)}"
        )
    if isinstance(recording, Continuous):
        if outside := int((~recording.spikes["time"].between(0, recording.duration_s)).sum()):
            warn(f"{recording.path}: {outside} spikes lie outside the recording, and were ignored.")
    elif recording.spikes["time"].abs().median() > 10 * max(-start_s, stop_s):
        raise InputError(
            f"{recording.path}: convert its spike times to seconds from the first object."
        )
    pooled = {name: Spikes(np.empty(0, int), np.empty(0)) for name in electrodes}
    for name, own in recording.spikes.groupby(names, sort=False):
        if isinstance(recording, Trials):
            trial = pd.Index(trials["trial"]).get_indexer(own["trial"])
            spikes = Spikes(trial, own["time"].to_numpy()).where(trial >= 0)
        else:
            times_s, onsets_s = np.sort(own["time"]), trials["onset"].to_numpy()
            first, last = (
                np.searchsorted(times_s, onsets_s + edge_s) for edge_s in (start_s, stop_s)
            )
            trial = np.repeat(np.arange(len(onsets_s)), last - first)
            index = np.concatenate([np.arange(a, b) for a, b in zip(first, last, strict=True)])
            spikes = Spikes(trial, times_s[index] - onsets_s[trial])
        spikes = spikes.where((spikes.time_s >= start_s) & (spikes.time_s < stop_s))
        pooled[name] = spikes.where(np.argsort(spikes.time_s, kind="stable"))
    return pooled
