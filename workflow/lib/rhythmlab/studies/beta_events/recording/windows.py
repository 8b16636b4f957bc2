"""Cut the analysis window out of each trial."""

from collections.abc import Iterable
from typing import Any

import numpy as np
import pandas as pd

from rhythmlab.arrays import Array
from rhythmlab.errors import InputError
from rhythmlab.io.recording import Trials
from rhythmlab.screening.findings import FLAT
from rhythmlab.screening.screened import Screened
from rhythmlab.studies.beta_events.recording.selection import rule_out


def cut_windows(
    screened: Screened[Any], signal: str, trials: pd.DataFrame, window_s: tuple[float, float]
) -> tuple[Array, float]:
    """Trials × samples, and the time of the first sample. Unusable trials are ruled out."""
    starts, n_samples, start_s = place_windows(screened, trials, window_s)
    windows = np.zeros((len(trials), n_samples))
    for trial in np.flatnonzero(trials["reason"] == ""):
        windows[trial] = screened.read(
            [signal], starts[trial], starts[trial] + n_samples, judged_by=None
        )
    rule_out(trials, (windows == windows[:, :1]).all(axis=1), FLAT)  # an envelope may rest
    return windows, start_s


def place_windows(
    screened: Screened[Any],
    trials: pd.DataFrame,
    window_s: tuple[float, float],
    channels: Iterable[str] | None = None,
) -> tuple[Array, int, float]:
    """Each window's first sample, their length, and the time that they start at."""
    recording = screened.recording
    n_samples = round((window_s[1] - window_s[0]) * recording.sfreq)
    if isinstance(recording, Trials):
        start, start_s = window_start(recording, window_s)
        starts = start + recording.data.shape[2] * trials["trial"].to_numpy()
    else:
        offset = round(window_s[0] * recording.sfreq)
        starts = np.rint(trials["onset_s"].to_numpy() * recording.sfreq).astype(int) + offset
        is_outside = (starts < 0) | (starts + n_samples > recording.n_samples)
        rule_out(trials, is_outside, "outside the recording")
        start_s = offset / recording.sfreq
    is_candidate, faults = (
        trials["reason"] == "",
        screened.reasons(starts, starts + n_samples, channels),
    )
    trials["lost"] = np.where(is_candidate, faults != "", np.nan)
    trials["reason"] = trials["reason"].mask(is_candidate, faults)
    return starts, n_samples, start_s


def window_start(recording: Trials, window_s: tuple[float, float]) -> tuple[int, float]:
    """The window's first sample in each stored trial, and its time."""
    n_samples = round((window_s[1] - window_s[0]) * recording.sfreq)
    if recording.tmin is None:
        raise InputError(
            f"{recording.path}: does not say when its trials start. Give the time of the first "
            "sample, in seconds from the stimulus, as read.tmin."
        )
    start, length = round((window_s[0] - recording.tmin) * recording.sfreq), recording.data.shape[2]
    if start < 0 or start + n_samples > length:
        raise InputError(
            f"{recording.path}: its trials run from {recording.tmin:g} to "
            f"{recording.tmin + length / recording.sfreq:g} s, which does not cover "
            f"{window_s[0]:g} to {window_s[1]:g} s. Check read.tmin, read.sfreq and "
            "params.window_s."
        )
    return start, recording.tmin + start / recording.sfreq
