"""What a recording's header and tables already show."""

from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from rhythmlab.arrays import Analysis
from rhythmlab.errors import Problems
from rhythmlab.io.cortex import subject_cortex
from rhythmlab.io.recording import Continuous, Trials, check_bands
from rhythmlab.io.tables.sheet import Row
from rhythmlab.preparation.prepared import Prepared
from rhythmlab.studies.ecog_activation.params import Params
from rhythmlab.studies.ecog_activation.recording.electrodes import describe_signals, place_signals
from rhythmlab.studies.ecog_activation.recording.monitor import find_monitor
from rhythmlab.studies.ecog_activation.recording.run import select_run
from rhythmlab.studies.ecog_activation.recording.spectra import top_hz
from rhythmlab.studies.ecog_activation.recording.trials import list_trials


def check_headers(
    recording: Continuous | Trials, row: Row, params: Params, problems: Problems
) -> None:
    if isinstance(recording, Continuous):
        problems.attempt(list_trials, recording, row, params)
    if folder := row.get("freesurfer"):
        for hemisphere in ("left", "right"):
            problems.attempt(subject_cortex, Path(folder), hemisphere)
    problems.attempt(check_bands, str(recording.path), recording.sfreq, params.bands)
    problems.attempt(find_monitor, recording, params)


def dry_run(prepared: Prepared[Any], row: Row, params: Params) -> Analysis:
    """The run's analysis, with a power of 1 throughout."""
    recording = prepared.recording
    check_bands(str(recording.path), recording.sfreq, params.bands)
    run = select_run(prepared, row, params)
    place_signals(recording, run.prepared.brain)
    shape = len(run.epochs), len(run.signals), 1 + top_hz(recording.sfreq)
    return {
        "epochs": run.epochs,
        "channels": describe_signals(run, pd.Series(1.0, run.good)),
        "power": np.broadcast_to(np.float32(1), shape),
        "about": {"unit": prepared.unit_of(run.signals[0])},
    }
