"""The protocol's interval and its epochs, or the part of each stored trial that takes its place."""

import math

import numpy as np
import pandas as pd

from rhythmlab.arrays import Array
from rhythmlab.errors import InputError, suggestion, warn
from rhythmlab.io.recording import Continuous, Trials, trial_samples
from rhythmlab.io.tables.sheet import Row
from rhythmlab.preparation.epochs import EpochGrid, grid_over_interval, grid_over_trials
from rhythmlab.preparation.trials import check_covered, sample_in_trial
from rhythmlab.studies.eeg_coherence.params import SFREQ, Epoching, Interval


def lay_epochs(recording: Continuous | Trials, settings: Epoching, row: Row) -> EpochGrid:
    trial_type = row.get("trial_type") or settings.trial_type
    if isinstance(recording, Trials):
        part_s = _part_of_trials_s(recording, settings)
        is_chosen = _chosen_trials(recording, trial_type)
        return grid_over_trials(recording, part_s, is_chosen, settings.epoch_s, settings.step_s)
    if settings.window_s:
        raise InputError(
            f"{recording.path}: is continuous, and params.window_s is for files of epochs. Use "
            "params.start_s and params.duration_s."
        )
    spans_s = _chosen_spans_s(recording, trial_type)
    interval_s = _interval_s(recording, spans_s, settings)
    return grid_over_interval(interval_s, spans_s, settings.epoch_s, settings.step_s)


def longest_epoch_s(length_s: float) -> float:
    """An epoch has an even number of samples at the protocol's rate."""
    return float(math.floor(length_s * SFREQ / 2 + 1e-6) * 2 / SFREQ)


def _part_of_trials_s(recording: Trials, settings: Epoching) -> tuple[float, float]:
    """From each trial's first sample."""
    if settings.start_s or settings.duration_s not in (None, Interval().duration_s):
        warn(
            f"{recording.path}: is a file of epochs, so start_s and duration_s do not apply. Use "
            "params.window_s."
        )
    first = 0
    last = trial_samples(recording)
    if settings.window_s:
        check_covered(recording, settings.window_s, "params.window_s")
        first = sample_in_trial(recording, settings.window_s[0])
        last = min(last, sample_in_trial(recording, settings.window_s[1]))
    length_s = (last - first) / recording.sfreq
    if length_s < settings.epoch_s - 1e-6:
        raise InputError(
            f"{recording.path}: has {length_s:.3g} s of each trial, and an epoch is "
            f"{settings.epoch_s:g} s. Set params.epoch_s to {longest_epoch_s(length_s):g}."
        )
    return first / recording.sfreq, last / recording.sfreq


def _chosen_trials(recording: Trials, trial_type: str | None) -> Array:
    if not trial_type:
        return np.ones(len(recording.data), bool)
    labels = pd.Series(recording.labels or [""] * len(recording.data))
    is_chosen = labels.str.casefold() == trial_type.casefold()
    if not is_chosen.any():
        raise InputError(
            f"{recording.path}: has no trial of trial_type '{trial_type}'. "
            + suggestion(trial_type, labels)
        )
    return np.asarray(is_chosen)


def _chosen_spans_s(recording: Continuous, trial_type: str | None) -> Array:
    """The spans × (start, stop) that epochs must lie in."""
    if not trial_type:
        return np.array([[0, recording.duration_s]])
    events = recording.events[recording.events["duration"] > 0]
    chosen = events[events["trial_type"].str.casefold() == trial_type.casefold()]
    if chosen.empty:
        raise InputError(
            f"{recording.path}: has no span of trial_type '{trial_type}' with a duration. "
            + suggestion(trial_type, events["trial_type"])
        )
    return np.column_stack([chosen["onset"], chosen["onset"] + chosen["duration"]])


def _interval_s(recording: Continuous, spans_s: Array, settings: Interval) -> tuple[float, float]:
    start_s = max(spans_s.min(), 0) + settings.start_s
    end_s = min(spans_s.max(), recording.duration_s)
    if start_s >= end_s:
        raise InputError(f"{recording.path}: ends at {end_s:g} s, before params.start_s. Lower it.")
    stop_s = min(end_s, start_s + (settings.duration_s or np.inf))
    if end_s - stop_s > 1:
        warn(
            f"{recording.path}: its last {end_s - stop_s:.0f} s are not used. Set "
            "params.duration_s to null to use them."
        )
    return float(start_s), float(stop_s)
