"""Where the epochs lie: in an interval of a continuous recording, or within stored trials."""

import math
from dataclasses import dataclass

import numpy as np
import pandas as pd

from rhythmlab.arrays import Array
from rhythmlab.errors import InputError, suggestion, warn
from rhythmlab.io.recording import Continuous, Trials
from rhythmlab.io.tables.sheet import Row
from rhythmlab.studies.eeg_coherence.params import SFREQ, Interval, Spectrum


@dataclass(frozen=True)
class EpochGrid:
    interval_s: tuple[float, float]
    starts_s: Array
    """From the start of the interval. Stored trials lie end to end."""
    is_labelled: Array
    stretches: Array
    """A number for each epoch, which changes at every gap between two."""


def lay_epochs(
    recording: Continuous | Trials, settings: Interval, spectrum: Spectrum, row: Row
) -> EpochGrid:
    if isinstance(recording, Trials):
        return _in_trials(recording, settings, spectrum, row)
    if settings.window_s:
        raise InputError(
            f"{recording.path}: is continuous, and params.window_s is for files of epochs. Use "
            "params.start_s and params.duration_s."
        )
    start_s, stop_s, spans = _find_interval(recording, settings, row)
    starts_s = _steps_s(stop_s - start_s, spectrum)
    first_s = start_s + starts_s[:, None]
    is_labelled = ((first_s >= spans[:, 0]) & (first_s + spectrum.epoch_s <= spans[:, 1])).any(
        axis=1
    )
    stretches = np.arange(len(starts_s)) * (spectrum.step_s > spectrum.epoch_s)
    return EpochGrid((start_s, stop_s), starts_s, np.asarray(is_labelled), stretches)


def _steps_s(length_s: float, spectrum: Spectrum) -> Array:
    return spectrum.step_s * np.arange(
        max(int((length_s - spectrum.epoch_s + 1e-6) // spectrum.step_s) + 1, 0)
    )


def _in_trials(recording: Trials, settings: Interval, spectrum: Spectrum, row: Row) -> EpochGrid:
    n_trials, trial_s = len(recording.data), recording.data.shape[2] / recording.sfreq
    if settings.start_s or settings.duration_s not in (None, Interval().duration_s):
        warn(
            f"{recording.path}: is a file of epochs, so start_s and duration_s do not apply. Use "
            f"params.window_s."
        )
    first_s, last_s = 0.0, trial_s
    if settings.window_s:
        if recording.tmin is None:
            raise InputError(
                f"{recording.path}: give the time of its trials' first sample as read.tmin."
            )
        first_s, last_s = (
            round((edge_s - recording.tmin) * recording.sfreq) / recording.sfreq
            for edge_s in settings.window_s
        )
        if first_s < 0 or last_s > trial_s + 1e-9:
            raise InputError(
                f"{recording.path}: its trials run from {recording.tmin:g} to "
                f"{recording.tmin + trial_s:g} s, which does not cover params.window_s. Narrow "
                f"that."
            )
    if not len(within_s := first_s + _steps_s(last_s - first_s, spectrum)):
        raise InputError(
            f"{recording.path}: has {last_s - first_s:.3g} s of each trial, and an epoch is "
            f"{spectrum.epoch_s:g} s. Set params.epoch_s to {longest_epoch_s(last_s - first_s):g}."
        )
    labels = pd.Series(recording.labels or [""] * n_trials)
    label = row.get("trial_type") or settings.trial_type
    is_chosen = (
        (labels.str.casefold() == label.casefold()).to_numpy() if label else np.ones(n_trials, bool)
    )
    if not is_chosen.any():
        raise InputError(
            f"{recording.path}: has no trial of trial_type '{label}'. {suggestion(label, labels)}"
        )
    starts_s = (trial_s * np.arange(n_trials)[:, None] + within_s).ravel()
    stretches = np.arange(len(starts_s)) // (
        1 if spectrum.step_s > spectrum.epoch_s else len(within_s)
    )
    return EpochGrid((0, n_trials * trial_s), starts_s, is_chosen.repeat(len(within_s)), stretches)


def longest_epoch_s(length_s: float) -> float:
    return float(math.floor(length_s * SFREQ / 2 + 1e-6) * 2 / SFREQ)


def _find_interval(
    recording: Continuous, settings: Interval, row: Row
) -> tuple[float, float, Array]:
    """Its start and stop, and the spans (start, stop) that epochs must lie in."""
    spans = np.array([[0, recording.duration_s]])
    if label := row.get("trial_type") or settings.trial_type:
        events = recording.events[recording.events["duration"] > 0]
        chosen = events[events["trial_type"].str.casefold() == label.casefold()]
        if chosen.empty:
            raise InputError(
                f"{recording.path}: has no span of trial_type '{label}' with a duration. "
                + suggestion(label, events["trial_type"])
            )
        spans = np.column_stack([chosen["onset"], chosen["onset"] + chosen["duration"]])
    start_s = max(spans.min(), 0) + settings.start_s
    end_s = min(spans.max(), recording.duration_s)
    if start_s >= end_s:
        raise InputError(f"{recording.path}: ends at {end_s:g} s, before params.start_s. Lower it.")
    stop_s = min(end_s, start_s + (settings.duration_s or np.inf))
    if end_s - stop_s > 1:
        warn(
            f"{recording.path}: its last {end_s - stop_s:.0f} s are not used. Set "
            "params.duration_s to null to use them."
        )
    return float(start_s), float(stop_s), spans + np.array([-1e-6, 1e-6])
