"""Cut the analysis window out of each trial."""

import numpy as np
import pandas as pd

from rhythmlab.arrays import Array
from rhythmlab.errors import InputError
from rhythmlab.io.recording import Continuous, Trials
from rhythmlab.studies.beta_events.recording.channel import Derivation
from rhythmlab.studies.beta_events.recording.selection import rule_out


def cut_windows(
    recording: Continuous | Trials,
    derivation: Derivation,
    trials: pd.DataFrame,
    window_s: tuple[float, float],
) -> tuple[Array, float]:
    """Trials × samples, and the time of the first sample. Unusable trials are ruled out."""
    n_samples = round((window_s[1] - window_s[0]) * recording.sfreq)
    if isinstance(recording, Trials):
        start, start_s = window_start(recording, window_s)
        windows = (
            derivation.weights @ recording.data[:, derivation.picks, start : start + n_samples]
        )
    else:
        offset = round(window_s[0] * recording.sfreq)
        starts = np.rint(trials["onset_s"].to_numpy() * recording.sfreq).astype(int) + offset
        stops = starts + n_samples
        rule_out(trials, (starts < 0) | (stops > recording.n_samples), "outside the recording")
        in_bad_span = recording.in_bad_span(starts / recording.sfreq, stops / recording.sfreq)
        rule_out(trials, in_bad_span, "BAD span")
        windows, start_s = np.zeros((len(trials), n_samples)), offset / recording.sfreq
        for trial in np.flatnonzero(trials["reason"] == ""):
            piece = recording.read(derivation.picks, starts[trial], stops[trial])
            windows[trial] = derivation.weights @ piece
    rule_out(trials, ~np.isfinite(windows).all(axis=1), "missing samples")
    rule_out(trials, (windows == windows[:, :1]).all(axis=1), "flat signal")
    return windows, start_s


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
