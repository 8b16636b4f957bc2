"""A session's trials, and why any is left out."""

import numpy as np
import pandas as pd

from rhythmlab.errors import InputError, warn
from rhythmlab.io.recording import Continuous, Trials
from rhythmlab.io.tables.events import is_bad_span
from rhythmlab.studies.phase_coding.params import Timeline

OBJECT_COLUMNS = ("object1", "object2")
KERNEL_REACH_S = 0.5


def list_trials(recording: Continuous | Trials, timeline: Timeline) -> pd.DataFrame:
    start_s, stop_s = timeline.trial_s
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
        trials = recording.events[~is_bad_span(recording.events)].reset_index(drop=True)
        if trials.empty:
            raise InputError(f"{recording.path}: has no trials. Name an events table in the sheet.")
        # On the sample at which the LFP is cut, so that spikes and LFP share a clock exactly.
        trials["onset"] = np.rint(trials["onset"] * recording.sfreq) / recording.sfreq
        first_s, last_s = trials["onset"].to_numpy() + np.array([[start_s], [stop_s]])
        reasons = {
            "outside the recording": (first_s < 0) | (last_s > recording.duration_s),
            "BAD span": recording.in_bad_span(first_s - KERNEL_REACH_S, last_s + KERNEL_REACH_S),
            "repeated onset": trials["onset"].duplicated(),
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
    return trials[["trial", "onset", *OBJECT_COLUMNS, "correct", "has_outcome", "reason"]]
