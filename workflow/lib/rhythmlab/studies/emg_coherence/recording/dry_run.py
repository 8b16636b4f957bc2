"""What a recording's header and events already show."""

from typing import Any

from rhythmlab.arrays import Analysis
from rhythmlab.errors import Problems
from rhythmlab.io.recording import Continuous, Trials
from rhythmlab.io.tables.events import is_bad_span
from rhythmlab.io.tables.sheet import Row
from rhythmlab.preparation.prepared import Prepared
from rhythmlab.preparation.spans import WHOLE_RECORDING, condition_spans
from rhythmlab.studies.emg_coherence.params import Params
from rhythmlab.studies.emg_coherence.recording.chain import check_filters
from rhythmlab.studies.emg_coherence.recording.conditioning import lay_out, pair_chain
from rhythmlab.studies.emg_coherence.recording.epochs import FEWEST_EPOCHS
from rhythmlab.studies.emg_coherence.recording.request import pick_side
from rhythmlab.studies.emg_coherence.recording.spectra import usable_epochs


def check_headers(
    recording: Continuous | Trials, row: Row, params: Params, problems: Problems
) -> None:
    problems.attempt(pick_side, recording, params.emg, "emg")
    problems.attempt(pick_side, recording, params.lfp, "lfp")
    problems.attempt(check_filters, recording, params)
    if isinstance(recording, Continuous):
        about = {"path": recording.path, "is_trials": False, "has_events_table": "events" in row}
        events = recording.events[~is_bad_span(recording.events)]
        name = row.get("condition", WHOLE_RECORDING)
        problems.attempt(condition_spans, events, about, params, recording.duration_s, name)


def dry_run(prepared: Prepared[Any], row: Row, params: Params) -> Analysis:
    """The `conditions` that have enough epochs."""
    layout = lay_out(prepared, pair_chain(prepared, params), row)
    found = usable_epochs(layout, params, row.get("condition", WHOLE_RECORDING))
    enough = [epochs for epochs in found if len(epochs.samples) >= FEWEST_EPOCHS]
    return {"conditions": [epochs.condition for epochs in enough]}
