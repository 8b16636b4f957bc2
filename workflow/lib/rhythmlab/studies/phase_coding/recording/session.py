"""A session's trials, spikes and LFP together, whichever way they were stored."""

from functools import lru_cache
from typing import Any

import numpy as np

from rhythmlab.arrays import Array
from rhythmlab.errors import InputError, tally, warn
from rhythmlab.io.recording import Continuous, Trials
from rhythmlab.screening.findings import SET_ASIDE
from rhythmlab.screening.screened import Screened
from rhythmlab.screening.watch import Watch
from rhythmlab.studies.phase_coding.params import Conditioning, Frequencies, Timeline
from rhythmlab.studies.phase_coding.recording.lfp import Lfp, LfpReader
from rhythmlab.studies.phase_coding.recording.spikes import pool_spikes
from rhythmlab.studies.phase_coding.recording.trials import list_trials

_ELECTRODES_KEPT = 12


class Session:
    """`trials` holds the usable ones. Spikes and LFP count trials by their position in it."""

    def __init__(
        self,
        screened: Screened[Any],
        timeline: Timeline,
        conditioning: Conditioning,
        top: Frequencies,
    ) -> None:
        recording: Continuous | Trials = screened.recording
        self.recording, self.timeline, self._conditioning = recording, timeline, conditioning
        self._check_rate(top)
        self.all_trials = list_trials(screened, timeline)
        self.trials = self.all_trials[self.all_trials["reason"] == ""].reset_index(drop=True)
        self.correct = (self.trials["correct"] == 1).to_numpy()
        why = tally(self.all_trials["reason"])
        if self.correct.sum() < 2:
            raise InputError(
                f"{recording.path}: has under two usable correct trials (left out: {why}). "
                + SET_ASIDE
            )
        if len(self.trials) < len(self.all_trials):
            warn(
                f"{recording.path}: kept {len(self.trials)} of {len(self.all_trials)} trials (left "
                f"out: {why})."
            )
        self.electrodes = electrodes_of(recording)
        self.spikes = pool_spikes(recording, self.electrodes, self.trials, timeline)
        reader = LfpReader(screened, self.trials, timeline, conditioning)
        self.unit, self._load = reader.unit, lru_cache(_ELECTRODES_KEPT)(reader.load)

    def lfp(self, electrode: str) -> Lfp | None:
        """None if the electrode has no channel, or no usable one."""
        return self._load(electrode) if electrode in self.electrodes else None

    def observed(self, electrode: str) -> Array:
        """The trials throughout which all of the electrode's units were followed."""
        is_observed = np.ones(len(self.trials), dtype=bool)
        first_s, last_s = self.trials["onset"].to_numpy() + np.array(self.timeline.trial_s)[:, None]
        slack_s = 1 / self.recording.sfreq
        for spans_s in self.recording.observed.get(electrode, ()):
            begins_s, ends_s = spans_s[spans_s[:, 0].argsort()].T
            reach_s = np.maximum.accumulate(ends_s)
            gaps_s = np.column_stack([np.r_[-np.inf, reach_s], np.r_[begins_s, np.inf]])
            for start_s, stop_s in gaps_s[gaps_s[:, 1] - gaps_s[:, 0] > slack_s]:
                is_observed &= (last_s <= start_s + slack_s) | (first_s >= stop_s - slack_s)
        return is_observed

    def _check_rate(self, top: Frequencies) -> None:
        nyquist_hz = min(self.recording.sfreq, self._conditioning.max_sfreq_hz) / 2
        band = self._conditioning.filter_hz
        # The kernel is an octave wide, and must not reach its own mirror image.
        if top.fmax_hz > nyquist_hz / 1.5 or (band and band[1] >= nyquist_hz):
            raise InputError(
                f"{self.recording.path}: at {2 * nyquist_hz:g} Hz it needs params.fmax_hz of at "
                "most "
                f"{nyquist_hz / 1.5:.0f}, and params.filter_hz to end below {nyquist_hz:g}."
            )


def electrodes_of(recording: Continuous | Trials) -> list[str]:
    described = zip(recording.channels, recording.kinds, strict=True)
    return [name for name, kind in described if kind != "stim"]


def watch_lfps(recording: Continuous | Trials, top: Frequencies, timeline: Timeline) -> Watch:
    return Watch(
        dict.fromkeys(electrodes_of(recording), "brain"),
        (2, top.fmax_hz),
        has_task_gamma=True,
        evoked_s=timeline.trial_s,
    )
