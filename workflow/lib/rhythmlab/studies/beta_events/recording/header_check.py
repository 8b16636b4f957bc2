"""What a recording's header and events already show."""

from pathlib import Path
from typing import Any

from rhythmlab.errors import InputError, Problems
from rhythmlab.io.recording import Continuous, Trials
from rhythmlab.io.tables.sheet import Row
from rhythmlab.io.timed_tables import Wanted
from rhythmlab.screening.rules import ScreeningRules
from rhythmlab.screening.screened import Screened
from rhythmlab.studies.beta_events.params import Params, Spectrogram
from rhythmlab.studies.beta_events.recording.channel import (
    choose_channel,
    components_to_remove,
    watch_channel,
)
from rhythmlab.studies.beta_events.recording.selection import list_trials, report_selection
from rhythmlab.studies.beta_events.recording.windows import place_windows, window_start

WANTED = Wanted(numbers=["amplitude"], flags=["perceived"])


def check(
    recording: Continuous | Trials, params: Params, row: Row, problems: Problems
) -> ScreeningRules | None:
    sfreq = min(recording.sfreq, params.max_sfreq_hz or recording.sfreq)
    problems.attempt(check_resolution, recording.path, sfreq, params.window_s, params)
    index = problems.attempt(choose_channel, recording, row.get("channel") or params.channel)
    problems.attempt(list_trials, recording, params.conditions, params)
    problems.attempt(components_to_remove, params, row)
    if isinstance(recording, Trials):
        problems.attempt(window_start, recording, params.window_s)
    return None if index is None else watch_channel(recording.channels[index], params.band, None)


def rehearse(screened: Screened[Any], params: Params, row: Row) -> None:
    recording = screened.recording
    screened.require(screened.faults)
    check_resolution(recording.path, recording.sfreq, params.window_s, params)
    trials = list_trials(recording, params.conditions, params)
    place_windows(screened, trials, params.window_s)
    report_selection(recording.path, trials, params.conditions)


def check_resolution(
    path: Path, sfreq: float, window_s: tuple[float, float], settings: Spectrogram
) -> None:
    if settings.fmax_hz >= sfreq / 2:
        raise InputError(
            f"{path}: at {sfreq:g} Hz it holds frequencies below {sfreq / 2:g} Hz only. Set "
            f"params.fmax_hz (now {settings.fmax_hz:g}) below that."
        )
    if (window_s[1] - window_s[0]) * settings.band[1] < 2:
        raise InputError(
            f"{path}: params.window_s holds under two cycles of the band. Lengthen it."
        )
