"""Cut a prepared recording into the segments that are searched: labelled spans, or trials."""

import math
from collections.abc import Callable, Iterator
from functools import partial
from typing import Any

import numpy as np
import pandas as pd

from rhythmlab.arrays import Array, Streams
from rhythmlab.errors import InputError, suggestion, warn
from rhythmlab.io.recording import Continuous, Trials, end_to_end
from rhythmlab.io.tables.sheet import Row
from rhythmlab.methods.filters import decimator
from rhythmlab.methods.resample import resample
from rhythmlab.methods.spectral_events import detrend
from rhythmlab.methods.stretches import common_spans, union
from rhythmlab.preparation.pieces import Pieces, Subsampling
from rhythmlab.preparation.prepared import Prepared
from rhythmlab.preparation.spans import WHOLE_RECORDING, spans_in_samples
from rhythmlab.screening.findings import SET_ASIDE
from rhythmlab.studies.beta_events.lab.params import CONTINUOUS, Around, Detection, Stretches
from rhythmlab.studies.beta_events.lab.recording.detectors import detector_for
from rhythmlab.studies.beta_events.lab.recording.segments import Block, Segments
from rhythmlab.studies.beta_events.recording.selection import apply_selection, list_trials
from rhythmlab.studies.beta_events.recording.windows import (
    Windows,
    analysed_sfreq,
    check_resolution,
    place_windows,
)


def cut_segments(
    prepared: Prepared[Any], row: Row, settings: Stretches, detection: Detection, streams: Streams
) -> Segments:
    if settings.task == CONTINUOUS:
        segments = _spans(prepared, row, settings, detection)
    else:
        matching = partial(streams, "matching", row["recording"])
        segments = _trials(prepared, settings, detection, matching)
    if not segments.seconds().any():
        raise InputError(
            f"{prepared.signals.path}: nothing of it can be analysed. Look at its quality figure, "
            f"and at its events. {SET_ASIDE}"
        )
    return segments


def trigger_times_s(recording: Continuous | Trials, settings: Around) -> dict[str, Array]:
    """The onsets of each trial type in `around`."""
    events = end_to_end(recording).events
    labels = events["trial_type"].str.casefold()
    onsets_s = {}
    for name in settings.around:
        onsets_s[name] = events["onset"][labels == name.casefold()].to_numpy()
        if not len(onsets_s[name]):
            warn(
                f"{recording.path}: has no event '{name}', which params.around names. "
                f"{suggestion(name, events['trial_type'])}"
            )
    return onsets_s


def _spans(
    prepared: Prepared[Any], row: Row, settings: Stretches, detection: Detection
) -> Segments:
    file_sfreq = prepared.signals.sfreq
    check_resolution(prepared.signals.path, file_sfreq, None, detection)
    top_hz = max((settings.max_sfreq_hz or file_sfreq) / 2.5, 1.5 * detection.fmax_hz)
    decimate = decimator(file_sfreq, top_hz if file_sfreq >= 5 * top_hz else None)
    kept = Subsampling(decimate.factor)
    sfreq = file_sfreq / kept.factor
    detector = detector_for(detection, sfreq)
    pad = math.ceil(detector.pad_s * sfreq)
    pieces = Pieces(prepared, prepared.brain, decimate.reach + pad * kept.factor, kept)

    by_condition = spans_in_samples(prepared.recording, settings, row, settings.around)
    onsets_s = np.concatenate([[], *trigger_times_s(prepared.recording, settings).values()])
    around = np.rint((onsets_s[:, None] + settings.around_s) * file_sfreq).astype(int)
    # Wider than what counts, so that a burst at a condition's edge is seen whole.
    widened = _widened(np.concatenate([*by_condition.values(), around]), pad * kept.factor)
    wanted = union(widened.clip(0, prepared.signals.n_samples))

    def blocks() -> Iterator[Block]:
        for piece in pieces.over(wanted):
            data = piece.data - piece.data.mean(axis=1, keepdims=True)
            if kept.factor > 1:
                data = decimate(data)
            for channel, trace in zip(piece.rows, data, strict=True):
                yield Block.of(channel, trace[None], [piece.start // kept.factor], pad)

    edge = math.ceil(detector.edge_s * file_sfreq)
    searched = []
    counted = []
    on_grid = [union(kept.index(spans)) for spans in by_condition.values()]
    for runs in pieces.runs:
        clear_of_gaps = union(_widened(runs, -edge))
        searched.append(union(kept.index(common_spans(clear_of_gaps, wanted))))
        counted.append([common_spans(searched[-1], spans) for spans in on_grid])
    offered_s = np.array([np.diff(spans).sum() / file_sfreq for spans in by_condition.values()])
    return Segments(sfreq, detector, list(by_condition), searched, counted, blocks, offered_s)


def _widened(spans: Array, samples: int) -> Array:
    return np.asarray(spans + np.array([-samples, samples]))


def _trials(
    prepared: Prepared[Any],
    settings: Stretches,
    detection: Detection,
    matching: Callable[[], np.random.Generator],
) -> Segments:
    recording = prepared.recording
    wanted_sfreq = analysed_sfreq(recording, settings.max_sfreq_hz)
    check_resolution(recording.path, wanted_sfreq, settings.window_s, detection)
    first, second = settings.conditions or ()
    trials = list_trials(recording, (first, second), settings)
    windows = place_windows(prepared, trials, settings.window_s, channels=())
    is_kept = _select_on_each_signal(prepared, trials, windows, settings, matching)

    blank, sfreq = resample(np.zeros(windows.n_samples), recording.sfreq, wanted_sfreq)
    length = len(blank)
    spans = (length + 1) * np.arange(len(trials))[:, None] + [0, length]

    def blocks() -> Iterator[Block]:
        data = np.zeros((*is_kept.shape, length), np.float32)
        for trial in np.flatnonzero(is_kept.any(axis=0)).tolist():
            traces = _read_trial(prepared, is_kept[:, trial], windows, trial)
            resampled, _ = resample(traces, recording.sfreq, wanted_sfreq)
            data[is_kept[:, trial], trial] = detrend(resampled)
        for channel in np.flatnonzero(is_kept.any(axis=1)).tolist():
            yield Block.of(channel, data[channel, is_kept[channel]], spans[is_kept[channel], 0])

    labels = trials["label"].map({1: first, 0: second}).fillna(WHOLE_RECORDING).to_numpy()
    in_use = labels[is_kept.any(axis=0)]
    conditions = [name for name in (first, second, WHOLE_RECORDING) if name in in_use]
    if settings.selection == "all":
        n_offered = [(trials["lost"].notna() & (labels == name)).sum() for name in conditions]
    else:  # what the selection leaves out is no loss
        n_offered = [(is_kept & (labels == name)).sum(axis=1).max() for name in conditions]
    return Segments(
        sfreq,
        detector_for(detection, sfreq),
        conditions,
        searched=[spans[kept] for kept in is_kept],
        counted=[[spans[kept & (labels == name)] for name in conditions] for kept in is_kept],
        blocks=blocks,
        offered_s=np.array(n_offered) * length / sfreq,
        trial_samples=length,
        start_s=windows.start_s,
    )


def _select_on_each_signal(
    prepared: Prepared[Any],
    trials: pd.DataFrame,
    windows: Windows,
    settings: Stretches,
    matching: Callable[[], np.random.Generator],
) -> Array:
    """Signals × trials: those that the selection keeps, among the ones that the signal can give."""
    is_kept = np.zeros((len(prepared.brain), len(trials)), bool)
    stops = windows.starts + windows.n_samples
    for row, signal in enumerate(prepared.brain):
        if prepared.why_lost(signal):
            continue
        faults = prepared.reasons(windows.starts, stops, signal.involved)
        of_signal = trials.assign(reason=trials["reason"].where(trials["reason"] != "", faults))
        apply_selection(of_signal, settings, matching)
        is_kept[row] = of_signal["reason"] == ""
    return is_kept


def _read_trial(prepared: Prepared[Any], has_it: Array, windows: Windows, trial: int) -> Array:
    """The signals that have this trial × its samples."""
    signals = [signal for signal, has in zip(prepared.brain, has_it, strict=True) if has]
    start = windows.starts[trial]
    return prepared.read(
        [signal.label for signal in signals],
        start,
        start + windows.n_samples,
        judged_by=[part for signal in signals for part in signal.parts],
    )
