"""A whole recording through the signal chain, whether continuous or cut into trials."""

from collections.abc import Callable
from typing import Any

import numpy as np
import pandas as pd

from rhythmlab.arrays import Analysis, Array
from rhythmlab.io.recording import Continuous, Signals, Trials
from rhythmlab.io.tables.events import events_frame, is_bad_span
from rhythmlab.screening.findings import COUNTS, counted_as
from rhythmlab.screening.screened import Screened
from rhythmlab.studies.emg_coherence.params import Chain
from rhythmlab.studies.emg_coherence.recording.chain import SignalChain


def describe_signals(recording: Signals, chain: SignalChain, settings: Chain) -> dict[str, Any]:
    return {
        "path": str(recording.path),
        "sfreq": chain.sfreq,
        "raw_sfreq": recording.sfreq,
        "top_hz": settings.lowpass_hz or chain.sfreq / 2,
        "reach_s": chain.reach_s,
        "is_trials": isinstance(recording, Trials),
        "emg": [recording.channels[index] for index in chain.emg],
        "lfp": [recording.channels[index] for index in chain.lfp],
        "emg_unit": recording.units[chain.emg[0]],
        "lfp_unit": recording.units[chain.lfp[0]],
    }


def condition(screened: Screened[Any], chain: SignalChain) -> Analysis:
    """Each usable stretch is filtered on its own."""
    layout, centres = lay_out(screened, chain), np.add(*_grid(screened, chain)[:2]).ravel()
    slow = np.zeros((2, len(centres)))
    for start, stop in screened.usable_runs():
        inside = slice(*np.searchsorted(centres, [start, stop]))
        if not layout["faults"][inside].all():
            first = centres[inside.start]
            slow[:, inside] = chain.run(_reader(screened, chain, first), stop - first)
    return {"envelope": slow[0], "lfp": slow[1], **layout}


def lay_out(screened: Screened[Any], chain: SignalChain) -> Analysis:
    """The `events` and `faults` of the slow signals. Stored trials are laid end to end, as spans.

    `faults` is 0 where no fault is within the filters' reach, and else 1 + its place in `COUNTS`.
    """
    screened.require(screened.faults)
    recording, (begins, grid, length) = screened.recording, _grid(screened, chain)
    reach = round(chain.reach_s * recording.sfreq)
    around = [(begins + (grid + lag).clip(0, length)).ravel() for lag in (-reach, reach + 1)]
    kinds = counted_as(screened.reasons(around[0], around[1]))
    faults = np.select([kinds == name for name in COUNTS], [1, 2, 3]).astype(np.uint8)
    if isinstance(recording, Continuous):
        return {"faults": faults, "events": recording.events}
    span_s, labels = len(grid) / chain.sfreq, recording.labels or [""] * len(begins)
    onsets_s = [span_s * number for number in range(len(begins))]
    return {"faults": faults, "events": events_frame(onsets_s, [span_s] * len(begins), labels)}


def _grid(screened: Screened[Any], chain: SignalChain) -> tuple[Array, Array, int]:
    """Each trial's first sample as a column, the samples kept within one, and its length."""
    recording, total = screened.recording, screened.signals.n_samples
    length = recording.data.shape[2] if isinstance(recording, Trials) else total
    return np.arange(0, total, length)[:, None], np.arange(0, length, chain.factor), length


def excerpt(screened: Screened[Any], chain: SignalChain) -> pd.DataFrame:
    """A second of every stage, from the first span if that is usable."""
    runs, events, sfreq = screened.usable_runs(), screened.signals.events, screened.signals.sfreq
    if not len(runs):
        return pd.DataFrame()
    onsets_s = events["onset"][(events["duration"] > 0) & ~is_bad_span(events)]
    at = sfreq * (onsets_s.iloc[0] if len(onsets_s) else screened.signals.duration_s / 2)
    fits = (
        (runs[:, 0] <= at) & (at + sfreq <= runs[:, 1]) & isinstance(screened.recording, Continuous)
    )
    start, stop = runs[fits.argmax() if fits.any() else np.diff(runs).argmax()]
    shown = chain.excerpt(
        _reader(screened, chain, start), stop - start, fits.any() * (at - start) / sfreq
    )
    return shown.assign(time_s=shown["time_s"] + start / sfreq)


def _reader(screened: Screened[Any], chain: SignalChain, first: int) -> Callable[[int, int], Array]:
    names = [screened.signals.channels[index] for index in chain.picks]
    return lambda start, stop: screened.read(names, first + start, first + stop, judged_by=None)
