"""A run's cues, each with the rest that follows it; or its feedback targets."""

import numpy as np
import pandas as pd

from rhythmlab.arrays import Array
from rhythmlab.errors import InputError, listing, tally, warn
from rhythmlab.io.recording import Continuous
from rhythmlab.io.tables.events import is_bad_span, is_marker
from rhythmlab.studies.ecog_activation.params import ACTIVE, PASSIVE, Epochs

_SLACK_S = 1e-3


def list_trials(recording: Continuous, settings: Epochs, *, is_feedback: bool) -> pd.DataFrame:
    """A row per cue. `rest_onset_s` is NaN for feedback, whose passive targets are the rest."""
    events = recording.events[~is_bad_span(recording.events)].reset_index(drop=True)
    labels = events["trial_type"].str.casefold()
    is_rest = labels.isin([name.casefold() for name in settings.rest])
    names = labels.replace("", "task")
    if settings.cues:
        known = {ACTIVE: ACTIVE, PASSIVE: PASSIVE} if is_feedback else {}
        names = labels.map(
            known | {key.casefold(): name.casefold() for key, name in settings.cues.items()}
        )
    is_cue = names.isin([ACTIVE, PASSIVE]) if is_feedback else names.notna() & ~is_rest
    if not is_cue.any():
        wanted = "`active` and `passive` targets" if is_feedback else "cues"
        raise InputError(
            f"{recording.path}: has no {wanted} (its events are: "
            f"{listing(events['trial_type'].unique())}). "
            "Name an events table in the sheet, or check params.cues and read.codes."
        )
    if len(ignored := events["trial_type"][~is_cue & ~is_rest].unique()):
        warn(f"{recording.path}: the events {listing(ignored)} are not cues, and were ignored.")

    cues, rests = events[is_cue], events[is_rest]
    onset_s, duration_s = (
        cues["onset"].to_numpy(),
        cues["duration"].mask(is_marker(cues), 0).to_numpy(),
    )
    next_s = np.r_[onset_s[1:], recording.duration_s]
    following = np.searchsorted(rests["onset"], onset_s, "right")
    rest_s = np.r_[rests["onset"], np.inf][following] if len(rests) else onset_s + duration_s
    if not is_feedback and rests.empty and not duration_s.all():
        raise InputError(
            f"{recording.path}: has cues with no duration, and no `rest` events, so rest cannot be "
            "found. Give durations, or name the rest events in params.rest."
        )
    stop_s = settings.window_s[1]
    cue_end_s = np.where(
        duration_s > 0, onset_s + duration_s, np.minimum(rest_s, next_s) if len(rests) else next_s
    )
    reasons = {
        "outside the recording": (onset_s < 0) | (onset_s + stop_s > recording.duration_s),
        "cue shorter than the window": onset_s + stop_s > np.minimum(cue_end_s, next_s) + _SLACK_S,
    }
    if not is_feedback:
        reasons["no full rest after it"] = rest_s + stop_s > np.minimum(
            next_s + _SLACK_S, recording.duration_s
        )
        begins_s, ends_s = _other_cues(events, is_cue, is_rest)
        reasons["another cue in its rest"] = (
            (begins_s > onset_s[:, None])
            & (begins_s < rest_s[:, None] + stop_s - _SLACK_S)
            & (ends_s > rest_s[:, None] + _SLACK_S)
        ).any(axis=1)
    return pd.DataFrame(
        {
            "trial": np.arange(len(cues)),
            "trial_type": names[is_cue].to_numpy(),
            "onset_s": onset_s,
            "rest_onset_s": np.nan
            if is_feedback
            else np.where(np.isfinite(rest_s), rest_s, np.nan),
            "correct": cues["correct"].to_numpy() if "correct" in cues else np.nan,
            "reason": np.select(list(reasons.values()), list(reasons), ""),
        }
    )


def _other_cues(events: pd.DataFrame, is_cue: pd.Series, is_rest: pd.Series) -> tuple[Array, Array]:
    """When the cues that were not selected begin and end. A mere marker is not one of them."""
    lasts = ~is_marker(events)
    is_other = ~is_cue & ~is_rest & (lasts | is_rest.shift(-1, fill_value=False))
    ends_s = (events["onset"] + events["duration"]).where(lasts, events["onset"].shift(-1))
    return events["onset"][is_other].to_numpy(), ends_s[is_other].to_numpy()


def warn_of_left_out(recording: Continuous, trials: pd.DataFrame) -> None:
    if any(trials["reason"]):
        warn(f"{recording.path}: trials left out: {tally(trials['reason'])}.")
