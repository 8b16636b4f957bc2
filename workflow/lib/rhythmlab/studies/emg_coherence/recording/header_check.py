"""What a recording's header and events already show."""

from typing import Any

from rhythmlab.arrays import Analysis
from rhythmlab.errors import Problems
from rhythmlab.io.recording import Continuous, Trials
from rhythmlab.io.tables.events import is_bad_span
from rhythmlab.io.tables.sheet import Row
from rhythmlab.preparation.spans import condition_spans
from rhythmlab.screening.rules import ScreeningRules
from rhythmlab.screening.screened import Screened
from rhythmlab.studies.emg_coherence.params import Params
from rhythmlab.studies.emg_coherence.recording.chain import (
    SignalChain,
    check_filters,
    role_channels,
    watch_signals,
)
from rhythmlab.studies.emg_coherence.recording.conditioning import describe_signals, lay_out
from rhythmlab.studies.emg_coherence.recording.epochs import FEWEST_EPOCHS
from rhythmlab.studies.emg_coherence.recording.spectra import usable_epochs


def check(
    recording: Continuous | Trials, params: Params, row: Row, problems: Problems
) -> ScreeningRules | None:
    problems.attempt(role_channels, recording, params.emg, "emg")
    problems.attempt(role_channels, recording, params.lfp, "lfp")
    problems.attempt(check_filters, recording, params)
    if isinstance(recording, Continuous):
        about = {"path": recording.path, "is_trials": False, "has_events_table": "events" in row}
        events, name = recording.events[~is_bad_span(recording.events)], row.get("condition", "all")
        problems.attempt(condition_spans, events, about, params, recording.duration_s, name)
    return problems.attempt(watch_signals, recording, params)


def rehearse(screened: Screened[Any], params: Params, row: Row) -> Analysis:
    chain = SignalChain(screened.recording, params)
    about = describe_signals(screened.recording, chain, params) | {
        "has_events_table": "events" in row
    }
    found = usable_epochs(
        {**lay_out(screened, chain), "about": about}, params, row.get("condition", "all")
    )
    return {"conditions": [own.condition for own in found if len(own.samples) >= FEWEST_EPOCHS]}
