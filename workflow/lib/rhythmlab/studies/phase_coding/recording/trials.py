"""A session's trials, and why any is left out."""

from typing import Any

import numpy as np
import pandas as pd

from rhythmlab.errors import InputError, warn
from rhythmlab.io.recording import Continuous, Trials
from rhythmlab.preparation.prepared import Prepared
from rhythmlab.preparation.trials import (
    OUTSIDE,
    TrialClock,
    check_covered,
    rule_out,
    rule_out_faults,
)
from rhythmlab.studies.phase_coding.params import OBJECT_COLUMNS, Timeline

_SAME_TRIAL_S = 0.05


def has_objects(recording: Continuous | Trials) -> bool:
    if isinstance(recording, Trials):
        return "object1" in recording.columns or bool(recording.labels)
    return "object1" in recording.events


def list_trials(prepared: Prepared[Any], timeline: Timeline, reach_s: float) -> pd.DataFrame:
    """A fault of all channels loses the trial here. One of a single LFP loses it only there."""
    recording = prepared.recording
    if isinstance(recording, Trials):
        trials = _stored_trials(recording, timeline)
    else:
        trials = _event_trials(recording, timeline)
    trials["trial"] = trials.index

    for column in OBJECT_COLUMNS:
        trials[column] = trials.get(column, "")
        is_missing = trials[column] == ""
        if not is_missing.all():
            rule_out(trials, is_missing, f"no {column}")
    if (trials["object1"] == "").all():
        warn(f"{recording.path}: its trials have no object1, so information is not measured.")

    has_outcome = "correct" in trials and trials["correct"].notna().any()
    trials["has_outcome"] = has_outcome
    if not has_outcome:
        trials["correct"] = 1.0
    rule_out(trials, trials["correct"].isna(), "no outcome")

    start_s, stop_s = timeline.trial_s
    clock = TrialClock(recording, trials["trial"], trials["onset"])
    spans = clock.spans(start_s - reach_s, stop_s + reach_s)
    rule_out_faults(trials, prepared.reasons(*spans, channels=()))
    return trials[["trial", "onset", *OBJECT_COLUMNS, "correct", "has_outcome", "reason", "lost"]]


def _stored_trials(recording: Trials, timeline: Timeline) -> pd.DataFrame:
    check_covered(recording, timeline.trial_s, "params.trial_s")
    trials = recording.columns.reindex(range(len(recording.data))).assign(onset=np.nan, reason="")
    if recording.labels and "object1" not in trials:
        trials["object1"] = recording.labels
    return trials


def _event_trials(recording: Continuous, timeline: Timeline) -> pd.DataFrame:
    trials = recording.events.reset_index(drop=True).assign(reason="")
    if trials.empty:
        raise InputError(f"{recording.path}: has no trials. Name an events table in the sheet.")
    # On the sample at which the LFP is cut, so that spikes and LFP share a clock exactly.
    onsets_s = np.rint(trials["onset"] * recording.sfreq) / recording.sfreq
    trials["onset"] = onsets_s
    start_s, stop_s = timeline.trial_s
    is_outside = (onsets_s + start_s < 0) | (onsets_s + stop_s > recording.duration_s)
    rule_out(trials, is_outside, OUTSIDE)
    rule_out(trials, onsets_s.diff() < _SAME_TRIAL_S, "repeated onset")
    return trials
