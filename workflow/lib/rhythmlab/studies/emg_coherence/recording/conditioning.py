"""The paper's two signals over a whole recording, whether continuous or cut into trials."""

from typing import Any

import numpy as np
import pandas as pd

from rhythmlab.arrays import Analysis
from rhythmlab.io.recording import Continuous, Trials
from rhythmlab.io.tables.events import events_frame
from rhythmlab.io.tables.sheet import Row
from rhythmlab.preparation.prepared import Prepared
from rhythmlab.screening.findings import COUNTS, counted_as
from rhythmlab.studies.emg_coherence.params import Filters
from rhythmlab.studies.emg_coherence.recording.chain import SignalChain, emg_stages

_EXCERPT_S = 1.0


def pair_chain(prepared: Prepared[Any], settings: Filters) -> SignalChain:
    """The chain of the one LFP and the one EMG, neither of which can be done without."""
    (lfp,) = prepared.requested["brain"]
    if len(lfp.parts) == 1:
        lfp = prepared.signal_at(lfp.label)
    prepared.require([*prepared.muscles, lfp])
    return SignalChain(prepared, [lfp], settings)


def lay_out(prepared: Prepared[Any], chain: SignalChain, row: Row) -> Analysis:
    """All of the analysis but its samples. Stored trials are laid end to end, as spans.

    `faults` is 0 where no fault is within the filters' reach, and else 1 + its place in `COUNTS`.
    """
    kinds = counted_as(chain.faults(np.arange(chain.n_samples), 1, _involved(chain)))
    faults = np.select([kinds == name for name in COUNTS], [1, 2, 3]).astype(np.uint8)
    lfp, emg = chain.signals
    about = {
        "path": str(prepared.recording.path),
        "sfreq": chain.sfreq,
        "raw_sfreq": prepared.signals.sfreq,
        "top_hz": chain.top_hz,
        "is_trials": isinstance(prepared.recording, Trials),
        "has_events_table": "events" in row,
        "emg": list(emg.parts),
        "lfp": list(lfp.parts),
        "emg_unit": prepared.unit_of(emg),
        "lfp_unit": prepared.unit_of(lfp),
    }
    return {"faults": faults, "events": _events(prepared.recording, chain), "about": about}


def excerpt(prepared: Prepared[Any], chain: SignalChain, settings: Filters) -> pd.DataFrame:
    """A second of every stage at the file's rate, for the figure."""
    if (shown := _shown_span(prepared, chain)) is None:
        return pd.DataFrame()
    start, stop = shown
    lfp, emg = chain.signals
    columns = {f"raw_emg{number}": name for number, name in enumerate(emg.parts)}
    columns |= {f"raw_lfp{number}": name for number, name in enumerate(lfp.parts)}
    columns |= {"emg": emg.label, "lfp": lfp.label}
    data = prepared.read(list(columns.values()), start, stop, margins=(chain.reach, chain.reach))
    traces = dict(zip(columns, data, strict=True))
    traces["emg"], traces["rectified"] = emg_stages(traces["emg"], prepared.signals.sfreq, settings)
    table = pd.DataFrame(traces, dtype=np.float32).iloc[chain.reach : chain.reach + stop - start]
    # On the clock of the slow signals, on which a stored trial may be a fraction longer.
    first_kept = chain.kept.index(start)
    lead = chain.kept.sample(first_kept) - start
    times_s = first_kept / chain.sfreq + (np.arange(stop - start) - lead) / prepared.signals.sfreq
    return table.assign(time_s=times_s)


def _involved(chain: SignalChain) -> list[str]:
    return [name for signal in chain.signals for name in signal.involved]


def _events(recording: Continuous | Trials, chain: SignalChain) -> pd.DataFrame:
    if isinstance(recording, Continuous):
        return recording.events
    n_trials = len(recording.data)
    span_s = chain.n_samples // n_trials / chain.sfreq
    onsets_s = [span_s * number for number in range(n_trials)]
    return events_frame(onsets_s, [span_s] * n_trials, recording.labels or [""] * n_trials)


def _shown_span(prepared: Prepared[Any], chain: SignalChain) -> tuple[int, int] | None:
    """From the first labelled span if that is usable, and else from the longest usable run."""
    runs = prepared.usable_runs(_involved(chain))
    if not len(runs):
        return None
    signals = prepared.signals
    length = round(_EXCERPT_S * signals.sfreq)
    if isinstance(prepared.recording, Continuous):
        events = prepared.recording.events
        onsets_s = events["onset"][events["duration"] > 0]
        wanted_s = onsets_s.iloc[0] if len(onsets_s) else signals.duration_s / 2
        start = round(wanted_s * signals.sfreq)
        if ((runs[:, 0] <= start) & (start + length <= runs[:, 1])).any():
            return start, start + length
    start, stop = runs[np.diff(runs).argmax()].tolist()
    return start, min(start + length, stop)
