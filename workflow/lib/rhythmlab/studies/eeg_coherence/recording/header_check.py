"""What a recording's header and events already show."""

from typing import Any

from rhythmlab.errors import Problems
from rhythmlab.io.recording import Continuous, Trials, check_bands
from rhythmlab.io.tables.sheet import Row
from rhythmlab.screening.rules import ScreeningRules
from rhythmlab.screening.screened import Screened
from rhythmlab.studies.eeg_coherence.params import Params
from rhythmlab.studies.eeg_coherence.recording import usable
from rhythmlab.studies.eeg_coherence.recording.coherence import report_missing, why_missing
from rhythmlab.studies.eeg_coherence.recording.epoch_grid import lay_epochs
from rhythmlab.studies.eeg_coherence.recording.montage import electrodes_of, load_montage


def check(
    recording: Continuous | Trials, params: Params, row: Row, problems: Problems
) -> ScreeningRules | None:
    if (montage := problems.attempt(load_montage, params)) is None:
        return None
    if matches := problems.attempt(
        usable.find_electrodes, recording, electrodes_of(montage[1]), params
    ):
        problems.attempt(
            usable.marked_bad, recording, row, {name: m.index for name, m in matches.items()}
        )
    problems.attempt(usable.eog_channels, recording, params.eog)
    problems.attempt(lay_epochs, recording, params, params, row)
    problems.attempt(check_bands, str(recording.path), recording.sfreq, params.bands)
    electrodes = electrodes_of(montage[1])
    return problems.attempt(usable.watch_electrodes, recording, electrodes, row, (params,) * 3)


def rehearse(screened: Screened[Any], params: Params, row: Row) -> None:
    _, pairs = load_montage(params)
    check_bands(str(screened.recording.path), screened.recording.sfreq, params.bands)
    selection = usable.select(screened, electrodes_of(pairs), row, (params, params, params, params))
    reasons = [why_missing((pair.first, pair.second), selection) for pair in pairs]
    report_missing(screened.signals, reasons, "")
