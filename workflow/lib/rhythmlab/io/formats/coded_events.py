"""Events from a trigger channel, state or variable that holds a code at every sample."""

from collections.abc import Callable, Mapping
from dataclasses import replace
from functools import partial
from pathlib import Path

import numpy as np
import pandas as pd

from rhythmlab.arrays import Array
from rhythmlab.errors import InputError, listing, suggestion, warn
from rhythmlab.io.read_settings import Read
from rhythmlab.io.recording import Continuous
from rhythmlab.io.tables.events import as_text, events_frame, in_order, is_bad_span

_COMBINED = ("sti101", "sti 014", "status", "uppt001")
"""Channels that sum up the other trigger lines."""
_SAMPLES_AT_ONCE = 1 << 18
_FEWEST_SAMPLES_PER_CODE = 4
"""A channel that changes more often is analogue."""


def with_coded_events(recording: Continuous, read: Read) -> Continuous:
    """Those that `read.codes` names or, if the file has no others, those of its trigger channel."""
    is_bad = is_bad_span(recording.events)
    if not read.codes:
        found = _triggers(recording) if is_bad.all() else []
        return replace(recording, events=in_order(recording.events, *found))
    sources = _sources(recording)
    spelling = {name.casefold(): name for name in sources}
    key = next((key for key in read.codes if key.casefold() in spelling), None)
    if key is None:
        return replace(recording, events=_renamed(recording, read.codes))
    name = spelling[key.casefold()]
    codes, sfreq = sources[name]()
    if read.result and read.result not in sources and not recording.states:
        raise InputError(
            f"{recording.path}: has no '{read.result}', which read.result names. "
            + suggestion(read.result, sources)
        )
    results = sources[read.result]()[0] if read.result and read.result in sources else None
    events = events_from_codes(recording.path, codes, read.codes[key], sfreq, results)
    kinds = dict(zip(recording.channels, recording.kinds, strict=True))
    return replace(
        recording,
        events=in_order(events, recording.events[is_bad]),
        kinds=tuple("stim" if own == name else kind for own, kind in kinds.items()),
    )


def events_from_codes(
    path: Path, codes: Array, names: Mapping[str, str], sfreq: float, results: Array | None
) -> pd.DataFrame:
    """An event for each run of a named code; with no names, of any code but the resting one.

    With `results`, as in BCI2000, a run ends where a result appears, and is `correct` if that
    equals its code.
    """
    starts = np.flatnonzero(np.r_[True, codes[1:] != codes[:-1]])
    stops, texts = np.r_[starts[1:], len(codes)], [as_text(code) for code in codes[starts]]
    lengths = pd.Series(stops - starts).groupby(texts).sum()
    resting = {"", "0"} if {"", "0"} & set(texts) else {lengths.idxmax()}
    if names and (unnamed := set(texts) - set(names) - resting):
        warn(
            f"{path}: the codes {listing(sorted(unnamed))} have no name in read.codes, and were "
            "ignored."
        )
    names = names or {text: text for text in texts if text not in resting}
    named = np.array([text in names for text in texts])
    starts, stops = starts[named], stops[named]
    correct = np.full(len(starts), np.nan)
    if results is not None:
        appears = np.flatnonzero((np.diff(results, prepend=0) != 0) & (results != 0))
        for index, next_start in enumerate(np.r_[starts[1:], len(codes)][: len(starts)]):
            within = appears[(appears > starts[index]) & (appears <= next_start)]
            if len(within):
                stops[index] = min(stops[index], within[0])
                correct[index] = results[within[0]] == codes[starts[index]]
    labels = [names[as_text(code)] for code in codes[starts]]
    events = events_frame((starts / sfreq).tolist(), ((stops - starts) / sfreq).tolist(), labels)
    return events if results is None else events.assign(correct=correct)


def _sources(recording: Continuous) -> dict[str, Callable[[], tuple[Array, float]]]:
    """By name, a way to get the codes and their rate."""

    def of_state(name: str) -> tuple[Array, float]:
        return recording.states[name](), recording.sfreq

    channels = enumerate(recording.channels)
    return {name: partial(_channel_codes, recording, index) for index, name in channels} | {
        name: partial(of_state, name) for name in recording.states
    }


def _channel_codes(recording: Continuous, index: int) -> tuple[Array, float]:
    own = recording.sampled_at(recording.rates_hz[index]) if recording.rates_hz else recording
    pieces = (
        own.read([index], start, min(start + _SAMPLES_AT_ONCE, own.n_samples))[0]
        for start in range(0, own.n_samples, _SAMPLES_AT_ONCE)
    )
    values = np.nan_to_num(np.concatenate(list(pieces)))
    if own.units[index] == "V" and own.kinds[index] != "stim" and np.abs(values).max() < 0.5:
        values *= 1e6  # codes that were stored as if they were µV
    return _settled(np.rint(values).astype(np.int64)), own.sfreq


def _settled(codes: Array) -> Array:
    """The lines of a port do not all switch in one sample, so a code may pass through another."""
    before, now, after = codes[:-2], codes[1:-1], codes[2:]
    is_between = (now != before) & (now != after) & (before != after)
    is_between &= (now & ~(before | after) == 0) & (now != 0)
    is_between &= (before == 0) | (after == 0)
    settled = codes.copy()
    settled[1:-1][is_between] = after[is_between]
    return settled


def _triggers(recording: Continuous) -> list[pd.DataFrame]:
    lines = [index for index, kind in enumerate(recording.kinds) if kind == "stim"]
    combined = [index for index in lines if recording.channels[index].casefold() in _COMBINED]
    found = {}
    for index in combined or lines:
        codes, sfreq = _channel_codes(recording, index)
        n_changes = np.count_nonzero(np.diff(codes))
        if 0 < n_changes <= len(codes) / _FEWEST_SAMPLES_PER_CODE:
            events = events_from_codes(recording.path, codes, {}, sfreq, None)
            # A code that is already on at the first sample began at an unknown time.
            found[recording.channels[index]] = events[events["onset"] > 0].assign(duration=0.0)
            if combined:
                break
    return [
        own.assign(trial_type=f"{name}/" * (len(found) > 1) + own["trial_type"])
        for name, own in found.items()
    ]


def _renamed(recording: Continuous, codes: Mapping[str, Mapping[str, str]]) -> pd.DataFrame:
    """Events that the file labels as `line/code`."""
    events = recording.events[~is_bad_span(recording.events)]
    parts = [label.rpartition("/") for label in events["trial_type"]]
    lines = dict.fromkeys(line for line, _, _ in parts if line)
    if not set(lines) & set(codes):
        first = next(iter(codes))
        raise InputError(
            f"{recording.path}: has no '{first}', which read.codes names. "
            + suggestion(first, [*lines, *recording.states, *recording.channels])
        )
    labels = [
        (codes[line].get(code) if codes[line] else code) if line in codes else None
        for line, _, code in parts
    ]
    is_named = np.array([label is not None for label in labels])
    if len(unnamed := events["trial_type"][~is_named].unique()):
        warn(
            f"{recording.path}: the events {listing(unnamed)} have no name in read.codes, and "
            "were ignored."
        )
    named = events[is_named].assign(trial_type=[label for label in labels if label is not None])
    return in_order(named, recording.events[is_bad_span(recording.events)])
