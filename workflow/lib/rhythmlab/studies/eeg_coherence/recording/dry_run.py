"""What a recording's header and events already show."""

from typing import Any

from rhythmlab.errors import Problems
from rhythmlab.io.recording import Continuous, Trials, check_bands
from rhythmlab.io.tables.sheet import Row
from rhythmlab.preparation.prepared import Prepared
from rhythmlab.studies.eeg_coherence.params import Estimation, Params
from rhythmlab.studies.eeg_coherence.recording.coherence import report_missing, why_missing
from rhythmlab.studies.eeg_coherence.recording.epoch_grid import lay_epochs
from rhythmlab.studies.eeg_coherence.recording.montage import electrodes_of, load_montage
from rhythmlab.studies.eeg_coherence.recording.request import eog_channels
from rhythmlab.studies.eeg_coherence.recording.usable import select_montage


def check_headers(
    recording: Continuous | Trials, row: Row, params: Estimation, problems: Problems
) -> None:
    problems.attempt(eog_channels, recording, params)
    problems.attempt(lay_epochs, recording, params, row)
    problems.attempt(check_bands, str(recording.path), recording.sfreq, params.bands)


def dry_run(prepared: Prepared[Any], row: Row, params: Params) -> None:
    _, pairs = load_montage(params)
    check_bands(str(prepared.signals.path), prepared.signals.sfreq, params.bands)
    selection = select_montage(prepared, electrodes_of(pairs), row, params)
    reasons = [why_missing((pair.first, pair.second), selection) for pair in pairs]
    report_missing(prepared.signals, reasons, correction="")
