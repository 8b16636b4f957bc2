"""The labelled spans of a recording that count as its conditions."""

from collections.abc import Collection, Mapping
from typing import Any

import numpy as np
import pandas as pd

from rhythmlab.arrays import Array
from rhythmlab.errors import InputError, listing, warn
from rhythmlab.io.recording import Continuous, Trials, end_to_end
from rhythmlab.io.tables.events import events_frame, is_bad_span, is_marker
from rhythmlab.io.tables.sheet import Row
from rhythmlab.methods.stretches import union
from rhythmlab.preparation.trials import trials_as_events
from rhythmlab.settings import Spans

WHOLE_RECORDING = "all"
"""The condition of a recording that has no spans, and none in the sheet."""
_SPARSE_SHARE = 0.5


def condition_spans(
    events: pd.DataFrame,
    about: Mapping[str, Any],
    settings: Spans,
    end_s: float,
    default_name: str,
) -> pd.DataFrame:
    """`about` has the `path`, and whether the recording `is_trials` and `has_events_table`."""
    whole = events_frame([0.0], [end_s], [default_name])
    if settings.whole_recording:
        return events.assign(trial_type=default_name) if about["is_trials"] else whole
    spans = events[~is_marker(events)].replace({"trial_type": {"": default_name}})
    if spans.empty and len(events) and about["has_events_table"]:
        raise InputError(
            f"{about['path']}: none of its events has a duration. Give each span's length in "
            "seconds, or set params.whole_recording."
        )
    if len(spans) < len(events):
        warn(f"{about['path']}: {len(events) - len(spans)} events with no duration were ignored.")
    spans = spans if len(spans) else whole
    # Labels that differ only in case are one condition, spelt as in the settings or as first seen.
    names = settings.conditions or tuple(spans["trial_type"][::-1])
    spelling = spans["trial_type"].str.casefold().map({name.casefold(): name for name in names})
    if spelling.isna().all():
        raise InputError(
            f"{about['path']}: has none of params.conditions (it has: "
            f"{listing(spans['trial_type'].unique())}). Correct the setting."
        )
    if settings.conditions and (absent := [n for n in names if n not in set(spelling)]):
        warn(f"{about['path']}: has no span of {listing(absent)}.")
    return spans.assign(trial_type=spelling).dropna(subset="trial_type")


def spans_in_samples(
    recording: Continuous | Trials, settings: Spans, row: Row, markers: Collection[str] = ()
) -> dict[str, Array]:
    """By condition, spans × (start, stop), in order and with no overlap. Trials lie end to end.

    Events of the trial types `markers` are in use as instants, and so are not called ignored.
    """
    is_trials = isinstance(recording, Trials)
    signals = end_to_end(recording)
    events = trials_as_events(recording) if isinstance(recording, Trials) else signals.events
    is_used = events["trial_type"].str.casefold().isin([name.casefold() for name in markers])
    events = events[~is_bad_span(events) & ~(is_used & is_marker(events))]
    about = {
        "path": recording.path,
        "is_trials": is_trials,
        "has_events_table": "events" in row and not markers,
    }
    name = row.get("condition") or WHOLE_RECORDING
    spans = condition_spans(events, about, settings, signals.duration_s, name)
    edges_s = np.column_stack([spans["onset"], spans["onset"] + spans["duration"]])
    edges = np.rint(edges_s * signals.sfreq).astype(int).clip(0, signals.n_samples)
    share = np.diff(union(edges)).sum() / signals.n_samples
    if share < _SPARSE_SHARE and not settings.conditions:
        warn(
            f"{recording.path}: its labelled spans ({listing(spans['trial_type'].unique())}) cover "
            f"{share:.0%} of it, and the rest is not analysed. Set params.whole_recording to use "
            "all, or name the spans in params.conditions."
        )
    labels = spans["trial_type"].to_numpy()
    order = [name for name in settings.conditions or () if name in labels] or dict.fromkeys(labels)
    if is_trials:  # one trial's end must not run on into the next
        return {condition: edges[labels == condition] for condition in order}
    return {condition: union(edges[labels == condition]) for condition in order}
