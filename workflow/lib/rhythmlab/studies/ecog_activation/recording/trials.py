"""A run's cues, each with the rest that follows it; or its feedback targets."""

import numpy as np
import pandas as pd

from rhythmlab.arrays import Array
from rhythmlab.errors import InputError, listing, tally, warn
from rhythmlab.io.recording import Continuous
from rhythmlab.io.tables.events import is_bad_span, is_marker
from rhythmlab.io.tables.sheet import Row
from rhythmlab.preparation.trials import OUTSIDE, rule_out
from rhythmlab.screening.findings import SET_ASIDE
from rhythmlab.studies.ecog_activation.params import ACTIVE, FEEDBACK, PASSIVE, Epochs

_SLACK_S = 1e-3


def list_trials(recording: Continuous, row: Row, settings: Epochs) -> pd.DataFrame:
    """A row per cue. `rest_onset_s` is NaN for feedback, whose passive targets are the rest."""
    is_feedback = row.get("condition", "").casefold() == FEEDBACK
    events = _sorted_out(recording, settings, is_feedback)
    cues = events[events["is_cue"]]
    rests = events[events["is_rest"]]
    onsets_s = cues["onset"].to_numpy()
    durations_s = cues["duration"].mask(is_marker(cues), 0).to_numpy()
    next_cue_s = np.r_[onsets_s[1:], recording.duration_s]
    if len(rests):
        following = np.searchsorted(rests["onset"], onsets_s, "right")
        rest_s = np.r_[rests["onset"], np.inf][following]
        next_event_s = np.minimum(rest_s, next_cue_s)
    elif is_feedback or durations_s.all():
        rest_s = onsets_s + durations_s
        next_event_s = next_cue_s
    else:
        raise InputError(
            f"{recording.path}: has cues with no duration, and no `rest` events, so rest cannot be "
            "found. Give durations, or name the rest events in params.rest."
        )
    cue_ends_s = np.where(durations_s > 0, onsets_s + durations_s, next_event_s)

    trials = pd.DataFrame(
        {
            "trial": np.arange(len(cues)),
            "trial_type": cues["cue"].to_numpy(),
            "onset_s": onsets_s,
            "rest_onset_s": np.nan,
            "correct": cues["correct"].to_numpy() if "correct" in cues else np.nan,
            "reason": "",
        }
    )
    stop_s = settings.window_s[1]
    rule_out(trials, (onsets_s < 0) | (onsets_s + stop_s > recording.duration_s), OUTSIDE)
    is_short = onsets_s + stop_s > np.minimum(cue_ends_s, next_cue_s) + _SLACK_S
    rule_out(trials, is_short, "cue shorter than the window")
    if not is_feedback:
        trials["rest_onset_s"] = np.where(np.isfinite(rest_s), rest_s, np.nan)
        is_cut = rest_s + stop_s > np.minimum(next_cue_s + _SLACK_S, recording.duration_s)
        rule_out(trials, is_cut, "no full rest after it")
        rule_out(
            trials, _has_other_cue(events, onsets_s, rest_s, stop_s), "another cue in its rest"
        )
    return trials


def list_epochs(
    recording: Continuous, trials: pd.DataFrame, start_s: float, length: int
) -> pd.DataFrame:
    """A row for each usable cue, and one for its rest."""
    usable = trials[trials["reason"] == ""]
    if usable.empty:
        raise InputError(
            f"{recording.path}: has no usable trial ({tally(trials['reason'])}). Check the events "
            f"and params.window_s. {SET_ASIDE}"
        )
    cues = usable.assign(is_rest=usable["trial_type"] == PASSIVE)
    rests = usable.assign(onset_s=usable["rest_onset_s"], is_rest=True).dropna(subset="onset_s")
    epochs = pd.concat([cues, rests])
    starts = np.rint((epochs["onset_s"] + start_s) * recording.sfreq).astype(int)
    epochs = epochs.assign(start=starts.clip(upper=recording.n_samples - length))
    epochs = epochs.sort_values("start", ignore_index=True)
    return epochs[["trial", "trial_type", "is_rest", "start", "correct"]]


def warn_of_left_out(recording: Continuous, trials: pd.DataFrame) -> None:
    if any(trials["reason"]):
        warn(f"{recording.path}: trials left out: {tally(trials['reason'])}.")


def _sorted_out(recording: Continuous, settings: Epochs, is_feedback: bool) -> pd.DataFrame:
    """The events, with whether each `is_cue` or `is_rest`, and the name that it has as a `cue`."""
    events = recording.events[~is_bad_span(recording.events)].reset_index(drop=True)
    labels = events["trial_type"].str.casefold()
    is_rest = labels.isin([name.casefold() for name in settings.rest])
    names = labels.replace("", "task")
    if settings.cues:
        renamed = {ACTIVE: ACTIVE, PASSIVE: PASSIVE} if is_feedback else {}
        renamed |= {label.casefold(): name.casefold() for label, name in settings.cues.items()}
        names = labels.map(renamed)
    is_cue = names.isin([ACTIVE, PASSIVE]) if is_feedback else names.notna() & ~is_rest
    if not is_cue.any():
        wanted = "`active` and `passive` targets" if is_feedback else "cues"
        raise InputError(
            f"{recording.path}: has no {wanted} (its events are: "
            f"{listing(events['trial_type'].unique())}). "
            "Name an events table in the sheet, or check params.cues and read.codes."
        )
    ignored = events["trial_type"][~is_cue & ~is_rest].unique()
    if len(ignored):
        warn(f"{recording.path}: the events {listing(ignored)} are not cues, and were ignored.")
    return events.assign(cue=names, is_cue=is_cue, is_rest=is_rest)


def _has_other_cue(events: pd.DataFrame, onsets_s: Array, rest_s: Array, stop_s: float) -> Array:
    """Whether a cue that was not selected runs into each trial's rest. A mere marker is no cue."""
    lasts = ~is_marker(events)
    is_ignored = ~events["is_cue"] & ~events["is_rest"]
    is_other = is_ignored & (lasts | events["is_rest"].shift(-1, fill_value=False))
    all_ends_s = (events["onset"] + events["duration"]).where(lasts, events["onset"].shift(-1))
    begins_s = events["onset"][is_other].to_numpy()
    ends_s = all_ends_s[is_other].to_numpy()
    begins_within = (begins_s > onsets_s[:, None]) & (
        begins_s < rest_s[:, None] + stop_s - _SLACK_S
    )
    reaches_rest = ends_s > rest_s[:, None] + _SLACK_S
    return np.asarray((begins_within & reaches_rest).any(axis=1))
