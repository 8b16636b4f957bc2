"""What a recording's header and events already show."""

from pathlib import Path

from rhythmlab.errors import InputError, Problems
from rhythmlab.io.open import Wanted
from rhythmlab.io.recording import Continuous, Trials
from rhythmlab.io.tables.sheet import Row
from rhythmlab.studies.beta_events.params import Params, Spectrogram
from rhythmlab.studies.beta_events.recording.channel import choose_channel
from rhythmlab.studies.beta_events.recording.selection import list_trials
from rhythmlab.studies.beta_events.recording.windows import window_start

WANTED = Wanted(numbers=["amplitude"], flags=["perceived"])


def check(recording: Continuous | Trials, params: Params, row: Row, problems: Problems) -> None:
    sfreq = min(recording.sfreq, params.max_sfreq_hz or recording.sfreq)
    problems.attempt(check_resolution, recording.path, sfreq, params.window_s, params)
    problems.attempt(choose_channel, recording, row.get("channel") or params.channel)
    problems.attempt(list_trials, recording, params.conditions, params)
    if isinstance(recording, Trials):
        problems.attempt(window_start, recording, params.window_s)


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
