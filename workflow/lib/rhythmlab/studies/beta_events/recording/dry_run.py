"""What a recording's header and events already show."""

from typing import Any

from rhythmlab.errors import Problems
from rhythmlab.io.recording import Continuous, Trials
from rhythmlab.preparation.prepared import Prepared
from rhythmlab.preparation.trials import check_covered
from rhythmlab.studies.beta_events.params import Params
from rhythmlab.studies.beta_events.recording.request import analysed_signal
from rhythmlab.studies.beta_events.recording.selection import list_trials, report_selection
from rhythmlab.studies.beta_events.recording.windows import (
    analysed_sfreq,
    check_resolution,
    place_windows,
)


def check_headers(recording: Continuous | Trials, params: Params, problems: Problems) -> None:
    sfreq = analysed_sfreq(recording, params.max_sfreq_hz)
    problems.attempt(check_resolution, recording.path, sfreq, params.window_s, params)
    problems.attempt(list_trials, recording, params.conditions, params)
    if isinstance(recording, Trials):
        problems.attempt(check_covered, recording, params.window_s, "params.window_s")


def dry_run(prepared: Prepared[Any], params: Params) -> None:
    recording = prepared.recording
    signal = analysed_signal(prepared)
    # A file may give each channel a rate of its own.
    sfreq = analysed_sfreq(recording, params.max_sfreq_hz)
    check_resolution(recording.path, sfreq, params.window_s, params)
    trials = list_trials(recording, params.conditions, params)
    place_windows(prepared, trials, params.window_s, signal.involved)
    report_selection(recording.path, trials, params.conditions)
