"""Cut the analysis window out of each trial."""

from collections.abc import Iterable
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from rhythmlab.arrays import Array
from rhythmlab.errors import InputError
from rhythmlab.io.recording import Signals, Trials
from rhythmlab.preparation.channels import Derived
from rhythmlab.preparation.prepared import Prepared
from rhythmlab.preparation.trials import (
    OUTSIDE,
    TrialClock,
    check_covered,
    rule_out,
    rule_out_faults,
)
from rhythmlab.screening.findings import FLAT
from rhythmlab.studies.beta_events.params import Spectrogram


class Windows(NamedTuple):
    starts: Array
    """Each trial's first sample."""
    n_samples: int
    start_s: float
    """The time of that sample from the stimulus."""


def place_windows(
    prepared: Prepared[Any],
    trials: pd.DataFrame,
    window_s: tuple[float, float],
    channels: Iterable[str],
) -> Windows:
    """Rules out the trials that the file does not hold, or that a fault of `channels` touches."""
    recording = prepared.recording
    if isinstance(recording, Trials):
        check_covered(recording, window_s, "params.window_s")
    clock = TrialClock(recording, trials["trial"], trials["onset_s"])
    n_samples = round((window_s[1] - window_s[0]) * recording.sfreq)
    starts = clock.samples(window_s[0])
    stops = starts + n_samples
    rule_out(trials, (starts < clock.first) | (stops > clock.stop), OUTSIDE)
    rule_out_faults(trials, prepared.reasons(starts, stops, channels))
    return Windows(starts, n_samples, clock.exact_s(window_s[0]))


def cut_windows(
    prepared: Prepared[Any], signal: Derived, trials: pd.DataFrame, window_s: tuple[float, float]
) -> tuple[Array, float]:
    """Trials × samples, and the time of the first sample. Unusable trials are ruled out."""
    windows = place_windows(prepared, trials, window_s, signal.involved)
    data = np.zeros((len(trials), windows.n_samples))
    for trial in np.flatnonzero(trials["reason"] == ""):
        start = windows.starts[trial]
        stop = start + windows.n_samples
        data[trial] = prepared.read([signal.label], start, stop, judged_by=signal.parts)
    rule_out(trials, (data == data[:, :1]).all(axis=1), FLAT)  # an envelope may rest
    return data, windows.start_s


def analysed_sfreq(recording: Signals, max_sfreq_hz: float | None) -> float:
    return min(recording.sfreq, max_sfreq_hz or recording.sfreq)


def check_resolution(
    path: Path, sfreq: float, window_s: tuple[float, float] | None, settings: Spectrogram
) -> None:
    """That the spectrogram fits the rate, and the band any window."""
    if settings.fmax_hz >= sfreq / 2:
        raise InputError(
            f"{path}: at {sfreq:g} Hz it holds frequencies below {sfreq / 2:g} Hz only. Set "
            f"params.fmax_hz (now {settings.fmax_hz:g}) below that."
        )
    if window_s and (window_s[1] - window_s[0]) * settings.band[1] < 2:
        raise InputError(
            f"{path}: params.window_s holds under two cycles of the band. Lengthen it."
        )
