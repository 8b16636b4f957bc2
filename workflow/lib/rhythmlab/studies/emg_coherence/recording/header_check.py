"""What a recording's header and events already show."""

from rhythmlab.errors import Problems
from rhythmlab.io.recording import Continuous, Trials
from rhythmlab.io.tables.events import is_bad_span
from rhythmlab.io.tables.sheet import Row
from rhythmlab.studies.emg_coherence.params import Params
from rhythmlab.studies.emg_coherence.recording.chain import check_filters, role_channels
from rhythmlab.studies.emg_coherence.recording.epochs import condition_spans


def check(recording: Continuous | Trials, params: Params, row: Row, problems: Problems) -> None:
    problems.attempt(role_channels, recording, params.emg, "emg")
    problems.attempt(role_channels, recording, params.lfp, "lfp")
    problems.attempt(check_filters, recording, params)
    if isinstance(recording, Continuous):
        about = {"path": recording.path, "is_trials": False, "has_events_table": "events" in row}
        events = recording.events[~is_bad_span(recording.events)]
        problems.attempt(
            condition_spans,
            events,
            about,
            params,
            recording.duration_s,
            row.get("condition", "all"),
        )
