"""Where trials lie among the samples, whether they are stored or cut around events.

A table of trials has a `reason` for each, which is empty until something rules it out.
"""

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from rhythmlab.arrays import Array
from rhythmlab.errors import InputError
from rhythmlab.io.recording import Continuous, Trials, trial_samples
from rhythmlab.io.tables.events import events_frame

OUTSIDE = "outside the recording"


def first_sample_s(recording: Trials) -> float:
    """The time of each stored trial's first sample, from its event."""
    if recording.tmin is None:
        raise InputError(
            f"{recording.path}: does not say when its trials start. Give the time of the first "
            "sample, in seconds from the stimulus, as read.tmin."
        )
    return recording.tmin


def sample_in_trial(recording: Trials, time_s: float) -> int:
    """The nearest to this time from the event, counted within a stored trial."""
    return round((time_s - first_sample_s(recording)) * recording.sfreq)


def check_covered(recording: Trials, window_s: tuple[float, float], setting: str) -> None:
    """That the stored trials hold the window which `setting` gives, to the nearest sample."""
    length = trial_samples(recording)
    start = sample_in_trial(recording, window_s[0])
    if start < 0 or start + round((window_s[1] - window_s[0]) * recording.sfreq) > length:
        first_s = first_sample_s(recording)
        raise InputError(
            f"{recording.path}: its trials run from {first_s:g} to "
            f"{first_s + length / recording.sfreq:g} s, which does not cover {setting} "
            f"({window_s[0]:g} to {window_s[1]:g} s). Check that, read.tmin and read.sfreq."
        )


class TrialClock:
    """Turns a time from each trial's event into samples. Stored trials lie end to end."""

    def __init__(
        self, recording: Continuous | Trials, numbers: ArrayLike, onsets_s: ArrayLike
    ) -> None:
        """Stored trials go by their `numbers`, and those of a continuous file by `onsets_s`."""
        self._sfreq = recording.sfreq
        if isinstance(recording, Trials):
            self._anchor_s = first_sample_s(recording)
            self._anchors = trial_samples(recording) * np.asarray(numbers)
            self.first = self._anchors
            self.stop = self._anchors + trial_samples(recording)
        else:
            self._anchor_s = 0.0
            self._anchors = np.rint(np.asarray(onsets_s) * recording.sfreq).astype(int)
            self.first = np.zeros_like(self._anchors)
            self.stop = np.full_like(self._anchors, recording.n_samples)

    def samples(self, time_s: float) -> Array:
        """Each trial's nearest sample. It may lie outside what the file holds of the trial."""
        return np.asarray(self._anchors + self._offset(time_s))

    def exact_s(self, time_s: float) -> float:
        """The time that those samples really have."""
        return self._anchor_s + self._offset(time_s) / self._sfreq

    def spans(self, start_s: float, stop_s: float) -> tuple[Array, Array]:
        """Each trial's start and stop, cut to what the file holds of it."""
        return (
            self.samples(start_s).clip(self.first, self.stop),
            self.samples(stop_s).clip(self.first, self.stop),
        )

    def _offset(self, time_s: float) -> int:
        return round((time_s - self._anchor_s) * self._sfreq)


def rule_out(trials: pd.DataFrame, which: ArrayLike, reason: str) -> None:
    """A trial that is already ruled out keeps its first reason."""
    trials.loc[np.asarray(which) & (trials["reason"] == ""), "reason"] = reason


def rule_out_faults(trials: pd.DataFrame, faults: Array) -> None:
    """From the screening's reason for each trial, or an empty one.

    The column `lost` says what that cost: it is NaN for trials that were ruled out anyway.
    """
    is_candidate = trials["reason"] == ""
    trials["lost"] = np.where(is_candidate, faults != "", np.nan)
    trials["reason"] = trials["reason"].mask(is_candidate, faults)


def trials_as_events(recording: Trials) -> pd.DataFrame:
    """Stored trials as the spans of their signal end to end."""
    n_trials = len(recording.data)
    span_s = trial_samples(recording) / recording.sfreq
    onsets_s = (span_s * np.arange(n_trials)).tolist()
    return events_frame(onsets_s, [span_s] * n_trials, recording.labels or [""] * n_trials)
