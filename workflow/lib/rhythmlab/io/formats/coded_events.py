"""Events from a trigger channel, state or variable that holds a code at every sample."""

from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path

import numpy as np
import pandas as pd

from rhythmlab.arrays import Array
from rhythmlab.errors import InputError, listing, suggestion, warn
from rhythmlab.io.formats import trigger_port
from rhythmlab.io.read_settings import Read
from rhythmlab.io.recording import Continuous
from rhythmlab.io.tables.events import (
    LONGEST_MARKER_S,
    as_text,
    events_frame,
    in_order,
    is_bad_span,
    is_marker,
)

_COMBINED = ("sti101", "sti 014", "status", "uppt001")
"""Channels that sum up the other trigger lines."""
_SAMPLES_AT_ONCE = 1 << 18
_FEW_NOTES = 5
"""So few annotations are remarks, and the trials are likelier to be in a trigger channel."""


def with_coded_events(recording: Continuous, read: Read) -> Continuous:
    """Those that `read.codes` names or, if the file has no others, those of its trigger channel."""
    is_bad = is_bad_span(recording.events)
    if not read.codes:
        return _with_triggers(recording, int((~is_bad).sum()), read)
    spelling = {name.casefold(): name for name in (*recording.channels, *recording.states)}
    key = next((key for key in read.codes if key.casefold() in spelling), None)
    if key is None:
        return replace(recording, events=_renamed(recording, read.codes))
    name = spelling[key.casefold()]
    names = read.codes[key]
    if name in recording.states:
        # Of a study's runs, only those with feedback may have a result.
        of_results = recording.states.get(read.result or "")
        results = of_results() if of_results else None
        events = events_from_codes(
            recording.path, recording.states[name](), names, recording.sfreq, results
        )
    else:
        events = _channel_events(recording, recording.channels.index(name), names, read)
    kinds = zip(recording.channels, recording.kinds, strict=True)
    return replace(
        recording,
        events=in_order(events, recording.events[is_bad]),
        kinds=tuple("stim" if channel == name else kind for channel, kind in kinds),
    )


def events_from_codes(
    path: Path, codes: Array, names: Mapping[str, str], sfreq: float, results: Array | None
) -> pd.DataFrame:
    """An event for each run of a named code; with no names, of any code but 0.

    With `results`, as in BCI2000, a run ends where a result appears, and is `correct` if that
    equals its code.
    """
    starts, stops = trigger_port.code_runs(codes)
    texts = [as_text(code) for code in codes[starts]]
    if names and (unnamed := set(texts) - set(names) - {"", "0"}):
        warn(
            f"{path}: the codes {listing(sorted(unnamed))} have no name in read.codes, and were "
            "ignored."
        )
    names = names or {text: text for text in texts if text not in ("", "0")}
    is_named = np.array([text in names for text in texts])
    starts, stops = starts[is_named], stops[is_named]
    correct = np.full(len(starts), np.nan)
    if results is not None:
        appears = np.flatnonzero((np.diff(results, prepend=0) != 0) & (results != 0))
        next_starts = np.r_[starts[1:], len(codes)][: len(starts)]
        for index, next_start in enumerate(next_starts):
            within = appears[(appears > starts[index]) & (appears <= next_start)]
            if len(within):
                stops[index] = min(stops[index], within[0])
                correct[index] = results[within[0]] == codes[starts[index]]
    labels = [names[as_text(code)] for code in codes[starts]]
    events = events_frame((starts / sfreq).tolist(), ((stops - starts) / sfreq).tolist(), labels)
    return events if results is None else events.assign(correct=correct)


def _with_triggers(recording: Continuous, n_notes: int, read: Read) -> Continuous:
    """The triggers become the events, unless the file has annotations (`n_notes` of them)."""
    if n_notes >= _FEW_NOTES:
        return recording
    by_channel = _triggers(recording, read)
    if n_notes:
        n_triggers = sum(map(len, by_channel.values()))
        if n_triggers > n_notes:
            warn(
                f"{recording.path}: its annotations are its events, so the {n_triggers} triggers "
                f"in {listing(by_channel)} are not. To use those, name the channel in read.codes."
            )
        return recording
    named = []
    for channel, events in by_channel.items():
        prefix = f"{channel}/" if len(by_channel) > 1 else ""
        named.append(events.assign(trial_type=prefix + events["trial_type"]))
    return replace(recording, events=in_order(recording.events, *named))


def _triggers(recording: Continuous, read: Read) -> dict[str, pd.DataFrame]:
    """By trigger channel. Of channels that sum up the others, only the first with any counts."""
    lines = [index for index, kind in enumerate(recording.kinds) if kind == "stim"]
    combined = [index for index in lines if recording.channels[index].casefold() in _COMBINED]
    by_channel: dict[str, pd.DataFrame] = {}
    for index in combined or lines:
        events = _channel_events(recording, index, None, read)
        events = events[events["onset"] > 0]
        if len(events) and not (combined and by_channel):
            by_channel[recording.channels[index]] = events.assign(duration=0.0)
    return by_channel


def _channel_events(
    recording: Continuous, index: int, names: Mapping[str, str] | None, read: Read
) -> pd.DataFrame:
    """`names` is None for a channel that the user did not ask for."""
    where = f"{recording.path}: {recording.channels[index]}"
    values, sfreq = _trace(recording, index)
    codes: Array | None = np.rint(values).astype(np.int64)
    if trigger_port.is_analogue(values):
        codes = trigger_port.switched(values)
        if names is not None and (codes is None or len(names) > 1):
            raise InputError(
                f"{where} is a voltage, and not whole-number codes. One with two levels can have "
                "one name in read.codes. For anything else, give an events table."
            )
        names = {"1": next(iter(names.values()))} if names else {}
    if codes is None:
        return events_frame()
    results = None
    if read.result:
        result_values, _ = _trace(recording, recording.channel_index(read.result, "read.result"))
        results = np.rint(result_values)
    ports = [codes & read.trigger_mask] if read.trigger_mask else trigger_port.separate_ports(codes)
    of_ports = []
    for port in map(trigger_port.settled, ports):
        rest = trigger_port.resting_code(port)
        if rest and str(rest) not in (names or ()):
            if not names and (port != rest).any():
                warn(f"{where} rests at {rest}. If that is an event too, name it in read.codes.")
            port[port == rest] = 0
        of_ports.append(events_from_codes(recording.path, port, names or {}, sfreq, results))
    return _without_cut_first(in_order(*of_ports))


def _without_cut_first(events: pd.DataFrame) -> pd.DataFrame:
    """A code that is on at the first sample began earlier, unless it lasts as long as its like."""
    is_first = events["onset"] == 0
    shortest_s = events["duration"].mask(is_first).groupby(events["trial_type"]).transform("min")
    is_odd = (events["duration"] < shortest_s) | (shortest_s <= LONGEST_MARKER_S)
    return events[~(is_first & (is_marker(events) | is_odd))]


def _trace(recording: Continuous, index: int) -> tuple[Array, float]:
    """A whole channel at its own rate."""
    if recording.rates_hz:
        recording = recording.sampled_at(recording.rates_hz[index])
    pieces = [
        recording.read([index], start, min(start + _SAMPLES_AT_ONCE, recording.n_samples))[0]
        for start in range(0, recording.n_samples, _SAMPLES_AT_ONCE)
    ]
    values = np.nan_to_num(np.concatenate(pieces))
    # Codes that the file calls microvolts have been scaled to volts by its reader.
    is_in_microvolts = recording.units[index] == "V" and np.abs(values).max() < 0.1
    return values * (1e6 if is_in_microvolts else 1), recording.sfreq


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
    labels: list[str | None] = []
    for line, _, code in parts:
        if line not in codes:
            labels.append(None)
        else:  # a line with no names keeps its codes
            labels.append(codes[line].get(code) if codes[line] else code)
    is_named = np.array([label is not None for label in labels])
    unnamed = events["trial_type"][~is_named].unique()
    if len(unnamed):
        warn(
            f"{recording.path}: the events {listing(unnamed)} have no name in read.codes, and "
            "were ignored."
        )
    named = events[is_named].assign(trial_type=[label for label in labels if label is not None])
    return in_order(named, recording.events[is_bad_span(recording.events)])
