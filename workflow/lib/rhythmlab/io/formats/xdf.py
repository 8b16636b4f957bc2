"""XDF, as LabRecorder writes it: one regular stream, with the markers of the others."""

import logging
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
import pyxdf

from rhythmlab.errors import InputError, listing, warn
from rhythmlab.io.formats.clock import clock_from_times
from rhythmlab.io.formats.jitter import without_jitter
from rhythmlab.io.formats.library_errors import reading
from rhythmlab.io.formats.streams import Channel, Stream, from_streams, named_streams, unique_names
from rhythmlab.io.limits import LARGEST_LOADED_MB, check_size
from rhythmlab.io.read_settings import Read
from rhythmlab.io.recording import Continuous
from rhythmlab.io.tables.events import as_text, events_frame, in_order

_KINDS = {"trigger": "stim"} | {kind: kind for kind in ("stim", "eeg", "eog", "emg", "ecg")}
_RATE_SLACK = 0.01


def open_file(path: Path, read: Read) -> Continuous:
    check_size(path, LARGEST_LOADED_MB, "Export the stream that you need as EDF or FIF.")
    logging.getLogger("pyxdf").setLevel(logging.ERROR)
    with reading(path):
        stored, _ = pyxdf.load_xdf(str(path), dejitter_timestamps=False)
        streams = [stream for stream in stored if len(stream["time_stamps"])]
    regular = [stream for stream in streams if _rate_hz(stream) and not _is_markers(stream)]
    signal = _choose(path, regular, read)
    samples = signal["time_series"]
    nominal_hz = _rate_hz(signal)
    times_s = without_jitter(signal["time_stamps"], nominal_hz)
    measured_hz, _ = clock_from_times(path, times_s)
    is_off = abs(measured_hz / nominal_hz - 1) > _RATE_SLACK
    if is_off:
        warn(
            f"{path}: its stream claims {nominal_hz:g} Hz, but came at {measured_hz:.5g} Hz, which "
            "counts. It may have lost samples."
        )
    sfreq, clock = clock_from_times(path, times_s, None if is_off else nominal_hz)
    edges = np.rint(clock.edges_s * sfreq).astype(int)
    stream = Stream(
        sfreq,
        np.diff(edges).tolist(),
        lambda stretch, rows, start, stop: samples[edges[stretch] :][start:stop, list(rows)].T,
    )
    marking = list(filter(_is_markers, streams))
    markers = [_markers(of_markers, is_named=len(marking) > 1) for of_markers in marking]
    return from_streams(
        path, [stream], _channels(signal), clock, in_order(events_frame(), *markers), read
    )


def _rate_hz(stream: Any) -> float:
    return float(_field(stream, "nominal_srate"))


def _is_markers(stream: Any) -> bool:
    stored = _field(stream, "channel_format")
    is_called_so = _field(stream, "type").casefold().startswith(("marker", "trigger", "event"))
    return is_called_so or stored == "string" or (stored.startswith("int") and not _rate_hz(stream))


def _markers(stream: Any, *, is_named: bool) -> pd.DataFrame:
    labels = pd.Series([" ".join(map(as_text, sample)).strip() for sample in stream["time_series"]])
    if _rate_hz(stream):  # it holds a code at every sample
        labels = labels[(labels != labels.shift()) & ~labels.str.fullmatch("[0 ]*")]
    prefix = f"{_field(stream, 'name')}/" if is_named else ""
    return events_frame(stream["time_stamps"][labels.index], [0] * len(labels), prefix + labels)


def _field(stream: Any, name: str) -> str:
    return _first(stream["info"], name) or ""


def _first(element: Any, name: str) -> Any:
    """pyxdf gives each XML element as a list."""
    return next(iter((element or {}).get(name) or []), None)


def _choose(path: Path, streams: list[Any], read: Read) -> Any:
    if not streams:
        raise InputError(
            f"{path}: has no stream with a regular rate. Give the file with the signal."
        )
    names = unique_names([_field(stream, "name") for stream in streams])
    of_brain = [
        index for index, stream in enumerate(streams) if _field(stream, "type").casefold() == "eeg"
    ]
    chosen = named_streams(path, read.signal or (), names) or of_brain or range(len(streams))
    if len(chosen) != 1:
        raise InputError(
            f"{path}: name one of its regular streams ({listing(names)}) in read.signal."
        )
    if len(streams) > 1 and not read.signal:
        warn(
            f"{path}: of its streams ({listing(names)}), {names[chosen[0]]} was read. See "
            "read.signal."
        )
    return streams[chosen[0]]


def _channels(stream: Any) -> list[Channel]:
    count = stream["time_series"].shape[1]
    description = _first(_first(stream["info"], "desc"), "channels") or {}
    entries: list[Any] = description.get("channel", [])
    if len(entries) != count:
        entries = [{}] * count
    channels = []
    for row, entry in enumerate(entries):
        name = _first(entry, "label") or f"ch{row + 1}"
        unit = _first(entry, "unit") or ""
        stated_kind = _first(entry, "type") or _field(stream, "type")
        kind = _KINDS.get(stated_kind.casefold(), "misc")
        channels.append(Channel(name, unit, kind, stream=0, row=row))
    return channels
