"""What a recording's header and tables already show."""

from pathlib import Path

import numpy as np
import pandas as pd

from rhythmlab.arrays import Analysis
from rhythmlab.errors import Problems
from rhythmlab.io.cortex import own_cortex
from rhythmlab.io.recording import Continuous, Trials, check_bands, continuous
from rhythmlab.io.tables.sheet import Row
from rhythmlab.io.timed_tables import Wanted
from rhythmlab.screening.rules import ScreeningRules
from rhythmlab.screening.screened import Screened
from rhythmlab.studies.ecog_activation.params import FEEDBACK, TOP_HZ, Params
from rhythmlab.studies.ecog_activation.recording.channels import (
    brain_channels,
    left_out,
    monitor_channels,
    place_channels,
    watch_electrodes,
)
from rhythmlab.studies.ecog_activation.recording.epoch_spectra import (
    by_trial,
    epoch_faults,
    list_epochs,
    rule_out_trials,
)
from rhythmlab.studies.ecog_activation.recording.montage import montage_of
from rhythmlab.studies.ecog_activation.recording.trials import list_trials

WANTED = Wanted(flags=["correct"], electrode_texts=["stimulation"])


def check(
    opened: Continuous | Trials, params: Params, row: Row, problems: Problems
) -> ScreeningRules | None:
    if (recording := problems.attempt(continuous, opened)) is None:
        return None
    problems.attempt(_trials, recording, params, row)
    for hemisphere in ("left", "right") if row.get("freesurfer") else ():
        problems.attempt(own_cortex, Path(row["freesurfer"]), hemisphere)
    problems.attempt(check_bands, str(recording.path), recording.sfreq, params.bands)
    _, monitor = problems.attempt(monitor_channels, recording, params) or ("", [])
    if picks := problems.attempt(brain_channels, recording, params, monitor):
        problems.attempt(place_channels, recording, [recording.channels[index] for index in picks])
    return problems.attempt(
        watch_electrodes, recording, picks or [], row.get("bad_channels", ""), params
    )


def rehearse(screened: Screened[Continuous], params: Params, row: Row) -> Analysis:
    """The run's analysis, with a power of 1 throughout."""
    recording, (start_s, stop_s) = screened.recording, params.window_s
    check_bands(str(recording.path), recording.sfreq, params.bands)
    trials, length = _trials(recording, params, row), round((stop_s - start_s) * recording.sfreq)
    epochs = list_epochs(recording, trials, start_s, length)
    faults = epoch_faults(screened, screened.watched, epochs, length)
    good = [name for name, why in left_out(screened, by_trial(faults, epochs)).items() if not why]
    trials = rule_out_trials(recording.path, trials, faults[good], epochs)
    epochs = list_epochs(recording, trials, start_s, length)
    judged = pd.DataFrame({"electrode": good, "reason": "", "amplitude_ratio": 1.0})
    channels = montage_of(recording.path, judged, place_channels(recording, good), params).channels
    shape = len(epochs), len(channels), 1 + min(TOP_HZ, int(recording.sfreq / 2))
    return {
        "epochs": epochs,
        "channels": channels,
        "power": np.broadcast_to(np.float32(1), shape),
        "about": {"unit": recording.units[recording.channels.index(good[0])]},
    }


def _trials(recording: Continuous, params: Params, row: Row) -> pd.DataFrame:
    return list_trials(
        recording, params, is_feedback=row.get("condition", "").casefold() == FEEDBACK
    )
