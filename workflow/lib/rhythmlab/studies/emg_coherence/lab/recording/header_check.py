"""What a recording's header and events already show."""

from typing import Any

from rhythmlab.errors import Problems
from rhythmlab.io.recording import Continuous, Signals, Trials
from rhythmlab.io.tables.sheet import Row
from rhythmlab.screening.rules import Role, ScreeningRules, marked_in_sheet, watch_derived
from rhythmlab.screening.screened import Screened
from rhythmlab.studies.emg_coherence.lab.params import Pairs, Params
from rhythmlab.studies.emg_coherence.lab.recording.pair_spectra import condition_epochs
from rhythmlab.studies.emg_coherence.lab.recording.signals import SlowSignals, pick_pairs
from rhythmlab.studies.emg_coherence.recording.chain import check_filters


def watch_pairs(recording: Signals, settings: Pairs, row: Row) -> ScreeningRules:
    cortex, muscles = pick_pairs(recording, settings)
    of_emg: Role = "envelope" if settings.emg_is_envelope else "muscle"
    band_hz = (1, settings.lowpass_hz or recording.sfreq / 2)
    return watch_derived(
        {"brain": cortex, of_emg: muscles}, band_hz, listed_bad=marked_in_sheet(recording, row)
    )


def check(
    recording: Continuous | Trials, params: Params, row: Row, problems: Problems
) -> ScreeningRules | None:
    problems.attempt(check_filters, recording, params)
    return problems.attempt(watch_pairs, recording, params, row)


def rehearse(screened: Screened[Any], params: Params, row: Row) -> None:
    condition_epochs(screened, SlowSignals(screened, params), params, row)
