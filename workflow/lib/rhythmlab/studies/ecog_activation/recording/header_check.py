"""What a recording's header and tables already show."""

from functools import partial

from rhythmlab.errors import Problems
from rhythmlab.io.open import Wanted
from rhythmlab.io.recording import Continuous, Trials, check_bands, continuous
from rhythmlab.io.tables.sheet import Row
from rhythmlab.studies.ecog_activation.params import FEEDBACK, Params
from rhythmlab.studies.ecog_activation.recording.channels import (
    brain_channels,
    monitor_channels,
    place_channels,
)
from rhythmlab.studies.ecog_activation.recording.trials import list_trials

WANTED = Wanted(flags=["correct"], electrode_texts=["stimulation"])


def check(opened: Continuous | Trials, params: Params, row: Row, problems: Problems) -> None:
    if (recording := problems.attempt(continuous, opened)) is None:
        return
    is_feedback = row.get("condition", "").casefold() == FEEDBACK
    problems.attempt(partial(list_trials, is_feedback=is_feedback), recording, params)
    problems.attempt(check_bands, str(recording.path), recording.sfreq, params.bands)
    problems.attempt(recording.listed_channels, row.get("bad_channels", ""))
    _, monitor = problems.attempt(monitor_channels, recording, params) or ("", [])
    if picks := problems.attempt(brain_channels, recording, params, monitor):
        problems.attempt(place_channels, recording, [recording.channels[index] for index in picks])
