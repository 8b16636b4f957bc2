"""A session's trials, and why any is left out."""

from typing import Any

import numpy as np
import pandas as pd

from rhythmlab.arrays import Array
from rhythmlab.errors import InputError, warn
from rhythmlab.io.recording import Continuous, Trials
from rhythmlab.screening.screened import Screened
from rhythmlab.studies.phase_coding.params import Timeline

OBJECT_COLUMNS = ("object1", "object2")

_SAME_TRIAL_S = 0.05


def list_trials(screened: Screened[Any], timeline: Timeline, reach_s: float) -> pd.DataFrame:
    """A fault of all channels loses the trial here. One of a single LFP loses it only there."""
    recording, (start_s, stop_s) = screened.recording, timeline.trial_s
    if isinstance(recording, Trials):
        if recording.tmin is None:
            raise InputError(
                f"{recording.path}: give the time of its trials' first sample as read.tmin."
            )
        end_s = recording.tmin + recording.data.shape[2] / recording.sfreq
        if start_s < recording.tmin - 1e-9 or stop_s > end_s + 1e-9:
            raise InputError(
                f"{recording.path}: its trials run from {recording.tmin:g} to {end_s:g} s, "
                "which "
                "does not cover params.trial_s. Check that and read.tmin."
            )
        trials = recording.columns.reindex(range(len(recording.data))).assign(onset=np.nan)
        if recording.labels and "object1" not in trials:
            trials["object1"] = recording.labels
        reasons = {}
    else:
        trials = recording.events.reset_index(drop=True)
        if trials.empty:
            raise InputError(f"{recording.path}: has no trials. Name an events table in the sheet.")
        # On the sample at which the LFP is cut, so that spikes and LFP share a clock exactly.
        trials["onset"] = np.rint(trials["onset"] * recording.sfreq) / recording.sfreq
        first_s, last_s = trials["onset"].to_numpy() + np.array([[start_s], [stop_s]])
        reasons = {
            "outside the recording": (first_s < 0) | (last_s > recording.duration_s),
            "repeated onset": trials["onset"].diff() < _SAME_TRIAL_S,
        }
    has_outcome = "correct" in trials and trials["correct"].notna().any()
    trials = trials.assign(**{column: trials.get(column, "") for column in OBJECT_COLUMNS})
    trials = trials.assign(
        correct=trials["correct"] if has_outcome else 1.0, has_outcome=has_outcome
    )
    if (trials["object1"] == "").all():
        warn(f"{recording.path}: its trials have no object1, so information is not measured.")
    for column in OBJECT_COLUMNS:
        reasons[f"no {column}"] = (trials[column] == "") & (trials[column] != "").any()
    reasons["no outcome"] = trials["correct"].isna()
    trials = trials.assign(
        trial=trials.index, reason=np.select(list(reasons.values()), list(reasons), "")
    )
    is_candidate = trials["reason"] == ""
    faults = screened.reasons(*trial_spans(recording, trials, timeline.trial_s, reach_s), [])
    trials = trials.assign(
        reason=trials["reason"].mask(is_candidate, faults),
        lost=np.where(is_candidate, faults != "", np.nan),
    )
    return trials[["trial", "onset", *OBJECT_COLUMNS, "correct", "has_outcome", "reason", "lost"]]


def trial_spans(
    recording: Continuous | Trials,
    trials: pd.DataFrame,
    trial_s: tuple[float, float],
    reach_s: float,
) -> tuple[Array, Array]:
    """Each trial's start and stop in samples, with as much of `reach_s` as there is around it."""
    edges_s = np.add(trial_s, [-reach_s, reach_s])[:, None]
    if isinstance(recording, Trials):
        length = recording.data.shape[2]
        within = np.rint((edges_s - (recording.tmin or 0)) * recording.sfreq).clip(0, length)
        starts, stops = within.astype(int) + length * trials["trial"].to_numpy()
    else:
        onsets = np.rint(trials["onset"].to_numpy() * recording.sfreq)
        starts, stops = (
            (onsets + np.rint(edges_s * recording.sfreq)).clip(0, recording.n_samples).astype(int)
        )
    return starts, stops
