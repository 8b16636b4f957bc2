"""EDF and BDF. They are read here because MNE misplaces the events that follow a pause."""

import re
from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from pathlib import Path

import numpy as np
import pandas as pd

from rhythmlab.arrays import Array
from rhythmlab.errors import InputError, warn
from rhythmlab.io.formats.clock import Clock, joins_at
from rhythmlab.io.formats.edf_header import Header, Signal, read_header
from rhythmlab.io.formats.streams import Channel, Stream, from_streams
from rhythmlab.io.read_settings import Read
from rhythmlab.io.recording import Continuous
from rhythmlab.io.tables.events import events_frame, in_order

_TRIGGER_NAMES = ("status", "trigger")
_ANNOTATION = re.compile(rb"([+-]\d+(?:\.\d*)?)(?:\x15(\d+(?:\.\d*)?))?\x14([^\0]*)")
_UNENDED = re.compile(rb"\x14\x14(?=\+\d+\.\d+[\x14\x15][^\0])")
"""Nihon Kohden's export leaves out the zero that ends a record's own time."""
# BioSemi's status channel has the trigger lines below, and the amplifier's flags above.
_TRIGGER_BITS = 0xFFFF
_NEW_EPOCH_BIT = 1 << 16
_BYTES_AT_ONCE = 1 << 25


def open_file(path: Path, read: Read) -> Continuous:
    header = read_header(path)
    signals = [signal for signal in header.signals if not signal.is_annotations]
    if not signals:
        raise InputError(f"{path}: holds annotations, but no signal. Give the recording's file.")
    record_starts_s, events = _annotations(header)
    firsts = _first_records(header, record_starts_s, max(signal.per_record for signal in signals))
    n_records = np.diff(firsts, append=header.n_records)
    clock = Clock.of(path, record_starts_s[firsts], n_records * header.record_s)

    def load(
        group: list[Signal], stretch: int, rows: Sequence[int], start: int, stop: int
    ) -> Array:
        before = int(firsts[stretch]) * group[0].per_record
        picked = [group[row] for row in rows]
        traces = _digital(header, picked, before + start, before + stop)
        return np.array(
            [_physical(header, signal, steps) for signal, steps in zip(picked, traces, strict=True)]
        )

    # Signals with the same number of samples in a record make a stream.
    sizes = list(dict.fromkeys(signal.per_record for signal in signals))
    groups = [[signal for signal in signals if signal.per_record == size] for size in sizes]
    streams = [
        Stream(size / header.record_s, (n_records * size).tolist(), partial(load, group))
        for size, group in zip(sizes, groups, strict=True)
    ]
    stream_and_row = {
        signal: (stream, row)
        for stream, group in enumerate(groups)
        for row, signal in enumerate(group)
    }
    channels = []
    for signal in signals:
        kind = "stim" if _is_trigger(signal) else "eeg"
        channels.append(Channel(signal.label, signal.unit, kind, *stream_and_row[signal]))
    clock = replace(clock, tables_count_pauses=False)
    recording = from_streams(path, streams, channels, clock, events, read)
    return replace(recording, events=in_order(recording.events, *_biosemi_pauses(header)))


def _is_trigger(signal: Signal) -> bool:
    return signal.label.casefold() in _TRIGGER_NAMES


def _record_bytes(header: Header, signals: Sequence[Signal], first: int, last: int) -> list[Array]:
    """Each signal's records × bytes. The file is mapped afresh, or the pages read would pile up."""
    offset = header.n_bytes + first * header.record_bytes
    records = np.asarray(
        np.memmap(header.path, np.uint8, "r", offset, (last - first, header.record_bytes))
    )
    return [
        records[:, signal.offset : signal.offset + signal.per_record * header.sample_bytes].copy()
        for signal in signals
    ]


def _digital(header: Header, signals: Sequence[Signal], start: int, stop: int) -> list[Array]:
    """The stored integers of signals that share a rate, from sample `start` to `stop`."""
    per_record = signals[0].per_record
    first, last = start // per_record, (stop + per_record - 1) // per_record
    step = max(_BYTES_AT_ONCE // header.record_bytes, 1)
    pieces = [
        _record_bytes(header, signals, record, min(record + step, last))
        for record in range(first, last, step)
    ]
    traces = []
    for of_signal in zip(*pieces, strict=True):
        stored = np.concatenate(of_signal).reshape(-1, header.sample_bytes)
        stored = stored[start - first * per_record : stop - first * per_record]
        if header.sample_bytes == 2:
            traces.append(stored.view("<i2")[:, 0])
        else:  # as the top three bytes of four, so that the shift keeps the sign
            traces.append(np.pad(stored, ((0, 0), (1, 0))).view("<i4")[:, 0] >> 8)
    return traces


def _physical(header: Header, signal: Signal, steps: Array) -> Array:
    if _is_trigger(signal) and header.sample_bytes == 3:
        return np.asarray(steps & _TRIGGER_BITS, dtype=float)
    values = steps * signal.gain + signal.zero
    return np.asarray(np.rint(values) if _is_trigger(signal) else values)


def _annotations(header: Header) -> tuple[Array, pd.DataFrame]:
    """When each record starts, NaN if it does not say, and the events."""
    starts_s = np.full(header.n_records, np.nan)
    onsets_s: list[float] = []
    durations_s: list[float] = []
    texts: list[bytes] = []
    step = max(_BYTES_AT_ONCE // header.record_bytes, 1)
    annotation_signals = [signal for signal in header.signals if signal.is_annotations]
    for number, signal in enumerate(annotation_signals):
        for first in range(0, header.n_records, step):
            block = _record_bytes(header, [signal], first, min(first + step, header.n_records))[0]
            for record, content in enumerate(block, start=first):
                lists = _UNENDED.sub(b"\x14\x14\0", content.tobytes())
                for place, match in enumerate(_ANNOTATION.finditer(lists)):
                    onset_s = float(match[1])
                    at_onset = match[3].split(b"\x14")
                    # A record's first annotation is empty, and gives the record's time.
                    if number == place == 0 and not at_onset[0]:
                        starts_s[record] = onset_s
                    for text in filter(None, at_onset):
                        onsets_s.append(onset_s)
                        durations_s.append(float(match[2] or 0))
                        texts.append(text)
    if not header.is_discontinuous:
        starts_s = np.nan_to_num(starts_s[0]) + header.record_s * np.arange(header.n_records)
    return starts_s, events_frame(onsets_s, durations_s, _decoded(header.path, texts))


def _decoded(path: Path, texts: list[bytes]) -> list[str]:
    try:
        labels = [text.decode() for text in texts]
    except UnicodeDecodeError:
        warn(f"{path}: its annotations are not UTF-8, and were read as Latin-1.")
        labels = [text.decode("latin-1") for text in texts]
    return [label.partition("@@")[0] for label in labels]  # MNE adds a channel's name so


def _first_records(header: Header, starts_s: Array, most_per_record: int) -> Array:
    """Those that open a stretch."""
    if np.isnan(starts_s).any():
        raise InputError(
            f"{header.path}: is marked as discontinuous, but its record "
            f"{np.isnan(starts_s).argmax() + 1} does not say when it starts. Export it again."
        )
    # The times are written with few decimals.
    slack_s = max(0.5 * header.record_s / most_per_record, 1.001e-3)
    return np.flatnonzero(np.r_[True, np.abs(np.diff(starts_s) - header.record_s) > slack_s])


def _biosemi_pauses(header: Header) -> list[pd.DataFrame]:
    """BioSemi pauses between records, and raises a flag in the first one after."""
    status = next((signal for signal in header.signals if signal.label == "Status"), None)
    has_annotations = any(signal.is_annotations for signal in header.signals)
    if status is None or header.sample_bytes != 3 or has_annotations:
        return []
    (steps,) = _digital(header, [status], 0, header.n_records * status.per_record)
    rises = np.flatnonzero(np.diff(steps & _NEW_EPOCH_BIT) > 0) + 1
    return [joins_at(rises * header.record_s / status.per_record)]
