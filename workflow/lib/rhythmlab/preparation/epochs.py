"""Where epochs of one length lie: along an interval, within stored trials, or within spans."""

from dataclasses import dataclass

import numpy as np

from rhythmlab.arrays import Array
from rhythmlab.io.recording import Trials, trial_samples

_SLACK_S = 1e-6


@dataclass(frozen=True)
class EpochGrid:
    """Epochs in regular steps. They may overlap."""

    interval_s: tuple[float, float]
    starts_s: Array
    """From the start of the interval. Stored trials lie end to end."""
    is_labelled: Array
    """Whether each lies in a span or trial that was chosen."""
    stretches: Array
    """A number for each epoch, which changes at every gap between two."""


def grid_over_interval(
    interval_s: tuple[float, float], spans_s: Array, epoch_s: float, step_s: float
) -> EpochGrid:
    """`spans_s` are the chosen spans × (start, stop)."""
    starts_s = _steps_s(interval_s[1] - interval_s[0], epoch_s, step_s)
    onsets_s = interval_s[0] + starts_s[:, None]
    starts_inside = onsets_s >= spans_s[:, 0] - _SLACK_S
    ends_inside = onsets_s + epoch_s <= spans_s[:, 1] + _SLACK_S
    is_labelled = np.asarray((starts_inside & ends_inside).any(axis=1))
    has_gaps = step_s > epoch_s
    stretches = np.arange(len(starts_s)) if has_gaps else np.zeros(len(starts_s), int)
    return EpochGrid(interval_s, starts_s, is_labelled, stretches)


def grid_over_trials(
    recording: Trials, part_s: tuple[float, float], is_chosen: Array, epoch_s: float, step_s: float
) -> EpochGrid:
    """`part_s` is the part of each trial to use, from its first sample."""
    n_trials = len(recording.data)
    trial_s = trial_samples(recording) / recording.sfreq
    within_s = part_s[0] + _steps_s(part_s[1] - part_s[0], epoch_s, step_s)
    starts_s = (trial_s * np.arange(n_trials)[:, None] + within_s).ravel()
    has_gaps = step_s > epoch_s
    stretches = np.arange(len(starts_s)) if has_gaps else np.arange(n_trials).repeat(len(within_s))
    return EpochGrid((0, n_trials * trial_s), starts_s, is_chosen.repeat(len(within_s)), stretches)


def epochs_in_spans(spans: Array, length: int) -> Array:
    """The starts of as many whole epochs as the spans hold, all in samples.

    The spans × (start, stop) are in order. Where they overlap, no sample is used twice.
    """
    starts: list[int] = []
    for start, stop in spans.tolist():
        first = max(start, starts[-1] + length) if starts else start
        starts += range(first, stop - length + 1, length)
    return np.array(starts, dtype=int)


def independent_epochs(starts_s: Array, epoch_s: float) -> int:
    """How many epochs the covered time would hold without overlap."""
    covered_s = np.minimum(np.diff(starts_s, append=np.inf), epoch_s).sum()
    return int(covered_s / epoch_s + 0.5)


def _steps_s(length_s: float, epoch_s: float, step_s: float) -> Array:
    count = int((length_s - epoch_s + _SLACK_S) // step_s) + 1
    return step_s * np.arange(max(count, 0))
